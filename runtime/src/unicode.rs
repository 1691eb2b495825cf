//! The classes and case mappings of Unicode.
//!
//! `std` has the compiler's version of Unicode, which may be older or newer than the crates'. So
//! the general category decides a character's classes, and `std` only adds what that leaves open.
//! Case mappings are worked out from the full upper and lower ones that `std` has.

use std::ops::RangeInclusive;
use unicode_properties::{GeneralCategory, GeneralCategoryGroup, UnicodeGeneralCategory};
use unicode_segmentation::UnicodeSegmentation;

const DOTTED_CAPITAL_I: char = '\u{130}';
const DOTLESS_SMALL_I: char = '\u{131}';
const CAPITAL_IOTA: char = '\u{399}';
const IOTA_SUBSCRIPT: char = '\u{345}';
const REGIONAL_INDICATORS: RangeInclusive<char> = '\u{1F1E6}'..='\u{1F1FF}';

fn offset(c: char, by: u32) -> char {
    char::from_u32(c as u32 + by).unwrap_or(c)
}

/// Whether `c` is a mark, a joiner, a skin tone or the like.
fn extends_grapheme(c: char) -> bool {
    use GeneralCategory::*;
    matches!(
        c.general_category(),
        NonspacingMark | SpacingMark | EnclosingMark | Format | ModifierSymbol
    )
}

/// Whether `c` starts an extended grapheme cluster when it follows `before`.
pub fn starts_grapheme(before: &[char], c: char) -> bool {
    // The rules look back only for the start of a syllable, an emoji or a run of flags.
    let looks_back = !extends_grapheme(c);
    let is_limit =
        |&c: &char| !looks_back || !extends_grapheme(c) && !REGIONAL_INDICATORS.contains(&c);
    let context = &before[before.iter().rposition(is_limit).unwrap_or(0)..];
    let text: String = context.iter().chain([&c]).collect();
    text.graphemes(true).next_back().is_some_and(|last| last.len() == c.len_utf8())
}

/// The value of a decimal digit of any script. Unicode keeps those in runs from zero to nine.
pub fn digit_value(c: char) -> Option<usize> {
    Some(('\0'..=c).rev().take_while(|&c| is_decimal_digit(c)).count().checked_sub(1)? % 10)
}

/// Whether `c` is a decimal digit of any script.
pub fn is_decimal_digit(c: char) -> bool {
    c.is_ascii_digit() || !c.is_ascii() && c.general_category() == GeneralCategory::DecimalNumber
}

/// Whether `c` is in one of the categories of letters, which hold less than all that is alphabetic.
pub fn is_letter(c: char) -> bool {
    c.is_ascii_alphabetic()
        || !c.is_ascii() && c.general_category_group() == GeneralCategoryGroup::Letter
}

/// Whether `c` has the property Alphabetic: it is a letter, or a mark or symbol that serves as one.
#[inline]
pub fn is_alphabetic(c: char) -> bool {
    if c.is_ascii() { c.is_ascii_alphabetic() } else { is_alphabetic_by_category(c) }
}

#[inline(never)]
fn is_alphabetic_by_category(c: char) -> bool {
    use GeneralCategoryGroup::{Letter, Mark, Number, Symbol};
    match c.general_category_group() {
        Letter => true,
        Number => c.general_category() == GeneralCategory::LetterNumber,
        // A word is what has an alphabetic character or a number.
        Mark | Symbol => c.encode_utf8(&mut [0; 4]).unicode_words().next().is_some(),
        _ => false,
    }
}

/// Whether `c` is a digit or any other number, such as a fraction.
#[inline]
pub fn is_numeric(c: char) -> bool {
    c.is_ascii_digit() || !c.is_ascii() && is_number_by_category(c)
}

#[inline(never)]
fn is_number_by_category(c: char) -> bool {
    c.general_category_group() == GeneralCategoryGroup::Number
}

/// Whether `c` is a letter of this `case`, or something else that `is_cased_so`.
fn has_case(c: char, case: GeneralCategory, is_cased_so: bool) -> bool {
    if c.is_ascii() {
        return is_cased_so;
    }
    let category = c.general_category();
    category == case || is_cased_so && category != GeneralCategory::Unassigned
}

/// Whether `c` has the property Uppercase.
pub fn is_upper_case(c: char) -> bool {
    has_case(c, GeneralCategory::UppercaseLetter, c.is_uppercase())
}

/// Whether `c` has the property Lowercase.
pub fn is_lower_case(c: char) -> bool {
    has_case(c, GeneralCategory::LowercaseLetter, c.is_lowercase())
}

/// Whether `c` is a separator, or white space in ASCII.
pub fn is_separator(c: char) -> bool {
    c.is_whitespace() && (c.is_ascii() || !c.is_control())
}

