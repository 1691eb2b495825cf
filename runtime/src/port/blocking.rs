//! Waiting for a stream that another process has made non-blocking.

use crate::os::{self, Direction, Pollable};
use std::io::{ErrorKind, Result, Write};

/// Tries `operation` on `stream` again each time that it would have blocked.
pub(super) fn retry<S: Pollable, T>(
    stream: &mut S,
    direction: Direction,
    mut operation: impl FnMut(&mut S) -> Result<T>,
) -> Result<T> {
    loop {
        match operation(stream) {
            Err(error) if error.kind() == ErrorKind::WouldBlock => os::wait_for(stream, direction),
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            outcome => return outcome,
        }
    }
}

/// Writes and flushes all of `bytes`.
pub(super) fn write_all(sink: &mut (impl Write + Pollable), mut bytes: &[u8]) -> Result<()> {
    while !bytes.is_empty() {
        match retry(sink, Direction::Output, |sink| sink.write(bytes))? {
            0 => return Err(ErrorKind::WriteZero.into()),
            count => bytes = &bytes[count..],
        }
    }
    retry(sink, Direction::Output, Write::flush)
}
