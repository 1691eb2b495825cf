//! Concrete Rust signatures, which a comment may declare for an export.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::ToTokens;

/// The name, parameters and result of a function.
pub struct Signature {
    pub name: String,
    pub parameters: Vec<(syn::Ident, TokenStream)>,
    /// What the function gives when it does not fail.
    pub result: TokenStream,
}

impl Signature {
    /// Reads `fn name(parameter: Type, ...) -> Type`.
    pub fn parse(text: &str) -> Result<Signature, String> {
        let tokens = text.parse::<TokenStream>().map_err(|error| error.to_string())?;
        if text.len() > 1000 || !text.is_ascii() || holds_code(tokens.clone()) {
            return Err("it may hold only ASCII names and types".into());
        }
        let signature: syn::Signature = syn::parse2(tokens).map_err(|error| error.to_string())?;
        if signature.generics.lt_token.is_some() || signature.generics.where_clause.is_some() {
            return Err("it cannot be generic; write `impl IntoScheme` for a parameter".into());
        }
        let parameter = |input: &syn::FnArg| match input {
            syn::FnArg::Typed(typed) if let syn::Pat::Ident(name) = &*typed.pat => {
                Ok((name.ident.clone(), typed.ty.to_token_stream()))
            }
            _ => Err("each parameter must be `name: Type`".to_owned()),
        };
        Ok(Signature {
            name: signature.ident.to_string(),
            parameters: signature.inputs.iter().map(parameter).collect::<Result<_, _>>()?,
            result: match signature.output {
                syn::ReturnType::Default => quote::quote!(()),
                syn::ReturnType::Type(_, result) => result.to_token_stream(),
            },
        })
    }
}

/// Whether there is a block, a macro call, an attribute, or an array length that is not a number.
fn holds_code(tokens: TokenStream) -> bool {
    let mut tokens = tokens.into_iter();
    while let Some(token) = tokens.next() {
        match token {
            TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => return true,
            TokenTree::Group(group) if holds_code(group.stream()) => return true,
            TokenTree::Punct(sign) if "!#".contains(sign.as_char()) => return true,
            TokenTree::Punct(sign) if sign.as_char() == ';' => {
                return !matches!(
                    (tokens.next(), tokens.next()),
                    (Some(TokenTree::Literal(_)), None)
                );
            }
            _ => {}
        }
    }
    false
}
