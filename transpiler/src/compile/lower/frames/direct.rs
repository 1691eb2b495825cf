//! The statements of a direct function.
//!
//! It writes nothing to its frame until it, or a function that it waits for, must suspend. Then it
//! leaves just what the functions of the same clause would have left, and they carry on.

use super::{Allocator, Path};
use crate::compile::lower::regions::Role;
use crate::ir::cfg::{Atom, Call, Callee, Label, Temp};
use crate::ir::lir::{Awaited, Function, Kind, Statement};

impl Allocator<'_> {
    /// The direct function of the clause `itself`, and an entry that calls it. The layouts of all
    /// regions must have been decided.
    pub(super) fn direct(&mut self, itself: Callee, roles: Vec<Role>) -> [Function; 2] {
        let mut path = self.start(0);
        let layout = self.layouts[&0].clone();
        let given = layout.registers.iter().chain(&layout.slots);
        let parameters: Vec<Temp> = given.flatten().copied().collect();
        let arguments: Vec<Atom> = parameters.iter().copied().map(Atom::Temp).collect();
        let mut entering = Vec::new();
        self.load_all(&arguments, &mut path, &mut entering);
        entering.push(Statement::CallDirect(itself, arguments, None));

        (self.roles, self.is_direct) = (roles, true);
        (self.clear_slots, self.homes) = Default::default();
        let (cost, body) = self.body(path);
        let parameters = parameters.into_iter().map(Some).collect();
        let (registers, is_cold) = (layout.registers.into(), false);
        [
            Function {
                label: 0,
                kind: Kind::Entry,
                parameters: registers,
                cost,
                is_cold,
                body: entering,
            },
            Function { label: 0, kind: Kind::Direct, parameters, cost, is_cold, body },
        ]
    }

    pub(super) fn call_direct(
        &mut self,
        call: &Call,
        next: Option<Label>,
        mut path: Path,
        out: &mut Vec<Statement>,
    ) {
        let arguments: Vec<Atom> = call.first.iter().chain(&call.arguments).cloned().collect();
        self.load_all(&arguments, &mut path, out);
        // A callee that is out of fuel leaves its arguments in slots that this one has paid for.
        let slots = next.map(|next| self.layout(next).slots).unwrap_or_default();
        self.most_words = self.most_words.max(slots.len() + 1 + arguments.len());
        let Some(next) = next else {
            return out.push(Statement::CallDirect(call.callee.clone(), arguments, None));
        };
        let mut saving = Vec::new();
        let result = self.graph[next].parameters.first().copied();
        let contents = slots.iter().map(|temp| temp.map(Atom::Temp));
        self.store(contents, &mut path.clone(), &mut saving);
        saving.push(Statement::Push(slots.len(), next, call.site.clone()));
        let awaited = Awaited { result, slots: slots.len(), saving };
        out.push(Statement::CallDirect(call.callee.clone(), arguments, Some(awaited)));
        path.loaded.extend(result);
        self.jump(next, &Vec::from_iter(result.map(Atom::Temp)), path, out);
    }
}
