//! The program's command line, the system that runs it, and the functions of its Rust host.

use crate::heap::Root;
use crate::machine::{Result, Vm};
use crate::value::Value;
use std::cell::RefCell;
use std::collections::HashMap;
use std::ffi::OsString;

primitives! {
    "command-line" => command_line(0);
    "features" => features(0);
    "%rust-function" => rust_function(1);
}

/// The command line of a program that is not the whole process, as an interpreted one is not.
#[derive(Default)]
pub struct CommandLine(pub RefCell<Option<Vec<OsString>>>);

/// `(command-line)`. The program's own name is only shown, so any will do.
pub fn command_line(vm: Vm) -> Result {
    let given = vm.extension::<CommandLine>().0.borrow().clone();
    let words = given.unwrap_or_else(|| std::env::args_os().collect());
    let strings = words.iter().enumerate().map(|(index, word)| match index {
        0 => Ok(vm.string(&word.to_string_lossy())),
        _ => super::system::os_string(vm, &format!("argument {index}"), word),
    });
    Ok(vm.list(&strings.collect::<Result<Vec<_>>>()?))
}

/// What `cond-expand` can ask for.
pub fn feature_names() -> impl Iterator<Item = &'static str> {
    use std::env::consts::{ARCH, FAMILY, OS};
    let language = ["schemite", "r6rs", "r7rs", "syntax-case", "full-unicode"];
    let numbers = ["exact-closed", "exact-complex", "ieee-float", "ratios"];
    let processor = if ARCH == "x86_64" { "x86-64" } else { ARCH };
    let byte_order = if cfg!(target_endian = "big") { "big-endian" } else { "little-endian" };
    language.into_iter().chain(numbers).chain([OS, FAMILY, processor, byte_order])
}

/// `(features)`.
pub fn features(vm: Vm) -> Value {
    vm.list(&feature_names().map(|name| vm.symbol(name)).collect::<Vec<_>>())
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
