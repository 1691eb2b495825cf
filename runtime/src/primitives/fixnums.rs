//! Arithmetic on fixnums.

use crate::machine::{Raise, Result, Vm};
use crate::number::arithmetic::{chain, fold};
use crate::number::division::{self, Rounding};
use crate::number::rarely;
use crate::value::Value;

primitives! {
    "fixnum?": (Any) -> Boolean, Pure + Quick as Is(Fixnum) => is_fixnum(1);
    "fixnum-width": () -> Fixnum, Pure + Quick as FixnumWidth => width(0);
    "least-fixnum": () -> Fixnum, Pure + Quick as LeastFixnum => least(0);
    "greatest-fixnum": () -> Fixnum, Pure + Quick as GreatestFixnum => greatest(0);
    "fx=?": (Fixnum) -> Boolean, Checks + Quick as Compare(Equal) => equal(2) | all_equal[3..];
    "fx<?": (Fixnum) -> Boolean, Checks + Quick as Compare(Less) => less(2) | increasing[3..];
    "fx>?": (Fixnum) -> Boolean, Checks + Quick as Compare(Greater) => greater(2) | decreasing[3..];
    "fx<=?": (Fixnum) -> Boolean, Checks + Quick as Compare(AtMost)
        => less_or_equal(2) | non_decreasing[3..];
    "fx>=?": (Fixnum) -> Boolean, Checks + Quick as Compare(AtLeast)
        => greater_or_equal(2) | non_increasing[3..];
    "fxzero?": (Fixnum) -> Boolean, Checks + Quick as CompareToZero(Equal) => is_zero(1);
    "fxpositive?": (Fixnum) -> Boolean, Checks + Quick as CompareToZero(Greater) => is_positive(1);
    "fxnegative?": (Fixnum) -> Boolean, Checks + Quick as CompareToZero(Less) => is_negative(1);
    "fxodd?": (Fixnum) -> Boolean, Checks + Quick as Odd => is_odd(1);
    "fxeven?": (Fixnum) -> Boolean, Checks + Quick as Even => is_even(1);
    "fxmax": (Fixnum) -> Fixnum, Checks + Quick + Folds as Max => max(2) | maximum[1..];
    "fxmin": (Fixnum) -> Fixnum, Checks + Quick + Folds as Min => min(2) | minimum[1..];
    "fx+": (Fixnum) -> Fixnum, Checks + Quick as Add => add(2);
    "fx-": (Fixnum) -> Fixnum, Checks + Quick as Subtract => subtract(2) | negate(1);
    "fx*": (Fixnum) -> Fixnum, Checks + Quick as Multiply => multiply(2);
    "fxdiv": (Fixnum) -> Fixnum, Checks + Quick as Div => div(2);
    "fxmod": (Fixnum) -> Fixnum, Checks + Quick as Modulo => div_remainder(2);
    "fxdiv-and-mod": (Fixnum) -> Values, Checks + Quick => div_and_mod(2);
    "fxdiv0": (Fixnum) -> Fixnum, Checks + Quick => div0(2);
    "fxmod0": (Fixnum) -> Fixnum, Checks + Quick => mod0(2);
    "fxdiv0-and-mod0": (Fixnum) -> Values, Checks + Quick => div0_and_mod0(2);
    "fx+/carry": (Fixnum) -> Values, Checks + Quick => add_with_carry(3);
    "fx-/carry": (Fixnum) -> Values, Checks + Quick => subtract_with_carry(3);
    "fx*/carry": (Fixnum) -> Values, Checks + Quick => multiply_with_carry(3);
}

/// Checks that an argument is a fixnum.
#[inline(always)]
pub(super) fn expect_fixnum(vm: Vm, value: Value) -> Result<i64> {
    value.as_fixnum().ok_or_else(|| vm.wrong_type("a fixnum", value))
}

/// Checks that two arguments are fixnums, and gives them scaled.
#[inline(always)]
pub(super) fn expect_scaled(vm: Vm, a: Value, b: Value) -> Result<(i64, i64)> {
    let fault = || vm.wrong_type("a fixnum", if a.is_fixnum() { b } else { a });
    Value::as_scaled_fixnums(a, b).ok_or_else(fault)
}

