//! How large the heap may grow.

use super::system_memory;
use std::cell::Cell;
use std::sync::OnceLock;

/// Below this size nobody asks the system how much memory it has.
const ALWAYS_ALLOWED: usize = 2 << 20;

thread_local! {
    static CHOSEN: Cell<Option<usize>> = const { Cell::new(None) };
    static OUTSIDE: Cell<usize> = const { Cell::new(0) };
}

/// Gives the current heap a limit of its own, or the default again.
pub(crate) fn set(bytes: Option<usize>) {
    CHOSEN.set(bytes.map(|bytes| bytes.min(isize::MAX as usize / 2)));
}

/// What a heap has here while it is the thread's current one.
#[derive(Default)]
pub(crate) struct Account {
    chosen: Option<usize>,
    outside: usize,
}

impl Account {
    /// Exchanges this with the thread's.
    pub fn exchange(&mut self) {
        self.chosen = CHOSEN.replace(self.chosen);
        self.outside = OUTSIDE.replace(self.outside);
    }
}

/// Whether the heap may hold `bytes` of live data. By default that is a third of the memory, which
/// leaves room for a full collection to copy it all.
pub fn allows(bytes: usize) -> bool {
    static DEFAULT: OnceLock<usize> = OnceLock::new();
    let default = || *DEFAULT.get_or_init(|| system_memory::available() / 3);
    CHOSEN.get().map_or_else(|| bytes <= ALWAYS_ALLOWED || bytes <= default(), |most| bytes <= most)
}

/// Whether one object may have `bytes`. A small one always may, and counts at the next collection.
#[inline]
pub fn allows_object(bytes: usize) -> bool {
    bytes < 1 << 20 || allows(bytes)
}

/// The memory that counts towards the limit but belongs to no one object: its syntax
/// trees, which share their parts.
pub fn bytes_outside() -> usize {
    OUTSIDE.get()
}

#[inline]
pub(crate) fn note_outside(change: isize) {
    OUTSIDE.set(OUTSIDE.get().saturating_add_signed(change));
}
