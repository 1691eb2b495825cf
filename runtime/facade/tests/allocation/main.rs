//! How much memory things take, counted by the allocator for each test's own thread.

mod counting;
mod engines;
mod overruns;
mod retention;

use schemite::{Error, Value, scheme};
use std::cell::Cell;

type Result<T = ()> = std::result::Result<T, Error>;

const MEGABYTE: usize = 1 << 20;

thread_local!(static HAS_IMPORTED: Cell<bool> = const { Cell::new(false) });

/// The value of each form of `text` in turn, at the thread's interactive top level.
fn enter(text: &str) -> Result<Value> {
    scheme! {
        (import (rnrs eval) (scheme repl))
        (define top-level (interaction-environment))
        (when {!HAS_IMPORTED.replace(true)}
          (eval (quote (import (rnrs) (rnrs r5rs) (rnrs eval) (schemite))) top-level))
        (define port (open-string-input-port {text}))
        (do ((form (read port) (read port))
             (value #f (eval form top-level)))
            ((eof-object? form) value))
    }
}
