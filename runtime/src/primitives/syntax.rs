//! The procedures of `(rnrs syntax-case)`, and those that its forms expand into.

use super::exceptions::describe;
use crate::condition::ConditionType;
use crate::heap::Root;
use crate::machine::{Raise, Result, Vm};
use crate::object::Str;
use crate::syntax::{self, Closed, Datum, FrozenScope, Identifier, Name, Syntax, TooDeep};
use crate::value::Value;

primitives! {
    "identifier?": (Any) -> Boolean, Pure + Quick => is_identifier(1);
    "bound-identifier=?": (Any) -> Boolean, Reads => bound_identifiers_equal(2);
    "free-identifier=?": (Any) -> Boolean, Reads => free_identifiers_equal(2);
    "syntax->datum": (Any) -> Any, Reads => syntax_to_datum(1);
    "datum->syntax": (Any) -> Any, Reads => datum_to_syntax(2);
    "generate-temporaries": (Any) -> List, Writes => generate_temporaries(1);
    "make-variable-transformer": (Procedure) -> Any, Checks + Quick => make_variable_transformer(1);
    "syntax-violation": (Any) -> Never, Checks + Quick => syntax_violation[3..=4];
    "%syntax-match": (Any) -> Any, Reads => syntax_match[2..];
    "%syntax-fill": (Any) -> Any, Reads => syntax_fill[1..];
    "%syntax-thaw": (Any) -> Any, Pure => syntax_thaw(2);
}

/// A transformer that also takes `set!` forms.
pub struct VariableTransformer(pub Root);

fn expect_identifier(vm: Vm, value: &Value) -> Result<(&Identifier, &Closed)> {
    Closed::identifier_in(value).ok_or_else(|| vm.wrong_type("an identifier", *value))
}

fn circular(vm: Vm, _: TooDeep) -> Raise {
    vm.assertion("the syntax is circular or too large", &[])
}

/// `(identifier? object)`.
pub fn is_identifier(_: Vm, object: Value) -> bool {
    Closed::identifier_in(&object).is_some()
}

/// `(bound-identifier=? a b)`.
pub fn bound_identifiers_equal(vm: Vm, a: Value, b: Value) -> Result<bool> {
    let (a, a_home) = expect_identifier(vm, &a)?;
    let (b, b_home) = expect_identifier(vm, &b)?;
    Ok(a.binds(b) && a_home.is_input == b_home.is_input)
}

/// `(free-identifier=? a b)`.
pub fn free_identifiers_equal(vm: Vm, a: Value, b: Value) -> Result<bool> {
    let (a, a_home) = expect_identifier(vm, &a)?;
    let (b, b_home) = expect_identifier(vm, &b)?;
    Ok(a.means(&*a_home.scope, b, &*b_home.scope))
}

/// `(syntax->datum syntax)`.
pub fn syntax_to_datum(vm: Vm, syntax: Value) -> Result {
    syntax::strip(vm, syntax).map_err(|error| circular(vm, error))
}

/// `(datum->syntax template datum)`.
pub fn datum_to_syntax(vm: Vm, template: Value, datum: Value) -> Result {
    let (identifier, home) = expect_identifier(vm, &template)?;
    // A name that a built-in macro has introduced would lead to all that its library imports.
    let context = match &identifier.context {
        Some(context) if home.scope.owner() == syntax::Owner::Confined => Some(context.confined()),
        context => context.clone(),
    };
    let symbol = |name: &str| Identifier { name: Name::new(name), context: context.clone() };
    let keep = |closed: &Closed| closed.syntax.clone();
    let syntax = Syntax::from_value(vm, datum, home.syntax.position(), symbol, keep);
    Ok(home.with(syntax.map_err(|error| circular(vm, error))?).into_value(vm))
}

/// About what a temporary takes, nearly all of it outside the heap.
const BYTES_PER_TEMPORARY: usize = 384;

/// `(generate-temporaries list)`.
pub fn generate_temporaries(vm: Vm, list: Value) -> Result {
    let items = syntax::pattern::items(vm, list).ok_or_else(|| vm.wrong_type("a list", list))?;
    vm.check_allocation(items.len().saturating_mul(BYTES_PER_TEMPORARY))?;
    let scope = FrozenScope::empty();
    let temporary = |_| {
        let identifier = Datum::Identifier(Identifier::temporary(&scope));
        let syntax = Syntax::new(identifier, Default::default());
        // Already unique, it needs no mark; without one it is the same in every macro use.
        Closed { syntax, scope: scope.clone(), is_input: true }.into_value(vm)
    };
    Ok(vm.list(&items.iter().map(temporary).collect::<Vec<_>>()))
}

/// `(make-variable-transformer procedure)`.
pub fn make_variable_transformer(vm: Vm, procedure: Value) -> Result {
    Ok(vm.native(VariableTransformer(Root::new(vm, vm.expect_procedure(procedure)?.value()))))
}

/// `(syntax-violation who message form [subform])`.
pub fn syntax_violation(vm: Vm, arguments: &[Value]) -> Raise {
    let form = arguments[2];
    let subform = arguments.get(3).copied().unwrap_or(Value::FALSE);
    let who = Some(arguments[0]).filter(|who| who.is_true()).or_else(|| keyword_of(vm, form));
    let syntax = ConditionType::Syntax.make(vm, &[form, subform]);
    match describe(vm, who.unwrap_or(Value::FALSE), arguments[1]) {
        Ok(description) => vm.raise(vm.compound_condition(&[syntax, description])),
        Err(raised) => raised,
    }
}

/// The name of `form`, or of its first item, if that is an identifier.
fn keyword_of(vm: Vm, form: Value) -> Option<Value> {
    let first = form.as_pair().map_or(form, |pair| pair.car());
    let syntax = &first.as_native::<Closed>()?.syntax;
    let keyword = match syntax.datum() {
        Datum::List(items, _) if first == form => items.first()?,
        _ => syntax,
    };
    Some(vm.symbol(&keyword.as_identifier()?.name))
}

/// `(%syntax-match input pattern literal ...)`: a vector of what the variables took, or `#f`.
pub fn syntax_match(vm: Vm, arguments: &[Value]) -> Value {
    let bound = syntax::pattern::matches(vm, arguments[0], arguments[1], &arguments[2..]);
    bound.map_or(Value::FALSE, |bound| vm.vector(&bound))
}

/// `(%syntax-fill template slot ...)`.
pub fn syntax_fill(vm: Vm, arguments: &[Value]) -> Result {
    syntax::template::fill(vm, arguments[0], &arguments[1..])
}

/// `(%syntax-thaw frozen library)`, or `#f` if those are not what the compiler made.
pub fn syntax_thaw(vm: Vm, frozen: Value, library: Value) -> Value {
    let thawed = Str::of(library).and_then(|library| syntax::thaw(vm, frozen, &library.to_string()));
    thawed.unwrap_or(Value::FALSE)
}
