//! What all ports have in common, and ports on the standard streams.
//!
//! Where a result is "or a service", see [`crate::port`].

use super::transcoders::{BUFFER_MODES, name_of};
use crate::machine::{Result, Vm};
use crate::port::{Port, Service, Standard, can};
use crate::value::Value;

primitives! {
    "eof-object": () -> Any, Pure + Quick => eof_object(0);
    "eof-object?": (Any) -> Boolean, Pure + Quick => is_eof_object(1);
    "port?": (Any) -> Boolean, Pure + Quick as Is(Port) => is_port(1);
    "input-port?": (Any) -> Boolean, Pure + Quick => is_input_port(1);
    "output-port?": (Any) -> Boolean, Pure + Quick => is_output_port(1);
    "textual-port?": (Any) -> Boolean, Pure + Quick => is_textual_port(1);
    "binary-port?": (Any) -> Boolean, Pure + Quick => is_binary_port(1);
    "port-transcoder": (Port) -> Any, Reads + Quick => port_transcoder(1);
    "transcoded-port": (Port, Any) -> Port, Writes => transcoded_port(2);
    "output-port-buffer-mode": (Port) -> Any, Reads + Quick => output_port_buffer_mode(1);
    "port-has-port-position?": (Port) -> Boolean, Reads + Quick => has_port_position(1);
    "port-has-set-port-position!?": (Port) -> Boolean, Reads + Quick => has_set_port_position(1);
    "port-position": (Port) -> Any, Writes => port_position(1);
    "set-port-position!": (Port, Any) -> Unspecified, Writes => set_port_position(2);
    "close-port": (Port) -> Unspecified, Writes => close_port(1);
    "close-input-port": (Port) -> Unspecified, Writes => close_input_port(1);
    "close-output-port": (Port) -> Unspecified, Writes => close_output_port(1);
    "standard-input-port": () -> Port, Writes => standard_input_port(0);
    "standard-output-port": () -> Port, Writes => standard_output_port(0);
    "standard-error-port": () -> Port, Writes => standard_error_port(0);
    "current-input-port": (Port) -> Any, Writes + Quick
        => current_input_port(0) | set_current_input_port(1);
    "current-output-port": (Port) -> Any, Writes + Quick
        => current_output_port(0) | set_current_output_port(1);
    "current-error-port": (Port) -> Any, Writes + Quick
        => current_error_port(0) | set_current_error_port(1);
}

/// `(eof-object)`.
#[inline]
pub fn eof_object(_: Vm) -> Value {
    Value::EOF
}

/// `(eof-object? object)`.
#[inline]
pub fn is_eof_object(_: Vm, object: Value) -> bool {
    object == Value::EOF
}

fn is_port_that_can(object: Value, abilities: usize) -> bool {
    Port::of(object).is_some_and(|port| port.can(abilities))
}

/// `(port? object)`.
pub fn is_port(_: Vm, object: Value) -> bool {
    Port::of(object).is_some()
}

/// `(input-port? object)`.
pub fn is_input_port(_: Vm, object: Value) -> bool {
    is_port_that_can(object, can::READ)
}

/// `(output-port? object)`.
pub fn is_output_port(_: Vm, object: Value) -> bool {
    is_port_that_can(object, can::WRITE)
}

/// `(textual-port? object)`.
pub fn is_textual_port(_: Vm, object: Value) -> bool {
    is_port_that_can(object, can::TEXT)
}

/// `(binary-port? object)`.
pub fn is_binary_port(_: Vm, object: Value) -> bool {
    is_port_that_can(object, can::BYTES)
}

/// `(port-transcoder port)`.
pub fn port_transcoder(vm: Vm, port: Value) -> Result {
    Ok(Port::expect(vm, port, 0)?.transcoder())
}

/// `(transcoded-port binary-port transcoder)`.
pub fn transcoded_port(vm: Vm, port: Value, transcoder: Value) -> Result {
    Ok(Port::expect_open(vm, port, can::BYTES)?.transcoded(vm, transcoder)?.value())
}

/// `(output-port-buffer-mode port)`.
pub fn output_port_buffer_mode(vm: Vm, port: Value) -> Result {
    Ok(name_of(vm, BUFFER_MODES, Port::expect(vm, port, can::WRITE)?.stream().mode))
}

fn has_positions(port: Port, service: Service) -> bool {
    port.service(service).is_true() || port.stream().device.is_seekable()
}

