//! What times and dates need from the system's C library.

use crate::machine::{Result, Vm};
use crate::os;
use crate::value::Value;

primitives! {
    "%utc-offset": (Any) -> Any, Reads => utc_offset(1);
    "%processor-microseconds": () -> Any, Reads + Quick => processor_microseconds(0);
}

/// `(%utc-offset seconds)`: how many seconds local time is ahead of UTC, that long after 1970.
/// It is zero where the system cannot say.
pub fn utc_offset(vm: Vm, seconds: Value) -> Result {
    let instant = seconds.as_fixnum().ok_or_else(|| vm.wrong_type("a fixnum", seconds))?;
    Ok(Value::fixnum(os::utc_offset(instant).unwrap_or(0)))
}

/// `(%processor-microseconds)`: how long the process has run for.
pub fn processor_microseconds(vm: Vm) -> Result {
    if crate::target::IS_BARE {
        // Nothing else can have the processor.
        return super::system::current_jiffy(vm);
    }
    let used = os::processor_microseconds().map(Value::fixnum);
    used.ok_or_else(|| vm.restriction("this system has no clock of processor time", &[]))
}
