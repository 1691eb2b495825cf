//! What there is to say of a name: how it is used, its comment, and what it is in Rust.

use super::{Analysis, Point, bytes};
use crate::LibraryId;
use crate::expand::scope::{Binding, Local};
use crate::expand::transformer::Macro;
use crate::ir::core::{Expr, Lambda};
use crate::package::comments::Comment;
use crate::package::proposed_signatures;
use crate::source::keyword_form;
use schemite_runtime::primitives::{Primitive, Type};
use schemite_runtime::syntax::{Datum, Position, Syntax};
use std::ops::Range;

impl Analysis<'_> {
    /// Markdown about the name or the library at `point`, and where that stands.
    pub fn hover(&self, point: Point) -> Option<(String, Range<Point>)> {
        let (offset, sources) = (self.text.offset(point), &self.libraries().sources);
        if let Some((position, library)) = self.import_at(offset) {
            let comment = Comment::above(sources, self.libraries().declaration_of(&library));
            let parts = [block("scheme", &library.name), comment.markdown().join("\n")];
            return Some((paragraphs(parts), self.text.range(bytes(position))));
        }
        let (place, binding) = self.binding_at(offset)?;
        let name = &self.text.mended.text[place.clone()];
        let definition = self.definition_of(&binding, &self.definitions());
        let lambda = definition.as_ref().and_then(|(at, name)| self.lambda(&binding, *at, name));
        let usages = Some(self.usages(name, &binding, lambda)).filter(|all| !all.is_empty());
        // A comment above a procedure is not about its parameters.
        let is_variable = matches!(binding, Binding::Local(..)) && usages.is_none();
        let comment = definition.filter(|_| !is_variable).map(|it| Comment::above(sources, it.0));
        let comment = comment.unwrap_or_default();
        let parts = [
            block("scheme", &usages.map_or_else(|| name.to_owned(), |all| all.join("\n"))),
            comment.markdown().join("\n"),
            self.in_rust(&binding, &comment).map(|it| block("rust", &it)).unwrap_or_default(),
            home(&binding).map(|library| format!("From `{}`.", library.name)).unwrap_or_default(),
        ];
        Some((paragraphs(parts), self.text.range(place)))
    }

    /// The procedure that the variable `name` is defined as, at `position`.
    fn lambda(&self, binding: &Binding, position: Position, name: &str) -> Option<Lambda> {
        let library = match binding {
            Binding::Global(global) => self.libraries().library(&global.library),
            Binding::Local(_, Local::Variable(..)) => self.library_at(position.start as usize)?,
            _ => return None,
        };
        let file = self.libraries().sources.map.file(position.file)?;
        // Either the name is in the procedure's header, or the procedure comes right after it.
        let is_defined_here = |Position { file: number, start, end }: Position| {
            let gap = file.source.text.get(position.end as usize..start as usize);
            number == position.file
                && gap.map_or(position.end <= end, |gap| !gap.contains(['(', ')']))
        };
        let mut found = None;
        for (_, value) in &library.body.get()?.bindings {
            value.walk(&mut |expression| match expression {
                Expr::Lambda(lambda)
                    if lambda.name.as_deref() == Some(name) && is_defined_here(lambda.position) =>
                {
                    found = Some(lambda)
                }
                _ => {}
            });
        }
        found.cloned()
    }

    /// The forms in which `name` may be used, where they are known.
    fn usages(&self, name: &str, binding: &Binding, lambda: Option<Lambda>) -> Vec<String> {
        if let Some(lambda) = lambda {
            let usage = |clause: &crate::ir::core::Clause| {
                let mut words =
                    Vec::from_iter(clause.parameters.iter().map(|it| it.name().to_string()));
                if clause.has_rest {
                    words.insert(words.len() - 1, ".".to_owned());
                }
                call(name, words)
            };
            return lambda.clauses.iter().map(usage).collect();
        }
        match binding {
            Binding::Keyword(keyword) => keyword.usage().map(str::to_owned).into_iter().collect(),
            Binding::Primitive(primitive) => primitive_usages(name, primitive),
            Binding::Global(global) => {
                let arities = self.libraries().variable(global).arities.clone().unwrap_or_default();
                let usage = |arity: &crate::ir::Arity| {
                    let required = (1..=arity.required).map(|number| format!("x{number}"));
                    call(name, required.chain(arity.has_rest.then(|| ". rest".to_owned())))
                };
                arities.iter().map(usage).collect()
            }
            Binding::GlobalMacro(library, index) => {
                let transformer =
                    self.libraries().library(library).macro_at(*index, self.libraries());
                transformer.map(|it| patterns(name, &it)).unwrap_or_default()
            }
            Binding::Local(_, Local::Macro(transformer)) => patterns(name, transformer),
            Binding::Local(..) => Vec::new(),
        }
    }

    /// What `schemite crate --typed` makes of a variable, if its library exports it.
    fn in_rust(&self, binding: &Binding, comment: &Comment) -> Option<String> {
        let Binding::Global(global) = binding else { return None };
        if let [(declared, _)] = &comment.signatures[..] {
            return Some(declared.clone());
        }
        let (libraries, id) = (self.libraries(), &global.library);
        home(binding).filter(|_| libraries.expanded_libraries().contains(id))?;
        let library = libraries.library(id);
        let (name, _) = library.exports().iter().find(|it| it.1.label() == binding.label())?;
        let mut all = self.signatures.borrow_mut();
        let file = all.entry(id.clone()).or_insert_with(|| proposed_signatures(self.session, id));
        let entry = |line: &str| Some(line.strip_prefix(&**name)?.strip_prefix(" = ")?.to_owned());
        file.as_ref()?.lines().find_map(entry)
    }
}

