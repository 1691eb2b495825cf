//! Converts expressions, and the recursive bindings inside them.

use super::Context;
use super::order::Orders;
use crate::collections::{Map, Set};
use crate::ir::Var;
use crate::ir::core::{self, Letrec, Variable};
use crate::ir::tree::{Clause, Expr, Lambda, Operator, Statement};
use schemite_runtime::syntax::Position;
use schemite_runtime::value::Value;

pub(super) struct Converter<'a> {
    context: &'a dyn Context,
    pub orders: Orders<'a>,
    /// For a procedure that could be used too early, a variable that is set at its definition.
    pub witnesses: Map<Variable, Variable>,
    /// The variables that are never assigned, but need a box since they could be used too early.
    checked: Set<Var>,
}

fn always_raises(callee: &core::Expr) -> bool {
    matches!(callee, core::Expr::Reference(Variable::Global(global), _) if global.is_error())
}

fn operation<const N: usize>(operator: Operator, operands: [Expr; N]) -> Expr {
    Expr::Operation(operator, operands.into(), None)
}

pub(super) fn store(variable: &Variable, value: Expr) -> Expr {
    match variable {
        Variable::Local(var) => operation(Operator::SetBox, [Expr::Local(var.clone()), value]),
        Variable::Global(global) => operation(Operator::SetGlobal(global.clone()), [value]),
    }
}

impl<'a> Converter<'a> {
    pub fn new(context: &'a dyn Context) -> Self {
        let (witnesses, checked) = Default::default();
        Converter { context, orders: Orders::new(context), witnesses, checked }
    }

    fn is_boxed(&self, var: &Var) -> bool {
        var.is_assigned() || self.checked.contains(var)
    }

    fn fetch(&self, variable: &Variable) -> Expr {
        match variable {
            Variable::Local(var) if self.is_boxed(var) => {
                operation(Operator::Unbox, [Expr::Local(var.clone())])
            }
            Variable::Local(var) => Expr::Local(var.clone()),
            Variable::Global(global) => Expr::Global(global.clone()),
        }
    }

    fn bind(&self, var: &Var, value: Expr) -> Statement {
        let value = if self.is_boxed(var) { operation(Operator::MakeBox, [value]) } else { value };
        Statement::Let(var.clone(), value)
    }

    /// An expression that fails if `variable` has no value yet, if that could be so here.
    fn guard(&mut self, variable: &Variable, position: Position) -> Option<Expr> {
        let is_early = match (variable, self.orders.homes.get(variable).copied()) {
            (Variable::Global(global), _) if self.context.is_always_checked(global) => true,
            (_, Some((letrec, to))) => {
                let order = self.orders.of(letrec);
                order.current.is_some_and(|from| order.is_early(from, to))
            }
            _ => false,
        };
        is_early.then(|| {
            let checked = self.fetch(self.witnesses.get(variable).unwrap_or(variable));
            Expr::Operation(
                Operator::CheckDefined(variable.name().clone()),
                vec![checked],
                self.context.site(position),
            )
        })
    }

    fn all(&mut self, expressions: &[core::Expr]) -> Vec<Expr> {
        expressions.iter().map(|expression| self.expression(expression)).collect()
    }

    pub fn expression(&mut self, expression: &core::Expr) -> Expr {
        let after = |guard: Option<Expr>, result| {
            Expr::block(Vec::from_iter(guard.map(Statement::Effect)), result)
        };
        match expression {
            core::Expr::Constant(constant) => Expr::Constant(constant.clone()),
            core::Expr::Primitive(primitive) => Expr::Primitive(primitive),
            core::Expr::Reference(variable, position) => match self.guard(variable, *position) {
                Some(checked) if !self.witnesses.contains_key(variable) => checked,
                guard => after(guard, self.fetch(variable)),
            },
            core::Expr::Assignment(variable, value, position) => {
                let (var, value) = (Var::temporary(), self.expression(value));
                match self.guard(variable, *position) {
                    None => store(variable, value),
                    guard => Expr::block(
                        vec![Statement::Let(var.clone(), value)],
                        after(guard, store(variable, Expr::Local(var))),
                    ),
                }
            }
            core::Expr::If(parts) => {
                Expr::If(Box::new(parts.each_ref().map(|part| self.expression(part))))
            }
            core::Expr::Lambda(lambda) => Expr::Lambda(Box::new(self.lambda(lambda))),
            core::Expr::Call(callee, arguments, position) => {
                let call = Expr::call(
                    self.expression(callee),
                    self.all(arguments),
                    self.context.site(*position),
                );
                // As a tail call it would leave no frame to say where the error was raised.
                if always_raises(callee) { after(Some(call), Expr::VOID) } else { call }
            }
            core::Expr::Sequence(expressions) => {
                let mut expressions = self.all(expressions);
                let result = expressions.pop().unwrap_or(Expr::VOID);
                Expr::block(expressions.into_iter().map(Statement::Effect).collect(), result)
            }
            core::Expr::Let(bindings, body) => {
                let bind = |(var, value): &(Var, core::Expr)| {
                    let value = self.expression(value);
                    self.bind(var, value)
                };
                let statements = bindings.iter().map(bind).collect();
                Expr::block(statements, self.expression(body))
            }
            core::Expr::Letrec(letrec, body) => {
                Expr::block(self.letrec(letrec), self.expression(body))
            }
        }
    }

