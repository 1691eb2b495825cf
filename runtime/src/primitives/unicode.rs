//! The case, class and normal forms of characters and strings.

use super::characters::comparisons;
use super::ranges::expect_bounds;
use super::traversal::as_called;
use crate::machine::{Result, Vm};
use crate::object::Str;
use crate::unicode;
use crate::value::Value;
use std::cmp::Ordering;
use unicode_normalization::UnicodeNormalization;

primitives! {
    "char-upcase": (Char) -> Char, Checks + Quick => char_upcase(1);
    "char-downcase": (Char) -> Char, Checks + Quick => char_downcase(1);
    "char-titlecase": (Char) -> Char, Checks + Quick => char_titlecase(1);
    "char-foldcase": (Char) -> Char, Checks + Quick => char_foldcase(1);
    "char-ci=?": (Char) -> Boolean, Checks + Quick => char_ci_eq(2) | chars_ci_eq[2..];
    "char-ci<?": (Char) -> Boolean, Checks + Quick => char_ci_lt(2) | chars_ci_lt[2..];
    "char-ci>?": (Char) -> Boolean, Checks + Quick => char_ci_gt(2) | chars_ci_gt[2..];
    "char-ci<=?": (Char) -> Boolean, Checks + Quick => char_ci_le(2) | chars_ci_le[2..];
    "char-ci>=?": (Char) -> Boolean, Checks + Quick => char_ci_ge(2) | chars_ci_ge[2..];
    "char-alphabetic?": (Char) -> Boolean, Checks + Quick => is_alphabetic(1);
    "char-numeric?": (Char) -> Boolean, Checks + Quick => is_numeric(1);
    "char-whitespace?": (Char) -> Boolean, Checks + Quick => is_whitespace(1);
    "char-upper-case?": (Char) -> Boolean, Checks + Quick => is_upper_case(1);
    "char-lower-case?": (Char) -> Boolean, Checks + Quick => is_lower_case(1);
    "char-title-case?": (Char) -> Boolean, Checks + Quick => is_title_case(1);
    "char-general-category": (Char) -> Symbol, Checks + Quick => general_category(1);
    "digit-value": (Char) -> Any, Checks + Quick => digit_value(1);
    "%char-letter?": (Char) -> Boolean, Checks + Quick => is_letter(1);
    "%char-decimal-digit?": (Char) -> Boolean, Checks + Quick => is_decimal_digit(1);
    "%char-separator?": (Char) -> Boolean, Checks + Quick => is_separator(1);

    "string-upcase": (String) -> String, Reads => string_upcase(1);
    "string-downcase": (String) -> String, Reads => string_downcase(1);
    "string-titlecase": (String) -> String, Reads => string_titlecase(1);
    "string-foldcase": (String) -> String, Reads => string_foldcase(1);
    "string-ci=?": (String) -> Boolean, Reads => string_ci_eq(2) | strings_ci_eq[2..];
    "string-ci<?": (String) -> Boolean, Reads => string_ci_lt(2) | strings_ci_lt[2..];
    "string-ci>?": (String) -> Boolean, Reads => string_ci_gt(2) | strings_ci_gt[2..];
    "string-ci<=?": (String) -> Boolean, Reads => string_ci_le(2) | strings_ci_le[2..];
    "string-ci>=?": (String) -> Boolean, Reads => string_ci_ge(2) | strings_ci_ge[2..];
    "string-normalize-nfd": (String) -> String, Reads => normalize_nfd(1);
    "string-normalize-nfkd": (String) -> String, Reads => normalize_nfkd(1);
    "string-normalize-nfc": (String) -> String, Reads => normalize_nfc(1);
    "string-normalize-nfkc": (String) -> String, Reads => normalize_nfkc(1);
    "%grapheme-boundary?": (String, Any) -> Boolean, Reads => is_grapheme_boundary(3);
}

/// Defines procedures of one character from a function of it and the maker of their result.
macro_rules! of_char {
    ($($name:ident -> $result:ty = $wrap:expr, $function:path;)*) => {$(
        #[doc = concat!("`", stringify!($function), "` as a primitive.")]
        #[inline]
        pub fn $name(vm: Vm, char: Value) -> Result<$result> {
            vm.expect_char(char).map($function).map($wrap)
        }
    )*};
}

of_char! {
    char_upcase -> Value = Value::char, unicode::upcase_char;
    char_downcase -> Value = Value::char, unicode::downcase_char;
    char_titlecase -> Value = Value::char, unicode::titlecase_char;
    char_foldcase -> Value = Value::char, unicode::fold_char;
    is_alphabetic -> bool = bool::from, unicode::is_alphabetic;
    is_numeric -> bool = bool::from, unicode::is_numeric;
    is_whitespace -> bool = bool::from, char::is_whitespace;
    is_upper_case -> bool = bool::from, unicode::is_upper_case;
    is_lower_case -> bool = bool::from, unicode::is_lower_case;
    is_title_case -> bool = bool::from, unicode::is_title_case;
    is_letter -> bool = bool::from, unicode::is_letter;
    is_separator -> bool = bool::from, unicode::is_separator;
}

