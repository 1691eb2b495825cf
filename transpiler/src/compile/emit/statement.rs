//! The Rust function for one function, and its flow of control.

use super::definition::Shared;
use super::module::Context;
use super::names::{self, ident};
use super::number;
use super::operands::{Expression, Inputs, Waiting};
use crate::collections::{Map, Set};
use crate::ir::cfg::{Atom, Callee, Label, Temp};
use crate::ir::inline::Repr;
use crate::ir::lir::{Awaited, Function, Kind, Registers, Statement};
use crate::ir::tree::Site;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};

/// The functions of a clause by their labels, each with its name. A direct function has no label.
pub type Functions<'a> = Map<Label, (&'a Function, Ident)>;

/// Writes the function for one function.
pub struct Body<'a, 'c, 'd> {
    pub context: &'a mut Context<'c>,
    pub shared: &'a mut Shared<'d>,
    functions: &'a Functions<'a>,
    function: &'a Function,
    /// The statements so far of the innermost Rust block.
    pub out: TokenStream,
    pub reprs: Map<Temp, Repr>,
    /// The flonums whose doubles are in variables too.
    pub unboxed: Set<Temp>,
    pub waiting: Vec<Waiting>,
    /// What the statement at hand has used so far.
    pub inputs: Inputs,
}

fn lifetime(kind: &str, label: Label) -> syn::Lifetime {
    syn::Lifetime::new(&format!("'{kind}{label}"), Span::call_site())
}

