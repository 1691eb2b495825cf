//! The emitter: Rust source for libraries and programs.
//!
//! Its output is the content of one Rust module, which has a module inside it for each library.
//! The functions through which Rust calls them are made elsewhere, from each [`Export`].
//!
//! General code is nearly all of the output, and is written straight to text. Tokens would take
//! longer than all the passes together.

mod definition;
mod entry;
mod export;
mod format;
pub(crate) mod item;
pub(crate) mod layout;
mod module;
mod names;
mod operands;
mod operation;
mod parameters;
mod plain;
mod readiness;
mod records;
mod sites;
mod slots;
pub mod spelling;
mod statement;
mod step;

pub use export::{Attempt, Export};
pub use format::format;
pub use parameters::Parameters;

use super::Lowered;
use super::plain::Plain;
use super::records::RecordTypes;
use super::select::Selection;
use super::summaries::Summaries;
use crate::collections::{Map, Set};
use crate::diagnostic::Result;
use crate::fingerprint::Fingerprint;
use crate::ir::program::{ExpandedLibrary, ExpandedProgram, Summary};
use crate::ir::tree::{Lambda, TopLevel};
use crate::ir::{Global, lir};
use crate::source::LibraryId;
use item::{Item, commas, quoted};
use layout::Items;
use names::Stems;
use parameters::Values;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;
use readiness::Readiness;
use std::fmt::{self, Display};

/// How to compile.
#[derive(Clone)]
pub struct Options {
    /// The path of the runtime crate, or of a module that has its `compiled` module.
    pub runtime: TokenStream,
    /// The path of the standard library's crate.
    pub stdlib: TokenStream,
    /// The path of the transpiler's crate, which only output that uses `eval` refers to.
    pub transpiler: TokenStream,
    /// The path, from a library's module, of a function to call in each thread before it runs.
    pub prepare: Option<TokenStream>,
    /// Whether this is the standard library, of which there is one copy that expanders read.
    pub is_standard: bool,
    /// Whether no Scheme code will import the output, so that all that is not used can be left out.
    pub is_closed: bool,
    /// Whether to run the optimiser.
    pub optimize: bool,
    /// Whether to check the output of each pass, and panic if it is invalid.
    pub verify: bool,
}

impl Default for Options {
    fn default() -> Options {
        let runtime = quote!(::schemite_runtime);
        let stdlib = quote!(::schemite_stdlib);
        let transpiler = quote!(::schemite_transpiler);
        Options {
            runtime,
            stdlib,
            transpiler,
            prepare: None,
            is_standard: false,
            is_closed: true,
            optimize: true,
            verify: false,
        }
    }
}

impl Options {
    /// The standard library has none, since every user's first build would wait for them.
    pub(super) fn makes_plain_functions(&self) -> bool {
        self.optimize && !self.is_standard
    }

    /// Whether other crates or blocks in the process may have copies of the selected libraries.
    pub(super) fn shares_libraries(&self, selection: &Selection) -> bool {
        selection.is_open && !self.is_standard
    }
}

/// The content of a Rust module. It displays as that, with the libraries' modules inline.
pub struct Compiled {
    /// Inner attributes and imports. It binds `rt`.
    pub(crate) preamble: TokenStream,
    /// What belongs to no library. If the output is the standard library or has `eval`, that
    /// includes `LIBRARIES`, a slice of `rt::CompiledLibrary`.
    pub(crate) outer: Vec<Item>,
    /// A module for each library, after those that it needs.
    pub modules: Vec<Module>,
    /// Whether the code needs the transpiler at run time.
    pub uses_eval: bool,
    /// The procedure behind `parameterize`, if the code makes parameters.
    pub binder: Option<Export>,
    /// The libraries that `LIBRARIES` is to list, until they have their interfaces.
    listed: Option<Vec<Listed>>,
}

struct Listed {
    library: LibraryId,
    module: String,
    summary: Summary,
    /// The `rt::Location` of each variable.
    locations: Vec<String>,
}

/// One library or program. Its Rust module has a `MODULE` to instantiate.
pub struct Module {
    /// Which it is.
    pub library: LibraryId,
    /// The name of its Rust module.
    pub name: Ident,
    /// The content of that.
    pub items: Items,
    /// Its exported variables, if it is one of the roots.
    pub exports: Vec<Export>,
    /// For a library that others may compile too, what its copies have in common. Its Rust module
    /// has that as `MODULE__FINGERPRINT`.
    pub fingerprint: Option<Fingerprint>,
    /// If it is a partial copy, a word for each thing in it. A copy with more can stand in for it.
    pub(crate) contents: Vec<String>,
}

