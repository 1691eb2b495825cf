//! Cheney's copying collector. A minor collection promotes all that is live in the nursery; a
//! full one copies the old generation too.
//!
//! Every `unsafe fn` here relies on the heap being whole: each word that is scanned is an
//! immediate, a header, or a pointer to an initialised object of its tag.
#![allow(unsafe_op_in_unsafe_fn)]

use super::schedule::least_full_words;
use super::space::{Block, CHUNK_WORDS, copy_words, is_in_immutable_chunk};
use super::{Epoch, Header, Heap, Kind, LARGE_WORDS, OldGeneration};
use crate::machine::Code;
use crate::object::RECORD_TYPE_SIZE;
use crate::value::{Value, tag};
use std::any::Any;
use std::rc::Rc;
use std::sync::Arc;

/// What to collect.
#[derive(Clone, Copy)]
pub(crate) struct Collection {
    /// Collect the old generation even if it has not grown enough to call for that.
    pub force_full: bool,
    /// The words that generated code may allocate unchecked after this collection.
    pub reserve: usize,
    /// Verify the heap first and overwrite the nursery after, so that a stale pointer fails at once.
    pub poison: bool,
}

/// What a collection leaves for its caller, to be dealt with once the heap is whole again.
pub(crate) struct Remains {
    /// The Rust values of dead objects.
    pub dead: Vec<Box<dyn Any>>,
    /// Objects that only a guardian saved, each with that guardian.
    pub saved: Vec<(Value, Value)>,
    pub was_full: bool,
    /// Whether far less is live than was after the last full collection.
    pub has_shrunk: bool,
}

impl Heap {
    /// # Safety
    /// `roots` must be disjoint and, with the `Root`s, hold every value that is used afterwards.
    pub(crate) unsafe fn collect(&self, how: Collection, roots: &[*mut [Value]]) -> Remains {
        let old = self.old.borrow();
        let full = how.force_full || old.schedule.wants_full(old.load());
        drop(old);
        if how.poison {
            self.verify(roots, full);
        }
        let mut old = self.old.borrow_mut();
        let nursery = (self.nursery_start.get(), self.nursery_bytes.get());
        let remains = if full {
            Collector::<true> { old: &mut old, nursery, ephemerons: Vec::new() }.run(self, roots)
        } else {
            Collector::<false> { old: &mut old, nursery, ephemerons: Vec::new() }.run(self, roots)
        };
        if how.poison {
            let start = old.nursery.start();
            start.write_bytes(0xDB, self.next.get().offset_from_unsigned(start));
        }
        drop(old);
        self.adapt_nursery();
        self.empty_nursery(how.reserve);
        let Epoch { collections, full_collections } = self.epoch.get();
        let full_collections = full_collections + usize::from(full);
        self.epoch.set(Epoch { collections: collections + 1, full_collections });
        remains
    }
}

pub(super) struct Collector<'a, const FULL: bool> {
    pub old: &'a mut OldGeneration,
    /// The nursery's address and size in bytes.
    nursery: (u64, u64),
    /// The live ephemerons that scanning has found, and whose keys have not been looked at.
    pub ephemerons: Vec<*mut Value>,
}

