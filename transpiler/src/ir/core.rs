//! The core language: what is left when every macro has been expanded.

use super::{Constant, Global, Var};
use schemite_runtime::primitives::Primitive;
use schemite_runtime::syntax::{Name, Position};
use schemite_runtime::value::Value;

pub type Lambda = super::Lambda<Expr, Position>;
pub type Clause = super::Clause<Expr>;

/// A variable of either kind.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Variable {
    Local(Var),
    Global(Global),
}

impl Variable {
    pub fn name(&self) -> &Name {
        match self {
            Variable::Local(var) => var.name(),
            Variable::Global(global) => &global.name,
        }
    }

    pub fn as_global(&self) -> Option<&Global> {
        if let Variable::Global(global) = self { Some(global) } else { None }
    }
}

#[derive(Clone)]
pub enum Expr {
    Constant(Constant),
    Primitive(&'static Primitive),
    Reference(Variable, Position),
    Assignment(Variable, Box<Expr>, Position),
    If(Box<[Expr; 3]>),
    Lambda(Lambda),
    Call(Box<Expr>, Vec<Expr>, Position),
    /// One or more expressions.
    Sequence(Vec<Expr>),
    /// Each binding is in the scope of those before it.
    Let(Vec<(Var, Expr)>, Box<Expr>),
    Letrec(Letrec, Box<Expr>),
}

/// Bindings that are all in each other's scope: a `letrec`, a body or a top level.
#[derive(Clone, Default)]
pub struct Letrec {
    /// An expression among definitions binds a local variable that nothing refers to.
    pub bindings: Vec<(Variable, Expr)>,
    /// Whether none may be used until all have values, as in `letrec` but not `letrec*`.
    pub is_simultaneous: bool,
}

impl Expr {
    pub const VOID: Expr = Expr::immediate(Value::VOID);

    pub const fn immediate(value: Value) -> Expr {
        Expr::Constant(Constant::Immediate(value))
    }

    pub fn local(var: &Var) -> Expr {
        Expr::Reference(Variable::Local(var.clone()), Position::default())
    }

    pub fn conditional(test: Expr, consequent: Expr, alternative: Expr) -> Expr {
        Expr::If(Box::new([test, consequent, alternative]))
    }

    pub fn bind(var: Var, value: Expr, body: Expr) -> Expr {
        Expr::Let(vec![(var, value)], Box::new(body))
    }

    /// An anonymous procedure.
    pub fn lambda(parameters: Vec<Var>, has_rest: bool, body: Expr, position: Position) -> Expr {
        let clauses = vec![Clause { parameters, has_rest, body }];
        Expr::Lambda(Lambda { name: None, clauses, position })
    }

    pub fn sequence(mut expressions: Vec<Expr>) -> Expr {
        match expressions.len() {
            0 | 1 => expressions.pop().unwrap_or(Expr::VOID),
            _ => Expr::Sequence(expressions),
        }
    }

    /// The global that this very expression reads or assigns.
    pub fn global(&self) -> Option<&Global> {
        match self {
            Expr::Reference(variable, _) | Expr::Assignment(variable, ..) => variable.as_global(),
            _ => None,
        }
    }

    /// Calls `visit` on this expression and on all that are in it.
    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Expr)) {
        visit(self);
        self.for_each_child(&mut |child| child.walk(visit));
    }

    /// Like [`Expr::for_each_child`], to change them.
    pub fn for_each_child_mut(&mut self, visit: &mut dyn FnMut(&mut Expr)) {
        match self {
            Expr::Constant(_) | Expr::Primitive(_) | Expr::Reference(..) => {}
            Expr::Assignment(_, value, _) => visit(value),
            Expr::If(parts) => parts.iter_mut().for_each(visit),
            Expr::Lambda(lambda) => lambda.clauses.iter_mut().for_each(|c| visit(&mut c.body)),
            Expr::Call(callee, arguments, _) => {
                [&mut **callee].into_iter().chain(arguments).for_each(visit)
            }
            Expr::Sequence(expressions) => expressions.iter_mut().for_each(visit),
            Expr::Let(bindings, body) => {
                bindings.iter_mut().map(|b| &mut b.1).chain([&mut **body]).for_each(visit)
            }
            Expr::Letrec(letrec, body) => {
                letrec.bindings.iter_mut().map(|b| &mut b.1).chain([&mut **body]).for_each(visit)
            }
        }
    }

    /// Calls `visit` on each expression directly inside this one.
    pub fn for_each_child<'a>(&'a self, visit: &mut dyn FnMut(&'a Expr)) {
        match self {
            Expr::Constant(_) | Expr::Primitive(_) | Expr::Reference(..) => {}
            Expr::Assignment(_, value, _) => visit(value),
            Expr::If(parts) => parts.iter().for_each(visit),
            Expr::Lambda(lambda) => lambda.clauses.iter().for_each(|clause| visit(&clause.body)),
            Expr::Call(callee, arguments, _) => {
                [&**callee].into_iter().chain(arguments).for_each(visit)
            }
            Expr::Sequence(expressions) => expressions.iter().for_each(visit),
            Expr::Let(bindings, body) => {
                bindings.iter().map(|b| &b.1).chain([&**body]).for_each(visit)
            }
            Expr::Letrec(letrec, body) => {
                letrec.bindings.iter().map(|b| &b.1).chain([&**body]).for_each(visit)
            }
        }
    }
}
