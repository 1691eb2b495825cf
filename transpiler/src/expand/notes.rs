//! Expansion for an editor. It notes what each name means, and goes on past every error.
#![cfg_attr(not(feature = "editor"), allow(dead_code))]

use super::classic::each_part;
use super::library::Library;
use super::scope::{Binding, Scope};
use super::{Expander, Libraries};
use crate::collections::Set;
use crate::source::LibraryId;
use crate::{Diagnostic, Diagnostics};
use schemite_runtime::syntax::{Datum, Identifier, Position, Syntax};
use std::cell::{Cell, RefCell};

/// How many times expansion goes on after it has met a limit. Each can take seconds.
const MAX_RECOVERIES: usize = 3;

/// What has been seen of the user's libraries and programs.
#[derive(Default)]
pub struct Notes {
    pub mentions: RefCell<Vec<Mention>>,
    /// The forms that have bodies, each with the scope inside.
    pub bodies: RefCell<Vec<(Position, Scope)>>,
    /// The templates of macros.
    pub templates: RefCell<Vec<Position>>,
    /// The names of libraries in import specs.
    pub imports: RefCell<Vec<(Position, LibraryId)>>,
    /// Each error, with the outermost import spec that has led to it, if one has.
    pub errors: RefCell<Vec<(Diagnostic, Position)>>,
    /// The libraries that lack an import. Any other error in one may only follow from that.
    pub(super) incomplete: RefCell<Set<LibraryId>>,
    recoveries: Cell<usize>,
}

/// One identifier.
pub struct Mention {
    pub identifier: Identifier,
    pub position: Position,
    pub scope: Scope,
    /// What the expander took it for. Nothing if it is unbound, or only stands in a template.
    pub binding: Option<Binding>,
    /// If it is bound here, the form that binds it.
    pub binder: Option<Position>,
}

impl Notes {
    /// Notes a use of `syntax`, or of its head if it is a list.
    pub(super) fn note_use(&self, syntax: &Syntax, scope: &Scope, binding: Option<&Binding>) {
        let name = match syntax.datum_as_code() {
            Datum::List(items, _) => items.first().unwrap_or(syntax),
            _ => syntax,
        };
        self.note(name, scope, binding, None);
    }

    pub(super) fn note_binder(&self, name: &Syntax, rib: &Scope, form: Position) {
        let binding = name.as_identifier().and_then(|id| rib.get(&id.name, id.marks()));
        self.note(name, rib, binding.as_ref(), Some(form));
    }

    /// Notes the names in a template, which mean what they do in `scope` unless a use shows otherwise.
    pub(super) fn note_template(&self, template: &Syntax, scope: &Scope) {
        self.templates.borrow_mut().push(template.position());
        each_part(template, |part| self.note(part, scope, None, None));
    }

    fn note(&self, name: &Syntax, scope: &Scope, of: Option<&Binding>, binder: Option<Position>) {
        let position = name.position().or(binder.unwrap_or_default());
        if let Some(identifier) = name.as_identifier().filter(|_| position.file != 0) {
            let (identifier, scope, binding) = (identifier.clone(), scope.clone(), of.cloned());
            let mention = Mention { identifier, position, scope, binding, binder };
            self.mentions.borrow_mut().push(mention);
        }
    }

    /// Does one import of `importer`, and puts the errors that it meets down to its `spec`.
    pub(super) fn import(
        &self,
        importer: &Library,
        spec: &Syntax,
        import: impl FnOnce() -> Result<(), Diagnostics>,
    ) {
        let known = self.errors.borrow().len();
        if let Err(errors) = import() {
            self.add_errors(errors);
            self.incomplete.borrow_mut().insert(importer.id.clone());
        }
        self.errors.borrow_mut()[known..].iter_mut().for_each(|error| error.1 = spec.position());
    }

    pub fn add_errors(&self, Diagnostics(errors): Diagnostics) {
        // An error with no words stands for one that has been reported.
        let errors = errors.into_iter().filter(|error| !error.message.is_empty());
        self.errors.borrow_mut().extend(errors.map(|error| (error, Position::default())));
    }
}

impl Libraries {
    /// The notes, if they are kept and `library` is the user's source.
    pub(super) fn notes_on(&self, library: &Library) -> Option<&Notes> {
        let is_for_eval = || library.is_interactive() || library.scope.is_confined.get();
        self.notes.get().filter(|_| !library.id.built_in && !is_for_eval())
    }

    /// Fails with any `errors` in `library`, unless notes are kept on it.
    pub(super) fn tolerate(
        &self,
        library: &Library,
        errors: Diagnostics,
    ) -> Result<(), Diagnostics> {
        match self.notes_on(library) {
            None if !errors.0.is_empty() => return Err(errors),
            Some(notes) if !notes.incomplete.borrow().contains(&library.id) => {
                notes.add_errors(errors)
            }
            _ => {}
        }
        Ok(())
    }
}

impl Expander<'_> {
    /// Whether errors are not worth reporting, since an import has failed.
    pub(super) fn lacks_import(&self) -> bool {
        self.notes.is_some_and(|notes| notes.incomplete.borrow().contains(&self.library.id))
    }

    /// Whether the next form is to be expanded even if the one at hand fails.
    pub(super) fn goes_on_after_errors(&self) -> bool {
        self.notes.is_some() && !self.classic.is_late
    }

    /// Starts afresh after a top-level form that has met a limit.
    pub(super) fn recover(&mut self) {
        if let Some(notes) = self.notes.filter(|_| self.has_given_up && !self.classic.is_late)
            && notes.recoveries.replace(notes.recoveries.get() + 1) < MAX_RECOVERIES
        {
            (self.has_given_up, self.work) = Default::default();
            self.libraries.failure.take();
        }
    }
}
