//! The memory behind the heap: plain blocks, and spaces that grow by aligned chunks.

use crate::value::Value;
use std::alloc::{Layout, alloc, dealloc, handle_alloc_error};
use std::cmp::Ordering;
use std::ops::Range;
use std::ptr::null_mut;

/// A test for room adds a size to an address. So that this cannot wrap, no block ends nearer than
/// this to the top of the address space.
const OVERSHOOT_BYTES: usize = 8 << 20;

/// An owned run of uninitialised words. The system commits its pages as they are touched.
pub(crate) struct Block {
    start: *mut Value,
    layout: Layout,
}

impl Block {
    pub fn new(words: usize) -> Block {
        Block::aligned(words, 16)
    }

    fn aligned(words: usize, alignment: usize) -> Block {
        let layout = Layout::from_size_align(words.max(1).saturating_mul(8), alignment)
            .expect("sizes are checked against the heap limit");
        // SAFETY: the size is not zero.
        let start = unsafe { alloc(layout) }.cast::<Value>();
        if start.is_null() || start.addr() + layout.size() > usize::MAX - OVERSHOOT_BYTES {
            handle_alloc_error(layout);
        }
        Block { start, layout }
    }

    #[inline]
    pub fn start(&self) -> *mut Value {
        self.start
    }

    #[inline]
    pub fn words(&self) -> usize {
        self.layout.size() / 8
    }
}

impl Drop for Block {
    fn drop(&mut self) {
        // SAFETY: `aligned` allocated the block with this layout.
        unsafe { dealloc(self.start.cast(), self.layout) }
    }
}

/// Copies a run of words. Most are short, and a call of `memcpy` would cost more than the copying.
///
/// # Safety
/// As for [`std::ptr::copy_nonoverlapping`].
#[inline(always)]
pub(super) unsafe fn copy_words(from: *const Value, to: *mut Value, words: usize) {
    // SAFETY: the two runs that each arm copies lie within the whole, and together cover it.
    unsafe {
        let both_ends = |run: usize| {
            to.copy_from_nonoverlapping(from, run);
            to.add(words - run).copy_from_nonoverlapping(from.add(words - run), run);
        };
        match words {
            2..=4 => both_ends(2),
            5..=8 => both_ends(4),
            9..=16 => both_ends(8),
            _ => to.copy_from_nonoverlapping(from, words),
        }
    }
}

pub(super) const CHUNK_WORDS: usize = 1 << 17;

/// A chunk is aligned to its size, and its first word says whether its pairs are immutable.
///
/// # Safety
/// `address` must lie in a chunk.
#[inline(always)]
pub(super) unsafe fn is_in_immutable_chunk(address: *mut Value) -> bool {
    // SAFETY: `Space::add_chunk` wrote the first word of the chunk.
    unsafe { *address.map_addr(|a| a & !(CHUNK_WORDS * 8 - 1)) }.is_true()
}

/// Part of the old generation. Objects not yet scanned lie between `scanned` and `next`.
pub(super) struct Space {
    /// Each chunk, with the end of its objects once it is full.
    chunks: Vec<(Block, *mut Value)>,
    next: *mut Value,
    end: *mut Value,
    scanned_chunk: usize,
    scanned: *mut Value,
    immutable: bool,
}

impl Space {
    pub fn new(immutable: bool) -> Space {
        let (next, end, scanned) = (null_mut(), null_mut(), null_mut());
        Space { chunks: Vec::new(), next, end, scanned_chunk: 0, scanned, immutable }
    }

    #[inline(always)]
    pub fn allocate(&mut self, words: usize, spare: &mut Vec<Block>) -> *mut Value {
        if self.next.wrapping_add(words) > self.end {
            self.add_chunk(words, spare);
        }
        let start = self.next;
        self.next = start.wrapping_add(words);
        start
    }

    #[cold]
    fn add_chunk(&mut self, words: usize, spare: &mut Vec<Block>) {
        assert!(words < CHUNK_WORDS, "larger objects have blocks of their own");
        let block = spare.pop().unwrap_or_else(|| Block::aligned(CHUNK_WORDS, CHUNK_WORDS * 8));
        // SAFETY: the block is ours and is not empty.
        unsafe { block.start().write(Value::boolean(self.immutable)) };
        let first = block.start().wrapping_add(1);
        match self.chunks.last_mut() {
            Some((_, filled)) => *filled = self.next,
            None => self.scanned = first,
        }
        self.next = first;
        self.end = block.start().wrapping_add(CHUNK_WORDS);
        self.chunks.push((block, first));
    }

    /// The next run of whole objects that have not been scanned; they now count as scanned.
    #[inline]
    pub fn take_unscanned(&mut self) -> Option<(*mut Value, *mut Value)> {
        let start = self.scanned;
        if start == self.next {
            return None;
        }
        if self.scanned_chunk + 1 == self.chunks.len() {
            self.scanned = self.next;
            return Some((start, self.next));
        }
        let end = self.chunks[self.scanned_chunk].1;
        self.scanned_chunk += 1;
        self.scanned = self.chunks[self.scanned_chunk].0.start().wrapping_add(1);
        Some((start, end))
    }

    /// Every run of objects, and whether it has been scanned.
    pub fn runs(&self) -> impl Iterator<Item = (Range<*mut Value>, bool)> {
        self.chunks.iter().enumerate().flat_map(|(index, (block, filled))| {
            let start = block.start().wrapping_add(1);
            let end = if index + 1 == self.chunks.len() { self.next } else { *filled };
            let scanned = match index.cmp(&self.scanned_chunk) {
                Ordering::Less => end,
                Ordering::Equal => self.scanned,
                Ordering::Greater => start,
            };
            [(start..scanned, true), (scanned..end, false)]
        })
    }

    pub fn words(&self) -> usize {
        self.chunks.len() * CHUNK_WORDS - (self.end.addr() - self.next.addr()) / 8
    }

    /// Empties the space. Its objects stay readable while the returned chunks live.
    pub fn take_chunks(&mut self) -> Vec<Block> {
        let old = std::mem::replace(self, Space::new(self.immutable));
        old.chunks.into_iter().map(|(block, _)| block).collect()
    }
}
