//! The public part of what is generated: a module for each library, a function for each export.

use super::comments::{Comment, code};
use super::implementation::Implementation;
use super::signature::Signature;
use super::{IMPLEMENTATION, Loaded};
use crate::collections::Map;
use crate::compile::emit::spelling::{distinct_names, rust_name};
use crate::compile::emit::{Export, Module, Parameters};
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
}

/// Libraries by the words of their names.
#[derive(Default)]
struct Tree<'a> {
    library: Option<&'a Module>,
    branches: BTreeMap<String, Tree<'a>>,
}

/// An export, and what its source says about it.
struct Function<'a> {
    export: &'a Export,
    comment: Comment,
    signature: Option<Signature>,
}

impl Loaded<'_> {
    /// The modules for the libraries of the unit.
    pub(super) fn api(&self, implementation: &Implementation) -> Result<Api, Diagnostics> {
        let mut tree = Tree::default();
        for module in
            implementation.own_modules().filter(|m| self.unit.libraries.contains(&m.library))
        {
            let words = self.session.libraries.words_of(&module.library).into_iter();
            words.fold(&mut tree, |tree, word| tree.branches.entry(word).or_default()).library =
                Some(module);
        }
        let mut api = Api::default();
        (api.names, api.modules) = self.branches(&tree, "", &mut api)?;
        Ok(api)
    }

    fn branches(
        &self,
        tree: &Tree,
        path: &str,
        api: &mut Api,
    ) -> Result<(Vec<Ident>, TokenStream), Diagnostics> {
        let words: Vec<&str> = tree.branches.keys().map(String::as_str).collect();
        let names = distinct_names(&words, BTreeSet::new());
        let implementation = format_ident!("{IMPLEMENTATION}");
        let mut modules = TokenStream::new();
        for (name, (word, tree)) in names.iter().zip(&tree.branches) {
            let path = format!("{path}::{name}");
            let name = format_ident!("{name}");
            let (summary, items) = match tree.library {
                Some(module) => {
                    api.paths.push((module.library.clone(), path.clone()));
                    let comment = Comment::above(
                        &self.session.libraries.sources,
                        self.session.libraries.declaration_of(&module.library),
                    );
                    let summary = format!("The Scheme library {}.", code(&module.library.name));
                    (documentation(summary, &comment), self.functions(module, api)?)
                }
                None => (
                    documentation(
                        format!("The Scheme libraries under {}.", code(word)),
                        &Comment::default(),
                    ),
                    quote!(),
                ),
            };
            let (_, inner) = self.branches(tree, &path, api)?;
            modules.extend(quote! {
                #summary
                #[allow(dead_code, unreachable_pub, unused_imports, clippy::all, clippy::pedantic)]
                pub mod #name {
                    #[doc(hidden)]
                    pub use super::#implementation;
                    #items
                    #inner
                }
            });
        }
        Ok((names.iter().map(|name| format_ident!("{name}")).collect(), modules))
    }

    fn functions(&self, module: &Module, api: &mut Api) -> Result<TokenStream, Diagnostics> {
        let functions = self.session.libraries.sources.check(self.describe_exports(module))?;
        let declared = functions.iter().filter_map(|f| Some(f.signature.as_ref()?.name.clone()));
        let plain = functions.iter().filter(|function| function.signature.is_none());
        let plain: Vec<&str> = plain.map(|function| &*function.export.name).collect();
        let mut names = distinct_names(&plain, declared.collect()).into_iter();

        let implementation = format_ident!("{IMPLEMENTATION}");
        let exporter = &module.name;
        let imported = RUNTIME_NAMES.map(|name| format_ident!("{name}"));
        let mut items = quote!(use #implementation::__support::runtime::{#(#imported),*};);
        for (index, function) in functions.iter().enumerate() {
            let declared = function.signature.as_ref().map(|signature| signature.name.clone());
            let name = declared.or_else(|| names.next()).unwrap_or_default();
            let holder = format_ident!("{}__{index}", exporter.to_string().to_uppercase());
            let Export { module, location, .. } = function.export;
            api.statics.extend(quote! {
                pub static #holder: rt::Export = unsafe { rt::Export::new(&#exporter::MODULE, #module, #location) };
            });
            items.extend(
                function
                    .item(super::implementation::tokens(&name), quote!(#implementation::#holder)),
            );
        }
        Ok(items)
    }

    fn describe_exports<'m>(
        &self,
        module: &'m Module,
    ) -> crate::diagnostic::Result<Vec<Function<'m>>> {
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
            functions.push(Function { export, comment: comment.clone(), signature });
        }
        Ok(functions)
    }
}

fn accepts(export: &Export, count: usize) -> bool {
    export.clauses.as_ref().is_none_or(|clauses| clauses.iter().any(|c| c.arity().accepts(count)))
}

/// The comment, then `origin`.
fn documentation(origin: String, comment: &Comment) -> TokenStream {
    let mut lines = comment.markdown();
    lines.extend((!lines.is_empty()).then(String::new).into_iter().chain([origin]));
    let lines = lines.iter().map(|line| format!(" {line}").trim_end().to_owned());
    quote!(#(#[doc = #lines])*)
}

impl Function<'_> {
    /// The function called `name`, for the `rt::Export` at `export`.
    fn item(&self, name: TokenStream, export: TokenStream) -> TokenStream {
        let documentation = documentation(self.origin(), &self.comment);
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

    fn origin(&self) -> String {
        let Export { name, clauses, place, .. } = self.export;
        let call = |Parameters { names, has_rest }: &Parameters| {
            let words: Vec<&str> = [name].into_iter().chain(names).map(String::as_str).collect();
            code(&format!("({}{})", words.join(" "), if *has_rest { " ..." } else { "" }))
        };
        let what = match clauses {
            Some(clauses) => {
                format!("Calls {}", clauses.iter().map(call).collect::<Vec<_>>().join(" or "))
            }
            None if self
                .signature
                .as_ref()
                .is_some_and(|declared| !declared.parameters.is_empty()) =>
            {
                format!("Calls {}", code(name))
            }
            None => format!("The value of {}", code(name)),
        };
        match place {
            Some((file, line)) => format!("{what}, from {}.", code(&format!("{file}:{line}"))),
            None => what + ".",
        }
    }
}
