//! Scheme's parameter objects.

use super::{Error, Export, FromScheme, IntoScheme, Value, typed};
use std::fmt;
use std::marker::PhantomData;

/// A parameter object that a library exports, as `make-parameter` makes them. Each thread has its
/// own value of it.
pub struct Parameter<T = Value> {
    object: &'static Export,
    /// The procedure that `parameterize` calls for each of its bindings.
    binder: &'static Export,
    content: PhantomData<fn() -> T>,
}

impl<T> Parameter<T> {
    #[doc(hidden)]
    pub const fn new(object: &'static Export, binder: &'static Export) -> Parameter<T> {
        Parameter { object, binder, content: PhantomData }
    }

    /// Its value.
    pub fn get(&self) -> Result<T, Error>
    where
        T: FromScheme,
    {
        self.object.call([])
    }

    /// Gives it another value, which goes through its converter if it has one.
    pub fn set(&self, value: impl IntoScheme) -> Result<(), Error> {
        self.object.call([value.to_scheme()?])
    }

    /// Runs `job` with another value in force, as `parameterize` does.
    pub fn with<R>(
        &self,
        value: impl IntoScheme,
        job: impl FnOnce() -> Result<R, Error>,
    ) -> Result<R, Error> {
        let bind: Value = self.binder.call([self.object.get()?, value.to_scheme()?])?;
        let (mut job, mut result) = (Some(job), None);
        let thunk = || result = job.take().map(|job| job());
        typed::lend_mut(thunk, |thunk| bind.call::<()>([thunk]))?;
        result.unwrap_or_else(|| Err(Error::new("the parameter was never bound")))
    }
}

impl<T> fmt::Debug for Parameter<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Parameter").field(&self.object.call::<Value, 0>([])).finish()
    }
}
