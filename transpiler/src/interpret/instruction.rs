//! What the interpreter runs: instructions over the slots of a frame on the Scheme stack.

use crate::ir::Arity;
use schemite_runtime::machine::{Location, Module, Result, Vm};
use schemite_runtime::primitives::{self, Primitive};
use schemite_runtime::syntax::Name;
use schemite_runtime::value::Value;

pub type Slot = u32;

/// An index into the vector of a unit's constants.
pub type Constant = u32;

/// The slots that a frame has without asking. A call pays for them in fuel, and a mask covers them.
pub const GRANTED_SLOTS: Slot = u64::BITS;

/// After its live slots, a waiting frame has its constants, its next instruction, its size and a
/// return point.
pub const TRAILER: Slot = 4;

pub type Function = fn(Vm, &[Value]) -> Result;

/// The alignment makes its address read as a fixnum.
#[repr(align(8))]
pub struct Instruction {
    pub action: Action,
    /// What the assembler has worked out: for a jump the distance in bytes, and for a call or a pause
    /// a mask of the slots to clear, so that a waiting frame keeps alive only what it will use.
    pub resolved: u64,
}

/// Calls `$consumer` with the primitives that have instructions of their own, which spares a call
/// through a pointer. Where two are named, the second is for an immediate right operand. Any other
/// tokens are passed on after the table.
macro_rules! with_inlined_primitives {
    ($consumer:ident $($others:tt)*) => {
        $consumer! {
            unary {
                Car = pairs::car;
                Cdr = pairs::cdr;
                Cadr = pairs::cadr;
                Cddr = pairs::cddr;
                VectorLength = vectors::vector_length;
            }
            binary {
                Add AddImmediate = arithmetic::add;
                Subtract SubtractImmediate = arithmetic::subtract;
                Multiply MultiplyImmediate = arithmetic::multiply;
                Divide DivideImmediate = arithmetic::divide;
                Quotient QuotientImmediate = number_theory::quotient;
                Remainder RemainderImmediate = number_theory::remainder;
                Modulo ModuloImmediate = number_theory::modulo;
                Cons ConsImmediate = pairs::cons;
                VectorRef VectorRefImmediate = vectors::vector_ref;
                StringRef StringRefImmediate = strings::string_ref;
            }
            unary_tests {
                IfNull = pairs::is_null;
                IfPair = pairs::is_pair;
                IfZero = number_order::is_zero;
            }
            binary_tests {
                IfEq IfEqImmediate = objects::is_eq;
                IfEqual IfEqualImmediate = number_order::equal;
                IfLess IfLessImmediate = number_order::less;
                IfGreater IfGreaterImmediate = number_order::greater;
                IfAtMost IfAtMostImmediate = number_order::less_or_equal;
                IfAtLeast IfAtLeastImmediate = number_order::greater_or_equal;
                IfCharEqual IfCharEqualImmediate = characters::char_eq;
            }
            $($others)*
        }
    };
}
pub(super) use with_inlined_primitives;

/// The operands of an inlined primitive.
#[derive(Clone, Copy)]
pub enum Operands {
    One(Slot),
    Two(Slot, Slot),
    WithImmediate(Slot, Value),
}

