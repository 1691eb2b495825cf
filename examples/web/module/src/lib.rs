//! What the page calls. Text crosses as UTF-8, in a buffer that this module owns.

use arithmetic::calculator::parser;
use arithmetic::{Error, Value};
use std::cell::RefCell;

thread_local!(static BUFFER: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) });

/// Gives the buffer this `length`, and says where it is.
#[unsafe(no_mangle)]
pub extern "C" fn buffer(length: usize) -> *mut u8 {
    BUFFER.with_borrow_mut(|buffer| {
        buffer.resize(length, 0);
        buffer.as_mut_ptr()
    })
}

/// Replaces the expression in the buffer with its value or an error, and gives the length of that.
#[unsafe(no_mangle)]
pub extern "C" fn calculate() -> usize {
    let answer = exactly(&String::from_utf8_lossy(&BUFFER.take()));
    let answer = answer.map_or_else(|error| error.message().to_owned(), |value| value.to_string());
    let length = answer.len();
    BUFFER.set(answer.into_bytes());
    length
}

fn exactly(expression: &str) -> Result<Value, Error> {
    parser::evaluate(parser::parse::<Value>(expression)?)
}
