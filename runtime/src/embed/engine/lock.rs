//! The lock of an engine: it is fair, and gives an error where waiting would never end.

use crate::embed::Error;
use crate::embed::tied::this_thread;
use std::ops::{Deref, DerefMut};
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// The thread that has a lock, or zero. A thread takes [`WAITING`] before it waits, which publishes
/// what it has stored in these.
type Holder = Arc<AtomicUsize>;

/// Each thread that waits for an engine, with the holder of that.
static WAITING: Mutex<Vec<(usize, Holder)>> = Mutex::new(Vec::new());

pub struct Lock<T> {
    content: Mutex<T>,
    holder: Holder,
    /// The first of the waiting threads holds this, so one that comes back for more cannot pass it.
    turnstile: Mutex<()>,
    waiters: AtomicUsize,
}

pub struct Guard<'a, T> {
    content: MutexGuard<'a, T>,
    holder: &'a AtomicUsize,
}

/// An engine is whole after a panic, so poison means nothing here.
fn open<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<T> Lock<T> {
    pub fn new(content: T) -> Lock<T> {
        let (holder, turnstile, waiters) = Default::default();
        Lock { content: Mutex::new(content), holder, turnstile, waiters }
    }

    #[inline]
    pub fn lock(&self) -> Result<Guard<'_, T>, Error> {
        let free =
            (self.waiters.load(Relaxed) == 0).then(|| self.content.try_lock().ok()).flatten();
        let content = free.map_or_else(|| self.wait(), Ok)?;
        self.holder.store(this_thread(), Relaxed);
        Ok(Guard { content, holder: &self.holder })
    }

    #[cold]
    fn wait(&self) -> Result<MutexGuard<'_, T>, Error> {
        self.join_waiting()?;
        self.waiters.fetch_add(1, Relaxed);
        let turn = open(&self.turnstile);
        let content = open(&self.content);
        drop(turn);
        self.waiters.fetch_sub(1, Relaxed);
        self.content.clear_poison();
        open(&WAITING).retain(|(thread, _)| *thread != this_thread());
        Ok(content)
    }

    /// Fails if the holder is this thread, or waits for it by way of other engines.
    fn join_waiting(&self) -> Result<(), Error> {
        let mut waiting = open(&WAITING);
        let awaited_by =
            |thread: &usize| Some(waiting.iter().find(|it| it.0 == *thread)?.1.load(Relaxed));
        let chain = std::iter::successors(Some(self.holder.load(Relaxed)), awaited_by);
        match chain.take(waiting.len() + 1).position(|thread| thread == this_thread()) {
            Some(0) => {
                Err(Error::new("an engine cannot be entered from within one of its own calls"))
            }
            Some(_) => Err(Error::new("calls on several engines would wait for each other")),
            None => {
                waiting.push((this_thread(), self.holder.clone()));
                Ok(())
            }
        }
    }
}

impl<T> Drop for Guard<'_, T> {
    fn drop(&mut self) {
        self.holder.store(0, Relaxed);
    }
}

impl<T> Deref for Guard<'_, T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.content
    }
}

impl<T> DerefMut for Guard<'_, T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.content
    }
}
