//! From the core language to the plain one: boxes assigned variables, and turns recursive
//! bindings into plain ones, procedure groups, and checks where a use could come too early.

use super::embedded::Embedded;
use super::order::Orders;
use crate::Session;
use crate::collections::Map;
use crate::ir::core::{self, Letrec, Variable};
use crate::ir::plain::{Clause, Expr, Lambda, Line, Operator, Site, Statement, TopLevel};
use crate::ir::{Global, Var};
use crate::library::Library;
use schemite_runtime::syntax::{Name, Position};
use schemite_runtime::value::Value;
use std::rc::Rc;

/// What is to become of the code.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Target {
    Interpreter,
    /// The emitter, which can write out only plain data.
    Emitter,
}

struct Resolver<'a> {
    session: &'a Session,
    orders: Orders<'a>,
    /// For a procedure that could be used too early, a variable that is set at its definition.
    witnesses: Map<Variable, Variable>,
    /// Only for the emitter.
    embedded: Option<Embedded>,
}

fn with_resolver<R>(session: &Session, job: impl FnOnce(&mut Resolver) -> R) -> R {
    let is_assigned = |variable: &Variable| match variable {
        Variable::Local(var) => var.is_assigned(),
        Variable::Global(global) => {
            session.library(&global.library).is_interactive()
                || session.variable(global).is_assigned()
        }
    };
    job(&mut Resolver {
        session,
        orders: Orders::new(&is_assigned),
        witnesses: Map::default(),
        embedded: None,
    })
}

pub fn resolve_expression(session: &Session, expression: &core::Expr) -> Expr {
    with_resolver(session, |resolver| {
        resolver.orders.add(expression);
        resolver.expression(expression)
    })
}

pub fn resolve_top_level(
    session: &Session,
    library: &Rc<Library>,
    body: &Letrec,
    target: Target,
) -> Vec<TopLevel> {
    with_resolver(session, |resolver| {
        resolver.orders.add_letrec(body);
        resolver.embedded = (target == Target::Emitter).then(|| Embedded::new(library.clone()));
        let steps = resolver.top_level(library, body);
        resolver.embedded.take().into_iter().flat_map(|all| all.definitions).chain(steps).collect()
    })
}

/// The variables of `body` that could be used before their first definition has run.
pub fn used_early(session: &Session, body: &Letrec) -> Vec<Variable> {
    with_resolver(session, |resolver| {
        resolver.orders.add_letrec(body);
        let checked = body.bindings.iter().zip(&resolver.orders.of(body).is_checked);
        checked.filter(|(_, is_checked)| **is_checked).map(|(b, _)| b.0.clone()).collect()
    })
}

fn name_of(variable: &Variable) -> &Name {
    match variable {
        Variable::Local(var) => var.name(),
        Variable::Global(global) => &global.name,
    }
}

/// Whether `callee` is one of the built-in procedures, written in Scheme, that never return.
fn always_raises(callee: &core::Expr) -> bool {
    matches!(callee, core::Expr::Reference(Variable::Global(global), _)
        if global.library.built_in && *global.name == *"error")
}

fn operation<const N: usize>(operator: Operator, operands: [Expr; N]) -> Expr {
    Expr::Operation(operator, operands.into(), None)
}

fn store(variable: &Variable, value: Expr) -> Expr {
    match variable {
        Variable::Local(var) => operation(Operator::SetBox, [Expr::Local(var.clone()), value]),
        Variable::Global(global) => operation(Operator::SetGlobal(global.clone()), [value]),
    }
}

fn fetch(variable: &Variable) -> Expr {
    match variable {
        Variable::Local(var) if var.is_assigned() => {
            operation(Operator::Unbox, [Expr::Local(var.clone())])
        }
        Variable::Local(var) => Expr::Local(var.clone()),
        Variable::Global(global) => Expr::Global(global.clone()),
    }
}

fn bind(var: &Var, value: Expr) -> Statement {
    Statement::Let(
        var.clone(),
        if var.is_assigned() { operation(Operator::MakeBox, [value]) } else { value },
    )
}

