//! The way from general code into a plain function.

use crate::machine::Vm;
use crate::plain::{Boxable, Context, Plain, Unboxed};
use crate::value::Value;

/// Runs a plain function that may recurse.
#[inline(always)]
pub unsafe fn attempt_deeply<T: Boxable>(
    vm: Vm,
    run: impl FnOnce(&Context) -> Plain<T>,
) -> Plain<Value> {
    let cx = Context::deep(vm)?;
    Ok(run(&cx)?.boxed(&cx))
}

/// Runs a plain function that may loop, but has no recursion.
#[inline(always)]
pub unsafe fn attempt<T: Boxable>(vm: Vm, run: impl FnOnce(&Context) -> Plain<T>) -> Plain<Value> {
    let cx = Context::lasting(vm)?;
    Ok(run(&cx)?.boxed(&cx))
}

/// Runs a plain function that has no loop and no recursion.
#[inline(always)]
pub unsafe fn attempt_briefly<T: Boxable>(
    vm: Vm,
    run: impl FnOnce(&Context) -> Plain<T>,
) -> Plain<Value> {
    let cx = Context::brief(vm);
    Ok(run(&cx)?.boxed(&cx))
}

/// An argument, if it is of the type of its parameter.
#[inline(always)]
pub fn unbox<T: Unboxed>(argument: Value) -> Plain<T> {
    T::of(argument)
}
