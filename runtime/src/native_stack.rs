//! Measures the thread's own stack: how much has been used, and how much is left.

use crate::target::HAS_HIDDEN_STACK;
use std::cell::Cell;

/// Kept free for the frames of one primitive, or of one Rust function that Scheme calls.
const RESERVE_BYTES: usize = 48 << 10;

/// What nested calls may take unless the host says otherwise: half of what Rust gives a new thread.
const DEFAULT_ALLOWANCE: usize = if HAS_HIDDEN_STACK { 128 << 10 } else { 1 << 20 };

thread_local! {
    static FLOOR: Option<Mark> = lowest_address().map(Mark);
    static ALLOWANCE: Cell<Option<usize>> = const { Cell::new(None) };
}

/// A place on the native stack.
#[derive(Clone, Copy, Default)]
pub struct Mark(usize);

impl Mark {
    /// The caller's frame.
    #[inline(always)]
    pub fn here() -> Mark {
        let local = std::mem::MaybeUninit::<u8>::uninit();
        Mark((&raw const local).addr())
    }

    /// The end of this thread's stack, if the system says where that is.
    pub fn floor() -> Option<Mark> {
        FLOOR.with(|floor| *floor)
    }

    /// The place that is so many `bytes` deeper.
    #[inline(always)]
    pub(crate) fn lowered(self, bytes: usize) -> Mark {
        Mark(self.0.saturating_sub(bytes))
    }

    /// Whether the caller's frame is deeper than this place.
    #[inline(always)]
    pub(crate) fn is_passed(self) -> bool {
        Mark::here().0 < self.0
    }

    /// How many bytes lie between this place and the caller's frame.
    #[inline(always)]
    pub fn distance(self) -> usize {
        self.0.abs_diff(Mark::here().0)
    }

    /// How many bytes the caller may still use, if this is the [floor](Self::floor). On a stack
    /// that is not the thread's own, such as a coroutine's, the answer is too large to limit it.
    #[inline(always)]
    pub fn room(self) -> usize {
        Mark::here().0.wrapping_sub(self.0).saturating_sub(RESERVE_BYTES)
    }
}

/// How much of the stack the host allows nested callbacks, conversions and `eval`.
pub fn allowance() -> usize {
    ALLOWANCE.get().unwrap_or(DEFAULT_ALLOWANCE)
}

/// Sets this thread's [`allowance`], or gives it the default again. Returns the former setting.
pub(crate) fn allow(bytes: Option<usize>) -> Option<usize> {
    ALLOWANCE.replace(bytes)
}

/// The stack grows down to this address on each system that can be asked.
fn lowest_address() -> Option<usize> {
    cfg_select! {
        all(target_os = "linux", not(miri)) => {
            let mut attributes = std::mem::MaybeUninit::uninit();
            let (mut lowest, mut size) = (std::ptr::null_mut(), 0);
            // SAFETY: the first call fills the attributes in, and the others run only if it did.
            unsafe {
                // For the main thread, musl reports only the part that has been touched.
                let is_reliable = cfg!(target_env = "gnu") || libc::gettid() != libc::getpid();
                let attributes = attributes.as_mut_ptr();
                if is_reliable && libc::pthread_getattr_np(libc::pthread_self(), attributes) == 0 {
                    libc::pthread_attr_getstack(attributes, &mut lowest, &mut size);
                    libc::pthread_attr_destroy(attributes);
                }
            }
            (size > 0).then(|| lowest.addr())
        }
        target_os = "macos" => {
            // SAFETY: the calling thread is alive.
            unsafe {
                let thread = libc::pthread_self();
                let highest = libc::pthread_get_stackaddr_np(thread).addr();
                highest.checked_sub(libc::pthread_get_stacksize_np(thread))
            }
        }
        windows => {
            // SAFETY: this is the declaration in `processthreadsapi.h`, with references for pointers.
            #[link(name = "kernel32")]
            unsafe extern "system" {
                safe fn GetCurrentThreadStackLimits(lowest: &mut usize, highest: &mut usize);
            }
            let (mut lowest, mut highest) = (0, 0);
            GetCurrentThreadStackLimits(&mut lowest, &mut highest);
            Some(lowest)
        }
        // The linker puts the stack first in memory.
        target_family = "wasm" => Some(0),
        _ => None,
    }
}
