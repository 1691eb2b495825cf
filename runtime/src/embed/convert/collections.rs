//! Types that hold other values.

use super::{Arguments, Error, FromScheme, IntoScheme, Value, budget, shape};
use crate::embed::handle::machine;
use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::fmt::Display;
use std::hash::{BuildHasher, Hash};
use std::rc::Rc;
use std::sync::Arc;

macro_rules! pointers {
    ($($type:ty $(where T: $bound:ident)?;)*) => {$(
        impl<T: IntoScheme + ?Sized $(+ $bound)?> IntoScheme for $type {
            #[inline]
            fn to_scheme(&self) -> Result<Value, Error> {
                (**self).to_scheme()
            }

            fn is_left_out(&self) -> bool {
                (**self).is_left_out()
            }
        }
    )*};
}

pointers! { &T; &mut T; Box<T>; Rc<T>; Arc<T>; Cow<'_, T> where T: ToOwned; }

macro_rules! owners {
    ($($owner:ident)*) => {$(
        impl<T: FromScheme> FromScheme for $owner<T> {
            fn from_scheme(value: &Value) -> Result<Self, Error> {
                budget::spend_on::<T>(1)?;
                value.get().map($owner::new)
            }

            fn if_absent() -> Option<Self> {
                T::if_absent().map($owner::new)
            }

            fn from_field(value: &Value) -> Result<Self, Error> {
                budget::spend_on::<T>(1)?;
                T::from_field(value).map($owner::new)
            }
        }

        impl<T: FromScheme> FromScheme for $owner<[T]> {
            fn from_scheme(value: &Value) -> Result<Self, Error> {
                value.get::<Vec<T>>().map($owner::from)
            }
        }

        impl FromScheme for $owner<str> {
            fn from_scheme(value: &Value) -> Result<Self, Error> {
                value.get::<String>().map($owner::from)
            }
        }
    )*};
}

owners! { Box Rc Arc }

macro_rules! lists {
    ($($name:ident<T $(, $hasher:ident)?>;)*) => {$(
        impl<T: IntoScheme $(, $hasher)?> IntoScheme for $name<T $(, $hasher)?> {
            fn to_scheme(&self) -> Result<Value, Error> {
                shape::list(&self.iter().map(T::to_scheme).collect::<Result<Vec<_>, _>>()?)
            }
        }

        impl<T: FromScheme $(, $hasher)?> FromScheme for $name<T $(, $hasher)?>
        where
            Self: FromIterator<T>,
        {
            fn from_scheme(value: &Value) -> Result<Self, Error> {
                value.get::<Vec<T>>().map(Self::from_iter)
            }
        }
    )*};
}

lists! { VecDeque<T>; BTreeSet<T>; HashSet<T, S>; }

macro_rules! sequences {
    ($([$($generics:tt)*] $type:ty;)*) => {$(
        impl<T: IntoScheme, $($generics)*> IntoScheme for $type {
            fn to_scheme(&self) -> Result<Value, Error> {
                T::slice_to_scheme(self)
            }
        }

        impl<T: IntoScheme, $($generics)*> Arguments for $type {
            fn to_arguments(&self) -> Result<Vec<Value>, Error> {
                self.iter().map(T::to_scheme).collect()
            }
        }
    )*};
}

sequences! { [] [T]; [] Vec<T>; [const N: usize] [T; N]; }

impl<A: Arguments + ?Sized> Arguments for &A {
    fn to_arguments(&self) -> Result<Vec<Value>, Error> {
        (**self).to_arguments()
    }
}

impl Arguments for () {
    fn to_arguments(&self) -> Result<Vec<Value>, Error> {
        Ok(Vec::new())
    }
}

impl<T: FromScheme> FromScheme for Vec<T> {
    fn from_scheme(value: &Value) -> Result<Self, Error> {
        T::vec_from_scheme(value)
    }
}

impl<T: FromScheme, const N: usize> FromScheme for [T; N] {
    fn from_scheme(value: &Value) -> Result<Self, Error> {
        let items = T::vec_from_scheme(value)?;
        items.try_into().map_err(|_| Error::expected(&format!("{N} items"), value))
    }
}

/// Tries `another` reading of a value. The `first` error is the one to report, unless a limit is.
fn retry<T>(first: Error, another: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
    if first.is_limit() {
        return Err(first);
    }
    another().map_err(|second| if second.is_limit() { second } else { first })
}

macro_rules! tuples {
    ($(($($type:ident $index:tt)*) $(else $fallback:ident)?)*) => {$(
        impl<$($type: IntoScheme),*> Arguments for ($($type,)*) {
            fn to_arguments(&self) -> Result<Vec<Value>, Error> {
                Ok(vec![$(self.$index.to_scheme()?),*])
            }
        }

        impl<$($type: IntoScheme),*> IntoScheme for ($($type,)*) {
            fn to_scheme(&self) -> Result<Value, Error> {
                shape::list(&self.to_arguments()?)
            }

            fn into_result(self) -> Result<Value, Error> {
                shape::values(&self.to_arguments()?)
            }
        }

        impl<$($type: FromScheme),*> FromScheme for ($($type,)*) {
            fn from_scheme(value: &Value) -> Result<Self, Error> {
                let convert = |items: [Value; [$($index),*].len()]| {
                    Ok(($(items[$index].get::<$type>()?,)*))
                };
                budget::compound(|| {
                    shape::exactly(value).and_then(convert)
                        $(.or_else(|error| retry(error, || shape::$fallback(value).and_then(convert))))?
                })
            }
        }
    )*};
}

tuples! {
    (A 0)
    (A 0 B 1) else halves
    (A 0 B 1 C 2)
    (A 0 B 1 C 2 D 3)
    (A 0 B 1 C 2 D 3 E 4)
    (A 0 B 1 C 2 D 3 E 4 F 5)
    (A 0 B 1 C 2 D 3 E 4 F 5 G 6)
    (A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7)
}

fn to_table<'a, K: IntoScheme + 'a, V: IntoScheme + 'a>(
    map: impl IntoIterator<Item = (&'a K, &'a V)>,
) -> Result<Value, Error> {
    let entries = map.into_iter().map(|(key, value)| Ok((key.to_scheme()?, value.to_scheme()?)));
    shape::table(&entries.collect::<Result<Vec<_>, Error>>()?)
}

