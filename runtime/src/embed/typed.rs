//! What the functions and structs of a typed API call.

use super::function::Exclusive;
use super::handle::machine;
use super::{Error, Export, FromScheme, Function, Value, Vector, hole};
use crate::condition::condition_part;
use crate::machine::Vm;
use crate::plain::{Leave, Plain, or_leave};
use crate::value::Value as Raw;
use std::cell::RefCell;
use std::fmt;

/// `value`, or its part if it is a compound condition, as a record of the type in `descriptor`.
pub fn record(descriptor: &Export, value: &Value) -> Result<Value, Error> {
    let (vm, descriptor) = descriptor.fetch()?;
    let raw = value.raw(vm)?;
    match condition_part(raw, descriptor) {
        Some(part) if part.value() == raw => Ok(value.clone()),
        Some(part) => Ok(Value::hold(vm, part.value())),
        None => {
            let name = descriptor.as_record_type().map(|it| it.name().name().to_string());
            Err(Error::expected(&format!("a record of type {}", name.unwrap_or_default()), value))
        }
    }
}

/// Prints a record as a struct called `name`, with its fields unless its type is opaque.
pub fn debug(record: &Value, name: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let mut shown = f.debug_struct(name);
    let Ok(fields) = super::shape::entries(record) else { return shown.finish_non_exhaustive() };
    for (name, value) in fields.iter().rev() {
        shown.field(&name.to_string().replace('-', "_"), value);
    }
    shown.finish()
}

/// A vector in place of the list or bytevector that a Rust sequence becomes. Others stay as they are.
pub fn vector(value: Value) -> Result<Value, Error> {
    let raw = value.raw(machine()?)?;
    match raw.list_length().is_some() || raw.is(crate::heap::Kind::Bytevector) {
        true => Vector::new(super::shape::items(&value)?).map(Value::from),
        false => Ok(value),
    }
}

/// Gives `slice` the items that its Scheme `copy` has now.
pub fn refill<T: FromScheme>(slice: &mut [T], copy: &Value) -> Result<(), Error> {
    let items: Vec<T> = copy.get()?;
    if items.len() != slice.len() {
        return Err(Error::expected(&format!("{} items", slice.len()), copy));
    }
    slice.iter_mut().zip(items).for_each(|(place, item)| *place = item);
    Ok(())
}

/// Runs `job` with a procedure that calls `function` for that long.
pub fn lend<F: Function<A, R>, A, R, T>(function: F, job: impl FnOnce(Value) -> T) -> T {
    let body = Box::new(move |arguments: &[Value]| function.apply(arguments));
    // SAFETY: the loan is dropped here, even by a panic.
    let (procedure, _loan) = unsafe { hole::lend_function(body) };
    job(procedure)
}

/// The same for a closure that changes what it has captured.
pub fn lend_mut<F, A, R, T>(function: F, job: impl FnOnce(Value) -> T) -> T
where
    Exclusive<F>: Function<A, R>,
{
    lend(Exclusive(RefCell::new(function)), job)
}

/// An argument that a plain function can be given without a new object.
///
/// # Safety
/// The raw value must be a valid one of this machine, and getting it must be no safepoint.
pub unsafe trait Direct {
    /// The argument's counterpart.
    fn direct(&self, vm: Vm) -> Plain<Raw>;
}

macro_rules! direct {
    ($($($type:ty),* => $convert:expr;)*) => {$($(
        // SAFETY: an immediate is valid in any machine.
        unsafe impl Direct for $type {
            #[inline(always)]
            fn direct(&self, _: Vm) -> Plain<Raw> {
                let convert: fn($type) -> Option<Raw> = $convert;
                or_leave(convert(*self))
            }
        }
    )*)*};
}

direct! {
    i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize => fixnum;
    f32, f64 => flonum;
    bool => |truth| Some(Raw::boolean(truth));
    char => |c| Some(Raw::char(c));
}

#[inline(always)]
fn fixnum(n: impl TryInto<i64>) -> Option<Raw> {
    Raw::checked_fixnum(n.try_into().ok()?)
}

#[inline(always)]
fn flonum(x: impl Into<f64>) -> Option<Raw> {
    Raw::immediate_flonum(x.into())
}

// SAFETY: a handle keeps its value valid, and gives it only to its own machine.
unsafe impl Direct for Value {
    #[inline(always)]
    fn direct(&self, vm: Vm) -> Plain<Raw> {
        or_leave(self.raw_in(vm))
    }
}

/// Runs the usual `call` after an attempt has failed. With that out of line, the attempt is small
/// enough to be inlined.
#[cold]
#[inline(never)]
pub fn fall_back<T>(call: impl FnOnce() -> T) -> T {
    call()
}

/// `n`, if it is a fixnum, as a plain function takes each of its integers to be.
#[inline(always)]
pub fn small(n: i64) -> Option<i64> {
    fixnum(n).map(|_| n)
}

impl Export {
    /// Whether the library has run on this thread, so that a call has nothing to do first.
    #[inline(always)]
    pub fn is_ready(&self) -> bool {
        self.ready_machine().is_some()
    }

    /// Has `run` try the procedure's plain function, without entering the machine. If there is no
    /// result, nothing has happened, and the procedure is to be called in the usual way.
    ///
    /// # Safety
    /// `run` must do just what the procedure's entry does first, which must not be resumable.
    #[inline(always)]
    pub unsafe fn attempt(&self, run: impl FnOnce(Vm) -> Plain<Raw>) -> Option<Value> {
        let vm = self.ready_machine().filter(|vm| vm.is_undisturbed());
        vm.ok_or(Leave).and_then(|vm| Ok(Value::hold(vm, run(vm)?))).ok()
    }
}
