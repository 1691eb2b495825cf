//! From the core language to the tree language, for the interpreter and the compiler alike.
//!
//! Assignment conversion puts each assigned variable in a box. Letrec conversion turns recursive
//! bindings into plain ones and groups of procedures, with a check wherever a use could come before
//! the definition has run.

mod convert;
mod order;
#[cfg(feature = "emit")]
mod top_level;

#[cfg(feature = "emit")]
pub use top_level::top_level;

use crate::ir::core::{self, Letrec, Variable};
use crate::ir::{Global, tree};
use convert::Converter;
use schemite_runtime::syntax::Position;

/// What the conversion needs to know of the code's surroundings.
pub trait Context {
    fn is_assigned(&self, global: &Global) -> bool;

    /// Whether each use of `global` is to be checked, since there is no telling when it may come.
    fn is_always_checked(&self, global: &Global) -> bool;

    fn site(&self, position: Position) -> tree::Site;
}

pub fn expression(context: &dyn Context, expression: &core::Expr) -> tree::Expr {
    let mut converter = Converter::new(context);
    converter.orders.add(expression);
    converter.expression(expression)
}

/// The body of a library as one expression, which runs each definition in its turn.
pub fn sequence(context: &dyn Context, body: &Letrec) -> tree::Expr {
    let mut converter = Converter::new(context);
    converter.orders.add_letrec(body);
    let steps = body.bindings.iter().enumerate().map(|(index, (variable, _))| {
        match (variable, converter.value(body, index)) {
            (Variable::Global(global), value) => tree::TopLevel::Constant(global.clone(), value),
            (Variable::Local(_), effect) => tree::TopLevel::Effect(effect),
        }
    });
    tree::TopLevel::sequence(steps.collect())
}

/// The variables of `body` that could be used before their first definition has run.
pub fn used_early(context: &dyn Context, body: &Letrec) -> Vec<Variable> {
    let mut orders = order::Orders::new(context);
    orders.add_letrec(body);
    let checked = body.bindings.iter().zip(&orders.of(body).is_checked);
    checked.filter(|(_, is_checked)| **is_checked).map(|(binding, _)| binding.0.clone()).collect()
}
