//! Runs instructions.
//!
//! An interpreted procedure captures the address of its [`Function`], the constants of the code
//! that it is part of, and a vector of its free variables. The last constant owns the functions.
//! Every `unsafe fn` here relies on that, on the machine's convention, and on the compiler to
//! have filled each slot that an instruction reads.
#![allow(unsafe_op_in_unsafe_fn)]

use super::instruction::{Action, Address, Closure, Dead, Function, Instruction};
use schemite_runtime::compiled::{self as rt, NONE};
use schemite_runtime::heap::Kind;
use schemite_runtime::machine::{self, Bounce, Code, ReturnPoint, Sp, Vm};
use schemite_runtime::object::{Object, Procedure, Vector};
use schemite_runtime::value::Value;

/// The fuel for one run of instructions, whose native frame is large when not optimised.
const COST: u32 = 4;

/// After its live slots, a waiting frame has the procedure, the place in it, and its own size.
const TRAILER: usize = 3;

const FUNCTION: usize = 0;
const CONSTANTS: usize = 1;
const FREE_VARIABLES: usize = 2;

const fn code(itself: &'static Code) -> Code {
    let name = |procedure: Procedure| {
        // SAFETY: only interpreted procedures have this code.
        let function = unsafe { function(procedure.value()) };
        function.name.as_deref().unwrap_or("").to_owned()
    };
    Code::variadic(itself, "", 3, enter).with_computed_name(name)
}

/// By the parameter count of the first clause, so that common calls skip the general dispatch.
static CODES: [Code; 4] = [
    code(&CODES[0]).with_fast_path(0, enter_with::<0>),
    code(&CODES[1]).with_fast_path(1, enter_with::<1>),
    code(&CODES[2]).with_fast_path(2, enter_with::<2>),
    code(&CODES[3]).with_fast_path(3, enter_with::<3>),
];

static RETURNED: ReturnPoint = ReturnPoint::variable(resume, |slots| {
    let &[.., procedure, next, _] = slots else { return None };
    // SAFETY: these are the slots of a frame that `execute` left.
    unsafe { function(procedure) }.sites[next.as_index()? - 1]
});

/// The clauses of `procedure`, if it is an interpreted one.
pub fn arities(procedure: Procedure) -> Option<Vec<(usize, bool)>> {
    let is_interpreted = CODES.iter().any(|code| std::ptr::eq(code, procedure.code()));
    // SAFETY: only interpreted procedures have these codes.
    let clauses = is_interpreted.then(|| unsafe { &function(procedure.value()).clauses })?;
    Some(clauses.iter().map(|(arity, _)| (arity.required, arity.has_rest)).collect())
}

pub fn outermost_procedure(vm: Vm, function: Function, mut constants: Vec<Value>) -> Value {
    let bytes = function.bytes();
    let owner = vm.native_of_size(function, bytes);
    constants.push(owner);
    let function = owner.as_native::<Function>().expect("it was just put there");
    // SAFETY: the constants keep the function alive, and it has no free variables.
    unsafe { procedure(vm, function, vm.vector(&constants), NONE) }
}

unsafe fn procedure(vm: Vm, function: &Function, constants: Value, free: Value) -> Value {
    let count = function.clauses.first().map_or(0, |(arity, _)| arity.required.min(3));
    let address = Value::from_scaled_fixnum(std::ptr::from_ref(function) as i64);
    Procedure::new(vm, &CODES[count], &[address, constants, free]).value()
}

#[inline(always)]
unsafe fn function<'a>(procedure: Value) -> &'a Function {
    &*(rt::captured(procedure, FUNCTION).bits() as *const Function)
}

unsafe fn enter(vm: Vm, sp: Sp, f: Value, a: Value, b: Value, c: Value) -> Bounce {
    // The dispatcher has polled, and a poll here would lose the count.
    let _ = vm.spend(COST);
    start(vm, sp, f, machine::spill(sp, vm.argument_count(), a, b, c).len())
}

unsafe fn enter_with<const COUNT: usize>(
    vm: Vm,
    sp: Sp,
    f: Value,
    a: Value,
    b: Value,
    c: Value,
) -> Bounce {
    if vm.spend(COST) {
        return machine::suspend(vm, sp, COST, 0, enter_with::<COUNT>, [f, a, b, c]);
    }
    machine::spill(sp, COUNT, a, b, c);
    start(vm, sp, f, COUNT)
}

/// Runs the clause that takes the `count` arguments in the first slots.
#[inline(always)]
unsafe fn start(vm: Vm, sp: Sp, f: Value, count: usize) -> Bounce {
    let Some(&(arity, first)) = function(f).clauses.iter().find(|(arity, _)| arity.accepts(count))
    else {
        return machine::wrong_argument_count(vm, sp, f, count);
    };
    let sp = make_room(vm, sp, f, count);
    if arity.has_rest {
        sp.set(arity.required, vm.list(&sp.slots(count)[arity.required..]));
    }
    execute(vm, sp, f, first)
}

#[inline(always)]
unsafe fn make_room(vm: Vm, sp: Sp, f: Value, kept: usize) -> Sp {
    vm.make_room(sp, kept, kept.max(function(f).slots + TRAILER + 1))
}

unsafe fn resume(vm: Vm, sp: Sp, result: Value) -> Bounce {
    if vm.spend(COST) {
        return machine::suspend_return(vm, sp, result, COST);
    }
    let [f, next, size] = sp.pop(TRAILER).as_ptr().cast::<[Value; TRAILER]>().read();
    let [next, size] = [next, size].map(|index| index.bits() as usize >> 3);
    let sp = make_room(vm, sp.pop(size), f, size - TRAILER);
    sp.set(size - TRAILER, result);
    execute(vm, sp, f, next)
}

