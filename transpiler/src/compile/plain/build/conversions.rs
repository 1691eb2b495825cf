//! Conversions between the types of plain functions. Those that can fail leave.

use super::{Builder, Demand, Meeting, Typed};
use crate::ir::plain::{Callee, Expr, Range, Statement, Type, Width};
use crate::ir::{Constant, Var, tree};
use schemite_runtime::syntax::Name;
use schemite_runtime::value::Value;

fn immediate(value: Value) -> Expr {
    Expr::Constant(Constant::Immediate(value))
}

/// An expression of any type, which leaves.
pub fn leave() -> Expr {
    Expr::Block(0, vec![Statement::Leave])
}

impl Builder<'_> {
    /// `value` as a `Value`.
    pub(super) fn boxed(&mut self, value: Typed) -> Expr {
        match (value.code, value.known) {
            (code, Type::Value) => code,
            // Its other bits are lost, and it is used in a way that a mask made unlikely.
            (_, Type::Wrapped(_)) => Expr::helper("Value::fixnum", [leave()]),
            (Expr::Bool(truth), _) => immediate(Value::boolean(truth)),
            (Expr::Char(char), _) => immediate(Value::char(char)),
            (Expr::Integer(n, _), _) if Range::FIXNUM.has(n) => immediate(Value::fixnum(n as i64)),
            (code, _) if code.is_unit() => immediate(Value::VOID),
            (code, Type::Char) => Expr::helper("Value::char", [code]),
            (code, Type::Bool) => Expr::helper("Value::boolean", [code]),
            (code, Type::Integer(Width::I64, range)) if Range::FIXNUM.holds(range) => {
                Expr::helper("Value::fixnum", [code])
            }
            (code, _) => Expr::Context.method("value", [code]),
        }
    }

    pub(super) fn convert(&mut self, value: Typed, wanted: &Type) -> Expr {
        match (&value.known, wanted) {
            (known, _) if known == wanted => value.code,
            (_, Type::Value) => self.boxed(value),
            (Type::Integer(..), &Type::Integer(width, range)) => {
                self.restrict(value, width, range).code
            }
            (Type::Integer(..) | Type::Wrapped(_), &Type::Wrapped(width)) => {
                self.widened(value, width)
            }
            (Type::Integer(..), Type::Real) => {
                Expr::helper("Real::Exact", [self.convert(value, &Type::I64)])
            }
            (Type::Float, Type::Real) => Expr::helper("Real::Inexact", [value.code]),
            (Type::Real, Type::Float) => value.code.method("flonum", []).tried(),
            (Type::Real, Type::Integer(..)) => self
                .convert(Typed::new(value.code.method("integer", []).tried(), Type::I64), wanted),
            (Type::Vector(_), Type::Vector(to)) | (Type::Shared(_), Type::Shared(to)) => {
                Expr::Call(Callee::Typed("cast", (**to).clone()), vec![value.code])
            }
            (Type::Tuple(known), Type::Tuple(parts)) if known.len() == parts.len() => {
                self.convert_each(value.clone(), known, parts)
            }
            (_, Type::Record(descriptor)) => Expr::Context
                .method("record", [Expr::RecordType(descriptor.clone()), self.boxed(value)])
                .tried(),
            (_, Type::Integer(..)) => {
                let unboxed =
                    if wanted.width() == Some(Width::U64) { Type::U64 } else { Type::FIXNUM };
                let value =
                    Expr::Call(Callee::Unbox(unboxed.clone()), vec![self.boxed(value)]).tried();
                self.convert(Typed::new(value, unboxed), wanted)
            }
            _ => Expr::Call(Callee::Unbox(wanted.clone()), vec![self.boxed(value)]).tried(),
        }
    }

    fn convert_each(&mut self, tuple: Typed, known: &[Type], wanted: &[Type]) -> Expr {
        let (mut block, label) = (Vec::new(), self.label());
        let parts = match tuple.code {
            Expr::Tuple(parts) => parts,
            code if known.iter().zip(wanted).all(|(a, b)| a.is_like(b)) => return code,
            code => {
                let name = Name::new("value");
                let variables = Vec::from_iter(
                    known.iter().map(|it| self.new_variable(&name, it.clone(), true)),
                );
                block.push(Statement::Let(variables.clone(), code));
                variables.into_iter().map(Expr::Variable).collect()
            }
        };
        let parts =
            parts.into_iter().zip(known).map(|(code, known)| Typed::new(code, known.clone()));
        let converted =
            parts.zip(wanted).map(|(part, wanted)| self.convert(part, wanted)).collect();
        block.push(Statement::Break(label, Expr::Tuple(converted)));
        Expr::Block(label, block)
    }

    /// An integer as another `width`, which holds it or is to hold only its low bits.
    pub(super) fn widened(&self, value: Typed, width: Width) -> Expr {
        match (value.code, width) {
            (Expr::Integer(n, _), Width::I64) => Expr::Integer((n as i64).into(), width),
            (Expr::Integer(n, _), Width::U64) => Expr::Integer((n as u64).into(), width),
            (Expr::Integer(n, _), Width::I128) => Expr::Integer(n, width),
            (code, _) if value.known.width() == Some(width) => code,
            // A byte or a character need not stop at `i64` on its way.
            (Expr::Cast(inner, "i64"), Width::U64) => inner.cast(width.name()),
            (code, _) => code.cast(width.name()),
        }
    }

    /// An integer that is checked to be in `range`, unless it is known to be.
    pub(super) fn restrict(&self, value: Typed, width: Width, range: Range) -> Typed {
        let had = value.known.range().unwrap_or(Range::I64);
        let known = Type::Integer(width, had.within(range));
        let code = match width {
            _ if width.range().holds(had) => self.widened(value, width),
            Width::U64 => Expr::helper("u64::try_from", [value.code]).tried(),
            _ => Expr::helper("i64::try_from", [value.code]).tried(),
        };
        let bounds =
            || Expr::binary("..=", Expr::Integer(range.0, width), Expr::Integer(range.1, width));
        let code = match range {
            _ if range.holds(had.within(width.range())) => code,
            Range::FIXNUM => Expr::helper("fixnum", [code]).tried(),
            _ => Expr::helper("within", [code, bounds()]).tried(),
        };
        Typed::new(code, known)
    }

    /// Unboxes the value of `code`, if it is likely to be of one type and that will be of use.
    pub(super) fn refine(&mut self, value: Typed, code: &tree::Expr, demand: Demand) -> Typed {
        let values = self.unit.flow.of_expression(code);
        let is_worth_it =
            value.known == Type::Value && demand != Demand::Boxed && values.are_examined();
        let likely = if is_worth_it { values.likely(self.unit.records) } else { Type::Value };
        if likely == Type::Value {
            return self.meet_demand(value, demand);
        }
        let mut value = Typed::new(self.convert(value, &likely), likely);
        if self.depth > 0 {
            value = self.hoist(value, code);
        }
        self.meet_demand(value, demand)
    }

    pub(super) fn meet_demand(&self, value: Typed, demand: Demand) -> Typed {
        match value.known {
            Type::Integer(width, range) if demand == Demand::LowNatural && !range.is_natural() => {
                let width = if width == Width::I64 { width } else { Width::U64 };
                self.restrict(value, width, Range(0, width.range().1))
            }
            _ => value,
        }
    }

    /// Moves the unboxing of a global or a literal that never changes to the start of the function.
    fn hoist(&mut self, value: Typed, code: &tree::Expr) -> Typed {
        let (global, name) = match code {
            tree::Expr::Global(global) if !self.unit.summaries[global].is_assigned => {
                (Some(global.clone()), global.name.clone())
            }
            tree::Expr::Constant(_) => (None, Name::new("literal")),
            _ => return value,
        };
        if let Some(&(_, variable, _)) =
            self.hoisted.iter().find(|it| global.is_some() && it.0 == global)
        {
            return self.read(variable);
        }
        let variable = self.new_variable(&name, value.known, false);
        self.hoisted.push((global, variable, value.code));
        self.read(variable)
    }

    /// `value` as the type of a variable that a loop or an assignment gives other values too.
    pub(super) fn arrive(&mut self, var: &Var, mut value: Typed, is_cyclic: bool) -> Typed {
        let meeting = Meeting::Variable(var.clone());
        if value.known.range().is_some_and(|range| self.table.is_word(&meeting, range)) {
            value = self.restrict(value, Width::U64, Range::U64);
        }
        let wanted = self.table.join(meeting, &value.known, is_cyclic);
        Typed::new(self.convert(value, &wanted), wanted)
    }
}
