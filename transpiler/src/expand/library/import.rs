//! Import sets.

use super::Library;
use super::declaration::{mentions_partial_library, precedence};
use crate::collections::{Map, Set};
use crate::diagnostic::{Missing, Problem, Result};
use crate::dialect::Rules;
use crate::expand::Libraries;
use crate::expand::scope::Binding;
use crate::ir::Global;
use crate::source::{LibraryId, Reference, keyword_form};
use crate::{Diagnostics, Dialect};
use schemite_runtime::syntax::{Name, Syntax};

pub type Names = Vec<(Name, Binding)>;

/// The name of the R6RS procedure that `binding` is a refinement of. The two may be imported
/// together, and then the refinement wins.
fn refined_by(binding: &Binding) -> Option<&str> {
    match binding {
        // R7RS counts only decimal digits as numeric.
        Binding::Primitive(primitive) if primitive.name == "%char-decimal-digit?" => {
            Some("char-numeric?")
        }
        // MIT's also flush the console.
        Binding::Global(Global { library, name, .. })
            if library.built_in && *library.name == *"(schemite internal mit ports)" =>
        {
            Some(&**name).filter(|name| ["newline", "write-char"].contains(name))
        }
        _ => None,
    }
}

/// The set inside a form such as `(only set name ...)`, with the keyword and the rest.
fn wrapper(set: &Syntax) -> Option<(&str, &Syntax, &[Syntax])> {
    match keyword_form(set)? {
        (keyword @ ("only" | "except" | "prefix" | "rename"), [inner, rest @ ..]) => {
            inner.as_list().map(|_| (keyword, inner, rest))
        }
        _ => None,
    }
}

fn name_of(syntax: &Syntax) -> Result<&Name> {
    let identifier = syntax.as_identifier();
    identifier.map(|id| &id.name).ok_or_else(|| Problem::new(syntax.position(), "expected a name"))
}

/// The set in an import spec, and whether it is imported for run time.
fn without_levels(spec: &Syntax) -> Result<(&Syntax, bool)> {
    let Some(("for", [set, levels @ ..])) = keyword_form(spec)
        .filter(|(_, rest)| rest.first().is_some_and(|set| set.as_list().is_some()))
    else {
        return Ok((spec, true));
    };
    let is_run_time =
        |level: &Syntax| match (level.as_identifier().map(|id| &*id.name), keyword_form(level)) {
            (Some(name @ ("run" | "expand")), _) => Ok(name == "run"),
            (_, Some(("meta", [n]))) if let Some(n) = crate::source::integer(n) => Ok(n == 0),
            _ => Err(Problem::new(level.position(), "a level is run, expand or (meta n)")),
        };
    Ok((set, levels.iter().map(is_run_time).collect::<Result<Vec<_>>>()?.contains(&true)))
}

pub fn modify(mut names: Names, set: &Syntax, keyword: &str, operands: &[Syntax]) -> Result<Names> {
    let known: Set<Name> = names.iter().map(|(name, _)| name.clone()).collect();
    let present = |syntax: &Syntax| match name_of(syntax)? {
        name if known.contains(name) => Ok(name.clone()),
        name => {
            let message = format!("the import set has no `{name}`");
            let mut problem = Problem::new(syntax.position(), message);
            problem.missing = Some(Missing::Name(name.to_string()));
            Err(problem)
        }
    };
    match (keyword, operands) {
        ("only" | "except", _) => {
            // Only a use of a name that schemite lacks is an error.
            let is_lenient = mentions_partial_library(set);
            let listed = operands.iter().map(present).filter(|name| name.is_ok() || !is_lenient);
            let listed = listed.collect::<Result<Set<_>>>()?;
            names.retain(|(name, _)| listed.contains(name) == (keyword == "only"));
        }
        ("prefix", [prefix]) => {
            let prefix = name_of(prefix)?;
            names.iter_mut().for_each(|(name, _)| *name = Name::new(&format!("{prefix}{name}")));
        }
        ("rename", _) => {
            let mut renamed = Map::<Name, Vec<Name>>::default();
            for pair in operands {
                let Some([old, new]) = pair.as_list() else {
                    return Err(Problem::new(pair.position(), "expected (old-name new-name)"));
                };
                renamed.entry(present(old)?).or_default().push(name_of(new)?.clone());
            }
            let rename = |(name, binding): (Name, Binding)| {
                let new = renamed.remove(&name).unwrap_or_else(|| vec![name]);
                new.into_iter().map(move |name| (name, binding.clone()))
            };
            names = names.into_iter().flat_map(rename).collect();
        }
        _ => return Err(Problem::new(set.position(), "write it as (prefix library name)")),
    }
    Ok(names)
}

/// An import set, and those inside it.
fn layers(set: &Syntax) -> impl Iterator<Item = &Syntax> {
    std::iter::successors(Some(set), |set| Some(wrapper(set)?.1))
}

/// What an import `set` makes of the `names` of its library. `note` sees each name that the set
/// lists, with those that it is among.
pub fn narrowed(mut names: Names, set: &Syntax, note: impl Fn(&Syntax, &Names)) -> Result<Names> {
    let wrappers = Vec::from_iter(layers(set).filter_map(|set| Some((set, wrapper(set)?))));
    for (set, (keyword, _, operands)) in wrappers.into_iter().rev() {
        for operand in operands.iter().filter(|_| keyword != "prefix") {
            note(operand.as_list().and_then(<[_]>::first).unwrap_or(operand), &names);
        }
        names = modify(names, set, keyword, operands)?;
    }
    Ok(names)
}

