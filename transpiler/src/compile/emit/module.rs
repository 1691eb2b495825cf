//! The Rust module for one library: its definitions, its constants, and its table of sites.

use super::item::{Item, commas, quoted};
use super::layout::Items;
use super::names::{self, Stems};
use super::sites::SiteTable;
use super::slots::{Reader, Slots};
use super::{Emitter, Fingerprints, definition, plain, records};
use crate::diagnostic::{Problem, Result};
use crate::fingerprint::Fingerprint;
use crate::ir::cfg::Procedure;
use crate::ir::{Constant, Global, lir};
use crate::source::LibraryId;
use proc_macro2::Literal;
use schemite_runtime::syntax::Position;
use schemite_runtime::value::Value;

/// What the definitions of one module refer to.
pub struct Context<'a> {
    pub emitter: &'a Emitter<'a>,
    pub library: &'a LibraryId,
    /// The libraries that must run first.
    imports: Vec<LibraryId>,
    slots: Slots,
    pub sites: SiteTable,
    problem: Option<Box<Problem>>,
}

/// The items of the module for `library`, which needs `imports` besides what its code uses.
pub fn items(
    emitter: &Emitter,
    library: &LibraryId,
    definitions: &[lir::Definition],
    imports: &[LibraryId],
    fingerprints: &mut Fingerprints,
) -> Result<Items> {
    let mut context = Context::new(emitter, library);
    for import in imports {
        context.path(import);
    }
    let (stems, mut general) = (context.own_stems(), Vec::new());
    let plain = plain::functions(&mut context, definitions);
    for definition in definitions {
        let global = definition.outline.global.as_ref();
        let stem = global.map_or("body", |global| &stems.by_index[global.index]);
        general.extend(definition::items(&mut context, stem, definition));
    }
    let mut constants = records::items(&mut context);
    let mut module = context.module(definitions);
    let Context { imports, slots, sites, problem, .. } = context;
    problem.map_or(Ok(()), Err)?;
    constants.extend(slots.items);

    let mut tables = Vec::new();
    if let Some(known) = fingerprints.as_mut().filter(|_| library.name.starts_with('(')) {
        let named = Fingerprint::of(&*library.name);
        let (relation, fingerprint) = if library.built_in {
            // Partial copies differ in their code, but one runtime has only one source for them.
            let variables = emitter.summaries.of_library(library).0.iter();
            ("part_of", variables.map(|it| it.name.to_string()).fold(named, Fingerprint::and))
        } else {
            // A file's table of procedures depends on which of its other libraries have been expanded.
            let own_sites = sites.items(emitter.program, |_| "");
            let code = [&plain, &general, &constants, &own_sites].into_iter().flatten();
            let imported = imports.iter().filter_map(|import| known.get(import));
            let before = imported.map(Fingerprint::to_string).fold(named, Fingerprint::and);
            ("known_as", code.map(|item| &item.text).fold(before.and(&module), Fingerprint::and))
        };
        known.insert(library.clone(), fingerprint);
        module += &format!(".{relation}(&__identity::FINGERPRINT)");
        tables.extend(fingerprint_items(fingerprint));
    }
    let prepare = emitter.options.prepare.as_ref().filter(|_| !library.built_in);
    let for_eval = emitter.uses_eval.then(|| "super::prepare".into());
    let prepare = prepare.map(ToString::to_string).or(for_eval);
    module.extend(prepare.map(|function| format!(".prepared_by({function})")));
    tables.push(Item::linked("MODULE", format!("static MODULE: rt::Module = {module};")).public());
    tables.extend(constants);
    tables.extend(sites.items(emitter.program, |file| &file.procedure_table));

    let siblings = imports.iter().filter(|import| !emitter.is_precompiled(import));
    let siblings = siblings.map(|id| emitter.modules[id].clone()).collect();
    Ok(Items { plain, general, tables, siblings })
}

/// A constant for importers to check, and a static for the runtime. An edit to any import changes
/// that, so it has a module of its own, or rustc would compile all the code beside it again.
fn fingerprint_items(fingerprint: Fingerprint) -> [Item; 2] {
    let constant = format!("const MODULE__FINGERPRINT: &str = \"{fingerprint}\";");
    let module = format!("mod __identity {{ pub static FINGERPRINT: &str = \"{fingerprint}\"; }}");
    [Item::copied("MODULE__FINGERPRINT", constant).public(), Item::copied("__identity", module)]
}

impl<'a> Context<'a> {
    fn new(emitter: &'a Emitter, library: &'a LibraryId) -> Self {
        let (imports, slots, sites, problem) = Default::default();
        Context { emitter, library, imports, slots, sites, problem }
    }

