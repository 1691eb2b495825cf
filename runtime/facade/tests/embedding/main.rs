//! Scheme as a Rust program meets it. These are one executable, since each takes long to link.
#![forbid(unsafe_code)]
#![deny(warnings)]

mod blocks;
mod boundary;
mod conversions;
mod diagnostics;
mod dialects;
mod engines;
mod interrupts;
mod json;
mod libraries;
mod limits;
mod memory;
mod small_stacks;
mod typed;
mod unfinished;

type Result<T = ()> = std::result::Result<T, schemite::Error>;

/// What the error in `result` prints as.
#[track_caller]
fn failure<T: std::fmt::Debug>(result: Result<T>) -> String {
    result.expect_err("this should fail").to_string()
}
