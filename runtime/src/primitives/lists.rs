//! Lists. None of these procedures is trapped by a circular one.

use crate::equivalence::{equal, eqv, is_container, may_have_twins};
use crate::machine::{Result, Vm};
use crate::object::{ListBuilder, Pair};
use crate::value::Value;

primitives! {
    "list?": (Any) -> Boolean, Pure => is_list(1);
    "length": (List) -> Length, Reads => length(1);
    "append": (Any) -> Any, Reads => append(2) | append_all[0..];
    "reverse": (List) -> List, Reads => reverse(1);
    "list-tail": (Any, Index) -> Any, Reads => list_tail(2);
    "list-ref": (Any, Index) -> Any, Reads => list_ref(2);
    "list-set!": (Pair, Index, Any) -> Unspecified, Writes => list_set(3);
    "list-copy": (Any) -> Any, Reads => list_copy(1);
    "make-list": (Index, Any) -> List, Checks => make_list[1..=2];
    "cons*": (Any) -> Any, Pure + Quick as ConsStar => cons_star[1..];
    "memq": (Any) -> Any, Reads => memq(2);
    "memv": (Any) -> Any, Reads as Member => memv(2);
    "member": (Any) -> Any, Reads as Member => member(2);
    "assq": (Any) -> Any, Reads => assq(2);
    "assv": (Any) -> Any, Reads => assv(2);
    "assoc": (Any) -> Any, Reads => assoc(2);
    "remq": (Any, List) -> List, Reads => remq(2);
    "remv": (Any, List) -> List, Reads => remv(2);
    "remove": (Any, List) -> List, Reads => remove(2);
}

/// Checks that the heap could hold a list of `length` items.
pub(super) fn check_list_allocation(vm: Vm, length: usize) -> Result<()> {
    vm.check_allocation(length.saturating_mul(2 * size_of::<Value>()))
}

/// `(list? object)`.
pub fn is_list(_: Vm, object: Value) -> bool {
    object.list_length().is_some()
}

/// `(length list)`.
pub fn length(vm: Vm, list: Value) -> Result {
    Ok(Value::index(vm.expect_list(list)?))
}

/// `(append list tail)`.
pub fn append(vm: Vm, list: Value, tail: Value) -> Result {
    let mut copy = ListBuilder::default();
    find_pair(vm, list, |pair| {
        copy.push(vm, pair.car());
        Ok(false)
    })?;
    Ok(copy.finish_with(tail))
}

/// `(append list ... tail)`.
pub fn append_all(vm: Vm, arguments: &[Value]) -> Result {
    let Some((&tail, lists)) = arguments.split_last() else { return Ok(Value::NULL) };
    let mut total = 0;
    for &list in lists {
        total += vm.expect_list(list)?;
        check_list_allocation(vm, total)?;
    }
    let mut copy = ListBuilder::default();
    lists.iter().flat_map(|list| list.items()).for_each(|item| copy.push(vm, item));
    Ok(copy.finish_with(tail))
}

/// `(reverse list)`.
pub fn reverse(vm: Vm, list: Value) -> Result {
    let mut reversed = Value::NULL;
    find_pair(vm, list, |pair| {
        reversed = vm.cons(pair.car(), reversed);
        Ok(false)
    })?;
    Ok(reversed)
}

/// What follows the first `count` pairs of `list`. Whole laps of a cycle are skipped.
fn skip(list: Value, mut count: usize) -> Option<Value> {
    let (mut rest, mut landmark, mut lap) = (list, list, 1);
    while count > 0 {
        for step in 1..=lap.min(count) {
            rest = rest.as_pair()?.cdr();
            count -= 1;
            if rest == landmark {
                count %= step;
                break;
            }
        }
        (landmark, lap) = (rest, lap * 8);
    }
    Some(rest)
}

/// Whether the chain of pairs that starts at `list` has no end.
pub(super) fn is_circular(list: Value) -> bool {
    skip(list, usize::MAX).is_some()
}

/// `(list-tail list count)`.
pub fn list_tail(vm: Vm, list: Value, count: Value) -> Result {
    let tail = skip(list, vm.expect_count(count)?);
    tail.ok_or_else(|| vm.assertion("the list is too short", &[list, count]))
}

/// `(list-ref list index)`.
pub fn list_ref(vm: Vm, list: Value, index: Value) -> Result {
    let pair = skip(list, vm.expect_count(index)?).and_then(Value::as_pair);
    pair.map(Pair::car).ok_or_else(|| vm.assertion("the list is too short", &[list, index]))
}

/// `(list-set! list index object)`.
pub fn list_set(vm: Vm, list: Value, index: Value, object: Value) -> Result<()> {
    let pair = skip(list, vm.expect_count(index)?).and_then(Value::as_pair);
    let pair = pair.ok_or_else(|| vm.assertion("the list is too short", &[list, index]))?;
    super::pairs::set_car(vm, pair.value(), object)
}

