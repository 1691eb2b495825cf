//! Fuel, the trampoline, and what happens at a safepoint.

use super::{Bounce, Entry, Sp, Unwind, Vm, call, entry, interrupter, shim};
use crate::heap::{Collection, Kind, limit};
use crate::native_stack::Mark;
use crate::value::{Value, tag};
use std::cell::Cell;
use std::ptr::slice_from_raw_parts_mut;
use std::sync::atomic::Ordering;

/// The fuel for one trip from the trampoline. A unit stands for about a kilobyte of native stack
/// in an unoptimised build.
pub(super) const FUEL: usize = 512;

/// How many words of stack, and as many of nursery, a unit of fuel pays for.
pub const WORDS_PER_FUEL: usize = 32;

/// Pays for the first function of a trip, if that is one that the runtime parked and spends nothing.
pub(super) const SPARE_FUEL: usize = 2;

/// How often a trip may be given more fuel, and how much native stack it may have taken by then.
const MAX_REFUELS: usize = 15;
const SHALLOW_BYTES: usize = 32 << 10;

/// The most that generated code allocates in one trip, without a check.
pub(super) const NURSERY_RESERVE: usize = ((1 + MAX_REFUELS) * FUEL + SPARE_FUEL) * WORDS_PER_FUEL;

/// A deeper stack moves to the heap before a collection, so that it is scanned only once.
const RESCANNED_WORDS: usize = 1 << 14;

/// The call that the trampoline is to make next.
pub(super) struct Parked {
    pub entry: Cell<Option<Entry>>,
    pub sp: Cell<Sp>,
    /// The slots in use above `sp`.
    pub slots: Cell<u32>,
    /// The fuel that the entry needs.
    pub cost: Cell<u32>,
    pub registers: Cell<[Value; 4]>,
}

impl Parked {
    pub fn new() -> Parked {
        Parked {
            entry: Cell::new(None),
            sp: Cell::new(Sp(std::ptr::null_mut())),
            slots: Cell::new(0),
            cost: Cell::new(0),
            registers: Cell::new([Value::NONE; 4]),
        }
    }
}

/// What is known of the trip that is under way.
#[derive(Default)]
pub(super) struct Trip {
    /// Where the native stack was at its start.
    native_base: Cell<Mark>,
    refuels_left: Cell<usize>,
}

impl Trip {
    #[inline(always)]
    pub fn start(&self) {
        self.native_base.set(Mark::here());
        self.refuels_left.set(MAX_REFUELS);
    }
}

impl Vm {
    /// Counts a trip, and says whether it can start with no safepoint, from `slots` above `sp`.
    #[inline(always)]
    fn is_quiet(self, sp: Sp, slots: usize) -> bool {
        self.trips_to_interrupter.set(self.trips_to_interrupter.get().wrapping_sub(1));
        self.trips_to_interrupter.get() != 0
            && self.stack.has_room(sp, slots)
            && self.is_undisturbed()
    }

    /// Whether neither the collector nor the host wants a safepoint.
    #[inline(always)]
    pub(super) fn is_undisturbed(self) -> bool {
        !(self.heap.wants_collection()
            | self.stress.is_some()
            | self.wants_full_collection.get()
            | self.watch.is_on()
            | self.interrupt.load(Ordering::Relaxed))
    }

    pub(super) fn fuel_for_a_trip(self) -> usize {
        self.stress.map_or(FUEL, |stress| stress.fuel(self.heap.epoch().collections).min(FUEL))
    }

    /// Spends fuel. If the answer is `true` there was not enough, and the caller must suspend.
    #[inline(always)]
    pub fn spend(self, cost: u32) -> bool {
        let fuel = self.heap.fuel.get() - cost as isize;
        self.heap.fuel.set(fuel);
        fuel < 0 && {
            std::hint::cold_path();
            true
        }
    }
}

/// Returns to the trampoline, which will call `entry` with `cost` fuel or more.
///
/// # Safety
/// The convention must hold for that call, with the first `slots` slots holding values.
#[inline(always)]
pub unsafe fn suspend(
    vm: Vm,
    sp: Sp,
    cost: u32,
    slots: u32,
    entry: Entry,
    [f, a, b, c]: [Value; 4],
) -> Bounce {
    vm.parked.entry.set(Some(entry));
    vm.parked.slots.set(slots);
    vm.parked.cost.set(cost);
    park(vm, sp, f, a, b, c)
}

#[cold]
#[inline(never)]
fn park(vm: Vm, sp: Sp, f: Value, a: Value, b: Value, c: Value) -> Bounce {
    vm.parked.sp.set(sp);
    vm.parked.registers.set([f, a, b, c]);
    Bounce(())
}

