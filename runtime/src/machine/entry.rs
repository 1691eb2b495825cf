//! Entering Scheme from Rust, and leaving it.
//!
//! Each entry starts with an empty stack, no winders and no handlers, so a continuation never
//! includes Rust frames. What cannot be settled inside an entry comes out as an [`Unwind`].

use super::trampoline::WORDS_PER_FUEL;
use super::winding::{undo_bindings, wind_to};
use super::{Backtrace, Bounce, Register, ReturnPoint, Sp, Vm};
use super::{call_spilled, continuation, exception, suspend, trampoline};
use crate::heap::Root;
use crate::value::Value;
use std::any::Any;
use std::cell::{Cell, RefCell};
use std::rc::Rc;

const NONE: Value = Value::NONE;

/// Why a call into Scheme gave no result.
#[derive(Clone, Debug)]
pub enum Unwind {
    /// No handler took this object.
    Raised(Root, Backtrace),
    /// The program called `exit` with this status.
    Exit(i32),
    /// This continuation, of a call further out, is to be given this result.
    Escape(Root, Root),
    /// A Rust function panicked with this payload, unless the panic has gone on since.
    Panic(Rc<RefCell<Option<Box<dyn Any + Send>>>>),
    /// A limit was reached, or there was an interrupt, as this message says.
    Stopped(&'static str),
}

impl Unwind {
    pub(crate) fn panic(payload: Box<dyn Any + Send>) -> Unwind {
        Unwind::Panic(Rc::new(RefCell::new(Some(payload))))
    }
}

#[derive(Default)]
pub(super) struct Entries {
    /// The identity of the innermost entry; zero outside all of them.
    current: Cell<usize>,
    made: Cell<usize>,
    /// The entries further out, which wait for Rust code to return.
    waiting: RefCell<Vec<usize>>,
    /// Whether the stack holds frames.
    is_running: Cell<bool>,
    unwinding: RefCell<Option<Unwind>>,
}

impl Entries {
    #[inline(always)]
    pub fn current(&self) -> Value {
        Value::index(self.current.get())
    }

    /// The identity of the entry that all others are inside.
    pub fn outermost(&self) -> usize {
        self.waiting.borrow().first().copied().unwrap_or(self.current.get())
    }

    /// Runs `job` as if Scheme code were under way, so that nothing in it can enter.
    pub fn refusing_calls<R>(&self, job: impl FnOnce() -> R) -> R {
        let was_running = self.is_running.replace(true);
        let result = job();
        self.is_running.set(was_running);
        result
    }

    pub fn is_waiting(&self, entry: Value) -> bool {
        self.waiting.borrow().iter().any(|&waiting| Value::index(waiting) == entry)
    }
}

/// Starts an entry, and puts back the one around it when dropped, even by a panic.
struct Entered {
    vm: Vm,
    outer: Option<([Root; 3], Value)>,
}

const SAVED: [Register; 3] = [Register::Frames, Register::Winder, Register::Handlers];

impl Entered {
    #[inline]
    fn new(vm: Vm, identity: usize) -> Entered {
        let entries = &vm.entries;
        assert!(!entries.is_running.replace(true), "a primitive must not call Scheme");
        let outer = Some(entries.current.replace(identity)).filter(|&id| id != 0).map(|id| {
            entries.waiting.borrow_mut().push(id);
            (
                SAVED.map(|r| Root::new(vm, vm.registers[r as usize].replace(Value::FALSE))),
                vm.link()[1],
            )
        });
        Entered { vm, outer }
    }
}

/// Ends an entry that is inside no other when dropped.
struct Outermost(Vm);

impl Drop for Outermost {
    #[inline(always)]
    fn drop(&mut self) {
        self.0.entries.is_running.set(false);
        self.0.entries.current.set(0);
        SAVED.into_iter().for_each(|register| self.0.set_register(register, Value::FALSE));
    }
}

impl Drop for Entered {
    #[inline]
    fn drop(&mut self) {
        let (vm, entries) = (self.vm, &self.vm.entries);
        drop(Outermost(vm));
        entries.current.set(entries.waiting.borrow_mut().pop().unwrap_or(0));
        if let Some(([frames, winder, handlers], words)) = &self.outer {
            vm.set_link([frames.get(vm), *words]);
            vm.set_register(Register::Winder, winder.get(vm));
            vm.set_register(Register::Handlers, handlers.get(vm));
        }
    }
}

impl Vm {
    /// Whether Scheme code is under way, and not waiting for Rust code that may call it again.
    #[inline]
    pub(crate) fn is_running(self) -> bool {
        self.entries.is_running.get()
    }

    /// Calls `procedure`. Its continuations can be entered only until it returns.
    ///
    /// # Safety
    /// This is a safepoint: afterwards, only the result and rooted values may be used.
    #[inline(always)]
    pub unsafe fn call(self, procedure: Value, arguments: &[Value]) -> Result<Value, Unwind> {
        let (entries, sp) = (&self.entries, self.stack.base());
        let identity = 2 + entries.made.replace(entries.made.get() + 1);
        if entries.current.get() != 0 || arguments.len() > WORDS_PER_FUEL || !self.is_undisturbed()
        {
            return self.enter(identity, procedure, arguments);
        }
        // Most calls from Rust are outermost and short, and need not see the trampoline at all.
        entries.current.set(identity);
        entries.is_running.set(true);
        let _entered = Outermost(self);
        self.heap.fuel.set(self.time_slice.start() as isize - 1);
        self.parked.entry.set(None);
        // A wider copy of words that were just stored would stall the processor.
        for (slot, &argument) in arguments.iter().enumerate() {
            sp.0.add(slot).write_volatile(argument);
        }
        let Bounce(()) = call_spilled(self, sp, procedure, arguments.len(), None);
        self.run_to_the_end()
    }

