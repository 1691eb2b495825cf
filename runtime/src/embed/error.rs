//! Scheme errors as Rust sees them.

use super::cause::{Causes, Origins, Ticket};
use super::describe::{Description, describe, written};
use super::handle::machine;
use super::tied::Tied;
use crate::condition::ConditionType;
use crate::machine::{Backtrace, Frame, Limit, Stop, Unwind, Vm};
use crate::value::Value;
use std::any::Any;
use std::fmt;
use std::sync::Arc;

/// Why a call into Scheme gave no result: an exception that nothing handled, or a result of the
/// wrong type.
///
/// It prints as `who: message: irritant ...`. The alternate form, `{:#}`, adds the backtrace.
///
/// When a Rust function that Scheme called returns it, what caused it goes on: the same object is
/// raised again, and an escape or an `exit` continues.
#[derive(Clone)]
pub struct Error(Box<Parts>);

#[derive(Clone, Default)]
struct Parts {
    text: Description,
    backtrace: Backtrace,
    class: Class,
    ticket: Option<Ticket>,
    origin: Option<Origin>,
    names_field: bool,
}

/// The error that a Rust function gave.
pub(super) type Origin = Arc<Tied<Box<dyn Any>>>;

type Dynamic = dyn std::error::Error;

#[derive(Clone, Copy, Default)]
enum Class {
    #[default]
    Error,
    Assertion,
    Exit(i32),
    Limit(Limit),
}

impl Error {
    /// The procedure or form that raised the error, if the condition names one.
    pub fn who(&self) -> Option<&str> {
        self.0.text.who.as_deref()
    }

    /// What went wrong.
    pub fn message(&self) -> &str {
        &self.0.text.message
    }

    /// The values involved, as `write` prints them. They end in `...` after 100, as each does after
    /// 1,000 bytes.
    pub fn irritants(&self) -> &[String] {
        &self.0.text.irritants
    }

    /// The Scheme file and line where the error arose, if that is known.
    pub fn location(&self) -> Option<(&str, u32)> {
        self.0.backtrace.frames.first().map(|frame| (&*frame.file, frame.line))
    }

    /// The innermost twenty Scheme calls that were under way, innermost first. They go on past any
    /// Rust function that the error came through.
    pub fn frames(&self) -> &[Frame] {
        &self.0.backtrace.frames
    }

