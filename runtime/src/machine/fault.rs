//! How a primitive reports an error: it notes the fault in the machine and returns `Err`.
//!
//! The caller then raises a condition, adding the primitive's name as its `who`.

use super::Vm;
use crate::condition::ConditionType;
use crate::heap::limit;
use crate::value::Value;

/// Shows that a fault has been noted.
#[derive(Debug)]
#[must_use]
pub struct Raise(pub(super) ());

/// The result of a primitive that can fail.
pub type Result<T = Value> = std::result::Result<T, Raise>;

/// Its values need no rooting: it is raised before the next safepoint.
#[derive(Clone, Copy)]
pub(super) enum Fault {
    /// What was expected, and what was given.
    WrongType(&'static str, Value),
    /// A condition that lacks only its `who`.
    Anonymous(Value),
    /// An object to raise as it is.
    Object(Value),
}

impl Vm {
    #[inline(always)]
    fn note(self, fault: Fault) -> Raise {
        std::hint::cold_path();
        self.fault.set(fault);
        Raise(())
    }

    /// An `&assertion` for an argument that is not `expected`, such as "a pair". This makes no
    /// call, so it costs an inlined primitive nothing.
    #[inline(always)]
    pub fn wrong_type(self, expected: &'static str, given: Value) -> Raise {
        self.note(Fault::WrongType(expected, given))
    }

    /// A condition of the standard type `of` with these `fields`, a message and irritants.
    #[cold]
    pub fn fault(
        self,
        of: ConditionType,
        fields: &[Value],
        message: &str,
        irritants: &[Value],
    ) -> Raise {
        let parts = [
            of.make(self, fields),
            ConditionType::Message.make(self, &[self.string(message)]),
            ConditionType::Irritants.make(self, &[self.list(irritants)]),
        ];
        self.fault_of(self.compound_condition(&parts))
    }

    /// A condition that lacks only its `who`.
    pub fn fault_of(self, condition: Value) -> Raise {
        self.note(Fault::Anonymous(condition))
    }

    /// Adds the simple condition `part` to what [`fault`](Self::fault) has just noted.
    #[cold]
    pub fn add_to_fault(self, raised: Raise, part: Value) -> Raise {
        let condition = self.take_fault(raised, Value::FALSE);
        self.note(Fault::Anonymous(self.compound_condition(&[condition, part])))
    }

    /// An `&assertion`.
    #[cold]
    pub fn assertion(self, message: &str, irritants: &[Value]) -> Raise {
        self.fault(ConditionType::Assertion, &[], message, irritants)
    }

    /// An `&implementation-restriction`.
    #[cold]
    pub fn restriction(self, message: &str, irritants: &[Value]) -> Raise {
        self.fault(ConditionType::ImplementationRestriction, &[], message, irritants)
    }

    /// The `&assertion` for a call with `count` arguments.
    #[cold]
    pub fn wrong_argument_count(self, count: usize) -> Raise {
        self.assertion("wrong number of arguments", &[Value::index(count)])
    }

    /// Raises `object` as it is.
    #[inline]
    pub fn raise(self, object: Value) -> Raise {
        self.note(Fault::Object(object))
    }

    /// Checks, before it is made, that the heap could hold an object of `bytes`.
    #[inline]
    pub fn check_allocation(self, bytes: usize) -> Result<()> {
        if limit::allows_object(bytes) {
            return Ok(());
        }
        Err(self.restriction("the result is too large for memory", &[]))
    }

    /// The object to raise for a noted fault. `who` is a symbol or `#f`.
    pub fn take_fault(self, _: Raise, who: Value) -> Value {
        match self.fault.replace(Fault::Object(Value::FALSE)) {
            Fault::Object(object) => object,
            Fault::WrongType(expected, given) => {
                self.take_fault(self.assertion(&format!("expected {expected}"), &[given]), who)
            }
            Fault::Anonymous(condition) if who.is_true() => {
                self.compound_condition(&[condition, ConditionType::Who.make(self, &[who])])
            }
            Fault::Anonymous(condition) => condition,
        }
    }
}
