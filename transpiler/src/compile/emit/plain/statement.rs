//! The statements of plain functions. A jump that Rust implies is left out.

use super::super::names::{self, ident};
use super::super::tokens;
use super::Writer;
use super::expression::tells_its_type;
use crate::ir::plain::{Expr, Head, Label, State, Statement, Variable};
use proc_macro2::{Literal, Span, TokenStream};
use quote::{format_ident, quote};

/// The longest tuple that can be saved.
const MAX_TUPLE: usize = 12;

/// The jump that coming to the end of a block amounts to.
#[derive(Clone, Copy, PartialEq)]
pub enum End {
    Return,
    Break(Label),
    Continue(Label),
    /// None: the block must not come to its end.
    Nothing,
}

/// A loop, or a block that may have a label.
pub struct Around {
    label: Label,
    is_loop: bool,
    /// For a loop, the jump that a `break` amounts to.
    exit: End,
}

type Arm<'a> = (Vec<&'a Expr>, &'a [Statement]);

/// Whether the only ways out of `block` are jumps other than `end`.
fn avoids(block: &[Statement], end: End) -> bool {
    match block.last() {
        Some(Statement::If(_, yes, no)) => avoids(yes, end) && avoids(no, end),
        Some(Statement::Return(_)) => end != End::Return,
        Some(Statement::Break(label, _)) => end != End::Break(*label),
        Some(Statement::Continue(label)) => end != End::Continue(*label),
        last => matches!(last, Some(Statement::Leave)),
    }
}

/// The variable that `test` compares with literals, and those.
fn cases(test: &Expr) -> Option<(Variable, Vec<&Expr>)> {
    match test {
        Expr::Ordered("==", operands)
            if let [Expr::Variable(variable), literal @ (Expr::Integer(..) | Expr::Char(_))] =
                &**operands =>
        {
            Some((*variable, vec![literal]))
        }
        Expr::Binary("||", operands) => {
            let ((variable, first), (same, second)) = (cases(&operands[0])?, cases(&operands[1])?);
            (variable == same).then(|| (variable, [first, second].concat()))
        }
        _ => None,
    }
}

/// A chain of conditionals as the arms of a `match`, and what is left, if there are several.
fn arms(mut block: &[Statement]) -> Option<(Variable, Vec<Arm<'_>>, &[Statement])> {
    let (mut subject, mut arms) = (None, Vec::new());
    while let [Statement::If(test, yes, no)] = block
        && let Some((variable, literals)) = cases(test)
        && *subject.get_or_insert(variable) == variable
    {
        arms.push((literals, &yes[..]));
        block = no;
    }
    subject.filter(|_| arms.len() > 1).map(|subject| (subject, arms, block))
}

