//! Static descriptions of procedures and of the points that calls return to.

use super::{Site, Sites, Sp, Vm};
use crate::object::Procedure;
use crate::value::{Value, tag};

/// Shows that a function ended by handing control on.
#[must_use]
pub struct Bounce(pub(super) ());

impl Bounce {
    /// For a function that knows that another has parked a call.
    pub(crate) const PARKED: Bounce = Bounce(());
}

/// A piece of Scheme code. Its registers are the procedure and three arguments, and each
/// always holds a value.
pub type Entry = unsafe fn(Vm, Sp, Value, Value, Value, Value) -> Bounce;

/// The code that a call returns to, which is given the result.
pub type Resume = unsafe fn(Vm, Sp, Value) -> Bounce;

/// One parameter list of a procedure, and its body.
pub struct Clause {
    /// The number of required parameters.
    pub required: usize,
    /// Whether the remaining arguments are passed as one more, in a list.
    pub rest: bool,
    /// The body.
    pub entry: Entry,
}

/// How a call is made when the fast path does not apply.
pub(super) enum Dispatch {
    Clauses(&'static [Clause]),
    /// The entry reads [`Vm::argument_count`] and checks it.
    Variadic(Entry),
}

enum Name {
    Static(&'static str),
    Computed(fn(Procedure) -> String),
}

/// What the procedures made from one `lambda` share.
///
/// If they capture nothing, the `Code` is itself the one such procedure: it starts with its own
/// address, as any procedure starts with that of its code.
#[repr(C)]
pub struct Code {
    itself: Address,
    /// The argument count for which `entry` may be called directly.
    pub(super) arity: usize,
    pub(super) entry: Entry,
    pub(crate) captured: usize,
    pub(super) dispatch: Dispatch,
    name: Name,
}

/// The address of a `Code`, in a word that reads as a fixnum however wide a pointer is.
#[repr(C, align(8))]
struct Address {
    #[cfg(all(target_pointer_width = "32", target_endian = "big"))]
    _high: u32,
    _code: &'static Code,
    #[cfg(all(target_pointer_width = "32", target_endian = "little"))]
    _high: u32,
}

impl Address {
    const fn of(code: &'static Code) -> Address {
        Address {
            _code: code,
            #[cfg(target_pointer_width = "32")]
            _high: 0,
        }
    }
}

impl Code {
    /// The code of a procedure with `arity` parameters.
    pub const fn fixed(
        itself: &'static Code,
        name: &'static str,
        captured: usize,
        arity: usize,
        entry: Entry,
    ) -> Code {
        let (dispatch, name) = (Dispatch::Clauses(&[]), Name::Static(name));
        Code { itself: Address::of(itself), arity, entry, captured, dispatch, name }
    }

    /// The code of a procedure that runs the first of `clauses` that fits.
    pub const fn clauses(
        itself: &'static Code,
        name: &'static str,
        captured: usize,
        clauses: &'static [Clause],
    ) -> Code {
        let (arity, entry): (usize, Entry) = match clauses {
            [first, ..] if !first.rest => (first.required, first.entry),
            _ => (usize::MAX, super::call::dispatch),
        };
        let dispatch = Dispatch::Clauses(clauses);
        let name = Name::Static(name);
        Code { itself: Address::of(itself), arity, entry, captured, dispatch, name }
    }

    /// The code of a procedure that checks the argument count itself.
    pub const fn variadic(
        itself: &'static Code,
        name: &'static str,
        captured: usize,
        entry: Entry,
    ) -> Code {
        let dispatch = Dispatch::Variadic(entry);
        let name = Name::Static(name);
        Code { itself: Address::of(itself), arity: usize::MAX, entry, captured, dispatch, name }
    }

    /// Sends calls with `arity` arguments straight to `entry`.
    pub const fn with_fast_path(self, arity: usize, entry: Entry) -> Code {
        Code { arity, entry, ..self }
    }

