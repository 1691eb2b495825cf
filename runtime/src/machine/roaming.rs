//! A machine that belongs to no thread, and becomes the current one of whichever visits it.

use super::Vm;
use super::vm::{CURRENT, Owner, State};
use crate::heap::limit::Account;
use crate::{native_stack, port, syntax};

pub(crate) struct Roaming {
    owner: Option<Owner>,
    /// The machine's own between visits, and the thread's during one.
    ambient: Ambient,
}

// SAFETY: nothing outside a machine shares what is in it, other than through `SharedRoot` and
// `Tied`, which are made for that. The one thread-local that can hold a part of it is exchanged.
unsafe impl Send for Roaming {}

/// The state of a machine that is kept in thread-locals, for code that has no `Vm` at hand.
#[derive(Default)]
struct Ambient {
    account: Account,
    native_stack_bytes: Option<usize>,
    last_mark: u64,
    console: port::Console,
}

impl Ambient {
    fn exchange(&mut self) {
        self.account.exchange();
        self.native_stack_bytes = native_stack::allow(self.native_stack_bytes);
        self.last_mark = syntax::seed_marks(self.last_mark);
        self.console.exchange();
    }
}

/// Gives the thread its former machine back when dropped, even by a panic.
struct Visit<'a> {
    ambient: &'a mut Ambient,
    outer: *mut State,
}

impl<'a> Visit<'a> {
    fn begin(ambient: &'a mut Ambient, state: *mut State) -> Visit<'a> {
        ambient.exchange();
        Visit { ambient, outer: CURRENT.replace(state) }
    }
}

impl Drop for Visit<'_> {
    fn drop(&mut self) {
        self.ambient.exchange();
        CURRENT.set(self.outer);
    }
}

impl Roaming {
    pub fn new() -> Roaming {
        Roaming { owner: Some(Owner::new(true)), ambient: Ambient::default() }
    }

    /// Runs `job` with this as the current machine.
    ///
    /// # Safety
    /// `job` must keep the contract of [`Vm::current`].
    #[inline]
    pub unsafe fn visit<R>(&mut self, job: impl FnOnce(Vm) -> R) -> R {
        let state = self.owner.as_ref().expect("it is there until the drop").state();
        let _visit = Visit::begin(&mut self.ambient, state);
        let vm = Vm::existing().expect("it has just been made current");
        vm.time_slice.move_to_this_thread();
        job(vm)
    }
}

impl Drop for Roaming {
    fn drop(&mut self) {
        // What the machine frees is taken off its own account.
        let _visit = Visit::begin(&mut self.ambient, CURRENT.get());
        self.owner = None;
    }
}