/// The entries go in last first, since the first of a key is the one that `assoc` finds.
fn from_table<K: FromScheme, V: FromScheme, M: FromIterator<(K, V)>>(
    table: &Value,
) -> Result<M, Error> {
    budget::compound(|| {
        let entries = shape::entries(table)?;
        budget::spend_on::<(K, V)>(entries.len())?;
        entries.iter().rev().map(|(key, value)| Ok((key.get()?, value.get()?))).collect()
    })
}

impl<K: IntoScheme, V: IntoScheme, S> IntoScheme for HashMap<K, V, S> {
    fn to_scheme(&self) -> Result<Value, Error> {
        to_table(self)
    }
}

impl<K: IntoScheme, V: IntoScheme> IntoScheme for BTreeMap<K, V> {
    fn to_scheme(&self) -> Result<Value, Error> {
        to_table(self)
    }
}

impl<K, V, S> FromScheme for HashMap<K, V, S>
where
    K: FromScheme + Eq + Hash,
    V: FromScheme,
    S: BuildHasher + Default,
{
    fn from_scheme(value: &Value) -> Result<Self, Error> {
        from_table(value)
    }
}

impl<K: FromScheme + Ord, V: FromScheme> FromScheme for BTreeMap<K, V> {
    fn from_scheme(value: &Value) -> Result<Self, Error> {
        from_table(value)
    }
}

impl<T: IntoScheme> IntoScheme for Option<T> {
    fn to_scheme(&self) -> Result<Value, Error> {
        self.as_ref().map_or_else(|| false.to_scheme(), T::to_scheme)
    }

    fn is_left_out(&self) -> bool {
        self.is_none() && T::can_be_false()
    }

    fn can_be_false() -> bool {
        true
    }
}

impl<T: FromScheme> FromScheme for Option<T> {
    fn from_scheme(value: &Value) -> Result<Self, Error> {
        value.get::<bool>()?.then(|| value.get()).transpose()
    }

    fn if_absent() -> Option<Self> {
        Some(None)
    }

    fn from_field(value: &Value) -> Result<Self, Error> {
        if T::takes_false() { value.get().map(Some) } else { value.get() }
    }

    fn takes_false() -> bool {
        true
    }
}

impl<T: IntoScheme, E: Display + 'static> IntoScheme for Result<T, E> {
    fn to_scheme(&self) -> Result<Value, Error> {
        match self.as_ref().map_err(Error::from_rust) {
            Ok(content) => content.to_scheme(),
            Err(error) => {
                error.raised().map_or_else(|| Value::make(|vm| error.to_condition(vm, None)), Ok)
            }
        }
    }

    fn into_result(self) -> Result<Value, Error> {
        self.map_err(Error::wrapping)?.into_result()
    }
}

impl<T: FromScheme> FromScheme for Result<T, Error> {
    fn from_scheme(value: &Value) -> Result<Self, Error> {
        let vm = machine()?;
        match vm.is_condition(value.raw(vm)?) {
            true => Ok(Err(Error::raise(value))),
            false => value.get().map(Ok),
        }
    }
}
