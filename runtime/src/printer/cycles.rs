//! Finding the objects that need a datum label for printing to end.

use super::{Sharing, parts};
use crate::heap::Kind;
use crate::object::{Bytevector, Str, Vector};
use crate::value::Value;
use std::collections::BTreeMap;

/// How many objects are visited without a table. Sharing can make that walk exponential.
const PLAIN_WALK_LIMIT: usize = 1 << 24;

/// How a labelled object is to appear.
pub enum Label {
    /// In full, after `#n=`.
    Definition(usize),
    /// As `#n#`.
    Reference(usize),
}

/// The objects at which cycles close, by address, each with its number once it has one.
#[derive(Default)]
pub struct Labels {
    numbers: BTreeMap<u64, Option<usize>>,
    defined: usize,
}

impl Labels {
    /// The labels that the container `root` needs, to end and to show this much `sharing`.
    pub fn of(root: Value, sharing: Sharing) -> Labels {
        let needs_none = sharing == Sharing::Hidden && is_plainly_acyclic(root);
        if needs_none { Labels::default() } else { Labels::search(root, sharing) }
    }

    /// Labels each object that a depth-first search meets while it is still inside it, and each
    /// that it meets again if its `sharing` is shown.
    fn search(root: Value, sharing: Sharing) -> Labels {
        let mut labels = Labels::default();
        let mut is_on_path = BTreeMap::from([(root.bits(), true)]);
        let mut path = vec![(root, 0)];
        while let Some((container, index)) = path.pop() {
            let Some(part) = parts::get(container, index) else {
                is_on_path.insert(container.bits(), false);
                continue;
            };
            path.push((container, index + 1));
            let is_shown = sharing.is_shown_for(part);
            if !is_shown && !parts::is_container(part) {
                continue;
            }
            // A part of a compound condition has no place for a label, so the search goes through.
            match is_on_path.get(&part.bits()).filter(|_| !container.is(Kind::Condition)) {
                Some(false) if !is_shown => {}
                Some(_) => drop(labels.numbers.insert(part.bits(), None)),
                None => {
                    is_on_path.insert(part.bits(), true);
                    path.push((part, 0));
                }
            }
        }
        labels
    }

    /// Whether no object needs a label.
    pub fn is_empty(&self) -> bool {
        self.numbers.is_empty()
    }

    /// Whether `value` needs a label.
    pub fn has(&self, value: Value) -> bool {
        self.numbers.contains_key(&value.bits())
    }

    /// The label, if any, to print on coming to `value`.
    pub fn visit(&mut self, value: Value) -> Option<Label> {
        let number = self.numbers.get_mut(&value.bits())?;
        Some(number.map(Label::Reference).unwrap_or_else(|| {
            self.defined += 1;
            Label::Definition(*number.insert(self.defined - 1))
        }))
    }
}

impl Sharing {
    /// Whether `value` is labelled if it appears twice. What is empty has no location to share.
    fn is_shown_for(self, value: Value) -> bool {
        let holds_values =
            || value.as_pair().is_some() || Vector::of(value).is_some_and(|v| !v.is_empty());
        match self {
            Sharing::Hidden => false,
            Sharing::PairsAndVectors => holds_values(),
            Sharing::All => {
                holds_values()
                    || Str::of(value).is_some_and(|text| !text.is_empty())
                    || Bytevector::of(value).is_some_and(|bytes| !bytes.is_empty())
            }
        }
    }
}

/// Walks `root` as a tree. An endless walk goes round one cycle for ever, so it comes back to a
/// landmark that is moved each time the depth doubles.
fn is_plainly_acyclic(root: Value) -> bool {
    let mut waiting = vec![(root, 1usize, root)];
    for _ in 0..PLAIN_WALK_LIMIT {
        let Some((container, depth, landmark)) = waiting.pop() else { return true };
        let landmark = if depth.is_power_of_two() { container } else { landmark };
        let first = waiting.len();
        for part in (0..).map_while(|index| parts::get(container, index)) {
            if part == landmark {
                return false;
            }
            if parts::is_container(part) {
                waiting.push((part, depth + 1, landmark));
            }
        }
        // Taking a car before its cdr keeps a long list from filling the stack.
        waiting[first..].reverse();
    }
    false
}
