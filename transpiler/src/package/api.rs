//! The public part of what is generated: a module for each library, a function for each export.

use super::comments::{Comment, code};
use super::implementation::Implementation;
use super::signature::Signature;
use super::typed::{Library, SignatureFile, TYPED_NAMES};
use super::{IMPLEMENTATION, Loaded};
use crate::collections::Map;
use crate::compile::emit::spelling::{distinct_names, rust_name};
use crate::compile::emit::{Export, Module, Parameters, tokens};
use crate::diagnostic::Problem;
use crate::{Diagnostics, LibraryId};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use schemite_runtime::syntax::Position;
use std::collections::{BTreeMap, BTreeSet};

/// What a signature can name without a path, and what a crate passes on to its users.
pub const RUNTIME_NAMES: [&str; 9] = [
    "Arguments",
    "BigInt",
    "Error",
    "FromScheme",
    "IntoScheme",
    "Opaque",
    "Procedure",
    "Symbol",
    "Value",
];

/// The public modules of some libraries.
#[derive(Default)]
pub struct Api {
    /// The modules, which belong beside the implementation.
    pub modules: TokenStream,
    /// The names of the outermost of them.
    pub names: Vec<Ident>,
    /// What they need inside the implementation.
    pub statics: TokenStream,
    /// Each library, and the path of its module.
    pub paths: Vec<(LibraryId, String)>,
    /// The text that the signature file is to have, if there is one.
    pub signatures: Option<String>,
}

/// Libraries by the words of their names.
#[derive(Default)]
struct Tree {
    /// An index into the libraries that are being converted.
    library: Option<usize>,
    branches: BTreeMap<String, Tree>,
}

/// An export, and what its source says about it.
pub struct Described<'a> {
    pub export: &'a Export,
    /// The name of its `rt::Export` in the implementation.
    pub holder: Ident,
    pub comment: Comment,
    pub signature: Option<Signature>,
}

impl Tree {
    /// Each branch, with its word and the name of its module.
    fn named_branches(&self) -> impl Iterator<Item = (&String, String, &Tree)> {
        let words: Vec<&str> = self.branches.keys().map(String::as_str).collect();
        let names = distinct_names(&words, BTreeSet::new());
        self.branches.iter().zip(names).map(|((word, tree), name)| (word, name, tree))
    }

    /// Adds the path of each library's module, with the library's index.
    fn add_paths(&self, path: &str, paths: &mut Vec<(usize, String)>) {
        paths.extend(self.library.map(|index| (index, path.to_owned())));
        self.named_branches()
            .for_each(|(_, name, tree)| tree.add_paths(&format!("{path}::{name}"), paths));
    }
}

