//! Rust values that may not leave their thread, in a heap or an error that can.

use std::any::Any;
use std::cell::Cell;
use std::mem::ManuallyDrop;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Arc, Mutex, PoisonError};

/// A value that only the thread that made it can use or drop. If another drops it, it is sent home,
/// to be dropped when that thread next ties a value or ends. If that has ended, it is leaked.
pub(super) struct Tied<T: 'static> {
    content: ManuallyDrop<T>,
    home: Arc<Home>,
}

// SAFETY: another thread never uses or drops the content, but for `peek`, whose caller answers.
unsafe impl<T> Send for Tied<T> {}
// SAFETY: as above.
unsafe impl<T> Sync for Tied<T> {}

struct Home {
    thread: usize,
    has_strays: AtomicBool,
    strays: Mutex<Vec<Stray>>,
}

struct Stray(ManuallyDrop<Box<dyn Any>>);

// SAFETY: only its home thread opens it.
unsafe impl Send for Stray {}

/// A thread's own hold on its home.
struct Resident(Arc<Home>);

thread_local!(static RESIDENT: Resident = Resident::new());

/// A number, never zero, that no other thread has had. Unlike a `ThreadId`, it is quick to get.
#[inline]
pub(super) fn this_thread() -> usize {
    static SEEN: AtomicUsize = AtomicUsize::new(0);
    thread_local!(static NUMBER: Cell<usize> = const { Cell::new(0) });
    if NUMBER.get() == 0 {
        let earlier = SEEN.fetch_update(Relaxed, Relaxed, |seen| seen.checked_add(1));
        NUMBER.set(earlier.expect("a word can count the threads") + 1);
    }
    NUMBER.get()
}

impl Resident {
    fn new() -> Resident {
        let (has_strays, strays) = Default::default();
        Resident(Arc::new(Home { thread: this_thread(), has_strays, strays }))
    }

    fn drop_strays(&self) {
        if self.0.has_strays.load(Relaxed) && self.0.has_strays.swap(false, Relaxed) {
            let strays =
                std::mem::take(&mut *self.0.strays.lock().unwrap_or_else(PoisonError::into_inner));
            // The panic has been reported, and has nothing to do with the code that is running.
            let _ =
                crate::heap::drop_each(strays.into_iter().map(|it| ManuallyDrop::into_inner(it.0)));
        }
    }
}

impl Drop for Resident {
    fn drop(&mut self) {
        self.drop_strays();
    }
}

impl<T> Tied<T> {
    /// Ties `content` to this thread. Any destructor may run meanwhile.
    pub fn new(content: T) -> Tied<T> {
        let home = |resident: &Resident| {
            resident.drop_strays();
            resident.0.clone()
        };
        let home = RESIDENT.try_with(home).unwrap_or_else(|_| home(&Resident::new()));
        Tied { content: ManuallyDrop::new(content), home }
    }

    /// The content, on its own thread.
    #[inline]
    pub fn get(&self) -> Option<&T> {
        (self.home.thread == this_thread()).then_some(&self.content)
    }

    /// The content, on any thread.
    ///
    /// # Safety
    /// Only parts of it that are `Sync` may be used.
    pub unsafe fn peek(&self) -> &T {
        &self.content
    }
}

impl<T> Drop for Tied<T> {
    fn drop(&mut self) {
        // SAFETY: the field is not used again.
        let content = unsafe { ManuallyDrop::take(&mut self.content) };
        if self.home.thread != this_thread() {
            let stray = Stray(ManuallyDrop::new(Box::new(content)));
            self.home.strays.lock().unwrap_or_else(PoisonError::into_inner).push(stray);
            self.home.has_strays.store(true, Relaxed);
        }
    }
}
