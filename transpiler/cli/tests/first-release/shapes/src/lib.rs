#![doc = include_str!("../README.md")]

// This file is yours to add to. Converting the Scheme again changes only the others.

#[path = "exports.rs"]
mod __exports;

pub use __exports::*;
