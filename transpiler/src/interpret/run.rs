//! Runs instructions.
//!
//! Calls and returns between interpreted procedures stay in one loop. Every `unsafe fn` here relies
//! on the machine's convention, and on the compiler to have filled each slot that is read and to
//! have reserved any beyond those that are granted.
#![allow(unsafe_op_in_unsafe_fn)]

use super::instruction::{
    Action, Callee, Closure, Instruction, Slot, Who, with_inlined_primitives,
};
use super::procedure::{self, ACCESSOR, COST, Cursor, FREE_VARIABLES, MUTATOR, RETURNED, has_code};
use schemite_runtime::compiled::{self as rt, NONE};
use schemite_runtime::heap::Kind;
use schemite_runtime::machine::{self, Bounce, Sp, Vm};
use schemite_runtime::object::{Object, Vector};
use schemite_runtime::primitives::{self, Outcome};
use schemite_runtime::value::Value;
use std::hint::{cold_path, unreachable_unchecked};

/// Why the loop was left.
enum Exit {
    /// The arguments are in the first slots.
    Call {
        callee: Value,
        count: usize,
        is_tail: bool,
    },
    Return(Value),
    /// The frame has been closed.
    Pause,
    Failure,
}

/// Goes on from `cursor`, in the frame at `sp`.
///
/// The loop's native frame is large when it is not optimised, so it is left before control is
/// handed on.
pub unsafe fn run(vm: Vm, sp: Sp, cursor: Cursor) -> Bounce {
    let (exit, sp, cursor) = execute(vm, sp, cursor);
    match exit {
        // A variable that has no value is no procedure, so only this path has to look for one.
        Exit::Call { callee, .. } if rt::defined(vm, callee).is_err() => fail(vm, sp, cursor),
        Exit::Call { callee, count, is_tail } => {
            machine::call_spilled(vm, sp, callee, count, if is_tail { cursor.site() } else { None })
        }
        Exit::Return(result) => machine::ret(vm, sp, result),
        Exit::Pause => machine::suspend_return(vm, sp, NONE, COST),
        Exit::Failure => fail(vm, sp, cursor),
    }
}

#[cold]
unsafe fn fail(vm: Vm, sp: Sp, cursor: Cursor) -> Bounce {
    let who = match &cursor.origin().who {
        Who::Nobody => "",
        Who::Primitive(name) => name,
        Who::Variable(name) => &**name,
    };
    machine::fail(vm, sp, who, cursor.site())
}

/// Adds the inlined primitives to a `match` on an action, which is then one jump through a table.
/// `$set` and `$test` are macros, and are given what the primitive has returned.
macro_rules! with_their_arms {
    (
        unary { $($unary:ident = $group1:ident::$function1:ident;)* }
        binary { $($binary:ident $immediate:ident = $group2:ident::$function2:ident;)* }
        unary_tests { $($unary_test:ident = $group3:ident::$function3:ident;)* }
        binary_tests { $($binary_test:ident $immediate_test:ident = $group4:ident::$function4:ident;)* }
        ($vm:ident, $frame:ident, $set:ident, $test:ident), match *$action:ident { $($arms:tt)* }
    ) => {
        match *$action {
            $(Action::$unary { to, a } => $set!(to, primitives::$group1::$function1($vm, $frame.get(a))),)*
            $(
                Action::$binary { to, a, b } => {
                    $set!(to, primitives::$group2::$function2($vm, $frame.get(a), $frame.get(b)))
                }
                Action::$immediate { to, a, b } => {
                    $set!(to, primitives::$group2::$function2($vm, $frame.get(a), b))
                }
            )*
            $(Action::$unary_test { a, when } => $test!(when, primitives::$group3::$function3($vm, $frame.get(a))),)*
            $(
                Action::$binary_test { a, b, when } => {
                    $test!(when, primitives::$group4::$function4($vm, $frame.get(a), $frame.get(b)))
                }
                Action::$immediate_test { a, b, when } => {
                    $test!(when, primitives::$group4::$function4($vm, $frame.get(a), b))
                }
            )*
            $($arms)*
        }
    };
}

#[derive(Clone, Copy)]
struct Frame(Sp);

impl Frame {
    #[inline(always)]
    unsafe fn get(self, slot: Slot) -> Value {
        self.0.get(slot as usize)
    }

    #[inline(always)]
    unsafe fn set(self, slot: Slot, value: Value) {
        self.0.set(slot as usize, value);
    }

