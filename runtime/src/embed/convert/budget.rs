//! Holds a conversion to the host's limits.
//!
//! Scheme data can share its parts, and Rust gets a copy for each use. So a small value can
//! convert to any amount of memory, and take any amount of time.

use super::Error;
use crate::embed::handle::machine;
use crate::embed::nesting;
use crate::heap::limit;
use crate::machine::{Limit, Stop};
use crate::target::Instant;
use std::cell::Cell;

/// Rust's form of a value may be this many times what the heap may hold, since it is often larger.
const HEAP_MULTIPLE: usize = 2;

/// What the allocator adds to each block, and the least that any step counts as.
const OVERHEAD_BYTES: usize = 16;

/// The limits are checked once for so many bytes.
const BYTES_PER_CHECK: usize = 1 << 16;

/// What the outermost conversion has taken so far.
#[derive(Clone, Copy, Default)]
struct Spent {
    bytes: usize,
    /// The bytes by the last check that passed, and when the first was made.
    checked: usize,
    since: Option<Instant>,
}

thread_local!(static SPENT: Cell<Option<Spent>> = const { Cell::new(None) });

struct Restore(Option<Spent>);

impl Drop for Restore {
    fn drop(&mut self) {
        SPENT.set(self.0);
    }
}

/// Runs a conversion of a value that holds others. It is part of the one around it, if there is one.
pub fn compound<T>(convert: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
    let _outermost = SPENT.get().is_none().then(|| Restore(SPENT.replace(Some(Spent::default()))));
    spend(0)?;
    nesting::deeper(convert)
}

/// Runs a Rust function that Scheme has called. Its conversions are no part of any that waits.
pub fn afresh<T>(function: impl FnOnce() -> T) -> T {
    let _waiting = Restore(SPENT.take());
    function()
}

/// Counts `count` new values of the type `T`.
pub fn spend_on<T>(count: usize) -> Result<(), Error> {
    spend(count.saturating_mul(size_of::<T>().max(1)))
}

/// Counts a new block of `bytes`. What is converted on its own is no larger than its source.
pub fn spend(bytes: usize) -> Result<(), Error> {
    let Some(mut spent) = SPENT.get() else { return Ok(()) };
    spent.bytes = spent.bytes.saturating_add(bytes).saturating_add(OVERHEAD_BYTES);
    let outcome =
        if spent.bytes - spent.checked < BYTES_PER_CHECK { Ok(()) } else { check(&mut spent) };
    SPENT.set(Some(spent));
    outcome
}

#[cold]
fn check(spent: &mut Spent) -> Result<(), Error> {
    let since = *spent.since.get_or_insert_with(Instant::now);
    if !limit::allows_object(spent.bytes / HEAP_MULTIPLE) {
        return Err(Error::stopped(Stop(
            Limit::Heap,
            "out of memory: the value is too large to convert",
        )));
    } else if let Some(reason) = machine()?.reason_to_stop_converting(since) {
        return Err(Error::stopped(reason));
    }
    spent.checked = spent.bytes;
    Ok(())
}
