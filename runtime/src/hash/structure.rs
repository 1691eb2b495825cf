//! The hash that agrees with `equal?`.
//!
//! Equal data unfold to the same tree, however they share their parts, so the hash is of that
//! tree: all of it, unless a cycle makes it endless.

use super::{AddressMap, bytes_hash, identity_hash, mix, text_hash};
use crate::machine::{Result, Vm};
use crate::object::{Bytevector, Str, Vector};
use crate::value::Value;

/// How many parts of a tree, and how many levels, are hashed on the native stack.
const FIRST_PARTS: usize = 1024;
const FIRST_LEVELS: usize = 48;

/// A hash that took this much work is remembered, so that sharing cannot multiply the work.
const WORTH_REMEMBERING: usize = 64;

/// A hash that agrees with [`equal`](crate::equivalence::equal).
pub fn equal_hash(vm: Vm, value: Value) -> Result<u64> {
    let mut start = Start { vm, parts_left: FIRST_PARTS, is_whole: true };
    let hash = start.hash(value, 0)?;
    Ok(if start.is_whole { hash } else { hash_if_finite(vm, value)?.unwrap_or(hash) })
}

#[inline]
fn leaf_hash(vm: Vm, value: Value) -> Result<u64> {
    if let Some(string) = Str::of(value) {
        Ok(text_hash(string.as_slice()))
    } else if let Some(bytevector) = Bytevector::of(value) {
        Ok(bytes_hash(bytevector.as_slice()))
    } else {
        identity_hash(vm, value)
    }
}

/// A walk over the start of a tree, which for most keys is all of it.
struct Start {
    vm: Vm,
    parts_left: usize,
    is_whole: bool,
}

impl Start {
    fn hash(&mut self, mut value: Value, depth: usize) -> Result<u64> {
        let mut hash = 0;
        while self.parts_left > 0 && depth < FIRST_LEVELS {
            self.parts_left -= 1;
            if let Some(pair) = value.as_pair() {
                hash = mix(hash, self.hash(pair.car(), depth + 1)?);
                value = pair.cdr();
            } else if let Some(vector) = Vector::of(value) {
                return self.hash_parts(hash, vector.as_slice(), depth);
            } else if let Some(record) = value.as_structure() {
                return self.hash_parts(hash, record.fields(), depth);
            } else {
                return Ok(mix(hash, leaf_hash(self.vm, value)?));
            }
        }
        self.is_whole = false;
        Ok(hash)
    }

    fn hash_parts(&mut self, hash: u64, parts: &[Value], depth: usize) -> Result<u64> {
        self.is_whole &= parts.len() <= self.parts_left;
        let start = mix(hash, parts.len() as u64);
        let mut parts = parts.iter().take(self.parts_left);
        parts.try_fold(start, |hash, &part| Ok(mix(hash, self.hash(part, depth + 1)?)))
    }
}

/// An object whose parts are being hashed.
struct Visit {
    object: Value,
    parts_done: usize,
    hash: u64,
    /// What it would cost to hash those parts again.
    work: usize,
}

impl Visit {
    fn new(vm: Vm, object: Value) -> Result<Visit> {
        let (hash, work) = match (object.as_pair(), Vector::of(object)) {
            (Some(_), _) => (0, 1),
            (_, Some(_)) => (1, 1),
            _ if object.as_structure().is_some() => (1, 1),
            // The length of a string, a bytevector or a bignum may be anything.
            _ => (leaf_hash(vm, object)?, if is_small(object) { 1 } else { WORTH_REMEMBERING }),
        };
        Ok(Visit { object, parts_done: 0, hash, work })
    }

    fn next_part(&self) -> Option<Value> {
        match self.object.as_pair() {
            Some(pair) => [pair.car(), pair.cdr()].get(self.parts_done).copied(),
            None if let Some(record) = self.object.as_structure() => {
                record.fields().get(self.parts_done).copied()
            }
            None => Vector::of(self.object)?.as_slice().get(self.parts_done).copied(),
        }
    }

    fn add_part(&mut self, hash: u64, work: usize) {
        // The rotation keeps a part's hash from cancelling that of the parts before it.
        self.hash = mix(self.hash.rotate_left(1), hash);
        self.parts_done += 1;
        self.work += work;
    }
}

fn is_small(leaf: Value) -> bool {
    let length = Str::of(leaf).map(Str::len).or(Bytevector::of(leaf).map(Bytevector::len));
    length.map_or(!leaf.is_pointer() || leaf.as_symbol().is_some(), |n| n < WORTH_REMEMBERING)
}

/// Hashes a tree of any size, in time that goes by the objects that it is made of.
#[cold]
fn hash_if_finite(vm: Vm, root: Value) -> Result<Option<u64>> {
    let mut remembered = AddressMap::default();
    let (mut visit, mut path) = (Visit::new(vm, root)?, Vec::<Visit>::new());
    loop {
        if let Some(part) = visit.next_part() {
            if !part.is_pointer() {
                visit.add_part(leaf_hash(vm, part)?, 1);
            } else if let Some(&hash) = remembered.get(&part) {
                visit.add_part(hash, 1);
            } else {
                path.push(std::mem::replace(&mut visit, Visit::new(vm, part)?));
                // An endless walk goes round one cycle, and so comes back to a landmark that
                // moves each time the depth doubles.
                if path[(1 << path.len().ilog2()) - 1].object == part {
                    return Ok(None);
                }
            }
        } else if let Some(whole) = path.pop() {
            let Visit { object, hash, mut work, .. } = std::mem::replace(&mut visit, whole);
            if work >= WORTH_REMEMBERING {
                remembered.insert(object, hash);
                work = 1;
            }
            visit.add_part(hash, work);
        } else {
            return Ok(Some(visit.hash));
        }
    }
}
