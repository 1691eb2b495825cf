//! Blocks, conditionals and calls.

use super::{Builder, Demand, Meeting, Typed};
use crate::compile::plain::variables::{address, variable};
use crate::ir::plain::{Block, Callee, Expr, Label, Place, Statement, Type};
use crate::ir::{Global, Var, tree};

/// Where the value of an expression goes.
#[derive(Clone)]
pub enum Exit {
    Return,
    /// To the end of a block, where it meets others unless it is not wanted.
    Block(Label, Option<Meeting>),
}

#[derive(Clone)]
pub struct Target<'a> {
    pub exit: Exit,
    pub demand: Demand,
    /// The statement that it is the whole of.
    pub statement: Option<&'a tree::Statement>,
}

impl<'a> Builder<'a> {
    /// The value of an expression that has no effect.
    pub(super) fn value(&mut self, code: &'a tree::Expr, demand: Demand) -> Typed {
        match code {
            _ if self.unit.survey.raises(code) => Typed::NEVER,
            _ if let Some(n) = self.unit.constants.value(code) => {
                self.meet_demand(Typed::integer(n), demand)
            }
            tree::Expr::If(_) | tree::Expr::Block(..) => self.compound(code, demand, None),
            tree::Expr::Call(callee, arguments, _) => match &**callee {
                tree::Expr::Global(global) => {
                    let result = self.call(global, arguments, None);
                    self.refine(result, code, demand)
                }
                _ => self.compound(code, demand, None),
            },
            _ => {
                let result = self.simple(code, demand);
                self.refine(result, code, demand)
            }
        }
    }

    fn compound(
        &mut self,
        code: &'a tree::Expr,
        demand: Demand,
        statement: Option<&'a tree::Statement>,
    ) -> Typed {
        let is_wanted = !matches!(statement, Some(tree::Statement::Effect(_)));
        let (label, meeting) =
            (self.label(), is_wanted.then(|| Meeting::Expression(address(code))));
        let target = Target { exit: Exit::Block(label, meeting.clone()), demand, statement };
        let block = self.block(code, &target);
        Typed::new(Expr::Block(label, block), meeting.map_or(Type::Unit, |it| self.table.get(&it)))
    }

    /// The statements that evaluate `code`, which is not always run, and send its value on.
    pub(super) fn block(&mut self, code: &'a tree::Expr, target: &Target<'a>) -> Block {
        let mut block = Block::new();
        self.scoped(|this| this.send(code, target, &mut block));
        block
    }

    pub(super) fn send(&mut self, code: &'a tree::Expr, target: &Target<'a>, out: &mut Block) {
        match code {
            _ if self.unit.survey.raises(code) => out.push(Statement::Leave),
            tree::Expr::Block(statements, result) => self.sequence(statements, result, target, out),
            tree::Expr::If(parts) => self.branch(parts, target, out),
            tree::Expr::Call(callee, arguments, _)
                if let Some(callee) = variable(callee)
                    && self.jumps.contains_key(&callee)
                    && (callee.as_global().is_none() || matches!(target.exit, Exit::Return)) =>
            {
                self.jump(&callee, arguments, out)
            }
            _ => {
                let value = self.evaluate(code, target.demand, target.statement, out);
                self.exit(value, target, out);
            }
        }
    }

    /// The value of an expression that may have an effect, and is the end of `statement` if of any.
    fn evaluate(
        &mut self,
        code: &'a tree::Expr,
        demand: Demand,
        statement: Option<&'a tree::Statement>,
        out: &mut Block,
    ) -> Typed {
        match code {
            tree::Expr::Call(callee, arguments, site)
                if let tree::Expr::Global(global) = &**callee
                    && self.procedure.effects.is_resumable_call(code) =>
            {
                let save = statement.map_or(Some(Statement::Save(None, Vec::new())), |statement| {
                    self.save(
                        Place::After(address(statement)),
                        Some((site, statement.bound().pop())),
                    )
                });
                self.call(global, arguments, save.map(|save| (save, out)))
            }
            tree::Expr::If(_) | tree::Expr::Block(..) => self.compound(code, demand, statement),
            tree::Expr::Operation(tree::Operator::SetBox, operands, _)
                if let tree::Expr::Local(var) = &operands[0]
                    && self.procedure.effects.unshared.contains(var) =>
            {
                self.assign(var, &operands[1], out)
            }
            _ => self.value(code, demand),
        }
    }

    pub(super) fn exit(&mut self, mut value: Typed, target: &Target, out: &mut Block) {
        let meeting = match &target.exit {
            _ if value.is_never() => return out.push(Statement::Leave),
            Exit::Return => Some(Meeting::Result(self.procedure.global.clone())),
            Exit::Block(_, meeting) => meeting.clone(),
        };
        let is_cyclic = matches!(target.exit, Exit::Return) && self.unit.is_recursive;
        let wanted = meeting.map(|meeting| self.table.join(meeting, &value.known, is_cyclic));
        let is_passed_on = matches!(target.exit, Exit::Return) && wanted == Some(Type::Unit);
        if wanted.is_none() || value.known == Type::Unit && !is_passed_on {
            let effect = std::mem::replace(&mut value, Typed::unit(Expr::UNIT)).code;
            out.extend((!effect.is_atomic()).then_some(Statement::Do(effect)));
        }
        let value = self.convert(value, &wanted.unwrap_or(Type::Unit));
        out.push(match target.exit {
            Exit::Return => Statement::Return(value),
            Exit::Block(label, _) => Statement::Break(label, value),
        });
    }

