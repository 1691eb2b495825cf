//! How other threads get the machine's attention: interrupts, and the end of a time limit.

use crate::target::{IS_BARE, Instant};
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Condvar, Mutex, PoisonError};

/// A word that is not zero while something waits for the machine to reach a safepoint.
#[derive(Clone, Debug, Default)]
pub struct Alarm(pub Arc<AtomicUsize>);

impl Alarm {
    /// Ends the outermost call that is running, or else the next one.
    pub const INTERRUPT: usize = 1;
    /// Only asks for a safepoint, to read the clock or to collect. One that comes late does no harm.
    const HINT: usize = 2;
    /// The bits from this one up count the scopes that have been interrupted and have not ended.
    const SCOPE: usize = 4;

    #[inline(always)]
    pub(crate) fn word(&self) -> &AtomicUsize {
        &self.0
    }

    pub(crate) fn hint(&self) {
        self.0.fetch_or(Self::HINT, Relaxed);
    }

    #[inline(always)]
    pub(super) fn is_raised(&self) -> bool {
        self.0.load(Relaxed) != 0
    }

    /// Whether there is an interrupt of either kind. The caller must read the clock afterwards.
    pub(super) fn is_interrupted(&self) -> bool {
        self.is_raised() && self.0.fetch_and(!Self::HINT, Relaxed) & !Self::HINT != 0
    }

    pub(crate) fn interrupt(&self) {
        self.0.fetch_or(Self::INTERRUPT, Relaxed);
    }

    /// Notes that the interrupt has ended a call.
    pub(super) fn acknowledge(&self) {
        self.0.fetch_and(!Self::INTERRUPT, Relaxed);
    }

    pub(crate) fn interrupt_scope(&self) {
        self.0.fetch_add(Self::SCOPE, Relaxed);
    }

    pub(crate) fn end_interrupted_scope(&self) {
        self.0.fetch_sub(Self::SCOPE, Relaxed);
    }
}

/// A sleeping thread that raises an alarm at a deadline. Without it, a loop of slow primitives
/// would have to read the clock after each.
pub(super) struct Timer(Arc<(Mutex<Order>, Condvar)>);

#[derive(Clone, Copy)]
enum Order {
    Wait,
    RingAt(Instant),
    Quit,
}

impl Timer {
    /// There is none if the system refuses a thread.
    pub fn start(alarm: Alarm) -> Option<Timer> {
        if IS_BARE {
            return None;
        }
        let shared = Arc::new((Mutex::new(Order::Wait), Condvar::new()));
        let timer = Timer(shared.clone());
        let thread = std::thread::Builder::new().name("schemite timer".into());
        thread.stack_size(128 << 10).spawn(move || keep_time(&shared, &alarm)).ok()?;
        Some(timer)
    }

    pub fn ring_at(&self, deadline: Instant) {
        self.give(Order::RingAt(deadline));
    }

    fn give(&self, order: Order) {
        let (current, changed) = &*self.0;
        let mut current = current.lock().unwrap_or_else(PoisonError::into_inner);
        // A thread that wakes at the earlier deadline will find the later one.
        match (std::mem::replace(&mut *current, order), order) {
            (Order::RingAt(earlier), Order::RingAt(later)) if earlier <= later => {}
            _ => changed.notify_one(),
        }
    }
}

impl Drop for Timer {
    fn drop(&mut self) {
        self.give(Order::Quit);
    }
}

fn keep_time((order, changed): &(Mutex<Order>, Condvar), alarm: &Alarm) -> Option<()> {
    let mut order = order.lock().ok()?;
    loop {
        order = match *order {
            Order::Quit => return None,
            Order::Wait => changed.wait(order).ok()?,
            Order::RingAt(deadline) => match deadline.checked_duration_since(Instant::now()) {
                Some(left) => changed.wait_timeout(order, left).ok()?.0,
                None => {
                    alarm.hint();
                    *order = Order::Wait;
                    order
                }
            },
        };
    }
}
