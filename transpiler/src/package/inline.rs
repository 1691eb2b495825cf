//! Rust to go inside a user's own file: the expansion of a macro.
//!
//! It is given as text, since tokens cannot leave the thread that made them.

use super::implementation::{Implementation, Linkage};
use super::{Fingerprint, IMPLEMENTATION, Loaded, Project, SignatureFile};
use crate::compile::emit::tokens;
use crate::{Diagnostic, Diagnostics, Session, Unit};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

impl Project {
    /// Expands the project's one source as the body of a procedure with these `parameters`.
    pub fn load_block<R: Send>(
        self,
        parameters: &[&str],
        job: impl FnOnce(&Loaded) -> Result<R, Diagnostics> + Send,
    ) -> Result<R, Diagnostics> {
        let expand = |session: &Session, mut sources: Vec<_>| {
            let block = session.libraries.load_block(sources.remove(0), parameters)?;
            Ok(Unit { libraries: Vec::new(), program: Some(block) })
        };
        self.load_with(expand, job)
    }
}

impl Loaded<'_> {
    /// For a project that was loaded as a block: the content of a Rust module that has its
    /// `rt::Export` as `BLOCK`, and the runtime's crate as `runtime`.
    pub fn block(&self) -> Result<String, Diagnostics> {
        let roots = Vec::from_iter(self.unit.program.clone());
        // A library of the user's must be whole, to be one with its copies in other blocks.
        let is_closed =
            self.session.libraries.declared_libraries().iter().all(|(library, _)| library.built_in);
        let implementation = self.implementation(&roots, Linkage::Facade, is_closed, None)?;
        let block = implementation.own_modules().find(|module| roots.contains(&module.library));
        let block = block.expect("a root is compiled");
        let own = &block.name;
        let export = block.exports[0].declaration(&format_ident!("BLOCK"), own);
        let items = implementation.inline_items();
        let imports = self.outer_imports();
        Ok(format!(
            "{imports} pub mod {IMPLEMENTATION} {{ {items} {export} }}
             pub use {IMPLEMENTATION}::{{BLOCK, __support::runtime}};"
        ))
    }

    /// Items that define a module for each library. `site` tells this from all other calls. With
    /// `signatures` they are typed, and that file gets the entries that it lacks.
    pub fn modules(
        &self,
        site: &str,
        signatures: Option<&SignatureFile>,
    ) -> Result<String, Diagnostics> {
        let implementation = self.libraries(Linkage::Facade, None)?;
        let api = self.api(&implementation, signatures)?;
        if let Some((file, text)) = signatures.zip(api.signatures.as_ref()) {
            file.update(text)?;
        }
        let modules = &api.modules;
        let names = &api.names;
        let outer = unique_name("libraries", site);
        let hidden = self.hidden_items(&implementation, &api.statics, site);
        let passed_on = quote!(#[allow(unused_imports)] pub use #outer::{#(#names),*};);
        Ok(format!("#[doc(hidden)] mod {outer} {{ {hidden} {modules} }} {passed_on}"))
    }

    /// Items that make the module they are in a package, with no functions for Rust to call.
    /// `prepare` is the path from there to a function that must run first in each thread.
    pub fn package(&self, site: &str, prepare: &str) -> Result<String, Diagnostics> {
        let prepare = tokens(prepare);
        let implementation =
            self.libraries(Linkage::Facade, Some(quote!(super::super::#prepare)))?;
        let statics = self.api(&implementation, None)?.statics;
        Ok(self.hidden_items(&implementation, &statics, site))
    }

    pub(super) fn libraries(
        &self,
        linkage: Linkage,
        prepare: Option<TokenStream>,
    ) -> Result<Implementation<'_>, Diagnostics> {
        if let Some(program) = &self.unit.program {
            let message = format!("{} holds something other than libraries", program.name);
            return Err(Diagnostic::general(message).into());
        }
        self.implementation(&self.unit.libraries, linkage, false, prepare)
    }

    /// A package's path is as the user wrote it, one module further out.
    fn outer_imports(&self) -> TokenStream {
        let imports = Implementation::imports(self.packages);
        if imports.is_empty() {
            imports
        } else {
            quote!(#[allow(unused_imports)] use super::*; #imports)
        }
    }

    fn hidden_items(
        &self,
        implementation: &Implementation,
        statics: &TokenStream,
        site: &str,
    ) -> String {
        let items = implementation.inline_items();
        let imports = self.outer_imports();
        let lender = lender(&self.description(implementation), site);
        format!(
            "{imports} #[doc(hidden)] pub mod {IMPLEMENTATION} {{ {items} {statics} {lender} }}"
        )
    }
}

fn unique_name(stem: &str, site: &str) -> proc_macro2::Ident {
    format_ident!("__scheme_{stem}_{:.12}", Fingerprint::of(site).to_string())
}

/// The macro `libraries`, which hands a package's `description` to a macro that wants to import it.
pub fn lender(description: &str, site: &str) -> TokenStream {
    let name = unique_name("description", site);
    quote! {
        /// The Scheme source, for crates that import these libraries. None of it is linked.
        #[doc(hidden)]
        #[allow(non_local_definitions)]
        #[macro_export]
        macro_rules! #name {
            ([$($importer:tt)*] $($rest:tt)*) => { $($importer)*! { @package #description $($rest)* } };
        }
        pub use #name as libraries;
    }
}
