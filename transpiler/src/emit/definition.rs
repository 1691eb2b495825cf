//! The Rust items for one top-level definition: a function for each piece, and their tables.

use super::module::Context;
use super::names::{self, Namer, ident};
use super::number;
use super::statement::Body;
use crate::backend::Pieces;
use crate::ir::flow::{Definition, Environment, Procedure};
use crate::ir::pieces::{Kind, Piece};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

/// What the functions of one definition share.
pub struct Shared<'a> {
    pub definition: &'a Definition,
    /// The stem of each procedure.
    pub stems: Vec<String>,
    pub variables: Vec<Ident>,
    pub return_table: Ident,
    pub return_points: Vec<TokenStream>,
}

pub fn items(
    context: &mut Context,
    stem: &str,
    definition: &Definition,
    pieces: &Pieces,
) -> TokenStream {
    let (mut namer, none) = (Namer::default(), Namer::default());
    let inner = definition.procedures[1..].iter().map(|procedure| {
        format!("{stem}__in_{}", namer.fresh(procedure.name.as_deref().unwrap_or("lambda"), &none))
    });
    let stems = std::iter::once(stem.to_owned()).chain(inner).collect();
    let (mut namer, globals) = (Namer::default(), context.own_stems());
    let variables = definition
        .names
        .iter()
        .map(|name| ident(&namer.fresh(name.as_deref().unwrap_or("t"), &globals.namer)));
    let return_table = names::code_name(&format!("{stem}__returns"));
    let mut shared = Shared {
        definition,
        stems,
        variables: variables.collect(),
        return_table,
        return_points: Vec::new(),
    };

    let mut items = TokenStream::new();
    for (index, (procedure, clauses)) in definition.procedures.iter().zip(pieces).enumerate() {
        let stem = shared.stems[index].clone();
        let visibility = (index == 0).then(|| quote!(pub));
        if procedure.escapes || matches!(procedure.environment, Environment::Closure(_)) {
            let name = names::code_name(&stem);
            let code = code(procedure, &stem);
            items.extend(quote!(#visibility static #name: rt::Code = #code;));
        }
        for (number, pieces) in clauses.iter().enumerate() {
            let entry = names::clause_name(&stem, number, clauses.len());
            let named =
                pieces.iter().zip(0..).map(|(piece, n)| (piece, piece_name(&entry, piece, n)));
            let named: Vec<(&Piece, Ident)> = named.collect();
            let labelled = named.iter().filter(|(piece, _)| !matches!(piece.kind, Kind::Direct));
            let functions = labelled.map(|named| (named.0.label, named.clone())).collect();
            let heading = context.heading(procedure);
            items.extend(quote!(#heading #visibility));
            for (piece, name) in &named {
                items.extend(Body::function(context, &mut shared, &functions, piece, name));
            }
        }
    }
    let Shared { return_table, return_points, .. } = shared;
    if !return_points.is_empty() {
        let count = number(return_points.len());
        items.extend(
            quote!(static #return_table: [rt::ReturnPoint; #count] = [#(#return_points),*];),
        );
    }
    items
}

fn piece_name(entry: &str, piece: &Piece, position: usize) -> Ident {
    ident(&match &piece.kind {
        Kind::Entry => entry.to_owned(),
        Kind::Direct => format!("{entry}{}", names::DIRECT),
        Kind::ReturnPoint(_) => format!("{entry}__{position}"),
        Kind::Label(name) => {
            format!("{entry}__{position}_{}", names::snake_case(name.as_deref().unwrap_or("join")))
        }
    })
}

fn code(procedure: &Procedure, stem: &str) -> TokenStream {
    let itself = names::code_name(stem);
    let name = procedure.name.as_deref().unwrap_or("");
    let captured = number(if let Environment::Closure(captured) = &procedure.environment {
        captured.len()
    } else {
        0
    });
    let entry = |clause| ident(&names::clause_name(stem, clause, procedure.clauses.len()));
    if let [(arity, _)] = &procedure.clauses[..]
        && !arity.has_rest
    {
        let (required, entry) = (number(arity.required), entry(0));
        return quote!(rt::Code::fixed(&#itself, #name, #captured, #required, #entry));
    }
    let clauses = procedure.clauses.iter().enumerate().map(|(index, (arity, _))| {
        let (required, rest, entry) = (number(arity.required), arity.has_rest, entry(index));
        quote!(rt::Clause { required: #required, rest: #rest, entry: #entry })
    });
    quote!(rt::Code::clauses(&#itself, #name, #captured, &[#(#clauses),*]))
}
