//! Stops Scheme code that has had what its host allows it.

use super::{Sp, Unwind, Vm, stack};
use std::cell::Cell;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

/// Measuring the stack follows its links, so it is put off by one trip for this many of them.
const LINKS_PER_TRIP: usize = 64;

/// What each outermost call from Rust may take.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Allowance {
    pub stack_bytes: Option<usize>,
    pub time: Option<Duration>,
    pub fuel: Option<u64>,
}

#[derive(Default)]
pub(super) struct Watch {
    /// Whether every trip from the trampoline is a safepoint.
    is_on: Cell<bool>,
    allowance: Cell<Allowance>,
    /// The outermost entry when last checked, and when it began.
    timed: Cell<Option<(usize, Instant)>>,
    fuel_used: Cell<u64>,
    trips_until_measuring: Cell<usize>,
}

impl Watch {
    #[inline(always)]
    pub fn is_on(&self) -> bool {
        self.is_on.get()
    }
}

impl Vm {
    /// Sets the limits. If the heap has one of its own, it is checked often too.
    pub(crate) fn allow(self, allowance: Allowance, watches_heap: bool) {
        let is_free = matches!(allowance, Allowance { stack_bytes: None, time: None, fuel: None });
        self.watch.is_on.set(watches_heap || !is_free);
        self.watch.allowance.set(allowance);
        self.watch.timed.set(None);
    }

    /// Counts a trip's worth of work by Rust code that Scheme waits for, and fails if that is to
    /// stop. Where no Scheme code waits, only an interrupt does.
    pub fn check_limits(self) -> Result<(), Unwind> {
        let is_due = self.entries.outermost() != 0 || self.interrupt.load(Ordering::Relaxed);
        let reason = is_due.then(|| self.reason_to_stop(self.stack.base())).flatten();
        reason.map_or(Ok(()), |reason| Err(Unwind::Stopped(reason)))
    }

    /// Counts a trip from the trampoline, and says why it may not be made.
    pub(super) fn reason_to_stop(self, sp: Sp) -> Option<&'static str> {
        if self.interrupt.swap(false, Ordering::Relaxed) {
            return Some("interrupted");
        } else if !self.watch.is_on() {
            return None;
        }
        let watch = &self.watch;
        let entry = self.entries.outermost();
        let Allowance { stack_bytes, time, fuel } = watch.allowance.get();
        let (_, start) = watch.timed.get().filter(|timed| timed.0 == entry).unwrap_or_else(|| {
            watch.fuel_used.set(0);
            (entry, Instant::now())
        });
        watch.timed.set(Some((entry, start)));
        let used = watch.fuel_used.replace(watch.fuel_used.get() + self.fuel_for_a_trip() as u64);
        if fuel.is_some_and(|fuel| used >= fuel) {
            Some("the fuel limit was reached")
        } else if time.is_some_and(|time| start.elapsed() > time) {
            Some("the time limit was reached")
        } else if stack_bytes.is_some_and(|bytes| self.is_deeper_than(sp, bytes)) {
            Some("the stack limit was reached: the recursion is too deep")
        } else {
            None
        }
    }

    fn is_deeper_than(self, sp: Sp, bytes: usize) -> bool {
        let wait = &self.watch.trips_until_measuring;
        if wait.replace(wait.get().saturating_sub(1)) > 0 {
            return false;
        }
        let (links, words) = self.frames_in_heap();
        wait.set(links / LINKS_PER_TRIP);
        (words + self.stack.depth(sp)) * 8 > bytes
    }

    /// How many objects hold the frames below the stack, and how many words those are.
    fn frames_in_heap(self) -> (usize, usize) {
        let (mut link, mut links, mut words) = (self.link(), 0, 0);
        // SAFETY: the link is the machine's own, and no slice is kept.
        while let Some((frames, next)) = unsafe { stack::follow(link) } {
            (link, links, words) = (next, links + 1, words + frames.len());
        }
        (links, words)
    }

    /// The message for a heap that has outgrown its limit.
    pub(super) fn why_out_of_memory(self) -> &'static str {
        match self.frames_in_heap().1 * 8 > self.heap.old_bytes() / 4 {
            true => "out of memory: the recursion is too deep",
            false => "out of memory",
        }
    }
}
