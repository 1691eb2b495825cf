//! Procedures.

use crate::machine::{Code, Result, Vm};
use crate::value::{Value, tag};

/// A procedure: its [`Code`], then the values that it captured.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Procedure(Value);

impl Value {
    /// This value as a procedure.
    #[inline(always)]
    pub fn as_procedure(self) -> Option<Procedure> {
        self.has_tag(tag::PROCEDURE).then_some(Procedure(self))
    }
}

impl Procedure {
    /// A new procedure.
    ///
    /// # Safety
    /// `captured` must be what `code` expects, and not empty.
    #[inline]
    pub unsafe fn new(vm: Vm, code: &'static Code, captured: &[Value]) -> Procedure {
        // SAFETY: the words are fresh, and the caller vouches for the rest.
        unsafe { Procedure::at(vm.heap.allocate(1 + captured.len()), code, captured) }
    }

    /// # Safety
    /// As for `new`; `start` must be fresh words, one more than there are captured values.
    #[inline(always)]
    pub(crate) unsafe fn at(start: *mut Value, code: &'static Code, captured: &[Value]) -> Self {
        // SAFETY: the caller gives us the words, and they become a procedure here.
        unsafe {
            start.write(Value::from_address(std::ptr::from_ref(code).cast(), tag::FIXNUM));
            start.add(1).copy_from_nonoverlapping(captured.as_ptr(), captured.len());
            Procedure(Value::from_address(start, tag::PROCEDURE))
        }
    }

    /// The procedure as a value.
    #[inline(always)]
    pub fn value(self) -> Value {
        self.0
    }

    /// What the procedure runs.
    #[inline(always)]
    pub fn code(self) -> &'static Code {
        // SAFETY: the first word of a procedure points to static code.
        unsafe { &*(*self.0.address(tag::PROCEDURE)).address(tag::FIXNUM).cast() }
    }

    /// The values that the procedure captured.
    #[inline(always)]
    pub fn captured(&self) -> &[Value] {
        let start = self.0.address(tag::PROCEDURE).wrapping_add(1);
        // SAFETY: the code counts the captured values.
        unsafe { std::slice::from_raw_parts(start, self.code().captured) }
    }

    /// The name that the procedure was defined with.
    pub fn name(self) -> Option<String> {
        Some(self.code().name_of(self)).filter(|name| !name.is_empty())
    }
}

impl Vm {
    /// Checks that an argument is a procedure.
    #[inline(always)]
    pub fn expect_procedure(self, value: Value) -> Result<Procedure> {
        value.as_procedure().ok_or_else(|| self.wrong_type("a procedure", value))
    }
}