/// Why an operation on `a` and `b` gave no fixnum: one of them is none, or it overflowed.
#[inline(always)]
pub(super) fn failure(vm: Vm, a: Value, b: Value) -> Raise {
    fn culprit(vm: Vm, a: Value, b: Value) -> Result {
        let culprit = [a, b].into_iter().find(|operand| !operand.is_fixnum());
        culprit.ok_or_else(|| vm.restriction("the result is not a fixnum", &[a, b]))
    }

    rarely!(culprit, vm, a, b).map_or_else(|raised| raised, |bad| vm.wrong_type("a fixnum", bad))
}

/// `(fixnum? object)`.
#[inline]
pub fn is_fixnum(_: Vm, object: Value) -> bool {
    object.is_fixnum()
}

/// `(fixnum-width)`.
#[inline]
pub fn width(_: Vm) -> Value {
    Value::fixnum(Value::FIXNUM_WIDTH.into())
}

/// `(least-fixnum)`.
#[inline]
pub fn least(_: Vm) -> Value {
    Value::fixnum(Value::FIXNUM_MIN)
}

/// `(greatest-fixnum)`.
#[inline]
pub fn greatest(_: Vm) -> Value {
    Value::fixnum(Value::FIXNUM_MAX)
}

macro_rules! comparisons {
    ($($name:literal $two:ident $many:ident $operator:tt;)*) => {$(
        #[doc = concat!("`(", $name, " a b)`.")]
        #[inline]
        pub fn $two(vm: Vm, a: Value, b: Value) -> Result<bool> {
            expect_scaled(vm, a, b).map(|(a, b)| a $operator b)
        }

        #[doc = concat!("`(", $name, " a b c ...)`.")]
        pub fn $many(vm: Vm, fixnums: &[Value]) -> Result<bool> {
            chain(vm, fixnums, $two)
        }
    )*};
}

comparisons! {
    "fx=?" equal all_equal ==;
    "fx<?" less increasing <;
    "fx>?" greater decreasing >;
    "fx<=?" less_or_equal non_decreasing <=;
    "fx>=?" greater_or_equal non_increasing >=;
}

/// `(fxzero? fx)`.
#[inline]
pub fn is_zero(vm: Vm, fx: Value) -> Result<bool> {
    equal(vm, fx, Value::fixnum(0))
}

/// `(fxpositive? fx)`.
#[inline]
pub fn is_positive(vm: Vm, fx: Value) -> Result<bool> {
    greater(vm, fx, Value::fixnum(0))
}

/// `(fxnegative? fx)`.
#[inline]
pub fn is_negative(vm: Vm, fx: Value) -> Result<bool> {
    less(vm, fx, Value::fixnum(0))
}

/// `(fxodd? fx)`.
#[inline]
pub fn is_odd(vm: Vm, fx: Value) -> Result<bool> {
    Ok(expect_fixnum(vm, fx)? & 1 == 1)
}

/// `(fxeven? fx)`.
#[inline]
pub fn is_even(vm: Vm, fx: Value) -> Result<bool> {
    Ok(expect_fixnum(vm, fx)? & 1 == 0)
}

/// `(fxmax a b)`.
#[inline]
pub fn max(vm: Vm, a: Value, b: Value) -> Result {
    Ok(if less(vm, a, b)? { b } else { a })
}

/// `(fxmax fx ...)`.
pub fn maximum(vm: Vm, fixnums: &[Value]) -> Result {
    fold(vm, fixnums[0], fixnums, max)
}

/// `(fxmin a b)`.
#[inline]
pub fn min(vm: Vm, a: Value, b: Value) -> Result {
    Ok(if less(vm, a, b)? { a } else { b })
}

/// `(fxmin fx ...)`.
pub fn minimum(vm: Vm, fixnums: &[Value]) -> Result {
    fold(vm, fixnums[0], fixnums, min)
}

