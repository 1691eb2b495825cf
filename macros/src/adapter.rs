//! Rust functions as Scheme calls them.

use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use schemite_transpiler::package::scheme_name;
use syn::spanned::Spanned;
use syn::{Error, FnArg, Receiver, Result, Signature, Type};

/// `is_empty` is `empty?`, and `list_to_tree` is `list->tree`.
pub fn procedure_name(function: &str) -> String {
    let name = scheme_name(function).replace("-to-", "->");
    name.strip_prefix("is-").map_or(name.clone(), |quality| format!("{quality}?"))
}

/// The type of a method's receiver, which must be a borrow.
fn receiver_type(receiver: &Receiver) -> Result<Type> {
    let written = quote!(#receiver).to_string();
    match (written.starts_with('&'), written.contains("mut ")) {
        (true, is_mutable) => {
            syn::parse2(if is_mutable { quote!(&mut Self) } else { quote!(&Self) })
        }
        _ => Err(Error::new(
            receiver.span(),
            "Scheme can only lend an object; make the method `pub(crate)`",
        )),
    }
}

/// Whether the function is a method that changes its object.
pub fn changes_receiver(signature: &Signature) -> bool {
    let of = signature.receiver().and_then(|receiver| receiver_type(receiver).ok());
    matches!(of, Some(Type::Reference(reference)) if reference.mutability.is_some())
}

/// A closure that calls the function at `path` with a slice of Scheme values, and `wrap`s its result.
pub fn adapter(
    signature: &Signature,
    path: TokenStream,
    wrap: impl Fn(TokenStream) -> TokenStream,
) -> Result<TokenStream> {
    let (name, inputs) = (&signature.ident, &signature.inputs);
    if signature.asyncness.is_some() || signature.generics.type_params().next().is_some() {
        return Err(Error::new(
            name.span(),
            "Scheme cannot call a generic or `async` function; make it `pub(crate)`",
        ));
    }
    let variables: Vec<_> =
        (0..inputs.len()).map(|index| format_ident!("__argument_{index}")).collect();
    let (mut arguments, mut loans) = (Vec::new(), Vec::new());
    for (input, variable) in inputs.iter().zip(&variables) {
        let (of, span) = match input {
            FnArg::Typed(input) => ((*input.ty).clone(), input.ty.span()),
            FnArg::Receiver(receiver) => (receiver_type(receiver)?, receiver.span()),
        };
        let get = |of: TokenStream| quote_spanned!(span=> #variable.get::<#of>()?);
        let Type::Reference(reference) = &of else {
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
    let result = wrap(quote!(#path(#(#arguments),*)));
    let call =
        quote_spanned!(signature.output.span()=> ::schemite::IntoScheme::into_result(#result));
    let call = loans
        .iter()
        .rev()
        .fold(call, |call, (access, variable)| quote!(#access(|#variable| #call)?));
    Ok(quote!(|__arguments| {
        let [#(#variables),*] = __runtime::embed::shape::arguments(__arguments)?;
        #call
    }))
}
