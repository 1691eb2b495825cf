//! Works out calls of primitives on immediate constants. It needs no machine: it knows each
//! [`Intrinsic`] itself, and gives up wherever the primitive would raise or allocate.

use schemite_runtime::number;
use schemite_runtime::primitives::{Intrinsic, Primitive, Relation};
use schemite_runtime::value::Value;

/// The result of `primitive` on `operands`, which are immediates.
pub fn evaluate(primitive: &Primitive, operands: &[Value]) -> Option<Value> {
    let signature = &primitive.signature;
    let is_fit = |(index, operand): (usize, &Value)| signature.argument(index).includes(*operand);
    primitive.case(operands.len()).filter(|_| operands.iter().enumerate().all(is_fit))?;
    match (signature.intrinsic?, operands) {
        (Intrinsic::FixnumWidth, []) => Some(Value::fixnum(Value::FIXNUM_WIDTH.into())),
        (Intrinsic::LeastFixnum, []) => Some(Value::fixnum(Value::FIXNUM_MIN)),
        (Intrinsic::GreatestFixnum, []) => Some(Value::fixnum(Value::FIXNUM_MAX)),
        (Intrinsic::CharCode, &[char]) => Some(Value::fixnum(char.as_char()? as i64)),
        (Intrinsic::Is(wanted), &[operand]) => Some(Value::boolean(wanted.includes(operand))),
        (Intrinsic::Complement, &[n]) => Some(Value::fixnum(!n.as_fixnum()?)),
        (Intrinsic::Not, &[operand]) => Some(Value::boolean(!operand.is_true())),
        (Intrinsic::Eq, &[a, b]) => Some(Value::boolean(a == b)),
        (Intrinsic::Equivalent, &[a, b]) => Some(Value::boolean(a == b || number::eqv(a, b))),
        (Intrinsic::Compare(relation), &[a, b]) => compare(relation, a, b).map(Value::boolean),
        (Intrinsic::CompareToZero(relation), &[number]) => {
            let inexact = || Some(relation.holds(number.as_immediate_flonum()?, 0.0));
            compare(relation, number, Value::fixnum(0)).or_else(inexact).map(Value::boolean)
        }
        (Intrinsic::Subtract, &[number]) => match number.as_fixnum() {
            Some(n) => Value::checked_fixnum(-n),
            None => Value::immediate_flonum(-number.as_immediate_flonum()?),
        },
        (operation, &[a, b]) => match a.as_fixnum().zip(b.as_fixnum()) {
            Some((a, b)) => Value::checked_fixnum(on_integers(operation, a, b)?),
            None => Value::immediate_flonum(on_doubles(operation, double(a)?, double(b)?)?),
        },
        _ => None,
    }
}

fn compare(relation: Relation, a: Value, b: Value) -> Option<bool> {
    let by = |key: fn(Value) -> Option<i64>| Some(relation.holds(key(a)?, key(b)?));
    let inexact = || Some(relation.holds(a.as_immediate_flonum()?, b.as_immediate_flonum()?));
    by(Value::as_fixnum).or_else(|| by(|c| Some(c.as_char()? as i64))).or_else(inexact)
}

fn on_integers(operation: Intrinsic, a: i64, b: i64) -> Option<i64> {
    let is_count = (0..Value::FIXNUM_WIDTH.into()).contains(&b);
    match operation {
        Intrinsic::Add => a.checked_add(b),
        Intrinsic::Subtract => a.checked_sub(b),
        Intrinsic::Multiply => a.checked_mul(b),
        Intrinsic::Divide => a.checked_div(b).filter(|quotient| quotient * b == a),
        Intrinsic::Max => Some(a.max(b)),
        Intrinsic::Min => Some(a.min(b)),
        Intrinsic::And => Some(a & b),
        Intrinsic::Ior => Some(a | b),
        Intrinsic::Xor => Some(a ^ b),
        Intrinsic::Power => a.checked_pow(b.try_into().ok()?),
        // For other divisors and counts, primitives of the same meaning differ, or raise.
        Intrinsic::Quotient if b > 0 => Some(a / b),
        Intrinsic::Remainder if b > 0 => Some(a % b),
        Intrinsic::Div if b > 0 => Some(a.div_euclid(b)),
        Intrinsic::Modulo if b > 0 => Some(a.rem_euclid(b)),
        Intrinsic::Shift | Intrinsic::ShiftLeft if is_count => a.checked_mul(1 << b),
        Intrinsic::ShiftRight if is_count => Some(a >> b),
        _ => None,
    }
}

/// A number as it takes part in inexact arithmetic. An exact zero does not act as 0.0 does.
fn double(number: Value) -> Option<f64> {
    let widened = || number.as_fixnum().filter(|&n| n != 0).map(|n| n as f64);
    number.as_immediate_flonum().or_else(widened)
}

fn on_doubles(operation: Intrinsic, a: f64, b: f64) -> Option<f64> {
    match operation {
        Intrinsic::Add => Some(a + b),
        Intrinsic::Subtract => Some(a - b),
        Intrinsic::Multiply => Some(a * b),
        Intrinsic::Divide => Some(a / b),
        _ => None,
    }
}
