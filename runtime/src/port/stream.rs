//! The buffers between a port and its device: bytes, positions and flushing.

use super::custom::Progress;
use super::device::Device;
use super::standard;
use super::transcoder::{ByteOrder, Codec, Transcoder};
use crate::heap::limit;
use crate::reader::ReadError;
use crate::value::Value;
use std::io::{self, SeekFrom};

/// How many bytes a buffered stream reads or writes at a time.
pub(super) const BLOCK: usize = 16 << 10;

/// What an open file is worth to the collector, so that unreachable ones are soon closed.
const FILE_FOOTPRINT: usize = 128 << 10;

/// Why an operation did not finish.
pub(crate) enum Stop {
    /// A custom port must be given more input. Nothing has been consumed.
    Starved,
    Read(io::Error),
    Write(io::Error),
    Position(Value),
    Syntax(Box<ReadError>),
    Undecodable,
    Unencodable(char),
    TooLarge,
}

pub(crate) type Result<T> = std::result::Result<T, Stop>;

/// Checks that memory could hold `bytes` of data.
#[inline]
pub(super) fn check_size(bytes: usize) -> Result<()> {
    if bytes <= BLOCK || limit::allows(bytes) { Ok(()) } else { Err(Stop::TooLarge) }
}

/// When output reaches the device, and whether input is read ahead.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum BufferMode {
    None,
    Line,
    Block,
}

/// The state of a port.
pub(crate) struct Stream {
    pub device: Device,
    pub mode: BufferMode,
    /// Present in a textual stream.
    pub(super) transcoder: Option<Transcoder>,
    /// The order of UTF-16 text, once its start has been read or written.
    pub(super) byte_order: Option<ByteOrder>,
    /// The position at which the text starts, and so may have a byte-order mark.
    text_start: u64,
    pub(super) input: Vec<u8>,
    /// How much of `input` has been consumed.
    pub(super) cursor: usize,
    /// An end of file follows `input`, and the device would not report it a second time.
    pub(super) is_at_end: bool,
    pub(super) progress: Option<Box<Progress>>,
    /// Whether `read` has met a `#!fold-case`.
    pub(super) folds_case: bool,
    pub(super) output: Vec<u8>,
    /// The length of `output` at which an operation ends by flushing.
    flush_length: usize,
    /// The failure of a flush that had nobody to report to.
    unreported: Option<io::Error>,
    /// Whether the output that has left the buffer is nothing, or ends in a newline.
    flushed_whole_lines: bool,
}

impl Stream {
    /// A binary stream.
    pub fn new(device: Device, mode: BufferMode) -> Stream {
        Stream {
            device,
            mode,
            transcoder: None,
            byte_order: None,
            text_start: 0,
            input: Vec::new(),
            cursor: 0,
            is_at_end: false,
            progress: None,
            folds_case: false,
            output: Vec::new(),
            flush_length: if mode == BufferMode::None { 1 } else { BLOCK },
            unreported: None,
            flushed_whole_lines: true,
        }
    }

    /// A textual stream on a device that holds characters.
    pub fn of_characters(device: Device, mode: BufferMode) -> Stream {
        let mut stream = Stream::new(device, mode);
        stream.transcoder = Some(Transcoder::CHARACTERS);
        stream
    }

    /// Makes the stream textual from here on.
    pub(super) fn start_transcoding(&mut self, transcoder: Transcoder) {
        if transcoder.codec == Codec::Utf16 {
            self.text_start = self.position().unwrap_or(0);
        }
        self.transcoder = Some(transcoder);
    }

    pub(super) fn is_textual(&self) -> bool {
        self.transcoder.is_some()
    }

    /// Whether the device holds characters, which positions then count.
    pub fn holds_characters(&self) -> bool {
        self.transcoder.is_some_and(|transcoder| transcoder.codec == Codec::Utf32)
    }

    /// The number of bytes from one position to the next.
    fn unit(&self) -> usize {
        if self.holds_characters() { size_of::<char>() } else { 1 }
    }

    /// Whether Scheme procedures stand for the device.
    #[inline]
    pub fn is_custom(&self) -> bool {
        matches!(self.device, Device::Custom)
    }

