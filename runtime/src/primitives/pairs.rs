//! Pairs.

use crate::machine::{Result, Vm};
use crate::object::Pair;
use crate::value::Value;

primitives! {
    "pair?": (Any) -> Boolean, Pure + Quick as Is(Pair) => is_pair(1);
    "null?": (Any) -> Boolean, Pure + Quick as Is(Null) => is_null(1);
    "cons": (Any) -> Pair, Pure + Quick as Cons => cons(2);
    "list": (Any) -> List, Pure + Quick as List => list[0..];
    "car": (Pair) -> Any, Reads + Quick as Car => car(1);
    "cdr": (Pair) -> Any, Reads + Quick as Cdr => cdr(1);
    "set-car!": (Pair, Any) -> Unspecified, Writes + Quick as SetCar => set_car(2);
    "set-cdr!": (Pair, Any) -> Unspecified, Writes + Quick as SetCdr => set_cdr(2);
    "caar": (Pair) -> Any, Reads + Quick as Caar => caar(1);
    "cadr": (Pair) -> Any, Reads + Quick as Cadr => cadr(1);
    "cdar": (Pair) -> Any, Reads + Quick as Cdar => cdar(1);
    "cddr": (Pair) -> Any, Reads + Quick as Cddr => cddr(1);
    "caaar": (Pair) -> Any, Reads + Quick => caaar(1);
    "caadr": (Pair) -> Any, Reads + Quick => caadr(1);
    "cadar": (Pair) -> Any, Reads + Quick => cadar(1);
    "caddr": (Pair) -> Any, Reads + Quick => caddr(1);
    "cdaar": (Pair) -> Any, Reads + Quick => cdaar(1);
    "cdadr": (Pair) -> Any, Reads + Quick => cdadr(1);
    "cddar": (Pair) -> Any, Reads + Quick => cddar(1);
    "cdddr": (Pair) -> Any, Reads + Quick => cdddr(1);
    "caaaar": (Pair) -> Any, Reads + Quick => caaaar(1);
    "caaadr": (Pair) -> Any, Reads + Quick => caaadr(1);
    "caadar": (Pair) -> Any, Reads + Quick => caadar(1);
    "caaddr": (Pair) -> Any, Reads + Quick => caaddr(1);
    "cadaar": (Pair) -> Any, Reads + Quick => cadaar(1);
    "cadadr": (Pair) -> Any, Reads + Quick => cadadr(1);
    "caddar": (Pair) -> Any, Reads + Quick => caddar(1);
    "cadddr": (Pair) -> Any, Reads + Quick => cadddr(1);
    "cdaaar": (Pair) -> Any, Reads + Quick => cdaaar(1);
    "cdaadr": (Pair) -> Any, Reads + Quick => cdaadr(1);
    "cdadar": (Pair) -> Any, Reads + Quick => cdadar(1);
    "cdaddr": (Pair) -> Any, Reads + Quick => cdaddr(1);
    "cddaar": (Pair) -> Any, Reads + Quick => cddaar(1);
    "cddadr": (Pair) -> Any, Reads + Quick => cddadr(1);
    "cdddar": (Pair) -> Any, Reads + Quick => cdddar(1);
    "cddddr": (Pair) -> Any, Reads + Quick => cddddr(1);
}

/// `(pair? object)`.
#[inline]
pub fn is_pair(_: Vm, object: Value) -> bool {
    object.as_pair().is_some()
}

/// `(null? object)`.
#[inline]
pub fn is_null(_: Vm, object: Value) -> bool {
    object == Value::NULL
}

/// `(cons car cdr)`.
#[inline]
pub fn cons(vm: Vm, car: Value, cdr: Value) -> Value {
    vm.cons(car, cdr)
}

/// `(list item ...)`.
pub fn list(vm: Vm, items: &[Value]) -> Value {
    vm.list(items)
}

/// `(car pair)`.
#[inline]
pub fn car(vm: Vm, pair: Value) -> Result {
    Ok(vm.expect_pair(pair)?.car())
}

/// `(cdr pair)`.
#[inline]
pub fn cdr(vm: Vm, pair: Value) -> Result {
    Ok(vm.expect_pair(pair)?.cdr())
}

#[inline(always)]
fn expect_mutable_pair(vm: Vm, value: Value) -> Result<Pair> {
    let pair = value.as_pair().filter(|pair| pair.is_mutable(vm));
    pair.ok_or_else(|| vm.wrong_type("a mutable pair", value))
}

/// `(set-car! pair object)`.
#[inline]
pub fn set_car(vm: Vm, pair: Value, object: Value) -> Result<()> {
    expect_mutable_pair(vm, pair)?.set_car(vm, object);
    Ok(())
}

/// `(set-cdr! pair object)`.
#[inline]
pub fn set_cdr(vm: Vm, pair: Value, object: Value) -> Result<()> {
    expect_mutable_pair(vm, pair)?.set_cdr(vm, object);
    Ok(())
}

/// Defines each accessor by its steps, in the order in which they are taken.
macro_rules! compositions {
    ($($name:ident = $($step:ident)*;)*) => {$(
        #[doc = concat!("`(", stringify!($name), " pair)`.")]
        #[inline]
        pub fn $name(vm: Vm, pair: Value) -> Result {
            let part = Some(pair)$(.and_then(Value::as_pair).map(Pair::$step))*;
            part.ok_or_else(|| vm.wrong_type(concat!("a pair with a ", stringify!($name)), pair))
        }
    )*};
}

compositions! {
    caar = car car;
    cadr = cdr car;
    cdar = car cdr;
    cddr = cdr cdr;
    caaar = car car car;
    caadr = cdr car car;
    cadar = car cdr car;
    caddr = cdr cdr car;
    cdaar = car car cdr;
    cdadr = cdr car cdr;
    cddar = car cdr cdr;
    cdddr = cdr cdr cdr;
    caaaar = car car car car;
    caaadr = cdr car car car;
    caadar = car cdr car car;
    caaddr = cdr cdr car car;
    cadaar = car car cdr car;
    cadadr = cdr car cdr car;
    caddar = car cdr cdr car;
    cadddr = cdr cdr cdr car;
    cdaaar = car car car cdr;
    cdaadr = cdr car car cdr;
    cdadar = car cdr car cdr;
    cdaddr = cdr cdr car cdr;
    cddaar = car car cdr cdr;
    cddadr = cdr car cdr cdr;
    cdddar = car cdr cdr cdr;
    cddddr = cdr cdr cdr cdr;
}
