//! `#[library]`: a Rust module whose public functions make a Scheme library.

use crate::adapter::{adapter, procedure_name};
use crate::derive::chosen_name;
use crate::expansion::{project, rust_source, site};
use crate::{apart_from_rustc, or_error};
use proc_macro2::TokenStream;
use quote::quote;
use schemite_transpiler::package::{Fingerprint, scheme_name, written_symbol};
use schemite_transpiler::source::Source;
use syn::{Error, Item, ItemFn, ItemMod, Result, Visibility};

pub fn expand(
    name: proc_macro::TokenStream,
    module: proc_macro::TokenStream,
) -> proc_macro::TokenStream {
    or_error(syn::parse(module).and_then(|module| with_library(name, module)))
}

fn with_library(name: proc_macro::TokenStream, mut module: ItemMod) -> Result<TokenStream> {
    let span = module.ident.span();
    let name = crate::tokens::read(name)
        .map_err(|failure| Error::new(failure.span.into(), failure.message))?;
    let name = Some(name.scheme.trim().to_owned()).filter(|name| !name.is_empty());
    let name = name.unwrap_or_else(|| scheme_name(&module.ident.to_string()));
    let site = site(
        span.unwrap(),
        &format!("{:?} {}", std::env::var_os("CARGO_CRATE_NAME"), quote!(#module)),
    );
    let Some((_, items)) = &mut module.content else {
        return Err(Error::new(span, "the module's items must be written here, between braces"));
    };

    let mut exports = String::new();
    let mut definitions = String::new();
    let mut registrations = Vec::new();
    for item in &mut *items {
        let Item::Fn(function @ ItemFn { vis: Visibility::Public(_), .. }) = item else { continue };
        let name = chosen_name(&function.attrs)?
            .unwrap_or_else(|| procedure_name(&function.sig.ident.to_string()));
        function.attrs.retain(|attribute| !attribute.path().is_ident("scheme"));
        // Scheme knows each function by a key, and the names of its own choosing cannot clash.
        let key = Fingerprint::of(&site).and(&name).to_string();
        let own = format!("function-{}", registrations.len());
        exports += &format!("({own} {})", written_symbol(&name));
        definitions += &format!("(define {own} (rust-function '{}))", written_symbol(&key));
        let path = &function.sig.ident;
        let adapter = adapter(&function.sig, quote!(self::#path), |result| result)?;
        let conditions = function.attrs.iter().filter(|a| a.path().is_ident("cfg"));
        registrations
            .push(quote!(#(#conditions)* __runtime::embed::register(vm, #key, #name, #adapter);));
    }

    let text = format!(
        "(library ({name}) (export (rename {exports})) (import (rnrs base) (schemite rust)) {definitions})"
    );
    let mut project = project(Vec::new(), Vec::new());
    project.sources.push(Source { text, ..rust_source(span.unwrap()) });
    let package = apart_from_rustc(|| project.load(|loaded| loaded.package(&site, "__register")));
    let package = package.map_err(|errors| Error::new(span, &errors.0[0].message))?;
    items.push(Item::Verbatim(crate::rust(&package).into()));
    items.push(Item::Verbatim(quote! {
        #[allow(unused)]
        fn __register(vm: ::schemite::__private::runtime::machine::Vm) {
            use ::schemite::__private::runtime as __runtime;
            #(#registrations)*
        }
    }));
    Ok(quote!(#module))
}
