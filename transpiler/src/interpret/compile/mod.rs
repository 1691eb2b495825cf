//! From the tree language to instructions.
//!
//! Slots are given out as on a stack. Each method is told the first that is `free`, and changes none
//! below that but the one for its result, which it fills last.

mod branches;
mod calls;
mod operations;

use super::assembly::{Assembly, Label};
use super::instruction::{self, Action, Closure, Convention, Header, Origin, Slot, Unit, Who};
use super::survey::Survey;
use super::{Linker, procedure};
use crate::collections::Map;
use crate::ir::tree::{self, Clause, Expr, Lambda, Statement};
use crate::ir::{Arity, Constant, Global, Var};
use schemite_runtime::machine::Vm;
use schemite_runtime::value::Value;
use std::ops::Range;

/// A procedure of no arguments that evaluates `code`, whose libraries must have been instantiated.
pub fn thunk(vm: Vm, linker: &dyn Linker, code: &Expr) -> Value {
    let survey = &Survey::of(code);
    let (unit, cells, files, assembly, slots, loops) = Default::default();
    let constants = vec![Value::NONE; procedure::OWN_CONSTANTS];
    let mut compiler =
        Compiler { vm, linker, survey, unit, constants, cells, files, assembly, slots, loops };
    compiler.deliver(code, Target::Caller, 0);
    let clause = (Arity { required: 0, has_rest: false }, std::mem::take(&mut compiler.assembly));
    let entry = compiler.assemble(
        Header { name: None, clauses: Vec::new(), field: (0, Value::NONE) },
        vec![clause],
    );
    procedure::outermost(vm, compiler.unit, compiler.constants, entry)
}

/// Where the value of an expression goes.
#[derive(Clone, Copy, PartialEq)]
enum Target {
    Caller,
    Slot(Slot),
    Nowhere,
}

#[derive(Clone)]
struct Loop {
    head: Label,
    variables: Range<Slot>,
    /// Whether the code at hand is in its body.
    is_entered: bool,
}

/// There is no safepoint while it lives.
struct Compiler<'a> {
    vm: Vm,
    linker: &'a dyn Linker,
    survey: &'a Survey,
    unit: Unit,
    constants: Vec<Value>,
    /// The constants that have been made for boxes and for files.
    cells: Map<Global, Option<instruction::Constant>>,
    files: Map<u32, Option<instruction::Constant>>,
    /// The clause at hand, and its variables.
    assembly: Assembly,
    slots: Map<Var, Slot>,
    loops: Map<Var, Loop>,
}

