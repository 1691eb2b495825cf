//! How a plain function that has had effects hands its work to the general code.
//!
//! After each effect it saves its live variables. The optimiser keeps those copies in registers, so
//! they cost nothing until the function leaves. Then they become a Scheme frame, whose return point
//! leads to the same place in the general code.

use super::{Boxable, Context, Plain, Real, Record, Shared, Slice, Unboxed, Vector};
use crate::heap::Kind;
use crate::machine::{Bounce, Entry, ReturnPoint, Sp, Vm, suspend_return};
use crate::object::{Element, Object};
use crate::value::Value;
use std::cell::RefCell;

/// A place at which the general code can take over.
pub struct Checkpoint {
    resumption: ReturnPoint,
    /// A letter for the type of each saved variable, as [`restore`] reads them. After a `*` comes
    /// one that the general code has in a box, and brackets go round multiple values.
    types: &'static str,
}

impl Checkpoint {
    /// # Safety
    /// The return point must take a frame of the variables that are saved, which have these types.
    pub const unsafe fn new(resumption: ReturnPoint, types: &'static str) -> Checkpoint {
        Checkpoint { resumption, types }
    }
}

/// The checkpoints of one function, none of which saves more than so many words and doubles.
pub struct Checkpoints<const WORDS: usize, const DOUBLES: usize>(pub &'static [Checkpoint]);

/// The last checkpoint that a function has passed. Doubles are apart, to stay in their registers.
pub struct Progress<const WORDS: usize, const DOUBLES: usize> {
    checkpoint: usize,
    words: [u64; WORDS],
    doubles: [f64; DOUBLES],
    counts: (usize, usize),
}

impl<const WORDS: usize, const DOUBLES: usize> Progress<WORDS, DOUBLES> {
    const NONE: Self = Progress {
        checkpoint: usize::MAX,
        words: [0; WORDS],
        doubles: [0.0; DOUBLES],
        counts: (0, 0),
    };

    /// Passes a checkpoint.
    #[inline(always)]
    pub fn save(&mut self, checkpoint: usize, variables: impl Saved) {
        *self = Progress { checkpoint, ..Self::NONE };
        variables.save_in(self);
    }

    /// Goes before a tail call, which leaves no frame.
    #[inline(always)]
    pub fn clear(&mut self) {
        *self = Self::NONE;
    }

    #[inline(always)]
    fn word(&mut self, word: u64) {
        self.words[self.counts.0] = word;
        self.counts.0 += 1;
    }

    #[inline(always)]
    fn double(&mut self, double: f64) {
        self.doubles[self.counts.1] = double;
        self.counts.1 += 1;
    }
}

/// One or more variables of a plain function.
pub trait Saved {
    /// Adds them to what `progress` holds.
    fn save_in<const W: usize, const D: usize>(self, progress: &mut Progress<W, D>);
}

macro_rules! saved {
    ($([$($generics:tt)*] $type:ty: |$variable:pat_param, $progress:pat_param| $save:expr;)*) => {$(
        impl<$($generics)*> Saved for $type {
            #[inline(always)]
            #[allow(non_snake_case)]
            fn save_in<const W: usize, const D: usize>(self, $progress: &mut Progress<W, D>) {
                let $variable = self;
                $save
            }
        }
    )*};
}

saved! {
    [] (): |(), _| {};
    [] bool: |b, to| to.word(Value::boolean(b).bits());
    [] char: |c, to| to.word(Value::char(c).bits());
    [] i64: |n, to| to.word(n as u64);
    [] u64: |n, to| to.word(n);
    [] i128: |n, to| (n as u64, (n >> 64) as u64).save_in(to);
    [] f64: |x, to| to.double(x);
    [] Real: |real, to| match real {
        Real::Exact(n) => (true, n).save_in(to),
        Real::Inexact(x) => (false, x.to_bits()).save_in(to),
    };
    [] Value: |value, to| to.word(value.bits());
    [T: Element] Slice<T>: |slice, to| slice.object().save_in(to);
    [T: Unboxed] Vector<T>: |vector, to| vector.object().save_in(to);
    [T] Shared<T>: |shared, to| shared.0.save_in(to);
    [R] Record<R>: |record, to| record.0.save_in(to);
}

macro_rules! saved_tuples {
    () => {};
    ($first:ident $($rest:ident)*) => {
        saved! {
            [$first: Saved, $($rest: Saved),*] ($first, $($rest),*): |($first, $($rest),*), to| {
                $first.save_in(to);
                $($rest.save_in(to);)*
            };
        }
        saved_tuples!($($rest)*);
    };
}

saved_tuples!(A B C E F G H I J K L M);

/// The frames of the functions that have left, innermost first, each with its words reversed.
#[derive(Default)]
struct Frames(RefCell<Vec<Value>>);

impl Context {
    /// Runs the `body` of a function. If that leaves, its last checkpoint becomes a frame. It has to
    /// be inlined, or what it saves would be in memory.
    #[inline(always)]
    pub fn resumable<T, const WORDS: usize, const DOUBLES: usize>(
        &self,
        checkpoints: &Checkpoints<WORDS, DOUBLES>,
        body: impl FnOnce(&mut Progress<WORDS, DOUBLES>) -> Plain<T>,
    ) -> Plain<T> {
        let mut progress = Progress::NONE;
        let result = body(&mut progress);
        if result.is_err() {
            // Lending the originals would put them in memory too.
            let Progress { checkpoint, words, doubles, .. } = progress;
            self.keep_frame(checkpoints.0, checkpoint, &words, &doubles);
        }
        result
    }

    #[cold]
    #[inline(never)]
    fn keep_frame(&self, all: &'static [Checkpoint], at: usize, words: &[u64], doubles: &[f64]) {
        let Some(Checkpoint { resumption, types }) = all.get(at) else { return };
        let mut saved =
            Remains { types: types.bytes(), words: words.iter(), doubles: doubles.iter() };
        let slots = Vec::from_iter(std::iter::from_fn(|| restore(self, &mut saved)));
        let frames = self.vm.extension::<Frames>();
        frames.0.borrow_mut().extend([resumption.word()].iter().chain(slots.iter().rev()));
    }
}

/// What has not been restored yet.
struct Remains<'a> {
    types: std::str::Bytes<'a>,
    words: std::slice::Iter<'a, u64>,
    doubles: std::slice::Iter<'a, f64>,
}

