//! Engines: heaps that belong to no thread, and that load scripts.

mod builder;

pub use builder::{EngineBuilder, Libraries};

use crate::{Arguments, AsyncFunction, Call, Coroutine, Error, FromScheme, Function, Handle};
use crate::{Interrupter, IntoScheme, Methods, Opaque, Value};
use schemite_runtime::embed::engine::Core;
use schemite_runtime::embed::{lend_mutably, named_async_procedure, named_procedure};
use schemite_transpiler::Scripts;
use std::fmt;
use std::sync::Arc;

/// A Scheme heap with its own libraries, definitions, limits and ports. It needs the feature `eval`.
///
/// Clones are the same engine, and dropping the last frees it. Any thread may call it; calls take
/// turns. A function that the engine has called must not call the engine: that is an `Err`. It can
/// call any procedure that it was handed.
///
/// ```
/// let engine = schemite::Engine::builder().import("(scheme base)").build()?;
/// engine.define("rate", |region: String| if region == "north" { 2 } else { 3 })?;
/// engine.load("shop.scm", r#"(define (price count) (* count (rate "north")))"#)?;
/// assert_eq!(engine.call::<i64>("price", (21,))?, 42);
/// # Ok::<(), schemite::Error>(())
/// ```
#[derive(Clone)]
pub struct Engine {
    core: Arc<Core>,
    interrupter: Interrupter,
}

impl Engine {
    /// Starts on an engine that has no names at all.
    pub fn builder() -> EngineBuilder {
        EngineBuilder::default()
    }

    fn with_scripts<R>(&self, job: impl FnOnce(&Scripts) -> Result<R, Error>) -> Result<R, Error> {
        self.core.enter(|| job(&*Scripts::current()?))
    }

    /// Gives scripts a procedure. If `function` returns an `Err`, that is raised.
    pub fn define<A, R>(
        &self,
        name: &str,
        function: impl Function<A, R> + Send + 'static,
    ) -> Result<(), Error> {
        self.with_scripts(|scripts| scripts.define(name, &named_procedure(name, function)))
    }

    /// Gives scripts a procedure that awaits the future from `function`. They can use it only under
    /// [`call_async`](Self::call_async).
    pub fn define_async<A>(
        &self,
        name: &str,
        function: impl AsyncFunction<A> + Send + 'static,
    ) -> Result<(), Error> {
        self.with_scripts(|scripts| scripts.define(name, &named_async_procedure(name, function)))
    }

    /// Gives scripts a variable.
    pub fn define_value(&self, name: &str, value: impl IntoScheme) -> Result<(), Error> {
        self.with_scripts(|scripts| scripts.define(name, &value.to_scheme()?))
    }

    /// Gives scripts the procedures that [`#[methods]`](macro@crate::methods) has made for `T`.
    pub fn define_type<T: Methods>(&self) -> Result<(), Error> {
        self.with_scripts(|scripts| {
            T::procedures().try_for_each(|(name, it)| scripts.define(name, &it))
        })
    }

    /// Moves `object` into the engine, where it is an [`Opaque`].
    pub fn adopt<T: Send + 'static>(&self, object: T) -> Result<Handle, Error> {
        self.core.enter(|| Value::new(Opaque::new_send(object))?.get())
    }

    /// Runs a script, which errors will call `name`.
    ///
    /// If a script of that name has been loaded, its definitions are replaced, and other code sees the
    /// new ones. If `source` cannot be read or expanded, nothing changes. An error while it runs leaves
    /// the definitions that were made by then.
    pub fn load(&self, name: &str, source: impl AsRef<str>) -> Result<(), Error> {
        self.with_scripts(|scripts| scripts.prepare(Some(name), source.as_ref())?.call(()))
    }

    /// Runs any forms, and gives the value of the last.
    pub fn eval<R: FromScheme + Send>(&self, source: &str) -> Result<R, Error> {
        self.with_scripts(|scripts| scripts.prepare(None, source)?.call(()))
    }

    /// The value of the variable `name`.
    pub fn get<R: FromScheme + Send>(&self, name: &str) -> Result<R, Error> {
        self.with_scripts(|scripts| scripts.get(name)?.get())
    }

    /// Calls the procedure `name`.
    pub fn call<R: FromScheme + Send>(
        &self,
        name: &str,
        arguments: impl Arguments,
    ) -> Result<R, Error> {
        self.with_scripts(|scripts| scripts.get(name)?.call(arguments))
    }

    /// Calls the procedure `name`, with `object` lent to it as a first argument.
    pub fn call_lending<R: FromScheme + Send>(
        &self,
        name: &str,
        object: &mut (impl Sized + 'static),
        arguments: impl Arguments,
    ) -> Result<R, Error> {
        self.with_scripts(|scripts| {
            let (procedure, others) = (scripts.get(name)?, arguments.to_arguments()?);
            lend_mutably(object, |object| procedure.call([vec![object], others].concat()))
        })
    }

    /// Calls the procedure `name`, which may await. The arguments are converted at once.
    pub fn call_async<R: FromScheme + Send>(
        &self,
        name: &str,
        arguments: impl Arguments,
    ) -> Call<R> {
        let call = self
            .with_scripts(|scripts| Ok(scripts.get(name)?.get::<Handle>()?.call_async(arguments)));
        call.unwrap_or_else(Call::failed)
    }

    /// Makes a coroutine of a call of the procedure `name`. It runs when it is first resumed.
    pub fn coroutine<T: FromScheme + Send>(
        &self,
        name: &str,
        arguments: impl Arguments,
    ) -> Result<Coroutine<T>, Error> {
        self.with_scripts(|scripts| scripts.get(name)?.get::<Handle>()?.coroutine(arguments))
    }

    /// Runs `job` with this engine in place of the thread's own heap. So `scheme!` blocks and compiled
    /// libraries have their state here, and keep to the limits.
    ///
    /// That holds only for a crate on the same runtime as this one. By default a converted crate
    /// carries its own, and goes on using the thread's heap, with none of the engine's limits.
    pub fn run<R: Send>(&self, job: impl FnOnce() -> Result<R, Error>) -> Result<R, Error> {
        self.core.enter(job)
    }

    /// What stops the call that is running in the engine, or else the next one.
    pub fn interrupter(&self) -> Interrupter {
        self.interrupter.clone()
    }
}

impl fmt::Debug for Engine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Engine").finish_non_exhaustive()
    }
}
