//! Primitives, boxes and globals.

use super::Compiler;
use crate::interpret::Home;
use crate::interpret::instruction::{
    self, Action, Convention, Operands, Origin, Slot, Who, inlined_operation,
};
use crate::ir::tree::{Clause, Expr, Lambda, Operator, Site};
use crate::ir::{Constant, Global};
use schemite_runtime::machine::Location;
use schemite_runtime::primitives::{Intrinsic, Primitive, Type, vectors};
use schemite_runtime::value::Value;

impl Compiler<'_> {
    /// The box that the interpreter keeps `global` in, unless its library is compiled.
    fn cell(&mut self, global: &Global) -> Option<instruction::Constant> {
        if !self.cells.contains_key(global) {
            let cell = match self.linker.home(global) {
                Home::Cell(cell) => Some(self.constant(cell.get(self.vm))),
                Home::Compiled(_) => None,
            };
            self.cells.insert(global.clone(), cell);
        }
        self.cells[global]
    }

    pub(super) fn cell_of(&mut self, expression: &Expr) -> Option<instruction::Constant> {
        if let Expr::Global(global) = expression { self.cell(global) } else { None }
    }

    pub(super) fn read_global(&mut self, global: &Global, to: Slot) -> Action {
        match (self.cell(global), self.linker.home(global)) {
            (_, Home::Compiled(it)) => {
                Action::Compiled { to, module: it.module, location: &it.globals[global.index] }
            }
            (cell, Home::Cell(_)) => {
                Action::Cell { to, cell: cell.expect("it has just been made") }
            }
        }
    }

    fn write_global(&mut self, global: &Global, from: Slot) -> Option<Action> {
        let Home::Compiled(library) = self.linker.home(global) else {
            return Some(Action::SetCell { cell: self.cell(global)?, from });
        };
        let Location::Slot(index) = library.globals[global.index] else { return None };
        // SAFETY: the module's instantiation has begun, and the emitter made its locations.
        Some(Action::SetCompiled { place: unsafe { library.module.slot(self.vm, index) }, from })
    }

    /// The result goes `to` a slot, if it is wanted.
    pub(super) fn operation(
        &mut self,
        operator: &Operator,
        operands: &[Expr],
        site: &Site,
        to: Option<Slot>,
        free: Slot,
    ) {
        match operator {
            Operator::Primitive(primitive)
                if !std::ptr::eq(*primitive, &vectors::vector_set::PRIMITIVE) =>
            {
                let origin = self.origin(Who::Primitive(primitive.name), site);
                self.primitive(primitive, operands, origin, to.unwrap_or(free), free);
            }
            Operator::Primitive(_) | Operator::SetBox | Operator::SetGlobal(_) => {
                self.assignment(operator, operands, site, free);
                to.inspect(|&to| self.compute(&Expr::VOID, to, free));
            }
            _ => self.access(operator, &operands[0], site, to.unwrap_or(free), free),
        }
    }

    fn assignment(&mut self, operator: &Operator, operands: &[Expr], site: &Site, mut free: Slot) {
        let slots = Vec::from_iter(operands.iter().map(|operand| self.operand(operand, &mut free)));
        let (action, who) = match (operator, &slots[..]) {
            (Operator::Primitive(primitive), &[vector, index, from]) => {
                (Some(Action::VectorSet { vector, index, from }), Who::Primitive(primitive.name))
            }
            (Operator::SetGlobal(global), &[from]) => {
                (self.write_global(global, from), Who::Nobody)
            }
            _ => (Some(Action::SetBox { cell: slots[0], from: slots[1] }), Who::Nobody),
        };
        if let Some(action) = action {
            let origin = self.origin(who, site);
            self.assembly.draft(action).reading(slots).at(origin).add();
        }
    }

    /// For an operator that has one operand and a result.
    fn access(
        &mut self,
        operator: &Operator,
        operand: &Expr,
        site: &Site,
        to: Slot,
        mut free: Slot,
    ) {
        let who = if let Operator::CheckDefined(name) = operator {
            Who::Variable(name.clone())
        } else {
            Who::Nobody
        };
        let origin = self.origin(who, site);
        if let (Operator::CheckDefined(_), Some(cell)) = (operator, self.cell_of(operand)) {
            self.trace(operand, free);
            return self
                .assembly
                .draft(Action::DefinedCell { to, cell })
                .writing(to)
                .at(origin)
                .add();
        }
        let from = self.operand(operand, &mut free);
        let action = match operator {
            Operator::MakeBox => Action::MakeBox { to, from },
            Operator::Unbox => Action::Unbox { to, from },
            _ => Action::CheckDefined { to, from },
        };
        self.assembly.draft(action).reading([from]).writing(to).at(origin).add();
    }

    fn primitive(
        &mut self,
        primitive: &Primitive,
        operands: &[Expr],
        origin: Origin,
        to: Slot,
        at: Slot,
    ) {
        let is_folded = primitive.signature.folds && operands.len() > 2;
        let Some(action) = inlined_operation(primitive, if is_folded { 2 } else { operands.len() })
        else {
            return self.general_primitive(primitive, operands, origin, to, at);
        };
        let commutes =
            matches!(primitive.signature.intrinsic, Some(Intrinsic::Add | Intrinsic::Multiply));
        let mut pending = match operands {
            [Expr::Constant(Constant::Immediate(b)), a, ..]
                if commutes && Type::Number.includes(*b) =>
            {
                Operands::WithImmediate(self.operand(a, &mut { at }), *b)
            }
            _ => self.inlined_operands(&operands[..operands.len().min(2)], at),
        };
        for next in operands.iter().skip(2) {
            let draft =
                self.assembly.draft(action(at, pending)).reading([pending.first(), pending.last()]);
            draft.writing(at).at(origin.clone()).add();
            pending = self.with_operand(at, next, at + 1);
        }
        let draft =
            self.assembly.draft(action(to, pending)).reading([pending.first(), pending.last()]);
        draft.writing(to).at(origin).add();
    }

    pub(super) fn inlined_operands(&mut self, operands: &[Expr], mut free: Slot) -> Operands {
        let a = self.operand(&operands[0], &mut free);
        operands.get(1).map_or(Operands::One(a), |second| self.with_operand(a, second, free))
    }

    fn with_operand(&mut self, a: Slot, second: &Expr, mut free: Slot) -> Operands {
        match second {
            Expr::Constant(Constant::Immediate(b)) => Operands::WithImmediate(a, *b),
            _ => Operands::Two(a, self.operand(second, &mut free)),
        }
    }

    fn general_primitive(
        &mut self,
        primitive: &Primitive,
        operands: &[Expr],
        origin: Origin,
        to: Slot,
        at: Slot,
    ) {
        let function =
            primitive.case(operands.len()).expect("an operation has a fitting case").call;
        let (first_two, others) = operands.split_at(operands.len().min(2));
        let (mut free, mut reads) = (at, Vec::new());
        reads.extend(first_two.iter().map(|operand| self.operand(operand, &mut free)));
        let [a, b] = [0, 1].map(|index| reads.get(index).copied().unwrap_or(at));
        reads.extend(at + 2..self.lay_out(others, at + 2));
        let action = Action::Primitive { at, count: operands.len() as u32, a, b, function };
        self.assembly.draft(action).reading(reads).writing(at).at(origin).add();
        self.assembly.copy(to, at);
    }

    /// If `lambda` does no more than get or set a field of a global record type, how to do that.
    pub(super) fn field_access(
        &mut self,
        lambda: &Lambda,
    ) -> Option<(Convention, (instruction::Constant, Value))> {
        let [Clause { parameters, has_rest: false, body }] = &lambda.clauses[..] else {
            return None;
        };
        let (
            intrinsic,
            _,
            [
                record,
                of,
                Expr::Constant(_),
                Expr::Constant(Constant::Immediate(index)),
                content @ ..,
            ],
        ) = body.intrinsic()?
        else {
            return None;
        };
        let convention = match intrinsic {
            Intrinsic::RecordRef => Convention::Accessor,
            Intrinsic::RecordSet => Convention::Mutator,
            _ => return None,
        };
        let passed = [record]
            .into_iter()
            .chain(content)
            .map(|it| if let Expr::Local(var) = it { Some(var) } else { None });
        let Expr::Operation(Operator::CheckDefined(_), of, _) = of else { return None };
        let cell = self.cell_of(&of[0]).filter(|_| passed.eq(parameters.iter().map(Some)))?;
        Some((convention, (cell, *index)))
    }
}
