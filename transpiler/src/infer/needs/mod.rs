//! Follows uses backwards, to find what procedures ask of their parameters.
//!
//! It is hopeful where a proof would say nothing. A loop may take no turn, but a parameter that it
//! indexes is a sequence all the same. Only a test of a variable's own type shows that several types
//! are meant. What is found of changes and of escapes, though, holds on every path.

mod calls;
mod need;
mod operations;

pub use need::{Calls, Demand, Need, Uses};
pub use operations::need_of_primitive;

use super::Kinds;
use super::code::{Code, Step};
use super::flow::Flow;
use super::guard::{Guard, alternatives, is_false, negated};
use super::records::RecordId;
use crate::collections::Map;
use crate::ir::Var;
use crate::ir::tree::{Expr, Lambda, Operator, Statement};
use need::Join;

/// Hopes need not settle, so after this many rounds only the uses that are found still count.
const HOPEFUL_ROUNDS: usize = 12;

/// What a piece of code needs of the variables that are free in it.
#[derive(Clone, Default, PartialEq)]
struct Needs<'a> {
    variables: Map<&'a Var, Need>,
    /// Whether it always raises, so that no value will do.
    raises: bool,
}

pub struct Analysis<'a, 'w> {
    code: &'a Code,
    flow: &'w Flow<'a, 'w>,
    parameters: Map<&'a Var, Need>,
    /// What each local procedure needs of the variables around it.
    closures: Map<&'a Var, Needs<'a>>,
    /// What is needed of what is read from each field.
    fields: Map<(RecordId, usize), Need>,
    round: usize,
    has_changed: bool,
}

/// What each parameter in `code` needs.
pub fn of_parameters<'a>(code: &'a Code, flow: &Flow<'a, '_>) -> Map<&'a Var, Need> {
    let (parameters, closures, fields) = Default::default();
    let mut analysis =
        Analysis { code, flow, parameters, closures, fields, round: 0, has_changed: true };
    while std::mem::take(&mut analysis.has_changed) {
        for step in &code.steps {
            let expression = match step {
                Step::Definition(global) => &code.definitions[global],
                Step::Effect(effect) => effect,
            };
            analysis.expression(expression, Need::of(Kinds::ANY, Uses::KEPT));
        }
        analysis.round += 1;
    }
    analysis.parameters
}

