//! Stops Scheme code that has had what its host allows it.

use super::alarm::Timer;
use super::task::Kind;
use super::{Limit, Sp, Stop, Unwind, Vm, stack};
use crate::target::Instant;
use std::cell::{Cell, OnceCell};
use std::time::Duration;

/// Measuring the stack follows its links, so it is put off by one time slice for this many of them.
const LINKS_PER_SLICE: usize = 64;

/// How many short time slices the undoing of one dynamic binding may take, whatever the limits are.
const GRACE_SLICES: usize = 64;

/// What each outermost call from Rust may take.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Allowance {
    pub stack_bytes: Option<usize>,
    pub time: Option<Duration>,
    pub fuel: Option<u64>,
}

/// How much of its allowance a call that has paused has had.
#[derive(Clone, Copy, Default)]
pub(super) struct Usage {
    fuel: u64,
    time: Duration,
}

#[derive(Default)]
pub(super) struct Watch {
    /// Whether every time slice is a safepoint.
    is_on: Cell<bool>,
    has_limits: Cell<bool>,
    /// The time slices that an asynchronous call has left before others are to have a turn.
    turn: Cell<Option<usize>>,
    allowance: Cell<Allowance>,
    /// The outermost entry when last checked, and when it began.
    timed: Cell<Option<(usize, Instant)>>,
    fuel_used: Cell<u64>,
    slices_until_measuring: Cell<usize>,
    /// Without one, the clock is still read at each safepoint.
    timer: OnceCell<Option<Timer>>,
    /// The time slices that are left while the limits are set aside.
    grace: Cell<Option<usize>>,
}

impl Watch {
    #[inline(always)]
    pub fn is_on(&self) -> bool {
        self.is_on.get()
    }

    pub fn is_in_grace(&self) -> bool {
        self.grace.get().is_some()
    }

    /// Whether a limit would not hold of code that has no time slices.
    #[inline(always)]
    pub fn needs_time_slices(&self) -> bool {
        self.is_on() && {
            std::hint::cold_path();
            let Allowance { time, fuel, .. } = self.allowance.get();
            let has_timer = self.timer.get().is_some_and(Option::is_some);
            let is_counted = fuel.is_some() || self.turn.get().is_some() || self.is_in_grace();
            is_counted || time.is_some() && !has_timer
        }
    }

    #[inline(always)]
    pub fn stack_bytes(&self) -> usize {
        self.allowance.get().stack_bytes.unwrap_or(usize::MAX)
    }

    /// Sets the time slices that are left of the turn, and gives the former setting.
    pub fn replace_turn(&self, slices: Option<usize>) -> Option<usize> {
        self.is_on.set(self.has_limits.get() || slices.is_some());
        self.turn.replace(slices)
    }

    /// What the outermost call has had so far.
    pub fn usage(&self) -> Usage {
        let start = self.timed.get().filter(|_| self.allowance.get().time.is_some());
        let time = start.map(|(_, start)| start.elapsed()).unwrap_or_default();
        Usage { fuel: self.fuel_used.get(), time }
    }

    /// Runs a little Scheme code for a call that has been stopped, or has paused.
    pub fn with_grace(&self, run: impl FnOnce()) {
        let was_on = self.is_on.replace(true);
        self.grace.set(Some(GRACE_SLICES));
        run();
        self.grace.set(None);
        self.is_on.set(was_on);
    }
}

impl Vm {
    /// Sets the limits. If the heap has one of its own, it is checked often too.
    pub(crate) fn allow(self, allowance: Allowance, watches_heap: bool) {
        let is_free = matches!(allowance, Allowance { stack_bytes: None, time: None, fuel: None });
        self.watch.has_limits.set(watches_heap || !is_free);
        self.watch.replace_turn(self.watch.turn.get());
        self.watch.allowance.set(allowance);
        self.watch.timed.set(None);
    }

    /// Sets the limit on fuel alone, and gives the former one.
    pub(crate) fn replace_fuel_limit(
        self,
        change: impl FnOnce(Option<u64>) -> Option<u64>,
    ) -> Option<u64> {
        let former = self.watch.allowance.get();
        self.watch.allowance.set(Allowance { fuel: change(former.fuel), ..former });
        former.fuel
    }

    /// Takes away the fuel that is left. A slice is counted whole at its start, so that is refunded.
    #[inline]
    pub(super) fn end_time_slice(self) {
        let left = self.heap.fuel.replace(0).max(0) as u64;
        if !self.watch.is_in_grace() {
            self.watch.fuel_used.update(|used| used.saturating_sub(left));
        }
    }

