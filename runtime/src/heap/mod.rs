//! The heap: a nursery, a copied old generation, and large objects that stay in place.
//!
//! Allocation never collects. When the nursery is full, objects go straight to the old
//! generation, where the next collection scans them as it does those it has just copied.
//! Generated code allocates without any check, from a reserve at the end of the nursery whose
//! use the trampoline's fuel bounds.

mod collector;
mod header;
pub mod limit;
mod roots;
mod schedule;
mod space;
mod symbols;
pub mod system_memory;
mod verify;
mod weak;

pub(crate) use collector::Collection;
pub(crate) use header::Header;
pub use header::Kind;
pub use roots::Root;
pub(crate) use roots::SharedRoot;
pub(crate) use space::Block;
pub(crate) use weak::{Footprint, drop_each};

use crate::machine::{Vm, shim};
use crate::value::{Value, tag};
use schedule::{Load, Schedule};
use space::Space;
use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::Arc;
use symbols::SymbolTable;

/// The size of a nursery, and what that of an engine shrinks to between calls.
pub(crate) const NURSERY_WORDS: usize = 1 << 19;
pub(crate) const IDLE_NURSERY_WORDS: usize = 1 << 14;

/// A nursery that is below its full size doubles after this many collections.
const COLLECTIONS_PER_GROWTH: usize = 16;

/// Objects with a header and more words than this are never copied.
const LARGE_WORDS: usize = 1 << 13;

/// What a root or an owner takes outside the heap: its place in a list, and a small block.
const ENTRY_WORDS: usize = 5;

/// How many remembered slots bring on a collection.
const REMEMBERED_LIMIT: usize = 1 << 18;

/// How many Rust values may await their drop before a collection; some hold file descriptors.
const YOUNG_OWNERS_LIMIT: usize = 1 << 16;

/// How many of those may be the host's objects of unknown size, each of which could be large.
const YOUNG_UNSIZED_LIMIT: usize = 1 << 7;

/// The heap of one machine.
#[repr(C)]
pub struct Heap {
    /// The machine's fuel, which the heap takes away when it needs a safepoint.
    pub(crate) fuel: Cell<isize>,
    next: Cell<*mut Value>,
    /// Where checked allocation stops and the reserve begins.
    full: Cell<*mut Value>,
    nursery_start: Cell<u64>,
    nursery_bytes: Cell<u64>,
    /// How many words of the nursery are to be filled between collections.
    nursery_words: Cell<usize>,
    collections_at_this_size: Cell<usize>,
    /// Words allocated outside the nursery since the last collection.
    pressure: Cell<usize>,
    /// Words that plain functions have boxed since then.
    pub(crate) boxed_words: Cell<usize>,
    epoch: Cell<Epoch>,
    old: RefCell<OldGeneration>,
    pub(crate) symbols: RefCell<SymbolTable>,
}

/// Counts of collections, by which a table keyed on addresses learns that they have changed.
#[derive(Clone, Copy, PartialEq, Eq, Default, Debug)]
pub struct Epoch {
    /// Collections of either kind. Each moves every young object.
    pub collections: usize,
    /// Full collections. Each may move any object.
    pub full_collections: usize,
}

/// All that only slow paths and the collector touch.
struct OldGeneration {
    nursery: Block,
    objects: Space,
    immutable_pairs: Space,
    spare_chunks: Vec<Block>,
    large: Vec<Block>,
    /// The blocks of dead large objects, whose pages the system would have to clear again.
    spare_large: Vec<Block>,
    large_words: usize,
    unscanned_large: Vec<*mut Value>,
    /// Slots of old objects that may point into the nursery.
    remembered: Vec<*mut Value>,
    /// A root never changes, so only a new one can point into the nursery.
    roots: weak::Watched<Rc<Cell<Value>>>,
    shared_roots: weak::Watched<Arc<roots::SharedLocation>>,
    /// Objects that own a Rust value, each with what it holds outside the heap.
    owners: weak::Watched<(Value, Footprint)>,
    /// The sum of the known footprints of the old owners, and the count of the others.
    owned_words: usize,
    unsized_owners: usize,
    /// Objects under guard, each with its guardian.
    guarded: weak::Watched<(Value, Value)>,
    schedule: Schedule,
}

impl OldGeneration {
    fn load(&self) -> Load {
        Load { words: self.words(), unsized_owners: self.unsized_owners }
    }

    fn words(&self) -> usize {
        let spaces = self.objects.words() + self.immutable_pairs.words() + self.large_words;
        let entries = self.roots.old.len() + self.shared_roots.old.len() + self.owners.old.len();
        (spaces + entries * ENTRY_WORDS).saturating_add(self.owned_words)
    }
}

