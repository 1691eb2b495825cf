//! Hashtables.
//!
//! Entries lie in a vector in the order of their insertion, and are chained from a bytevector of
//! buckets. Each keeps its hash, so the table can grow without asking for any again. A removal
//! leaves a gap until the next resize.
//!
//! A hash that is an address goes stale when the collector moves the key. The first use of an
//! address after a collection repairs that: in the whole table after a full one, and otherwise
//! only among the newest entries, since the others' keys have left the nursery.

mod chains;
mod keys;

pub use keys::{Equivalence, Key};

use crate::heap::Kind;
use crate::machine::{Result, Vm};
use crate::number::is_number;
use crate::object::{Ephemeron, Object};
use crate::value::Value;
use chains::Chains;

/// The fields of a hashtable's object.
#[derive(Clone, Copy)]
enum Field {
    Entries,
    Buckets,
    /// How many entries have been used, gaps included.
    Used,
    /// How many of the first entries are known to be gaps.
    LeadingGaps,
    Count,
    Equivalence,
    Weak,
    Mutable,
    /// The collections that had happened when the table was last repaired.
    Collections,
    FullCollections,
    /// How many entries there were then. Only a full collection moves their keys.
    Settled,
    HashProcedure,
    EquivalenceProcedure,
}

const FIELDS: usize = Field::EquivalenceProcedure as usize + 1;
const MIN_CAPACITY: usize = 8;

/// A hashtable.
#[derive(Clone, Copy)]
pub struct Hashtable(Object);

/// What a hashtable does with its keys.
#[derive(Clone, Copy)]
pub struct Behaviour {
    /// How keys are hashed and compared.
    pub equivalence: Equivalence,
    /// Whether an entry goes when nothing else reaches its key.
    pub weak: bool,
    /// The hash procedure that programs are told of, or `#f`.
    pub hash_procedure: Value,
    /// The equivalence procedure that programs are told of.
    pub equivalence_procedure: Value,
}

impl Hashtable {
    /// `value` as a hashtable.
    #[inline(always)]
    pub fn of(value: Value) -> Option<Hashtable> {
        value.as_object(Kind::Hashtable).filter(|o| o.fields().len() == FIELDS).map(Hashtable)
    }

    /// An empty, mutable table with room for `capacity` entries.
    pub fn new(vm: Vm, behaviour: Behaviour, capacity: usize) -> Result<Hashtable> {
        let mut fields = [Value::index(0); FIELDS];
        fields[Field::Equivalence as usize] = Value::index(behaviour.equivalence as usize);
        fields[Field::Weak as usize] = Value::boolean(behaviour.weak);
        fields[Field::Mutable as usize] = Value::TRUE;
        fields[Field::HashProcedure as usize] = behaviour.hash_procedure;
        fields[Field::EquivalenceProcedure as usize] = behaviour.equivalence_procedure;
        let table = Hashtable(Object::new(vm, Kind::Hashtable, &fields));
        table.clear(vm, capacity)?;
        Ok(table)
    }

    /// The table as a value.
    pub fn value(self) -> Value {
        self.0.value()
    }

    #[inline(always)]
    fn field(self, field: Field) -> Value {
        self.0.get(field as usize)
    }

    #[inline(always)]
    fn number(self, field: Field) -> usize {
        self.field(field).bits() as usize >> 3
    }

    #[inline(always)]
    fn set_number(self, vm: Vm, field: Field, number: usize) {
        self.0.set(vm, field as usize, Value::index(number));
    }

    #[inline(always)]
    fn chains(self) -> Chains {
        Chains::from_parts(self.field(Field::Entries), self.field(Field::Buckets))
    }

    fn set_chains(self, vm: Vm, chains: Chains) {
        let (entries, buckets) = chains.parts();
        self.0.set(vm, Field::Entries as usize, entries);
        self.0.set(vm, Field::Buckets as usize, buckets);
    }

