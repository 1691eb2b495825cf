//! First-class continuations.

use super::exception::raise_fault;
use super::winding::wind_to;
use super::{Bounce, Code, Register, ReturnPoint, Sp, Unwind, Vm};
use super::{call, leave, ret, spill, suspend};
use crate::heap::Root;
use crate::object::Procedure;
use crate::value::Value;

const NONE: Value = Value::NONE;

/// Captures the link to its frames, the winder, the handlers and the entry that it belongs to.
static CONTINUATION: Code =
    Code::variadic(&CONTINUATION, "continuation", 5, throw_values).with_fast_path(1, throw);

/// `call/cc`, as an entry.
pub(crate) unsafe fn capture(vm: Vm, sp: Sp, _: Value, f: Value, _: Value, _: Value) -> Bounce {
    if vm.spend(1) {
        return suspend(vm, sp, 1, 0, capture, [NONE, f, NONE, NONE]);
    }
    let sp = vm.evict(sp, 0);
    let k = vm.heap.fill_reserved(6, |at| Procedure::at(at, &CONTINUATION, &captured(vm)));
    call(vm, sp, 1, [f, k.value(), NONE, NONE])
}

/// What the current continuation captures, once the stack is empty.
#[inline(always)]
fn captured(vm: Vm) -> [Value; 5] {
    let [frames, words] = vm.link();
    let [winder, handlers] = [Register::Winder, Register::Handlers].map(|it| vm.register(it));
    [frames, words, winder, handlers, Value::index(vm.entries.lineage.get())]
}

unsafe fn throw_values(vm: Vm, sp: Sp, k: Value, a: Value, b: Value, c: Value) -> Bounce {
    let result = vm.values(spill(sp, vm.argument_count(), a, b, c));
    throw(vm, sp, k, result, NONE, NONE)
}

/// Delivers `result` to the continuation `k`.
pub(super) unsafe fn throw(vm: Vm, sp: Sp, k: Value, result: Value, _: Value, _: Value) -> Bounce {
    let procedure = k.as_procedure().unwrap_unchecked();
    let &[frames, words, winder, handlers, entry] = procedure.captured() else {
        std::hint::unreachable_unchecked()
    };
    if entry != Value::index(vm.entries.lineage.get()) {
        return throw_across_rust(vm, sp, k, result, entry, winder);
    }
    if winder != vm.register(Register::Winder) {
        return wind_then_throw(vm, sp, k, result, winder);
    }
    vm.set_link([frames, words]);
    vm.set_register(Register::Handlers, handlers);
    ret(vm, vm.stack.base(), result)
}

#[inline(never)]
unsafe fn wind_then_throw(vm: Vm, sp: Sp, k: Value, result: Value, winder: Value) -> Bounce {
    static ARRIVED: ReturnPoint = ReturnPoint::hidden(arrived, 2);
    unsafe fn arrived(vm: Vm, sp: Sp, _: Value) -> Bounce {
        let sp = sp.pop(2);
        throw(vm, sp, sp.get(0), sp.get(1), NONE, NONE)
    }
    wind_to(vm, vm.make_room(sp, 0, 6).push_frame(&[k, result], &ARRIVED), winder)
}

/// Throws to a continuation of another `entry`. If that is further out, the Rust code in between is
/// left first. If it has ended, its frames run in the current one.
#[cold]
unsafe fn throw_across_rust(
    vm: Vm,
    mut sp: Sp,
    k: Value,
    result: Value,
    entry: Value,
    winder: Value,
) -> Bounce {
    static TURNED_BACK: ReturnPoint = ReturnPoint::hidden(turned_back, 0);
    unsafe fn turned_back(vm: Vm, sp: Sp, _: Value) -> Bounce {
        let message = "cannot return from a continuation whose Rust caller has returned";
        raise_fault(vm, sp.pop(0), vm.assertion(message, &[]), Value::FALSE, None)
    }

    let entry = entry.as_index().unwrap_unchecked();
    let is_homeward = entry == vm.entries.current();
    if !is_homeward && vm.entries.is_waiting(entry) {
        return leave(vm, sp, Unwind::Escape(Root::new(vm, k), Root::new(vm, result)));
    }
    if !vm.register(Register::Visitor).is_true() {
        sp = vm.evict(vm.make_room(sp, 0, 1).push(0, &TURNED_BACK), 0);
        vm.set_register(
            Register::Visitor,
            Procedure::new(vm, &CONTINUATION, &captured(vm)).value(),
        );
    }
    if winder != vm.register(Register::Winder) {
        return wind_then_throw(vm, sp, k, result, winder);
    }
    if is_homeward {
        vm.set_register(Register::Visitor, Value::FALSE);
    }
    vm.entries.lineage.set(entry);
    throw(vm, sp, k, result, NONE, NONE)
}

/// Raises an error where the frames were entered that have just returned to nobody.
#[cold]
pub(super) unsafe fn turn_back(vm: Vm, sp: Sp) -> Bounce {
    call(vm, sp, 1, [vm.register(Register::Visitor), NONE, NONE, NONE])
}