    /// How many bytes of memory the stream is worth.
    pub(super) fn footprint(&self) -> usize {
        match &self.device {
            Device::File(_) => FILE_FOOTPRINT,
            Device::Memory(cursor) => 2 * size_of::<Stream>() + cursor.get_ref().len(),
            Device::View(_) => BLOCK,
            _ => size_of::<Stream>(),
        }
    }

    /// The input that has been read ahead.
    #[inline]
    pub(super) fn unread(&self) -> &[u8] {
        &self.input[self.cursor..]
    }

    /// By how many positions the device is ahead of the port.
    pub fn lookahead(&self) -> usize {
        self.unread().len() / self.unit()
    }

    /// Whether output has begun, and one more byte would need neither a flush nor more memory.
    #[inline(always)]
    pub(super) fn has_room_for_a_byte(&self) -> bool {
        let length = self.output.len();
        length != 0 && length != self.output.capacity() && length + 1 < self.flush_length
    }

    /// Frees the input that has been consumed.
    pub(super) fn compact(&mut self) {
        self.input.drain(..std::mem::take(&mut self.cursor));
    }

    /// Reads more, no more than `wanted` bytes if unbuffered; `false` at the end of the file.
    #[cold]
    pub(super) fn fill(&mut self, wanted: usize) -> Result<bool> {
        if self.is_at_end {
            return Ok(false);
        }
        if self.is_custom() {
            return Err(Stop::Starved);
        }
        self.flush()?;
        self.compact();
        check_size(self.input.len())?;
        let most = if self.mode == BufferMode::None { wanted.min(BLOCK) } else { BLOCK };
        let count = self.device.read(&mut self.input, most).map_err(Stop::Read)?;
        self.is_at_end = count == 0 && !self.device.is_seekable();
        Ok(count > 0)
    }

    /// Consumes an end of file, after which a terminal or a custom port may have more to give.
    pub fn take_end(&mut self) -> Value {
        self.is_at_end = false;
        Value::EOF
    }

    /// Whether input, or the end of the file, can be had without waiting.
    pub fn is_ready(&self) -> bool {
        !self.unread().is_empty() || self.is_at_end || self.device.is_ready()
    }

    /// The next byte, left in place.
    #[inline]
    pub fn peek_byte(&mut self) -> Result<Option<u8>> {
        if self.cursor == self.input.len() {
            self.fill(1)?;
        }
        Ok(self.input.get(self.cursor).copied())
    }

    /// Takes the next byte.
    #[inline]
    pub fn get_byte(&mut self) -> Result<Option<u8>> {
        Ok(self.peek_byte()?.inspect(|_| self.cursor += 1))
    }

    /// Waits for `least` bytes or the end of the file, then takes up to `most`.
    pub fn get_bytes(&mut self, least: usize, most: usize) -> Result<&[u8]> {
        while self.unread().len() < least && self.fill(least - self.unread().len())? {}
        let start = self.cursor;
        self.cursor += self.unread().len().min(most);
        Ok(&self.input[start..self.cursor])
    }

    /// Forgets what was read ahead, because the device has moved to `position`.
    pub fn discard_input(&mut self, position: Option<u64>) {
        self.input.clear();
        (self.cursor, self.is_at_end, self.progress) = (0, false, None);
        if position == Some(self.text_start) {
            self.byte_order = None;
        }
    }

    /// Moves the device back over what was read ahead, so that output goes to the port's position.
    pub(super) fn give_back_input(&mut self) -> Result<()> {
        if !self.unread().is_empty() && self.device.is_seekable() {
            let back = SeekFrom::Current(-(self.unread().len() as i64));
            self.device.seek(back).map_err(Stop::Write)?;
            self.discard_input(None);
        }
        Ok(())
    }

    /// The position of the next byte or character.
    pub fn position(&mut self) -> Result<u64> {
        let writes_at_end = self.has_output() && self.device.appends();
        let here = if writes_at_end { SeekFrom::End(0) } else { SeekFrom::Current(0) };
        let device = self.device.seek(here).map_err(Stop::Read)?;
        let bytes = (device + self.output.len() as u64).saturating_sub(self.unread().len() as u64);
        Ok(bytes / self.unit() as u64)
    }

