//! Calls that await the host's futures, on any executor.

use super::stretch::{Answer, Outcome, Suspended};
use super::{Core, Handle};
use crate::embed::{Error, FromScheme, Value, callback};
use crate::heap::Footprint;
use crate::machine::task::{Kind, Pause};
use std::cell::Cell;
use std::fmt;
use std::marker::PhantomData;
use std::pin::Pin;
use std::sync::Arc;
use std::task::{Context, Poll, ready};

/// Converts what a host's future has given, once the engine is entered again.
pub type Reply = Box<dyn FnOnce() -> Result<Value, Error> + Send>;

/// A host's future.
pub type Awaited = Pin<Box<dyn Future<Output = Reply> + Send>>;

/// A future that Scheme wants awaited, and the name of the procedure that made it.
pub(in crate::embed) struct Request {
    who: String,
    future: Awaited,
}

impl Request {
    /// A native that holds the request until it is taken.
    pub fn hold(who: &str, future: Awaited) -> Result<Value, Error> {
        Value::make(|vm| vm.native(Cell::new(Some(Request { who: who.to_owned(), future }))))
    }

    fn take(value: &Value) -> Option<Request> {
        value.peek()?.as_native::<Cell<Option<Request>>>()?.take()
    }
}

/// The future of a call that may await, which gives an `R`.
///
/// It is in its engine only while it is polled, and for about a millisecond at a time, so other calls
/// run meanwhile. Each has its own handlers and parameters. The limits hold for the whole call, but
/// waiting takes none of its time. Dropping it abandons the call: no `dynamic-wind` exit runs.
#[must_use = "a future does nothing until it is awaited"]
pub struct Call<R> {
    /// It is taken while the call runs, and stays so when that is over.
    state: Option<Result<(Arc<Core>, Suspended), Error>>,
    request: Option<Request>,
    result: PhantomData<fn() -> R>,
}

impl<R> Call<R> {
    /// The future of a `call`, which is a procedure and its arguments.
    pub(super) fn new(call: Result<Vec<Handle>, Error>) -> Call<R> {
        let state = call.and_then(|call| Ok((call[0].engine()?, Suspended::New(call))));
        Call { state: Some(state), request: None, result: PhantomData }
    }

    /// A future that gives `error`.
    #[doc(hidden)]
    pub fn failed(error: Error) -> Call<R> {
        Call::new(Err(error))
    }
}

impl<R: FromScheme> Call<R> {
    /// Runs the call up to its next pause, or gives its result.
    fn advance(&mut self, answer: Option<(String, Reply)>) -> Result<Option<R>, Error> {
        let (engine, suspended) =
            self.state.take().ok_or_else(|| Error::new("the call is over"))??;
        engine.enter(|| {
            let answer = answer.map_or(Answer::Value(Value::new(())?), thunk);
            match suspended.resume(Kind::Asynchronous, answer)? {
                Outcome::Finished(result) => result.get().map(Some),
                Outcome::Paused(why, value, suspended) => {
                    self.request =
                        matches!(why, Pause::Await).then(|| Request::take(&value)).flatten();
                    self.state = Some(Ok((engine.clone(), suspended)));
                    Ok(None)
                }
            }
        })
    }
}

/// A procedure that returns or raises the reply, as one of the host's that is called `who` would.
fn thunk((who, reply): (String, Reply)) -> Answer {
    let reply = Cell::new(Some(reply));
    let body =
        move |_: &[Value]| reply.take().ok_or_else(|| Error::new("the reply has been given"))?();
    Answer::Thunk(callback::procedure(&who, body, Footprint::Bytes(0)))
}

impl<R: FromScheme> Future for Call<R> {
    type Output = Result<R, Error>;

    fn poll(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Result<R, Error>> {
        loop {
            let reply = match &mut self.request {
                Some(request) => Some(ready!(request.future.as_mut().poll(context))),
                None => None,
            };
            let who = self.request.take().map(|request| request.who);
            if let Some(result) = self.advance(who.zip(reply)).transpose() {
                return Poll::Ready(result);
            } else if self.request.is_none() {
                context.waker().wake_by_ref();
                return Poll::Pending;
            }
        }
    }
}

impl<R> fmt::Debug for Call<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Call").finish_non_exhaustive()
    }
}
