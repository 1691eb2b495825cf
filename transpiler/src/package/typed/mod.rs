//! The typed API, whose functions and structs a signature file describes.
//!
//! The file's entries are checked against the Scheme. Inference proposes one for each export that
//! has none. The Rust is then made from the entries alone, so it changes only when they do.

mod check;
mod choose;
mod conversions;
mod entry;
mod file;
mod forms;
mod function;
mod items;
mod literal;
mod names;
mod parse;
mod propose;
mod types;
mod validate;

pub use file::SignatureFile;

use super::Loaded;
use super::api::Described;
use super::implementation::Implementation;
use crate::Diagnostics;
use crate::collections::Map;
use crate::compile::emit::{Export, Module};
use crate::diagnostic::Problem;
use crate::infer::{Code, Inference, RecordId, Shape};
use entry::{Entry, Item, Subject, escaped};
use file::Section;
use proc_macro2::{Ident, TokenStream};

/// What a typed API has of the runtime's, besides what any API has.
pub const TYPED_NAMES: [&str; 4] = ["List", "ListItems", "Parameter", "Vector"];

/// One of the libraries that Rust is to call.
pub struct Library<'a> {
    pub module: &'a Module,
    /// The path to its public module, from the module around all of those.
    pub path: String,
    pub exports: Vec<Described<'a>>,
}

/// The items of a typed API.
#[derive(Default)]
pub struct Items {
    /// Those for the public module of each library, with the names of the exports that they cover.
    pub public: Vec<(TokenStream, Vec<String>)>,
    /// What they need inside the implementation.
    pub hidden: TokenStream,
    /// The text that the signature file is to have.
    pub signatures: String,
}

/// The libraries, with the section of the file for each at the same index.
struct Typed<'a, 'l> {
    loaded: &'l Loaded<'l>,
    implementation: &'l Implementation<'l>,
    inference: &'l Inference<'a>,
    libraries: &'l [Library<'l>],
    sections: Vec<Section>,
}

/// The structs that a section can name.
type Structs = Map<String, RecordId>;

impl Loaded<'_> {
    /// The items for `libraries`, each of which comes after those that it imports.
    pub(super) fn typed_items(
        &self,
        file: &SignatureFile,
        implementation: &Implementation,
        libraries: &[Library],
    ) -> Result<Items, Diagnostics> {
        let sources = &self.session.libraries.sources;
        let number = sources.map.add(file.0.clone(), false);
        let mut written = file.sections(number).map_err(|problems| sources.diagnose(problems))?;
        let sections = libraries.iter().map(|library| {
            let name = self.library_name(&library.module.library);
            let index = written.iter().position(|section| section.library == name);
            index.map_or_else(|| Section::new(name), |index| written.remove(index))
        });
        let sections = sections.collect();
        let strays = written.iter().map(|section| {
            let problem = Problem::new(section.position, "this library is not being converted");
            *problem.with_help("if it is gone, delete its section".to_owned())
        });

        let code = Code::of(self.session.expanded_program());
        let inference = &Inference::of(&code, &self.unit.libraries);
        let mut typed = Typed { loaded: self, implementation, inference, libraries, sections };
        let mut problems = Vec::from_iter(strays.chain(typed.problems()));
        if !problems.is_empty() {
            problems.sort_by_key(|problem| problem.position.start);
            return Err(sources.diagnose(problems));
        }
        typed.propose();
        Ok(Items { signatures: file.completed(&typed.sections), ..typed.items() })
    }

    /// What a signature file calls `library`.
    fn library_name(&self, library: &crate::LibraryId) -> String {
        let words = self.session.libraries.words_of(library);
        format!("({})", Vec::from_iter(words.iter().map(|word| escaped(word))).join(" "))
    }
}

impl<'a, 'l> Typed<'a, 'l> {
    /// The export that the section at `index` calls `name`.
    fn export(&self, index: usize, name: &str) -> Option<&'l Described<'l>> {
        self.libraries[index].exports.iter().find(|it| escaped(&it.export.name) == name)
    }

    /// What `export`, of the library at `index`, is.
    fn value(&self, index: usize, export: &Export) -> Shape<'a> {
        let exports = self.inference.code.exports(&self.libraries[index].module.library);
        let exported = exports.iter().find(|(name, _)| **name == *export.name);
        exported.map_or_else(Shape::unknown, |(_, exported)| self.inference.value(exported))
    }

    /// What the section at `index` calls the record type `id`.
    fn subject_of(&self, index: usize, id: RecordId) -> Subject {
        let record = &self.inference.code.records[id];
        let home = Some(&record.descriptor.library);
        let home = home.filter(|home| **home != self.libraries[index].module.library);
        Subject::Record(record_name(&record.name), home.map(|home| self.loaded.library_name(home)))
    }

    /// The record type that is the `subject` of an entry in the section at `index`.
    fn record(&self, index: usize, subject: &Subject) -> Option<RecordId> {
        let Subject::Record(name, home) = subject else { return None };
        let home = home.clone().filter(|home| *home != self.sections[index].library);
        let subject = Subject::Record(name.clone(), home);
        let records = &self.inference.code.records;
        let mut namesakes = records.all().filter(|&id| record_name(&records[id].name) == *name);
        namesakes.find(|&id| self.subject_of(index, id) == subject && self.module_of(id).is_some())
    }

    /// The name of the module that defines the record type `id`, unless nothing needs that.
    fn module_of(&self, id: RecordId) -> Option<&'l Ident> {
        let library = &self.inference.code.records[id].descriptor.library;
        let mut modules = self.implementation.compiled.modules.iter();
        modules.find(|module| module.library == *library).map(|module| &module.name)
    }

    /// The entries of the section at `index` that are about record types, with those.
    fn record_entries(&self, index: usize) -> impl Iterator<Item = (RecordId, &Entry)> {
        let entries = self.sections[index].entries.iter();
        entries.filter_map(move |entry| Some((self.record(index, &entry.subject)?, entry)))
    }

    fn structs(&self, index: usize) -> Structs {
        let named = self.record_entries(index).filter_map(|(id, entry)| match &entry.item {
            Item::Struct { name, .. } => Some((name.clone(), id)),
            _ => None,
        });
        named.collect()
    }
}

/// A record type called `=` would look like an export called `record`.
fn record_name(name: &str) -> String {
    if name == "=" { "\\x3d;".to_owned() } else { escaped(name) }
}
