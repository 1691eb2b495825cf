//! The emitter: Rust source for libraries and programs.
//!
//! Its output is the content of one Rust module, which has a module inside it for each library.
//! The functions through which Rust calls them are made elsewhere, from each [`Export`].

mod definition;
mod export;
mod format;
mod module;
mod names;
mod operands;
mod operation;
mod plan;
mod readiness;
mod sites;
pub mod spelling;
mod standard;
mod statement;
mod step;

pub use export::{Export, Parameters};
pub use format::format;
pub use standard::standard_library;

use crate::backend::RecordTypes;
use crate::collections::Map;
use crate::fingerprint::Fingerprint;
use crate::ir::Global;
use crate::ir::plain::{Site, TopLevel};
use crate::library::{Library, interface};
use crate::source::LibraryId;
use crate::{Diagnostics, Session};
use names::Stems;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;
use readiness::Readiness;
use std::cell::RefCell;
use std::rc::Rc;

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
        }
    }
}

/// The content of a Rust module.
pub struct Compiled {
    /// What goes before the libraries' modules, starting with inner attributes. It binds `rt`.
    /// If the output is the standard library or has `eval`, it also defines `LIBRARIES`, a slice of
    /// `rt::CompiledLibrary`.
    pub preamble: TokenStream,
    /// A module for each library, after those that it needs.
    pub modules: Vec<Module>,
    /// Whether the code needs the transpiler at run time.
    pub uses_eval: bool,
}

/// One library or program. Its Rust module has a `MODULE` to instantiate.
pub struct Module {
    /// Which it is.
    pub library: LibraryId,
    /// The name of its Rust module.
    pub name: Ident,
    /// The content of that.
    pub items: TokenStream,
    /// Its exported variables, if it is one of the roots.
    pub exports: Vec<Export>,
    /// What its entry in `LIBRARIES` has as its interface, if it has one.
    pub interface: Option<Vec<u8>>,
    /// For a library that others may compile too, what its copies have in common.
    pub fingerprint: Option<Fingerprint>,
}

