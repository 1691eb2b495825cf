//! Lays out the items of a library as the content of its Rust module.
//!
//! The general code of a long library is split among inner modules. rustc hands each module to LLVM
//! as one unit, so these parts are optimised in parallel. Each imports what it uses by name, since
//! globs would take time in the square of their number.

use super::item::{Item, commas, for_each_path};
use super::names;
use crate::collections::Set;
use std::collections::BTreeSet;
use std::fmt::{self, Display, Formatter};

/// How many items make a part.
const PART_LENGTH: usize = 400;

/// The first line of a library's module.
pub fn common_imports() -> String {
    format!("use super::{{{}}};\n", commas(names::COMMON))
}

/// The first line of the module of its plain functions.
pub const PLAIN_IMPORTS: &str = "use super::{rt::plain::*, *};\n";

/// The items of a library. They display as the content of its module.
pub struct Items {
    /// The plain functions, which are in a module of their own.
    pub(crate) plain: Vec<Item>,
    /// The functions and statics of each definition in turn.
    pub(crate) general: Vec<Item>,
    /// What all the definitions share.
    pub(crate) tables: Vec<Item>,
    /// The modules beside this one that it uses.
    pub(super) siblings: Vec<String>,
}

impl Display for Items {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        out.write_str(&common_imports())?;
        if !self.plain.is_empty() {
            write!(out, "pub mod plain {{\n#![forbid(unsafe_code)]\n{PLAIN_IMPORTS}")?;
            self.plain.iter().try_for_each(|item| item.write("", out))?;
            out.write_str("}\n")?;
        }
        match self.general.len().div_ceil(PART_LENGTH) {
            0 | 1 => self.general.iter().try_for_each(|item| item.write("", out))?,
            count => self.write_parts(count, out)?,
        }
        self.tables.iter().try_for_each(|item| item.write("", out))
    }
}

impl Items {
    fn write_parts(&self, count: usize, out: &mut Formatter) -> fmt::Result {
        let own = self.general.iter().chain(&self.tables).map(|item| &*item.name);
        let mut declared = Set::from_iter(own.chain(names::COMMON));
        declared.extend((!self.plain.is_empty()).then_some("plain"));

        writeln!(out, "use super::{{{}}};", commas(&self.siblings))?;
        for (part, number) in self.general.chunks(self.general.len().div_ceil(count)).zip(1..) {
            let mut used = BTreeSet::<&str>::new();
            for item in part {
                for_each_path(&item.text, |path| used.extend(declared.get(path[0])));
            }
            part.iter().for_each(|item| _ = used.remove(&*item.name));
            writeln!(out, "pub use part__{number}::*;\nmod part__{number} {{")?;
            writeln!(out, "use super::{{{}}};", commas(used))?;
            part.iter().try_for_each(|item| item.write("pub(super) ", out))?;
            out.write_str("}\n")?;
        }
        Ok(())
    }
}
