//! The input and output that R7RS has and R6RS lacks, or spells another way.
//!
//! Those that take a port may give a service: see [`crate::port`].

use super::files::open;
use super::ranges::expect_bounds;
use super::transcoders::native_transcoder;
use super::traversal::as_called;
use super::{port_input, port_output};
use crate::machine::{Result, Vm};
use crate::object::{Bytevector, Str};
use crate::port::{Device, Goal, Port, can};
use crate::printer::{Notation, Options, Sharing, Style};
use crate::reader::Mode;
use crate::value::Value;

primitives! {
    "input-port-open?": (Port) -> Boolean, Reads + Quick => is_input_port_open(1);
    "output-port-open?": (Port) -> Boolean, Reads + Quick => is_output_port_open(1);
    "open-binary-input-file": (String) -> Port, Writes => open_binary_input_file(1);
    "open-binary-output-file": (String) -> Port, Writes => open_binary_output_file(1);
    "%overwrite-file": (String) -> Port, Writes => overwrite_file(1);
    "char-ready?": (Port) -> Boolean, Writes => is_char_ready(1);
    "u8-ready?": (Port) -> Boolean, Writes => is_u8_ready(1);
    "read-u8": (Port) -> Any, Writes => read_u8(1);
    "peek-u8": (Port) -> Any, Writes => peek_u8(1);
    "read-bytevector": (Any, Port) -> Any, Writes => read_bytevector(2);
    "read-bytevector!": (Bytevector, Port, Index) -> Any, Writes => read_bytevector_into[2..=4];
    "read-string": (Any, Port) -> Any, Writes => read_string(2);
    "read-line": (Port) -> Any, Writes => read_line(1);
    "%r7rs-read": (Port) -> Any, Writes => read(1);
    "write-u8": (Octet, Port) -> Unspecified, Writes => write_u8(2);
    "write-bytevector": (Bytevector, Port, Index) -> Unspecified, Writes => write_bytevector[2..=4];
    "write-string": (String, Port, Index) -> Unspecified, Writes => write_string[2..=4];
    "%r7rs-display": (Any, Port) -> Unspecified, Writes => display(2);
    "%r7rs-write": (Any, Port) -> Unspecified, Writes => write(2);
    "write-shared": (Any, Port) -> Unspecified, Writes => write_shared(2);
    "write-with-shared-structure": (Any, Port) -> Unspecified, Writes
        => write_with_shared_structure(2);
}

/// `(input-port-open? port)`.
pub fn is_input_port_open(vm: Vm, port: Value) -> Result<bool> {
    Ok(Port::expect(vm, port, 0)?.can(can::READ | can::OPERATE))
}

/// `(output-port-open? port)`.
pub fn is_output_port_open(vm: Vm, port: Value) -> Result<bool> {
    Ok(Port::expect(vm, port, 0)?.can(can::WRITE | can::OPERATE))
}

/// `(open-binary-input-file filename)`.
pub fn open_binary_input_file(vm: Vm, filename: Value) -> Result {
    open(vm, can::READ, [filename, Value::NULL, vm.symbol("block"), Value::FALSE])
}

fn overwrite(vm: Vm, filename: Value, transcoder: Value) -> Result {
    let options = vm.list(&[vm.symbol("no-fail")]);
    open(vm, can::WRITE, [filename, options, vm.symbol("block"), transcoder])
}

/// `(open-binary-output-file filename)`.
pub fn open_binary_output_file(vm: Vm, filename: Value) -> Result {
    overwrite(vm, filename, Value::FALSE)
}

/// The `(open-output-file filename)` of R7RS, which may replace a file.
pub fn overwrite_file(vm: Vm, filename: Value) -> Result {
    as_called(vm, "open-output-file", overwrite(vm, filename, native_transcoder(vm)))
}

/// `(char-ready? port)`.
pub fn is_char_ready(vm: Vm, port: Value) -> Result<bool> {
    Ok(port_input::textual(vm, port)?.stream().is_ready())
}

/// Does `job` with a `port` that takes bytes meanwhile if it is on a standard stream, as programs
/// expect of the current ports.
fn with_bytes<T>(vm: Vm, port: Value, job: impl FnOnce() -> T) -> T {
    let is_standard = |port: &Port| {
        matches!(port.stream().device, Device::Stdin | Device::Stdout | Device::Stderr)
    };
    match Port::of(port).filter(|port| !port.can(can::BYTES) && is_standard(port)) {
        Some(port) => port.with_ability(vm, can::BYTES, job),
        None => job(),
    }
}