macro_rules! actions {
    (
        unary { $($unary:ident = $group1:ident::$function1:ident;)* }
        binary { $($binary:ident $immediate:ident = $group2:ident::$function2:ident;)* }
        unary_tests { $($unary_test:ident = $group3:ident::$function3:ident;)* }
        binary_tests { $($test:ident $immediate_test:ident = $group4:ident::$function4:ident;)* }
    ) => {
        /// A result goes to the slot `to`. A test jumps if its outcome is `when`.
        pub enum Action {
            Move { to: Slot, from: Slot },
            /// A value that is not on the heap.
            Immediate { to: Slot, value: Value },
            Constant { to: Slot, constant: Constant },
            /// The content of a box among the constants.
            Cell { to: Slot, cell: Constant },
            /// The same, which is an error if the variable has no value.
            DefinedCell { to: Slot, cell: Constant },
            SetCell { cell: Constant, from: Slot },
            /// A global of a compiled library.
            Compiled { to: Slot, module: &'static Module, location: &'static Location },
            SetCompiled { place: *mut Value, from: Slot },
            CheckDefined { to: Slot, from: Slot },
            MakeBox { to: Slot, from: Slot },
            Unbox { to: Slot, from: Slot },
            SetBox { cell: Slot, from: Slot },
            VectorSet { vector: Slot, index: Slot, from: Slot },
            /// Calls a primitive with `count` operands, which are laid out from `at`, as its result
            /// is. The first two are copied there from `a` and `b`.
            Primitive { at: Slot, count: u32, a: Slot, b: Slot, function: Function },
            /// Spreads the `count` values that are in one slot.
            Spread { at: Slot, count: u32 },
            /// Makes a procedure for each, in a run of slots. They may capture each other.
            Close { at: Slot, closures: Box<[Closure]> },
            /// Spreads the vector of free variables, which a call leaves after the arguments.
            Unpack { at: Slot },
            /// Makes room for more than the granted slots, while the first are `kept`.
            Reserve { kept: u32, slots: u32 },
            /// Clears slots that a mask cannot name.
            Clear { start: Slot, end: Slot },
            Jump,
            IfTrue { a: Slot, when: bool },
            /// Moves a value, and jumps back to the head of a loop unless the fuel has run out.
            Repeat { to: Slot, from: Slot },
            /// The same, but it adds to a counter.
            Step { counter: Slot, by: Value },
            /// Waits for the trampoline, in a frame that ends at `at`.
            Pause { at: Slot },
            /// The frame ends at `at`, where the result goes. The arguments follow the trailer, but
            /// the `first` is still to be copied there. A callee that has the `code` is entered at once.
            Call { callee: Callee, first: Slot, at: Slot, count: u32, code: u8 },
            /// The arguments after the `first` are in the slots from `others`.
            TailCall { callee: Callee, first: Slot, others: Slot, count: u32, code: u8 },
            Return { from: Slot },
            /// It stands before the first instruction of a `lambda`, and is never run.
            Header(Box<Header>),
            $($unary { to: Slot, a: Slot },)*
            $($binary { to: Slot, a: Slot, b: Slot }, $immediate { to: Slot, a: Slot, b: Value },)*
            $($unary_test { a: Slot, when: bool },)*
            $($test { a: Slot, b: Slot, when: bool }, $immediate_test { a: Slot, b: Value, when: bool },)*
        }

        /// What makes the action that puts the result of `primitive` in a slot, if it is inlined for
        /// `count` operands.
        pub fn inlined_operation(primitive: &Primitive, count: usize) -> Option<fn(Slot, Operands) -> Action> {
            let is = |other: &Primitive, arity| std::ptr::eq(primitive, other) && count == arity;
            $(if is(&primitives::$group1::$function1::PRIMITIVE, 1) {
                return Some(|to, operands| Action::$unary { to, a: operands.first() });
            })*
            $(if is(&primitives::$group2::$function2::PRIMITIVE, 2) {
                return Some(|to, operands| match operands {
                    Operands::WithImmediate(a, b) => Action::$immediate { to, a, b },
                    _ => Action::$binary { to, a: operands.first(), b: operands.last() },
                });
            })*
            None
        }

        /// The same for the action that jumps on its result.
        pub fn inlined_test(primitive: &Primitive, count: usize) -> Option<fn(bool, Operands) -> Action> {
            let is = |other: &Primitive, arity| std::ptr::eq(primitive, other) && count == arity;
            $(if is(&primitives::$group3::$function3::PRIMITIVE, 1) {
                return Some(|when, operands| Action::$unary_test { a: operands.first(), when });
            })*
            $(if is(&primitives::$group4::$function4::PRIMITIVE, 2) {
                return Some(|when, operands| match operands {
                    Operands::WithImmediate(a, b) => Action::$immediate_test { a, b, when },
                    _ => Action::$test { a: operands.first(), b: operands.last(), when },
                });
            })*
            None
        }
    };
}
with_inlined_primitives!(actions);

impl Operands {
    pub fn first(self) -> Slot {
        let (Operands::One(a) | Operands::Two(a, _) | Operands::WithImmediate(a, _)) = self;
        a
    }

    /// The last that is in a slot.
    pub fn last(self) -> Slot {
        if let Operands::Two(_, b) = self { b } else { self.first() }
    }
}

#[derive(Clone, Copy)]
pub enum Callee {
    Slot(Slot),
    /// The content of a box, which is an error if the variable has no value.
    Cell(Constant),
}

pub struct Closure {
    /// The index of its first instruction.
    pub entry: usize,
    pub convention: Convention,
    pub captured: Box<[Slot]>,
}

/// How a procedure is best called.
#[derive(Clone, Copy)]
pub enum Convention {
    /// Its first clause has this many parameters, and no list of others.
    Fixed(usize),
    General,
    /// It gets a field of a record, so a caller can do that in its place.
    Accessor,
    /// It sets one.
    Mutator,
}

/// What is known of a `lambda`.
pub struct Header {
    pub name: Option<Name>,
    /// What each clause takes, and how many instructions after the first it starts.
    pub clauses: Vec<(Arity, usize)>,
    /// For an accessor or a mutator, the box of the record type and the index of the field.
    pub field: (Constant, Value),
}

/// What an error says of the instruction that raised it.
#[derive(Clone, Default)]
pub struct Origin {
    pub who: Who,
    /// The constant for the file, and the line.
    pub line: Option<(Constant, u32)>,
}

#[derive(Clone, Default)]
pub enum Who {
    #[default]
    Nobody,
    Primitive(&'static str),
    Variable(Name),
}

/// The code of one top-level form or library body, with every `lambda` in it.
#[derive(Default)]
pub struct Unit {
    pub instructions: Vec<Instruction>,
    pub origins: Vec<Origin>,
}

impl Unit {
    /// About how much memory it takes.
    pub fn bytes(&self) -> usize {
        2 * (size_of_val(&self.instructions[..]) + size_of_val(&self.origins[..]))
    }
}
