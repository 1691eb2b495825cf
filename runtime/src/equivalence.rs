//! `eqv?` and `equal?`.

use crate::hash::AddressMap;
use crate::heap::Kind;
use crate::number;
use crate::object::{Bytevector, Str, Vector};
use crate::value::Value;

/// How deep a traversal goes on the native stack.
const MAX_DEPTH: usize = 48;

/// The work that `equal` does before it first looks for sharing.
const FIRST_CREDIT: usize = 1000;

/// The further work that `equal` earns each time it looks for sharing and finds none.
const CREDIT_PER_MERGE: usize = 128;

/// How many merges earn nothing once sharing has been found, as credit would go on repeated work.
const WARY_MERGES: usize = 256;

/// Whether `value` may be `eqv?` to a different word: a boxed number or a NaN.
#[inline(always)]
pub fn may_have_twins(value: Value) -> bool {
    matches!(value.kind(), Some(Kind::Flonum | Kind::Bignum | Kind::Ratio | Kind::Complex))
        || value.as_immediate_flonum().is_some_and(f64::is_nan)
}

/// Whether `equal?` compares the contents of `value`.
#[inline(always)]
pub fn is_container(value: Value) -> bool {
    value.as_pair().is_some()
        || matches!(value.kind(), Some(Kind::Vector | Kind::String | Kind::Bytevector))
        || value.as_structure().is_some()
}

/// `eqv?`.
#[inline]
pub fn eqv(a: Value, b: Value) -> bool {
    a == b || may_have_twins(a) && number::eqv(a, b)
}

/// `equal?`: whether the possibly infinite trees that `a` and `b` unfold to are the same.
pub fn equal(a: Value, b: Value) -> bool {
    let mut comparison = Comparison { credit: FIRST_CREDIT, ..Comparison::default() };
    let mut next = Some((a, b));
    while let Some((a, b)) = next {
        if !comparison.compare(a, b, 0) {
            return false;
        }
        next = comparison.postponed.pop();
    }
    true
}

/// Work is paid for with credit, which is earned only by merging two classes of objects. There
/// are fewer merges than objects, so cycles and sharing cannot multiply the work.
#[derive(Default)]
struct Comparison {
    credit: usize,
    wary_merges: usize,
    /// What lay too deep for the native stack.
    postponed: Vec<(Value, Value)>,
    /// A union-find forest of the objects that are equal unless a difference turns up elsewhere.
    classes: AddressMap<Value>,
}

impl Comparison {
    #[inline(always)]
    fn compare(&mut self, a: Value, b: Value, depth: usize) -> bool {
        a == b || self.compare_distinct(a, b, depth)
    }

    fn compare_distinct(&mut self, mut a: Value, mut b: Value, depth: usize) -> bool {
        if depth == MAX_DEPTH {
            self.postponed.push((a, b));
            return true;
        }
        while let (Some(x), Some(y)) = (a.as_pair(), b.as_pair()) {
            if self.already_met(a, b, 1) {
                return true;
            }
            if !self.compare(x.car(), y.car(), depth + 1) {
                return false;
            }
            (a, b) = (x.cdr(), y.cdr());
            if a == b {
                return true;
            }
        }
        if let (Some(x), Some(y)) = (Vector::of(a), Vector::of(b)) {
            self.compare_parts([(a, x.as_slice()), (b, y.as_slice())], depth)
        } else if let (Some(x), Some(y)) = (Str::of(a), Str::of(b)) {
            x.len() == y.len()
                && (self.already_met(a, b, x.len() / 16) || x.as_slice() == y.as_slice())
        } else if let (Some(x), Some(y)) = (Bytevector::of(a), Bytevector::of(b)) {
            x.len() == y.len()
                && (self.already_met(a, b, x.len() / 64) || x.as_slice() == y.as_slice())
        } else if let (Some(x), Some(y)) = (a.as_structure(), b.as_record()) {
            x.record_type() == y.record_type()
                && self.compare_parts([(a, x.fields()), (b, y.fields())], depth)
        } else {
            eqv(a, b)
        }
    }

    #[inline(always)]
    fn compare_parts(&mut self, [(a, xs), (b, ys)]: [(Value, &[Value]); 2], depth: usize) -> bool {
        xs.len() == ys.len()
            && (self.already_met(a, b, xs.len())
                || xs.iter().zip(ys).all(|(&x, &y)| self.compare(x, y, depth + 1)))
    }

    /// Whether the contents of two objects, which would take `work` to compare, can be skipped.
    #[inline(always)]
    fn already_met(&mut self, a: Value, b: Value, work: usize) -> bool {
        if work > self.credit {
            return !self.merge(a, b);
        }
        self.credit -= work;
        false
    }

    /// Puts `a` and `b` in one class. False if they were already.
    #[cold]
    fn merge(&mut self, a: Value, b: Value) -> bool {
        let parents = &mut self.classes;
        let [a, b] = [a, b].map(|mut member| {
            while let Some(&parent) = parents.get(&member) {
                let Some(&grandparent) = parents.get(&parent) else { return parent };
                parents.insert(member, grandparent);
                member = grandparent;
            }
            member
        });
        if a == b {
            self.wary_merges = WARY_MERGES;
            return false;
        }
        parents.insert(a, b);
        match self.wary_merges.checked_sub(1) {
            Some(left) => self.wary_merges = left,
            None => self.credit += CREDIT_PER_MERGE,
        }
        true
    }
}
