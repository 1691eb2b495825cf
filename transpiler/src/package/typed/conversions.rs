//! The traits and conversions of the struct for a record type.

use super::function::support;
use crate::compile::emit::tokens;
use proc_macro2::TokenStream;
use quote::quote;

/// What the struct called `name` implements. It wraps the first of its `ancestors`, or a `Value`.
pub fn conversions(
    name: &str,
    descriptor: &TokenStream,
    ancestors: &[TokenStream],
    is_error: bool,
) -> TokenStream {
    let (own, typed) = (tokens(name), support());
    let record = quote!(#typed::record(&#descriptor, value)?);
    let (content, value) = match ancestors {
        [] => (record, quote!(&self.0)),
        _ => (quote!(#record.get()?), quote!(AsRef::as_ref(&self.0))),
    };
    let parent = ancestors.first().map(|parent| {
        quote! {
            impl ::core::ops::Deref for #own {
                type Target = #parent;
                fn deref(&self) -> &#parent { &self.0 }
            }
        }
    });
    let from_error = is_error.then(|| {
        quote! {
            impl #own {
                /// The record of this type that was raised, if one caused `error` on this thread.
                pub fn from_error(error: &Error) -> Option<Self> { error.raised()?.get().ok() }
            }
        }
    });
    let wider = Vec::from_iter(ancestors.iter().cloned().chain([quote!(Value)]));
    quote! {
        #from_error
        #parent
        impl AsRef<Value> for #own {
            fn as_ref(&self) -> &Value { #value }
        }
        impl IntoScheme for #own {
            fn to_scheme(&self) -> Result<Value, Error> { IntoScheme::to_scheme(&self.0) }
        }
        impl FromScheme for #own {
            fn from_scheme(value: &Value) -> Result<Self, Error> { Ok(Self(#content)) }
        }
        impl ::core::fmt::Debug for #own {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                #typed::debug(AsRef::as_ref(self), #name, f)
            }
        }
        #(
            impl From<#own> for #wider {
                fn from(record: #own) -> Self { From::from(record.0) }
            }
            impl TryFrom<#wider> for #own {
                type Error = Error;
                fn try_from(value: #wider) -> Result<Self, Error> { Value::from(value).get() }
            }
        )*
    }
}
