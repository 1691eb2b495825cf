//! From control-flow graphs to the low-level language.

pub mod cost;
mod direct_style;
mod frames;
mod once;
mod regions;
mod substitution;

pub use direct_style::choose_direct_style;
pub use frames::lay_out;
pub use once::called_once;
pub use substitution::substitute;

/// One clause of a library, by its index at each level.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ClauseId {
    definition: usize,
    procedure: usize,
    clause: usize,
}
