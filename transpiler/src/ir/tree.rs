//! The tree language: local variables are never assigned, and only procedures are recursive.
//! The simplifier rewrites it, the interpreter runs it, and interfaces store it.

use super::{Constant, Global, Var};
use crate::source::Lines;
use schemite_runtime::primitives::{Intrinsic, Primitive};
use schemite_runtime::syntax::{Name, Position};
use schemite_runtime::value::Value;
use std::rc::Rc;

pub type Lambda = super::Lambda<Expr, Site>;
pub type Clause = super::Clause<Expr>;

/// The line that an error would be reported at, if there is one.
pub type Site = Option<Rc<Line>>;

#[derive(PartialEq, Eq, Hash)]
pub struct Line {
    pub file: u32,
    pub number: u32,
    /// The call that this code was inlined at.
    pub caller: Site,
}

impl Line {
    /// The site of `position`, in a file that has these `lines`.
    pub fn at(position: Position, lines: &Lines) -> Site {
        Some(Rc::new(Line {
            file: position.file,
            number: lines.number(position.start),
            caller: None,
        }))
    }
}

#[derive(Clone)]
pub enum Expr {
    Constant(Constant),
    Primitive(&'static Primitive),
    Local(Var),
    Global(Global),
    If(Box<[Expr; 3]>),
    Lambda(Box<Lambda>),
    Call(Box<Expr>, Vec<Expr>, Site),
    Operation(Operator, Vec<Expr>, Site),
    Block(Vec<Statement>, Box<Expr>),
}

/// What can be done in place, with no call to a Scheme procedure.
#[derive(Clone)]
pub enum Operator {
    /// A primitive that has a case for the number of operands.
    Primitive(&'static Primitive),
    MakeBox,
    Unbox,
    SetBox,
    SetGlobal(Global),
    /// Gives its operand; if that is undefined, raises an error about the variable of this name.
    CheckDefined(Name),
}

#[derive(Clone)]
pub enum Statement {
    Let(Var, Expr),
    /// Binds the values of an expression.
    Receive(Vec<Var>, Expr, Site),
    /// Binds procedures that may call each other.
    Fix(Vec<(Var, Lambda)>),
    Effect(Expr),
}

/// One step of the body of a library or program.
#[derive(Clone)]
pub enum TopLevel {
    /// Globals that are never assigned, bound to procedures that may call each other.
    Procedures(Vec<(Global, Lambda)>),
    /// The one and only value of a global.
    Constant(Global, Expr),
    Effect(Expr),
}

impl Expr {
    pub const VOID: Expr = Expr::immediate(Value::VOID);

    pub const fn immediate(value: Value) -> Expr {
        Expr::Constant(Constant::Immediate(value))
    }

    /// `result` after `statements`, as one flat block or none.
    pub fn block(mut statements: Vec<Statement>, result: Expr) -> Expr {
        match result {
            _ if statements.is_empty() => result,
            Expr::Block(mut more, result) => {
                statements.append(&mut more);
                Expr::Block(statements, result)
            }
            _ => Expr::Block(statements, Box::new(result)),
        }
    }

    /// A call, as an operation if the callee is a primitive that can be done in place.
    pub fn call(callee: Expr, arguments: Vec<Expr>, site: Site) -> Expr {
        match callee {
            Expr::Primitive(primitive) if primitive.case(arguments.len()).is_some() => {
                Expr::Operation(Operator::Primitive(primitive), arguments, site)
            }
            _ => Expr::Call(Box::new(callee), arguments, site),
        }
    }

    /// Calls `visit` on each expression directly inside this one, procedure bodies included.
    pub fn for_each_child<'a>(&'a self, visit: &mut dyn FnMut(&'a Expr)) {
        match self {
            Expr::Constant(_) | Expr::Primitive(_) | Expr::Local(_) | Expr::Global(_) => {}
            Expr::If(parts) => parts.iter().for_each(visit),
            Expr::Lambda(lambda) => lambda.bodies().for_each(visit),
            Expr::Call(callee, arguments, _) => {
                visit(callee);
                arguments.iter().for_each(visit);
            }
            Expr::Operation(_, operands, _) => operands.iter().for_each(visit),
            Expr::Block(statements, result) => {
                statements.iter().for_each(|statement| statement.for_each_child(visit));
                visit(result);
            }
        }
    }

    /// Like [`Expr::for_each_child`], to change them.
    pub fn children_mut(&mut self) -> Vec<&mut Expr> {
        match self {
            Expr::Constant(_) | Expr::Primitive(_) | Expr::Local(_) | Expr::Global(_) => Vec::new(),
            Expr::If(parts) => parts.iter_mut().collect(),
            Expr::Lambda(lambda) => lambda.bodies_mut().collect(),
            Expr::Call(callee, arguments, _) => {
                [&mut **callee].into_iter().chain(arguments).collect()
            }
            Expr::Operation(_, operands, _) => operands.iter_mut().collect(),
            Expr::Block(statements, result) => statements
                .iter_mut()
                .flat_map(Statement::children_mut)
                .chain([&mut **result])
                .collect(),
        }
    }

