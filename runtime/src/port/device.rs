//! Where the bytes of a stream come from and go to.

use super::file::OpenFile;
use super::stream::BLOCK;
use super::view::{self, View};
use super::{Blocking, standard};
use crate::embed::platform;
use crate::heap::limit;
use crate::machine::Vm;
use crate::value::Value;
use std::io::{BufRead, Cursor, ErrorKind, Read, Result, Seek, SeekFrom, Write};

/// A source or sink of bytes.
pub(crate) enum Device {
    File(OpenFile),
    Memory(Cursor<Vec<u8>>),
    View(View),
    Stdin,
    Stdout,
    Stderr,
    Captured(standard::Captured),
    /// Scheme procedures fill and drain the stream's buffers.
    Custom,
    Closed,
}

impl Device {
    /// An empty device in memory.
    pub fn memory() -> Device {
        Device::Memory(Cursor::default())
    }

    /// A device that reads `source`, a string or a bytevector. It copies no more than one read
    /// would, so a short source may be changed afterwards.
    pub fn reading(vm: Vm, source: Value) -> Device {
        let length = view::byte_length(source);
        if length > BLOCK {
            return Device::View(View::new(vm, source));
        }
        let mut bytes = Vec::with_capacity(length);
        view::copy_bytes(source, 0, length, &mut bytes);
        Device::Memory(Cursor::new(bytes))
    }

    /// Appends up to `most` bytes to `buffer`, and counts them. None means the end of the file.
    pub(super) fn read(&mut self, buffer: &mut Vec<u8>, most: usize) -> Result<usize> {
        if let Device::Stdin = self {
            standard::flush_pending();
            if let Some(count) = platform::read_input(buffer, most) {
                return count;
            }
        }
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
            Device::View(view) => Ok(view.read(buffer, most)),
            Device::Stdin => {
                copy_from(&mut Blocking(std::io::stdin().lock()), standard::READS_BY_LINES.get())
            }
            Device::File(open) => {
                let start = buffer.len();
                buffer.resize(start + most, 0);
                let count = Blocking(&mut open.file).read(&mut buffer[start..]);
                buffer.truncate(start + count.as_ref().unwrap_or(&0));
                count
            }
            _ => Err(ErrorKind::Unsupported.into()),
        }
    }

    /// Writes all of `bytes`.
    pub(super) fn write(&mut self, bytes: &[u8]) -> Result<()> {
        match self {
            Device::File(open) => Blocking(&mut open.file).send(bytes),
            Device::Memory(cursor) => cursor.write_all(bytes),
            Device::Captured(all) if limit::allows_object(all.borrow().len() + bytes.len()) => {
                all.borrow_mut().write_all(bytes)
            }
            Device::Captured(_) => Err(ErrorKind::OutOfMemory.into()),
            Device::Stdout => platform::write_output(bytes)
                .unwrap_or_else(|| Blocking(std::io::stdout().lock()).send(bytes)),
            Device::Stderr => {
                standard::flush_pending();
                standard::write_errors(bytes)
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
            Device::Stdin => platform::has_input() || crate::os::has_input(&std::io::stdin()),
            _ => true,
        }
    }

    /// Whether the device has positions.
    pub fn is_seekable(&self) -> bool {
        matches!(
            self,
            Device::Memory(_) | Device::View(_) | Device::File(OpenFile { is_seekable: true, .. })
        )
    }

    /// Whether every write goes to the end.
    pub(super) fn appends(&self) -> bool {
        matches!(self, Device::File(OpenFile { appends: true, .. }))
    }

    /// Moves, and gives the new position. A device in memory cannot go past its end.
    pub(super) fn seek(&mut self, to: SeekFrom) -> Result<u64> {
        match (self, to) {
            (Device::File(open), _) => open.file.seek(to),
            (Device::Memory(cursor), SeekFrom::Start(n)) if n > cursor.get_ref().len() as u64 => {
                Err(ErrorKind::InvalidInput.into())
            }
            (Device::Memory(cursor), _) => cursor.seek(to),
            (Device::View(view), _) => view.seek(to),
            _ => Err(ErrorKind::Unsupported.into()),
        }
    }
}