/// Applies a checked operation on scaled fixnums.
#[inline(always)]
fn checked(vm: Vm, a: Value, b: Value, operation: impl Fn(i64, i64) -> Option<i64>) -> Result {
    let scaled = Value::as_scaled_fixnums(a, b).and_then(|(a, b)| operation(a, b));
    scaled.map(Value::from_scaled_fixnum).ok_or_else(|| failure(vm, a, b))
}

/// `(fx+ a b)`.
#[inline]
pub fn add(vm: Vm, a: Value, b: Value) -> Result {
    checked(vm, a, b, i64::checked_add)
}

/// `(fx- a b)`.
#[inline]
pub fn subtract(vm: Vm, a: Value, b: Value) -> Result {
    checked(vm, a, b, i64::checked_sub)
}

/// `(fx- fx)`.
#[inline]
pub fn negate(vm: Vm, fx: Value) -> Result {
    subtract(vm, Value::fixnum(0), fx)
}

/// `(fx* a b)`.
#[inline]
pub fn multiply(vm: Vm, a: Value, b: Value) -> Result {
    checked(vm, a, b, |a, b| (a >> 3).checked_mul(b))
}

#[inline(always)]
fn divide(vm: Vm, a: Value, b: Value, rounding: Rounding) -> Result<(i64, i64)> {
    match (expect_fixnum(vm, a)?, expect_fixnum(vm, b)?) {
        (_, 0) => Err(vm.wrong_type("a divisor other than zero", b)),
        (a, b) => Ok(division::words(a, b, rounding)),
    }
}

macro_rules! divisions {
    ($($div:ident $div_name:literal $mod:ident $mod_name:literal $both:ident $rounding:ident;)*) => {$(
        #[doc = concat!("`(fx", $div_name, " a b)`.")]
        #[inline]
        pub fn $div(vm: Vm, a: Value, b: Value) -> Result {
            let (quotient, _) = divide(vm, a, b, Rounding::$rounding)?;
            Value::checked_fixnum(quotient).ok_or_else(|| failure(vm, a, b))
        }

        #[doc = concat!("`(fx", $mod_name, " a b)`.")]
        #[inline]
        pub fn $mod(vm: Vm, a: Value, b: Value) -> Result {
            Ok(Value::fixnum(divide(vm, a, b, Rounding::$rounding)?.1))
        }

        #[doc = concat!("`(fx", $div_name, "-and-", $mod_name, " a b)`.")]
        pub fn $both(vm: Vm, a: Value, b: Value) -> Result {
            Ok(vm.values(&[$div(vm, a, b)?, $mod(vm, a, b)?]))
        }
    )*};
}

divisions! {
    div "div" div_remainder "mod" div_and_mod Euclid;
    div0 "div0" mod0 "mod0" div0_and_mod0 Centred;
}

/// The result of `operation` as two values: its low bits as a fixnum, and the carry.
fn with_carry(vm: Vm, [a, b, c]: [Value; 3], operation: fn(i128, i128, i128) -> i128) -> Result {
    let wide = |operand| expect_fixnum(vm, operand).map(i128::from);
    let result = operation(wide(a)?, wide(b)?, wide(c)?);
    let carry = (result - i128::from(Value::FIXNUM_MIN)) >> Value::FIXNUM_WIDTH;
    Ok(vm.values(&[Value::fixnum(result as i64), Value::fixnum(carry as i64)]))
}

/// `(fx+/carry a b c)`.
pub fn add_with_carry(vm: Vm, a: Value, b: Value, c: Value) -> Result {
    with_carry(vm, [a, b, c], |a, b, c| a + b + c)
}

/// `(fx-/carry a b c)`.
pub fn subtract_with_carry(vm: Vm, a: Value, b: Value, c: Value) -> Result {
    with_carry(vm, [a, b, c], |a, b, c| a - b - c)
}

/// `(fx*/carry a b c)`.
pub fn multiply_with_carry(vm: Vm, a: Value, b: Value, c: Value) -> Result {
    with_carry(vm, [a, b, c], |a, b, c| a * b + c)
}
