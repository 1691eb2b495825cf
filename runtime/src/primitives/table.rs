//! How a primitive is declared: one row, which the expander, the optimiser, the emitter and the
//! interpreter all read.

use super::{Intrinsic, Signature};
use crate::machine::exception::raise_fault;
use crate::machine::{Bounce, Code, Entry, Raise, Result, Sp, Vm};
use crate::machine::{ret, spill, wrong_argument_count};
use crate::value::{Value, tag};

/// A procedure written in Rust. It is its own first-class value.
#[repr(C)]
pub struct Primitive {
    code: Code,
    /// The Scheme name.
    pub name: &'static str,
    /// The path of the Rust module that holds this as `PRIMITIVE`.
    pub module: &'static str,
    /// The Rust functions behind it; a call goes to the first that fits. There are none for a
    /// primitive that needs the stack, such as `apply`.
    pub cases: &'static [Case],
    /// What the compiler may assume.
    pub signature: Signature,
}

/// One Rust function behind a primitive.
pub struct Case {
    /// The function's name, in the parent of the primitive's module.
    pub function: &'static str,
    /// The fewest and the most arguments that it takes.
    pub arity: (usize, usize),
    /// Whether it takes its arguments as one slice.
    pub takes_slice: bool,
    /// What it returns.
    pub returns: Returns,
    /// Calls it with arguments whose count fits.
    pub call: fn(Vm, &[Value]) -> Result,
}

/// The Rust return type of a [`Case`].
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Returns {
    /// What a successful call gives.
    pub success: Success,
    /// Whether that is wrapped in a `Result`.
    pub can_fail: bool,
}

/// What a successful call of a [`Case`] gives.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Success {
    /// A `Value`.
    Value,
    /// A `bool`.
    Boolean,
    /// `()`.
    Unspecified,
    /// There is no such call: the function returns a [`Raise`].
    Never,
}

/// A type that a primitive's function may return.
pub trait Outcome {
    /// How the table describes the type.
    const RETURNS: Returns;

    /// The outcome as a Scheme value.
    fn into_result(self) -> Result;
}

macro_rules! outcome {
    ($type:ty, $success:ident, $convert:expr) => {
        impl Outcome for $type {
            const RETURNS: Returns = Returns { success: Success::$success, can_fail: false };

            #[inline(always)]
            fn into_result(self) -> Result {
                $convert(self)
            }
        }
    };
}

outcome!(Value, Value, Ok);
outcome!(bool, Boolean, |b| Ok(Value::boolean(b)));
outcome!((), Unspecified, |()| Ok(Value::VOID));
outcome!(Raise, Never, Err);

impl<T: Outcome> Outcome for Result<T> {
    const RETURNS: Returns = Returns { can_fail: true, ..T::RETURNS };

    #[inline(always)]
    fn into_result(self) -> Result {
        self?.into_result()
    }
}

pub(crate) const fn returns_of<R: Outcome>(_: fn(Vm, &[Value]) -> R) -> Returns {
    R::RETURNS
}

impl Primitive {
    pub(crate) const fn new(
        itself: &'static Primitive,
        (name, module): (&'static str, &'static str),
        cases: &'static [Case],
        first_case: Option<Entry>,
        signature: Signature,
    ) -> Primitive {
        let code = match (Code::variadic(&itself.code, name, 0, enter), first_case) {
            (code, Some(entry)) => code.with_fast_path(cases[0].arity.0, entry),
            (code, None) => code,
        };
        Primitive { code, name, module, cases, signature }
    }

    /// A primitive that is an entry of the machine. Without an `arity` it is variadic.
    pub(crate) const fn control(
        itself: &'static Primitive,
        (name, module): (&'static str, &'static str),
        arity: Option<usize>,
        entry: Entry,
        intrinsic: Option<Intrinsic>,
    ) -> Primitive {
        let code = match arity {
            Some(arity) => Code::fixed(&itself.code, name, 0, arity, entry),
            None => Code::variadic(&itself.code, name, 0, entry),
        };
        Primitive {
            code,
            name,
            module,
            cases: &[],
            signature: Signature { intrinsic, ..Signature::UNKNOWN },
        }
    }

    /// The code that the primitive is, as a procedure.
    pub const fn code(&self) -> &Code {
        &self.code
    }

    /// The primitive as a procedure.
    #[inline(always)]
    pub fn value(&'static self) -> Value {
        // SAFETY: both constructors make code that captures nothing and has its own address.
        unsafe { Value::from_address(std::ptr::from_ref(self).cast(), tag::PROCEDURE) }
    }

    /// Whether the compiler knows it as `intrinsic`.
    pub fn is(&self, intrinsic: Intrinsic) -> bool {
        self.signature.intrinsic == Some(intrinsic)
    }

    /// The function that takes `count` arguments.
    #[inline]
    pub fn case(&self, count: usize) -> Option<&'static Case> {
        self.cases.iter().find(|case| (case.arity.0..=case.arity.1).contains(&count))
    }

    /// Returns what a call of the primitive gave.
    ///
    /// # Safety
    /// The convention must hold.
    #[inline(always)]
    pub(crate) unsafe fn deliver(&self, vm: Vm, sp: Sp, result: Result) -> Bounce {
        #[cold]
        #[inline(never)]
        unsafe fn fail(vm: Vm, sp: Sp, primitive: &Primitive, raised: Raise) -> Bounce {
            // SAFETY: as below.
            unsafe { raise_fault(vm, sp, raised, vm.symbol(primitive.name), None) }
        }

        vm.heed_alarm();
        // SAFETY: the caller keeps the convention, and a primitive leaves the stack alone.
        unsafe {
            match result {
                Ok(value) => ret(vm, sp, value),
                Err(raised) => fail(vm, sp, self, raised),
            }
        }
    }
}

