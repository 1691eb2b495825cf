//! Machine integers and floats in bytevectors.

use crate::machine::{Raise, Result, Vm};
use crate::number::{Integer, rarely, to_f64};
use crate::object::Bytevector;
use crate::value::Value;
use num_bigint::BigInt;
use num_traits::ToPrimitive;

primitives! {
    "native-endianness": () -> Symbol, Pure + Quick => native_endianness(0);
    "bytevector-u16-ref": (Bytevector, Index, Symbol) -> U32, Reads + Quick as Load(U16)
        => u16_ref(3);
    "bytevector-u16-set!": (Bytevector, Index, Fixnum, Symbol) -> Unspecified, Writes + Quick
        as Store(U16) => u16_set(4);
    "bytevector-u16-native-ref": (Bytevector, Index) -> U32, Reads + Quick as Load(U16)
        => u16_native_ref(2);
    "bytevector-u16-native-set!": (Bytevector, Index, Fixnum) -> Unspecified, Writes + Quick
        as Store(U16) => u16_native_set(3);
    "bytevector-s16-ref": (Bytevector, Index, Symbol) -> Fixnum, Reads + Quick as Load(S16)
        => s16_ref(3);
    "bytevector-s16-set!": (Bytevector, Index, Fixnum, Symbol) -> Unspecified, Writes + Quick
        as Store(S16) => s16_set(4);
    "bytevector-s16-native-ref": (Bytevector, Index) -> Fixnum, Reads + Quick as Load(S16)
        => s16_native_ref(2);
    "bytevector-s16-native-set!": (Bytevector, Index, Fixnum) -> Unspecified, Writes + Quick
        as Store(S16) => s16_native_set(3);
    "bytevector-u32-ref": (Bytevector, Index, Symbol) -> U32, Reads + Quick as Load(U32)
        => u32_ref(3);
    "bytevector-u32-set!": (Bytevector, Index, Fixnum, Symbol) -> Unspecified, Writes + Quick
        as Store(U32) => u32_set(4);
    "bytevector-u32-native-ref": (Bytevector, Index) -> U32, Reads + Quick as Load(U32)
        => u32_native_ref(2);
    "bytevector-u32-native-set!": (Bytevector, Index, Fixnum) -> Unspecified, Writes + Quick
        as Store(U32) => u32_native_set(3);
    "bytevector-s32-ref": (Bytevector, Index, Symbol) -> Fixnum, Reads + Quick as Load(S32)
        => s32_ref(3);
    "bytevector-s32-set!": (Bytevector, Index, Fixnum, Symbol) -> Unspecified, Writes + Quick
        as Store(S32) => s32_set(4);
    "bytevector-s32-native-ref": (Bytevector, Index) -> Fixnum, Reads + Quick as Load(S32)
        => s32_native_ref(2);
    "bytevector-s32-native-set!": (Bytevector, Index, Fixnum) -> Unspecified, Writes + Quick
        as Store(S32) => s32_native_set(3);
    "bytevector-u64-ref": (Bytevector, Index, Symbol) -> ExactInteger, Reads + Quick as Load(U64)
        => u64_ref(3);
    "bytevector-u64-set!": (Bytevector, Index, ExactInteger, Symbol) -> Unspecified, Writes + Quick
        as Store(U64) => u64_set(4);
    "bytevector-u64-native-ref": (Bytevector, Index) -> ExactInteger, Reads + Quick as Load(U64)
        => u64_native_ref(2);
    "bytevector-u64-native-set!": (Bytevector, Index, ExactInteger) -> Unspecified, Writes + Quick
        as Store(U64) => u64_native_set(3);
    "bytevector-s64-ref": (Bytevector, Index, Symbol) -> ExactInteger, Reads + Quick as Load(S64)
        => s64_ref(3);
    "bytevector-s64-set!": (Bytevector, Index, ExactInteger, Symbol) -> Unspecified, Writes + Quick
        as Store(S64) => s64_set(4);
    "bytevector-s64-native-ref": (Bytevector, Index) -> ExactInteger, Reads + Quick as Load(S64)
        => s64_native_ref(2);
    "bytevector-s64-native-set!": (Bytevector, Index, ExactInteger) -> Unspecified, Writes + Quick
        as Store(S64) => s64_native_set(3);
    "bytevector-ieee-single-ref": (Bytevector, Index, Symbol) -> Flonum, Reads + Quick
        as Load(Single) => single_ref(3);
    "bytevector-ieee-single-set!": (Bytevector, Index, Real, Symbol) -> Unspecified, Writes + Quick
        as Store(Single) => single_set(4);
    "bytevector-ieee-single-native-ref": (Bytevector, Index) -> Flonum, Reads + Quick
        as Load(Single) => single_native_ref(2);
    "bytevector-ieee-single-native-set!": (Bytevector, Index, Real) -> Unspecified, Writes + Quick
        as Store(Single) => single_native_set(3);
    "bytevector-ieee-double-ref": (Bytevector, Index, Symbol) -> Flonum, Reads + Quick
        as Load(Double) => double_ref(3);
    "bytevector-ieee-double-set!": (Bytevector, Index, Real, Symbol) -> Unspecified, Writes + Quick
        as Store(Double) => double_set(4);
    "bytevector-ieee-double-native-ref": (Bytevector, Index) -> Flonum, Reads + Quick
        as Load(Double) => double_native_ref(2);
    "bytevector-ieee-double-native-set!": (Bytevector, Index, Real) -> Unspecified, Writes + Quick
        as Store(Double) => double_native_set(3);
}