impl Compiled {
    /// The whole output, with the libraries' modules inline.
    pub fn to_tokens(&self) -> TokenStream {
        let modules =
            self.modules.iter().map(|Module { name, items, .. }| quote!(pub mod #name { #items }));
        let preamble = &self.preamble;
        quote!(#preamble #(#modules)*)
    }
}

fn number(n: usize) -> Literal {
    Literal::usize_unsuffixed(n)
}

struct Emitter<'a> {
    session: &'a Session,
    options: &'a Options,
    uses_eval: bool,
    /// Whether libraries get fingerprints, and those given so far.
    fingerprints: Option<RefCell<Map<LibraryId, Fingerprint>>>,
    stems: RefCell<Map<LibraryId, Rc<Stems>>>,
    /// The procedures that are compiled, each with its parameter names and its place.
    procedures: Map<Global, (Vec<Parameters>, Site)>,
    records: RecordTypes,
    readiness: Map<LibraryId, Readiness>,
}

/// Compiles `roots` and the libraries that they need. A session can compile only once.
pub fn compile(
    session: &Session,
    roots: &[LibraryId],
    options: &Options,
) -> Result<Compiled, Diagnostics> {
    let plan::Plan { libraries, uses_eval, is_open } = plan::plan(session, roots, options);
    let mut emitter = Emitter {
        session,
        options,
        uses_eval,
        fingerprints: (is_open && !options.is_standard).then(RefCell::default),
        stems: RefCell::default(),
        procedures: Map::default(),
        records: RecordTypes::default(),
        readiness: libraries
            .iter()
            .map(|(id, steps)| (id.clone(), Readiness::of(id, steps)))
            .collect(),
    };
    for step in libraries.iter().flat_map(|(_, steps)| steps) {
        emitter.records.note(step);
        let TopLevel::Procedures(group) = step else { continue };
        for (global, lambda) in group {
            let clauses = lambda.clauses.iter().map(|c| Parameters::of(&c.parameters, c.has_rest));
            emitter.procedures.insert(global.clone(), (clauses.collect(), lambda.position.clone()));
        }
    }
    let is_described = uses_eval || options.is_standard;
    let modules = libraries.into_iter().map(|(id, steps)| {
        let (library, is_root) = (session.library(&id), roots.contains(&id));
        let mut imports = library.invoked.borrow().clone();
        if (is_root || is_open) && !id.built_in {
            imports
                .extend(plan::exported_globals(&library).into_iter().map(|global| global.library));
        }
        Ok(Module {
            name: names::module_name(session, &id),
            items: session.check(module::items(&emitter, &id, steps, imports))?,
            exports: library
                .exports()
                .iter()
                .filter(|_| is_root)
                .filter_map(|(name, binding)| emitter.export(&id, name, binding))
                .collect(),
            interface: (is_described && id.name.starts_with('('))
                .then(|| interface::write::encode(session, &library)),
            fingerprint: emitter
                .fingerprints
                .as_ref()
                .and_then(|all| all.borrow().get(&id).copied()),
            library: id,
        })
    });
    let modules = modules.collect::<Result<Vec<_>, Diagnostics>>()?;
    Ok(Compiled { preamble: emitter.preamble(&modules, is_described), modules, uses_eval })
}

impl Emitter<'_> {
    fn stems(&self, id: &LibraryId) -> Rc<Stems> {
        self.stems
            .borrow_mut()
            .entry(id.clone())
            .or_insert_with(|| Rc::new(Stems::of(&self.session.library(id))))
            .clone()
    }

    /// What goes before the name of an item of the library, where `output` leads to this output.
    fn path(&self, id: &LibraryId, output: TokenStream) -> TokenStream {
        let name = names::module_name(self.session, id);
        let is_standard = self.session.library(id).interface.is_some();
        if is_standard { quote!(stdlib::#name::) } else { quote!(#output #name::) }
    }

    /// Gives `library` a fingerprint, if it is to have one, from its `code` and that of its imports.
    fn identify(
        &self,
        library: &LibraryId,
        imports: &[LibraryId],
        code: &[&TokenStream],
    ) -> Option<Fingerprint> {
        let mut known =
            self.fingerprints.as_ref().filter(|_| library.name.starts_with('('))?.borrow_mut();
        let imported =
            imports.iter().filter_map(|import| known.get(import)).map(Fingerprint::to_string);
        let parts = imported.chain(code.iter().map(ToString::to_string));
        let fingerprint = parts.fold(Fingerprint::of(&*library.name), Fingerprint::and);
        known.insert(library.clone(), fingerprint);
        Some(fingerprint)
    }

    /// The static for `global`, if that is a static procedure.
    fn code(&self, global: &Global) -> Option<Ident> {
        self.session.variable(global).arities.get()?;
        Some(names::code_name(&self.stems(&global.library).by_index[global.index]))
    }

    /// The slot that a procedure waits for. One of a library that was compiled earlier is reached
    /// only through an import of it, and so waits for nothing more.
    fn awaited(&self, procedure: &Global) -> Option<Literal> {
        self.readiness.get(&procedure.library)?.awaited.get(&procedure.index).copied().map(number)
    }

    fn location(&self, global: &Global) -> TokenStream {
        let path = self.path(&global.library, quote!());
        let slot = number(global.index);
        let is_dropped = self.session.library(&global.library).interface.is_none()
            && !self.procedures.contains_key(global);
        match self.code(global) {
            Some(_) if is_dropped => quote!(rt::Location::Private),
            Some(code) => {
                let awaited = self.awaited(global).map_or(quote!(None), |slot| quote!(Some(#slot)));
                quote!(rt::Location::Procedure(&#path #code, #awaited))
            }
            None => quote!(rt::Location::Slot(#slot)),
        }
    }

    fn description(&self, library: &Library, module: &Module) -> Option<TokenStream> {
        let name = &*library.id.name;
        let path = &module.name;
        let interface = Literal::byte_string(module.interface.as_ref()?);
        let globals = library.globals().into_iter().map(|global| self.location(&global));
        Some(quote! {
            unsafe { rt::CompiledLibrary::new(#name, #interface, &#path::MODULE, &[#(#globals),*]) }
        })
    }

    fn preamble(&self, modules: &[Module], is_described: bool) -> TokenStream {
        let Options { runtime, stdlib, transpiler, .. } = self.options;
        let descriptions = modules
            .iter()
            .filter_map(|module| self.description(&self.session.library(&module.library), module));
        let libraries = is_described
            .then(|| quote!(pub static LIBRARIES: &[rt::CompiledLibrary] = &[#(#descriptions),*];));
        let prepare = self.uses_eval.then(|| {
            quote! {
                fn prepare(vm: Vm) {
                    #transpiler::install_evaluator(vm, stdlib::BUILT_INS, LIBRARIES);
                }
            }
        });
        quote! {
            #![allow(missing_docs, non_snake_case, unreachable_pub, unsafe_op_in_unsafe_fn, unused)]
            #![allow(clippy::all, clippy::pedantic, clippy::restriction)]
            #[cfg(debug_assertions)]
            pub use #runtime::compiled::called as rt;
            #[cfg(not(debug_assertions))]
            pub use #runtime::compiled as rt;
            pub use #runtime::compiled::{Bounce, NONE, Sp, Value, Vm, primitives as p};
            pub use #stdlib as stdlib;
            #libraries
            #prepare
        }
    }
}
