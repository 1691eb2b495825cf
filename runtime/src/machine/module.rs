//! Compiled libraries: their slots in each thread, and their instantiation.

use super::vm::MAX_GLOBALS;
use super::{Backtrace, Code, Limit, Stop, Unwind, Vm};
use crate::heap::Root;
use crate::value::Value;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};

const TOO_MANY: Stop = Stop(Limit::Heap, "too many global variables");

/// The run-time part of a compiled library or program.
///
/// It has two ranges of slots, which are the same in every thread: one for its variables, and one
/// for its literals. Before each is a slot for the `Progress` with it.
///
/// Compiled code reads a variable unchecked wherever its library's own body cannot get there too
/// soon. So every other way in, while that body runs, must first ask whether the definitions that
/// it needs have run: an importer does here, and Rust or `eval` through [`Location::value`].
pub struct Module {
    /// The first slot of each range; zero until some thread instantiates the module.
    first_variable: AtomicUsize,
    first_literal: AtomicUsize,
    imports: &'static [&'static Module],
    variables: usize,
    literals: &'static [&'static str],
    body: Option<&'static Code>,
    /// The variable that the body defines last.
    last_defined: Option<usize>,
    prepare: Option<fn(Vm)>,
    fingerprint: Option<&'static &'static str>,
    /// Whether the others with that fingerprint may have other code and literals.
    is_partial: bool,
}

/// How far a thread has got with a module. A slot starts as zero.
struct Progress;

impl Progress {
    const UNTOUCHED: Value = Value::NONE;
    const RUNNING: Value = Value::NULL;
    const FAILED: Value = Value::FALSE;
    const FINISHED: Value = Value::TRUE;
}

impl Module {
    /// A module whose `literals` are in written form, and whose `body` takes no arguments.
    pub const fn new(
        imports: &'static [&'static Module],
        variables: usize,
        literals: &'static [&'static str],
        body: Option<&'static Code>,
    ) -> Module {
        Module {
            first_variable: AtomicUsize::new(0),
            first_literal: AtomicUsize::new(0),
            imports,
            variables,
            literals,
            body,
            last_defined: None,
            prepare: None,
            fingerprint: None,
            is_partial: false,
        }
    }

    /// Says that all the definitions have run once the variable in `slot` has a value.
    pub const fn defined_with(self, slot: usize) -> Module {
        Module { last_defined: Some(slot), ..self }
    }

    /// Makes the module one with all others that have this `fingerprint`, which must cover its code
    /// and that of its imports. They share their slots, so only one of their bodies runs.
    pub const fn known_as(self, fingerprint: &'static &'static str) -> Module {
        Module { fingerprint: Some(fingerprint), ..self }
    }

    /// Makes the module a partial copy of the library with this `fingerprint`. The copies share their
    /// variables. The body of each runs, and must leave alone those that have values.
    pub const fn part_of(self, fingerprint: &'static &'static str) -> Module {
        Module { is_partial: true, ..self.known_as(fingerprint) }
    }

    /// Has `prepare` called in each thread before anything else of the module runs.
    pub const fn prepared_by(self, prepare: fn(Vm)) -> Module {
        Module { prepare: Some(prepare), ..self }
    }

    /// The address of a variable.
    ///
    /// # Safety
    /// This thread must have begun to instantiate the module, and the slot must be one of its.
    #[inline(always)]
    pub unsafe fn slot(&self, vm: Vm, index: usize) -> *mut Value {
        address(vm, &self.first_variable, index)
    }

    /// Runs the bodies of the module and its imports, unless this thread has, or is doing so now.
    ///
    /// # Safety
    /// This is a safepoint. The module must be as the emitter made it.
    #[inline]
    pub unsafe fn instantiate(&self, vm: Vm) -> Result<(), Unwind> {
        if self.has_finished(vm) { Ok(()) } else { self.run(vm) }
    }

    /// Whether this thread has run the whole body of the module.
    #[inline(always)]
    pub(crate) fn has_finished(&self, vm: Vm) -> bool {
        let flag = self.first_literal.load(Ordering::Acquire).wrapping_sub(1);
        // SAFETY: the slots that are in use have values.
        flag < vm.globals_in_use.get() && unsafe { *vm.globals().add(flag) } == Progress::FINISHED
    }

    #[cold]
    unsafe fn run(&self, vm: Vm) -> Result<(), Unwind> {
        self.prepare.inspect(|prepare| prepare(vm));
        for import in self.imports {
            import.instantiate(vm)?;
            if !import.has_defined(vm, import.last_defined) {
                return Err(imported_too_soon(vm));
            }
        }
        let end = self.reserve_slots().ok_or(Unwind::Stopped(TOO_MANY))?;
        let in_use = vm.globals_in_use.get();
        if end > in_use {
            vm.globals().add(in_use).write_bytes(0, end - in_use);
            vm.globals_in_use.set(end);
        }
        if self.slot(vm, 0).sub(1).replace(Progress::FINISHED) == Progress::UNTOUCHED {
            (0..self.variables).for_each(|index| *self.slot(vm, index) = Value::UNDEFINED);
        }
        let literals = address(vm, &self.first_literal, 0);
        let progress = literals.sub(1);
        match *progress {
            Progress::UNTOUCHED => {
                for (index, text) in self.literals.iter().enumerate() {
                    *literals.add(index) = crate::reader::read_literal(vm, text);
                }
            }
            // The variables keep their values, since procedures of the failed run may still be alive.
            Progress::FAILED => {}
            _ => return Ok(()),
        }
        *progress = Progress::RUNNING;
        let outcome = self.body.map_or(Ok(Value::VOID), |body| vm.call(body.value(), &[]));
        *progress = if outcome.is_ok() { Progress::FINISHED } else { Progress::FAILED };
        outcome.map(drop)
    }

    /// Whether the variable in `slot`, if there is one, has a value.
    #[inline(always)]
    unsafe fn has_defined(&self, vm: Vm, slot: Option<usize>) -> bool {
        slot.is_none_or(|slot| *self.slot(vm, slot) != Value::UNDEFINED)
    }

    /// Gives the module its slots if it has none, and says where they end.
    fn reserve_slots(&self) -> Option<usize> {
        static RESERVED: Mutex<Reserved> = Mutex::new(Reserved { count: 0, known: Vec::new() });
        let reserved = &mut *RESERVED.lock().unwrap_or_else(PoisonError::into_inner);
        if self.first_literal.load(Ordering::Relaxed) == 0 {
            let twin =
                reserved.known.iter().find(|other| other.0 == self.fingerprint).map(|it| it.1);
            let variables = twin.map(|it| it[0]).or_else(|| reserved.take(self.variables))?;
            let literals = twin.filter(|_| !self.is_partial).map(|it| it[1]);
            let literals = literals.or_else(|| reserved.take(self.literals.len()))?;
            if self.fingerprint.is_some() && twin.is_none() {
                reserved.known.push((self.fingerprint, [variables, literals]));
            }
            self.first_variable.store(variables, Ordering::Relaxed);
            self.first_literal.store(literals, Ordering::Release);
        }
        Some(self.first_literal.load(Ordering::Relaxed) + self.literals.len())
    }
}

