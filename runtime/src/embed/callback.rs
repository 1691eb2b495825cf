//! Calls from Scheme into Rust.
#![allow(unsafe_op_in_unsafe_fn)]

use super::convert::budget;
use super::{Error, Value, nesting};
use crate::heap::{Footprint, Root};
use crate::machine::exception::raise_fault;
use crate::machine::{self, Bounce, Code, Sp, Unwind, Vm};
use crate::object::Procedure;
use crate::primitives::programs::RustFunctions;
use crate::value::Value as Raw;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

/// A Rust function as Scheme calls it.
pub(super) type Body<'a> = dyn Fn(&[Value]) -> Result<Value, Error> + 'a;

#[derive(Clone)]
struct Callback {
    name: &'static str,
    body: Rc<Body<'static>>,
}

/// Captures its [`Callback`].
static CALLBACK: Code = Code::variadic(&CALLBACK, "", 1, enter)
    .with_computed_name(|procedure| callback_of(procedure).name.to_owned());

/// A procedure that runs `body`. Its `name` may be empty.
pub(super) fn procedure(
    name: &'static str,
    body: Rc<Body<'static>>,
    footprint: Footprint,
) -> Value {
    Value::make_or_void(|vm| {
        let callback = vm.native_with_footprint(Callback { name, body: body.clone() }, footprint);
        // SAFETY: this is what the code captures.
        unsafe { Procedure::new(vm, &CALLBACK, &[callback]) }.value()
    })
}

type Adapter = fn(&[Value]) -> Result<Value, Error>;

/// Leaves a function for its library's body to take.
pub fn register(vm: Vm, key: &'static str, name: &'static str, adapter: Adapter) {
    let procedure = Root::new(vm, procedure(name, Rc::new(adapter), Footprint::Bytes(0)).raw(vm));
    vm.extension::<RustFunctions>().0.borrow_mut().insert(key, procedure);
}

fn callback_of(procedure: Procedure) -> Callback {
    procedure.captured()[0].as_native().cloned().expect("`procedure` put it there")
}

/// Goes by way of the trampoline, so that nested calls take little of the native stack.
unsafe fn enter(vm: Vm, sp: Sp, f: Raw, a: Raw, b: Raw, c: Raw) -> Bounce {
    let count = vm.argument_count();
    machine::spill(sp, count, a, b, c);
    machine::suspend(vm, sp, 1, count as u32, run, [f, Raw::index(count), Raw::NONE, Raw::NONE])
}

unsafe fn run(vm: Vm, sp: Sp, f: Raw, count: Raw, _: Raw, _: Raw) -> Bounce {
    let Callback { name, body } = callback_of(f.as_procedure().unwrap_unchecked());
    let slots = sp.slots(count.as_index().unwrap_unchecked());
    let arguments: Vec<Value> = slots.iter().map(|&raw| Value::hold(vm, raw)).collect();
    crate::port::flush_standard(vm);
    // The panic is only carried past the Scheme frames, so nobody sees what it left half done.
    let guarded = AssertUnwindSafe(move || nesting::deeper(|| budget::afresh(|| body(&arguments))));
    match machine::outside(vm, sp, || catch_unwind(guarded)) {
        (sp, Ok(Ok(result))) => machine::ret(vm, sp, result.raw(vm)),
        (sp, Ok(Err(error))) => match error.cause(vm) {
            Some(unwind) => machine::resume_unwinding(vm, sp, unwind),
            None => {
                let is_named = !name.is_empty() && error.who().is_none();
                let who = if is_named { vm.symbol(name) } else { Raw::FALSE };
                raise_fault(vm, sp, vm.fault_of(error.to_condition(vm)), who, None)
            }
        },
        (sp, Err(panic)) => machine::leave(vm, sp, Unwind::panic(panic)),
    }
}
