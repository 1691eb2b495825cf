//! Scheme's literals as Rust's.

use super::types::{INTEGERS, Type};
use crate::compile::emit::tokens;
use crate::ir::Constant;
use proc_macro2::{Literal, TokenStream};
use quote::ToTokens;
use schemite_runtime::reader::Atom;
use schemite_runtime::syntax::Datum;

/// `constant` as a Rust literal of the `declared` type, if it is one.
pub fn literal(constant: &Constant, declared: &Type) -> Option<TokenStream> {
    let (immediate, atom) = match constant {
        Constant::Immediate(value) => (Some(*value), None),
        Constant::Datum(datum) if let Datum::Atom(atom) = datum.datum() => (None, Some(atom)),
        _ => return None,
    };
    match (&*declared.to_string(), atom) {
        ("&str", Some(Atom::String(text))) => Some(text.to_token_stream()),
        ("&[u8]", Some(Atom::Bytevector(bytes))) => {
            Some(Literal::byte_string(bytes).to_token_stream())
        }
        ("bool", _) => Some(immediate?.as_boolean()?.to_token_stream()),
        ("char", _) => Some(immediate?.as_char()?.to_token_stream()),
        ("f64", _) => Some(tokens(&format!("{:?}", constant.flonum().filter(|x| x.is_finite())?))),
        (name, _) if INTEGERS.contains(&name) => {
            let small = immediate.and_then(|value| value.as_fixnum()).map(i128::from);
            let n = small.or_else(|| constant.number()?.to_string().parse().ok())?;
            let bits = name[1..].parse().unwrap_or(usize::BITS) - u32::from(name.starts_with('i'));
            let fits = n.checked_shr(bits).unwrap_or(n >> 127) == 0
                || name.starts_with('i') && n >> bits == -1;
            fits.then(|| tokens(&n.to_string()))
        }
        _ => None,
    }
}