    /// For code shared by procedures of different names.
    pub const fn with_computed_name(self, name: fn(Procedure) -> String) -> Code {
        Code { name: Name::Computed(name), ..self }
    }

    /// The required count of each clause and whether it takes more, unless the entry decides.
    pub(crate) fn arities(&self) -> Option<Vec<(usize, bool)>> {
        match self.dispatch {
            Dispatch::Clauses([]) if self.arity != usize::MAX => Some(vec![(self.arity, false)]),
            Dispatch::Clauses(all) => Some(all.iter().map(|c| (c.required, c.rest)).collect()),
            Dispatch::Variadic(_) => None,
        }
    }

    pub(crate) fn name_of(&self, procedure: Procedure) -> String {
        match self.name {
            Name::Static(name) => name.to_owned(),
            Name::Computed(name) => name(procedure),
        }
    }

    /// This code as a procedure.
    ///
    /// # Safety
    /// It must capture nothing, and have been given its own address.
    #[inline(always)]
    pub unsafe fn value(&'static self) -> Value {
        Value::from_address(std::ptr::from_ref(self).cast(), tag::PROCEDURE)
    }
}

/// Where a call returns to. A pointer to one tops every frame, and reads as a fixnum.
#[repr(align(8))]
pub struct ReturnPoint {
    pub(super) entry: Resume,
    /// The number of slots in the frame, or `VARIABLE`.
    slots: u32,
    row: u32,
    origin: Origin,
}

/// The last slot of the frame counts the slots.
const VARIABLE: u32 = u32::MAX;

enum Origin {
    Runtime,
    Source(&'static Sites),
    Computed(fn(&[Value]) -> Option<Site>),
}

impl ReturnPoint {
    /// The return point of a call at `row` of `sites`, whose frame has `slots` slots.
    pub const fn new(entry: Resume, slots: u32, sites: &'static Sites, row: u32) -> Self {
        ReturnPoint { entry, slots, row, origin: Origin::Source(sites) }
    }

    /// A return point that backtraces leave out.
    pub const fn hidden(entry: Resume, slots: u32) -> Self {
        ReturnPoint { entry, slots, row: 0, origin: Origin::Runtime }
    }

    /// A return point for frames of any size, whose last slot is the fixnum count of their slots.
    /// `site` is given those slots.
    pub const fn variable(entry: Resume, site: fn(&[Value]) -> Option<Site>) -> Self {
        ReturnPoint { entry, slots: VARIABLE, row: 0, origin: Origin::Computed(site) }
    }

    /// The word that stands for this return point on the stack.
    #[inline(always)]
    pub fn word(&'static self) -> Value {
        // SAFETY: an aligned address reads as a fixnum.
        unsafe { Value::from_address(std::ptr::from_ref(self).cast(), tag::FIXNUM) }
    }

    /// # Safety
    /// `word` must come from [`ReturnPoint::word`].
    #[inline(always)]
    pub(super) unsafe fn from_word(word: Value) -> &'static ReturnPoint {
        &*word.address(tag::FIXNUM).cast()
    }

    /// Splits whole frames into those below the top one, its slots, and its return point.
    ///
    /// # Safety
    /// `words` must be one or more whole frames.
    #[inline(always)]
    pub(super) unsafe fn split_top(words: &[Value]) -> (&[Value], &[Value], &'static ReturnPoint) {
        let (&top, words) = words.split_last().unwrap_unchecked();
        let point = ReturnPoint::from_word(top);
        let slots = match point.slots {
            VARIABLE => words.last().unwrap_unchecked().bits() as usize >> 3,
            slots => slots as usize,
        };
        let (below, slots) = words.split_at_unchecked(words.len() - slots);
        (below, slots, point)
    }

    pub(super) fn site(&self, slots: &[Value]) -> Option<Site> {
        match self.origin {
            Origin::Runtime => None,
            Origin::Source(sites) => Some(Site::Row(sites, self.row)),
            Origin::Computed(site) => site(slots),
        }
    }
}
