//! The conditions that `eval` raises.

use crate::Diagnostics;
use crate::diagnostic::Missing;
use crate::driver::Session;
use schemite_runtime::condition::ConditionType;
use schemite_runtime::heap::Root;
use schemite_runtime::machine::{Backtrace, Unwind, Vm};
use schemite_runtime::value::Value;

fn raise(vm: Vm, kinds: &[Value], message: &str, irritants: &[Value]) -> Unwind {
    let mut description = vec![
        ConditionType::Who.make(vm, &[vm.symbol("eval")]),
        ConditionType::Message.make(vm, &[vm.string(message)]),
    ];
    if !irritants.is_empty() {
        description.push(ConditionType::Irritants.make(vm, &[vm.list(irritants)]));
    }
    let condition = vm.compound_condition(&[kinds, &description].concat());
    Unwind::Raised(Root::new(vm, condition), Backtrace::default())
}

/// For an argument of the wrong kind.
pub fn misuse(vm: Vm, message: &str, irritants: &[Value]) -> Unwind {
    raise(vm, &[ConditionType::Assertion.make(vm, &[])], message, irritants)
}

/// For errors in `form`: what a transformer raised, or else `&syntax`.
pub fn violation(session: &Session, errors: &Diagnostics, form: Option<Root>) -> Unwind {
    let (vm, error) = (session.vm(), &errors.0[0]);
    session.libraries.failure.take().unwrap_or_else(|| {
        let form = form.map_or(Value::FALSE, |form| form.get(vm));
        let mut kinds = vec![ConditionType::Syntax.make(vm, &[form, Value::FALSE])];
        if let Some(Missing::Name(_)) = error.missing {
            kinds.push(ConditionType::Undefined.make(vm, &[]));
        }
        raise(vm, &kinds, &error.summary(), &[])
    })
}
