//! Vectors that only ever hold flonums, or only 64-bit words, hold them raw.

use crate::compile::plain::flow::Flow;
use crate::ir::plain::Element;
use crate::ir::tree::{Expr, Operator};
use schemite_runtime::primitives::{Intrinsic, Primitive, Type, raw_vectors};

pub fn use_raw_vectors(code: &mut Expr, flow: &Flow) {
    if let Some(twin) = twin(code, flow)
        && let Expr::Operation(operator, ..) = code
    {
        *operator = Operator::Primitive(twin);
    }
    code.children_mut().into_iter().for_each(|child| use_raw_vectors(child, flow));
}

fn twin(code: &Expr, flow: &Flow) -> Option<&'static Primitive> {
    let (intrinsic, primitive, operands) = code.intrinsic()?;
    let vector = match intrinsic {
        Intrinsic::Make | Intrinsic::Vector => code,
        _ => operands.first().filter(|_| primitive.signature.argument(0) == Type::Vector)?,
    };
    match flow.of_expression(vector).raw()? {
        Element::Double => raw_vectors::doubles::twin_of(primitive),
        _ => raw_vectors::words::twin_of(primitive),
    }
}
