//! Clocks and environment variables.

use crate::condition::ConditionType;
use crate::embed::platform;
use crate::machine::{Result, Vm};
use crate::object::{ListBuilder, Str};
use crate::port::report;
use crate::target::IS_BARE;
use crate::value::Value;
use std::ffi::{OsStr, OsString};
use std::sync::{LazyLock, Mutex, PoisonError};
use std::time::{Duration, Instant, SystemTime, UNIX_EPOCH};

primitives! {
    "current-second": () -> Flonum, Reads + Quick => current_second(0);
    "current-jiffy": () -> Fixnum, Reads + Quick => current_jiffy(0);
    "jiffies-per-second": () -> Fixnum, Pure + Quick => jiffies_per_second(0);
    "get-environment-variable": (String) -> Any, Reads => environment_variable(1);
    "get-environment-variables": () -> List, Reads => environment_variables(0);
}

/// The time since 1970 by the host's clock, or nothing if the system's is to be used.
fn supplied_time(vm: Vm) -> Result<Option<Duration>> {
    match platform::time() {
        None if IS_BARE => Err(vm.restriction("this target has no clock, and the host has supplied none", &[])),
        time => time.transpose().map_err(|error| vm.restriction(&error.to_string(), &[])),
    }
}

/// `(current-second)`: the seconds since 1970.
pub fn current_second(vm: Vm) -> Result {
    let time = supplied_time(vm)?.map_or_else(|| SystemTime::now().duration_since(UNIX_EPOCH), Ok);
    Ok(vm.flonum(time.map_or_else(|until| -until.duration().as_secs_f64(), |since| since.as_secs_f64())))
}

/// `(current-jiffy)`: the microseconds since the process first asked. It never goes back.
pub fn current_jiffy(vm: Vm) -> Result {
    Ok(Value::fixnum(time_passed(vm)?.as_micros().min(Value::FIXNUM_MAX as u128) as i64))
}

pub(super) fn time_passed(vm: Vm) -> Result<Duration> {
    static START: LazyLock<Instant> = LazyLock::new(Instant::now);
    /// The last reading of the host's clock, which may be set back, and the count by then.
    static LAST: Mutex<Option<(Duration, Duration)>> = Mutex::new(None);
    let Some(now) = supplied_time(vm)? else { return Ok(START.elapsed()) };
    let mut last = LAST.lock().unwrap_or_else(PoisonError::into_inner);
    let count = |(then, passed): (_, Duration)| passed.saturating_add(now.saturating_sub(then));
    let passed = last.map(count).unwrap_or_default();
    *last = Some((now, passed));
    Ok(passed)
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
    vm.permit_looking()?;
    let name = Str::expect(vm, name)?.to_string();
    let decoded = |value: OsString| decode(vm, &format!("the variable {name}"), &value);
    std::env::var_os(&name).map_or(Ok(Value::FALSE), decoded)
}

/// `(get-environment-variables)`.
pub fn environment_variables(vm: Vm) -> Result {
    vm.permit_looking()?;
    let mut variables = ListBuilder::default();
    for (name, value) in (!IS_BARE).then(std::env::vars_os).into_iter().flatten() {
        let what = format!("the variable {}", name.display());
        let [name, value] = [name, value].map(|text| decode_or_warn(vm, &what, &text));
        variables.push(vm, vm.cons(name, value));
    }
    Ok(variables.finish())
}
