//! The Rust expressions for atoms, and the binding of variables.
//!
//! A variable with one use is not bound at all, if its expression can wait until then.

use super::module::double;
use super::names;
use super::operation::primitive_static;
use super::slots::Reader;
use super::statement::Body;
use crate::ir::Constant;
use crate::ir::cfg::{Atom, Temp};
use crate::ir::inline::Repr;

/// An expression of more operations is hard to read.
const MAX_OPERATIONS: usize = 6;

pub struct Expression {
    pub text: String,
    pub repr: Repr,
    /// Whether it needs brackets to be an operand of an operator.
    pub is_open: bool,
}

impl Expression {
    pub fn closed(text: String, repr: Repr) -> Expression {
        Expression { text, repr, is_open: false }
    }

    pub fn bracketed(self) -> String {
        let text = self.text;
        if self.is_open { format!("({text})") } else { text }
    }
}

/// What an expression is made of.
#[derive(Default)]
pub struct Inputs {
    pub slots: Vec<usize>,
    /// Whether it reads an object or a global that may change.
    pub reads_heap: bool,
    operations: usize,
}

/// A variable whose expression is to be written where it is used.
pub struct Waiting {
    temp: Temp,
    expression: Expression,
    inputs: Inputs,
}

impl Body<'_, '_, '_> {
    pub fn variable(&self, temp: Temp) -> String {
        self.shared.variables[temp].clone()
    }

    /// Notes that `temp` is now a Rust variable.
    pub fn declare(&mut self, temp: Temp, repr: Repr) -> String {
        self.reprs.insert(temp, repr);
        self.unboxed.remove(&temp);
        self.variable(temp)
    }

    /// Binds `temp` to an expression that is made of all that has been used since the last binding.
    pub fn bind(&mut self, temp: Temp, expression: Expression, is_used_once: bool) {
        let mut inputs = std::mem::take(&mut self.inputs);
        inputs.operations += 1;
        if is_used_once && inputs.operations <= MAX_OPERATIONS {
            return self.waiting.push(Waiting { temp, expression, inputs });
        }
        let name = self.declare(temp, expression.repr);
        let text = expression.text;
        self.write(format!("let {name} = {text};"));
    }

    /// Binds the variables that cannot wait any longer.
    pub fn settle(&mut self, is_due: impl Fn(&Inputs) -> bool) {
        let due: Vec<_> = self.waiting.extract_if(.., |waiting| is_due(&waiting.inputs)).collect();
        due.into_iter().for_each(|due| self.bind(due.temp, due.expression, false));
    }

    /// The expression for `atom`, of whichever type comes cheapest.
    pub fn expression(&mut self, atom: &Atom) -> Expression {
        let text = match atom {
            Atom::Constant(constant) => self.context.constant(constant, Reader::General),
            Atom::Global(global) => self.context.global(global),
            Atom::Primitive(primitive) => {
                let primitive = primitive_static(primitive);
                format!("{primitive}.value()")
            }
            Atom::Static(index) => {
                let code = names::code_name(&self.shared.stems[*index]);
                format!("{code}.value()")
            }
            Atom::Temp(temp) => return self.use_variable(*temp),
        };
        Expression::closed(text, Repr::Value)
    }

    fn use_variable(&mut self, temp: Temp) -> Expression {
        let Some(place) = self.waiting.iter().position(|waiting| waiting.temp == temp) else {
            return Expression::closed(self.variable(temp), self.reprs[&temp]);
        };
        let Waiting { expression, mut inputs, .. } = self.waiting.remove(place);
        self.inputs.slots.append(&mut inputs.slots);
        self.inputs.reads_heap |= inputs.reads_heap;
        self.inputs.operations += inputs.operations;
        expression
    }

    pub fn value(&mut self, atom: &Atom) -> String {
        match self.expression(atom) {
            Expression { text, repr: Repr::Boolean, .. } => format!("Value::boolean({text})"),
            Expression { text, repr: Repr::Double, .. } => format!("rt::flonum(vm, {text})"),
            Expression { text, .. } => text,
        }
    }

    pub fn values(&mut self, atoms: &[Atom]) -> Vec<String> {
        atoms.iter().map(|atom| self.value(atom)).collect()
    }

    fn repr(&self, temp: Temp) -> Repr {
        let waiting = self.waiting.iter().find(|waiting| waiting.temp == temp);
        waiting.map_or_else(|| self.reprs[&temp], |waiting| waiting.expression.repr)
    }

    pub fn truth(&mut self, atom: &Atom) -> Expression {
        if atom.temp().is_some_and(|temp| self.repr(temp) == Repr::Boolean) {
            return self.expression(atom);
        }
        let value = self.value(atom);
        Expression::closed(format!("rt::is_true({value})"), Repr::Boolean)
    }

    /// The double in a flonum. A variable is unboxed only once on a path.
    pub fn double(&mut self, atom: &Atom) -> Expression {
        let text = match *atom {
            Atom::Constant(ref constant) if let Some(x) = constant.flonum() => double(x),
            Atom::Temp(temp) if self.repr(temp) == Repr::Double => return self.expression(atom),
            Atom::Temp(temp) if !self.waiting.iter().any(|waiting| waiting.temp == temp) => {
                let name = format!("{}__f64", self.variable(temp));
                if self.unboxed.insert(temp) {
                    let value = self.value(atom);
                    self.write(format!("let {name} = rt::double({value});"));
                }
                name
            }
            _ => {
                let value = self.value(atom);
                format!("rt::double({value})")
            }
        };
        Expression::closed(text, Repr::Double)
    }

    /// The double that is nearest to a fixnum.
    pub fn widened(&mut self, atom: &Atom) -> Expression {
        let text = match atom {
            Atom::Constant(Constant::Immediate(n)) if let Some(n) = n.as_fixnum() => {
                double(n as f64)
            }
            _ => {
                let value = self.value(atom);
                format!("rt::to_double({value})")
            }
        };
        Expression::closed(text, Repr::Double)
    }

    /// The type of a block's parameter.
    pub fn parameter_repr(&self, parameter: Temp) -> Repr {
        if self.shared.definition.doubles.contains(&parameter) { Repr::Double } else { Repr::Value }
    }

    /// `atom`, as the type of `parameter`.
    pub fn argument(&mut self, parameter: Temp, atom: &Atom) -> String {
        match self.parameter_repr(parameter) {
            Repr::Double => self.double(atom).text,
            _ => self.value(atom),
        }
    }
}
