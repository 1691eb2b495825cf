//! The `{rust}` holes of a block: values are converted, and borrows are lent until it ends.

use super::callback::{self, Body};
use super::function::Exclusive;
use super::{Error, Export, FromScheme, Function, IntoScheme, Opaque, Value, opaque};
use crate::heap::Footprint;
use std::cell::RefCell;
use std::rc::Rc;

/// A type that a hole lends to Scheme as it is, instead of converting it.
///
/// `{&mut game}` and `{&game}` then give Scheme an [`Opaque`] that works until the block ends.
pub trait Lend: 'static {}

/// What a hole holds.
pub struct Hole<'a>(Content<'a>);

enum Content<'a> {
    Converted(Result<Value, Error>),
    Function(Box<Body<'a>>),
    /// Begins the loan. The caller must drop it before `'a` ends.
    Object(Box<dyn FnOnce() -> (Value, Loan) + 'a>),
}

/// Takes back what was lent when it is dropped.
pub(super) struct Loan(Box<dyn Fn()>);

impl Drop for Loan {
    fn drop(&mut self) {
        (self.0)();
    }
}

/// A variable or field that is named in a hole, and so is borrowed rather than moved.
pub struct Place<'a, T: ?Sized>(pub &'a T);

/// What a hole may hold. `Kind` only tells the implementations apart.
#[diagnostic::on_unimplemented(
    message = "a hole cannot hold this",
    label = "Scheme has no counterpart for it",
    note = "a hole holds an `IntoScheme` value, a borrow of a `Lend` type, or a closure whose \
            parameters have written types that are `FromScheme` or `&str`"
)]
pub trait IntoHole<'a, Kind> {
    /// Converts the value, or makes ready to lend it.
    fn into_hole(self) -> Hole<'a>;
}

pub enum Converted {}
pub enum Lent {}

impl<'a, T: IntoScheme> IntoHole<'a, Converted> for T {
    #[inline]
    fn into_hole(self) -> Hole<'a> {
        Hole(Content::Converted(self.to_scheme()))
    }
}

impl<T: IntoScheme + ?Sized> IntoScheme for Place<'_, T> {
    #[inline]
    fn to_scheme(&self) -> Result<Value, Error> {
        self.0.to_scheme()
    }
}

impl<'a, T: Lend> IntoHole<'a, Lent> for Place<'a, T> {
    fn into_hole(self) -> Hole<'a> {
        <&T as IntoHole<Lent>>::into_hole(self.0)
    }
}

impl<'a, T: Lend> IntoHole<'a, Lent> for &'a T {
    fn into_hole(self) -> Hole<'a> {
        Hole(Content::Object(Box::new(move || lend_object(opaque::Ownership::Lent(self)))))
    }
}

impl<'a, T: Lend> IntoHole<'a, Lent> for &'a mut T {
    fn into_hole(self) -> Hole<'a> {
        Hole(Content::Object(Box::new(move || lend_object(opaque::Ownership::LentMutably(self)))))
    }
}

impl<'a, F: Function<A, R>, A, R> IntoHole<'a, (Lent, A, R)> for Place<'a, F> {
    fn into_hole(self) -> Hole<'a> {
        Hole(Content::Function(Box::new(move |arguments| self.0.apply(arguments))))
    }
}

impl<'a, F: 'a, A, R> IntoHole<'a, (A, R)> for F
where
    Exclusive<F>: Function<A, R>,
{
    fn into_hole(self) -> Hole<'a> {
        let function = Exclusive(RefCell::new(self));
        Hole(Content::Function(Box::new(move |arguments| function.apply(arguments))))
    }
}

fn lend_object<T: 'static>(ownership: opaque::Ownership<T>) -> (Value, Loan) {
    // SAFETY: the borrow outlasts the call of `run_block` or `lend_mutably` that drops the loan.
    let object = unsafe { Opaque::tied(ownership, Footprint::Bytes(0)) };
    (object.value(), Loan(Box::new(move || object.end_loan())))
}

/// Runs `job` with an [`Opaque`] that stands for `object` for that long.
pub fn lend_mutably<T: 'static, R>(object: &mut T, job: impl FnOnce(Value) -> R) -> R {
    let (value, _loan) = lend_object(opaque::Ownership::LentMutably(object));
    job(value)
}

/// # Safety
/// The loan must be dropped while `body` is still good, by the frame that calls this.
pub(super) unsafe fn lend_function(body: Box<Body<'_>>) -> (Value, Loan) {
    // SAFETY: only the lifetime changes, and the loan drops the closure before that ends.
    let body = unsafe { std::mem::transmute::<Box<Body<'_>>, Box<Body<'static>>>(body) };
    let lent = Rc::new(RefCell::new(Some(body)));
    let shared = lent.clone();
    let call = move |arguments: &[Value]| match &*shared.borrow() {
        Some(body) => body(arguments),
        None => Err(Error::new("the Rust closure was lent to a block that has ended")),
    };
    // No call is under way by then, since each began after the loan and in a frame further in.
    (callback::tied_procedure(call, Footprint::Bytes(0)), Loan(Box::new(move || drop(lent.take()))))
}

impl Export {
    /// Calls the procedure in the variable with what `holes` hold.
    #[inline]
    pub fn run_block<R: FromScheme, const N: usize>(&self, holes: [Hole; N]) -> Result<R, Error> {
        let converted = holes.each_ref().map(|hole| match hole {
            Hole(Content::Converted(Ok(value))) => Some(value),
            _ => None,
        });
        if converted.iter().any(Option::is_none) {
            return self.run_lending(holes)?.get();
        }
        self.apply(converted.map(|value| value.expect("all were converted")))?.get()
    }

    #[inline(never)]
    fn run_lending<const N: usize>(&self, holes: [Hole; N]) -> Result<Value, Error> {
        let (mut loans, mut failure) = (Vec::new(), None);
        let arguments = holes.map(|Hole(content)| {
            let (value, loan) = match content {
                Content::Converted(Ok(value)) => return value,
                Content::Converted(Err(error)) => {
                    failure.get_or_insert(error);
                    return Value::immediate(crate::value::Value::VOID);
                }
                // SAFETY: `loans` is dropped here, even by a panic, and the holes outlive this call.
                Content::Function(body) => unsafe { lend_function(body) },
                Content::Object(lend) => lend(),
            };
            loans.push(loan);
            value
        });
        failure.map_or_else(|| self.apply(arguments.each_ref()), Err)
    }
}
