//! One sweep that propagates constants and copies, inlines procedures and drops dead code.
//!
//! It keeps the order of effects, so that a program does the same with it as without.

use super::census::Census;
use super::{fold, inline};
use crate::collections::Map;
use crate::compile::summaries::Summaries;
use crate::ir::tree::{Clause, Expr, Lambda, Operator, Site, Statement};
use crate::ir::{Global, Var};
use crate::source::LibraryId;
use schemite_runtime::primitives::{Intrinsic, Primitive, Type, pairs};
use schemite_runtime::value::Value;
use std::rc::Rc;

/// How many copies may be made inside each other.
const MAX_COPY_DEPTH: usize = 4;

/// What is wanted of an expression.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Want {
    Value,
    Truth,
    Nothing,
}

/// What a local variable is bound to.
enum Known {
    /// Something as cheap as the variable itself.
    Alias(Expr),
    /// A procedure whose only use is a call that has not been reached yet, and how many copies its
    /// code lies in.
    Awaited(Lambda, usize),
    /// A procedure, with its code if that may be worth copying.
    Procedure(Option<Rc<Expr>>),
}

pub struct Simplifier<'a> {
    pub summaries: &'a mut Summaries,
    library: &'a LibraryId,
    pub census: Census,
    known: Map<Var, Known>,
    /// How many references to each variable have been put out.
    references: Map<Var, u32>,
    /// The code that is being copied, innermost last.
    copying: Vec<Rc<Expr>>,
    /// Whether the code at hand is in a procedure, and so may run often.
    is_in_procedure: bool,
}

type Statements = Vec<Statement>;

impl<'a> Simplifier<'a> {
    pub fn new(summaries: &'a mut Summaries, library: &'a LibraryId) -> Self {
        let (census, known, references, copying) = Default::default();
        Simplifier {
            summaries,
            library,
            census,
            known,
            references,
            copying,
            is_in_procedure: false,
        }
    }

    pub fn alias(&mut self, var: Var, value: Expr) {
        self.known.insert(var, Known::Alias(value));
    }

    pub fn expression(&mut self, expression: Expr, want: Want) -> Expr {
        let mut statements = Vec::new();
        let result = self.flatten(expression, want, &mut statements);
        self.close(statements, result)
    }

    pub fn lambda(&mut self, mut lambda: Lambda) -> Lambda {
        let outer = std::mem::replace(&mut self.is_in_procedure, true);
        for clause in &mut lambda.clauses {
            clause.body = self.expression(clause.body.take(), Want::Value);
        }
        self.is_in_procedure = outer;
        lambda
    }

    fn values(&mut self, expressions: Vec<Expr>) -> Vec<Expr> {
        expressions.into_iter().map(|expression| self.expression(expression, Want::Value)).collect()
    }

    fn references(&self, var: &Var) -> u32 {
        self.references.get(var).copied().unwrap_or(0)
    }

    /// A block, without the bindings that turned out to be unused.
    fn close(&mut self, statements: Statements, mut result: Expr) -> Expr {
        let mut kept = Vec::new();
        for statement in statements.into_iter().rev() {
            match statement {
                Statement::Let(var, value) if self.references(&var) == 0 => {
                    kept.extend((!fold::is_pure(&value)).then_some(Statement::Effect(value)));
                }
                Statement::Fix(group) if group.iter().all(|(var, _)| self.references(var) == 0) => {
                }
                Statement::Let(var, value)
                    if kept.is_empty()
                        && self.references(&var) == 1
                        && let Expr::If(parts) = &mut result
                        && matches!(&parts[0], Expr::Local(test) if *test == var) =>
                {
                    parts[0] = value;
                }
                statement => kept.push(statement),
            }
        }
        kept.reverse();
        Expr::block(kept, result)
    }

    /// What a variable comes down to.
    fn follow(&self, expression: Expr) -> Expr {
        match &expression {
            Expr::Local(var) if let Some(Known::Alias(other)) = self.known.get(var) => {
                other.clone()
            }
            Expr::Global(global) => match self.summaries[global].stand_in.as_deref() {
                None | Some(Expr::Lambda(_)) => expression,
                Some(other) => other.clone(),
            },
            _ => expression,
        }
    }

