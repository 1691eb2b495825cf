//! Calls, and the loops whose calls are jumps.

use super::{Compiler, Loop, Target};
use crate::interpret::instruction::{Action, Callee, Slot, TRAILER, Who};
use crate::interpret::procedure::code_for;
use crate::ir::tree::{Clause, Expr, Operator, Site};
use crate::ir::{Constant, Var};
use schemite_runtime::primitives::{Intrinsic, Type};
use schemite_runtime::value::Value;

impl Compiler<'_> {
    pub(super) fn call(
        &mut self,
        callee: &Expr,
        arguments: &[Expr],
        site: &Site,
        target: Target,
        at: Slot,
    ) {
        if let Expr::Local(var) = callee
            && let Some(repeated) = self.loops.get(var).cloned()
        {
            return self.jump(&repeated, arguments, at);
        }
        let mut free = at;
        let (callee, who) = self.callee(callee, &mut free);
        let first = arguments.first().map(|first| self.operand(first, &mut free));
        let others = if target == Target::Caller { free.max(1) } else { at + TRAILER + 1 };
        let end = self.lay_out(arguments.get(1..).unwrap_or_default(), others);

        let in_slot = if let Callee::Slot(slot) = callee { Some(slot) } else { None };
        let reads = in_slot.into_iter().chain(first).chain(others..end);
        let (first, count, origin) =
            (first.unwrap_or(0), arguments.len() as u32, self.origin(who, site));
        let code = code_for(arguments.len());
        if target == Target::Caller {
            let call = self.assembly.draft(Action::TailCall { callee, first, others, count, code });
            return call.reading(reads).at(origin).add();
        }
        self.assembly
            .draft(Action::Call { callee, first, at, count, code })
            .reading(reads)
            .writing(at)
            .at(origin)
            .add();
        if let Target::Slot(to) = target {
            self.assembly.copy(to, at);
        }
    }

    fn callee(&mut self, callee: &Expr, free: &mut Slot) -> (Callee, Who) {
        if let Expr::Operation(Operator::CheckDefined(name), operands, _) = callee
            && let Some(cell) = self.cell_of(&operands[0])
        {
            self.trace(&operands[0], *free);
            return (Callee::Cell(cell), Who::Variable(name.clone()));
        }
        (Callee::Slot(self.operand(callee, free)), Who::Nobody)
    }

    /// Compiles `entry`, in which `var` is the loop that has this `clause`.
    pub(super) fn loop_around(
        &mut self,
        var: &Var,
        clause: &Clause,
        entry: &Expr,
        target: Target,
        at: Slot,
    ) {
        let (head, end) = (self.assembly.label(), self.assembly.label());
        let free = self.bind(&clause.parameters, at);
        self.loops.insert(var.clone(), Loop { head, variables: at..free, is_entered: false });
        self.deliver(entry, target, free);
        self.assembly.jump(end);
        self.assembly.place(head);
        self.loops.insert(var.clone(), Loop { head, variables: at..free, is_entered: true });
        self.deliver(&clause.body, target, free);
        self.assembly.place(end);
    }

    fn jump(&mut self, repeated: &Loop, arguments: &[Expr], mut free: Slot) {
        let assignments = repeated.variables.clone().zip(arguments);
        if !repeated.is_entered {
            assignments.for_each(|(to, argument)| self.deliver(argument, Target::Slot(to), free));
            return self.assembly.jump(repeated.head);
        }
        let mut assignments = Vec::from_iter(assignments.filter(|(to, it)| !self.is_in(it, *to)));
        // Arithmetic has no effect that the other arguments could see, so it can come last, when
        // they no longer need the variable. Adding to a counter comes last of all.
        assignments.sort_by_key(|(to, argument)| self.is_independent(argument, *to, repeated));
        let counter = assignments.iter().position(|(to, it)| self.increment(it, *to).is_some());
        let counter = counter.map(|index| assignments.remove(index));

        let last_uses = self.last_uses(repeated, assignments.iter().map(|(_, argument)| *argument));
        let mut moves = Vec::new();
        for (index, &(to, argument)) in assignments.iter().enumerate() {
            if last_uses[(to - repeated.variables.start) as usize] > index {
                self.deliver(argument, Target::Slot(free), free);
                moves.push((to, free));
                free += 1;
            } else {
                self.deliver(argument, Target::Slot(to), free);
            }
        }
        let last_move = moves.pop_if(|_| counter.is_none());
        moves.into_iter().for_each(|(to, from)| self.assembly.copy(to, from));

        let step = counter.and_then(|(to, sum)| Some((to, sum, self.increment(sum, to)?)));
        let draft = match (step, last_move) {
            (Some((counter, sum, (by, who, site))), _) => {
                self.trace(sum, free);
                let origin = self.origin(Who::Primitive(who), site);
                self.assembly.draft(Action::Step { counter, by }).reading([counter]).at(origin)
            }
            (None, Some((to, from))) => {
                self.assembly.draft(Action::Repeat { to, from }).reading([from]).writing(to)
            }
            (None, None) => self.assembly.draft(Action::Repeat { to: 0, from: 0 }),
        };
        draft.to(repeated.head).add();
        let at = repeated.variables.end;
        self.assembly.draft(Action::Pause { at }).writing(at).add();
        self.assembly.jump(repeated.head);
    }

    fn is_in(&self, expression: &Expr, slot: Slot) -> bool {
        matches!(expression, Expr::Local(var) if self.slots.get(var) == Some(&slot))
    }

    /// Whether `argument` is arithmetic that uses no variable of the loop but its `own`.
    fn is_independent(&self, argument: &Expr, own: Slot, repeated: &Loop) -> bool {
        use Intrinsic::{Add, Multiply, Subtract};
        let mut is_independent = true;
        argument.walk(&mut |part| {
            is_independent &= match part {
                Expr::Constant(_) => true,
                Expr::Local(var) => self
                    .slots
                    .get(var)
                    .is_some_and(|slot| *slot == own || !repeated.variables.contains(slot)),
                _ => matches!(part.intrinsic(), Some((Add | Subtract | Multiply, ..))),
            }
        });
        is_independent
    }

    /// For each variable of a loop, the index of the last of `arguments` that uses it.
    fn last_uses<'e>(
        &self,
        repeated: &Loop,
        arguments: impl Iterator<Item = &'e Expr>,
    ) -> Vec<usize> {
        let mut last_uses = vec![0; repeated.variables.len()];
        for (index, argument) in arguments.enumerate().skip(1) {
            argument.walk(&mut |part| {
                if let Expr::Local(var) = part
                    && let Some(slot) =
                        self.slots.get(var).filter(|slot| repeated.variables.contains(slot))
                {
                    last_uses[(slot - repeated.variables.start) as usize] = index;
                }
            });
        }
        last_uses
    }

    /// If `sum` adds a small integer to the `counter`, that integer, and who adds it where.
    fn increment<'e>(
        &self,
        sum: &'e Expr,
        counter: Slot,
    ) -> Option<(Value, &'static str, &'e Site)> {
        let (intrinsic, primitive, [operand, Expr::Constant(Constant::Immediate(by))]) =
            sum.intrinsic()?
        else {
            return None;
        };
        let is_generic = primitive.signature.argument(0) == Type::Number;
        let by =
            by.as_fixnum().filter(|&by| by > 0 && is_generic && self.is_in(operand, counter))?;
        match (intrinsic, sum) {
            (Intrinsic::Add, Expr::Operation(.., site)) => {
                Some((Value::fixnum(by), primitive.name, site))
            }
            (Intrinsic::Subtract, Expr::Operation(.., site)) => {
                Some((Value::fixnum(-by), primitive.name, site))
            }
            _ => None,
        }
    }
}