    /// The error that a Rust function returned to Scheme, if this came of one that is an `E` or a
    /// box of one.
    pub fn downcast_ref<E: std::error::Error + Sync + 'static>(&self) -> Option<&E> {
        // SAFETY: nothing changes the boxes, and what is in them is used only if it is an `E`.
        let origin = unsafe { self.0.origin.as_ref()?.peek() };
        unboxed(&**origin)
    }

    /// The object that was raised, on the thread or in the engine where it was.
    pub fn raised(&self) -> Option<super::Value> {
        let vm = machine().ok()?;
        let Unwind::Raised(object, _) = self.cause(vm)? else { return None };
        Some(super::Value::hold(vm, object.get(vm)))
    }

    /// The status, if the Scheme code called `exit`.
    pub fn exit_status(&self) -> Option<i32> {
        if let Class::Exit(status) = self.0.class { Some(status) } else { None }
    }

    /// Whether the code was stopped by one of the [`Limits`](super::Limits) or by an interrupt.
    pub fn is_limit(&self) -> bool {
        self.limit().is_some()
    }

    /// Which of them stopped it.
    pub fn limit(&self) -> Option<Limit> {
        if let Class::Limit(limit) = self.0.class { Some(limit) } else { None }
    }

    /// An error in the text of a script, at a line of the file if that is known.
    #[doc(hidden)]
    pub fn in_source(message: &str, place: Option<(&str, u32)>) -> Error {
        let mut error = Error::new(message);
        error.0.backtrace = place.map(|(file, line)| Backtrace::at(file, line)).unwrap_or_default();
        error
    }

    /// An error with this message. If a Rust function returns it, Scheme sees an `&error`.
    #[cold]
    pub fn new(message: impl fmt::Display) -> Error {
        Error::of(Class::Error, message)
    }

    /// The error for a value that is not `what` was wanted, such as "an even number". If a Rust
    /// function returns it, Scheme sees an `&assertion`.
    #[cold]
    pub fn expected(what: &str, given: &super::Value) -> Error {
        let mut error = Error::of(Class::Assertion, format_args!("expected {what}"));
        match machine().map(|vm| given.raw(vm).map(|raw| written(vm, raw))) {
            Ok(Err(foreign)) => return foreign,
            shown => error.0.text.irritants.extend(shown.flatten()),
        }
        error
    }

    /// The error that raises `object` if a Rust function returns it.
    pub fn raise(object: &super::Value) -> Error {
        let raised = |vm| {
            Ok(Error::from_unwind(vm, &Unwind::Raised(object.to_root(vm)?, Backtrace::default())))
        };
        machine().and_then(raised).unwrap_or_else(|misuse| misuse)
    }

    fn of(class: Class, message: impl fmt::Display) -> Error {
        let text = Description { message: message.to_string(), ..Description::default() };
        Error(Box::new(Parts { class, text, ..Parts::default() }))
    }

    /// The error for Rust code of ours that a limit has stopped.
    #[cold]
    pub(super) fn stopped(reason: Stop) -> Error {
        machine().map_or_else(|gone| gone, |vm| Error::from_unwind(vm, &Unwind::Stopped(reason)))
    }

    pub(super) fn wrong_argument_count(count: usize) -> Error {
        let mut error = Error::of(Class::Assertion, "wrong number of arguments");
        error.0.text.irritants.push(count.to_string());
        error
    }

    /// Says which field held the wrong value, unless a field further in did.
    pub(super) fn in_field(mut self, name: &str) -> Error {
        if matches!(self.0.class, Class::Assertion) && !self.0.names_field {
            self.0.text.message += &format!(" in the field `{name}`");
            self.0.names_field = true;
        }
        self
    }

    /// The error that a Rust function gave, which may be one of ours on its way back.
    pub(super) fn from_rust<E: fmt::Display + 'static>(error: &E) -> Error {
        unboxed(error).cloned().unwrap_or_else(|| Error::new(error))
    }

    /// The same, but it keeps a foreign error for [`downcast_ref`](Self::downcast_ref).
    pub(super) fn wrapping<E: fmt::Display + 'static>(error: E) -> Error {
        let mut ours = Error::from_rust(&error);
        if unboxed::<Error>(&error).is_none() {
            ours.0.origin = Some(Arc::new(Tied::new(Box::new(error))));
        }
        ours
    }

    /// What ended the Scheme code, if that happened in `vm`.
    pub(super) fn cause(&self, vm: Vm) -> Option<Unwind> {
        vm.extension::<Causes>().find(self.0.ticket.as_ref()?)
    }

    /// A new condition that says what this error does. It blames `who` unless this names another.
    pub(super) fn to_condition(&self, vm: Vm, who: Option<&str>) -> Value {
        let is_misuse = matches!(self.0.class, Class::Assertion);
        let kind = if is_misuse { ConditionType::Assertion } else { ConditionType::Error };
        let mut unattributed = self.clone();
        let who = unattributed.0.text.who.take().or(who.map(str::to_owned));
        let mut parts = vec![
            kind.make(vm, &[]),
            ConditionType::Message.make(vm, &[vm.string(&unattributed.to_string())]),
            ConditionType::Irritants.make(vm, &[Value::NULL]),
        ];
        parts.extend(who.map(|who| ConditionType::Who.make(vm, &[vm.symbol(&who)])));
        let condition = vm.compound_condition(&parts);
        if let Some(origin) = self.0.origin.clone() {
            vm.extension::<Origins>().keep(vm, condition, origin);
        }
        condition
    }

    /// The error for what ended some Scheme code. If that was a panic, the panic goes on.
    #[doc(hidden)]
    #[cold]
    pub fn from_unwind(vm: Vm, unwind: &Unwind) -> Error {
        crate::port::flush_standard(vm);
        let mut error = match unwind {
            Unwind::Raised(object, backtrace) => {
                let (text, backtrace) = (describe(vm, object.get(vm)), backtrace.clone());
                let origin = vm.extension::<Origins>().find(vm, object.get(vm));
                Error(Box::new(Parts { text, backtrace, origin, ..Parts::default() }))
            }
            &Unwind::Exit(status) => Error::of(
                Class::Exit(status),
                format_args!("the program exited with status {status}"),
            ),
            Unwind::Escape(..) => Error::new("a continuation escaped past Rust code"),
            &Unwind::Stopped(Stop(limit, message)) => Error::of(Class::Limit(limit), message),
            Unwind::Panic(payload) => match payload.take() {
                Some(payload) => std::panic::resume_unwind(payload),
                None => Error::new("a Rust function panicked"),
            },
        };
        error.0.ticket = Some(vm.extension::<Causes>().keep(vm, unwind));
        error
    }
}

/// `error` as an `E`, if it is one or a box of one.
fn unboxed<E: std::error::Error + 'static>(error: &dyn Any) -> Option<&E> {
    let shared = error.downcast_ref::<Box<dyn std::error::Error + Send + Sync>>();
    let boxed = shared.map(|error| &**error as &Dynamic);
    let boxed = boxed.or_else(|| error.downcast_ref::<Box<Dynamic>>().map(|error| &**error));
    error.downcast_ref().or_else(|| boxed?.downcast_ref())
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Parts { text: Description { who, message, irritants }, backtrace, .. } = &*self.0;
        if let Some(who) = who {
            write!(f, "{who}: ")?;
        }
        f.write_str(message)?;
        if !irritants.is_empty() {
            let colon = if message.trim_end().ends_with(':') { "" } else { ":" };
            write!(f, "{colon} {}", irritants.join(" "))?;
        }
        if f.alternate() && !backtrace.frames.is_empty() {
            write!(f, "\n{}", backtrace.to_string().trim_end())?;
        }
        Ok(())
    }
}

/// The same as `{:#}`, since this is what `unwrap` and a failing `main` show.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self:#}")
    }
}

impl std::error::Error for Error {}

// The origin is never changed, so a panic cannot leave it half done.
impl std::panic::UnwindSafe for Error {}
impl std::panic::RefUnwindSafe for Error {}
