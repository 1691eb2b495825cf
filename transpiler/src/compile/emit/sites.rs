//! A module's table of the places where it can fail or wait, and the functions that fail at them.

use super::item::{Item, after_commas, commas, quoted};
use super::operation;
use crate::collections::Map;
use crate::ir::program::{ExpandedProgram, File};
use crate::ir::tree::Site;
use schemite_runtime::primitives::Primitive;
use std::collections::BTreeSet;
use std::hash::Hash;

/// Gives each distinct item the next number.
struct Numbered<T> {
    items: Vec<T>,
    numbers: Map<T, usize>,
}

impl<T: Clone + Eq + Hash> Numbered<T> {
    fn starting_with(first: Option<T>) -> Self {
        Numbered { numbers: first.iter().cloned().zip(0..).collect(), items: Vec::from_iter(first) }
    }

    fn number(&mut self, item: T) -> usize {
        *self.numbers.entry(item).or_insert_with_key(|item| {
            self.items.push(item.clone());
            self.items.len() - 1
        })
    }
}

/// What becomes an `rt::Sites`.
pub struct SiteTable {
    names: Numbered<String>,
    files: Numbered<u32>,
    rows: Numbered<[usize; 4]>,
    checked: Vec<&'static Primitive>,
    /// The functions that are called: how many operands each takes, and whether it is for direct
    /// functions.
    failures: BTreeSet<(usize, bool)>,
}

impl Default for SiteTable {
    fn default() -> SiteTable {
        SiteTable {
            names: Numbered::starting_with(Some(String::new())),
            files: Numbered::starting_with(None),
            rows: Numbered::starting_with(Some([0; 4])),
            checked: Vec::new(),
            failures: BTreeSet::new(),
        }
    }
}

fn failure_name(operands: usize, is_direct: bool) -> String {
    let stem = if operands == 0 { "fail".to_owned() } else { format!("refuse{operands}") };
    if is_direct { stem + "__natively" } else { stem }
}

impl SiteTable {
    fn index(&mut self, who: &str, site: &Site) -> usize {
        let who = self.names.number(who.to_owned());
        let row = site.as_ref().map_or([who, 0, 0, 0], |line| {
            [who, self.files.number(line.file), line.number as usize, self.index("", &line.caller)]
        });
        self.rows.number(row)
    }

    /// The number of the row for a call at `site`.
    pub fn row(&mut self, site: &Site) -> usize {
        self.index("", site)
    }

    /// A statement that raises the fault that `who` has noted.
    pub fn failure(&mut self, who: &str, site: &Site, is_direct: bool) -> String {
        self.call(who, site, &[], is_direct)
    }

    /// A statement that fails as `primitive` does when it is given `suspects`.
    pub fn refusal(
        &mut self,
        primitive: &'static Primitive,
        site: &Site,
        suspects: &[String],
        is_direct: bool,
    ) -> String {
        if !self.checked.iter().any(|other| other.name == primitive.name) {
            self.checked.push(primitive);
        }
        self.call(primitive.name, site, suspects, is_direct)
    }

    fn call(&mut self, who: &str, site: &Site, rest: &[String], is_direct: bool) -> String {
        self.failures.insert((rest.len(), is_direct));
        let function = failure_name(rest.len(), is_direct);
        let row = self.index(who, site);
        format!("return {function}(vm, sp, {row}{});", after_commas(rest))
    }

    /// The statics and the functions. `procedures` gives the table of those in a file.
    pub fn items(&self, program: &ExpandedProgram, procedures: fn(&File) -> &str) -> Vec<Item> {
        let files = commas(self.files.items.iter().map(|&file| {
            let (path, procedures) =
                program.file(file).map(|file| (&*file.label, procedures(file))).unwrap_or_default();
            format!("rt::SourceFile::new({}, {})", quoted(path), quoted(procedures))
        }));
        let row = |[who, file, line, caller]: &[usize; 4]| format!("{who} {file} {line} {caller};");
        let rows = self.rows.items.iter().map(row).collect::<String>();
        let names = commas(self.names.items.iter().map(|name| quoted(name)));
        let sites = format!("rt::Sites::new(&[{names}], &[{files}], \"{rows}\")");
        let checked = self.checked.iter().map(|it| format!("&{}", operation::primitive_static(it)));
        let checked = format!("static SITES__CHECKED: &[&p::Primitive] = &[{}];", commas(checked));
        let tables = [
            Item::linked("SITES", format!("static SITES: rt::Sites = {sites};")),
            Item::linked("SITES__CHECKED", checked),
        ];
        tables.into_iter().chain(self.failures.iter().copied().map(failure_function)).collect()
    }
}

fn failure_function((count, is_direct): (usize, bool)) -> Item {
    let (name, operands) = (failure_name(count, is_direct), &["a", "b", "c"][..count]);
    let call = match count {
        0 => "rt::fail(vm, sp, &SITES, row)".to_owned(),
        _ => format!("rt::refuse(vm, sp, &SITES, row, SITES__CHECKED, &[{}])", commas(operands)),
    };
    let (result, after) = if is_direct { ("Value", "; rt::SUSPENDED") } else { ("Bounce", "") };
    let operands = after_commas(operands.iter().map(|operand| format!("{operand}: Value")));
    let text = format!(
        "unsafe fn {name}(vm: Vm, sp: Sp, row: u32{operands}) -> {result} {{ {call}{after} }}"
    );
    Item { attributes: "#[cold] #[inline(never)] ", ..Item::copied(name, text) }
}
