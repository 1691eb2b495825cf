//! Stopping Scheme code from another thread.

use super::handle::machine;
use crate::machine::Alarm;
use std::sync::{Arc, Mutex, PoisonError};

/// A way for any thread to stop the Scheme code of one thread or engine, as reaching a
/// [limit](super::Limits) does.
#[derive(Clone, Debug)]
pub struct Interrupter {
    alarm: Alarm,
    scope: Option<Arc<Mutex<Scope>>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Scope {
    Open,
    Interrupted,
    Ended,
}

/// Ends the scope of an interrupter when dropped, even by a panic.
struct Ending(Interrupter);

impl Drop for Ending {
    fn drop(&mut self) {
        self.0.change_scope(|scope| {
            if std::mem::replace(scope, Scope::Ended) == Scope::Interrupted {
                self.0.alarm.end_interrupted_scope();
            }
        });
    }
}

impl Interrupter {
    /// One that stops the code of the current thread, or of the engine that it is in: the call that is
    /// running, or else the next one.
    pub fn for_this_thread() -> Interrupter {
        Interrupter { alarm: machine().map(|vm| vm.alarm.clone()).unwrap_or_default(), scope: None }
    }

    /// Runs `calls` with an interrupter that stops only the Scheme code that it calls. Once it has
    /// returned, the interrupter does nothing, so one that is used too late harms no other call.
    pub fn scoped<R>(calls: impl FnOnce(Interrupter) -> R) -> R {
        let scope = Some(Arc::new(Mutex::new(Scope::Open)));
        let ending = Ending(Interrupter { scope, ..Interrupter::for_this_thread() });
        calls(ending.0.clone())
    }

    /// Stops the code.
    pub fn interrupt(&self) {
        if self.scope.is_none() {
            self.alarm.interrupt();
        }
        self.change_scope(|scope| {
            if *scope == Scope::Open {
                *scope = Scope::Interrupted;
                self.alarm.interrupt_scope();
            }
        });
    }

    fn change_scope(&self, change: impl FnOnce(&mut Scope)) {
        if let Some(scope) = &self.scope {
            change(&mut scope.lock().unwrap_or_else(PoisonError::into_inner));
        }
    }
}