    fn lambda(&mut self, lambda: &core::Lambda) -> Lambda {
        let clauses = lambda.clauses.iter().map(|clause| {
            let mut parameters = clause.parameters.clone();
            let mut boxes = Vec::new();
            for parameter in parameters.iter_mut().filter(|parameter| parameter.is_assigned()) {
                let assigned = std::mem::replace(parameter, Var::new(parameter.name().clone()));
                boxes.push(self.bind(&assigned, Expr::Local(parameter.clone())));
            }
            Clause {
                parameters,
                has_rest: clause.has_rest,
                body: Expr::block(boxes, self.expression(&clause.body)),
            }
        });
        Lambda {
            name: lambda.name.clone(),
            clauses: clauses.collect(),
            position: self.context.site(lambda.position),
        }
    }

    pub fn value(&mut self, letrec: &Letrec, index: usize) -> Expr {
        self.orders.of(letrec).current = Some(index);
        let value = self.expression(&letrec.bindings[index].1);
        self.orders.of(letrec).current = None;
        value
    }

    pub fn procedures<T>(
        &mut self,
        letrec: &Letrec,
        group: &[usize],
        key: fn(&Variable) -> Option<T>,
    ) -> Vec<(T, Lambda)> {
        let procedure = |&index: &usize| match self.value(letrec, index) {
            Expr::Lambda(lambda) => Some((key(&letrec.bindings[index].0)?, *lambda)),
            _ => None,
        };
        group.iter().filter_map(procedure).collect()
    }

    /// What marks a checked procedure as defined.
    pub fn reveal(&self, variable: &Variable) -> Option<Expr> {
        self.witnesses.get(variable).map(|witness| store(witness, Expr::immediate(Value::TRUE)))
    }

    fn letrec(&mut self, letrec: &Letrec) -> Vec<Statement> {
        let local = |variable: &Variable| {
            if let Variable::Local(var) = variable { Some(var.clone()) } else { None }
        };
        let order = self.orders.of(letrec);
        let is_procedure = order.is_procedure.clone();
        let is_checked = order.is_checked.clone();
        let mut groups = order.groups.clone().into_iter().peekable();
        let vars: Vec<Var> =
            letrec.bindings.iter().filter_map(|(variable, _)| local(variable)).collect();

        let (mut statements, mut postponed) = (Vec::new(), Vec::new());
        for (index, var) in vars.iter().enumerate().filter(|(index, _)| is_checked[*index]) {
            let holder = if is_procedure[index] { Var::temporary() } else { var.clone() };
            self.checked.insert(holder.clone());
            statements.push(self.bind(&holder, Expr::immediate(Value::UNDEFINED)));
            if is_procedure[index] {
                self.witnesses.insert(Variable::Local(var.clone()), Variable::Local(holder));
            }
        }
        for time in 0..=vars.len() {
            while let Some((_, group)) = groups.next_if(|(needed, _)| *needed == time) {
                statements.push(Statement::Fix(self.procedures(letrec, &group, local)));
            }
            let Some((variable, _)) = letrec.bindings.get(time) else { break };
            let completion = if is_procedure[time] {
                self.reveal(variable)
            } else {
                let var = if is_checked[time] { Var::temporary() } else { vars[time].clone() };
                let value = self.value(letrec, time);
                statements.push(self.bind(&var, value));
                is_checked[time].then(|| store(variable, Expr::Local(var)))
            };
            let place = if letrec.is_simultaneous { &mut postponed } else { &mut statements };
            place.extend(completion.map(Statement::Effect));
        }
        statements.append(&mut postponed);
        statements
    }
}
