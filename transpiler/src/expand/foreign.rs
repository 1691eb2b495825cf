//! The signs that code is written for another Scheme, or needs what schemite does not have. One
//! such sign explains all the other errors.

use crate::diagnostic::{Missing, Problem};
use schemite_runtime::syntax::Position;

const C_INTERFACE: &str = "this needs a C interface, which schemite does not have";
const GOOPS: &str = "this needs an object system in the style of CLOS, such as GOOPS";
const THREADS: &str = "this needs the threads of its own Scheme";
const CHICKEN: &str = "this is written for CHICKEN";
const GAMBIT: &str = "this is written for Gambit";
const GAUCHE: &str = "this is written for Gauche";
const KAWA: &str = "this is written for Kawa";

/// What it means if one of these names is not bound.
const NAMES: &[(&str, &str)] = &[
    (
        C_INTERFACE,
        "foreign-procedure load-shared-object foreign-callable define-ftype foreign-alloc \
         foreign-lambda foreign-lambda* foreign-declare define-foreign-type define-external \
         c-lambda c-declare c-define c-define-type dynamic-link load-extension",
    ),
    (GOOPS, "define-class define-generic define-method"),
    (THREADS, "fork-thread create-thread"),
    (CHICKEN, "require-extension require-library define-for-syntax chicken-version"),
    ("this is written for CHICKEN or Gauche", "use"),
    (GAMBIT, "##include ##namespace ##define-macro ##declare define-type namespace"),
    (GAUCHE, "select-module with-module"),
    (KAWA, "define-simple-class module-export module-name"),
];

/// What it means if a library whose name starts with these words is not found.
const LIBRARIES: &[(&str, &str)] = &[
    (C_INTERFACE, "system foreign"),
    (C_INTERFACE, "pffi"),
    (GOOPS, "oop goops"),
    (CHICKEN, "chicken"),
    (GAMBIT, "gambit"),
    (GAUCHE, "gauche"),
    (KAWA, "kawa"),
    ("this is written for IronScheme", "ironscheme"),
    ("this is written for Sagittarius", "sagittarius"),
];

fn problem(position: Position, verdict: &str, sign: String) -> Box<Problem> {
    let missing = Some(Missing::Implementation);
    Box::new(Problem { missing, note: Some(sign), ..*Problem::new(position, verdict) })
}

/// The error for an unbound `name`, if that tells what is wrong.
pub fn name(name: &str, position: Position) -> Option<Box<Problem>> {
    if let Some(mark) = name.chars().find(|c| "‘’“”„".contains(*c)) {
        let plain = if "‘’".contains(mark) { '\'' } else { '"' };
        let message =
            format!("`{mark}` is a typographic quotation mark, which Scheme does not read");
        return Some(
            Problem::new(position, message).with_help(format!("write {plain} in its place")),
        );
    }
    let listed = NAMES.iter().find(|(_, names)| names.split(' ').any(|it| it == name));
    let verdict = match listed {
        Some((verdict, _)) => verdict,
        None if name.starts_with("##sys#") || name.starts_with("##core#") => CHICKEN,
        None if name.starts_with("##") => GAMBIT,
        None => return None,
    };
    Some(problem(position, verdict, format!("it uses `{name}`")))
}

/// The error for a library that is not found, if its name tells what is wrong.
pub fn library(words: &[&str], position: Position) -> Option<Box<Problem>> {
    let starts_it = |start: &str| words.starts_with(&Vec::from_iter(start.split(' ')));
    let (verdict, _) = LIBRARIES.iter().find(|(_, start)| starts_it(start))?;
    Some(problem(position, verdict, format!("it imports ({})", words.join(" "))))
}
