//! What primitives and the procedures of the standard library give.

use super::{Cell, Flow, numbers};
use crate::infer::code::primitive_call;
use crate::infer::shape::Callee;
use crate::infer::standard::{self, Model, Outcome, model};
use crate::infer::{Kinds, Shape};
use crate::ir::Constant;
use crate::ir::tree::{Expr, Operator};
use schemite_runtime::primitives::{Intrinsic, Primitive, Type};
use schemite_runtime::reader::Atom;
use schemite_runtime::syntax::Datum;

impl<'a> Flow<'a, '_> {
    pub(super) fn operation(
        &mut self,
        operator: &'a Operator,
        operands: &'a [Expr],
        arguments: &[Shape<'a>],
    ) -> Shape<'a> {
        match (operator, operands) {
            (Operator::Primitive(primitive), _) => self.primitive(primitive, operands, arguments),
            (Operator::CheckDefined(_), _) => arguments[0].clone(),
            (Operator::Unbox, [Expr::Local(var)]) => {
                let is_own = |whole: &Flow| {
                    self.variables.contains_key(var) && !whole.shared_boxes.contains(var)
                };
                match self.whole.is_none_or(is_own) {
                    true => self.load(&Cell::Shared(var)),
                    false => self.load_shared(&Cell::Shared(var)),
                }
            }
            (Operator::SetBox, [Expr::Local(var), _]) => {
                self.store(Cell::Shared(var), &arguments[1]);
                Kinds::UNSPECIFIED.into()
            }
            (Operator::SetGlobal(global), _) => {
                self.store(Cell::Global(global), &arguments[0]);
                Kinds::UNSPECIFIED.into()
            }
            _ => Shape::unknown(),
        }
    }

    /// `operands` are the expressions for the `arguments`, or else none.
    pub(super) fn primitive(
        &mut self,
        primitive: &'static Primitive,
        operands: &'a [Expr],
        arguments: &[Shape<'a>],
    ) -> Shape<'a> {
        let signature = &primitive.signature;
        let is_refused = |(index, argument): (usize, &Shape)| {
            argument.kinds.narrowed(Kinds::accepted_as(signature.argument(index))).is_empty()
        };
        let takes_so_many = primitive.cases.is_empty() || primitive.case(arguments.len()).is_some();
        if !takes_so_many || arguments.iter().enumerate().any(is_refused) {
            return Shape::default();
        } else if signature.result == Type::Never {
            self.note_error(operands, arguments);
            return Shape::default();
        }
        let literal = |index: usize| {
            let operand = operands.get(index)?;
            Some(self.code.definition(operand).unwrap_or(operand))
        };
        if let Some(kinds) = numbers::result(primitive, arguments, literal) {
            return kinds.into();
        }
        self.note_if(
            primitive.is(Intrinsic::SetCar)
                || primitive.is(Intrinsic::SetCdr)
                || primitive.name == "list-set!",
            |flow| &mut flow.changes_pairs,
        );
        let intrinsic = signature.intrinsic.and_then(|it| self.intrinsic(it, operands, arguments));
        intrinsic.unwrap_or_else(|| match model(primitive.name) {
            Some(Model::Tests(_)) | None => Kinds::given_as(signature.result).into(),
            Some(model) => self.standard(model, arguments),
        })
    }

    /// A call with `arguments`, and then any number more that are `rest`.
    pub(super) fn primitive_of_list(
        &mut self,
        primitive: &'static Primitive,
        arguments: &[Shape<'a>],
        rest: &Shape<'a>,
    ) -> Shape<'a> {
        let is_variadic = primitive.signature.folds || primitive.name == "append";
        let mut result = Shape::default();
        for more in (0..=2).filter(|_| is_variadic) {
            let shape =
                self.primitive(primitive, &[], &[arguments, &vec![rest.clone(); more]].concat());
            result = self.join(&result, &shape);
        }
        if is_variadic { result } else { Kinds::given_as(primitive.signature.result).into() }
    }

    fn note_if(&mut self, condition: bool, flag: fn(&mut Self) -> &mut bool) {
        if condition && !std::mem::replace(flag(self), true) {
            self.has_changed = true;
        }
    }

    fn intrinsic(
        &mut self,
        intrinsic: Intrinsic,
        operands: &'a [Expr],
        arguments: &[Shape<'a>],
    ) -> Option<Shape<'a>> {
        let records = &self.code.records;
        Some(match (intrinsic, arguments) {
            (Intrinsic::Values, _) => Shape::of_values(arguments),
            (Intrinsic::CallWithValues, [producer, consumer]) => {
                let given = self.apply(producer, &[]);
                let several = given.values.as_deref().filter(|_| given.kinds == Kinds::VALUES);
                match several {
                    Some(values) => self.apply(consumer, values),
                    None if given.is_never() => given,
                    None if given
                        .kinds
                        .meets(Kinds::VALUES | Kinds::UNKNOWN | Kinds::UNSPECIFIED) =>
                    {
                        self.apply_to_list(consumer, &[], Some(&Shape::unknown()))
                    }
                    None => self.apply(consumer, &[given]),
                }
            }
            (Intrinsic::List, []) => Kinds::NULL.into(),
            (Intrinsic::List, _) => Shape::list(Kinds::PROPER, &self.join_all(arguments)),
            (Intrinsic::Cons | Intrinsic::ConsStar, [items @ .., _, tail]) => {
                let first = self.join_all(&arguments[..=items.len()]);
                match tail.kinds.is_within(Kinds::LIST) {
                    true => Shape::list(Kinds::PROPER, &self.join(&first, &tail.item())),
                    false => Kinds::DOTTED.into(),
                }
            }
            (Intrinsic::Car | Intrinsic::Cadr, [list]) => self.item_of(list),
            (Intrinsic::Ref, [vector, _]) => vector.element()?,
            (Intrinsic::Cdr | Intrinsic::Cddr, [list]) => {
                let is_proper = list.narrowed(Kinds::PAIR).kinds == Kinds::PROPER;
                (is_proper && !self.changes_pairs)
                    .then(|| Shape::list(Kinds::LIST, &list.item()))?
            }
            (Intrinsic::MakeRecord, [_, fields @ ..]) => {
                let id = records.named_by(operands.first()?)?;
                for (position, shape) in fields.iter().enumerate() {
                    self.store(Cell::Field(records.owner(id, position), position), shape);
                }
                Shape::of_record(id)
            }
            (Intrinsic::RecordRef | Intrinsic::RecordSet, [record, ..]) => {
                let field = records.field(operands);
                let wanted = operands.get(1).and_then(|it| records.named_by(it));
                let is_related = |(a, b)| records.extends(a, b) || records.extends(b, a);
                let may_fit = record.kinds.meets(Kinds::UNKNOWN)
                    || record.kinds.meets(Kinds::RECORD)
                        && record.record.zip(wanted).is_none_or(is_related);
                let cell = field.map(|(id, at)| Cell::Field(records.owner(id, at), at));
                match (cell, arguments.get(4)) {
                    _ if !may_fit => Shape::default(),
                    (Some(cell), Some(value)) => {
                        self.store(cell, value);
                        Kinds::UNSPECIFIED.into()
                    }
                    (Some(cell), None) if !self.reflects => self.load_shared(&cell),
                    _ => return None,
                }
            }
            _ => return None,
        })
    }

    pub(super) fn join_all(&self, shapes: &[Shape<'a>]) -> Shape<'a> {
        shapes.iter().fold(Shape::default(), |all, shape| self.join(&all, shape))
    }

    /// What the items of `list` may be, which is anything if the program changes pairs.
    fn item_of(&self, list: &Shape<'a>) -> Shape<'a> {
        match list.item() {
            item if self.changes_pairs && !item.is_never() => Shape::unknown(),
            item => item,
        }
    }

    pub(super) fn standard(&mut self, model: Model, arguments: &[Shape<'a>]) -> Shape<'a> {
        let unknowns = |count| vec![Shape::unknown(); count];
        let kinds = Vec::from_iter(arguments.iter().map(|argument| argument.kinds));
        match (model, arguments) {
            (Model::Typed(_, result), _) => {
                self.lose_track(arguments);
                result.into()
            }
            (Model::Wraps(_, result), _) => {
                self.lose_track(arguments);
                Kinds::given_as(result).into()
            }
            (Model::Tests(_), _) => Kinds::BOOLEAN.into(),
            (Model::Traverses(over, outcome), [procedure, sequences @ ..])
                if !sequences.is_empty() =>
            {
                self.traverse(procedure, sequences, over, outcome)
            }
            (Model::Folds { accumulator_is_first }, [procedure, first, lists @ ..]) => {
                let mut result = first.clone();
                loop {
                    let mut given = Vec::from_iter(lists.iter().map(|list| self.item_of(list)));
                    given
                        .insert(if accumulator_is_first { 0 } else { lists.len() }, result.clone());
                    let next = self.apply(procedure, &given);
                    match self.join(&result, &next) {
                        joined if joined == result => return result,
                        joined => result = joined,
                    }
                }
            }
            (Model::Runs(index, count), _) if index < arguments.len() => {
                self.lose_track(&[&arguments[..index], &arguments[index + 1..]].concat());
                self.apply(&arguments[index], &unknowns(count))
            }
            (Model::Captures(index, count, result), _) if index < arguments.len() => {
                self.apply(&arguments[index], &unknowns(count));
                result.into()
            }
            (Model::Selects(index), _) if index < arguments.len() => {
                Shape::list(Kinds::LIST, &self.item_of(&arguments[index]))
            }
            (Model::Picks, [list, _]) => self.item_of(list),
            (Model::Lists(item), _) => Shape::list(Kinds::LIST, &item.into()),
            (Model::Scales, _) => numbers::contagion(&kinds).into(),
            (Model::Measures, _) => Kinds::FLOAT.into(),
            (Model::Divides(count), _) => {
                Shape::of_values(&vec![numbers::rounded(numbers::contagion(&kinds)).into(); count])
            }
            (Model::LooksUp, [.., default]) => self.join(&Shape::unknown(), default),
            (Model::Append, [.., last]) if last.kinds.is_within(Kinds::LIST) => {
                let items = Vec::from_iter(arguments.iter().map(|list| self.item_of(list)));
                Shape::list(Kinds::LIST, &self.join_all(&items))
            }
            (Model::Append, []) => Kinds::NULL.into(),
            (Model::Apply, [callee, given @ .., list]) => {
                self.apply_to_list(callee, given, Some(&self.item_of(list)))
            }
            (Model::CallCc, [receiver]) => self.with_continuation(receiver),
            (Model::Guard, [body, clauses]) => {
                let normal = self.apply(body, &[]);
                let pass_on = Callee::Standard(Model::Typed(&[], Kinds::NONE));
                let handled = self.apply(clauses, &[Shape::unknown(), pass_on.into()]);
                self.join(&normal, &handled)
            }
            (Model::MakeParameter, [first]) => Callee::Parameter(first.kinds).into(),
            (Model::MakeParameter, [first, convert]) => {
                Callee::Parameter(self.apply(convert, std::slice::from_ref(first)).kinds).into()
            }
            _ => {
                self.note_if(model == Model::Reflects, |flow| &mut flow.reflects);
                self.lose_track(arguments);
                Shape::unknown()
            }
        }
    }

    fn traverse(
        &mut self,
        procedure: &Shape<'a>,
        sequences: &[Shape<'a>],
        over: Kinds,
        outcome: Outcome,
    ) -> Shape<'a> {
        let item = |sequence| match over {
            Kinds::LIST => self.item_of(sequence),
            _ => standard::item_kinds(over).into(),
        };
        let mut items = Vec::from_iter(sequences.iter().map(item));
        items.extend((outcome == Outcome::Sorted).then(|| items[0].clone()));
        let result = self.apply(procedure, &items);
        let some_items = Shape::list(Kinds::LIST, &items[0]);
        match outcome {
            Outcome::Results => Shape::list(Kinds::LIST, &result),
            Outcome::Verdict => self.join(&result, &Kinds::BOOLEAN.into()),
            Outcome::Items | Outcome::Sorted => some_items,
            Outcome::Halves => Shape::of_values(&[some_items.clone(), some_items]),
            Outcome::Item => self.join(&items[0], &Kinds::FALSE.into()),
            Outcome::Just(kinds) => kinds.into(),
        }
    }

    /// What `call/cc` gives. That is known only if the continuation is just called.
    fn with_continuation(&mut self, receiver: &Shape<'a>) -> Shape<'a> {
        let clause = match receiver.callee {
            Some(Callee::Lambda(lambda)) if let [clause] = &lambda.clauses[..] => Some(clause),
            _ => None,
        };
        let Some((clause, [var])) = clause.map(|it| (it, &it.parameters[..])) else {
            self.apply(receiver, &[Shape::unknown()]);
            return Shape::unknown();
        };
        let (mut uses, mut calls) = (0, 0);
        let is_it = |expression: &Expr| matches!(expression, Expr::Local(other) if other == var);
        clause.body.walk(&mut |expression| {
            uses += usize::from(is_it(expression));
            calls += usize::from(matches!(expression, Expr::Call(callee, ..) if is_it(callee)));
        });
        self.continuations.extend((uses == calls).then_some(var));
        let direct = self.apply(receiver, &[Callee::Continuation(var).into()]);
        match uses == calls {
            true => self.join(&direct, &self.load_shared(&Cell::Shared(var))),
            false => Shape::unknown(),
        }
    }

    /// Notes what is raised by a call that never returns.
    pub(super) fn note_error(&mut self, operands: &'a [Expr], arguments: &[Shape<'a>]) {
        if let [raised] = arguments {
            self.raised.extend(raised.record);
        }
        let text = |expression: &Expr| match expression {
            Expr::Constant(Constant::Datum(it))
                if let Datum::Atom(Atom::String(text)) = it.datum() =>
            {
                Some(text.clone())
            }
            _ => None,
        };
        let parts = operands.first().and_then(|it| primitive_call(it, "condition"));
        let of_parts = parts.into_iter().flatten().find_map(|part| match part {
            Expr::Call(maker, message, _)
                if maker.global().is_some_and(|it| *it.name == *"make-message-condition") =>
            {
                text(message.first()?)
            }
            _ => None,
        });
        let message = of_parts.or_else(|| operands.iter().take(2).filter_map(text).next_back());
        if let Some(message) = message.filter(|it| !self.outcome.errors.contains(it)) {
            self.outcome.errors.push(message);
        }
    }
}
