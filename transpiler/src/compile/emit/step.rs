//! The Rust statements for one step.

use super::item::commas;
use super::names;
use super::operands::Expression;
use super::operation::{Operation, operation};
use super::statement::Body;
use crate::collections::Set;
use crate::compile::lower::cost;
use crate::ir::cfg::{Atom, Closure, Step, Temp};
use crate::ir::inline::{Check, Effect, Repr, Spelling};
use crate::ir::tree::{Operator, Site};
use schemite_runtime::primitives::{self, Success};

impl Body<'_, '_, '_> {
    pub fn step(&mut self, step: &Step, scratch: usize, is_used_once: bool) {
        match step {
            Step::Bind(temp, atom) => {
                let expression = self.expression(atom);
                self.inputs.reads_heap |= matches!(atom, Atom::Global(_));
                self.bind(*temp, expression, is_used_once);
            }
            Step::Require(checks, primitive, suspects, site) => {
                let failed = |check: &Check| {
                    let test = self.spell(check.test, &check.operands, None);
                    format!("!{test}")
                };
                let failed: Vec<_> = checks.iter().map(failed).collect();
                let suspects = self.values(suspects);
                let refusal =
                    self.context.sites.refusal(primitive, site, &suspects, self.is_direct());
                self.write(format!("if {} {{ {refusal} }}", failed.join(" || ")));
            }
            Step::Compute(result, form, operands) => {
                let text = self.spell(form.spelling, operands, form.widened);
                let is_open = matches!(form.spelling, Spelling::Infix(_) | Spelling::Prefix(_));
                self.inputs.reads_heap |= matches!(form.effect, Effect::Reads);
                let failure = match &form.effect {
                    Effect::Fails(who, site) => Some(self.failure(who, site)),
                    Effect::Changes => {
                        self.settle(|inputs| inputs.reads_heap);
                        None
                    }
                    _ => None,
                };
                let expression = Expression { text, repr: form.gives, is_open };
                self.deliver(*result, expression, failure, is_used_once);
            }
            Step::Operate(result, operator, operands, site) => {
                let signature = match operator {
                    Operator::Primitive(primitive) => Some(primitive.signature),
                    _ => None,
                };
                let operands = self.values(operands);
                let operation = operation(self.context, operator, &operands, scratch);
                match cost::is_movable(step) {
                    true => self.inputs.reads_heap |= cost::words(step) == 0,
                    false
                        if signature.is_some_and(|it| it.effect != primitives::Effect::Writes) => {}
                    false => self.settle(|inputs| inputs.reads_heap),
                }
                self.operate(*result, operation, site, is_used_once);
                if signature.is_some_and(|signature| !signature.is_quick) {
                    self.write("vm.heed_alarm();");
                }
            }
            Step::Spread(temps, values, site) => {
                let (values, failure) = (self.value(values), self.failure("", site));
                let names = commas(temps.iter().map(|&t| self.declare(t, Repr::Value)));
                self.write(format!(
                    "let Ok([{names}]) = rt::spread(vm, {values}) else {{ {failure} }};"
                ));
            }
            Step::Close(group) => self.close(group),
        }
    }

    fn failure(&mut self, who: &str, site: &Site) -> String {
        self.context.sites.failure(who, site, self.is_direct())
    }

    fn spell(&mut self, spelling: Spelling, operands: &[Atom], widened: Option<usize>) -> String {
        let mut double = |place: usize| match &operands[place] {
            fixnum if widened == Some(place) => self.widened(fixnum),
            flonum => self.double(flonum),
        };
        match spelling {
            Spelling::Infix(sign) => {
                format!("{} {sign} {}", double(0).bracketed(), double(1).bracketed())
            }
            Spelling::Prefix(sign) => format!("{sign}{}", double(0).bracketed()),
            Spelling::OfDouble(method) => format!("f64::{method}({})", double(0).text),
            Spelling::Function(name) => format!("rt::{name}({})", commas(self.values(operands))),
            Spelling::WithVm(name) => format!("rt::{name}(vm, {})", commas(self.values(operands))),
        }
    }

    fn operate(&mut self, result: Option<Temp>, operation: Operation, site: &Site, is_once: bool) {
        let Operation { expression, returns, who } = operation;
        let repr = match returns.success {
            Success::Value => Repr::Value,
            Success::Boolean => Repr::Boolean,
            Success::Unspecified => Repr::Nothing,
            Success::Never => {
                let failure = self.failure(who, site);
                return self.write(format!("let _ = {expression}; {failure}"));
            }
        };
        let failure = returns.can_fail.then(|| self.failure(who, site));
        self.deliver(result, Expression::closed(expression, repr), failure, is_once);
    }

    /// Evaluates `expression`, which is a `Result` if there is a `failure`.
    fn deliver(
        &mut self,
        result: Option<Temp>,
        expression: Expression,
        failure: Option<String>,
        is_used_once: bool,
    ) {
        let text = &expression.text;
        let has_value = expression.repr != Repr::Nothing;
        let statement = match (result.filter(|_| has_value), failure) {
            (Some(temp), None) => return self.bind(temp, expression, is_used_once),
            (Some(temp), Some(failure)) => {
                let name = self.declare(temp, expression.repr);
                format!("let Ok({name}) = {text} else {{ {failure} }};")
            }
            (None, Some(failure)) => format!("let Ok(_) = {text} else {{ {failure} }};"),
            (None, None) => format!("{text};"),
        };
        self.write(statement);
        if let Some(temp) = result.filter(|_| !has_value) {
            self.bind(temp, Expression::closed("Value::VOID".to_owned(), Repr::Value), false);
        }
    }

    /// Makes each closure, and then fills in those that were captured before they were made.
    fn close(&mut self, group: &[Closure]) {
        let mut unmade: Set<Temp> = group.iter().map(|closure| closure.temp).collect();
        let names: Vec<_> = group.iter().map(|it| self.declare(it.temp, Repr::Value)).collect();
        let mut completing = String::new();
        for (Closure { procedure, temp, captured }, name) in group.iter().zip(names) {
            let code = names::code_name(&self.shared.stems[*procedure]);
            let mut values = self.values(captured);
            for (place, value) in values.iter_mut().enumerate() {
                if captured[place].temp().is_some_and(|temp| unmade.contains(&temp)) {
                    let value = std::mem::replace(value, "NONE".to_owned());
                    completing += &format!("rt::capture({name}, {place}, {value});");
                }
            }
            let values = commas(values);
            self.write(format!("let {name} = rt::closure(vm, &{code}, &[{values}]);"));
            unmade.remove(temp);
        }
        self.write(completing);
    }
}