    fn is_procedure(&self, expression: &Expr) -> bool {
        match expression {
            Expr::Lambda(_) | Expr::Primitive(_) => true,
            Expr::Global(global) => self.summaries[global].arities.is_some(),
            Expr::Local(var) => match self.known.get(var) {
                Some(Known::Alias(other)) => self.is_procedure(other),
                known => known.is_some(),
            },
            _ => false,
        }
    }

    /// Simplifies `expression`, adding to `before` the statements that it starts with.
    fn flatten(&mut self, expression: Expr, want: Want, before: &mut Statements) -> Expr {
        match self.follow(expression) {
            Expr::Block(statements, result) => {
                statements.into_iter().for_each(|statement| self.statement(statement, before));
                self.flatten(*result, want, before)
            }
            Expr::If(parts) => self.conditional(*parts, want, before),
            Expr::Call(callee, arguments, site) => {
                self.call(*callee, arguments, site, want, before)
            }
            Expr::Operation(operator, operands, _)
                if want == Want::Nothing && fold::is_pure_operator(&operator) =>
            {
                for operand in operands {
                    self.statement(Statement::Effect(operand), before);
                }
                Expr::VOID
            }
            Expr::Operation(Operator::Primitive(primitive), operands, site) => {
                match (primitive.signature.intrinsic, &operands[..]) {
                    (Some(Intrinsic::Is(Type::Procedure)), [operand])
                        if self.is_procedure(operand) =>
                    {
                        Expr::immediate(Value::TRUE)
                    }
                    (Some(Intrinsic::Applying), [who, operand]) if self.is_procedure(operand) => {
                        self.flatten(who.clone(), want, before)
                    }
                    (Some(Intrinsic::Not), [operand]) if self.is_procedure(operand) => {
                        Expr::immediate(Value::FALSE)
                    }
                    _ => fold::apply(primitive, self.values(operands), &site),
                }
            }
            Expr::Operation(operator, operands, site) => {
                Expr::Operation(operator, self.values(operands), site)
            }
            _ if want == Want::Nothing => Expr::VOID,
            simple if want == Want::Truth && self.is_procedure(&simple) => {
                Expr::immediate(Value::TRUE)
            }
            Expr::Lambda(lambda) => Expr::Lambda(Box::new(self.lambda(*lambda))),
            Expr::Local(var) => {
                *self.references.entry(var.clone()).or_default() += 1;
                Expr::Local(var)
            }
            simple => simple,
        }
    }

    fn conditional(
        &mut self,
        [test, mut yes, no]: [Expr; 3],
        want: Want,
        before: &mut Statements,
    ) -> Expr {
        match (&test, &yes) {
            (Expr::Operation(Operator::Primitive(not), ..), _) if not.is(Intrinsic::Not) => {
                let Expr::Operation(_, mut operands, _) = test else {
                    unreachable!("it was just matched")
                };
                return self.conditional([operands.remove(0), no, yes], want, before);
            }
            (Expr::Local(a), Expr::Local(b)) if a == b && want == Want::Truth => {
                yes = Expr::immediate(Value::TRUE)
            }
            _ => {}
        }
        let test = self.flatten(test, Want::Truth, before);
        if let Some(truth) = fold::truth(&test) {
            return self.flatten(if truth { yes } else { no }, want, before);
        }
        let yes = self.expression(yes, want);
        let no = self.expression(no, want);
        match (want, fold::truth(&yes), fold::truth(&no)) {
            (Want::Truth, Some(true), Some(false)) | (Want::Nothing, Some(_), Some(_)) => test,
            _ => Expr::If(Box::new([test, yes, no])),
        }
    }

