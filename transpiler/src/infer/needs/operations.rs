//! What primitives and the procedures of the standard library need of their arguments.

use super::{Analysis, Calls, Demand, Need, Needs, Uses, returned};
use crate::infer::Kinds;
use crate::infer::shape::Callee;
use crate::infer::standard::{Model, Outcome, changed_argument, model};
use crate::ir::Constant;
use crate::ir::tree::Expr;
use schemite_runtime::primitives::{Effect, Intrinsic, Primitive, Relation, Type};

/// What the row of `primitive` says that it needs of the argument at `index`.
pub fn need_of_primitive(primitive: &Primitive, index: usize) -> Need {
    let need = Need::of(Kinds::accepted_as(primitive.signature.argument(index)), Uses::PASSED);
    if changed_argument(primitive.name) == Some(index) { need.with(Uses::CHANGED) } else { need }
}

impl<'a> Analysis<'a, '_> {
    pub(super) fn primitive(
        &mut self,
        primitive: &'static Primitive,
        operands: &'a [Expr],
        wanted: Need,
    ) -> Needs<'a> {
        match model(primitive.name) {
            Some(Model::Tests(_) | Model::Lists(_)) | None => {}
            Some(model) => return self.standard(primitive.name, model, operands, wanted),
        }
        let needs = self.operands(operands, |this, index| {
            let need = this.argument(primitive, operands, index, wanted);
            let is_changed = changed_argument(primitive.name) == Some(index);
            if is_changed { need.with(Uses::CHANGED) } else { need }
        });
        Needs { raises: needs.raises || primitive.signature.result == Type::Never, ..needs }
    }

    /// What `primitive` needs of the operand at `index`, if its result is to be as `wanted`.
    fn argument(
        &self,
        primitive: &Primitive,
        operands: &'a [Expr],
        index: usize,
        wanted: Need,
    ) -> Need {
        let signature = &primitive.signature;
        let kinds = Kinds::accepted_as(signature.argument(index));
        let read = Need::of(kinds, Uses::READ);
        let sequence = |item| Need::walked(kinds, item);
        match (signature.intrinsic, index) {
            (Some(intrinsic), _) if kinds.is_within(Kinds::NUMBER) => {
                self.number(intrinsic, kinds, operands, index, wanted.whole)
            }
            (Some(Intrinsic::Not), _) => Need::of(kinds, Uses::TRUTH),
            (Some(Intrinsic::Car), _) => Need { item: wanted.whole, ..read },
            (Some(Intrinsic::Cdr), _) => {
                let uses = wanted.whole.uses.only(Uses::WALKED | Uses::CHANGED);
                Need { item: wanted.item, ..read.with(uses) }
            }
            (Some(Intrinsic::Ref), 0) if kinds == Kinds::VECTOR => {
                // A vector that is read at fixed places is a record in all but name.
                let is_fixed = matches!(operands.get(1), Some(Expr::Constant(_)));
                if is_fixed {
                    Need { item: Demand::of(Kinds::ANY, Uses::TESTED), ..read }
                } else {
                    sequence(wanted.whole)
                }
            }
            (Some(Intrinsic::RecordRef | Intrinsic::RecordSet), 0) => {
                let record = operands.get(1).and_then(|it| self.code.records.named_by(it));
                Demand { record, ..Demand::of(Kinds::RECORD, Uses::READ) }.into()
            }
            (Some(Intrinsic::MakeRecord), 1..) if !operands.is_empty() => {
                self.field(&operands[0], index - 1)
            }
            (Some(Intrinsic::CallWithValues), 0) => Need::called(Calls::With(0), returned().whole),
            (Some(Intrinsic::CallWithValues), _) => Need::called(Calls::Variously, wanted.whole),
            (Some(Intrinsic::Values), _) if operands.len() == 1 => wanted,
            (Some(Intrinsic::Values), _) => returned(),
            _ if signature.result == Type::Never => Need::default(),
            _ if kinds == Kinds::LIST => match signature.result {
                Type::String => sequence(Demand::of(Kinds::CHAR, Uses::READ)),
                _ => sequence(Demand::default()),
            },
            _ if kinds != Kinds::ANY && kinds != Kinds::PROCEDURE => read,
            (Some(Intrinsic::Is(Type::Procedure)), _) => read.with(Uses::TESTED | Uses::DISPATCHED),
            _ if signature.result == Type::Boolean => read.with(Uses::TESTED),
            (Some(_), _) => read.with(Uses::KEPT),
            _ if signature.effect == Effect::Writes && primitive.name.ends_with('!') => {
                read.with(Uses::KEPT)
            }
            _ => read.with(Uses::PASSED),
        }
    }

    /// The need of a number, with what its neighbours suggest of its kind.
    fn number(
        &self,
        intrinsic: Intrinsic,
        kinds: Kinds,
        operands: &'a [Expr],
        index: usize,
        result: Demand,
    ) -> Need {
        use Intrinsic::*;
        let others = || operands.iter().enumerate().filter(|(at, _)| *at != index).map(|it| it.1);
        let beside = |wanted| others().any(|other| self.glance(other).is_within(wanted));
        let is_step = others().any(
            |it| matches!(it, Expr::Constant(Constant::Immediate(n)) if n.as_fixnum() == Some(1)),
        );
        let is_computed = others().all(|it| !matches!(it, Expr::Constant(_)));
        let inherited = match result.kinds {
            Kinds::FLOAT => Uses::MEASURES,
            kinds if kinds.is_within(Kinds::INTEGER) => {
                result.uses.only(Uses::MASKED) | Uses::COUNTS
            }
            _ => result.uses.only(Uses::NUMERIC),
        };
        let (kinds, uses) = match intrinsic {
            _ if beside(Kinds::WORD) => (kinds & Kinds::INTEGER, Uses::MASKED),
            And | Ior | Xor | Complement => (kinds, inherited),
            Shift | ShiftLeft | ShiftRight if index == 0 => (kinds, inherited),
            Power if index == 1 => (kinds, Uses::COUNTS),
            _ if kinds != Kinds::NUMBER => (kinds, Uses::default()),
            _ if beside(Kinds::FLOAT) => (kinds, Uses::MEASURES),
            Quotient | Remainder | Div | Modulo | Even | Odd => (Kinds::INTEGER, Uses::default()),
            Divide | PrincipalRoot | KeepsFlonum | Floor | Ceiling | Truncate | Round => {
                (kinds, Uses::MEASURES)
            }
            Add | Subtract if is_step => (kinds, inherited | Uses::COUNTS),
            Add | Subtract | Multiply | Max | Min | Abs | Power => (kinds, inherited),
            Compare(relation)
                if beside(Kinds::INTEGER) && (is_computed || relation == Relation::Equal) =>
            {
                (kinds, Uses::COUNTS)
            }
            _ => (kinds, Uses::default()),
        };
        Need::of(kinds, uses | Uses::READ)
    }

    /// What `expression` may be, as far as is plain without following it.
    fn glance(&self, expression: &'a Expr) -> Kinds {
        match expression {
            Expr::Constant(constant) => Kinds::of_constant(constant),
            Expr::Local(var) => self.flow.variable(var).kinds,
            Expr::Global(global) => self.flow.global(global).kinds,
            _ => expression
                .intrinsic()
                .map_or(Kinds::UNKNOWN, |it| Kinds::given_as(it.1.signature.result)),
        }
    }

    pub(super) fn standard(
        &mut self,
        name: &str,
        model: Model,
        operands: &'a [Expr],
        wanted: Need,
    ) -> Needs<'a> {
        let needs = self.operands(operands, |this, index| {
            let need = this.modelled(model, operands, index, wanted);
            match changed_argument(name) {
                Some(changed) => {
                    need.with(if changed == index { Uses::CHANGED } else { Uses::KEPT })
                }
                None => need,
            }
        });
        Needs { raises: needs.raises || matches!(model, Model::Typed(_, Kinds::NONE)), ..needs }
    }

    fn modelled(&self, model: Model, operands: &'a [Expr], index: usize, wanted: Need) -> Need {
        let count = operands.len();
        let passed = returned().whole;
        match (model, index) {
            (Model::Typed(_, Kinds::NONE), _) => Need::default(),
            (Model::Typed(taken, _), _) => Need::of(
                taken.get(index).or(taken.last()).copied().unwrap_or(Kinds::ANY),
                Uses::PASSED,
            ),
            (Model::Wraps(taken, _), _) => {
                let taken = taken.get(index).or(taken.last());
                Need::of(taken.map_or(Kinds::ANY, |it| Kinds::accepted_as(*it)), Uses::PASSED)
            }
            (Model::Tests(_), _) => Need::of(Kinds::ANY, Uses::READ | Uses::TESTED),
            (Model::Traverses(_, outcome), 0) => {
                let result = match outcome {
                    Outcome::Just(Kinds::UNSPECIFIED) => Demand::default(),
                    Outcome::Results | Outcome::Just(Kinds::VECTOR | Kinds::STRING) => passed,
                    Outcome::Verdict => {
                        wanted.whole.and(Demand::of(Kinds::ANY, Uses::TRUTH), &self.code.records)
                    }
                    _ => Demand::of(Kinds::ANY, Uses::TRUTH),
                };
                Need::called(Calls::With(count - usize::from(outcome != Outcome::Sorted)), result)
            }
            (Model::Traverses(over, _), _) => {
                Need::walked(over, self.applied(&operands[0], count - 1, index - 1))
            }
            (Model::Folds { .. }, 0) => Need::called(Calls::With(count - 1), passed),
            (Model::Folds { accumulator_is_first }, _) => {
                let at = if accumulator_is_first {
                    index - 1
                } else {
                    (index + count - 3) % (count - 1)
                };
                let demand = self.applied(&operands[0], count - 1, at);
                if index == 1 {
                    Need::from(demand).with(Uses::PASSED)
                } else {
                    Need::walked(Kinds::LIST, demand)
                }
            }
            (Model::Runs(at, given), _) if at == index => {
                Need::called(Calls::With(given), wanted.whole)
            }
            (Model::Captures(at, given, _), _) if at == index => {
                Need::called(Calls::With(given), Demand::default())
            }
            (Model::CallCc, _) => Need::called(Calls::With(1), wanted.whole),
            (Model::Guard, _) => Need::called(Calls::With(index * 2), wanted.whole),
            (Model::Selects(at), _) if at == index => Need::walked(Kinds::LIST, wanted.item),
            (Model::Picks, 0) => Need::walked(Kinds::LIST, wanted.whole),
            (Model::Picks | Model::Selects(0) | Model::Divides(_), _) => {
                Need::of(Kinds::INTEGER, Uses::READ)
            }
            (Model::Append, _) => Need::walked(Kinds::LIST, wanted.item),
            (Model::Scales, _) => {
                Need::of(Kinds::NUMBER, Uses::READ | wanted.whole.uses.only(Uses::NUMERIC))
            }
            (Model::Measures, _) => Need::of(Kinds::NUMBER, Uses::READ | Uses::MEASURES),
            (Model::Apply, 0) => Need::called(Calls::Variously, wanted.whole),
            (Model::Apply, _) => self.spread(&operands[0], index - 1, index + 1 == count),
            _ => returned(),
        }
    }

    /// What `procedure` demands of the argument at `index`, if it is given `count`.
    fn applied(&self, procedure: &'a Expr, count: usize, index: usize) -> Demand {
        match self.callee(procedure) {
            Some(Callee::Lambda(lambda)) if let Some(at) = lambda.clause_for(count) => {
                self.parameter(&lambda.clauses[at], index).whole
            }
            Some(Callee::Primitive(primitive)) => {
                self.argument(primitive, &[], index, returned()).whole
            }
            _ => returned().whole,
        }
    }

    /// What `apply` needs of the argument at `index` for `procedure`, or of the list that starts there.
    fn spread(&self, procedure: &'a Expr, index: usize, is_list: bool) -> Need {
        match self.callee(procedure) {
            Some(Callee::Lambda(lambda)) if let [clause] = &lambda.clauses[..] => {
                match clause.parameters.get(index) {
                    _ if !is_list => self.parameter(clause, index),
                    Some(rest) if index == clause.arity().required => {
                        self.parameters.get(rest).copied().unwrap_or_default()
                    }
                    _ => Need::of(Kinds::LIST, Uses::PASSED),
                }
            }
            Some(Callee::Primitive(primitive))
                if !is_list || primitive.case(u8::MAX.into()).is_some() =>
            {
                match self.argument(primitive, &[], index, returned()) {
                    need if is_list => Need::walked(Kinds::LIST, need.whole),
                    need => need,
                }
            }
            _ => Need::of(if is_list { Kinds::LIST } else { Kinds::ANY }, Uses::PASSED),
        }
    }
}