impl Heap {
    pub(crate) fn new(nursery_words: usize, reserve: usize) -> Heap {
        let heap = Heap {
            fuel: Cell::default(),
            next: Cell::default(),
            full: Cell::default(),
            nursery_start: Cell::default(),
            nursery_bytes: Cell::default(),
            nursery_words: Cell::new(nursery_words),
            collections_at_this_size: Cell::default(),
            pressure: Cell::default(),
            boxed_words: Cell::default(),
            epoch: Cell::default(),
            symbols: RefCell::default(),
            old: RefCell::new(OldGeneration {
                nursery: Block::new(0),
                objects: Space::new(false),
                immutable_pairs: Space::new(true),
                spare_chunks: Vec::new(),
                large: Vec::new(),
                spare_large: Vec::new(),
                large_words: 0,
                unscanned_large: Vec::new(),
                remembered: Vec::new(),
                roots: weak::Watched::default(),
                shared_roots: weak::Watched::default(),
                owners: weak::Watched::default(),
                owned_words: 0,
                unsized_owners: 0,
                guarded: weak::Watched::default(),
                schedule: Schedule::new(nursery_words),
            }),
        };
        heap.empty_nursery(reserve);
        heap
    }

    /// Starts the nursery afresh, with at least `reserve` words past the point where it is full.
    fn empty_nursery(&self, reserve: usize) {
        let nursery = &mut self.old.borrow_mut().nursery;
        let words = self.nursery_words.get();
        // A new block gives back the pages that a larger nursery has touched.
        let has_shrunk = self.full.get() > nursery.start().wrapping_add(words);
        if has_shrunk || nursery.words() < words + reserve {
            *nursery = Block::new(words + reserve);
        }
        self.next.set(nursery.start());
        self.full.set(nursery.start().wrapping_add(words));
        self.nursery_start.set(nursery.start() as u64);
        self.nursery_bytes.set(nursery.words() as u64 * 8);
        self.pressure.set(0);
        self.boxed_words.set(0);
    }

    /// Counts a collection. A small nursery that is filled often grows at one of them.
    fn adapt_nursery(&self) {
        self.collections_at_this_size.update(|count| (count + 1) % COLLECTIONS_PER_GROWTH);
        if self.collections_at_this_size.get() == 0 {
            self.nursery_words.update(|words| (2 * words).min(NURSERY_WORDS));
        }
    }

    /// Has the nursery shrink to its idle size at the next collection, and says whether it must.
    pub(crate) fn prepare_to_idle(&self) -> bool {
        self.collections_at_this_size.set(0);
        let has_grown = self.nursery_words.replace(IDLE_NURSERY_WORDS) > IDLE_NURSERY_WORDS;
        if has_grown {
            self.old.borrow_mut().schedule.fit_threshold(IDLE_NURSERY_WORDS);
            self.add_pressure(NURSERY_WORDS);
        }
        has_grown
    }

    /// Whether the next safepoint should collect.
    #[inline]
    pub(crate) fn wants_collection(&self) -> bool {
        self.next.get().wrapping_add(self.pressure.get()) >= self.full.get()
    }

    /// Takes an object from the reserve. It is filled before the pointer is bumped, which lets the
    /// compiler merge the bumps of several.
    ///
    /// # Safety
    /// Fuel must have been spent on `words`.
    #[inline(always)]
    pub(crate) unsafe fn fill_reserved<T>(
        &self,
        words: usize,
        fill: impl FnOnce(*mut Value) -> T,
    ) -> T {
        let start = self.next.get();
        let object = fill(start);
        self.next.set(start.wrapping_add(words));
        object
    }

    /// Room for a pair, record or procedure, to be filled before the next safepoint.
    #[inline(always)]
    pub(crate) fn allocate(&self, words: usize) -> *mut Value {
        let start = self.next.get();
        if start.wrapping_add(words) > self.full.get() {
            return self.allocate_old(words);
        }
        self.next.set(start.wrapping_add(words));
        start
    }

    #[cold]
    pub(crate) fn allocate_old(&self, words: usize) -> *mut Value {
        self.add_pressure(words);
        let old = &mut *self.old.borrow_mut();
        old.objects.allocate(words, &mut old.spare_chunks)
    }

    pub(crate) fn allocate_immutable_pair(&self) -> *mut Value {
        self.add_pressure(2);
        let old = &mut *self.old.borrow_mut();
        old.immutable_pairs.allocate(2, &mut old.spare_chunks)
    }

    /// An object with this header, whose contents are to be filled before the next safepoint.
    #[inline(always)]
    pub(crate) fn allocate_object(&self, header: Header) -> *mut Value {
        let words = header.words();
        let start =
            if words > LARGE_WORDS { self.allocate_large(words) } else { self.allocate(words) };
        // SAFETY: the allocation has room for the header.
        unsafe { start.cast::<Header>().write(header) };
        start
    }

