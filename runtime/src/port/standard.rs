//! The standard streams, the current ports, and flushing on the way out of Scheme.

use super::transcoder::Transcoder;
use super::{Blocking, BufferMode, Device, Port, SharedStream, Stream, TRANSCODER, can, file};
use crate::machine::{Access, Register, Vm};
use crate::value::Value;
use std::cell::{Cell, RefCell};
use std::io::{self, IsTerminal};
use std::rc::Rc;

/// The status of a process that a closed pipe has ended, as shells report it.
const BROKEN_PIPE_STATUS: i32 = 141;

thread_local! {
    /// Whether this thread runs a whole program, and not Scheme within a Rust one.
    static OWNS_PROCESS: Cell<bool> = const { Cell::new(false) };

    /// The one stream that may have output pending for standard output. Streams take turns, so
    /// that what several ports write there appears in order.
    static PENDING: Cell<Option<SharedStream>> = const { Cell::new(None) };

    pub(super) static READS_BY_LINES: Cell<bool> = const { Cell::new(false) };
}

/// What a machine has in those thread-locals while it is the current one.
#[derive(Default)]
pub(crate) struct Console {
    owns_process: bool,
    pending: Option<SharedStream>,
}

impl Console {
    /// Exchanges this with the thread's, whose output is flushed first.
    pub fn exchange(&mut self) {
        flush_pending();
        self.owns_process = OWNS_PROCESS.replace(self.owns_process);
        self.pending = PENDING.try_with(|it| it.replace(self.pending.take())).ok().flatten();
    }
}

/// Bytes that wait for the host to take them.
pub(crate) type Captured = Rc<RefCell<Vec<u8>>>;

/// What stands in for the standard streams of one machine.
#[derive(Default)]
pub(crate) struct Redirections {
    pub input: RefCell<Option<Vec<u8>>>,
    /// For output, and for errors.
    pub outputs: RefCell<[Option<Captured>; 2]>,
}

/// Has this thread's ports take no more than a line of standard input at a time.
pub fn read_input_by_lines() {
    READS_BY_LINES.set(true);
}

/// One of the three standard streams.
#[derive(Clone, Copy)]
pub enum Standard {
    /// Standard input.
    Input,
    /// Standard output.
    Output,
    /// Standard error.
    Error,
}

impl Standard {
    fn register(self) -> Register {
        match self {
            Standard::Input => Register::InputPort,
            Standard::Output => Register::OutputPort,
            Standard::Error => Register::ErrorPort,
        }
    }

    /// The direction of a port on this stream.
    pub(crate) fn direction(self) -> usize {
        if let Standard::Input = self { can::READ } else { can::WRITE }
    }

    fn stream(self, vm: Vm) -> Stream {
        let redirections = vm.extension::<Redirections>();
        let [output, errors] = redirections.outputs.borrow().clone();
        let captured = |bytes| Stream::new(Device::Captured(bytes), BufferMode::None);
        let input = matches!(self, Standard::Input).then(|| redirections.input.take()).flatten();
        match self {
            Standard::Input if input.is_some() || vm.access() == Access::None => Stream::new(
                Device::Memory(io::Cursor::new(input.unwrap_or_default())),
                BufferMode::Block,
            ),
            Standard::Output if let Some(bytes) = output => captured(bytes),
            Standard::Error if let Some(bytes) = errors => captured(bytes),
            Standard::Input => Stream::new(Device::Stdin, BufferMode::Block),
            Standard::Output if io::stdout().is_terminal() => {
                Stream::new(Device::Stdout, BufferMode::Line)
            }
            Standard::Output => Stream::new(Device::Stdout, BufferMode::Block),
            Standard::Error => Stream::new(Device::Stderr, BufferMode::None),
        }
    }

    /// A new binary port on this stream.
    pub fn binary_port(self, vm: Vm) -> Value {
        Port::new(vm, self.stream(vm), self.direction()).value()
    }

    #[cold]
    fn textual_port(self, vm: Vm) -> Value {
        let mut stream = self.stream(vm);
        stream.transcoder = Some(Transcoder::NATIVE);
        let port = Port::new(vm, stream, self.direction());
        port.0.set(vm, TRANSCODER, vm.native(Transcoder::NATIVE));
        port.value()
    }

    /// The current port for this purpose, made on first use.
    #[inline]
    pub fn current_port(self, vm: Vm) -> Value {
        if !vm.register(self.register()).is_true() {
            self.set_current_port(vm, self.textual_port(vm));
        }
        vm.register(self.register())
    }

    /// Makes `port` the current one for this purpose.
    pub fn set_current_port(self, vm: Vm, port: Value) {
        vm.set_register(self.register(), port);
    }
}

/// Lets `stream` buffer for standard output, after what any other has buffered.
pub(super) fn take_turn(stream: &SharedStream) {
    let previous = PENDING.try_with(|pending| pending.replace(Some(stream.clone())));
    if let Ok(Some(previous)) = previous
        && !Rc::ptr_eq(&previous, stream)
    {
        previous.borrow_mut().write_out_quietly();
    }
}

#[inline]
fn take_pending() -> Option<SharedStream> {
    PENDING.try_with(Cell::take).ok().flatten()
}

/// Flushes standard output. A failure is left for the port's next flush, or for [`flush_all`].
#[inline]
pub(super) fn flush_pending() {
    #[cold]
    fn flush(stream: SharedStream) {
        stream.borrow_mut().write_out_quietly();
        if stream.borrow().has_failed() {
            take_turn(&stream);
        }
    }

    if let Some(stream) = take_pending() {
        flush(stream);
    }
}

/// Flushes what Scheme has written to standard output, so that Rust's own output follows it.
#[inline]
pub fn flush_standard(_: Vm) {
    flush_pending();
}

/// Flushes standard output and every open file, and gives the first failure.
pub fn flush_all(vm: Vm) -> io::Result<()> {
    let files = file::flush_outputs(vm);
    take_pending().map_or(Ok(()), |stream| stream.borrow_mut().write_out()).and(files)
}

/// Writes a line to standard error.
pub fn report(line: std::fmt::Arguments<'_>) {
    // There is nowhere left to report a failure to report.
    let _ = write_errors(format!("{line}\n").as_bytes());
}

pub(super) fn write_errors(bytes: &[u8]) -> io::Result<()> {
    crate::embed::platform::write_errors(bytes)
        .unwrap_or_else(|| Blocking(io::stderr().lock()).send(bytes))
}

/// Has the process end without a message if the reader of standard output goes away. Otherwise
/// that is an error like any other.
pub fn end_with_closed_pipe() {
    OWNS_PROCESS.set(true);
}

#[cold]
pub(super) fn end_if_pipe_closed(error: &io::Error) {
    if error.kind() == io::ErrorKind::BrokenPipe && OWNS_PROCESS.take() {
        // The status already says that output was lost.
        crate::embed::with_existing_machine(|vm| drop(file::flush_outputs(vm)));
        std::process::exit(BROKEN_PIPE_STATUS)
    }
}

/// Makes the current output port write to standard error, for code that runs at expansion time.
pub fn divert_output_to_error(vm: Vm) {
    Standard::Output.set_current_port(vm, Standard::Error.textual_port(vm));
}
