//! Arithmetic on flonums.

use super::fixnums::expect_fixnum;
use super::number_theory;
use crate::machine::{Result, Vm};
use crate::number::Real;
use crate::number::arithmetic::{chain, fold};
use crate::number::division::{self, Rounding};
use crate::value::Value;

primitives! {
    "flonum?": (Any) -> Boolean, Pure + Quick as Is(Flonum) => is_flonum(1);
    "real->flonum": (Real) -> Flonum, Checks => from_real(1);
    "fixnum->flonum": (Fixnum) -> Flonum, Checks + Quick as Inexact => from_fixnum(1);
    "fl=?": (Flonum) -> Boolean, Checks + Quick as Compare(Equal) => equal(2) | all_equal[3..];
    "fl<?": (Flonum) -> Boolean, Checks + Quick as Compare(Less) => less(2) | increasing[3..];
    "fl>?": (Flonum) -> Boolean, Checks + Quick as Compare(Greater) => greater(2) | decreasing[3..];
    "fl<=?": (Flonum) -> Boolean, Checks + Quick as Compare(AtMost)
        => less_or_equal(2) | non_decreasing[3..];
    "fl>=?": (Flonum) -> Boolean, Checks + Quick as Compare(AtLeast)
        => greater_or_equal(2) | non_increasing[3..];
    "flinteger?": (Flonum) -> Boolean, Checks + Quick => is_integer(1);
    "flzero?": (Flonum) -> Boolean, Checks + Quick as CompareToZero(Equal) => is_zero(1);
    "flpositive?": (Flonum) -> Boolean, Checks + Quick as CompareToZero(Greater) => is_positive(1);
    "flnegative?": (Flonum) -> Boolean, Checks + Quick as CompareToZero(Less) => is_negative(1);
    "flodd?": (Flonum) -> Boolean, Checks + Quick => is_odd(1);
    "fleven?": (Flonum) -> Boolean, Checks + Quick => is_even(1);
    "flfinite?": (Flonum) -> Boolean, Checks + Quick => is_finite(1);
    "flinfinite?": (Flonum) -> Boolean, Checks + Quick => is_infinite(1);
    "flnan?": (Flonum) -> Boolean, Checks + Quick => is_nan(1);
    "flmax": (Flonum) -> Flonum, Checks + Quick + Folds as Max => max(2) | maximum[1..];
    "flmin": (Flonum) -> Flonum, Checks + Quick + Folds as Min => min(2) | minimum[1..];
    "fl+": (Flonum) -> Flonum, Checks + Quick + Folds as Add => add(2) | sum[0..];
    "fl-": (Flonum) -> Flonum, Checks + Quick + Folds as Subtract
        => subtract(2) | negate(1) | difference[3..];
    "fl*": (Flonum) -> Flonum, Checks + Quick + Folds as Multiply => multiply(2) | product[0..];
    "fl/": (Flonum) -> Flonum, Checks + Quick + Folds as Divide
        => divide(2) | reciprocal(1) | ratio[3..];
    "flabs": (Flonum) -> Flonum, Checks + Quick as Abs => abs(1);
    "fldiv": (Flonum) -> Flonum, Checks + Quick => div(2);
    "flmod": (Flonum) -> Flonum, Checks + Quick => div_remainder(2);
    "fldiv-and-mod": (Flonum) -> Values, Checks + Quick => div_and_mod(2);
    "fldiv0": (Flonum) -> Flonum, Checks + Quick => div0(2);
    "flmod0": (Flonum) -> Flonum, Checks + Quick => mod0(2);
    "fldiv0-and-mod0": (Flonum) -> Values, Checks + Quick => div0_and_mod0(2);
    "flnumerator": (Flonum) -> Flonum, Checks + Quick => numerator(1);
    "fldenominator": (Flonum) -> Flonum, Checks + Quick => denominator(1);
    "flfloor": (Flonum) -> Flonum, Checks + Quick as Floor => floor(1);
    "flceiling": (Flonum) -> Flonum, Checks + Quick as Ceiling => ceiling(1);
    "fltruncate": (Flonum) -> Flonum, Checks + Quick as Truncate => truncate(1);
    "flround": (Flonum) -> Flonum, Checks + Quick as Round => round(1);
    "flexp": (Flonum) -> Flonum, Checks + Quick => exp(1);
    "fllog": (Flonum) -> Flonum, Checks + Quick => log(1) | log_to_base(2);
    "flsin": (Flonum) -> Flonum, Checks + Quick => sin(1);
    "flcos": (Flonum) -> Flonum, Checks + Quick => cos(1);
    "fltan": (Flonum) -> Flonum, Checks + Quick => tan(1);
    "flasin": (Flonum) -> Flonum, Checks + Quick => asin(1);
    "flacos": (Flonum) -> Flonum, Checks + Quick => acos(1);
    "flatan": (Flonum) -> Flonum, Checks + Quick => atan(1) | atan2(2);
    "flsqrt": (Flonum) -> Flonum, Checks + Quick as SquareRoot => sqrt(1);
    "flexpt": (Flonum) -> Flonum, Checks + Quick => expt(2);
}

