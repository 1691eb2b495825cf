//! Hashtables and hash functions.
//!
//! The procedures that take a key have a second case, for tables that call a program's own
//! procedures: it takes the key as it is stored, and last its hash.

use super::objects::{is_eq, is_equal, is_eqv, symbol_eq};
use super::strings::string_eq;
use super::traversal::blame;
use crate::hash::{self, mix, text_hash};
use crate::hashtable::{Behaviour, Equivalence, Hashtable, Key};
use crate::machine::{Result, Vm};
use crate::object::{Str, Vector};
use crate::unicode;
use crate::value::Value;

primitives! {
    "make-eq-hashtable": (Any) -> Hashtable, Checks => make_eq[0..=1];
    "make-eqv-hashtable": (Any) -> Hashtable, Checks => make_eqv[0..=1];
    "make-weak-eq-hashtable": (Any) -> Hashtable, Checks => make_weak_eq[0..=1];
    "make-weak-eqv-hashtable": (Any) -> Hashtable, Checks => make_weak_eqv[0..=1];
    "make-hashtable": (Procedure, Procedure, Any) -> Hashtable, Checks => make[2..=3];
    "hashtable?": (Any) -> Boolean, Pure + Quick as Is(Hashtable) => is_hashtable(1);
    "hashtable-size": (Hashtable) -> Length, Reads + Quick => size(1);
    "hashtable-copy": (Hashtable, Any) -> Hashtable, Reads => copy[1..=2];
    "hashtable-clear!": (Hashtable, Any) -> Unspecified, Writes => clear[1..=2];
    "hashtable-keys": (Hashtable) -> Vector, Reads => keys(1);
    "hashtable-entries": (Hashtable) -> Values, Reads => entries(1);
    "hashtable-equivalence-function": (Hashtable) -> Any, Checks + Quick => equivalence_function(1);
    "hashtable-hash-function": (Hashtable) -> Any, Checks + Quick => hash_function(1);
    "hashtable-mutable?": (Hashtable) -> Boolean, Checks + Quick => is_mutable(1);

    "%custom-hashtable?": (Any) -> Boolean, Pure + Quick => is_custom(1);
    "%hashtable-entry-from": (Any) -> Any, Reads => entry_from(2);
    "%hashtable-candidates": (Any) -> Any, Reads => candidates(3);
    "%hashtable-ref": (Any) -> Any, Reads => get(3) | get_hashed(4);
    "%hashtable-ref-for-update": (Any) -> Any, Reads => get_for_update(3);
    "%hashtable-contains?": (Any) -> Boolean, Reads => contains(2) | contains_hashed(3);
    "%hashtable-set!": (Any) -> Unspecified, Writes => set(3) | set_hashed(4);
    "%hashtable-delete!": (Any) -> Unspecified, Writes => delete(2) | delete_hashed(3);

    "equal-hash": (Any) -> Index, Writes => equal_hash(1);
    "%identity-hash": (Any) -> Index, Writes => identity_hash(1);
    "string-hash": (String) -> Index, Reads => string_hash(1);
    "string-ci-hash": (String) -> Index, Reads => string_ci_hash(1);
    "symbol-hash": (Symbol) -> Index, Checks + Quick => symbol_hash(1);
}

/// A capacity is only a hint, and is not followed beyond this.
const MAX_INITIAL_CAPACITY: usize = 1 << 22;

#[inline(always)]
fn expect_table(vm: Vm, value: Value) -> Result<Hashtable> {
    Hashtable::of(value).ok_or_else(|| vm.wrong_type("a hashtable", value))
}

#[inline(always)]
fn expect_mutable_table(vm: Vm, value: Value) -> Result<Hashtable> {
    let table = Hashtable::of(value).filter(|table| table.is_mutable());
    table.ok_or_else(|| vm.wrong_type("a mutable hashtable", value))
}

fn capacity(vm: Vm, hint: Option<&Value>) -> Result<usize> {
    hint.map_or(Ok(0), |&hint| Ok(vm.expect_count(hint)?.min(MAX_INITIAL_CAPACITY)))
}

fn make_by_identity(vm: Vm, equivalence: Equivalence, weak: bool, arguments: &[Value]) -> Result {
    let primitive = match equivalence {
        Equivalence::Eq => &is_eq::PRIMITIVE,
        _ => &is_eqv::PRIMITIVE,
    };
    let (hash_procedure, equivalence_procedure) = (Value::FALSE, primitive.value());
    let behaviour = Behaviour { equivalence, weak, hash_procedure, equivalence_procedure };
    Ok(Hashtable::new(vm, behaviour, capacity(vm, arguments.first())?)?.value())
}

/// `(make-eq-hashtable [capacity])`.
pub fn make_eq(vm: Vm, arguments: &[Value]) -> Result {
    make_by_identity(vm, Equivalence::Eq, false, arguments)
}

/// `(make-eqv-hashtable [capacity])`.
pub fn make_eqv(vm: Vm, arguments: &[Value]) -> Result {
    make_by_identity(vm, Equivalence::Eqv, false, arguments)
}