    /// An expression for the `rt::Module`, once all the `definitions` have been written.
    fn module(&self, definitions: &[lir::Definition]) -> String {
        let Context { emitter, library, .. } = self;
        let imports = self.imports.iter().map(|it| emitter.path(it, "super::"));
        let imports = commas(imports.map(|path| format!("&{path}MODULE")));
        let variables = emitter.summaries.of_library(library).0.len();
        let literals = commas(self.slots.literals.iter().map(|text| quoted(text)));
        let has_body = definitions.iter().any(|definition| definition.outline.global.is_none());
        let body = if has_body { "Some(&BODY)" } else { "None" };
        // rustc does not promote a reference to a static that is only declared.
        let module = format!(
            "rt::Module::new(const {{ &[{imports}] }}, {variables}, &[{literals}], {body})"
        );
        match emitter.readiness[library].last_defined {
            Some(slot) => format!("{module}.defined_with({slot})"),
            None => module,
        }
    }

    pub fn own_stems(&self) -> &'a Stems {
        &self.emitter.stems[self.library]
    }

    /// What goes before the name of an item of `library`, which this module then needs.
    pub fn path(&mut self, library: &LibraryId) -> String {
        if library == self.library {
            return String::new();
        } else if !self.imports.contains(library) {
            self.imports.push(library.clone());
        }
        self.emitter.path(library, "super::")
    }

    /// The `rt::Global` of a variable that is not a static procedure.
    pub fn variable(&mut self, global: &Global) -> String {
        let (path, stems) = (self.path(&global.library), self.own_stems());
        let own = (global.library == *self.library).then(|| &*stems.by_index[global.index]);
        self.slots.variable(global, own, &path, &stems.namer)
    }

    pub fn global(&mut self, global: &Global) -> String {
        let Some(code) = self.emitter.code(global) else {
            let variable = self.variable(global);
            return format!("rt::global(vm, {variable})");
        };
        let path = self.path(&global.library);
        format!("{path}{code}.value()")
    }

    /// The function for a clause of the procedure that `global` is.
    pub fn clause(&mut self, global: &Global, clause: usize, suffix: &str) -> String {
        let count = self.emitter.summaries[global].arities.as_ref().map_or(1, Vec::len);
        let stem = &self.emitter.stems[&global.library].by_index[global.index];
        self.path(&global.library) + &names::clause_name(stem, clause, count) + suffix
    }

    pub fn constant(&mut self, constant: &Constant, reader: Reader) -> String {
        match constant {
            Constant::Immediate(value) => immediate(*value),
            Constant::Datum(datum) => self.slots.literal(datum, reader, &self.own_stems().namer),
            Constant::Unwritable(text, position) => self.refuse(text, *position),
            Constant::Syntax(_) => unreachable!("syntax objects have been frozen"),
        }
    }

    fn refuse(&mut self, text: &str, position: Position) -> String {
        let message = format!("a macro put {text} in the code, and that cannot be compiled");
        let help = "a constant must be data that can be read, or a record type with a uid";
        self.problem.get_or_insert(Problem::new(position, message).with_help(help.to_owned()));
        immediate(Value::VOID)
    }

    /// A comment that says where `procedure` came from.
    pub fn heading(&self, procedure: &Procedure) -> Option<String> {
        let (path, line) = self.emitter.program.place(&procedure.site)?;
        Some(comment(&format!(
            "{}, at {path}:{line}",
            procedure.name.as_deref().unwrap_or("lambda")
        )))
    }
}

/// A doc comment. Nothing in it may read as Markdown, which could make a doctest or a link.
pub fn comment(text: &str) -> String {
    let is_harmless = |c: char| c.is_alphanumeric() || " ,:.-+*/=?!_>()'".contains(c);
    let text: String =
        text.replace('`', "'").chars().map(|c| if is_harmless(c) { c } else { '_' }).collect();
    format!("#[doc = {}] ", quoted(&format!(" `{}`", text.trim())))
}

/// `x` as an expression of type `f64`.
pub fn double(x: f64) -> String {
    if x.is_finite() {
        Literal::f64_unsuffixed(x).to_string()
    } else {
        format!("f64::from_bits({}u64)", x.to_bits())
    }
}

fn immediate(value: Value) -> String {
    if let Some(n) = value.as_fixnum() {
        format!("rt::fixnum({n})")
    } else if let Some(c) = value.as_char() {
        format!("Value::char({})", Literal::character(c))
    } else if let Some(x) = value.as_immediate_flonum() {
        let x = double(x);
        format!("rt::immediate_flonum({x})")
    } else {
        let name = match value {
            Value::FALSE => "FALSE",
            Value::TRUE => "TRUE",
            Value::NULL => "NULL",
            Value::EOF => "EOF",
            Value::UNDEFINED => "UNDEFINED",
            _ => "VOID",
        };
        format!("Value::{name}")
    }
}
