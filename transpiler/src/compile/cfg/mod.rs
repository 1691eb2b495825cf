//! Builds the control-flow graphs, and has the passes that change their shape.

mod build;
mod closures;
mod loops;
mod names;
mod tail_duplication;

pub use build::build;
pub use closures::convert_closures;
pub use loops::find_loops;
pub use tail_duplication::duplicate_tails;