    fn statement(&mut self, statement: Statement, before: &mut Statements) {
        match statement {
            Statement::Effect(effect) => {
                let effect = self.flatten(effect, Want::Nothing, before);
                before.extend((!fold::is_pure(&effect)).then_some(Statement::Effect(effect)));
            }
            Statement::Let(var, value) if self.census.of(&var).outside == 0 => {
                self.statement(Statement::Effect(value), before)
            }
            Statement::Let(var, Expr::Lambda(lambda)) => self.fix(vec![(var, *lambda)], before),
            Statement::Let(var, value) => {
                let value = self.flatten(value, Want::Value, before);
                self.bind(var, value, before);
            }
            Statement::Receive(vars, value, site) => match self.flatten(value, Want::Value, before)
            {
                Expr::Operation(Operator::Primitive(values), operands, _)
                    if values.is(Intrinsic::Values) && operands.len() == vars.len() =>
                {
                    for (var, value) in vars.into_iter().zip(operands) {
                        self.bind(var, value, before);
                    }
                }
                value => before.push(Statement::Receive(vars, value, site)),
            },
            Statement::Fix(group) => self.fix(group, before),
        }
    }

    /// Binds `var` to a value that is already simple.
    fn bind(&mut self, var: Var, value: Expr, before: &mut Statements) {
        match value {
            Expr::Global(ref global) if self.summaries[global].is_assigned => {
                before.push(Statement::Let(var, value))
            }
            Expr::Constant(_) | Expr::Primitive(_) | Expr::Global(_) => self.alias(var, value),
            Expr::Local(other) => {
                self.references.entry(other.clone()).and_modify(|count| *count -= 1);
                self.alias(var, Expr::Local(other));
            }
            Expr::Lambda(lambda) => {
                let code = inline::may_be_worth_copying(&lambda)
                    .then(|| Rc::new(Expr::Lambda(lambda.clone())));
                self.known.insert(var.clone(), Known::Procedure(code));
                before.push(Statement::Fix(vec![(var, *lambda)]));
            }
            value => before.push(Statement::Let(var, value)),
        }
    }

    fn fix(&mut self, mut group: Vec<(Var, Lambda)>, before: &mut Statements) {
        if group.iter().all(|(var, _)| self.census.of(var).outside == 0) {
            return;
        }
        if let [(var, _)] = &group[..]
            && let uses = self.census.of(var)
            && !uses.is_recursive
        {
            let (var, lambda) = group.remove(0);
            if uses.calls == 1 && uses.outside == 1 + uses.queries {
                self.known.insert(var, Known::Awaited(lambda, self.copying.len()));
                return;
            }
            let value = Expr::Lambda(Box::new(self.lambda(lambda)));
            return self.bind(var, value, before);
        }
        self.known.extend(group.iter().map(|(var, _)| (var.clone(), Known::Procedure(None))));
        let group: Vec<_> =
            group.into_iter().map(|(var, lambda)| (var, self.lambda(lambda))).collect();
        for (var, _) in &group {
            self.references.remove(var);
        }
        before.push(Statement::Fix(group));
    }

    fn call(
        &mut self,
        callee: Expr,
        mut arguments: Vec<Expr>,
        site: Site,
        want: Want,
        before: &mut Statements,
    ) -> Expr {
        let callee = match self.follow(callee) {
            Expr::Block(statements, callee) => {
                statements.into_iter().for_each(|statement| self.statement(statement, before));
                return self.call(*callee, arguments, site, want, before);
            }
            Expr::Local(var) if let Some(Known::Awaited(..)) = self.known.get(&var) => {
                let Some(Known::Awaited(lambda, depth)) =
                    self.known.insert(var, Known::Procedure(None))
                else {
                    unreachable!("it was just matched")
                };
                // It is no part of a copy that it was passed to, so it may use that procedure too.
                let copies = self.copying.split_off(depth.min(self.copying.len()));
                let result =
                    self.call(Expr::Lambda(Box::new(lambda)), arguments, site, want, before);
                self.copying.extend(copies);
                return result;
            }
            callee => callee,
        };
        match callee {
            Expr::Lambda(mut lambda) if let Some(index) = lambda.clause_for(arguments.len()) => {
                return self.flatten(
                    applied(lambda.clauses.swap_remove(index), arguments),
                    want,
                    before,
                );
            }
            Expr::Primitive(primitive) if primitive.case(arguments.len()).is_some() => {
                return self.flatten(Expr::call(callee, arguments, site), want, before);
            }
            Expr::Primitive(primitive)
                if let Some(block) = received(primitive, &mut arguments, &site) =>
            {
                return self.flatten(block, want, before);
            }
            _ => {}
        }
        if let Some((code, clause)) = self.copy_of(&callee, &arguments, &site) {
            return self.inline(code, clause, arguments, want, before);
        }
        // A callee that has become a `lambda` is inlined by the next sweep.
        Expr::Call(Box::new(self.expression(callee, Want::Value)), self.values(arguments), site)
    }

