//! `#[methods]`: an `impl` whose public functions, and some fields of its type, become procedures.

use crate::adapter::{adapter, changes_receiver, procedure_name};
use crate::derive::chosen_name;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use schemite_transpiler::package::scheme_name;
use syn::parse::{ParseStream, Parser};
use syn::spanned::Spanned;
use syn::{
    Error, Ident, ImplItem, ItemImpl, LitStr, Result, ReturnType, Signature, Token, Type,
    Visibility,
};

struct Field {
    name: Ident,
    is_mutable: bool,
}

fn field(input: ParseStream) -> Result<Field> {
    Ok(Field { is_mutable: input.parse::<Option<Token![mut]>>()?.is_some(), name: input.parse()? })
}

pub fn expand(options: TokenStream, mut block: ItemImpl) -> Result<TokenStream> {
    let of = block.self_ty.clone();
    let is_inherent = block.trait_.is_none() && block.generics.params.is_empty();
    let (Type::Path(path), true) = (&*of, is_inherent) else {
        return Err(Error::new(
            of.span(),
            "expected an `impl` of a named type, with no trait and no parameters",
        ));
    };
    let mut stem = path
        .path
        .segments
        .last()
        .map(|last| scheme_name(&last.ident.to_string()))
        .unwrap_or_default();
    let mut fields = Vec::new();
    let option = syn::meta::parser(|option| {
        if option.path.is_ident("name") {
            stem = option.value()?.parse::<LitStr>()?.value();
        } else if option.path.is_ident("fields") {
            let list;
            syn::parenthesized!(list in option.input);
            fields.extend(list.parse_terminated(field, Token![,])?);
        } else {
            return Err(option.error("expected `fields(...)` or `name = \"...\"`"));
        }
        Ok(())
    });
    option.parse2(options)?;

    let predicate = format!("{stem}?");
    let mut rows = vec![quote!((#predicate, |arguments| {
        let [value] = __runtime::embed::shape::arguments(arguments)?;
        ::schemite::Value::new(value.is_opaque::<Self>())
    }))];
    rows.extend(fields.iter().flat_map(|field| field_rows(&stem, field)));
    for item in &mut block.items {
        let ImplItem::Fn(function) = item else { continue };
        if matches!(function.vis, Visibility::Public(_)) {
            let (signature, rust) = (&function.sig, &function.sig.ident);
            let name = chosen_name(&function.attrs)?.unwrap_or_else(|| name_of(&stem, signature));
            let adapter = adapter(signature, quote!(Self::#rust), |result| {
                handed_over(result, signature, &of)
            })?;
            let conditions = function.attrs.iter().filter(|it| it.path().is_ident("cfg"));
            rows.push(quote!(#(#conditions)* (#name, #adapter)));
            function.attrs.retain(|attribute| !attribute.path().is_ident("scheme"));
        }
    }
    Ok(quote! {
        #block
        const _: () = {
            use ::schemite::__private::runtime as __runtime;
            impl ::schemite::Methods for #of {
                const FUNCTIONS: &'static [(&'static str, __runtime::embed::Adapter)] = &[#(#rows),*];
            }
        };
    })
}

/// The name that a record type's procedure would have.
fn name_of(stem: &str, signature: &Signature) -> String {
    match procedure_name(&signature.ident.to_string()) {
        name if name == "new" => format!("make-{stem}"),
        name if changes_receiver(signature) && !name.ends_with('?') => format!("{stem}-{name}!"),
        name => format!("{stem}-{name}"),
    }
}

fn field_rows(stem: &str, Field { name, is_mutable }: &Field) -> Vec<TokenStream> {
    let getter = format!("{stem}-{}", procedure_name(&name.to_string()));
    let setter = format!("set-{stem}-{}!", scheme_name(&name.to_string()));
    let get = quote_spanned!(name.span()=> (#getter, |arguments| {
        let [object] = __runtime::embed::shape::arguments(arguments)?;
        object.get::<::schemite::Opaque<Self>>()?.with(|object| ::schemite::IntoScheme::to_scheme(&object.#name))?
    }));
    let set = quote_spanned!(name.span()=> (#setter, |arguments| {
        let [object, value] = __runtime::embed::shape::arguments(arguments)?;
        let value = value.get()?;
        ::schemite::Value::new(object.get::<::schemite::Opaque<Self>>()?.with_mut(|object| object.#name = value)?)
    }));
    [get].into_iter().chain(is_mutable.then_some(set)).collect()
}

/// `result`, with the object in it moved to Scheme if it is a new one of the type `own`.
fn handed_over(result: TokenStream, signature: &Signature, own: &Type) -> TokenStream {
    let ReturnType::Type(_, returned) = &signature.output else { return result };
    let is_own = |of: &dyn ToTokens| {
        ["Self".to_owned(), quote!(#own).to_string()].contains(&quote!(#of).to_string())
    };
    let content = match &**returned {
        Type::Path(path) => path.path.segments.last().and_then(|last| match &last.arguments {
            syn::PathArguments::AngleBracketed(inner)
                if last.ident == "Option" || last.ident == "Result" =>
            {
                inner.args.first()
            }
            _ => None,
        }),
        _ => None,
    };
    match content {
        _ if is_own(returned) => quote!(::schemite::Opaque::new_send(#result)),
        Some(content) if is_own(content) => quote!(#result.map(::schemite::Opaque::new_send)),
        _ => result,
    }
}
