//! Clocks and environment variables.

use crate::condition::ConditionType;
use crate::machine::{Result, Vm};
use crate::object::{ListBuilder, Str};
use crate::port::report;
use crate::value::Value;
use std::ffi::{OsStr, OsString};
use std::sync::LazyLock;
use std::time::{Instant, SystemTime, UNIX_EPOCH};

primitives! {
    "current-second": () -> Flonum, Reads + Quick => current_second(0);
    "current-jiffy": () -> Fixnum, Reads + Quick => current_jiffy(0);
    "jiffies-per-second": () -> Fixnum, Pure + Quick => jiffies_per_second(0);
    "get-environment-variable": (String) -> Any, Reads => environment_variable(1);
    "get-environment-variables": () -> List, Reads => environment_variables(0);
}

/// `(current-second)`: the seconds since 1970 by the system's clock.
pub fn current_second(vm: Vm) -> Value {
    vm.flonum(match SystemTime::now().duration_since(UNIX_EPOCH) {
        Ok(since) => since.as_secs_f64(),
        Err(until) => -until.duration().as_secs_f64(),
    })
}

/// `(current-jiffy)`: the microseconds since the process first asked. It never goes back.
pub fn current_jiffy(_: Vm) -> Value {
    static START: LazyLock<Instant> = LazyLock::new(Instant::now);
    Value::fixnum(START.elapsed().as_micros() as i64)
}

/// `(jiffies-per-second)`.
pub fn jiffies_per_second(_: Vm) -> Value {
    Value::fixnum(1_000_000)
}

/// The system's `text` as a string, or an error that says `what` is not UTF-8.
pub(super) fn decode(vm: Vm, what: &str, text: &OsStr) -> Result {
    let message = || format!("{what} is not UTF-8: {text:?}");
    let fail = || vm.fault(ConditionType::IoDecoding, &[Value::FALSE], &message(), &[]);
    Ok(vm.string(text.to_str().ok_or_else(fail)?))
}

/// Like [`decode`], for text that comes unasked with what a program wants, and must not stop it.
pub(super) fn decode_or_warn(vm: Vm, what: &str, text: &OsStr) -> Value {
    let decoded = text.to_string_lossy();
    if text.to_str().is_none() {
        report(format_args!("warning: {what} is not UTF-8, and U+FFFD stands for its bad bytes"));
    }
    vm.string(&decoded)
}

/// `(get-environment-variable name)`.
pub fn environment_variable(vm: Vm, name: Value) -> Result {
    vm.check_system_access()?;
    let name = Str::expect(vm, name)?.to_string();
    let decoded = |value: OsString| decode(vm, &format!("the variable {name}"), &value);
    std::env::var_os(&name).map_or(Ok(Value::FALSE), decoded)
}

/// `(get-environment-variables)`.
pub fn environment_variables(vm: Vm) -> Result {
    vm.check_system_access()?;
    let mut variables = ListBuilder::default();
    for (name, value) in std::env::vars_os() {
        let what = format!("the variable {}", name.display());
        let [name, value] = [name, value].map(|text| decode_or_warn(vm, &what, &text));
        variables.push(vm, vm.cons(name, value));
    }
    Ok(variables.finish())
}