    fn inline(
        &mut self,
        code: Rc<Expr>,
        clause: Clause,
        arguments: Vec<Expr>,
        want: Want,
        before: &mut Statements,
    ) -> Expr {
        self.census.add(&clause.body);
        let (bindings, body) = bindings(clause, arguments);
        bindings.into_iter().for_each(|binding| self.statement(binding, before));
        self.copying.push(code);
        let result = self.flatten(body, want, before);
        self.copying.pop();
        result
    }

    /// The code of `callee` and a copy of the clause for this call, if that is worth having.
    fn copy_of(
        &self,
        callee: &Expr,
        arguments: &[Expr],
        site: &Site,
    ) -> Option<(Rc<Expr>, Clause)> {
        let code = match callee {
            Expr::Local(var) if let Some(Known::Procedure(code)) = self.known.get(var) => {
                code.clone()?
            }
            Expr::Global(global) => self.summaries[global].stand_in.clone()?,
            _ => return None,
        };
        let Expr::Lambda(lambda) = &*code else { return None };
        let clause = &lambda.clauses[lambda.clause_for(arguments.len())?];
        let is_foreign =
            matches!(callee, Expr::Global(Global { library, .. }) if library != self.library);
        let is_procedure = |index| arguments.get(index).is_some_and(|it| self.is_procedure(it));
        let is_wise = self.copying.len() < MAX_COPY_DEPTH
            && !self.copying.iter().any(|other| Rc::ptr_eq(other, &code))
            && inline::is_worth_copying(clause, is_procedure)
            && (self.is_in_procedure || !inline::adds_code(clause, is_procedure))
            && (!is_foreign || inline::is_portable(&clause.body));
        is_wise.then(|| (code.clone(), inline::copy(clause, site)))
    }
}

/// What binds the parameters of `clause` to `arguments`, and its body.
fn bindings(clause: Clause, mut arguments: Vec<Expr>) -> (Statements, Expr) {
    if clause.has_rest {
        let rest = arguments.split_off(clause.arity().required);
        arguments.push(Expr::call(Expr::Primitive(&pairs::list::PRIMITIVE), rest, None));
    }
    (
        clause
            .parameters
            .into_iter()
            .zip(arguments)
            .map(|(var, value)| Statement::Let(var, value))
            .collect(),
        clause.body,
    )
}

fn applied(clause: Clause, arguments: Vec<Expr>) -> Expr {
    let (bindings, body) = bindings(clause, arguments);
    Expr::block(bindings, body)
}

/// A use of `call-with-values` as a block, if its consumer is a plain `lambda`.
fn received(primitive: &Primitive, arguments: &mut Vec<Expr>, site: &Site) -> Option<Expr> {
    let (true, [_, Expr::Lambda(consumer)]) =
        (primitive.is(Intrinsic::CallWithValues), &mut arguments[..])
    else {
        return None;
    };
    let is_only = consumer.clauses.len() == 1;
    let Clause { parameters, body, .. } =
        consumer.clauses.pop_if(|clause| is_only && !clause.has_rest)?;
    let produce = Expr::Call(Box::new(arguments.remove(0)), Vec::new(), site.clone());
    Some(Expr::block(vec![Statement::Receive(parameters, produce, site.clone())], body))
}
