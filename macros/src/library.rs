//! `#[library]`: a Rust module whose public functions make a Scheme library.

use crate::derive::chosen_name;
use crate::expansion::{project, rust_source, site};
use crate::{apart_from_rustc, or_error};
use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use schemite_transpiler::package::{Fingerprint, scheme_name, written_symbol};
use schemite_transpiler::source::Source;
use syn::spanned::Spanned;
use syn::{Error, FnArg, Item, ItemFn, ItemMod, Result, Type, Visibility};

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
        let adapter = adapter(function)?;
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

/// `is_empty` is `empty?`, and `list_to_tree` is `list->tree`.
fn procedure_name(function: &str) -> String {
    let name = scheme_name(function).replace("-to-", "->");
    name.strip_prefix("is-").map_or(name.clone(), |quality| format!("{quality}?"))
}

/// A closure that calls `function` with a slice of Scheme values.
fn adapter(function: &ItemFn) -> Result<TokenStream> {
    let (name, inputs) = (&function.sig.ident, &function.sig.inputs);
    if function.sig.asyncness.is_some() || function.sig.generics.type_params().next().is_some() {
        return Err(Error::new(
            name.span(),
            "Scheme cannot call a generic or `async` function; make it `pub(crate)`",
        ));
    }
    let variables: Vec<_> =
        (0..inputs.len()).map(|index| format_ident!("__argument_{index}")).collect();
    let (mut arguments, mut loans) = (Vec::new(), Vec::new());
    for (input, variable) in inputs.iter().zip(&variables) {
        let FnArg::Typed(input) = input else {
            return Err(Error::new(input.span(), "expected `name: Type`"));
        };
        let get = |of: TokenStream| quote_spanned!(input.ty.span()=> #variable.get::<#of>()?);
        let Type::Reference(reference) = &*input.ty else {
            arguments.push(get(quote!(_)));
            continue;
        };
        let target = &reference.elem;
        let is_shared = reference.mutability.is_none();
        let borrow = |owned| TokenStream::from_iter([quote!(&), get(owned)]);
        arguments.push(match &**target {
            Type::Slice(slice) if is_shared => {
                let item = &slice.elem;
                borrow(quote!(::std::vec::Vec<#item>))
            }
            Type::Path(of) if is_shared && of.path.is_ident("str") => {
                borrow(quote!(::std::string::String))
            }
            Type::Path(of)
                if is_shared
                    && of.path.segments.last().is_some_and(|last| last.ident == "Value") =>
            {
                quote!(#variable)
            }
            _ => {
                let access = if is_shared { quote!(with) } else { quote!(with_mut) };
                let object = get(quote!(::schemite::Opaque<#target>));
                loans.push((quote!(#object.#access), variable));
                quote!(#variable)
            }
        });
    }
    let call = quote_spanned!(function.sig.output.span()=> ::schemite::IntoScheme::to_result(&self::#name(#(#arguments),*)));
    let call = loans
        .iter()
        .rev()
        .fold(call, |call, (access, variable)| quote!(#access(|#variable| #call)?));
    Ok(quote!(|__arguments| {
        let [#(#variables),*] = __runtime::embed::shape::arguments(__arguments)?;
        #call
    }))
}
