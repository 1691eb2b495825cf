//! The heap of an engine, and what a host keeps of it between calls.
//!
//! Scripts need the expander, so `Engine` itself is in the `schemite` crate.

mod coroutine;
mod future;
mod handle;
mod lock;
mod stretch;

pub use coroutine::Coroutine;
pub(super) use future::Request;
pub use future::{Awaited, Call, Reply};
pub use handle::Handle;

use super::Error;
use super::convert::budget;
use crate::machine::{Access, Roaming, Vm};
use crate::port::{Captured, Redirections};
use lock::Lock;
use std::cell::OnceCell;
use std::sync::{Arc, Weak};

/// What is given the text that Scheme has written to a standard port.
pub type Sink = Box<dyn FnMut(&str) + Send>;

/// What an engine has of the world outside it.
#[derive(Default)]
pub struct Surroundings {
    /// Whether it may use files, processes and the environment.
    pub has_system: bool,
    /// What stands in for standard input.
    pub input: Option<Vec<u8>>,
    /// What stands in for standard output, and for standard error.
    pub sinks: [Option<Sink>; 2],
}

/// A machine that one thread at a time may enter.
pub struct Core(Lock<Inside>);

struct Inside {
    machine: Roaming,
    sinks: [Option<Sink>; 2],
}

/// The way from a machine back to its engine.
#[derive(Default)]
struct Home(OnceCell<Weak<Core>>);

impl Core {
    /// A new heap.
    pub fn new(Surroundings { has_system, input, sinks }: Surroundings) -> Arc<Core> {
        Arc::new_cyclic(|core| {
            let mut machine = Roaming::new();
            let prepare = |vm: Vm| {
                vm.granted_access.set(if has_system { Access::All } else { Access::None });
                vm.extension::<Home>().0.get_or_init(|| core.clone());
                let redirections = vm.extension::<Redirections>();
                redirections.input.replace(input);
                redirections
                    .outputs
                    .replace(sinks.each_ref().map(|it| it.as_ref().map(|_| Captured::default())));
            };
            // SAFETY: it holds no value, and does not keep the machine.
            unsafe { machine.visit(prepare) };
            Core(Lock::new(Inside { machine, sinks }))
        })
    }

    /// Runs `job` with this as the current heap, once no other thread is in it.
    pub fn enter<R>(&self, job: impl FnOnce() -> Result<R, Error>) -> Result<R, Error> {
        let mut inside = self.0.lock()?;
        let Inside { machine, sinks } = &mut *inside;
        let has_sinks = sinks.iter().any(Option::is_some);
        let visit = |vm: Vm| {
            let result = budget::afresh(job);
            if vm.heap.prepare_to_idle() {
                // SAFETY: the job is over. A heap that is too large will stop the next call.
                drop(unsafe { vm.collect_if_due() });
            }
            (result, has_sinks.then(|| take_output(vm)))
        };
        // SAFETY: `job` is safe code, which has only handles.
        let (result, output) = unsafe { machine.visit(visit) };
        for (sink, bytes) in sinks.iter_mut().zip(output.into_iter().flatten()) {
            if let Some(sink) = sink.as_mut().filter(|_| !bytes.is_empty()) {
                sink(&String::from_utf8_lossy(&bytes));
            }
        }
        result
    }
}

fn take_output(vm: Vm) -> [Vec<u8>; 2] {
    let outputs = vm.extension::<Redirections>().outputs.borrow().clone();
    outputs.map(|bytes| bytes.map(|bytes| bytes.take()).unwrap_or_default())
}
