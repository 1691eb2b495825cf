//! The Rust function for one function, and its flow of control.

use super::definition::Shared;
use super::item::{after_commas, commas};
use super::module::Context;
use super::names;
use super::operands::{Expression, Inputs, Waiting};
use crate::collections::{Map, Set};
use crate::ir::cfg::{Atom, Callee, Label, Temp};
use crate::ir::inline::Repr;
use crate::ir::lir::{Awaited, Function, Kind, Registers, Statement};
use crate::ir::tree::Site;

/// The functions of a clause by their labels, each with its name. A direct function has no label.
pub type Functions<'a> = Map<Label, (&'a Function, String)>;

/// Writes the function for one function.
pub struct Body<'a, 'c, 'd> {
    pub context: &'a mut Context<'c>,
    pub shared: &'a mut Shared<'d>,
    functions: &'a Functions<'a>,
    function: &'a Function,
    /// The statements so far of the innermost Rust block.
    out: String,
    pub reprs: Map<Temp, Repr>,
    /// The flonums whose doubles are in variables too.
    pub unboxed: Set<Temp>,
    pub waiting: Vec<Waiting>,
    /// What the statement at hand has used so far.
    pub inputs: Inputs,
}

/// `function` as a pointer, which LLVM sees through. rustc's own inliner does not, and so is spared a
/// search of all the functions that this one leads to.
fn pointer(function: &str) -> String {
    format!("({function} as Entry)")
}

fn tuple(items: &[String]) -> String {
    if let [only] = items { only.clone() } else { format!("({})", commas(items)) }
}

impl<'a, 'c, 'd> Body<'a, 'c, 'd> {
    pub fn function(
        context: &'a mut Context<'c>,
        shared: &'a mut Shared<'d>,
        functions: &'a Functions<'a>,
        function: &'a Function,
        name: &str,
    ) -> String {
        let (out, reprs, unboxed, waiting, inputs) = Default::default();
        let mut body =
            Body { context, shared, functions, function, out, reprs, unboxed, waiting, inputs };
        let parameter = |temp: &Option<Temp>| {
            temp.map_or("_".into(), |temp| body.declare(temp, Repr::Value)) + ": Value"
        };
        let parameters = after_commas(function.parameters.iter().map(parameter));
        if function.is_cold {
            body.write("use called as rt;");
        }
        if let Kind::ReturnPoint(slots) | Kind::Resumption(slots, _) = function.kind {
            // The return has paid for one unit.
            if let cost @ 2.. = function.cost {
                let result = body.content(&function.parameters[0].map(Atom::Temp));
                let suspend = format!("rt::suspend_return(vm, sp, {result}, {cost})");
                body.write(format!("if vm.spend({cost}) {{ return {suspend}; }}"));
            }
            body.write(format!("let sp = sp.pop({slots});"));
        }
        body.statements(&function.body);
        let result = if body.is_direct() { "Value" } else { "Bounce" };
        format!("unsafe fn {name}(vm: Vm, sp: Sp{parameters}) -> {result} {{ {} }}", body.out)
    }

    pub fn write(&mut self, statement: impl AsRef<str>) {
        self.out += statement.as_ref();
    }

    pub fn is_direct(&self) -> bool {
        matches!(self.function.kind, Kind::Direct)
    }

    fn content(&mut self, atom: &Option<Atom>) -> String {
        atom.as_ref().map_or_else(|| "NONE".to_owned(), |atom| self.value(atom))
    }

    fn registers(&mut self, registers: &Registers<Atom>) -> String {
        commas(registers.each_ref().map(|atom| self.content(atom)))
    }

    /// The content of a Rust block. No variable from outside waits to be written inside it.
    fn block(&mut self, statements: &[Statement]) -> String {
        self.settle(|_| true);
        let outer = std::mem::take(&mut self.out);
        let unboxed = self.unboxed.clone();
        self.statements(statements);
        self.unboxed = unboxed;
        std::mem::replace(&mut self.out, outer)
    }

    fn statements(&mut self, mut statements: &[Statement]) {
        while let Some((first, rest)) = statements.split_first() {
            (statements, self.inputs) = (rest, Inputs::default());
            let Statement::Push(slots, label, site) = first else {
                self.statement(first, "sp");
                continue;
            };
            let pushed = self.push(*slots, *label, site);
            if let [last @ (Statement::Call(..) | Statement::Return(_))] = rest {
                self.settle(|inputs| inputs.slots.contains(slots));
                return self.statement(last, &pushed);
            }
            self.settle(|inputs| !inputs.slots.is_empty());
            self.write(if rest.is_empty() {
                format!("{pushed};")
            } else {
                format!("let sp = {pushed};")
            });
        }
    }

