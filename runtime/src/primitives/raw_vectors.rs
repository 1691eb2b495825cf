//! The twins of the vector primitives, for vectors that hold their numbers raw.
//!
//! No program can name them. The compiler puts them in place of the others where it has proved what
//! a vector holds, and that no other code can reach it. They have the same names, for errors.

use super::Primitive;
use super::ranges::expect_bounds;
use crate::machine::{Result, Vm};
use crate::number;
use crate::object::{Element, Sequence};
use crate::value::Value;
use num_traits::ToPrimitive;

/// A number that a vector can hold raw.
trait Raw: Element {
    fn expect(vm: Vm, value: Value) -> Result<Self>;
    fn to_value(self, vm: Vm) -> Value;
}

impl Raw for f64 {
    #[inline(always)]
    fn expect(vm: Vm, value: Value) -> Result<f64> {
        value.as_flonum().ok_or_else(|| vm.wrong_type("a flonum", value))
    }

    #[inline(always)]
    fn to_value(self, vm: Vm) -> Value {
        vm.flonum(self)
    }
}

impl Raw for u64 {
    #[inline(always)]
    fn expect(vm: Vm, value: Value) -> Result<u64> {
        let word = value.as_natural().or_else(|| value.as_bignum()?.to_u64());
        word.ok_or_else(|| vm.wrong_type("an integer of 64 bits", value))
    }

    #[inline]
    fn to_value(self, vm: Vm) -> Value {
        number::Integer::from_i128(vm, self.into()).value()
    }
}

macro_rules! twins {
    ($(#[$doc:meta])* $module:ident: $raw:ty, $vector:ident, $element:ident) => {
        $(#[$doc])*
        pub mod $module {
            use super::*;

            primitives! {
                "make-vector": (Index, $element) -> $vector, Checks as Make => make_vector(2);
                "vector": ($element) -> $vector, Checks => vector[0..];
                "vector-length": ($vector) -> Length, Checks + Quick as Length => vector_length(1);
                "vector-ref": ($vector, Index) -> $element, Reads + Quick as Ref => vector_ref(2);
                "vector-set!": ($vector, Index, $element) -> Unspecified, Writes + Quick as Set
                    => vector_set(3);
                "vector-fill!": ($vector, $element, Index) -> Unspecified, Writes as Fill
                    => vector_fill[2..=4];
            }

            /// `(make-vector length fill)`.
            pub fn make_vector(vm: Vm, length: Value, fill: Value) -> Result {
                Ok(Sequence::filled(vm, vm.expect_count(length)?, <$raw>::expect(vm, fill)?)?.value())
            }

            /// `(vector item ...)`.
            pub fn vector(vm: Vm, items: &[Value]) -> Result {
                let vector = Sequence::filled(vm, items.len(), <$raw>::default())?;
                for (index, &item) in items.iter().enumerate() {
                    vector.set(vm, index, <$raw>::expect(vm, item)?);
                }
                Ok(vector.value())
            }

            /// `(vector-length vector)`.
            #[inline]
            pub fn vector_length(vm: Vm, vector: Value) -> Result {
                Ok(Value::index(Sequence::<$raw>::expect(vm, vector)?.len()))
            }

            /// `(vector-ref vector index)`.
            #[inline]
            pub fn vector_ref(vm: Vm, vector: Value, index: Value) -> Result {
                let vector = Sequence::<$raw>::expect(vm, vector)?;
                Ok(vector.get(vector.expect_index(vm, index)?).to_value(vm))
            }

            /// `(vector-set! vector index number)`.
            #[inline]
            pub fn vector_set(vm: Vm, vector: Value, index: Value, number: Value) -> Result<()> {
                let vector = Sequence::expect_mutable(vm, vector)?;
                vector.set(vm, vector.expect_index(vm, index)?, <$raw>::expect(vm, number)?);
                Ok(())
            }

            /// `(vector-fill! vector fill [start [end]])`.
            pub fn vector_fill(vm: Vm, arguments: &[Value]) -> Result<()> {
                let vector = Sequence::expect_mutable(vm, arguments[0])?;
                let range = expect_bounds(vm, vector.len(), &arguments[2..])?;
                vector.fill(range, <$raw>::expect(vm, arguments[1])?);
                Ok(())
            }

            /// The twin of `primitive`, if it has one.
            pub fn twin_of(primitive: &Primitive) -> Option<&'static Primitive> {
                TABLE.iter().copied().find(|twin| twin.name == primitive.name)
            }
        }
    };
}

twins! {
    /// For vectors of flonums.
    doubles: f64, Doubles, Flonum
}

twins! {
    /// For vectors of integers from 0 to 2<sup>64</sup> - 1.
    words: u64, Words, ExactInteger
}
