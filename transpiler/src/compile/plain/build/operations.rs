//! Variables, constants and operations. A primitive that has no form of its own is called.

use super::masks::operand_demand;
use super::{Builder, Demand, Typed};
use crate::compile::plain::survey::allocates;
use crate::ir::plain::{Callee, Expr, Range, Type};
use crate::ir::tree::Operator;
use crate::ir::{Constant, tree};
use schemite_runtime::primitives::{Effect, Intrinsic, Primitive, Success, Type as Declared};
use schemite_runtime::value::Value;

fn constant(constant: &Constant) -> Typed {
    match *constant {
        _ if let Some(x) = constant.flonum() => Typed::new(Expr::Float(x), Type::Float),
        Constant::Immediate(Value::VOID) => Typed::unit(Expr::UNIT),
        Constant::Immediate(value) if let Some(b) = value.as_boolean() => {
            Typed::new(Expr::Bool(b), Type::Bool)
        }
        Constant::Immediate(value) if let Some(c) = value.as_char() => {
            Typed::new(Expr::Char(c), Type::Char)
        }
        _ => Typed::new(Expr::Constant(constant.clone()), Type::Value),
    }
}

impl<'a> Builder<'a> {
    /// The value of an expression that is neither compound nor a call.
    pub(super) fn simple(&mut self, code: &'a tree::Expr, demand: Demand) -> Typed {
        match code {
            tree::Expr::Constant(value) => constant(value),
            tree::Expr::Local(var) => self.read(self.bindings[var]),
            tree::Expr::Global(global) => {
                Typed::new(Expr::Context.method("get", [Expr::Global(global.clone())]), Type::Value)
            }
            tree::Expr::Operation(Operator::Primitive(primitive), operands, _) => {
                self.apply(code, primitive, operands, demand).unwrap_or(Typed::NEVER)
            }
            tree::Expr::Operation(operator, operands, _) => {
                self.on_variables(code, operator, operands).unwrap_or(Typed::NEVER)
            }
            _ => unreachable!("the survey allows no procedure as a value"),
        }
    }

    /// The values of `operands`, unless one gives none. `demand` is given the index of each, and
    /// the value of the next. They have no effects, so their order does not matter.
    pub(super) fn operands(
        &mut self,
        operands: &'a [tree::Expr],
        demand: impl Fn(usize, Option<&Typed>) -> Demand,
    ) -> Option<Vec<Typed>> {
        let mut values: Vec<Typed> = Vec::new();
        for (index, operand) in operands.iter().enumerate().rev() {
            let value = self.value(operand, demand(index, values.last()));
            values.push(Some(value).filter(|value| !value.is_never())?);
        }
        values.reverse();
        Some(values)
    }

    fn on_variables(
        &mut self,
        code: &tree::Expr,
        operator: &Operator,
        operands: &'a [tree::Expr],
    ) -> Option<Typed> {
        let mut values = self.operands(operands, |_, _| match operator {
            Operator::SetGlobal(_) | Operator::CheckDefined(_) => Demand::Boxed,
            _ => Demand::Exact,
        })?;
        let first = values.remove(0);
        let holder = if let Operator::MakeBox = operator { code } else { &operands[0] };
        let shared = self.unit.flow.of_expression(holder).as_box();
        let Type::Shared(content) = &shared else { unreachable!("it is asked for as one") };
        Some(match (operator, holder) {
            (Operator::Unbox, tree::Expr::Local(var))
                if self.procedure.effects.unshared.contains(var) =>
            {
                first
            }
            (Operator::Unbox, _) => Typed::new(
                self.convert(first, &shared).method("get", []).tried(),
                (**content).clone(),
            ),
            (Operator::SetBox, _) => {
                let value = self.stored(values.pop()?, content);
                Typed::unit(
                    self.convert(first, &shared).method("set", [Expr::Context, value]).tried(),
                )
            }
            (Operator::MakeBox, _) => {
                let made = Expr::Context.method("share", [self.boxed(first)]);
                let made = Typed::new(made, Type::Shared(Type::Value.into()));
                Typed::new(self.convert(made, &shared), shared)
            }
            (Operator::SetGlobal(global), _) => Typed::unit(
                Expr::Context.method("set", [Expr::Global(global.clone()), self.boxed(first)]),
            ),
            _ if first.known != Type::Value => first,
            _ => Typed::new(Expr::helper("defined", [first.code]).tried(), Type::Value),
        })
    }

    /// `value` as what an object is taken to hold. The object itself checks the range of an integer.
    pub(super) fn stored(&mut self, value: Typed, content: &Type) -> Expr {
        self.convert(value, if *content == Type::FIXNUM { &Type::I64 } else { content })
    }

    fn apply(
        &mut self,
        code: &'a tree::Expr,
        primitive: &'static Primitive,
        operands: &'a [tree::Expr],
        demand: Demand,
    ) -> Option<Typed> {
        let intrinsic = primitive.signature.intrinsic;
        match (intrinsic, operands) {
            (Some(Intrinsic::Not), _)
            | (Some(Intrinsic::Compare(_)), [_, _])
            | (Some(Intrinsic::CompareToZero(_)), _) => {
                return Some(Typed::new(self.condition(code)?.code, Type::Bool));
            }
            _ if let Some(rounding) = self.rounding(primitive, operands) => {
                return self.round(rounding);
            }
            _ => {}
        }
        let constants = self.unit.constants;
        let values = self.operands(operands, |index, next| {
            match (intrinsic, next.and_then(|it| it.known.range())) {
                // A count that is not a constant may yet be known to shift to the left.
                (Some(Intrinsic::Shift), Some(Range(0.., _)))
                    if demand == Demand::Low
                        && primitive.signature.argument(0) != Declared::Fixnum =>
                {
                    demand
                }
                _ => operand_demand(code, index, demand, constants),
            }
        })?;
        let native = intrinsic.and_then(|intrinsic| {
            self.on_objects(intrinsic, code, primitive, operands, &values, demand)
                .or_else(|| self.on_numbers(intrinsic, code, primitive, operands, &values, demand))
        });
        Some(native.unwrap_or_else(|| self.call_primitive(primitive, values)))
    }

    pub(super) fn call_primitive(
        &mut self,
        primitive: &'static Primitive,
        values: Vec<Typed>,
    ) -> Typed {
        let (count, signature) = (values.len(), &primitive.signature);
        let case = primitive.case(count).expect("an operation has a fitting case");
        let mut arguments = Vec::from_iter(values.into_iter().map(|value| self.boxed(value)));
        if case.takes_slice {
            arguments = vec![Expr::Slice(arguments)];
        }
        arguments.insert(0, Expr::Machine);
        self.is_lasting |= !signature.is_quick;
        let call = Expr::Call(Callee::Primitive(primitive, count), arguments);
        let call = if case.returns.can_fail { call.tried() } else { call };
        let may_allocate = signature.effect != Effect::Writes
            && signature.result.bounds().is_none()
            && signature.result != Declared::Char;
        match case.returns.success {
            Success::Boolean => Typed::new(call, Type::Bool),
            Success::Unspecified => Typed::unit(call),
            Success::Never => Typed::NEVER,
            Success::Value if may_allocate && !allocates(primitive) => {
                Typed::new(Expr::Context.method("tally", [call]), Type::Value)
            }
            Success::Value => Typed::new(call, Type::Value),
        }
    }
}
