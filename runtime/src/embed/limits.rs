//! What a host allows the Scheme code of a thread or an engine.

use super::handle::machine;
use super::{Error, typed};
use crate::heap::limit;
use crate::machine::Allowance;
use crate::native_stack;
use std::time::Duration;

/// Limits on the Scheme code of one thread or engine.
///
/// Reaching one ends the call from Rust with an error for which [`is_limit`](super::Error::is_limit)
/// holds. Scheme cannot catch it, and no `dynamic-wind` exit runs. Parameters and the current ports
/// get their outer values back, and the heap stays usable. Limits are checked at calls, returns and
/// turns of loops, so a built-in procedure that has begun runs to its end.
#[derive(Clone, Copy, Debug, Default)]
#[must_use = "limits do nothing until they are applied"]
pub struct Limits {
    heap_bytes: Option<usize>,
    native_stack_bytes: Option<usize>,
    allowance: Allowance,
}

impl Limits {
    /// The limits that a thread starts with.
    pub fn new() -> Limits {
        Limits::default()
    }

    /// How much live data the heap may hold, deep recursion included. By default, a third of the
    /// memory that the system allows the process, since a collection needs room to copy it.
    pub fn heap_bytes(self, bytes: usize) -> Limits {
        Limits { heap_bytes: Some(bytes), ..self }
    }

    /// How much the pending Scheme calls may take, at 8 to about 50 bytes each. By default only the
    /// heap limits them.
    pub fn stack_bytes(mut self, bytes: usize) -> Limits {
        self.allowance.stack_bytes = Some(bytes);
        self
    }

    /// How much of the thread's own stack nested callbacks, conversions and `eval` may take; by
    /// default 1 MiB, or less if the thread has less. Going beyond it is an ordinary error, which
    /// Scheme can catch.
    pub fn native_stack_bytes(self, bytes: usize) -> Limits {
        Limits { native_stack_bytes: Some(bytes), ..self }
    }

    /// How long each outermost call from Rust may take. A sleeping thread keeps the time.
    pub fn time(mut self, time: Duration) -> Limits {
        self.allowance.time = Some(time);
        self
    }

    /// How many steps each outermost call from Rust may take. A step is about one call, return or
    /// turn of a loop. Unlike time, it does not depend on how busy the machine is.
    pub fn fuel(mut self, steps: u64) -> Limits {
        self.allowance.fuel = Some(steps);
        self
    }

    /// Makes these the limits of the current thread, or of the engine that it is in, in place of all earlier ones.
    pub fn apply(self) {
        limit::set(self.heap_bytes);
        native_stack::allow(self.native_stack_bytes);
        if let Ok(vm) = machine() {
            vm.allow(self.allowance, self.heap_bytes.is_some());
        }
    }
}

/// Runs `job` so that the limits hold for all that it calls together, but with `least_fuel` or more.
pub fn as_one_call<R>(least_fuel: u64, job: impl FnOnce() -> Result<R, Error>) -> Result<R, Error> {
    struct Restore(Option<u64>);
    impl Drop for Restore {
        fn drop(&mut self) {
            super::with_existing_machine(|vm| vm.replace_fuel_limit(|_| self.0));
        }
    }

    let _restore = Restore(machine()?.replace_fuel_limit(|fuel| fuel.map(|it| it.max(least_fuel))));
    let (mut job, mut result) = (Some(job), None);
    let thunk = || result = job.take().map(|job| job());
    let outcome = typed::lend_mut(thunk, |thunk| thunk.call::<()>(()));
    result.unwrap_or_else(|| Err(outcome.expect_err("only an error keeps the thunk from running")))
}
