//! Operations whose operands are known to be of the right types, as Rust is to do them.

use super::cfg::Atom;
use super::tree::Site;

#[derive(Clone)]
pub struct InlineOp {
    pub spelling: Spelling,
    /// The place of a fixnum among operands that are to be doubles.
    pub widened: Option<usize>,
    pub gives: Repr,
    pub effect: Effect,
}

#[derive(Clone, Copy)]
pub enum Spelling {
    /// A function of the runtime, on values.
    Function(&'static str),
    /// One that takes the machine first.
    WithVm(&'static str),
    /// An operator between two doubles.
    Infix(&'static str),
    /// An operator before a double.
    Prefix(&'static str),
    /// A method of `f64`.
    OfDouble(&'static str),
}

/// The Rust type that stands for a value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Repr {
    Value,
    Boolean,
    Double,
    /// `()`, for an unspecified value.
    Nothing,
}

#[derive(Clone)]
pub enum Effect {
    None,
    /// It reads what another operation may change.
    Reads,
    Changes,
    /// It gives a `Result`, and the primitive of this name is to be blamed for an `Err`.
    Fails(&'static str, Site),
}

/// A test that operands must pass.
#[derive(Clone)]
pub struct Check {
    pub test: Spelling,
    pub operands: Vec<Atom>,
}
