//! Checks the heap before each collection under stress, so that a fault shows close to its cause.
//!
//! It walks from the roots and reads no address that it has not found to be in use. Before a minor
//! collection it looks inside only what is new since the last one.

use super::{Header, Heap, Kind};
use crate::machine::Code;
use crate::object::{RECORD_TYPE_FIELD_COUNT, RECORD_TYPE_SIZE};
use crate::value::{Value, tag};
use std::collections::HashSet;
use std::ops::Range;
use std::rc::Rc;

/// A larger heap is walked whole ever more rarely, or long programs would not end.
const SMALL_HEAP_BYTES: usize = 1 << 20;

type Verdict<T = ()> = Result<T, &'static str>;

#[derive(Clone, Copy, PartialEq)]
enum Age {
    Young,
    /// Old, but made since the last collection, which will scan it.
    Unscanned,
    /// Old, so that only the write barrier tells of its pointers to the young.
    Scanned,
}

/// A run of objects.
struct Region {
    words: Range<*mut Value>,
    age: Age,
    /// For each word: unseen, inside an object, or the tag of the object that starts there.
    seen: Vec<u8>,
}

const UNSEEN: u8 = 0;
const INSIDE: u8 = u8::MAX;

struct Verifier {
    regions: Vec<Region>,
    remembered: HashSet<*mut Value>,
    is_full: bool,
    /// The fields of objects that have been found but not yet followed.
    pending: Vec<(Range<*mut Value>, Age)>,
}

impl Heap {
    /// Ends the process if the heap is not whole: nothing could safely go on.
    ///
    /// # Safety
    /// `roots` must be readable.
    pub(super) unsafe fn verify(&self, roots: &[*mut [Value]], is_full: bool) {
        let is_whole = is_full
            && (self.old_bytes() < SMALL_HEAP_BYTES
                || self.epoch().full_collections.is_power_of_two());
        // SAFETY: the caller vouches for the roots.
        if let Err(fault) = unsafe { self.check(roots, is_whole) } {
            eprintln!(
                "the heap is damaged after {} collections: {fault}",
                self.epoch().collections
            );
            std::process::abort();
        }
    }

    /// # Safety
    /// As for `verify`.
    unsafe fn check(&self, roots: &[*mut [Value]], is_full: bool) -> Result<(), String> {
        let old = self.old.borrow();
        if self.next.get() > old.nursery.start().wrapping_add(old.nursery.words()) {
            return Err("allocation ran past the nursery's reserve".into());
        }
        let age = |is_scanned| if is_scanned { Age::Scanned } else { Age::Unscanned };
        let large = old.large.iter().map(|block| {
            let start = block.start();
            // SAFETY: a large object starts with its header. Its block may be longer than it is.
            let words = unsafe { start.cast::<Header>().read() }.words();
            (start..start.wrapping_add(words), !old.unscanned_large.contains(&start))
        });
        let runs = old.objects.runs().chain(old.immutable_pairs.runs()).chain(large);
        let mut regions: Vec<Region> = (runs.map(|(words, is_scanned)| (words, age(is_scanned))))
            .chain([(old.nursery.start()..self.next.get(), Age::Young)])
            .filter(|(words, _)| !words.is_empty())
            .map(|(words, age)| Region { words, age, seen: Vec::new() })
            .collect();
        regions.sort_by_key(|region| region.words.start);

        let handles = old.roots.all().filter(|handle| Rc::strong_count(handle) > 1);
        let shared =
            old.shared_roots.all().filter(|handle| std::sync::Arc::strong_count(handle) > 1);
        let handles = handles.map(|handle| handle.as_ptr()).chain(shared.map(|it| it.as_ptr()));
        let slots = handles.chain(old.remembered.iter().copied());
        let ranges = roots.iter().map(|&range| (range.cast::<Value>(), range.len()));
        let pending = (slots.map(|slot| (slot, 1)).chain(ranges))
            .map(|(start, length)| (start..start.wrapping_add(length), Age::Young))
            .collect();
        let remembered = old.remembered.iter().copied().filter(|_| is_full).collect();
        let mut verifier = Verifier { regions, remembered, is_full, pending };
        while let Some((Range { start: mut slot, end }, age)) = verifier.pending.pop() {
            while slot < end {
                // SAFETY: the slot is a root, or lies in a region.
                let value = unsafe { *slot };
                let is_lost = age == Age::Scanned
                    && self.is_young(value)
                    && !verifier.remembered.contains(&slot);
                let verdict = if is_lost {
                    Err("was stored without the barrier")
                } else {
                    verifier.visit(value)
                };
                verdict.map_err(|fault| format!("{value:?} at {slot:p} {fault}"))?;
                slot = slot.wrapping_add(1);
            }
        }
        Ok(())
    }
}

impl Verifier {
    fn region_of(&self, address: *mut Value) -> Verdict<usize> {
        let index = self.regions.partition_point(|region| region.words.end <= address);
        let region = self.regions.get(index).filter(|region| region.words.contains(&address));
        region.map(|_| index).ok_or("points to no live object")
    }