    /// What the table was made with.
    #[inline(always)]
    pub fn behaviour(self) -> Behaviour {
        Behaviour {
            equivalence: Equivalence::from_discriminant(self.number(Field::Equivalence)),
            weak: self.field(Field::Weak).is_true(),
            hash_procedure: self.field(Field::HashProcedure),
            equivalence_procedure: self.field(Field::EquivalenceProcedure),
        }
    }

    /// Whether a program may change the table. The methods that do so do not ask.
    #[inline(always)]
    pub fn is_mutable(self) -> bool {
        self.field(Field::Mutable).is_true()
    }

    /// The number of entries.
    pub fn count(self, vm: Vm) -> usize {
        if self.behaviour().weak {
            self.catch_up(vm);
        }
        self.number(Field::Count)
    }

    /// The ephemeron that a weak table keeps in place of a key, if `stored` is one.
    #[inline(always)]
    fn weak_entry(self, stored: Value) -> Option<Ephemeron> {
        if self.behaviour().weak { stored.as_ephemeron() } else { None }
    }

    #[inline(always)]
    fn key_at(self, chains: Chains, entry: usize) -> Value {
        let stored = chains.key(entry);
        self.weak_entry(stored).map_or(stored, Ephemeron::key)
    }

    #[inline(always)]
    fn value_at(self, chains: Chains, entry: usize) -> Value {
        self.weak_entry(chains.key(entry)).map_or_else(|| chains.value(entry), Ephemeron::datum)
    }

    /// The place, key and value of each entry from `first` on, oldest first.
    fn places(self, first: usize) -> impl Iterator<Item = (usize, Value, Value)> {
        let chains = self.chains();
        (first.max(self.number(Field::LeadingGaps))..self.number(Field::Used))
            .map(move |entry| (entry, self.key_at(chains, entry), self.value_at(chains, entry)))
            .filter(|&(_, key, _)| key != Value::VACANT && key != Value::BROKEN)
    }

    /// The keys and their values, oldest first.
    pub fn entries(self) -> impl Iterator<Item = (Value, Value)> {
        self.places(0).map(|(_, key, value)| (key, value))
    }

    /// The place, key and value of the oldest entry from `first` on.
    pub fn entry_from(self, vm: Vm, first: usize) -> Option<(usize, Value, Value)> {
        let found = self.places(first).next()?;
        if first == 0 {
            self.set_number(vm, Field::LeadingGaps, found.0);
        }
        Some(found)
    }

    /// The keys that were stored with the same hash as `key`.
    pub fn candidates(self, key: Key) -> impl Iterator<Item = Value> {
        let chains = self.chains();
        chains.with_hash(key.hash).map(move |entry| self.key_at(chains, entry))
    }

    #[inline(always)]
    fn find(self, vm: Vm, key: Key) -> Option<usize> {
        let Behaviour { equivalence, weak, .. } = self.behaviour();
        if key.is_address || weak {
            self.catch_up(vm);
        }
        let chains = self.chains();
        chains.find(key.hash, |entry| equivalence.holds(key.value, self.key_at(chains, entry)))
    }

    /// The value of `key`.
    #[inline(always)]
    pub fn get(self, vm: Vm, key: Key) -> Option<Value> {
        self.find(vm, key).map(|entry| self.value_at(self.chains(), entry))
    }

    /// Gives `key` a value.
    #[inline(always)]
    pub fn set(self, vm: Vm, key: Key, value: Value) -> Result<()> {
        let Some(entry) = self.find(vm, key) else { return self.add(vm, key, value) };
        match self.weak_entry(self.chains().key(entry)) {
            Some(ephemeron) => ephemeron.set_datum(vm, value),
            None => self.chains().set_value(vm, entry, value),
        }
        Ok(())
    }

    fn add(self, vm: Vm, key: Key, value: Value) -> Result<()> {
        if self.number(Field::Used) == self.chains().capacity() {
            self.resize(vm, self.number(Field::Count) * 3 / 2)?;
        }
        // A number can be made again, so it never dies.
        let weakly = self.behaviour().weak && key.value.is_pointer() && !is_number(key.value);
        let (stored, value) = match weakly {
            true => (Ephemeron::new(vm, key.value, value).value(), Value::NONE),
            false => (key.value, value),
        };
        let entry = self.number(Field::Used);
        self.chains().fill(vm, entry, key.hash, stored, value);
        self.set_number(vm, Field::Used, entry + 1);
        self.set_number(vm, Field::Count, self.number(Field::Count) + 1);
        Ok(())
    }

