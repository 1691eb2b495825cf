//! The Rust statements for one step.

use super::names::{self, ident};
use super::number;
use super::operands::Expression;
use super::operation::{Operation, operation};
use super::statement::Body;
use crate::collections::Set;
use crate::compile::lower::cost;
use crate::ir::cfg::{Atom, Closure, Step, Temp};
use crate::ir::inline::{Check, Effect, Repr, Spelling};
use crate::ir::tree::{Operator, Site};
use proc_macro2::{Punct, Spacing, TokenStream};
use quote::quote;
use schemite_runtime::primitives::{self, Success};

pub fn operator(text: &str) -> TokenStream {
    let spacing = |place| if place + 1 < text.len() { Spacing::Joint } else { Spacing::Alone };
    let marks = text.char_indices().map(|(place, mark)| Punct::new(mark, spacing(place)));
    quote!(#(#marks)*)
}

impl Body<'_, '_, '_> {
    pub fn step(&mut self, step: &Step, scratch: usize, is_used_once: bool) {
        match step {
            Step::Bind(temp, atom) => {
                let expression = self.expression(atom);
                self.inputs.reads_heap |= matches!(atom, Atom::Global(_));
                self.bind(*temp, expression, is_used_once);
            }
            Step::Require(checks, primitive, suspects, site) => {
                let failed = |check: &Check| {
                    let test = self.spell(check.test, &check.operands, None);
                    quote!(!#test)
                };
                let failed: Vec<_> = checks.iter().map(failed).collect();
                let suspects = self.values(suspects);
                let refusal =
                    self.context.sites.refusal(primitive, site, &suspects, self.is_direct());
                self.out.extend(quote!(if #(#failed)||* { #refusal }));
            }
            Step::Compute(result, form, operands) => {
                let tokens = self.spell(form.spelling, operands, form.widened);
                let is_open = matches!(form.spelling, Spelling::Infix(_) | Spelling::Prefix(_));
                self.inputs.reads_heap |= matches!(form.effect, Effect::Reads);
                let failure = match &form.effect {
                    Effect::Fails(who, site) => Some(self.failure(who, site)),
                    Effect::Changes => {
                        self.settle(|inputs| inputs.reads_heap);
                        None
                    }
                    _ => None,
                };
                let expression = Expression { tokens, repr: form.gives, is_open };
                self.deliver(*result, expression, failure, is_used_once);
            }
            Step::Operate(result, operator, operands, site) => {
                let signature = match operator {
                    Operator::Primitive(primitive) => Some(primitive.signature),
                    _ => None,
                };
                let operands = self.values(operands);
                let operation = operation(self.context, operator, &operands, scratch);
                match cost::is_movable(step) {
                    true => self.inputs.reads_heap |= cost::words(step) == 0,
                    false
                        if signature.is_some_and(|it| it.effect != primitives::Effect::Writes) => {}
                    false => self.settle(|inputs| inputs.reads_heap),
                }
                self.operate(*result, operation, site, is_used_once);
                if signature.is_some_and(|signature| !signature.is_quick) {
                    self.out.extend(quote!(vm.heed_alarm();));
                }
            }
            Step::Spread(temps, values, site) => {
                let (values, failure) = (self.value(values), self.failure("", site));
                let names: Vec<_> = temps.iter().map(|&t| self.declare(t, Repr::Value)).collect();
                self.out.extend(
                    quote!(let Ok([#(#names),*]) = rt::spread(vm, #values) else { #failure };),
                );
            }
            Step::Close(group) => self.close(group),
        }
    }

    fn failure(&mut self, who: &str, site: &Site) -> TokenStream {
        self.context.sites.failure(who, site, self.is_direct())
    }

    fn spell(
        &mut self,
        spelling: Spelling,
        operands: &[Atom],
        widened: Option<usize>,
    ) -> TokenStream {
        let mut double = |place: usize| match &operands[place] {
            fixnum if widened == Some(place) => self.widened(fixnum),
            flonum => self.double(flonum),
        };
        match spelling {
            Spelling::Infix(text) => {
                let a = double(0).bracketed();
                let operator = operator(text);
                let b = double(1).bracketed();
                quote!(#a #operator #b)
            }
            Spelling::Prefix(text) => {
                let (operator, a) = (operator(text), double(0).bracketed());
                quote!(#operator #a)
            }
            Spelling::OfDouble(method) => {
                let (method, a) = (ident(method), double(0).tokens);
                quote!(f64::#method(#a))
            }
            Spelling::Function(name) => {
                let (name, operands) = (ident(name), self.values(operands));
                quote!(rt::#name(#(#operands),*))
            }
            Spelling::WithVm(name) => {
                let (name, operands) = (ident(name), self.values(operands));
                quote!(rt::#name(vm, #(#operands),*))
            }
        }
    }

    fn operate(&mut self, result: Option<Temp>, operation: Operation, site: &Site, is_once: bool) {
        let Operation { expression, returns, who } = operation;
        let repr = match returns.success {
            Success::Value => Repr::Value,
            Success::Boolean => Repr::Boolean,
            Success::Unspecified => Repr::Nothing,
            Success::Never => {
                let failure = self.failure(who, site);
                return self.out.extend(quote!(let _ = #expression; #failure));
            }
        };
        let failure = returns.can_fail.then(|| self.failure(who, site));
        self.deliver(result, Expression::closed(expression, repr), failure, is_once);
    }

    /// Evaluates `expression`, which is a `Result` if there is a `failure`.
    fn deliver(
        &mut self,
        result: Option<Temp>,
        expression: Expression,
        failure: Option<TokenStream>,
        is_used_once: bool,
    ) {
        let tokens = &expression.tokens;
        let has_value = expression.repr != Repr::Nothing;
        let statement = match (result.filter(|_| has_value), failure) {
            (Some(temp), None) => return self.bind(temp, expression, is_used_once),
            (Some(temp), Some(failure)) => {
                let name = self.declare(temp, expression.repr);
                quote!(let Ok(#name) = #tokens else { #failure };)
            }
            (None, Some(failure)) => quote!(let Ok(_) = #tokens else { #failure };),
            (None, None) => quote!(#tokens;),
        };
        self.out.extend(statement);
        if let Some(temp) = result.filter(|_| !has_value) {
            self.bind(temp, Expression::closed(quote!(Value::VOID), Repr::Value), false);
        }
    }

    /// Makes each closure, and then fills in those that were captured before they were made.
    fn close(&mut self, group: &[Closure]) {
        let mut unmade: Set<Temp> = group.iter().map(|closure| closure.temp).collect();
        let names: Vec<_> = group.iter().map(|it| self.declare(it.temp, Repr::Value)).collect();
        let mut completing = TokenStream::new();
        for (Closure { procedure, temp, captured }, name) in group.iter().zip(names) {
            let code = names::code_name(&self.shared.stems[*procedure]);
            let mut values = self.values(captured);
            for (place, value) in values.iter_mut().enumerate() {
                if captured[place].temp().is_some_and(|temp| unmade.contains(&temp)) {
                    let place = number(place);
                    let value = std::mem::replace(value, quote!(NONE));
                    completing.extend(quote!(rt::capture(#name, #place, #value);));
                }
            }
            self.out.extend(quote!(let #name = rt::closure(vm, &#code, &[#(#values),*]);));
            unmade.remove(temp);
        }
        self.out.extend(completing);
    }
}
