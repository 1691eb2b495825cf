//! A value of an engine, as a host keeps it.

use super::{Call, Core, Coroutine, Home};
use crate::embed::handle::{foreign, machine};
use crate::embed::iteration::Cursor;
use crate::embed::{
    Arguments, Error, FromScheme, IntoScheme, Opaque, Value, with_existing_machine,
};
use crate::heap::{Root, SharedRoot};
use crate::machine::Vm;
use std::fmt;
use std::sync::{Arc, Weak};

/// Any value of an engine, such as a procedure or a record, kept alive for any thread to use.
///
/// Ask for one as the result of a call, or as the parameter of a function that the engine is given.
/// Its methods enter the engine unless the caller is in it already. It is an error to pass it to
/// another engine, or to use it once its own has been dropped. `Debug` prints as `write` does.
#[derive(Clone)]
pub struct Handle {
    root: SharedRoot,
    engine: Weak<Core>,
}

impl Handle {
    pub(super) fn of(vm: Vm, root: &Root) -> Handle {
        let engine = vm.extension::<Home>().0.get().cloned().unwrap_or_default();
        Handle { root: SharedRoot::new(vm, root.get(vm)), engine }
    }

    pub(super) fn to_root(&self, vm: Vm) -> Result<Root, Error> {
        Ok(Root::new(vm, self.root.get(vm).ok_or_else(foreign)?))
    }

    pub(super) fn engine(&self) -> Result<Arc<Core>, Error> {
        self.engine.upgrade().ok_or_else(|| Error::new("the value's engine is gone"))
    }

    /// Runs `job` with the value, in its engine.
    pub(super) fn visit<R>(&self, job: impl FnOnce(Value) -> Result<R, Error>) -> Result<R, Error> {
        let is_there = with_existing_machine(|vm| self.root.get(vm).is_some()) == Some(true);
        let job = || job(self.to_scheme()?);
        if is_there { job() } else { self.engine()?.enter(job) }
    }

    /// Converts the value to a Rust type.
    pub fn get<R: FromScheme + Send>(&self) -> Result<R, Error> {
        self.visit(|value| value.get())
    }

    /// Calls the value, a procedure.
    pub fn call<R: FromScheme + Send>(&self, arguments: impl Arguments) -> Result<R, Error> {
        self.visit(|procedure| procedure.call(arguments))
    }

    /// Calls the value, a procedure that may await.
    pub fn call_async<R: FromScheme + Send>(&self, arguments: impl Arguments) -> Call<R> {
        Call::new(self.visit(|procedure| Handle::of_call(procedure, arguments)))
    }

    /// Makes a coroutine of a call of the value, a procedure. It runs when it is first resumed.
    pub fn coroutine<T: FromScheme + Send>(
        &self,
        arguments: impl Arguments,
    ) -> Result<Coroutine<T>, Error> {
        self.visit(|procedure| Ok(Coroutine::new(Handle::of_call(procedure, arguments)?)))
    }

    /// The procedure, and then the arguments.
    fn of_call(procedure: Value, arguments: impl Arguments) -> Result<Vec<Handle>, Error> {
        std::iter::once(procedure).chain(arguments.to_arguments()?).map(|it| it.get()).collect()
    }

    /// The items of a list, a vector, a stream or a generator, as [`Value::iter`] gives them.
    pub fn iter<T: FromScheme + Send>(
        &self,
    ) -> impl Iterator<Item = Result<T, Error>> + Send + use<T> {
        let mut cursor = Some(Cursor { source: self.clone(), index: Some(0) });
        std::iter::from_fn(move || {
            let Cursor { source, index } = cursor.take()?;
            let step = source.visit(|source| {
                let Some((item, next)) = Cursor { source, index }.advance()? else {
                    return Ok(None);
                };
                cursor = Some(Cursor { source: next.source.get()?, index: next.index });
                item.get().map(Some)
            });
            step.transpose()
        })
    }

    /// Lets `read` see the Rust object that the value is, as [`Opaque::with`] does.
    pub fn with<T: 'static, R>(&self, read: impl FnOnce(&T) -> R) -> Result<R, Error> {
        self.visit(|value| value.get::<Opaque<T>>()?.with(read))
    }

    /// Lets `change` change the Rust object that the value is, as [`Opaque::with_mut`] does.
    pub fn with_mut<T: 'static, R>(&self, change: impl FnOnce(&mut T) -> R) -> Result<R, Error> {
        self.visit(|value| value.get::<Opaque<T>>()?.with_mut(change))
    }
}

impl fmt::Debug for Handle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.visit(|value| Ok(format!("{value:?}"))).as_deref().unwrap_or("#<gone>"))
    }
}

impl IntoScheme for Handle {
    fn to_scheme(&self) -> Result<Value, Error> {
        let vm = machine()?;
        Ok(Value::hold(vm, self.root.get(vm).ok_or_else(foreign)?))
    }
}

impl FromScheme for Handle {
    fn from_scheme(value: &Value) -> Result<Handle, Error> {
        let vm = machine()?;
        Ok(Handle::of(vm, &value.to_root(vm)?))
    }
}
