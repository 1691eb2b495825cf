//! The return points for the frames that a plain function leaves.

use super::{Allocator, Layout};
use crate::ir::Constant;
use crate::ir::cfg::{Atom, Label, Resumption};
use crate::ir::lir::{Function, Kind, Statement};
use schemite_runtime::value::Value;

impl Allocator<'_> {
    /// The function, known by `own`, that moves the saved variables to where their region has them.
    /// It goes on through the trampoline, which collects if that is due, and gives that region fuel.
    pub(super) fn resumption(&mut self, resumption: &Resumption, own: Label) -> Function {
        let Resumption { label, slots, result, site } = resumption.clone();
        let kind = Kind::Resumption(slots.len(), site);
        self.layouts.insert(own, Layout { registers: [None, result, None, None], slots });
        let path = self.start(own);
        let body = match label.filter(|label| self.layouts.contains_key(label)) {
            Some(label) => self.suspend(label, path),
            None => vec![Statement::Return(Atom::Constant(Constant::Immediate(Value::VOID)))],
        };
        Function {
            label: own,
            kind,
            parameters: vec![result],
            cost: self.cost(0),
            is_cold: true,
            body,
        }
    }
}
