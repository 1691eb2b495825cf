//! What Scheme code may do outside its heap. Each primitive that reaches the system asks here first.

use super::{Result, Vm};
use crate::condition::ConditionType;
use crate::value::Value;
use std::sync::atomic::{AtomicBool, Ordering};

/// How much of the system a machine may use.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Access {
    /// Nothing, as in a sandbox.
    None,
    /// It may look at the system and read regular files, as a macro in an editor may.
    Reading,
    /// Everything.
    All,
}

static IS_PROCESS_CONFINED: AtomicBool = AtomicBool::new(false);

/// From now on, no machine in this process has more than [`Access::Reading`].
pub fn confine_process() {
    IS_PROCESS_CONFINED.store(true, Ordering::Relaxed);
}

impl Vm {
    /// What this machine may use.
    pub fn access(self) -> Access {
        match IS_PROCESS_CONFINED.load(Ordering::Relaxed) {
            true => self.granted_access.get().min(Access::Reading),
            false => self.granted_access.get(),
        }
    }

    /// Fails unless the machine may look at the system.
    pub(crate) fn permit_looking(self) -> Result<()> {
        match self.access() {
            Access::None => {
                Err(self.restriction("the sandbox does not allow access to the system", &[]))
            }
            _ => Ok(()),
        }
    }

    /// Fails unless the machine may act on `subject`, which is part of the system.
    pub(crate) fn permit_acting(self, subject: Value) -> Result<()> {
        let message = "in an editor, a macro may read regular files but may not act on the system";
        match self.access() {
            Access::Reading => {
                Err(self.fault(ConditionType::IoFileProtection, &[subject], message, &[subject]))
            }
            _ => self.permit_looking(),
        }
    }
}