/// The next variable, as the general code has it.
fn restore(cx: &Context, saved: &mut Remains) -> Option<Value> {
    let mut word = || saved.words.next().copied();
    Some(match saved.types.next()? {
        b'-' => Value::VOID,
        // SAFETY: a checkpoint has this letter for a value, and there has been no safepoint.
        b'v' => unsafe { Value::from_bits(word()?) },
        b'i' => (word()? as i64).boxed(cx),
        b'u' => word()?.boxed(cx),
        b'w' => (i128::from(word()?) | i128::from(word()?) << 64).boxed(cx),
        b'f' => saved.doubles.next()?.boxed(cx),
        b'r' => match (word()? == Value::TRUE.bits(), word()?) {
            (true, n) => (n as i64).boxed(cx),
            (false, bits) => f64::from_bits(bits).boxed(cx),
        },
        b'*' => Object::new(cx.vm, Kind::Box, &[restore(cx, saved)?]).value(),
        b'(' => cx.vm.values(&Vec::from_iter(std::iter::from_fn(|| restore(cx, saved)))),
        _ => return None,
    })
}

/// Carries on after a plain function that may have had effects has left: from the frames that it
/// kept, or else from the start of its `general` code.
///
/// # Safety
/// The convention must hold for a call of `general`.
#[cold]
#[inline(never)]
pub unsafe fn resume(vm: Vm, sp: Sp, a: Value, b: Value, c: Value, general: Entry) -> Bounce {
    let words = vm.extension::<Frames>().0.take();
    // SAFETY: the words are whole frames, and the innermost awaits no result.
    unsafe {
        if words.is_empty() {
            return general(vm, sp, Value::NONE, a, b, c);
        }
        let sp = vm.make_room(sp, 0, words.len());
        words.iter().rev().enumerate().for_each(|(slot, &word)| sp.set(slot, word));
        suspend_return(vm, sp.above(words.len()), Value::VOID, 1)
    }
}
