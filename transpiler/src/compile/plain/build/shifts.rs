//! Shifts of exact integers, and fields of their bits.

use super::integers::{Integers, integer};
use super::{Builder, Demand, Typed};
use crate::ir::plain::{Expr, Range, Type, Width};
use schemite_runtime::primitives::Intrinsic;
use schemite_runtime::value::Value;

impl Builder<'_> {
    pub(super) fn shift(
        &mut self,
        intrinsic: Intrinsic,
        n: Typed,
        count: Typed,
        operation: &Integers,
    ) -> Option<Typed> {
        let counts = count.known.range()?;
        let most =
            i128::from(if operation.are_fixnums { Value::FIXNUM_WIDTH } else { i64::BITS }) - 1;
        let negated = match &count.code {
            _ if intrinsic != Intrinsic::Shift => None,
            Expr::Integer(count @ ..0, _) => Some(Typed::integer(count.checked_neg()?)),
            _ if counts.is_natural() => None,
            Expr::Unary("-", count) => {
                Some(integer((**count).clone(), Width::I64, Range(-counts.1, -counts.0)))
            }
            _ => {
                return self.shift_either_way(
                    n,
                    self.restrict(count, Width::I64, Range(-most, most)),
                    operation,
                );
            }
        };
        let is_right = intrinsic == Intrinsic::ShiftRight || negated.is_some();
        let count = negated.unwrap_or(count);
        let most = if is_right && n.known.width() == Some(Width::I128) {
            i128::from(i128::BITS) - 1
        } else {
            most
        };
        count.known.range().filter(|counts| counts.0 <= most)?;
        let count = self.restrict(count, Width::I64, Range(0, most));
        let (had, counts) = (n.known.range(), count.known.range()?);
        if is_right {
            let range = had?.combine(counts, |n, count| Some(n >> count))?;
            return Some(integer(Expr::binary(">>", n.code, count.code), n.known.width()?, range));
        }
        let results = had.and_then(|had| had.combine(counts, |n, count| n.checked_mul(1 << count)));
        if let Some(width) = self.bare_width(&[&n], results, operation) {
            return Some(integer(
                Expr::binary("<<", self.widened(n, width), count.code),
                width,
                results?,
            ));
        } else if matches!(operation.demand, Demand::Low | Demand::LowNatural) {
            let width = self.wrapping_width(&[&n]);
            return Some(Typed::new(
                Expr::binary("<<", self.widened(n, width), count.code),
                Type::Wrapped(width),
            ));
        }
        had.filter(|&had| Range::I64.holds(had))?;
        let code = Expr::helper("shl", [self.widened(n, Width::I64), count.code]).tried();
        Some(integer(code, Width::I64, results?.within(Range::I64)))
    }

    pub(super) fn bit_field(
        &mut self,
        n: Typed,
        start: Typed,
        end: Typed,
        operation: &Integers,
    ) -> Option<Typed> {
        // The start is needed twice.
        start.code.is_atomic().then_some(())?;
        let most =
            i128::from(if operation.are_fixnums { Value::FIXNUM_WIDTH } else { i64::BITS }) - 1;
        let mask = match (start.literal(), end.literal()) {
            (Some(start), Some(end)) => Typed::integer(
                (1 << Some(end - start).filter(|&n| {
                    n >= 0 && start >= 0 && end <= most + 1 - i128::from(operation.are_fixnums)
                })?) - 1,
            ),
            _ => {
                let end = self.restrict(end, Width::I64, Range(0, most));
                let start = self.convert(start.clone(), &Type::I64);
                integer(
                    Expr::helper("field_mask", [start, end.code]).tried(),
                    Width::I64,
                    Range(0, Range::I64.1),
                )
            }
        };
        let shifted = if start.literal() == Some(0) {
            n
        } else {
            self.shift(Intrinsic::ShiftRight, n, start, operation)?
        };
        Some(self.bitwise(Intrinsic::And, shifted, mask))
    }

    pub(super) fn shift_either_way(
        &mut self,
        n: Typed,
        count: Typed,
        operation: &Integers,
    ) -> Option<Typed> {
        let (had, width) = n.known.range().zip(n.known.width()).filter(|it| it.1 != Width::I128)?;
        if operation.demand == Demand::Low {
            return Some(Typed::new(
                Expr::helper("shift_bits", [n.code, count.code]),
                Type::Wrapped(width),
            ));
        }
        Range::I64.holds(had).then_some(())?;
        let code = Expr::helper("shift", [self.widened(n, Width::I64), count.code]).tried();
        Some(integer(
            code,
            Width::I64,
            Range(if had.is_natural() { 0 } else { Range::I64.0 }, Range::I64.1),
        ))
    }
}
