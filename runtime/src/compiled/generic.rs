//! Generic arithmetic for when one operand is a fixnum.
//!
//! A flonum then takes the slow path in any case, so these leave out the inline path for two.

use crate::machine::{Result, Vm};
use crate::number::{arithmetic, rarely};
use crate::primitives::number_order;
use crate::value::Value;

macro_rules! with_a_fixnum {
    ($($name:ident: $quick:expr;)* | $($test:ident: $holds:tt;)*) => {
        // LLVM optimises these once and then copies them, whereas rustc would copy them first.
        twice! { inlined by #[inline]: $(
            #[doc = concat!("The generic `", stringify!($name), "`.")]
            fn $name(vm: Vm, a: Value, b: Value) -> Result {
                if let Some((a, b)) = Value::as_scaled_fixnums(a, b)
                    && let (result, false) = $quick(a, b)
                {
                    return Ok(Value::from_scaled_fixnum(result));
                }
                rarely!(arithmetic::$name, vm, a, b)
            }
        )* $(
            #[doc = concat!("The primitive [`number_order::", stringify!($test), "()`].")]
            fn $test(vm: Vm, a: Value, b: Value) -> Result<bool> {
                if let Some((a, b)) = Value::as_scaled_fixnums(a, b) {
                    return Ok(a $holds b);
                }
                let general = rarely!(|vm, a, b| number_order::$test(vm, a, b).map(Value::boolean), vm, a, b);
                general.map(Value::is_true)
            }
        )*}
    };
}

with_a_fixnum! {
    add: i64::overflowing_add;
    subtract: i64::overflowing_sub;
    multiply: |a: i64, b| (a >> 3).overflowing_mul(b);
    |
    equal: ==;
    less: <;
    greater: >;
    less_or_equal: <=;
    greater_or_equal: >=;
}
