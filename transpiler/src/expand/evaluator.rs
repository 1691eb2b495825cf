//! The expander's only way to run Scheme.
//!
//! Objects cross it only in roots. The expander has no machine, without which a root cannot be
//! opened, so it cannot hold an object while the collector moves it.

use super::Libraries;
use crate::ir::tree;
use schemite_runtime::Error;
use schemite_runtime::heap::Root;
use schemite_runtime::machine::Unwind;
use schemite_runtime::syntax::{Closed, Identifier, Position, Syntax, TooDeep};

pub trait Evaluator {
    /// The value of `code`, after the bodies of the libraries that it uses have run.
    fn evaluate(&self, libraries: &Libraries, code: &tree::Expr) -> Result<Root, Unwind>;

    /// `value` as a transformer, if it is a procedure or a variable transformer.
    fn transformer(&self, value: &Root) -> Option<Transformer>;

    fn transform(&self, transformer: &Transformer, input: Closed) -> Result<Root, Unwind>;

    /// As [`Syntax::from_value`].
    fn syntax(
        &self,
        value: &Root,
        position: Position,
        symbol: &mut dyn FnMut(&str) -> Identifier,
        unwrap: &mut dyn FnMut(&Closed) -> Syntax,
    ) -> Result<Syntax, TooDeep>;

    /// A box for a variable that has no value yet.
    fn new_cell(&self) -> Root;

    /// Fails if the host's limits have been reached.
    fn check_limits(&self) -> Result<(), Unwind>;

    fn explain(&self, unwind: &Unwind) -> Failure;
}

/// A procedure that rewrites the uses of a macro.
#[derive(Clone)]
pub struct Transformer {
    pub procedure: Root,
    /// Whether it also rewrites `set!` forms.
    pub takes_assignments: bool,
}

/// Why Scheme code gave no result.
pub struct Failure {
    pub error: Error,
    /// If it raised a syntax violation, the positions of its form and subform.
    pub violation: Option<Vec<Position>>,
}
