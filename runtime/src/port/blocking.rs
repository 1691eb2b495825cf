//! Streams that wait until they are ready. Any process that shares a pipe or a terminal
//! with this one can have made it non-blocking.

use crate::os::{Direction, Pollable, wait_for};
use std::io::{BufRead, ErrorKind, Read, Result, Write};

/// A stream that never fails with [`ErrorKind::WouldBlock`].
pub struct Blocking<S>(pub S);

impl<S: Pollable> Blocking<S> {
    fn retry<T>(&mut self, to: Direction, mut act: impl FnMut(&mut S) -> Result<T>) -> Result<T> {
        loop {
            match act(&mut self.0) {
                Err(error) if error.kind() == ErrorKind::WouldBlock => wait_for(&self.0, to),
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                outcome => return outcome,
            }
        }
    }
}

impl<S: Pollable + Write> Blocking<S> {
    /// Writes and flushes all of `bytes`.
    pub fn send(mut self, bytes: &[u8]) -> Result<()> {
        self.write_all(bytes).and_then(|()| self.flush())
    }
}

impl<S: Pollable + Write> Write for Blocking<S> {
    fn write(&mut self, bytes: &[u8]) -> Result<usize> {
        self.retry(Direction::Output, |stream| stream.write(bytes))
    }

    fn flush(&mut self) -> Result<()> {
        self.retry(Direction::Output, S::flush)
    }
}

impl<S: Pollable + Read> Read for Blocking<S> {
    fn read(&mut self, buffer: &mut [u8]) -> Result<usize> {
        self.retry(Direction::Input, |stream| stream.read(buffer))
    }
}

impl<S: Pollable + BufRead> BufRead for Blocking<S> {
    fn fill_buf(&mut self) -> Result<&[u8]> {
        // At the end of the input, asking again would have a terminal wait for more.
        match self.retry(Direction::Input, |stream| stream.fill_buf().map(<[u8]>::is_empty))? {
            true => Ok(&[]),
            false => self.0.fill_buf(),
        }
    }

    fn consume(&mut self, count: usize) {
        self.0.consume(count);
    }
}
