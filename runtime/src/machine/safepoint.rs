//! What happens at a safepoint: limits are checked, the stack grows and the heap is collected.

use super::trampoline::{FUEL, NURSERY_RESERVE, WORDS_PER_FUEL};
use super::{Bounce, Unwind, Vm, entry, preemption, task};
use crate::heap::{Collection, Kind, drop_each};
use crate::value::Value;
use std::cell::Cell;
use std::ptr::slice_from_raw_parts_mut;

/// A deeper stack moves to the heap before a collection, so that it is scanned only once.
const RESCANNED_WORDS: usize = 1 << 14;

/// Makes ready for the parked call, or ends the entry instead.
///
/// # Safety
/// The parked call must keep the convention.
#[cold]
pub(super) unsafe fn before_parked_call(vm: Vm) {
    let parked = &vm.parked;
    vm.end_time_slice();
    if let Some(reason) = vm.reason_to_stop(parked.sp.get()) {
        let Bounce(()) = entry::abandon(vm, Unwind::Stopped(reason));
        return;
    } else if vm.count_down_turn() {
        let Bounce(()) =
            task::pause(vm, preemption::push_parked_call(vm), task::Pause::Turn, Value::NONE);
        return;
    }
    let slots = parked.slots.get() as usize;
    let cost = parked.cost.get() as usize;
    parked.sp.set(vm.make_room(parked.sp.get(), slots, slots + cost * WORDS_PER_FUEL));

    let is_in_grace = vm.watch.is_in_grace();
    let is_requested = !is_in_grace && vm.wants_full_collection.take();
    let collections = vm.heap.epoch().collections;
    let old_bytes = vm.heap.old_bytes();
    let force_full = is_requested
        || !is_in_grace && vm.heap.is_over_limit()
        || vm.stress.is_some_and(|stress| stress.wants_full_collection(collections, old_bytes));
    let is_due = force_full || cost > FUEL || vm.heap.wants_collection();
    if is_due || vm.stress.is_some_and(|stress| stress.wants_collection(collections)) {
        let reserve = NURSERY_RESERVE + cost.saturating_sub(FUEL) * WORDS_PER_FUEL;
        if let Err(unwind) = collect(vm, force_full, reserve) {
            let Bounce(()) = entry::abandon(vm, unwind);
        }
    }
    // A call that is given a collection every time would never get past the preemption handler.
    let has_collected = is_requested || is_due && cost <= FUEL && vm.stress.is_none();
    if !is_in_grace && (has_collected || vm.slices_to_preemption.get() == 0) {
        preemption::preempt(vm, has_collected);
    }
    vm.heap.fuel.set(cost.max(vm.fuel_for_a_slice()) as isize);
}

impl Vm {
    /// Collects the heap if that is due, for Rust code that makes objects and runs no Scheme. It
    /// fails if the heap has outgrown its limit, or a destructor has panicked.
    ///
    /// # Safety
    /// This is a safepoint, unless Scheme code is running.
    #[inline]
    pub(crate) unsafe fn collect_if_due(self) -> Result<(), Unwind> {
        if !self.heap.wants_collection() || self.is_running() {
            return Ok(());
        }
        self.parked.sp.set(self.stack.base());
        self.parked.slots.set(0);
        self.parked.registers.set([Value::NONE; 4]);
        self.entries.refusing_calls(|| collect(self, self.heap.is_over_limit(), NURSERY_RESERVE))
    }
}

/// `reserve` is what generated code may allocate unchecked afterwards.
#[cold]
unsafe fn collect(vm: Vm, force_full: bool, reserve: usize) -> Result<(), Unwind> {
    let parked = &vm.parked;
    let slots = vm.parked.slots.get() as usize;
    if vm.stack.depth(parked.sp.get()) > RESCANNED_WORDS {
        parked.sp.set(vm.evict(parked.sp.get(), slots));
    }
    let roots = [
        slice_from_raw_parts_mut(vm.stack.base().0, vm.stack.depth(parked.sp.get()) + slots),
        slice_from_raw_parts_mut(vm.globals(), vm.globals_in_use.get()),
        Cell::as_array_of_cells(&parked.registers) as *const [Cell<Value>] as *mut [Value],
        Cell::as_array_of_cells(&vm.call_site) as *const [Cell<Value>] as *mut [Value],
        &vm.registers as *const [Cell<Value>] as *mut [Value],
    ];
    let how = Collection { force_full, reserve, poison: vm.stress.is_some() };
    let remains = vm.heap.collect(how, &roots);
    for (object, guardian) in remains.saved {
        if let Some(guardian) = guardian.as_object(Kind::Guardian) {
            guardian.set(vm, 0, vm.cons(object, guardian.get(0)));
        }
    }
    drop_each(remains.dead).map_err(Unwind::panic)?;
    if remains.has_shrunk {
        crate::os::return_free_memory();
    }
    if remains.was_full && !vm.watch.is_in_grace() && vm.heap.is_over_limit() {
        vm.wants_full_collection.set(true);
        return Err(Unwind::Stopped(vm.why_out_of_memory()));
    }
    Ok(())
}
