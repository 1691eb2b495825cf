//! A Scheme value held by Rust.

use super::{Arguments, Error, FromScheme, IntoScheme, List, Symbol, Vector, shape};
use crate::heap::{Root, SharedRoot, limit};
use crate::machine::{Limit, Stop, Vm};
use crate::object::Str;
use crate::printer;
use crate::value::Value as Raw;
use std::fmt;

const TOO_LARGE: Stop = Stop(Limit::Heap, "out of memory: the value is too large for the heap");

/// Any Scheme value, kept alive for as long as Rust holds it.
///
/// Use it for what has no Rust counterpart, such as a record, to pass it back to Scheme later.
/// Clones are the same object. It belongs to the thread or the engine that made it, and using it
/// anywhere else is an error. `Display` prints as `display` does, `Debug` as `write` does, and `==`
/// is `equal?`.
#[derive(Clone)]
pub struct Value(Held);

#[derive(Clone)]
enum Held {
    Immediate(Raw),
    /// In the heap of this thread.
    Rooted(Root),
    /// In that of an engine, which another thread may be in.
    Shared(SharedRoot),
}

/// The current machine. Callers keep the rule of this module, and do not store it.
#[inline]
pub(super) fn machine() -> Result<Vm, Error> {
    // SAFETY: the machine cannot be dropped during the call that asks for it.
    unsafe { Vm::current() }.ok_or_else(|| Error::new("the thread's Scheme heap is gone"))
}

/// What `job` makes of the current machine, if one has been made. It must not call Scheme.
#[inline]
pub(crate) fn with_existing_machine<R>(job: impl FnOnce(Vm) -> R) -> Option<R> {
    // SAFETY: as above.
    unsafe { Vm::existing() }.map(job)
}

#[cold]
pub(super) fn foreign() -> Error {
    Error::new("the value belongs to another engine, or to a thread's own heap")
}

/// The machine, for making objects. It collects first if that is due, since Rust can make objects
/// for as long as it likes without running any Scheme code.
#[inline]
pub(super) fn collected_machine() -> Result<Vm, Error> {
    let vm = machine()?;
    // SAFETY: by the rule of this module, no caller holds a raw value.
    unsafe { vm.collect_if_due() }.map(|()| vm).map_err(|unwind| Error::from_unwind(vm, &unwind))
}

impl Value {
    /// The Scheme counterpart of a Rust value.
    pub fn new(value: impl IntoScheme) -> Result<Value, Error> {
        value.to_scheme()
    }

    /// Converts the value to a Rust type.
    pub fn get<R: FromScheme>(&self) -> Result<R, Error> {
        R::from_scheme(self)
    }

    /// Calls the value, a procedure, with a tuple, array or `Vec` of arguments.
    pub fn call<R: FromScheme>(&self, arguments: impl Arguments) -> Result<R, Error> {
        let arguments = arguments.to_arguments()?;
        let vm = super::call::idle_machine()?;
        let arguments = Value::all_raw(vm, &arguments)?;
        // SAFETY: the raw values have just been read, and are not used again.
        unsafe { super::call::apply(vm, self.raw(vm)?, &arguments) }?.get()
    }

    /// Whether both are the same object, as `eq?` says.
    pub fn is(&self, other: &Value) -> bool {
        match (&self.0, &other.0) {
            (Held::Immediate(a), Held::Immediate(b)) => a == b,
            (Held::Rooted(a), Held::Rooted(b)) => a.is(b),
            (Held::Shared(a), Held::Shared(b)) => {
                let is_same = |vm| a.get(vm).is_some() && a.get(vm) == b.get(vm);
                a.is_clone_of(b) || with_existing_machine(is_same) == Some(true)
            }
            _ => false,
        }
    }

    /// The number, if it is an exact integer that fits.
    pub fn as_i64(&self) -> Option<i64> {
        self.get().ok()
    }

    /// The number, rounded, if it is a real.
    pub fn as_f64(&self) -> Option<f64> {
        self.get().ok()
    }

    /// The boolean, if it is `#t` or `#f`.
    pub fn as_bool(&self) -> Option<bool> {
        self.as_immediate()?.as_boolean()
    }

    /// The character, if it is one.
    pub fn as_char(&self) -> Option<char> {
        self.as_immediate()?.as_char()
    }

    /// A copy of the text, if it is a string.
    pub fn as_string(&self) -> Option<String> {
        Some(Str::of(self.peek()?)?.to_string())
    }

    /// The symbol, if it is one.
    pub fn as_symbol(&self) -> Option<Symbol> {
        self.get().ok()
    }

    /// A copy of the bytes, if it is a bytevector.
    pub fn as_bytes(&self) -> Option<Vec<u8>> {
        shape::bytes(self)
    }

    /// The `car` and the `cdr`, if it is a pair.
    pub fn as_pair(&self) -> Option<(Value, Value)> {
        shape::halves(self).ok().map(Into::into)
    }

    /// The list, if it is empty or a pair.
    pub fn as_list(&self) -> Option<List> {
        self.get().ok()
    }

    /// The vector, if it is one.
    pub fn as_vector(&self) -> Option<Vector> {
        self.get().ok()
    }

    /// `raw` must not be a pointer.
    #[inline]
    pub(super) const fn immediate(raw: Raw) -> Value {
        Value(Held::Immediate(raw))
    }

    #[inline]
    pub(super) fn hold(vm: Vm, raw: Raw) -> Value {
        Value(match raw.is_pointer() {
            false => Held::Immediate(raw),
            true if vm.is_roaming => Held::Shared(SharedRoot::new(vm, raw)),
            true => Held::Rooted(Root::new(vm, raw)),
        })
    }

