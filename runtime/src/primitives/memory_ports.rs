//! Ports on strings and bytevectors.

use crate::machine::{Result, Vm};
use crate::object::{Bytevector, Str};
use crate::port::transcoder::load_characters;
use crate::port::{BufferMode, Device, Port, Stream, can};
use crate::value::Value;

primitives! {
    "open-bytevector-input-port": (Bytevector, Any) -> Port, Writes
        => open_bytevector_input_port[1..=2];
    "open-string-input-port": (String) -> Port, Writes => open_string_input_port(1);
    "open-input-string": (String) -> Port, Writes => open_input_string(1);
    "open-bytevector-output-port": (Any) -> Port, Writes => open_bytevector_output_port(1);
    "open-output-string": () -> Port, Writes => open_output_string(0);
    "get-output-string": (Port) -> String, Writes => get_output_string(1);
    "open-input-bytevector": (Bytevector) -> Port, Writes => open_input_bytevector(1);
    "open-output-bytevector": () -> Port, Writes => open_output_bytevector(0);
    "get-output-bytevector": (Port) -> Bytevector, Writes => get_output_bytevector(1);
    "%extract-output!": (Port) -> Any, Writes => extract_output(1);
}

/// A port on `device`: a textual one, unless `transcoder` is `#f`.
pub(super) fn memory_port(
    vm: Vm,
    device: Device,
    direction: usize,
    transcoder: Value,
) -> Result<Port> {
    Port::with_transcoder(vm, Stream::new(device, BufferMode::Block), direction, transcoder)
}

fn string_port(vm: Vm, device: Device, direction: usize) -> Value {
    Port::new(vm, Stream::of_characters(device, BufferMode::Block), direction).value()
}

/// `(open-bytevector-input-port bytevector [maybe-transcoder])`.
pub fn open_bytevector_input_port(vm: Vm, arguments: &[Value]) -> Result {
    let device = Device::reading(vm, Bytevector::expect(vm, arguments[0])?.value());
    let transcoder = arguments.get(1).copied().unwrap_or(Value::FALSE);
    Ok(memory_port(vm, device, can::READ, transcoder)?.value())
}

/// `(open-string-input-port string)`.
pub fn open_string_input_port(vm: Vm, text: Value) -> Result {
    Ok(string_port(vm, Device::reading(vm, Str::expect(vm, text)?.value()), can::READ))
}

/// `(open-input-string string)`.
pub fn open_input_string(vm: Vm, text: Value) -> Result {
    open_string_input_port(vm, text)
}

/// The port of `(open-bytevector-output-port maybe-transcoder)`.
pub fn open_bytevector_output_port(vm: Vm, transcoder: Value) -> Result {
    Ok(memory_port(vm, Device::memory(), can::WRITE, transcoder)?.value())
}

/// `(open-output-string)`.
pub fn open_output_string(vm: Vm) -> Value {
    string_port(vm, Device::memory(), can::WRITE)
}

/// The string or the bytevector that a device holds as `bytes`.
pub(super) fn device_content(vm: Vm, bytes: &[u8], holds_characters: bool) -> Value {
    if !holds_characters {
        return Bytevector::from_slice(vm, bytes).value();
    }
    let text = load_characters(bytes);
    Str::collect(vm, text.len(), text).value()
}

fn accumulated(vm: Vm, port: Port) -> Result<Option<Value>> {
    let mut stream = port.stream();
    let holds_characters = stream.holds_characters();
    let bytes = stream.accumulated().map_err(|stop| port.fail(vm, stop))?;
    Ok(bytes.map(|bytes| device_content(vm, bytes, holds_characters)))
}

/// `(get-output-string port)`, which leaves the text in the port.
pub fn get_output_string(vm: Vm, port: Value) -> Result {
    let text = accumulated(vm, Port::expect(vm, port, can::TEXT | can::WRITE)?)?.and_then(Str::of);
    text.map(Str::value).ok_or_else(|| vm.wrong_type("a string output port", port))
}

/// `(open-input-bytevector bytevector)`.
pub fn open_input_bytevector(vm: Vm, bytes: Value) -> Result {
    open_bytevector_input_port(vm, &[bytes])
}

/// `(open-output-bytevector)`.
pub fn open_output_bytevector(vm: Vm) -> Result {
    open_bytevector_output_port(vm, Value::FALSE)
}

/// `(get-output-bytevector port)`, which leaves the bytes in the port.
pub fn get_output_bytevector(vm: Vm, port: Value) -> Result {
    let bytes = accumulated(vm, Port::expect(vm, port, can::BYTES | can::WRITE)?)?;
    bytes.ok_or_else(|| vm.wrong_type("a bytevector output port", port))
}

/// Takes all that was written to a string port or a bytevector port.
pub fn extract_output(vm: Vm, value: Value) -> Result {
    let port = Port::expect(vm, value, can::WRITE)?;
    let content = accumulated(vm, port)?;
    port.stream().clear_accumulated();
    content.ok_or_else(|| vm.wrong_type("a string port or a bytevector port", value))
}
