//! Expands libraries and programs.

use super::Library;
use super::declaration::{Declaration, ENCLOSING_KEYWORD, mentions_r7rs};
use super::scripts::uncalled_main;
use crate::collections::{Map, Set};
use crate::diagnostic::{Problem, Result};
use crate::dialect::Rules;
use crate::expand::Expander;
use crate::expand::Libraries;
use crate::expand::keyword::Keyword;
use crate::expand::scope::Binding;
use crate::ir::Global;
use crate::source::language::Header;
use crate::source::{
    LibraryId, Reference, Source, declared_name, guile_modules, starts_with_library,
};
use crate::{Diagnostics, Dialect};
use schemite_runtime::syntax::{
    Datum, Identifier, Marker, Name, Position, Scope, Syntax, seed_marks,
};
use std::rc::Rc;

/// What some source files define.
#[derive(Clone, Default)]
pub struct Unit {
    /// The libraries, in the order of their forms.
    pub libraries: Vec<LibraryId>,
    /// The program, if there are other forms too.
    pub program: Option<LibraryId>,
}

impl Unit {
    /// The libraries, then the program.
    pub fn all(&self) -> impl Iterator<Item = &LibraryId> {
        self.libraries.iter().chain(&self.program)
    }
}

/// What files are loaded for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// A Guile module is a library.
    Conversion,
    /// The last Guile module in a file is the program.
    Program,
    /// Besides, the program's `main` is called, as SRFI 22 has it.
    Script,
}

impl Libraries {
    /// Expands the libraries in `sources`, which may import each other, and at most one program.
    pub fn load(&self, sources: Vec<Source>, purpose: Purpose) -> Result<Unit, Diagnostics> {
        let (mut unit, mut program) = (Unit::default(), None);
        for source in sources {
            let name = Name::new(&source.label.replace('(', "_"));
            let entry_point = Header::of(&source.text).entry_point().map(str::to_owned);
            let (dialect, mut others) = self.sources.check(self.sources.read_program(source))?;
            if purpose != Purpose::Conversion
                && let Some(body) = others.last().and_then(guile_modules::body).map(<[_]>::to_vec)
            {
                others.splice(others.len() - 1.., body);
            }
            let entry_point = match purpose {
                Purpose::Script => entry_point.or_else(|| uncalled_main(&others)),
                _ => {
                    entry_point.filter(|_| !others.iter().all(|form| declared_name(form).is_some()))
                }
            };
            others.extend(entry_point.map(|name| self.call_of_entry_point(&name)).transpose()?);
            let declared = self.sources.check(self.declare_libraries(&mut others))?;
            if !others.is_empty() || declared.is_empty() {
                let position = others.first().map(Syntax::position).unwrap_or_default();
                if let Some((other, ..)) = program.replace((name, dialect, others)) {
                    let message = format!("this is a program, and so is {other}");
                    return self.sources.check(Err(Problem::new(position, message)));
                }
            }
            unit.libraries.extend(declared);
        }
        let libraries = unit.libraries.iter().map(|id| self.expanded(id, Position::default()));
        Diagnostics::gather(libraries.filter_map(Result::err))?;
        if let Some((name, dialect, forms)) = program {
            unit.program = Some(self.define_program(name, dialect, &forms)?);
        }
        Ok(unit)
    }

    pub(super) fn define_program(
        &self,
        name: Name,
        dialect: Dialect,
        forms: &[Syntax],
    ) -> Result<LibraryId, Diagnostics> {
        let declaration = Declaration::of_program(self, dialect, forms, dialect.imports());
        let mut declaration = self.sources.check(declaration)?;
        declaration.loosen_if_r7rs();
        let library = self.start(LibraryId { name, built_in: false }, Vec::new(), &declaration);
        self.define(library, declaration).map(|program| program.id.clone())
    }

