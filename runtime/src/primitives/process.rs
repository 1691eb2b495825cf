//! The process: its signals, its children, and the interruption of its code.

use super::system::time_passed;
use crate::machine::{Result, Vm};
use crate::object::Str;
use crate::os::Signal;
use crate::target::IS_BARE;
use crate::value::Value;
use std::time::Duration;

primitives! {
    "%interrupt-after!": (Any) -> Unspecified, Writes => interrupt_after(2);
    "%sleep": (Any) -> Unspecified, Writes => sleep(1);
    "%system": (String) -> Any, Writes => system(1);
    "%catch-signal!": (Any) -> Unspecified, Writes => catch_signal(2);
    "%take-signal!": (Any) -> Boolean, Writes + Quick => take_signal(1);
}

/// See [`Vm::interrupt_after`].
pub fn interrupt_after(vm: Vm, procedure: Value, slices: Value) -> Result<()> {
    vm.interrupt_after(vm.expect_procedure(procedure)?.value(), vm.expect_count(slices)?);
    Ok(())
}

/// Waits for so many `milliseconds`.
pub fn sleep(vm: Vm, milliseconds: Value) -> Result<()> {
    vm.permit_acting(milliseconds)?;
    let time = Duration::from_millis(vm.expect_natural(milliseconds)?);
    if IS_BARE {
        let end = time_passed(vm)?.saturating_add(time);
        while time_passed(vm)? < end {}
    } else {
        std::thread::sleep(time);
    }
    Ok(())
}

/// Has the shell run `command`, and gives its exit status, or -1 if it has none.
pub fn system(vm: Vm, command: Value) -> Result {
    vm.permit_acting(command)?;
    expect_processes(vm)?;
    let (shell, flag) = if cfg!(windows) { ("cmd", "/C") } else { ("sh", "-c") };
    let command = Str::expect(vm, command)?.to_string();
    crate::port::flush_standard(vm);
    let status = std::process::Command::new(shell).args([flag, &command]).status();
    Ok(Value::fixnum(status.ok().and_then(|status| status.code()).unwrap_or(-1).into()))
}

pub(super) fn expect_processes(vm: Vm) -> Result<()> {
    if IS_BARE { Err(vm.restriction("this target has no processes", &[])) } else { Ok(()) }
}

fn expect_signal(vm: Vm, number: Value) -> Result<Signal> {
    vm.permit_looking()?;
    match number.as_fixnum() {
        Some(1) => Ok(Signal::HangUp),
        Some(2) => Ok(Signal::Interrupt),
        _ => Err(vm.wrong_type("1 for hang-up or 2 for interrupt", number)),
    }
}

/// Has the signal `number` noted from now on or, if `catches` is `#f`, end the process again.
pub fn catch_signal(vm: Vm, number: Value, catches: Value) -> Result<()> {
    expect_signal(vm, number).map(|signal| signal.catch(catches.is_true()))
}

/// Whether the signal `number` has been caught since this was last asked.
pub fn take_signal(vm: Vm, number: Value) -> Result<bool> {
    expect_signal(vm, number).map(Signal::take)
}
