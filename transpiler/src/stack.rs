//! The native stack. The expander and the passes recurse as deeply as the code nests.

use schemite_runtime::heap::system_memory;
use schemite_runtime::native_stack::{self, Mark};
use std::cell::Cell;
use std::sync::Mutex;

/// The sizes tried for the pipeline's own thread. Only what is touched takes memory.
const LARGE_STACKS: [usize; 4] = [1 << 30, 1 << 27, 1 << 24, 1 << 22];

/// Where the process's addresses are limited, that stack leaves the rest of them to the heap.
const SHARE_OF_ADDRESSES: usize = 4;

/// What is taken to be left of a stack whose size is not known.
const ASSUMED_ROOM: usize = 2 << 20;

/// The expander takes this part of a stack, since a later pass may need more for the same code.
const EXPANDER_SHARE: usize = 4;

/// The part of this thread's stack that the expander may use.
#[derive(Clone, Copy)]
struct Share {
    start: Mark,
    bytes: usize,
    /// Whether the stack is that of a program that has called `eval`, and so may be small.
    is_borrowed: bool,
}

thread_local!(static SHARE: Cell<Option<Share>> = const { Cell::new(None) });

/// Whether the expander has used its share of the stack.
pub fn is_exhausted() -> bool {
    is_exhausted_with(0)
}

/// Whether it would have with `more` bytes.
pub fn is_exhausted_with(more: usize) -> bool {
    SHARE.get().is_some_and(|share| share.start.distance() + more > share.bytes)
}

/// Whether the pipeline is running on its caller's stack.
pub fn is_borrowed() -> bool {
    SHARE.get().is_some_and(|share| share.is_borrowed)
}

/// Runs `job` with a share of what is left of the stack, unless the thread has been given one.
pub fn guarded<R>(job: impl FnOnce() -> R) -> R {
    /// A panic in a Rust function that a transformer calls passes through here.
    struct Restore(Option<Share>);
    impl Drop for Restore {
        fn drop(&mut self) {
            SHARE.set(self.0);
        }
    }

    let outer = Restore(SHARE.get());
    let room = Mark::floor().map_or(ASSUMED_ROOM, Mark::room);
    let bytes = (room / EXPANDER_SHARE).min(native_stack::allowance());
    SHARE.set(outer.0.or(Some(Share { start: Mark::here(), bytes, is_borrowed: true })));
    job()
}

/// Runs `job` on a new thread, which has a large stack and a Scheme heap of its own.
pub fn on_large_stack<R: Send>(job: impl FnOnce() -> R + Send) -> R {
    let job = Mutex::new(Some(job));
    let run = || job.lock().ok().and_then(|mut job| job.take()).map(|job| job());
    let result = std::thread::scope(|scope| {
        let spawn = |size: usize| {
            let thread =
                std::thread::Builder::new().stack_size(size).spawn_scoped(scope, move || {
                    let bytes = size / EXPANDER_SHARE;
                    SHARE.set(Some(Share { start: Mark::here(), bytes, is_borrowed: false }));
                    run()
                });
            thread.ok()
        };
        let most =
            system_memory::addresses_left().map_or(usize::MAX, |left| left / SHARE_OF_ADDRESSES);
        match LARGE_STACKS.into_iter().filter(|&size| size <= most).find_map(spawn) {
            Some(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            None => guarded(run),
        }
    });
    result.expect("the job is taken once")
}
