//! The clauses of `cond-expand`.

use crate::Dialect;
use crate::diagnostic::{Problem, Result};
use crate::expand::Libraries;
use crate::source::keyword_form;
use schemite_runtime::primitives::programs::feature_names;
use schemite_runtime::reader::UNREADABLE;
use schemite_runtime::syntax::{Datum, Syntax};

/// The forms of the first clause whose requirement holds for code in `dialect`.
pub fn choose<'a>(
    libraries: &Libraries,
    dialect: Dialect,
    clauses: &'a [Syntax],
) -> Result<&'a [Syntax]> {
    for clause in clauses {
        let Some([requirement, forms @ ..]) = clause.as_list() else {
            return Err(Problem::new(clause.position(), "expected (requirement form ...)"));
        };
        if holds(libraries, dialect, requirement)? {
            return check_readable(forms).map(|()| forms);
        }
    }
    Ok(&[])
}

/// Reports what the reader has passed over in `forms`, unless it is in another `cond-expand`.
fn check_readable(forms: &[Syntax]) -> Result<()> {
    let mut pending = Vec::from_iter(forms.iter().rev());
    while let Some(part) = pending.pop() {
        match part.known_datum() {
            Datum::Identifier(word) if let Some(why) = word.name.strip_prefix(UNREADABLE) => {
                return Err(Problem::new(part.position(), why));
            }
            _ if matches!(keyword_form(part), Some(("cond-expand", _))) => {}
            Datum::List(items, tail) => pending.extend(items.iter().chain(tail).rev()),
            Datum::Vector(items) => pending.extend(items.iter().rev()),
            _ => {}
        }
    }
    Ok(())
}

fn holds(libraries: &Libraries, dialect: Dialect, requirement: &Syntax) -> Result<bool> {
    if let Some(feature) = requirement.as_identifier().map(|identifier| &*identifier.name) {
        return Ok(feature == "else"
            || dialect.features().contains(&feature)
            || feature_names().any(|name| name == feature));
    }
    let each = |all: &[Syntax]| {
        all.iter().map(|one| holds(libraries, dialect, one)).collect::<Result<Vec<_>>>()
    };
    match keyword_form(requirement).filter(|_| !crate::stack::is_exhausted()) {
        Some(("not", [operand])) => Ok(!holds(libraries, dialect, operand)?),
        Some(("library", [name])) => Ok(libraries.has_library(name)),
        Some(("and", operands)) => Ok(!each(operands)?.contains(&false)),
        Some(("or", operands)) => Ok(each(operands)?.contains(&true)),
        _ => Err(Problem::new(requirement.position(), "malformed feature requirement")),
    }
}
