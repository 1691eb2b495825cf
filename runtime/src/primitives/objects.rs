//! Equivalence, booleans and symbols, and what applies to any object.

use super::characters::all_adjacent;
use crate::equivalence::{self, may_have_twins};
use crate::machine::{Result, Vm, shim};
use crate::object::Str;
use crate::value::Value;
use std::cell::Cell;

primitives! {
    "eq?": (Any) -> Boolean, Pure + Quick as Eq => is_eq(2);
    "eqv?": (Any) -> Boolean, Pure as Equivalent => is_eqv(2);
    "equal?": (Any) -> Boolean, Pure as Equivalent => is_equal(2);
    "not": (Any) -> Boolean, Pure + Quick as Not => not(1);
    "boolean?": (Any) -> Boolean, Pure + Quick as Is(Boolean) => is_boolean(1);
    "boolean=?": (Boolean) -> Boolean, Checks + Quick => boolean_eq(2) | booleans_eq[2..];
    "procedure?": (Any) -> Boolean, Pure + Quick as Is(Procedure) => is_procedure(1);
    "values": (Any) -> Any, Pure + Quick as Values => one_value(1) | values[0..];
    "void": () -> Unspecified, Pure + Quick as Void => void(0);
    "symbol?": (Any) -> Boolean, Pure + Quick as Is(Symbol) => is_symbol(1);
    "symbol=?": (Symbol) -> Boolean, Checks + Quick => symbol_eq(2) | symbols_eq[2..];
    "symbol->string": (Symbol) -> String, Checks + Quick => symbol_to_string(1);
    "string->symbol": (String) -> Symbol, Reads => string_to_symbol(1);
    "gensym": (Any) -> Symbol, Writes => gensym[0..=1];
}

/// `(eq? a b)`.
#[inline]
pub fn is_eq(_: Vm, a: Value, b: Value) -> bool {
    a == b
}

/// `(eqv? a b)`. Both operands are tested, so that a constant on either side leaves only `eq?`.
#[inline]
pub fn is_eqv(vm: Vm, a: Value, b: Value) -> bool {
    extern "C" fn compare(_: Vm, a: Value, b: Value) -> Value {
        Value::boolean(equivalence::eqv(a, b))
    }

    a == b
        || may_have_twins(a) && may_have_twins(b) && shim::call_rarely(compare, vm, a, b).is_true()
}

/// `(equal? a b)`.
#[inline]
pub fn is_equal(vm: Vm, a: Value, b: Value) -> bool {
    extern "C" fn compare(_: Vm, a: Value, b: Value) -> Value {
        Value::boolean(equivalence::equal(a, b))
    }

    let is_unique = |value: Value| !value.is_pointer() && value.as_immediate_flonum().is_none();
    a == b || !is_unique(a) && !is_unique(b) && shim::call_rarely(compare, vm, a, b).is_true()
}

/// `(not object)`.
#[inline]
pub fn not(_: Vm, object: Value) -> bool {
    !object.is_true()
}

/// `(boolean? object)`.
#[inline]
pub fn is_boolean(_: Vm, object: Value) -> bool {
    object.as_boolean().is_some()
}

/// `(boolean=? a b)`.
#[inline]
pub fn boolean_eq(vm: Vm, a: Value, b: Value) -> Result<bool> {
    let expect = |value: Value| value.as_boolean().ok_or_else(|| vm.wrong_type("a boolean", value));
    Ok(expect(a)? == expect(b)?)
}

/// `(boolean=? a b c ...)`.
pub fn booleans_eq(vm: Vm, booleans: &[Value]) -> Result<bool> {
    all_adjacent(vm, booleans, boolean_eq)
}

/// `(procedure? object)`.
#[inline]
pub fn is_procedure(_: Vm, object: Value) -> bool {
    object.as_procedure().is_some()
}

/// `(values object)`.
#[inline]
pub fn one_value(_: Vm, object: Value) -> Value {
    object
}

/// `(values object ...)`.
pub fn values(vm: Vm, objects: &[Value]) -> Value {
    vm.values(objects)
}

/// `(void)`.
#[inline]
pub fn void(_: Vm) {}

/// `(symbol? object)`.
#[inline]
pub fn is_symbol(_: Vm, object: Value) -> bool {
    object.as_symbol().is_some()
}

/// `(symbol=? a b)`.
#[inline]
pub fn symbol_eq(vm: Vm, a: Value, b: Value) -> Result<bool> {
    Ok(vm.expect_symbol(a)? == vm.expect_symbol(b)?)
}

/// `(symbol=? a b c ...)`.
pub fn symbols_eq(vm: Vm, symbols: &[Value]) -> Result<bool> {
    all_adjacent(vm, symbols, symbol_eq)
}

/// `(symbol->string symbol)`.
pub fn symbol_to_string(vm: Vm, symbol: Value) -> Result {
    Ok(vm.expect_symbol(symbol)?.name().value())
}

/// `(string->symbol string)`.
pub fn string_to_symbol(vm: Vm, string: Value) -> Result {
    Ok(vm.intern(Str::expect(vm, string)?.as_slice().iter().copied()))
}

/// `(gensym)` and `(gensym prefix)`, where the prefix is a string or a symbol.
pub fn gensym(vm: Vm, arguments: &[Value]) -> Result {
    let Some(&prefix) = arguments.first() else { return Ok(fresh_symbol(vm, "g")) };
    let text = prefix.as_symbol().map(|symbol| symbol.name()).or_else(|| Str::of(prefix));
    let text = text.ok_or_else(|| vm.wrong_type("a string or a symbol", prefix))?;
    Ok(fresh_symbol(vm, &text.to_string()))
}

/// A symbol that was not in use, named by `prefix` and a number.
pub(super) fn fresh_symbol(vm: Vm, prefix: &str) -> Value {
    #[derive(Default)]
    struct Counter(Cell<u64>);

    let Counter(counter) = &*vm.extension();
    loop {
        let name = format!("{prefix}{}", counter.replace(counter.get() + 1));
        if vm.interned(name.chars()).is_none() {
            return vm.symbol(&name);
        }
    }
}