impl Loaded<'_> {
    /// The modules for the libraries of the unit. They are typed if there are `signatures`.
    pub(super) fn api(
        &self,
        implementation: &Implementation,
        signatures: Option<&SignatureFile>,
    ) -> Result<Api, Diagnostics> {
        let (mut api, mut tree, mut libraries) = (Api::default(), Tree::default(), Vec::new());
        for module in
            implementation.own_modules().filter(|m| self.unit.libraries.contains(&m.library))
        {
            let words = self.session.libraries.words_of(&module.library).into_iter();
            words.fold(&mut tree, |tree, word| tree.branches.entry(word).or_default()).library =
                Some(libraries.len());
            let exports = self.session.libraries.sources.check(self.describe_exports(module))?;
            libraries.push(Library { module, path: String::new(), exports });
        }
        let mut paths = Vec::new();
        tree.add_paths("", &mut paths);
        for (index, path) in paths {
            let Library { module, exports, .. } = &libraries[index];
            api.statics
                .extend(exports.iter().map(|it| it.export.declaration(&it.holder, &module.name)));
            api.paths.push((module.library.clone(), path.clone()));
            libraries[index].path = path;
        }

        api.statics.extend(table(&libraries));

        let typed = signatures.map(|file| self.typed_items(file, implementation, &libraries));
        let typed = typed.transpose()?;
        let contents = libraries.iter().enumerate().map(|(index, library)| {
            let comment = Comment::above(
                &self.session.libraries.sources,
                self.session.libraries.declaration_of(&library.module.library),
            );
            let summary = format!("The Scheme library {}.", code(&library.module.library.name));
            let items = items(&library.exports, typed.as_ref().map(|typed| &typed.public[index]));
            (documentation(&[summary], &comment), items)
        });
        api.modules = modules(&tree, &Vec::from_iter(contents));
        api.names = tree.named_branches().map(|(_, name, _)| format_ident!("{name}")).collect();
        if let Some(typed) = typed {
            api.statics.extend(typed.hidden);
            api.signatures = Some(typed.signatures);
        }
        Ok(api)
    }

    fn describe_exports<'m>(
        &self,
        module: &'m Module,
    ) -> crate::diagnostic::Result<Vec<Described<'m>>> {
        let comment = |export: &Export| {
            let variable =
                export.variable.as_ref().map(|global| self.session.libraries.variable(global));
            Comment::above(
                &self.session.libraries.sources,
                variable.map(|it| it.definition.get()).unwrap_or_default(),
            )
        };
        let comments: Vec<Comment> = module.exports.iter().map(comment).collect();
        let mut sharers = Map::<Position, usize>::default();
        for (_, position) in comments.iter().flat_map(|comment| &comment.signatures) {
            *sharers.entry(*position).or_default() += 1;
        }
        let (mut functions, mut taken) = (Vec::new(), BTreeSet::new());
        for (export, comment) in module.exports.iter().zip(&comments) {
            let mut signature = None;
            for (text, position) in &comment.signatures {
                let refusal = |why| {
                    Problem::new(*position, format!("this Rust signature cannot be used: {why}"))
                };
                let declared = Signature::parse(text).map_err(refusal)?;
                // Where one form defines several exports, only the name can tell which is meant.
                if sharers[position] > 1 && declared.name != rust_name(&export.name) {
                    continue;
                } else if !accepts(export, declared.parameters.len()) {
                    return Err(refusal(format!(
                        "`{}` does not take that many arguments",
                        export.name
                    )));
                } else if !taken.insert(declared.name.clone())
                    || signature.replace(declared).is_some()
                {
                    return Err(refusal("it repeats another".to_owned()));
                }
            }
            let exporter = module.name.to_string().to_uppercase();
            let holder = format_ident!("{exporter}__{}", functions.len());
            functions.push(Described { export, holder, comment: comment.clone(), signature });
        }
        Ok(functions)
    }
}

