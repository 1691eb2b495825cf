//! What inference knows of the standard procedures, beyond what the rows of primitives say.
//!
//! The standard library is compiled beforehand, so its code cannot be followed. The knowledge only
//! shapes signatures: no generated code is the less checked for it.

use super::Kinds;
use schemite_runtime::primitives::{self, Type};

#[derive(Clone, Copy, PartialEq)]
pub enum Model {
    /// It takes these kinds, of which the last repeats, and gives the others.
    Typed(&'static [Kinds], Kinds),
    /// It is a primitive with these types, made to work on custom ports too or the like.
    Wraps(&'static [Type], Type),
    /// It holds only of values of these kinds, though not of all.
    Tests(Kinds),
    /// It applies its first argument to the items of the others, which are of these kinds.
    Traverses(Kinds, Outcome),
    /// It folds a list, and the accumulator is the first argument of the procedure, or the last.
    Folds {
        accumulator_is_first: bool,
    },
    /// It calls the argument at this index with so many values, and gives what that gives.
    Runs(usize, usize),
    /// The same, but it gives these kinds.
    Captures(usize, usize, Kinds),
    /// It gives a list of some of the items of the argument at this index.
    Selects(usize),
    /// It gives one of the items of its first argument.
    Picks,
    /// It gives a list of items of these kinds.
    Lists(Kinds),
    /// It gives the result of arithmetic on its one argument, as `square` does.
    Scales,
    /// It gives a flonum, and people give it flonums.
    Measures,
    /// It takes integers, and gives one or two of them.
    Divides(usize),
    /// It gives something unknown, or else its last argument.
    LooksUp,
    Append,
    Apply,
    CallCc,
    Guard,
    MakeParameter,
    /// It makes or changes records of a type that is only known at run time.
    Reflects,
}

/// What a traversal gives.
#[derive(Clone, Copy, PartialEq)]
pub enum Outcome {
    /// A list of the procedure's results.
    Results,
    /// One of those, or a boolean.
    Verdict,
    /// A list of some of the items.
    Items,
    /// Two such lists.
    Halves,
    /// The same items, which the procedure compares in pairs.
    Sorted,
    /// One of the items, or `#f`.
    Item,
    Just(Kinds),
}

/// The model of a procedure that is written in Scheme.
pub fn model_of_global(name: &str) -> Option<Model> {
    model(name).or_else(|| {
        let signature = primitives::all().find(|primitive| primitive.name == name)?.signature;
        Some(Model::Wraps(signature.arguments, signature.result))
    })
}

pub fn model(name: &str) -> Option<Model> {
    const ANY: Kinds = Kinds::ANY;
    const LIST: Kinds = Kinds::LIST;
    const FOUND: Kinds = Kinds::DOTTED.or(Kinds::FALSE);
    const NOTHING: Outcome = Outcome::Just(Kinds::UNSPECIFIED);
    Some(match name {
        "list?" => Model::Tests(LIST),
        "integer?" => Model::Tests(Kinds::INTEGER | Kinds::FLOAT),
        "exact-integer?" => Model::Tests(Kinds::INTEGER),
        "rational?" => Model::Tests(Kinds::NUMBER),
        "input-port?" | "output-port?" | "eof-object?" => Model::Tests(Kinds::OTHER),

        "map" => Model::Traverses(LIST, Outcome::Results),
        "for-each" => Model::Traverses(LIST, NOTHING),
        "exists" | "for-all" => Model::Traverses(LIST, Outcome::Verdict),
        "filter" | "remp" => Model::Traverses(LIST, Outcome::Items),
        "partition" => Model::Traverses(LIST, Outcome::Halves),
        "list-sort" => Model::Traverses(LIST, Outcome::Sorted),
        "find" => Model::Traverses(LIST, Outcome::Item),
        "memp" => Model::Traverses(LIST, Outcome::Just(Kinds::PROPER | Kinds::FALSE)),
        "vector-map" => Model::Traverses(Kinds::VECTOR, Outcome::Just(Kinds::VECTOR)),
        "vector-for-each" => Model::Traverses(Kinds::VECTOR, NOTHING),
        "string-map" => Model::Traverses(Kinds::STRING, Outcome::Just(Kinds::STRING)),
        "string-for-each" => Model::Traverses(Kinds::STRING, NOTHING),
        "fold-left" => Model::Folds { accumulator_is_first: true },
        "fold-right" => Model::Folds { accumulator_is_first: false },

        "dynamic-wind" | "with-exception-handler" | "call-with-binders" => Model::Runs(1, 0),
        "with-input-from-file" | "with-output-to-file" | "with-input-from-string" => {
            Model::Runs(1, 0)
        }
        "call-with-port" | "call-with-input-file" | "call-with-output-file" => Model::Runs(1, 1),
        "call-with-string-output-port" => Model::Captures(0, 1, Kinds::STRING),
        "call-with-bytevector-output-port" => Model::Captures(0, 1, Kinds::BYTES),
        "with-output-to-string" => Model::Captures(0, 0, Kinds::STRING),

        "reverse" | "list-tail" | "list-copy" => Model::Selects(0),
        "remq" | "remv" | "remove" => Model::Selects(1),
        "list-ref" => Model::Picks,
        "string->list" => Model::Lists(Kinds::CHAR),
        "bytevector->u8-list" => Model::Lists(Kinds::NATURAL),
        "append" => Model::Append,
        "assq" | "assv" | "assoc" | "assp" => Model::Typed(&[ANY, LIST, ANY], FOUND),
        "memq" | "memv" | "member" => Model::Typed(&[ANY, LIST, ANY], Kinds::PROPER | Kinds::FALSE),

        "square" => Model::Scales,
        "log" | "asin" | "acos" => Model::Measures,
        "gcd" | "lcm" | "floor-quotient" | "div0" | "mod0" => Model::Divides(1),
        "floor/" | "truncate/" | "div-and-mod" | "div0-and-mod0" | "exact-integer-sqrt" => {
            Model::Divides(2)
        }
        "numerator" | "denominator" => Model::Typed(&[Kinds::NUMBER], Kinds::SIGNED),
        "string->number" => Model::Typed(&[Kinds::STRING, ANY], Kinds::NUMBER | Kinds::FALSE),

        "hashtable-ref" => Model::LooksUp,
        "hashtable-contains?" => Model::Typed(&[Kinds::OTHER, ANY], Kinds::BOOLEAN),
        "hashtable-set!" | "hashtable-delete!" | "hashtable-update!" | "put-u8" | "put-char"
        | "put-datum" | "close-port" | "close-input-port" | "close-output-port" => {
            Model::Typed(&[Kinds::OTHER, ANY], Kinds::UNSPECIFIED)
        }
        "vector-sort" => Model::Typed(&[Kinds::PROCEDURE, Kinds::VECTOR], Kinds::VECTOR),
        "vector-sort!" => Model::Typed(&[Kinds::PROCEDURE, Kinds::VECTOR], Kinds::UNSPECIFIED),
        "printf" | "pretty-print" => Model::Typed(&[ANY], Kinds::UNSPECIFIED),
        "error" | "exit" | "emergency-exit" => Model::Typed(&[ANY], Kinds::NONE),

        "apply" => Model::Apply,
        "call-with-current-continuation" => Model::CallCc,
        "call-guarded" => Model::Guard,
        "make-parameter" => Model::MakeParameter,
        "record-constructor" | "record-mutator" => Model::Reflects,
        _ => return None,
    })
}

/// The index of the argument that the procedure called `name` changes, by Scheme's habit of a `!`.
pub fn changed_argument(name: &str) -> Option<usize> {
    match name {
        "bytevector-copy!" => Some(2),
        "get-bytevector-n!" | "get-string-n!" | "vector-sort!" => Some(1),
        _ => name.ends_with('!').then_some(0),
    }
}

/// The kinds of the items of sequences of these `kinds`, where those alone tell.
pub fn item_kinds(kinds: Kinds) -> Kinds {
    if kinds == Kinds::STRING { Kinds::CHAR } else { Kinds::UNKNOWN }
}
