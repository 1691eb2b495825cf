//! The Rust expression for each operation.

use super::module::Context;
use super::names::ident;
use super::number;
use crate::compile::lower::cost::{Allocation, allocation};
use crate::ir::tree::Operator;
use proc_macro2::TokenStream;
use quote::quote;
use schemite_runtime::primitives::Primitive;
use schemite_runtime::primitives::{Returns, Success};

/// The module that holds the functions of `primitive`, and the one inside it that holds itself.
fn modules(primitive: &Primitive) -> (TokenStream, TokenStream) {
    let mut path: Vec<_> = primitive
        .module
        .split("::")
        .skip_while(|part| *part != "primitives")
        .skip(1)
        .map(ident)
        .collect();
    let own = path.pop();
    (quote!(p #(::#path)*), quote!(#own))
}

pub fn primitive_static(primitive: &Primitive) -> TokenStream {
    let (outer, own) = modules(primitive);
    quote!(#outer::#own::PRIMITIVE)
}

/// The function of `primitive` that takes `count` arguments.
pub fn primitive_function(primitive: &Primitive, count: usize) -> TokenStream {
    let case = primitive.case(count).expect("an operation has a fitting case");
    let (module, function) = (modules(primitive).0, ident(case.function));
    quote!(#module::#function)
}

/// An operation as Rust.
pub struct Operation<'a> {
    pub expression: TokenStream,
    pub returns: Returns,
    /// Who is to be blamed if it fails.
    pub who: &'a str,
}

/// `scratch` is the first slot of the frame that is free.
pub fn operation<'a>(
    context: &mut Context,
    operator: &'a Operator,
    operands: &[TokenStream],
    scratch: usize,
) -> Operation<'a> {
    let sure = |expression, success| Operation {
        expression,
        returns: Returns { success, can_fail: false },
        who: "",
    };
    let primitive = match operator {
        Operator::Primitive(primitive) => primitive,
        Operator::MakeBox => return sure(quote!(rt::make_box(vm, #(#operands)*)), Success::Value),
        Operator::Unbox => return sure(quote!(rt::field(#(#operands)*, 0)), Success::Value),
        Operator::SetBox => {
            return sure(quote!(rt::set_box(vm, #(#operands),*)), Success::Unspecified);
        }
        Operator::SetGlobal(global) => {
            let variable = context.variable(global);
            return sure(
                quote!(rt::set_global(vm, #variable, #(#operands)*)),
                Success::Unspecified,
            );
        }
        Operator::CheckDefined(name) => {
            let returns = Returns { success: Success::Value, can_fail: true };
            return Operation {
                expression: quote!(rt::defined(vm, #(#operands)*)),
                returns,
                who: name,
            };
        }
    };
    let case = primitive.case(operands.len()).expect("an operation has a fitting case");
    let (function, scratch) = (primitive_function(primitive, operands.len()), number(scratch));
    let expression = match (allocation(primitive, operands.len()), operands) {
        (Some(Allocation::Pair), _) => quote!(rt::cons(vm, #(#operands),*)),
        (Some(Allocation::List), _) => operands
            .iter()
            .rfold(quote!(Value::NULL), |rest, first| quote!(rt::cons(vm, #first, #rest))),
        (Some(Allocation::Record), _) => {
            let (of, fields) = (&operands[0], &operands[1..]);
            quote!(rt::record(vm, #of, &[#(#fields),*]))
        }
        (Some(Allocation::Vector), _) => quote!(rt::vector(vm, &[#(#operands),*])),
        (Some(Allocation::Values), _) => quote!(rt::values(vm, &[#(#operands),*])),
        (None, _) if case.takes_slice => {
            quote!(#function(vm, rt::arguments(sp, #scratch, &[#(#operands),*])))
        }
        (None, _) => quote!(#function(vm #(, #operands)*)),
    };
    Operation { expression, returns: case.returns, who: primitive.name }
}