impl Compiler<'_> {
    fn constant(&mut self, value: Value) -> instruction::Constant {
        self.constants.push(value);
        (self.constants.len() - 1) as instruction::Constant
    }

    fn origin(&mut self, who: Who, site: &tree::Site) -> Origin {
        let line = site.as_ref().and_then(|line| {
            if !self.files.contains_key(&line.file) {
                let file =
                    self.linker.file(line.file).map(|file| self.constant(self.vm.native(file)));
                self.files.insert(line.file, file);
            }
            Some((self.files[&line.file]?, line.number))
        });
        Origin { who, line }
    }

    /// Gives `vars` the slots from `free`, and says where those end.
    fn bind<'v>(&mut self, vars: impl IntoIterator<Item = &'v Var>, free: Slot) -> Slot {
        vars.into_iter().fold(free, |slot, var| {
            self.slots.insert(var.clone(), slot);
            slot + 1
        })
    }

    fn deliver(&mut self, expression: &Expr, target: Target, free: Slot) {
        match (expression, target) {
            (Expr::If(parts), _) => self.conditional(parts, target, free),
            (Expr::Block(statements, result), _) => self.block(statements, result, target, free),
            (Expr::Call(callee, arguments, site), _) => {
                self.call(callee, arguments, site, target, free)
            }
            (Expr::Constant(_) | Expr::Local(_), Target::Nowhere) => {}
            (Expr::Operation(operator, operands, site), Target::Nowhere) => {
                self.trace(expression, free);
                self.operation(operator, operands, site, None, free);
            }
            (_, Target::Nowhere) => self.compute(expression, free, free),
            (_, Target::Slot(to)) => self.compute(expression, to, free),
            (_, Target::Caller) => {
                let from = self.operand(expression, &mut { free });
                self.assembly.draft(Action::Return { from }).reading([from]).add();
            }
        }
    }

    /// The slot that has the value of `expression`. It takes the one that is `free` if it must.
    fn operand(&mut self, expression: &Expr, free: &mut Slot) -> Slot {
        if let Expr::Local(var) = expression {
            return self.slots[var];
        }
        self.deliver(expression, Target::Slot(*free), *free);
        *free += 1;
        *free - 1
    }

    /// Evaluates `expressions` into the slots from `free`, and says where those end.
    fn lay_out(&mut self, expressions: &[Expr], free: Slot) -> Slot {
        for (expression, slot) in expressions.iter().zip(free..) {
            self.deliver(expression, Target::Slot(slot), slot);
        }
        free + expressions.len() as Slot
    }

    /// For an expression that makes no jump or call of its own.
    fn compute(&mut self, expression: &Expr, to: Slot, free: Slot) {
        self.trace(expression, free);
        let action = match expression {
            Expr::Operation(operator, operands, site) => {
                return self.operation(operator, operands, site, Some(to), free);
            }
            Expr::Local(var) => return self.assembly.copy(to, self.slots[var]),
            Expr::Lambda(lambda) => {
                self.close([&**lambda], free);
                return self.assembly.copy(to, free);
            }
            Expr::Global(global) => self.read_global(global, to),
            Expr::Primitive(primitive) => Action::Immediate { to, value: primitive.value() },
            Expr::Constant(constant) => self.literal(constant, to),
            Expr::If(_) | Expr::Block(..) | Expr::Call(..) => unreachable!("these are delivered"),
        };
        self.assembly.draft(action).writing(to).add();
    }

    fn literal(&mut self, constant: &Constant, to: Slot) -> Action {
        let object = match constant {
            &Constant::Immediate(value) => return Action::Immediate { to, value },
            Constant::Datum(datum) => datum.to_literal(self.vm),
            Constant::Syntax(closed) => closed.clone().into_value(self.vm),
            Constant::Unwritable(..) => unreachable!("only the compiler is given these"),
        };
        Action::Constant { to, constant: self.constant(object) }
    }

    fn trace(&mut self, expression: &Expr, free: Slot) {
        if let Some(flag) = self.linker.flag(expression) {
            let cell = self.constant(flag.get(self.vm));
            self.assembly
                .draft(Action::Immediate { to: free, value: Value::TRUE })
                .writing(free)
                .add();
            self.assembly.draft(Action::SetCell { cell, from: free }).reading([free]).add();
        }
    }

    fn conditional(
        &mut self,
        [test, consequent, alternative]: &[Expr; 3],
        target: Target,
        free: Slot,
    ) {
        let (otherwise, end) = (self.assembly.label(), self.assembly.label());
        self.branch(test, false, otherwise, free);
        self.deliver(consequent, target, free);
        self.assembly.jump(end);
        self.assembly.place(otherwise);
        self.deliver(alternative, target, free);
        self.assembly.place(end);
    }

    fn block(&mut self, statements: &[Statement], result: &Expr, target: Target, mut free: Slot) {
        let repeated = self.survey.loop_of(statements);
        for statement in &statements[..statements.len() - usize::from(repeated.is_some())] {
            free = self.statement(statement, free);
        }
        match repeated {
            Some((var, clause)) => self.loop_around(var, clause, result, target, free),
            None => self.deliver(result, target, free),
        }
    }

    /// Gives the slot that is free after it.
    fn statement(&mut self, statement: &Statement, free: Slot) -> Slot {
        match statement {
            Statement::Effect(effect) => self.deliver(effect, Target::Nowhere, free),
            Statement::Let(_, value) => self.deliver(value, Target::Slot(free), free),
            Statement::Receive(vars, value, site) => {
                self.deliver(value, Target::Slot(free), free);
                let (count, origin) = (vars.len() as u32, self.origin(Who::Nobody, site));
                let spread = self.assembly.draft(Action::Spread { at: free, count });
                spread.reading([free]).writing_all(free..free + count).at(origin).add();
            }
            Statement::Fix(group) => {
                self.bind(statement.bound(), free);
                self.close(group.iter().map(|(_, lambda)| lambda), free);
            }
        }
        self.bind(statement.bound(), free)
    }

    /// Makes a procedure of each of `lambdas`, in the slots from `at`.
    fn close<'l>(&mut self, lambdas: impl IntoIterator<Item = &'l Lambda>, at: Slot) {
        let closures = Box::from_iter(lambdas.into_iter().map(|lambda| self.closure(lambda)));
        let captured = closures.iter().flat_map(|closure| &closure.captured).copied();
        let older = Vec::from_iter(captured.filter(|&slot| slot < at));
        let made = at..at + closures.len() as Slot;
        self.assembly.draft(Action::Close { at, closures }).reading(older).writing_all(made).add();
    }

    fn closure(&mut self, lambda: &Lambda) -> Closure {
        let free_variables = self.survey.free_variables(lambda);
        let outer = (std::mem::take(&mut self.assembly), std::mem::take(&mut self.slots));
        let clauses =
            lambda.clauses.iter().map(|it| (it.arity(), self.clause(it, free_variables))).collect();
        (self.assembly, self.slots) = outer;

        let (convention, field) =
            self.field_access(lambda).unwrap_or(match lambda.clauses.first() {
                Some(clause) if !clause.has_rest => {
                    (Convention::Fixed(clause.parameters.len()), (0, Value::NONE))
                }
                _ => (Convention::General, (0, Value::NONE)),
            });
        let entry = self
            .assemble(Header { name: lambda.name.clone(), clauses: Vec::new(), field }, clauses);
        Closure {
            entry,
            convention,
            captured: free_variables.iter().map(|var| self.slots[var]).collect(),
        }
    }

    fn clause(&mut self, clause: &Clause, free_variables: &[Var]) -> Assembly {
        let at = self.bind(&clause.parameters, 0);
        let free = self.bind(free_variables, at);
        if free > at {
            self.assembly.draft(Action::Unpack { at }).reading([at]).writing_all(at..free).add();
        }
        self.deliver(&clause.body, Target::Caller, free);
        std::mem::take(&mut self.assembly)
    }

    /// Adds a procedure to the unit, and gives the index of its first instruction.
    fn assemble(&mut self, mut header: Header, clauses: Vec<(Arity, Assembly)>) -> usize {
        self.unit.push(Action::Jump, 0, Origin::default());
        let entry = self.unit.instructions.len();
        for (arity, assembly) in clauses {
            header.clauses.push((arity, self.unit.instructions.len() - entry));
            assembly
                .finish(arity.required as Slot + Slot::from(arity.has_rest) + 1, &mut self.unit);
        }
        self.unit.instructions[entry - 1].action = Action::Header(Box::new(header));
        entry
    }
}
