//! An allocator that counts what each thread holds.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

thread_local! {
    static HELD: Cell<isize> = const { Cell::new(0) };
    static BLOCKS: Cell<isize> = const { Cell::new(0) };
    static PEAK: Cell<isize> = const { Cell::new(0) };
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn note(change: isize) {
    HELD.set(HELD.get() + change);
    PEAK.set(PEAK.get().max(HELD.get()));
}

// SAFETY: each request goes to the system's allocator as it is.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        note(layout.size() as isize);
        BLOCKS.set(BLOCKS.get() + 1);
        // SAFETY: as above.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        note(-(layout.size() as isize));
        BLOCKS.set(BLOCKS.get() - 1);
        // SAFETY: as above.
        unsafe { System.dealloc(block, layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        note(size as isize - layout.size() as isize);
        // SAFETY: as above.
        unsafe { System.realloc(block, layout, size) }
    }
}

/// What some work added to the bytes that the thread holds.
#[derive(Debug)]
pub struct Growth {
    pub at_peak: usize,
    pub at_end: usize,
    /// How many more blocks it holds at the end.
    pub blocks: isize,
}

pub fn measure<R>(work: impl FnOnce() -> R) -> (R, Growth) {
    let (before, blocks) = (HELD.get(), BLOCKS.get());
    PEAK.set(before);
    let result = work();
    let over = |held: isize| (held - before).max(0) as usize;
    (
        result,
        Growth {
            at_peak: over(PEAK.get()),
            at_end: over(HELD.get()),
            blocks: BLOCKS.get() - blocks,
        },
    )
}
