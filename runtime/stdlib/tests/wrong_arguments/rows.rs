//! Holds a primitive's row against what a call of it did.

use schemite_runtime::equivalence::eqv;
use schemite_runtime::primitives::{Effect, Primitive, Success, Type};
use schemite_runtime::printer;
use schemite_runtime::value::Value;

/// What is seen of the arguments from outside.
pub fn appearance(arguments: &[Value]) -> Vec<String> {
    arguments.iter().copied().map(printer::write).collect()
}

/// What is wrong with the row, given that a call on `arguments`, which looked as `before` says, gave
/// `result` or else raised.
pub fn contradiction(
    primitive: &Primitive,
    arguments: &[Value],
    before: &[String],
    result: Option<Value>,
) -> Option<String> {
    let (signature, case) = (&primitive.signature, primitive.case(arguments.len())?);
    if signature.effect != Effect::Writes && appearance(arguments) != before {
        return Some("changes an argument".into());
    } else if (case.returns.success == Success::Never) != (signature.result == Type::Never) {
        return Some("is declared otherwise than its function".into());
    }
    let Some(result) = result else {
        return (signature.effect == Effect::Pure).then(|| "raises, but is pure".into());
    };
    let misfit =
        |&(index, &argument): &(usize, &Value)| !signature.argument(index).includes(argument);
    if let Some((index, _)) = arguments.iter().enumerate().find(misfit) {
        return Some(format!(
            "takes argument {index}, which is not {:?}",
            signature.argument(index)
        ));
    }
    (!signature.result.includes(result))
        .then(|| format!("gives {}, which is not {:?}", printer::write(result), signature.result))
}

/// Whether `(f a b c)`, which gave `result`, is `(f (f a b) c)` if the row says so.
pub fn folds_rightly(
    primitive: &Primitive,
    arguments: &[Value],
    result: Value,
    call: impl Fn(&[Value]) -> Option<Value>,
) -> bool {
    match *arguments {
        [a, b, c] if primitive.signature.folds => call(&[a, b])
            .and_then(|first| call(&[first, c]))
            .is_some_and(|folded| eqv(folded, result)),
        _ => true,
    }
}
