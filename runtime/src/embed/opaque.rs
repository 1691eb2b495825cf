//! Rust objects that Scheme holds without looking inside.

use super::{Error, FromScheme, IntoScheme, Value};
use crate::heap::Footprint;
use std::any::type_name;
use std::cell::RefCell;
use std::fmt;
use std::rc::Rc;

/// A Rust object of any type, which Scheme can store and hand back.
///
/// Clones are the same object. It is dropped once no handle is left and the collector finds that
/// Scheme cannot reach it, or else when the thread ends. Its destructor cannot call Scheme.
pub struct Opaque<T> {
    value: Value,
    ownership: Rc<RefCell<Ownership<T>>>,
}

pub(super) enum Ownership<T> {
    Owned(T),
    Lent(*const T),
    LentMutably(*mut T),
    Returned,
}

impl<T: 'static> Opaque<T> {
    /// Moves `object` to where both languages can hold it.
    ///
    /// The collector cannot see what the object owns, so it runs after every hundred or so new
    /// objects in case they are large. [`with_size`](Self::with_size) tells it more.
    pub fn new(object: T) -> Opaque<T> {
        let footprint = Footprint::of(&object);
        // SAFETY: nothing is lent.
        unsafe { Opaque::at(Ownership::Owned(object), footprint) }
    }

    /// Like [`new`](Self::new), for an object that ties up `bytes` of memory. Those count towards
    /// the next collection and towards the [heap's limit](super::Limits::heap_bytes).
    pub fn with_size(object: T, bytes: usize) -> Opaque<T> {
        // SAFETY: nothing is lent.
        unsafe { Opaque::at(Ownership::Owned(object), Footprint::Bytes(bytes)) }
    }

    /// # Safety
    /// What is lent must be good for its kind of access until [`end_loan`](Self::end_loan), which
    /// must be called by the frame that calls this.
    pub(super) unsafe fn at(ownership: Ownership<T>, footprint: Footprint) -> Opaque<T> {
        let ownership = Rc::new(RefCell::new(ownership));
        let value =
            Value::make_or_void(|vm| vm.native_with_footprint(ownership.clone(), footprint));
        Opaque { value, ownership }
    }

    pub(super) fn value(&self) -> Value {
        self.value.clone()
    }

    /// No access is under way, since each began after the loan and in a frame further in.
    pub(super) fn end_loan(&self) {
        self.ownership.replace(Ownership::Returned);
    }

    /// Lets `read` see the object. It fails inside [`with_mut`](Self::with_mut), and for an object
    /// that was lent to a block that has ended.
    pub fn with<R>(&self, read: impl FnOnce(&T) -> R) -> Result<R, Error> {
        match &*self.ownership.try_borrow().map_err(|_| refusal::<T>("is being changed"))? {
            Ownership::Owned(object) => Ok(read(object)),
            // SAFETY: the loan has not ended, and the cell keeps changes out.
            Ownership::Lent(object) => Ok(read(unsafe { &**object })),
            // SAFETY: as above.
            Ownership::LentMutably(object) => Ok(read(unsafe { &**object })),
            Ownership::Returned => Err(refusal::<T>(RETURNED)),
        }
    }

    /// Lets `change` change the object. It fails while the object is in use, and for one that was
    /// lent with `&`, or to a block that has ended.
    pub fn with_mut<R>(&self, change: impl FnOnce(&mut T) -> R) -> Result<R, Error> {
        match &mut *self.ownership.try_borrow_mut().map_err(|_| refusal::<T>("is in use"))? {
            Ownership::Owned(object) => Ok(change(object)),
            // SAFETY: the loan has not ended, and the cell keeps all other access out.
            Ownership::LentMutably(object) => Ok(change(unsafe { &mut **object })),
            Ownership::Lent(_) => Err(refusal::<T>("was lent with `&`, so it cannot be changed")),
            Ownership::Returned => Err(refusal::<T>(RETURNED)),
        }
    }
}

const RETURNED: &str = "was lent to a block that has ended";

fn refusal<T>(reason: &str) -> Error {
    Error::new(format_args!("the `{}` {reason}", type_name::<T>()))
}

impl<T> Clone for Opaque<T> {
    fn clone(&self) -> Self {
        Opaque { value: self.value.clone(), ownership: self.ownership.clone() }
    }
}

impl<T> fmt::Debug for Opaque<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Opaque<{}>", type_name::<T>())
    }
}

impl<T> IntoScheme for Opaque<T> {
    fn to_scheme(&self) -> Result<Value, Error> {
        Ok(self.value.clone())
    }
}

impl<T: 'static> FromScheme for Opaque<T> {
    fn from_scheme(value: &Value) -> Result<Self, Error> {
        let ownership = value.raw(super::handle::machine()?).as_native().cloned();
        let wrong = || Error::expected(&format!("a Rust `{}`", type_name::<T>()), value);
        Ok(Opaque { value: value.clone(), ownership: ownership.ok_or_else(wrong)? })
    }
}
