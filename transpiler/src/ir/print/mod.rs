//! Prints each intermediate language for people to read.

#[cfg(feature = "emit")]
pub mod cfg;
pub mod core;
mod doc;
#[cfg(feature = "emit")]
pub mod lir;
#[cfg(feature = "emit")]
pub mod tree;

use super::core::Variable;
use super::{Constant, Lambda, Var};
use crate::collections::Map;
use crate::source::LibraryId;
use doc::Doc;
use schemite_runtime::printer;
use schemite_runtime::syntax::Datum;
use schemite_runtime::value::Value;

/// Gives a suffix to each variable whose name another has.
#[derive(Default)]
struct Names {
    given: Map<Variable, String>,
    /// How many variables have each name so far.
    counts: Map<String, usize>,
}

impl Names {
    fn variable(&mut self, variable: &Variable) -> Doc {
        let name = self.given.entry(variable.clone()).or_insert_with(|| {
            let text = symbol(variable.name());
            let count = self.counts.entry(text.clone()).or_default();
            *count += 1;
            if *count == 1 { text } else { format!("{text}.{count}") }
        });
        Doc::Word(name.clone())
    }

    fn local(&mut self, var: &Var) -> Doc {
        self.variable(&Variable::Local(var.clone()))
    }

    fn primitive(&mut self, name: &str) -> Doc {
        self.counts.entry(name.into()).or_insert(1);
        Doc::Word(name.into())
    }

    fn lambda<E, P>(&mut self, lambda: &Lambda<E, P>, body: fn(&mut Names, &E) -> Doc) -> Doc {
        let clauses = lambda.clauses.iter().map(|clause| {
            let mut names: Vec<Doc> = clause.parameters.iter().map(|p| self.local(p)).collect();
            let formals = match (clause.has_rest, names.len()) {
                (true, 1) => names.remove(0),
                (true, count) => {
                    names.insert(count - 1, Doc::Word(".".into()));
                    Doc::list(names, usize::MAX)
                }
                (false, _) => Doc::list(names, usize::MAX),
            };
            [formals, body(self, &clause.body)]
        });
        match <[_; 1]>::try_from(clauses.collect::<Vec<_>>()) {
            Ok([only]) => Doc::special("lambda", 1, only),
            Err(all) => Doc::special("case-lambda", 0, all.into_iter().map(|c| Doc::list(c, 0))),
        }
    }
}

fn symbol(name: &str) -> String {
    let mut text = String::new();
    printer::write_symbol(name, &mut text);
    text
}

/// An expression for `constant`.
fn constant(constant: &Constant) -> String {
    match constant {
        Constant::Immediate(Value::VOID) => "(if #f #f)".into(),
        Constant::Immediate(Value::NULL) => "'()".into(),
        Constant::Immediate(value) => printer::write(*value),
        Constant::Datum(datum) => match (datum.datum(), datum.to_text()) {
            (Datum::Atom(_) | Datum::Opaque(_), text) => text,
            (_, text) => format!("'{text}"),
        },
        Constant::Syntax(closed) => format!("#'{}", closed.syntax.to_text()),
        Constant::Unwritable(text, _) => text.to_string(),
    }
}

/// The line that goes above the code of a library.
pub fn heading(library: &LibraryId) -> String {
    format!(";;; {}\n", library.name)
}