    fn read(&self, address: *mut Value) -> Verdict<Value> {
        // SAFETY: every word of a region is allocated, and its object filled by the safepoint.
        self.region_of(address).map(|_| unsafe { *address })
    }

    fn visit(&mut self, value: Value) -> Verdict {
        if !value.is_pointer() {
            let is_internal = [Value::BROKEN, Value::VACANT].contains(&value);
            let is_valid = is_internal || Value::from_immediate_bits(value.bits()).is_some();
            return is_valid.then_some(()).ok_or("is not a value");
        }
        let start = value.address(value.tag());
        let index = match self.region_of(start) {
            // A procedure that captures nothing is static.
            Err(_) if value.has_tag(tag::PROCEDURE) => return Ok(()),
            found => found?,
        };
        let (words, traced) = self.layout(value)?;
        let region = &mut self.regions[index];
        if start.wrapping_add(words) > region.words.end {
            return Err("is longer than the room it has");
        } else if region.age == Age::Scanned && !self.is_full {
            return Ok(());
        }
        let offset = |address: *mut Value| (address.addr() - region.words.start.addr()) / 8;
        if region.seen.is_empty() {
            region.seen = vec![UNSEEN; offset(region.words.end)];
        }
        let seen = &mut region.seen[offset(start)..][..words];
        if seen[0] == value.tag() as u8 {
            return Ok(());
        } else if seen.iter().any(|&word| word != UNSEEN) {
            return Err("overlaps another object");
        }
        seen.fill(INSIDE);
        seen[0] = value.tag() as u8;
        let fields = start.wrapping_add(traced.start)..start.wrapping_add(traced.end);
        self.pending.push((fields, region.age));
        Ok(())
    }

    /// The size of an object, and which of its words hold values.
    fn layout(&self, value: Value) -> Verdict<(usize, Range<usize>)> {
        let first = self.read(value.address(value.tag()))?;
        match value.tag() {
            tag::PAIR => Ok((2, 0..2)),
            tag::PROCEDURE => {
                let code = first.address(tag::FIXNUM);
                if !first.is_fixnum() || first.bits() < 4096 || self.region_of(code).is_ok() {
                    return Err("is a procedure without code");
                }
                // SAFETY: it is an aligned address outside the heap, as only that of code is
                // unless the heap is damaged, and then the process is to end anyway.
                let words = 1 + unsafe { (*code.cast::<Code>()).captured };
                Ok((words, 1..words))
            }
            tag::RECORD => {
                let fields = first.address(tag::OBJECT);
                if !first.has_tag(tag::OBJECT) || !self.header(fields)?.is(Kind::RecordType) {
                    return Err("is a record without a type");
                }
                let [size, count] = [RECORD_TYPE_SIZE, RECORD_TYPE_FIELD_COUNT].map(|field| {
                    self.read(fields.wrapping_add(1 + field))?
                        .as_index()
                        .ok_or("is a record without a size")
                });
                Ok((1 + size?, 0..1 + count?))
            }
            _ => {
                let header = self.header(value.address(tag::OBJECT))?;
                let has_values = header.kind().is_traced() || header.is(Kind::Ephemeron);
                Ok((header.words(), 1..if has_values { header.words() } else { 1 }))
            }
        }
    }

    fn header(&self, address: *mut Value) -> Verdict<Header> {
        Header::in_word(self.read(address)?).ok_or("has no header")
    }
}

#[cfg(test)]
mod tests {
    use crate::heap::{Collection, Root};
    use crate::machine::Vm;
    use crate::value::{Value, tag};

    /// What the verifier says of an old pair whose car is `car`, put there without the barrier.
    fn verdict(car: impl FnOnce(Vm, Value) -> Value) -> Result<(), String> {
        // SAFETY: the test has its own thread, and never collects the heap once it is damaged.
        unsafe {
            let vm = Vm::current().unwrap();
            vm.cons(Value::NULL, Value::NULL);
            let stale = vm.vector(&[Value::NULL; 9]);
            let pair = Root::new(vm, vm.cons(Value::NULL, Value::NULL));
            vm.heap.collect(Collection { force_full: true, reserve: 0, poison: true }, &[]);
            *pair.get(vm).address(tag::PAIR) = car(vm, stale);
            vm.heap.check(&[], true)
        }
    }

    fn assert_fault(verdict: Result<(), String>, fault: &str) {
        assert!(verdict.as_ref().is_err_and(|report| report.ends_with(fault)), "{verdict:?}");
    }

    #[test]
    fn a_whole_heap_passes() {
        assert_eq!(verdict(|vm, _| vm.symbol("old")), Ok(()));
    }

    #[test]
    fn a_missing_barrier_is_found() {
        assert_fault(verdict(|vm, _| vm.cons(Value::NULL, Value::NULL)), "without the barrier");
    }

    #[test]
    fn a_value_kept_across_a_collection_is_found() {
        let mut roots = Vec::new();
        let keep = |vm: Vm, stale| {
            roots.push(Root::new(vm, stale));
            Value::NULL
        };
        assert_fault(verdict(keep), "points to no live object");
    }

    #[test]
    fn a_word_that_is_no_value_is_found() {
        assert_fault(verdict(|_, _| Value::FAILED), "is not a value");
    }
}
