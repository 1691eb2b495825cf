//! Rust names for Scheme names. `docs/crates.md` states the rule, which users' code relies on.

use std::collections::BTreeSet;

/// Longer spellings come before those that they start with.
const SPELLED_OUT: [(&str, &str); 9] = [
    ("->", "to"),
    ("<=", "le"),
    (">=", "ge"),
    ("<", "lt"),
    (">", "gt"),
    ("=", "eq"),
    ("+", "plus"),
    ("*", "star"),
    ("%", "percent"),
];

/// Those of every edition, reserved ones included.
const KEYWORDS: &str = "abstract as async await become box break const continue crate do dyn else \
    enum extern false final fn for gen if impl in let loop macro match mod move mut override priv \
    pub ref return self static struct super trait true try type typeof unsafe unsized use virtual \
    where while yield";

/// The Rust name for `name`, if no other name wants it too.
pub fn rust_name(name: &str) -> String {
    let without_earmuffs = name.strip_prefix('*').and_then(|name| name.strip_suffix('*'));
    let mut words = words(without_earmuffs.filter(|inner| !inner.is_empty()).unwrap_or(name));
    if words.is_empty() {
        let sign = [("-", "minus"), ("/", "slash")].into_iter().find(|sign| sign.0 == name);
        words.push(sign.map_or("symbol", |sign| sign.1).to_owned());
    }
    if name.ends_with('?') && !matches!(&*words[0], "is" | "has") {
        words.insert(0, "is".to_owned());
    }
    match words.join("_") {
        name if name.starts_with(|c: char| c.is_ascii_digit()) => format!("_{name}"),
        name if is_keyword(&name) => name + "_",
        name => name,
    }
}

/// Whether any edition of Rust keeps `name` for itself.
pub fn is_keyword(name: &str) -> bool {
    KEYWORDS.split(' ').any(|keyword| keyword == name)
}

fn words(mut rest: &str) -> Vec<String> {
    let (mut spaced, mut follows_lower_case) = (String::new(), false);
    while let Some(c) = rest.chars().next() {
        let spelled = SPELLED_OUT.iter().find(|(sign, _)| rest.starts_with(sign));
        match spelled {
            Some((_, word)) => spaced.extend([" ", word, " "]),
            None if c.is_ascii_uppercase() && follows_lower_case => spaced.extend([' ', c]),
            None if c.is_ascii_alphanumeric() => spaced.push(c),
            None if c.is_ascii() => spaced.push(' '),
            None => spaced.push_str(&format!(" u{:x} ", u32::from(c))),
        }
        follows_lower_case = c.is_ascii_lowercase();
        rest = &rest[spelled.map_or(c.len_utf8(), |(sign, _)| sign.len())..];
    }
    spaced.split_whitespace().map(str::to_ascii_lowercase).collect()
}

/// A different Rust name for each of `names`, and none that is `taken`. Their order has no effect.
pub fn distinct_names(names: &[&str], mut taken: BTreeSet<String>) -> Vec<String> {
    let mut order: Vec<usize> = (0..names.len()).collect();
    order.sort_by_key(|&index| (names[index].ends_with('!'), names[index].len(), names[index]));
    let mut chosen: Vec<String> = names.iter().map(|name| rust_name(name)).collect();
    order.retain(|&index| !taken.insert(chosen[index].clone()));
    for index in order {
        let stem = chosen[index].trim_end_matches('_').to_owned();
        let mutating = names[index].ends_with('!').then(|| format!("{stem}_mut"));
        let mut others = mutating.into_iter().chain((2..).map(|number| format!("{stem}_{number}")));
        chosen[index] = others.find(|name| taken.insert(name.clone())).unwrap_or_default();
    }
    chosen
}

/// The Scheme name for a Rust function, field or variant.
pub fn scheme_name(name: &str) -> String {
    let name = name.trim_start_matches("r#");
    match name.is_ascii() {
        true => words(&with_acronyms_apart(name)).join("-"),
        false => name.replace('_', "-").to_lowercase(),
    }
}

/// `HTTPError` as `HTTP_Error`.
fn with_acronyms_apart(name: &str) -> String {
    let starts_word = |at: usize| match name.as_bytes().get(at.wrapping_sub(1)..at + 2) {
        Some([a, b, c]) => {
            !a.is_ascii_lowercase() && b.is_ascii_uppercase() && c.is_ascii_lowercase()
        }
        _ => false,
    };
    name.char_indices()
        .flat_map(|(at, c)| starts_word(at).then_some('_').into_iter().chain([c]))
        .collect()
}

/// Scheme text that reads as the symbol called `name`, which is not empty.
pub fn written_symbol(name: &str) -> String {
    name.chars().map(|c| format!("\\x{:x};", u32::from(c))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_follow_rusts_habits() {
        let table = "word-count word_count empty? is_empty list->tree list_to_tree push! push \
            has-key? has_key string<=? is_string_le let* let_star *limit* limit * star - minus \
            call/cc call_cc 1+ _1_plus :1 _1 type type_ self self_ toJSON to_json λ u3bb ... symbol";
        for [scheme, rust] in table.split(' ').collect::<Vec<_>>().as_chunks().0 {
            assert_eq!(rust_name(scheme), *rust);
        }
    }

    #[test]
    fn rusts_names_become_words() {
        let names = ["max_y", "BigSquare", "HTTPError", "Utf8Text", "IO", "r#type"];
        let expected = ["max-y", "big-square", "http-error", "utf8-text", "io", "type"];
        assert_eq!(names.map(scheme_name), expected);
    }

    #[test]
    fn clashes_are_resolved_whatever_the_order() {
        let mut names = ["add!", "add", "a_b", "a-b", "a-b-2", "loop!", "loop"];
        let mut expected = ["add_mut", "add", "a_b_3", "a_b", "a_b_2", "loop_mut", "loop_"];
        assert_eq!(distinct_names(&names, BTreeSet::new()), expected);
        names.reverse();
        expected.reverse();
        assert_eq!(distinct_names(&names, BTreeSet::new()), expected);
    }
}
