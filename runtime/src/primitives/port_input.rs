//! Input. On a custom port each of these may give a service instead: see [`crate::port`].

use crate::machine::{Result, Vm};
use crate::object::{Bytevector, Element, Sequence, Str};
use crate::port::{Goal, Port, Stream, can};
use crate::reader::Mode;
use crate::value::Value;
use std::ops::Range;

primitives! {
    "port-eof?": (Port) -> Boolean, Writes => is_port_eof(1);
    "get-u8": (Port) -> Any, Writes => get_u8(1);
    "lookahead-u8": (Port) -> Any, Writes => lookahead_u8(1);
    "get-bytevector-n": (Port, Any) -> Any, Writes => get_bytevector_n(2);
    "get-bytevector-n!": (Port, Bytevector, Index) -> Any, Writes => get_bytevector_into(4);
    "get-bytevector-some": (Port) -> Any, Writes => get_bytevector_some(1);
    "get-bytevector-all": (Port) -> Any, Writes => get_bytevector_all(1);
    "get-char": (Port) -> Any, Writes => get_char(1);
    "lookahead-char": (Port) -> Any, Writes => lookahead_char(1);
    "get-string-n": (Port, Any) -> Any, Writes => get_string_n(2);
    "get-string-n!": (Port, String, Index) -> Any, Writes => get_string_into(4);
    "get-string-all": (Port) -> Any, Writes => get_string_all(1);
    "get-line": (Port) -> Any, Writes => get_line(1);
    "get-datum": (Port) -> Any, Writes => get_datum(1);
    "read-char": (Port) -> Any, Writes => read_char(1);
    "peek-char": (Port) -> Any, Writes => peek_char(1);
    "read": (Port) -> Any, Writes => read(1);
}

#[inline]
pub(super) fn binary(vm: Vm, port: Value) -> Result<Port> {
    Port::expect_open(vm, port, can::BYTES | can::READ)
}

#[inline]
pub(super) fn textual(vm: Vm, port: Value) -> Result<Port> {
    Port::expect_open(vm, port, can::TEXT | can::READ)
}

/// Checks that `count` elements from `start` on lie within a sequence of `length`.
pub(super) fn expect_range(vm: Vm, length: usize, start: Value, count: Value) -> Result<Range<usize>> {
    let first = vm.expect_count(start)?;
    let end = first + vm.expect_count(count)?;
    if end > length {
        return Err(vm.assertion("the start and count are out of range", &[start, count]));
    }
    Ok(first..end)
}

/// The `result` of asking for `wanted` elements, or the end of the file if `found` is none.
fn or_end(stream: &mut Stream, wanted: usize, found: usize, result: Value) -> Value {
    if found == 0 && wanted > 0 { stream.take_end() } else { result }
}

fn copy_into<T: Element>(target: Sequence<T>, start: usize, elements: &[T]) -> usize {
    target.write(start, elements);
    elements.len()
}

/// `(port-eof? port)`.
pub fn is_port_eof(vm: Vm, port: Value) -> Result {
    let port = Port::expect_open(vm, port, can::READ)?;
    port.read(vm, |stream| {
        let is_textual = port.can(can::TEXT);
        let is_at_end =
            if is_textual { stream.peek_char()?.is_none() } else { stream.peek_byte()?.is_none() };
        Ok(Value::boolean(is_at_end))
    })
}

fn byte(byte: u8) -> Value {
    Value::fixnum(byte.into())
}

/// `(get-u8 port)`.
pub fn get_u8(vm: Vm, port: Value) -> Result {
    binary(vm, port)?.read(vm, |stream| Ok(stream.get_byte()?.map_or_else(|| stream.take_end(), byte)))
}

/// `(lookahead-u8 port)`.
pub fn lookahead_u8(vm: Vm, port: Value) -> Result {
    binary(vm, port)?.read(vm, |stream| Ok(stream.peek_byte()?.map_or(Value::EOF, byte)))
}

fn get_bytevector(vm: Vm, port: Value, least: usize, most: usize) -> Result {
    binary(vm, port)?.read(vm, |stream| {
        let bytes = Bytevector::from_slice(vm, stream.get_bytes(least, most)?);
        Ok(or_end(stream, least, bytes.len(), bytes.value()))
    })
}

/// `(get-bytevector-n port count)`.
pub fn get_bytevector_n(vm: Vm, port: Value, count: Value) -> Result {
    let count = vm.expect_count(count)?;
    get_bytevector(vm, port, count, count)
}

