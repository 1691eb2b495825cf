//! A bound on the native stack that callbacks and conversions take when they nest.

use super::Error;
use crate::native_stack::{self, Mark};
use std::cell::Cell;

thread_local! {
    /// Where the outermost of the nested calls began.
    static START: Cell<Option<Mark>> = const { Cell::new(None) };
}

struct Restore(Option<Mark>);

impl Drop for Restore {
    fn drop(&mut self) {
        START.set(self.0);
    }
}

fn is_nearly_full() -> bool {
    Mark::floor().is_some_and(|floor| floor.room() == 0)
}

/// Runs `job`, unless the calls of this function around it have used up their share of the stack,
/// or nearly all that the thread has.
pub(super) fn deeper<T>(job: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
    let outer = Restore(START.get());
    match outer.0 {
        Some(start) if start.distance() > native_stack::allowance() || is_nearly_full() => {
            return Err(Error::new("calls or data nest too deeply for Rust's stack"));
        }
        Some(_) => {}
        None => START.set(Some(Mark::here())),
    }
    job()
}
