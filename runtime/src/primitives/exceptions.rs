//! Raising, and the state behind `with-exception-handler` and `dynamic-wind`.

use crate::Error;
use crate::condition::ConditionType;
use crate::heap::Root;
use crate::heap::Kind;
use crate::machine::{Backtrace, Raise, Register, Result, Unwind, Vm};
use crate::object::Str;
use crate::value::Value;

primitives! {
    "raise": (Any) -> Never, Checks + Quick => raise(1);
    "error": (Any) -> Never, Checks + Quick => error[2..];
    "%customary-error": (Any) -> Never, Checks + Quick => customary_error[1..];
    "assertion-violation": (Any) -> Never, Checks + Quick => assertion_violation[2..];
    "%report-warning": (Any) -> Boolean, Writes => report_warning(1);
    "%handlers": () -> Any, Pure + Quick => handlers(0);
    "%set-handlers!": (Any) -> Unspecified, Writes + Quick => set_handlers(1);
    "%push-winder!": (Any) -> Unspecified, Writes + Quick => push_winder(2);
    "%exchange-winders!": (Any) -> Any, Writes + Quick => exchange_winders(1);
    "%pop-winder!": () -> Unspecified, Writes + Quick => pop_winder(0);
}

/// `(raise object)`.
#[inline]
pub fn raise(vm: Vm, object: Value) -> Raise {
    vm.raise(object)
}

/// `(error who message irritant ...)`.
pub fn error(vm: Vm, arguments: &[Value]) -> Raise {
    raise_described(vm, ConditionType::Error, arguments)
}

/// `error` as R6RS has it if its arguments allow that, and else `(error message irritant ...)`.
pub fn customary_error(vm: Vm, arguments: &[Value]) -> Raise {
    let is_string = |value: &Value| Str::of(*value).is_some();
    let can_be_who = |who: &Value| is_string(who) || who.as_symbol().is_some() || !who.is_true();
    if matches!(arguments, [who, message, ..] if can_be_who(who) && is_string(message)) {
        return error(vm, arguments);
    }
    let message = vm.string(&crate::printer::display(arguments[0]));
    error(vm, &[&[Value::FALSE, message], &arguments[1..]].concat())
}

/// `(assertion-violation who message irritant ...)`.
pub fn assertion_violation(vm: Vm, arguments: &[Value]) -> Raise {
    raise_described(vm, ConditionType::Assertion, arguments)
}

fn raise_described(vm: Vm, of: ConditionType, arguments: &[Value]) -> Raise {
    let irritants = ConditionType::Irritants.make(vm, &[vm.list(&arguments[2..])]);
    let parts = describe(vm, arguments[0], arguments[1]);
    let condition = |parts| vm.compound_condition(&[of.make(vm, &[]), parts, irritants]);
    parts.map_or_else(|raised| raised, |parts| vm.raise(condition(parts)))
}

/// A condition with `message`, and with `who` unless that is `#f`.
pub(super) fn describe(vm: Vm, who: Value, message: Value) -> Result {
    let message = ConditionType::Message.make(vm, &[Str::expect(vm, message)?.value()]);
    if !who.is_true() {
        return Ok(message);
    }
    if who.as_symbol().is_none() && Str::of(who).is_none() {
        return Err(vm.wrong_type("a string, a symbol or #f", who));
    }
    Ok(vm.compound_condition(&[ConditionType::Who.make(vm, &[who]), message]))
}

/// Reports `object` if it is a condition that is not serious, and says whether it was one.
pub fn report_warning(vm: Vm, object: Value) -> bool {
    let is_mild = vm.is_condition(object) && ConditionType::Serious.find_in(vm, object).is_none();
    if is_mild {
        let raised = Unwind::Raised(Root::new(vm, object), Backtrace::default());
        crate::port::flush_standard(vm);
        // There is nowhere to report a failure to report.
        crate::port::report(format_args!("warning: {}", Error::from_unwind(vm, &raised)));
    }
    is_mild
}

/// The chain of current handlers, innermost first. It ends in something that is not a pair.
#[inline]
pub fn handlers(vm: Vm) -> Value {
    vm.register(Register::Handlers)
}

/// Replaces the chain of current handlers.
#[inline]
pub fn set_handlers(vm: Vm, handlers: Value) {
    vm.set_register(Register::Handlers, handlers);
}

/// Enters a `dynamic-wind` whose `before` has just run.
pub fn push_winder(vm: Vm, before: Value, after: Value) {
    vm.push_winder(before, after);
}

/// Replaces the chain of `dynamic-wind`s without running any thunk, and gives the old one. What is
/// not a chain stands for the empty one.
pub fn exchange_winders(vm: Vm, winders: Value) -> Value {
    let old = vm.register(Register::Winder);
    let new = if winders.is(Kind::Winder) { winders } else { Value::FALSE };
    vm.set_register(Register::Winder, new);
    old
}

/// Leaves the innermost `dynamic-wind`, whose `after` is about to run.
pub fn pop_winder(vm: Vm) {
    vm.pop_winder();
}
