//! The public items for the entries of a signature file, and what they need in the implementation.

use super::conversions::conversions;
use super::entry::{Entry, Function, Item, Subject};
use super::function::{self, spelled};
use super::literal::literal;
use super::{Items, Structs, Typed};
use crate::collections::{Map, Set};
use crate::compile::emit::tokens;
use crate::compile::emit::{Attempt, Export};
use crate::infer::{RecordId, Shape};
use crate::package::IMPLEMENTATION;
use crate::package::api::{Described, documentation};
use crate::package::comments::{Comment, code};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// How many messages the documentation of one function lists.
const MAX_ERRORS: usize = 8;

struct Writer<'t, 'a, 'l> {
    typed: &'t Typed<'a, 'l>,
    /// For each record type, the index of the section that has its struct, and the name of that.
    homes: Map<RecordId, (usize, &'t str)>,
    /// The record types of which any entry says that they are raised.
    errors: Set<RecordId>,
    hidden: TokenStream,
    defined: Set<Ident>,
}

impl Typed<'_, '_> {
    pub(super) fn items(&self) -> Items {
        let (homes, errors, hidden, defined) = Default::default();
        let mut writer = Writer { typed: self, homes, errors, hidden, defined };
        // A library comes after those that it imports, so the one that defines a type is first.
        for index in 0..self.sections.len() {
            for (id, entry) in self.record_entries(index) {
                if let Item::Struct { name, is_error } = &entry.item {
                    writer.homes.entry(id).or_insert((index, name));
                    writer.errors.extend(is_error.then_some(id));
                }
            }
        }
        let public = (0..self.sections.len()).map(|index| writer.section(index)).collect();
        Items { public, hidden: writer.hidden, signatures: String::new() }
    }
}

