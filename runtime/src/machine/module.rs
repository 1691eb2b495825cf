//! Compiled libraries: their slots in each thread, and their instantiation.

use super::vm::MAX_GLOBALS;
use super::{Code, Unwind, Vm};
use crate::value::Value;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};

/// The run-time part of a compiled library or program.
///
/// It has the same range of slots in every thread: one that says whether it is instantiated,
/// then its variables, then its constants.
pub struct Module {
    /// The first slot after that flag; zero until some thread instantiates the module.
    base: AtomicUsize,
    imports: &'static [&'static Module],
    variables: usize,
    constants: &'static [&'static str],
    body: Option<&'static Code>,
    prepare: Option<fn(Vm)>,
    fingerprint: Option<&'static str>,
}

impl Module {
    /// A module whose `constants` are in written form, and whose `body` takes no arguments.
    pub const fn new(
        imports: &'static [&'static Module],
        variables: usize,
        constants: &'static [&'static str],
        body: Option<&'static Code>,
    ) -> Module {
        let base = AtomicUsize::new(0);
        Module { base, imports, variables, constants, body, prepare: None, fingerprint: None }
    }

    /// Makes the module one with all others that have this `fingerprint`, which must cover its code
    /// and that of its imports. They share their slots, so only one of their bodies runs.
    pub const fn known_as(self, fingerprint: &'static str) -> Module {
        Module { fingerprint: Some(fingerprint), ..self }
    }

    /// Has `prepare` called in each thread before anything else of the module runs.
    pub const fn prepared_by(self, prepare: fn(Vm)) -> Module {
        Module { prepare: Some(prepare), ..self }
    }

    /// The address of a variable or constant.
    ///
    /// # Safety
    /// This thread must have begun to instantiate the module, and the slot must be one of its.
    #[inline(always)]
    pub unsafe fn slot(&self, vm: Vm, index: usize) -> *mut Value {
        // The base is written once, under the lock that this thread has since taken.
        vm.globals().add(*self.base.as_ptr()).add(index)
    }

    /// Runs the bodies of the module and its imports, unless this thread already has.
    ///
    /// # Safety
    /// This is a safepoint. The module must be as the emitter made it.
    #[inline]
    pub unsafe fn instantiate(&self, vm: Vm) -> Result<(), Unwind> {
        let flag = self.base.load(Ordering::Acquire).wrapping_sub(1);
        if flag < vm.globals_in_use.get() && *vm.globals().add(flag) == Value::TRUE {
            return Ok(());
        }
        self.run(vm)
    }

    #[cold]
    unsafe fn run(&self, vm: Vm) -> Result<(), Unwind> {
        self.prepare.inspect(|prepare| prepare(vm));
        self.imports.iter().try_for_each(|import| import.instantiate(vm))?;
        let end = self.reserve_slots().ok_or(Unwind::Stopped("too many global variables"))?;
        let in_use = vm.globals_in_use.get();
        if end > in_use {
            vm.globals().add(in_use).write_bytes(0, end - in_use);
            vm.globals_in_use.set(end);
        }
        let flag = self.slot(vm, 0).sub(1);
        if *flag == Value::TRUE {
            return Ok(());
        }
        (0..self.variables).for_each(|index| *self.slot(vm, index) = Value::UNDEFINED);
        for (index, text) in (self.variables..).zip(self.constants) {
            *self.slot(vm, index) = crate::reader::read_literal(vm, text);
        }
        // The flag goes up first, since the body may reach its own library through `eval`.
        *flag = Value::TRUE;
        let outcome = self.body.map_or(Ok(Value::VOID), |body| vm.call(body.value(), &[]));
        outcome.map(drop).inspect_err(|_| *flag = Value::NONE)
    }

    /// Gives the module its slots if it has none, and says where they end.
    fn reserve_slots(&self) -> Option<usize> {
        /// How many slots have been given out, and the bases of the modules with fingerprints.
        static RESERVED: Mutex<(usize, Vec<(&str, usize)>)> = Mutex::new((0, Vec::new()));
        let (reserved, known) = &mut *RESERVED.lock().unwrap_or_else(PoisonError::into_inner);
        let count = self.variables + self.constants.len();
        if self.base.load(Ordering::Relaxed) == 0 {
            let twin = known.iter().find(|(other, _)| Some(*other) == self.fingerprint);
            let base = twin.map_or(*reserved + 1, |&(_, base)| base);
            *reserved = Some((base + count).max(*reserved)).filter(|&end| end <= MAX_GLOBALS)?;
            known.extend(self.fingerprint.map(|fingerprint| (fingerprint, base)));
            self.base.store(base, Ordering::Release);
        }
        Some(self.base.load(Ordering::Relaxed) + count)
    }
}

/// The libraries that come with schemite.
#[derive(Clone, Copy)]
pub struct BuiltIns {
    /// Those that are compiled into the standard library's crate.
    pub compiled: &'static [CompiledLibrary],
    /// Those that are compiled with each program that imports them: a name, and a file's text.
    pub sources: &'static [(&'static str, &'static str)],
}

/// A compiled library as an expander needs it. The interpreter trusts it, so only
/// [`new`](Self::new) makes one.
#[non_exhaustive]
pub struct CompiledLibrary {
    /// Its name, as in `(rnrs base)`.
    pub name: &'static str,
    /// Its exports, macros and globals, in the transpiler's encoding.
    pub interface: &'static [u8],
    /// Its run-time part.
    pub module: &'static Module,
    /// Where each of its globals is.
    pub globals: &'static [Location],
}

impl CompiledLibrary {
    /// # Safety
    /// The parts must be as the emitter made them for one library, and must never be changed.
    pub const unsafe fn new(
        name: &'static str,
        interface: &'static [u8],
        module: &'static Module,
        globals: &'static [Location],
    ) -> CompiledLibrary {
        CompiledLibrary { name, interface, module, globals }
    }
}

/// Where a global of a compiled library is.
#[derive(Clone, Copy)]
pub enum Location {
    /// It is this procedure.
    Procedure(&'static Code),
    /// It is in this slot of the module.
    Slot(usize),
    /// Nothing outside the library can refer to it.
    Private,
}
