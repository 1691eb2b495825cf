//! `derive(IntoScheme)` and `derive(FromScheme)`.

use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use schemite_transpiler::package::scheme_name;
use syn::spanned::Spanned;
use syn::{Attribute, Data, DeriveInput, Error, Fields, Ident, Result};

/// The name that `#[scheme(name = "...")]` gives, if it is among `attributes`.
pub fn chosen_name(attributes: &[Attribute]) -> Result<Option<String>> {
    let mut name = None;
    for attribute in attributes.iter().filter(|attribute| attribute.path().is_ident("scheme")) {
        attribute.parse_nested_meta(|option| match option.path.is_ident("name") {
            true => option.value()?.parse().map(|text: syn::LitStr| name = Some(text.value())),
            false => Err(option.error("expected `name = \"...\"`")),
        })?;
    }
    Ok(name)
}

fn name_of(rust: &Ident, attributes: &[Attribute]) -> Result<String> {
    Ok(chosen_name(attributes)?.unwrap_or_else(|| scheme_name(&rust.to_string())))
}

/// A struct, or a variant of an enum.
struct Case<'a> {
    path: TokenStream,
    /// The symbol for a variant.
    tag: Option<String>,
    fields: &'a Fields,
}

impl Case<'_> {
    fn all(input: &DeriveInput) -> Result<Vec<Case<'_>>> {
        match &input.data {
            Data::Struct(data) => {
                Ok(vec![Case { path: quote!(Self), tag: None, fields: &data.fields }])
            }
            Data::Enum(data) => Result::from_iter(data.variants.iter().map(|variant| {
                let name = &variant.ident;
                let tag = name_of(&variant.ident, &variant.attrs)?;
                Ok(Case { path: quote!(Self::#name), tag: Some(tag), fields: &variant.fields })
            })),
            Data::Union(_) => Err(Error::new(input.ident.span(), "a union cannot be converted")),
        }
    }

    fn variables(&self) -> Vec<Ident> {
        (0..self.fields.len()).map(|index| format_ident!("__field_{index}")).collect()
    }

    /// Whether it is a struct that stands for its one field.
    fn is_transparent(&self) -> bool {
        self.tag.is_none() && matches!(self.fields, Fields::Unnamed(_)) && self.fields.len() == 1
    }

    /// An arm of a `match` on the Rust value.
    fn writer(&self) -> Result<TokenStream> {
        let (path, members, variables) = (&self.path, self.fields.members(), self.variables());
        let mut items = Vec::new();
        for (field, variable) in self.fields.iter().zip(&variables) {
            let variable = Ident::new(&variable.to_string(), field.ty.span());
            items.push(
                match field.ident.as_ref().map(|name| name_of(name, &field.attrs)).transpose()? {
                    Some(name) => quote!(__shape::field(#name, #variable)),
                    None => quote!(::schemite::IntoScheme::to_scheme(#variable)),
                },
            );
        }
        let list = match self.fields {
            Fields::Named(_) => quote!(__shape::fields([#(#items?),*])),
            _ => quote!(__shape::list(&[#(#items?),*])),
        };
        let value = match &self.tag {
            Some(tag) if matches!(self.fields, Fields::Unit) => quote!(__shape::symbol(#tag)),
            Some(tag) => quote!(__shape::named(#tag, #list?)),
            None if self.is_transparent() => quote!(#(#items)*),
            None => list,
        };
        let variables = variables.iter().zip(self.fields);
        let variables =
            variables.map(|(name, field)| Ident::new(&name.to_string(), field.ty.span()));
        Ok(quote!(#path { #(#members: ref #variables),* } => #value))
    }

    /// A block that makes the Rust value from `__content`.
    fn reader(&self) -> Result<TokenStream> {
        let (path, members, variables) = (&self.path, self.fields.members(), self.variables());
        let mut values = Vec::new();
        for (field, variable) in self.fields.iter().zip(&variables) {
            let name = field.ident.as_ref().map(|name| name_of(name, &field.attrs)).transpose()?;
            let of = &field.ty;
            let variable = name.as_ref().map_or(quote!(#variable), |_| quote!(__fields));
            values.push(quote_spanned!(of.span()=> #variable.get::<#of>(#name)));
        }
        let parts = match self.fields {
            Fields::Named(_) => quote!(__fields = __shape::Fields::of(__content)?),
            _ if self.is_transparent() => quote!(#(#variables)* = __content),
            _ => quote!([#(#variables),*] = __shape::exactly(__content)?),
        };
        Ok(quote!({
            let #parts;
            ::core::result::Result::Ok(#path { #(#members: #values?),* })
        }))
    }
}

/// An implementation of `bound` which asks the same of the type's parameters. A struct that stands
/// for its one field also gives that field's answer to the question `forwarded`.
fn implement(
    input: &DeriveInput,
    bound: TokenStream,
    head: TokenStream,
    body: TokenStream,
    forwarded: TokenStream,
) -> TokenStream {
    let (name, mut generics) = (&input.ident, input.generics.clone());
    for parameter in generics.type_params_mut() {
        parameter.bounds.push(syn::parse_quote!(#bound));
    }
    let cases = Case::all(input).unwrap_or_default();
    let inner = cases
        .iter()
        .filter(|case| case.is_transparent())
        .flat_map(|case| case.fields)
        .map(|field| &field.ty);
    let (parameters, arguments, conditions) = generics.split_for_impl();
    quote! {
        #[automatically_derived]
        impl #parameters #bound for #name #arguments #conditions {
            #head {
                use ::schemite::__private::runtime::embed::shape as __shape;
                __shape::compound(|| #body)
            }

            #(fn #forwarded() -> bool { <#inner as #bound>::#forwarded() })*
        }
    }
}

pub fn into_scheme(input: &DeriveInput) -> Result<TokenStream> {
    let arms = Case::all(input)?.iter().map(Case::writer).collect::<Result<Vec<_>>>()?;
    let head =
        quote!(fn to_scheme(&self) -> ::core::result::Result<::schemite::Value, ::schemite::Error>);
    Ok(implement(
        input,
        quote!(::schemite::IntoScheme),
        head,
        quote!(match *self { #(#arms,)* }),
        quote!(can_be_false),
    ))
}

pub fn from_scheme(input: &DeriveInput) -> Result<TokenStream> {
    let cases = Case::all(input)?;
    let readers = cases.iter().map(Case::reader).collect::<Result<Vec<_>>>()?;
    let tags: Vec<&str> = cases.iter().filter_map(|case| case.tag.as_deref()).collect();
    let expected = format!("one of {}", tags.join(", "));
    let body = match input.data {
        Data::Struct(_) => quote!({ let __content = __value; #(#readers)* }),
        _ => quote!({
            let (__tag, __content) = &__shape::variant(__value)?;
            match __tag.as_str() {
                #(#tags => #readers)*
                _ => ::core::result::Result::Err(::schemite::Error::expected(#expected, __value)),
            }
        }),
    };
    let head = quote! {
        fn from_scheme(__value: &::schemite::Value) -> ::core::result::Result<Self, ::schemite::Error>
    };
    Ok(implement(input, quote!(::schemite::FromScheme), head, body, quote!(takes_false)))
}
