//! Ports.
//!
//! Every port is a view of a buffered stream of bytes on a device. A textual one adds a
//! transcoder, which for string ports and custom textual ports is a private UTF-32.
//!
//! A primitive cannot call the procedures of a custom port. In place of its result it gives one
//! of the port's services, a Scheme procedure that its wrapper then calls.

mod blocking;
mod custom;
mod datum;
mod device;
pub(crate) mod file;
mod standard;
mod stream;
mod text;
pub(crate) mod transcoder;
mod view;

pub use blocking::Blocking;
pub(crate) use custom::Goal;
pub(crate) use device::Device;
pub use file::{files_read, note_files_read};
pub(crate) use standard::{Captured, Console, Redirections};
pub use standard::{
    Standard, divert_output_to_error, end_with_closed_pipe, flush_all, flush_standard,
    read_input_by_lines, report,
};
pub(crate) use stream::{BufferMode, Stop, Stream};

use crate::condition::ConditionType;
use crate::heap::Kind;
use crate::machine::{Raise, Result, Vm};
use crate::object::Object;
use crate::value::Value;
use std::cell::{RefCell, RefMut};
use std::rc::Rc;

/// The bits that say what a port can do.
pub(crate) mod can {
    pub const READ: usize = 1;
    pub const WRITE: usize = 2;
    pub const BYTES: usize = 4;
    pub const TEXT: usize = 8;
    /// Cleared when the port is closed.
    pub const OPERATE: usize = 16;
}

type SharedStream = Rc<RefCell<Stream>>;

const STREAM: usize = 0;
const ABILITIES: usize = 1;
const TRANSCODER: usize = 2;

/// The fields that hold the Scheme side of a custom port, and `#f` in any other. Each procedure
/// takes the port first.
#[derive(Clone, Copy)]
pub(crate) enum Service {
    /// Supplies more input, after which the primitive is tried again.
    Fill = 3,
    /// Takes the pending output.
    Drain,
    GetPosition,
    SetPosition,
    Close,
}

const FIELDS: usize = Service::Close as usize + 1;

/// A port.
#[derive(Clone, Copy)]
pub(crate) struct Port(Object);

impl Port {
    /// An open port on `stream`, with `abilities` from [`can`] that give its direction.
    pub fn new(vm: Vm, stream: Stream, abilities: usize) -> Port {
        let content = if stream.is_textual() { can::TEXT } else { can::BYTES };
        let footprint = stream.footprint();
        let is_file = matches!(stream.device, Device::File(_));
        let stream = Rc::new(RefCell::new(stream));
        if is_file && abilities & can::WRITE != 0 {
            file::register_output(vm, &stream);
        }
        let mut fields = [Value::FALSE; FIELDS];
        fields[STREAM] = vm.native_of_size::<SharedStream>(stream, footprint);
        fields[ABILITIES] = Value::index(abilities | content | can::OPERATE);
        Port(Object::new(vm, Kind::Port, &fields))
    }

    /// A port on the binary `stream`: a textual one, unless `transcoder` is `#f`.
    pub fn with_transcoder(
        vm: Vm,
        mut stream: Stream,
        abilities: usize,
        transcoder: Value,
    ) -> Result<Port> {
        if let Some(transcoder) = transcoder::Transcoder::expect_optional(vm, transcoder)? {
            stream.start_transcoding(transcoder);
        }
        let port = Port::new(vm, stream, abilities);
        port.0.set(vm, TRANSCODER, transcoder);
        Ok(port)
    }

    /// `value` as a port.
    #[inline]
    pub fn of(value: Value) -> Option<Port> {
        value.as_object(Kind::Port).map(Port)
    }

    /// Checks that an argument is a port with all these `abilities`.
    #[inline]
    pub fn expect(vm: Vm, value: Value, abilities: usize) -> Result<Port> {
        Port::of(value)
            .filter(|port| port.can(abilities))
            .ok_or_else(|| unfit(vm, value, abilities))
    }

    /// Like [`expect`](Self::expect), for a port that must also be open.
    #[inline]
    pub fn expect_open(vm: Vm, value: Value, abilities: usize) -> Result<Port> {
        Port::expect(vm, value, abilities | can::OPERATE)
    }

    /// The port as a value.
    #[inline]
    pub fn value(self) -> Value {
        self.0.value()
    }

    #[inline]
    fn abilities(self) -> usize {
        self.0.get(ABILITIES).as_index().unwrap_or(0)
    }

    /// Whether the port has all these `abilities`.
    #[inline]
    pub fn can(self, abilities: usize) -> bool {
        self.abilities() & abilities == abilities
    }

    /// Does `job`, which reaches no safepoint, while the port has one more `ability`.
    pub(crate) fn with_ability<T>(self, vm: Vm, ability: usize, job: impl FnOnce() -> T) -> T {
        let own = self.abilities();
        self.0.set(vm, ABILITIES, Value::index(own | ability));
        let result = job();
        self.0.set(vm, ABILITIES, Value::index(own));
        result
    }

    /// Lets a textual port read or write bytes too.
    pub(crate) fn admit_bytes(self, vm: Vm) {
        self.0.set(vm, ABILITIES, Value::index(self.abilities() | can::BYTES));
    }

    /// The transcoder that the program gave, or `#f`.
    pub fn transcoder(self) -> Value {
        self.0.get(TRANSCODER)
    }

    /// A service, or `#f`.
    pub fn service(self, service: Service) -> Value {
        self.0.get(service as usize)
    }

