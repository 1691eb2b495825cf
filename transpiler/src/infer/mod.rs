//! Infers what the exports of libraries take and give, for their Rust signatures.
//!
//! Nothing rests on it but the choice of types: every conversion is checked when it is made, so a
//! wrong inference gives an error and never a wrong value.

mod code;
mod flow;
mod guard;
mod kinds;
mod needs;
mod records;
mod shape;
mod standard;

pub use code::Code;
pub use kinds::Kinds;
pub use needs::{Calls, Demand, Need, Uses, need_of_primitive};
pub use records::{RecordId, Role};
pub use shape::{Callee, Shape};

use crate::collections::Map;
use crate::ir::Var;
use crate::ir::program::Exported;
use crate::ir::tree::{Clause, Expr};
use crate::source::LibraryId;
use flow::{Flow, Outcome};

/// How many procedures a call is followed into for its result, and for its errors. Without a bound,
/// the time would grow with the number of exports times the size of the program.
const FOLLOWED: usize = 100;
const FOLLOWED_FOR_ERRORS: usize = 12;

/// What is known of a program, some of whose libraries Rust calls.
pub struct Inference<'a> {
    pub code: &'a Code,
    flow: Flow<'a, 'a>,
    needs: Map<&'a Var, Need>,
}

impl<'a> Inference<'a> {
    pub fn of(code: &'a Code, called: &[LibraryId]) -> Inference<'a> {
        let exports = called.iter().flat_map(|library| code.exports(library));
        let globals = exports.filter_map(|(_, exported)| match exported {
            Exported::Global(global) => Some(global),
            Exported::Primitive(_) => None,
        });
        let flow = Flow::of(code, &Vec::from_iter(globals));
        Inference { code, needs: needs::of_parameters(code, &flow), flow }
    }

    /// What an export is.
    pub fn value(&self, exported: &'a Exported) -> Shape<'a> {
        let shape = match exported {
            Exported::Global(global) => {
                let mut shape = self.flow.global(global);
                shape.variable = Some(global);
                shape
            }
            Exported::Primitive(primitive) => Callee::Primitive(primitive).into(),
        };
        if shape.is_never() { Shape::unknown() } else { shape }
    }

    /// What `clause` gives to any of its callers.
    pub fn result(&self, clause: &Clause) -> Shape<'a> {
        self.flow.result(clause)
    }

    /// What the procedure that has this `parameter` needs of it.
    pub fn need(&self, parameter: &Var) -> Need {
        self.needs.get(parameter).copied().unwrap_or_default()
    }

    /// What comes of calling `callee` with `arguments`, and any number more that are `rest`.
    pub fn call(
        &self,
        callee: &Shape<'a>,
        arguments: &[Shape<'a>],
        rest: Option<&Shape<'a>>,
    ) -> Outcome<'a> {
        self.flow.call(callee, arguments, rest, None, FOLLOWED)
    }

    /// What comes of calling `callee` with `arguments`, and then its result with the `later` ones.
    pub fn call_twice(
        &self,
        callee: &Shape<'a>,
        arguments: &[Shape<'a>],
        later: &[Shape<'a>],
    ) -> Outcome<'a> {
        self.flow.call(callee, arguments, None, Some(later), FOLLOWED)
    }

    /// The messages of some of the errors that a call may raise.
    pub fn errors(
        &self,
        callee: &Shape<'a>,
        arguments: &[Shape<'a>],
        rest: Option<&Shape<'a>>,
    ) -> Vec<String> {
        self.flow.call(callee, arguments, rest, None, FOLLOWED_FOR_ERRORS).errors
    }

    /// What `clause` does with a record type, if that is all it does.
    pub fn role(&self, clause: &'a Clause) -> Option<Role> {
        self.code.records.role(clause, &|callee, count| match self
            .code
            .definition(callee)
            .unwrap_or(callee)
        {
            Expr::Lambda(lambda) => Some(&lambda.clauses[lambda.clause_for(count)?]),
            _ => None,
        })
    }

    /// Whether records of this type are conditions, or are raised as if they were.
    pub fn is_raised(&self, record: RecordId) -> bool {
        let records = &self.code.records;
        records[record].is_condition
            || self.flow.raised.iter().any(|&it| records.extends(it, record))
    }
}
