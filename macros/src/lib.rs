//! The procedural macros of schemite. The `schemite` crate exports and documents them.
#![forbid(unsafe_code)]

mod adapter;
mod derive;
mod expansion;
mod imports;
mod library;
mod literal;
mod methods;
mod report;
mod text;
mod tokens;

use proc_macro::TokenStream;
use std::sync::{Mutex, PoisonError};

/// Defined in `schemite-macros`.
#[proc_macro]
pub fn scheme(input: TokenStream) -> TokenStream {
    alone(|| imports::gather("scheme", input, expansion::scheme))
}

/// Defined in `schemite-macros`.
#[proc_macro]
pub fn include_scheme(input: TokenStream) -> TokenStream {
    alone(|| imports::gather("include_scheme", input, expansion::include_scheme))
}

/// Defined in `schemite-macros`.
#[proc_macro]
pub fn include_built(input: TokenStream) -> TokenStream {
    alone(|| expansion::include_built(input))
}

/// Defined in `schemite-macros`.
#[proc_macro_attribute]
pub fn library(name: TokenStream, module: TokenStream) -> TokenStream {
    alone(|| library::expand(name, module))
}

/// Defined in `schemite-macros`.
#[proc_macro_attribute]
pub fn methods(options: TokenStream, block: TokenStream) -> TokenStream {
    alone(|| or_error(syn::parse(block).and_then(|block| methods::expand(options.into(), block))))
}

/// Defined in `schemite-macros`.
#[proc_macro_derive(IntoScheme, attributes(scheme))]
pub fn into_scheme(input: TokenStream) -> TokenStream {
    alone(|| or_error(syn::parse(input).and_then(|input| derive::into_scheme(&input))))
}

/// Defined in `schemite-macros`.
#[proc_macro_derive(FromScheme, attributes(scheme))]
pub fn from_scheme(input: TokenStream) -> TokenStream {
    alone(|| or_error(syn::parse(input).and_then(|input| derive::from_scheme(&input))))
}

fn or_error(result: syn::Result<proc_macro2::TokenStream>) -> TokenStream {
    result.unwrap_or_else(syn::Error::into_compile_error).into()
}

/// Runs one macro at a time, though an editor has many threads: [`apart_from_rustc`] affects all.
fn alone(expand: impl FnOnce() -> TokenStream) -> TokenStream {
    static TURN: Mutex<()> = Mutex::new(());
    let _turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
    expand()
}

/// Runs `job` with tokens that are not the compiler's, which the pipeline's thread cannot use.
fn apart_from_rustc<R>(job: impl FnOnce() -> R) -> R {
    struct Restore;
    impl Drop for Restore {
        fn drop(&mut self) {
            proc_macro2::fallback::unforce();
        }
    }
    let _restore = Restore;
    proc_macro2::fallback::force();
    job()
}

/// `text`, which this crate or the transpiler has put together, as tokens.
fn rust(text: &str) -> TokenStream {
    text.parse().expect("generated code is made of Rust's tokens")
}
