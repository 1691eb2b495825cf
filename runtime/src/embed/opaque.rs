//! Rust objects that Scheme holds without looking inside.

use super::handle::machine;
use super::tied::Tied;
use super::{Error, FromScheme, IntoScheme, Value};
use crate::heap::Footprint;
use std::any::type_name;
use std::cell::RefCell;
use std::fmt;
use std::rc::Rc;

/// A Rust object of any type, which Scheme can store and hand back.
///
/// Clones are the same object. It is dropped once no handle is left and the collector finds that
/// Scheme cannot reach it, or else with the heap. Its destructor cannot call Scheme.
pub struct Opaque<T> {
    value: Value,
    /// The object, if it is tied to this thread. Any other may be in use on another thread, and so
    /// is reached only through its heap.
    tied: Option<Place<T>>,
}

/// A native holds this, [tied](Tied) unless the object is `Send`.
type Place<T> = Rc<RefCell<Ownership<T>>>;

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
    ///
    /// In an engine, only this thread can use or drop the object.
    pub fn new(object: T) -> Opaque<T> {
        let footprint = Footprint::of(&object);
        // SAFETY: nothing is lent.
        unsafe { Opaque::tied(Ownership::Owned(object), footprint) }
    }

    /// Like [`new`](Self::new), for an object that can follow its engine to other threads.
    pub fn new_send(object: T) -> Opaque<T>
    where
        T: Send,
    {
        let footprint = Footprint::of(&object);
        let place: Place<T> = Rc::new(RefCell::new(Ownership::Owned(object)));
        let value = Value::make_or_void(|vm| vm.native_with_footprint(place, footprint));
        Opaque { value, tied: None }
    }

    /// Like [`new`](Self::new), for an object that ties up `bytes` of memory. Those count towards
    /// the next collection and towards the [heap's limit](super::Limits::heap_bytes).
    pub fn with_size(object: T, bytes: usize) -> Opaque<T> {
        // SAFETY: nothing is lent.
        unsafe { Opaque::tied(Ownership::Owned(object), Footprint::Bytes(bytes)) }
    }

    /// # Safety
    /// What is lent must be good for its kind of access until [`end_loan`](Self::end_loan), which
    /// must be called by the frame that calls this.
    pub(super) unsafe fn tied(ownership: Ownership<T>, footprint: Footprint) -> Opaque<T> {
        let place = Rc::new(RefCell::new(ownership));
        let tied = Tied::new(place.clone());
        let value = Value::make_or_void(|vm| vm.native_with_footprint(tied, footprint));
        Opaque { value, tied: Some(place) }
    }

    /// The result must not outlive the call that asks for it.
    fn place(&self) -> Result<Place<T>, Error> {
        let in_heap = || {
            self.value.raw(machine()?)?.as_native().cloned().ok_or_else(|| refusal::<T>("is gone"))
        };
        self.tied.clone().map_or_else(in_heap, Ok)
    }

    pub(super) fn value(&self) -> Value {
        self.value.clone()
    }

    /// No access is under way, since each began after the loan and in a frame further in.
    pub(super) fn end_loan(&self) {
        if let Some(place) = &self.tied {
            place.replace(Ownership::Returned);
        }
    }

    /// Lets `read` see the object. It fails inside [`with_mut`](Self::with_mut), and for an object
    /// that was lent to a block that has ended.
    pub fn with<R>(&self, read: impl FnOnce(&T) -> R) -> Result<R, Error> {
        match &*self.place()?.try_borrow().map_err(|_| refusal::<T>("is being changed"))? {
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
        match &mut *self.place()?.try_borrow_mut().map_err(|_| refusal::<T>("is in use"))? {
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
        Opaque { value: self.value.clone(), tied: self.tied.clone() }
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
        let raw = value.raw(machine()?)?;
        let tied = match raw.as_native::<Tied<Place<T>>>().map(Tied::get) {
            Some(Some(place)) => Some(place.clone()),
            Some(None) => {
                return Err(refusal::<T>("belongs to another thread; make it with `new_send`"));
            }
            None if raw.as_native::<Place<T>>().is_some() => None,
            None => return Err(Error::expected(&format!("a Rust `{}`", type_name::<T>()), value)),
        };
        Ok(Opaque { value: value.clone(), tied })
    }
}

impl Value {
    /// Whether it is an [`Opaque`] that holds a `T`.
    pub fn is_opaque<T: 'static>(&self) -> bool {
        self.peek().is_some_and(|raw| {
            raw.as_native::<Place<T>>().is_some() || raw.as_native::<Tied<Place<T>>>().is_some()
        })
    }
}
