//! Clocks and environment variables.

use crate::machine::{Result, Vm};
use crate::object::{Bytevector, ListBuilder, Str};
use crate::value::Value;
use std::ffi::OsStr;
use std::sync::LazyLock;
use std::time::{Instant, SystemTime, UNIX_EPOCH};

primitives! {
    "current-second" => current_second(0);
    "current-jiffy" => current_jiffy(0);
    #[Pure] "jiffies-per-second" => jiffies_per_second(0);
    "get-environment-variable" => environment_variable(1);
    "get-environment-variables" => environment_variables(0);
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

/// `text` as a string. If it cannot be one, the condition says `what` it is and has its bytes.
pub(super) fn os_string(vm: Vm, what: &str, text: &OsStr) -> Result {
    text.to_str().map(|text| vm.string(text)).ok_or_else(|| {
        let bytes = Bytevector::from_slice(vm, text.as_encoded_bytes());
        vm.restriction(&format!("{what} is not valid UTF-8"), &[bytes.value()])
    })
}

/// `(get-environment-variable name)`.
pub fn environment_variable(vm: Vm, name: Value) -> Result {
    let value = std::env::var_os(Str::expect(vm, name)?.to_string());
    value.map_or(Ok(Value::FALSE), |value| os_string(vm, "the value", &value))
}

/// `(get-environment-variables)`. Those that cannot be strings are left out, since a program that
/// has no use for them should not fail.
pub fn environment_variables(vm: Vm) -> Value {
    let mut variables = ListBuilder::default();
    for (name, value) in std::env::vars_os() {
        if let Some((name, value)) = name.to_str().zip(value.to_str()) {
            variables.push(vm, vm.cons(vm.string(name), vm.string(value)));
        }
    }
    variables.finish()
}
