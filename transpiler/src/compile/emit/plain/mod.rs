//! A library's plain functions.

mod expression;
mod statement;

use super::item::{Item, Sharing};
use super::module::{Context, comment};
use super::names::{self, ident};
use super::spelling::is_keyword;
use super::tokens;
use crate::collections::{Map, Set};
use crate::ir::cfg::Definition;
use crate::ir::plain::{Function, Label, Type, Variable};
use crate::ir::{Global, lir};
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use statement::{Around, End};

/// Writes one function.
struct Writer<'a, 'c> {
    context: &'a mut Context<'c>,
    function: &'a Function,
    names: Map<Variable, Ident>,
    /// The variables that are in scope, innermost last.
    scope: Vec<Variable>,
    /// How many variables have been declared, and how many had been at the last use of each.
    declared: usize,
    last_uses: Map<Variable, usize>,
    /// Whether this is the second writing of the function, which knows all that the first found.
    is_second: bool,
    /// The loops and blocks that this point is in, innermost last.
    around: Vec<Around>,
    /// The labels that have to be written.
    needed: Set<Label>,
    /// The name of each state of each machine.
    states: Map<Label, (Ident, Vec<Ident>)>,
    /// Whether a number needs its type written after it, since nothing else tells Rust.
    suffixes: bool,
}

pub fn functions(context: &mut Context, definitions: &[lir::Definition]) -> Vec<Item> {
    let mut outlines = Vec::from_iter(definitions.iter().map(|definition| &definition.outline));
    outlines.sort_by_key(|it| it.procedures[0].site.as_ref().map(|line| (line.file, line.number)));
    outlines.into_iter().filter_map(|outline| function(context, outline)).collect()
}

/// The type that stands for a record type. `up` leads to the library's own module.
pub fn marker(context: &mut Context, descriptor: &Global, up: &str) -> String {
    let (path, marker) = (context.path(&descriptor.library), &context.emitter.markers[descriptor]);
    if path.is_empty() { marker.clone() } else { format!("{up}{path}{marker}") }
}

fn function(context: &mut Context, definition: &Definition) -> Option<Item> {
    let (emitter, global) = (context.emitter, definition.global.as_ref()?);
    let function = emitter.plain.functions.get(global)?;
    let stem = &context.own_stems().by_index[global.index];
    let (names, scope, declared, last_uses, is_second, around, needed, states, suffixes) =
        Default::default();
    let mut writer = Writer {
        context,
        function,
        names,
        scope,
        declared,
        last_uses,
        is_second,
        around,
        needed,
        states,
        suffixes,
    };
    writer.function(stem);
    writer.is_second = true;
    let code = writer.function(stem);
    let parameters = function.variables[..function.signature.parameters.len()].iter();
    let call = String::from_iter(parameters.map(|parameter| format!(" {}", parameter.name)));
    let place = emitter.program.place(&definition.procedures[0].site);
    let heading =
        place.map(|(path, line)| comment(&format!("({}{call}), at {path}:{line}", global.name)));
    let comments = heading.unwrap_or_default();
    let mut item = Item { comments, ..Item::linked(stem, code.to_string()).public() };
    // Its callers may be in another of rustc's units of code.
    if !function.signature.is_lasting() || function.cycle.is_some() {
        item.attributes = "#[inline] ";
        item.sharing = Sharing::Inlinable;
    }
    Some(item)
}

impl Writer<'_, '_> {
    fn function(&mut self, stem: &str) -> TokenStream {
        let Function { signature, variables, body, checkpoints, .. } = self.function;
        (self.scope, self.declared, self.states) = Default::default();
        let mut parameters = Vec::from_iter(signature.takes_context.then(|| quote!(cx: &Context)));
        for (variable, declaration) in variables.iter().enumerate().take(signature.parameters.len())
        {
            let (pattern, declared) =
                (self.declare(variable), self.type_name(&declaration.declared));
            parameters.push(quote!(#pattern: #declared));
        }
        let (name, result) = (ident(stem), self.type_name(&signature.result));
        let result = match signature.result {
            _ if signature.may_leave => Some(quote!(-> Plain<#result>)),
            Type::Unit => None,
            _ => Some(quote!(-> #result)),
        };
        let mut body = self.block(body, End::Return);
        if !checkpoints.is_empty() {
            let checkpoints = ident(&names::checkpoints_name(stem));
            body = quote!(cx.resumable(&#checkpoints, #[inline(always)] |at| { #body }));
        }
        quote!(fn #name(#(#parameters),*) #result { #body })
    }

    /// Brings `variable` into scope, under a name that hides none still to be used. Gives its pattern.
    fn declare(&mut self, variable: Variable) -> TokenStream {
        let declaration = &self.function.variables[variable];
        let base = names::snake_case(&declaration.name);
        // One that is never used may be in the same pattern, where no name can come twice.
        let is_wanted =
            |other: &Variable| self.last_uses.get(other).is_none_or(|&last| last > self.declared);
        let is_taken = |name: &str| {
            is_keyword(name)
                || ["at", "cx"].contains(&name)
                || self.scope.iter().any(|other| self.names[other] == name && is_wanted(other))
        };
        let mut candidates =
            std::iter::once(base.clone()).chain((2..).map(|n| format!("{base}_{n}")));
        let name = ident(&candidates.find(|name| !is_taken(name)).unwrap_or_default());
        self.names.insert(variable, name.clone());
        self.scope.push(variable);
        self.declared += 1;
        if declaration.is_mutable { quote!(mut #name) } else { quote!(#name) }
    }

    fn variable(&mut self, variable: Variable) -> Ident {
        if !self.is_second {
            self.last_uses.insert(variable, self.declared);
        }
        self.names[&variable].clone()
    }

    fn is_in_scope(&self, name: &str) -> bool {
        self.scope.iter().any(|variable| self.names[variable] == name)
    }

    fn type_name(&mut self, named: &Type) -> TokenStream {
        let (outer, inner) = match named {
            Type::Never | Type::Unit => return quote!(()),
            Type::Tuple(parts) => {
                let parts = Vec::from_iter(parts.iter().map(|part| self.type_name(part)));
                return quote!((#(#parts),*));
            }
            Type::Bool => ("bool", None),
            Type::Char => ("char", None),
            Type::Integer(width, _) | Type::Wrapped(width) => (width.name(), None),
            Type::Float => ("f64", None),
            Type::Real => ("Real", None),
            Type::Value => ("Value", None),
            Type::Slice(element) => ("Slice", Some(expression::path(element.name()))),
            Type::Vector(element) => ("Vector", Some(self.type_name(element))),
            Type::Shared(content) => ("Shared", Some(self.type_name(content))),
            Type::Record(descriptor) => {
                ("Record", Some(tokens(&marker(self.context, descriptor, "super::"))))
            }
        };
        let (outer, inner) = (ident(outer), inner.into_iter());
        quote!(#outer #(<#inner>)*)
    }
}
