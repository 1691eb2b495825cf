//! Has objects hold their numbers raw, in plain and general code alike, where that is proved safe.

mod records;
mod vectors;
mod words;

pub use records::use_raw_fields;
pub use vectors::use_raw_vectors;
pub use words::put_words_in_vectors;
