//! The entry of a procedure that has a plain function, and the table of that one's checkpoints.

use super::module::Context;
use super::names::{self, ident};
use super::parts::Item;
use super::{number, plain};
use crate::ir::Global;
use crate::ir::lir::{self, Kind};
use crate::ir::plain::{Checkpoint, Function, Signature, Type, Width};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

const REGISTERS: usize = 3;

/// `general` has the functions of the general code, with their names.
pub fn items(
    context: &mut Context,
    stem: &str,
    function: &Function,
    general: &[(&lir::Function, Ident)],
) -> Vec<Item> {
    let (name, signature, fallback) = (ident(stem), &function.signature, &general[0].1);
    let registers = Vec::from_iter((1..=REGISTERS).map(|n| format_ident!("argument__{n}")));
    let argument = |index: usize| {
        let slot = number(index.saturating_sub(REGISTERS));
        registers.get(index).map_or(quote!(sp.get(#slot)), |register| quote!(#register))
    };
    let marker = |descriptor: &Global| plain::marker(context, descriptor, quote!());
    let attempt = attempt(signature, quote!(plain::#name), argument, marker);
    let otherwise = match signature.is_resumable {
        true => quote!(rt::resume(vm, sp, #(#registers),*, #fallback)),
        false => quote!(#fallback(vm, sp, NONE, #(#registers),*)),
    };
    let checkpoints =
        (!function.checkpoints.is_empty()).then(|| checkpoints(context, stem, function, general));
    let entry = quote! {
        unsafe fn #name(vm: Vm, sp: Sp, _: Value, #(#registers: Value),*) -> Bounce {
            match #attempt {
                Ok(result) => rt::ret(vm, sp, result),
                Err(_) => #otherwise,
            }
        }
    };
    [Item::private(name, entry)].into_iter().chain(checkpoints).collect()
}

/// An expression that tries the plain function at `path`, on the raw values that `argument` gives.
pub fn attempt(
    signature: &Signature,
    path: TokenStream,
    argument: impl Fn(usize) -> TokenStream,
    mut marker: impl FnMut(&Global) -> TokenStream,
) -> TokenStream {
    let arguments = signature.parameters.iter().enumerate().map(|(index, wanted)| {
        let given = argument(index);
        match wanted {
            Type::Value => given,
            Type::Record(descriptor) => {
                let marker = marker(descriptor);
                quote!(cx.record(#marker::TYPE, #given)?)
            }
            _ => quote!(rt::unbox(#given)?),
        }
    });
    let arguments =
        Vec::from_iter(signature.takes_context.then(|| quote!(cx)).into_iter().chain(arguments));
    let call = quote!(#path(#(#arguments),*));
    let call = if signature.may_leave { call } else { quote!(Ok(#call)) };
    let extent = ident(&format!("{:?}", signature.extent));
    quote!(rt::attempt(vm, rt::Extent::#extent, |cx| #call))
}

fn checkpoints(
    context: &mut Context,
    stem: &str,
    function: &Function,
    general: &[(&lir::Function, Ident)],
) -> Item {
    let resumptions = general.iter().filter_map(|(function, name)| match &function.kind {
        Kind::Resumption(slots, site) => Some((name, number(*slots), context.sites.row(site))),
        _ => None,
    });
    let types = Vec::from_iter(function.checkpoints.iter().map(saved_types));
    let rows = resumptions.zip(&types).map(|((name, slots, row), types)| {
        quote!(unsafe { rt::Checkpoint::new(rt::ReturnPoint::new(#name, #slots, &SITES, #row), #types) })
    });
    let most = |size: fn(char) -> usize| {
        number(types.iter().map(|it| it.chars().map(size).sum()).max().unwrap_or(0))
    };
    let words =
        most(|letter| usize::from("viuwr".contains(letter)) + usize::from("wr".contains(letter)));
    let (name, doubles) = (names::checkpoints_name(stem), most(|letter| (letter == 'f').into()));
    let table =
        quote!(static #name: rt::Checkpoints<#words, #doubles> = rt::Checkpoints(&[#(#rows),*]););
    Item::private(name, table)
}

/// The types of what is saved, as `rt::Checkpoint` spells them.
fn saved_types(checkpoint: &Checkpoint) -> String {
    let saved = checkpoint.saved.iter();
    saved
        .flat_map(|it| [if it.is_boxed { "*" } else { "" }.into(), letters(&it.declared)])
        .collect()
}

fn letters(saved: &Type) -> String {
    match saved {
        Type::Tuple(parts) => return format!("({})", String::from_iter(parts.iter().map(letters))),
        Type::Unit => "-",
        Type::Integer(Width::I64, _) => "i",
        Type::Integer(Width::U64, _) => "u",
        Type::Integer(Width::I128, _) => "w",
        Type::Float => "f",
        Type::Real => "r",
        _ => "v",
    }
    .into()
}