/// `(list-copy object)`, which keeps an improper tail.
pub fn list_copy(vm: Vm, list: Value) -> Result {
    if is_circular(list) {
        return Err(vm.wrong_type("a finite list", list));
    }
    let (mut copy, mut items) = (ListBuilder::default(), list.items());
    items.by_ref().for_each(|item| copy.push(vm, item));
    Ok(copy.finish_with(items.rest()))
}

/// `(make-list length [fill])`.
pub fn make_list(vm: Vm, arguments: &[Value]) -> Result {
    let length = vm.expect_count(arguments[0])?;
    let fill = arguments.get(1).copied().unwrap_or(Value::VOID);
    check_list_allocation(vm, length)?;
    Ok((0..length).fold(Value::NULL, |rest, _| vm.cons(fill, rest)))
}

/// `(cons* item ... tail)`.
pub fn cons_star(vm: Vm, arguments: &[Value]) -> Value {
    arguments.split_last().map_or(Value::NULL, |(&tail, items)| vm.list_onto(items, tail))
}

/// The first pair of `list` that is `wanted`. If there is none, the list must be proper.
#[inline(always)]
fn find_pair(
    vm: Vm,
    list: Value,
    mut wanted: impl FnMut(Pair) -> Result<bool>,
) -> Result<Option<Pair>> {
    // Most lists end before it is worth looking for a cycle.
    let mut rest = list;
    let mut landmark = Value::VACANT;
    let mut steps = 0usize;
    let mut next_landmark = 64;
    while let Some(pair) = rest.as_pair() {
        if wanted(pair)? {
            return Ok(Some(pair));
        }
        rest = pair.cdr();
        steps += 1;
        if rest == landmark {
            break;
        }
        if steps == next_landmark {
            std::hint::cold_path();
            (landmark, next_landmark) = (rest, 2 * steps);
        }
    }
    if rest == Value::NULL { Ok(None) } else { Err(vm.wrong_type("a proper list", list)) }
}

#[inline(always)]
fn find_tail(vm: Vm, list: Value, matches: impl Fn(Value) -> bool) -> Result {
    Ok(find_pair(vm, list, |pair| Ok(matches(pair.car())))?.map_or(Value::FALSE, Pair::value))
}

/// `(memq object list)`.
pub fn memq(vm: Vm, object: Value, list: Value) -> Result {
    find_tail(vm, list, |item| item == object)
}

/// `(memv object list)`.
pub fn memv(vm: Vm, object: Value, list: Value) -> Result {
    if !may_have_twins(object) {
        return memq(vm, object, list);
    }
    find_tail(vm, list, |item| eqv(object, item))
}

/// `(member object list)`.
pub fn member(vm: Vm, object: Value, list: Value) -> Result {
    if !is_container(object) {
        return memv(vm, object, list);
    }
    find_tail(vm, list, |item| equal(object, item))
}

#[inline(always)]
fn find_association(vm: Vm, list: Value, matches: impl Fn(Value) -> bool) -> Result {
    let has_key = |pair: Pair| match pair.car().as_pair() {
        Some(association) => Ok(matches(association.car())),
        None => Err(vm.wrong_type("a list of pairs", list)),
    };
    Ok(find_pair(vm, list, has_key)?.map_or(Value::FALSE, Pair::car))
}

/// `(assq key alist)`.
pub fn assq(vm: Vm, key: Value, list: Value) -> Result {
    find_association(vm, list, |candidate| candidate == key)
}

/// `(assv key alist)`.
pub fn assv(vm: Vm, key: Value, list: Value) -> Result {
    if !may_have_twins(key) {
        return assq(vm, key, list);
    }
    find_association(vm, list, |candidate| eqv(key, candidate))
}

/// `(assoc key alist)`.
pub fn assoc(vm: Vm, key: Value, list: Value) -> Result {
    if !is_container(key) {
        return assv(vm, key, list);
    }
    find_association(vm, list, |candidate| equal(key, candidate))
}

#[inline(always)]
fn without(vm: Vm, list: Value, matches: impl Fn(Value) -> bool) -> Result {
    vm.expect_list(list)?;
    let mut kept = ListBuilder::default();
    list.items().filter(|&item| !matches(item)).for_each(|item| kept.push(vm, item));
    Ok(kept.finish())
}

/// `(remq object list)`.
pub fn remq(vm: Vm, object: Value, list: Value) -> Result {
    without(vm, list, |item| item == object)
}

/// `(remv object list)`.
pub fn remv(vm: Vm, object: Value, list: Value) -> Result {
    without(vm, list, |item| eqv(object, item))
}

/// `(remove object list)`.
pub fn remove(vm: Vm, object: Value, list: Value) -> Result {
    without(vm, list, |item| equal(object, item))
}
