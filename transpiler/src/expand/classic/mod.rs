//! The mutable top level, which nearly every Scheme has outside its libraries.
//!
//! A program is still expanded whole, and a name that is defined once is still a constant. What
//! cannot be known until the program runs is left to `eval`, one top-level form at a time.

mod cells;
mod exports;
mod frames;
mod helpers;
mod literals;
mod loading;
mod names;
mod order;
mod reach;
mod read_time;
mod reentry;
mod requiring;

pub use helpers::definition;
pub(super) use names::{assign_repeated_definitions, uncurried};

use super::body::Deferred;
use super::library::Declaration;
use super::{BodyKind, Expander};
use crate::collections::Set;
use crate::diagnostic::{Problem, Result};
use crate::ir::core::{Expr, Letrec, Variable};
use crate::ir::{Constant, Global, Var};
use crate::source::LibraryId;
use reach::Reach;
use schemite_runtime::syntax::{Datum, Identifier, Name, Position, Syntax};

/// The library whose procedures the expanded code calls.
const TOP_LEVEL_LIBRARY: &str = "(schemite internal top-level)";

/// The library of SCM's callbacks, some of which run as a program starts and ends.
const CALLBACKS: &str = "(schemite internal scm interrupts)";

/// A program's body, and the variables that it exports.
type Program = (Letrec, Vec<(Name, Global)>);

/// What the expander keeps for a classic dialect.
#[derive(Default)]
pub(super) struct State {
    /// The bodies around the form at hand, innermost last.
    frames: Vec<frames::Frame>,
    helpers: helpers::Helpers,
    /// The top-level `define-syntax` and `import` forms that the form at hand has expanded into.
    pub macro_definitions: Vec<Syntax>,
    /// Whether the form at hand can be expanded only once the program is running.
    pub is_late: bool,
}

impl State {
    /// Whether code that runs during expansion may be given the program's own `name`.
    pub fn defines(&self, name: &Name) -> bool {
        self.helpers.has(name)
    }

    /// Takes account of the `forms` that an `include` has added to the top level.
    pub fn learn_included(&mut self, forms: &[Syntax]) {
        forms.iter().for_each(|form| self.helpers.learn(form));
    }

    /// Takes account of a definition that is made for such code.
    pub fn learn_for_macros(&mut self, definition: &Syntax) {
        self.helpers.learn_for_macros(definition);
    }
}

/// One form of the program.
struct Entry {
    syntax: Syntax,
    deferred: Vec<Deferred>,
    /// What `eval` must be given if it is to know the macros that the form defines.
    macro_definitions: Vec<Syntax>,
    is_late: bool,
    bindings: Vec<(Variable, Expr)>,
    problems: Vec<Problem>,
}

pub fn identifier(name: &str, position: Position) -> Syntax {
    Syntax::new(Datum::Identifier(Identifier::new(name)), position)
}

pub(super) fn symbol(name: &str) -> Expr {
    Expr::Constant(Constant::of(&identifier(name, Position::default())))
}

fn symbols(names: &[Name]) -> Expr {
    let names = names.iter().map(|name| identifier(name, Position::default())).collect();
    Expr::Constant(Constant::of(&Syntax::list(names, None, Position::default())))
}

fn effect(expression: Expr) -> (Variable, Expr) {
    (Variable::Local(Var::temporary()), expression)
}

/// Calls `visit` on `syntax` and on all that is in it.
pub(super) fn each_part<'a>(syntax: &'a Syntax, mut visit: impl FnMut(&'a Syntax)) {
    let mut pending = vec![syntax];
    while let Some(syntax) = pending.pop() {
        visit(syntax);
        match syntax.known_datum() {
            Datum::List(items, tail) => pending.extend(items.iter().chain(tail)),
            Datum::Vector(items) => pending.extend(items),
            _ => {}
        }
    }
}

