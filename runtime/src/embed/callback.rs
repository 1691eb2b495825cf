//! Calls from Scheme into Rust.
#![allow(unsafe_op_in_unsafe_fn)]

use super::convert::budget;
use super::engine::Request;
use super::tied::Tied;
use super::{AsyncFunction, Error, Function, Value, nesting};
use crate::heap::{Footprint, Root};
use crate::machine::exception::raise_fault;
use crate::machine::task::{self, Kind, Pause};
use crate::machine::{self, Bounce, Code, Sp, Unwind, Vm};
use crate::object::Procedure;
use crate::primitives::programs::RustFunctions;
use crate::value::Value as Raw;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

/// A Rust function as Scheme calls it.
pub(super) type Body<'a> = dyn Fn(&[Value]) -> Result<Value, Error> + 'a;

/// One that captures nothing.
pub type Adapter = fn(&[Value]) -> Result<Value, Error>;

/// Its body is `Send`, or else [tied](Tied).
struct Callback {
    name: Box<str>,
    body: Box<Body<'static>>,
    /// Whether the body gives a [`Request`], for the call to await.
    awaits: bool,
}

/// Captures an `Rc` of its [`Callback`].
static CALLBACK: Code = Code::variadic(&CALLBACK, "", 1, enter)
    .with_computed_name(|procedure| callback_of(procedure).name.to_string());

impl Callback {
    fn into_procedure(self, footprint: Footprint) -> Value {
        Value::make_or_void(|vm| {
            let callback = vm.native_with_footprint(Rc::new(self), footprint);
            // SAFETY: this is what the code captures.
            unsafe { Procedure::new(vm, &CALLBACK, &[callback]) }.value()
        })
    }
}

/// A procedure that runs `body`. Its `name` may be empty.
pub(super) fn procedure(
    name: &str,
    body: impl Fn(&[Value]) -> Result<Value, Error> + Send + 'static,
    footprint: Footprint,
) -> Value {
    Callback { name: name.into(), body: Box::new(body), awaits: false }.into_procedure(footprint)
}

/// A procedure that runs `body`, and that only this thread can call.
pub(super) fn tied_procedure(
    body: impl Fn(&[Value]) -> Result<Value, Error> + 'static,
    footprint: Footprint,
) -> Value {
    const ELSEWHERE: &str = "the Rust closure belongs to another thread; make it with `new_send`";
    let body = Tied::new(body);
    procedure(
        "",
        move |arguments| body.get().ok_or_else(|| Error::new(ELSEWHERE))?(arguments),
        footprint,
    )
}

/// A procedure called `name` that runs `function`.
pub fn named_procedure<A, R>(name: &str, function: impl Function<A, R> + Send + 'static) -> Value {
    let footprint = Footprint::of(&function);
    procedure(name, move |arguments| function.apply(arguments), footprint)
}

/// A procedure called `name` that awaits the future that `function` gives.
pub fn named_async_procedure<A>(
    name: &str,
    function: impl AsyncFunction<A> + Send + 'static,
) -> Value {
    let (footprint, who) = (Footprint::of(&function), name.to_owned());
    let body = move |arguments: &[Value]| Request::hold(&who, function.start(arguments)?);
    Callback { name: name.into(), body: Box::new(body), awaits: true }.into_procedure(footprint)
}

/// Leaves a function for its library's body to take.
pub fn register(vm: Vm, key: &'static str, name: &'static str, adapter: Adapter) {
    let procedure = procedure(name, adapter, Footprint::Bytes(0)).raw_in(vm);
    let procedure = procedure.map(|procedure| (key, Root::new(vm, procedure)));
    vm.extension::<RustFunctions>().0.borrow_mut().extend(procedure);
}

fn callback_of(procedure: Procedure) -> Rc<Callback> {
    procedure.captured()[0].as_native().cloned().expect("`into_procedure` put it there")
}

/// Goes by way of the trampoline, so that nested calls take little of the native stack.
unsafe fn enter(vm: Vm, sp: Sp, f: Raw, a: Raw, b: Raw, c: Raw) -> Bounce {
    let count = vm.argument_count();
    machine::spill(sp, count, a, b, c);
    machine::suspend(vm, sp, 1, count as u32, run, [f, Raw::index(count), Raw::NONE, Raw::NONE])
}

unsafe fn run(vm: Vm, sp: Sp, f: Raw, count: Raw, _: Raw, _: Raw) -> Bounce {
    let callback = callback_of(f.as_procedure().unwrap_unchecked());
    if callback.awaits && !vm.can_pause(Kind::Asynchronous) {
        let message = "only `call_async` can await, and not from beneath a Rust function";
        return raise_fault(vm, sp, vm.assertion(message, &[]), vm.symbol(&callback.name), None);
    }
    let slots = sp.slots(count.as_index().unwrap_unchecked());
    let arguments: Vec<Value> = slots.iter().map(|&raw| Value::hold(vm, raw)).collect();
    crate::port::flush_standard(vm);
    // The panic is only carried past the Scheme frames, so nobody sees what it left half done.
    let call = || nesting::deeper(|| budget::afresh(|| (callback.body)(&arguments)));
    let (sp, outcome) = machine::outside(vm, sp, || catch_unwind(AssertUnwindSafe(call)));
    match outcome.map(|result| result?.raw(vm)) {
        Ok(Ok(request)) if callback.awaits => task::pause(vm, sp, Pause::Await, request),
        Ok(Ok(result)) => machine::ret(vm, sp, result),
        Ok(Err(error)) => match error.cause(vm) {
            Some(unwind) => machine::resume_unwinding(vm, sp, unwind),
            None => {
                let who = Some(&*callback.name).filter(|name| !name.is_empty());
                let condition = error.to_condition(vm, who);
                raise_fault(vm, sp, vm.raise(condition), Raw::FALSE, None)
            }
        },
        Err(panic) => machine::leave(vm, sp, Unwind::panic(panic)),
    }
}
