//! Loops, as `for`, `while` and `loop`, and as machines of states where they jump to each other.

use super::control::Target;
use super::counting::{Counter, Course, Tested, jumps};
use super::{Builder, Demand, Meeting, Typed};
use crate::ir::core::Variable as Name;
use crate::ir::plain::{
    Block, Callee, Expr, Head, Label, Place, Range, State, Statement, Type, Variable, Width,
};
use crate::ir::{Var, tree};
use schemite_runtime::primitives::Relation;

/// So many quick turns need no poll.
const SHORT_LOOP: i128 = 1 << 12;

/// How to get to a loop from the code at hand.
#[derive(Clone)]
pub struct Jump {
    label: Label,
    parameters: Vec<Var>,
    way: Way,
}

#[derive(Clone)]
enum Way {
    /// Out of the block before the loop, with the arguments, or with this state of a machine.
    Enter(Option<(Label, usize)>),
    /// Round again, with new values for these variables. A counter has none.
    Repeat(Vec<Option<Variable>>),
    /// Round again, with this state in the machine's variable.
    Switch(Variable, usize),
}

/// The values that a counter has in the turns of its loop, and the one that it has afterwards.
struct Count {
    counts: Typed,
    last: Typed,
}

impl<'a> Builder<'a> {
    /// The loops of `group`, which the `rest` of their block and its `result` lead to.
    pub(super) fn loops(
        &mut self,
        group: &'a [(Var, tree::Lambda)],
        rest: &'a [tree::Statement],
        result: &'a tree::Expr,
        target: &Target<'a>,
        out: &mut Block,
    ) {
        if let ([(var, lambda)], [], tree::Expr::Call(callee, arguments, _)) = (group, rest, result)
            && matches!(&**callee, tree::Expr::Local(called) if called == var)
        {
            let starts = self.operands(arguments, |_, _| Demand::Exact);
            return match starts.filter(|_| !self.unit.survey.raises(result)) {
                Some(starts) => {
                    self.repeat(Name::Local(var.clone()), &lambda.clauses[0], starts, target, out)
                }
                None => out.push(Statement::Leave),
            };
        }
        let (label, machine) = (self.label(), (group.len() > 1).then(|| self.label()));
        for (index, (var, lambda)) in group.iter().enumerate() {
            let (parameters, way) =
                (lambda.clauses[0].parameters.clone(), Way::Enter(machine.zip(Some(index))));
            self.jumps.insert(Name::Local(var.clone()), Jump { label, parameters, way });
        }
        let mut before = Block::new();
        self.scoped(|this| this.sequence(rest, result, target, &mut before));
        if !group.iter().any(|(var, _)| self.is_reached(var)) {
            return out.append(&mut before);
        }
        let entry = Expr::Block(label, before);
        let Some(machine) = machine else {
            let (name, clause) = (Name::Local(group[0].0.clone()), &group[0].1.clauses[0]);
            let variables = self.declare_parameters(clause);
            let starts = variables.iter().map(|&variable| self.read(variable)).collect();
            out.push(if variables.is_empty() {
                Statement::Do(entry)
            } else {
                Statement::Let(variables, entry)
            });
            return self.repeat(name, clause, starts, target, out);
        };
        self.machine(machine, entry, group, target, out);
    }

    fn is_reached(&self, name: &Var) -> bool {
        self.table.get(&Meeting::Variable(name.clone())) != Type::Never
    }

    fn declare_parameters(&mut self, clause: &tree::Clause) -> Vec<Variable> {
        let declare =
            |var: &Var| self.declare(var, self.table.get(&Meeting::Variable(var.clone())));
        clause.parameters.iter().map(declare).collect()
    }

    fn machine(
        &mut self,
        label: Label,
        start: Expr,
        group: &'a [(Var, tree::Lambda)],
        target: &Target<'a>,
        out: &mut Block,
    ) {
        let state =
            self.new_variable(&schemite_runtime::syntax::Name::new("state"), Type::Unit, false);
        self.variables[state].is_mutable = true;
        for (index, (var, lambda)) in group.iter().enumerate() {
            let (parameters, way) =
                (lambda.clauses[0].parameters.clone(), Way::Switch(state, index));
            self.jumps.insert(Name::Local(var.clone()), Jump { label, parameters, way });
        }
        let states = group.iter().map(|(var, lambda)| {
            let (name, clause) = (var.name().clone(), &lambda.clauses[0]);
            if !self.is_reached(var) {
                return State { name, parameters: Vec::new(), body: vec![Statement::Leave] };
            }
            let parameters = self.declare_parameters(clause);
            let mut body = Vec::from_iter(self.save(Place::Loop(var.clone()), None));
            self.turn(&clause.body, true, target, &mut body);
            State { name, parameters, body }
        });
        out.push(Statement::Machine(label, state, start, states.collect()));
    }

    /// One turn of a loop.
    fn turn(&mut self, code: &'a tree::Expr, polls: bool, target: &Target<'a>, out: &mut Block) {
        let poll = if self.procedure.collects { "poll_heap" } else { "poll" };
        out.extend(
            (polls || self.procedure.collects)
                .then(|| Statement::Do(Expr::Context.method(poll, []).tried())),
        );
        (self.depth, self.is_lasting) = (self.depth + 1, true);
        self.scoped(|this| this.send(code, target, out));
        self.depth -= 1;
    }