    /// The value in `root`, which is one of `vm`.
    #[doc(hidden)]
    pub fn of_root(vm: Vm, root: &Root) -> Value {
        Value::hold(vm, root.get(vm))
    }

    #[doc(hidden)]
    pub fn to_root(&self, vm: Vm) -> Result<Root, Error> {
        Ok(Root::new(vm, self.raw(vm)?))
    }

    /// Holds what `make` gives, which must not call Scheme.
    pub(super) fn make(make: impl FnOnce(Vm) -> Raw) -> Result<Value, Error> {
        collected_machine().map(|vm| Value::hold(vm, make(vm)))
    }

    /// Like `make`, for an object of `bytes`, which the heap may be too small for.
    pub(super) fn make_sized(bytes: usize, make: impl FnOnce(Vm) -> Raw) -> Result<Value, Error> {
        match limit::allows_object(bytes) {
            true => Value::make(make),
            false => Err(Error::stopped(TOO_LARGE)),
        }
    }

    /// Like `make_sized`, for an object that holds these `parts`.
    pub(super) fn compose(
        bytes: usize,
        parts: &[Value],
        make: impl FnOnce(Vm, &[Raw]) -> Raw,
    ) -> Result<Value, Error> {
        let vm = if limit::allows_object(bytes) {
            collected_machine()
        } else {
            Err(Error::stopped(TOO_LARGE))
        }?;
        Ok(Value::hold(vm, make(vm, &Value::all_raw(vm, parts)?)))
    }

    /// Like `make`, where no error can be given. A heap that is over its limit stops the next call,
    /// and once the heap is gone, every use fails anyway.
    pub(super) fn make_or_void(make: impl FnOnce(Vm) -> Raw) -> Value {
        let vm = collected_machine().or_else(|_| machine());
        vm.map_or(Value::immediate(Raw::VOID), |vm| Value::hold(vm, make(vm)))
    }

    #[inline]
    pub(super) fn as_immediate(&self) -> Option<Raw> {
        match self.0 {
            Held::Immediate(raw) => Some(raw),
            Held::Rooted(_) | Held::Shared(_) => None,
        }
    }

    /// The raw value, if it is one of `vm`.
    #[inline]
    pub(super) fn raw_in(&self, vm: Vm) -> Option<Raw> {
        match &self.0 {
            Held::Immediate(raw) => Some(*raw),
            Held::Rooted(root) => (!vm.is_roaming).then(|| root.get(vm)),
            Held::Shared(root) => root.get(vm),
        }
    }

    #[inline]
    pub(super) fn raw(&self, vm: Vm) -> Result<Raw, Error> {
        self.raw_in(vm).ok_or_else(foreign)
    }

    pub(super) fn all_raw(vm: Vm, values: &[Value]) -> Result<Vec<Raw>, Error> {
        let mut all = Vec::with_capacity(values.len());
        values.iter().try_for_each(|value| value.raw(vm).map(|raw| all.push(raw)))?;
        Ok(all)
    }

    /// The raw value, if it is one of the current machine.
    pub(super) fn peek(&self) -> Option<Raw> {
        self.raw_in(machine().ok()?)
    }

    /// What `view`, which must not call Scheme, makes of the value, or else the error that it is
    /// not as `expected`.
    pub(super) fn view<T>(
        &self,
        expected: &str,
        view: impl FnOnce(Vm, Raw) -> Option<T>,
    ) -> Result<T, Error> {
        let vm = machine()?;
        view(vm, self.raw(vm)?).ok_or_else(|| Error::expected(expected, self))
    }

    fn print(&self, f: &mut fmt::Formatter<'_>, print: fn(Raw) -> String) -> fmt::Result {
        f.pad(self.peek().map(print).as_deref().unwrap_or("#<gone>"))
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.print(f, printer::display)
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.print(f, printer::write)
    }
}

impl PartialEq for Value {
    fn eq(&self, other: &Value) -> bool {
        self.peek().zip(other.peek()).is_some_and(|(a, b)| crate::equivalence::equal(a, b))
    }
}

impl IntoScheme for Value {
    #[inline]
    fn to_scheme(&self) -> Result<Value, Error> {
        Ok(self.clone())
    }
}

impl FromScheme for Value {
    #[inline]
    fn from_scheme(value: &Value) -> Result<Value, Error> {
        Ok(value.clone())
    }
}

/// Makes `$name<T>`, which wraps a value that passes `$test`, act as that value does.
macro_rules! handle {
    ($name:ident, $expected:literal, $test:expr) => {
        impl<T> Clone for $name<T> {
            fn clone(&self) -> Self {
                $name(self.0.clone(), PhantomData)
            }
        }

        impl<T> PartialEq for $name<T> {
            fn eq(&self, other: &Self) -> bool {
                self.0 == other.0
            }
        }

        impl<T> std::fmt::Display for $name<T> {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                std::fmt::Display::fmt(&self.0, f)
            }
        }

        impl<T> std::fmt::Debug for $name<T> {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                std::fmt::Debug::fmt(&self.0, f)
            }
        }

        impl<T> From<$name<T>> for Value {
            fn from(handle: $name<T>) -> Value {
                handle.0
            }
        }

        impl<T> IntoScheme for $name<T> {
            fn to_scheme(&self) -> Result<Value, Error> {
                Ok(self.0.clone())
            }
        }

        impl<T> FromScheme for $name<T> {
            fn from_scheme(value: &Value) -> Result<Self, Error> {
                value
                    .view($expected, |_, raw| $test(raw).then(|| $name(value.clone(), PhantomData)))
            }
        }
    };
}
