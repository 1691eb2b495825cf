//! Interpreted procedures, and their ways in from the machine.
//!
//! One captures the address of its first instruction, the constants of its unit, and a vector of its
//! free variables. The first constants lead back to the unit and own it. Every `unsafe fn` here
//! relies on that, and on the machine's convention.
#![allow(unsafe_op_in_unsafe_fn)]

use super::instruction::{
    Action, Convention, GRANTED_SLOTS, Header, Instruction, Origin, TRAILER, Unit,
};
use super::run::run;
use schemite_runtime::compiled::{self as rt, NONE};
use schemite_runtime::machine::{self, Bounce, Code, ReturnPoint, Site, Sp, Vm, WORDS_PER_FUEL};
use schemite_runtime::object::Procedure;
use schemite_runtime::value::Value;

/// The fuel for a call, which pays for the granted slots.
pub const COST: u32 = GRANTED_SLOTS / WORDS_PER_FUEL as u32;

const ENTRY: usize = 0;
const CONSTANTS: usize = 1;
pub const FREE_VARIABLES: usize = 2;

const UNIT: usize = 0;
const OWNER: usize = 1;
pub const OWN_CONSTANTS: usize = 2;

/// A place in interpreted code.
#[derive(Clone, Copy)]
pub struct Cursor {
    pub instruction: *const Instruction,
    pub constants: Value,
}

impl Cursor {
    /// The start of `procedure`.
    #[inline(always)]
    pub unsafe fn entering(procedure: Value) -> Cursor {
        Cursor::from_words([rt::captured(procedure, CONSTANTS), rt::captured(procedure, ENTRY)])
    }

    #[inline(always)]
    fn from_words([constants, address]: [Value; 2]) -> Cursor {
        Cursor { constants, instruction: address.bits() as usize as *const Instruction }
    }

    /// Closes the frame at `sp` after `at` slots, to go on here. Gives the base of the next.
    #[inline(always)]
    pub unsafe fn push(self, sp: Sp, at: usize) -> Sp {
        let slots = at + TRAILER as usize - 1;
        sp.set(at, self.constants);
        sp.set(at + 1, address(self.instruction));
        sp.set(at + 2, Value::index(slots));
        sp.push(slots, &RETURNED)
    }

    /// Reopens the frame below `sp`, which [`push`](Self::push) closed, and gives it `result`.
    #[inline(always)]
    pub unsafe fn pop(sp: Sp, result: Value) -> (Cursor, Sp) {
        let trailer = sp.pop(TRAILER as usize - 1);
        let cursor = Cursor::from_words([trailer.get(0), trailer.get(1)]);
        trailer.set(0, result);
        (cursor, sp.pop(trailer.get(2).bits() as usize >> 3))
    }

    #[inline(always)]
    pub unsafe fn constant(self, index: u32) -> Value {
        rt::field(self.constants, index as usize)
    }

    /// The content of the box that is a constant.
    #[inline(always)]
    pub unsafe fn cell(self, index: u32) -> Value {
        rt::field(self.constant(index), 0)
    }

    #[inline(always)]
    pub unsafe fn unit<'a>(self) -> &'a Unit {
        &*(rt::field(self.constants, UNIT).as_natural().unwrap_unchecked() as usize as *const Unit)
    }

    /// The header of the procedure that starts here.
    #[inline(always)]
    pub unsafe fn header<'a>(self) -> &'a Header {
        let Action::Header(header) = &(*self.instruction.sub(1)).action else {
            std::hint::unreachable_unchecked()
        };
        header
    }

    #[inline]
    pub unsafe fn origin<'a>(self) -> &'a Origin {
        let unit = self.unit();
        unit.origins
            .get_unchecked(self.instruction.offset_from_unsigned(unit.instructions.as_ptr()))
    }

    #[inline]
    pub unsafe fn site(self) -> Option<Site> {
        self.origin().line.map(|(file, line)| Site::Line(self.constant(file), line))
    }
}

#[inline(always)]
fn address(instruction: *const Instruction) -> Value {
    Value::from_scaled_fixnum(instruction as usize as i64)
}

const fn code(itself: &'static Code) -> Code {
    let name = |procedure: Procedure| {
        // SAFETY: only interpreted procedures have this code.
        let header = unsafe { Cursor::entering(procedure.value()).header() };
        header.name.as_deref().unwrap_or("").to_owned()
    };
    Code::variadic(itself, "", 3, enter).with_computed_name(name)
}

/// The most parameters that a procedure's code can tell of.
const MOST_PARAMETERS: usize = 12;
const GENERAL: usize = MOST_PARAMETERS + 1;
pub const ACCESSOR: usize = GENERAL + 1;
pub const MUTATOR: usize = GENERAL + 2;
const UNUSED: usize = GENERAL + 3;