/// A tuple of any length, as tuples inside each other.
fn nested_tuple(items: Vec<TokenStream>) -> TokenStream {
    match &items[..] {
        [only] => only.clone(),
        _ if items.len() <= MAX_TUPLE => quote!((#(#items),*)),
        _ => {
            nested_tuple(items.chunks(MAX_TUPLE).map(|chunk| nested_tuple(chunk.into())).collect())
        }
    }
}

impl Writer<'_, '_> {
    /// The content of a Rust block.
    pub(super) fn block(&mut self, statements: &[Statement], end: End) -> TokenStream {
        let (outer, mut out) = (self.scope.len(), TokenStream::new());
        for (index, statement) in statements.iter().enumerate() {
            out.extend(self.statement(statement, &statements[index + 1..], end));
        }
        self.scope.truncate(outer);
        out
    }

    fn inside<R>(&mut self, around: Around, job: impl FnOnce(&mut Self) -> R) -> R {
        self.around.push(around);
        let result = job(self);
        self.around.pop();
        result
    }

    fn lifetime(&self, label: Label, is_loop: bool) -> syn::Lifetime {
        let rank = self.needed.iter().filter(|&&other| other < label).count();
        let suffix = if rank == 0 { String::new() } else { format!("_{}", rank + 1) };
        syn::Lifetime::new(
            &format!("'{}{suffix}", if is_loop { "turn" } else { "done" }),
            Span::call_site(),
        )
    }

    /// What goes before a loop or a block.
    fn heading(&self, label: Label, is_loop: bool) -> Option<TokenStream> {
        let lifetime = self.needed.contains(&label).then(|| self.lifetime(label, is_loop))?;
        Some(quote!(#lifetime:))
    }

    /// The label for a jump to the innermost loop or block that `is_target`, unless it needs none.
    fn target(&mut self, is_target: impl Fn(&Around) -> bool) -> Option<syn::Lifetime> {
        let place = self.around.iter().rposition(is_target).expect("a jump is inside its target");
        let Around { label, is_loop, .. } = self.around[place];
        let is_in_the_way = |it: &Around| it.is_loop || self.needed.contains(&it.label);
        if is_loop && !self.around[place + 1..].iter().any(is_in_the_way) {
            return None;
        }
        self.needed.insert(label);
        Some(self.lifetime(label, is_loop))
    }

    fn labelled(&mut self, label: Label, block: &[Statement]) -> TokenStream {
        let end = End::Break(label);
        self.inside(Around { label, is_loop: false, exit: end }, |this| this.block(block, end))
    }

    pub(super) fn block_expression(&mut self, label: Label, block: &[Statement]) -> TokenStream {
        let content = match block {
            [Statement::If(test, yes, no)] if !self.needed.contains(&label) => {
                let end = End::Break(label);
                let around = Around { label, is_loop: false, exit: end };
                return self.inside(around, |this| {
                    this.choice(block, end)
                        .unwrap_or_else(|| this.both_arms(test, yes, no, end, true))
                });
            }
            _ => self.labelled(label, block),
        };
        let heading = self.heading(label, false);
        quote!(#heading { #content })
    }

    /// `statement`, which `rest` follow in a block that has this `end`.
    fn statement(&mut self, statement: &Statement, rest: &[Statement], end: End) -> TokenStream {
        match statement {
            Statement::Let(variables, value) => {
                let (is_told, value) = (tells_its_type(value), self.expression(value));
                let types = variables
                    .iter()
                    .map(|&it| self.type_name(&self.function.variables[it].declared));
                let types = Some(nested_tuple(types.collect())).filter(|_| !is_told).into_iter();
                let pattern = nested_tuple(variables.iter().map(|&it| self.declare(it)).collect());
                quote!(let #pattern #(: #types)* = #value;)
            }
            Statement::Spread(variables, values) => {
                let values = self.expression(values);
                let patterns = variables.iter().map(|&variable| self.declare(variable));
                quote!(let [#(#patterns),*] = #values;)
            }
            Statement::Assign(changes) => self.assignment(changes),
            Statement::Do(Expr::Block(label, block)) => {
                let (content, heading) =
                    (self.labelled(*label, block), self.heading(*label, false));
                if heading.is_some() { quote!(#heading { #content }) } else { content }
            }
            Statement::Do(effect) => {
                let effect = self.typed(effect, 1);
                quote!(#effect;)
            }
            Statement::If(test, yes, no) => {
                let whole = std::slice::from_ref(statement);
                self.choice(whole, end).unwrap_or_else(|| self.conditional(test, yes, no, end))
            }
            Statement::Loop(label, head, body) => {
                let exit = match (head, rest) {
                    (Head::Always, _) => end,
                    (_, [Statement::Break(label, value)])
                        if value.is_unit() && end == End::Break(*label) =>
                    {
                        end
                    }
                    _ => End::Nothing,
                };
                self.repeat(*label, head, body, exit)
            }
            Statement::Machine(label, variable, start, states) => {
                self.machine(*label, *variable, start, states, end)
            }
            Statement::Save(None, _) => quote!(at.clear();),
            Statement::Save(Some(checkpoint), saved) => {
                let saved = nested_tuple(saved.iter().map(|it| self.typed(it, 0)).collect());
                let checkpoint = Literal::usize_unsuffixed(*checkpoint);
                quote!(at.save(#checkpoint, #saved);)
            }
            Statement::Break(label, value) => {
                let value = (!value.is_unit()).then(|| self.operand(value, 1));
                if end == End::Break(*label) {
                    return value.unwrap_or_default();
                }
                let target = self.target(|around| around.exit == End::Break(*label));
                quote!(break #target #value;)
            }
            Statement::Continue(label) if end == End::Continue(*label) => quote!(),
            Statement::Continue(label) => {
                let target = self.target(|around| around.is_loop && around.label == *label);
                quote!(continue #target;)
            }
            Statement::Return(value) => {
                let result = match value {
                    Expr::Try(result) if !is_from_outside(result) => Some(self.expression(result)),
                    _ if self.function.signature.may_leave => {
                        Some(self.expression(value)).map(|it| quote!(Ok(#it)))
                    }
                    _ => (!value.is_unit()).then(|| self.expression(value)),
                };
                if end == End::Return {
                    result.unwrap_or_default()
                } else {
                    quote!(return #result;)
                }
            }
            Statement::Leave => quote!(return Err(Leave);),
        }
    }

    fn assignment(&mut self, changes: &[(Variable, Expr)]) -> TokenStream {
        if let [(variable, Expr::Binary(sign, operands))] = changes
            && matches!(operands[0], Expr::Variable(same) if same == *variable)
            && !["&&", "||", "<", ">", "<=", ">="].contains(sign)
        {
            let (sign, operand) = (tokens(&format!("{sign}=")), self.expression(&operands[1]));
            let name = self.variable(*variable);
            return quote!(#name #sign #operand;);
        }
        let values =
            nested_tuple(changes.iter().map(|(_, value)| self.expression(value)).collect());
        let names =
            nested_tuple(changes.iter().map(|(it, _)| self.write(&Expr::Variable(*it))).collect());
        quote!(#names = #values;)
    }

    fn conditional(
        &mut self,
        test: &Expr,
        yes: &[Statement],
        no: &[Statement],
        end: End,
    ) -> TokenStream {
        let is_base_case = |arm: &[Statement], other: &[Statement]| {
            matches!(arm, [Statement::Return(_)]) && other.len() > 1
        };
        let (test, early, rest) = match () {
            _ if avoids(yes, end) || is_base_case(yes, no) => (test.clone(), yes, no),
            _ if avoids(no, end) || is_base_case(no, yes) => (test.clone().negated(), no, yes),
            _ => return self.both_arms(test, yes, no, end, false),
        };
        let (test, early, rest) =
            (self.expression(&test), self.block(early, End::Nothing), self.block(rest, end));
        quote!(if #test { #early } #rest)
    }

    /// An `if` with its `else`, which is left out if it is empty, unless this is to be an `operand`.
    fn both_arms(
        &mut self,
        test: &Expr,
        yes: &[Statement],
        no: &[Statement],
        end: End,
        is_operand: bool,
    ) -> TokenStream {
        let (condition, first) = (self.expression(test), self.block(yes, end));
        let (second, is_chained) = match no {
            [Statement::If(test, yes, rest)] if arms(no).is_none() => {
                (self.both_arms(test, yes, rest, end, is_operand), true)
            }
            _ => (self.block(no, end), false),
        };
        match () {
            _ if second.is_empty() && !is_operand => quote!(if #condition { #first }),
            _ if first.is_empty() && !is_operand => {
                let condition = self.expression(&test.clone().negated());
                quote!(if #condition { #second })
            }
            _ if is_chained => quote!(if #condition { #first } else #second),
            _ => quote!(if #condition { #first } else { #second }),
        }
    }

    /// A `match`, if `block` is a chain of comparisons of one variable with literals.
    fn choice(&mut self, block: &[Statement], end: End) -> Option<TokenStream> {
        let (subject, arms, otherwise) = arms(block)?;
        let subject = self.variable(subject);
        let arms = Vec::from_iter(arms.into_iter().map(|(literals, body)| {
            let literals =
                Vec::from_iter(literals.into_iter().map(|literal| self.expression(literal)));
            let body = self.block(body, end);
            quote!(#(#literals)|* => { #body })
        }));
        let otherwise = self.block(otherwise, end);
        Some(quote!(match #subject { #(#arms)* _ => { #otherwise } }))
    }

    fn repeat(&mut self, label: Label, head: &Head, body: &[Statement], exit: End) -> TokenStream {
        let outer = self.scope.len();
        let around = Around { label, is_loop: true, exit };
        let (head, body) = self.inside(around, |this| {
            let head = match head {
                Head::Always => quote!(loop),
                Head::While(test) => {
                    Some(this.expression(test)).map(|it| quote!(while #it)).unwrap_or_default()
                }
                Head::For(variable, counts) => {
                    let (counts, counter) = (this.expression(counts), this.declare(*variable));
                    quote!(for #counter in #counts)
                }
            };
            (head, this.block(body, End::Continue(label)))
        });
        self.scope.truncate(outer);
        let heading = self.heading(label, true);
        quote!(#heading #head { #body })
    }

    fn machine(
        &mut self,
        label: Label,
        variable: Variable,
        start: &Expr,
        states: &[State],
        exit: End,
    ) -> TokenStream {
        let name =
            if self.states.is_empty() { ident("State") } else { format_ident!("State__{label}") };
        let mut variants: Vec<proc_macro2::Ident> = Vec::new();
        for (index, state) in states.iter().enumerate() {
            let variant = names::camel_case(&state.name);
            let is_taken = variant == "Self" || variants.iter().any(|other| *other == variant);
            variants.push(if is_taken {
                format_ident!("{variant}_{index}")
            } else {
                ident(&variant)
            });
        }
        self.states.insert(label, (name.clone(), variants.clone()));
        let (start, pattern) = (self.expression(start), self.declare(variable));
        let around = Around { label, is_loop: true, exit };
        let (types, arms): (Vec<_>, Vec<_>) = self.inside(around, |this| {
            let arm = |(State { parameters, body, .. }, variant): (&State, _)| {
                let outer = this.scope.len();
                let types = Vec::from_iter(
                    parameters
                        .iter()
                        .map(|&it| this.type_name(&this.function.variables[it].declared)),
                );
                let patterns = Vec::from_iter(parameters.iter().map(|&it| this.declare(it)));
                let body = this.block(body, End::Continue(label));
                this.scope.truncate(outer);
                (
                    quote!(#variant(#(#types),*)),
                    quote!(#name::#variant(#(#patterns),*) => { #body }),
                )
            };
            states.iter().zip(&variants).map(arm).unzip()
        });
        let (heading, state) = (self.heading(label, true), self.variable(variable));
        quote! {
            enum #name { #(#types),* }
            let #pattern = #start;
            #heading loop { match #state { #(#arms)* } }
        }
    }
}

/// Whether the error of a `Result` is not a `Leave`, so that `?` has to convert it.
fn is_from_outside(result: &Expr) -> bool {
    use crate::ir::plain::Callee::{Helper, Primitive};
    matches!(result, Expr::Call(Primitive(..), _))
        || matches!(result, Expr::Call(Helper(name), _) if name.ends_with("try_from"))
}
