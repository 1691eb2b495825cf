//! Filling in the templates of `syntax`. The expander encodes each as a datum over numbered
//! slots, which hold pattern variables and constant pieces:
//!
//! | Template | Encoding |
//! | --- | --- |
//! | a slot | its index |
//! | a list | `(element ... . tail)`, where a tail is `()` or a slot |
//! | a vector | `#(list)` |
//! | an element under an ellipsis | `#(element ((list-slot . item-slot) ...))` |

use super::allows_size;
use super::closed::pairs_of;
use super::pattern::{self, MAX_NESTING};
use crate::machine::{Result, Vm};
use crate::object::Vector;
use crate::value::Value;

struct Filler {
    vm: Vm,
    slots: Vec<Value>,
    /// How many parts have been filled in. Each further ellipsis can multiply them.
    size: usize,
}

/// The syntax that `template` describes.
pub(crate) fn fill(vm: Vm, template: Value, slots: &[Value]) -> Result {
    let mut output = Vec::new();
    Filler { vm, slots: slots.to_vec(), size: 0 }.append(template, &mut output, 0)?;
    Ok(output.pop().unwrap_or(Value::NULL))
}

impl Filler {
    fn append(&mut self, template: Value, output: &mut Vec<Value>, depth: usize) -> Result<()> {
        let vm = self.vm;
        let malformed = || vm.wrong_type("a template", template);
        if depth > 2 * MAX_NESTING {
            return Err(malformed());
        }
        self.size += 1;
        if !allows_size(self.size) {
            return Err(vm.restriction("the syntax is too large", &[]));
        }
        if let Some(slot) = template.as_index_below(self.slots.len()) {
            output.push(self.slots[slot]);
            return Ok(());
        }
        let vector = Vector::of(template);
        let list = match vector.as_ref().map(Vector::as_slice) {
            Some(&[element, drivers]) => return self.repeat(element, drivers, output, depth + 1),
            Some(&[list]) => list,
            _ => template,
        };
        let (elements, tail) = pairs_of(list).map_err(|_| malformed())?;
        let mut items = Vec::new();
        elements.into_iter().try_for_each(|element| self.append(element, &mut items, depth + 1))?;
        let tail = tail.as_index_below(self.slots.len()).map_or(Value::NULL, |i| self.slots[i]);
        output.push(if vector.is_some() { vm.vector(&items) } else { vm.list_onto(&items, tail) });
        Ok(())
    }

    fn repeat(
        &mut self,
        element: Value,
        drivers: Value,
        output: &mut Vec<Value>,
        depth: usize,
    ) -> Result<()> {
        let vm = self.vm;
        let mut columns = Vec::new();
        for driver in drivers.items().take(self.slots.len()) {
            let slot = |value: Value| value.as_index_below(self.slots.len());
            let slots = driver.as_pair().and_then(|pair| slot(pair.car()).zip(slot(pair.cdr())));
            let (from, to) = slots.ok_or_else(|| vm.wrong_type("a template", driver))?;
            let list = self.slots[from];
            let items = pattern::items(vm, list).ok_or_else(|| vm.wrong_type("a list", list))?;
            columns.push((to, items));
        }
        let length = columns.first().map_or(0, |(_, items)| items.len());
        if columns.iter().any(|(_, items)| items.len() != length) {
            let message = "pattern variables under one ellipsis matched different numbers of forms";
            let of = crate::condition::ConditionType::Syntax;
            return Err(vm.fault(of, &[Value::FALSE, Value::FALSE], message, &[]));
        }
        (0..length).try_for_each(|row| {
            columns.iter().for_each(|(slot, items)| self.slots[*slot] = items[row]);
            self.append(element, output, depth)
        })
    }
}
