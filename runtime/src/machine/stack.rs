//! The Scheme stack, and the frames that have left it for the heap.
//!
//! Capturing a continuation, or running out of room, moves the whole stack into one heap object.
//! Returning to the bottom of the stack copies a few of those frames back.

use super::trampoline::{FUEL, SPARE_FUEL, WORDS_PER_FUEL};
use super::{Bounce, Register, ReturnPoint, Vm, entry, ret};
use crate::heap::{Block, Header, Kind};
use crate::value::{Value, tag};
use std::cell::{Cell, RefCell};

/// The size of the stack of a thread's machine, and that of an engine, of which there may be many.
pub(super) const STACK_WORDS: usize = 1 << 20;
pub(super) const ROAMING_WORDS: usize = 1 << 14;

/// What may be pushed between two safepoints.
const RESERVE_WORDS: usize = (FUEL + SPARE_FUEL) * WORDS_PER_FUEL;

/// A return to the bottom of the stack copies one frame back, or as many as fit in a number of
/// words. That starts small, since a generator soon leaves again, and grows if returns go on.
const REFILL_WORDS: std::ops::Range<usize> = 4..256;

/// The fields of a [`Kind::Frames`] object that link it to the frames below; the frames follow.
const LINK_FIELDS: usize = 2;

/// A position on the Scheme stack, which grows upwards.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
#[repr(transparent)]
pub struct Sp(pub(super) *mut Value);

impl Sp {
    /// The value in a slot of the frame.
    ///
    /// # Safety
    /// The slot must hold a value.
    #[inline(always)]
    pub unsafe fn get(self, slot: usize) -> Value {
        *self.0.add(slot)
    }

    /// Fills a slot of the frame.
    ///
    /// # Safety
    /// Fuel must have been spent on the slot.
    #[inline(always)]
    pub unsafe fn set(self, slot: usize, value: Value) {
        // Otherwise LLVM tries to vectorise the filling of a large frame, which takes it seconds.
        self.0.add(slot).write_volatile(value);
    }

    /// Closes a frame of `slots` slots, and gives the base of the next.
    ///
    /// # Safety
    /// The slots must hold values, and be as many as `point` says.
    #[inline(always)]
    pub unsafe fn push(self, slots: usize, point: &'static ReturnPoint) -> Sp {
        self.set(slots, point.word());
        self.above(slots + 1)
    }

    /// Reopens the frame of `slots` slots that has just been returned to.
    #[inline(always)]
    pub fn pop(self, slots: usize) -> Sp {
        Sp(self.0.wrapping_sub(slots + 1))
    }

    /// The position `slots` further up.
    #[inline(always)]
    pub fn above(self, slots: usize) -> Sp {
        Sp(self.0.wrapping_add(slots))
    }

    /// The address of the first slot.
    #[inline(always)]
    pub fn as_ptr(self) -> *mut Value {
        self.0
    }

    /// The first `count` slots.
    ///
    /// # Safety
    /// They must hold values, and not be changed while the slice is used.
    #[inline(always)]
    pub unsafe fn slots<'a>(self, count: usize) -> &'a [Value] {
        std::slice::from_raw_parts(self.0, count)
    }

    /// Pushes a whole frame.
    ///
    /// # Safety
    /// As for `set` and `push`.
    #[inline(always)]
    pub unsafe fn push_frame(self, slots: &[Value], point: &'static ReturnPoint) -> Sp {
        self.0.copy_from_nonoverlapping(slots.as_ptr(), slots.len());
        self.push(slots.len(), point)
    }
}

pub(super) struct Stack {
    /// The base of the lowest frame.
    base: Cell<Sp>,
    /// Where the reserve begins.
    limit: Cell<Sp>,
    /// How many words of the frames in [`Register::Frames`] belong to the current continuation.
    pub linked_words: Cell<usize>,
    refill_words: Cell<usize>,
    memory: RefCell<Block>,
}

static BOTTOM: ReturnPoint = ReturnPoint::hidden(refill, 0);

impl Stack {
    pub fn new(words: usize) -> Stack {
        let nowhere = || Cell::new(Sp(std::ptr::null_mut()));
        let base = nowhere();
        let limit = nowhere();
        let memory = RefCell::new(Block::new(0));
        let (linked_words, refill_words) = Default::default();
        let stack = Stack { base, limit, linked_words, refill_words, memory };
        stack.replace_memory(words);
        stack
    }

    fn replace_memory(&self, words: usize) -> Block {
        let block = Block::new(words + RESERVE_WORDS);
        // SAFETY: the block is not empty.
        self.base.set(unsafe { Sp(block.start()).push(0, &BOTTOM) });
        self.limit.set(Sp(block.start()).above(words));
        self.memory.replace(block)
    }

