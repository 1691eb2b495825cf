//! Numbers, booleans, characters and text.

use super::{Error, FromScheme, IntoScheme, Value, budget, shape};
use crate::number;
use crate::object::{Bytevector, digit_bytes};
use crate::value::Value as Raw;
use num_bigint::BigInt;
use std::fmt;
use std::path::{Path, PathBuf};

/// The name of a Scheme symbol.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Symbol(pub String);

impl From<&str> for Symbol {
    fn from(name: &str) -> Symbol {
        Symbol(name.to_owned())
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0)
    }
}

macro_rules! into_scheme {
    ($($type:ty, |$this:pat_param| $convert:expr;)*) => {$(
        impl IntoScheme for $type {
            #[inline]
            fn to_scheme(&self) -> Result<Value, Error> {
                let $this = self;
                $convert
            }
        }
    )*};
}

macro_rules! from_scheme {
    ($($type:ty, $expected:expr, $convert:expr;)*) => {$(
        impl FromScheme for $type {
            #[inline]
            fn from_scheme(value: &Value) -> Result<Self, Error> {
                let convert: fn(Raw) -> Option<$type> = $convert;
                let immediate = value.as_immediate().and_then(convert);
                immediate.map_or_else(|| value.view($expected, |_, raw| convert(raw)), Ok)
            }
        }
    )*};
}

macro_rules! integers {
    ($($type:ident $({ $($into:tt)* } { $($from:tt)* })?)*) => {$(
        impl IntoScheme for $type {
            #[inline]
            fn to_scheme(&self) -> Result<Value, Error> {
                match i64::try_from(*self).ok().and_then(Raw::checked_fixnum) {
                    Some(fixnum) => Ok(Value::immediate(fixnum)),
                    None => large_integer(*self),
                }
            }

            $($($into)*)?
        }

        impl FromScheme for $type {
            #[inline]
            fn from_scheme(value: &Value) -> Result<Self, Error> {
                let expected = concat!("an exact integer that fits in ", stringify!($type));
                let small = value.as_immediate().and_then(|raw| raw.as_fixnum()?.try_into().ok());
                small.map_or_else(|| from_bignum(value, expected), Ok)
            }

            $($($from)*)?
        }
    )*};
}

#[cold]
fn large_integer(n: impl Into<BigInt>) -> Result<Value, Error> {
    let n = n.into();
    Value::make_sized(digit_bytes(&n), |vm| number::integer(vm, n))
}

#[cold]
fn from_bignum<T: for<'a> TryFrom<&'a BigInt>>(value: &Value, expected: &str) -> Result<T, Error> {
    value.view(expected, |_, raw| raw.as_bignum()?.try_into().ok())
}

integers! {
    i8 i16 i32 i64 i128 isize u16 u32 u64 u128 usize
    u8 {
        fn slice_to_scheme(bytes: &[u8]) -> Result<Value, Error> {
            Value::make_sized(bytes.len(), |vm| Bytevector::from_slice(vm, bytes).value())
        }
    } {
        fn vec_from_scheme(value: &Value) -> Result<Vec<u8>, Error> {
            let Some(bytes) = shape::bytes(value) else { return shape::each_item(value) };
            budget::spend(bytes.len()).map(|()| bytes)
        }
    }
}

into_scheme! {
    BigInt, |n| large_integer(n.clone());
    f64, |&x| match Raw::immediate_flonum(x) {
        Some(immediate) => Ok(Value::immediate(immediate)),
        None => Value::make(|vm| vm.flonum(x)),
    };
    f32, |&x| f64::from(x).to_scheme();
    char, |&c| Ok(Value::immediate(Raw::char(c)));
    str, |text| Value::make_sized(text.chars().count() * size_of::<char>(), |vm| vm.string(text));
    String, |text| text[..].to_scheme();
    Path, |path| match path.to_str() {
        Some(text) => text.to_scheme(),
        None => Err(Error::new(format_args!("the path {path:?} is not Unicode"))),
    };
    PathBuf, |path| path.as_path().to_scheme();
    Symbol, |Symbol(name)| shape::symbol(name);
    (), |()| Ok(Value::immediate(Raw::VOID));
}

from_scheme! {
    f64, "a real number", |raw| raw.as_immediate_flonum().or_else(|| number::to_f64(raw));
    f32, "a real number", |raw| number::to_f64(raw).map(|x| x as f32);
    char, "a character", Raw::as_char;
}

impl FromScheme for BigInt {
    fn from_scheme(value: &Value) -> Result<BigInt, Error> {
        let n = value.view("an exact integer", |_, raw| number::to_bigint(raw))?;
        budget::spend(digit_bytes(&n)).map(|()| n)
    }
}

impl FromScheme for String {
    fn from_scheme(value: &Value) -> Result<String, Error> {
        let text =
            value.view("a string or a symbol", |_, raw| Some(shape::text_of(raw)?.to_string()))?;
        budget::spend(text.capacity()).map(|()| text)
    }
}

impl FromScheme for Symbol {
    fn from_scheme(value: &Value) -> Result<Symbol, Error> {
        value.view("a symbol", |_, raw| raw.as_symbol().map(drop))?;
        value.get().map(Symbol)
    }
}

impl FromScheme for PathBuf {
    fn from_scheme(value: &Value) -> Result<PathBuf, Error> {
        value.get::<String>().map(PathBuf::from)
    }
}

impl IntoScheme for bool {
    #[inline]
    fn to_scheme(&self) -> Result<Value, Error> {
        Ok(Value::immediate(Raw::boolean(*self)))
    }

    fn can_be_false() -> bool {
        true
    }
}

impl FromScheme for bool {
    #[inline]
    fn from_scheme(value: &Value) -> Result<bool, Error> {
        Ok(value.as_immediate() != Some(Raw::FALSE))
    }

    fn takes_false() -> bool {
        true
    }
}

impl FromScheme for () {
    #[inline]
    fn from_scheme(_: &Value) -> Result<(), Error> {
        Ok(())
    }
}
