//! The primitives that need the stack, and so are entries of the machine.
#![allow(unsafe_op_in_unsafe_fn)]

use super::{Intrinsic, Primitive};
use crate::heap::{Kind, Root};
use crate::machine::exception::{self, raise_fault};
use crate::machine::{Bounce, ReturnPoint, Sp, Unwind, Vm, continuation, task};
use crate::machine::{abandon, call, call_spilled, leave, ret, spill, suspend};
use crate::value::Value;
use std::cell::{Cell, RefCell};

const NONE: Value = Value::NONE;

macro_rules! controls {
    ($($name:literal $(as $intrinsic:ident)? => $module:ident, $arity:expr, $entry:expr;)*) => {
        $(
            #[doc = concat!("`", $name, "` as a procedure.")]
            pub mod $module {
                use super::*;

                /// The row of the table.
                pub static PRIMITIVE: Primitive = Primitive::control(
                    &PRIMITIVE,
                    ($name, module_path!()),
                    $arity,
                    $entry,
                    [$(Some(Intrinsic::$intrinsic),)? None][0],
                );
            }
        )*

        pub(super) static TABLE: &[&Primitive] = &[$(&$module::PRIMITIVE),*];
    };
}

controls! {
    "apply" as Apply => apply, None, apply;
    "call-with-values" as CallWithValues => call_with_values, Some(2), call_with_values;
    "call-with-current-continuation" => call_cc, Some(1), continuation::capture;
    "raise-continuable" => raise_continuable, Some(1), exception::raise_continuable;
    "%exit" => exit, Some(1), exit;
    "%emergency-exit" => emergency_exit, Some(1), emergency_exit;
    "%eval" as Eval => eval, Some(3), eval;
    "%yield" => yield_value, Some(1), yield_value;
    "collect" => collect, Some(0), collect;
}

unsafe fn apply(vm: Vm, sp: Sp, itself: Value, a: Value, b: Value, c: Value) -> Bounce {
    let count = vm.argument_count();
    let &[f, ref fixed @ .., list] = spill(sp, count, a, b, c) else {
        return crate::machine::wrong_argument_count(vm, sp, itself, count);
    };
    let fixed = fixed.len();
    let total = match vm.expect_list(list) {
        Ok(length) => fixed + length,
        Err(raised) => return raise_fault(vm, sp, raised, vm.symbol("apply"), None),
    };
    vm.heed_alarm();
    let sp = vm.make_room(sp, count, total.max(count));
    (0..fixed).for_each(|slot| sp.set(slot, sp.get(slot + 1)));
    list.items().zip(fixed..).for_each(|(item, slot)| sp.set(slot, item));
    call_spilled(vm, sp, f, total, None)
}

unsafe fn call_with_values(vm: Vm, sp: Sp, _: Value, from: Value, to: Value, _: Value) -> Bounce {
    static PRODUCED: ReturnPoint = ReturnPoint::hidden(consume, 1);
    if vm.spend(1) {
        return suspend(vm, sp, 1, 0, call_with_values, [NONE, from, to, NONE]);
    }
    call(vm, sp.push_frame(&[to], &PRODUCED), 0, [from, NONE, NONE, NONE])
}

unsafe fn consume(vm: Vm, sp: Sp, result: Value) -> Bounce {
    let sp = sp.pop(1);
    let consumer = sp.get(0);
    let Some(values) = result.as_object(Kind::Values) else {
        return call(vm, sp, 1, [consumer, result, NONE, NONE]);
    };
    let values = values.fields();
    let sp = vm.make_room(sp, 0, values.len());
    values.iter().zip(0..).for_each(|(&value, slot)| sp.set(slot, value));
    call_spilled(vm, sp, consumer, values.len(), None)
}

unsafe fn exit(vm: Vm, sp: Sp, _: Value, status: Value, _: Value, _: Value) -> Bounce {
    if let Err(raised) = vm.permit_looking() {
        return raise_fault(vm, sp, raised, vm.symbol("exit"), None);
    }
    leave(vm, sp, Unwind::Exit(super::programs::exit_status(status)))
}

