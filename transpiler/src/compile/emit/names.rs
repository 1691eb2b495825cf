//! Rust names for the things in generated code. They are ASCII, and only the emitter's own
//! suffixes have two underscores in a row.

use super::spelling::{is_keyword, rust_name};
use crate::collections::{Map, Set};
use crate::ir::program::{ExpandedProgram, Summary};
use crate::source::LibraryId;
use proc_macro2::{Ident, Span};

/// The names that generated code gives its own things.
const OWN_NAMES: [&str; 16] = [
    "body", "called", "f64", "fail", "module", "none", "p", "plain", "refuse1", "refuse2",
    "refuse3", "rt", "sites", "sp", "stdlib", "vm",
];

/// What each library's module imports from the one around it.
pub const COMMON: [&str; 10] =
    ["Bounce", "Entry", "NONE", "Sp", "Value", "Vm", "called", "p", "rt", "stdlib"];

fn is_reserved(name: &str) -> bool {
    is_keyword(name) || OWN_NAMES.contains(&name)
}

pub fn ident(name: &str) -> Ident {
    Ident::new(name, Span::call_site())
}

/// The Rust name for `name`, with a letter at its start and no underscore at its end.
pub fn snake_case(name: &str) -> String {
    let name = rust_name(name);
    let name = name.trim_end_matches('_');
    name.strip_prefix('_').map_or_else(|| name.to_owned(), |number| format!("v{number}"))
}

/// The Rust name for a type or a variant called `name`.
pub fn camel_case(name: &str) -> String {
    let words = snake_case(name.trim_matches(['<', '>']));
    words.split('_').flat_map(|word| [word[..1].to_uppercase(), word[1..].to_owned()]).collect()
}

/// Gives out names that differ from each other and from those reserved.
#[derive(Default)]
pub struct Namer {
    taken: Set<String>,
    /// The last number tried after each base.
    counts: Map<String, usize>,
}

impl Namer {
    pub fn has(&self, name: &str) -> bool {
        self.taken.contains(name)
    }

    /// A name for `name` that is not among `others` either.
    pub fn fresh(&mut self, name: &str, others: &Namer) -> String {
        let base = snake_case(name);
        let count = self.counts.entry(base.clone()).or_insert_with(|| is_reserved(&base).into());
        loop {
            *count += 1;
            let candidate = if *count == 1 { base.clone() } else { format!("{base}_{count}") };
            if !others.taken.contains(&candidate) && self.taken.insert(candidate.clone()) {
                return candidate;
            }
        }
    }
}

/// The names of a library's globals. They depend on nothing else, so importers can find them.
pub struct Stems {
    pub by_index: Vec<String>,
    pub namer: Namer,
}

impl Stems {
    pub fn of(Summary(variables): &Summary) -> Stems {
        let (mut namer, none) = (Namer::default(), Namer::default());
        let by_index =
            variables.iter().map(|variable| namer.fresh(&variable.name, &none)).collect();
        Stems { by_index, namer }
    }
}

/// The function for one of the `count` clauses of the procedure called `stem`.
pub fn clause_name(stem: &str, clause: usize, count: usize) -> String {
    if count == 1 { stem.to_owned() } else { format!("{stem}__case{}", clause + 1) }
}

/// What ends the name of a direct function.
pub const DIRECT: &str = "__direct";

/// What ends the name of the general entry of a procedure that has a plain function.
pub const GENERAL: &str = "__general";

/// The table of the checkpoints of the procedure called `stem`.
pub fn checkpoints_name(stem: &str) -> String {
    code_name(&format!("{stem}__checkpoints"))
}

/// The static that describes the procedure called `stem`.
pub fn code_name(stem: &str) -> String {
    stem.to_uppercase()
}

/// The module for a library. It depends on nothing but the library's name.
pub fn module_name(program: &ExpandedProgram, id: &LibraryId) -> String {
    let parts = id.parts();
    let name = parts.iter().map(|part| snake_case(part)).collect::<Vec<_>>().join("__");
    let is_faithful = id.name.starts_with('(')
        && parts.iter().all(|part| snake_case(part).replace('_', "-") == *part);
    let clashes = is_reserved(&name) || !id.built_in && program.built_in_names.contains(&&*id.name);
    if is_faithful && !clashes { name } else { format!("{name}___{:08x}", id.stable_hash() as u32) }
}
