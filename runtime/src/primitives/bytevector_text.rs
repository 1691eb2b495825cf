//! Strings to and from bytevectors. What cannot be decoded becomes U+FFFD.

use super::bytevector_numbers::Endianness;
use super::ranges::with_part;
use crate::machine::{Result, Vm};
use crate::object::{Bytevector, Str};
use crate::value::Value;
use std::char::REPLACEMENT_CHARACTER;

primitives! {
    "string->utf8": (String, Index) -> Bytevector, Reads => string_to_utf8[1..=3];
    "string->utf16": (String, Symbol) -> Bytevector, Reads => string_to_utf16[1..=2];
    "string->utf32": (String, Symbol) -> Bytevector, Reads => string_to_utf32[1..=2];
    "utf8->string": (Bytevector, Index) -> String, Reads => utf8_to_string[1..=3];
    "utf16->string": (Bytevector, Symbol, Any) -> String, Reads => utf16_to_string[2..=3];
    "utf32->string": (Bytevector, Symbol, Any) -> String, Reads => utf32_to_string[2..=3];
}

/// `(string->utf8 string [start [end]])`.
pub fn string_to_utf8(vm: Vm, arguments: &[Value]) -> Result {
    with_part(vm, arguments, |text: &[char]| {
        Ok(Bytevector::from_slice(vm, text.iter().collect::<String>().as_bytes()).value())
    })
}

/// Checks the arguments of an encoder: a string, and an order that is `big` if absent.
fn expect_text(vm: Vm, arguments: &[Value]) -> Result<(Str, Endianness)> {
    let text = Str::expect(vm, arguments[0])?;
    Ok((text, arguments.get(1).map_or(Ok(Endianness::Big), |&e| Endianness::expect(vm, e))?))
}

/// `(string->utf16 string [endianness])`.
pub fn string_to_utf16(vm: Vm, arguments: &[Value]) -> Result {
    let (text, order) = expect_text(vm, arguments)?;
    let mut bytes = Vec::with_capacity(text.len() * 2);
    for c in text.as_slice() {
        for unit in c.encode_utf16(&mut [0; 2]) {
            bytes.extend(order.arrange(unit.to_le_bytes()));
        }
    }
    Ok(Bytevector::from_slice(vm, &bytes).value())
}

/// `(string->utf32 string [endianness])`.
pub fn string_to_utf32(vm: Vm, arguments: &[Value]) -> Result {
    let (text, order) = expect_text(vm, arguments)?;
    let bytes = text.as_slice().iter().flat_map(|&c| order.arrange(u32::from(c).to_le_bytes()));
    Ok(Bytevector::collect(vm, text.len() * 4, bytes).value())
}

/// `(utf8->string bytevector [start [end]])`.
pub fn utf8_to_string(vm: Vm, arguments: &[Value]) -> Result {
    with_part(vm, arguments, |bytes: &[u8]| {
        vm.check_allocation(bytes.len().saturating_mul(size_of::<char>()))?;
        Ok(vm.string(&String::from_utf8_lossy(bytes)))
    })
}

/// Runs a decoder of code units of `SIZE` bytes, which it gets in little-endian order, on the
/// arguments `bytevector endianness [mandatory?]`. `mark` is the little-endian byte-order mark.
fn decode<const SIZE: usize>(
    vm: Vm,
    arguments: &[Value],
    mark: [u8; SIZE],
    decoder: fn(&mut dyn Iterator<Item = [u8; SIZE]>) -> Vec<char>,
) -> Result {
    let bytes = Bytevector::expect(vm, arguments[0])?;
    let given = Endianness::expect(vm, arguments[1])?;
    vm.check_allocation((bytes.len() / SIZE).saturating_mul(size_of::<char>()))?;
    let (units, leftover) = bytes.as_slice().as_chunks::<SIZE>();
    let is_mandatory = arguments.get(2).is_some_and(|flag| flag.is_true());
    let marked = [Endianness::Big, Endianness::Little]
        .into_iter()
        .find(|order| !is_mandatory && units.first() == Some(&order.arrange(mark)));
    let (order, units) = marked.map_or((given, units), |order| (order, &units[1..]));
    let mut text = decoder(&mut units.iter().map(|&unit| order.arrange(unit)));
    if !leftover.is_empty() {
        text.push(REPLACEMENT_CHARACTER);
    }
    Ok(Str::from_slice(vm, &text).value())
}

/// `(utf16->string bytevector endianness [mandatory?])`.
pub fn utf16_to_string(vm: Vm, arguments: &[Value]) -> Result {
    decode(vm, arguments, [0xFF, 0xFE], |units| {
        let decoded = char::decode_utf16(units.map(u16::from_le_bytes));
        decoded.map(|c| c.unwrap_or(REPLACEMENT_CHARACTER)).collect()
    })
}

/// `(utf32->string bytevector endianness [mandatory?])`.
pub fn utf32_to_string(vm: Vm, arguments: &[Value]) -> Result {
    decode(vm, arguments, [0xFF, 0xFE, 0, 0], |units| {
        let decoded = units.map(u32::from_le_bytes).map(char::from_u32);
        decoded.map(|c| c.unwrap_or(REPLACEMENT_CHARACTER)).collect()
    })
}
