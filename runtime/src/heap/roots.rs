//! Values that Rust code keeps across safepoints.

use crate::machine::Vm;
use crate::value::Value;
use std::cell::Cell;
use std::rc::Rc;

/// Keeps a value alive and follows it as it moves. Clones share one location.
#[derive(Clone, Debug)]
pub struct Root(Rc<Cell<Value>>);

impl Root {
    /// Roots `value` until the last clone is dropped.
    pub fn new(vm: Vm, value: Value) -> Root {
        let location = Rc::new(Cell::new(value));
        let roots = &mut vm.heap.old.borrow_mut().roots.new;
        // Rust code may make roots for a long time without a collection to sweep them.
        if roots.len() == roots.capacity() {
            roots.retain(|root| Rc::strong_count(root) > 1);
            roots.reserve(roots.len() + 16);
        }
        roots.push(location.clone());
        Root(location)
    }

    /// Holds a value that is not on the heap, and so needs no machine.
    pub fn of_immediate(value: Value) -> Option<Root> {
        (!value.is_pointer()).then(|| Root(Rc::new(Cell::new(value))))
    }

    /// The value. The `Vm` shows that the heap is still there.
    pub fn get(&self, _: Vm) -> Value {
        self.0.get()
    }

    /// The value, if it is not on the heap.
    pub fn immediate(&self) -> Option<Value> {
        Some(self.0.get()).filter(|value| !value.is_pointer())
    }

    /// Whether both hold the same object.
    pub fn is(&self, other: &Root) -> bool {
        self.0.get() == other.0.get()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::heap::Collection;

    #[test]
    fn a_minor_collection_does_not_visit_the_roots_of_old_objects() {
        // SAFETY: the test has its own thread, and holds values only in roots.
        let vm = unsafe { Vm::current() }.unwrap();
        let kept =
            Vec::from_iter((0..1000).map(|_| Root::new(vm, vm.cons(Value::NULL, Value::NULL))));
        // SAFETY: as above.
        unsafe { vm.heap.collect(Collection { force_full: false, reserve: 0, poison: true }, &[]) };
        let _young = Root::new(vm, vm.cons(Value::NULL, Value::NULL));
        let roots = &mut vm.heap.old.borrow_mut().roots;
        assert_eq!(roots.take(false).len(), 1);
        assert!(roots.take(true).len() >= kept.len());
    }
}
