//! Fuel, and the trampoline.

use super::{Bounce, Entry, Sp, Vm, call, safepoint, shim};
use crate::native_stack::Mark;
use crate::target::HAS_HIDDEN_STACK;
use crate::value::{Value, tag};
use std::cell::Cell;

/// The fuel for one time slice, unless the native stack is short of room.
pub(super) const FUEL: usize = 512;

/// The fuel for the longest. Where the stack cannot be measured, no slice can be refuelled either.
const MOST_FUEL: usize = if HAS_HIDDEN_STACK { FUEL / 4 } else { FUEL };

/// How much of the stack that can be measured the recursion of plain functions may take there. Each
/// level takes 16 bytes or more of it.
const HIDDEN_RECURSION_BYTES: usize = 16 << 10;

/// The fuel for the shortest time slice.
const LEAST_FUEL: usize = 4;

/// Twice the native stack that a unit of fuel usually takes in an unoptimised build.
const NATIVE_BYTES_PER_FUEL: usize = 2 << 10;

/// How many words of stack, and as many of nursery, a unit of fuel pays for.
pub const WORDS_PER_FUEL: usize = 32;

/// Pays for the first function of a time slice, if the runtime parked it and it spends nothing.
pub(super) const SPARE_FUEL: usize = 2;

/// How often a time slice may be refuelled, and how much native stack it may have taken by then.
const MAX_REFUELS: usize = 15;
const SHALLOW_BYTES: usize = 32 << 10;

/// No thread has a larger stack, so with more room than this the stack is not the thread's own.
const MAX_THREAD_BYTES: usize = 1 << if usize::BITS == 64 { 32 } else { 30 };

/// The most that generated code allocates in one time slice, without a check.
pub(super) const NURSERY_RESERVE: usize = ((1 + MAX_REFUELS) * FUEL + SPARE_FUEL) * WORDS_PER_FUEL;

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

/// What is known of the time slice that is under way.
pub(super) struct TimeSlice {
    /// The end of the native stack, or the address zero if that is not known.
    native_floor: Cell<Mark>,
    /// Where the native stack was at its start.
    native_base: Cell<Mark>,
    /// What it started with.
    fuel: Cell<usize>,
    refuels_left: Cell<usize>,
}

impl TimeSlice {
    pub fn new() -> TimeSlice {
        let (native_base, refuels_left) = Default::default();
        let native_floor = Cell::new(Mark::floor().unwrap_or_default());
        TimeSlice { native_floor, native_base, fuel: Cell::new(FUEL), refuels_left }
    }

    #[inline]
    pub fn move_to_this_thread(&self) {
        self.native_floor.set(Mark::floor().unwrap_or_default());
    }

    /// Gives the fuel for the slice, which is less if the native stack could not hold its calls.
    #[inline(always)]
    pub fn start(&self) -> usize {
        let fuel =
            (self.native_floor.get().room() / NATIVE_BYTES_PER_FUEL).clamp(LEAST_FUEL, MOST_FUEL);
        self.native_base.set(Mark::here());
        self.refuels_left.set(MAX_REFUELS);
        self.fuel.set(fuel);
        fuel
    }
}

impl Vm {
    /// Counts a slice, and says whether it can start with no safepoint, from `slots` above `sp`.
    #[inline(always)]
    fn is_quiet(self, sp: Sp, slots: usize) -> bool {
        self.slices_to_preemption.set(self.slices_to_preemption.get().wrapping_sub(1));
        self.slices_to_preemption.get() != 0
            && self.stack.has_room(sp, slots)
            && self.is_undisturbed()
    }

    /// Whether neither the collector nor the host wants a safepoint.
    #[inline(always)]
    pub(crate) fn is_undisturbed(self) -> bool {
        !(self.heap.wants_collection()
            | self.stress.is_some()
            | self.wants_full_collection.get()
            | self.watch.is_on()
            | self.alarm.is_raised())
    }

    /// Whether a limit or a preemption handler goes by the number of time slices.
    #[inline(always)]
    pub(crate) fn counts_time_slices(self) -> bool {
        self.slices_to_preemption.get().cast_signed() > 0 || self.watch.needs_time_slices()
    }

    /// Under stress, plain functions leave at their first poll about half of the time.
    #[inline(always)]
    pub(crate) fn is_plain_code_to_be_upset(self) -> bool {
        self.stress.is_some() && self.heap.epoch().collections.count_ones().is_multiple_of(2)
    }

    /// The place on the native stack that plain functions must not pass, if they may take `bytes`.
    // A caller that took the address of a local itself could make no native tail call.
    #[inline(never)]
    pub(crate) fn recursion_floor(self, bytes: usize) -> Mark {
        let room = self.time_slice.native_floor.get().room();
        let bytes = if HAS_HIDDEN_STACK { HIDDEN_RECURSION_BYTES } else { bytes };
        let room = if room > MAX_THREAD_BYTES { SHALLOW_BYTES } else { room.min(bytes) };
        Mark::here().lowered(room.min(self.watch.stack_bytes()))
    }

    pub(super) fn fuel_for_a_slice(self) -> usize {
        let most = if self.watch.is_in_grace() { LEAST_FUEL } else { self.time_slice.fuel.get() };
        self.stress.map_or(most, |stress| stress.fuel(self.heap.epoch().collections).min(most))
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

/// Fills the fuel up again for a function that needs `cost`, if the slice can safely go on. That
/// spares direct functions the moving of their frames to the stack.
#[inline(always)]
pub fn refuel(vm: Vm, sp: Sp, cost: u32) -> bool {
    extern "C" fn attempt(vm: Vm, sp: Value, cost: Value) -> Value {
        let TimeSlice { native_base, refuels_left, fuel, .. } = &vm.time_slice;
        let can_go_on = refuels_left.get() > 0
            && fuel.get() == FUEL
            && native_base.get().distance() < SHALLOW_BYTES
            && vm.slices_to_preemption.get() != 1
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
        let fuel = vm.time_slice.start();
        let is_quiet = vm.is_quiet(parked.sp.get(), parked.slots.get() as usize)
            && parked.cost.get() as usize <= fuel;
        if is_quiet {
            vm.heap.fuel.set(fuel as isize);
        } else {
            safepoint::before_parked_call(vm);
        }
        if let Some(entry) = parked.entry.take() {
            let [f, a, b, c] = parked.registers.get();
            let Bounce(()) = entry(vm, parked.sp.get(), f, a, b, c);
        }
    }
}
