//! The Rust module for one library: its definitions, its constants, and its table of sites.

use super::names::{self, Stems, ident};
use super::sites::SiteTable;
use super::{Emitter, definition, number};
use crate::backend;
use crate::collections::Map;
use crate::diagnostic::{Problem, Result};
use crate::ir::flow::Procedure;
use crate::ir::plain::{Clause, Lambda, TopLevel};
use crate::ir::{Constant, Global};
use crate::source::LibraryId;
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};
use schemite_runtime::printer;
use schemite_runtime::syntax::Syntax;
use schemite_runtime::value::Value;
use std::rc::Rc;

/// In a module with more, rustc's search of the calls can take longer than all its other work.
const MANY_VARIABLES: usize = 2000;

/// What the definitions of one module refer to.
pub struct Context<'a> {
    emitter: &'a Emitter<'a>,
    library: &'a LibraryId,
    /// The libraries that must run first.
    imports: Vec<LibraryId>,
    variables: usize,
    /// The written form of each constant.
    constants: Vec<String>,
    slots: Map<ConstantKey, usize>,
    /// The constants are kept alive, so that their identities stay their own.
    kept: Vec<Syntax>,
    pub sites: SiteTable,
    problem: Option<Box<Problem>>,
}

#[derive(PartialEq, Eq, Hash)]
enum ConstantKey {
    Symbol(String),
    Object(usize),
}

/// The items of the module for `library`, which needs `imports` besides what its code uses.
pub fn items(
    emitter: &Emitter,
    library: &LibraryId,
    steps: Vec<TopLevel>,
    imports: Vec<LibraryId>,
) -> Result<TokenStream> {
    let mut context = Context::new(emitter, library);
    for import in &imports {
        context.path(import);
    }
    let (stems, mut items, mut effects) = (context.own_stems(), TokenStream::new(), Vec::new());
    let mut procedures = Vec::new();
    for step in steps {
        match step {
            TopLevel::Procedures(mut group) => procedures.append(&mut group),
            step => effects.push(step),
        }
    }
    procedures.sort_by_key(|(global, _)| global.index);
    let mut lambdas: Vec<_> = procedures.into_iter().map(|(g, lambda)| (Some(g), lambda)).collect();
    let body = if effects.is_empty() {
        quote!(None)
    } else {
        let body = TopLevel::sequence(effects);
        let clauses = vec![Clause { parameters: Vec::new(), has_rest: false, body }];
        lambdas.push((None, Lambda { name: None, clauses, position: None }));
        quote!(Some(&BODY))
    };
    let records = emitter.options.optimize.then_some(&emitter.records);
    let compiled = backend::compile(emitter.session, &lambdas, records);
    for ((global, _), (definition, pieces)) in lambdas.iter().zip(compiled) {
        let stem = global.as_ref().map_or("body", |global| &stems.by_index[global.index]);
        items.extend(definition::items(&mut context, stem, &definition, &pieces));
    }

    let imports = context.imports.clone();
    let paths: Vec<TokenStream> = imports.iter().map(|import| context.path(import)).collect();
    let Context { constants, variables, sites, problem, .. } = context;
    problem.map_or(Ok(()), Err)?;
    let variables = number(variables);
    let sites = sites.items(emitter.session);
    let last = emitter.readiness[library].last_defined.map(number).into_iter();
    let module = quote! {
        rt::Module::new(&[#(&#paths MODULE),*], #variables, &[#(#constants),*], #body)
        #(.defined_with(#last))*
    };
    let fingerprint = emitter.identify(library, &imports, &[&module, &items, &sites]);
    let fingerprint = fingerprint.into_iter().map(|known| Literal::u128_unsuffixed(known.0));
    let for_eval = emitter.uses_eval.then(|| quote!(super::prepare));
    let prepare =
        emitter.options.prepare.clone().filter(|_| !library.built_in).or(for_eval).into_iter();
    Ok(quote! {
        use super::{Bounce, NONE, Sp, Value, Vm, p, rt, stdlib};
        pub static MODULE: rt::Module = #module #(.known_as(#fingerprint))* #(.prepared_by(#prepare))*;
        #items
        #sites
    })
}

impl<'a> Context<'a> {
    fn new(emitter: &'a Emitter, library: &'a LibraryId) -> Self {
        let variables = emitter.session.library(library).variables().borrow().len();
        let (imports, constants, slots, kept, sites, problem) = Default::default();
        Context { emitter, library, imports, variables, constants, slots, kept, sites, problem }
    }

    /// Whether known calls are to be written as calls of a pointer, which LLVM sees through. rustc's
    /// own inliner does not, and would search all that each function leads to.
    pub fn hides_calls(&self) -> bool {
        self.variables > MANY_VARIABLES
    }

    pub fn own_stems(&self) -> Rc<Stems> {
        self.emitter.stems(self.library)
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

    pub fn global(&mut self, global: &Global) -> TokenStream {
        let path = self.path(&global.library);
        let slot = number(global.index);
        match self.emitter.code(global) {
            Some(code) => quote!(#path #code.value()),
            None => quote!(rt::global(vm, &#path MODULE, #slot)),
        }
    }

    /// The function for a clause of the procedure that `global` is.
    pub fn clause(&mut self, global: &Global, clause: usize, suffix: &str) -> TokenStream {
        let count = self.emitter.session.variable(global).arities.get().map_or(1, Vec::len);
        let name = ident(
            &(names::clause_name(
                &self.emitter.stems(&global.library).by_index[global.index],
                clause,
                count,
            ) + suffix),
        );
        let path = self.path(&global.library);
        quote!(#path #name)
    }

    pub fn constant(&mut self, constant: &Constant) -> TokenStream {
        let datum = match constant {
            Constant::Immediate(value) => return immediate(*value),
            Constant::Datum(datum) => datum,
            Constant::Syntax(_) => unreachable!("syntax objects have been frozen"),
        };
        let key = match datum.as_identifier() {
            Some(symbol) => ConstantKey::Symbol(symbol.name.to_string()),
            None => ConstantKey::Object(self.kept.push_mut(datum.clone()).identity()),
        };
        let next = self.constants.len();
        let index = *self.slots.entry(key).or_insert(next);
        if index == next {
            let text = self.written(datum);
            self.constants.push(text);
        }
        let slot = number(self.variables + index);
        quote!(rt::global(vm, &MODULE, #slot))
    }

    fn written(&mut self, datum: &Syntax) -> String {
        let text = printer::write(datum.to_value(self.emitter.session.vm));
        if crate::source::read(&text, 0).is_err() {
            let message = format!("a macro put {text} in the code, and that cannot be compiled");
            let help = "a constant must be data that can be read, or a record type with a uid";
            let problem = Problem::new(datum.position(), message).with_help(help.to_owned());
            self.problem.get_or_insert(problem);
        }
        text
    }

    /// A comment that says where `procedure` came from.
    pub fn heading(&self, procedure: &Procedure) -> Option<TokenStream> {
        let (path, line) = self.emitter.place(&procedure.site)?;
        let text = format!(" {}, at {path}:{line}", procedure.name.as_deref().unwrap_or("lambda"));
        // Nothing in it may read as Markdown, which could make a doctest or a link.
        let text: String = text
            .chars()
            .map(|c| if c.is_alphanumeric() || " ,:.-+*/=?!_>".contains(c) { c } else { '_' })
            .collect();
        let text = format!(" `{}`", text.trim());
        Some(quote!(#[doc = #text]))
    }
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