/// Like `exit`, without the `after` thunks of `dynamic-wind`.
unsafe fn emergency_exit(vm: Vm, sp: Sp, _: Value, status: Value, _: Value, _: Value) -> Bounce {
    if let Err(raised) = vm.permit_looking() {
        return raise_fault(vm, sp, raised, vm.symbol("emergency-exit"), None);
    }
    abandon(vm, Unwind::Exit(super::programs::exit_status(status)))
}

unsafe fn yield_value(vm: Vm, sp: Sp, _: Value, value: Value, _: Value, _: Value) -> Bounce {
    if vm.can_pause(task::Kind::Coroutine) {
        return task::pause(vm, sp, task::Pause::Yield, value);
    }
    let message = "only a coroutine can yield, and not from beneath a Rust function";
    raise_fault(vm, sp, vm.assertion(message, &[]), vm.symbol("yield"), None)
}

/// The return polls before it does anything else.
unsafe fn collect(vm: Vm, sp: Sp, _: Value, _: Value, _: Value, _: Value) -> Bounce {
    vm.request_full_collection();
    ret(vm, sp, Value::VOID)
}

/// What `%eval` asks of the transpiler.
pub enum Request {
    /// An environment with these import specs.
    Environment(Root),
    /// An environment that takes definitions, and starts with these import specs.
    Interaction(Root),
    /// A procedure of no arguments that evaluates this expression in this environment.
    Expression(Root, Root),
    /// One that evaluates the forms of the file at this path in this environment.
    File(Root, Root),
    /// The transformer procedure that this identifier is bound to, or `#f`.
    Transformer(Root),
    /// The file, line and column of this syntax object as a list, or `#f`.
    Location(Root),
    /// The top level of the dialect that this symbol names.
    TopLevel(Root),
    /// The variable of this name in this environment; `#t` for a keyword or an import.
    Variable(Root, Root),
    /// One step in the expansion of this form in this environment; `#f` if it is not a macro use.
    Expansion(Root, Root),
    /// The forms of the file at this path, read in the dialect of this environment.
    Forms(Root, Root),
    /// The names of the local variables around this identifier: a list for each binding form.
    Frames(Root),
}

/// Answers a request. It may collect, so its caller must hold heap values only in roots.
pub type Server = unsafe fn(Vm, Request) -> Result<Root, Unwind>;

/// Where the transpiler, in programs that link it, leaves the way to itself.
#[derive(Default)]
pub struct Evaluator(pub Cell<Option<Server>>);

/// The thread's interaction environment, once there is one.
#[derive(Default)]
pub struct Interaction(pub RefCell<Option<Root>>);

/// `(%eval kind subject environment)`, where `kind` is the name of a [`Request`].
unsafe fn eval(vm: Vm, sp: Sp, _: Value, kind: Value, subject: Value, within: Value) -> Bounce {
    let Some(serve) = vm.extension::<Evaluator>().0.get() else {
        let raised = vm.restriction("this program was built without an evaluator", &[]);
        return raise_fault(vm, sp, raised, vm.symbol("eval"), None);
    };
    let kind = kind.as_symbol().map(|kind| kind.to_string());
    let [subject, within] = [subject, within].map(|value| Root::new(vm, value));
    let answer = || match kind.as_deref() {
        Some("environment") => serve(vm, Request::Environment(subject)),
        Some("transformer") => serve(vm, Request::Transformer(subject)),
        Some("location") => serve(vm, Request::Location(subject)),
        Some("file") => serve(vm, Request::File(subject, within)),
        Some("top-level") => serve(vm, Request::TopLevel(subject)),
        Some("variable") => serve(vm, Request::Variable(subject, within)),
        Some("expansion") => serve(vm, Request::Expansion(subject, within)),
        Some("forms") => serve(vm, Request::Forms(subject, within)),
        Some("frames") => serve(vm, Request::Frames(subject)),
        Some("interaction") => {
            let interaction = &vm.extension::<Interaction>().0;
            let known = interaction.borrow().clone();
            let made = known.map_or_else(|| serve(vm, Request::Interaction(subject)), Ok);
            made.inspect(|environment| drop(interaction.replace(Some(environment.clone()))))
        }
        _ => serve(vm, Request::Expression(subject, within)),
    };
    match crate::machine::outside(vm, sp, answer) {
        (sp, Ok(result)) => ret(vm, sp, result.get(vm)),
        (sp, Err(unwind)) => crate::machine::resume_unwinding(vm, sp, unwind),
    }
}
