//! From the tree language to instructions.

use super::instruction::{Action, Address, Closure, Function, Instruction};
use super::{Home, Linker};
use crate::collections::Map;
use crate::ir::tree::{self, Expr, Lambda, Operator, Statement};
use crate::ir::{Arity, Constant, Global, Var};
use schemite_runtime::machine::{Location, Site, Vm};
use schemite_runtime::syntax::Name;
use schemite_runtime::value::Value;

/// A procedure of no arguments that evaluates `code`, whose libraries must have been instantiated.
pub fn thunk(vm: Vm, linker: &dyn Linker, code: &Expr) -> Value {
    let mut constants = Vec::new();
    let mut compiler = Compiler::new(vm, linker, &mut constants, None);
    compiler.function.clauses.push((Arity { required: 0, has_rest: false }, 0));
    compiler.tail(code, 0);
    let (function, _) = compiler.finish();
    super::run::outermost_procedure(vm, function, constants)
}

/// Compiles one `lambda`. There is no safepoint until the outermost is done.
struct Compiler<'a> {
    vm: Vm,
    linker: &'a dyn Linker,
    constants: &'a mut Vec<Value>,
    function: Function,
    addresses: Map<Var, Address>,
    captured: Vec<Var>,
}

impl<'a> Compiler<'a> {
    fn new(
        vm: Vm,
        linker: &'a dyn Linker,
        constants: &'a mut Vec<Value>,
        name: Option<Name>,
    ) -> Self {
        let function = Function {
            name,
            clauses: Vec::new(),
            instructions: Vec::new(),
            sites: Vec::new(),
            slots: 0,
        };
        Compiler {
            vm,
            linker,
            constants,
            function,
            addresses: Map::default(),
            captured: Vec::new(),
        }
    }

    /// The function, and the variables that it captures.
    fn finish(mut self) -> (Function, Vec<Var>) {
        super::liveness::mark_dead(&mut self.function, self.captured.len());
        (self.function, self.captured)
    }

    fn emit(&mut self, at: usize, action: Action, site: &tree::Site) -> usize {
        let site = site
            .as_ref()
            .and_then(|line| Some(Site::Line(self.linker.file(line.file)?, line.number)));
        self.function.slots = self.function.slots.max(at + 1);
        self.function.sites.push(site);
        self.function.instructions.push(Instruction { at, action });
        self.function.instructions.len() - 1
    }

    /// Makes the jump at `from` lead to the next instruction.
    fn land(&mut self, from: usize) {
        let here = self.function.instructions.len();
        if let Action::Jump(to) | Action::JumpIfFalse(to) =
            &mut self.function.instructions[from].action
        {
            *to = here;
        }
    }

    fn constant(&mut self, value: Value) -> usize {
        self.constants.push(value);
        self.constants.len() - 1
    }

    fn address(&mut self, var: &Var) -> Address {
        *self.addresses.entry(var.clone()).or_insert_with(|| {
            self.captured.push(var.clone());
            Address::Captured(self.captured.len() - 1)
        })
    }

