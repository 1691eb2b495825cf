//! Strings.

use super::characters::{all_adjacent, comparisons};
use super::lists::check_list_allocation;
use super::ranges::{self, expect_bounds, with_part};
use crate::machine::{Result, Vm};
use crate::object::Str;
use crate::value::Value;
use std::cmp::Ordering;

primitives! {
    "string?": (Any) -> Boolean, Pure + Quick as Is(String) => is_string(1);
    "make-string": (Index, Char) -> String, Checks as Make => make_string[1..=2];
    "string": (Char) -> String, Checks => string[0..];
    "string-length": (String) -> Length, Checks + Quick as Length => string_length(1);
    "string-ref": (String, Index) -> Char, Reads + Quick as Ref => string_ref(2);
    "string-set!": (String, Index, Char) -> Unspecified, Writes + Quick as Set => string_set(3);
    "string-fill!": (String, Char, Index) -> Unspecified, Writes as Fill => string_fill[2..=4];
    "substring": (String, Index) -> String, Reads => substring(3);
    "string-append": (String) -> String, Reads => string_append[0..];
    "string-copy": (String, Index) -> String, Reads => string_copy[1..=3];
    "string->list": (String, Index) -> List, Reads => string_to_list[1..=3];
    "list->string": (List) -> String, Reads => list_to_string(1);
    "string=?": (String) -> Boolean, Reads => string_eq(2) | strings_eq[2..];
    "string<?": (String) -> Boolean, Reads => string_lt(2) | strings_lt[2..];
    "string>?": (String) -> Boolean, Reads => string_gt(2) | strings_gt[2..];
    "string<=?": (String) -> Boolean, Reads => string_le(2) | strings_le[2..];
    "string>=?": (String) -> Boolean, Reads => string_ge(2) | strings_ge[2..];
}

/// `(string? object)`.
#[inline]
pub fn is_string(_: Vm, object: Value) -> bool {
    Str::of(object).is_some()
}

/// `(make-string length)` and `(make-string length char)`.
pub fn make_string(vm: Vm, arguments: &[Value]) -> Result {
    let length = vm.expect_count(arguments[0])?;
    let fill = arguments.get(1).map_or(Ok(' '), |&fill| vm.expect_char(fill))?;
    Ok(Str::filled(vm, length, fill)?.value())
}

/// `(string char ...)`.
pub fn string(vm: Vm, chars: &[Value]) -> Result {
    string_of(vm, chars.len(), chars.iter().copied())
}

fn string_of(vm: Vm, length: usize, chars: impl Iterator<Item = Value>) -> Result {
    let string = Str::filled(vm, length, ' ')?;
    for (index, char) in (0..length).zip(chars) {
        string.set(vm, index, vm.expect_char(char)?);
    }
    Ok(string.value())
}

/// `(string-length string)`.
#[inline]
pub fn string_length(vm: Vm, string: Value) -> Result {
    Ok(Value::index(Str::expect(vm, string)?.len()))
}

/// `(string-ref string index)`.
#[inline]
pub fn string_ref(vm: Vm, string: Value, index: Value) -> Result {
    let string = Str::expect(vm, string)?;
    Ok(Value::char(string.get(string.expect_index(vm, index)?)))
}

/// `(string-set! string index char)`.
#[inline]
pub fn string_set(vm: Vm, string: Value, index: Value, char: Value) -> Result<()> {
    let string = Str::expect_mutable(vm, string)?;
    string.set(vm, string.expect_index(vm, index)?, vm.expect_char(char)?);
    Ok(())
}

/// `(string-fill! string char [start [end]])`.
pub fn string_fill(vm: Vm, arguments: &[Value]) -> Result<()> {
    let string = Str::expect_mutable(vm, arguments[0])?;
    let char = vm.expect_char(arguments[1])?;
    let range = expect_bounds(vm, string.len(), &arguments[2..])?;
    string.fill(range, char);
    Ok(())
}

/// `(substring string start end)`.
pub fn substring(vm: Vm, string: Value, start: Value, end: Value) -> Result {
    let text = Str::expect(vm, string)?;
    let chars = text.as_slice().get(vm.expect_count(start)?..vm.expect_count(end)?);
    let chars = chars.ok_or_else(|| vm.assertion("expected a valid range", &[string, start, end]))?;
    Ok(Str::from_slice(vm, chars).value())
}

/// `(string-append string ...)`.
pub fn string_append(vm: Vm, strings: &[Value]) -> Result {
    strings.iter().try_for_each(|&string| Str::expect(vm, string).map(drop))?;
    Ok(Str::concatenate(vm, strings.iter().copied().filter_map(Str::of))?.value())
}

/// `(string-copy string [start [end]])`.
pub fn string_copy(vm: Vm, arguments: &[Value]) -> Result {
    ranges::copy::<char>(vm, arguments)
}

/// `(string->list string [start [end]])`.
pub fn string_to_list(vm: Vm, arguments: &[Value]) -> Result {
    with_part(vm, arguments, |text: &[char]| {
        check_list_allocation(vm, text.len())?;
        Ok(text.iter().rfold(Value::NULL, |rest, &c| vm.cons(Value::char(c), rest)))
    })
}

/// `(list->string list)`.
pub fn list_to_string(vm: Vm, list: Value) -> Result {
    string_of(vm, vm.expect_list(list)?, list.items())
}

/// `(string=? a b)`.
pub fn string_eq(vm: Vm, a: Value, b: Value) -> Result<bool> {
    Ok(Str::expect(vm, a)?.as_slice() == Str::expect(vm, b)?.as_slice())
}

/// `(string=? a b c ...)`.
pub fn strings_eq(vm: Vm, strings: &[Value]) -> Result<bool> {
    all_adjacent(vm, strings, string_eq)
}

fn order(vm: Vm, a: Value, b: Value) -> Result<Ordering> {
    Ok(Str::expect(vm, a)?.as_slice().cmp(Str::expect(vm, b)?.as_slice()))
}

comparisons! { order:
    string_lt, strings_lt = is_lt;
    string_gt, strings_gt = is_gt;
    string_le, strings_le = is_le;
    string_ge, strings_ge = is_ge;
}
