//! Pairs, records, the boxes of assigned variables, and multiple values.

use super::{Boxable, Context, Plain, Unboxed, or_leave, provided};
use crate::heap::Kind;
use crate::machine::Global;
use crate::object::{Object, Pair};
use crate::value::{Value, tag};
use std::marker::PhantomData;

/// `pair?`.
#[inline(always)]
pub fn is_pair(value: Value) -> bool {
    value.as_pair().is_some()
}

/// `car`.
#[inline(always)]
pub fn car(pair: Value) -> Plain<Value> {
    Ok(or_leave(pair.as_pair())?.car())
}

/// `cdr`.
#[inline(always)]
pub fn cdr(pair: Value) -> Plain<Value> {
    Ok(or_leave(pair.as_pair())?.cdr())
}

/// The content of a variable, if its definition has run.
#[inline(always)]
pub fn defined(content: Value) -> Plain<Value> {
    provided(content != Value::UNDEFINED, content)
}

/// The values in `result`, if they are `N` in number.
#[inline(always)]
pub fn spread<const N: usize>(result: Value) -> Plain<[Value; N]> {
    or_leave(match result.as_object(Kind::Values) {
        Some(values) => values.fields().try_into().ok(),
        None => [result][..].try_into().ok(),
    })
}

/// A record type. `R` is an empty type that is named after it.
pub struct RecordType<R>(Global, PhantomData<R>);

/// A field of the records of that type.
pub struct Field<R>(usize, PhantomData<R>);

/// One that holds a raw double.
pub struct RawField<R>(usize, PhantomData<R>);

/// A record of that type, or of a subtype.
#[derive(Clone, Copy)]
pub struct Record<R>(pub(super) Value, PhantomData<R>);

impl<R> RecordType<R> {
    /// # Safety
    /// `R` must stand for no other type than the one in `descriptor`.
    pub const unsafe fn new(descriptor: Global) -> Self {
        RecordType(descriptor, PhantomData)
    }
}

impl<R> Field<R> {
    /// # Safety
    /// The records of `R` must have a field at `index`.
    pub const unsafe fn new(index: usize) -> Self {
        Field(index, PhantomData)
    }
}

impl<R> RawField<R> {
    /// # Safety
    /// The records of `R` must have a raw double at `index`, among the words after their first.
    pub const unsafe fn new(index: usize) -> Self {
        RawField(index, PhantomData)
    }
}

impl<R> Record<R> {
    /// The content of a raw field.
    #[inline(always)]
    pub fn read(self, RawField(index, of): RawField<R>) -> f64 {
        // SAFETY: the record has been found to be of a type that has this field.
        unsafe { *self.slot(Field(index, of)).cast() }
    }

    /// Changes a raw field.
    #[inline(always)]
    pub fn write(self, RawField(index, of): RawField<R>, x: f64) {
        // SAFETY: as in `read`.
        unsafe { self.slot(Field(index, of)).cast::<f64>().write(x) }
    }

    #[inline(always)]
    fn slot(self, Field(index, _): Field<R>) -> *mut Value {
        self.0.address(tag::RECORD).wrapping_add(1 + index)
    }

    /// The content of a field, if it is a `T`.
    #[inline(always)]
    pub fn get<T: Unboxed>(self, field: Field<R>) -> Plain<T> {
        // SAFETY: the record has been found to be of a type that has this field.
        T::of(unsafe { *self.slot(field) })
    }

    /// Changes a field.
    #[inline(always)]
    pub fn set(self, cx: &Context, field: Field<R>, content: impl Boxable) -> Plain<()> {
        // SAFETY: as in `get`.
        unsafe { content.store(cx, self.slot(field)) }
    }
}

impl<R: Copy> Boxable for Record<R> {
    #[inline(always)]
    fn boxed(self, _: &Context) -> Value {
        self.0
    }
}