impl Libraries {
    /// The names of one import spec of `importer`.
    pub(crate) fn import_set(
        &self,
        importer: &Library,
        spec: &Syntax,
    ) -> Result<Names, Diagnostics> {
        let (set, is_run_time) = self.sources.check(without_levels(spec))?;
        let reference = match layers(set).last().unwrap_or(set) {
            set if let Some(("library", [name])) = keyword_form(set)
                .filter(|(_, rest)| rest.iter().all(|name| name.as_list().is_some())) =>
            {
                name
            }
            name => name,
        };
        let library = self.find(
            &self.sources.check(Reference::parse(reference))?,
            &importer.id,
            reference.position(),
        )?;
        let mut names =
            self.sources.check(self.granted_exports(importer, &library, reference.position()))?;
        if is_run_time && !library.id.built_in {
            importer.invoked.borrow_mut().push(library.id.clone());
        }
        let is_r6rs = library.id.built_in && library.id.name.starts_with("(rnrs");
        if is_r6rs && !importer.id.built_in && self.sources.dialect.get() == Dialect::Chez {
            self.adopt_chez_notation(&mut names)?;
        }
        let notes = self.notes_on(importer);
        if let Some(notes) = notes {
            notes.imports.borrow_mut().push((reference.position(), library.id.clone()));
        }
        let note = |name: &Syntax, names: &Names| {
            if let Some(notes) = notes
                && let Ok(wanted) = name_of(name)
                && let Some((_, binding)) = names.iter().find(|it| it.0 == *wanted)
            {
                notes.note_use(name, &importer.scope, Some(binding));
            }
        };
        let names = self.sources.check(narrowed(names, set, note))?;
        self.note_import(importer, &library, &names);
        Ok(names)
    }

    /// Has the procedures among `names` that read and print do so as they do in Chez Scheme.
    fn adopt_chez_notation(&self, names: &mut Names) -> Result<(), Diagnostics> {
        let chez = self.library(&self.load_built_in("(chezscheme)")?);
        for (name, binding) in names {
            if ["display", "read", "write"].contains(&&**name)
                && let Some((_, own)) = chez.exports().iter().find(|export| export.0 == *name)
            {
                *binding = own.clone();
            }
        }
        Ok(())
    }

    /// Binds in `importer` the names of all its import specs.
    pub(super) fn import_all(
        &self,
        importer: &Library,
        specs: &[Syntax],
    ) -> Result<(), Diagnostics> {
        let mut specs = Vec::from_iter(specs);
        specs
            .sort_by_key(|spec| if importer.rules == Rules::Strict { precedence(spec) } else { 0 });
        if let Some(notes) = self.notes_on(importer) {
            specs.iter().for_each(|it| notes.import(importer, it, || self.import(importer, it)));
            return Ok(());
        }
        let outcome =
            Diagnostics::gather(specs.iter().filter_map(|spec| self.import(importer, spec).err()));
        outcome.map_err(|errors| {
            let sign = errors.0.iter().find(|error| error.missing == Some(Missing::Implementation));
            sign.cloned().map_or(errors, Diagnostics::from)
        })
    }

    /// Binds `name` in `importer` to its meaning in the first library of the reserve that has it.
    pub(crate) fn take_from_reserve(&self, importer: &Library, name: &Name) -> Option<Binding> {
        let is_free = importer.scope.get(name, 0).is_none() && !name.starts_with("#:");
        let reserve =
            importer.dialect.reserve().iter().filter(|_| is_free && !self.is_confining(importer));
        let binding =
            reserve.filter_map(|library| self.load_built_in(library).ok()).find_map(|id| {
                let library = self.library(&id);
                library
                    .exports()
                    .iter()
                    .find(|export| export.0 == *name)
                    .map(|export| export.1.clone())
            })?;
        importer.scope.insert((name.clone(), 0, binding.clone()));
        Some(binding)
    }

    /// Binds in `importer` the names of one import spec. A SRFI or Chez Scheme may replace a name
    /// of R6RS, which it is imported to extend.
    pub(crate) fn import(&self, importer: &Library, spec: &Syntax) -> Result<(), Diagnostics> {
        let mut clashes = Vec::new();
        for (name, binding) in self.import_set(importer, spec)? {
            if importer.scope.get(&name, 0).is_some_and(|old| self.refines(&old, &binding)) {
                continue;
            }
            if let Some(old) = importer.scope.insert((name.clone(), 0, binding.clone()))
                && importer.rules == Rules::Strict
                && old.label() != binding.label()
                && !self.refines(&binding, &old)
                && !(precedence(spec) > 0 && self.is_extensible(&name, &old))
            {
                clashes.push(name.to_string());
            }
        }
        let message = match &clashes[..] {
            [] => return Ok(()),
            [name] => format!("`{name}` is already imported, with another meaning"),
            _ => format!("{} names are already imported, with other meanings", clashes.len()),
        };
        let help = format!("leave one side out, with (except LIBRARY {})", clashes.join(" "));
        self.sources.check(Err(Problem::new(spec.position(), message).with_help(help)))
    }

    fn refines(&self, binding: &Binding, other: &Binding) -> bool {
        refined_by(binding).is_some_and(|name| self.is_export("(rnrs)", &Name::new(name), other))
    }

    fn is_extensible(&self, name: &Name, binding: &Binding) -> bool {
        ["(rnrs)", "(chezscheme)"].iter().any(|library| self.is_export(library, name, binding))
    }

    /// Whether a built-in `library` that is in use exports `binding` as `name`.
    fn is_export(&self, library: &str, name: &Name, binding: &Binding) -> bool {
        let is_it =
            |export: &(Name, Binding)| export.0 == *name && export.1.label() == binding.label();
        let library = self.ready(&LibraryId { name: Name::new(library), built_in: true });
        library.is_some_and(|library| library.exports().iter().any(is_it))
    }
}
