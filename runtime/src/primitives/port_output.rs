//! Output. On a custom port each of these gives a service to call next: see [`crate::port`].

use super::port_input::expect_range;
use crate::machine::{Result, Vm};
use crate::object::{Bytevector, Str};
use crate::port::{Port, can};
use crate::printer::{self, Style};
use crate::value::Value;
use std::ops::Range;

primitives! {
    "flush-output-port": (Port) -> Unspecified, Writes => flush_output_port(1);
    "put-u8": (Port, Octet) -> Unspecified, Writes => put_u8(2);
    "put-bytevector": (Port, Bytevector, Index) -> Unspecified, Writes => put_bytevector[2..=4];
    "put-char": (Port, Char) -> Unspecified, Writes => put_char(2);
    "put-string": (Port, String, Index) -> Unspecified, Writes => put_string[2..=4];
    "put-datum": (Port, Any) -> Unspecified, Writes => put_datum(2);
    "write-char": (Char, Port) -> Unspecified, Writes => write_char(2);
    "newline": (Port) -> Unspecified, Writes => newline(1);
    "display": (Any, Port) -> Unspecified, Writes => display(2);
    "write": (Any, Port) -> Unspecified, Writes => write(2);
    "%cyclic?": (Any) -> Boolean, Pure => is_cyclic(1);
}

#[inline]
fn binary(vm: Vm, port: Value) -> Result<Port> {
    Port::expect_open(vm, port, can::BYTES | can::WRITE)
}

#[inline]
pub(super) fn textual(vm: Vm, port: Value) -> Result<Port> {
    Port::expect_open(vm, port, can::TEXT | can::WRITE)
}

/// The part of a sequence of `length` that an optional start and count select.
fn optional_range(vm: Vm, length: usize, bounds: &[Value]) -> Result<Range<usize>> {
    match *bounds {
        [] => Ok(0..length),
        [start] => Ok(expect_range(vm, length, start, Value::index(0))?.start..length),
        [start, count, ..] => expect_range(vm, length, start, count),
    }
}

pub(super) fn put_bytes(vm: Vm, port: Value, bytes: &[u8]) -> Result {
    binary(vm, port)?.write(vm, |stream| {
        stream.put_bytes(bytes);
        Ok(())
    })
}

/// `(flush-output-port port)`.
pub fn flush_output_port(vm: Vm, port: Value) -> Result {
    let port = Port::expect_open(vm, port, can::WRITE)?;
    port.flush(vm, &mut port.stream())
}

/// `(put-u8 port octet)`.
pub fn put_u8(vm: Vm, port: Value, octet: Value) -> Result {
    let byte = octet.as_index_below(256).ok_or_else(|| vm.wrong_type("an octet", octet))?;
    put_bytes(vm, port, &[byte as u8])
}

/// `(put-bytevector port bytevector [start [count]])`.
pub fn put_bytevector(vm: Vm, arguments: &[Value]) -> Result {
    let bytes = Bytevector::expect(vm, arguments[1])?;
    let range = optional_range(vm, bytes.len(), &arguments[2..])?;
    put_bytes(vm, arguments[0], &bytes.as_slice()[range])
}

/// `(put-char port char)`.
#[inline]
pub fn put_char(vm: Vm, port: Value, c: Value) -> Result {
    let open = Port::of(port).filter(|port| port.can(can::TEXT | can::WRITE | can::OPERATE));
    match (open, c.as_char()) {
        (Some(port), Some(c)) if port.stream().put_ready_char(c) => Ok(Value::VOID),
        _ => put_any_char(vm, port, c),
    }
}

#[inline(never)]
fn put_any_char(vm: Vm, port: Value, c: Value) -> Result {
    let c = vm.expect_char(c)?;
    textual(vm, port)?.write(vm, |stream| stream.put_char(c))
}

/// `(put-string port string [start [count]])`.
pub fn put_string(vm: Vm, arguments: &[Value]) -> Result {
    let text = Str::expect(vm, arguments[1])?;
    let range = optional_range(vm, text.len(), &arguments[2..])?;
    textual(vm, arguments[0])?.write(vm, |stream| stream.put_chars(&text.as_slice()[range]))
}

/// `(put-datum port datum)`.
pub fn put_datum(vm: Vm, port: Value, datum: Value) -> Result {
    textual(vm, port)?.write(vm, |stream| stream.print(datum, Style::Write.into()))
}

/// `(write-char char port)`.
#[inline]
pub fn write_char(vm: Vm, c: Value, port: Value) -> Result {
    put_char(vm, port, c)
}

/// `(newline port)`.
pub fn newline(vm: Vm, port: Value) -> Result {
    put_char(vm, port, Value::char('\n'))
}

/// `(display object port)`.
pub fn display(vm: Vm, object: Value, port: Value) -> Result {
    textual(vm, port)?.write(vm, |stream| stream.print(object, Style::Display.into()))
}

/// `(write object port)`.
pub fn write(vm: Vm, object: Value, port: Value) -> Result {
    put_datum(vm, port, object)
}

/// Whether `write` needs datum labels for `object`.
pub fn is_cyclic(_: Vm, object: Value) -> bool {
    printer::is_cyclic(object)
}
