//! Input from a string or a bytevector that stays where it is, in the heap.

use super::transcoder::store_characters;
use crate::heap::Root;
use crate::machine::Vm;
use crate::object::{Bytevector, Str};
use crate::value::Value;
use std::io::{ErrorKind, Result, SeekFrom};

/// A string or a bytevector, seen as the bytes that a device would hold.
pub(crate) struct View {
    vm: Vm,
    source: Root,
    length: usize,
    position: usize,
}

/// How many bytes a device would need for `source`.
pub(super) fn byte_length(source: Value) -> usize {
    let of_text = Str::of(source).map(|text| size_of_val(text.as_slice()));
    of_text.or(Bytevector::of(source).map(Bytevector::len)).unwrap_or(0)
}

/// Appends `count` of those bytes, from `start` on. In a string, both are whole characters.
pub(super) fn copy_bytes(source: Value, start: usize, count: usize, buffer: &mut Vec<u8>) {
    if let Some(text) = Str::of(source) {
        let [start, count] = [start, count].map(|bytes| bytes / size_of::<char>());
        buffer.extend(store_characters(&text.as_slice()[start..][..count]));
    } else if let Some(bytes) = Bytevector::of(source) {
        buffer.extend_from_slice(&bytes.as_slice()[start..][..count]);
    }
}

impl View {
    pub(super) fn new(vm: Vm, source: Value) -> View {
        View { vm, source: Root::new(vm, source), length: byte_length(source), position: 0 }
    }

    /// Appends up to `most` bytes to `buffer`, and counts them.
    pub(super) fn read(&mut self, buffer: &mut Vec<u8>, most: usize) -> usize {
        let count = most.min(self.length - self.position);
        copy_bytes(self.source.get(self.vm), self.position, count, buffer);
        self.position += count;
        count
    }

    /// Moves, though not past the end, and gives the new position.
    pub(super) fn seek(&mut self, to: SeekFrom) -> Result<u64> {
        let position = match to {
            SeekFrom::Start(position) => Some(position),
            SeekFrom::Current(offset) => (self.position as u64).checked_add_signed(offset),
            SeekFrom::End(offset) => (self.length as u64).checked_add_signed(offset),
        };
        let position =
            position.filter(|&n| n <= self.length as u64).ok_or(ErrorKind::InvalidInput)?;
        self.position = position as usize;
        Ok(position)
    }
}