impl Expander<'_> {
    /// Expands a program whose top level is mutable, and gives it with its definitions if they
    /// are exported.
    pub(in crate::expand) fn mutable_top_level(
        mut self,
        program: &Declaration,
    ) -> Result<Program, Vec<Problem>> {
        let program = self.mutable_program(program);
        self.conclude(program)
    }

    fn mutable_program(&mut self, program: &Declaration) -> Result<Program> {
        let imports = &program.imports[program.implicit_imports..];
        let exports_definitions = program.exports_definitions;
        let forms = self.with_loaded_files(&program.body)?;
        self.classic.helpers.learn_all(&forms);
        let mut entries: Vec<Entry> = forms.into_iter().map(|form| self.first_pass(form)).collect();
        // Code that was expanded before an import was replaced still means the import.
        let mut replaced = None;
        while replaced != Some(self.redefinitions.replacement_count()) {
            replaced = Some(self.redefinitions.replacement_count());
            entries.iter_mut().for_each(|entry| self.second_pass(entry));
        }
        self.go_to_the_end();

        for binding in entries.iter_mut().flat_map(|entry| &mut entry.bindings) {
            self.assign_if_setting(binding);
        }
        let code = entries.iter().flat_map(|entry| &entry.bindings).map(|(_, value)| value);
        let reach = Reach::of(self.libraries, &self.library.id, code);
        let first_late = entries.iter().find(|entry| entry.is_late);
        if let Some(entry) = first_late.filter(|_| program.is_module) {
            let message = "a macro here needs a value that exists only once the module has run";
            let help = "define that value inside (eval-when (expand load eval) ...)".to_owned();
            return Err(Problem::new(entry.syntax.position(), message).with_help(help));
        }
        let is_open = reach.has_eval && !program.is_module || first_late.is_some();
        let mut bindings = Vec::new();
        if is_open && !self.library.dialect.is_historical() {
            let dialect = vec![symbol(self.library.dialect.name())];
            bindings.push(effect(self.call_built_in(
                TOP_LEVEL_LIBRARY,
                "adopt-top-level!",
                dialect,
            )?));
        }
        if is_open && !imports.is_empty() {
            let form = [&[identifier("import", Position::default())], imports].concat();
            bindings.push(effect(self.later(&Syntax::list(form, None, Position::default()))?));
        }
        let defined = cells::defined(entries.iter().flat_map(|entry| &entry.bindings));
        let is_defined: Set<&Global> = defined.iter().collect();
        let mut follows_eval = false;
        let progress = (!exports_definitions).then(|| self.progress(&entries, &reach)).flatten();
        bindings.extend(progress.iter().flat_map(reentry::Progress::definitions));
        for (number, mut entry) in (1..).zip(entries) {
            self.order_operands(&mut entry.bindings);
            self.note_procedures(&mut entry.bindings, &reach)?;
            self.print_values(&mut entry.bindings)?;
            if is_open {
                let was_after_eval = follows_eval;
                follows_eval = follows_eval || self.calls_eval(&entry);
                self.open_up(&mut entry, &is_defined, was_after_eval)?;
            }
            if let Some(progress) = &progress {
                self.run_once(&mut entry.bindings, number, progress);
            }
            self.problems.append(&mut entry.problems);
            bindings.append(&mut entry.bindings);
        }
        if reach.includes_library(CALLBACKS) && !exports_definitions {
            bindings.insert(0, effect(self.call_built_in(CALLBACKS, "start-program", vec![])?));
            bindings.push(effect(self.call_built_in(CALLBACKS, "finish-program", vec![])?));
        }
        let mut body = Letrec { bindings, is_simultaneous: false };
        let is_known = !is_open && !self.library.dialect.is_historical();
        self.copy_literals(&mut body, &if is_known { reach } else { Reach::everything() })?;
        let exported = if exports_definitions { &defined[..] } else { &[] };
        let definitions = self.place_variables(&mut body, exported, is_open);
        Ok((body, definitions))
    }

    /// Expands forms for `eval` or a prompt.
    pub fn classic_entry(mut self, forms: &[Syntax]) -> Result<Letrec, Vec<Problem>> {
        let body = self.read_time_forms(forms).and_then(|forms| {
            let mut body = self.top_level_body(&forms, BodyKind::Program)?;
            self.order_operands(&mut body.bindings);
            self.note_procedures(&mut body.bindings, &Reach::everything())?;
            body.bindings.iter_mut().for_each(|binding| self.assign_if_setting(binding));
            self.copy_literals(&mut body, &Reach::everything())?;
            Ok(body)
        });
        self.conclude(body)
    }

    fn order_operands(&self, bindings: &mut [(Variable, Expr)]) {
        if self.library.dialect.evaluates_backwards() {
            bindings.iter_mut().for_each(|(_, value)| order::reverse_operands(value));
        }
    }

    /// Has the expressions among `bindings` show their values, if the dialect does that.
    fn print_values(&self, bindings: &mut [(Variable, Expr)]) -> Result<()> {
        let Some(printer) = self.library.dialect.value_printer() else { return Ok(()) };
        for (_, value) in bindings.iter_mut().filter(|(variable, _)| variable.as_global().is_none())
        {
            let expression = std::mem::replace(value, Expr::VOID);
            let thunk = Expr::lambda(Vec::new(), false, expression, Position::default());
            *value = self.call_built_in(printer, "print-values", vec![thunk])?;
        }
        Ok(())
    }

    fn first_pass(&mut self, syntax: Syntax) -> Entry {
        let scope = self.library.scope.clone();
        let deferred = self.scan(std::slice::from_ref(&syntax), &scope, BodyKind::Program);
        let deferred = deferred.map_err(|problem| self.report(problem)).unwrap_or_default();
        let mut macro_definitions = std::mem::take(&mut self.classic.macro_definitions);
        if deferred.is_empty() && !macro_definitions.is_empty() {
            macro_definitions = vec![syntax.clone()];
        }
        let is_late = std::mem::take(&mut self.classic.is_late);
        if is_late {
            self.has_given_up = false;
        }
        let bindings = Vec::new();
        let problems = std::mem::take(&mut self.problems);
        Entry { syntax, deferred, macro_definitions, is_late, bindings, problems }
    }

    fn second_pass(&mut self, entry: &mut Entry) {
        if !entry.is_late && !entry.deferred.is_empty() && !self.has_given_up {
            entry.bindings = self.finish(entry.deferred.clone()).bindings;
            entry.is_late = std::mem::take(&mut self.classic.is_late);
            entry.problems = std::mem::take(&mut self.problems);
            self.has_given_up &= !entry.is_late;
        }
    }

    /// Has `eval` take over an entry that it alone can expand, and learn the macros of any other.
    /// Where it `follows_eval`, the imports that it uses may have been redefined.
    fn open_up(
        &mut self,
        entry: &mut Entry,
        defined: &Set<&Global>,
        follows_eval: bool,
    ) -> Result<()> {
        // What the program calls and never defines may turn out to be a macro from a loaded file.
        let unknown = cells::unknown_operators(&entry.bindings, &self.library.id, defined);
        if entry.is_late || !unknown.is_empty() && !entry.problems.is_empty() {
            entry.bindings = vec![effect(self.later(&entry.syntax)?)];
            entry.problems.clear();
            return Ok(());
        }
        let mut compiled = Vec::new();
        for definition in &entry.macro_definitions {
            compiled.push(self.later(definition)?);
        }
        compiled.extend(entry.bindings.drain(..).map(|binding| self.as_statement(binding)));
        let mut code = Expr::sequence(compiled);
        let imports = if follows_eval { self.imports_in(&entry.syntax) } else { Vec::new() };
        if !unknown.is_empty() || !imports.is_empty() {
            let dialect = symbol(self.library.dialect.name());
            let arguments = vec![dialect, symbols(&unknown), symbols(&imports)];
            let test = self.call_built_in(TOP_LEVEL_LIBRARY, "any-changed?", arguments)?;
            code = Expr::conditional(test, self.later(&entry.syntax)?, code);
        }
        entry.bindings = vec![effect(code)];
        Ok(())
    }

    /// Whether running `entry` can call `eval`, other than through the program's own procedures.
    fn calls_eval(&self, entry: &Entry) -> bool {
        let values = entry.bindings.iter().map(|(_, value)| value);
        let run = values.filter(|value| !matches!(value, Expr::Lambda(_)));
        entry.is_late || Reach::of(self.libraries, &self.library.id, run).has_eval
    }

    /// The names in `form` that the top level has from a library.
    fn imports_in(&self, form: &Syntax) -> Vec<Name> {
        let mut names = Vec::new();
        each_part(form, |part| names.extend(part.as_identifier().map(|it| it.name.clone())));
        let mut seen = Set::default();
        names.retain(|name| match self.library.scope.get(name, 0) {
            Some(binding) if self.library.is_home_of(&binding) => false,
            binding => binding.is_some() && seen.insert(name.clone()),
        });
        names
    }

    /// Code that gives `form` to `eval`.
    fn later(&self, form: &Syntax) -> Result<Expr> {
        let arguments =
            vec![symbol(self.library.dialect.name()), Expr::Constant(Constant::of(form))];
        self.call_built_in(TOP_LEVEL_LIBRARY, "evaluate-in", arguments)
    }

    /// A call of the procedure `name` of a built-in library.
    pub(super) fn call_built_in(
        &self,
        library: &str,
        name: &str,
        arguments: Vec<Expr>,
    ) -> Result<Expr> {
        let failed = |why: String| Problem::new(Position::default(), format!("{library}: {why}"));
        let id: LibraryId =
            self.libraries.load_built_in(library).map_err(|errors| failed(errors.to_string()))?;
        let library = self.libraries.library(&id);
        let export = library.exports().iter().find(|export| *export.0 == *name);
        let callee = export.and_then(|export| super::redefinition::value_of(&export.1));
        let callee = callee.ok_or_else(|| failed(format!("there is no `{name}`")))?;
        Ok(Expr::Call(Box::new(callee), arguments, Position::default()))
    }
}
