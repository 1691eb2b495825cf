//! What the dialects need to know about data, procedures and ports, and standard Scheme does not.

use super::number_types::expect_radix;
use super::port_input::read_in_mode;
use super::traversal::as_called;
use crate::hash::fresh_hash;
use crate::machine::{Result, Vm};
use crate::number::Number;
use crate::object::{Bytevector, Procedure, Str, Vector};
use crate::port::{Device, Port};
use crate::reader::Lexicon;
use crate::value::Value;
use std::cell::Cell;
use std::io::IsTerminal;

primitives! {
    "%read-dialect": (Port, Any) -> Any, Writes => read_dialect(2);
    "%parse-old-number": (String, Any) -> Any, Reads => parse_old_number(2);
    "%uninterned-symbol": (Any) -> Symbol, Reads => uninterned_symbol(1);
    "%immutable-cons": (Any) -> Pair, Pure + Quick => immutable_cons(2);
    "%immutable?": (Any) -> Boolean, Reads + Quick => is_immutable(1);
    "%freeze!": (Any) -> Any, Writes + Quick => freeze(1);
    "%arities": (Procedure) -> Any, Checks + Quick => arities(1);
    "%primitive?": (Any) -> Boolean, Checks + Quick => is_primitive(1);
    "%same-closure?": (Any) -> Boolean, Checks + Quick => is_same_closure(2);
    "%port-device": (Port) -> Any, Reads + Quick => port_device(1);
    "%admit-bytes!": (Port) -> Port, Writes + Quick => admit_bytes(1);
    "%at-line-start?": (Port) -> Boolean, Reads + Quick => is_at_line_start(1);
}

/// For each clause of a procedure, how many arguments it requires and whether it takes more.
pub type Arities = Vec<(usize, bool)>;

/// Gives the arities of a procedure, if it is of a kind that it knows.
pub type Inspector = fn(Procedure) -> Option<Arities>;

/// Where the interpreter leaves the way to the clauses of its procedures.
#[derive(Default)]
pub struct InterpretedArities(pub Cell<Option<Inspector>>);

/// `(read port)` with the lexical syntax of the dialect that the symbol `dialect` names.
pub fn read_dialect(vm: Vm, port: Value, dialect: Value) -> Result {
    let lexicon = match vm.expect_symbol(dialect)?.to_string().as_str() {
        "mit" => Lexicon::Mit,
        "scm" => Lexicon::Scm,
        "mzscheme" => Lexicon::MzScheme,
        "chez" => Lexicon::Chez,
        "guile" => Lexicon::Guile,
        "racket" => Lexicon::Racket,
        "mit-gnu" => Lexicon::Folded,
        _ => Lexicon::Standard,
    };
    as_called(vm, "read", read_in_mode(vm, port, lexicon.mode()))
}

/// `(string->number text radix)` with the older syntax of numbers.
pub fn parse_old_number(vm: Vm, text: Value, radix: Value) -> Result {
    let parse = || {
        let radix = expect_radix(vm, Some(&radix))?;
        let number = Number::parse_old(&Str::expect(vm, text)?.to_string(), radix);
        Ok(number.map_or(Value::FALSE, |number| number.to_value(vm)))
    };
    as_called(vm, "string->number", parse())
}

/// A symbol that is no other, whatever its `name`.
pub fn uninterned_symbol(vm: Vm, name: Value) -> Result {
    let twin = vm.expect_symbol(super::objects::string_to_symbol(vm, name)?)?;
    Ok(twin.uninterned(vm, fresh_hash(vm)).value())
}

/// A pair that cannot be changed.
pub fn immutable_cons(vm: Vm, car: Value, cdr: Value) -> Value {
    vm.immutable_cons(car, cdr)
}

/// Whether `object` is a pair, string, vector or bytevector that cannot be changed.
pub fn is_immutable(vm: Vm, object: Value) -> bool {
    let is_mutable = (object.as_pair().map(|pair| pair.is_mutable(vm)))
        .or_else(|| Str::of(object).map(Str::is_mutable))
        .or_else(|| Vector::of(object).map(Vector::is_mutable))
        .or_else(|| Bytevector::of(object).map(Bytevector::is_mutable));
    is_mutable == Some(false)
}

/// Makes `object` immutable if it is a string, a vector or a bytevector, and gives it.
pub fn freeze(_: Vm, object: Value) -> Value {
    Str::of(object).map(Str::freeze);
    Vector::of(object).map(Vector::freeze);
    Bytevector::of(object).map(Bytevector::freeze);
    object
}

fn primitive_of(procedure: Value) -> Option<&'static super::Primitive> {
    super::all().find(|primitive| primitive.value() == procedure)
}

/// A list of the [`Arities`] of `procedure`, as pairs.
pub fn arities(vm: Vm, procedure: Value) -> Result {
    let of_primitive = || {
        let cases = primitive_of(procedure).map(|p| p.cases).filter(|cases| !cases.is_empty())?;
        let counts = |(least, most): (usize, usize)| match most {
            usize::MAX => vec![(least, true)],
            _ => (least..=most).map(|count| (count, false)).collect(),
        };
        Some(cases.iter().flat_map(|case| counts(case.arity)).collect())
    };
    let procedure = vm.expect_procedure(procedure)?;
    let arities = (procedure.code().arities().or_else(of_primitive))
        .or_else(|| vm.extension::<InterpretedArities>().0.get()?(procedure))
        .unwrap_or_else(|| vec![(0, true)]);
    let pair = |&(count, more): &(usize, bool)| vm.cons(Value::index(count), Value::boolean(more));
    Ok(vm.list(&arities.iter().map(pair).collect::<Vec<_>>()))
}

/// Whether `object` is a procedure that is written in Rust.
pub fn is_primitive(_: Vm, object: Value) -> bool {
    primitive_of(object).is_some()
}

/// Whether two procedures have the same code, and have captured the same values.
pub fn is_same_closure(vm: Vm, a: Value, b: Value) -> Result<bool> {
    let a = vm.expect_procedure(a)?;
    let b = vm.expect_procedure(b)?;
    Ok(std::ptr::eq(a.code(), b.code()) && a.captured() == b.captured())
}

/// What `port` leads to: `file`, `string`, `custom`, `terminal`, `standard` or `closed`.
pub fn port_device(vm: Vm, port: Value) -> Result {
    let standard = |is_terminal| if is_terminal { "terminal" } else { "standard" };
    let port = Port::expect(vm, port, 0)?;
    let name = match port.stream().device {
        Device::File(_) => "file",
        Device::Memory(_) | Device::View(_) => "string",
        Device::Custom => "custom",
        Device::Closed => "closed",
        Device::Captured(_) => standard(false),
        Device::Stdin => standard(std::io::stdin().is_terminal()),
        Device::Stdout => standard(std::io::stdout().is_terminal()),
        Device::Stderr => standard(std::io::stderr().is_terminal()),
    };
    Ok(vm.symbol(name))
}

/// Lets a textual `port` take bytes too if it is on a file or a standard stream, and gives it.
pub fn admit_bytes(vm: Vm, port: Value) -> Result {
    let port = Port::expect(vm, port, 0)?;
    if !matches!(port.stream().device, Device::Memory(_) | Device::View(_) | Device::Custom) {
        port.admit_bytes(vm);
    }
    Ok(port.value())
}

/// Whether nothing has been written to `port` since its last newline.
pub fn is_at_line_start(vm: Vm, port: Value) -> Result<bool> {
    Ok(super::port_output::textual(vm, port)?.stream().is_at_line_start())
}
