//! Characters in and out of a stream.

use super::stream::{BLOCK, Result, Stop, Stream, check_size};
use super::transcoder::{ByteOrder, Codec, Decoded, EolStyle, ErrorMode, Transcoder};
use crate::object::Str;
use crate::printer::{self, Options, Style};
use crate::reader::characters::BYTE_ORDER_MARK;
use crate::value::Value;
use std::fmt;

impl Stream {
    #[inline]
    fn transcoder(&self) -> Transcoder {
        self.transcoder.unwrap_or(Transcoder::NATIVE)
    }

    /// The next character and the number of its bytes, left in place.
    #[inline(always)]
    pub fn peek_char(&mut self) -> Result<Option<(char, usize)>> {
        self.plain_char().map_or_else(|| self.transcode_next(), |found| Ok(Some(found)))
    }

    /// The same, if it has been read ahead and needs no transcoding.
    #[inline(always)]
    pub(super) fn plain_char(&self) -> Option<(char, usize)> {
        let codec = self.transcoder().codec;
        if codec == Codec::Utf32 {
            return Some((char::from_u32(u32::from_ne_bytes(*self.unread().first_chunk()?))?, 4));
        }
        let &byte = self.unread().first()?;
        (codec != Codec::Utf16 && byte.is_ascii() && byte != b'\r').then_some((byte.into(), 1))
    }

    /// Such a character, which is taken if `is_taken`.
    #[inline(always)]
    pub fn ready_char(&mut self, is_taken: bool) -> Option<char> {
        let (c, length) = self.plain_char()?;
        self.cursor += if is_taken { length } else { 0 };
        Some(c)
    }

    /// The next characters as they are encoded, for as long as they are `wanted`, left in place.
    pub(super) fn peek_chars(&mut self, mut wanted: impl FnMut(char) -> bool) -> Result<String> {
        let (mut text, mut offset) = (String::new(), 0);
        while let Decoded::Char(c, length) = self.decode_at(offset)?
            && wanted(c)
        {
            text.push(c);
            offset += length;
        }
        Ok(text)
    }

    /// Takes the next character.
    #[inline(always)]
    pub fn get_char(&mut self) -> Result<Option<char>> {
        Ok(self.peek_char()?.map(|(c, length)| {
            self.cursor += length;
            c
        }))
    }

    /// Takes up to `most` characters, and stops after any of `last`.
    pub fn get_chars(&mut self, most: usize, last: &[char]) -> Result<Vec<char>> {
        let mut text = Vec::new();
        while text.len() < most
            && let Some(c) = self.get_char()?
        {
            check_size(size_of_val(text.as_slice()))?;
            text.push(c);
            if last.contains(&c) {
                break;
            }
        }
        Ok(text)
    }

    #[inline(never)]
    fn transcode_next(&mut self) -> Result<Option<(char, usize)>> {
        let Transcoder { codec, eol_style, error_mode } = self.transcoder();
        if codec == Codec::Utf16 && self.byte_order.is_none() {
            self.read_byte_order()?;
        }
        let (c, length) = loop {
            match self.decode_at(0)? {
                Decoded::Char(c, length) => break (c, length),
                Decoded::Incomplete => return Ok(None),
                Decoded::Invalid(length) if error_mode == ErrorMode::Replace => {
                    break (char::REPLACEMENT_CHARACTER, length);
                }
                Decoded::Invalid(length) => self.cursor += length,
            }
            if error_mode == ErrorMode::Raise {
                return Err(Stop::Undecodable);
            }
        };
        Ok(Some(match c {
            _ if eol_style == EolStyle::None => (c, length),
            '\r' => match self.decode_at(length)? {
                Decoded::Char('\n' | '\u{85}', more) => ('\n', length + more),
                _ => ('\n', length),
            },
            '\u{85}' | '\u{2028}' => ('\n', length),
            _ => (c, length),
        }))
    }

