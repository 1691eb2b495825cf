//! Maps from non-negative fixnums that never change, so that a new version shares with the old.
//!
//! A map is a big-endian Patricia tree. It is `#f` if it is empty, and a pair of a key and its
//! value if that is all it has. Otherwise it is a vector of a pivot, the map of the keys below
//! that, and the map of the others. The keys differ first in the pivot's lowest set bit.

use crate::machine::{Result, Vm};
use crate::object::Vector;
use crate::value::Value;

primitives! {
    "%integer-map-from": (Any) -> Any, Reads => entry_from(2);
    "%integer-map-set": (Any) -> Any, Reads => set(3);
}

#[derive(Clone, Copy)]
enum Node {
    Empty,
    Leaf(u64),
    Branch { pivot: u64, low: Value, high: Value },
}

/// The bit on which the keys under `pivot` branch.
fn branching_bit(pivot: u64) -> u64 {
    pivot & pivot.wrapping_neg()
}

/// Checks the top of a `map` that lies under a branch on the bit `above`. Since bits must go down,
/// nothing that a program passes off as a map can take a walk deep.
fn expect_node(vm: Vm, map: Value, above: u64) -> Result<Node> {
    let branch = || {
        let &[pivot, low, high] = Vector::of(map)?.as_slice() else { return None };
        let pivot = pivot.as_natural().filter(|&pivot| (1..above).contains(&branching_bit(pivot)))?;
        Some(Node::Branch { pivot, low, high })
    };
    match map.as_pair() {
        Some(leaf) => leaf.car().as_natural().map(Node::Leaf),
        None if above == u64::MAX && !map.is_true() => Some(Node::Empty),
        None => branch(),
    }
    .ok_or_else(|| vm.wrong_type("an integer map", map))
}

/// `(%integer-map-from map key)`: the pair with the least key from `key` on, or `#f`.
pub fn entry_from(vm: Vm, mut map: Value, key: Value) -> Result {
    let (mut key, mut above) = (vm.expect_natural(key)?, u64::MAX);
    // The nearest map that has been passed over, and whose keys are all greater.
    let mut greater = None;
    loop {
        match expect_node(vm, map, above)? {
            Node::Leaf(found) if found >= key => return Ok(map),
            Node::Branch { pivot, low, high } if key < pivot + branching_bit(pivot) => {
                above = branching_bit(pivot);
                if key < pivot {
                    greater = Some((high, above));
                }
                map = if key < pivot { low } else { high };
            }
            _ => {
                let Some(next) = greater.take() else { return Ok(Value::FALSE) };
                ((map, above), key) = (next, 0);
            }
        }
    }
}

/// `(%integer-map-set map key value)`: a map in which `key` has `value`, or is absent if that is
/// `#f`.
pub fn set(vm: Vm, map: Value, key: Value, value: Value) -> Result {
    let leaf = if value.is_true() { vm.cons(key, value) } else { Value::FALSE };
    with_leaf(vm, map, u64::MAX, vm.expect_natural(key)?, leaf)
}

fn with_leaf(vm: Vm, map: Value, above: u64, key: u64, leaf: Value) -> Result {
    let neighbour = match expect_node(vm, map, above)? {
        Node::Empty => return Ok(leaf),
        Node::Leaf(found) if found == key => return Ok(leaf),
        Node::Leaf(found) => found,
        Node::Branch { pivot, low, high } => match branching_bit(pivot) {
            bit if (pivot - bit..pivot).contains(&key) => {
                return Ok(join(vm, pivot, with_leaf(vm, low, bit, key, leaf)?, high));
            }
            bit if (pivot..pivot + bit).contains(&key) => {
                return Ok(join(vm, pivot, low, with_leaf(vm, high, bit, key, leaf)?));
            }
            _ => pivot,
        },
    };
    let bit = 1 << (key ^ neighbour).ilog2();
    let pivot = (key | bit) & !(bit - 1);
    Ok(if key < pivot { join(vm, pivot, leaf, map) } else { join(vm, pivot, map, leaf) })
}

fn join(vm: Vm, pivot: u64, low: Value, high: Value) -> Value {
    match (low.is_true(), high.is_true()) {
        (true, true) => vm.vector(&[Value::fixnum(pivot as i64), low, high]),
        (true, false) => low,
        (false, _) => high,
    }
}
