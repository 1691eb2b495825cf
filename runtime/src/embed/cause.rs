//! What lies behind an error. An error may go to any thread, so this stays with the heap.

use super::error::Origin;
use crate::hashtable::{Equivalence, Hashtable};
use crate::heap::{Footprint, Root};
use crate::machine::{Unwind, Vm};
use crate::primitives::hashtables::make_weak_eq;
use crate::value::Value;
use std::cell::{OnceCell, RefCell};
use std::collections::HashMap;
use std::sync::{Arc, Weak};

/// What an error holds in place of its cause.
pub(super) type Ticket = Arc<Stub>;

/// The identity of the machine that has the cause.
pub(super) struct Stub(u64);

/// The cause of a ticket that dies anywhere else waits for a sweep.
impl Drop for Stub {
    fn drop(&mut self) {
        if let Some(vm) = super::with_existing_machine(|vm| vm).filter(|vm| vm.identity == self.0) {
            let causes = vm.extension::<Causes>();
            let key = std::ptr::from_ref(self).addr();
            let _cause = causes.0.try_borrow_mut().map(|mut causes| causes.remove(&key));
        }
    }
}

/// The causes of one machine's errors, by the address of their tickets.
#[derive(Default)]
pub(super) struct Causes(RefCell<HashMap<usize, (Weak<Stub>, Unwind)>>);

impl Causes {
    /// Keeps `cause` for at least as long as the ticket lasts.
    pub fn keep(&self, vm: Vm, cause: &Unwind) -> Ticket {
        let (ticket, mut causes) = (Arc::new(Stub(vm.identity)), self.0.borrow_mut());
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

/// A weak table from each condition that was made of a Rust error to that error.
#[derive(Default)]
pub(super) struct Origins(OnceCell<Option<Root>>);

impl Origins {
    /// If the heap has no room for the entry, the condition stands alone.
    pub fn keep(&self, vm: Vm, condition: Value, origin: Origin) -> Option<()> {
        let table = self.0.get_or_init(|| Some(Root::new(vm, make_weak_eq(vm, &[]).ok()?)));
        let key = Equivalence::Eq.key(vm, condition).ok()?;
        let origin = vm.native_with_footprint(origin, Footprint::Unknown);
        Hashtable::of(table.as_ref()?.get(vm))?.set(vm, key, origin).ok()
    }

    pub fn find(&self, vm: Vm, condition: Value) -> Option<Origin> {
        let table = Hashtable::of(self.0.get()?.as_ref()?.get(vm))?;
        table.get(vm, Equivalence::Eq.key(vm, condition).ok()?)?.as_native().cloned()
    }
}
