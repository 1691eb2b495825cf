//! The primitives on pairs, sequences, records and characters.

use super::conditions::ordered;
use super::{Builder, Demand, Typed};
use crate::ir::plain::{Callee, Element, Expr, Range, Type, Width};
use crate::ir::{Constant, Global, tree};
use schemite_runtime::primitives::{Intrinsic, Primitive, Relation, Type as Declared};
use schemite_runtime::value::Value;

/// The most values that are kept as a tuple.
const MAX_VALUES: usize = 8;

const OCTET: Type = Type::Integer(Width::I64, Range(0, u8::MAX as i128));

fn boolean(code: Expr) -> Typed {
    Typed::new(code, Type::Bool)
}

fn element_of(sequence: &Type) -> Type {
    match sequence {
        Type::Vector(element) => (**element).clone(),
        Type::Slice(Element::Char) => Type::Char,
        Type::Slice(Element::Octet) => OCTET,
        Type::Slice(Element::Double) => Type::Float,
        _ => Type::U64,
    }
}

impl Builder<'_> {
    /// The operation `code`, if it is one of those and has a form of its own.
    pub(super) fn on_objects(
        &mut self,
        intrinsic: Intrinsic,
        code: &tree::Expr,
        primitive: &Primitive,
        operands: &[tree::Expr],
        values: &[Typed],
        demand: Demand,
    ) -> Option<Typed> {
        use Intrinsic::*;
        let mut boxed = |index: usize| self.boxed(values[index].clone());
        let part = |parts: &[&'static str], pair| {
            Typed::new(
                parts.iter().fold(pair, |pair, part| Expr::helper(part, [pair]).tried()),
                Type::Value,
            )
        };
        Some(match (intrinsic, values) {
            (Is(Declared::Null), _) => boolean(ordered(
                Relation::Equal,
                boxed(0),
                Expr::Constant(Constant::Immediate(Value::NULL)),
            )),
            (Is(Declared::Pair), _) => boolean(Expr::helper("is_pair", [boxed(0)])),
            (Eq | Equivalent, [a, b])
                if let Some((x, y)) = a.known.range().zip(b.known.range()) =>
            {
                let width = self.common_width(&[a, b], x.hull(y));
                boolean(ordered(
                    Relation::Equal,
                    self.widened(a.clone(), width),
                    self.widened(b.clone(), width),
                ))
            }
            (Eq | Equivalent, [a, b])
                if a.known == b.known && matches!(a.known, Type::Char | Type::Bool) =>
            {
                boolean(ordered(Relation::Equal, a.code.clone(), b.code.clone()))
            }
            (Eq, _) => boolean(ordered(Relation::Equal, boxed(0), boxed(1))),
            (Values, [only]) => only.clone(),
            (Values, [_, _, ..]) if values.len() <= MAX_VALUES => {
                let (parts, types): (_, Vec<_>) =
                    values.iter().cloned().map(|it| (it.code, it.known)).unzip();
                Typed::new(Expr::Tuple(parts), Type::Tuple(types.into()))
            }

            (Cons, _) => {
                Typed::new(Expr::Context.method("cons", [boxed(0), boxed(1)]), Type::Value)
            }
            (Car, _) => part(&["car"], boxed(0)),
            (Cdr, _) => part(&["cdr"], boxed(0)),
            (Caar, _) => part(&["car", "car"], boxed(0)),
            (Cadr, _) => part(&["cdr", "car"], boxed(0)),
            (Cdar, _) => part(&["car", "cdr"], boxed(0)),
            (Cddr, _) => part(&["cdr", "cdr"], boxed(0)),
            (SetCar, _) => {
                Typed::unit(Expr::Context.method("set_car", [boxed(0), boxed(1)]).tried())
            }
            (SetCdr, _) => {
                Typed::unit(Expr::Context.method("set_cdr", [boxed(0), boxed(1)]).tried())
            }

            (Make, [length, fill @ ..]) => {
                self.new_sequence(code, primitive, length.clone(), fill.first().cloned())?
            }
            (Length | Ref | Set, _) => self.on_sequence(primitive, operands, values)?,
            (Load(_) | Store(_), _) => self.on_bytes(intrinsic, operands, values)?,
            (MakeRecord | IsRecord | RecordRef | RecordSet, _) => {
                self.on_record(intrinsic, code, operands, values, demand)?
            }

            (DoubleRef | DoubleSet, [record, _, _, index, value @ ..]) => {
                let (descriptor, fields) = self.record_type(&operands[1])?;
                let field = Expr::Field(
                    descriptor.clone(),
                    fields + usize::try_from(index.literal()?).ok()?,
                );
                let record = self.convert(record.clone(), &Type::Record(descriptor.clone()));
                match value {
                    [value] => Typed::unit(
                        record.method("write", [field, self.convert(value.clone(), &Type::Float)]),
                    ),
                    _ => Typed::new(record.method("read", [field]), Type::Float),
                }
            }

            (CharCode, [char]) => {
                let code = self.convert(char.clone(), &Type::Char).cast("i64");
                Typed::new(code, Type::integer(Range(0, char::MAX as i128)))
            }
            (CodeChar, [code]) => Typed::new(
                Expr::helper("character", [self.convert(code.clone(), &Type::I64)]).tried(),
                Type::Char,
            ),
            _ => return None,
        })
    }

    /// The type of the sequences that `code` gives, which a primitive's row has as `declared`.
    fn sequence_type(&self, declared: Declared, code: &tree::Expr) -> Option<Type> {
        Some(Type::Slice(match declared {
            Declared::Vector => return Some(self.unit.flow.of_expression(code).as_vector()),
            Declared::String => Element::Char,
            Declared::Bytevector => Element::Octet,
            Declared::Doubles => Element::Double,
            Declared::Words => Element::Word,
            _ => return None,
        }))
    }

    fn new_sequence(
        &mut self,
        code: &tree::Expr,
        primitive: &Primitive,
        length: Typed,
        fill: Option<Typed>,
    ) -> Option<Typed> {
        let made = self.sequence_type(primitive.signature.result, code)?;
        let element = element_of(&made);
        let (new, fill) = match (&made, fill) {
            (Type::Vector(_), None) if element == Type::FIXNUM => {
                ("Vector::new", Typed::integer(0).code)
            }
            (Type::Vector(_), Some(fill)) => ("Vector::new", self.stored(fill, &element)),
            // It may be filled with a negative byte too.
            (Type::Slice(Element::Octet), Some(fill)) => {
                fill.known
                    .range()
                    .filter(|&range| OCTET.range().is_some_and(|octet| octet.holds(range)))?;
                ("Slice::new", fill.code.cast("u8"))
            }
            (_, fill) => ("Slice::new", self.convert(fill?, &element)),
        };
        self.is_lasting = true;
        Some(Typed::new(
            Expr::helper(new, [Expr::Context, self.convert(length, &Type::I64), fill]).tried(),
            made,
        ))
    }

    /// The length of a sequence, an element, or a change of one, by the number of `values`.
    fn on_sequence(
        &mut self,
        primitive: &Primitive,
        operands: &[tree::Expr],
        values: &[Typed],
    ) -> Option<Typed> {
        let (sequence, rest) = values.split_first()?;
        let wanted = match primitive.signature.argument(0) {
            Declared::Vector if matches!(sequence.known, Type::Vector(_)) => sequence.known.clone(),
            declared => self.sequence_type(declared, &operands[0])?,
        };
        let element = element_of(&wanted);
        let sequence = self.convert(sequence.clone(), &wanted);
        let Some((index, rest)) = rest.split_first() else {
            return Some(Typed::new(sequence.method("len", []), Type::integer(Range::LENGTH)));
        };
        let index = self.convert(index.clone(), &Type::I64);
        let Some(value) = rest.first().cloned() else {
            let found = sequence.method("get", [index]).tried();
            return Some(Typed::new(
                if element == OCTET { found.cast("i64") } else { found },
                element,
            ));
        };
        // A change is a statement, which stays before all that relies on this.
        if let Some(index) = self.steady_variable(&operands[1]) {
            self.narrow(index, Range::LENGTH);
        }
        let change = match wanted {
            Type::Vector(_) => {
                sequence.method("set", [Expr::Context, index, self.stored(value, &element)])
            }
            Type::Slice(Element::Octet) => sequence.method("set", [index, self.octet(value)]),
            _ => sequence.method("set", [index, self.convert(value, &element)]),
        };
        Some(Typed::unit(change.tried()))
    }

    fn record_type<'b>(&self, descriptor: &'b tree::Expr) -> Option<(&'b Global, usize)> {
        let tree::Expr::Global(descriptor) = descriptor else { return None };
        Some((descriptor, self.unit.records.find(descriptor)?.fields.len()))
    }

    fn on_record(
        &mut self,
        intrinsic: Intrinsic,
        code: &tree::Expr,
        operands: &[tree::Expr],
        values: &[Typed],
        demand: Demand,
    ) -> Option<Typed> {
        let (descriptor, fields) =
            self.record_type(operands.get(usize::from(intrinsic != Intrinsic::MakeRecord))?)?;
        let (of, record) = (Expr::RecordType(descriptor.clone()), Type::Record(descriptor.clone()));
        if intrinsic == Intrinsic::MakeRecord {
            let fields = values[1..].iter().map(|value| self.boxed(value.clone())).collect();
            return Some(Typed::new(
                Expr::Context.method("make", [of, Expr::Slice(fields)]).tried(),
                record,
            ));
        } else if intrinsic == Intrinsic::IsRecord {
            return Some(boolean(
                Expr::Context.method("is_record", [of, self.boxed(values[0].clone())]),
            ));
        }
        let index = usize::try_from(values[3].literal()?).ok().filter(|&index| index < fields)?;
        let field = Expr::Field(descriptor.clone(), index);
        let record = self.convert(values[0].clone(), &record);
        if let Some(value) = values.get(4).cloned() {
            return Some(Typed::unit(
                record.method("set", [Expr::Context, field, value.code]).tried(),
            ));
        }
        let found = self.unit.flow.of_expression(code);
        let content = match found.likely(self.unit.records) {
            Type::Record(_) => Type::Value,
            likely => {
                if found.are_examined() && demand != Demand::Boxed {
                    likely
                } else {
                    Type::Value
                }
            }
        };
        Some(Typed::new(
            Expr::Call(Callee::Typed("get", content.clone()), vec![record, field]).tried(),
            content,
        ))
    }
}