    /// The primitive that it applies in place, its meaning, and its operands.
    pub fn intrinsic(&self) -> Option<(Intrinsic, &'static Primitive, &[Expr])> {
        let Expr::Operation(Operator::Primitive(primitive), operands, _) = self else {
            return None;
        };
        Some((primitive.signature.intrinsic?, primitive, operands))
    }

    /// Whether `test` holds of this expression or of one inside it.
    pub fn any(&self, test: &dyn Fn(&Expr) -> bool) -> bool {
        let mut found = test(self);
        self.for_each_child(&mut |child| found = found || child.any(test));
        found
    }

    /// Puts something cheap in its place, and gives it.
    pub fn take(&mut self) -> Expr {
        std::mem::replace(self, Expr::VOID)
    }

    /// The global that this very expression reads or sets.
    pub fn global(&self) -> Option<&Global> {
        match self {
            Expr::Global(global) | Expr::Operation(Operator::SetGlobal(global), ..) => Some(global),
            _ => None,
        }
    }

    /// Calls `visit` on this expression and on all inside it.
    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Expr)) {
        visit(self);
        self.for_each_child(&mut |child| child.walk(visit));
    }
}

impl TopLevel {
    /// The static procedures that it defines.
    pub fn procedures(&self) -> &[(Global, Lambda)] {
        if let TopLevel::Procedures(group) = self { group } else { &[] }
    }

    pub fn for_each_child<'a>(&'a self, visit: &mut dyn FnMut(&'a Expr)) {
        match self {
            TopLevel::Procedures(group) => {
                group.iter().flat_map(|(_, l)| l.bodies()).for_each(visit)
            }
            TopLevel::Constant(_, e) | TopLevel::Effect(e) => visit(e),
        }
    }

    pub fn children_mut(&mut self) -> Vec<&mut Expr> {
        match self {
            TopLevel::Procedures(group) => {
                group.iter_mut().flat_map(|(_, l)| l.bodies_mut()).collect()
            }
            TopLevel::Constant(_, e) | TopLevel::Effect(e) => vec![e],
        }
    }

    /// Calls `visit` on every expression in the step.
    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Expr)) {
        self.for_each_child(&mut |child| child.walk(visit));
    }

    /// The steps as one expression, whose value is that of the last.
    pub fn sequence(steps: Vec<TopLevel>) -> Expr {
        let set = |global, value| Expr::Operation(Operator::SetGlobal(global), vec![value], None);
        let effects = steps.into_iter().flat_map(|step| match step {
            TopLevel::Procedures(group) => group
                .into_iter()
                .map(|(global, lambda)| set(global, Expr::Lambda(Box::new(lambda))))
                .collect(),
            TopLevel::Constant(global, value) => vec![set(global, value)],
            TopLevel::Effect(effect) => vec![effect],
        });
        let mut effects: Vec<Expr> = effects.collect();
        let result = effects.pop().unwrap_or(Expr::VOID);
        Expr::block(effects.into_iter().map(Statement::Effect).collect(), result)
    }
}

impl Statement {
    pub fn for_each_child<'a>(&'a self, visit: &mut dyn FnMut(&'a Expr)) {
        match self {
            Statement::Let(_, e) | Statement::Receive(_, e, _) | Statement::Effect(e) => visit(e),
            Statement::Fix(group) => group.iter().flat_map(|(_, l)| l.bodies()).for_each(visit),
        }
    }

    pub fn children_mut(&mut self) -> Vec<&mut Expr> {
        match self {
            Statement::Let(_, e) | Statement::Receive(_, e, _) | Statement::Effect(e) => vec![e],
            Statement::Fix(group) => group.iter_mut().flat_map(|(_, l)| l.bodies_mut()).collect(),
        }
    }

    /// The variables that it binds for what follows it.
    pub fn bound(&self) -> Vec<&Var> {
        match self {
            Statement::Let(var, _) => vec![var],
            Statement::Receive(vars, ..) => vars.iter().collect(),
            Statement::Fix(group) => group.iter().map(|(var, _)| var).collect(),
            Statement::Effect(_) => Vec::new(),
        }
    }
}

impl Lambda {
    pub fn bodies_mut(&mut self) -> impl Iterator<Item = &mut Expr> {
        self.clauses.iter_mut().map(|clause| &mut clause.body)
    }

    pub fn bodies(&self) -> impl Iterator<Item = &Expr> {
        self.clauses.iter().map(|clause| &clause.body)
    }
}
