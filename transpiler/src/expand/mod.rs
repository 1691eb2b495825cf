//! The hygienic expander: from syntax to the core language.

mod binding_forms;
mod body;
mod chain;
mod classic;
mod conditionals;
mod coverage;
mod evaluator;
mod expression;
pub mod features;
mod foreign;
pub mod keyword;
pub mod library;
mod limits;
mod modules;
pub mod notes;
mod pattern;
mod quasiquote;
mod redefinition;
mod rules;
pub mod scope;
mod splicing;
mod suggest;
mod syntax_case;
mod template;
pub mod transformer;
mod unbound;

pub use body::BodyKind;
pub(crate) use classic::{definition, identifier};
pub use evaluator::{Evaluator, Failure, Transformer};
pub use library::Libraries;
pub use limits::transformer_limits;
pub(crate) use modules::names_module;

use crate::collections::Set;
use crate::diagnostic::{Problem, Result};
use crate::expand::library::Library;
use crate::ir::Var;
use crate::ir::core::Expr;
use keyword::Keyword;
use schemite_runtime::syntax::{Datum, Identifier, Name, Position, Syntax, fresh_mark};
use scope::{Binding, Local, Phase, Scope};
use std::rc::Rc;
use transformer::Macro;

/// Expansion stops after this many errors.
const MAX_PROBLEMS: usize = 20;

/// The same for an editor, which needs the rest of the file to be expanded.
const MAX_NOTED_PROBLEMS: usize = 1000;

/// Expands the body of one library or program.
pub struct Expander<'s> {
    libraries: &'s Libraries,
    library: Rc<Library>,
    /// Set only for an editor.
    notes: Option<&'s notes::Notes>,
    phase: Phase,
    top_level_phase: Phase,
    /// Errors after which expansion went on, to find more.
    problems: Vec<Problem>,
    /// The places of those that [`Expander::excuse_unbound`] may excuse.
    excusable: Set<Position>,
    /// Whether an error was such that nothing more should be tried.
    has_given_up: bool,
    classic: classic::State,
    redefinitions: redefinition::Redefinitions,
    /// The macro uses that have been rewritten. The lists that one introduces have its position.
    rewritten: Vec<(Position, Name)>,
    /// The innermost list that is being expanded as an expression.
    enclosing: Position,
    work: limits::Work,
    /// The macros that stand in for others, by their labels, inside a `fluid-let-syntax`.
    fluid_macros: Vec<(u64, Rc<Macro>)>,
    /// The local ribs that hold a macro, which in turn holds them.
    ribs_with_macros: Vec<Scope>,
}

/// A use of a keyword, taken apart.
#[derive(Clone, Copy)]
struct Form<'a> {
    keyword: Keyword,
    whole: &'a Syntax,
    operands: &'a [Syntax],
    position: Position,
    scope: &'a Scope,
}

impl<'a> Form<'a> {
    fn new(keyword: Keyword, syntax: &'a Syntax, scope: &'a Scope) -> Result<Form<'a>> {
        let form =
            Form { keyword, whole: syntax, operands: &[], position: syntax.position(), scope };
        match syntax.as_list() {
            Some([_, operands @ ..]) => Ok(Form { operands, ..form }),
            _ => Err(form.malformed()),
        }
    }

    fn malformed(&self) -> Box<Problem> {
        self.malformed_at(self.position)
    }

    fn malformed_at(&self, position: Position) -> Box<Problem> {
        let name = self.keyword.name();
        let position = position.or(self.position);
        match self.keyword.usage() {
            Some(usage) => Problem::new(position, format!("malformed `{name}`"))
                .with_help(format!("write it as {usage}")),
            None => Problem::new(position, format!("`{name}` is out of place here")),
        }
    }

    /// The items of a part of the form that must be a proper list.
    fn list(&self, part: &'a Syntax) -> Result<&'a [Syntax]> {
        part.as_list().ok_or_else(|| self.malformed_at(part.position()))
    }

    fn identifier(&self, part: &'a Syntax) -> Result<&'a Identifier> {
        part.as_identifier().ok_or_else(|| self.malformed_at(part.position()))
    }

    /// The two halves of each item of `((a b) ...)`.
    fn pairs(&self, part: &'a Syntax) -> Result<Vec<(&'a Syntax, &'a Syntax)>> {
        let halves = |pair: &'a Syntax| match self.list(pair)? {
            [first, second] => Ok((first, second)),
            _ => Err(self.malformed_at(pair.position())),
        };
        self.list(part)?.iter().map(halves).collect()
    }
}

/// The identifier that decides what a form is: the form itself, or its first item.
fn head_of(syntax: &Syntax) -> Option<&Identifier> {
    match syntax.datum_as_code() {
        Datum::List(items, _) => items.first()?.as_identifier(),
        _ => syntax.as_identifier(),
    }
}

impl<'s> Expander<'s> {
    pub fn new(libraries: &'s Libraries, library: Rc<Library>) -> Self {
        let phase = Phase(fresh_mark());
        let (problems, has_given_up, rewritten, enclosing, classic, work) = Default::default();
        Expander {
            libraries,
            notes: libraries.notes_on(&library),
            library,
            phase,
            top_level_phase: phase,
            problems,
            excusable: Set::default(),
            has_given_up,
            rewritten,
            enclosing,
            classic,
            work,
            redefinitions: Default::default(),
            fluid_macros: Vec::new(),
            ribs_with_macros: Vec::new(),
        }
    }

