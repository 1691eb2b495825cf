//! Values that Rust code keeps across safepoints.

use crate::machine::Vm;
use crate::value::Value;
use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;

/// Keeps a value alive and follows it as it moves. Clones share one location.
#[derive(Clone, Debug)]
pub struct Root(Rc<Cell<Value>>);

impl Root {
    /// Roots `value` until the last clone is dropped.
    pub fn new(vm: Vm, value: Value) -> Root {
        let location = Rc::new(Cell::new(value));
        enlist(&mut vm.heap.old.borrow_mut().roots.new, location.clone(), Rc::strong_count);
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

/// A root that any thread may clone and drop, and that only its own machine can open.
#[derive(Clone)]
pub(crate) struct SharedRoot(Arc<SharedLocation>);

pub(super) struct SharedLocation {
    machine: u64,
    value: Cell<Value>,
}

// SAFETY: the value is touched only through the `Vm` of its machine, which one thread has at a time.
unsafe impl Send for SharedLocation {}
// SAFETY: as above.
unsafe impl Sync for SharedLocation {}

impl SharedLocation {
    pub fn as_ptr(&self) -> *mut Value {
        self.value.as_ptr()
    }
}

impl SharedRoot {
    pub fn new(vm: Vm, value: Value) -> SharedRoot {
        let location = Arc::new(SharedLocation { machine: vm.identity, value: Cell::new(value) });
        enlist(&mut vm.heap.old.borrow_mut().shared_roots.new, location.clone(), Arc::strong_count);
        SharedRoot(location)
    }

    /// The value, if it is one of `vm`.
    #[inline]
    pub fn get(&self, vm: Vm) -> Option<Value> {
        (self.0.machine == vm.identity).then(|| self.0.value.get())
    }

    /// Whether one is a clone of the other.
    pub fn is_clone_of(&self, other: &SharedRoot) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

/// Rust code may make roots for a long time without a collection to sweep them, so this does too.
#[inline]
fn enlist<T>(roots: &mut Vec<T>, root: T, holders: impl Fn(&T) -> usize) {
    if roots.len() == roots.capacity() {
        roots.retain(|root| holders(root) > 1);
        roots.reserve(roots.len() + 16);
    }
    roots.push(root);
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