/// The slots that have been given out.
struct Reserved {
    count: usize,
    /// Where the variables and the literals start, for each fingerprint.
    known: Vec<(Option<&'static &'static str>, [usize; 2])>,
}

impl Reserved {
    /// The first of so many new `slots`, which come after one more.
    fn take(&mut self, slots: usize) -> Option<usize> {
        let first = self.count + 1;
        self.count = Some(first + slots).filter(|&end| end <= MAX_GLOBALS)?;
        Some(first)
    }
}

/// The slot at `index` in the range that starts at `first`.
#[inline(always)]
unsafe fn address(vm: Vm, first: &AtomicUsize, index: usize) -> *mut Value {
    // The start is written once, under the lock that this thread has since taken.
    vm.globals().add(*first.as_ptr()).add(index)
}

/// A variable or a literal of a module.
#[derive(Clone, Copy)]
pub struct Global(&'static AtomicUsize, usize);

impl Global {
    /// # Safety
    /// The module must have a variable at `index`.
    pub const unsafe fn new(module: &'static Module, index: usize) -> Global {
        Global(&module.first_variable, index)
    }

    /// # Safety
    /// The module must have a literal at `index`.
    #[inline(always)]
    pub const unsafe fn literal(module: &'static Module, index: usize) -> Global {
        Global(&module.first_literal, index)
    }

    /// # Safety
    /// This thread must have begun to instantiate the module.
    #[inline(always)]
    pub(crate) unsafe fn get(self, vm: Vm) -> Value {
        *address(vm, self.0, self.1)
    }

    /// # Safety
    /// As for [`get`](Self::get).
    #[inline(always)]
    pub(crate) unsafe fn set(self, vm: Vm, value: Value) {
        *address(vm, self.0, self.1) = value;
    }
}

#[cold]
fn imported_too_soon(vm: Vm) -> Unwind {
    let raised = vm.assertion("a library is imported while its own definitions are running", &[]);
    Unwind::Raised(Root::new(vm, vm.take_fault(raised, Value::FALSE)), Backtrace::default())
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
    /// It is this procedure, which may be called once the variable in this slot has a value.
    Procedure(&'static Code, Option<usize>),
    /// It is in this slot of the module.
    Slot(usize),
    /// Nothing outside the library can refer to it.
    Private,
}

impl Location {
    /// The value of the global, or [`Value::UNDEFINED`] if it cannot be used yet.
    ///
    /// # Safety
    /// It must be a global of `module`, which this thread has begun to instantiate.
    #[inline(always)]
    pub unsafe fn value(self, vm: Vm, module: &Module) -> Value {
        match self {
            Location::Procedure(code, awaited) if module.has_defined(vm, awaited) => code.value(),
            Location::Slot(slot) => *module.slot(vm, slot),
            _ => Value::UNDEFINED,
        }
    }
}