/// `(u8-ready? port)`.
pub fn is_u8_ready(vm: Vm, port: Value) -> Result<bool> {
    with_bytes(vm, port, || Ok(port_input::binary(vm, port)?.stream().is_ready()))
}

/// `(read-u8 port)`.
pub fn read_u8(vm: Vm, port: Value) -> Result {
    with_bytes(vm, port, || port_input::get_u8(vm, port))
}

/// `(peek-u8 port)`.
pub fn peek_u8(vm: Vm, port: Value) -> Result {
    with_bytes(vm, port, || port_input::lookahead_u8(vm, port))
}

/// `(read-bytevector count port)`.
pub fn read_bytevector(vm: Vm, count: Value, port: Value) -> Result {
    with_bytes(vm, port, || port_input::get_bytevector_n(vm, port, count))
}

/// `(read-bytevector! bytevector port [start [end]])`.
pub fn read_bytevector_into(vm: Vm, arguments: &[Value]) -> Result {
    let range = expect_bounds(vm, Bytevector::expect(vm, arguments[0])?.len(), &arguments[2..])?;
    let start = Value::index(range.start);
    let count = Value::index(range.len());
    let (bytes, port) = (arguments[0], arguments[1]);
    with_bytes(vm, port, || port_input::get_bytevector_into(vm, port, bytes, start, count))
}

/// `(read-string count port)`.
pub fn read_string(vm: Vm, count: Value, port: Value) -> Result {
    port_input::get_string_n(vm, port, count)
}

/// `(read-line port)`: a line ends in a linefeed, a carriage return, or both.
pub fn read_line(vm: Vm, port: Value) -> Result {
    port_input::textual(vm, port)?.read(vm, |stream| {
        stream.require(Goal::Line)?;
        let text = stream.get_chars(usize::MAX, &['\n', '\r'])?;
        if text.last() == Some(&'\r') && matches!(stream.peek_char()?, Some(('\n', _))) {
            stream.get_char()?;
        }
        Ok(match text.as_slice() {
            [] => stream.take_end(),
            [line @ .., '\n' | '\r'] | line => Str::from_slice(vm, line).value(),
        })
    })
}

/// The `(read port)` of R7RS.
pub fn read(vm: Vm, port: Value) -> Result {
    as_called(vm, "read", port_input::read_in_mode(vm, port, Mode::LENIENT))
}

/// `(write-u8 octet port)`.
pub fn write_u8(vm: Vm, octet: Value, port: Value) -> Result {
    with_bytes(vm, port, || port_output::put_u8(vm, port, octet))
}

/// `(write-bytevector bytevector port [start [end]])`.
pub fn write_bytevector(vm: Vm, arguments: &[Value]) -> Result {
    let bytes = Bytevector::expect(vm, arguments[0])?;
    let range = expect_bounds(vm, bytes.len(), &arguments[2..])?;
    let port = arguments[1];
    with_bytes(vm, port, || port_output::put_bytes(vm, port, &bytes.as_slice()[range]))
}

/// `(write-string string port [start [end]])`.
pub fn write_string(vm: Vm, arguments: &[Value]) -> Result {
    let text = Str::expect(vm, arguments[0])?;
    let text = &text.as_slice()[expect_bounds(vm, text.len(), &arguments[2..])?];
    port_output::textual(vm, arguments[1])?.write(vm, |stream| stream.put_chars(text))
}

fn print(vm: Vm, object: Value, port: Value, style: Style, sharing: Sharing) -> Result {
    let options = Options { style, notation: Notation::R7rs, sharing };
    port_output::textual(vm, port)?.write(vm, |stream| stream.print(object, options))
}

/// The `(display object port)` of R7RS.
pub fn display(vm: Vm, object: Value, port: Value) -> Result {
    as_called(vm, "display", print(vm, object, port, Style::Display, Sharing::Hidden))
}

/// The `(write object port)` of R7RS.
pub fn write(vm: Vm, object: Value, port: Value) -> Result {
    as_called(vm, "write", print(vm, object, port, Style::Write, Sharing::Hidden))
}

/// `(write-shared object port)`.
pub fn write_shared(vm: Vm, object: Value, port: Value) -> Result {
    print(vm, object, port, Style::Write, Sharing::PairsAndVectors)
}

/// `(write-with-shared-structure object port)`.
pub fn write_with_shared_structure(vm: Vm, object: Value, port: Value) -> Result {
    print(vm, object, port, Style::Write, Sharing::All)
}