#[inline(always)]
fn expect_flonum(vm: Vm, value: Value) -> Result<f64> {
    value.as_immediate_flonum().map(Ok).unwrap_or_else(|| {
        std::hint::cold_path();
        value.as_flonum().ok_or_else(|| vm.wrong_type("a flonum", value))
    })
}

/// Defines primitives whose arguments are all flonums, each by an expression of their doubles
/// that gives a double or a truth value.
macro_rules! functions {
    (@result flonum, $vm:ident, $result:expr) => { $vm.flonum($result) };
    (@result bool, $vm:ident, $result:expr) => { $result };
    (@type flonum) => { Value };
    (@type bool) => { bool };
    ($($(#[$inline:meta])? $name:literal $function:ident($($x:ident),*) -> $type:ident = $body:expr;)*) => {$(
        #[doc = concat!("`(", $name, $(" ", stringify!($x),)* ")`.")]
        $(#[$inline])?
        pub fn $function(vm: Vm, $($x: Value),*) -> Result<functions!(@type $type)> {
            $(let $x = expect_flonum(vm, $x)?;)*
            Ok(functions!(@result $type, vm, $body))
        }
    )*};
}

functions! {
    #[inline] "fl=?" equal(x, y) -> bool = x == y;
    #[inline] "fl<?" less(x, y) -> bool = x < y;
    #[inline] "fl>?" greater(x, y) -> bool = x > y;
    #[inline] "fl<=?" less_or_equal(x, y) -> bool = x <= y;
    #[inline] "fl>=?" greater_or_equal(x, y) -> bool = x >= y;
    #[inline] "flzero?" is_zero(x) -> bool = x == 0.0;
    #[inline] "flpositive?" is_positive(x) -> bool = x > 0.0;
    #[inline] "flnegative?" is_negative(x) -> bool = x < 0.0;
    #[inline] "flnan?" is_nan(x) -> bool = x.is_nan();
    "flinteger?" is_integer(x) -> bool = x.fract() == 0.0;
    "flfinite?" is_finite(x) -> bool = x.is_finite();
    "flinfinite?" is_infinite(x) -> bool = x.is_infinite();
    #[inline] "flmax" max(x, y) -> flonum = if x > y || x.is_nan() { x } else { y };
    #[inline] "flmin" min(x, y) -> flonum = if x < y || x.is_nan() { x } else { y };
    #[inline] "fl+" add(x, y) -> flonum = x + y;
    #[inline] "fl-" subtract(x, y) -> flonum = x - y;
    #[inline] "fl-" negate(x) -> flonum = -x;
    #[inline] "fl*" multiply(x, y) -> flonum = x * y;
    #[inline] "fl/" divide(x, y) -> flonum = x / y;
    #[inline] "fl/" reciprocal(x) -> flonum = 1.0 / x;
    #[inline] "flabs" abs(x) -> flonum = x.abs();
    #[inline] "flsqrt" sqrt(x) -> flonum = x.sqrt();
    "fldiv" div(x, y) -> flonum = division::flonums(x, y, Rounding::Euclid).0;
    "flmod" div_remainder(x, y) -> flonum = division::flonums(x, y, Rounding::Euclid).1;
    "fldiv0" div0(x, y) -> flonum = division::flonums(x, y, Rounding::Centred).0;
    "flmod0" mod0(x, y) -> flonum = division::flonums(x, y, Rounding::Centred).1;
    "flfloor" floor(x) -> flonum = x.floor();
    "flceiling" ceiling(x) -> flonum = x.ceil();
    "fltruncate" truncate(x) -> flonum = x.trunc();
    "flround" round(x) -> flonum = x.round_ties_even();
    "flexp" exp(x) -> flonum = x.exp();
    "fllog" log(x) -> flonum = x.ln();
    "fllog" log_to_base(x, base) -> flonum = x.log(base);
    "flsin" sin(x) -> flonum = x.sin();
    "flcos" cos(x) -> flonum = x.cos();
    "fltan" tan(x) -> flonum = x.tan();
    "flasin" asin(x) -> flonum = x.asin();
    "flacos" acos(x) -> flonum = x.acos();
    "flatan" atan(x) -> flonum = x.atan();
    "flatan" atan2(y, x) -> flonum = y.atan2(x);
    "flexpt" expt(x, y) -> flonum = x.powf(y);
}

macro_rules! variadic {
    ($($name:literal $function:ident($vm:ident, $all:ident) -> $type:ty = $body:expr;)*) => {$(
        #[doc = concat!("`(", $name, " x ...)`.")]
        pub fn $function($vm: Vm, $all: &[Value]) -> Result<$type> {
            $body
        }
    )*};
}

variadic! {
    "fl=?" all_equal(vm, all) -> bool = chain(vm, all, equal);
    "fl<?" increasing(vm, all) -> bool = chain(vm, all, less);
    "fl>?" decreasing(vm, all) -> bool = chain(vm, all, greater);
    "fl<=?" non_decreasing(vm, all) -> bool = chain(vm, all, less_or_equal);
    "fl>=?" non_increasing(vm, all) -> bool = chain(vm, all, greater_or_equal);
    "flmax" maximum(vm, all) -> Value = fold(vm, all[0], all, max);
    "flmin" minimum(vm, all) -> Value = fold(vm, all[0], all, min);
    "fl-" difference(vm, all) -> Value = fold(vm, all[0], &all[1..], subtract);
    "fl*" product(vm, all) -> Value = fold(vm, vm.flonum(1.0), all, multiply);
    "fl/" ratio(vm, all) -> Value = fold(vm, all[0], &all[1..], divide);
}

/// `(fl+ x ...)`.
pub fn sum(vm: Vm, terms: &[Value]) -> Result {
    // Only a negative zero leaves every term as it is.
    fold(vm, vm.flonum(if terms.is_empty() { 0.0 } else { -0.0 }), terms, add)
}

/// `(flonum? object)`.
#[inline]
pub fn is_flonum(_: Vm, object: Value) -> bool {
    object.as_flonum().is_some()
}

/// `(real->flonum x)`.
pub fn from_real(vm: Vm, x: Value) -> Result {
    Ok(vm.flonum(Real::expect(vm, x)?.to_f64()))
}

/// `(fixnum->flonum fx)`.
#[inline]
pub fn from_fixnum(vm: Vm, fx: Value) -> Result {
    Ok(vm.flonum(expect_fixnum(vm, fx)? as f64))
}

/// `(flodd? x)`.
pub fn is_odd(vm: Vm, x: Value) -> Result<bool> {
    expect_flonum(vm, x)?;
    number_theory::is_odd(vm, x)
}

/// `(fleven? x)`.
pub fn is_even(vm: Vm, x: Value) -> Result<bool> {
    Ok(!is_odd(vm, x)?)
}

/// `(fldiv-and-mod x y)`.
pub fn div_and_mod(vm: Vm, x: Value, y: Value) -> Result {
    Ok(vm.values(&[div(vm, x, y)?, div_remainder(vm, x, y)?]))
}

/// `(fldiv0-and-mod0 x y)`.
pub fn div0_and_mod0(vm: Vm, x: Value, y: Value) -> Result {
    Ok(vm.values(&[div0(vm, x, y)?, mod0(vm, x, y)?]))
}

/// `(flnumerator x)`.
pub fn numerator(vm: Vm, x: Value) -> Result {
    if is_finite(vm, x)? { number_theory::numerator(vm, x) } else { Ok(x) }
}

/// `(fldenominator x)`.
pub fn denominator(vm: Vm, x: Value) -> Result {
    match expect_flonum(vm, x)? {
        double if double.is_nan() => Ok(x),
        double if double.is_infinite() => Ok(vm.flonum(1.0)),
        _ => number_theory::denominator(vm, x),
    }
}