    #[inline(always)]
    unsafe fn run_to_the_end(self) -> Result<Value, Unwind> {
        if self.parked.entry.get().is_some() {
            trampoline::run(self);
        }
        if self.entries.unwinding.borrow().is_none() {
            return Ok(self.parked.registers.get()[0]);
        }
        Err(self.clean_up())
    }

    /// Puts right what an entry that gave no result has left behind, and says why it ended.
    #[cold]
    unsafe fn clean_up(self) -> Unwind {
        let unwind = self.entries.unwinding.take().expect("the entry has been abandoned");
        undo_bindings(self, |undo| {
            self.set_link([Value::FALSE, Value::index(0)]);
            self.park_call(undo, &[]);
            self.watch.with_grace(|| trampoline::run(self));
            self.entries.unwinding.take().is_none()
        });
        if matches!(unwind, Unwind::Stopped(_)) && self.entries.waiting.borrow().is_empty() {
            self.alarm.acknowledge();
        }
        unwind
    }

    /// Calls `procedure` for a prompt: a later call of this kind may enter its continuations.
    ///
    /// # Safety
    /// As for [`call`](Self::call).
    pub unsafe fn call_at_prompt(self, procedure: Value) -> Result<Value, Unwind> {
        self.enter(1, procedure, &[])
    }

    unsafe fn enter(self, identity: usize, f: Value, arguments: &[Value]) -> Result<Value, Unwind> {
        let _entered = Entered::new(self, identity);
        self.park_call(f, arguments);
        self.run_to_the_end()
    }

    /// Has the trampoline call `f` at the bottom of the stack.
    unsafe fn park_call(self, f: Value, arguments: &[Value]) {
        unsafe fn start(vm: Vm, sp: Sp, f: Value, count: Value, _: Value, _: Value) -> Bounce {
            call_spilled(vm, sp, f, count.bits() as usize >> 3, None)
        }

        let count = arguments.len();
        let sp = self.make_room(self.stack.base(), 0, count);
        sp.0.copy_from_nonoverlapping(arguments.as_ptr(), count);
        let Bounce(()) =
            suspend(self, sp, 1, count as u32, start, [f, Value::index(count), NONE, NONE]);
    }
}

/// Ends the innermost entry with its result.
#[inline]
pub(super) fn finish(vm: Vm, result: Value) -> Bounce {
    vm.parked.entry.set(None);
    vm.parked.registers.set([result, NONE, NONE, NONE]);
    Bounce(())
}

/// Ends the innermost entry at once. No `after` thunk runs, but dynamic bindings are undone.
pub(crate) fn abandon(vm: Vm, unwind: Unwind) -> Bounce {
    vm.parked.entry.set(None);
    *vm.entries.unwinding.borrow_mut() = Some(unwind);
    Bounce(())
}

/// Runs the `after` thunks of the innermost entry, then ends it.
///
/// # Safety
/// The convention must hold.
#[cold]
pub(crate) unsafe fn leave(vm: Vm, sp: Sp, unwind: Unwind) -> Bounce {
    static LEFT: ReturnPoint = ReturnPoint::hidden(left, 1);
    unsafe fn left(vm: Vm, sp: Sp, _: Value) -> Bounce {
        let unwind = sp.pop(1).get(0).as_native::<Unwind>().cloned();
        abandon(vm, unwind.expect("`leave` pushed it"))
    }
    wind_to(vm, vm.make_room(sp, 0, 5).push_frame(&[vm.native(unwind)], &LEFT), Value::FALSE)
}

/// Runs Rust code that may call Scheme, from inside an entry. Gives the new `sp` with its result;
/// the caller must then suspend, since its fuel is gone.
///
/// # Safety
/// The convention must hold. This is a safepoint.
pub unsafe fn outside<R>(vm: Vm, sp: Sp, run: impl FnOnce() -> R) -> (Sp, R) {
    vm.evict(sp, 0);
    vm.entries.is_running.set(false);
    let result = run();
    vm.entries.is_running.set(true);
    vm.heap.fuel.set(0);
    (vm.stack.base(), result)
}

/// Carries on, in the current entry, what ended an inner one.
///
/// # Safety
/// The convention must hold.
#[cold]
pub unsafe fn resume_unwinding(vm: Vm, sp: Sp, unwind: Unwind) -> Bounce {
    match unwind {
        Unwind::Raised(object, _) => exception::raise(vm, sp, NONE, object.get(vm), NONE, NONE),
        Unwind::Escape(k, result) => {
            continuation::throw(vm, sp, k.get(vm), result.get(vm), NONE, NONE)
        }
        Unwind::Exit(_) | Unwind::Panic(_) => leave(vm, sp, unwind),
        Unwind::Stopped(_) => abandon(vm, unwind),
    }
}
