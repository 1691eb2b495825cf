//! Plain functions: typed, structured code, which the emitter writes almost word for word as Rust.
//!
//! So that is how it is printed, and rustc verifies it. Every block ends in a jump; the emitter
//! leaves out those that Rust implies.

mod types;

pub use schemite_runtime::plain::Extent;
pub use types::{Element, Range, Type, Width};

use super::tree::Site;
use super::{Constant, Global, Var};
use schemite_runtime::primitives::Primitive;
use schemite_runtime::syntax::Name;

/// A variable, by its index in its function.
pub type Variable = usize;

/// A block or a loop that can be jumped out of, numbered within its function.
pub type Label = usize;

pub type Block = Vec<Statement>;

pub struct Function {
    pub signature: Signature,
    /// The parameters are the first.
    pub variables: Vec<Declaration>,
    pub body: Block,
    pub checkpoints: Vec<Checkpoint>,
    /// The first of the procedures that it is recursive with, if it is recursive.
    pub cycle: Option<Global>,
    /// Whether it leaves for each collection, so that its general code should come back to it.
    pub collects: bool,
    /// Whether general code is as quick, so that only plain functions and Rust call it.
    pub is_slight: bool,
}

/// What a caller needs to know.
#[derive(Clone)]
pub struct Signature {
    pub parameters: Vec<Type>,
    pub result: Type,
    pub takes_context: bool,
    pub may_leave: bool,
    /// Whether it keeps a frame when it leaves, since it cannot just be started again.
    pub is_resumable: bool,
    pub extent: Extent,
    /// The most calls that may be under way in it before one looks at the depth of the stack.
    pub height: usize,
}

pub struct Declaration {
    pub name: Name,
    pub declared: Type,
    pub is_mutable: bool,
    /// Whether the source has no such variable, and its value has no effect, so that it can go.
    pub is_introduced: bool,
}

/// A place in a procedure, which its plain function and its general code both have.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Place {
    Entry,
    /// The start of a turn of this loop.
    Loop(Var),
    /// After the statement of the tree language that has this address.
    After(usize),
}

/// A place at which the general code can take over.
#[derive(Clone)]
pub struct Checkpoint {
    pub place: Place,
    /// The site of the call whose result the frame is to wait for, if there is one.
    pub awaited: Option<Site>,
    pub saved: Vec<Saved>,
}

#[derive(Clone)]
pub struct Saved {
    pub var: Var,
    pub declared: Type,
    /// Whether the general code has it in a box.
    pub is_boxed: bool,
}

#[derive(Clone)]
pub enum Statement {
    /// Binds one variable, or the parts of a tuple.
    Let(Vec<Variable>, Expr),
    /// Binds the elements of an array.
    Spread(Vec<Variable>, Expr),
    /// Assigns to all at once.
    Assign(Vec<(Variable, Expr)>),
    Do(Expr),
    If(Expr, Block, Block),
    /// Goes on to the next statement when its head says so.
    Loop(Label, Head, Block),
    /// Loops that jump to each other. The variable holds the next state, and has the first.
    Machine(Label, Variable, Expr, Vec<State>),
    /// Passes the checkpoint with this number, or else forgets the last.
    Save(Option<usize>, Vec<Expr>),
    Break(Label, Expr),
    Continue(Label),
    Return(Expr),
    Leave,
}

#[derive(Clone)]
pub enum Head {
    Always,
    While(Expr),
    For(Variable, Expr),
}

#[derive(Clone)]
pub struct State {
    pub name: Name,
    pub parameters: Vec<Variable>,
    pub body: Block,
}

