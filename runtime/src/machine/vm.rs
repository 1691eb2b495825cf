//! The state of one thread's machine.

use super::alarm::Alarm;
use super::entry::Entries;
use super::fault::Fault;
use super::site::Site;
use super::stack::Stack;
use super::stress::Stress;
use super::trampoline::{NURSERY_RESERVE, Parked, TimeSlice};
use super::watch::Watch;
use crate::heap::{Block, Heap};
use crate::value::Value;
use std::any::Any;
use std::cell::{Cell, RefCell};
use std::mem::MaybeUninit;
use std::ptr::NonNull;
use std::rc::Rc;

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
#[repr(C)]
pub struct State {
    /// The heap.
    pub heap: Heap,
    pub(super) argument_count: Cell<usize>,
    pub(super) fault: Cell<Fault>,
    /// Where the tail call being dispatched was made, in case it fails.
    pub(super) call_site: Cell<Option<Site>>,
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
    extensions: RefCell<Vec<Rc<dyn Any>>>,
}

/// A handle to the current thread's machine.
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

struct Owner(Block);

impl Owner {
    fn new() -> Owner {
        let block = Block::new(size_of::<State>() / 8 + MAX_GLOBALS);
        let state = State {
            argument_count: Cell::new(0),
            heap: Heap::new(NURSERY_RESERVE),
            fault: Cell::new(Fault::Object(Value::FALSE)),
            call_site: Cell::new(None),
            parked: Parked::new(),
            time_slice: TimeSlice::new(),
            registers: [const { Cell::new(Value::FALSE) }; REGISTERS],
            stack: Stack::new(),
            entries: Entries::default(),
            globals_in_use: Cell::new(0),
            stress: Stress::from_environment(),
            wants_full_collection: Cell::new(false),
            watch: Watch::default(),
            slices_to_preemption: Cell::new(0),
            alarm: Alarm::default(),
            plain_context: Cell::new(MaybeUninit::uninit()),
            extensions: RefCell::default(),
        };
        // SAFETY: the block is large and aligned enough for a state.
        unsafe { block.start().cast::<State>().write(state) };
        Owner(block)
    }
}

impl Drop for Owner {
    fn drop(&mut self) {
        // SAFETY: `new` put a state there, and the thread that used it is ending.
        unsafe { self.0.start().cast::<State>().drop_in_place() }
    }
}

impl Vm {
    /// This thread's machine, made on first use; `None` once the thread has begun to end.
    ///
    /// # Safety
    /// Neither the handle nor a value may be used by a thread-local's destructor. No heap value
    /// may be used after a safepoint, except through a root. No slice of an object may be held
    /// while that object is changed.
    #[inline]
    pub unsafe fn current() -> Option<Vm> {
        thread_local!(static OWNER: Owner = Owner::new());
        OWNER.try_with(|owner| NonNull::new(owner.0.start().cast()).map(Vm)).ok().flatten()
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
