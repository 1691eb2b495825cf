//! Procedures with a Rust type.

use super::{Arguments, Error, FromScheme, Function, IntoScheme, Value, callback};
use crate::heap::Footprint;
use std::fmt;
use std::marker::PhantomData;

/// A procedure that takes the tuple `A` and gives an `R`.
///
/// It is how Rust calls a procedure that Scheme gave it, and how it gives Scheme a closure to keep.
pub struct Procedure<A, R>(Value, PhantomData<fn(A) -> R>);

impl<A, R> Procedure<A, R> {
    /// A procedure that runs `function`, which is dropped when neither language holds it any more.
    ///
    /// The collector does not look inside a closure, so one that captures a [`Value`] that leads
    /// back to it lasts as long as the heap. In an engine, only this thread can call it.
    pub fn new(function: impl Function<A, R> + 'static) -> Self {
        let footprint = Footprint::of(&function);
        let body = move |arguments: &[Value]| function.apply(arguments);
        Procedure(callback::tied_procedure(body, footprint), PhantomData)
    }

    /// Like [`new`](Self::new), for a function that can follow its engine to other threads.
    pub fn new_send(function: impl Function<A, R> + Send + 'static) -> Self {
        Procedure(callback::named_procedure("", function), PhantomData)
    }
}

impl<A: Arguments, R: FromScheme> Procedure<A, R> {
    /// Calls the procedure.
    pub fn call(&self, arguments: A) -> Result<R, Error> {
        self.0.call(arguments)
    }
}

impl<A, R> Clone for Procedure<A, R> {
    fn clone(&self) -> Self {
        Procedure(self.0.clone(), PhantomData)
    }
}

impl<A, R> fmt::Debug for Procedure<A, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl<A, R> IntoScheme for Procedure<A, R> {
    fn to_scheme(&self) -> Result<Value, Error> {
        Ok(self.0.clone())
    }
}

impl<A, R> FromScheme for Procedure<A, R> {
    fn from_scheme(value: &Value) -> Result<Self, Error> {
        value.view("a procedure", |_, raw| raw.as_procedure().map(drop))?;
        Ok(Procedure(value.clone(), PhantomData))
    }
}
