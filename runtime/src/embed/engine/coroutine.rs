//! Calls that hand values to the host as they go.

use super::Handle;
use super::stretch::{Answer, Outcome, Suspended};
use crate::embed::{Error, FromScheme, IntoScheme};
use crate::machine::task::Kind;
use std::fmt;
use std::marker::PhantomData;

/// A call that pauses at each `yield` of the library `(schemite coroutines)`, with a `T` for the host.
///
/// As an iterator it gives what is yielded. An error in Scheme ends it. It has its own handlers and
/// parameters, and the limits hold for each stretch between two pauses. Dropping it runs nothing.
pub struct Coroutine<T = ()> {
    state: State,
    yields: PhantomData<fn() -> T>,
}

enum State {
    Suspended(Suspended),
    Returned(Handle),
    Failed,
}

impl<T: FromScheme + Send> Coroutine<T> {
    pub(super) fn new(call: Vec<Handle>) -> Coroutine<T> {
        Coroutine { state: State::Suspended(Suspended::New(call)), yields: PhantomData }
    }

    /// Runs it up to its next `yield` and gives what that yields, or `None` once it has ended.
    ///
    /// The `yield` that it was paused at gives `answer`. At the start there is none to take it.
    pub fn resume(&mut self, answer: impl IntoScheme) -> Result<Option<T>, Error> {
        let State::Suspended(suspended) = &self.state else { return Ok(None) };
        suspended.anchor().clone().visit(|_| {
            let answer = Answer::Value(answer.to_scheme()?);
            let State::Suspended(suspended) = std::mem::replace(&mut self.state, State::Failed)
            else {
                return Ok(None);
            };
            match suspended.resume(Kind::Coroutine, answer)? {
                Outcome::Finished(result) => {
                    self.state = State::Returned(result.get()?);
                    Ok(None)
                }
                Outcome::Paused(_, value, suspended) => {
                    self.state = State::Suspended(suspended);
                    value.get().map(Some)
                }
            }
        })
    }

    /// Whether it has returned or failed.
    pub fn is_finished(&self) -> bool {
        !matches!(self.state, State::Suspended(_))
    }

    /// What the procedure returned, if it has.
    pub fn result(&self) -> Option<&Handle> {
        if let State::Returned(result) = &self.state { Some(result) } else { None }
    }
}

impl<T: FromScheme + Send> Iterator for Coroutine<T> {
    type Item = Result<T, Error>;

    fn next(&mut self) -> Option<Result<T, Error>> {
        // A loop over errors must end, even if the coroutine could not be reached.
        self.resume(()).inspect_err(|_| self.state = State::Failed).transpose()
    }
}

impl<T> fmt::Debug for Coroutine<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Coroutine").finish_non_exhaustive()
    }
}