/// An order of bytes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Endianness {
    Big,
    Little,
}

impl Endianness {
    const NATIVE: Endianness =
        if cfg!(target_endian = "big") { Endianness::Big } else { Endianness::Little };

    /// Checks that an argument is `big` or `little`.
    pub fn expect(vm: Vm, value: Value) -> Result<Endianness> {
        match value.as_symbol() {
            Some(symbol) if symbol.is_named("big") => Ok(Endianness::Big),
            Some(symbol) if symbol.is_named("little") => Ok(Endianness::Little),
            _ => Err(vm.wrong_type("the symbol big or little", value)),
        }
    }

    /// Turns little-endian bytes to this order, or the other way.
    #[inline(always)]
    pub fn arrange<const SIZE: usize>(self, mut bytes: [u8; SIZE]) -> [u8; SIZE] {
        if self == Endianness::Big {
            bytes.reverse();
        }
        bytes
    }
}

/// `(native-endianness)`.
pub fn native_endianness(vm: Vm) -> Value {
    vm.symbol(if Endianness::NATIVE == Endianness::Big { "big" } else { "little" })
}

/// The fault for a `value` that cannot be stored.
#[inline(always)]
pub(super) fn does_not_fit(vm: Vm, value: Value) -> Raise {
    vm.wrong_type("an exact integer that fits in the bytes given", value)
}

/// A machine number with a Scheme counterpart.
trait Scalar: Sized {
    fn expect(vm: Vm, value: Value) -> Result<Self>;
    fn to_value(self, vm: Vm) -> Value;
}

macro_rules! integer_scalars {
    ($($type:ty, $from_bignum:expr;)*) => {$(
        impl Scalar for $type {
            #[inline(always)]
            fn expect(vm: Vm, value: Value) -> Result<Self> {
                let from_bignum = || value.as_bignum().and_then($from_bignum);
                let n = value.as_fixnum().map_or_else(from_bignum, |n| Self::try_from(n).ok());
                n.ok_or_else(|| does_not_fit(vm, value))
            }

            #[inline(always)]
            fn to_value(self, vm: Vm) -> Value {
                let n = i128::from(self);
                let fixnum = i64::try_from(n).ok().and_then(Value::checked_fixnum);
                fixnum.unwrap_or_else(|| Integer::from_i128(vm, n).value())
            }
        }
    )*};
}

integer_scalars! {
    u16, |_| None;
    i16, |_| None;
    u32, |_| None;
    i32, |_| None;
    u64, BigInt::to_u64;
    i64, BigInt::to_i64;
}

impl Scalar for f64 {
    #[inline(always)]
    fn expect(vm: Vm, value: Value) -> Result<f64> {
        let flonum = match value.as_immediate_flonum() {
            Some(x) => return Ok(x),
            None => rarely!(|vm, x, _| Ok(to_f64(x).map_or(x, |x| vm.flonum(x))), vm, value, value)?,
        };
        flonum.as_flonum().ok_or_else(|| vm.wrong_type("a real number", value))
    }

