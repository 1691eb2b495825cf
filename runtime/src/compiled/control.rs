//! Calls, returns and failures.

use crate::machine::{self, Bounce, Entry, Site, Sites, Sp, Vm};
use crate::primitives::Primitive;
use crate::value::Value;

/// What a direct function gives when it has left its frame on the stack and parked a call.
pub const SUSPENDED: Value = Value::FAILED;

twice! {
    /// Returns `result` to the top frame.
    fn ret(vm: Vm, sp: Sp, result: Value) -> Bounce {
        machine::ret(vm, sp, result)
    }

    /// Calls any value with `count` arguments.
    fn call(vm: Vm, sp: Sp, f: Value, a: Value, b: Value, c: Value, count: usize) -> Bounce {
        machine::call(vm, sp, count, [f, a, b, c])
    }

    /// Like [`call`], for a call that leaves no frame to say where it was made if it fails.
    #[expect(clippy::too_many_arguments)]
    fn tail_call(
        vm: Vm, sp: Sp, f: Value, a: Value, b: Value, c: Value, count: usize,
        sites: &'static Sites, row: u32,
    ) -> Bounce {
        machine::tail_call(vm, sp, count, [f, a, b, c], Site::Row(sites, row))
    }

    /// Has the trampoline call `entry`, whose frame has `slots` slots, with `cost` fuel or more.
    #[expect(clippy::too_many_arguments)]
    fn suspend(
        vm: Vm, sp: Sp, f: Value, a: Value, b: Value, c: Value,
        entry: Entry, cost: u32, slots: u32,
    ) -> Bounce {
        machine::suspend(vm, sp, cost, slots, entry, [f, a, b, c])
    }

    /// Spends fuel for a direct function. If the answer is `true`, that must suspend.
    fn must_suspend(vm: Vm, sp: Sp, cost: u32) -> bool {
        vm.spend(cost) && !machine::refuel(vm, sp, cost)
    }

    /// Whether a direct function has suspended.
    fn is_suspended(result: Value) -> bool {
        result == SUSPENDED && {
            std::hint::cold_path();
            true
        }
    }

    /// Carries on from a direct function that was called with no other waiting for it.
    fn conclude(vm: Vm, sp: Sp, result: Value) -> Bounce {
        if is_suspended(result) { Bounce::PARKED } else { machine::ret(vm, sp, result) }
    }
}

/// The return point of a frame that has no slots and nothing left to do, as after an error.
pub unsafe fn return_void(vm: Vm, sp: Sp, _: Value) -> Bounce {
    machine::ret(vm, sp.pop(0), Value::VOID)
}

/// Has the trampoline raise the fault that was noted at `row`.
pub unsafe fn fail(vm: Vm, sp: Sp, sites: &'static Sites, row: u32) -> Bounce {
    machine::fail(vm, sp, sites.who(row), Some(Site::Row(sites, row)))
}

/// Fails at `row`, where a check has found fault with `operands`.
///
/// The primitive itself, which is one of `checked`, is called to say what is wrong. Any operands
/// that it takes besides play no part in that.
pub unsafe fn refuse(
    vm: Vm,
    sp: Sp,
    sites: &'static Sites,
    row: u32,
    checked: &[&Primitive],
    operands: &[Value],
) -> Bounce {
    let primitive = checked.iter().find(|primitive| primitive.name == sites.who(row));
    let primitive = primitive.expect("the emitter lists what it checks for");
    let case = primitive.case(operands.len()).unwrap_or(&primitive.cases[0]);
    let mut arguments = operands.to_vec();
    arguments.resize(case.arity.0.max(operands.len()), Value::FALSE);
    let outcome = (case.call)(vm, &arguments);
    assert!(outcome.is_err(), "a check is stricter than {}", primitive.name);
    fail(vm, sp, sites, row)
}