impl Compiled {
    /// Defines `LIBRARIES`, if it is needed. Only the expander can `encode` an interface.
    pub(crate) fn add_interfaces(&mut self, encode: impl Fn(&LibraryId, &Summary) -> Vec<u8>) {
        let Some(listed) = self.listed.take() else { return };
        let entries = listed.iter().map(|Listed { library, module, summary, locations }| {
            let (name, locations) = (quoted(&library.name), commas(locations));
            let interface = Literal::byte_string(&encode(library, summary));
            let rest = format!("{interface}, &{module}::MODULE, const {{ &[{locations}] }}");
            format!("unsafe {{ rt::CompiledLibrary::new({name}, {rest}) }}")
        });
        let text = format!("static LIBRARIES: &[rt::CompiledLibrary] = &[{}];", commas(entries));
        self.outer.push(Item::linked("LIBRARIES", text).public());
    }

    /// All that comes before the libraries' modules.
    pub(crate) fn head(&self) -> impl Display {
        fmt::from_fn(|out| {
            writeln!(out, "{}", self.preamble)?;
            self.outer.iter().try_for_each(|item| item.write("", out))
        })
    }
}

impl Display for Compiled {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}", self.head())?;
        self.modules.iter().try_for_each(|module| module.fmt(out))
    }
}

impl Display for Module {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        writeln!(out, "pub mod {} {{\n{}}}", self.name, self.items)
    }
}

/// `text`, which this crate has put together, as tokens.
pub(crate) fn tokens(text: &str) -> TokenStream {
    text.parse().expect("what is generated is made of Rust's tokens")
}

/// The fingerprints that have been given so far, if libraries are to have any.
type Fingerprints = Option<Map<LibraryId, Fingerprint>>;

struct Emitter<'a> {
    program: &'a ExpandedProgram,
    options: &'a Options,
    summaries: &'a Summaries,
    plain: &'a Plain,
    records: &'a RecordTypes,
    /// The Rust type that stands for each record type in plain functions.
    markers: Map<Global, String>,
    /// The record types that the plain functions here name.
    named_records: Set<&'a Global>,
    uses_eval: bool,
    is_open: bool,
    /// The name of each library's module.
    modules: Map<&'a LibraryId, String>,
    stems: Map<&'a LibraryId, Stems>,
    /// The static procedures that are compiled here.
    procedures: Map<&'a Global, &'a Lambda>,
    readiness: Map<&'a LibraryId, Readiness>,
}

pub(super) fn emit(
    program: &ExpandedProgram,
    Lowered { selection, definitions, plain, records, summaries }: Lowered,
    roots: &[LibraryId],
    options: &Options,
) -> Result<Compiled> {
    let procedures = selection.steps().flat_map(TopLevel::procedures);
    let readiness =
        selection.libraries.iter().map(|(it, steps)| (&it.id, Readiness::of(&it.id, steps)));
    let globals = definitions.iter().flatten().filter_map(|it| it.outline.global.as_ref());
    let named_records = globals.filter_map(|global| plain.record_types.get(global));
    let emitter = Emitter {
        program,
        options,
        summaries: &summaries,
        plain: &plain,
        records: &records,
        markers: records::markers(&summaries, &records),
        named_records: named_records.flatten().collect(),
        uses_eval: selection.uses_eval,
        is_open: selection.is_open,
        modules: summaries.all().map(|(id, _)| (id, names::module_name(program, id))).collect(),
        stems: summaries.all().map(|(id, summary)| (id, Stems::of(summary))).collect(),
        procedures: procedures.map(|(global, lambda)| (global, lambda)).collect(),
        readiness: readiness.collect(),
    };
    let libraries = || selection.libraries.iter().map(|(library, _)| *library);
    let mut fingerprints = options.shares_libraries(&selection).then(Map::default);
    let mut values = Values::of(libraries());
    let mut modules = Vec::new();
    for ((library, steps), definitions) in selection.libraries.iter().zip(&definitions) {
        let is_root = roots.contains(&library.id);
        let exports = library.exports.iter().filter(|_| is_root);
        let exports = exports.map(|(name, it)| emitter.export(&library.id, name, it, &mut values));
        modules.push(Module {
            exports: exports.collect(),
            contents: emitter.contents(&library.id, steps, definitions),
            ..emitter.module(library, definitions, is_root, &mut fingerprints)?
        });
    }
    let listed = (selection.uses_eval || options.is_standard)
        .then(|| libraries().filter_map(|library| emitter.listed(&library.id)).collect());
    let (preamble, binder) = (emitter.preamble(), emitter.binder(&mut values));
    let outer = Vec::from_iter(selection.uses_eval.then(|| emitter.prepare()));
    Ok(Compiled { preamble, outer, modules, uses_eval: selection.uses_eval, binder, listed })
}

