//! The entry of a procedure that has a plain function, and the table of that one's checkpoints.

use super::item::{Item, commas, quoted};
use super::module::Context;
use super::{names, plain};
use crate::ir::Global;
use crate::ir::lir::{self, Kind};
use crate::ir::plain::{Checkpoint, Function, Signature, Type, Width};

const REGISTERS: [&str; 3] = ["argument__1", "argument__2", "argument__3"];

/// The entry that tries `function`, and calls `fallback` if that leaves.
pub fn entry(context: &mut Context, stem: &str, function: &Function, fallback: &str) -> Item {
    let signature = &function.signature;
    let argument = |index: usize| match index.checked_sub(REGISTERS.len()) {
        Some(slot) => format!("sp.get({slot})"),
        None => REGISTERS[index].into(),
    };
    let marker = |descriptor: &Global| plain::marker(context, descriptor, "");
    let attempt = attempt(signature, &format!("plain::{stem}"), argument, marker);
    let registers = commas(REGISTERS);
    let otherwise = match signature.is_resumable {
        true => format!("rt::resume(vm, sp, {registers}, {fallback})"),
        false => format!("{fallback}(vm, sp, NONE, {registers})"),
    };
    let parameters = commas(REGISTERS.map(|register| format!("{register}: Value")));
    let entry = format!(
        "unsafe fn {stem}(vm: Vm, sp: Sp, _: Value, {parameters}) -> Bounce {{ \
         match {attempt} {{ Ok(result) => rt::ret(vm, sp, result), Err(_) => {otherwise}, }} }}"
    );
    Item::linked(stem, entry)
}

/// An expression that tries the plain function at `path`, on the raw values that `argument` gives.
pub fn attempt(
    signature: &Signature,
    path: &str,
    argument: impl Fn(usize) -> String,
    mut marker: impl FnMut(&Global) -> String,
) -> String {
    let arguments = signature.parameters.iter().enumerate().map(|(index, wanted)| {
        let given = argument(index);
        match wanted {
            Type::Value => given,
            Type::Record(descriptor) => {
                let marker = marker(descriptor);
                format!("cx.record({marker}::TYPE, {given})?")
            }
            _ => format!("rt::unbox({given})?"),
        }
    });
    let arguments = signature.takes_context.then(|| "cx".into()).into_iter().chain(arguments);
    let call = format!("{path}({})", commas(arguments));
    let call = if signature.may_leave { call } else { format!("Ok({call})") };
    format!("rt::attempt(vm, rt::Extent::{:?}, |cx| {call})", signature.extent)
}

/// `general` has the functions of the general code, with their names.
pub fn checkpoints(
    context: &mut Context,
    stem: &str,
    function: &Function,
    general: &[(&lir::Function, String)],
) -> Item {
    let resumptions = general.iter().filter_map(|(function, name)| match &function.kind {
        Kind::Resumption(slots, site) => Some((name, slots, context.sites.row(site))),
        _ => None,
    });
    let types = Vec::from_iter(function.checkpoints.iter().map(saved_types));
    let rows = commas(resumptions.zip(&types).map(|((name, slots, row), types)| {
        let point = format!("rt::ReturnPoint::new({name}, {slots}, &SITES, {row})");
        format!("unsafe {{ rt::Checkpoint::new({point}, {}) }}", quoted(types))
    }));
    let most = |size: fn(char) -> usize| {
        types.iter().map(|it| it.chars().map(size).sum()).max().unwrap_or(0_usize)
    };
    let words =
        most(|letter| usize::from("viuwr".contains(letter)) + usize::from("wr".contains(letter)));
    let (name, doubles) = (names::checkpoints_name(stem), most(|letter| (letter == 'f').into()));
    let table =
        format!("static {name}: rt::Checkpoints<{words}, {doubles}> = rt::Checkpoints(&[{rows}]);");
    Item::linked(name, table)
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
