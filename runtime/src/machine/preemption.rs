//! Preemption: a Scheme handler that is called in the midst of the running code, as timers need.

use super::{Bounce, Entry, ReturnPoint, Sp, Vm, call, suspend};
use crate::heap::Root;
use crate::value::Value;
use std::cell::RefCell;

const NONE: Value = Value::NONE;

/// After the slots of the parked call: its registers, the halves of its entry's address, its cost,
/// the argument count, and the size.
const TRAILER: usize = 9;

static INTERRUPTED: ReturnPoint = ReturnPoint::variable(resume, |_| None);

#[derive(Default)]
struct Handler(RefCell<Option<Root>>);

impl Vm {
    /// Has `procedure` called once, after so many time `slices` or at the next collection.
    /// Its argument says whether there has been a collection.
    pub fn interrupt_after(self, procedure: Value, slices: usize) {
        self.extension::<Handler>().0.replace(Some(Root::new(self, procedure)));
        self.slices_to_preemption.set(slices.max(1));
    }
}

/// Puts a call of the handler, if there is one, in front of the parked call.
///
/// # Safety
/// The parked call must keep the convention.
#[cold]
pub(super) unsafe fn preempt(vm: Vm, has_collected: bool) {
    unsafe fn start(vm: Vm, sp: Sp, f: Value, argument: Value, _: Value, _: Value) -> Bounce {
        call(vm, sp, 1, [f, argument, NONE, NONE])
    }

    let handler = vm.parked.entry.get().and_then(|_| vm.extension::<Handler>().0.take());
    if let Some(handler) = handler {
        let registers = [handler.get(vm), Value::boolean(has_collected), NONE, NONE];
        let Bounce(()) = suspend(vm, push_parked_call(vm), 1, 0, start, registers);
    }
}

/// Makes a frame of the parked call, which goes on when that is returned to. Gives the new `sp`.
///
/// # Safety
/// There must be a parked call that keeps the convention.
pub(super) unsafe fn push_parked_call(vm: Vm) -> Sp {
    let parked = &vm.parked;
    let entry = parked.entry.get().unwrap_unchecked();
    let slots = parked.slots.get() as usize;
    let [f, a, b, c] = parked.registers.get();
    let [high, low] = Value::halves((entry as *const ()).expose_provenance() as u64);
    let [cost, count, size] =
        [parked.cost.get() as usize, vm.argument_count(), slots + TRAILER].map(Value::index);
    let trailer = [f, a, b, c, high, low, cost, count, size];
    let sp = vm.make_room(parked.sp.get(), slots, slots + TRAILER + 1);
    sp.above(slots).push_frame(&trailer, &INTERRUPTED)
}

unsafe fn resume(vm: Vm, sp: Sp, _: Value) -> Bounce {
    let trailer = sp.pop(TRAILER).as_ptr().cast::<[Value; TRAILER]>().read();
    let [f, a, b, c, high, low, numbers @ ..] = trailer;
    let [cost, count, size] = numbers.map(|number| number.bits() as usize >> 3);
    let address = std::ptr::with_exposed_provenance(Value::join_halves([high, low]) as usize);
    let entry = std::mem::transmute::<*const (), Entry>(address);
    vm.argument_count.set(count);
    suspend(vm, sp.pop(size), cost as u32, (size - TRAILER) as u32, entry, [f, a, b, c])
}
