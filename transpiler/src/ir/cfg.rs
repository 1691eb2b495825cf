//! Control-flow graphs: each procedure is a graph of basic blocks, and every operand is an atom.

use super::inline::{Check, InlineOp};
use super::tree::{Operator, Site};
use super::{Arity, Constant, Global};
use crate::collections::Set;
use schemite_runtime::primitives::Primitive;
use schemite_runtime::syntax::Name;

/// So many operands are as much code as a step.
const OPERANDS_PER_STEP: usize = 8;

/// A local variable, numbered within its [`Definition`].
pub type Temp = usize;

/// A block, by its index in its graph. The entry is the first.
pub type Label = usize;

/// A top-level procedure or the body of a library, with the procedures inside it.
#[derive(Default)]
pub struct Definition {
    /// The variable that it is the value of, unless it is a body.
    pub global: Option<Global>,
    /// The outermost is the first.
    pub procedures: Vec<Procedure>,
    /// The Scheme name of each variable that has one.
    pub names: Vec<Option<Name>>,
    /// The parameters of blocks that are always flonums, and so need no box.
    pub doubles: Set<Temp>,
    /// One for each checkpoint of its plain function.
    pub resumptions: Vec<Resumption>,
}

/// A way into the outermost procedure, for a frame that its plain function has left.
#[derive(Clone, Default)]
pub struct Resumption {
    /// There is none if it can never be reached.
    pub label: Option<Label>,
    /// The variable in each slot of the frame, unless the graph has no use for that.
    pub slots: Vec<Option<Temp>>,
    /// The variable for the result that the frame awaits, and the site of that call.
    pub result: Option<Temp>,
    pub site: Site,
}

pub struct Procedure {
    pub name: Option<Name>,
    pub site: Site,
    /// The variable that it is bound to.
    pub itself: Temp,
    pub clauses: Vec<(Arity, Graph)>,
    /// Whether it is used as a value, rather than only called by name.
    pub escapes: bool,
    pub environment: Environment,
}

/// How a procedure gets at its free variables.
#[derive(Clone, PartialEq)]
pub enum Environment {
    /// It has none.
    Static,
    /// Its callers pass these after the arguments.
    Lifted(Vec<Temp>),
    /// A closure holds these.
    Closure(Vec<Temp>),
}

pub type Graph = Vec<Block>;

#[derive(Clone, Default)]
pub struct Block {
    pub parameters: Vec<Temp>,
    pub steps: Vec<Step>,
    pub exit: Exit,
    /// The name of the loop that starts here, if one may.
    pub loop_name: Option<Name>,
    /// Whether a resumption leads here.
    pub is_checkpoint: bool,
}

#[derive(Clone)]
pub enum Atom {
    Constant(Constant),
    Primitive(&'static Primitive),
    Temp(Temp),
    /// A global, read when the atom is used.
    Global(Global),
    /// A procedure of the definition that has no free variables.
    Static(usize),
}

#[derive(Clone)]
pub enum Step {
    Bind(Temp, Atom),
    Operate(Option<Temp>, Operator, Vec<Atom>, Site),
    /// Unless every check passes, fails as the primitive does when it is given the atoms.
    Require(Vec<Check>, &'static Primitive, Vec<Atom>, Site),
    Compute(Option<Temp>, InlineOp, Vec<Atom>),
    /// Binds several values.
    Spread(Vec<Temp>, Atom, Site),
    /// Makes closures, which may capture each other.
    Close(Vec<Closure>),
}

#[derive(Clone)]
pub struct Closure {
    /// Its index in the definition.
    pub procedure: usize,
    /// The variable that is bound to it.
    pub temp: Temp,
    pub captured: Vec<Atom>,
}

#[derive(Clone, Default)]
pub enum Exit {
    Return(Atom),
    Jump(Label, Vec<Atom>),
    Branch(Atom, Label, Label),
    /// A call whose result goes to a block, or else a tail call.
    Call(Call, Option<Label>),
    /// The last step raises an exception.
    #[default]
    Raised,
}

#[derive(Clone)]
pub struct Call {
    pub callee: Callee,
    /// What the callee finds in its first register: usually itself.
    pub first: Option<Atom>,
    pub arguments: Vec<Atom>,
    pub site: Site,
}

#[derive(Clone)]
pub enum Callee {
    Unknown,
    /// A procedure of the definition, and which of its clauses.
    Local(usize, usize),
    Global(Global, usize),
}

impl Step {
    pub fn atoms(&mut self) -> Vec<&mut Atom> {
        match self {
            Step::Bind(_, atom) | Step::Spread(_, atom, _) => vec![atom],
            Step::Operate(_, _, operands, _) | Step::Compute(_, _, operands) => {
                operands.iter_mut().collect()
            }
            Step::Require(checks, _, suspects, _) => {
                checks.iter_mut().flat_map(|check| &mut check.operands).chain(suspects).collect()
            }
            Step::Close(group) => {
                group.iter_mut().flat_map(|closure| &mut closure.captured).collect()
            }
        }
    }

    pub fn bound(&self) -> Vec<Temp> {
        match self {
            Step::Bind(temp, _) => vec![*temp],
            Step::Operate(temp, ..) | Step::Compute(temp, ..) => Vec::from_iter(*temp),
            Step::Require(..) => Vec::new(),
            Step::Spread(temps, ..) => temps.clone(),
            Step::Close(group) => group.iter().map(|closure| closure.temp).collect(),
        }
    }
}

impl Exit {
    pub fn atoms(&mut self) -> Vec<&mut Atom> {
        match self {
            Exit::Return(atom) | Exit::Branch(atom, ..) => vec![atom],
            Exit::Jump(_, arguments) => arguments.iter_mut().collect(),
            Exit::Call(call, _) => call.first.iter_mut().chain(&mut call.arguments).collect(),
            Exit::Raised => Vec::new(),
        }
    }

    pub fn successors(&self) -> Vec<Label> {
        match *self {
            Exit::Jump(label, _) | Exit::Call(_, Some(label)) => vec![label],
            Exit::Branch(_, yes, no) => vec![yes, no],
            _ => Vec::new(),
        }
    }
}

impl Atom {
    pub fn temp(&self) -> Option<Temp> {
        if let Atom::Temp(temp) = self { Some(*temp) } else { None }
    }
}

impl Block {
    /// A measure of its code.
    pub fn weight(&self) -> usize {
        let weight = |step: &Step| match step {
            Step::Operate(_, _, operands, _) => 1 + operands.len() / OPERANDS_PER_STEP,
            _ => 1,
        };
        1 + self.steps.iter().map(weight).sum::<usize>()
    }

    pub fn atoms(&mut self) -> impl Iterator<Item = &mut Atom> {
        self.steps.iter_mut().flat_map(Step::atoms).chain(self.exit.atoms())
    }

    pub fn bound(&self) -> impl Iterator<Item = Temp> {
        self.parameters.iter().copied().chain(self.steps.iter().flat_map(Step::bound))
    }
}

impl Definition {
    pub fn graphs(&mut self) -> impl Iterator<Item = &mut Graph> {
        self.procedures
            .iter_mut()
            .flat_map(|procedure| &mut procedure.clauses)
            .map(|(_, graph)| graph)
    }
}

impl Procedure {
    pub fn blocks(&mut self) -> impl Iterator<Item = &mut Block> {
        self.clauses.iter_mut().flat_map(|(_, graph)| graph)
    }
}
