//! Calls from Rust into compiled Scheme.

use super::handle::machine;
use super::{Arguments, Error, FromScheme, Value};
use crate::machine::{Location, Module, Vm};
use crate::value::Value as Raw;

/// The current machine, if it can take a call.
#[inline(always)]
pub(super) fn idle_machine() -> Result<Vm, Error> {
    let vm = machine()?;
    if vm.is_running() {
        return Err(Error::new(
            "Scheme cannot be called while the collector drops an object, or by a platform",
        ));
    }
    Ok(vm)
}

/// Calls `procedure`.
///
/// # Safety
/// This is a safepoint. The machine must be idle.
#[inline(always)]
pub(super) unsafe fn apply(vm: Vm, procedure: Raw, arguments: &[Raw]) -> Result<Value, Error> {
    // SAFETY: the caller gives its raw values up.
    let result = unsafe { vm.call(procedure, arguments) };
    let result = result.map_err(|unwind| Error::from_unwind(vm, &unwind))?;
    crate::port::flush_standard(vm);
    Ok(Value::hold(vm, result))
}

/// A variable that a compiled library exports: what a generated function stands for.
pub struct Export {
    exporter: &'static Module,
    module: &'static Module,
    location: Location,
}

impl Export {
    /// # Safety
    /// The modules must be as the emitter made them, and `location` that of a global of `module`,
    /// or of a primitive.
    pub const unsafe fn new(
        exporter: &'static Module,
        module: &'static Module,
        location: Location,
    ) -> Export {
        Export { exporter, module, location }
    }

    /// The machine and the variable's value, once the library has run on this thread.
    #[inline(always)]
    pub(super) fn fetch(&self) -> Result<(Vm, Raw), Error> {
        let vm = idle_machine()?;
        // SAFETY: no raw value is held yet, and `new` vouches for the module and the location.
        unsafe {
            let failure = |unwind| Error::from_unwind(vm, &unwind);
            self.exporter.instantiate(vm).map_err(failure)?;
            if !std::ptr::eq(self.exporter, self.module) {
                self.module.instantiate(vm).map_err(failure)?;
            }
            match self.location.value(vm, self.module) {
                Raw::UNDEFINED => Err(Error::new("the variable is not defined yet")),
                value => Ok((vm, value)),
            }
        }
    }

    /// The machine, if the variable can be used without running anything first.
    #[inline(always)]
    pub(super) fn ready_machine(&self) -> Option<Vm> {
        // SAFETY: the machine cannot be dropped during the call that asks for it.
        let vm = unsafe { Vm::current() }?;
        // The exporter imports the variable's module, whose definitions have therefore all run.
        (!vm.is_running() && self.exporter.has_finished(vm)).then_some(vm)
    }

    /// The value of the variable.
    pub fn get<R: FromScheme>(&self) -> Result<R, Error> {
        let (vm, value) = self.fetch()?;
        crate::port::flush_standard(vm);
        Value::hold(vm, value).get()
    }

    /// Calls the procedure in the variable.
    #[inline]
    pub fn call<R: FromScheme, const N: usize>(&self, arguments: [Value; N]) -> Result<R, Error> {
        self.apply(arguments.each_ref())?.get()
    }

    #[inline]
    pub(super) fn apply<const N: usize>(&self, arguments: [&Value; N]) -> Result<Value, Error> {
        let (vm, procedure) = self.fetch()?;
        let mut raw = [Raw::NONE; N];
        for (raw, argument) in raw.iter_mut().zip(arguments) {
            *raw = argument.raw(vm)?;
        }
        // SAFETY: the raw values have just been read, and are not used again.
        unsafe { apply(vm, procedure, &raw) }
    }

    /// Calls the procedure in the variable, with `more` arguments after the `first` ones.
    pub fn call_with<R: FromScheme>(
        &self,
        first: &[Value],
        more: impl Arguments,
    ) -> Result<R, Error> {
        self.get::<Value>()?.call([first, &more.to_arguments()?].concat())
    }
}
