//! Prints control-flow graphs, a step on each line. A variable has its number after its name.

use super::{constant, symbol, tree};
use crate::ir::analysis::forward_order;
use crate::ir::cfg::{Atom, Callee, Definition, Environment, Exit, Step, Temp};
use crate::ir::inline::{Check, Spelling};

pub fn definition(definition: &Definition) -> String {
    let (printer, mut lines) = (Printer(definition), Vec::new());
    for (index, procedure) in definition.procedures.iter().enumerate() {
        for (_, graph) in &procedure.clauses {
            lines.push(printer.heading(index));
            for label in forward_order(graph) {
                let block = &graph[label];
                lines.push(format!("  b{label}({}):", printer.temps(&block.parameters)));
                let steps = block.steps.iter().map(|step| printer.step(step));
                lines.extend(
                    steps.chain([printer.exit(&block.exit)]).map(|line| format!("    {line}")),
                );
            }
        }
    }
    lines.join("\n") + "\n"
}

pub(super) struct Printer<'a>(pub &'a Definition);

pub(super) fn joined<T>(items: impl IntoIterator<Item = T>, print: impl Fn(T) -> String) -> String {
    items.into_iter().map(print).collect::<Vec<_>>().join(", ")
}

impl Printer<'_> {
    pub fn heading(&self, index: usize) -> String {
        let environment = match &self.0.procedures[index].environment {
            Environment::Static => String::new(),
            Environment::Lifted(free) => format!(", also given {}", self.temps(free)),
            Environment::Closure(free) => format!(", capturing {}", self.temps(free)),
        };
        format!("procedure {}{environment}", self.procedure(index))
    }

    fn procedure(&self, index: usize) -> String {
        match (index, &self.0.global, self.0.procedures[index].itself) {
            (0, Some(global), _) => symbol(&global.name),
            (0, None, _) => "%body".into(),
            (.., itself) => self.temp(itself),
        }
    }

    pub fn temp(&self, temp: Temp) -> String {
        format!("{}.{temp}", self.0.names[temp].as_deref().map_or("t".into(), symbol))
    }

    pub fn temps(&self, temps: &[Temp]) -> String {
        joined(temps, |&temp| self.temp(temp))
    }

    pub fn atom(&self, atom: &Atom) -> String {
        match atom {
            Atom::Constant(value) => constant(value),
            Atom::Primitive(primitive) => primitive.name.into(),
            Atom::Temp(temp) => self.temp(*temp),
            Atom::Global(global) => symbol(&global.name),
            Atom::Static(index) => format!("static {}", self.procedure(*index)),
        }
    }

    pub fn atoms(&self, atoms: &[Atom]) -> String {
        joined(atoms, |atom| self.atom(atom))
    }

    pub fn callee(&self, callee: &Callee) -> String {
        match callee {
            Callee::Unknown => "unknown".into(),
            Callee::Local(index, _) => self.procedure(*index),
            Callee::Global(global, _) => symbol(&global.name),
        }
    }

    fn inline(&self, spelling: Spelling, operands: &[Atom]) -> String {
        let name = match spelling {
            Spelling::Function(name) | Spelling::WithVm(name) => format!("rt::{name}"),
            Spelling::Infix(name) | Spelling::Prefix(name) | Spelling::OfDouble(name) => {
                format!("f64::{name}")
            }
        };
        format!("{name}({})", self.atoms(operands))
    }

    pub fn step(&self, step: &Step) -> String {
        let value = match step {
            Step::Bind(_, atom) => self.atom(atom),
            Step::Operate(_, operator, operands, _) => {
                format!("{}({})", tree::operator(operator), self.atoms(operands))
            }
            Step::Require(checks, primitive, ..) => {
                let checks =
                    joined(checks, |Check { test, operands }| self.inline(*test, operands));
                format!("require {checks} for {}", primitive.name)
            }
            Step::Compute(_, operation, operands) => self.inline(operation.spelling, operands),
            Step::Spread(_, values, _) => format!("spread {}", self.atom(values)),
            Step::Close(group) => {
                joined(group, |closure| format!("closure({})", self.atoms(&closure.captured)))
            }
        };
        match step.bound() {
            bound if bound.is_empty() => value,
            bound => format!("{} = {value}", self.temps(&bound)),
        }
    }

    fn exit(&self, exit: &Exit) -> String {
        match exit {
            Exit::Return(atom) => format!("return {}", self.atom(atom)),
            Exit::Jump(label, arguments) => format!("jump b{label}({})", self.atoms(arguments)),
            Exit::Branch(test, yes, no) => format!("if {} then b{yes} else b{no}", self.atom(test)),
            Exit::Call(call, next) => {
                let first = call.first.as_ref().map(|first| format!("[{}]", self.atom(first)));
                let (callee, arguments) = (self.callee(&call.callee), self.atoms(&call.arguments));
                let call = format!("call {callee}{}({arguments})", first.unwrap_or_default());
                next.map_or(format!("tail {call}"), |next| format!("{call} then b{next}"))
            }
            Exit::Raised => "raised".into(),
        }
    }
}
