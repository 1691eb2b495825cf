//! A bound on the native stack that callbacks and conversions take when they nest.

use super::Error;
use crate::native_stack::Mark;
use std::cell::Cell;

/// Half of what Rust gives a new thread.
pub(super) const DEFAULT_BYTES: usize = 1 << 20;

thread_local! {
    /// Where the outermost of the nested calls began.
    static START: Cell<Option<Mark>> = const { Cell::new(None) };
    pub(super) static ALLOWED_BYTES: Cell<usize> = const { Cell::new(DEFAULT_BYTES) };
}

struct Restore(Option<Mark>);

impl Drop for Restore {
    fn drop(&mut self) {
        START.set(self.0);
    }
}

/// Runs `job`, unless the calls of this function around it have used up their share of the stack.
pub fn deeper<T>(job: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
    let outer = Restore(START.get());
    let start = outer.0.unwrap_or_else(Mark::here);
    START.set(Some(start));
    if start.distance() > ALLOWED_BYTES.get() {
        return Err(Error::new("calls or data nest too deeply for Rust's stack"));
    }
    job()
}