    #[inline(always)]
    fn to_value(self, vm: Vm) -> Value {
        vm.flonum(self)
    }
}

impl Scalar for f32 {
    #[inline(always)]
    fn expect(vm: Vm, value: Value) -> Result<f32> {
        Ok(f64::expect(vm, value)? as f32)
    }

    #[inline(always)]
    fn to_value(self, vm: Vm) -> Value {
        vm.flonum(self.into())
    }
}

/// Checks that `index` is a multiple of `size`, if it is an index at all.
#[inline(always)]
fn check_alignment(vm: Vm, index: Value, size: usize) -> Result<()> {
    match index.as_index() {
        Some(n) if n % size != 0 => Err(vm.wrong_type("an aligned index", index)),
        _ => Ok(()),
    }
}

#[inline(always)]
fn load<const SIZE: usize>(vm: Vm, bytevector: Value, index: Value) -> Result<[u8; SIZE]> {
    let bytes = Bytevector::expect(vm, bytevector)?;
    let chunk = index.as_index().and_then(|start| bytes.as_slice().get(start..)?.first_chunk());
    chunk.copied().ok_or_else(|| vm.wrong_type("a valid index", index))
}

#[inline(always)]
fn store<const SIZE: usize>(vm: Vm, bytevector: Value, index: Value, new: [u8; SIZE]) -> Result<()> {
    let bytes = Bytevector::expect_mutable(vm, bytevector)?;
    let start = index.as_index().filter(|start| start + SIZE <= bytes.len());
    bytes.write(start.ok_or_else(|| vm.wrong_type("a valid index", index))?, &new);
    Ok(())
}

macro_rules! accessors {
    ($($name:literal $type:ty: $get:ident $set:ident $native_get:ident $native_set:ident;)*) => {$(
        #[doc = concat!("`(bytevector-", $name, "-ref bytevector index endianness)`.")]
        pub fn $get(vm: Vm, bytevector: Value, index: Value, order: Value) -> Result {
            let bytes = load(vm, bytevector, index)?;
            Ok(<$type>::from_le_bytes(Endianness::expect(vm, order)?.arrange(bytes)).to_value(vm))
        }

        #[doc = concat!("`(bytevector-", $name, "-set! bytevector index n endianness)`.")]
        pub fn $set(vm: Vm, bytevector: Value, index: Value, n: Value, order: Value) -> Result<()> {
            let bytes = <$type>::expect(vm, n)?.to_le_bytes();
            store(vm, bytevector, index, Endianness::expect(vm, order)?.arrange(bytes))
        }

        #[doc = concat!("`(bytevector-", $name, "-native-ref bytevector index)`.")]
        #[inline]
        pub fn $native_get(vm: Vm, bytevector: Value, index: Value) -> Result {
            check_alignment(vm, index, size_of::<$type>())?;
            Ok(<$type>::from_ne_bytes(load(vm, bytevector, index)?).to_value(vm))
        }

        #[doc = concat!("`(bytevector-", $name, "-native-set! bytevector index n)`.")]
        #[inline]
        pub fn $native_set(vm: Vm, bytevector: Value, index: Value, n: Value) -> Result<()> {
            check_alignment(vm, index, size_of::<$type>())?;
            store(vm, bytevector, index, <$type>::expect(vm, n)?.to_ne_bytes())
        }
    )*};
}

accessors! {
    "u16" u16: u16_ref u16_set u16_native_ref u16_native_set;
    "s16" i16: s16_ref s16_set s16_native_ref s16_native_set;
    "u32" u32: u32_ref u32_set u32_native_ref u32_native_set;
    "s32" i32: s32_ref s32_set s32_native_ref s32_native_set;
    "u64" u64: u64_ref u64_set u64_native_ref u64_native_set;
    "s64" i64: s64_ref s64_set s64_native_ref s64_native_set;
    "ieee-single" f32: single_ref single_set single_native_ref single_native_set;
    "ieee-double" f64: double_ref double_set double_native_ref double_native_set;
}
