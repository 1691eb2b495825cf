//! Where the bytes of a stream come from and go to.

use super::file::OpenFile;
use super::{Blocking, standard};
use std::io::{BufRead, Cursor, ErrorKind, Read, Result, Seek, SeekFrom, Write};

/// A source or sink of bytes.
pub(crate) enum Device {
    File(OpenFile),
    Memory(Cursor<Vec<u8>>),
    Stdin,
    Stdout,
    Stderr,
    /// Scheme procedures fill and drain the stream's buffers.
    Custom,
    Closed,
}

impl Device {
    /// A device in memory that starts at the first of these `bytes`.
    pub fn memory(bytes: Vec<u8>) -> Device {
        Device::Memory(Cursor::new(bytes))
    }

    /// Appends up to `most` bytes to `buffer`, and counts them. None means the end of the file.
    pub(super) fn read(&mut self, buffer: &mut Vec<u8>, most: usize) -> Result<usize> {
        let mut copy_from = |source: &mut dyn BufRead, by_lines: bool| {
            let ready = source.fill_buf()?;
            let line_end = by_lines.then(|| ready.iter().position(|&byte| byte == b'\n')).flatten();
            let count = line_end.map_or(ready.len(), |end| end + 1).min(most);
            buffer.extend_from_slice(&ready[..count]);
            source.consume(count);
            Ok(count)
        };
        match self {
            Device::Memory(cursor) => copy_from(cursor, false),
            Device::Stdin => {
                standard::flush_pending();
                copy_from(&mut Blocking(std::io::stdin().lock()), standard::READS_BY_LINES.get())
            }
            Device::File(open) => {
                let start = buffer.len();
                buffer.resize(start + most, 0);
                let count = open.file.read(&mut buffer[start..]);
                buffer.truncate(start + count.as_ref().unwrap_or(&0));
                count
            }
            _ => Err(ErrorKind::Unsupported.into()),
        }
    }

    /// Writes all of `bytes`.
    pub(super) fn write(&mut self, bytes: &[u8]) -> Result<()> {
        match self {
            Device::File(open) => open.file.write_all(bytes),
            Device::Memory(cursor) => cursor.write_all(bytes),
            Device::Stdout => {
                let mut stdout = Blocking(std::io::stdout().lock());
                stdout.write_all(bytes).and_then(|()| stdout.flush())
            }
            Device::Stderr => {
                standard::flush_pending();
                Blocking(std::io::stderr()).write_all(bytes)
            }
            _ => Err(ErrorKind::Unsupported.into()),
        }
    }

    /// Whether a read would return at once. Where that cannot be known, it is assumed.
    pub(super) fn is_ready(&self) -> bool {
        match self {
            #[cfg(unix)]
            Device::File(open) => crate::os::has_input(&open.file),
            #[cfg(unix)]
            Device::Stdin => crate::os::has_input(&std::io::stdin()),
            _ => true,
        }
    }

    /// Whether the device has positions.
    pub fn is_seekable(&self) -> bool {
        matches!(self, Device::Memory(_) | Device::File(OpenFile { is_seekable: true, .. }))
    }

    /// Moves, and gives the new position. A device in memory cannot go past its end.
    pub(super) fn seek(&mut self, to: SeekFrom) -> Result<u64> {
        match (self, to) {
            (Device::File(open), _) => open.file.seek(to),
            (Device::Memory(cursor), SeekFrom::Start(n)) if n > cursor.get_ref().len() as u64 => {
                Err(ErrorKind::InvalidInput.into())
            }
            (Device::Memory(cursor), _) => cursor.seek(to),
            _ => Err(ErrorKind::Unsupported.into()),
        }
    }
}
