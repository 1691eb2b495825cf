//! Rewrites the tree language into a cheaper form of itself: inlining, constant folding, copy
//! propagation and the removal of dead code, all in the same sweeps.

mod census;
mod evaluate;
mod fold;
mod inline;
mod sweep;
mod top_level;

pub use fold::is_pure;
pub use top_level::simplify;