    /// Gives a custom port its services, in their order.
    pub fn set_services(self, vm: Vm, services: &[Value]) {
        for (field, &service) in (Service::Fill as usize..FIELDS).zip(services) {
            self.0.set(vm, field, service);
        }
    }

    #[inline]
    fn shared_stream(&self) -> &SharedStream {
        self.0.fields()[STREAM].as_native().expect("a port has a stream")
    }

    /// The stream.
    #[inline]
    pub fn stream(&self) -> RefMut<'_, Stream> {
        self.shared_stream().borrow_mut()
    }

    /// Refuses further operations, and leaves the stream as it is.
    pub fn mark_closed(self, vm: Vm) {
        self.0.set(vm, ABILITIES, Value::index(self.abilities() & !can::OPERATE));
    }

    /// A textual port that takes over the stream of this binary one.
    pub fn transcoded(self, vm: Vm, transcoder: Value) -> Result<Port> {
        self.stream().start_transcoding(transcoder::Transcoder::expect(vm, transcoder)?);
        let textual = Object::new(vm, Kind::Port, self.0.fields());
        textual.set(vm, ABILITIES, Value::index(self.abilities() & !can::BYTES | can::TEXT));
        textual.set(vm, TRANSCODER, transcoder);
        self.mark_closed(vm);
        Ok(Port(textual))
    }

    /// The result of an input operation, or the service that must come first.
    #[inline]
    pub fn read(self, vm: Vm, get: impl FnOnce(&mut Stream) -> stream::Result<Value>) -> Result {
        get(&mut self.stream()).or_else(|stop| match stop {
            Stop::Starved => Ok(self.service(Service::Fill)),
            _ => Err(self.fail(vm, stop)),
        })
    }

    /// Performs an output operation. The result is void, or the service that must follow.
    #[inline]
    pub fn write(self, vm: Vm, put: impl FnOnce(&mut Stream) -> stream::Result<()>) -> Result {
        let shared = self.shared_stream();
        let stream = &mut *shared.borrow_mut();
        if !stream.has_output() {
            self.begin_output(vm, shared, stream)?;
        }
        put(stream).map_err(|stop| self.fail(vm, stop))?;
        if stream.wants_flush() { self.flush(vm, stream) } else { Ok(Value::VOID) }
    }

    #[inline(never)]
    fn begin_output(self, vm: Vm, shared: &SharedStream, stream: &mut Stream) -> Result<()> {
        if let Device::Stdout = stream.device {
            standard::take_turn(shared);
        }
        stream.give_back_input().map_err(|stop| self.fail(vm, stop))
    }

    /// Flushes the port's `stream`. The result is void, or the service that does it.
    pub fn flush(self, vm: Vm, stream: &mut Stream) -> Result {
        if stream.is_custom() {
            return Ok(self.service(Service::Drain));
        }
        let footprint = stream.footprint();
        stream.flush().map_err(|stop| self.fail(vm, stop))?;
        vm.heap.add_pressure(stream.footprint().saturating_sub(footprint) / 8);
        Ok(Value::VOID)
    }

    /// The condition for an operation on this port that came to a `stop`.
    #[cold]
    pub fn fail(self, vm: Vm, stop: Stop) -> Raise {
        let port = self.value();
        let with_port = |of: ConditionType, fields: &[Value], message: &str| {
            let raised = vm.fault(of, fields, message, &[&[port], fields].concat());
            vm.add_to_fault(raised, ConditionType::IoPort.make(vm, &[port]))
        };
        match stop {
            Stop::Read(error) => with_port(ConditionType::IoRead, &[], &file::describe(&error)),
            Stop::Write(error) => with_port(ConditionType::IoWrite, &[], &file::describe(&error)),
            Stop::Position(position) => {
                with_port(ConditionType::IoInvalidPosition, &[position], "invalid position")
            }
            Stop::Syntax(error) => {
                let raised = with_port(ConditionType::IoRead, &[], &error.message);
                vm.add_to_fault(raised, ConditionType::Lexical.make(vm, &[]))
            }
            Stop::Undecodable => {
                vm.fault(ConditionType::IoDecoding, &[port], "invalid encoding in input", &[port])
            }
            Stop::Unencodable(c) => {
                let c = Value::char(c);
                let message = "the codec cannot encode this character";
                vm.fault(ConditionType::IoEncoding, &[port, c], message, &[c])
            }
            Stop::TooLarge => vm.restriction("the data are too large for memory", &[port]),
            Stop::Starved => vm.assertion("the port has no input ready", &[port]),
        }
    }
}

#[cold]
fn unfit(vm: Vm, value: Value, abilities: usize) -> Raise {
    if Port::of(value).is_some_and(|port| port.can(abilities & !can::OPERATE)) {
        return vm.assertion("the port is closed", &[value]);
    }
    let kind = describe(abilities);
    let article = if kind.starts_with(['i', 'o']) { "an" } else { "a" };
    vm.assertion(&format!("expected {article} {kind}"), &[value])
}

/// Names a kind of port, as in "binary input port".
fn describe(abilities: usize) -> String {
    let content = ["", "binary ", "textual "][abilities / can::BYTES % 4];
    let direction = ["", "input ", "output ", "input/output "][abilities % 4];
    [content, direction, "port"].concat()
}

/// What the printer calls a port, a transcoder or a codec.
pub(crate) fn description(value: Value) -> Option<String> {
    Port::of(value).map(|port| describe(port.abilities())).or_else(|| transcoder::describe(value))
}