    /// Gives `vars` the slots from `at`, and says where those end.
    fn bind<'v>(&mut self, vars: impl IntoIterator<Item = &'v Var>, at: usize) -> usize {
        let end = vars.into_iter().fold(at, |slot, var| {
            self.addresses.insert(var.clone(), Address::Frame(slot));
            slot + 1
        });
        self.function.slots = self.function.slots.max(end);
        end
    }

    fn closure(&mut self, lambda: &Lambda) -> Closure {
        let mut inner = Compiler::new(self.vm, self.linker, self.constants, lambda.name.clone());
        for clause in &lambda.clauses {
            inner.function.clauses.push((clause.arity(), inner.function.instructions.len()));
            let depth = inner.bind(&clause.parameters, 0);
            inner.tail(&clause.body, depth);
        }
        let (function, captured) = inner.finish();
        Closure { function, captured: captured.iter().map(|var| self.address(var)).collect() }
    }

    /// The actions that read and that change `global`.
    fn access(&mut self, global: &Global) -> [Action; 2] {
        let vm = self.vm;
        let compiled = match self.linker.home(global) {
            Home::Compiled(library) => library,
            Home::Cell(cell) => {
                let cell = self.constant(cell.get(vm));
                return [Action::Cell(cell), Action::SetCell(cell)];
            }
        };
        let location = &compiled.globals[global.index];
        let change = match *location {
            // SAFETY: the module's instantiation has begun, and the emitter made its locations.
            Location::Slot(index) => Action::SetSlot(unsafe { compiled.module.slot(vm, index) }),
            _ => Action::Immediate(Value::VOID),
        };
        [Action::Compiled(compiled.module, location), change]
    }

    fn operands<'e>(&mut self, operands: impl IntoIterator<Item = &'e Expr>, at: usize) {
        operands.into_iter().zip(at..).for_each(|(operand, slot)| self.value(operand, slot));
    }

    /// Evaluates `expression` into the slot `at`, the first that is free.
    fn value(&mut self, expression: &Expr, at: usize) {
        let vm = self.vm;
        self.trace(expression, at);
        let (action, site) = match expression {
            Expr::Constant(Constant::Immediate(value)) => (Action::Immediate(*value), &None),
            Expr::Constant(Constant::Datum(datum)) => {
                (Action::Constant(self.constant(datum.to_literal(vm))), &None)
            }
            Expr::Constant(Constant::Syntax(closed)) => {
                (Action::Constant(self.constant(closed.clone().into_value(vm))), &None)
            }
            Expr::Constant(Constant::Unwritable(..)) => {
                unreachable!("only the compiler is given these")
            }
            Expr::Primitive(primitive) => (Action::Immediate(primitive.value()), &None),
            Expr::Local(var) => (Action::Fetch(self.address(var)), &None),
            Expr::Global(global) => {
                let [read, _] = self.access(global);
                (read, &None)
            }
            Expr::Lambda(lambda) => (Action::Close(Box::new([self.closure(lambda)])), &None),
            Expr::If(parts) => {
                let otherwise = self.test(&parts[0], at);
                self.value(&parts[1], at);
                let end = self.emit(at, Action::Jump(0), &None);
                self.land(otherwise);
                self.value(&parts[2], at);
                return self.land(end);
            }
            Expr::Call(callee, arguments, site) => {
                self.operands([&**callee].into_iter().chain(arguments), at);
                (Action::Call(arguments.len(), None), site)
            }
            Expr::Operation(Operator::CheckDefined(name), operands, site)
                if let [Expr::Global(global)] = &operands[..]
                    && let [Action::Cell(cell), _] = self.access(global) =>
            {
                self.trace(&operands[0], at);
                (Action::DefinedCell(cell, name.clone()), site)
            }
            Expr::Operation(operator, operands, site) => {
                self.operands(operands, at);
                (self.operation(operator, operands.len()), site)
            }
            Expr::Block(statements, result) => {
                let depth = self.statements(statements, at);
                self.value(result, depth);
                (Action::Fetch(Address::Frame(depth)), &None)
            }
        };
        self.emit(at, action, site);
    }

    fn trace(&mut self, expression: &Expr, at: usize) {
        if let Some(flag) = self.linker.flag(expression) {
            let flag = self.constant(flag.get(self.vm));
            self.emit(at, Action::Immediate(Value::TRUE), &None);
            self.emit(at, Action::SetCell(flag), &None);
        }
    }

    fn operation(&mut self, operator: &Operator, count: usize) -> Action {
        match operator {
            Operator::Primitive(primitive) => {
                let case = primitive.case(count).expect("an operation has a fitting case");
                Action::Primitive(case.call, count, primitive.name)
            }
            Operator::MakeBox => Action::MakeBox,
            Operator::Unbox => Action::Unbox,
            Operator::SetBox => Action::SetBox,
            Operator::CheckDefined(name) => Action::CheckDefined(name.clone()),
            Operator::SetGlobal(global) => {
                let [_, change] = self.access(global);
                change
            }
        }
    }

    /// Gives the jump that is taken if `test` is false.
    fn test(&mut self, test: &Expr, at: usize) -> usize {
        self.value(test, at);
        self.emit(at, Action::JumpIfFalse(0), &None)
    }

    /// Gives the depth after the statements.
    fn statements(&mut self, statements: &[Statement], depth: usize) -> usize {
        statements.iter().fold(depth, |at, statement| match statement {
            Statement::Effect(effect) => {
                self.value(effect, at);
                at
            }
            Statement::Let(var, value) => {
                self.value(value, at);
                self.bind([var], at)
            }
            Statement::Receive(vars, value, site) => {
                self.value(value, at);
                self.emit(at, Action::Spread(vars.len()), site);
                self.bind(vars, at)
            }
            Statement::Fix(group) => {
                let end = self.bind(group.iter().map(|(var, _)| var), at);
                let closures = group.iter().map(|(_, lambda)| self.closure(lambda)).collect();
                self.emit(at, Action::Close(closures), &None);
                end
            }
        })
    }

    fn tail(&mut self, expression: &Expr, at: usize) {
        match expression {
            Expr::If(parts) => {
                let otherwise = self.test(&parts[0], at);
                self.tail(&parts[1], at);
                self.land(otherwise);
                self.tail(&parts[2], at);
            }
            Expr::Call(callee, arguments, site) => {
                self.operands([&**callee].into_iter().chain(arguments), at);
                self.emit(at, Action::TailCall(arguments.len()), site);
            }
            Expr::Block(statements, result) => {
                let depth = self.statements(statements, at);
                self.tail(result, depth);
            }
            _ => {
                self.value(expression, at);
                self.emit(at, Action::Return, &None);
            }
        }
    }
}
