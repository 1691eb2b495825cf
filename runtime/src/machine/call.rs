//! Calls to unknown procedures, and returns.

use super::code::Dispatch;
use super::exception::raise_fault;
use super::{Bounce, ReturnPoint, Site, Sp, Vm, suspend, suspend_return};
use crate::value::Value;

/// How many arguments travel in registers.
const REGISTER_ARGUMENTS: usize = 3;

/// Returns `result` to the top frame.
///
/// # Safety
/// The convention must hold.
#[inline(always)]
pub unsafe fn ret(vm: Vm, sp: Sp, result: Value) -> Bounce {
    if vm.spend(1) {
        return suspend_return(vm, sp, result, 1);
    }
    resume(vm, sp, result)
}

/// Like [`ret`], when the fuel for the return point is at hand.
#[inline(always)]
pub(super) unsafe fn resume(vm: Vm, sp: Sp, result: Value) -> Bounce {
    (ReturnPoint::from_word(*sp.0.sub(1)).entry)(vm, sp, result)
}

/// Calls any value with `count` arguments.
///
/// # Safety
/// The convention must hold.
#[inline(always)]
pub unsafe fn call(vm: Vm, sp: Sp, count: usize, [f, a, b, c]: [Value; 4]) -> Bounce {
    match f.as_procedure() {
        Some(p) if p.code().arity == count => (p.code().entry)(vm, sp, f, a, b, c),
        _ => {
            vm.argument_count.set(count);
            dispatch(vm, sp, f, a, b, c)
        }
    }
}

/// Like [`call`], for a call that leaves no frame to say where it was made if it fails.
///
/// # Safety
/// The convention must hold.
#[inline(always)]
pub unsafe fn tail_call(
    vm: Vm,
    sp: Sp,
    count: usize,
    [f, a, b, c]: [Value; 4],
    site: Site,
) -> Bounce {
    match f.as_procedure() {
        Some(p) if p.code().arity == count => (p.code().entry)(vm, sp, f, a, b, c),
        _ => {
            vm.argument_count.set(count);
            vm.call_site.set(Site::to_words(Some(site)));
            dispatch_from_site(vm, sp, f, a, b, c)
        }
    }
}

/// The slow path of a call: variadic procedures, and errors.
#[inline(never)]
pub(super) unsafe fn dispatch(vm: Vm, sp: Sp, f: Value, a: Value, b: Value, c: Value) -> Bounce {
    vm.call_site.set(Site::to_words(None));
    dispatch_from_site(vm, sp, f, a, b, c)
}

#[inline(never)]
unsafe fn dispatch_from_site(vm: Vm, sp: Sp, f: Value, a: Value, b: Value, c: Value) -> Bounce {
    let count = vm.argument_count();
    if vm.spend(1) {
        let slots = count.saturating_sub(REGISTER_ARGUMENTS) as u32;
        return suspend(vm, sp, 1, slots, dispatch_from_site, [f, a, b, c]);
    }
    let Some(procedure) = f.as_procedure() else {
        let raised = vm.assertion("attempt to call a value that is not a procedure", &[f]);
        return raise_fault(vm, sp, raised, Value::FALSE, take_call_site(vm));
    };
    let clauses = match procedure.code().dispatch {
        Dispatch::Variadic(entry) => return entry(vm, sp, f, a, b, c),
        Dispatch::Clauses(clauses) => clauses,
    };
    match clauses.iter().find(|c| c.required == count || c.rest && c.required < count) {
        None => wrong_argument_count(vm, sp, f, count),
        Some(clause) if !clause.rest => (clause.entry)(vm, sp, f, a, b, c),
        Some(clause) => {
            let rest = vm.list(&spill(sp, count, a, b, c)[clause.required..]);
            sp.set(clause.required, rest);
            let [a, b, c] = unspill(sp, clause.required + 1);
            (clause.entry)(vm, sp, f, a, b, c)
        }
    }
}

unsafe fn take_call_site(vm: Vm) -> Option<Site> {
    Site::from_words(vm.call_site.replace(Site::to_words(None)))
}

/// Raises the error for a call of `procedure` with `count` arguments.
///
/// # Safety
/// The convention must hold.
#[cold]
pub unsafe fn wrong_argument_count(vm: Vm, sp: Sp, procedure: Value, count: usize) -> Bounce {
    let name = procedure.as_procedure().and_then(|p| p.name());
    let who = name.map_or(Value::FALSE, |name| vm.symbol(&name));
    raise_fault(vm, sp, vm.wrong_argument_count(count), who, take_call_site(vm))
}

/// Puts all `count` arguments of a call in the first slots.
///
/// # Safety
/// The convention must hold, with fuel spent on three more slots.
#[inline(always)]
pub unsafe fn spill<'a>(sp: Sp, count: usize, a: Value, b: Value, c: Value) -> &'a [Value] {
    if count > REGISTER_ARGUMENTS {
        sp.0.add(REGISTER_ARGUMENTS).copy_from(sp.0, count - REGISTER_ARGUMENTS);
    }
    sp.0.cast::<[Value; REGISTER_ARGUMENTS]>().write([a, b, c]);
    sp.slots(count)
}

/// The reverse of [`spill`].
#[inline(always)]
unsafe fn unspill(sp: Sp, count: usize) -> [Value; REGISTER_ARGUMENTS] {
    let register = |i| if i < count { sp.get(i) } else { Value::NONE };
    let registers = [register(0), register(1), register(2)];
    if count > REGISTER_ARGUMENTS {
        sp.0.copy_from(sp.0.add(REGISTER_ARGUMENTS), count - REGISTER_ARGUMENTS);
    }
    registers
}

/// Calls `f` with the first `count` slots as its arguments.
///
/// # Safety
/// The convention must hold, but for where the arguments are.
#[inline(always)]
pub unsafe fn call_spilled(vm: Vm, sp: Sp, f: Value, count: usize, site: Option<Site>) -> Bounce {
    let [a, b, c] = unspill(sp, count);
    match site {
        Some(site) => tail_call(vm, sp, count, [f, a, b, c], site),
        None => call(vm, sp, count, [f, a, b, c]),
    }
}
