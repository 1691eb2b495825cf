//! Numbers in bytevectors.

use super::{Builder, Typed};
use crate::ir::plain::{Element, Expr, Range, Type};
use crate::ir::{Constant, tree};
use schemite_runtime::primitives::{Intrinsic, Scalar};

/// A Rust type of number.
struct Machine {
    name: &'static str,
    /// Its values, if they are integers.
    range: Option<Range>,
    try_from: &'static str,
    /// What makes one of bytes in the big-endian, the little-endian and the machine's order.
    from_bytes: [&'static str; 3],
}

macro_rules! machine {
    ($name:ident) => {
        machine!($name, Some(Range($name::MIN as i128, $name::MAX as i128)))
    };
    ($name:ident, $range:expr) => {
        Machine {
            name: stringify!($name),
            range: $range,
            try_from: concat!(stringify!($name), "::try_from"),
            from_bytes: [
                concat!(stringify!($name), "::from_be_bytes"),
                concat!(stringify!($name), "::from_le_bytes"),
                concat!(stringify!($name), "::from_ne_bytes"),
            ],
        }
    };
}

const OCTET: Machine = machine!(u8);
const TO_BYTES: [&str; 3] = ["to_be_bytes", "to_le_bytes", "to_ne_bytes"];
const NATIVE: usize = 2;

fn machine(scalar: Scalar) -> Machine {
    match scalar {
        Scalar::U16 => machine!(u16),
        Scalar::S16 => machine!(i16),
        Scalar::U32 => machine!(u32),
        Scalar::S32 => machine!(i32),
        Scalar::U64 => machine!(u64),
        Scalar::S64 => machine!(i64),
        Scalar::Single => machine!(f32, None),
        Scalar::Double => machine!(f64, None),
    }
}

/// The index of the order of bytes that an operand names, if there is one and it is a constant.
fn order(operand: Option<&tree::Expr>) -> Option<usize> {
    let Some(operand) = operand else { return Some(NATIVE) };
    let tree::Expr::Constant(Constant::Datum(symbol)) = operand else { return None };
    let name = &symbol.as_identifier()?.name;
    ["big", "little"].iter().position(|order| **order == **name)
}

impl Builder<'_> {
    pub(super) fn on_bytes(
        &mut self,
        intrinsic: Intrinsic,
        operands: &[tree::Expr],
        values: &[Typed],
    ) -> Option<Typed> {
        let (Intrinsic::Load(scalar) | Intrinsic::Store(scalar)) = intrinsic else { return None };
        let is_load = intrinsic == Intrinsic::Load(scalar);
        let (number, order) = (machine(scalar), order(operands.get(if is_load { 2 } else { 3 }))?);
        let bytes = self.convert(values[0].clone(), &Type::Slice(Element::Octet));
        let index = self.convert(values[1].clone(), &Type::I64);
        if is_load {
            let read = bytes.method(if order == NATIVE { "read_aligned" } else { "read" }, [index]);
            let found = Expr::helper(number.from_bytes[order], [read.tried()]);
            let known = number.range.map_or(Type::Float, Type::integer);
            let name = known.width().map_or("f64", |width| width.name());
            return Some(Typed::new(
                if name == number.name { found } else { found.cast(name) },
                known,
            ));
        }
        let value = match number.range {
            Some(_) => self.fitted(values[2].clone(), &number),
            None => Some(&values[2])
                .filter(|it| it.known == Type::Float)?
                .code
                .clone()
                .cast(number.name),
        };
        let write = if order == NATIVE { "write_aligned" } else { "write" };
        Some(Typed::unit(bytes.method(write, [index, value.method(TO_BYTES[order], [])]).tried()))
    }

    pub(super) fn octet(&mut self, value: Typed) -> Expr {
        if value.literal().is_some_and(|n| u8::try_from(n).is_ok()) {
            value.code
        } else {
            self.fitted(value, &OCTET)
        }
    }

    /// An integer as a Rust type, if that holds it.
    fn fitted(&mut self, value: Typed, number: &Machine) -> Expr {
        let likely = if number.range == Some(Range::U64) { Type::U64 } else { Type::FIXNUM };
        match value.known.range().zip(number.range) {
            Some(_) if value.known.width().is_some_and(|it| it.name() == number.name) => value.code,
            Some((had, range)) if range.holds(had) => value.code.cast(number.name),
            Some(_) => Expr::helper(number.try_from, [value.code]).tried(),
            None => Expr::helper(number.try_from, [self.convert(value, &likely)]).tried(),
        }
    }
}