/// `(make-weak-eq-hashtable [capacity])`.
pub fn make_weak_eq(vm: Vm, arguments: &[Value]) -> Result {
    make_by_identity(vm, Equivalence::Eq, true, arguments)
}

/// `(make-weak-eqv-hashtable [capacity])`.
pub fn make_weak_eqv(vm: Vm, arguments: &[Value]) -> Result {
    make_by_identity(vm, Equivalence::Eqv, true, arguments)
}

/// The built-in equivalence that a table with these procedures has, if any.
fn recognise(hash: Value, same: Value) -> Equivalence {
    let known = [
        (&equal_hash::PRIMITIVE, &is_equal::PRIMITIVE, Equivalence::Equal),
        (&equal_hash::PRIMITIVE, &is_eqv::PRIMITIVE, Equivalence::Eqv),
        (&equal_hash::PRIMITIVE, &is_eq::PRIMITIVE, Equivalence::Eq),
        (&string_hash::PRIMITIVE, &string_eq::PRIMITIVE, Equivalence::String),
        (&string_hash::PRIMITIVE, &is_equal::PRIMITIVE, Equivalence::String),
        (&symbol_hash::PRIMITIVE, &is_eq::PRIMITIVE, Equivalence::Symbol),
        (&symbol_hash::PRIMITIVE, &symbol_eq::PRIMITIVE, Equivalence::Symbol),
    ];
    let found = known.iter().find(|row| (row.0.value(), row.1.value()) == (hash, same));
    found.map_or(Equivalence::Custom, |row| row.2)
}

/// `(make-hashtable hash same? [capacity])`.
pub fn make(vm: Vm, arguments: &[Value]) -> Result {
    let hash_procedure = vm.expect_procedure(arguments[0])?.value();
    let equivalence_procedure = vm.expect_procedure(arguments[1])?.value();
    let equivalence = recognise(hash_procedure, equivalence_procedure);
    let behaviour = Behaviour { equivalence, weak: false, hash_procedure, equivalence_procedure };
    Ok(Hashtable::new(vm, behaviour, capacity(vm, arguments.get(2))?)?.value())
}

/// `(hashtable? object)`.
#[inline]
pub fn is_hashtable(_: Vm, object: Value) -> bool {
    Hashtable::of(object).is_some()
}

/// `(hashtable-size table)`.
pub fn size(vm: Vm, table: Value) -> Result {
    Ok(Value::index(expect_table(vm, table)?.count(vm)))
}

/// `(hashtable-copy table [mutable?])`.
pub fn copy(vm: Vm, arguments: &[Value]) -> Result {
    let mutable = arguments.get(1).is_some_and(|flag| flag.is_true());
    Ok(expect_table(vm, arguments[0])?.copy(vm, mutable)?.value())
}

/// `(hashtable-clear! table [capacity])`.
pub fn clear(vm: Vm, arguments: &[Value]) -> Result<()> {
    expect_mutable_table(vm, arguments[0])?.clear(vm, capacity(vm, arguments.get(1))?)
}

/// `(hashtable-keys table)`.
pub fn keys(vm: Vm, table: Value) -> Result {
    let table = expect_table(vm, table)?;
    Ok(Vector::collect(vm, table.count(vm), table.entries().map(|(key, _)| key)).value())
}

/// `(hashtable-entries table)`.
pub fn entries(vm: Vm, table: Value) -> Result {
    let keys = keys(vm, table)?;
    let table = expect_table(vm, table)?;
    let values = Vector::collect(vm, table.count(vm), table.entries().map(|(_, value)| value));
    Ok(vm.values(&[keys, values.value()]))
}

/// `(%hashtable-entry-from table place)`: `#f`, or a vector of the key and the value of the oldest
/// entry from `place` on, and of the place after it.
pub fn entry_from(vm: Vm, table: Value, place: Value) -> Result {
    let found = expect_table(vm, table)?.entry_from(vm, vm.expect_count(place)?);
    let describe = |(place, key, value)| vm.vector(&[key, value, Value::index(place + 1)]);
    Ok(found.map_or(Value::FALSE, describe))
}

/// `(hashtable-equivalence-function table)`.
pub fn equivalence_function(vm: Vm, table: Value) -> Result {
    Ok(expect_table(vm, table)?.behaviour().equivalence_procedure)
}

/// `(hashtable-hash-function table)`.
pub fn hash_function(vm: Vm, table: Value) -> Result {
    Ok(expect_table(vm, table)?.behaviour().hash_procedure)
}

/// `(hashtable-mutable? table)`.
pub fn is_mutable(vm: Vm, table: Value) -> Result<bool> {
    Ok(expect_table(vm, table)?.is_mutable())
}

/// Whether `object` is a table that calls a program's own procedures.
#[inline]
pub fn is_custom(_: Vm, object: Value) -> bool {
    Hashtable::of(object).is_some_and(|table| table.behaviour().equivalence == Equivalence::Custom)
}