#[inline(always)]
unsafe fn fetch(sp: Sp, f: Value, address: Address) -> Value {
    match address {
        Address::Frame(slot) => sp.get(slot),
        Address::Captured(index) => rt::field(rt::captured(f, FREE_VARIABLES), index),
    }
}

unsafe fn execute(vm: Vm, sp: Sp, f: Value, mut next: usize) -> Bounce {
    let Function { instructions, sites, .. } = function(f);
    let constant = |index| rt::field(rt::captured(f, CONSTANTS), index);
    let fail = |who: &str, next: usize| machine::fail(vm, sp, who, sites[next - 1]);
    loop {
        let &Instruction { at, ref action } = instructions.get_unchecked(next);
        next += 1;
        let result = match *action {
            Action::Immediate(value) => value,
            Action::Constant(index) => constant(index),
            Action::Fetch(address) => fetch(sp, f, address),
            Action::Cell(index) => rt::field(constant(index), 0),
            Action::DefinedCell(index, ref name) => {
                match rt::defined(vm, rt::field(constant(index), 0)) {
                    Ok(value) => value,
                    Err(_) => return fail(name, next),
                }
            }
            Action::Compiled(module, location) => location.value(vm, module),
            Action::MakeBox => Object::new(vm, Kind::Box, sp.above(at).slots(1)).value(),
            Action::Unbox => rt::field(sp.get(at), 0),
            Action::SetCell(index) => change(vm, constant(index), sp.get(at)),
            Action::SetBox => change(vm, sp.get(at), sp.get(at + 1)),
            Action::SetSlot(slot) => {
                *slot = sp.get(at);
                Value::VOID
            }
            Action::CheckDefined(ref name) => match rt::defined(vm, sp.get(at)) {
                Ok(value) => value,
                Err(_) => return fail(name, next),
            },
            Action::Primitive(call, count, who) => match call(vm, sp.above(at).slots(count)) {
                Ok(value) => {
                    vm.heed_alarm();
                    value
                }
                Err(_) => return fail(who, next),
            },
            Action::Spread(count) => match rt::values_in(vm, sp.above(at).slots(1), count) {
                Ok(values) => {
                    sp.above(at).as_ptr().copy_from(values.as_ptr(), count);
                    continue;
                }
                Err(_) => return fail("", next),
            },
            Action::Close(ref closures) => {
                close(vm, sp, f, at, closures);
                continue;
            }
            Action::JumpIfFalse(_) if sp.get(at).is_true() => continue,
            Action::Jump(to) | Action::JumpIfFalse(to) => {
                next = to;
                continue;
            }
            Action::Call(count, ref dead) => {
                let f = dead.as_deref().map_or(f, |dead| forget(vm, sp, f, dead));
                let (callee, size) = (sp.get(at), at + TRAILER);
                sp.above(size + 1).as_ptr().copy_from(sp.above(at + 1).as_ptr(), count);
                let sp = sp
                    .above(at)
                    .push_frame(&[f, Value::index(next), Value::index(size)], &RETURNED);
                return machine::call_spilled(vm, sp, callee, count, None);
            }
            Action::TailCall(count) => {
                let callee = sp.get(at);
                sp.as_ptr().copy_from(sp.above(at + 1).as_ptr(), count);
                return machine::call_spilled(
                    vm,
                    sp,
                    callee,
                    count,
                    *sites.get_unchecked(next - 1),
                );
            }
            Action::Return => return machine::ret(vm, sp, sp.get(at)),
        };
        sp.set(at, result);
    }
}

/// Clears the dead slots, and gives a procedure like `f` that has no dead free variables.
#[inline(always)]
unsafe fn forget(vm: Vm, sp: Sp, f: Value, dead: &Dead) -> Value {
    dead.slots.iter().cloned().flatten().for_each(|slot| sp.set(slot, NONE));
    let free = rt::captured(f, FREE_VARIABLES);
    let captured = dead.captured.iter().cloned().flatten();
    if !captured.clone().any(|index| rt::field(free, index).is_pointer()) {
        return f;
    }
    let copy = Vector::from_slice(vm, Vector::of(free).unwrap_unchecked().as_slice());
    captured.for_each(|index| copy.set(vm, index, NONE));
    procedure(vm, function(f), rt::captured(f, CONSTANTS), copy.value())
}

#[inline(always)]
unsafe fn change(vm: Vm, cell: Value, content: Value) -> Value {
    rt::set_box(vm, cell, content);
    Value::VOID
}

/// Makes all the procedures first, and then fills in what they capture.
#[inline(never)]
unsafe fn close(vm: Vm, sp: Sp, f: Value, at: usize, closures: &[Closure]) {
    for (Closure { function, captured }, slot) in closures.iter().zip(at..) {
        let free = Vector::collect(vm, captured.len(), std::iter::repeat(NONE)).value();
        sp.set(slot, procedure(vm, function, rt::captured(f, CONSTANTS), free));
    }
    for (closure, slot) in closures.iter().zip(at..) {
        let free =
            rt::captured(sp.get(slot), FREE_VARIABLES).as_object(Kind::Vector).unwrap_unchecked();
        for (index, &address) in closure.captured.iter().enumerate() {
            free.set(vm, index, fetch(sp, f, address));
        }
    }
}