/// An assigned variable that several procedures share. It is checked to be a `T` when it is read.
#[derive(Clone, Copy)]
pub struct Shared<T>(pub(super) Value, PhantomData<T>);

impl<T: Unboxed> Shared<T> {
    #[inline(always)]
    fn slot(self) -> *mut Value {
        self.0.address(tag::OBJECT).wrapping_add(1)
    }

    /// Its content.
    #[inline(always)]
    pub fn get(self) -> Plain<T> {
        // SAFETY: a box has one field.
        T::of(unsafe { *self.slot() })
    }

    /// Changes its content.
    #[inline(always)]
    pub fn set(self, cx: &Context, content: T) -> Plain<()> {
        // SAFETY: a box has one field.
        unsafe { content.store(cx, self.slot()) }
    }

    /// The same variable, with its content taken as another type.
    #[inline(always)]
    pub fn cast<U>(self) -> Shared<U> {
        Shared(self.0, PhantomData)
    }
}

impl<T: Unboxed> Boxable for Shared<T> {
    #[inline(always)]
    fn boxed(self, _: &Context) -> Value {
        self.0
    }
}

impl<T: Unboxed> Unboxed for Shared<T> {
    #[inline(always)]
    fn of(value: Value) -> Plain<Self> {
        provided(value.is(Kind::Box), Shared(value, PhantomData))
    }
}

impl Context {
    /// A new pair.
    #[inline(always)]
    pub fn cons(&self, car: Value, cdr: Value) -> Value {
        self.vm.cons(car, cdr)
    }

    #[inline(always)]
    fn mutable_pair(&self, value: Value) -> Plain<Pair> {
        or_leave(value.as_pair().filter(|pair| pair.is_mutable(self.vm)))
    }

    /// `set-car!`.
    #[inline(always)]
    pub fn set_car(&self, pair: Value, value: Value) -> Plain<()> {
        self.mutable_pair(pair).map(|pair| pair.set_car(self.vm, value))
    }

    /// `set-cdr!`.
    #[inline(always)]
    pub fn set_cdr(&self, pair: Value, value: Value) -> Plain<()> {
        self.mutable_pair(pair).map(|pair| pair.set_cdr(self.vm, value))
    }

    /// Whether `value` is a record of this type.
    #[inline(always)]
    pub fn is_record<R>(&self, of: RecordType<R>, value: Value) -> bool {
        value.as_record_of(self.get(of.0)).is_some()
    }

    /// `value` as a record of this type.
    #[inline(always)]
    pub fn record<R>(&self, of: RecordType<R>, value: Value) -> Plain<Record<R>> {
        provided(self.is_record(of, value), Record(value, PhantomData))
    }

    /// A new record.
    #[inline(always)]
    pub fn make<R>(&self, of: RecordType<R>, fields: &[Value]) -> Plain<Record<R>> {
        let of = or_leave(self.get(of.0).as_record_type())?;
        let record = or_leave(crate::object::Record::new(self.vm, of, fields))?;
        Ok(Record(record.value(), PhantomData))
    }

    /// A new variable for several procedures to share.
    #[inline]
    pub fn share<T: Unboxed>(&self, content: T) -> Shared<T> {
        self.count_boxed(2);
        Shared(Object::new(self.vm, Kind::Box, &[content.boxed(self)]).value(), PhantomData)
    }
}

macro_rules! multiple_values {
    () => {};
    ($first:ident $($rest:ident)*) => {
        impl<$first: Boxable, $($rest: Boxable),*> Boxable for ($first, $($rest),*) {
            #[inline]
            #[allow(non_snake_case)]
            fn boxed(self, cx: &Context) -> Value {
                let ($first, $($rest),*) = self;
                let values = [$first.boxed(cx), $($rest.boxed(cx)),*];
                cx.count_boxed(1 + values.len());
                cx.vm.values(&values)
            }
        }

        multiple_values!($($rest)*);
    };
}

multiple_values!(A B C D E F G H);
