//! The chain of active `dynamic-wind`s, and travel from one chain to another.
//!
//! A winder with no `before` thunk marks a dynamic binding, such as `parameterize` makes. Travel
//! passes it over. Its `after` thunk exchanges the inner value with the outer one. That runs if the
//! entry is abandoned, or pauses, or is resumed.

use super::{Bounce, Register, ReturnPoint, Sp, Vm, call, ret};
use crate::heap::{Kind, Root};
use crate::object::{ListBuilder, Object};
use crate::value::Value;

const BEFORE: usize = 0;
const AFTER: usize = 1;
const HANDLERS: usize = 2;
const PARENT: usize = 3;
const DEPTH: usize = 4;

fn depth(winder: Value) -> usize {
    winder.as_object(Kind::Winder).and_then(|w| w.get(DEPTH).as_index()).unwrap_or(0)
}

fn marks_binding(winder: Object) -> bool {
    !winder.get(BEFORE).is_true()
}

impl Vm {
    /// Enters a `dynamic-wind` whose `before` has just run.
    pub(crate) fn push_winder(self, before: Value, after: Value) {
        let parent = self.register(Register::Winder);
        let handlers = self.register(Register::Handlers);
        let fields = [before, after, handlers, parent, Value::index(depth(parent) + 1)];
        self.set_register(Register::Winder, Object::new(self, Kind::Winder, &fields).value());
    }

    /// Leaves the innermost `dynamic-wind`, whose `after` is about to run.
    pub(crate) fn pop_winder(self) {
        if let Some(winder) = self.register(Register::Winder).as_object(Kind::Winder) {
            self.set_register(Register::Winder, winder.get(PARENT));
        }
    }
}

/// Has `call`, which may be a safepoint, undo each dynamic binding in force, innermost first, for
/// as long as it succeeds.
pub(super) fn undo_bindings(vm: Vm, mut call: impl FnMut(Value) -> bool) {
    for exchange in bindings(vm, vm.register(Register::Winder)) {
        vm.set_register(Register::Winder, Value::FALSE);
        vm.set_register(Register::Handlers, Value::FALSE);
        if !call(exchange.get(vm)) {
            return;
        }
    }
}

/// The thunks of the dynamic bindings in the chain from `winder`, innermost first.
pub(super) fn bindings(vm: Vm, winder: Value) -> Vec<Root> {
    let parent = |winder: &Object| winder.get(PARENT).as_object(Kind::Winder);
    let chain = std::iter::successors(winder.as_object(Kind::Winder), parent);
    chain.filter(|&it| marks_binding(it)).map(|it| Root::new(vm, it.get(AFTER))).collect()
}

/// The thunks to run on the way from `from` to `to`, each paired with its winder.
fn route(vm: Vm, mut from: Value, mut to: Value) -> Value {
    let (mut leaving, mut entering) = (ListBuilder::default(), Value::NULL);
    while from != to {
        match (from.as_object(Kind::Winder), to.as_object(Kind::Winder)) {
            (Some(winder), _) if depth(from) >= depth(to) => {
                if !marks_binding(winder) {
                    leaving.push(vm, vm.cons(winder.get(AFTER), from));
                }
                from = winder.get(PARENT);
            }
            (_, Some(winder)) => {
                if !marks_binding(winder) {
                    entering = vm.cons(vm.cons(winder.get(BEFORE), to), entering);
                }
                to = winder.get(PARENT);
            }
            _ => break,
        }
    }
    leaving.finish_with(entering)
}

/// Runs the thunks between the current winder and `target`, then returns to the top frame.
///
/// # Safety
/// The convention must hold.
pub(super) unsafe fn wind_to(vm: Vm, sp: Sp, target: Value) -> Bounce {
    let route = route(vm, vm.register(Register::Winder), target);
    ret(vm, sp.push_frame(&[route, target], &TRAVELLING), Value::NONE)
}

static TRAVELLING: ReturnPoint = ReturnPoint::hidden(travel, 2);

unsafe fn travel(vm: Vm, sp: Sp, _: Value) -> Bounce {
    let sp = sp.pop(2);
    let (route, target) = (sp.get(0), sp.get(1));
    let next = route.as_pair().and_then(|route| {
        let step = route.car().as_pair()?;
        Some((step.car(), step.cdr().as_object(Kind::Winder)?, route.cdr()))
    });
    let Some((thunk, winder, rest)) = next else {
        vm.set_register(Register::Winder, target);
        return ret(vm, sp, Value::NONE);
    };
    // Both thunks run in the dynamic environment of the call to `dynamic-wind`.
    vm.set_register(Register::Winder, winder.get(PARENT));
    vm.set_register(Register::Handlers, winder.get(HANDLERS));
    let sp = sp.push_frame(&[rest, target], &TRAVELLING);
    call(vm, sp, 0, [thunk, Value::NONE, Value::NONE, Value::NONE])
}
