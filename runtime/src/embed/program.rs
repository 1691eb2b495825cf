//! Running a top-level program as a whole process.

use super::Error;
use crate::machine::{Module, Unwind, Vm};
use std::io::Write;

/// The exit status after an exception that nothing handled, as in `sysexits.h`.
const SOFTWARE_ERROR: i32 = 70;

/// Runs a program on this thread, and gives its exit status.
///
/// # Safety
/// The module must be as the emitter made it.
pub unsafe fn run_program(module: &'static Module) -> i32 {
    crate::port::end_with_closed_pipe();
    // SAFETY: no value is held here, and the caller vouches for the module.
    unsafe { Vm::current().map_or(SOFTWARE_ERROR, |vm| conclude(vm, module.instantiate(vm))) }
}

/// Flushes a finished program's output, reports its error, and gives its exit status.
pub fn conclude(vm: Vm, outcome: Result<(), Unwind>) -> i32 {
    let flushed = crate::port::flush_all(vm);
    let report = |error: &dyn std::fmt::Display| {
        // There is nowhere left to report a failure to report.
        let _ = writeln!(crate::port::Blocking(std::io::stderr()), "error: {error:#}");
        SOFTWARE_ERROR
    };
    match (outcome, flushed) {
        (Ok(()), Ok(())) => 0,
        (Err(Unwind::Exit(status)), Ok(())) => status,
        (Ok(()) | Err(Unwind::Exit(_)), Err(error)) => report(&format!("output was lost: {error}")),
        (Err(unwind), _) => report(&Error::from_unwind(vm, &unwind)),
    }
}