impl<'a> Writer<'_, 'a, '_> {
    fn section(&mut self, index: usize) -> (TokenStream, Vec<String>) {
        let (typed, structs) = (self.typed, self.typed.structs(index));
        let (mut items, mut covered) = (TokenStream::new(), Vec::new());
        let mut methods = Vec::<(&String, TokenStream)>::new();
        for Entry { subject, item, .. } in &typed.sections[index].entries {
            let described = match (subject, item) {
                (Subject::Export(name), _) => typed.export(index, name),
                (_, Item::Struct { name, .. }) => {
                    items.extend(self.structure(index, name, structs[name]));
                    continue;
                }
                _ => None,
            };
            let Some(described) = described else { continue };
            covered.push(described.export.name.clone());
            let code = self.export(index, described, item, &structs);
            match item {
                Item::Function(Function { owner: Some(owner), .. }) => {
                    match methods.iter_mut().find(|(other, _)| *other == owner) {
                        Some((_, all)) => all.extend(code),
                        None => methods.push((owner, code)),
                    }
                }
                _ => items.extend(code),
            }
        }
        for (owner, methods) in methods {
            let owner = tokens(owner);
            items.extend(quote!(impl #owner { #methods }));
        }
        (items, covered)
    }

    /// The path of the item called `name` in the implementation, which `define` gives at first.
    fn hidden(&mut self, name: Ident, define: impl FnOnce(&Ident) -> TokenStream) -> TokenStream {
        if self.defined.insert(name.clone()) {
            self.hidden.extend(define(&name));
        }
        let implementation = format_ident!("{IMPLEMENTATION}");
        quote!(#implementation::#name)
    }

    fn export(
        &mut self,
        index: usize,
        described: &Described,
        item: &Item,
        structs: &Structs,
    ) -> TokenStream {
        let (typed, export) = (self.typed, described.export);
        let implementation = format_ident!("{IMPLEMENTATION}");
        let holder = &described.holder;
        let path = quote!(#implementation::#holder);
        let is_call = matches!(item, Item::Function(function) if !function.is_getter);
        let mut lines = vec![described.origin(is_call)];
        let code = match item {
            Item::Hidden | Item::Struct { .. } => return TokenStream::new(),
            Item::Constant(name, declared) => {
                let constant =
                    export.variable.as_ref().and_then(|it| typed.inference.code.literal(it));
                let value = constant.and_then(|constant| literal(constant, declared));
                let (name, declared) = (tokens(name), spelled(declared, &mut Vec::new()));
                quote!(pub const #name: #declared = #value;)
            }
            Item::Parameter(name, content) => {
                let exporter = &typed.libraries[index].module.name;
                let binder = typed.implementation.compiled.binder.as_ref();
                let binder = self.hidden(format_ident!("__BINDER"), |name| {
                    binder.map(|binder| binder.declaration(name, exporter)).unwrap_or_default()
                });
                let (name, content) = (tokens(name), spelled(content, &mut Vec::new()));
                quote!(pub static #name: Parameter<#content> = Parameter::new(&#path, &#binder);)
            }
            Item::Function(function) => {
                lines.extend(self.errors(index, export, function, structs));
                let attempt = export.attempt.as_ref().filter(|_| is_call);
                let attempt = attempt.and_then(|it| self.attempt(it, holder, function, structs));
                function::item(function, &path, attempt)
            }
        };
        let (documentation, alias) =
            (documentation(&lines, &described.comment), alias(&export.name, item));
        quote!(#documentation #alias #code)
    }

    /// A statement that returns from `function` if the plain function of its export succeeds.
    fn attempt(
        &mut self,
        attempt: &Attempt,
        holder: &Ident,
        function: &Function,
        structs: &Structs,
    ) -> Option<TokenStream> {
        let given = function.parameters.iter().map(|it| function::direct(it, structs));
        let given = given.collect::<Option<Vec<_>>>().filter(|it| it.len() == attempt.count)?;
        let arguments = Vec::from_iter((0..attempt.count).map(|n| format_ident!("argument__{n}")));
        let declared = function.parameters.iter().map(|it| &it.declared).chain([&function.result]);
        if let Some((types, call)) = &attempt.pure
            && declared.map(|it| it.name()).eq(types.iter().copied().map(Some))
        {
            let mut types = Vec::from_iter(types.iter().map(|name| tokens(name)));
            let result = types.pop();
            let path = self.hidden(format_ident!("{holder}__pure"), |name| {
                quote! {
                    #[inline(always)]
                    pub fn #name(#(#arguments: #types),*) -> Option<#result> {
                        if #holder.is_ready() { #call } else { None }
                    }
                }
            });
            let names = function.parameters.iter().map(|it| tokens(&it.name));
            return Some(
                quote!(if let Some(__result) = #path(#(#names),*) { return Ok(__result); }),
            );
        }
        let (run, runtime) = (&attempt.run, quote!(__support::runtime));
        let path = self.hidden(format_ident!("{holder}__plain"), |name| {
            quote! {
                #[inline(always)]
                pub fn #name(#(#arguments: &impl #runtime::embed::typed::Direct),*) -> Option<#runtime::Value> {
                    unsafe { #holder.attempt(|vm| { #(let #arguments = #arguments.direct(vm)?;)* #run }) }
                }
            }
        });
        Some(quote!(if let Some(__result) = #path(#(#given),*) { return __result.get(); }))
    }

    /// The section of a function's documentation that says when it fails.
    fn errors(
        &self,
        index: usize,
        export: &Export,
        function: &Function,
        structs: &Structs,
    ) -> Vec<String> {
        let (fixed, rest) = function.split();
        let given = fixed
            .iter()
            .map(|it| it.declared.passed(it.passing, &|name| structs.get(name).copied()));
        let value =
            if function.is_getter { Shape::unknown() } else { self.typed.value(index, export) };
        let errors = self.typed.inference.errors(
            &value,
            &Vec::from_iter(given),
            rest.map(|_| Shape::unknown()).as_ref(),
        );
        let mut lines = vec![
            "",
            "# Errors",
            "",
            "If the Scheme code raises an exception, or if a value does not fit its Rust type.",
        ];
        lines.extend(
            ["The messages that it raises include:", ""].iter().filter(|_| !errors.is_empty()),
        );
        let messages = errors.iter().take(MAX_ERRORS).map(|message| format!("- {}", code(message)));
        lines.into_iter().map(str::to_owned).chain(messages).collect()
    }

    /// The path to the struct for `id`, from the module of the section at `index`.
    fn struct_path(&self, index: usize, id: RecordId) -> TokenStream {
        let (home, name) = self.homes[&id];
        let [from, to] = [index, home].map(|index| &self.typed.libraries[index].path);
        let up = "super::".repeat(from.matches("::").count());
        tokens(&if home == index { name.to_owned() } else { format!("{up}{}::{name}", &to[2..]) })
    }

    /// The struct called `name` for the record type `id`, or an import of it.
    fn structure(&mut self, index: usize, name: &str, id: RecordId) -> TokenStream {
        let (typed, own) = (self.typed, tokens(name));
        if self.homes[&id].0 != index {
            let path = self.struct_path(index, id);
            return quote!(pub use #path as #own;);
        }
        let records = &typed.inference.code.records;
        let record = &records[id];
        let module = typed.module_of(id).expect("an entry is about no other type");
        let holder = format_ident!(
            "{}__TYPE_{}",
            module.to_string().to_uppercase(),
            record.descriptor.index
        );
        let descriptor = self.hidden(holder, |name| {
            Export::of_slot(module, &record.descriptor).declaration(name, module)
        });

        let ancestors = records.lineage(id).skip(1).filter(|it| self.homes.contains_key(it));
        let ancestors = Vec::from_iter(ancestors.map(|ancestor| self.struct_path(index, ancestor)));
        let libraries = &typed.loaded.session.libraries;
        let comment = Comment::above(
            &libraries.sources,
            libraries.variable(&record.descriptor).definition.get(),
        );
        let origin =
            format!("A Scheme record of type {}. Clones are the same record.", code(&record.name));
        let documentation = documentation(&[origin], &comment);
        let conversions = conversions(name, &descriptor, &ancestors, self.errors.contains(&id));
        let content = ancestors.first().cloned().unwrap_or(quote!(Value));
        quote! {
            #documentation
            #[derive(Clone, PartialEq)]
            pub struct #own(#content);
            #conversions
        }
    }
}

/// What lets rustdoc's search find `item` by its Scheme `name`.
fn alias(name: &str, item: &Item) -> Option<TokenStream> {
    let is_same = matches!(item, Item::Function(Function { name: own, .. }) | Item::Constant(own, _) | Item::Parameter(own, _) if own == name);
    let is_allowed =
        !name.is_empty() && name.chars().all(|c| c.is_ascii_graphic() && !"\"'".contains(c));
    (is_allowed && !is_same).then(|| quote!(#[doc(alias = #name)]))
}
