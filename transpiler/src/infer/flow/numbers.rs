//! What kind of number arithmetic gives.
//!
//! A function of flonums is taken to give a flonum, though the likes of `(sqrt -1.0)` do not. Rust
//! then gets an error, which is better than that no such function could give an `f64`.

use crate::infer::{Kinds, Shape};
use crate::ir::Constant;
use crate::ir::tree::Expr;
use schemite_runtime::primitives::{Intrinsic, Primitive, Type};

/// The result of `primitive`, if it is arithmetic. `literal` gives an argument that is a constant.
pub fn result<'a>(
    primitive: &Primitive,
    arguments: &[Shape],
    literal: impl Fn(usize) -> Option<&'a Expr>,
) -> Option<Kinds> {
    let declared = primitive.signature.result;
    if !Kinds::given_as(declared).is_within(Kinds::NUMBER) || declared == Type::Flonum {
        return None;
    }
    let kinds = arguments.iter().enumerate().map(|(index, argument)| {
        argument.kinds.narrowed(Kinds::accepted_as(primitive.signature.argument(index)))
    });
    let kinds = Vec::from_iter(kinds);
    let all = |wanted| kinds.iter().all(|it| it.is_within(wanted));
    let any = |wanted| kinds.iter().any(|it| it.is_within(wanted));
    let number = |index| match literal(index)? {
        Expr::Constant(Constant::Immediate(n)) => Some(i128::from(n.as_fixnum()?)),
        Expr::Constant(constant) => constant.number()?.to_string().parse().ok(),
        _ => None,
    };
    let widest = kinds.iter().copied().fold(Kinds::NONE, Kinds::or);
    Some(match primitive.signature.intrinsic? {
        Intrinsic::Add | Intrinsic::Subtract | Intrinsic::Multiply => contagion(&kinds),
        Intrinsic::Max | Intrinsic::Min if all(Kinds::UNSIGNED) => widest,
        Intrinsic::Max | Intrinsic::Min | Intrinsic::Abs => contagion(&kinds),
        Intrinsic::Divide => contagion(&[&kinds[..], &[Kinds::RATIO]].concat()),
        Intrinsic::Power if kinds[1].is_within(Kinds::INTEGER) => match number(1) {
            Some(..0) => contagion(&[kinds[0], Kinds::RATIO]),
            _ => contagion(&kinds[..1]),
        },
        Intrinsic::Power if any(Kinds::FLOAT) => Kinds::FLOAT,
        Intrinsic::Floor | Intrinsic::Ceiling | Intrinsic::Truncate | Intrinsic::Round => {
            rounded(contagion(&kinds))
        }
        Intrinsic::Modulo if kinds[0].is_within(Kinds::INTEGER) && number(1) > Some(0) => {
            Kinds::of_integer(number(1)? - 1)
        }
        Intrinsic::Quotient | Intrinsic::Div | Intrinsic::Remainder | Intrinsic::Modulo => {
            if all(Kinds::UNSIGNED) { kinds[0] } else { rounded(contagion(&kinds)) }
        }
        Intrinsic::Inexact | Intrinsic::PrincipalRoot | Intrinsic::KeepsFlonum => Kinds::FLOAT,
        Intrinsic::Exact if all(Kinds::INTEGER) || literal(0).is_some_and(rounds) => Kinds::SIGNED,
        Intrinsic::Exact => Kinds::EXACT,
        Intrinsic::And if any(Kinds::NATURAL) => Kinds::NATURAL,
        Intrinsic::And if any(Kinds::UNSIGNED) => Kinds::WORD,
        Intrinsic::Ior | Intrinsic::Xor if all(Kinds::UNSIGNED) => widest,
        Intrinsic::ShiftRight if kinds[0].is_within(Kinds::UNSIGNED) => kinds[0],
        Intrinsic::Shift
            if kinds[0].is_within(Kinds::UNSIGNED) && number(1).is_some_and(|n| n <= 0) =>
        {
            kinds[0]
        }
        Intrinsic::BitField => match number(2).zip(number(1)) {
            Some((end, start)) if (0..=64).contains(&(end - start)) => {
                Kinds::of_integer((1 << (end - start)) - 1)
            }
            _ => Kinds::SIGNED,
        },
        Intrinsic::Load(schemite_runtime::primitives::Scalar::U64) => Kinds::WORD,
        Intrinsic::CharCode => Kinds::NATURAL,
        _ => return None,
    })
}

/// The sum or product of numbers of these `kinds`.
pub fn contagion(kinds: &[Kinds]) -> Kinds {
    let numbers = || kinds.iter().map(|it| it.narrowed(Kinds::NUMBER));
    let any = |wanted| numbers().any(|it| it.meets(wanted));
    let mut result = if any(Kinds::FLOAT) { Kinds::FLOAT } else { Kinds::NONE };
    if numbers().all(|it| it.meets(Kinds::EXACT)) {
        result |= if any(Kinds::RATIO) { Kinds::EXACT } else { Kinds::SIGNED };
    }
    if numbers().any(Kinds::is_empty) { Kinds::NONE } else { result }
}

/// The integers nearest to numbers of these `kinds`.
pub fn rounded(kinds: Kinds) -> Kinds {
    if kinds.meets(Kinds::EXACT) { (kinds - Kinds::EXACT) | Kinds::SIGNED } else { kinds }
}

fn rounds(expression: &Expr) -> bool {
    use Intrinsic::{Ceiling, Floor, Round, Truncate};
    matches!(expression.intrinsic(), Some((Floor | Ceiling | Truncate | Round, ..)))
}
