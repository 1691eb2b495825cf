//! Conversions through serde.

mod read;
mod write;

use super::{Error, FromScheme, IntoScheme, Value};
use serde::de::DeserializeOwned;
use serde::{Serialize, de, ser};
use std::any::type_name;
use std::fmt::Display;

/// Converts any type that serde can handle.
///
/// The shapes are those that `derive(IntoScheme)` gives, but names are as serde spells them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Serde<T>(pub T);

impl<T: Serialize> IntoScheme for Serde<T> {
    fn to_scheme(&self) -> Result<Value, Error> {
        write::convert(&self.0)
    }
}

impl<T: DeserializeOwned> FromScheme for Serde<T> {
    fn from_scheme(value: &Value) -> Result<Self, Error> {
        T::deserialize(read::Reader::new(value.clone())).map(Serde)
    }
}

/// Whether `T` is `Option<bool>`, whose `None` a struct leaves out. serde does not say what an
/// option would hold, and its types need not be `'static`, so there is only the name to go by.
fn is_optional_flag<T: ?Sized>() -> bool {
    type_name::<T>().trim_start_matches('&') == type_name::<Option<bool>>()
}

impl ser::Error for Error {
    fn custom<T: Display>(message: T) -> Error {
        Error::new(message)
    }
}

impl de::Error for Error {
    fn custom<T: Display>(message: T) -> Error {
        Error::new(message)
    }
}
