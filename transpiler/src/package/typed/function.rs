//! The Rust function for an entry.

use super::Structs;
use super::entry::{Function, Parameter, Passing, RECEIVER};
use super::types::{self, Holding, Type};
use crate::compile::emit::tokens;
use crate::package::IMPLEMENTATION;
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

/// The path of the runtime's module for typed APIs.
pub fn support() -> TokenStream {
    let implementation = format_ident!("{IMPLEMENTATION}");
    quote!(#implementation::__support::runtime::embed::typed)
}

/// The type as Rust. Each `impl IntoScheme` that a closure gives becomes one of the `generics`.
pub fn spelled(declared: &Type, generics: &mut Vec<TokenStream>) -> TokenStream {
    let mut all = |types: &[Type]| Vec::from_iter(types.iter().map(|it| spelled(it, generics)));
    match declared {
        Type::Named(name, arguments) => {
            let (path, arguments) = (tokens(&types::path(name)), all(arguments));
            if arguments.is_empty() { path } else { quote!(#path<#(#arguments),*>) }
        }
        Type::Tuple(parts) => {
            let parts = all(parts);
            quote!((#(#parts,)*))
        }
        Type::Anything | Type::Arguments => tokens(&declared.to_string()),
        Type::Closure(closure) => {
            let parameters = all(&closure.parameters);
            let result = match &closure.result {
                Type::Anything => {
                    let name = format_ident!("R{}", generics.len() + 1);
                    generics.push(quote!(#name: IntoScheme));
                    Some(quote!(-> #name))
                }
                result => (*result != Type::UNIT)
                    .then(|| spelled(result, generics))
                    .map(|it| quote!(-> #it)),
            };
            match closure.holding {
                Holding::Lent => quote!(impl Fn(#(#parameters),*) #result),
                Holding::LentMutably => quote!(impl FnMut(#(#parameters),*) #result),
                Holding::Kept => quote!(impl Fn(#(#parameters),*) #result + 'static),
            }
        }
        Type::Slice(inner)
        | Type::Array(inner, _)
        | Type::Into(inner)
        | Type::Shared(inner)
        | Type::Mutable(inner) => {
            let inner = spelled(inner, generics);
            match declared {
                Type::Slice(_) => quote!([#inner]),
                Type::Array(_, length) => {
                    let length = Literal::usize_unsuffixed(*length);
                    quote!([#inner; #length])
                }
                Type::Into(_) => quote!(impl Into<#inner>),
                Type::Shared(_) => quote!(&#inner),
                _ => quote!(&mut #inner),
            }
        }
    }
}

/// `function`, which makes any `attempt` and then calls the `rt::Export` at `export`.
pub fn item(
    function: &Function,
    export: &TokenStream,
    attempt: Option<TokenStream>,
) -> TokenStream {
    let mut generics = Vec::new();
    let (receiver, others): (Vec<_>, Vec<_>) =
        function.parameters.iter().partition(|it| it.name == RECEIVER);
    let others = others.iter().map(|Parameter { name, declared, .. }| {
        let (name, declared) = (tokens(name), spelled(declared, &mut generics));
        quote!(#name: #declared)
    });
    let parameters = Vec::from_iter(receiver.iter().map(|_| quote!(&self)).chain(others));
    let (name, result) = (tokens(&function.name), spelled(&function.result, &mut generics));
    let generics = (!generics.is_empty()).then(|| quote!(<#(#generics),*>));
    let body = if function.is_getter { quote!(#export.get()) } else { call(function, export) };
    let typed = support();
    let body =
        attempt.map_or(body.clone(), |attempt| quote!(#attempt #typed::fall_back(move || #body)));
    quote! {
        #[inline]
        pub fn #name #generics(#(#parameters),*) -> Result<#result, Error> { #body }
    }
}

/// The argument as a plain function takes it, if that needs no new object.
pub fn direct(
    Parameter { name, declared, passing, .. }: &Parameter,
    structs: &Structs,
) -> Option<TokenStream> {
    let name = tokens(name);
    match declared {
        _ if *passing != Passing::Plainly => None,
        Type::Shared(inner) if structs.contains_key(inner.name()?) => {
            Some(quote!(AsRef::<Value>::as_ref(#name)))
        }
        Type::Shared(inner) => (inner.name()? == "Value").then_some(name),
        _ => declared.is_scalar().then(|| quote!(&#name)),
    }
}

fn call(function: &Function, export: &TokenStream) -> TokenStream {
    let typed = support();
    let (fixed, rest) = function.split();
    let (mut before, mut after, mut arguments) = (quote!(), quote!(), Vec::new());
    for Parameter { name, declared, passing, .. } in fixed {
        let (copy, name) = (format_ident!("__copy_of_{name}"), tokens(name));
        let converted = match declared {
            Type::Closure(closure) if closure.holding == Holding::Kept => {
                let parameters = closure.parameters.iter().map(|it| spelled(it, &mut Vec::new()));
                quote!(Procedure::<(#(#parameters,)*), _>::new(#name).to_scheme()?)
            }
            Type::Closure(_) => name.clone(),
            Type::Into(target) => {
                let target = spelled(target, &mut Vec::new());
                quote!(IntoScheme::to_scheme(&Into::<#target>::into(#name))?)
            }
            _ => quote!(IntoScheme::to_scheme(&#name)?),
        };
        let converted = if *passing == Passing::AsVector {
            quote!(#typed::vector(#converted)?)
        } else {
            converted
        };
        let Type::Mutable(target) = declared else {
            arguments.push(converted);
            continue;
        };
        before.extend(quote!(let #copy = #converted;));
        arguments.push(quote!(#copy.clone()));
        after.extend(match **target {
            Type::Slice(_) => quote!(#typed::refill(#name, &#copy)?;),
            _ => quote!(*#name = #copy.get()?;),
        });
    }
    let mut call = match rest.map(|rest| tokens(&rest.name)) {
        Some(rest) => quote!(#export.call_with(&[#(#arguments),*], #rest)),
        None => quote!(#export.call([#(#arguments),*])),
    };
    for Parameter { name, declared, .. } in fixed {
        if let Type::Closure(closure) = declared
            && closure.holding != Holding::Kept
        {
            let lend =
                if closure.holding == Holding::Lent { quote!(lend) } else { quote!(lend_mut) };
            let (name, parameters) =
                (tokens(name), closure.parameters.iter().map(|it| spelled(it, &mut Vec::new())));
            call = quote!(#typed::#lend::<_, (#(#parameters,)*), _, _>(#name, |#name| #call));
        }
    }
    if after.is_empty() { call } else { quote!(#before let __result = #call; #after __result) }
}
