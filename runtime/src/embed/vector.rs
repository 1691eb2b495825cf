//! Scheme's vectors, as Rust reads and changes them in place.

use super::handle::machine;
use super::{Error, FromScheme, IntoScheme, Value};
use crate::machine::Vm;
use crate::object;
use crate::value::Value as Raw;
use std::marker::PhantomData;

/// A Scheme vector, whose elements are converted to `T` one at a time, as they are read.
///
/// It is the vector itself and no copy, so each language sees what the other changes. Clones are
/// the same vector.
pub struct Vector<T = Value>(Value, PhantomData<fn() -> T>);

handle!(Vector, "a vector", |raw: Raw| object::Vector::of(raw).is_some());

impl<T> Vector<T> {
    /// The number of elements.
    pub fn len(&self) -> usize {
        self.0.peek().and_then(object::Vector::of).map_or(0, object::Vector::len)
    }

    /// Whether it has no elements.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Changes the element at `index`. It is an error if there is none, or the vector is a literal.
    pub fn set(&self, index: usize, element: impl IntoScheme) -> Result<(), Error> {
        let element = element.to_scheme()?.raw(machine()?)?;
        self.0.view(&format!("a mutable vector with an element {index}"), |vm, raw| {
            let vector =
                object::Vector::of(raw).filter(|it| it.is_mutable() && index < it.len())?;
            vector.set(vm, index, element);
            Some(())
        })
    }
}

impl Vector {
    /// A new vector of `elements`.
    pub fn new(elements: impl IntoIterator<Item = impl IntoScheme>) -> Result<Vector, Error> {
        let elements = elements.into_iter().map(Value::new).collect::<Result<Vec<_>, _>>()?;
        let vector = Value::compose(elements.len() * size_of::<Raw>(), &elements, Vm::vector);
        Ok(Vector(vector?, PhantomData))
    }
}

impl<T: FromScheme> Vector<T> {
    /// The element at `index`. It is an error if there is none.
    pub fn get(&self, index: usize) -> Result<T, Error> {
        let vm = machine()?;
        match object::Vector::of(self.0.raw(vm)?).filter(|vector| index < vector.len()) {
            Some(vector) => Value::hold(vm, vector.get(index)).get(),
            None => Err(Error::expected(&format!("a vector with an element {index}"), &self.0)),
        }
    }

    /// The elements, first to last.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Result<T, Error>> + use<T> {
        let vector = self.clone();
        (0..self.len()).map(move |index| vector.get(index))
    }

    /// A copy of the elements.
    pub fn to_vec(&self) -> Result<Vec<T>, Error> {
        self.0.get()
    }
}