/// The `(char-numeric? char)` of R7RS, which holds of the characters that have a `digit-value`.
pub fn is_decimal_digit(vm: Vm, char: Value) -> Result<bool> {
    as_called(vm, "char-numeric?", vm.expect_char(char).map(unicode::is_decimal_digit))
}

/// `(digit-value char)`.
pub fn digit_value(vm: Vm, char: Value) -> Result {
    Ok(unicode::digit_value(vm.expect_char(char)?).map_or(Value::FALSE, Value::index))
}

/// `(char-general-category char)`.
pub fn general_category(vm: Vm, char: Value) -> Result {
    Ok(vm.symbol(unicode::category_name(vm.expect_char(char)?)))
}

fn char_order(vm: Vm, a: Value, b: Value) -> Result<Ordering> {
    Ok(unicode::fold_char(vm.expect_char(a)?).cmp(&unicode::fold_char(vm.expect_char(b)?)))
}

comparisons! { char_order:
    char_ci_eq, chars_ci_eq = is_eq;
    char_ci_lt, chars_ci_lt = is_lt;
    char_ci_gt, chars_ci_gt = is_gt;
    char_ci_le, chars_ci_le = is_le;
    char_ci_ge, chars_ci_ge = is_ge;
}

fn string_order(vm: Vm, a: Value, b: Value) -> Result<Ordering> {
    let (a, b) = (Str::expect(vm, a)?, Str::expect(vm, b)?);
    let (mut a, mut b) = (a.as_slice(), b.as_slice());
    // ASCII folds one to one, so most comparisons are settled without folding whole strings.
    while let ([x, after_x @ ..], [y, after_y @ ..]) = (a, b) {
        if !x.is_ascii() || !y.is_ascii() {
            return Ok(unicode::fold(a).cmp(&unicode::fold(b)));
        }
        match x.to_ascii_lowercase().cmp(&y.to_ascii_lowercase()) {
            Ordering::Equal => (a, b) = (after_x, after_y),
            unequal => return Ok(unequal),
        }
    }
    Ok(a.len().cmp(&b.len()))
}

comparisons! { string_order:
    string_ci_eq, strings_ci_eq = is_eq;
    string_ci_lt, strings_ci_lt = is_lt;
    string_ci_gt, strings_ci_gt = is_gt;
    string_ci_le, strings_ci_le = is_le;
    string_ci_ge, strings_ci_ge = is_ge;
}

fn convert(vm: Vm, string: Value, conversion: fn(&str) -> String) -> Result {
    let converted = conversion(&Str::expect(vm, string)?.as_slice().iter().collect::<String>());
    vm.check_allocation(converted.chars().count().saturating_mul(size_of::<char>()))?;
    Ok(vm.string(&converted))
}

/// `(string-upcase string)`.
pub fn string_upcase(vm: Vm, string: Value) -> Result {
    convert(vm, string, str::to_uppercase)
}

/// `(string-downcase string)`.
pub fn string_downcase(vm: Vm, string: Value) -> Result {
    convert(vm, string, str::to_lowercase)
}

/// `(string-titlecase string)`.
pub fn string_titlecase(vm: Vm, string: Value) -> Result {
    convert(vm, string, unicode::titlecase)
}

/// `(string-foldcase string)`.
pub fn string_foldcase(vm: Vm, string: Value) -> Result {
    let folded = unicode::fold(Str::expect(vm, string)?.as_slice());
    vm.check_allocation(size_of_val(&folded[..]))?;
    Ok(Str::from_slice(vm, &folded).value())
}

type Chars<'a> = Box<dyn Iterator<Item = char> + 'a>;

/// One character can become eighteen, so the size of the result is checked as it grows.
fn normalize(vm: Vm, string: Value, form: fn(Chars) -> Chars) -> Result {
    let (string, mut normalized) = (Str::expect(vm, string)?, Vec::new());
    for c in form(Box::new(string.as_slice().iter().copied())) {
        normalized.push(c);
        vm.check_allocation(size_of_val(&normalized[..]))?;
    }
    Ok(Str::from_slice(vm, &normalized).value())
}

/// `(string-normalize-nfd string)`.
pub fn normalize_nfd(vm: Vm, string: Value) -> Result {
    normalize(vm, string, |text| Box::new(text.nfd()))
}

/// `(string-normalize-nfkd string)`.
pub fn normalize_nfkd(vm: Vm, string: Value) -> Result {
    normalize(vm, string, |text| Box::new(text.nfkd()))
}

/// `(string-normalize-nfc string)`.
pub fn normalize_nfc(vm: Vm, string: Value) -> Result {
    normalize(vm, string, |text| Box::new(text.nfc()))
}

/// `(string-normalize-nfkc string)`.
pub fn normalize_nfkc(vm: Vm, string: Value) -> Result {
    normalize(vm, string, |text| Box::new(text.nfkc()))
}

/// `(%grapheme-boundary? string start index)`, in the text that begins at `start`.
pub fn is_grapheme_boundary(vm: Vm, string: Value, start: Value, index: Value) -> Result<bool> {
    let text = Str::expect(vm, string)?;
    let before = expect_bounds(vm, text.len(), &[start, index])?;
    Ok(unicode::starts_grapheme(&text.as_slice()[before], text.get(text.expect_index(vm, index)?)))
}