impl<'a> Analysis<'a, '_> {
    /// What is needed for `expression` to run, and for its value to be as `wanted`.
    fn expression(&mut self, expression: &'a Expr, wanted: Need) -> Needs<'a> {
        match expression {
            Expr::Constant(_) | Expr::Primitive(_) | Expr::Global(_) => Needs::default(),
            Expr::Local(var) => match self.closures.get(var) {
                Some(free) => captured(free.clone(), wanted),
                None => Needs { variables: Map::from_iter([(var, wanted)]), raises: false },
            },
            Expr::Lambda(lambda) => {
                let result = if wanted.whole.calls == Calls::Never {
                    returned()
                } else {
                    wanted.result.into()
                };
                captured(self.lambda(lambda, result), wanted)
            }
            Expr::If(parts) => {
                let [yes, no] =
                    [&parts[1], &parts[2]].map(|branch| self.expression(branch, wanted));
                self.branch(&parts[0], yes, no)
            }
            Expr::Call(callee, operands, _) => self.call(callee, operands, wanted),
            Expr::Operation(Operator::Primitive(primitive), operands, _) => {
                self.primitive(primitive, operands, wanted)
            }
            Expr::Operation(Operator::SetBox | Operator::SetGlobal(_), operands, _) => {
                self.expression(&operands[operands.len() - 1], Need::of(Kinds::ANY, Uses::KEPT))
            }
            Expr::Operation(_, operands, _) => self.expression(&operands[0], wanted),
            // An `or` that only chooses what to run, as `assert` does.
            _ if let Some((first, second)) = alternatives(expression)
                && !wanted.whole.uses.has(Uses::READ) =>
            {
                let otherwise = self.expression(second, wanted);
                self.branch(first, Needs::default(), otherwise)
            }
            Expr::Block(statements, result) => {
                let needs = self.expression(result, wanted);
                self.block(statements, needs)
            }
        }
    }

    /// What `statements` need, if what follows them needs `later`.
    fn block(&mut self, statements: &'a [Statement], mut later: Needs<'a>) -> Needs<'a> {
        for statement in statements.iter().rev() {
            let own = match statement {
                Statement::Let(var, value) => {
                    let wanted = later.variables.remove(var).unwrap_or_default();
                    let own = self.expression(value, wanted);
                    // What follows tests the outcome of a test, and may depend on that in any way.
                    let is_tested = wanted.whole.uses.has(Uses::TRUTH);
                    let guard = self.code.guard(value).filter(|_| !matches!(value, Expr::Local(_)));
                    let dispatched =
                        own.variables.iter().filter(|it| it.1.whole.uses.has(Uses::DISPATCHED));
                    let subjects = dispatched.map(|it| *it.0).chain(guard.map(|it| it.subject));
                    for subject in subjects.filter(|_| is_tested) {
                        if let Some(need) = later.variables.get_mut(subject) {
                            need.whole = need.whole.or(Demand::default(), &self.code.records);
                        }
                    }
                    own
                }
                Statement::Fix(group) => {
                    for (var, lambda) in group {
                        let mut free = self.lambda(lambda, returned());
                        group.iter().for_each(|(var, _)| _ = free.variables.remove(var));
                        self.note_closure(var, free);
                        later.variables.remove(var);
                    }
                    continue;
                }
                Statement::Receive(_, value, _) => self.expression(value, returned()),
                Statement::Effect(effect) => self.expression(effect, Need::default()),
            };
            later = if own.raises { own } else { self.merge(own, later, |_| Demand::and) };
        }
        later
    }

    /// Notes what the parameters need, and gives what the free variables do.
    fn lambda(&mut self, lambda: &'a Lambda, result: Need) -> Needs<'a> {
        let mut free = Needs::default();
        for clause in &lambda.clauses {
            let mut needs = self.expression(&clause.body, result);
            for parameter in &clause.parameters {
                let need = needs.variables.remove(parameter).unwrap_or_default();
                let known = self.parameters.get(parameter).copied();
                let need = self.revised(known, need);
                self.parameters.insert(parameter, need);
            }
            needs.raises = false;
            free = self.merge(free, needs, |_| Demand::preferably_and);
        }
        free
    }

    fn note_closure(&mut self, var: &'a Var, mut free: Needs<'a>) {
        let known = self.closures.remove(var).unwrap_or_else(|| {
            self.has_changed = true;
            Needs::default()
        });
        for (var, need) in known.variables.iter() {
            free.variables.entry(var).or_insert(*need);
        }
        for (var, need) in &mut free.variables {
            *need = self.revised(known.variables.get(var).copied(), *need);
        }
        self.closures.insert(var, free);
    }

    /// What is to be believed, if an earlier round found what is `known` and this one `found`.
    fn revised(&mut self, known: Option<Need>, found: Need) -> Need {
        let known = known.unwrap_or_default();
        let revise = |known: Demand, found: Demand| {
            let hoped = if self.round < HOPEFUL_ROUNDS { found } else { known };
            Demand {
                kinds: hoped.kinds,
                record: hoped.record,
                ..known.or(found, &self.code.records)
            }
        };
        let revised = Need {
            whole: revise(known.whole, found.whole),
            item: revise(known.item, found.item),
            result: revise(known.result, found.result),
        };
        self.has_changed |= revised != known;
        revised
    }

    /// What is needed to run `test`, and then code that needs `yes` if it holds and `no` if not.
    fn branch(&mut self, test: &'a Expr, yes: Needs<'a>, no: Needs<'a>) -> Needs<'a> {
        if let Some(inner) = negated(test) {
            return self.branch(inner, no, yes);
        } else if let Some((first, second)) = alternatives(test) {
            let otherwise = self.branch(second, yes.clone(), no);
            return self.branch(first, yes, otherwise);
        } else if let Some(guard) = self.code.guard(test) {
            return self.guarded(guard, yes, no);
        }
        match test {
            Expr::Constant(_) if is_false(test) => no,
            Expr::Constant(_) => yes,
            Expr::If(parts) => {
                let consequent = self.branch(&parts[1], yes.clone(), no.clone());
                let alternative = self.branch(&parts[2], yes, no);
                self.branch(&parts[0], consequent, alternative)
            }
            Expr::Block(statements, result) => {
                let needs = self.branch(result, yes, no);
                self.block(statements, needs)
            }
            _ => {
                let own = self.expression(test, Need::of(Kinds::ANY, Uses::TRUTH));
                let is_tested = |var: &Var| {
                    own.variables.get(var).is_some_and(|it| it.whole.uses.has(Uses::TESTED))
                };
                let branches = self.either(yes, no, is_tested);
                self.merge(own, branches, |_| Demand::and)
            }
        }
    }

    fn guarded(&mut self, guard: Guard<'a>, mut yes: Needs<'a>, mut no: Needs<'a>) -> Needs<'a> {
        let records = &self.code.records;
        let is_of_truth = guard.kinds.meets(Kinds::UNKNOWN);
        let mut uses = if is_of_truth { Uses::TRUTH } else { Uses::READ | Uses::TESTED };
        if !(is_of_truth
            || yes.raises
            || no.raises
            || guard.kinds.is_within(Kinds::LIST | Kinds::PAIR))
        {
            uses |= Uses::DISPATCHED;
        }
        // Another type of record may fail the test too.
        let is_exact = guard.is_exact && guard.record.is_none();
        let passing = Demand { record: guard.record, ..Demand::of(guard.kinds, uses) };
        let failing =
            Demand::of(if is_exact { Kinds::ANY - guard.kinds } else { Kinds::ANY }, uses);
        let [if_yes, if_no] = [(&mut yes, passing), (&mut no, failing)].map(|(needs, allowed)| {
            let allowed =
                Demand { kinds: if needs.raises { Kinds::NONE } else { allowed.kinds }, ..allowed };
            let need = needs.variables.remove(guard.subject).unwrap_or_default();
            need.merge(allowed.into(), Demand::and, records)
        });
        let mut needs = self.either(yes, no, |_| false);
        needs.variables.insert(guard.subject, if_yes.merge(if_no, Demand::or, records));
        needs
    }

    /// What two branches need, of which the one that is taken depends on the tested variables.
    fn either(&self, yes: Needs<'a>, no: Needs<'a>, is_tested: impl Fn(&Var) -> bool) -> Needs<'a> {
        let raises = [yes.raises, no.raises];
        let [yes, no] = [yes, no].map(|mut needs| {
            // What a failure does with a value says nothing of the values that are meant.
            for need in needs.variables.values_mut().filter(|_| needs.raises) {
                *need = Need::of(Kinds::ANY, need.whole.uses.only(Uses::CHANGED | Uses::STORED));
            }
            needs
        });
        let join = |var: &Var| match is_tested(var) && raises == [false; 2] {
            true => Demand::or as Join,
            false => Demand::preferably_and,
        };
        Needs { raises: raises == [true; 2], ..self.merge(yes, no, join) }
    }

    fn merge(&self, a: Needs<'a>, mut b: Needs<'a>, join: impl Fn(&Var) -> Join) -> Needs<'a> {
        let (mut variables, records) = (a.variables, &self.code.records);
        for (var, need) in &mut variables {
            *need = need.merge(b.variables.remove(var).unwrap_or_default(), join(var), records);
        }
        for (var, need) in b.variables {
            variables.insert(var, Need::default().merge(need, join(var), records));
        }
        Needs { variables, raises: a.raises || b.raises }
    }

    /// What `operands` need, if each is to be as `wanted` says for its index.
    fn operands(
        &mut self,
        operands: &'a [Expr],
        wanted: impl Fn(&Self, usize) -> Need,
    ) -> Needs<'a> {
        let mut needs = Needs::default();
        for (index, operand) in operands.iter().enumerate() {
            let own = self.expression(operand, wanted(self, index));
            needs = self.merge(needs, own, |_| Demand::and);
        }
        needs
    }
}

/// The need of a value that goes to code that is not known.
fn returned() -> Need {
    Need::of(Kinds::ANY, Uses::PASSED)
}

/// What a closure needs of its `free` variables, if it is itself as `wanted`.
fn captured<'a>(mut free: Needs<'a>, wanted: Need) -> Needs<'a> {
    let escapes = wanted.whole.uses.only(Uses::ESCAPES);
    free.variables.values_mut().for_each(|need| *need = need.with(escapes));
    free
}