    /// Removes the entry for `key`, if there is one.
    pub fn remove(self, vm: Vm, key: Key) -> Result<()> {
        let Some(entry) = self.find(vm, key) else { return Ok(()) };
        self.chains().unlink(vm, entry);
        self.erase(vm, entry);
        let count = self.number(Field::Count);
        if self.number(Field::Used) > 8 * count.max(MIN_CAPACITY) {
            self.resize(vm, 2 * count)?;
        }
        Ok(())
    }

    /// Makes a gap of an entry that is in no chain.
    fn erase(self, vm: Vm, entry: usize) {
        self.chains().set_key(vm, entry, Value::VACANT);
        self.chains().set_value(vm, entry, Value::NONE);
        self.set_number(vm, Field::Count, self.number(Field::Count) - 1);
    }

    /// Removes every entry, and leaves room for `capacity`.
    pub fn clear(self, vm: Vm, capacity: usize) -> Result<()> {
        self.set_chains(vm, Chains::new(vm, capacity.max(MIN_CAPACITY))?);
        for field in [Field::Used, Field::LeadingGaps, Field::Count, Field::Settled] {
            self.set_number(vm, field, 0);
        }
        Ok(())
    }

    /// A table with the same entries.
    pub fn copy(self, vm: Vm, mutable: bool) -> Result<Hashtable> {
        let count = self.count(vm);
        let copy = Hashtable(Object::new(vm, Kind::Hashtable, self.0.fields()));
        copy.0.set(vm, Field::Mutable as usize, Value::boolean(mutable));
        copy.resize(vm, count)?;
        let chains = copy.chains();
        for entry in 0..count {
            if let Some(shared) = copy.weak_entry(chains.key(entry)) {
                chains.set_key(vm, entry, Ephemeron::new(vm, shared.key(), shared.datum()).value());
            }
        }
        Ok(copy)
    }

    /// Moves the entries to new chains, and closes the gaps.
    #[cold]
    fn resize(self, vm: Vm, capacity: usize) -> Result<()> {
        let old = self.chains();
        let new = Chains::new(vm, capacity.max(MIN_CAPACITY))?;
        let (mut used, mut settled) = (0, 0);
        for entry in (0..self.number(Field::Used)).filter(|&e| old.key(e) != Value::VACANT) {
            new.fill(vm, used, old.hash(entry), old.key(entry), old.value(entry));
            used += 1;
            settled += usize::from(entry < self.number(Field::Settled));
        }
        self.set_chains(vm, new);
        self.set_number(vm, Field::Used, used);
        self.set_number(vm, Field::LeadingGaps, 0);
        self.set_number(vm, Field::Settled, settled);
        Ok(())
    }

    #[inline(always)]
    fn catch_up(self, vm: Vm) {
        if vm.heap.epoch().collections != self.number(Field::Collections) {
            self.repair(vm);
        }
    }

    /// Re-places the entries whose keys have moved, and removes those whose keys have died.
    #[cold]
    fn repair(self, vm: Vm) {
        let epoch = vm.heap.epoch();
        let chains = self.chains();
        let used = self.number(Field::Used);
        let all_moved = epoch.full_collections != self.number(Field::FullCollections);
        let first = if all_moved { 0 } else { self.number(Field::Settled) };
        chains.unlink_from(first, used);
        for entry in first..used {
            match self.key_at(chains, entry) {
                Value::VACANT => {}
                Value::BROKEN => self.erase(vm, entry),
                key => {
                    let moved = self.behaviour().equivalence.address_hash(key);
                    chains.link(vm, entry, moved.unwrap_or_else(|| chains.hash(entry)));
                }
            }
        }
        self.set_number(vm, Field::Collections, epoch.collections);
        self.set_number(vm, Field::FullCollections, epoch.full_collections);
        self.set_number(vm, Field::Settled, used);
    }
}
