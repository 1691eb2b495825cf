//! From a name to its definition, and from there to its uses.

use super::{Analysis, Kind, Location, Name, Point, bytes};
use crate::LibraryId;
use crate::collections::{Map, Set};
use crate::expand::notes::Mention;
use crate::expand::scope::Binding;
use schemite_runtime::syntax::{self, Identifier, Position};
use std::ops::Range;
use std::path::PathBuf;

/// What is the same for all the mentions of one thing. A binding is not: a template's variable has
/// one for each use of its macro, and a file may be expanded more than once.
#[derive(PartialEq)]
enum Referent {
    Defined(PathBuf, u32, syntax::Name),
    BuiltIn(u64),
}

/// The name in the definition of each binding, by its label.
pub(super) type Definitions = Map<u64, (Position, syntax::Name)>;

impl Analysis<'_> {
    /// Where the name or the library at `point` is defined.
    pub fn definition(&self, point: Point) -> Option<Location> {
        let offset = self.text.offset(point);
        if let Some((_, library)) = self.import_at(offset) {
            let form = self.location(self.libraries().declaration_of(&library))?;
            return Some(Location { range: form.range.start..form.range.start, ..form });
        }
        let Some((_, binding)) = self.binding_at(offset) else {
            return self.location(self.first_in_template(offset)?);
        };
        self.location(self.definition_of(&binding, &self.definitions())?.0)
    }

    /// Where the name at `offset` first stands in the template around it. If no use of the macro
    /// shows what the name means, that is most likely where the template binds it.
    fn first_in_template(&self, offset: usize) -> Option<Position> {
        let name = &self.text.mended.text[self.text.name_at(offset)?];
        let (templates, mentions) =
            (self.notes().templates.borrow(), self.notes().mentions.borrow());
        let template = *templates.iter().find(|it| self.surrounds(**it, offset))?;
        let same = mentions.iter().filter(|it| *it.identifier.name == *name);
        let inside = same.filter(|it| self.is_within(it.position, template, &it.identifier));
        inside.map(|it| it.position).min_by_key(|position| position.start)
    }

    /// The mentions in the whole workspace of what the name at `point` stands for.
    pub fn references(&self, point: Point, with_definition: bool) -> Vec<Location> {
        let Some((name, binding)) = self.binding_at(self.text.offset(point)) else {
            return Vec::new();
        };
        let mut names = Set::from_iter([self.text.mended.text[name].to_owned()]);
        names.extend(self.definition_of(&binding, &self.definitions()).map(|it| it.1.to_string()));
        // A library may pass it on under another name.
        let mut searched = 0;
        while !matches!(binding, Binding::Local(..)) && searched < names.len() {
            searched = names.len();
            self.search(&names, |_| true);
            let (definitions, libraries) = (self.definitions(), self.libraries());
            let wanted = self.referent(&binding, &definitions);
            for library in
                libraries.declared_libraries().iter().filter_map(|it| libraries.ready(&it.0))
            {
                let same = library
                    .exports()
                    .iter()
                    .filter(|it| self.referent(&it.1, &definitions) == wanted);
                names.extend(same.map(|(name, _)| name.to_string()));
            }
        }
        let definitions = self.definitions();
        let wanted = self.referent(&binding, &definitions);
        let mentions = self.notes().mentions.borrow();
        let same = self.written(mentions.iter()).filter(|(mention, binding)| {
            (with_definition || mention.binder.is_none())
                && self.referent(binding, &definitions) == wanted
        });
        let mut found = Vec::from_iter(same.filter_map(|(it, _)| self.location(it.position)));
        found.sort_by(|a, b| (&a.path, a.range.start).cmp(&(&b.path, b.range.start)));
        found.dedup();
        found
    }

    /// The file's libraries and top-level definitions, each with the whole of its form.
    pub fn symbols(&self) -> Vec<(Name, Range<Point>)> {
        let mut symbols = Vec::new();
        for id in &self.unit.libraries {
            let name = Name { name: id.name.to_string(), kind: Kind::Library };
            symbols.push((name, self.libraries().declaration_of(id)));
        }
        let mut seen = Set::default();
        for Mention { identifier, position, binding, binder, .. } in
            &*self.notes().mentions.borrow()
        {
            if let Some((binding, form)) = binding.as_ref().zip(*binder)
                && !matches!(binding, Binding::Local(..))
                && (identifier.marks() == 0 || self.is_within(*position, form, identifier))
                && self.is_here(form)
                && seen.insert((identifier.name.clone(), form.start))
            {
                let name = Name { name: identifier.name.to_string(), kind: self.kind_of(binding) };
                symbols.push((name, form));
            }
        }
        symbols.retain(|(_, form)| self.is_here(*form));
        symbols.sort_by_key(|(_, form)| form.start);
        symbols.into_iter().map(|(name, form)| (name, self.text.range(bytes(form)))).collect()
    }

    /// Whether `identifier` is written at `position`, inside `form`.
    fn is_within(&self, position: Position, form: Position, identifier: &Identifier) -> bool {
        self.is_here(position)
            && self.surrounds(form, position.start as usize)
            && self.text.spells(bytes(position), &identifier.name)
    }

    pub(super) fn import_at(&self, offset: usize) -> Option<(Position, LibraryId)> {
        self.notes().imports.borrow().iter().find(|it| self.surrounds(it.0, offset)).cloned()
    }

    /// The name at `offset`, and what it means.
    pub(super) fn binding_at(&self, offset: usize) -> Option<(Range<usize>, Binding)> {
        let name = self.text.name_at(offset)?;
        let mentions = self.notes().mentions.borrow();
        let here =
            mentions.iter().filter(|it| bytes(it.position) == name && self.is_here(it.position));
        let noted = self.written(here).last().map(|(_, binding)| binding);
        // The expander has not got to a name in a form that it could not make sense of.
        let guessed = || {
            let identifier = Identifier::new(&self.text.mended.text[name.clone()]);
            self.libraries().resolve(&identifier, &self.scope_at(offset)?)
        };
        let binding = noted.or_else(guessed)?;
        Some((name, binding))
    }

    /// Those `mentions` that stand in a user's file, with their bindings. What the expander has
    /// made of a name in a template counts in place of a guess.
    fn written<'m>(
        &self,
        mentions: impl IntoIterator<Item = &'m Mention>,
    ) -> impl Iterator<Item = (&'m Mention, Binding)> {
        let mut mentions = Vec::from_iter(mentions);
        mentions.retain(|it| {
            let text = self.text_of(it.position.file);
            text.is_some_and(|text| text.spells(bytes(it.position), &it.identifier.name))
        });
        let known =
            Set::from_iter(mentions.iter().filter(|it| it.binding.is_some()).map(|it| it.position));
        let binders =
            Set::from_iter(mentions.iter().filter(|it| it.binder.is_some()).map(|it| it.position));
        mentions.retain(|it| it.binder.is_some() || !binders.contains(&it.position));
        mentions.into_iter().filter_map(move |mention| {
            let guess = || self.libraries().resolve(&mention.identifier, &mention.scope);
            let is_known = known.contains(&mention.position);
            Some((mention, if is_known { mention.binding.clone() } else { guess() }?))
        })
    }

    pub(super) fn definitions(&self) -> Definitions {
        let mentions = self.notes().mentions.borrow();
        let definition = |it: &Mention| {
            let label = it.binder.and(it.binding.as_ref())?.label();
            Some((label, (it.position, it.identifier.name.clone())))
        };
        mentions.iter().filter_map(definition).collect()
    }

    pub(super) fn definition_of(
        &self,
        binding: &Binding,
        definitions: &Definitions,
    ) -> Option<(Position, syntax::Name)> {
        match binding {
            Binding::Global(global) => {
                let position = self.libraries().variable(global).definition.get();
                (position.file != 0).then(|| (position, global.name.clone()))
            }
            _ => definitions.get(&binding.label()).cloned(),
        }
    }

    fn referent(&self, binding: &Binding, definitions: &Definitions) -> Referent {
        let defined = self.definition_of(binding, definitions).and_then(|(position, name)| {
            Some(Referent::Defined(
                self.text_of(position.file)?.identity.clone(),
                position.start,
                name,
            ))
        });
        defined.unwrap_or_else(|| Referent::BuiltIn(binding.label()))
    }
}