    /// Notes an error, and lets expansion go on unless there have been too many.
    fn report(&mut self, mut problem: Box<Problem>) {
        // What a transformer makes up, such as a temporary, has no position of its own.
        let latest_use = self.rewritten.last().map(|(position, _)| *position).unwrap_or_default();
        problem.position = problem.position.or(self.enclosing).or(latest_use);
        let note = self.origin(problem.position);
        // An editor shows an error in the template of another file's macro where that is used.
        if self.notes.is_some() && problem.position.file != self.enclosing.file {
            problem.position = self.enclosing.or(problem.position);
        }
        // Where a name is missing, any other complaint only follows from that.
        let is_known = |known: &Problem| {
            let follows = known.missing.is_some() && problem.missing.is_none();
            known.position == problem.position && (follows || known.message == problem.message)
        };
        if !self.has_given_up && !self.lacks_import() && !self.problems.iter().any(is_known) {
            self.problems.push(*problem.with_note(note));
        }
        let most = if self.notes.is_some() { MAX_NOTED_PROBLEMS } else { MAX_PROBLEMS };
        self.has_given_up |= self.problems.len() >= most && !self.libraries.is_surveying();
        self.has_given_up |= self.work.has_stopped.get();
    }

    /// Records the use of a macro at `position`, unless an outer one was just there.
    fn note_rewrite(&mut self, position: Position, name: &Name) {
        if self.rewritten.last().is_none_or(|(last, _)| *last != position) {
            self.rewritten.push((position, name.clone()));
        }
    }

    /// Names the macro use that introduced what is at `position`, if one did.
    fn origin(&self, position: Position) -> Option<String> {
        let around = self.enclosing;
        let is_inside =
            position.file == around.file && (around.start..around.end).contains(&position.start);
        let wanted = if is_inside { position } else { around };
        let (used_at, name) =
            self.rewritten.iter().find(|(at, _)| *at == wanted || *at == position)?;
        let file = self.libraries.sources.map.file(used_at.file)?;
        let path = file.source.path.display();
        let line = file.lines.number(used_at.start);
        Some(format!("this comes from the use of the macro `{name}` at {path}:{line}"))
    }

    /// Notes an error that would only be met again, and stops expansion.
    fn give_up(&mut self, problem: Box<Problem>) -> Box<Problem> {
        let position = problem.position;
        self.report(problem);
        self.has_given_up = true;
        Problem::new(position, "")
    }

    fn resolve(&self, identifier: &Identifier, scope: &Scope) -> Option<Binding> {
        self.libraries.resolve(identifier, scope)
    }

    /// Like [`resolve`](Self::resolve), for a name that is being used, and so may come from the
    /// dialect's reserve.
    fn resolve_use(&self, identifier: &Identifier, scope: &Scope) -> Option<Binding> {
        self.resolve(identifier, scope).or_else(|| {
            let name = Some(&identifier.name).filter(|name| !self.classic.defines(name))?;
            self.libraries.take_from_reserve(&self.library, name)?;
            self.resolve(identifier, scope)
        })
    }

    /// The keyword that `syntax` is, if it is an identifier for one.
    fn keyword(&self, syntax: &Syntax, scope: &Scope) -> Option<Keyword> {
        match self.resolve(syntax.as_identifier()?, scope)? {
            Binding::Keyword(keyword) => Some(keyword),
            _ => None,
        }
    }

    /// Binds an identifier in a rib that must not have it yet.
    fn bind(&self, name: &Syntax, rib: &Scope, local: Local) -> Result<()> {
        let identifier = name.as_identifier();
        let identifier =
            identifier.ok_or_else(|| Problem::new(name.position(), "expected a name"))?;
        let replaced = rib.bind(identifier, Binding::Local(fresh_mark(), local));
        self.notes.inspect(|notes| notes.note_binder(name, rib, name.position()));
        match replaced {
            None => Ok(()),
            Some(_) => {
                Err(Problem::new(name.position(), format!("`{}` is bound twice", identifier.name)))
            }
        }
    }

    fn bind_macro(&mut self, name: &Syntax, rib: &Scope, transformer: Rc<Macro>) -> Result<()> {
        self.ribs_with_macros.push(rib.clone());
        self.library.ribs_with_macros.add(rib);
        self.bind(name, rib, Local::Macro(transformer))
    }

    fn bind_variable(&self, name: &Syntax, rib: &Scope) -> Result<Var> {
        let var = name.as_identifier().map_or_else(Var::temporary, |id| Var::new(id.plain_name()));
        self.bind(name, rib, Local::Variable(var.clone(), self.phase))?;
        Ok(var)
    }

    fn call_primitive(&self, name: &str, arguments: Vec<Expr>, position: Position) -> Expr {
        Expr::Call(Box::new(Expr::Primitive(crate::ir::primitive(name))), arguments, position)
    }
}