    #[inline(always)]
    unsafe fn slots<'a>(self, at: Slot, count: u32) -> &'a [Value] {
        self.0.above(at as usize).slots(count as usize)
    }

    #[inline(always)]
    unsafe fn callee(self, callee: Callee, cursor: Cursor) -> Value {
        match callee {
            Callee::Slot(slot) => self.get(slot),
            Callee::Cell(cell) => cursor.cell(cell),
        }
    }

    /// Clears the `dead` slots and closes the frame, to go on after `cursor`. Gives the next.
    #[inline(always)]
    unsafe fn close(self, at: Slot, mut dead: u64, cursor: Cursor) -> Frame {
        while dead != 0 {
            self.set(dead.trailing_zeros(), NONE);
            dead &= dead - 1;
        }
        Frame(Cursor { instruction: cursor.instruction.add(1), ..cursor }.push(self.0, at as usize))
    }
}

#[inline]
unsafe fn execute(vm: Vm, sp: Sp, mut cursor: Cursor) -> (Exit, Sp, Cursor) {
    let mut frame = Frame(sp);
    let exit = loop {
        let Instruction { action, resolved } = &*cursor.instruction;
        macro_rules! checked {
            ($result:expr) => {{
                let Ok(value) = $result else { break Exit::Failure };
                value
            }};
        }
        macro_rules! jump_if {
            ($test:expr) => {
                if $test {
                    cursor.instruction = cursor.instruction.byte_offset(*resolved as isize);
                    continue;
                }
            };
        }
        macro_rules! set {
            ($to:ident, $outcome:expr) => {
                frame.set($to, checked!($outcome.into_result()))
            };
        }
        macro_rules! test {
            ($when:ident, $outcome:expr) => {
                jump_if!(checked!($outcome.into_result()).is_true() == $when && taken())
            };
        }
        macro_rules! enter {
            ($callee:ident, $count:ident, $code:ident, $is_tail:literal) => {{
                if !has_code($callee, $code.into()) || vm.spend(COST) {
                    break Exit::Call {
                        callee: $callee,
                        count: $count as usize,
                        is_tail: $is_tail,
                    };
                }
                frame.set($count, rt::captured($callee, FREE_VARIABLES));
                cursor = Cursor::entering($callee);
                continue;
            }};
        }
        with_inlined_primitives!(
            with_their_arms(vm, frame, set, test),
            match *action {
                Action::Move { to, from } => frame.set(to, frame.get(from)),
                Action::Immediate { to, value } => frame.set(to, value),
                Action::Constant { to, constant } => frame.set(to, cursor.constant(constant)),
                Action::Cell { to, cell } => frame.set(to, cursor.cell(cell)),
                Action::DefinedCell { to, cell } => {
                    frame.set(to, checked!(rt::defined(vm, cursor.cell(cell))))
                }
                Action::SetCell { cell, from } => {
                    rt::set_box(vm, cursor.constant(cell), frame.get(from))
                }
                Action::Compiled { to, module, location } =>
                    frame.set(to, location.value(vm, module)),
                Action::SetCompiled { place, from } => *place = frame.get(from),
                Action::CheckDefined { to, from } => {
                    frame.set(to, checked!(rt::defined(vm, frame.get(from))))
                }
                Action::MakeBox { to, from } => {
                    frame.set(to, Object::new(vm, Kind::Box, frame.slots(from, 1)).value())
                }
                Action::Unbox { to, from } => frame.set(to, rt::field(frame.get(from), 0)),
                Action::SetBox { cell, from } => rt::set_box(vm, frame.get(cell), frame.get(from)),
                Action::VectorSet { vector, index, from } => {
                    checked!(primitives::vectors::vector_set(
                        vm,
                        frame.get(vector),
                        frame.get(index),
                        frame.get(from)
                    ));
                }
                Action::Primitive { at, count, a, b, function } => {
                    let (a, b) = (frame.get(a), frame.get(b));
                    frame.set(at, a);
                    frame.set(at + 1, b);
                    frame.set(at, checked!(function(vm, frame.slots(at, count))));
                    vm.heed_alarm();
                }
                Action::Spread { at, count } => {
                    let values = checked!(rt::values_in(vm, frame.slots(at, 1), count as usize));
                    frame.0.above(at as usize).as_ptr().copy_from(values.as_ptr(), values.len());
                }
                Action::Close { at, ref closures } => close(vm, frame, cursor, at, closures),
                Action::Unpack { at } => {
                    let variables = Vector::of(frame.get(at)).unwrap_unchecked();
                    variables
                        .as_slice()
                        .iter()
                        .zip(at..)
                        .for_each(|(&value, to)| frame.set(to, value));
                }
                Action::Reserve { kept, slots } => {
                    frame = Frame(vm.make_room(frame.0, kept as usize, slots as usize))
                }
                Action::Clear { start, end } => (start..end).for_each(|slot| frame.set(slot, NONE)),
                Action::Jump => jump_if!(true),
                Action::IfTrue { a, when } => jump_if!(frame.get(a).is_true() == when && taken()),
                Action::Repeat { to, from } => {
                    frame.set(to, frame.get(from));
                    jump_if!(!vm.spend(1));
                }
                Action::Step { counter, by } => {
                    frame.set(
                        counter,
                        checked!(primitives::arithmetic::add(vm, frame.get(counter), by)),
                    );
                    jump_if!(!vm.spend(1));
                }
                Action::Pause { at } => {
                    frame = frame.close(at, *resolved, cursor);
                    break Exit::Pause;
                }
                Action::Call { callee, first, at, count, code } => {
                    let (callee, first) = (frame.callee(callee, cursor), frame.get(first));
                    if !has_code(callee, code.into()) {
                        if let Some(result) = use_field(vm, callee, first, frame, at, count) {
                            frame.set(at, result);
                            cursor.instruction = cursor.instruction.add(1);
                            continue;
                        }
                        checked!(rt::defined(vm, callee));
                    }
                    frame = frame.close(at, *resolved, cursor);
                    frame.set(0, first);
                    enter!(callee, count, code, false)
                }
                Action::TailCall { callee, first, others, count, code } => {
                    let (callee, first) = (frame.callee(callee, cursor), frame.get(first));
                    // Moving the others up would overwrite them, so the compiler keeps them off slot 0.
                    (1..count).for_each(|to| frame.set(to, frame.get(others + to - 1)));
                    frame.set(0, first);
                    enter!(callee, count, code, true)
                }
                Action::Return { from } => {
                    let result = frame.get(from);
                    if frame.0.pop(0).get(0) != RETURNED.word() || vm.spend(1) {
                        break Exit::Return(result);
                    }
                    (cursor, frame.0) = Cursor::pop(frame.0, result);
                    continue;
                }
                Action::Header(_) => unreachable_unchecked(),
            }
        );
        cursor.instruction = cursor.instruction.add(1);
    };
    (exit, frame.0, cursor)
}