/// The user's library that `binding` is at the top level of.
fn home(binding: &Binding) -> Option<&LibraryId> {
    let library = match binding {
        Binding::Global(global) => &global.library,
        Binding::GlobalMacro(library, _) => library,
        _ => return None,
    };
    (!library.built_in && library.name.starts_with('(')).then_some(library)
}

fn call(name: &str, operands: impl IntoIterator<Item = String>) -> String {
    format!("({name}{})", String::from_iter(operands.into_iter().map(|it| format!(" {it}"))))
}

/// A call for each number of arguments, which are named after their types.
fn primitive_usages(name: &str, primitive: &Primitive) -> Vec<String> {
    let word = |index| match primitive.signature.argument(index) {
        Type::Any => "object".to_owned(),
        of => crate::package::scheme_name(&format!("{of:?}")),
    };
    let usage = |case: &schemite_runtime::primitives::Case| {
        let (fewest, most) = case.arity;
        let more = match most {
            usize::MAX => vec![word(fewest) + " ..."],
            _ => (fewest..most).map(|index| format!("[{}]", word(index))).collect(),
        };
        call(name, (0..fewest).map(word).chain(more))
    };
    // A case that a later one covers is only there for speed.
    let cases = primitive.cases.iter().enumerate().filter(|(index, case)| {
        let covers = |(fewest, most)| fewest <= case.arity.0 && case.arity.1 <= most;
        !primitive.cases[index + 1..].iter().any(|later| covers(later.arity))
    });
    cases.map(|(_, case)| usage(case)).collect()
}

/// The patterns of a macro that is defined by `syntax-rules`.
fn patterns(name: &str, transformer: &Macro) -> Vec<String> {
    let Macro::Rules(form, ..) = transformer else { return Vec::new() };
    let operands = keyword_form(form).map(|(_, operands)| operands).unwrap_or_default();
    let rules = operands.iter().skip_while(|it| it.as_identifier().is_some()).skip(1);
    let usage = |rule: &Syntax| {
        let Datum::List(items, tail) = rule.as_list()?.first()?.datum() else { return None };
        let tail = tail.iter().map(|tail| format!(". {}", tail.to_text()));
        Some(call(name, items.iter().skip(1).map(Syntax::to_text).chain(tail)))
    };
    rules.filter_map(usage).collect()
}

fn block(language: &str, code: &str) -> String {
    format!("```{language}\n{code}\n```")
}

fn paragraphs(parts: impl IntoIterator<Item = String>) -> String {
    Vec::from_iter(parts.into_iter().filter(|part| !part.is_empty())).join("\n\n")
}
