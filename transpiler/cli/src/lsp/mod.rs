//! The language server.
//!
//! The server itself only keeps the open files. Each version of one is analysed by a worker, a
//! process of its own, which then answers the questions about it. So a macro that loops, fills
//! the memory or ends its process costs only that version, and nothing builds up over a long session.

mod answers;
mod protocol;
mod server;
mod worker;
mod workers;

use crate::arguments::Lsp;
use crate::report::Result;

/// Serves until the client leaves, and gives the exit status.
pub fn run(arguments: &Lsp) -> Result<i32> {
    if arguments.worker { Ok(worker::run(&arguments.options)) } else { server::run() }
}
