//! What the interpreter runs.
//!
//! A frame is used as a stack whose depth is known at each instruction. An instruction puts its
//! result in the slot `at`, which is also where its operands begin.

use crate::ir::Arity;
use schemite_runtime::machine::{Location, Module, Result, Site, Vm};
use schemite_runtime::syntax::Name;
use schemite_runtime::value::Value;
use std::ops::Range;

pub struct Instruction {
    pub at: usize,
    pub action: Action,
}

pub enum Action {
    /// A value that is not on the heap.
    Immediate(Value),
    /// An item of the vector of constants.
    Constant(usize),
    Fetch(Address),
    /// The content of a box among the constants.
    Cell(usize),
    /// The same, which is an error for the variable of this name if it has no value.
    DefinedCell(usize, Name),
    SetCell(usize),
    /// A global of a compiled library.
    Compiled(&'static Module, &'static Location),
    SetSlot(*mut Value),
    MakeBox,
    Unbox,
    SetBox,
    CheckDefined(Name),
    /// Calls a primitive, which has this name, with this many operands.
    Primitive(fn(Vm, &[Value]) -> Result, usize, &'static str),
    /// Spreads this many values.
    Spread(usize),
    /// Makes a procedure for each, in a run of slots. They may capture each other.
    Close(Box<[Closure]>),
    Jump(usize),
    JumpIfFalse(usize),
    /// Calls the first operand with this many more, and lets go of what is not needed afterwards.
    Call(usize, Option<Box<Dead>>),
    TailCall(usize),
    Return,
}

/// The variables that are not used again after a call.
#[derive(Default)]
pub struct Dead {
    pub slots: Vec<Range<usize>>,
    pub captured: Vec<Range<usize>>,
}

/// Where a local variable is.
#[derive(Clone, Copy)]
pub enum Address {
    Frame(usize),
    Captured(usize),
}

pub struct Closure {
    pub function: Function,
    pub captured: Vec<Address>,
}

/// A compiled `lambda`.
pub struct Function {
    pub name: Option<Name>,
    /// What each clause takes, and its first instruction.
    pub clauses: Vec<(Arity, usize)>,
    pub instructions: Vec<Instruction>,
    /// Where each instruction came from.
    pub sites: Vec<Option<Site>>,
    /// How many slots the instructions use.
    pub slots: usize,
}

impl Function {
    /// About how much memory it takes, with the functions inside it.
    pub fn bytes(&self) -> usize {
        let inner = self.instructions.iter().flat_map(|instruction| match &instruction.action {
            Action::Close(closures) => &closures[..],
            _ => &[],
        });
        let own = size_of::<Function>()
            + size_of_val(&self.instructions[..])
            + size_of_val(&self.sites[..]);
        2 * own + inner.map(|closure| closure.function.bytes()).sum::<usize>()
    }
}
