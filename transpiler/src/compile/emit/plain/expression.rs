//! The expressions of plain functions, with no more brackets than they need.

use super::super::module::double;
use super::super::names::ident;
use super::super::operation::primitive_function;
use super::super::records::field_names;
use super::super::tokens;
use super::{End, Writer, marker};
use crate::compile::emit::slots::Reader;
use crate::ir::plain::{Callee, Expr, Statement, Type};
use crate::ir::{Constant, Global};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// Rust's operators, from those that bind least.
const OPERATORS: [&[&str]; 10] = [
    &["..", "..="],
    &["||"],
    &["&&"],
    &["==", "!=", "<", ">", "<=", ">="],
    &["|"],
    &["^"],
    &["&"],
    &["<<", ">>"],
    &["+", "-"],
    &["*", "/", "%"],
];
const COMPARISON: usize = 4;
const SUM: usize = 9;
const CAST: usize = 11;
const PREFIX: usize = 12;
const POSTFIX: usize = 13;

/// The helpers whose first argument can be of several types.
fn is_generic(helper: &str) -> bool {
    helper.ends_with("try_from") || ["positive", "shift_bits"].contains(&helper)
}

fn precedence(code: &Expr) -> usize {
    match code {
        Expr::Block(..) => 0,
        Expr::Binary(operator, _) | Expr::Ordered(operator, _) => {
            1 + OPERATORS.iter().position(|level| level.contains(operator)).unwrap_or(0)
        }
        Expr::Cast(..) => CAST,
        Expr::Unary(..) | Expr::Integer(..0, _) => PREFIX,
        Expr::Float(x) if x.is_sign_negative() => PREFIX,
        _ => POSTFIX,
    }
}

/// Whether Rust can tell the type of `code` from that alone.
pub fn tells_its_type(code: &Expr) -> bool {
    match code {
        Expr::Integer(..) | Expr::Float(_) | Expr::Block(..) => false,
        Expr::Unary(_, operand) => tells_its_type(operand),
        Expr::Binary("<<" | ">>", operands) => tells_its_type(&operands[0]),
        Expr::Binary(_, operands) => operands.iter().any(tells_its_type),
        Expr::Tuple(items) => items.iter().all(tells_its_type),
        _ => true,
    }
}

/// Whether `code` is written with a cast at its end, after which `<` would start a list of types.
fn ends_with_cast(code: &Expr) -> bool {
    match code {
        Expr::Binary(_, operands) => ends_with_cast(&operands[1]),
        _ => matches!(code, Expr::Cast(..)),
    }
}

