//! What arithmetic makes of the kinds of its operands.

use super::kinds::*;
use schemite_runtime::primitives::{Intrinsic, Primitive, Type};

/// One operand of arithmetic.
#[derive(Clone, Copy)]
pub struct Operand {
    pub node: usize,
    pub kinds: Kinds,
    pub constant: Option<i128>,
    pub is_product: bool,
}

/// The kinds of the result of a numeric primitive. Given the `uses` of that, it leaves out what is
/// possible but unlikely.
pub fn result(primitive: &Primitive, operands: &[Operand], uses: Option<Uses>) -> Kinds {
    use Intrinsic::*;
    let are_positive =
        !operands.iter().any(|it| has(it.kinds, NEGATIVE | SIGNED | RATIO | UNKNOWN));
    let is_positive = match (primitive.signature.intrinsic, operands) {
        (Some(Multiply), [a, b]) if a.node == b.node => true,
        (Some(Power), [_, exponent]) if exponent.constant.is_some_and(|n| n % 2 == 0) => true,
        (Some(Abs), _) => true,
        (Some(Add | Multiply | Divide | Max | Min | Inexact | PrincipalRoot), _) => are_positive,
        _ => false,
    };
    let kinds = unsigned(primitive, operands, uses);
    let may_be_complex = primitive.is(PrincipalRoot) && !is_positive;
    kinds
        | when(
            uses.is_none(),
            when(has(kinds, FLONUM) && !is_positive, SIGNED) | when(may_be_complex, UNKNOWN),
        )
}

/// The same, but for what depends on the signs of flonums.
fn unsigned(primitive: &Primitive, operands: &[Operand], uses: Option<Uses>) -> Kinds {
    use Intrinsic::*;
    let possibly = |kinds| when(uses.is_none(), kinds);
    let other = possibly(UNKNOWN)
        | when(primitive.signature.result == Type::Number && !primitive.is(Power), FLONUM);
    let other = operands.iter().fold(other, |all, it| all | any_sign(it.kinds));
    let (Some(intrinsic), [a, ..], [.., b]) = (primitive.signature.intrinsic, operands, operands)
    else {
        return other;
    };
    let is_exact = !matches!(primitive.signature.argument(0), Type::Number | Type::Real);
    let read = |it: &Operand| match is_exact {
        true => it.kinds & (INTEGER | WIDE) | when(has(it.kinds, UNKNOWN), INTEGER),
        false => it.kinds & (NUMBER | UNKNOWN),
    };
    let (a, b) = (Operand { kinds: read(a), ..*a }, Operand { kinds: read(b), ..*b });
    if a.kinds == 0 || b.kinds == 0 {
        return 0;
    }
    let either = a.kinds | b.kinds;
    let (flonum, unknown) = (either & FLONUM, either & UNKNOWN);
    let are = |kinds| has(a.kinds, kinds) && has(b.kinds, kinds);
    let ratios = when(are(INTEGER | RATIO) && has(either, RATIO), INTEGER | RATIO);
    unknown
        | match (intrinsic, operands.len()) {
            (Inexact, _) => FLONUM,
            (Exact, _) => INTEGER | either & (WIDE | RATIO) | possibly(RATIO),
            (KeepsFlonum, 1) => FLONUM | when(has(either, ZERO), ZERO | POSITIVE),
            (PrincipalRoot, _) => FLONUM | when(has(either, INTEGER), INTEGER) | either & RATIO,
            (Floor | Ceiling | Truncate | Round, _) => {
                either & !RATIO | when(has(either, RATIO), INTEGER)
            }
            (Max | Min, 2) => flonum | when(are(INTEGER | RATIO), either),
            (Divide, 2) => {
                let is_exact =
                    b.constant.is_some() || uses.is_some_and(|it| has(it, used::AS_INTEGER));
                // Half of a product is most often a number of pairs, as in n(n + 1)/2.
                let is_triangular = a.is_product && b.constant == Some(2);
                let is_likely_exact =
                    uses.is_some_and(|it| is_triangular || is_exact && !has(it, used::AS_FLONUM));
                flonum | ratios | when(are(INTEGER), INTEGER | when(!is_likely_exact, RATIO))
            }
            (
                Add | Subtract | Multiply | Quotient | Remainder | Div | Modulo | And | Ior | Xor
                | Shift | ShiftLeft | ShiftRight,
                2,
            ) => {
                // Times an exact zero, even a flonum is exact.
                let zero = when(intrinsic == Multiply, either & ZERO);
                let unusual =
                    when(!matches!(intrinsic, Add | Subtract | Multiply) && flonum != 0, UNKNOWN);
                flonum
                    | zero
                    | ratios
                    | possibly(unusual)
                    | when(are(INTEGER), on_integers(intrinsic, a, b))
            }
            (BitField, _) => {
                let is_word = b.constant.is_some_and(|end| end <= 64);
                ZERO | POSITIVE
                    | when(!is_word, HUGE)
                    | a.kinds & WIDE & !when(b.constant.is_some_and(|end| end <= 60), WIDE)
            }
            (Subtract | Abs | Complement, 1) => any_sign(either),
            (Power, 2) if a.kinds == FLONUM && b.constant.is_some_and(|n| n > 0) => FLONUM,
            _ => other,
        }
}

fn any_sign(kinds: Kinds) -> Kinds {
    kinds & NUMBER | when(has(kinds, INTEGER), INTEGER)
}

fn on_integers(intrinsic: Intrinsic, a: Operand, b: Operand) -> Kinds {
    use Intrinsic::*;
    let [x, y] = [a, b].map(|it| it.kinds & (INTEGER | WIDE));
    let (wide, is_natural) = ((x | y) & WIDE, !has(x | y, NEGATIVE));
    let unless_natural = when(!is_natural, INTEGER);
    match intrinsic {
        Add => wide | unless_natural | POSITIVE | HUGE | x & y & ZERO,
        Multiply => wide | (x | y) & (NEGATIVE | ZERO) | POSITIVE | HUGE,
        And if is_within(x, WORD) || is_within(y, WORD) => {
            let mask = [a, b].into_iter().find(|it| it.constant.is_some());
            ZERO | POSITIVE | mask.map_or(x & y, |mask| mask.kinds) & WIDE
        }
        Ior | Xor => wide | unless_natural | ZERO | POSITIVE | (x | y) & HUGE,
        Modulo | Remainder => {
            let is_word = is_within(y, WORD) || b.constant == Some(1 << 64);
            let is_signed = intrinsic == Remainder && has(x, NEGATIVE);
            y & WIDE | ZERO | POSITIVE | when(!is_word, INTEGER) | when(is_signed, NEGATIVE)
        }
        Shift | ShiftLeft if intrinsic == ShiftLeft || b.constant.is_none_or(|count| count > 0) => {
            x | ZERO | POSITIVE | HUGE | when(b.constant.is_some_and(|count| count >= 32), WIDE)
        }
        Shift | ShiftRight => {
            let is_far = b.constant.is_some_and(|count| count.abs() >= 4);
            x & !when(is_far, WIDE) | ZERO | POSITIVE
        }
        Quotient | Div => x | unless_natural | ZERO | POSITIVE,
        _ => wide | INTEGER,
    }
}
