//! Scheme errors as Rust sees them.

use super::cause::{Causes, Ticket};
use super::handle::machine;
use crate::condition::ConditionType;
use crate::heap::Root;
use crate::machine::{Backtrace, Unwind, Vm};
use crate::object::Str;
use crate::printer::{self, Style};
use crate::value::Value;
use std::any::Any;
use std::fmt;

/// An irritant is cut to this many bytes, and so is a who or a message that is no string.
const IRRITANT_BYTES: usize = 1000;

/// An error keeps this many irritants.
const MAX_IRRITANTS: usize = 100;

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
    who: Option<String>,
    message: String,
    irritants: Vec<String>,
    backtrace: Backtrace,
    class: Class,
    ticket: Option<Ticket>,
    names_field: bool,
}

#[derive(Clone, Copy, Default)]
enum Class {
    #[default]
    Error,
    Assertion,
    Exit(i32),
    Limit,
}

fn written(vm: Vm, value: Value) -> String {
    let syntax = value.as_native::<crate::syntax::Closed>();
    let datum = syntax.and_then(|_| crate::syntax::strip(vm, value).ok());
    brief(datum.unwrap_or(value), Style::Write)
}

fn displayed(value: Value) -> String {
    Str::of(value).map_or_else(|| brief(value, Style::Display), |text| text.to_string())
}

fn brief(value: Value, style: Style) -> String {
    printer::abridged(value, style, |bytes| bytes <= IRRITANT_BYTES)
}

impl Error {
    /// The procedure or form that raised the error, if the condition names one.
    pub fn who(&self) -> Option<&str> {
        self.0.who.as_deref()
    }

    /// What went wrong.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The values involved, as `write` prints them. They end in `...` after 100, as each does after
    /// 1,000 bytes.
    pub fn irritants(&self) -> &[String] {
        &self.0.irritants
    }

    /// The Scheme file and line where the error arose, if that is known.
    pub fn location(&self) -> Option<(&str, u32)> {
        self.0.backtrace.frames.first().map(|frame| (frame.path, frame.line))
    }

    /// The object that was raised, on the thread where it was.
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
        matches!(self.0.class, Class::Limit)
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
        error.0.irritants.extend(machine().map(|vm| written(vm, given.raw(vm))));
        error
    }

    /// The error that raises `object` if a Rust function returns it.
    pub fn raise(object: &super::Value) -> Error {
        let raised = |vm| Unwind::Raised(Root::new(vm, object.raw(vm)), Backtrace::default());
        machine().map_or_else(|gone| gone, |vm| Error::from_unwind(vm, &raised(vm)))
    }

    fn of(class: Class, message: impl fmt::Display) -> Error {
        Error(Box::new(Parts { class, message: message.to_string(), ..Parts::default() }))
    }

    /// The error for Rust code of ours that a limit has stopped.
    #[cold]
    pub(super) fn stopped(reason: &'static str) -> Error {
        machine().map_or_else(|gone| gone, |vm| Error::from_unwind(vm, &Unwind::Stopped(reason)))
    }

    pub(super) fn wrong_argument_count(count: usize) -> Error {
        let mut error = Error::of(Class::Assertion, "wrong number of arguments");
        error.0.irritants.push(count.to_string());
        error
    }

    /// Says which field held the wrong value, unless a field further in did.
    pub(super) fn in_field(mut self, name: &str) -> Error {
        if matches!(self.0.class, Class::Assertion) && !self.0.names_field {
            self.0.message += &format!(" in the field `{name}`");
            self.0.names_field = true;
        }
        self
    }

    /// The error that a Rust function gave, which may be one of ours on its way back.
    pub(super) fn from_rust<E: fmt::Display + 'static>(error: &E) -> Error {
        type Dynamic = dyn std::error::Error;
        let any: &dyn Any = error;
        let shared = any.downcast_ref::<Box<dyn std::error::Error + Send + Sync>>();
        let boxed = shared.map(|error| &**error as &Dynamic);
        let boxed = boxed.or_else(|| any.downcast_ref::<Box<Dynamic>>().map(|error| &**error));
        let own = any.downcast_ref().or_else(|| boxed?.downcast_ref());
        own.cloned().unwrap_or_else(|| Error::new(error))
    }

    /// What ended the Scheme code, if that happened on this thread.
    pub(super) fn cause(&self, vm: Vm) -> Option<Unwind> {
        vm.extension::<Causes>().find(self.0.ticket.as_ref()?)
    }

    /// A new condition that says what this error does.
    pub(super) fn to_condition(&self, vm: Vm) -> Value {
        let is_misuse = matches!(self.0.class, Class::Assertion);
        let kind = if is_misuse { ConditionType::Assertion } else { ConditionType::Error };
        let unattributed = Error(Box::new(Parts { who: None, ..(*self.0).clone() }));
        let mut parts = vec![
            kind.make(vm, &[]),
            ConditionType::Message.make(vm, &[vm.string(&unattributed.to_string())]),
            ConditionType::Irritants.make(vm, &[Value::NULL]),
        ];
        parts.extend(self.who().map(|who| ConditionType::Who.make(vm, &[vm.symbol(who)])));
        vm.compound_condition(&parts)
    }

    /// The error for what ended some Scheme code. If that was a panic, the panic goes on.
    #[doc(hidden)]
    #[cold]
    pub fn from_unwind(vm: Vm, unwind: &Unwind) -> Error {
        crate::port::flush_standard(vm);
        let mut error = match unwind {
            Unwind::Raised(object, backtrace) => {
                let backtrace = backtrace.clone();
                Error(Box::new(Parts { backtrace, ..describe(vm, object.get(vm)) }))
            }
            &Unwind::Exit(status) => Error::of(
                Class::Exit(status),
                format_args!("the program exited with status {status}"),
            ),
            Unwind::Escape(..) => Error::new("a continuation escaped past Rust code"),
            Unwind::Stopped(reason) => Error::of(Class::Limit, reason),
            Unwind::Panic(payload) => match payload.take() {
                Some(payload) => std::panic::resume_unwind(payload),
                None => Error::new("a Rust function panicked"),
            },
        };
        error.0.ticket = Some(vm.extension::<Causes>().keep(unwind));
        error
    }
}

fn describe(vm: Vm, object: Value) -> Parts {
    let mut parts = Parts::default();
    if !vm.is_condition(object) {
        parts.message = "an object that is not a condition was raised".into();
        parts.irritants.push(written(vm, object));
        return parts;
    }
    let fields = |of: ConditionType| of.find_in(vm, object).map(|part| part.fields().to_vec());
    let first = |of| fields(of)?.first().copied();
    parts.who = first(ConditionType::Who).map(displayed);
    let mut irritants = match first(ConditionType::Irritants) {
        Some(list) if list.list_length().is_some() => list.items().collect(),
        other => Vec::from_iter(other),
    };
    let forms = fields(ConditionType::Syntax).into_iter().flatten().take(2);
    let forms = forms.filter(|form| form.is_true());
    irritants.extend(forms.map(|form| crate::syntax::strip(vm, form).unwrap_or(form)));
    parts.message = first(ConditionType::Message).map(displayed).unwrap_or_else(|| {
        irritants = vec![object];
        "a condition was raised".into()
    });
    parts.irritants = irritants.iter().take(MAX_IRRITANTS).map(|&it| written(vm, it)).collect();
    parts.irritants.extend((irritants.len() > MAX_IRRITANTS).then(|| "...".to_owned()));
    parts
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Parts { who, message, irritants, backtrace, .. } = &*self.0;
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
