//! Entering Scheme from Rust, and leaving it.
//!
//! Each entry starts with an empty stack, no winders and no handlers, so a continuation never
//! includes Rust frames. What cannot be settled inside an entry comes out as an [`Unwind`].

use super::trampoline::WORDS_PER_FUEL;
use super::winding::{undo_bindings, wind_to};
use super::{Backtrace, Bounce, Register, ReturnPoint, Sp, Stop, Vm};
use super::{call_spilled, continuation, exception, suspend, task, trampoline};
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
    /// A limit was reached, or there was an interrupt.
    Stopped(Stop),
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
    /// The entry that the running frames were begun by. That is another than the current one after a
    /// continuation of a call that has ended is entered, as a generator's is.
    pub lineage: Cell<usize>,
    made: Cell<usize>,
    /// The entries further out, which wait for Rust code to return, each with its lineage.
    waiting: RefCell<Vec<[usize; 2]>>,
    pub tasks: task::Tasks,
    /// Whether the stack holds frames.
    is_running: Cell<bool>,
    unwinding: RefCell<Option<Unwind>>,
}

impl Entries {
    #[inline(always)]
    pub fn current(&self) -> usize {
        self.current.get()
    }

    /// An identity that no entry has had. That of the prompt is 1.
    #[inline(always)]
    pub fn new_identity(&self) -> usize {
        2 + self.made.replace(self.made.get() + 1)
    }

    /// The identity of the entry that all others are inside.
    pub fn outermost(&self) -> usize {
        self.waiting.borrow().first().map_or(self.current.get(), |entry| entry[0])
    }

    /// Runs `job` as if Scheme code were under way, so that nothing in it can enter.
    pub fn refusing_calls<R>(&self, job: impl FnOnce() -> R) -> R {
        let was_running = self.is_running.replace(true);
        let result = job();
        self.is_running.set(was_running);
        result
    }

    pub fn is_waiting(&self, entry: usize) -> bool {
        self.waiting.borrow().as_flattened().contains(&entry)
    }
}

/// Starts an entry, and puts back the one around it when dropped, even by a panic.
pub(super) struct Entered {
    vm: Vm,
    outer: Option<([Root; 4], Value)>,
}

/// The registers that each entry has for itself.
pub(super) const SAVED: [Register; 4] =
    [Register::Frames, Register::Winder, Register::Handlers, Register::Visitor];

impl Entered {
    #[inline]
    pub fn new(vm: Vm, identity: usize) -> Entered {
        let entries = &vm.entries;
        assert!(!entries.is_running.replace(true), "a primitive must not call Scheme");
        let lineage = entries.lineage.replace(identity);
        let outer = Some(entries.current.replace(identity)).filter(|&id| id != 0).map(|id| {
            entries.waiting.borrow_mut().push([id, lineage]);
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
        let [current, lineage] = entries.waiting.borrow_mut().pop().unwrap_or_default();
        entries.current.set(current);
        entries.lineage.set(lineage);
        if let Some((registers, words)) = &self.outer {
            vm.restore(registers.each_ref().map(|root| root.get(vm)), *words);
        }
    }
}

impl Vm {
    /// Fills the [`SAVED`] registers. So many `words` of the frames count.
    pub(super) fn restore(self, contents: [Value; 4], words: Value) {
        SAVED.into_iter().zip(contents).for_each(|(register, it)| self.set_register(register, it));
        self.set_link([contents[0], words]);
    }

    /// Whether Scheme code is under way, and not waiting for Rust code that may call it again.
    #[inline]
    pub(crate) fn is_running(self) -> bool {
        self.entries.is_running.get()
    }

    /// Runs the host's `job` where raw values may be about: nothing in it can call Scheme or collect.
    pub(crate) fn refusing_calls<R>(self, job: impl FnOnce() -> R) -> R {
        self.entries.refusing_calls(job)
    }

    /// Calls `procedure`. Only until that is over can its continuations return from it.
    ///
    /// # Safety
    /// This is a safepoint: afterwards, only the result and rooted values may be used.
    #[inline(always)]
    pub unsafe fn call(self, procedure: Value, arguments: &[Value]) -> Result<Value, Unwind> {
        let (entries, sp) = (&self.entries, self.stack.base());
        let identity = entries.new_identity();
        if entries.current.get() != 0 || arguments.len() > WORDS_PER_FUEL || !self.is_undisturbed()
        {
            return self.enter(identity, procedure, arguments);
        }
        // Most calls from Rust are outermost and short, and need not see the trampoline at all.
        entries.current.set(identity);
        entries.lineage.set(identity);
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
    pub(super) unsafe fn run_to_the_end(self) -> Result<Value, Unwind> {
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
            self.entries.lineage.set(self.entries.current());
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
    pub(super) unsafe fn park_call(self, f: Value, arguments: &[Value]) {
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

/// Returns from the last frame.
///
/// # Safety
/// The convention must hold.
#[inline]
pub(super) unsafe fn finish(vm: Vm, sp: Sp, result: Value) -> Bounce {
    if vm.entries.lineage.get() != vm.entries.current() {
        return continuation::turn_back(vm, sp);
    }
    deliver(vm, result)
}

/// Ends the innermost entry with a result.
#[inline]
pub(super) fn deliver(vm: Vm, result: Value) -> Bounce {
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
    vm.end_time_slice();
    vm.entries.is_running.set(false);
    let result = run();
    vm.entries.is_running.set(true);
    vm.end_time_slice();
    (vm.stack.base(), result)
}

/// Carries on, in the current entry, what ended an inner one.
///
/// # Safety
/// The convention must hold.
#[cold]
pub unsafe fn resume_unwinding(vm: Vm, sp: Sp, unwind: Unwind) -> Bounce {
    match unwind {
        Unwind::Raised(object, inner) => {
            exception::raise(vm, inner.push(vm, sp), NONE, object.get(vm), NONE, NONE)
        }
        Unwind::Escape(k, result) => {
            continuation::throw(vm, sp, k.get(vm), result.get(vm), NONE, NONE)
        }
        Unwind::Exit(_) | Unwind::Panic(_) => leave(vm, sp, unwind),
        Unwind::Stopped(_) => abandon(vm, unwind),
    }
}
