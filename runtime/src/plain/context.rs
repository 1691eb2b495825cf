//! What a plain function has of the machine, and when it must give the machine a turn.

use super::{Boxable, Plain, provided};
use crate::machine::{Global, Vm};
use crate::native_stack::Mark;
use crate::value::Value;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

/// The words that plain code may box, where it was not expected to allocate, between collections.
const MAX_BOXED_WORDS: usize = 1 << 20;

/// The first parameter of a plain function.
pub struct Context {
    /// The machine, for primitives.
    pub vm: Vm,
    alarm: *const AtomicUsize,
    /// How far recursion may go.
    floor: Mark,
}

impl Context {
    /// For a function that has no loop and no recursion.
    ///
    /// # Safety
    /// It must be given only to functions as the emitter made them. There must be no safepoint
    /// while it, or anything that they made, is in use.
    #[inline(always)]
    pub(crate) unsafe fn brief(vm: Vm) -> Context {
        Context { vm, alarm: vm.alarm.word(), floor: Mark::default() }
    }

    /// For one that has no recursion. There is none while time slices are counted, since plain code
    /// has none.
    ///
    /// # Safety
    /// As for [`brief`](Self::brief).
    #[inline(always)]
    pub(crate) unsafe fn lasting(vm: Vm) -> Plain<Context> {
        static RAISED: AtomicUsize = AtomicUsize::new(1);
        let alarm = if vm.is_plain_code_to_be_upset() { &RAISED } else { vm.alarm.word() };
        provided(!vm.counts_time_slices(), Context { vm, alarm, floor: Mark::default() })
    }

    /// For any function.
    ///
    /// # Safety
    /// As for [`brief`](Self::brief).
    #[inline(always)]
    pub(crate) unsafe fn deep(vm: Vm) -> Plain<Context> {
        // SAFETY: the caller's promise is passed on.
        Ok(Context { floor: vm.recursion_floor(), ..unsafe { Context::lasting(vm) }? })
    }

    /// Leaves if the host wants the machine's attention. Each turn of a loop calls this.
    #[inline(always)]
    pub fn poll(&self) -> Plain<()> {
        // SAFETY: the word is a static or the machine's, which outlives the context.
        provided(unsafe { &*self.alarm }.load(Relaxed) == 0, ())
    }

    /// Like [`poll`](Self::poll), in a loop that allocates: it also leaves for a collection.
    #[inline(always)]
    pub fn poll_heap(&self) -> Plain<()> {
        provided(!self.vm.heap.wants_collection(), ())?;
        self.poll()
    }

    /// Like [`poll`](Self::poll), before a recursive call: it also leaves if the stack is deep.
    #[inline(always)]
    pub fn enter(&self) -> Plain<()> {
        provided(!self.floor.is_passed(), ())?;
        self.poll()
    }

    /// [Enters](Self::enter), and runs the `rest` of a recursive function. As only that is kept out
    /// of line, a base case is dealt with by the caller, without a call.
    #[inline(never)]
    pub fn recur<T>(&self, rest: impl FnOnce(&Context) -> Plain<T>) -> Plain<T> {
        self.enter()?;
        rest(self)
    }

    /// The content of a global.
    #[inline(always)]
    pub fn get(&self, global: Global) -> Value {
        // SAFETY: a module's code runs only in a thread that has begun to instantiate its imports.
        unsafe { global.get(self.vm) }
    }

    /// Changes a global.
    #[inline(always)]
    pub fn set(&self, global: Global, value: Value) {
        // SAFETY: as in `get`.
        unsafe { global.set(self.vm, value) }
    }

    /// `unboxed` as a Scheme value.
    #[inline(always)]
    pub fn value(&self, unboxed: impl Boxable) -> Value {
        unboxed.boxed(self)
    }

    /// Passes on the result of a primitive that seldom allocates. If it may have done so while a
    /// collection is due, the next poll leaves.
    #[inline(always)]
    pub fn tally(&self, result: Value) -> Value {
        if self.vm.heap.wants_collection() && result.is_pointer() {
            std::hint::cold_path();
            self.vm.alarm.hint();
        }
        result
    }

    /// Counts a small object that no [`poll_heap`](Self::poll_heap) is there for.
    #[inline]
    pub(super) fn count_boxed(&self, words: usize) {
        let boxed = &self.vm.heap.boxed_words;
        boxed.set(boxed.get() + words);
        if boxed.get() > MAX_BOXED_WORDS && self.vm.heap.wants_collection() {
            self.vm.alarm.hint();
        }
    }
}