    #[cold]
    fn allocate_large(&self, words: usize) -> *mut Value {
        self.add_pressure(words);
        let mut old = self.old.borrow_mut();
        let fits = |block: &Block| (words..=words + words / 4).contains(&block.words());
        let spare = old.spare_large.iter().position(fits);
        let block = spare.map_or_else(|| Block::new(words), |at| old.spare_large.swap_remove(at));
        let start = block.start();
        old.large_words += block.words();
        old.large.push(block);
        old.unscanned_large.push(start);
        start
    }

    /// Brings the next collection nearer, as if `words` had been allocated.
    pub fn add_pressure(&self, words: usize) {
        self.pressure.set((self.pressure.get() + words).min(NURSERY_WORDS));
        if self.wants_collection() {
            self.fuel.set(0);
        }
    }

    /// Has the Rust value in `owner` dropped when it dies.
    pub(crate) fn adopt(&self, owner: Value, footprint: Footprint) {
        self.old.borrow_mut().owners.add((owner, footprint));
        self.add_pressure(match footprint {
            Footprint::Bytes(bytes) => bytes / 8 + NURSERY_WORDS / YOUNG_OWNERS_LIMIT,
            Footprint::Unknown => self.nursery_words.get() / YOUNG_UNSIZED_LIMIT,
        });
    }

    /// Has `object` added to the list in `guardian` when nothing else reaches it.
    pub(crate) fn guard(&self, object: Value, guardian: Value) {
        self.old.borrow_mut().guarded.add((object, guardian));
    }

    /// The counts of collections so far.
    #[inline]
    pub fn epoch(&self) -> Epoch {
        self.epoch.get()
    }

    /// The size of the old generation.
    pub fn old_bytes(&self) -> usize {
        self.old.borrow().words().saturating_mul(8)
    }

    /// Whether the old generation, and what counts with it, is larger than the limit allows.
    pub(crate) fn is_over_limit(&self) -> bool {
        let tables = self.symbols.borrow().bytes() + limit::bytes_outside();
        !limit::allows(self.old_bytes().saturating_add(tables))
    }

    /// Whether `value` is an object that the next collection will move.
    #[inline]
    pub fn is_young(&self, value: Value) -> bool {
        value.is_pointer() && self.is_in_nursery(value.bits())
    }

    #[inline(always)]
    fn is_in_nursery(&self, address: u64) -> bool {
        address.wrapping_sub(self.nursery_start.get()) < self.nursery_bytes.get()
    }

    /// # Safety
    /// `pair` must be a pair.
    #[inline(always)]
    pub(crate) unsafe fn is_immutable_pair(&self, pair: Value) -> bool {
        // SAFETY: a pair that is not in the nursery is in a chunk.
        !self.is_in_nursery(pair.bits())
            && unsafe { space::is_in_immutable_chunk(pair.address(tag::PAIR)) }
    }
}

/// Stores into an object through the write barrier.
///
/// # Safety
/// `slot` must be a word of a live object that holds a value.
#[inline(always)]
pub(crate) unsafe fn store(vm: Vm, slot: *mut Value, value: Value) {
    extern "C" fn remember(vm: Vm, slot: Value, _: Value) -> Value {
        vm.heap.old.borrow_mut().remembered.push(slot.address(tag::FIXNUM));
        vm.heap.add_pressure(NURSERY_WORDS / REMEMBERED_LIMIT);
        Value::NONE
    }

    // SAFETY: the caller vouches for the slot, and an aligned address reads as a fixnum.
    let slot_as_fixnum = unsafe {
        slot.write(value);
        Value::from_address(slot, tag::FIXNUM)
    };
    // An immediate that looks like a young address is remembered too, which does no harm.
    if vm.heap.is_in_nursery(value.bits()) && !vm.heap.is_in_nursery(slot as u64) {
        shim::call_rarely(remember, vm, slot_as_fixnum, Value::NONE);
    }
}

impl Drop for Heap {
    fn drop(&mut self) {
        // Some targets make a thread's heap again if a later destructor asks for it.
        let old = self.old.get_mut();
        old.roots.take(true).iter().for_each(|root| root.set(Value::VOID));
        let owners = old.owners.take(true).into_iter();
        // SAFETY: each owner is listed once, and no object is used after the heap.
        let owned = owners.filter_map(|(owner, _)| unsafe { crate::object::take_owned(owner) });
        // The panic has been reported, and would abort the process if it left a thread-local.
        let _ = drop_each(owned);
    }
}
