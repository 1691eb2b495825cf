//! Finds the variables that each call can let go of, so that a waiting frame keeps alive only what
//! it will use. Jumps go only forwards, so one pass backwards is enough.

use super::instruction::{Action, Address, Dead, Function, Instruction};
use crate::collections::Map;
use std::ops::Range;

#[derive(Clone, Default)]
struct Bits(Vec<u64>);

impl Bits {
    fn insert(&mut self, indices: Range<usize>) {
        self.0.resize(self.0.len().max(indices.end.div_ceil(64)), 0);
        indices.for_each(|index| self.0[index / 64] |= 1 << (index % 64));
    }

    fn keep_below(&mut self, end: usize) {
        self.0.truncate(end / 64 + 1);
        self.0.get_mut(end / 64).into_iter().for_each(|word| *word &= (1 << (end % 64)) - 1);
    }

    fn add(&mut self, other: &Bits) {
        self.0.resize(self.0.len().max(other.0.len()), 0);
        self.0.iter_mut().zip(&other.0).for_each(|(word, more)| *word |= more);
    }

    /// The runs of indices below `end` that are not in the set.
    fn gaps(&self, end: usize) -> Vec<Range<usize>> {
        let (mut gaps, mut index) = (Vec::<Range<usize>>::new(), 0);
        while index < end {
            let word = self.0.get(index / 64).map_or(0, |word| word >> (index % 64));
            let is_gap = word & 1 == 0;
            let run = if is_gap { word.trailing_zeros() } else { word.trailing_ones() };
            let next = end.min(index + (run as usize).min(64 - index % 64));
            match gaps.last_mut() {
                _ if !is_gap => {}
                Some(last) if last.end == index => last.end = next,
                _ => gaps.push(index..next),
            }
            index = next;
        }
        gaps
    }
}

#[derive(Clone, Default)]
struct Live {
    slots: Bits,
    captured: Bits,
}

impl Live {
    fn read(&mut self, address: Address) {
        match address {
            Address::Frame(slot) => self.slots.insert(slot..slot + 1),
            Address::Captured(index) => self.captured.insert(index..index + 1),
        }
    }

    fn add(&mut self, other: &Live) {
        self.slots.add(&other.slots);
        self.captured.add(&other.captured);
    }
}

/// How many slots from its own an instruction reads.
fn operand_count(action: &Action) -> usize {
    match *action {
        Action::Primitive(_, count, _) => count,
        Action::Call(count, _) | Action::TailCall(count) => 1 + count,
        Action::SetBox => 2,
        Action::SetCell(_) | Action::SetSlot(_) | Action::MakeBox | Action::Unbox => 1,
        Action::CheckDefined(_) | Action::Spread(_) | Action::JumpIfFalse(_) | Action::Return => 1,
        Action::Immediate(_) | Action::Constant(_) | Action::Fetch(_) | Action::Jump(_) => 0,
        Action::Cell(_) | Action::DefinedCell(..) | Action::Compiled(..) | Action::Close(_) => 0,
    }
}

/// Fills in what is dead at each call of `function`, which has so many `captured` variables.
pub fn mark_dead(function: &mut Function, captured: usize) {
    // For each target, how many jumps to it are still to be met, and what is live there.
    let mut targets = Map::<usize, (usize, Live)>::default();
    for instruction in &function.instructions {
        if let Action::Jump(to) | Action::JumpIfFalse(to) = instruction.action {
            targets.entry(to).or_default().0 += 1;
        }
    }
    let mut live = Live::default();
    for (index, Instruction { at, action }) in function.instructions.iter_mut().enumerate().rev() {
        if let Action::Jump(_) | Action::TailCall(_) | Action::Return = action {
            live = Live::default();
        }
        // Every instruction but a jump gives up the slots from its own upwards.
        if let Action::Jump(to) | Action::JumpIfFalse(to) = *action {
            let (jumps, there) = targets.get_mut(&to).expect("every target was counted");
            live.add(there);
            *jumps -= 1;
            if *jumps == 0 {
                targets.remove(&to);
            }
        } else {
            live.slots.keep_below(*at);
        }
        live.slots.insert(*at..*at + operand_count(action));
        match action {
            Action::Fetch(address) => live.read(*address),
            Action::Close(closures) => {
                closures
                    .iter()
                    .flat_map(|closure| &closure.captured)
                    .for_each(|&address| live.read(address));
                live.slots.keep_below(*at);
            }
            Action::Call(_, dead) => {
                let found =
                    Dead { slots: live.slots.gaps(*at), captured: live.captured.gaps(captured) };
                *dead = (found.slots.len() + found.captured.len() > 0).then(|| Box::new(found));
            }
            _ => {}
        }
        if let Some((_, there)) = targets.get_mut(&index) {
            there.clone_from(&live);
        }
    }
}