/// `(port-has-port-position? port)`.
pub fn has_port_position(vm: Vm, port: Value) -> Result<bool> {
    Ok(has_positions(Port::expect(vm, port, 0)?, Service::GetPosition))
}

/// `(port-has-set-port-position!? port)`.
pub fn has_set_port_position(vm: Vm, port: Value) -> Result<bool> {
    Ok(has_positions(Port::expect(vm, port, 0)?, Service::SetPosition))
}

fn expect_positions(vm: Vm, value: Value, service: Service) -> Result<Port> {
    let port = Some(Port::expect_open(vm, value, 0)?).filter(|&port| has_positions(port, service));
    port.ok_or_else(|| vm.assertion("the port does not support this operation", &[value]))
}

/// `(port-position port)`, or a service.
pub fn port_position(vm: Vm, port: Value) -> Result {
    let port = expect_positions(vm, port, Service::GetPosition)?;
    if port.stream().is_custom() {
        return Ok(port.service(Service::GetPosition));
    }
    port.read(vm, |stream| Ok(Value::fixnum(stream.position()? as i64)))
}

/// `(set-port-position! port position)`, or a service.
pub fn set_port_position(vm: Vm, port: Value, position: Value) -> Result {
    let port = expect_positions(vm, port, Service::SetPosition)?;
    let mut stream = port.stream();
    let takes_any_position = stream.is_custom() && stream.holds_characters();
    if !takes_any_position && position.as_index().is_none() {
        match position.as_bignum() {
            Some(n) if n.sign() == num_bigint::Sign::Plus => {}
            _ => return Err(vm.wrong_type("an exact non-negative integer", position)),
        }
    }
    if stream.is_custom() {
        return Ok(port.service(Service::SetPosition));
    }
    stream.set_position(position).map_err(|stop| port.fail(vm, stop))?;
    Ok(Value::VOID)
}

fn close(vm: Vm, port: Port) -> Result {
    if !port.can(can::OPERATE) {
        return Ok(Value::VOID);
    }
    port.mark_closed(vm);
    if port.stream().is_custom() {
        return Ok(port.service(Service::Close));
    }
    port.stream().close().map_err(|stop| port.fail(vm, stop))?;
    Ok(Value::VOID)
}

/// `(close-port port)`, or a service.
pub fn close_port(vm: Vm, port: Value) -> Result {
    close(vm, Port::expect(vm, port, 0)?)
}

/// `(close-input-port port)`, or a service.
pub fn close_input_port(vm: Vm, port: Value) -> Result {
    close(vm, Port::expect(vm, port, can::READ)?)
}

/// `(close-output-port port)`, or a service.
pub fn close_output_port(vm: Vm, port: Value) -> Result {
    close(vm, Port::expect(vm, port, can::WRITE)?)
}

/// `(standard-input-port)`.
pub fn standard_input_port(vm: Vm) -> Value {
    Standard::Input.binary_port(vm)
}

/// `(standard-output-port)`.
pub fn standard_output_port(vm: Vm) -> Value {
    Standard::Output.binary_port(vm)
}

/// `(standard-error-port)`.
pub fn standard_error_port(vm: Vm) -> Value {
    Standard::Error.binary_port(vm)
}

/// `(current-input-port)`.
pub fn current_input_port(vm: Vm) -> Value {
    Standard::Input.current_port(vm)
}

/// `(current-output-port)`.
pub fn current_output_port(vm: Vm) -> Value {
    Standard::Output.current_port(vm)
}

/// `(current-error-port)`.
pub fn current_error_port(vm: Vm) -> Value {
    Standard::Error.current_port(vm)
}

fn set_current_port(vm: Vm, standard: Standard, port: Value) -> Result<()> {
    Port::expect(vm, port, can::TEXT | standard.direction())?;
    standard.set_current_port(vm, port);
    Ok(())
}

/// `(current-input-port port)`, by which `parameterize` replaces it.
pub fn set_current_input_port(vm: Vm, port: Value) -> Result<()> {
    set_current_port(vm, Standard::Input, port)
}

/// `(current-output-port port)`.
pub fn set_current_output_port(vm: Vm, port: Value) -> Result<()> {
    set_current_port(vm, Standard::Output, port)
}

/// `(current-error-port port)`.
pub fn set_current_error_port(vm: Vm, port: Value) -> Result<()> {
    set_current_port(vm, Standard::Error, port)
}
