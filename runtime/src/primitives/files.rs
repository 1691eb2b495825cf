//! Files, and ports on them. File options come as a list of symbols: those of R6RS, and `append`.

use super::transcoders::{BUFFER_MODES, named, native_transcoder};
use crate::machine::{Access, Result, Vm};
use crate::port::transcoder::Transcoder;
use crate::port::{Port, Stream, can, file};
use crate::value::Value;
use std::fs::OpenOptions;

primitives! {
    "file-exists?": (String) -> Boolean, Reads => file_exists(1);
    "delete-file": (String) -> Unspecified, Writes => delete_file(1);
    "open-file-input-port": (String, Any) -> Port, Writes => open_file_input_port(4);
    "open-file-output-port": (String, Any) -> Port, Writes => open_file_output_port(4);
    "open-file-input/output-port": (String, Any) -> Port, Writes => open_file_input_output_port(4);
    "open-input-file": (String) -> Port, Writes => open_input_file(1);
    "open-output-file": (String) -> Port, Writes => open_output_file(1);
}

/// `(file-exists? filename)`.
pub fn file_exists(vm: Vm, filename: Value) -> Result<bool> {
    Ok(std::fs::metadata(file::expect_name(vm, filename)?).is_ok())
}

/// `(delete-file filename)`.
pub fn delete_file(vm: Vm, filename: Value) -> Result<()> {
    vm.permit_acting(filename)?;
    std::fs::remove_file(file::expect_name(vm, filename)?).map_err(|e| file::fail(vm, filename, &e))
}

pub(super) fn open(vm: Vm, direction: usize, [filename, options, mode, transcoder]: [Value; 4]) -> Result {
    // Opening may create or empty the file, so every argument is checked first.
    let mode = named(BUFFER_MODES, mode).ok_or_else(|| vm.wrong_type("a buffer mode", mode))?;
    Transcoder::expect_optional(vm, transcoder)?;
    vm.expect_list(options)?;

    if vm.access() == Access::Reading {
        let is_special = std::fs::metadata(file::expect_name(vm, filename)?).is_ok_and(|it| !it.is_file());
        if direction != can::READ || is_special {
            vm.permit_acting(filename)?;
        }
    }

    let has = |name| options.items().filter_map(Value::as_symbol).any(|s| s.is_named(name));
    let appends = has("append");
    let mut how = OpenOptions::new();
    how.read(direction & can::READ != 0);
    if direction & can::WRITE != 0 {
        how.write(true).append(appends).truncate(!appends && !has("no-truncate"));
        how.create(!has("no-create"));
        how.create_new(!has("no-create") && !has("no-fail"));
    }
    let stream = Stream::new(file::open(vm, filename, &how, appends)?, mode);
    if direction == can::READ {
        file::note_read(vm, filename)?;
    }
    Ok(Port::with_transcoder(vm, stream, direction, transcoder)?.value())
}

/// `(open-file-input-port filename options buffer-mode maybe-transcoder)`.
pub fn open_file_input_port(vm: Vm, name: Value, options: Value, mode: Value, transcoder: Value) -> Result {
    open(vm, can::READ, [name, options, mode, transcoder])
}

/// `(open-file-output-port filename options buffer-mode maybe-transcoder)`.
pub fn open_file_output_port(vm: Vm, name: Value, options: Value, mode: Value, transcoder: Value) -> Result {
    open(vm, can::WRITE, [name, options, mode, transcoder])
}

/// `(open-file-input/output-port filename options buffer-mode maybe-transcoder)`.
pub fn open_file_input_output_port(vm: Vm, name: Value, options: Value, mode: Value, transcoder: Value) -> Result {
    open(vm, can::READ | can::WRITE, [name, options, mode, transcoder])
}

/// `(open-input-file filename)`.
pub fn open_input_file(vm: Vm, filename: Value) -> Result {
    open(vm, can::READ, [filename, Value::NULL, vm.symbol("block"), native_transcoder(vm)])
}

/// `(open-output-file filename)`.
pub fn open_output_file(vm: Vm, filename: Value) -> Result {
    open(vm, can::WRITE, [filename, Value::NULL, vm.symbol("block"), native_transcoder(vm)])
}
