//! The code of one clause while it is written, with labels, and its way into a unit.

use super::instruction::{Action, GRANTED_SLOTS, Instruction, Origin, Slot, TRAILER, Unit};
use super::liveness;
use std::ops::Range;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Label(usize);

pub enum Item {
    Label(Label),
    Step(Step),
}

/// An action, and what the assembler must know of it.
pub struct Step {
    pub action: Action,
    pub origin: Origin,
    pub reads: Vec<Slot>,
    pub writes: Range<Slot>,
    pub target: Option<Label>,
    /// If the frame waits here, its slots that are not used afterwards.
    pub dead: Vec<Range<Slot>>,
}

impl Step {
    pub fn falls_through(&self) -> bool {
        !matches!(self.action, Action::Jump | Action::TailCall { .. } | Action::Return { .. })
    }

    /// Where the frame ends, if it waits here.
    pub fn waits_at(&self) -> Option<Slot> {
        if let Action::Call { at, .. } | Action::Pause { at } = self.action {
            Some(at)
        } else {
            None
        }
    }
}

/// Parts of a step that is about to be added.
pub struct Draft<'a>(&'a mut Assembly, Step);

impl Draft<'_> {
    pub fn reading(mut self, slots: impl IntoIterator<Item = Slot>) -> Self {
        self.1.reads.extend(slots);
        self
    }

    pub fn writing(self, slot: Slot) -> Self {
        self.writing_all(slot..slot + 1)
    }

    pub fn writing_all(mut self, slots: Range<Slot>) -> Self {
        self.1.writes = slots;
        self
    }

    pub fn at(mut self, origin: Origin) -> Self {
        self.1.origin = origin;
        self
    }

    pub fn to(mut self, label: Label) -> Self {
        self.1.target = Some(label);
        self
    }

    pub fn add(self) {
        let Draft(assembly, step) = self;
        if !assembly.is_unreachable {
            assembly.is_unreachable = !step.falls_through();
            assembly.slots = assembly.slots.max(step.writes.end);
            step.target.inspect(|label| assembly.jumps[label.0] += 1);
            assembly.items.push(Item::Step(step));
        }
    }
}

#[derive(Default)]
pub struct Assembly {
    items: Vec<Item>,
    /// How many jumps lead to each label.
    jumps: Vec<usize>,
    /// Where the slots that are written end.
    slots: Slot,
    is_unreachable: bool,
}

impl Assembly {
    pub fn draft(&mut self, action: Action) -> Draft<'_> {
        let (origin, reads, writes, target, dead) = Default::default();
        Draft(self, Step { action, origin, reads, writes, target, dead })
    }

    pub fn label(&mut self) -> Label {
        self.jumps.push(0);
        Label(self.jumps.len() - 1)
    }

    pub fn jump(&mut self, label: Label) {
        self.draft(Action::Jump).to(label).add();
    }

    pub fn copy(&mut self, to: Slot, from: Slot) {
        if to != from {
            self.draft(Action::Move { to, from }).reading([from]).writing(to).add();
        }
    }

    /// Puts `label` here, and drops a jump to it that skips nothing.
    pub fn place(&mut self, label: Label) {
        self.is_unreachable &= self.jumps[label.0] == 0;
        let last = self.items.iter().rposition(|item| matches!(item, Item::Step(_)));
        if let Some(last) = last
            && let Item::Step(Step { action: Action::Jump, target, .. }) = &self.items[last]
            && *target == Some(label)
        {
            self.items.remove(last);
        }
        self.items.push(Item::Label(label));
    }

    /// Adds the clause to `unit`. It starts with so many slots `filled`.
    pub fn finish(mut self, filled: Slot, unit: &mut Unit) {
        liveness::mark_dead(&mut self.items);
        // A call needs its trailer, one argument and the callee's free variables after its result.
        let slots = self.slots.max(filled) + TRAILER + 2;
        let reserve = |kept| (slots > GRANTED_SLOTS).then_some(Action::Reserve { kept, slots });
        let (mut places, mut jumps) = (vec![0; self.jumps.len()], Vec::new());
        reserve(filled).into_iter().for_each(|action| unit.push(action, 0, Origin::default()));
        for item in self.items {
            let step = match item {
                Item::Step(step) => step,
                Item::Label(label) => {
                    places[label.0] = unit.instructions.len();
                    continue;
                }
            };
            let (mask, waits_at) = (clear_dead(&step, unit), step.waits_at());
            jumps.extend(step.target.map(|label| (unit.instructions.len(), label)));
            unit.push(step.action, mask, step.origin);
            if let Some(action) = waits_at.and_then(|at| reserve(at + 1)) {
                unit.push(action, 0, Origin::default());
            }
        }
        for (from, label) in jumps {
            let distance = places[label.0] as i64 - from as i64;
            unit.instructions[from].resolved = (distance * size_of::<Instruction>() as i64) as u64;
        }
    }
}

/// Gives the mask of the dead slots of `step`, and adds instructions for those that are beyond it.
fn clear_dead(step: &Step, unit: &mut Unit) -> u64 {
    let mut mask = 0;
    for &Range { start, end } in &step.dead {
        (start..end.min(GRANTED_SLOTS)).for_each(|slot| mask |= 1 << slot);
        if end > GRANTED_SLOTS {
            unit.push(Action::Clear { start: start.max(GRANTED_SLOTS), end }, 0, Origin::default());
        }
    }
    mask
}

impl Unit {
    pub fn push(&mut self, action: Action, resolved: u64, origin: Origin) {
        self.instructions.push(Instruction { action, resolved });
        self.origins.push(origin);
    }
}
