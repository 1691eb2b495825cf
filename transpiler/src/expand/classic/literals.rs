//! What a classic program can do with its own text: change its constants, and ask a procedure
//! for its documentation or its source.

use super::super::{BodyKind, Expander};
use super::{Reach, TOP_LEVEL_LIBRARY, each_part};
use crate::Dialect;
use crate::diagnostic::{Problem, Result};
use crate::ir::core::{Expr, Lambda, Letrec, Variable};
use crate::ir::{Constant, Var};
use schemite_runtime::reader::Atom;
use schemite_runtime::syntax::{Datum, Name, Position, Syntax};

const ARRAYS_LIBRARY: &str = "(schemite internal guile arrays)";

/// The string that the body of `lambda` starts with, if there is more after it.
fn documentation(lambda: &Lambda) -> Option<Syntax> {
    let first = match &lambda.clauses.first()?.body {
        Expr::Sequence(expressions) => expressions.first()?,
        Expr::Letrec(letrec, _) => {
            letrec.bindings.first().filter(|(variable, _)| is_temporary(variable)).map(|b| &b.1)?
        }
        _ => return None,
    };
    match first {
        Expr::Constant(Constant::Datum(text))
            if let Datum::Atom(Atom::String(_)) = text.datum() =>
        {
            Some(text.clone())
        }
        _ => None,
    }
}

fn is_temporary(variable: &Variable) -> bool {
    matches!(variable, Variable::Local(var) if var.name() == Var::temporary().name())
}

/// Whether `callee` neither changes nor gives back a constant, and needs none decoded.
fn only_reads(callee: &Expr) -> bool {
    match callee {
        Expr::Primitive(primitive) => primitive.name.starts_with("%syntax-"),
        Expr::Reference(Variable::Global(global), _) => {
            global.library.built_in
                && matches!(&*global.name, "any-changed?" | "environment" | "evaluate-in")
        }
        _ => false,
    }
}

fn is_tag(item: &Syntax) -> bool {
    item.as_identifier().is_some_and(|it| it.name.starts_with('#'))
}

fn holds_tag(literal: &Expr) -> bool {
    let tags_only = Mutable { pairs: false, vectors: false, strings: false };
    matches!(literal, Expr::Constant(Constant::Datum(datum)) if tags_only.is_in(datum))
}

/// Which kinds of constant a program may change.
#[derive(Clone, Copy)]
struct Mutable {
    pairs: bool,
    vectors: bool,
    strings: bool,
}

impl Mutable {
    /// Whether `datum` holds one of them, or a form such as `#&x`, which only its copy stands for.
    fn is_in(self, datum: &Syntax) -> bool {
        let mut is_found = false;
        each_part(datum, |part| {
            is_found |= match part.known_datum() {
                Datum::List(..) => self.pairs,
                Datum::Vector(items) => self.vectors || items.first().is_some_and(is_tag),
                Datum::Atom(Atom::String(_)) => self.strings,
                _ => false,
            }
        });
        is_found
    }
}

impl Expander<'_> {
    /// Has each quoted list or vector copied once, before anything else runs, and each string too
    /// where that may be changed. One is left alone if nothing in `reach` could change it.
    pub(super) fn copy_literals(&self, body: &mut Letrec, reach: &Reach) -> Result<()> {
        if self.library.dialect == Dialect::R7rs {
            return Ok(());
        }
        let wanted = Mutable {
            pairs: reach.can_mutate(&["car", "cdr", "list"]),
            vectors: reach.can_mutate(&["vector"]),
            strings: reach.can_mutate(&["string"]) && self.has_mutable_strings(),
        };
        let copier = if self.has_mutable_strings() { "copy-whole-literal" } else { "copy-literal" };
        let mut copies = Vec::new();
        for (_, value) in &mut body.bindings {
            self.replace_literals(value, wanted, &mut copies);
        }
        let copy = |(variable, literal)| {
            let (library, copier) = match self.library.dialect {
                Dialect::Guile if holds_tag(&literal) => (ARRAYS_LIBRARY, "with-arrays"),
                _ => (TOP_LEVEL_LIBRARY, copier),
            };
            Ok((variable, self.call_built_in(library, copier, vec![literal])?))
        };
        body.bindings.splice(..0, copies.into_iter().map(copy).collect::<Result<Vec<_>>>()?);
        Ok(())
    }

    /// Expands a library or program in the Nausicaa language, which may change its constants.
    pub fn nausicaa_top_level(
        mut self,
        forms: &[Syntax],
        kind: BodyKind,
    ) -> Result<Letrec, Vec<Problem>> {
        let body = self.top_level_body(forms, kind);
        let body = body.and_then(|mut body| {
            self.copy_literals(&mut body, &Reach::everything()).map(|()| body)
        });
        self.conclude(body)
    }

    fn has_mutable_strings(&self) -> bool {
        self.library.dialect != Dialect::MzScheme
    }

    fn replace_literals(
        &self,
        expression: &mut Expr,
        wanted: Mutable,
        copies: &mut Vec<(Variable, Expr)>,
    ) {
        let is_copied = match expression {
            Expr::Constant(Constant::Datum(datum)) if datum.object().is_some() => true,
            Expr::Constant(Constant::Datum(datum)) => wanted.is_in(datum),
            Expr::Call(callee, operands, _) if only_reads(callee) => {
                let computed = operands.iter_mut().filter(|o| !matches!(o, Expr::Constant(_)));
                return computed.for_each(|operand| self.replace_literals(operand, wanted, copies));
            }
            _ => false,
        };
        if is_copied {
            let variable = Variable::Global(self.library.add_global(Name::new("literal")));
            let reference = Expr::Reference(variable.clone(), Position::default());
            copies.push((variable, std::mem::replace(expression, reference)));
        } else {
            expression
                .for_each_child_mut(&mut |child| self.replace_literals(child, wanted, copies));
        }
    }

    /// Keeps the documentation and the source of procedures, if the program could ask for them.
    pub(super) fn note_procedures(
        &self,
        bindings: &mut [(Variable, Expr)],
        reach: &Reach,
    ) -> Result<()> {
        for (_, value) in bindings {
            let source = self.source_of(value).filter(|_| reach.includes("source-of"));
            if reach.includes("documentation-of") {
                self.note_documentation(value)?;
            }
            source.map_or(Ok(()), |text| self.note(value, "with-source", text))?;
        }
        Ok(())
    }

    fn source_of(&self, value: &Expr) -> Option<Syntax> {
        let Expr::Lambda(Lambda { position, .. }) = value else { return None };
        let file = self.libraries.sources.map.file(position.file)?;
        let text = file.source.text.get(position.start as usize..position.end as usize)?;
        Some(Syntax::new(Datum::Atom(Atom::String(text.to_owned())), *position))
    }

    fn note_documentation(&self, expression: &mut Expr) -> Result<()> {
        let mut result = Ok(());
        expression.for_each_child_mut(&mut |child| {
            if result.is_ok() {
                result = self.note_documentation(child);
            }
        });
        match expression {
            Expr::Lambda(lambda) if let Some(text) = documentation(lambda) => {
                result.and(self.note(expression, "with-documentation", text))
            }
            _ => result,
        }
    }

    fn note(&self, procedure: &mut Expr, keeper: &str, text: Syntax) -> Result<()> {
        let text = Expr::Constant(Constant::Datum(text));
        let operands = vec![std::mem::replace(procedure, Expr::VOID), text];
        self.call_built_in(TOP_LEVEL_LIBRARY, keeper, operands).map(|call| *procedure = call)
    }
}