    /// The body of the procedure. If that is recursive and also a loop, as `tak` is, its test is made
    /// once beforehand, so that it has a base case for callers to inline.
    pub(super) fn body(&mut self, parameters: Vec<Typed>, target: &Target<'a>, out: &mut Block) {
        let (name, clause) = (Name::Global(self.procedure.global.clone()), self.procedure.clause);
        if self.unit.is_recursive
            && self.procedure.live.is_empty()
            && let Some(Tested {
                test,
                goes_on_if,
                exit: exit @ (tree::Expr::Local(_) | tree::Expr::Constant(_)),
                ..
            }) = Tested::of(&clause.body, &name)
            && !test.any(&|it| matches!(it, tree::Expr::Call(..) | tree::Expr::Block(..)))
            && !self.procedure.effects.changes(test)
            && let Some(condition) = self.condition(test)
        {
            let (exit, mut rest) = (self.block(exit, target), Block::new());
            self.repeat(name, clause, parameters, target, &mut rest);
            return out.push(Statement::If(
                if goes_on_if { condition.code.negated() } else { condition.code },
                exit,
                rest,
            ));
        }
        self.repeat(name, clause, parameters, target, out);
    }

    /// The loop or the procedure called `name`, from where its parameters have these values.
    fn repeat(
        &mut self,
        name: Name,
        clause: &'a tree::Clause,
        starts: Vec<Typed>,
        target: &Target<'a>,
        out: &mut Block,
    ) {
        if jumps(&clause.body, &name).is_empty() {
            clause
                .parameters
                .iter()
                .zip(starts)
                .for_each(|(var, start)| _ = self.start(var, start, out));
            return self.send(&clause.body, target, out);
        }
        let place = match &name {
            Name::Local(var) => Place::Loop(var.clone()),
            Name::Global(_) => Place::Entry,
        };
        let tested =
            Tested::of(&clause.body, &name).filter(|it| !self.procedure.effects.changes(it.test));
        let turn = tested.as_ref().map_or(&clause.body, |tested| tested.turn);
        let place = Some(place)
            .filter(|_| self.procedure.collects || self.procedure.effects.needs_checkpoint(turn));
        let course = Course::of(clause, &name, self.unit);
        let counter = tested.as_ref().and_then(|tested| course.counter(tested));

        let is_positive = |step: &tree::Expr| {
            let range = self.steady_variable(step).and_then(|step| self.known[step].range());
            self.unit
                .constants
                .value(step)
                .or(range.map(|range| range.0))
                .is_some_and(|least| least > 0)
        };
        let is_quick = course.is_quick(turn)
            && tested.as_ref().is_none_or(|tested| course.is_quick(tested.test));
        let polls = !(is_quick && course.walks_sequence(tested.as_ref(), is_positive));

        let mut variables = Vec::new();
        for (index, (var, start)) in clause.parameters.iter().zip(&starts).enumerate() {
            let is_counter = counter.as_ref().is_some_and(|counter| counter.index == index);
            variables.push((!is_counter).then(|| self.start_changing(var, start.clone(), out)));
        }
        let count = counter.as_ref().and_then(|it| self.count(it, starts[it.index].clone(), out));
        if let Some(Counter { index, .. }) = counter.as_ref().filter(|_| count.is_none()) {
            variables[*index] =
                Some(self.start_changing(&clause.parameters[*index], starts[*index].clone(), out));
        }
        let (label, parameters) = (self.label(), clause.parameters.clone());
        self.jumps.insert(name, Jump { label, parameters, way: Way::Repeat(variables) });
        let save = |this: &mut Self| {
            Vec::from_iter(place.clone().and_then(|place| this.save(place, None)))
        };

        if let (Some(tested), Some(counter), Some(Count { counts, last })) =
            (&tested, counter, count)
        {
            let var = &clause.parameters[counter.index];
            let is_short =
                counts.known.range().is_some_and(|Range(first, last)| last - first < SHORT_LOOP);
            let head = Head::For(self.declare(var, counts.known), counts.code);
            let mut body = save(self);
            self.turn(tested.turn, polls && !(is_quick && is_short), target, &mut body);
            out.push(Statement::Loop(label, head, body));
            self.bind(var, last, out);
            out.extend(save(self));
            return self.send(tested.exit, target, out);
        }
        self.depth += 1;
        let condition = tested.as_ref().and_then(|tested| self.condition(tested.test));
        self.depth -= 1;
        let mut body = save(self);
        // A test that can leave must come after the checkpoint.
        let condition =
            condition.and_then(|mut it| (place.is_none() || !it.code.may_leave()).then_some(it));
        let (Some(tested), Some(condition)) = (tested, condition) else {
            self.turn(&clause.body, polls, target, &mut body);
            return out.push(Statement::Loop(label, Head::Always, body));
        };
        let condition = if tested.goes_on_if { condition } else { condition.negated() };
        self.assuming(&condition.when_true, |this| {
            this.turn(tested.turn, polls, target, &mut body)
        });
        out.push(Statement::Loop(label, Head::While(condition.code), body));
        out.extend(save(self));
        self.assuming(&condition.when_false, |this| this.send(tested.exit, target, out));
    }

