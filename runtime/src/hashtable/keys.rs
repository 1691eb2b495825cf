//! How the keys of a hashtable are hashed and compared.

use super::chains::HASH_BITS;
use crate::equivalence::{equal, eqv, is_container, may_have_twins};
use crate::hash::{equal_hash, mix, text_hash};
use crate::machine::{Result, Vm};
use crate::number;
use crate::object::Str;
use crate::value::Value;

/// Which keys a table takes to be the same.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Equivalence {
    /// `eq?`.
    Eq,
    /// `eqv?`.
    Eqv,
    /// `equal?`.
    Equal,
    /// `string=?`; every key must be a string.
    String,
    /// `eq?`; every key must be a symbol.
    Symbol,
    /// A program's own. Scheme code supplies each hash, and finds the stored key that is meant.
    Custom,
}

/// A key and its hash, which is good until the next safepoint.
#[derive(Clone, Copy)]
pub struct Key {
    pub(super) value: Value,
    pub(super) hash: u32,
    pub(super) is_address: bool,
}

impl Key {
    /// `value`, for which a program's hash procedure gave `hash`.
    pub fn with_hash(vm: Vm, value: Value, hash: Value) -> Result<Key> {
        if !hash.is_fixnum() && hash.as_bignum().is_none() {
            return Err(vm.wrong_type("an exact integer from the hash function", hash));
        }
        let hash = hash.as_fixnum().map_or_else(|| number::hash(hash), |n| scatter(n as u64));
        Ok(Key { value, hash: shorten(hash), is_address: false })
    }
}

/// Keeps runs of consecutive numbers in neighbouring buckets, for the cache's sake.
#[inline(always)]
fn scatter(n: u64) -> u64 {
    mix(0, n >> 4).wrapping_add(n)
}

#[inline(always)]
fn shorten(hash: u64) -> u32 {
    hash as u32 & ((1 << HASH_BITS) - 1)
}

#[inline(always)]
fn word_hash(value: Value) -> u64 {
    scatter(value.bits() >> 3)
}

impl Equivalence {
    #[inline(always)]
    pub(super) fn from_discriminant(discriminant: usize) -> Equivalence {
        match discriminant {
            0 => Equivalence::Eq,
            1 => Equivalence::Eqv,
            2 => Equivalence::Equal,
            3 => Equivalence::String,
            4 => Equivalence::Symbol,
            _ => Equivalence::Custom,
        }
    }

    /// Whether `key` is the same as `stored`.
    #[inline(always)]
    pub(super) fn holds(self, key: Value, stored: Value) -> bool {
        key == stored
            || match self {
                Equivalence::Eq | Equivalence::Symbol | Equivalence::Custom => false,
                Equivalence::Eqv => eqv(key, stored),
                Equivalence::Equal | Equivalence::String => equal(key, stored),
            }
    }

    /// The hash of `key`, if that is made from its address.
    #[inline(always)]
    pub(super) fn address_hash(self, key: Value) -> Option<u32> {
        let has_only_identity = key.is_pointer()
            && key.as_symbol().is_none()
            && match self {
                Equivalence::Eq => true,
                Equivalence::Eqv => !may_have_twins(key),
                Equivalence::Equal => !may_have_twins(key) && !is_container(key),
                Equivalence::String | Equivalence::Symbol | Equivalence::Custom => false,
            };
        has_only_identity.then(|| shorten(word_hash(key)))
    }

    /// Checks and hashes `value`.
    #[inline(always)]
    pub fn key(self, vm: Vm, value: Value) -> Result<Key> {
        let hash = match self {
            Equivalence::String => text_hash(Str::expect(vm, value)?.as_slice()),
            Equivalence::Symbol => vm.expect_symbol(value)?.hash(),
            _ if value.is_fixnum() => word_hash(value),
            _ => match (value.as_symbol(), self.address_hash(value)) {
                (Some(symbol), _) => symbol.hash(),
                (_, Some(hash)) => return Ok(Key { value, hash, is_address: true }),
                _ => equal_hash(vm, value)?,
            },
        };
        Ok(Key { value, hash: shorten(hash), is_address: false })
    }
}
