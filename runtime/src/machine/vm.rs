//! The state of a machine, and which is a thread's current one.

use super::access::Access;
use super::alarm::Alarm;
use super::entry::Entries;
use super::fault::Fault;
use super::site::Site;
use super::stack::{self, Stack};
use super::stress::Stress;
use super::trampoline::{NURSERY_RESERVE, Parked, TimeSlice};
use super::watch::Watch;
use crate::heap::{self, Block, Heap};
use crate::value::Value;
use std::any::Any;
use std::cell::{Cell, RefCell};
use std::mem::MaybeUninit;
use std::ptr::NonNull;
use std::rc::Rc;
use std::sync::atomic::{AtomicU64, Ordering};

/// How many variables and constants all the compiled libraries of a process may have.
pub(crate) const MAX_GLOBALS: usize = 1 << 20;

/// A root with a fixed purpose. Each starts as `#f`.
#[derive(Clone, Copy)]
pub enum Register {
    /// The frames that lie below the stack.
    Frames,
    /// The innermost active `dynamic-wind`.
    Winder,
    /// The list of exception handlers, innermost first.
    Handlers,
    /// The continuation that entered the frames of a call that has ended, while those are running.
    Visitor,
    /// The current input port, once there is one.
    InputPort,
    /// The current output port, once there is one.
    OutputPort,
    /// The current error port, once there is one.
    ErrorPort,
    /// A vector of the standard condition types made so far.
    ConditionTypes,
}

const REGISTERS: usize = Register::ConditionTypes as usize + 1;

/// What a [`Vm`] points to. The slots of compiled libraries follow it in memory.
#[repr(C, align(8))]
pub struct State {
    /// The heap.
    pub heap: Heap,
    pub(super) argument_count: Cell<usize>,
    pub(super) fault: Cell<Fault>,
    /// Where the tail call being dispatched was made, in case it fails, as the words of a site.
    pub(super) call_site: Cell<[Value; 2]>,
    pub(super) parked: Parked,
    pub(super) time_slice: TimeSlice,
    pub(super) registers: [Cell<Value>; REGISTERS],
    pub(super) stack: Stack,
    pub(super) entries: Entries,
    pub(crate) globals_in_use: Cell<usize>,
    pub(super) stress: Option<Stress>,
    pub(super) wants_full_collection: Cell<bool>,
    pub(super) watch: Watch,
    /// Counts down at each time slice, and wraps when there is no preemption handler.
    pub(super) slices_to_preemption: Cell<usize>,
    /// What another thread raises to stop the running Scheme code.
    pub alarm: Alarm,
    /// Room for the context of a plain function. If that were on the native stack, the calls that
    /// follow the function could not be jumps.
    pub(crate) plain_context: Cell<MaybeUninit<[usize; 3]>>,
    /// A number that no other machine has had.
    pub(crate) identity: u64,
    /// Whether it belongs to no thread, as that of an engine does.
    pub(crate) is_roaming: bool,
    /// What its host lets it use of files, processes and the environment.
    pub(crate) granted_access: Cell<Access>,
    extensions: RefCell<Vec<Rc<dyn Any>>>,
}

/// A handle to the current machine.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Vm(NonNull<State>);

impl std::ops::Deref for Vm {
    type Target = State;

    #[inline(always)]
    fn deref(&self) -> &State {
        // SAFETY: the contract of `Vm::current` keeps a handle within the life of its state.
        unsafe { self.0.as_ref() }
    }
}

thread_local! {
    /// The current machine. It is null until the thread's own is made, and again once that is dropped.
    pub(super) static CURRENT: Cell<*mut State> = const { Cell::new(std::ptr::null_mut()) };
}

/// What is current while a machine is dropped.
const NO_MACHINE: *mut State = std::ptr::without_provenance_mut(1);

pub(super) struct Owner(Block);