/// Keeps a conditional jump a branch, which the processor can predict, and not a computed address.
#[inline(always)]
fn taken() -> bool {
    cold_path();
    true
}

/// Does the work of `callee`, if it is an accessor or a mutator for `record`.
#[inline(always)]
unsafe fn use_field(
    vm: Vm,
    callee: Value,
    record: Value,
    frame: Frame,
    at: Slot,
    count: u32,
) -> Option<Value> {
    let is_mutator = count == 2 && has_code(callee, MUTATOR);
    let is_accessor = count == 1 && has_code(callee, ACCESSOR);
    if !is_mutator && !is_accessor {
        return None;
    }
    let cursor = Cursor::entering(callee);
    let (of, index) = cursor.header().field;
    if !rt::is_record(record, cursor.cell(of)) || !rt::has_field(record, index) {
        None
    } else if is_mutator {
        rt::record_set(vm, record, index, frame.get(at + super::instruction::TRAILER + 1));
        Some(Value::VOID)
    } else {
        Some(rt::record_ref(record, index))
    }
}

/// Makes all the procedures first, and then fills in what they capture.
#[inline(never)]
unsafe fn close(vm: Vm, frame: Frame, cursor: Cursor, at: Slot, closures: &[Closure]) {
    for (closure, to) in closures.iter().zip(at..) {
        frame.set(to, procedure::new(vm, cursor, closure.entry, closure.convention));
    }
    for (Closure { captured, .. }, made) in
        closures.iter().zip(at..).filter(|(it, _)| !it.captured.is_empty())
    {
        let variables =
            Vector::collect(vm, captured.len(), captured.iter().map(|&slot| frame.get(slot)));
        rt::capture(frame.get(made), FREE_VARIABLES, variables.value());
    }
}