    /// An expression that closes the frame.
    fn push(&mut self, slots: usize, label: Label, site: &Site) -> String {
        let function = &self.functions[&label].1;
        let row = self.context.sites.row(site);
        let point = format!("rt::ReturnPoint::new({function}, {slots}, &SITES, {row})");
        let point = self.shared.add_return_point(point);
        format!("sp.push({slots}, &{point})")
    }

    fn binding(&mut self, statement: &Statement, is_used_once: bool) {
        let (temp, text) = match *statement {
            Statement::Step(ref step, scratch) => return self.step(step, scratch, is_used_once),
            Statement::Load(temp, slot) => {
                self.inputs.slots.push(slot);
                (temp, format!("sp.get({slot})"))
            }
            Statement::LoadCaptured(temp, closure, index) => {
                let closure = self.value(&Atom::Temp(closure));
                (temp, format!("rt::captured({closure}, {index})"))
            }
            _ => unreachable!("no other statement only binds a variable"),
        };
        self.bind(temp, Expression::closed(text, Repr::Value), is_used_once);
    }

    /// `sp` is the stack for a call or a return.
    fn statement(&mut self, statement: &Statement, sp: &str) {
        let text = match statement {
            Statement::Once(binding) => return self.binding(binding, true),
            Statement::Step(..) | Statement::Load(..) | Statement::LoadCaptured(..) => {
                return self.binding(statement, false);
            }
            Statement::Store(slot, content) => {
                let content = self.content(content);
                self.settle(|inputs| inputs.slots.contains(slot));
                format!("sp.set({slot}, {content});")
            }
            Statement::When(test, truth, inside) => {
                let (test, inside) = (self.truth(test), self.block(inside));
                let test = if *truth { test.text } else { format!("!{}", test.bracketed()) };
                format!("if {test} {{ {inside} }}")
            }
            Statement::Join(label, temps, inside) => self.join(*label, temps, inside),
            Statement::Break(label, passed) => {
                let values: Vec<_> =
                    passed.iter().map(|(to, atom)| self.argument(*to, atom)).collect();
                let values = if values.is_empty() { String::new() } else { tuple(&values) };
                format!("break 'join{label} {values};")
            }
            Statement::Loop(label, temps, inside) => self.repeat(*label, temps, inside),
            Statement::Continue(label, changes) => {
                let change =
                    |(to, atom): &(Temp, Atom)| (self.variable(*to), self.argument(*to, atom));
                let (names, values): (Vec<_>, Vec<_>) = changes.iter().map(change).unzip();
                if !changes.is_empty() {
                    self.write(format!("{} = {};", tuple(&names), tuple(&values)));
                }
                format!("continue 'round{label};")
            }
            Statement::Poll(inside) => {
                let cost = self.function.cost;
                let inside = self.block(inside);
                match self.is_direct() {
                    true => format!("if rt::must_suspend(vm, sp, {cost}) {{ {inside} }}"),
                    false => format!("if vm.spend({cost}) {{ {inside} }}"),
                }
            }
            Statement::Suspend(label, slots, registers) => {
                let registers = self.registers(registers);
                let (function, name) = &self.functions[label];
                let name = self.way_back(*label).unwrap_or(name.clone());
                let cost = function.cost;
                let suspend = format!("rt::suspend(vm, sp, {registers}, {name}, {cost}, {slots})");
                match self.is_direct() {
                    true => format!("{suspend}; return rt::SUSPENDED;"),
                    false => format!("return {suspend};"),
                }
            }
            Statement::Return(result) => match self.value(result) {
                result if self.is_direct() => format!("return {result};"),
                result => format!("return rt::ret(vm, {sp}, {result});"),
            },
            Statement::Jump(label, registers) => {
                let registers = self.registers(registers);
                let function = pointer(&self.functions[label].1);
                format!("return {function}(vm, sp, {registers});")
            }
            Statement::Call(callee, count, registers, site) => {
                let registers = self.registers(registers);
                match self.function_of(callee, "") {
                    Some(function) => {
                        let is_searched = match callee {
                            Callee::Global(it, _) => {
                                !self.context.emitter.is_precompiled(&it.library)
                            }
                            _ => !matches!(callee, Callee::Local(0, _)),
                        };
                        let function = if is_searched { pointer(&function) } else { function };
                        format!("return {function}(vm, {sp}, {registers});")
                    }
                    None if site.is_none() => {
                        format!("return rt::call(vm, {sp}, {registers}, {count});")
                    }
                    None => {
                        let row = self.context.sites.row(site);
                        format!(
                            "return rt::tail_call(vm, {sp}, {registers}, {count}, &SITES, {row});"
                        )
                    }
                }
            }
            Statement::CallDirect(callee, arguments, awaited) => {
                self.call_direct(callee, arguments, awaited.as_ref())
            }
            Statement::Push(..) => unreachable!("it is written with what follows it"),
        };
        self.write(text);
    }

