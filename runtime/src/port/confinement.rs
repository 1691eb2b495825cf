//! Keeps Scheme code from acting on the system, in a process that only looks at source for an editor.

use crate::condition::ConditionType;
use crate::machine::{Result, Vm};
use crate::value::Value;
use std::sync::atomic::{AtomicBool, Ordering};

static IS_CONFINED: AtomicBool = AtomicBool::new(false);

/// From now on, Scheme code in this process can read regular files and do nothing else outside its
/// heap. Its standard input is empty, and what it writes to the standard streams is dropped.
pub fn confine() {
    crate::Platform::new().input(|_| Ok(0)).output(|_| Ok(())).errors(|_| Ok(())).install();
    IS_CONFINED.store(true, Ordering::Relaxed);
}

pub(crate) fn is_confined() -> bool {
    IS_CONFINED.load(Ordering::Relaxed)
}

/// Raises a condition if the machine may not act on `subject`: it is sandboxed, and so may not even
/// look, or its process is confined.
pub(crate) fn permit(vm: Vm, subject: Value) -> Result<()> {
    vm.check_system_access()?;
    let message = "in an editor, a macro may read regular files but may not act on the system";
    match is_confined() {
        true => Err(vm.fault(ConditionType::IoFileProtection, &[subject], message, &[subject])),
        false => Ok(()),
    }
}