impl Owner {
    pub fn new(is_roaming: bool) -> Owner {
        static MADE: AtomicU64 = AtomicU64::new(0);
        let (nursery_words, stack_words) = match is_roaming {
            true => (heap::IDLE_NURSERY_WORDS, stack::ROAMING_WORDS),
            false => (heap::NURSERY_WORDS, stack::STACK_WORDS),
        };
        let block = Block::new(size_of::<State>() / 8 + MAX_GLOBALS);
        let state = State {
            argument_count: Cell::new(0),
            heap: Heap::new(nursery_words, NURSERY_RESERVE),
            fault: Cell::new(Fault::Object(Value::FALSE)),
            call_site: Cell::new(Site::to_words(None)),
            parked: Parked::new(),
            time_slice: TimeSlice::new(),
            registers: [const { Cell::new(Value::FALSE) }; REGISTERS],
            stack: Stack::new(stack_words),
            entries: Entries::default(),
            globals_in_use: Cell::new(0),
            stress: Stress::from_environment(),
            wants_full_collection: Cell::new(false),
            watch: Watch::default(),
            slices_to_preemption: Cell::new(0),
            alarm: Alarm::default(),
            plain_context: Cell::new(MaybeUninit::uninit()),
            identity: MADE.fetch_add(1, Ordering::Relaxed),
            is_roaming,
            granted_access: Cell::new(Access::All),
            extensions: RefCell::default(),
        };
        // SAFETY: the block is large and aligned enough for a state.
        unsafe { block.start().cast::<State>().write(state) };
        Owner(block)
    }

    pub fn state(&self) -> *mut State {
        self.0.start().cast()
    }
}

impl Drop for Owner {
    fn drop(&mut self) {
        let outer = CURRENT.replace(NO_MACHINE);
        // SAFETY: `new` put a state there, and nothing can reach it any more.
        unsafe { self.state().drop_in_place() }
        CURRENT.set(if outer == self.state() { std::ptr::null_mut() } else { outer });
    }
}

impl Vm {
    /// The machine of the engine that this thread is in, or else the thread's own, which is made on
    /// first use. There is none while a machine is dropped, or once the thread has begun to end.
    ///
    /// # Safety
    /// Neither the handle nor a value may be used by a thread-local's destructor, or after the thread
    /// has left the engine. No heap value may be used after a safepoint, except through a root. No
    /// slice of an object may be held while that object is changed.
    #[inline]
    pub unsafe fn current() -> Option<Vm> {
        #[cold]
        fn make_own() {
            thread_local!(static OWNER: Owner = Owner::new(false));
            CURRENT.set(OWNER.try_with(Owner::state).unwrap_or_default());
        }

        Vm::existing()
            .or_else(|| CURRENT.get().is_null().then(make_own).and_then(|()| Vm::existing()))
    }

    /// Like [`current`](Self::current), but it makes no machine.
    ///
    /// # Safety
    /// The same.
    #[inline]
    pub(crate) unsafe fn existing() -> Option<Vm> {
        NonNull::new(CURRENT.get()).filter(|state| state.as_ptr() > NO_MACHINE).map(Vm)
    }

    /// The first slot for the variables and constants of compiled libraries.
    #[inline(always)]
    pub(crate) fn globals(self) -> *mut Value {
        self.0.as_ptr().wrapping_add(1).cast()
    }

    /// The content of a register.
    #[inline(always)]
    pub fn register(self, register: Register) -> Value {
        self.registers[register as usize].get()
    }

    /// Replaces the content of a register.
    #[inline(always)]
    pub(crate) fn set_register(self, register: Register, value: Value) {
        self.registers[register as usize].set(value);
    }

    /// The number of arguments in the call that has just reached a variadic entry.
    #[inline(always)]
    pub fn argument_count(self) -> usize {
        self.argument_count.get()
    }

    /// This machine's one `T`, made on first use: the state of a part of the runtime.
    pub fn extension<T: Any + Default>(self) -> Rc<T> {
        let found = self.extensions.borrow().iter().find(|e| e.is::<T>()).cloned();
        found.and_then(|extension| extension.downcast().ok()).unwrap_or_else(|| {
            let extension = Rc::new(T::default());
            self.extensions.borrow_mut().push(extension.clone());
            extension
        })
    }

    /// Makes the next poll a safepoint with a full collection.
    pub fn request_full_collection(self) {
        self.wants_full_collection.set(true);
        self.heap.fuel.set(0);
    }

    /// Makes the next poll a safepoint if the alarm has been raised. Fuel counts steps, not time,
    /// so this follows each primitive that can take long.
    #[inline(always)]
    pub fn heed_alarm(self) {
        if self.alarm.is_raised() {
            std::hint::cold_path();
            self.heap.fuel.set(0);
        }
    }
}
