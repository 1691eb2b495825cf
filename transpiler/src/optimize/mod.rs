//! The passes that rewrite the plain language into a cheaper form of itself.

mod census;
mod evaluate;
mod fold;
mod inline;
mod prune;
mod simplify;
mod top_level;

pub use prune::prune;
pub use top_level::simplify_top_level;