unsafe fn enter(vm: Vm, sp: Sp, f: Value, a: Value, b: Value, c: Value) -> Bounce {
    // SAFETY: only the code of a primitive has this entry, and it is called by the convention.
    unsafe {
        let primitive = &*f.address(tag::PROCEDURE).cast::<Primitive>();
        let count = vm.argument_count();
        match primitive.case(count) {
            Some(case) => primitive.deliver(vm, sp, (case.call)(vm, spill(sp, count, a, b, c))),
            None => wrong_argument_count(vm, sp, f, count),
        }
    }
}

/// Declares the primitives of a module, as its `TABLE`.
///
/// A row is `"name": (Type, ...) -> Type, Effect => case | case ...;`, which gives its [`Signature`]
/// and its functions. `+ Quick`, `+ Folds` and `as Intrinsic` may follow the effect.
///
/// A case is a public function of the module: `f(2)` takes a `Vm` and two values, and `f[1..]` or
/// `f[1..=3]` a `Vm` and a slice of that many. It returns an [`Outcome`]. Generated code calls these
/// functions by name, so `#[inline]` on one makes it an inline form.
macro_rules! primitives {
    ($(
        $name:literal: ($($argument:ident),*) -> $result:ident,
        $effect:ident $(+ $trait:ident)* $(as $intrinsic:ident $(($detail:ident))?)?
        => $first:ident $arity:tt $(| $more:ident $arities:tt)*;
    )*) => {
        $(
            #[doc = concat!("`", $name, "` as a procedure.")]
            pub mod $first {
                use $crate::primitives::{table::*, *};

                /// The row of the table.
                #[allow(unsafe_code)]
                pub static PRIMITIVE: Primitive = Primitive::new(
                    &PRIMITIVE,
                    ($name, module_path!()),
                    &[primitives!(@case $first $arity) $(, primitives!(@case $more $arities))*],
                    primitives!(@entry $first $arity),
                    {
                        #[allow(unused_mut)]
                        let mut signature =
                            Signature::new(&[$(Type::$argument),*], Type::$result, Effect::$effect);
                        $(primitives!(@trait signature $trait);)*
                        $(signature.intrinsic = Some(primitives!(@intrinsic $intrinsic $($detail)?));)?
                        signature
                    },
                );
            }
        )*

        pub(super) static TABLE: &[&$crate::primitives::Primitive] = &[$(&$first::PRIMITIVE),*];
    };
    (@trait $signature:ident Quick) => { $signature.is_quick = true };
    (@trait $signature:ident Folds) => { $signature.folds = true };
    (@intrinsic Is $type:ident) => { Intrinsic::Is(Type::$type) };
    (@intrinsic Load $scalar:ident) => { Intrinsic::Load(Scalar::$scalar) };
    (@intrinsic Store $scalar:ident) => { Intrinsic::Store(Scalar::$scalar) };
    (@intrinsic $name:ident $($relation:ident)?) => { Intrinsic::$name $((Relation::$relation))? };
    // The commonest calls of a primitive as a value go straight to its function.
    (@entry $f:ident (1)) => { primitives!(@enter |vm, a, _b| super::$f(vm, a)) };
    (@entry $f:ident (2)) => { primitives!(@enter |vm, a, b| super::$f(vm, a, b)) };
    (@entry $f:ident $arity:tt) => { None };
    (@enter |$vm:ident, $a:ident, $b:ident| $call:expr) => {
        Some(|$vm, sp, _, $a, $b, _| {
            let result = Outcome::into_result($call);
            // SAFETY: an entry is called by the convention.
            unsafe { PRIMITIVE.deliver($vm, sp, result) }
        })
    };
    (@case $f:ident (0)) => { primitives!(@row $f, (0, 0), false, |vm, _a| super::$f(vm)) };
    (@case $f:ident (1)) => { primitives!(@fixed $f 1: 0) };
    (@case $f:ident (2)) => { primitives!(@fixed $f 2: 0 1) };
    (@case $f:ident (3)) => { primitives!(@fixed $f 3: 0 1 2) };
    (@case $f:ident (4)) => { primitives!(@fixed $f 4: 0 1 2 3) };
    (@case $f:ident (5)) => { primitives!(@fixed $f 5: 0 1 2 3 4) };
    (@case $f:ident (6)) => { primitives!(@fixed $f 6: 0 1 2 3 4 5) };
    (@case $f:ident [$least:literal ..]) => {
        primitives!(@row $f, ($least, usize::MAX), true, |vm, a| super::$f(vm, a))
    };
    (@case $f:ident [$least:literal ..= $most:literal]) => {
        primitives!(@row $f, ($least, $most), true, |vm, a| super::$f(vm, a))
    };
    (@fixed $f:ident $count:literal: $($index:literal)*) => {
        primitives!(@row $f, ($count, $count), false, |vm, a| super::$f(vm, $(a[$index]),*))
    };
    (@row $f:ident, $arity:expr, $takes_slice:expr, |$vm:ident, $a:ident| $call:expr) => {
        Case {
            function: stringify!($f),
            arity: $arity,
            takes_slice: $takes_slice,
            returns: returns_of(|$vm, $a| $call),
            call: |$vm, $a| Outcome::into_result($call),
        }
    };
}
