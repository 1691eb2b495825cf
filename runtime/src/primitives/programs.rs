//! The program's command line, the system that runs it, and the functions of its Rust host.

use super::system::{decode, decode_or_warn};
use crate::heap::Root;
use crate::machine::{Result, Vm};
use crate::value::Value;
use std::cell::RefCell;
use std::collections::HashMap;
use std::ffi::OsString;

primitives! {
    "command-line": () -> List, Reads => command_line(0);
    "features": () -> List, Reads => features(0);
    "%rust-function": (Any) -> Procedure, Writes => rust_function(1);
    "%unfold-with!": (RecordType, Procedure) -> Unspecified, Writes => unfold_with(2);
}

/// The SRFIs that are built in.
const SRFIS: &[u16] = &[
    0, 1, 2, 4, 6, 8, 9, 11, 13, 14, 16, 17, 18, 19, 23, 26, 27, 28, 31, 34, 35, 37, 38, 39, 41, 42,
    43, 45, 48, 60, 64, 69, 78, 87, 95, 98, 99, 111, 113, 115, 124, 125, 128, 130, 132, 133, 141, 143,
    144, 145, 146, 151, 158, 160, 171, 244,
];

/// The command line of a program that is not the whole process, as an interpreted one is not.
#[derive(Default)]
pub struct CommandLine(pub RefCell<Option<Vec<OsString>>>);

/// `(command-line)`. A program still gets its arguments if its own name is not UTF-8.
pub fn command_line(vm: Vm) -> Result {
    vm.permit_looking()?;
    let of_process = || std::env::args_os().collect();
    let mut words = vm.extension::<CommandLine>().0.borrow().clone().unwrap_or_else(of_process);
    // Where the system gives no name, the list must still have one.
    words.resize(words.len().max(1), OsString::new());
    let decoded = |(index, word): (usize, &OsString)| match index {
        0 => Ok(decode_or_warn(vm, "the program's name", word)),
        _ => decode(vm, &format!("argument {index}"), word),
    };
    Ok(vm.list(&words.iter().enumerate().map(decoded).collect::<Result<Vec<_>>>()?))
}

/// The status that `(exit object)` asks for. Nothing but zero, `#t` and no value means success.
pub(super) fn exit_status(object: Value) -> i32 {
    let number = object.as_fixnum().map(|n| n as f64).or(object.as_flonum());
    match number.filter(|&x| x == f64::from(x as i32)).map(|x| x as i32) {
        // Unix keeps only the low byte.
        Some(status) if status == 0 || status as u8 != 0 => status,
        _ => i32::from(object != Value::TRUE && object != Value::VOID),
    }
}

/// What `cond-expand` can ask for.
pub fn feature_names() -> impl Iterator<Item = String> {
    use std::env::consts::{ARCH, FAMILY, OS};
    let language = ["schemite", "r6rs", "r7rs", "syntax-case", "full-unicode"];
    let numbers = ["exact-closed", "exact-complex", "ieee-float", "ratios"];
    let processor = if ARCH == "x86_64" { "x86-64" } else { ARCH };
    let byte_order = if cfg!(target_endian = "big") { "big-endian" } else { "little-endian" };
    let regexps = ["regexp-non-greedy", "regexp-look-around", "regexp-backrefs", "regexp-unicode"];
    let named = language.into_iter().chain(numbers).chain([OS, FAMILY, processor, byte_order]);
    let srfis = SRFIS.iter().map(|number| format!("srfi-{number}"));
    named.filter(|name| !name.is_empty()).chain(regexps).map(String::from).chain(srfis)
}

/// `(features)`.
pub fn features(vm: Vm) -> Value {
    vm.list(&feature_names().map(|name| vm.symbol(&name)).collect::<Vec<_>>())
}

/// The functions of libraries written in Rust that are about to be instantiated, by their keys.
#[derive(Default)]
pub(crate) struct RustFunctions(pub RefCell<HashMap<&'static str, Root>>);

/// `(%rust-function key)`. It takes the function away, so that no other code can have it.
pub fn rust_function(vm: Vm, key: Value) -> Result {
    let key = vm.expect_symbol(key)?.to_string();
    let found = vm.extension::<RustFunctions>().0.borrow_mut().remove(&*key);
    let found = found.map(|function| function.get(vm));
    found.ok_or_else(|| vm.assertion("a library written in Rust can be used only at run time", &[]))
}

/// The record types of promises and streams, each with what gives the pair or the empty list that
/// one stands for.
#[derive(Default)]
pub(crate) struct Unfolders(pub RefCell<Vec<[Root; 2]>>);

/// `(%unfold-with! record-type procedure)`, which lets a Rust iterator go through such records.
pub fn unfold_with(vm: Vm, record_type: Value, procedure: Value) -> Result<()> {
    record_type.as_record_type().ok_or_else(|| vm.wrong_type("a record type", record_type))?;
    vm.expect_procedure(procedure)?;
    vm.extension::<Unfolders>().0.borrow_mut().push([record_type, procedure].map(|it| Root::new(vm, it)));
    Ok(())
}
