//! The storage of a hashtable: entries, and the chains that lead to them from buckets.

use crate::machine::{Result, Vm};
use crate::object::{Bytevector, Vector};
use crate::value::Value;

/// The bits of a hash that count. One fixnum holds these and the link to the next entry.
pub const HASH_BITS: u32 = 29;

const KEY: usize = 0;
const VALUE: usize = 1;
const HASH_AND_LINK: usize = 2;
const ENTRY_WORDS: usize = 3;

/// One more than the number of an entry, or zero at the end of a chain.
type Link = u32;

/// There are as many buckets as entries, a power of two. Every chain runs from later entries to
/// earlier ones.
#[derive(Clone, Copy)]
pub struct Chains {
    entries: Vector,
    /// The first link of each chain.
    buckets: Bytevector,
}

impl Chains {
    pub fn new(vm: Vm, capacity: usize) -> Result<Chains> {
        if capacity > 1 << HASH_BITS {
            return Err(vm.restriction("too many entries in a hashtable", &[]));
        }
        let capacity = capacity.next_power_of_two();
        Ok(Chains {
            entries: Vector::filled(vm, capacity * ENTRY_WORDS, Value::NONE)?,
            buckets: Bytevector::filled(vm, capacity * size_of::<Link>(), 0)?,
        })
    }

    #[inline(always)]
    pub fn from_parts(entries: Value, buckets: Value) -> Chains {
        let parts = Vector::of(entries).zip(Bytevector::of(buckets));
        let (entries, buckets) = parts.expect("a hashtable holds the parts of its chains");
        Chains { entries, buckets }
    }

    pub fn parts(self) -> (Value, Value) {
        (self.entries.value(), self.buckets.value())
    }

    #[inline(always)]
    pub fn capacity(self) -> usize {
        self.buckets.len() / size_of::<Link>()
    }

    #[inline(always)]
    pub fn key(self, entry: usize) -> Value {
        self.entries.get(entry * ENTRY_WORDS + KEY)
    }

    #[inline(always)]
    pub fn value(self, entry: usize) -> Value {
        self.entries.get(entry * ENTRY_WORDS + VALUE)
    }

    #[inline(always)]
    pub fn hash(self, entry: usize) -> u32 {
        (self.entries.get(entry * ENTRY_WORDS + HASH_AND_LINK).bits() >> 35) as u32
    }

    #[inline(always)]
    fn next(self, entry: usize) -> Link {
        (self.entries.get(entry * ENTRY_WORDS + HASH_AND_LINK).bits() >> 3) as Link
    }

    #[inline(always)]
    pub fn set_key(self, vm: Vm, entry: usize, key: Value) {
        self.entries.set(vm, entry * ENTRY_WORDS + KEY, key);
    }

    #[inline(always)]
    pub fn set_value(self, vm: Vm, entry: usize, value: Value) {
        self.entries.set(vm, entry * ENTRY_WORDS + VALUE, value);
    }

    #[inline(always)]
    fn set_hash_and_next(self, vm: Vm, entry: usize, hash: u32, next: Link) {
        let packed = Value::fixnum(i64::from(hash) << 32 | i64::from(next));
        self.entries.set(vm, entry * ENTRY_WORDS + HASH_AND_LINK, packed);
    }

    #[inline(always)]
    fn bucket(self, hash: u32) -> usize {
        hash as usize & (self.capacity() - 1)
    }

    #[inline(always)]
    fn head(self, hash: u32) -> Link {
        Link::from_ne_bytes(self.buckets.as_slice().as_chunks().0[self.bucket(hash)])
    }

    #[inline(always)]
    fn set_head(self, hash: u32, link: Link) {
        let bucket = self.bucket(hash);
        self.buckets.write(bucket * size_of::<Link>(), &link.to_ne_bytes());
    }

    #[inline(always)]
    fn chain(self, hash: u32) -> impl Iterator<Item = usize> {
        let target = |link: Link| (link as usize).checked_sub(1);
        std::iter::successors(target(self.head(hash)), move |&entry| target(self.next(entry)))
    }

    /// The entries that were linked with `hash`.
    #[inline(always)]
    pub fn with_hash(self, hash: u32) -> impl Iterator<Item = usize> {
        self.chain(hash).filter(move |&entry| self.hash(entry) == hash)
    }

    /// The first of those that `is_wanted`. As an iterator, the search would not be inlined.
    #[inline(always)]
    pub fn find(self, hash: u32, is_wanted: impl Fn(usize) -> bool) -> Option<usize> {
        let mut entry = (self.head(hash) as usize).checked_sub(1)?;
        while self.hash(entry) != hash || !is_wanted(entry) {
            entry = (self.next(entry) as usize).checked_sub(1)?;
        }
        Some(entry)
    }

    /// Writes and links an entry that is later than all that are linked.
    #[inline(always)]
    pub fn fill(self, vm: Vm, entry: usize, hash: u32, key: Value, value: Value) {
        self.set_key(vm, entry, key);
        self.set_value(vm, entry, value);
        self.link(vm, entry, hash);
    }

    /// Links an entry that is later than all that are linked.
    #[inline(always)]
    pub fn link(self, vm: Vm, entry: usize, hash: u32) {
        self.set_hash_and_next(vm, entry, hash, self.head(hash));
        self.set_head(hash, entry as Link + 1);
    }

    /// Takes `entry` out of its chain.
    pub fn unlink(self, vm: Vm, entry: usize) {
        let (hash, next) = (self.hash(entry), self.next(entry));
        match self.chain(hash).take_while(|&other| other != entry).last() {
            Some(previous) => self.set_hash_and_next(vm, previous, self.hash(previous), next),
            None => self.set_head(hash, next),
        }
    }

    /// Takes the entries from `first` up to `used` out of their chains, whose heads they are.
    pub fn unlink_from(self, first: usize, used: usize) {
        if first == 0 && used > self.capacity() / 16 {
            return self.buckets.fill(0..self.buckets.len(), 0);
        }
        for entry in (first..used).rev().filter(|&entry| self.key(entry) != Value::VACANT) {
            self.set_head(self.hash(entry), self.next(entry));
        }
    }
}
