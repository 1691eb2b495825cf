//! What a plain function has of the machine, and when it must give the machine a turn.

use super::{Boxable, Plain, provided};
use crate::machine::{Global, Vm};
use crate::native_stack::Mark;
use crate::value::Value;
use std::mem::MaybeUninit;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

/// The words that plain code may box, where it was not expected to allocate, between collections.
const MAX_BOXED_WORDS: usize = 1 << 20;

/// The most native stack that the recursion of plain functions may take.
const RECURSION_BYTES: usize = 2 << 20;

/// The same for a linear one. The processor predicts only the last few dozen native returns, so
/// general code is quicker at a deep one.
const LINEAR_RECURSION_BYTES: usize = 32 << 10;

/// How much a plain function may do, with all that it calls.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub enum Extent {
    /// It takes constant time.
    Brief,
    /// It loops.
    Loop,
    /// It calls itself from one place, and has no effects.
    LinearRecursion,
    /// It recurs in any other way, or makes a long chain of calls.
    Recursion,
}

/// The first parameter of a plain function.
pub struct Context {
    /// The machine, for primitives.
    pub vm: Vm,
    alarm: *const AtomicUsize,
    /// How far recursion may go.
    floor: Mark,
}

impl Context {
    /// The context for a function of this `extent`. Only a brief one may run while time slices are
    /// counted, since plain code has none.
    ///
    /// # Safety
    /// It must be given only to functions as the emitter made them. There must be no safepoint, and
    /// no other call of this, while it or anything that they made is in use.
    #[inline(always)]
    pub(crate) unsafe fn open<'a>(vm: Vm, extent: Extent) -> Plain<&'a Context> {
        static RAISED: AtomicUsize = AtomicUsize::new(1);
        let is_lasting = !matches!(extent, Extent::Brief);
        provided(!(is_lasting && vm.counts_time_slices()), ())?;
        let is_upset = is_lasting && vm.is_plain_code_to_be_upset();
        let alarm = if is_upset { &RAISED } else { vm.alarm.word() };
        let floor = match extent {
            Extent::Brief | Extent::Loop => Mark::default(),
            Extent::LinearRecursion => vm.recursion_floor(LINEAR_RECURSION_BYTES),
            Extent::Recursion => vm.recursion_floor(RECURSION_BYTES),
        };
        // SAFETY: the room is as many words as a context, and no other is in use.
        unsafe {
            let room = vm.plain_context.as_ptr();
            room.write(std::mem::transmute::<Context, MaybeUninit<[usize; 3]>>(Context {
                vm,
                alarm,
                floor,
            }));
            Ok(&*room.cast())
        }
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