    /// Like [`load`](Self::load), but each plain file in a classic dialect becomes a library, which
    /// is named after it and exports the variables that it defines.
    pub fn load_libraries(&self, sources: Vec<Source>) -> Result<Unit, Diagnostics> {
        let is_plain = |source: &Source| {
            self.sources.dialect_of(source).is_classic() && !starts_with_library(&source.text)
        };
        let (plain, others): (Vec<_>, _) = sources.into_iter().partition(is_plain);
        let mut unit = self.load(others, Purpose::Conversion)?;
        for source in plain {
            unit.libraries.push(self.load_definitions(source)?);
        }
        Ok(unit)
    }

    fn load_definitions(&self, source: Source) -> Result<LibraryId, Diagnostics> {
        let stem = source.path.file_stem().unwrap_or_default().to_string_lossy();
        let name = Name::new(&format!("({})", stem.replace([' ', '(', ')'], "-")));
        let (dialect, forms) = self.sources.check(self.sources.read_program(source))?;
        let mut declaration = self.sources.check(Declaration::of_program(
            self,
            dialect,
            &forms,
            dialect.imports(),
        ))?;
        declaration.exports_definitions = true;
        let id = LibraryId { name, built_in: false };
        if self.ready(&id).is_some() {
            let message = format!("two files would both become the library {}", id.name);
            return Err(crate::Diagnostic::general(message).into());
        }
        self.define(self.start(id, Vec::new(), &declaration), declaration)
            .map(|library| library.id.clone())
    }

    /// Expands a block: `import` forms, or else `(rnrs)`, and then a body. It becomes a library
    /// that exports one procedure, whose parameters the body can use.
    pub fn load_block(
        &self,
        source: Source,
        parameters: &[&str],
    ) -> Result<LibraryId, Diagnostics> {
        let (dialect, forms) = self.sources.check(self.sources.read_block(source))?;
        let mut declaration =
            self.sources.check(Declaration::of_program(self, dialect, &forms, ""))?;
        if !dialect.is_classic() {
            let imports = if dialect == Dialect::R6rs { "(rnrs)" } else { dialect.imports() };
            declaration.imports.splice(..0, self.sources.check(crate::source::read(imports, 0))?);
        }
        declaration.enclose("scheme!", parameters);
        let library = self.start(self.fresh_id("block"), Vec::new(), &declaration);
        library.scope.insert((Name::new(ENCLOSING_KEYWORD), 0, Binding::Keyword(Keyword::Define)));
        self.define(library, declaration).map(|library| library.id.clone())
    }

    /// Expands the built-in library called `name`, unless it is compiled.
    pub fn load_built_in(&self, name: &str) -> Result<LibraryId, Diagnostics> {
        let importer = LibraryId { name: Name::new(name), built_in: true };
        let reference = Reference {
            parts: importer.parts().into_iter().map(str::to_owned).collect(),
            version: None,
        };
        self.find(&reference, &importer, Position::default()).map(|library| library.id.clone())
    }

    /// An identifier for what `name` means inside a built-in `library`, whatever a program binds.
    pub(crate) fn built_in_word(
        &self,
        library: &str,
        name: &str,
        position: Position,
    ) -> Result<Syntax, Diagnostics> {
        let scope: Rc<dyn Scope> = self.library(&self.load_built_in(library)?).scope.clone();
        let word = Marker::fresh().introduce(&Identifier::new(name), &scope);
        Ok(Syntax::new(Datum::Identifier(word), position))
    }

    /// Takes the library forms out of `forms`, to be expanded when they are imported.
    pub(crate) fn declare_libraries(&self, forms: &mut Vec<Syntax>) -> Result<Vec<LibraryId>> {
        let mut declared = Vec::new();
        for form in std::mem::take(forms) {
            let Some(name) = declared_name(&form).transpose()? else {
                forms.push(form);
                continue;
            };
            let id = LibraryId { name: name.name(), built_in: false };
            if self.declared.borrow().contains_key(&id) {
                return Err(Problem::new(
                    form.position(),
                    format!("the library {} is defined twice", id.name),
                ));
            }
            self.declared.borrow_mut().insert(id.clone(), form);
            declared.push(id);
        }
        Ok(declared)
    }