impl<const FULL: bool> Collector<'_, FULL> {
    /// # Safety
    /// As for [`Heap::collect`].
    unsafe fn run(mut self, heap: &Heap, roots: &[*mut [Value]]) -> Remains {
        let (before, expected) = (self.old.load(), self.old.schedule.threshold.words);
        let mut vacated = Vec::new();
        let mut remembered = std::mem::take(&mut self.old.remembered);
        if FULL {
            vacated = self.old.objects.take_chunks();
            vacated.append(&mut self.old.immutable_pairs.take_chunks());
            self.old.unscanned_large.clear();
            remembered.clear();
        }
        remembered.drain(..).for_each(|slot| self.update(slot));
        self.old.remembered = remembered;

        for &range in roots {
            (0..range.len()).for_each(|i| self.update(range.cast::<Value>().add(i)));
        }
        let mut handles = self.old.roots.take(FULL);
        handles.retain(|handle| Rc::strong_count(handle) > 1);
        handles.iter().for_each(|handle| self.update(handle.as_ptr()));
        self.old.roots.old.append(&mut handles);
        let mut shared = self.old.shared_roots.take(FULL);
        shared.retain(|handle| Arc::strong_count(handle) > 1);
        shared.iter().for_each(|handle| self.update(handle.as_ptr()));
        self.old.shared_roots.old.append(&mut shared);

        let saved = self.trace();
        let dead = self.release_dead_owners();
        let nursery_words = heap.nursery_words.get();
        if FULL {
            heap.symbols.borrow_mut().rebuild(|symbol| self.survivor(symbol));
            self.sweep_large(least_full_words(nursery_words));
            let live = self.old.load();
            self.old.schedule.note_full(before, live, nursery_words);
            // Chunks that the heap will soon grow into are kept, to spare their page faults.
            let spaces = self.old.words() - self.old.owned_words;
            self.old.spare_chunks.append(&mut vacated);
            let expected = (2 * spaces).max(least_full_words(nursery_words));
            self.old.spare_chunks.truncate(expected / CHUNK_WORDS);
        } else {
            self.old.schedule.note_minor(nursery_words);
        }
        let has_shrunk = self.old.schedule.threshold.words < expected / 4;
        Remains { dead, saved, was_full: FULL, has_shrunk }
    }

    /// Scans until every object reached so far has had its fields updated. `reach` is shown each
    /// field as it was.
    ///
    /// # Safety
    /// The heap must be whole.
    pub unsafe fn scan_all(&mut self, reach: &mut impl FnMut(Value)) {
        loop {
            if let Some((start, end)) = self.old.objects.take_unscanned() {
                self.scan(start, end, reach);
            } else if let Some((start, end)) = self.old.immutable_pairs.take_unscanned() {
                self.scan(start, end, reach);
            } else if let Some(start) = self.old.unscanned_large.pop() {
                self.scan(start, start.add(start.cast::<Header>().read().words()), reach);
            } else {
                return;
            }
        }
    }

    /// Traced headers and code pointers read as immediates, so objects need no telling apart.
    ///
    /// # Safety
    /// The range must hold whole objects.
    #[inline(always)]
    unsafe fn scan(
        &mut self,
        mut word: *mut Value,
        end: *mut Value,
        reach: &mut impl FnMut(Value),
    ) {
        while word < end {
            if let Some(header) = Header::raw_in(*word) {
                if header.is(Kind::Ephemeron) {
                    self.ephemerons.push(word);
                }
                word = word.add(header.words());
            } else {
                reach(*word);
                self.update(word);
                word = word.add(1);
            }
        }
    }

    #[inline(always)]
    pub fn is_collected(&self, value: Value) -> bool {
        (FULL || value.bits().wrapping_sub(self.nursery.0) < self.nursery.1) && value.is_pointer()
    }

    /// # Safety
    /// `slot` must hold a value, and in a full collection must be updated only once.
    #[inline(always)]
    pub unsafe fn update(&mut self, slot: *mut Value) {
        if self.is_collected(*slot) {
            *slot = self.evacuate(*slot);
        }
    }

    /// # Safety
    /// `value` must point into the part of the heap that is being collected.
    #[inline(always)]
    unsafe fn evacuate(&mut self, value: Value) -> Value {
        let tag = value.tag();
        if tag == tag::PAIR {
            return self.evacuate_pair(value.address(tag::PAIR));
        }
        let from = value.address(tag);
        let first = *from;
        // No object starts with a word of its own tag, except for its new address.
        if first.tag() == tag {
            return first;
        }
        let words = match tag {
            tag::RECORD => {
                // A moved record type has lost only its header.
                let count = *first.address(tag::OBJECT).add(1 + RECORD_TYPE_SIZE);
                1 + (count.bits() >> 3) as usize
            }
            tag::PROCEDURE => match (*first.address(tag::FIXNUM).cast::<Code>()).captured {
                0 => return value,
                captured => 1 + captured,
            },
            _ => match from.cast::<Header>().read().words() {
                words if FULL && words > LARGE_WORDS => {
                    self.mark_large(from);
                    return value;
                }
                words => words,
            },
        };
        let to = self.old.objects.allocate(words, &mut self.old.spare_chunks);
        copy_words(from, to, words);
        *from = Value::from_address(to, tag);
        *from
    }

    /// # Safety
    /// As for `evacuate`.
    #[inline(always)]
    unsafe fn evacuate_pair(&mut self, from: *mut Value) -> Value {
        if *from != Value::MOVED {
            let is_old = FULL && (from as u64).wrapping_sub(self.nursery.0) >= self.nursery.1;
            let space = if is_old && is_in_immutable_chunk(from) {
                &mut self.old.immutable_pairs
            } else {
                &mut self.old.objects
            };
            let to = space.allocate(2, &mut self.old.spare_chunks);
            to.copy_from_nonoverlapping(from, 2);
            *from = Value::MOVED;
            *from.add(1) = Value::from_address(to, tag::PAIR);
        }
        *from.add(1)
    }

    /// # Safety
    /// `start` must be a large object.
    unsafe fn mark_large(&mut self, start: *mut Value) {
        let header = start.cast::<Header>();
        if !(*header).is_marked() {
            *header = (*header).with_mark_flipped();
            self.old.unscanned_large.push(start);
        }
    }

    /// Frees the dead large objects, but keeps as many of their blocks as fit in `room` words.
    ///
    /// # Safety
    /// Tracing must be over.
    unsafe fn sweep_large(&mut self, mut room: usize) {
        let is_dead = |block: &mut Block| {
            let header = block.start().cast::<Header>();
            *header = (*header).with_mark_flipped();
            (*header).is_marked()
        };
        let fits =
            |block: &Block| room.checked_sub(block.words()).map(|left| room = left).is_some();
        self.old.spare_large = self.old.large.extract_if(.., is_dead).filter(fits).collect();
        self.old.large_words = self.old.large.iter().map(|block| block.words()).sum();
    }

    /// Where `value` now is, if tracing has reached it.
    ///
    /// # Safety
    /// `value` must be as it was before this collection.
    pub unsafe fn survivor(&self, value: Value) -> Option<Value> {
        if !self.is_collected(value) {
            return Some(value);
        }
        let from = value.address(value.tag());
        let stays = match value.tag() {
            tag::PAIR => return (*from == Value::MOVED).then(|| *from.add(1)),
            tag if (*from).tag() == tag => return Some(*from),
            tag::PROCEDURE => (*(*from).address(tag::FIXNUM).cast::<Code>()).captured == 0,
            tag::OBJECT => from.cast::<Header>().read().is_marked(),
            _ => false,
        };
        stays.then_some(value)
    }
}