    /// Flushes, then moves to `position`.
    pub fn set_position(&mut self, position: Value) -> Result<()> {
        self.flush()?;
        let index = position.as_natural().ok_or(Stop::Position(position))?;
        let to = SeekFrom::Start(index * self.unit() as u64);
        self.device.seek(to).map_err(|_| Stop::Position(position))?;
        self.discard_input(Some(index));
        Ok(())
    }

    /// Writes `bytes`.
    #[inline]
    pub fn put_bytes(&mut self, bytes: &[u8]) {
        self.output.extend_from_slice(bytes);
        if self.mode == BufferMode::Line && bytes.contains(&b'\n') {
            self.end_line();
        }
    }

    /// Has a line-buffered stream flushed at the end of this operation.
    pub(super) fn end_line(&mut self) {
        if self.mode == BufferMode::Line {
            self.flush_length = 1;
        }
    }

    #[inline]
    pub(super) fn has_output(&self) -> bool {
        !self.output.is_empty()
    }

    #[inline]
    pub(super) fn wants_flush(&self) -> bool {
        self.output.len() >= self.flush_length
    }

    /// Sends pending output to the device. What cannot be written is dropped.
    pub fn flush(&mut self) -> Result<()> {
        match &self.device {
            Device::Custom => return check_size(self.output.len()),
            Device::Memory(cursor) => check_size(cursor.get_ref().len() + self.output.len())?,
            _ => {}
        }
        self.write_out().map_err(Stop::Write)
    }

    /// Like [`flush`](Self::flush), for a file or a standard stream.
    pub(super) fn write_out(&mut self) -> io::Result<()> {
        let result = if self.has_output() { self.device.write(&self.output) } else { Ok(()) };
        self.note_line_ending();
        self.output.clear();
        if self.mode == BufferMode::Line {
            self.flush_length = BLOCK;
        }
        if let (Device::Stdout, Err(error)) = (&self.device, &result) {
            standard::end_if_pipe_closed(error);
        }
        self.unreported.take().map_or(result, Err)
    }

    /// Flushes, and leaves any failure for the next flush to report.
    pub(super) fn write_out_quietly(&mut self) {
        self.unreported = self.write_out().err();
    }

    /// Whether the output so far, in a textual stream, is nothing or ends in a newline.
    pub fn is_at_line_start(&self) -> bool {
        let last = self.output.rchunks(self.unit()).next();
        let is_newline = |unit: &[u8]| unit == b"\n" || unit == u32::from('\n').to_ne_bytes();
        last.map_or(self.flushed_whole_lines, is_newline)
    }

    /// Notes how the pending output ends, since it is about to go.
    pub(super) fn note_line_ending(&mut self) {
        self.flushed_whole_lines = self.is_at_line_start();
    }

    /// Whether a flush has failed without a report.
    pub(super) fn has_failed(&self) -> bool {
        self.unreported.is_some()
    }

    /// All that has been written to a device in memory, if this is one.
    pub fn accumulated(&mut self) -> Result<Option<&[u8]>> {
        self.flush()?;
        Ok(if let Device::Memory(cursor) = &self.device { Some(cursor.get_ref()) } else { None })
    }

    /// Empties a device in memory.
    pub fn clear_accumulated(&mut self) {
        if let Device::Memory(cursor) = &mut self.device {
            *cursor = io::Cursor::default();
            (self.byte_order, self.text_start) = (None, 0);
        }
    }

    /// Flushes, and lets go of the device even if that fails. Memory stays, to be extracted.
    pub fn close(&mut self) -> Result<()> {
        let result = self.flush();
        self.discard_input(None);
        (self.input, self.output) = (Vec::new(), Vec::new());
        match self.device {
            Device::Memory(_) => {}
            Device::View(_) => self.device = Device::memory(),
            _ => self.device = Device::Closed,
        }
        result
    }
}

impl Drop for Stream {
    fn drop(&mut self) {
        if self.has_output() && !matches!(self.device, Device::Memory(_)) {
            // Nobody is left to hear of a failure, and the process may be ending already.
            let _ = self.device.write(&self.output);
        }
    }
}
