//! What a call gives, by what is known of its callee.

use super::{Cell, Flow};
use crate::infer::{Callee, Kinds, Shape};
use crate::ir::tree::Clause;

impl<'a> Flow<'a, '_> {
    pub(super) fn apply(&mut self, callee: &Shape<'a>, arguments: &[Shape<'a>]) -> Shape<'a> {
        self.apply_to_list(callee, arguments, None)
    }

    /// A call with `arguments`, and then any number more that are `rest`.
    pub(super) fn apply_to_list(
        &mut self,
        callee: &Shape<'a>,
        arguments: &[Shape<'a>],
        rest: Option<&Shape<'a>>,
    ) -> Shape<'a> {
        if arguments.iter().any(Shape::is_never) {
            return Shape::default();
        }
        let rest = rest.filter(|rest| !rest.is_never());
        let known = callee.callee.as_ref().filter(|_| !callee.kinds.meets(Kinds::UNKNOWN));
        match (known, rest) {
            _ if !callee.kinds.meets(Kinds::PROCEDURE | Kinds::UNKNOWN) => Shape::default(),
            (Some(Callee::Lambda(lambda)), _) => {
                let mut result = Shape::default();
                for clause in &lambda.clauses {
                    let arity = clause.arity();
                    let is_certain = arity.accepts(arguments.len());
                    if is_certain || rest.is_some() && arity.required > arguments.len() {
                        let shape =
                            self.enter(clause, arguments, rest, self.code.is_top_level(lambda));
                        result = self.join(&result, &shape);
                    }
                    if is_certain && rest.is_none() {
                        break;
                    }
                }
                result
            }
            (Some(Callee::Outer(lambda)), _) if let Some(whole) = self.whole => {
                self.lose_track(arguments);
                let clauses = lambda
                    .clauses
                    .iter()
                    .filter(|it| rest.is_some() || it.arity().accepts(arguments.len()));
                self.join_all(&Vec::from_iter(clauses.map(|it| whole.result(it).as_outer())))
            }
            (Some(Callee::Primitive(primitive)), None) => self.primitive(primitive, &[], arguments),
            (Some(Callee::Primitive(primitive)), Some(rest)) => {
                self.primitive_of_list(primitive, arguments, rest)
            }
            (Some(Callee::Standard(model)), None) => self.standard(*model, arguments),
            (Some(Callee::Continuation(receiver)), _) => {
                let given = rest.map_or_else(|| Shape::of_values(arguments), |_| Shape::unknown());
                self.store(Cell::Shared(receiver), &given);
                Shape::default()
            }
            (Some(&Callee::Callback(index, result)), None) => {
                let known = self.outcome.callbacks.remove(&index).unwrap_or(arguments.to_vec());
                self.outcome.has_lost_track |= known.len() != arguments.len();
                let joined = known.iter().zip(arguments).map(|(a, b)| self.join(a, b));
                self.outcome.callbacks.insert(index, joined.collect());
                self.lose_track(arguments);
                result.into()
            }
            _ => {
                self.outcome.has_lost_track |= callee.kinds.meets(Kinds::PROCEDURE);
                self.lose_track(arguments);
                Shape::unknown()
            }
        }
    }

    pub(super) fn lose_track(&mut self, arguments: &[Shape<'a>]) {
        self.outcome.has_lost_track |= arguments.iter().any(|it| it.kinds.meets(Kinds::PROCEDURE));
    }

    /// Follows a call into `clause`. It `may_skip` that, if enough have been followed already.
    pub(super) fn enter(
        &mut self,
        clause: &'a Clause,
        arguments: &[Shape<'a>],
        rest: Option<&Shape<'a>>,
        may_skip: bool,
    ) -> Shape<'a> {
        let (key, required) = (clause as *const Clause, clause.arity().required);
        if let Some(whole) = self.whole
            && may_skip
            && !self.visited.contains_key(&key)
            && !self.cells.contains_key(&Cell::Result(key))
        {
            let Some(left) = self.allowance.checked_sub(1) else {
                self.outcome.has_lost_track = true;
                return whole.result(clause).as_outer();
            };
            self.allowance = left;
        }
        let mut has_grown = false;
        for (index, parameter) in clause.parameters.iter().enumerate() {
            let shape = if index < required {
                arguments.get(index).or(rest).cloned().unwrap_or_default()
            } else {
                let more = arguments.get(required..).unwrap_or_default();
                let item = more.iter().chain(rest).fold(Shape::default(), |a, b| self.join(&a, b));
                Shape::list(if more.is_empty() { Kinds::LIST } else { Kinds::PROPER }, &item)
            };
            has_grown |= self.bind(parameter, &shape);
        }
        if self.visited.get(&key).is_none_or(|is_under_way| has_grown && !is_under_way) {
            self.visited.insert(key, true);
            let outer = std::mem::take(&mut self.guards);
            let shape = self.evaluate(&clause.body);
            self.guards = outer;
            self.store(Cell::Result(key), &shape);
            self.visited.insert(key, false);
        }
        self.result(clause)
    }
}
