//! The clauses of `cond-expand`.

use crate::diagnostic::{Problem, Result};
use crate::expand::Libraries;
use crate::source::keyword_form;
use schemite_runtime::primitives::programs::feature_names;
use schemite_runtime::syntax::Syntax;

/// The forms of the first clause whose requirement holds.
pub fn choose<'a>(libraries: &Libraries, clauses: &'a [Syntax]) -> Result<&'a [Syntax]> {
    for clause in clauses {
        let Some([requirement, forms @ ..]) = clause.as_list() else {
            return Err(Problem::new(clause.position(), "expected (requirement form ...)"));
        };
        if holds(libraries, requirement)? {
            return Ok(forms);
        }
    }
    Ok(&[])
}

fn holds(libraries: &Libraries, requirement: &Syntax) -> Result<bool> {
    if let Some(feature) = requirement.as_identifier().map(|identifier| &*identifier.name) {
        return Ok(feature == "else" || feature_names().any(|name| name == feature));
    }
    let each =
        |all: &[Syntax]| all.iter().map(|one| holds(libraries, one)).collect::<Result<Vec<_>>>();
    match keyword_form(requirement).filter(|_| !crate::stack::is_exhausted()) {
        Some(("not", [operand])) => Ok(!holds(libraries, operand)?),
        Some(("library", [name])) => Ok(libraries.has_library(name)),
        Some(("and", operands)) => Ok(!each(operands)?.contains(&false)),
        Some(("or", operands)) => Ok(each(operands)?.contains(&true)),
        _ => Err(Problem::new(requirement.position(), "malformed feature requirement")),
    }
}
