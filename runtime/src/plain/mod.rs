//! All that plain functions refer to. They are safe Rust over unboxed values, on the native stack.
//!
//! There is no safepoint while one runs, so it needs no roots. Whatever it cannot do, from an
//! overflow to an error, makes it give [`Leave`], and the procedure's general code takes over.

#[allow(unsafe_code)]
pub(crate) mod checkpoint;
#[allow(unsafe_code)]
mod context;
mod integer;
#[allow(unsafe_code)]
mod objects;
mod real;
#[allow(unsafe_code)]
mod sequence;
#[allow(unsafe_code)]
mod unboxed;

pub use crate::primitives as p;
pub use crate::value::Value;
pub use context::{Context, Extent};
pub use integer::*;
pub use objects::*;
pub use real::*;
pub use sequence::{MAX_LENGTH, Slice, Vector};
pub use unboxed::{Boxable, Unboxed};

/// Shows that a plain function has given up.
#[derive(Debug, PartialEq, Eq)]
pub struct Leave;

/// The result of a plain function, or of one of its operations.
pub type Plain<T> = Result<T, Leave>;

/// The general code calls the primitive again, and raises what it finds.
impl From<crate::machine::Raise> for Leave {
    #[inline(always)]
    fn from(_: crate::machine::Raise) -> Leave {
        Leave
    }
}

impl From<std::num::TryFromIntError> for Leave {
    #[inline(always)]
    fn from(_: std::num::TryFromIntError) -> Leave {
        std::hint::cold_path();
        Leave
    }
}

impl From<std::convert::Infallible> for Leave {
    fn from(never: std::convert::Infallible) -> Leave {
        match never {}
    }
}

/// The content of `option`, which nearly always has one.
#[inline(always)]
pub fn or_leave<T>(option: Option<T>) -> Plain<T> {
    let Some(content) = option else {
        std::hint::cold_path();
        return Err(Leave);
    };
    Ok(content)
}

/// `result`, if the condition holds, as it nearly always does.
#[inline(always)]
fn provided<T>(condition: bool, result: T) -> Plain<T> {
    if condition {
        return Ok(result);
    }
    std::hint::cold_path();
    Err(Leave)
}
