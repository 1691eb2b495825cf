//! The native stack. The expander and the passes recurse as deeply as the code nests.

use schemite_runtime::native_stack::Mark;
use std::cell::Cell;
use std::sync::Mutex;

/// The sizes tried for the pipeline's own thread. Only what is touched takes memory.
const LARGE_STACKS: [usize; 3] = [1 << 30, 1 << 27, 1 << 24];

/// What the expander may use of a stack whose size is not known.
const MODEST_BUDGET: usize = 1 << 19;

/// The expander takes this part of a stack, since a later pass may need more for the same code.
const EXPANDER_SHARE: usize = 4;

thread_local! {
    /// Where the expander's share of this thread's stack begins, and its size.
    static SHARE: Cell<Option<(Mark, usize)>> = const { Cell::new(None) };
}

/// Whether the expander has used its share of the stack.
pub fn is_exhausted() -> bool {
    SHARE.get().is_some_and(|(start, bytes)| start.distance() > bytes)
}

/// Runs `job` with a modest share of the stack, unless the thread has been given one.
pub fn guarded<R>(job: impl FnOnce() -> R) -> R {
    /// A panic in a Rust function that a transformer calls passes through here.
    struct Restore(Option<(Mark, usize)>);
    impl Drop for Restore {
        fn drop(&mut self) {
            SHARE.set(self.0);
        }
    }

    let outer = Restore(SHARE.get());
    SHARE.set(outer.0.or(Some((Mark::here(), MODEST_BUDGET))));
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
                    SHARE.set(Some((Mark::here(), size / EXPANDER_SHARE)));
                    run()
                });
            thread.ok()
        };
        match LARGE_STACKS.into_iter().find_map(spawn) {
            Some(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            None => guarded(run),
        }
    });
    result.expect("the job is taken once")
}
