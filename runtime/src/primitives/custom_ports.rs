//! What the services of a custom port are made from.

use super::memory_ports::device_content;
use crate::machine::{Result, Vm};
use crate::object::{Bytevector, Str};
use crate::port::transcoder::store_characters;
use crate::port::{BufferMode, Device, Port, Stream, can};
use crate::value::Value;

primitives! {
    "%make-custom-port": (Any) -> Port, Writes => make_custom_port(6);
    "%supply-input!": (Port, Any) -> Unspecified, Writes => supply_input(3);
    "%lookahead-count": (Port) -> Index, Writes => lookahead_count(1);
    "%discard-input!": (Port, Any) -> Unspecified, Writes => discard_input(2);
    "%take-output!": (Port) -> Any, Writes => take_output(1);
}

/// An unbuffered port with these services, of which all but `close` may be `#f`.
pub fn make_custom_port(
    vm: Vm,
    is_textual: Value,
    fill: Value,
    drain: Value,
    get_position: Value,
    set_position: Value,
    close: Value,
) -> Value {
    let new = if is_textual.is_true() { Stream::of_characters } else { Stream::new };
    let ability = |service: Value, ability| if service.is_true() { ability } else { 0 };
    let direction = ability(fill, can::READ) | ability(drain, can::WRITE);
    let port = Port::new(vm, new(Device::Custom, BufferMode::None), direction);
    port.set_services(vm, &[fill, drain, get_position, set_position, close]);
    port.value()
}

fn expect_custom(vm: Vm, value: Value) -> Result<Port> {
    let port = Port::of(value).filter(|port| port.stream().is_custom());
    port.ok_or_else(|| vm.wrong_type("a custom port", value))
}

/// Gives `port` the first `count` elements of a string or a bytevector; none, for an end of file.
pub fn supply_input(vm: Vm, port: Value, buffer: Value, count: Value) -> Result<()> {
    let port = expect_custom(vm, port)?;
    let mut stream = port.stream();
    let count_within = |length: usize| {
        count.as_index_below(length + 1).ok_or_else(|| vm.wrong_type("a valid count", count))
    };
    let supplied = if stream.holds_characters() {
        let text = Str::expect(vm, buffer)?;
        stream.supply(store_characters(&text.as_slice()[..count_within(text.len())?]))
    } else {
        let bytes = Bytevector::expect(vm, buffer)?;
        stream.supply(bytes.as_slice()[..count_within(bytes.len())?].iter().copied())
    };
    supplied.map_err(|stop| port.fail(vm, stop))
}

/// How many of the elements that `port` was given are still unread.
pub fn lookahead_count(vm: Vm, port: Value) -> Result {
    Ok(Value::index(expect_custom(vm, port)?.stream().lookahead()))
}

/// Drops the unread input of `port`, whose source has moved to `position`.
pub fn discard_input(vm: Vm, port: Value, position: Value) -> Result<()> {
    expect_custom(vm, port)?.stream().discard_input(position.as_natural());
    Ok(())
}

/// Takes the pending output of `port`, as a string or a bytevector.
pub fn take_output(vm: Vm, port: Value) -> Result {
    let port = expect_custom(vm, port)?;
    let mut stream = port.stream();
    Ok(device_content(vm, &stream.take_output(), stream.holds_characters()))
}
