//! The Rust expression for each operation.

use super::item::{after_commas, commas};
use super::module::Context;
use crate::compile::lower::cost::{Allocation, allocation};
use crate::ir::tree::Operator;
use schemite_runtime::primitives::Primitive;
use schemite_runtime::primitives::{Returns, Success};

/// The module that holds `primitive` itself, which is inside the one that holds its functions.
fn own_module(primitive: &Primitive) -> &str {
    primitive.module.split_once("::primitives").map_or("", |(_, inside)| inside)
}

pub fn primitive_static(primitive: &Primitive) -> String {
    format!("p{}::PRIMITIVE", own_module(primitive))
}

/// The function of `primitive` that takes `count` arguments.
pub fn primitive_function(primitive: &Primitive, count: usize) -> String {
    let case = primitive.case(count).expect("an operation has a fitting case");
    let module = own_module(primitive).rsplit_once("::").map_or("", |(outer, _)| outer);
    format!("p{module}::{}", case.function)
}

/// An operation as Rust.
pub struct Operation<'a> {
    pub expression: String,
    pub returns: Returns,
    /// Who is to be blamed if it fails.
    pub who: &'a str,
}

/// `scratch` is the first slot of the frame that is free.
pub fn operation<'a>(
    context: &mut Context,
    operator: &'a Operator,
    operands: &[String],
    scratch: usize,
) -> Operation<'a> {
    let sure = |expression, success| Operation {
        expression,
        returns: Returns { success, can_fail: false },
        who: "",
    };
    let all = commas(operands);
    let primitive = match operator {
        Operator::Primitive(primitive) => primitive,
        Operator::MakeBox => return sure(format!("rt::make_box(vm, {all})"), Success::Value),
        Operator::Unbox => return sure(format!("rt::field({all}, 0)"), Success::Value),
        Operator::SetBox => return sure(format!("rt::set_box(vm, {all})"), Success::Unspecified),
        Operator::SetGlobal(global) => {
            let variable = context.variable(global);
            return sure(format!("rt::set_global(vm, {variable}, {all})"), Success::Unspecified);
        }
        Operator::CheckDefined(name) => {
            let returns = Returns { success: Success::Value, can_fail: true };
            return Operation { expression: format!("rt::defined(vm, {all})"), returns, who: name };
        }
    };
    let case = primitive.case(operands.len()).expect("an operation has a fitting case");
    let function = primitive_function(primitive, operands.len());
    let expression = match allocation(primitive, operands.len()) {
        Some(Allocation::Pair) => format!("rt::cons(vm, {all})"),
        Some(Allocation::List) => operands
            .iter()
            .rfold("Value::NULL".into(), |rest, first| format!("rt::cons(vm, {first}, {rest})")),
        Some(Allocation::Record) => {
            format!("rt::record(vm, {}, &[{}])", operands[0], commas(&operands[1..]))
        }
        Some(Allocation::Vector) => format!("rt::vector(vm, &[{all}])"),
        Some(Allocation::Values) => format!("rt::values(vm, &[{all}])"),
        None if case.takes_slice => {
            format!("{function}(vm, rt::arguments(sp, {scratch}, &[{all}]))")
        }
        None => format!("{function}(vm{})", after_commas(operands)),
    };
    Operation { expression, returns: case.returns, who: primitive.name }
}
