//! Conversions between Rust and Scheme values.

pub(super) mod budget;
mod collections;
mod scalars;
#[cfg(feature = "serde")]
pub mod serde;
pub mod shape;

pub use scalars::Symbol;

use super::{Error, Value};

/// A Rust value that can be passed to Scheme.
///
/// | Rust | Scheme |
/// | --- | --- |
/// | any integer, `BigInt` | an exact integer |
/// | `f32`, `f64` | a flonum |
/// | `bool`, `char`, [`Symbol`] | a boolean, a character, a symbol |
/// | `str`, `String`, a path that is Unicode | a new string |
/// | a slice, array or `Vec` | a new list; a bytevector if the items are `u8` |
/// | `VecDeque`, `HashSet`, `BTreeSet` | a new list |
/// | a tuple | a list; multiple values if a Rust function returns it |
/// | `HashMap`, `BTreeMap` | a new hashtable on `equal?` |
/// | `Option` | the content, or `#f`; a field that is an `Option<bool>` is left out if it is `None` |
/// | `Result` | the content, or a condition, which is raised if a Rust function returns it |
/// | `()` | the unspecified value |
/// | [`Value`], [`List`](super::List), [`Vector`](super::Vector), [`Procedure`](super::Procedure), [`Opaque`](super::Opaque) | the same object |
/// | `&T`, `Box<T>`, `Rc<T>`, `Arc<T>` | what `T` gives |
///
/// Derive it for your own types, or implement it with any code, calls to Scheme included.
#[diagnostic::on_unimplemented(
    note = "derive `IntoScheme`, or wrap an object in `Opaque::new` and a closure in `Procedure::new`"
)]
pub trait IntoScheme {
    /// The Scheme counterpart of this value.
    fn to_scheme(&self) -> Result<Value, Error>;

    /// What a procedure returns or raises when its Rust function gives this value.
    #[doc(hidden)]
    fn into_result(self) -> Result<Value, Error>
    where
        Self: Sized,
    {
        self.to_scheme()
    }

    /// Whether a field that holds this value is left out, since its counterpart stands for another.
    #[doc(hidden)]
    fn is_left_out(&self) -> bool {
        false
    }

    /// Whether some value of this type has `#f` as its counterpart.
    #[doc(hidden)]
    fn can_be_false() -> bool
    where
        Self: Sized,
    {
        false
    }

    /// The counterpart of a slice of this type.
    #[doc(hidden)]
    fn slice_to_scheme(items: &[Self]) -> Result<Value, Error>
    where
        Self: Sized,
    {
        shape::list(&items.to_arguments()?)
    }
}

/// A Rust type that a Scheme value can be converted to. A value that does not fit is an error.
///
/// | Rust | Scheme |
/// | --- | --- |
/// | any integer, `BigInt` | an exact integer in range |
/// | `f32`, `f64` | a real number, rounded |
/// | `bool` | anything: all but `#f` are true |
/// | `char`, [`Symbol`] | a character, a symbol |
/// | `String`, `PathBuf` | a string or a symbol |
/// | `Vec`, an array, `VecDeque`, a set | a list, a vector, a bytevector or multiple values |
/// | a tuple | the same, of that length, or a pair |
/// | `HashMap`, `BTreeMap` | a hashtable or an association list |
/// | `Option` | `#f` is `None`, and so is a field that is left out; but a field that is `#f` gives an `Option<bool>` as `Some(false)` |
/// | `Result<T, Error>` | a condition is an `Err` |
/// | [`List`](super::List), [`Vector`](super::Vector) | a list, a vector, which is not copied |
/// | [`Procedure`](super::Procedure), [`Opaque`](super::Opaque) | a procedure, a Rust object of that type |
/// | `Box<T>`, `Rc<T>`, `Arc<T>` | what `T` takes |
/// | `()`, [`Value`] | anything |
///
/// Derive it for your own types, or implement it with any code, calls to Scheme included.
#[diagnostic::on_unimplemented(
    note = "if the result is not wanted, say so with `let () = ...` or `::<()>`; `Value` takes anything"
)]
pub trait FromScheme: Sized {
    /// The Rust counterpart of `value`.
    fn from_scheme(value: &Value) -> Result<Self, Error>;

    /// What a field of this type holds if Scheme leaves it out.
    #[doc(hidden)]
    fn if_absent() -> Option<Self> {
        None
    }

    /// The Rust counterpart of a field that is present.
    #[doc(hidden)]
    fn from_field(value: &Value) -> Result<Self, Error> {
        Self::from_scheme(value)
    }

    /// Whether `#f` stands for a value of this type, rather than for the lack of one.
    #[doc(hidden)]
    fn takes_false() -> bool {
        false
    }

    /// The items of a sequence, as this type.
    #[doc(hidden)]
    fn vec_from_scheme(value: &Value) -> Result<Vec<Self>, Error> {
        shape::each_item(value)
    }
}

/// Any number of arguments: a tuple, or a slice, array or `Vec` of one type.
#[diagnostic::on_unimplemented(note = "write one argument as `(x,)` or `[x]`, and none as `()`")]
pub trait Arguments {
    #[doc(hidden)]
    fn to_arguments(&self) -> Result<Vec<Value>, Error>;
}