    /// What lies `offset` bytes into the unread input; `Incomplete` only at the end of the file.
    fn decode_at(&mut self, offset: usize) -> Result<Decoded> {
        let codec = self.transcoder().codec;
        let order = self.byte_order.unwrap_or(ByteOrder::Big);
        loop {
            let decoded = codec.decode(&self.unread()[offset..], order);
            if !matches!(decoded, Decoded::Incomplete) {
                return Ok(decoded);
            }
            if !self.fill(1)? {
                let left = self.unread().len() - offset;
                return Ok(if left == 0 { decoded } else { Decoded::Invalid(left) });
            }
        }
    }

    fn read_byte_order(&mut self) -> Result<()> {
        while self.unread().len() < 2 && self.fill(1)? {}
        let (order, length) = match self.unread() {
            [] => return Ok(()),
            [0xFF, 0xFE, ..] => (ByteOrder::Little, 2),
            [0xFE, 0xFF, ..] => (ByteOrder::Big, 2),
            _ => (ByteOrder::Big, 0),
        };
        self.byte_order = Some(order);
        self.cursor += length;
        Ok(())
    }

    /// Writes `c`, if that takes no more than one more byte in a buffer that is in use.
    #[inline(always)]
    pub fn put_ready_char(&mut self, c: char) -> bool {
        let is_ready = matches!(self.transcoder().codec, Codec::Utf8 | Codec::Latin1)
            && c.is_ascii()
            && c != '\n'
            && self.has_room_for_a_byte();
        if is_ready {
            self.output.push(c as u8);
        }
        is_ready
    }

    /// Writes `c`.
    #[inline]
    pub fn put_char(&mut self, c: char) -> Result<()> {
        match self.transcoder().codec {
            Codec::Utf8 | Codec::Latin1 if c.is_ascii() && c != '\n' => self.output.push(c as u8),
            Codec::Utf32 => self.output.extend_from_slice(&u32::from(c).to_ne_bytes()),
            _ => return self.transcode(c),
        }
        Ok(())
    }

    /// Writes `text`.
    pub fn put_chars(&mut self, text: &[char]) -> Result<()> {
        text.iter().try_for_each(|&c| self.put_char(c))
    }

    #[inline(never)]
    fn transcode(&mut self, c: char) -> Result<()> {
        if c != '\n' {
            return self.encode(c);
        }
        self.end_line();
        self.transcoder().eol_style.ending().chars().try_for_each(|c| self.encode(c))
    }

    fn encode(&mut self, c: char) -> Result<()> {
        let Transcoder { codec, error_mode, .. } = self.transcoder();
        let order = self.byte_order.unwrap_or(ByteOrder::Big);
        if codec == Codec::Utf16 && self.byte_order.replace(order).is_none() {
            codec.encode(BYTE_ORDER_MARK, order, &mut self.output);
        }
        if !codec.encode(c, order, &mut self.output) {
            match error_mode {
                ErrorMode::Ignore => {}
                ErrorMode::Raise => return Err(Stop::Unencodable(c)),
                ErrorMode::Replace => self.output.push(b'?'),
            }
        }
        Ok(())
    }

    /// Writes `value` as `write` or `display` does.
    pub fn print(&mut self, value: Value, options: Options) -> Result<()> {
        if let (Style::Display, Some(text)) = (options.style, Str::of(value)) {
            return self.put_chars(text.as_slice());
        }
        let mut sink = Sink { stream: self, stop: None };
        printer::print_with(value, options, &mut sink)
            .or_else(|fmt::Error| sink.stop.map_or(Ok(()), Err))
    }
}

/// Lets the printer write to a stream.
struct Sink<'a> {
    stream: &'a mut Stream,
    /// Why the printer was stopped.
    stop: Option<Stop>,
}

impl fmt::Write for Sink<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        text.chars().try_for_each(|c| self.write_char(c))
    }

    #[inline(always)]
    fn write_char(&mut self, c: char) -> fmt::Result {
        let room = if self.stream.output.len() < BLOCK { Ok(()) } else { self.stream.flush() };
        room.and_then(|()| self.stream.put_char(c)).map_err(|stop| {
            self.stop = Some(stop);
            fmt::Error
        })
    }
}
