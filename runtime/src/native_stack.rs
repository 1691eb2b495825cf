//! Measures the thread's own stack, whichever way the target makes it grow.

/// A place on the native stack.
#[derive(Clone, Copy, Default)]
pub struct Mark(usize);

impl Mark {
    /// The caller's frame.
    #[inline(always)]
    pub fn here() -> Mark {
        let local = 0_u8;
        Mark((&raw const local).addr())
    }

    /// How many bytes lie between this place and the caller's frame.
    #[inline(always)]
    pub fn distance(self) -> usize {
        self.0.abs_diff(Mark::here().0)
    }
}