/// What `schemite::libraries!` gives an engine. As a constant, it links nothing until it is used.
fn table(libraries: &[Library]) -> TokenStream {
    let rows = libraries.iter().map(|Library { module, exports, .. }| {
        let name = &*module.library.name;
        let (names, holders) =
            (exports.iter().map(|it| &it.export.name), exports.iter().map(|it| &it.holder));
        quote!((#name, &[#((#names, &#holders)),*]))
    });
    quote!(pub const SCRIPT_IMPORTS: &[(&str, &[(&str, &rt::Export)])] = &[#(#rows),*];)
}

/// The modules for the branches of `tree`. Each library has its documentation and its items.
fn modules(tree: &Tree, contents: &[(TokenStream, TokenStream)]) -> TokenStream {
    let implementation = format_ident!("{IMPLEMENTATION}");
    let module = |(word, name, tree): (&String, String, &Tree)| {
        let (summary, items) =
            tree.library.map(|index| contents[index].clone()).unwrap_or_else(|| {
                let summary = format!("The Scheme libraries under {}.", code(word));
                (documentation(&[summary], &Comment::default()), quote!())
            });
        let (name, inner) = (format_ident!("{name}"), modules(tree, contents));
        quote! {
            #summary
            #[allow(dead_code, unreachable_pub, unused_imports, clippy::all, clippy::pedantic)]
            pub mod #name {
                #[doc(hidden)]
                pub use super::#implementation;
                #items
                #inner
            }
        }
    };
    tree.named_branches().map(module).collect()
}

/// The items of a library: any that are `typed`, and a function for each export that those leave.
fn items(exports: &[Described], typed: Option<&(TokenStream, Vec<String>)>) -> TokenStream {
    let is_left =
        |it: &&Described| typed.is_none_or(|(_, covered)| !covered.contains(&it.export.name));
    let functions = Vec::from_iter(exports.iter().filter(is_left));
    let declared = functions.iter().filter_map(|f| Some(f.signature.as_ref()?.name.clone()));
    let plain = functions.iter().filter(|function| function.signature.is_none());
    let plain: Vec<&str> = plain.map(|function| &*function.export.name).collect();
    let mut names = distinct_names(&plain, declared.collect()).into_iter();

    let implementation = format_ident!("{IMPLEMENTATION}");
    let imported = RUNTIME_NAMES.iter().chain(TYPED_NAMES.iter().filter(|_| typed.is_some()));
    let imported = imported.map(|name| format_ident!("{name}"));
    let mut items = quote!(use #implementation::__support::runtime::{#(#imported),*};);
    items.extend(typed.map(|(typed, _)| typed.clone()));
    for function in functions {
        let declared = function.signature.as_ref().map(|signature| signature.name.clone());
        let name = tokens(&declared.or_else(|| names.next()).unwrap_or_default());
        let holder = &function.holder;
        items.extend(function.item(name, quote!(#implementation::#holder)));
    }
    items
}

fn accepts(export: &Export, count: usize) -> bool {
    export.clauses.as_ref().is_none_or(|clauses| clauses.iter().any(|c| c.arity().accepts(count)))
}

/// The comment, then the lines of `more`.
pub fn documentation(more: &[String], comment: &Comment) -> TokenStream {
    let mut lines = comment.markdown();
    lines.extend((!lines.is_empty()).then(String::new).into_iter().chain(more.iter().cloned()));
    let lines = lines.iter().map(|line| format!(" {line}").trim_end().to_owned());
    quote!(#(#[doc = #lines])*)
}

impl Described<'_> {
    /// The function called `name`, for the `rt::Export` at `export`.
    fn item(&self, name: TokenStream, export: TokenStream) -> TokenStream {
        let is_call = self.export.clauses.is_some()
            || self.signature.as_ref().is_some_and(|declared| !declared.parameters.is_empty());
        let documentation = documentation(&[self.origin(is_call)], &self.comment);
        let (generics, mut parameters, result, has_more) = match &self.signature {
            Some(signature) => {
                (quote!(), signature.parameters.clone(), signature.result.clone(), false)
            }
            None => {
                let (parameters, has_more) = self.parameters();
                (quote!(<R: FromScheme>), parameters, quote!(R), has_more)
            }
        };
        let more = parameters.pop_if(|_| has_more);
        let names = parameters.iter().map(|(name, _)| name);
        let converted = quote!([#(#names.to_scheme()?),*]);
        let body = match &more {
            Some((more, _)) => quote!(#export.call_with(&#converted, #more)),
            None if self.export.clauses.is_none() && parameters.is_empty() => quote!(#export.get()),
            None => quote!(#export.call(#converted)),
        };
        let parameters = parameters.iter().chain(&more).map(|(name, of)| quote!(#name: #of));
        quote! {
            #documentation
            #[inline]
            pub fn #name #generics(#(#parameters),*) -> Result<#result, Error> { #body }
        }
    }

    /// The parameters that every clause has, and whether a last one takes any others.
    fn parameters(&self) -> (Vec<(Ident, TokenStream)>, bool) {
        let clauses = self.export.clauses.as_deref().unwrap_or_default();
        let Some(Parameters { names, has_rest }) =
            clauses.iter().min_by_key(|c| c.arity().required)
        else {
            return (Vec::new(), false);
        };
        let mut names: Vec<&str> = names.iter().map(String::as_str).collect();
        names.extend((!has_rest && clauses.len() > 1).then_some("more"));
        let has_more = *has_rest || clauses.len() > 1;
        let last = names.len().wrapping_sub(1);
        let typed = |(index, name)| match has_more && index == last {
            true => (format_ident!("{name}"), quote!(impl Arguments)),
            false => (format_ident!("{name}"), quote!(impl IntoScheme)),
        };
        (
            distinct_names(&names, BTreeSet::new()).into_iter().enumerate().map(typed).collect(),
            has_more,
        )
    }

    /// A sentence on what a function stands for, which `is_call` or else gives the variable's value.
    pub fn origin(&self, is_call: bool) -> String {
        let Export { name, clauses, place, .. } = self.export;
        let call = |Parameters { names, has_rest }: &Parameters| {
            let words: Vec<&str> = [name].into_iter().chain(names).map(String::as_str).collect();
            code(&format!("({}{})", words.join(" "), if *has_rest { " ..." } else { "" }))
        };
        let what = match clauses {
            _ if !is_call => format!("The value of {}", code(name)),
            Some(clauses) => {
                format!("Calls {}", clauses.iter().map(call).collect::<Vec<_>>().join(" or "))
            }
            None => format!("Calls {}", code(name)),
        };
        match place {
            Some((file, line)) => format!("{what}, from {}.", code(&format!("{file}:{line}"))),
            None => what + ".",
        }
    }
}