    /// Gives a parameter its first value, in the variable that it has if that will do.
    fn start(&mut self, var: &Var, start: Typed, out: &mut Block) -> Variable {
        match start.code {
            Expr::Variable(own)
                if self.bindings.get(var) == Some(&own)
                    && self.variables[own].declared.is_like(&start.known) =>
            {
                self.variables[own].declared = start.known.clone();
                self.known[own] = start.known;
                own
            }
            _ => self.bind(var, start, out),
        }
    }

    fn start_changing(&mut self, var: &Var, start: Typed, out: &mut Block) -> Variable {
        let start = self.arrive(var, start, false);
        self.start(var, start, out)
    }

    /// The values of a counter, if they are `i64`s.
    fn count(&mut self, counter: &Counter<'a>, start: Typed, out: &mut Block) -> Option<Count> {
        self.depth += 1;
        let bound = self.value(counter.bound, Demand::Exact);
        self.depth -= 1;
        let [start, end] = [start, bound].map(|it| {
            it.known.range().filter(|&range| Range::I64.holds(range)).map(|range| {
                self.restrict(it, Width::I64, if counter.is_fixnum { Range::FIXNUM } else { range })
            })
        });
        let (start, mut end) = (start?, end?);
        if counter.relation == Relation::AtMost {
            let Range(least, greatest) = end.known.range()?;
            let limit = if counter.is_fixnum { Range::FIXNUM } else { Range::I64 };
            let one = Expr::Integer(1, Width::I64);
            let code = match end.literal() {
                Some(n) if limit.has(n + 1) => Expr::Integer(n + 1, Width::I64),
                _ if Range::I64.has(greatest + 1) => Expr::binary("+", end.code, one),
                _ => Expr::helper("add", [end.code, one]).tried(),
            };
            end = self.restrict(
                Typed::new(code, Type::integer(Range(least + 1, greatest + 1).within(Range::I64))),
                Width::I64,
                limit,
            );
        }
        let [start, end] = [("start", start), ("end", end)].map(|(name, value)| {
            if value.literal().is_some() { value } else { self.hold(name, value, out) }
        });
        let (from, to) = (start.known.range()?, end.known.range()?);
        let is_ordered = from.1 <= to.0;
        let counts = match counter.relation {
            Relation::Equal if !is_ordered => {
                Expr::helper("up_to", [start.code.clone(), end.code.clone()]).tried()
            }
            _ => Expr::binary("..", start.code.clone(), end.code.clone()),
        };
        let last = if is_ordered || counter.relation == Relation::Equal {
            end.code
        } else {
            end.code.method("max", [start.code])
        };
        Some(Count {
            counts: Typed::new(counts, Type::integer(Range(from.0, from.0.max(to.1 - 1)))),
            last: Typed::new(last, Type::integer(Range(from.0.max(to.0), from.1.max(to.1)))),
        })
    }

    pub(super) fn jump(&mut self, name: &Name, arguments: &'a [tree::Expr], out: &mut Block) {
        let Jump { label, parameters, way } = self.jumps[name].clone();
        let mut passed = Vec::new();
        for (index, (var, argument)) in parameters.iter().zip(arguments).enumerate() {
            let is_unchanged = matches!(argument, tree::Expr::Local(same) if same == var);
            if matches!(&way, Way::Repeat(variables) if is_unchanged || variables[index].is_none())
            {
                continue;
            }
            match self.value(argument, Demand::Exact) {
                value if value.is_never() => return out.push(Statement::Leave),
                value => passed.push((index, var, value)),
            }
        }
        let is_cyclic = !matches!(way, Way::Enter(_));
        let passed = passed
            .into_iter()
            .map(|(index, var, value)| (index, self.arrive(var, value, is_cyclic).code));
        let (indices, mut values): (Vec<_>, Vec<_>) = passed.unzip();
        if let Name::Local(var) = name {
            self.table.join(Meeting::Variable(var.clone()), &Type::Unit, false);
        }
        let changes = match way {
            Way::Enter(Some((machine, state))) => {
                return out.push(Statement::Break(
                    label,
                    Expr::Call(Callee::State(machine, state), values),
                ));
            }
            Way::Enter(None) if values.len() == 1 => {
                return out.push(Statement::Break(label, values.remove(0)));
            }
            Way::Enter(None) => return out.push(Statement::Break(label, Expr::Tuple(values))),
            Way::Switch(variable, state) => {
                vec![(variable, Expr::Call(Callee::State(label, state), values))]
            }
            Way::Repeat(variables) => {
                indices.into_iter().filter_map(|index| variables[index]).zip(values).collect()
            }
        };
        changes.iter().for_each(|&(variable, _)| self.variables[variable].is_mutable = true);
        out.extend([Statement::Assign(changes), Statement::Continue(label)]);
    }
}