    #[inline(always)]
    pub fn base(&self) -> Sp {
        self.base.get()
    }

    #[inline(always)]
    pub fn has_room(&self, sp: Sp, words: usize) -> bool {
        // On a 32-bit target, the sum may not be an address.
        sp.0.addr() as u64 + 8 * words as u64 <= self.limit.get().0.addr() as u64
    }

    #[inline(always)]
    pub fn depth(&self, sp: Sp) -> usize {
        (sp.0.addr() - self.base().0.addr()) / 8
    }
}

impl Vm {
    /// Makes room for `words` slots at `sp`, of which the first `kept` are in use. The stack may
    /// move, so the result replaces `sp`.
    ///
    /// # Safety
    /// The convention must hold.
    #[inline]
    pub unsafe fn make_room(self, sp: Sp, kept: usize, words: usize) -> Sp {
        if self.stack.has_room(sp, words) { sp } else { self.evict_and_grow(sp, kept, words) }
    }

    #[cold]
    unsafe fn evict_and_grow(self, sp: Sp, kept: usize, words: usize) -> Sp {
        let sp = self.evict(sp, kept);
        if !self.stack.has_room(sp, words) {
            let _old_memory = self.stack.replace_memory(words + STACK_WORDS);
            self.stack.base().0.copy_from_nonoverlapping(sp.0, kept);
        }
        self.stack.base()
    }

    /// Moves all frames below `sp` to the heap, and the first `kept` slots to the base.
    ///
    /// # Safety
    /// The convention must hold.
    #[inline]
    pub(super) unsafe fn evict(self, sp: Sp, kept: usize) -> Sp {
        let (base, words) = (self.stack.base(), self.stack.depth(sp));
        if words > 0 {
            let start = self.heap.allocate_object(Header::new(Kind::Frames, LINK_FIELDS + words));
            start.add(1).cast::<[Value; LINK_FIELDS]>().write(self.link());
            copy_frames(base.0, start.add(1 + LINK_FIELDS), words);
            self.set_link([Value::from_address(start, tag::OBJECT), Value::index(words)]);
            if kept > 0 {
                base.0.copy_from(sp.0, kept);
            }
        }
        base
    }

    /// The frames below the stack, as an object and how many of its words count.
    #[inline(always)]
    pub(super) fn link(self) -> [Value; 2] {
        [self.register(Register::Frames), Value::index(self.stack.linked_words.get())]
    }

    #[inline(always)]
    pub(super) fn set_link(self, [frames, words]: [Value; 2]) {
        self.set_register(Register::Frames, frames);
        self.stack.linked_words.set(words.bits() as usize >> 3);
        self.stack.refill_words.set(REFILL_WORDS.start);
    }
}

/// Copies frames. A few are likely to have just been written a word at a time, and a wider read
/// would have to wait for those writes to reach the cache.
///
/// # Safety
/// As for [`std::ptr::copy_nonoverlapping`].
#[inline(always)]
unsafe fn copy_frames(from: *const Value, to: *mut Value, words: usize) {
    if words > 16 {
        return to.copy_from_nonoverlapping(from, words);
    }
    (0..words).for_each(|index| to.add(index).write(from.add(index).read_volatile()));
}

/// The frames that `link` names, and the link to those below them.
///
/// # Safety
/// `link` must come from [`Vm::link`], and the slice must be let go by the next safepoint.
#[inline(always)]
pub(super) unsafe fn follow<'a>([frames, words]: [Value; 2]) -> Option<(&'a [Value], [Value; 2])> {
    frames.is_true().then(|| {
        let fields = frames.address(tag::OBJECT).add(1);
        let words = Sp(fields).above(LINK_FIELDS).slots(words.bits() as usize >> 3);
        (words, fields.cast::<[Value; LINK_FIELDS]>().read())
    })
}

/// Where the lowest frame returns to.
unsafe fn refill(vm: Vm, sp: Sp, result: Value) -> Bounce {
    let Some((words, next)) = follow(vm.link()) else { return entry::finish(vm, sp, result) };
    let wanted = vm.stack.refill_words.get();
    let mut left = ReturnPoint::split_top(words).0;
    while !left.is_empty() {
        let below = ReturnPoint::split_top(left).0;
        if words.len() - below.len() > wanted {
            break;
        }
        left = below;
    }
    if left.is_empty() {
        vm.set_link(next);
    } else {
        vm.stack.linked_words.set(left.len());
    }
    vm.stack.refill_words.set((2 * wanted).min(REFILL_WORDS.end));
    let taken = &words[left.len()..];
    let sp = vm.make_room(sp, 0, taken.len());
    copy_frames(taken.as_ptr(), sp.0, taken.len());
    ret(vm, sp.above(taken.len()), result)
}