/// Checks the table and hashes the key, on behalf of the procedure `who`.
#[inline(always)]
fn locate(
    vm: Vm,
    who: &str,
    table: Result<Hashtable>,
    key: Value,
    hash: Option<Value>,
) -> Result<(Hashtable, Key)> {
    let hashed = match (table, hash) {
        (Ok(table), None) => table.behaviour().equivalence.key(vm, key).map(|key| (table, key)),
        (Ok(table), Some(hash)) => Key::with_hash(vm, key, hash).map(|key| (table, key)),
        (Err(raised), _) => Err(raised),
    };
    hashed.map_err(|raised| blame(vm, raised, vm.symbol(who)))
}

/// `(%hashtable-candidates who table hash)`: a list of the keys that have this hash.
pub fn candidates(vm: Vm, who: Value, table: Value, hash: Value) -> Result {
    let key = Key::with_hash(vm, Value::NONE, hash).map_err(|raised| blame(vm, raised, who))?;
    Ok(expect_table(vm, table)?.candidates(key).fold(Value::NULL, |rest, key| vm.cons(key, rest)))
}

/// `(hashtable-ref table key default)`.
pub fn get(vm: Vm, table: Value, key: Value, default: Value) -> Result {
    let (table, key) = locate(vm, "hashtable-ref", expect_table(vm, table), key, None)?;
    Ok(table.get(vm, key).unwrap_or(default))
}

/// [`get()`] with the hash given.
pub fn get_hashed(vm: Vm, table: Value, key: Value, default: Value, hash: Value) -> Result {
    let (table, key) = locate(vm, "hashtable-ref", expect_table(vm, table), key, Some(hash))?;
    Ok(table.get(vm, key).unwrap_or(default))
}

/// [`get()`] as the first half of `hashtable-update!`.
pub fn get_for_update(vm: Vm, table: Value, key: Value, default: Value) -> Result {
    let (table, key) = locate(vm, "hashtable-update!", expect_mutable_table(vm, table), key, None)?;
    Ok(table.get(vm, key).unwrap_or(default))
}

/// `(hashtable-contains? table key)`.
pub fn contains(vm: Vm, table: Value, key: Value) -> Result<bool> {
    let (table, key) = locate(vm, "hashtable-contains?", expect_table(vm, table), key, None)?;
    Ok(table.get(vm, key).is_some())
}

/// [`contains()`] with the hash given.
pub fn contains_hashed(vm: Vm, table: Value, key: Value, hash: Value) -> Result<bool> {
    Ok(get_hashed(vm, table, key, Value::VACANT, hash)? != Value::VACANT)
}

/// `(hashtable-set! table key value)`.
pub fn set(vm: Vm, table: Value, key: Value, value: Value) -> Result<()> {
    let (table, key) = locate(vm, "hashtable-set!", expect_mutable_table(vm, table), key, None)?;
    table.set(vm, key, value)
}

/// [`set()`] with the hash given.
pub fn set_hashed(vm: Vm, table: Value, key: Value, value: Value, hash: Value) -> Result<()> {
    let table = expect_mutable_table(vm, table);
    let (table, key) = locate(vm, "hashtable-set!", table, key, Some(hash))?;
    table.set(vm, key, value)
}

/// `(hashtable-delete! table key)`.
pub fn delete(vm: Vm, table: Value, key: Value) -> Result<()> {
    let (table, key) = locate(vm, "hashtable-delete!", expect_mutable_table(vm, table), key, None)?;
    table.remove(vm, key)
}

/// [`delete()`] with the hash given.
pub fn delete_hashed(vm: Vm, table: Value, key: Value, hash: Value) -> Result<()> {
    let table = expect_mutable_table(vm, table);
    let (table, key) = locate(vm, "hashtable-delete!", table, key, Some(hash))?;
    table.remove(vm, key)
}

/// Half a word, so that programs can combine hashes without leaving the fixnums.
fn hash_value(hash: u64) -> Value {
    Value::fixnum((hash as u32).into())
}

/// `(equal-hash object)`.
pub fn equal_hash(vm: Vm, object: Value) -> Result {
    hash::equal_hash(vm, object).map(hash_value)
}

/// A hash of `object` that agrees with `eqv?`.
pub fn identity_hash(vm: Vm, object: Value) -> Result {
    Ok(hash_value(mix(0, hash::identity_hash(vm, object)?)))
}

/// `(string-hash string)`.
pub fn string_hash(vm: Vm, string: Value) -> Result {
    Ok(hash_value(text_hash(Str::expect(vm, string)?.as_slice())))
}

/// `(string-ci-hash string)`.
pub fn string_ci_hash(vm: Vm, string: Value) -> Result {
    Ok(hash_value(text_hash(&unicode::fold(Str::expect(vm, string)?.as_slice()))))
}

/// `(symbol-hash symbol)`.
pub fn symbol_hash(vm: Vm, symbol: Value) -> Result {
    Ok(hash_value(vm.expect_symbol(symbol)?.hash()))
}