/// `(get-bytevector-n! port bytevector start count)`.
pub fn get_bytevector_into(vm: Vm, port: Value, target: Value, start: Value, count: Value) -> Result {
    let target = Bytevector::expect_mutable(vm, target)?;
    let range = expect_range(vm, target.len(), start, count)?;
    binary(vm, port)?.read(vm, |stream| {
        let found = copy_into(target, range.start, stream.get_bytes(range.len(), range.len())?);
        Ok(or_end(stream, range.len(), found, Value::index(found)))
    })
}

/// `(get-bytevector-some port)`.
pub fn get_bytevector_some(vm: Vm, port: Value) -> Result {
    get_bytevector(vm, port, 1, usize::MAX)
}

/// `(get-bytevector-all port)`.
pub fn get_bytevector_all(vm: Vm, port: Value) -> Result {
    get_bytevector(vm, port, usize::MAX, usize::MAX)
}

/// `(get-char port)`.
#[inline]
pub fn get_char(vm: Vm, port: Value) -> Result {
    ready_char(port, true).map_or_else(|| await_char(vm, port), Ok)
}

/// The next character, if `port` is sure to give it with no more ado. It is taken if `is_taken`.
#[inline(always)]
fn ready_char(port: Value, is_taken: bool) -> Option<Value> {
    let port = Port::of(port).filter(|port| port.can(can::TEXT | can::READ | can::OPERATE))?;
    port.stream().ready_char(is_taken).map(Value::char)
}

#[inline(never)]
fn await_char(vm: Vm, port: Value) -> Result {
    textual(vm, port)?
        .read(vm, |stream| Ok(stream.get_char()?.map_or_else(|| stream.take_end(), Value::char)))
}

/// `(lookahead-char port)`.
pub fn lookahead_char(vm: Vm, port: Value) -> Result {
    if let Some(char) = ready_char(port, false) {
        return Ok(char);
    }
    textual(vm, port)?
        .read(vm, |stream| Ok(stream.peek_char()?.map_or(Value::EOF, |(c, _)| Value::char(c))))
}

fn get_string(vm: Vm, port: Value, count: usize) -> Result {
    textual(vm, port)?.read(vm, |stream| {
        stream.require(Goal::Chars(count))?;
        let text = Str::from_slice(vm, &stream.get_chars(count, &[])?);
        Ok(or_end(stream, count, text.len(), text.value()))
    })
}

/// `(get-string-n port count)`.
pub fn get_string_n(vm: Vm, port: Value, count: Value) -> Result {
    get_string(vm, port, vm.expect_count(count)?)
}

/// `(get-string-n! port string start count)`.
pub fn get_string_into(vm: Vm, port: Value, target: Value, start: Value, count: Value) -> Result {
    let target = Str::expect_mutable(vm, target)?;
    let range = expect_range(vm, target.len(), start, count)?;
    textual(vm, port)?.read(vm, |stream| {
        stream.require(Goal::Chars(range.len()))?;
        let found = copy_into(target, range.start, &stream.get_chars(range.len(), &[])?);
        Ok(or_end(stream, range.len(), found, Value::index(found)))
    })
}

/// `(get-string-all port)`.
pub fn get_string_all(vm: Vm, port: Value) -> Result {
    get_string(vm, port, usize::MAX)
}

/// `(get-line port)`.
pub fn get_line(vm: Vm, port: Value) -> Result {
    textual(vm, port)?.read(vm, |stream| {
        stream.require(Goal::Line)?;
        let text = stream.get_chars(usize::MAX, &['\n'])?;
        let line = Str::from_slice(vm, text.strip_suffix(&['\n']).unwrap_or(&text));
        Ok(or_end(stream, 1, text.len(), line.value()))
    })
}

pub(super) fn read_in_mode(vm: Vm, port: Value, mode: Mode) -> Result {
    textual(vm, port)?.read(vm, |stream| {
        stream.require(Goal::Datum(mode))?;
        stream.get_datum(vm, mode)
    })
}

/// `(get-datum port)`.
pub fn get_datum(vm: Vm, port: Value) -> Result {
    read_in_mode(vm, port, Mode::R6RS)
}

/// `(read-char port)`.
#[inline]
pub fn read_char(vm: Vm, port: Value) -> Result {
    get_char(vm, port)
}

/// `(peek-char port)`.
pub fn peek_char(vm: Vm, port: Value) -> Result {
    lookahead_char(vm, port)
}

/// `(read port)`.
pub fn read(vm: Vm, port: Value) -> Result {
    get_datum(vm, port)
}
