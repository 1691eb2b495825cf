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
    place: Rc<RefCell<Place<T>>>,
}

pub(super) enum Place<T> {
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
        unsafe { Opaque::at(Place::Owned(object), footprint) }
    }

    /// Like [`new`](Self::new), for an object that ties up `bytes` of memory. Those count towards
    /// the next collection and towards the [heap's limit](super::Limits::heap_bytes).
    pub fn with_size(object: T, bytes: usize) -> Opaque<T> {
        // SAFETY: nothing is lent.
        unsafe { Opaque::at(Place::Owned(object), Footprint::Bytes(bytes)) }
    }

    /// # Safety
    /// What is lent must be good for its kind of access until [`end_loan`](Self::end_loan), which
    /// must be called by the frame that calls this.
    pub(super) unsafe fn at(place: Place<T>, footprint: Footprint) -> Opaque<T> {
        let place = Rc::new(RefCell::new(place));
        let value = Value::make_or_void(|vm| vm.native_with_footprint(place.clone(), footprint));
        Opaque { value, place }
    }

    pub(super) fn value(&self) -> Value {
        self.value.clone()
    }

    /// No access is under way, since each began after the loan and in a frame further in.
    pub(super) fn end_loan(&self) {
        self.place.replace(Place::Returned);
    }

    /// Lets `read` see the object. It fails inside [`with_mut`](Self::with_mut), and for an object
    /// that was lent to a block that has ended.
    pub fn with<R>(&self, read: impl FnOnce(&T) -> R) -> Result<R, Error> {
        match &*self.place.try_borrow().map_err(|_| refusal::<T>("is being changed"))? {
            Place::Owned(object) => Ok(read(object)),
            // SAFETY: the loan has not ended, and the cell keeps changes out.
            Place::Lent(object) => Ok(read(unsafe { &**object })),
            // SAFETY: as above.
            Place::LentMutably(object) => Ok(read(unsafe { &**object })),
            Place::Returned => Err(refusal::<T>(RETURNED)),
        }
    }

    /// Lets `change` change the object. It fails while the object is in use, and for one that was
    /// lent with `&`, or to a block that has ended.
    pub fn with_mut<R>(&self, change: impl FnOnce(&mut T) -> R) -> Result<R, Error> {
        match &mut *self.place.try_borrow_mut().map_err(|_| refusal::<T>("is in use"))? {
            Place::Owned(object) => Ok(change(object)),
            // SAFETY: the loan has not ended, and the cell keeps all other access out.
            Place::LentMutably(object) => Ok(change(unsafe { &mut **object })),
            Place::Lent(_) => Err(refusal::<T>("was lent with `&`, so it cannot be changed")),
            Place::Returned => Err(refusal::<T>(RETURNED)),
        }
    }
}

const RETURNED: &str = "was lent to a block that has ended";

fn refusal<T>(reason: &str) -> Error {
    Error::new(format_args!("the `{}` {reason}", type_name::<T>()))
}

impl<T> Clone for Opaque<T> {
    fn clone(&self) -> Self {
        Opaque { value: self.value.clone(), place: self.place.clone() }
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
        let place = value.raw(super::handle::machine()?).as_native().cloned();
        let wrong = || Error::expected(&format!("a Rust `{}`", type_name::<T>()), value);
        Ok(Opaque { value: value.clone(), place: place.ok_or_else(wrong)? })
    }
}
