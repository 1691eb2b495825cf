//! What lies behind an error. An error may go to any thread, so this stays with the heap.

use crate::machine::Unwind;
use std::cell::RefCell;
use std::collections::HashMap;
use std::sync::{Arc, Weak};
use std::thread::{self, ThreadId};

/// What an error holds in place of its cause.
pub(super) type Ticket = Arc<Stub>;

/// The thread that has the cause.
pub(super) struct Stub(ThreadId);

/// The cause of a ticket that dies on another thread waits for a sweep.
impl Drop for Stub {
    fn drop(&mut self) {
        if self.0 == thread::current().id()
            && let Ok(vm) = super::handle::machine()
        {
            let causes = vm.extension::<Causes>();
            let key = std::ptr::from_ref(self).addr();
            let _cause = causes.0.try_borrow_mut().map(|mut causes| causes.remove(&key));
        }
    }
}

/// The causes of one thread's errors, by the address of their tickets.
#[derive(Default)]
pub(super) struct Causes(RefCell<HashMap<usize, (Weak<Stub>, Unwind)>>);

impl Causes {
    /// Keeps `cause` for at least as long as the ticket lasts.
    pub fn keep(&self, cause: &Unwind) -> Ticket {
        let (ticket, mut causes) = (Arc::new(Stub(thread::current().id())), self.0.borrow_mut());
        if causes.len() == causes.capacity() {
            causes.retain(|_, (ticket, _)| ticket.strong_count() > 0);
            let live = causes.len();
            causes.reserve(live);
        }
        causes.insert(Arc::as_ptr(&ticket).addr(), (Arc::downgrade(&ticket), cause.clone()));
        ticket
    }

    pub fn find(&self, ticket: &Ticket) -> Option<Unwind> {
        self.0.borrow().get(&Arc::as_ptr(ticket).addr()).map(|(_, cause)| cause.clone())
    }
}
