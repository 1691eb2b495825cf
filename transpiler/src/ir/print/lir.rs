//! Prints the low-level language. A function is named after the block that it starts with.

use super::cfg::{Printer, joined};
use crate::ir::cfg::{Atom, Temp};
use crate::ir::lir::{Definition, Function, Kind, Statement};

pub fn definition(definition: &Definition) -> String {
    let (printer, mut text) = (Printer(&definition.outline), String::new());
    for (index, procedure) in definition.procedures.iter().enumerate() {
        for clause in &procedure.clauses {
            text += &(printer.heading(index) + "\n");
            for function in &clause.functions {
                text += &format!("  {}:\n", heading(&printer, function));
                block(&printer, &function.body, 2, &mut text);
            }
        }
    }
    text
}

fn heading(printer: &Printer, Function { label, kind, parameters, .. }: &Function) -> String {
    let kind = match kind {
        Kind::Entry => "entry".into(),
        Kind::ReturnPoint(slots) => format!("return point, with a frame of {slots},"),
        Kind::Resumption(slots, _) => format!("resumption, with a frame of {slots},"),
        Kind::Label(_) => "label".into(),
        Kind::Direct => "direct".into(),
    };
    format!(
        "{kind} b{label}({})",
        joined(parameters, |temp| temp.map_or("_".into(), |t| printer.temp(t)))
    )
}

fn block(printer: &Printer, statements: &[Statement], depth: usize, text: &mut String) {
    for statement in statements {
        *text += &format!("{}{}\n", "  ".repeat(depth), line(printer, statement));
        block(printer, statement.inner(), depth + 1, text);
    }
}

fn line(printer: &Printer, statement: &Statement) -> String {
    let content = |atom: &Option<Atom>| atom.as_ref().map_or("_".into(), |atom| printer.atom(atom));
    let passing = |passed: &[(Temp, Atom)]| {
        joined(passed, |(to, atom)| format!("{} = {}", printer.temp(*to), printer.atom(atom)))
    };
    match statement {
        Statement::Step(step, _) => printer.step(step),
        Statement::Load(temp, slot) => format!("{} = slot {slot}", printer.temp(*temp)),
        Statement::LoadCaptured(temp, closure, index) => {
            format!("{} = captured {index} of {}", printer.temp(*temp), printer.temp(*closure))
        }
        Statement::Once(binding) => format!("once {}", line(printer, binding)),
        Statement::Store(slot, atom) => format!("slot {slot} = {}", content(atom)),
        Statement::When(test, truth, _) => {
            format!("{} {}:", if *truth { "when" } else { "unless" }, printer.atom(test))
        }
        Statement::Join(label, temps, _) => format!("join b{label}({}):", printer.temps(temps)),
        Statement::Break(label, passed) => format!("break b{label}({})", passing(passed)),
        Statement::Loop(label, temps, _) => format!("loop b{label}({}):", printer.temps(temps)),
        Statement::Continue(label, passed) => format!("continue b{label}({})", passing(passed)),
        Statement::Poll(_) => "when out of fuel:".into(),
        Statement::Suspend(label, _, registers) => {
            format!("suspend b{label}({})", joined(registers, content))
        }
        Statement::Push(slots, label, _) => format!("push a frame of {slots} for b{label}"),
        Statement::Return(atom) => format!("return {}", printer.atom(atom)),
        Statement::Jump(label, registers) => {
            format!("jump b{label}({})", joined(registers, content))
        }
        Statement::Call(callee, _, registers, _) => {
            format!("call {}({})", printer.callee(callee), joined(registers, content))
        }
        Statement::CallDirect(callee, arguments, awaited) => {
            let call =
                format!("direct call {}({})", printer.callee(callee), printer.atoms(arguments));
            match awaited {
                Some(_) => {
                    format!("{} = {call}, and if it suspends:", printer.temps(&statement.bound()))
                }
                None => format!("return {call}"),
            }
        }
    }
}