impl Emitter<'_> {
    /// The module for `library`, without its exports.
    fn module(
        &self,
        library: &ExpandedLibrary,
        definitions: &[lir::Definition],
        is_root: bool,
        fingerprints: &mut Fingerprints,
    ) -> Result<Module> {
        let (id, mut imports) = (&library.id, library.invoked.clone());
        if (is_root || self.is_open) && !id.built_in {
            imports.extend(library.exported_globals().map(|global| global.library.clone()));
        }
        Ok(Module {
            library: id.clone(),
            name: names::ident(&self.modules[id]),
            items: module::items(self, id, definitions, &imports, fingerprints)?,
            exports: Vec::new(),
            fingerprint: fingerprints.as_ref().and_then(|all| all.get(id).copied()),
            contents: Vec::new(),
        })
    }

    /// The variables, procedures, plain functions and record types of a built-in library's copy.
    fn contents(
        &self,
        id: &LibraryId,
        steps: &[TopLevel],
        code: &[lir::Definition],
    ) -> Vec<String> {
        let variables = steps.iter().filter_map(|step| match step {
            TopLevel::Constant(global, _) => Some(global),
            _ => None,
        });
        let procedures = code.iter().filter_map(|it| it.outline.global.as_ref());
        let plain = procedures.clone().filter(|it| self.plain.functions.contains_key(it));
        let records = variables.clone().filter(|it| self.named_records.contains(it));
        let word = |kind: &'static str| move |global: &Global| format!("{kind}{}", global.index);
        let words = variables.chain(procedures).map(word("")).chain(plain.map(word("p")));
        words.chain(records.map(word("r"))).filter(|_| id.built_in).collect()
    }

    fn is_precompiled(&self, id: &LibraryId) -> bool {
        self.program.precompiled.contains_key(id)
    }

    /// What goes before the name of an item of the library, where `output` leads to this output.
    fn path(&self, id: &LibraryId, output: &str) -> String {
        [if self.is_precompiled(id) { "stdlib::" } else { output }, &self.modules[id], "::"]
            .concat()
    }

    /// The static for `global`, if that is a static procedure.
    fn code(&self, global: &Global) -> Option<String> {
        self.summaries[global].arities.as_ref()?;
        Some(names::code_name(&self.stems[&global.library].by_index[global.index]))
    }

    /// The slot that a procedure waits for. One of a library that was compiled earlier is reached
    /// only through an import of it, and so waits for nothing more.
    fn awaited(&self, procedure: &Global) -> Option<usize> {
        self.readiness.get(&procedure.library)?.awaited.get(&procedure.index).copied()
    }

    fn location(&self, global: &Global) -> String {
        let is_dropped =
            !self.is_precompiled(&global.library) && !self.procedures.contains_key(global);
        match self.code(global) {
            Some(_) if is_dropped => "rt::Location::Private".into(),
            Some(code) => {
                let (path, awaited) = (self.path(&global.library, ""), self.awaited(global));
                format!("rt::Location::Procedure(&{path}{code}, {awaited:?})")
            }
            None => format!("rt::Location::Slot({})", global.index),
        }
    }

    /// What `LIBRARIES` says of `id`, unless that is a program.
    fn listed(&self, id: &LibraryId) -> Option<Listed> {
        let summary = self.summaries.of_library(id);
        id.name.starts_with('(').then(|| Listed {
            library: id.clone(),
            module: self.modules[id].clone(),
            summary: summary.clone(),
            locations: summary.globals(id).map(|global| self.location(&global)).collect(),
        })
    }

    /// The function that gives a thread `eval`.
    fn prepare(&self) -> Item {
        let transpiler = &self.options.transpiler;
        let call = format!("{transpiler}::install_evaluator(vm, stdlib::BUILT_INS, LIBRARIES)");
        Item::linked("prepare", format!("fn prepare(vm: Vm) {{ {call}; }}"))
    }

    fn preamble(&self) -> TokenStream {
        let Options { runtime, stdlib, .. } = self.options;
        quote! {
            #![allow(missing_docs, non_snake_case, unreachable_pub, unsafe_op_in_unsafe_fn, unused)]
            #![allow(arithmetic_overflow, non_camel_case_types, unconditional_panic)]
            #![allow(invalid_nan_comparisons, unconditional_recursion, unused_comparisons, while_true)]
            #![allow(clippy::all, clippy::pedantic, clippy::restriction)]
            #[cfg(debug_assertions)]
            pub use #runtime::compiled::called as rt;
            #[cfg(not(debug_assertions))]
            pub use #runtime::compiled as rt;
            pub use #runtime::compiled::{Bounce, Entry, NONE, Sp, Value, Vm, called, primitives as p};
            pub use #stdlib as stdlib;
        }
    }
}
