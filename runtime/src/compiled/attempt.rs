//! The way from general code into a plain function.

use crate::machine::Vm;
use crate::plain::{Boxable, Context, Extent, Plain, Unboxed};
use crate::value::Value;

/// Runs a plain function.
#[inline(always)]
pub unsafe fn attempt<T: Boxable>(
    vm: Vm,
    extent: Extent,
    run: impl FnOnce(&Context) -> Plain<T>,
) -> Plain<Value> {
    let cx = Context::open(vm, extent)?;
    Ok(run(cx)?.boxed(cx))
}

/// An argument, if it is of the type of its parameter.
#[inline(always)]
pub fn unbox<T: Unboxed>(argument: Value) -> Plain<T> {
    T::of(argument)
}