impl Resolver<'_> {
    fn site(&self, position: Position) -> Site {
        let file = self.session.sources.file(position.file).filter(|file| !file.is_built_in)?;
        Some(Rc::new(Line { file: position.file, number: file.line(position.start), caller: None }))
    }

    /// Whether there is no telling when `global` may be used. `eval` and Rust can call into a library
    /// while its body runs: the interpreter checks at each use, and compiled code at the way in.
    fn is_always_checked(&self, global: &Global) -> bool {
        self.session.library(&global.library).is_interactive()
            || self.embedded.is_none() && !global.library.built_in
    }

    /// An expression that fails if `variable` has no value yet, if that could be so here.
    fn guard(&mut self, variable: &Variable, position: Position) -> Option<Expr> {
        let is_early = match (variable, self.orders.homes.get(variable).copied()) {
            (Variable::Global(global), _) if self.is_always_checked(global) => true,
            (_, Some((letrec, to))) => {
                let order = self.orders.of(letrec);
                order.current.is_some_and(|from| order.is_early(from, to))
            }
            _ => false,
        };
        is_early.then(|| {
            let checked = fetch(self.witnesses.get(variable).unwrap_or(variable));
            Expr::Operation(
                Operator::CheckDefined(name_of(variable).clone()),
                vec![checked],
                self.site(position),
            )
        })
    }

    fn all(&mut self, expressions: &[core::Expr]) -> Vec<Expr> {
        expressions.iter().map(|expression| self.expression(expression)).collect()
    }

    fn expression(&mut self, expression: &core::Expr) -> Expr {
        let after = |guard: Option<Expr>, result| {
            Expr::block(Vec::from_iter(guard.map(Statement::Effect)), result)
        };
        match expression {
            core::Expr::Constant(constant) => {
                let embedded = self.embedded.as_mut();
                let variable = embedded.and_then(|all| all.variable_for(self.session.vm, constant));
                variable.map_or_else(|| Expr::Constant(constant.clone()), Expr::Global)
            }
            core::Expr::Primitive(primitive) => Expr::Primitive(primitive),
            core::Expr::Reference(variable, position) => match self.guard(variable, *position) {
                Some(checked) if !self.witnesses.contains_key(variable) => checked,
                guard => after(guard, fetch(variable)),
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
                let call =
                    Expr::call(self.expression(callee), self.all(arguments), self.site(*position));
                // As a tail call it would leave no frame to say where the error was raised.
                if always_raises(callee) { after(Some(call), Expr::VOID) } else { call }
            }
            core::Expr::Sequence(expressions) => {
                let mut expressions = self.all(expressions);
                let result = expressions.pop().unwrap_or(Expr::VOID);
                Expr::block(expressions.into_iter().map(Statement::Effect).collect(), result)
            }
            core::Expr::Let(bindings, body) => {
                let statements =
                    bindings.iter().map(|(var, value)| bind(var, self.expression(value))).collect();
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
                boxes.push(bind(&assigned, Expr::Local(parameter.clone())));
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
            position: self.site(lambda.position),
        }
    }

    fn value(&mut self, letrec: &Letrec, index: usize) -> Expr {
        self.orders.of(letrec).current = Some(index);
        let value = self.expression(&letrec.bindings[index].1);
        self.orders.of(letrec).current = None;
        value
    }

    fn procedures<T>(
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
    fn reveal(&self, variable: &Variable) -> Option<Expr> {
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
            holder.note_assignment();
            statements.push(bind(&holder, Expr::immediate(Value::UNDEFINED)));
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
                statements.push(bind(&var, value));
                is_checked[time].then(|| store(variable, Expr::Local(var)))
            };
            let place = if letrec.is_simultaneous { &mut postponed } else { &mut statements };
            place.extend(completion.map(Statement::Effect));
        }
        statements.append(&mut postponed);
        statements
    }

    fn top_level(&mut self, library: &Library, body: &Letrec) -> Vec<TopLevel> {
        fn global(variable: &Variable) -> Option<Global> {
            if let Variable::Global(global) = variable { Some(global.clone()) } else { None }
        }
        let order = self.orders.of(body);
        let is_procedure = order.is_procedure.clone();
        let is_checked = order.is_checked.clone();
        let mut groups = order.groups.clone();
        if self.embedded.is_none() {
            // The interpreter makes each procedure by its definition, where `eval` would expect it.
            let singly = |(time, group): (usize, Vec<usize>)| {
                group.into_iter().map(move |index| (time.min(index), vec![index]))
            };
            groups = groups.into_iter().flat_map(singly).collect();
            groups.sort_by_key(|(time, _)| *time);
        }
        for (index, (variable, _)) in body.bindings.iter().enumerate() {
            if is_procedure[index] && is_checked[index] {
                let witness =
                    library.add_global(Name::new(&format!("{}-defined?", name_of(variable))));
                self.witnesses.insert(variable.clone(), Variable::Global(witness));
            }
        }
        let mut steps = Vec::new();
        let mut groups = groups.into_iter().peekable();
        for time in 0..=body.bindings.len() {
            while let Some((_, group)) = groups.next_if(|(needed, _)| *needed == time) {
                steps.push(TopLevel::Procedures(self.procedures(body, &group, global)));
            }
            let Some((variable, _)) = body.bindings.get(time) else { break };
            steps.extend(match global(variable) {
                Some(_) if is_procedure[time] => self.reveal(variable).map(TopLevel::Effect),
                None => Some(TopLevel::Effect(self.value(body, time))),
                Some(global)
                    if is_checked[time]
                        || library.is_interactive()
                        || library.variable(global.index).is_assigned() =>
                {
                    Some(TopLevel::Effect(store(variable, self.value(body, time))))
                }
                Some(global) => Some(TopLevel::Constant(global, self.value(body, time))),
            });
        }
        steps
    }
}