    /// The same for a file that a program loads, as it may do more than once.
    pub(crate) fn declare_loaded_libraries(&self, forms: &mut Vec<Syntax>) -> Result<()> {
        let is_known = |form: &Syntax| {
            let id = |name: Reference| LibraryId { name: name.name(), built_in: false };
            let id = declared_name(form).and_then(Result::ok).map(id);
            id.is_some_and(|id| self.declared.borrow().contains_key(&id))
        };
        forms.retain(|form| !is_known(form));
        self.declare_libraries(forms).map(drop)
    }

    fn fresh_id(&self, kind: &str) -> LibraryId {
        let name = Name::new(&format!("{kind} {}", self.registered.get()));
        LibraryId { name, built_in: false }
    }

    /// A top level with no body, for `eval` or a prompt.
    pub(crate) fn environment(
        &self,
        imports: &[Syntax],
        rules: Rules,
        dialect: Dialect,
    ) -> Result<Rc<Library>, Diagnostics> {
        let is_confined = rules == Rules::Strict;
        let is_r7rs = is_confined && imports.iter().any(mentions_r7rs);
        let rules = if is_r7rs { Rules::Relaxed } else { rules };
        let library = Library::new(self.fresh_id("environment"), Vec::new(), rules);
        let library = Library { dialect, ..library };
        // Only variables lead back to their library, so one that can have none is freed with its users.
        let library =
            if library.is_interactive() { self.register(library) } else { Rc::new(library) };
        library.is_instantiated.set(true);
        library.scope.is_confined.set(is_confined);
        self.import_all(&library, imports).map(|()| library)
    }

    pub(super) fn define_library(
        &self,
        id: &LibraryId,
        form: &Syntax,
    ) -> Result<Rc<Library>, Diagnostics> {
        let version = self
            .sources
            .check(declared_name(form).map_or(Ok(Vec::new()), |name| name?.own_version()))?;
        let declaration = self.sources.check(Declaration::of_library(self, form))?;
        self.define(self.start(id.clone(), version, &declaration), declaration)
    }

    fn start(&self, id: LibraryId, version: Vec<u64>, declaration: &Declaration) -> Rc<Library> {
        let library = Library::new(id, version, declaration.rules);
        let excuses_unbound = declaration.excuses_unbound && !library.id.built_in;
        self.register(Library { dialect: declaration.dialect, excuses_unbound, ..library })
    }