/// The upper case of `c` as one character.
pub fn upcase_char(c: char) -> char {
    match c {
        // Greek with an iota subscript, whose full mapping makes that a letter of its own.
        '\u{1F80}'..='\u{1F87}' | '\u{1F90}'..='\u{1F97}' | '\u{1FA0}'..='\u{1FA7}' => offset(c, 8),
        '\u{1FB3}' | '\u{1FC3}' | '\u{1FF3}' => offset(c, 9),
        _ => Some(c.to_uppercase())
            .filter(|full| full.len() == 1)
            .and_then(Iterator::last)
            .unwrap_or(c),
    }
}

/// The lower case of `c` as one character.
pub fn downcase_char(c: char) -> char {
    c.to_lowercase().next().unwrap_or(c)
}

/// The title case of `c` as one character.
pub fn titlecase_char(c: char) -> char {
    match c {
        // Latin digraphs have a form with only the first letter in upper case.
        '\u{1C4}'..='\u{1C6}' => '\u{1C5}',
        '\u{1C7}'..='\u{1C9}' => '\u{1C8}',
        '\u{1CA}'..='\u{1CC}' => '\u{1CB}',
        '\u{1F1}'..='\u{1F3}' => '\u{1F2}',
        // Georgian has capitals, but starts no word with one.
        '\u{10D0}'..='\u{10FF}' => c,
        _ => upcase_char(c),
    }
}

/// Cherokee folds to upper case, which it had first.
fn is_cherokee(c: char) -> bool {
    matches!(c, '\u{13A0}'..='\u{13FD}' | '\u{AB70}'..='\u{ABBF}')
}

/// The simple case folding of `c`.
pub fn fold_char(c: char) -> char {
    match c {
        DOTTED_CAPITAL_I | DOTLESS_SMALL_I => c,
        _ if is_cherokee(c) => upcase_char(c),
        _ => downcase_char(upcase_char(c)),
    }
}

/// The full case folding of `text`.
pub fn fold(text: &[char]) -> Vec<char> {
    let mut folded = Vec::with_capacity(text.len());
    for &c in text {
        if c.is_ascii() {
            folded.push(c.to_ascii_lowercase());
        } else if c == DOTLESS_SMALL_I {
            folded.push(c);
        } else {
            folded.extend(c.to_lowercase().flat_map(char::to_uppercase).map(fold_char));
        }
    }
    folded
}

/// Whether `c` is a letter in title case.
pub fn is_title_case(c: char) -> bool {
    c.general_category() == GeneralCategory::TitlecaseLetter
}

fn is_cased(c: char) -> bool {
    is_lower_case(c) || is_upper_case(c) || is_title_case(c)
}

/// Appends the full title case of `c`.
fn push_titlecase(text: &mut String, c: char) {
    let simple = titlecase_char(c);
    if c.to_uppercase().len() == 1 || is_title_case(simple) {
        return text.push(simple);
    }
    let mut past_first_letter = false;
    for part in c.to_uppercase() {
        text.push(match part {
            _ if !past_first_letter => part,
            CAPITAL_IOTA => IOTA_SUBSCRIPT,
            _ => downcase_char(part),
        });
        past_first_letter |= part.is_uppercase();
    }
}

/// `text` with the first cased character of each word in title case, and the rest in lower.
pub fn titlecase(text: &str) -> String {
    let mut result = String::with_capacity(text.len());
    for word in text.split_word_bounds() {
        let Some((start, first)) = word.char_indices().find(|&(_, c)| is_cased(c)) else {
            result.push_str(word);
            continue;
        };
        result.push_str(&word[..start]);
        push_titlecase(&mut result, first);
        // The first letter is lowered too, since it decides whether a sigma after it is final.
        result.extend(word[start..].to_lowercase().chars().skip(first.to_lowercase().len()));
    }
    result
}

/// The two-letter name of the general category of `c`.
pub fn category_name(c: char) -> &'static str {
    use GeneralCategory::*;
    match c.general_category() {
        UppercaseLetter => "Lu",
        LowercaseLetter => "Ll",
        TitlecaseLetter => "Lt",
        ModifierLetter => "Lm",
        OtherLetter => "Lo",
        NonspacingMark => "Mn",
        SpacingMark => "Mc",
        EnclosingMark => "Me",
        DecimalNumber => "Nd",
        LetterNumber => "Nl",
        OtherNumber => "No",
        ConnectorPunctuation => "Pc",
        DashPunctuation => "Pd",
        OpenPunctuation => "Ps",
        ClosePunctuation => "Pe",
        InitialPunctuation => "Pi",
        FinalPunctuation => "Pf",
        OtherPunctuation => "Po",
        MathSymbol => "Sm",
        CurrencySymbol => "Sc",
        ModifierSymbol => "Sk",
        OtherSymbol => "So",
        SpaceSeparator => "Zs",
        LineSeparator => "Zl",
        ParagraphSeparator => "Zp",
        Control => "Cc",
        Format => "Cf",
        Surrogate => "Cs",
        PrivateUse => "Co",
        Unassigned => "Cn",
    }
}
