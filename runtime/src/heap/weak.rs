//! The part of a collection that acts on death: ephemerons, guardians and owned Rust values.
#![allow(unsafe_op_in_unsafe_fn)]

use super::collector::Collector;
use crate::value::Value;
use std::any::Any;
use std::collections::HashMap;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// What a Rust value holds outside the heap.
#[derive(Clone, Copy)]
pub(crate) enum Footprint {
    Bytes(usize),
    /// It is the host's, and may own any amount of memory.
    Unknown,
}

impl Footprint {
    /// All that can be told of a host's value from its type.
    pub fn of<T>(_: &T) -> Footprint {
        if std::mem::needs_drop::<T>() {
            Footprint::Unknown
        } else {
            Footprint::Bytes(size_of::<T>())
        }
    }
}

/// Drops all the values, even if some destructors panic, and gives the first panic.
pub(crate) fn drop_each(values: impl IntoIterator<Item = Box<dyn Any>>) -> std::thread::Result<()> {
    let outcomes = values.into_iter().map(|value| catch_unwind(AssertUnwindSafe(|| drop(value))));
    outcomes.reduce(Result::and).unwrap_or(Ok(()))
}

/// Entries about objects, kept so that a minor collection visits only the new ones.
pub(super) struct Watched<T> {
    pub new: Vec<T>,
    pub old: Vec<T>,
}

impl<T> Default for Watched<T> {
    fn default() -> Self {
        Watched { new: Vec::new(), old: Vec::new() }
    }
}

impl<T> Watched<T> {
    pub fn add(&mut self, entry: T) {
        self.new.push(entry);
    }

    pub fn all(&self) -> impl Iterator<Item = &T> {
        self.old.iter().chain(&self.new)
    }

    pub fn take(&mut self, old_too: bool) -> Vec<T> {
        let mut entries = if old_too { std::mem::take(&mut self.old) } else { Vec::new() };
        entries.append(&mut self.new);
        entries
    }
}

/// What has to be done if some object turns out to be alive.
#[derive(Clone, Copy)]
enum Dependent {
    /// The object is the key of this ephemeron.
    Ephemeron(*mut Value),
    /// The object is the guardian of this one, which may have died.
    Ward { object: Value, has_died: bool },
}

/// Each dependent is filed under the object that it waits for, and woken when tracing reaches
/// that. A chain of them then takes linear time, in whichever order it is met.
#[derive(Default)]
struct Agenda {
    ready: Vec<(Value, Dependent)>,
    waiting: HashMap<u64, Vec<Dependent>>,
}

impl Agenda {
    #[inline]
    fn reach(&mut self, object: Value) {
        if object.is_pointer() && !self.waiting.is_empty() {
            let woken = self.waiting.remove(&object.bits()).into_iter().flatten();
            self.ready.extend(woken.map(|dependent| (object, dependent)));
        }
    }
}

impl<const FULL: bool> Collector<'_, FULL> {
    /// Scans all that the roots reach, through ephemerons too. Revives the dead objects that a live
    /// guardian watches, and returns them with it. Breaks the ephemerons whose keys stay dead.
    ///
    /// # Safety
    /// The heap must be whole, and all roots must have been updated.
    pub unsafe fn trace(&mut self) -> Vec<(Value, Value)> {
        let (mut agenda, mut saved) = (Agenda::default(), Vec::new());
        self.scan_all(&mut |_| {});
        self.work_through(&mut agenda, &mut saved);
        for (object, guardian) in self.old.guarded.take(FULL).into_iter().rev() {
            let has_died = self.survivor(object).is_none();
            agenda.ready.push((guardian, Dependent::Ward { object, has_died }));
        }
        self.work_through(&mut agenda, &mut saved);
        for dependent in agenda.waiting.into_values().flatten() {
            if let Dependent::Ephemeron(ephemeron) = dependent {
                *ephemeron.add(1) = Value::BROKEN;
                *ephemeron.add(2) = Value::BROKEN;
            }
        }
        saved
    }

    unsafe fn work_through(&mut self, agenda: &mut Agenda, saved: &mut Vec<(Value, Value)>) {
        loop {
            let found = self.ephemerons.drain(..);
            agenda.ready.extend(found.map(|at| (*at.add(1), Dependent::Ephemeron(at))));
            let Some((awaited, dependent)) = agenda.ready.pop() else { return };
            match (self.survivor(awaited), dependent) {
                (None, _) => agenda.waiting.entry(awaited.bits()).or_default().push(dependent),
                (Some(key), Dependent::Ephemeron(ephemeron)) => {
                    *ephemeron.add(1) = key;
                    agenda.reach(*ephemeron.add(2));
                    self.update(ephemeron.add(2));
                }
                (Some(guardian), Dependent::Ward { mut object, has_died }) => {
                    agenda.reach(object);
                    self.update(&raw mut object);
                    let list = if has_died { &mut *saved } else { &mut self.old.guarded.old };
                    list.push((object, guardian));
                }
            }
            self.scan_all(&mut |object| agenda.reach(object));
        }
    }

    /// # Safety
    /// Tracing must be over.
    pub unsafe fn release_dead_owners(&mut self) -> Vec<Box<dyn Any>> {
        if FULL {
            (self.old.owned_words, self.old.unsized_owners) = (0, 0);
        }
        let mut dead = Vec::new();
        for (owner, footprint) in self.old.owners.take(FULL) {
            let Some(owner) = self.survivor(owner) else {
                dead.extend(crate::object::take_owned(owner));
                continue;
            };
            self.old.owners.old.push((owner, footprint));
            match footprint {
                Footprint::Bytes(bytes) => {
                    self.old.owned_words = self.old.owned_words.saturating_add(bytes / 8)
                }
                Footprint::Unknown => self.old.unsized_owners += 1,
            }
        }
        dead
    }
}