    fn define(
        &self,
        library: Rc<Library>,
        mut declaration: Declaration,
    ) -> Result<Rc<Library>, Diagnostics> {
        let notes = self.notes_on(&library);
        let count_errors = || notes.map_or(0, |notes| notes.errors.borrow().len());
        let known_errors = count_errors();
        self.import_all(&library, &declaration.imports)?;
        let outer_marks = seed_marks(library.id.stable_hash());
        let expander = Expander::new(self, library.clone());
        let body = match library.rules {
            Rules::Mutable => expander.mutable_top_level(&declaration),
            _ if declaration.is_nausicaa() => expander
                .nausicaa_top_level(&declaration.body, declaration.kind)
                .map(|body| (body, Vec::new())),
            _ => expander
                .top_level(&declaration.body, declaration.kind)
                .map(|body| (body, Vec::new())),
        };
        seed_marks(outer_marks);
        let tolerate = |problems| self.tolerate(&library, self.sources.diagnose(problems));
        let (mut body, definitions) =
            body.or_else(|problems| tolerate(problems).map(|()| Default::default()))?;
        for spec in library.body_exports.take() {
            self.sources.check(declaration.export(&spec))?;
        }
        if let Some(notes) = notes {
            declaration.exports.iter().for_each(|it| notes.note_use(&it.0, &library.scope, None));
        }
        let mut exports = match library.rules {
            Rules::Mutable if declaration.is_module => {
                module_exports(&library, &declaration, definitions)
            }
            Rules::Mutable => definitions
                .into_iter()
                .map(|(name, global)| (name, Binding::Global(global)))
                .collect(),
            _ => {
                let (exports, problems) = exports(&library, &declaration);
                tolerate(problems).map(|()| exports)?
            }
        };
        for set in &declaration.passed_on {
            exports.append(&mut self.import_set(&library, set)?);
        }
        let mut seen = Set::default();
        exports.retain(|(name, _)| seen.insert(name.clone()));
        self.sources.check(self.supply_late_imports(&library, &exports, &mut body))?;
        // What has errors is only there to be looked at, and so is what imports that.
        let is_sound = |id: &LibraryId| self.expanded.borrow().contains(id);
        if notes.is_none()
            || count_errors() == known_errors && library.invoked.borrow().iter().all(is_sound)
        {
            self.expanded.borrow_mut().push(library.id.clone());
        }
        library.body.get_or_init(|| body);
        library.exports.get_or_init(|| exports);
        Ok(library)
    }
}

/// The export by which a module offers all that it defines.
const ALL_DEFINED: &str = "%all-defined";

/// What a module of Guile or Racket exports, given the places of its `definitions`. It may list any name.
fn module_exports(
    module: &Library,
    declaration: &Declaration,
    definitions: Vec<(Name, Global)>,
) -> Vec<(Name, Binding)> {
    let places = Map::from_iter(definitions);
    let name = |word: &Syntax| Some(word.as_identifier()?.name.clone());
    let names = |(inner, outer): &(Syntax, Syntax)| name(inner).zip(name(outer));
    let mut listed = Vec::from_iter(declaration.exports.iter().filter_map(names));
    if listed.iter().any(|(inner, _)| **inner == *ALL_DEFINED) {
        let own = module.scope.entries().into_iter();
        let own = own.filter(|(_, marks, binding)| *marks == 0 && module.is_home_of(binding));
        listed.extend(own.map(|(name, ..)| (name.clone(), name)));
    }
    let export = |(inner, outer): (Name, Name)| {
        let binding = match module.scope.get(&inner, 0)? {
            Binding::Global(global) if global.library == module.id => {
                Binding::Global(places.get(&global.name)?.clone())
            }
            binding => binding,
        };
        Some((outer, binding))
    };
    listed.into_iter().filter_map(export).collect()
}

fn exports(library: &Library, declaration: &Declaration) -> (Vec<(Name, Binding)>, Vec<Problem>) {
    let (mut exports, mut labels, mut problems) = (Vec::new(), Map::default(), Vec::new());
    for (inner, outer) in &declaration.exports {
        let Some((identifier, outer)) = inner.as_identifier().zip(outer.as_identifier()) else {
            continue;
        };
        let (name, outer) = (&identifier.name, &outer.name);
        let Some(binding) = library.scope.get(name, 0) else {
            problems.push(*Problem::new(
                inner.position(),
                format!("`{name}` is exported but not defined"),
            ));
            continue;
        };
        if let Binding::Global(global) = &binding
            && library.rules == Rules::Strict
            && global.library == library.id
            && let Some(position) = library.variable(global.index).assignment.get()
        {
            problems.push(*Problem::new(
                position,
                format!("`{name}` is exported, so it cannot be assigned"),
            ));
        }
        match labels.insert(outer.clone(), binding.label()) {
            None => exports.push((outer.clone(), binding)),
            Some(label) if label == binding.label() => {}
            Some(_) => problems
                .push(*Problem::new(inner.position(), format!("`{outer}` is exported twice"))),
        }
    }
    (exports, problems)
}
