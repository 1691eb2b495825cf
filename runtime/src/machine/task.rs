//! Tasks: calls from Rust that can pause, and be resumed by a later entry.
//!
//! A task that pauses leaves a *context*: a vector of its registers, the words of its frames, and its
//! lineage. It has not been left, so no `dynamic-wind` thunk runs, but its parameters are put aside.

use super::entry::{Entered, SAVED, deliver};
use super::watch::Usage;
use super::{Bounce, Sp, Unwind, Vm, winding};
use crate::heap::Root;
use crate::object::Vector;
use crate::value::Value;
use std::cell::Cell;

/// The time slices that an asynchronous call runs for at a time: about a millisecond.
const SLICES_PER_TURN: usize = 256;

/// What a task may pause for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// To await a future, or to let others run. The limits hold for it as a whole.
    Asynchronous,
    /// To yield a value. The limits hold for each stretch.
    Coroutine,
}

/// Why a task has paused.
#[derive(Clone, Copy)]
pub enum Pause {
    Await,
    Turn,
    Yield,
}

/// What a machine knows of its innermost task.
#[derive(Default)]
pub(super) struct Tasks {
    running: Cell<Option<(usize, Kind)>>,
    pause: Cell<Option<Pause>>,
}

/// What is kept of a task outside the heap.
pub struct Task {
    identity: usize,
    kind: Kind,
    usage: Usage,
    slices_left: usize,
}

/// How far a task has got.
pub enum Progress {
    Finished(Root),
    /// It has paused with this value to hand over, and has left this context.
    Paused {
        why: Pause,
        value: Root,
        context: Root,
    },
}

/// Puts back the task around another when dropped, even by a panic.
struct Outer(Vm, Option<(usize, Kind)>, Option<usize>);

impl Drop for Outer {
    fn drop(&mut self) {
        self.0.entries.tasks.running.set(self.1);
        self.0.watch.replace_turn(self.2);
    }
}

impl Task {
    pub fn new(vm: Vm, kind: Kind) -> Task {
        let identity = vm.entries.new_identity();
        Task { identity, kind, usage: Usage::default(), slices_left: SLICES_PER_TURN }
    }

    /// Calls the first of `call` with the others, and returns the result to the `context`, if the
    /// task has left one.
    ///
    /// # Safety
    /// This is a safepoint. The machine must be the task's, and idle.
    pub unsafe fn run(
        &mut self,
        vm: Vm,
        context: Option<Root>,
        call: &[Root],
    ) -> Result<Progress, Unwind> {
        if let Some(context) = &context {
            exchange_bindings(vm, bindings(vm, context).iter().rev());
        }
        let call = Vec::from_iter(call.iter().map(|root| root.get(vm)));
        let result = self.enter(vm, context.map(|root| root.get(vm)), &call)?;
        let Some((why, both)) = vm.entries.tasks.pause.take().zip(result.as_pair()) else {
            return Ok(Progress::Finished(Root::new(vm, result)));
        };
        let [value, context] = [both.car(), both.cdr()].map(|part| Root::new(vm, part));
        exchange_bindings(vm, bindings(vm, &context).iter());
        Ok(Progress::Paused { why, value, context })
    }

    unsafe fn enter(
        &mut self,
        vm: Vm,
        context: Option<Value>,
        call: &[Value],
    ) -> Result<Value, Unwind> {
        let (_entered, is_asynchronous) =
            (Entered::new(vm, self.identity), self.kind == Kind::Asynchronous);
        if let Some(context) = context.and_then(Vector::of)
            && let &[frames, winder, handlers, visitor, words, lineage] = context.as_slice()
        {
            vm.restore([frames, winder, handlers, visitor], words);
            vm.entries.lineage.set(lineage.as_index().unwrap_unchecked());
        }
        let running = vm.entries.tasks.running.replace(Some((self.identity, self.kind)));
        let _outer =
            Outer(vm, running, vm.watch.replace_turn(is_asynchronous.then_some(self.slices_left)));
        if vm.entries.outermost() == self.identity {
            vm.heap.fuel.set(0);
            vm.resume_counting(self.usage);
        }
        vm.park_call(call[0], &call[1..]);
        let result = vm.run_to_the_end();
        if is_asynchronous {
            vm.end_time_slice();
            self.usage = vm.watch.usage();
            let has_had_turn = matches!(vm.entries.tasks.pause.get(), Some(Pause::Turn));
            self.slices_left =
                vm.watch.replace_turn(None).filter(|_| !has_had_turn).unwrap_or(SLICES_PER_TURN);
        }
        result
    }
}

fn bindings(vm: Vm, context: &Root) -> Vec<Root> {
    let winder = Vector::of(context.get(vm)).map_or(Value::FALSE, |context| context.get(1));
    winding::bindings(vm, winder)
}

unsafe fn exchange_bindings<'a>(vm: Vm, thunks: impl Iterator<Item = &'a Root>) {
    // These only move values, and so cannot fail.
    thunks.for_each(|thunk| vm.watch.with_grace(|| drop(vm.call(thunk.get(vm), &[]))));
}

impl Vm {
    /// Whether the running code belongs to a task of this `kind`, with no Rust function in between.
    pub(crate) fn can_pause(self, kind: Kind) -> bool {
        self.entries.tasks.running.get() == Some((self.entries.current(), kind))
    }
}

/// Pauses the current entry, and hands `value` to the Rust code that runs it.
///
/// # Safety
/// The convention must hold, and the entry must be one that [can pause](Vm::can_pause).
pub unsafe fn pause(vm: Vm, sp: Sp, why: Pause, value: Value) -> Bounce {
    vm.evict(sp, 0);
    let [frames, winder, handlers, visitor] = SAVED.map(|register| vm.register(register));
    let lineage = Value::index(vm.entries.lineage.get());
    let context = vm.vector(&[frames, winder, handlers, visitor, vm.link()[1], lineage]);
    vm.entries.tasks.pause.set(Some(why));
    deliver(vm, vm.cons(value, context))
}