/// Fills the fuel up again for a function that needs `cost`, if the trip can safely go on. That
/// spares direct functions the moving of their frames to the stack.
#[inline(always)]
pub fn refuel(vm: Vm, sp: Sp, cost: u32) -> bool {
    extern "C" fn attempt(vm: Vm, sp: Value, cost: Value) -> Value {
        let Trip { native_base, refuels_left } = &vm.trip;
        let can_go_on = refuels_left.get() > 0
            && native_base.get().distance() < SHALLOW_BYTES
            && vm.trips_to_interrupter.get() != 1
            && vm.is_quiet(Sp(sp.address(tag::FIXNUM)), 0);
        if can_go_on {
            refuels_left.set(refuels_left.get() - 1);
            vm.heap.fuel.set(FUEL as isize - (cost.bits() >> 3) as isize);
        }
        Value::boolean(can_go_on)
    }

    // SAFETY: an aligned address reads as a fixnum.
    let sp = unsafe { Value::from_address(sp.0, tag::FIXNUM) };
    shim::call_rarely(attempt, vm, sp, Value::fixnum(cost.into())).is_true()
}

/// Suspends a return point that has not yet reopened its frame.
///
/// # Safety
/// The convention must hold.
#[cold]
#[inline(never)]
pub unsafe fn suspend_return(vm: Vm, sp: Sp, result: Value, cost: u32) -> Bounce {
    unsafe fn resume(vm: Vm, sp: Sp, _: Value, result: Value, _: Value, _: Value) -> Bounce {
        call::resume(vm, sp, result)
    }
    suspend(vm, sp, cost, 0, resume, [Value::NONE, result, Value::NONE, Value::NONE])
}

/// Makes parked calls until there is none.
///
/// # Safety
/// The parked call must keep the convention.
#[inline(never)]
pub(super) unsafe fn run(vm: Vm) {
    let parked = &vm.parked;
    while parked.entry.get().is_some() {
        let is_quiet = vm.is_quiet(parked.sp.get(), parked.slots.get() as usize)
            && parked.cost.get() as usize <= FUEL;
        vm.trip.start();
        vm.heap.fuel.set(FUEL as isize);
        if !is_quiet {
            safepoint(vm);
        }
        if let Some(entry) = parked.entry.take() {
            let [f, a, b, c] = parked.registers.get();
            let Bounce(()) = entry(vm, parked.sp.get(), f, a, b, c);
        }
    }
}

#[cold]
unsafe fn safepoint(vm: Vm) {
    let parked = &vm.parked;
    if let Some(reason) = vm.reason_to_stop(parked.sp.get()) {
        let Bounce(()) = entry::finish(vm, Err(Unwind::Stopped(reason)));
        return;
    }
    let slots = parked.slots.get() as usize;
    let cost = parked.cost.get() as usize;
    parked.sp.set(vm.make_room(parked.sp.get(), slots, slots + cost * WORDS_PER_FUEL));

    let is_requested = vm.wants_full_collection.take();
    let collections = vm.heap.epoch().collections;
    let old_bytes = vm.heap.old_bytes();
    let force_full = is_requested
        || !limit::allows(old_bytes)
        || vm.stress.is_some_and(|stress| stress.wants_full_collection(collections, old_bytes));
    let is_due = force_full || cost > FUEL || vm.heap.wants_collection();
    if is_due || vm.stress.is_some_and(|stress| stress.wants_collection(collections)) {
        let reserve = NURSERY_RESERVE + cost.saturating_sub(FUEL) * WORDS_PER_FUEL;
        let was_full = collect(vm, Collection { force_full, reserve, poison: vm.stress.is_some() });
        if was_full && !limit::allows(vm.heap.old_bytes()) {
            vm.wants_full_collection.set(true);
            let Bounce(()) = entry::finish(vm, Err(Unwind::Stopped(vm.why_out_of_memory())));
        }
    }
    // A call that is given a collection every time would never get past the interrupter.
    let has_collected = is_requested || is_due && cost <= FUEL && vm.stress.is_none();
    if has_collected || vm.trips_to_interrupter.get() == 0 {
        interrupter::interrupt(vm, has_collected);
    }
    vm.heap.fuel.set(cost.max(vm.fuel_for_a_trip()) as isize);
}

/// Collects, and says whether the collection was a full one.
unsafe fn collect(vm: Vm, how: Collection) -> bool {
    let parked = &vm.parked;
    let slots = vm.parked.slots.get() as usize;
    if vm.stack.depth(parked.sp.get()) > RESCANNED_WORDS {
        parked.sp.set(vm.evict(parked.sp.get(), slots));
    }
    let roots = [
        slice_from_raw_parts_mut(vm.stack.base().0, vm.stack.depth(parked.sp.get()) + slots),
        slice_from_raw_parts_mut(vm.globals(), vm.globals_in_use.get()),
        Cell::as_array_of_cells(&parked.registers) as *const [Cell<Value>] as *mut [Value],
        &vm.registers as *const [Cell<Value>] as *mut [Value],
    ];
    let remains = vm.heap.collect(how, &roots);
    for (object, guardian) in remains.saved {
        if let Some(guardian) = guardian.as_object(Kind::Guardian) {
            guardian.set(vm, 0, vm.cons(object, guardian.get(0)));
        }
    }
    drop(remains.dead);
    remains.was_full
}
