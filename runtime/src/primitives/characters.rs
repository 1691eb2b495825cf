//! Characters.

use crate::machine::{Result, Vm};
use crate::value::Value;
use std::cmp::Ordering;

primitives! {
    "char?": (Any) -> Boolean, Pure + Quick as Is(Char) => is_char(1);
    "char->integer": (Char) -> Index, Checks + Quick as CharCode => char_to_integer(1);
    "integer->char": (Index) -> Char, Checks + Quick as CodeChar => integer_to_char(1);
    "char=?": (Char) -> Boolean, Checks + Quick as Compare(Equal) => char_eq(2) | chars_eq[2..];
    "char<?": (Char) -> Boolean, Checks + Quick as Compare(Less) => char_lt(2) | chars_lt[2..];
    "char>?": (Char) -> Boolean, Checks + Quick as Compare(Greater) => char_gt(2) | chars_gt[2..];
    "char<=?": (Char) -> Boolean, Checks + Quick as Compare(AtMost) => char_le(2) | chars_le[2..];
    "char>=?": (Char) -> Boolean, Checks + Quick as Compare(AtLeast) => char_ge(2) | chars_ge[2..];
}

/// Whether `holds` of each argument and the next. Every argument is checked, even after a `false`.
pub(super) fn all_adjacent(
    vm: Vm,
    arguments: &[Value],
    holds: fn(Vm, Value, Value) -> Result<bool>,
) -> Result<bool> {
    arguments.windows(2).try_fold(true, |all, pair| Ok(holds(vm, pair[0], pair[1])? && all))
}

/// Defines comparisons of two arguments and of more, as tests of the `Ordering` from `$order`.
macro_rules! comparisons {
    ($order:ident: $($(#[$attribute:meta])? $two:ident, $many:ident = $test:ident;)*) => {$(
        #[doc = concat!("Whether the order of two arguments `", stringify!($test), "`.")]
        $(#[$attribute])?
        pub fn $two(vm: Vm, a: Value, b: Value) -> Result<bool> {
            Ok($order(vm, a, b)?.$test())
        }

        #[doc = concat!("Whether [`", stringify!($two), "()`] holds all along the arguments.")]
        pub fn $many(vm: Vm, arguments: &[Value]) -> Result<bool> {
            $crate::primitives::characters::all_adjacent(vm, arguments, $two)
        }
    )*};
}
pub(super) use comparisons;

#[inline(always)]
fn order(vm: Vm, a: Value, b: Value) -> Result<Ordering> {
    vm.expect_char(a)?;
    vm.expect_char(b)?;
    // The tags are the same, so the words are in the order of the scalar values.
    Ok(a.bits().cmp(&b.bits()))
}

comparisons! { order:
    #[inline] char_eq, chars_eq = is_eq;
    #[inline] char_lt, chars_lt = is_lt;
    #[inline] char_gt, chars_gt = is_gt;
    #[inline] char_le, chars_le = is_le;
    #[inline] char_ge, chars_ge = is_ge;
}

/// `(char? object)`.
#[inline]
pub fn is_char(_: Vm, object: Value) -> bool {
    object.as_char().is_some()
}

/// `(char->integer char)`.
#[inline]
pub fn char_to_integer(vm: Vm, char: Value) -> Result {
    Ok(Value::index(vm.expect_char(char)? as usize))
}

/// `(integer->char scalar-value)`.
#[inline]
pub fn integer_to_char(vm: Vm, integer: Value) -> Result {
    let code = integer.as_index_below(char::MAX as usize + 1);
    let char = code.and_then(|code| char::from_u32(code as u32));
    char.map(Value::char).ok_or_else(|| vm.wrong_type("a Unicode scalar value", integer))
}
