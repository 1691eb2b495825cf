//! Finds the slots that a waiting frame will not use again. They are cleared, both so that the frame
//! keeps alive only what it needs, and because some have never been filled.

use super::assembly::{Item, Label};
use super::instruction::{GRANTED_SLOTS, Slot};
use crate::collections::{Map, Set};
use std::ops::Range;

/// A set of slots. The last word is not zero.
#[derive(Clone, Default, PartialEq)]
struct Slots(Vec<u64>);

impl Slots {
    fn insert(&mut self, slot: Slot) {
        let word = slot as usize / 64;
        self.0.resize(self.0.len().max(word + 1), 0);
        self.0[word] |= 1 << (slot % 64);
    }

    fn remove(&mut self, slot: Slot) {
        self.0
            .get_mut(slot as usize / 64)
            .into_iter()
            .for_each(|word| *word &= !(1 << (slot % 64)));
        while self.0.pop_if(|word| *word == 0).is_some() {}
    }

    fn add(&mut self, other: &Slots) {
        self.0.resize(self.0.len().max(other.0.len()), 0);
        self.0.iter_mut().zip(&other.0).for_each(|(word, more)| *word |= more);
    }

    /// The runs of slots below `end` that are not in the set.
    fn gaps(&self, end: Slot) -> Vec<Range<Slot>> {
        let (mut gaps, mut slot) = (Vec::<Range<Slot>>::new(), 0);
        while slot < end {
            let word = self.0.get(slot as usize / 64).map_or(0, |word| word >> (slot % 64));
            let is_gap = word & 1 == 0;
            let run = if is_gap { word.trailing_zeros() } else { word.trailing_ones() };
            let next = end.min(slot + run.min(64 - slot % 64));
            match gaps.last_mut() {
                _ if !is_gap => {}
                Some(last) if last.end == slot => last.end = next,
                _ => gaps.push(slot..next),
            }
            slot = next;
        }
        gaps
    }
}

/// Fills in what is dead wherever the frame waits.
pub fn mark_dead(items: &mut [Item]) {
    let (mut placed, mut heads, mut forward_jumps) =
        (Set::default(), Map::default(), Map::default());
    for item in &*items {
        match item {
            Item::Label(label) => _ = placed.insert(*label),
            Item::Step(step) => match step.target {
                Some(label) if placed.contains(&label) => _ = heads.insert(label, Slots::default()),
                Some(label) => *forward_jumps.entry(label).or_default() += 1,
                None => {}
            },
        }
    }
    while pass(items, &mut heads, &forward_jumps) {}
}

/// Goes backwards once, and tells whether more is now live at one of the `heads` of loops.
fn pass(
    items: &mut [Item],
    heads: &mut Map<Label, Slots>,
    forward_jumps: &Map<Label, usize>,
) -> bool {
    // A label is forgotten after its first jump, or a long body would take memory by the square.
    let mut ahead = Map::<Label, (usize, Slots)>::default();
    let (mut live, mut has_changed) = (Slots::default(), false);
    for item in items.iter_mut().rev() {
        let step = match item {
            Item::Step(step) => step,
            Item::Label(label) => {
                if let Some(head) = heads.get_mut(label).filter(|head| **head != live) {
                    (*head, has_changed) = (live.clone(), true);
                }
                ahead
                    .extend(forward_jumps.get(label).map(|&jumps| (*label, (jumps, live.clone()))));
                continue;
            }
        };
        if !step.falls_through() {
            live = Slots::default();
        }
        match step.target.map(|label| (label, ahead.get_mut(&label))) {
            Some((label, Some((jumps, there)))) => {
                live.add(there);
                *jumps -= 1;
                if *jumps == 0 {
                    ahead.remove(&label);
                }
            }
            Some((label, None)) => live.add(&heads[&label]),
            None => {}
        }
        step.writes.clone().for_each(|slot| live.remove(slot));
        // A mask is applied after the operands have been read, but other slots are cleared before.
        step.reads
            .iter()
            .filter(|&&slot| slot >= GRANTED_SLOTS)
            .for_each(|&slot| live.insert(slot));
        step.dead = step.waits_at().map(|at| live.gaps(at)).unwrap_or_default();
        step.reads.iter().for_each(|&slot| live.insert(slot));
    }
    has_changed
}