pub fn path(text: &str) -> TokenStream {
    let parts = text.split("::").map(ident);
    quote!(#(#parts)::*)
}

fn integer(n: i128, is_bits: bool, suffix: Option<&str>) -> TokenStream {
    let is_bits = is_bits && n > 9 || n > i128::from(i32::MAX) && n % 10 != 0;
    let (digits, group) =
        if is_bits { (format!("{n:X}"), 4) } else { (n.unsigned_abs().to_string(), 3) };
    let group = if digits.len() > 5 { group } else { digits.len() };
    let groups = digits.as_bytes().rchunks(group).rev().map(String::from_utf8_lossy);
    let parts = Vec::from_iter(groups.chain(suffix.map(Into::into)));
    let text = format!("{}{}", if is_bits { "0x" } else { "" }, parts.join("_"));
    let literal = text.parse::<Literal>().expect("these are digits");
    if n < 0 { quote!(-#literal) } else { quote!(#literal) }
}

impl Writer<'_, '_> {
    /// `code` in a place that tells Rust its type.
    pub(super) fn expression(&mut self, code: &Expr) -> TokenStream {
        self.suffixed(false, |this| this.write(code))
    }

    /// `code` in a place that does not.
    pub(super) fn typed(&mut self, code: &Expr, least: usize) -> TokenStream {
        self.suffixed(!tells_its_type(code), |this| this.operand(code, least))
    }

    pub(super) fn suffixed<R>(&mut self, suffixes: bool, job: impl FnOnce(&mut Self) -> R) -> R {
        let outer = std::mem::replace(&mut self.suffixes, suffixes);
        let result = job(self);
        self.suffixes = outer;
        result
    }

    /// `code`, in brackets unless its precedence is at `least` this.
    pub(super) fn operand(&mut self, code: &Expr, least: usize) -> TokenStream {
        let tokens = self.write(code);
        if precedence(code) < least { quote!((#tokens)) } else { tokens }
    }

    fn all(&mut self, items: &[Expr]) -> Vec<TokenStream> {
        items.iter().map(|item| self.expression(item)).collect()
    }

    /// `code`, whose type is as much in doubt as that of the expression around it.
    pub(super) fn write(&mut self, code: &Expr) -> TokenStream {
        match code {
            Expr::Integer(n, width) => integer(*n, false, self.suffixes.then_some(width.name())),
            Expr::Float(x) if self.suffixes && x.is_finite() => tokens(&format!("{x:?}_f64")),
            Expr::Float(x) => tokens(&double(*x)),
            Expr::Bool(truth) => quote!(#truth),
            Expr::Char(char) => quote!(#char),
            Expr::Constant(Constant::Immediate(value)) if let Some(n) = value.as_fixnum() => {
                let n = integer(n.into(), false, None);
                quote!(Value::fixnum(#n))
            }
            Expr::Constant(constant) => tokens(&self.context.constant(constant, Reader::Plain)),
            Expr::Variable(variable) => {
                let name = self.variable(*variable);
                quote!(#name)
            }
            Expr::Context => quote!(cx),
            Expr::Machine => quote!(cx.vm),
            Expr::Global(global) => tokens(&self.context.variable(global)),
            Expr::RecordType(descriptor) => self.of_record_type(descriptor, "TYPE"),
            Expr::Field(descriptor, index) => {
                let record_type =
                    self.context.emitter.records.find(descriptor).expect("it has a marker");
                self.of_record_type(descriptor, &field_names(record_type)[*index])
            }
            Expr::Unary(sign, operand) => {
                let (sign, operand) = (tokens(sign), self.operand(operand, POSTFIX));
                quote!(#sign #operand)
            }
            Expr::Binary(sign, operands) | Expr::Ordered(sign, operands) => {
                self.binary(sign, precedence(code), operands)
            }
            Expr::Cast(operand, to) if let Expr::Integer(n @ 0.., _) = **operand => {
                integer(n, false, Some(to))
            }
            Expr::Cast(operand, to) => {
                let (operand, to) = (self.typed(operand, CAST), ident(to));
                quote!(#operand as #to)
            }
            Expr::Call(callee, arguments) => self.call(callee, arguments),
            Expr::Try(operand) => {
                let operand = self.operand(operand, POSTFIX);
                quote!(#operand?)
            }
            Expr::Tuple(items) => {
                let items = Vec::from_iter(items.iter().map(|item| self.write(item)));
                quote!((#(#items),*))
            }
            Expr::Slice(items) => {
                let items = self.all(items);
                quote!(&[#(#items),*])
            }
            Expr::Block(label, block) => self.block_expression(*label, block),
            Expr::Closure(body) => {
                let is_one_value = matches!(body[..], [Statement::Return(_)]);
                let body = self.block(body, End::Return);
                if is_one_value { quote!(move |cx| #body) } else { quote!(move |cx| { #body }) }
            }
        }
    }

    fn of_record_type(&mut self, descriptor: &Global, item: &str) -> TokenStream {
        tokens(&format!("{}::{item}", marker(self.context, descriptor, "super::")))
    }

    fn binary(&mut self, sign: &str, level: usize, [a, b]: &[Expr; 2]) -> TokenStream {
        // Few readers know how the operators on bits rank, so what is under them has brackets.
        let is_on_bits = COMPARISON < level && level < SUM;
        let is_chained = matches!(a, Expr::Binary(same, _) if *same == sign) && level != COMPARISON;
        let left = match () {
            _ if sign.starts_with('<') && sign != "<=" && ends_with_cast(a) => PREFIX,
            _ if is_on_bits && !is_chained => CAST,
            _ => level + usize::from(level == COMPARISON),
        };
        let is_own_type =
            matches!(level, 1 | COMPARISON) && !tells_its_type(a) && !tells_its_type(b);
        let is_doubtful =
            (self.suffixes && level > COMPARISON || is_own_type) && !tells_its_type(a);
        // A count has a type of its own.
        let is_untold_count =
            matches!(sign, "<<" | ">>") && !tells_its_type(b) && !matches!(b, Expr::Integer(..));
        let mut side = |code: &Expr, least, suffixes: bool| match code {
            Expr::Integer(n, width) if "&|^".contains(sign) => {
                integer(*n, true, suffixes.then_some(width.name()))
            }
            _ => self.suffixed(suffixes, |this| this.operand(code, least)),
        };
        let (a, sign, b) = (
            side(a, left, is_doubtful),
            tokens(sign),
            side(b, if is_on_bits { CAST } else { level + 1 }, is_untold_count),
        );
        quote!(#a #sign #b)
    }

    fn call(&mut self, callee: &Callee, arguments: &[Expr]) -> TokenStream {
        let function = match callee {
            Callee::Method(name) | Callee::Typed(name, _) => {
                let (receiver, method) = (self.typed(&arguments[0], POSTFIX), ident(name));
                let told = if let Callee::Typed(_, told) = callee {
                    Some(self.type_name(told))
                } else {
                    None
                };
                let takes_any =
                    *name == "value" || arguments.iter().any(|it| matches!(it, Expr::Field(..)));
                let rest = arguments[1..]
                    .iter()
                    .map(|it| if takes_any { self.typed(it, 0) } else { self.expression(it) });
                let told = told.into_iter();
                return quote!(#receiver.#method #(::<#told>)* (#(#rest),*));
            }
            Callee::Helper(name) if is_generic(name) => {
                let (helper, first, rest) =
                    (self.helper(name), self.typed(&arguments[0], 0), self.all(&arguments[1..]));
                return quote!(#helper(#first #(, #rest)*));
            }
            Callee::Helper(name @ ("Slice::new" | "Vector::new")) => {
                let (new, first, fill) =
                    (path(name), self.all(&arguments[..2]), self.typed(&arguments[2], 0));
                return quote!(#new(#(#first),*, #fill));
            }
            Callee::Helper(name) => self.helper(name),
            Callee::Unbox(wanted) => self.unboxer(wanted),
            Callee::Function(global) => self.plain_function(global),
            Callee::Primitive(primitive, count) => tokens(&primitive_function(primitive, *count)),
            Callee::State(machine, index) => {
                let (name, states) = &self.states[machine];
                let state = &states[*index];
                quote!(#name::#state)
            }
        };
        let arguments = self.all(arguments);
        quote!(#function(#(#arguments),*))
    }

    /// A function of the runtime, by its whole path if the program has something of that name.
    fn helper(&self, name: &str) -> TokenStream {
        let is_hidden = self.is_in_scope(name) || self.context.own_stems().namer.has(name);
        let path = path(name);
        if is_hidden { quote!(rt::plain::#path) } else { path }
    }

    fn unboxer(&mut self, wanted: &Type) -> TokenStream {
        let mut tokens = self.type_name(wanted).into_iter();
        let (name, parameters) = (tokens.next(), TokenStream::from_iter(tokens));
        if parameters.is_empty() { quote!(#name::of) } else { quote!(#name::#parameters::of) }
    }

    fn plain_function(&mut self, global: &Global) -> TokenStream {
        let path = self.context.path(&global.library);
        let stem = &self.context.emitter.stems[&global.library].by_index[global.index];
        let name = ident(stem);
        match () {
            _ if !path.is_empty() => tokens(&format!("super::{path}plain::{name}")),
            _ if self.is_in_scope(stem) => quote!(self::#name),
            _ => quote!(#name),
        }
    }
}