/// One for each convention, so that a caller knows by one comparison what it may do.
pub static CODES: [Code; UNUSED + 1] = [
    code(&CODES[0]).with_fast_path(0, enter_with::<0>),
    code(&CODES[1]).with_fast_path(1, enter_with::<1>),
    code(&CODES[2]).with_fast_path(2, enter_with::<2>),
    code(&CODES[3]).with_fast_path(3, enter_with::<3>),
    code(&CODES[4]),
    code(&CODES[5]),
    code(&CODES[6]),
    code(&CODES[7]),
    code(&CODES[8]),
    code(&CODES[9]),
    code(&CODES[10]),
    code(&CODES[11]),
    code(&CODES[MOST_PARAMETERS]),
    code(&CODES[GENERAL]),
    code(&CODES[ACCESSOR]).with_fast_path(1, enter_with::<1>),
    code(&CODES[MUTATOR]).with_fast_path(2, enter_with::<2>),
    code(&CODES[UNUSED]),
];

/// The index of the code that a call with `count` arguments can enter at its start. With too many,
/// it is that of a code which no procedure has.
pub fn code_for(count: usize) -> u8 {
    if count <= MOST_PARAMETERS { count as u8 } else { UNUSED as u8 }
}

/// Whether `callee` is a procedure that has the code at `index`.
#[inline(always)]
pub fn has_code(callee: Value, index: usize) -> bool {
    callee
        .as_procedure()
        .is_some_and(|it| std::ptr::eq(it.code(), CODES.as_ptr().wrapping_add(index)))
}

pub static RETURNED: ReturnPoint = ReturnPoint::variable(resume, |slots| {
    let &[.., constants, address, _] = slots else { return None };
    let next = Cursor::from_words([constants, address]);
    // SAFETY: these are the slots of a frame that `push` closed, after an instruction.
    unsafe { Cursor { instruction: next.instruction.sub(1), ..next }.site() }
});

/// The clauses of `procedure`, if it is an interpreted one.
pub fn arities(procedure: Procedure) -> Option<Vec<(usize, bool)>> {
    let is_interpreted = CODES.as_ptr_range().contains(&std::ptr::from_ref(procedure.code()));
    // SAFETY: only interpreted procedures have these codes.
    let header = is_interpreted.then(|| unsafe { Cursor::entering(procedure.value()).header() })?;
    Some(header.clauses.iter().map(|(arity, _)| (arity.required, arity.has_rest)).collect())
}

/// The procedure of no arguments that starts at `entry`, and that the rest of `unit` is inside.
pub fn outermost(vm: Vm, unit: Unit, mut constants: Vec<Value>, entry: usize) -> Value {
    let bytes = unit.bytes();
    constants[OWNER] = vm.native_of_size(unit, bytes);
    let unit = constants[OWNER].as_native::<Unit>().map(std::ptr::from_ref);
    constants[UNIT] = Value::index(unit.expect("it was just put there") as usize);
    let within = Cursor { instruction: std::ptr::null(), constants: vm.vector(&constants) };
    // SAFETY: the constants keep the unit alive, and the procedure has no free variables.
    unsafe { new(vm, within, entry, Convention::Fixed(0)) }
}

/// A procedure of the unit that a cursor is `within`. Its free variables are still to be filled in.
#[inline(always)]
pub unsafe fn new(vm: Vm, within: Cursor, entry: usize, convention: Convention) -> Value {
    let code = match convention {
        Convention::Fixed(count) => count.min(GENERAL),
        Convention::General => GENERAL,
        Convention::Accessor => ACCESSOR,
        Convention::Mutator => MUTATOR,
    };
    let entry = address(within.unit().instructions.as_ptr().add(entry));
    Procedure::new(vm, &CODES[code], &[entry, within.constants, NONE]).value()
}

unsafe fn enter(vm: Vm, sp: Sp, f: Value, a: Value, b: Value, c: Value) -> Bounce {
    let count = machine::spill(sp, vm.argument_count(), a, b, c).len();
    let Cursor { instruction, constants } = Cursor::entering(f);
    let clauses = &Cursor::entering(f).header().clauses;
    let Some(&(arity, start)) = clauses.iter().find(|(arity, _)| arity.accepts(count)) else {
        return machine::wrong_argument_count(vm, sp, f, count);
    };
    let sp = vm.make_room(sp, count, count + GRANTED_SLOTS as usize);
    if arity.has_rest {
        sp.set(arity.required, vm.list(&sp.slots(count)[arity.required..]));
    }
    sp.set(arity.required + usize::from(arity.has_rest), rt::captured(f, FREE_VARIABLES));
    run(vm, sp, Cursor { instruction: instruction.add(start), constants })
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
    sp.set(COUNT, rt::captured(f, FREE_VARIABLES));
    run(vm, sp, Cursor::entering(f))
}

unsafe fn resume(vm: Vm, sp: Sp, result: Value) -> Bounce {
    if vm.spend(COST) {
        return machine::suspend_return(vm, sp, result, COST);
    }
    let (cursor, sp) = Cursor::pop(sp, result);
    run(vm, sp, cursor)
}
