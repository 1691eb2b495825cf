//! The hash that agrees with `eqv?`. Objects move, so each draws one when it is first asked.

use super::mix;
use crate::equivalence::may_have_twins;
use crate::hashtable::{Behaviour, Equivalence, Hashtable};
use crate::heap::Root;
use crate::machine::{Result, Vm};
use crate::number;
use crate::value::Value;
use std::cell::{Cell, OnceCell};

#[derive(Default)]
struct Drawn {
    count: Cell<u64>,
    /// A weak table from objects to their hashes, made on first use.
    table: OnceCell<Root>,
}

impl Drawn {
    fn table(&self, vm: Vm) -> Result<Hashtable> {
        if let Some(table) = self.table.get().and_then(|root| Hashtable::of(root.get(vm))) {
            return Ok(table);
        }
        let behaviour = Behaviour {
            equivalence: Equivalence::Eq,
            weak: true,
            hash_procedure: Value::FALSE,
            equivalence_procedure: Value::FALSE,
        };
        let table = Hashtable::new(vm, behaviour, 0)?;
        self.table.get_or_init(|| Root::new(vm, table.value()));
        Ok(table)
    }
}

/// The next of a series of hashes, which is the same in every run.
pub fn fresh_hash(vm: Vm) -> u32 {
    let count = &vm.extension::<Drawn>().count;
    mix(2, count.replace(count.get() + 1)) as u32
}

/// A hash of `value` that does not depend on what it holds.
#[inline]
pub fn identity_hash(vm: Vm, value: Value) -> Result<u64> {
    if may_have_twins(value) {
        Ok(number::hash(value))
    } else if !value.is_pointer() {
        Ok(value.bits())
    } else if let Some(symbol) = value.as_symbol() {
        Ok(symbol.hash())
    } else {
        drawn_hash(vm, value)
    }
}

fn drawn_hash(vm: Vm, object: Value) -> Result<u64> {
    let table = vm.extension::<Drawn>().table(vm)?;
    let key = Equivalence::Eq.key(vm, object)?;
    if let Some(hash) = table.get(vm, key).and_then(Value::as_natural) {
        return Ok(hash);
    }
    let hash = fresh_hash(vm);
    table.set(vm, key, Value::fixnum(hash.into()))?;
    Ok(hash.into())
}
