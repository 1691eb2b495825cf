//! Scheme's lists, as Rust walks them in place.

use super::{Error, FromScheme, IntoScheme, Value, shape};
use crate::value::Value as Raw;
use std::marker::PhantomData;

/// A Scheme list, whose items are converted to `T` one at a time, as they are reached.
///
/// It is the list itself and no copy, so passing it back to Scheme costs nothing. Clones are the
/// same list.
pub struct List<T = Value>(Value, PhantomData<fn() -> T>);

/// The items of a [`List`]. If the list turns out to be improper, the last is an error.
pub struct ListItems<T>(List<T>);

handle!(List, "a list", |raw: Raw| raw == Raw::NULL || raw.as_pair().is_some());

impl<T> List<T> {
    /// A new list of `items`.
    pub fn new(items: impl IntoIterator<Item = T>) -> Result<List<T>, Error>
    where
        T: IntoScheme,
    {
        let items = items.into_iter().map(Value::new).collect::<Result<Vec<_>, _>>()?;
        Ok(List(shape::list(&items)?, PhantomData))
    }

    /// Whether it has no items.
    pub fn is_empty(&self) -> bool {
        self.0.as_immediate() == Some(Raw::NULL)
    }

    /// The number of items, which takes a walk to find. An improper or circular list has none.
    pub fn len(&self) -> usize {
        self.0.peek().and_then(Raw::list_length).unwrap_or(0)
    }
}

impl<T: FromScheme> List<T> {
    /// The items, first to last.
    pub fn iter(&self) -> ListItems<T> {
        ListItems(self.clone())
    }

    /// A copy of the items.
    pub fn to_vec(&self) -> Result<Vec<T>, Error> {
        self.0.get()
    }
}

impl<T: FromScheme> Iterator for ListItems<T> {
    type Item = Result<T, Error>;

    fn next(&mut self) -> Option<Result<T, Error>> {
        if self.0.is_empty() {
            return None;
        }
        let pair = std::mem::replace(&mut self.0.0, Value::immediate(Raw::NULL));
        Some(shape::halves(&pair).and_then(|[item, rest]| {
            self.0.0 = rest;
            item.get()
        }))
    }
}

impl<T: FromScheme> IntoIterator for List<T> {
    type Item = Result<T, Error>;
    type IntoIter = ListItems<T>;

    fn into_iter(self) -> ListItems<T> {
        ListItems(self)
    }
}

impl<T: FromScheme> IntoIterator for &List<T> {
    type Item = Result<T, Error>;
    type IntoIter = ListItems<T>;

    fn into_iter(self) -> ListItems<T> {
        self.iter()
    }
}
