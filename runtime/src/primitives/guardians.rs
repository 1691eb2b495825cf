//! The object behind the procedure that `make-guardian` returns.

use crate::heap::Kind;
use crate::machine::{Result, Vm};
use crate::object::Object;
use crate::value::Value;

primitives! {
    "%make-guardian": () -> Any, Pure + Quick => make_guardian(0);
    "%guard!": (Any) -> Unspecified, Writes + Quick => guard(2);
    "%take-guarded!": (Any) -> Any, Writes + Quick => take_guarded(1);
}

/// The field that holds the list of saved objects.
const SAVED: usize = 0;

fn expect_guardian(vm: Vm, value: Value) -> Result<Object> {
    value.as_object(Kind::Guardian).ok_or_else(|| vm.wrong_type("a guardian", value))
}

/// A guardian that has saved nothing.
pub fn make_guardian(vm: Vm) -> Value {
    Object::new(vm, Kind::Guardian, &[Value::NULL]).value()
}

/// Has `guardian` save `object` when nothing else reaches it.
pub fn guard(vm: Vm, guardian: Value, object: Value) -> Result<()> {
    let guardian = expect_guardian(vm, guardian)?;
    if object.is_pointer() {
        vm.guard(object, guardian);
    }
    Ok(())
}

/// Takes one saved object from `guardian`, or gives `#f`.
pub fn take_guarded(vm: Vm, guardian: Value) -> Result {
    let guardian = expect_guardian(vm, guardian)?;
    let Some(saved) = guardian.get(SAVED).as_pair() else { return Ok(Value::FALSE) };
    guardian.set(vm, SAVED, saved.cdr());
    Ok(saved.car())
}