#[derive(Clone)]
pub enum Expr {
    Integer(i128, Width),
    Float(f64),
    Bool(bool),
    Char(char),
    /// A constant, as a `Value`.
    Constant(Constant),
    Variable(Variable),
    /// The function's `Context`, and the machine in it.
    Context,
    Machine,
    /// What names a global, a record type, or one of the fields of that.
    Global(Global),
    RecordType(Global),
    Field(Global, usize),
    Unary(&'static str, Box<Expr>),
    Binary(&'static str, Box<[Expr; 2]>),
    /// A comparison whose negation is another one, which is not so of doubles.
    Ordered(&'static str, Box<[Expr; 2]>),
    Cast(Box<Expr>, &'static str),
    Call(Callee, Vec<Expr>),
    Try(Box<Expr>),
    Tuple(Vec<Expr>),
    Slice(Vec<Expr>),
    Block(Label, Block),
    /// The rest of the function, which takes the context.
    Closure(Block),
}

#[derive(Clone)]
pub enum Callee {
    /// A function of the runtime's `plain` module, or a path from one of its types.
    Helper(&'static str),
    /// A method of the first argument.
    Method(&'static str),
    /// A method that is told a type.
    Typed(&'static str, Type),
    /// The conversion from a `Value` to a type.
    Unbox(Type),
    Function(Global),
    /// The function of a primitive that takes this many arguments.
    Primitive(&'static Primitive, usize),
    /// The state of a machine that has this index.
    State(Label, usize),
}

/// An expression or a block that is directly inside a statement or an expression.
pub enum Part<'a> {
    Expr(&'a mut Expr),
    Block(&'a mut Block),
}

impl Signature {
    /// Whether it may take more than constant time.
    pub fn is_lasting(&self) -> bool {
        self.extent != Extent::Brief
    }
}

impl Function {
    /// The plain functions that it calls, with repeats.
    pub fn callees(&mut self) -> Vec<Global> {
        let mut callees = Vec::new();
        Part::Block(&mut self.body).walk(&mut |part| {
            if let Part::Expr(Expr::Call(Callee::Function(callee), _)) = part {
                callees.push(callee.clone());
            }
        });
        callees
    }

    /// The types that it names, and all those inside them, with repeats.
    pub fn types(&mut self) -> Vec<Type> {
        let mut types = Vec::from_iter(self.variables.iter().map(|it| it.declared.clone()));
        types.push(self.signature.result.clone());
        Part::Block(&mut self.body).walk(&mut |part| {
            types.extend(match part {
                Part::Expr(Expr::Float(_)) => Some(Type::Float),
                Part::Expr(Expr::RecordType(it) | Expr::Field(it, _)) => {
                    Some(Type::Record(it.clone()))
                }
                Part::Expr(Expr::Call(Callee::Typed(_, it) | Callee::Unbox(it), _)) => {
                    Some(it.clone())
                }
                _ => None,
            })
        });
        let mut next = 0;
        while let Some(outer) = types.get(next).cloned() {
            match outer {
                Type::Vector(inner) | Type::Shared(inner) => types.push((*inner).clone()),
                Type::Tuple(parts) => types.extend_from_slice(&parts),
                _ => {}
            }
            next += 1;
        }
        types
    }
}

impl Checkpoint {
    /// Whether either will do for the other.
    pub fn is_like(&self, other: &Checkpoint) -> bool {
        let is_like = |(a, b): (&Saved, &Saved)| a.var == b.var && a.declared.is_like(&b.declared);
        self.place == other.place
            && self.awaited == other.awaited
            && self.saved.iter().zip(&other.saved).all(is_like)
    }
}

impl Expr {
    pub const UNIT: Expr = Expr::Tuple(Vec::new());

    pub fn binary(operator: &'static str, a: Expr, b: Expr) -> Expr {
        Expr::Binary(operator, Box::new([a, b]))
    }

    pub fn helper<const N: usize>(name: &'static str, arguments: [Expr; N]) -> Expr {
        Expr::Call(Callee::Helper(name), arguments.into())
    }

    pub fn method<const N: usize>(self, name: &'static str, arguments: [Expr; N]) -> Expr {
        Expr::Call(Callee::Method(name), std::iter::once(self).chain(arguments).collect())
    }

    pub fn cast(self, to: &'static str) -> Expr {
        Expr::Cast(Box::new(self), to)
    }

    /// With a `?` after it.
    pub fn tried(self) -> Expr {
        Expr::Try(Box::new(self))
    }

    pub fn negated(self) -> Expr {
        const OPPOSITES: [[&str; 2]; 3] = [["==", "!="], ["<", ">="], [">", "<="]];
        let opposite = |operator| {
            let [a, b] = OPPOSITES.into_iter().find(|pair| pair.contains(&operator))?;
            Some(if operator == a { b } else { a })
        };
        match self {
            Expr::Bool(truth) => Expr::Bool(!truth),
            Expr::Unary("!", operand) => *operand,
            Expr::Ordered(operator, operands) if let Some(opposite) = opposite(operator) => {
                Expr::Ordered(opposite, operands)
            }
            other => Expr::Unary("!", Box::new(other)),
        }
    }

    pub fn is_unit(&self) -> bool {
        matches!(self, Expr::Tuple(items) if items.is_empty())
    }

    /// Whether it is a literal or a variable.
    pub fn is_atomic(&self) -> bool {
        use Expr::{Bool, Char, Constant, Float, Integer, Variable};
        matches!(self, Integer(..) | Float(_) | Bool(_) | Char(_) | Constant(_) | Variable(_))
            || self.is_unit()
    }

    pub fn parts(&mut self) -> Vec<Part<'_>> {
        match self {
            Expr::Unary(_, operand) | Expr::Cast(operand, _) | Expr::Try(operand) => {
                vec![Part::Expr(operand)]
            }
            Expr::Binary(_, operands) | Expr::Ordered(_, operands) => {
                operands.iter_mut().map(Part::Expr).collect()
            }
            Expr::Call(_, items) | Expr::Tuple(items) | Expr::Slice(items) => {
                items.iter_mut().map(Part::Expr).collect()
            }
            Expr::Block(_, block) | Expr::Closure(block) => vec![Part::Block(block)],
            _ => Vec::new(),
        }
    }

    pub fn may_leave(&mut self) -> bool {
        Part::Expr(self).may_leave()
    }
}

impl Statement {
    pub fn parts(&mut self) -> Vec<Part<'_>> {
        match self {
            Statement::Let(_, value)
            | Statement::Spread(_, value)
            | Statement::Do(value)
            | Statement::Break(_, value)
            | Statement::Return(value) => vec![Part::Expr(value)],
            Statement::Assign(changes) => {
                changes.iter_mut().map(|it| Part::Expr(&mut it.1)).collect()
            }
            Statement::If(test, yes, no) => {
                vec![Part::Expr(test), Part::Block(yes), Part::Block(no)]
            }
            Statement::Loop(_, Head::Always, body) => vec![Part::Block(body)],
            Statement::Loop(_, Head::While(head) | Head::For(_, head), body) => {
                vec![Part::Expr(head), Part::Block(body)]
            }
            Statement::Machine(_, _, start, states) => {
                let bodies = states.iter_mut().map(|state| Part::Block(&mut state.body));
                std::iter::once(Part::Expr(start)).chain(bodies).collect()
            }
            Statement::Save(_, saved) => saved.iter_mut().map(Part::Expr).collect(),
            Statement::Continue(_) | Statement::Leave => Vec::new(),
        }
    }
}

impl Part<'_> {
    /// Calls `visit` on each expression and block in this one, and last on this one.
    pub fn walk(self, visit: &mut dyn FnMut(Part)) {
        match self {
            Part::Expr(expression) => {
                expression.parts().into_iter().for_each(|part| part.walk(visit));
                visit(Part::Expr(expression));
            }
            Part::Block(block) => {
                block.iter_mut().flat_map(Statement::parts).for_each(|part| part.walk(visit));
                visit(Part::Block(block));
            }
        }
    }

    pub fn any(self, test: impl Fn(&Part) -> bool) -> bool {
        let mut found = false;
        self.walk(&mut |part| found |= test(&part));
        found
    }

    pub fn may_leave(self) -> bool {
        self.any(|part| match part {
            Part::Expr(expression) => matches!(expression, Expr::Try(_)),
            Part::Block(block) => matches!(block.last(), Some(Statement::Leave)),
        })
    }
}