    /// Counts a time slice of the turn, and says whether the running call is to pause.
    pub(super) fn count_down_turn(self) -> bool {
        self.watch.turn.update(|slices| slices.map(|slices| slices.saturating_sub(1)));
        self.watch.turn.get() == Some(0)
            && self.can_pause(Kind::Asynchronous)
            && !self.watch.is_in_grace()
    }

    /// Counts a slice's worth of work by Rust code that Scheme waits for, and fails if that is to
    /// stop. Where no Scheme code waits, only an interrupt does.
    pub fn check_limits(self) -> Result<(), Unwind> {
        let reason = match self.entries.outermost() {
            0 => self.take_interrupt(),
            _ => self.reason_to_stop(self.stack.base()),
        };
        reason.map_or(Ok(()), |reason| Err(Unwind::Stopped(reason)))
    }

    /// Why a conversion that has been running since `start` is to stop.
    pub(crate) fn reason_to_stop_converting(self, start: Instant) -> Option<Stop> {
        let is_late = self.watch.allowance.get().time.is_some_and(|time| start.elapsed() > time);
        self.take_interrupt().or(is_late.then_some(Stop::OUT_OF_TIME))
    }

    /// An interrupt stays raised until the outermost call has ended, so no callback can hide it.
    fn take_interrupt(self) -> Option<Stop> {
        let is_interrupted = self.alarm.is_interrupted();
        if is_interrupted && self.entries.outermost() == 0 {
            self.alarm.acknowledge();
        }
        is_interrupted.then_some(Stop::INTERRUPTED)
    }

    /// Counts a time slice, and says why it may not be made.
    pub(super) fn reason_to_stop(self, sp: Sp) -> Option<Stop> {
        let watch = &self.watch;
        if let Some(slices) = watch.grace.get() {
            watch.grace.set(Some(slices.saturating_sub(1)));
            return (slices == 0).then_some(Stop(Limit::Fuel, "a binding could not be undone"));
        } else if let Some(reason) = self.take_interrupt() {
            return Some(reason);
        } else if !watch.has_limits.get() {
            return None;
        }
        let Allowance { stack_bytes, time, fuel } = watch.allowance.get();
        let start = self.start_of_outermost_call();
        let used = watch.fuel_used.replace(watch.fuel_used.get() + self.fuel_for_a_slice() as u64);
        if fuel.is_some_and(|fuel| used >= fuel) {
            Some(Stop::OUT_OF_FUEL)
        } else if time.is_some_and(|time| start.elapsed() > time) {
            Some(Stop::OUT_OF_TIME)
        } else if stack_bytes.is_some_and(|bytes| self.is_deeper_than(sp, bytes)) {
            Some(Stop::TOO_DEEP)
        } else {
            None
        }
    }

    /// The first check of each outermost call starts its clock and its count of fuel.
    fn start_of_outermost_call(self) -> Instant {
        let known = self.watch.timed.get().filter(|timed| timed.0 == self.entries.outermost());
        known.map_or_else(|| self.start_counting(Usage::default()), |(_, start)| start)
    }

    /// Has the count for the outermost call go on from `usage`, if there are limits.
    pub(super) fn resume_counting(self, usage: Usage) {
        if self.watch.has_limits.get() {
            self.start_counting(usage);
        }
    }

    fn start_counting(self, usage: Usage) -> Instant {
        let (watch, now) = (&self.watch, Instant::now());
        let start = now.checked_sub(usage.time).unwrap_or(now);
        watch.timed.set(Some((self.entries.outermost(), start)));
        watch.fuel_used.set(usage.fuel);
        if let Some(deadline) = watch.allowance.get().time.and_then(|time| start.checked_add(time))
            && let Some(timer) = watch.timer.get_or_init(|| Timer::start(self.alarm.clone()))
        {
            timer.ring_at(deadline);
        }
        start
    }

    fn is_deeper_than(self, sp: Sp, bytes: usize) -> bool {
        let wait = &self.watch.slices_until_measuring;
        if wait.replace(wait.get().saturating_sub(1)) > 0 {
            return false;
        }
        let (links, words) = self.frames_in_heap();
        wait.set(links / LINKS_PER_SLICE);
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

    /// The reason for a heap that has outgrown its limit.
    pub(super) fn why_out_of_memory(self) -> Stop {
        match self.frames_in_heap().1 * 8 > self.heap.old_bytes() / 4 {
            true => Stop(Limit::Heap, "out of memory: the recursion is too deep"),
            false => Stop::OUT_OF_MEMORY,
        }
    }
}