/// `function` as a pointer, which LLVM sees through. rustc's own inliner does not, and so is spared a
/// search of all the functions that this one leads to.
fn pointer(function: impl ToTokens) -> TokenStream {
    quote!((#function as Entry))
}

fn tuple(items: &[impl ToTokens]) -> TokenStream {
    if let [only] = items { quote!(#only) } else { quote!((#(#items),*)) }
}

impl<'a, 'c, 'd> Body<'a, 'c, 'd> {
    pub fn function(
        context: &'a mut Context<'c>,
        shared: &'a mut Shared<'d>,
        functions: &'a Functions<'a>,
        function: &'a Function,
        name: &Ident,
    ) -> TokenStream {
        let (out, reprs, unboxed, waiting, inputs) = Default::default();
        let mut body =
            Body { context, shared, functions, function, out, reprs, unboxed, waiting, inputs };
        let parameter = |temp: &Option<Temp>| {
            temp.map_or(quote!(_), |temp| body.declare(temp, Repr::Value).into_token_stream())
        };
        let parameters: Vec<_> = function.parameters.iter().map(parameter).collect();
        if let Kind::ReturnPoint(slots) | Kind::Resumption(slots, _) = function.kind {
            let result = function.parameters[0].map(Atom::Temp);
            let cost = number(function.cost);
            let slots = number(slots);
            // The return has paid for one unit.
            if function.cost > 1 {
                let result = body.content(&result);
                let suspend = quote!(rt::suspend_return(vm, sp, #result, #cost));
                body.out.extend(quote!(if vm.spend(#cost) { return #suspend; }));
            }
            body.out.extend(quote!(let sp = sp.pop(#slots);));
        }
        body.statements(&function.body);
        let result = ident(if body.is_direct() { "Value" } else { "Bounce" });
        let body = body.out;
        let operations = function.is_cold.then(|| {
            quote!(
                use called as rt;
            )
        });
        quote!(unsafe fn #name(vm: Vm, sp: Sp, #(#parameters: Value),*) -> #result { #operations #body })
    }

    pub fn is_direct(&self) -> bool {
        matches!(self.function.kind, Kind::Direct)
    }

    fn content(&mut self, atom: &Option<Atom>) -> TokenStream {
        atom.as_ref().map_or_else(|| quote!(NONE), |atom| self.value(atom))
    }

    fn registers(&mut self, registers: &Registers<Atom>) -> TokenStream {
        let contents = registers.each_ref().map(|atom| self.content(atom));
        quote!(#(#contents),*)
    }

    /// The content of a Rust block. No variable from outside waits to be written inside it.
    fn block(&mut self, statements: &[Statement]) -> TokenStream {
        self.settle(|_| true);
        let outer = std::mem::take(&mut self.out);
        let unboxed = self.unboxed.clone();
        self.statements(statements);
        self.unboxed = unboxed;
        std::mem::replace(&mut self.out, outer)
    }

    fn statements(&mut self, mut statements: &[Statement]) {
        while let Some((first, rest)) = statements.split_first() {
            (statements, self.inputs) = (rest, Inputs::default());
            let Statement::Push(slots, label, site) = first else {
                self.statement(first, quote!(sp));
                continue;
            };
            let pushed = self.push(*slots, *label, site);
            if let [last @ (Statement::Call(..) | Statement::Return(_))] = rest {
                self.settle(|inputs| inputs.slots.contains(slots));
                return self.statement(last, pushed);
            }
            self.settle(|inputs| !inputs.slots.is_empty());
            self.out.extend(if rest.is_empty() {
                quote!(#pushed;)
            } else {
                quote!(let sp = #pushed;)
            });
        }
    }

    /// An expression that closes the frame.
    fn push(&mut self, slots: usize, label: Label, site: &Site) -> TokenStream {
        let slots = number(slots);
        let function = &self.functions[&label].1;
        let row = self.context.sites.row(site);
        let point = quote!(rt::ReturnPoint::new(#function, #slots, &SITES, #row));
        let point = self.shared.add_return_point(point);
        quote!(sp.push(#slots, &#point))
    }

    fn binding(&mut self, statement: &Statement, is_used_once: bool) {
        let (temp, tokens) = match *statement {
            Statement::Step(ref step, scratch) => return self.step(step, scratch, is_used_once),
            Statement::Load(temp, slot) => {
                let slot = number(*self.inputs.slots.push_mut(slot));
                (temp, quote!(sp.get(#slot)))
            }
            Statement::LoadCaptured(temp, closure, index) => {
                let closure = self.value(&Atom::Temp(closure));
                let index = number(index);
                (temp, quote!(rt::captured(#closure, #index)))
            }
            _ => unreachable!("no other statement only binds a variable"),
        };
        self.bind(temp, Expression::closed(tokens, Repr::Value), is_used_once);
    }

    /// `sp` is the stack for a call or a return.
    fn statement(&mut self, statement: &Statement, sp: TokenStream) {
        let tokens = match statement {
            Statement::Once(binding) => return self.binding(binding, true),
            Statement::Step(..) | Statement::Load(..) | Statement::LoadCaptured(..) => {
                return self.binding(statement, false);
            }
            Statement::Store(slot, content) => {
                let (place, content) = (number(*slot), self.content(content));
                self.settle(|inputs| inputs.slots.contains(slot));
                quote!(sp.set(#place, #content);)
            }
            Statement::When(test, truth, inside) => {
                let (test, inside) = (self.truth(test), self.block(inside));
                let (negation, test) =
                    if *truth { (quote!(), test.tokens) } else { (quote!(!), test.bracketed()) };
                quote!(if #negation #test { #inside })
            }
            Statement::Join(label, temps, inside) => self.join(*label, temps, inside),
            Statement::Break(label, passed) => {
                let values: Vec<_> =
                    passed.iter().map(|(to, atom)| self.argument(*to, atom)).collect();
                let label = lifetime("join", *label);
                let values = (!values.is_empty()).then(|| tuple(&values));
                quote!(break #label #values;)
            }
            Statement::Loop(label, temps, inside) => self.repeat(*label, temps, inside),
            Statement::Continue(label, changes) => {
                let change =
                    |(to, atom): &(Temp, Atom)| (self.variable(*to), self.argument(*to, atom));
                let (names, values): (Vec<_>, Vec<_>) = changes.iter().map(change).unzip();
                let label = lifetime("round", *label);
                let names = tuple(&names);
                let values = tuple(&values);
                let assignment = (!changes.is_empty()).then(|| quote!(#names = #values;));
                quote!(#assignment continue #label;)
            }
            Statement::Poll(inside) => {
                let cost = number(self.function.cost);
                let inside = self.block(inside);
                match self.is_direct() {
                    true => quote!(if rt::must_suspend(vm, sp, #cost) { #inside }),
                    false => quote!(if vm.spend(#cost) { #inside }),
                }
            }
            Statement::Suspend(label, slots, registers) => {
                let registers = self.registers(registers);
                let (function, name) = &self.functions[label];
                let name = self.way_back(*label).unwrap_or(name.clone());
                let (cost, slots) = (number(function.cost), number(*slots));
                let suspend = quote!(rt::suspend(vm, sp, #registers, #name, #cost, #slots));
                match self.is_direct() {
                    true => quote!(#suspend; return rt::SUSPENDED;),
                    false => quote!(return #suspend;),
                }
            }
            Statement::Return(result) => match self.value(result) {
                result if self.is_direct() => quote!(return #result;),
                result => quote!(return rt::ret(vm, #sp, #result);),
            },
            Statement::Jump(label, registers) => {
                let registers = self.registers(registers);
                let function = pointer(&self.functions[label].1);
                quote!(return #function(vm, sp, #registers);)
            }
            Statement::Call(callee, count, registers, site) => {
                let count = number(*count);
                let registers = self.registers(registers);
                match self.function_of(callee, "") {
                    Some(function) => {
                        let is_searched = match callee {
                            Callee::Global(it, _) => {
                                !self.context.emitter.is_precompiled(&it.library)
                            }
                            _ => !matches!(callee, Callee::Local(0, _)),
                        };
                        let function = if is_searched { pointer(function) } else { function };
                        quote!(return #function(vm, #sp, #registers);)
                    }
                    None if site.is_none() => quote!(return rt::call(vm, #sp, #registers, #count);),
                    None => {
                        let row = self.context.sites.row(site);
                        quote!(return rt::tail_call(vm, #sp, #registers, #count, &SITES, #row);)
                    }
                }
            }
            Statement::CallDirect(callee, arguments, awaited) => {
                self.call_direct(callee, arguments, awaited.as_ref())
            }
            Statement::Push(..) => unreachable!("it is written with what follows it"),
        };
        self.out.extend(tokens);
    }

    fn join(&mut self, label: Label, temps: &[Temp], inside: &[Statement]) -> TokenStream {
        let label = lifetime("join", label);
        let inside = self.block(inside);
        let names: Vec<_> =
            temps.iter().map(|&t| self.declare(t, self.parameter_repr(t))).collect();
        let names = tuple(&names);
        if temps.is_empty() {
            quote!(#label: { #inside })
        } else {
            quote!(let #names = #label: { #inside };)
        }
    }

    fn repeat(&mut self, label: Label, temps: &[Temp], inside: &[Statement]) -> TokenStream {
        self.settle(|_| true);
        for &temp in temps {
            let first = self.argument(temp, &Atom::Temp(temp));
            let name = self.declare(temp, self.parameter_repr(temp));
            self.out.extend(quote!(let mut #name = #first;));
        }
        let label = lifetime("round", label);
        let inside = self.block(inside);
        quote!(#label: loop { #inside })
    }

    /// The entry that tries the plain function again, if the region at `label` is to start with that
    /// after a safepoint. What has just left must first make some headway in the general code.
    fn way_back(&self, label: Label) -> Option<Ident> {
        let is_outermost = self.functions[&0].1 == self.shared.stems[0].clone() + names::GENERAL;
        let has_left = matches!(self.function.kind, Kind::Resumption(..));
        let collects = self.shared.plain.is_some_and(|plain| plain.collects);
        (label == 0 && is_outermost && collects && !has_left).then(|| ident(&self.shared.stems[0]))
    }

    /// The function of a known callee, whose name ends in `suffix`.
    fn function_of(&mut self, callee: &Callee, suffix: &str) -> Option<TokenStream> {
        // A recursion that has left does not try again at each level.
        let cycle = self.shared.plain.map(|plain| &plain.cycle);
        let is_within = match callee {
            Callee::Global(global, _) => {
                let other =
                    self.context.emitter.plain.functions.get(global).map(|plain| &plain.cycle);
                other == cycle && matches!(cycle, Some(Some(_)))
            }
            _ => cycle.is_some() && matches!(callee, Callee::Local(0, _)),
        };
        let suffix = if is_within && suffix.is_empty() { names::GENERAL } else { suffix };
        match *callee {
            Callee::Unknown => None,
            Callee::Global(ref global, clause) => Some(self.context.clause(global, clause, suffix)),
            Callee::Local(index, clause) => {
                let count = self.shared.definition.procedures[index].clauses.len();
                let name = names::clause_name(&self.shared.stems[index], clause, count) + suffix;
                Some(ident(&name).into_token_stream())
            }
        }
    }

    fn call_direct(
        &mut self,
        callee: &Callee,
        arguments: &[Atom],
        awaited: Option<&Awaited>,
    ) -> TokenStream {
        let function = self.function_of(callee, names::DIRECT);
        let arguments = self.values(arguments);
        let call = |sp| quote!(#function(vm, #sp #(, #arguments)*));
        let Some(Awaited { result, slots, saving }) = awaited else {
            let call = call(quote!(sp));
            return match self.is_direct() {
                true => quote!(return #call;),
                false => quote!(return rt::conclude(vm, sp, #call);),
            };
        };
        let (words, saving) = (number(slots + 1), self.block(saving));
        let result = result.map_or(ident("result__"), |temp| self.declare(temp, Repr::Value));
        let call = call(quote!(sp.above(#words)));
        quote! {
            let #result = #call;
            if rt::is_suspended(#result) { #saving return rt::SUSPENDED; }
        }
    }
}