    fn join(&mut self, label: Label, temps: &[Temp], inside: &[Statement]) -> String {
        let inside = self.block(inside);
        let names: Vec<_> =
            temps.iter().map(|&t| self.declare(t, self.parameter_repr(t))).collect();
        let names = tuple(&names);
        if temps.is_empty() {
            format!("'join{label}: {{ {inside} }}")
        } else {
            format!("let {names} = 'join{label}: {{ {inside} }};")
        }
    }

    fn repeat(&mut self, label: Label, temps: &[Temp], inside: &[Statement]) -> String {
        self.settle(|_| true);
        for &temp in temps {
            let first = self.argument(temp, &Atom::Temp(temp));
            let name = self.declare(temp, self.parameter_repr(temp));
            self.write(format!("let mut {name} = {first};"));
        }
        let inside = self.block(inside);
        format!("'round{label}: loop {{ {inside} }}")
    }

    /// The entry that tries the plain function again, if the region at `label` is to start with that
    /// after a safepoint. What has just left must first make some headway in the general code.
    fn way_back(&self, label: Label) -> Option<String> {
        let is_outermost = self.functions[&0].1 == self.shared.stems[0].clone() + names::GENERAL;
        let has_left = matches!(self.function.kind, Kind::Resumption(..));
        let collects = self.shared.plain.is_some_and(|plain| plain.collects);
        (label == 0 && is_outermost && collects && !has_left).then(|| self.shared.stems[0].clone())
    }

    /// The function of a known callee, whose name ends in `suffix`.
    fn function_of(&mut self, callee: &Callee, suffix: &str) -> Option<String> {
        // A recursion that has left does not try again at each level.
        let cycle = self.shared.plain.map(|plain| &plain.cycle);
        let is_within = match callee {
            Callee::Global(global, _) => {
                let other =
                    self.context.emitter.plain.functions.get(global).map(|plain| &plain.cycle);
                other == cycle && matches!(cycle, Some(Some(_)))
            }
            _ => cycle.is_some() && matches!(callee, Callee::Local(0, _)),
        };
        let suffix = if is_within && suffix.is_empty() { names::GENERAL } else { suffix };
        match *callee {
            Callee::Unknown => None,
            Callee::Global(ref global, clause) => Some(self.context.clause(global, clause, suffix)),
            Callee::Local(index, clause) => {
                let count = self.shared.definition.procedures[index].clauses.len();
                Some(names::clause_name(&self.shared.stems[index], clause, count) + suffix)
            }
        }
    }

    fn call_direct(
        &mut self,
        callee: &Callee,
        arguments: &[Atom],
        awaited: Option<&Awaited>,
    ) -> String {
        let function = self.function_of(callee, names::DIRECT).expect("its callee is known");
        let arguments = after_commas(self.values(arguments));
        let call = |sp: &str| format!("{function}(vm, {sp}{arguments})");
        let Some(Awaited { result, slots, saving }) = awaited else {
            return match self.is_direct() {
                true => format!("return {};", call("sp")),
                false => format!("return rt::conclude(vm, sp, {});", call("sp")),
            };
        };
        let saving = self.block(saving);
        let result = result.map_or("result__".into(), |temp| self.declare(temp, Repr::Value));
        self.write(format!("let {result} = {};", call(&format!("sp.above({})", slots + 1))));
        format!("if rt::is_suspended({result}) {{ {saving} return rt::SUSPENDED; }}")
    }
}
