//! The Rust module for one library: its definitions, its constants, and its table of sites.

use super::names::{self, Stems, ident};
use super::sites::SiteTable;
use super::slots::{Reader, Slots};
use super::{Emitter, Fingerprints, definition, number, parts, plain, records};
use crate::diagnostic::{Problem, Result};
use crate::fingerprint::Fingerprint;
use crate::ir::cfg::Procedure;
use crate::ir::{Constant, Global, lir};
use crate::source::LibraryId;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, quote};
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
) -> Result<TokenStream> {
    let mut context = Context::new(emitter, library);
    for import in imports {
        context.path(import);
    }
    let (stems, mut functions) = (context.own_stems(), Vec::new());
    let plain = plain::module(&mut context, definitions);
    for definition in definitions {
        let global = definition.outline.global.as_ref();
        let stem = global.map_or("body", |global| &stems.by_index[global.index]);
        functions.extend(definition::items(&mut context, stem, definition));
    }
    let mut items = records::items(&mut context);
    let has_body = definitions.iter().any(|definition| definition.outline.global.is_none());
    let body = if has_body { quote!(Some(&BODY)) } else { quote!(None) };

    let imports = context.imports.clone();
    let paths: Vec<TokenStream> = imports.iter().map(|import| context.path(import)).collect();
    let Context { slots, sites, problem, .. } = context;
    let literals = slots.literals;
    items.extend(slots.items);
    problem.map_or(Ok(()), Err)?;
    let summary = emitter.summaries.of_library(library);
    let variables = number(summary.0.len());
    let last = emitter.readiness[library].last_defined.map(number).into_iter();
    let module = quote! {
        rt::Module::new(&[#(&#paths MODULE),*], #variables, &[#(#literals),*], #body)
        #(.defined_with(#last))*
    };
    let (mut known_as, mut shown_fingerprint) = (None, None);
    if let Some(known) = fingerprints.as_mut().filter(|_| library.name.starts_with('(')) {
        let code = match library.built_in {
            // Partial copies differ in their code, but one runtime has only one source for them.
            true => Vec::from_iter(summary.0.iter().map(|it| it.name.to_string())),
            false => {
                // A file's table of procedures depends on which of its other libraries have been expanded.
                let own_sites = sites.items(emitter.program, |_| "");
                let code = [&plain, &module, &items, &own_sites].into_iter();
                let code = code.chain(functions.iter().map(|function| &function.tokens));
                let imported = imports.iter().filter_map(|import| known.get(import));
                imported.map(Fingerprint::to_string).chain(code.map(ToString::to_string)).collect()
            }
        };
        let fingerprint = code.iter().fold(Fingerprint::of(&*library.name), Fingerprint::and);
        known.insert(library.clone(), fingerprint);
        let relation = ident(if library.built_in { "part_of" } else { "known_as" });
        let text = fingerprint.to_string();
        known_as = Some(quote!(.#relation(MODULE__FINGERPRINT)));
        shown_fingerprint = Some(quote!(pub const MODULE__FINGERPRINT: &str = #text;));
    }
    let sites = sites.items(emitter.program, |file| &file.procedure_table);
    let for_eval = emitter.uses_eval.then(|| quote!(super::prepare));
    let prepare =
        emitter.options.prepare.clone().filter(|_| !library.built_in).or(for_eval).into_iter();
    let rest = quote! {
        #shown_fingerprint
        pub static MODULE: rt::Module = #module #known_as #(.prepared_by(#prepare))*;
        #items
        #sites
    };
    let siblings = imports.iter().filter(|import| !emitter.is_precompiled(import));
    let siblings = Vec::from_iter(siblings.map(|id| names::module_name(emitter.program, id)));
    let functions = parts::arrange(functions, &rest, &siblings, !plain.is_empty());
    let common = names::COMMON.map(ident);
    Ok(quote!(use super::{#(#common),*}; #plain #functions #rest))
}

impl<'a> Context<'a> {
    fn new(emitter: &'a Emitter, library: &'a LibraryId) -> Self {
        let (imports, slots, sites, problem) = Default::default();
        Context { emitter, library, imports, slots, sites, problem }
    }

    pub fn own_stems(&self) -> &'a Stems {
        &self.emitter.stems[self.library]
    }

    /// What goes before the name of an item of `library`, which this module then needs.
    pub fn path(&mut self, library: &LibraryId) -> TokenStream {
        if library == self.library {
            return quote!();
        } else if !self.imports.contains(library) {
            self.imports.push(library.clone());
        }
        self.emitter.path(library, quote!(super::))
    }

    /// The `rt::Global` of a variable that is not a static procedure.
    pub fn variable(&mut self, global: &Global) -> Ident {
        let (path, stems) = (self.path(&global.library), self.own_stems());
        let own = (global.library == *self.library).then(|| &*stems.by_index[global.index]);
        self.slots.variable(global, own, path, &stems.namer)
    }

    pub fn global(&mut self, global: &Global) -> TokenStream {
        let Some(code) = self.emitter.code(global) else {
            let variable = self.variable(global);
            return quote!(rt::global(vm, #variable));
        };
        let path = self.path(&global.library);
        quote!(#path #code.value())
    }

    /// The function for a clause of the procedure that `global` is.
    pub fn clause(&mut self, global: &Global, clause: usize, suffix: &str) -> TokenStream {
        let count = self.emitter.summaries[global].arities.as_ref().map_or(1, Vec::len);
        let stem = &self.emitter.stems[&global.library].by_index[global.index];
        let name = ident(&(names::clause_name(stem, clause, count) + suffix));
        let path = self.path(&global.library);
        quote!(#path #name)
    }

    pub fn constant(&mut self, constant: &Constant, reader: Reader) -> TokenStream {
        match constant {
            Constant::Immediate(value) => immediate(*value),
            Constant::Datum(datum) => self.slots.literal(datum, reader, &self.own_stems().namer),
            Constant::Unwritable(text, position) => self.refuse(text, *position),
            Constant::Syntax(_) => unreachable!("syntax objects have been frozen"),
        }
    }

    fn refuse(&mut self, text: &str, position: Position) -> TokenStream {
        let message = format!("a macro put {text} in the code, and that cannot be compiled");
        let help = "a constant must be data that can be read, or a record type with a uid";
        self.problem.get_or_insert(Problem::new(position, message).with_help(help.to_owned()));
        immediate(Value::VOID)
    }

    /// A comment that says where `procedure` came from.
    pub fn heading(&self, procedure: &Procedure) -> Option<TokenStream> {
        let (path, line) = self.emitter.program.place(&procedure.site)?;
        Some(comment(&format!(
            "{}, at {path}:{line}",
            procedure.name.as_deref().unwrap_or("lambda")
        )))
    }
}

/// A doc comment. Nothing in it may read as Markdown, which could make a doctest or a link.
pub fn comment(text: &str) -> TokenStream {
    let is_harmless = |c: char| c.is_alphanumeric() || " ,:.-+*/=?!_>()'".contains(c);
    let text: String =
        text.replace('`', "'").chars().map(|c| if is_harmless(c) { c } else { '_' }).collect();
    let text = format!(" `{}`", text.trim());
    quote!(#[doc = #text])
}

/// `x` as an expression of type `f64`.
pub fn double(x: f64) -> TokenStream {
    let bits = x.to_bits();
    if x.is_finite() {
        Literal::f64_unsuffixed(x).into_token_stream()
    } else {
        quote!(f64::from_bits(#bits))
    }
}

fn immediate(value: Value) -> TokenStream {
    if let Some(n) = value.as_fixnum() {
        let n = Literal::i64_unsuffixed(n);
        quote!(rt::fixnum(#n))
    } else if let Some(c) = value.as_char() {
        quote!(Value::char(#c))
    } else if let Some(x) = value.as_immediate_flonum() {
        let x = double(x);
        quote!(rt::immediate_flonum(#x))
    } else {
        let name = ident(match value {
            Value::FALSE => "FALSE",
            Value::TRUE => "TRUE",
            Value::NULL => "NULL",
            Value::EOF => "EOF",
            Value::UNDEFINED => "UNDEFINED",
            _ => "VOID",
        });
        quote!(Value::#name)
    }
}
