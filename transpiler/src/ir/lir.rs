//! The low-level language. Each clause of a procedure has been split into Rust functions, at its
//! calls, and each of those knows what is in every register and slot.

use super::Constant;
use super::cfg::{self, Atom, Callee, Label, Step, Temp};
use super::tree::Site;
use schemite_runtime::syntax::Name;
use schemite_runtime::value::Value;

/// The procedure register, then the three for arguments.
pub type Registers<T> = [Option<T>; 4];

/// A top-level procedure or the body of a library, with the procedures inside it.
pub struct Definition {
    /// Its names and its procedures. Their graphs have been used up.
    pub outline: cfg::Definition,
    /// In the same order as those.
    pub procedures: Vec<Procedure>,
}

pub struct Procedure {
    pub clauses: Vec<Clause>,
}

pub struct Clause {
    /// The first is its entry.
    pub functions: Vec<Function>,
}

impl Definition {
    pub fn functions(&mut self) -> impl Iterator<Item = &mut Function> {
        let clauses = self.procedures.iter_mut().flat_map(|procedure| &mut procedure.clauses);
        clauses.flat_map(|clause| &mut clause.functions)
    }
}

pub struct Function {
    /// The block that it starts with.
    pub label: Label,
    pub kind: Kind,
    /// What it is given, besides the machine and the stack.
    pub parameters: Vec<Option<Temp>>,
    /// The fuel that it spends at each poll.
    pub cost: usize,
    /// Whether it runs so seldom that its size counts for more than its speed.
    pub is_cold: bool,
    pub body: Vec<Statement>,
}

impl Function {
    /// Whether it is a return point that has no slots, and only returns the unspecified value.
    pub fn is_idle(&self) -> bool {
        matches!(
            (&self.kind, &self.body[..]),
            (
                Kind::ReturnPoint(0),
                [Statement::Return(Atom::Constant(Constant::Immediate(Value::VOID)))]
            )
        )
    }
}

pub enum Kind {
    Entry,
    /// It is returned to, with its frame of this many slots closed.
    ReturnPoint(usize),
    /// The same for a frame that a plain function has left, at a call with this site if any.
    Resumption(usize, Site),
    /// It is jumped to, as the start of the loop of this name if it has one.
    Label(Option<Name>),
    /// It is the whole clause, and returns its result on the native stack.
    Direct,
}

pub enum Statement {
    /// A step, and the first slot that it may use as scratch.
    Step(Step, usize),
    Load(Temp, usize),
    /// Takes a variable from the closure in the second, at this index.
    LoadCaptured(Temp, Temp, usize),
    /// A statement that does nothing but bind a variable that has one use.
    Once(Box<Statement>),
    /// Fills a slot, or clears it.
    Store(usize, Option<Atom>),
    /// Runs statements that do not fall through, if the atom's truth is as given.
    When(Atom, bool, Vec<Statement>),
    /// Statements that may break to this label, with values for these variables.
    Join(Label, Vec<Temp>, Vec<Statement>),
    Break(Label, Vec<(Temp, Atom)>),
    /// Statements that may start again, with new values for these variables.
    Loop(Label, Vec<Temp>, Vec<Statement>),
    Continue(Label, Vec<(Temp, Atom)>),
    /// Spends fuel, and runs the statements if there was not enough.
    Poll(Vec<Statement>),
    /// Leaves it to the trampoline to call the function at this label, with this many slots in use.
    Suspend(Label, usize, Registers<Atom>),
    /// Closes a frame of this many slots, to return to the label from a call at the site.
    Push(usize, Label, Site),
    Return(Atom),
    Jump(Label, Registers<Atom>),
    /// Calls with this many arguments. The site is given if no frame records it.
    Call(Callee, usize, Registers<Atom>, Site),
    /// Calls a direct function, and returns its result unless that is awaited.
    CallDirect(Callee, Vec<Atom>, Option<Awaited>),
}

/// How a direct function waits for another.
pub struct Awaited {
    pub result: Option<Temp>,
    /// The slots of its frame, which it fills and closes only if the other suspends.
    pub slots: usize,
    pub saving: Vec<Statement>,
}

impl Statement {
    /// The variables that it binds for the statements after it.
    pub fn bound(&self) -> Vec<Temp> {
        match self {
            Statement::Step(step, _) => step.bound(),
            Statement::Load(temp, _) | Statement::LoadCaptured(temp, ..) => vec![*temp],
            Statement::Join(_, temps, _) => temps.clone(),
            Statement::CallDirect(.., Some(awaited)) => Vec::from_iter(awaited.result),
            _ => Vec::new(),
        }
    }

    /// What it uses, but for the statements inside it.
    pub fn atoms(&self) -> Vec<Atom> {
        match self {
            Statement::Step(step, _) => {
                step.clone().atoms().into_iter().map(|atom| atom.clone()).collect()
            }
            Statement::LoadCaptured(_, closure, _) => vec![Atom::Temp(*closure)],
            Statement::Loop(_, temps, _) => temps.iter().copied().map(Atom::Temp).collect(),
            Statement::Store(_, content) => Vec::from_iter(content.clone()),
            Statement::When(atom, ..) | Statement::Return(atom) => vec![atom.clone()],
            Statement::Break(_, passed) | Statement::Continue(_, passed) => {
                passed.iter().map(|(_, atom)| atom.clone()).collect()
            }
            Statement::Suspend(.., registers)
            | Statement::Jump(_, registers)
            | Statement::Call(_, _, registers, _) => registers.iter().flatten().cloned().collect(),
            Statement::CallDirect(_, arguments, _) => arguments.clone(),
            _ => Vec::new(),
        }
    }

    /// The statements inside it.
    pub fn inner(&self) -> &[Statement] {
        match self {
            Statement::When(.., inside)
            | Statement::Join(.., inside)
            | Statement::Loop(.., inside)
            | Statement::Poll(inside)
            | Statement::CallDirect(.., Some(Awaited { saving: inside, .. })) => inside,
            _ => &[],
        }
    }

    /// Like [`Statement::inner`], to change them.
    pub fn inner_mut(&mut self) -> Option<&mut Vec<Statement>> {
        match self {
            Statement::When(.., inside)
            | Statement::Join(.., inside)
            | Statement::Loop(.., inside)
            | Statement::Poll(inside)
            | Statement::CallDirect(.., Some(Awaited { saving: inside, .. })) => Some(inside),
            _ => None,
        }
    }
}