    fn branch(
        &mut self,
        [test, yes, no]: &'a [tree::Expr; 3],
        target: &Target<'a>,
        out: &mut Block,
    ) {
        let Some(condition) = self.condition(test) else { return out.push(Statement::Leave) };
        if let Expr::Bool(truth) = condition.code {
            return self.send(if truth { yes } else { no }, target, out);
        }
        let yes = self.assuming(&condition.when_true, |this| this.block(yes, target));
        let no = self.assuming(&condition.when_false, |this| this.block(no, target));
        out.push(Statement::If(condition.code, yes, no));
    }

    pub(super) fn sequence(
        &mut self,
        mut statements: &'a [tree::Statement],
        result: &'a tree::Expr,
        target: &Target<'a>,
        out: &mut Block,
    ) {
        while let Some((statement, rest)) = statements.split_first() {
            if let tree::Statement::Fix(group) = statement {
                return self.loops(group, rest, result, target, out);
            } else if self.statement(statement, out).is_none() {
                return out.push(Statement::Leave);
            }
            statements = rest;
        }
        self.send(result, target, out);
    }

    /// Gives nothing if the statement never ends.
    fn statement(&mut self, statement: &'a tree::Statement, out: &mut Block) -> Option<()> {
        let mut evaluate = |this: &mut Self, code, demand| {
            Some(this.evaluate(code, demand, Some(statement), out))
                .filter(|value| !value.is_never())
        };
        match statement {
            tree::Statement::Let(
                var,
                tree::Expr::Operation(tree::Operator::MakeBox, operands, _),
            ) if self.procedure.effects.unshared.contains(var) => {
                let value = evaluate(self, &operands[0], Demand::Exact)?;
                let value = self.arrive(var, value, false);
                self.bind(var, value, out);
            }
            tree::Statement::Let(var, code) => {
                let demand =
                    if self.procedure.masked.contains(var) { Demand::Low } else { Demand::Exact };
                let value = evaluate(self, code, demand)?;
                let variable = self.bind(var, value, out);
                self.variables[variable].is_introduced &= !self.procedure.effects.changes(code);
            }
            tree::Statement::Receive(vars, code, _) => {
                let values = evaluate(self, code, Demand::Exact)?;
                self.receive(vars, values, out);
            }
            tree::Statement::Effect(code) => {
                let effect = evaluate(self, code, Demand::Exact)?.code;
                out.extend((!effect.is_atomic()).then_some(Statement::Do(effect)));
                // The frame that awaited the call will do for what follows, too.
                if self.procedure.effects.is_resumable_call(code) {
                    return Some(());
                }
            }
            tree::Statement::Fix(_) => unreachable!("loops take the rest of their block with them"),
        }
        out.extend(self.save(Place::After(address(statement)), None));
        Some(())
    }

    fn receive(&mut self, vars: &[Var], values: Typed, out: &mut Block) {
        match &values.known {
            Type::Tuple(parts) if parts.len() == vars.len() => {
                let variables =
                    vars.iter().zip(parts.iter()).map(|(var, it)| self.declare(var, it.clone()));
                out.push(Statement::Let(variables.collect(), values.code));
            }
            _ => {
                let values = Expr::helper("spread", [self.boxed(values)]).tried();
                let variables = vars.iter().map(|var| self.declare(var, Type::Value));
                out.push(Statement::Spread(variables.collect(), values));
            }
        }
    }

    fn assign(&mut self, var: &Var, code: &'a tree::Expr, out: &mut Block) -> Typed {
        let value = self.value(code, Demand::Exact);
        if value.is_never() {
            return value;
        }
        let variable = self.bindings[var];
        self.variables[variable].is_mutable = true;
        out.push(Statement::Assign(vec![(variable, self.arrive(var, value, true).code)]));
        Typed::unit(Expr::UNIT)
    }

    /// A call of a plain function. If a checkpoint is to go before it, the arguments go before that.
    fn call(
        &mut self,
        callee: &Global,
        arguments: &'a [tree::Expr],
        mut save: Option<(Statement, &mut Block)>,
    ) -> Typed {
        let Some(signature) = self.unit.signatures.get(callee) else { return Typed::NEVER };
        let mut passed = Vec::from_iter(signature.takes_context.then_some(Expr::Context));
        for (argument, wanted) in arguments.iter().zip(&signature.parameters) {
            let value = self.value(
                argument,
                if *wanted == Type::Value { Demand::Boxed } else { Demand::Exact },
            );
            if value.is_never() {
                return value;
            }
            let mut value = Typed::new(self.convert(value, wanted), wanted.clone());
            if let Some((_, out)) = save.as_mut().filter(|_| value.code.may_leave()) {
                value = self.hold("argument", value, out);
            }
            passed.push(value.code);
        }
        let result = match self.table.result(callee) {
            Type::Never if signature.result == Type::Never => return Typed::NEVER,
            Type::Never => signature.result.clone(),
            so_far => so_far,
        };
        if let Some((save, out)) = save {
            out.push(save);
        }
        self.is_lasting |= signature.is_lasting();
        let call = Expr::Call(Callee::Function(callee.clone()), passed);
        Typed::new(if signature.may_leave { call.tried() } else { call }, result)
    }
}
