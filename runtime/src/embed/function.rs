//! Rust functions and closures, as procedures with any number of arguments.

use super::engine::{Awaited, Reply};
use super::{Error, FromScheme, IntoScheme, Value, shape};
use std::cell::RefCell;

/// A function or closure that Scheme can call: it takes up to eight [`FromScheme`] arguments, whose
/// types make the tuple `A`, and returns an `R` that is [`IntoScheme`].
///
/// With up to three parameters, any may be a `&str`.
///
/// A tuple is returned as multiple values, and an `Err` is raised.
#[diagnostic::on_unimplemented(
    note = "each parameter needs a written type that is `FromScheme`, or `&str` if there are at most three"
)]
pub trait Function<A, R> {
    #[doc(hidden)]
    fn apply(&self, arguments: &[Value]) -> Result<Value, Error>;
}

/// A closure that changes what it captured, and so takes one call at a time.
pub struct Exclusive<F>(pub(super) RefCell<F>);

const REENTERED: &str = "a closure in a hole was called while it was running; \
                         to allow that, bind it with `let` and put its name in the hole";

/// The type of a parameter, in which `str` stands for a borrow with the lifetime given, or any.
macro_rules! parameter {
    (str $($lifetime:lifetime)?) => { &$($lifetime)? str };
    ($type:ident $($lifetime:lifetime)?) => { $type };
}

macro_rules! argument {
    (str $value:ident) => {
        &$value.get::<String>()?
    };
    ($type:ident $value:ident) => {
        $value.get()?
    };
}

macro_rules! functions {
    ($([$($generic:ident)*] ($($type:ident $name:ident)*))*) => {$(
        impl<Body, R, $($generic),*> Function<($(parameter!($type 'static),)*), R> for Body
        where
            Body: Fn($(parameter!($type)),*) -> R,
            R: IntoScheme,
            $($generic: FromScheme,)*
        {
            fn apply(&self, arguments: &[Value]) -> Result<Value, Error> {
                let [$($name),*] = shape::arguments(arguments)?;
                self($(argument!($type $name)),*).into_result()
            }
        }

        impl<Body, R, $($generic),*> Function<($(parameter!($type 'static),)*), R> for Exclusive<Body>
        where
            Body: FnMut($(parameter!($type)),*) -> R,
            R: IntoScheme,
            $($generic: FromScheme,)*
        {
            fn apply(&self, arguments: &[Value]) -> Result<Value, Error> {
                let [$($name),*] = shape::arguments(arguments)?;
                let mut body = self.0.try_borrow_mut().map_err(|_| Error::new(REENTERED))?;
                body($(argument!($type $name)),*).into_result()
            }
        }
    )*};
}

functions! {
    [] ()
    [A] (A a)
    [] (str a)
    [A B] (A a B b)
    [A] (A a str b)
    [B] (str a B b)
    [] (str a str b)
    [A B C] (A a B b C c)
    [A B] (A a B b str c)
    [A C] (A a str b C c)
    [A] (A a str b str c)
    [B C] (str a B b C c)
    [B] (str a B b str c)
    [C] (str a str b C c)
    [] (str a str b str c)
    [A B C D] (A a B b C c D d)
    [A B C D E] (A a B b C c D d E e)
    [A B C D E F] (A a B b C c D d E e F f)
    [A B C D E F G] (A a B b C c D d E e F f G g)
    [A B C D E F G H] (A a B b C c D d E e F f G g H h)
}

/// A function or closure that gives a future, which Scheme awaits. It takes up to eight
/// [`FromScheme`] arguments, whose types make the tuple `A`. The future's output is [`IntoScheme`].
#[diagnostic::on_unimplemented(
    note = "each parameter needs a written type that is `FromScheme`, and the future and its output must be `Send + 'static`"
)]
pub trait AsyncFunction<A> {
    #[doc(hidden)]
    fn start(&self, arguments: &[Value]) -> Result<Awaited, Error>;
}

macro_rules! async_functions {
    ($(($($type:ident $name:ident)*))*) => {$(
        impl<Body, R, $($type: FromScheme),*> AsyncFunction<($($type,)*)> for Body
        where
            Body: Fn($($type),*) -> R,
            R: Future<Output: IntoScheme + Send> + Send + 'static,
        {
            fn start(&self, arguments: &[Value]) -> Result<Awaited, Error> {
                let [$($name),*] = shape::arguments(arguments)?;
                let future = self($($name.get()?),*);
                Ok(Box::pin(async {
                    let output = future.await;
                    Box::new(|| output.into_result()) as Reply
                }))
            }
        }
    )*};
}

async_functions! {
    ()
    (A a)
    (A a B b)
    (A a B b C c)
    (A a B b C c D d)
    (A a B b C c D d E e)
    (A a B b C c D d E e F f)
    (A a B b C c D d E e F f G g)
    (A a B b C c D d E e F f G g H h)
}
