//! Decides how each procedure gets at its free variables, and makes that explicit.

use crate::collections::Map;
use crate::ir::cfg::{Atom, Callee, Closure, Definition, Environment, Exit, Procedure, Step, Temp};
use std::collections::BTreeSet;
use std::rc::Rc;

/// A procedure that is only called by name is passed up to this many free variables.
const MAX_LIFTED: usize = 3;

struct Converter<'a> {
    procedures: &'a mut [Procedure],
    /// The procedure that each variable is, if it is one.
    named: Map<Temp, usize>,
    /// The variables that each procedure or one inside it uses but does not bind.
    free: Vec<BTreeSet<Temp>>,
    /// The procedures that are made together with each, itself included. Empty once decided.
    groups: Vec<Rc<[usize]>>,
}

pub fn convert_closures(definition: &mut Definition) {
    let procedures = &mut definition.procedures[..];
    let named =
        procedures.iter().enumerate().map(|(index, procedure)| (procedure.itself, index)).collect();
    let free = vec![BTreeSet::new(); procedures.len()];
    let groups = vec![Rc::default(); procedures.len()];
    let mut converter = Converter { procedures, named, free, groups };
    converter.survey(0);
    (0..converter.procedures.len()).for_each(|index| converter.decide(index));
    for index in 0..converter.procedures.len() {
        let mut clauses = std::mem::take(&mut converter.procedures[index].clauses);
        // One that is never made is in code that cannot be reached.
        if converter.is_made(index) {
            converter.rewrite(clauses.iter_mut().flat_map(|(_, graph)| graph));
            converter.procedures[index].clauses = clauses;
        }
    }
}

impl Converter<'_> {
    fn is_made(&self, index: usize) -> bool {
        self.free[index].contains(&self.procedures[index].itself)
    }

    /// Finds the free variables of a procedure, among which it counts itself.
    fn survey(&mut self, index: usize) {
        let mut used = BTreeSet::new();
        let mut bound = Vec::new();
        let mut called = Vec::new();
        let mut made = Vec::new();
        for block in self.procedures[index].blocks() {
            used.extend(block.atoms().filter_map(|atom| atom.temp()));
            bound.extend(block.bound());
            if let Exit::Call(call, _) = &block.exit
                && let Callee::Local(callee, _) = call.callee
            {
                called.push(callee);
            }
            made.extend(block.steps.iter().filter_map(|step| match step {
                Step::Close(group) => {
                    Some(group.iter().map(|member| member.procedure).collect::<Rc<[_]>>())
                }
                _ => None,
            }));
        }
        for &other in used.iter().filter_map(|temp| self.named.get(temp)) {
            self.procedures[other].escapes = true;
        }
        used.extend(called.into_iter().chain([index]).map(|callee| self.procedures[callee].itself));
        for group in made {
            for &member in group.iter() {
                self.survey(member);
                used.extend(&self.free[member]);
                self.groups[member] = group.clone();
            }
        }
        for temp in &bound {
            used.remove(temp);
        }
        self.free[index] = used;
    }

    /// The variables that stand for `temp` at run time.
    fn needs(&mut self, temp: Temp) -> Vec<Temp> {
        let Some(&index) = self.named.get(&temp) else { return vec![temp] };
        self.decide(index);
        match &self.procedures[index].environment {
            Environment::Static => Vec::new(),
            Environment::Lifted(free) => free.clone(),
            Environment::Closure(_) => vec![temp],
        }
    }

    fn decide(&mut self, index: usize) {
        let group = std::mem::take(&mut self.groups[index]);
        group.iter().for_each(|&member| self.groups[member] = Rc::default());
        let members: BTreeSet<Temp> =
            group.iter().map(|&member| self.procedures[member].itself).collect();
        let needed = |converter: &mut Self, member: usize| -> BTreeSet<Temp> {
            let outside: Vec<Temp> = converter.free[member].difference(&members).copied().collect();
            outside.into_iter().flat_map(|temp| converter.needs(temp)).collect()
        };
        let each: Vec<BTreeSet<Temp>> = group.iter().map(|&member| needed(self, member)).collect();
        let all: BTreeSet<Temp> = each.iter().flatten().copied().collect();
        let escapes = group.iter().any(|&member| self.procedures[member].escapes);
        for (&member, own) in group.iter().zip(each) {
            let itself = self.procedures[member].itself;
            self.procedures[member].environment = if all.is_empty() {
                Environment::Static
            } else if !escapes && all.len() <= MAX_LIFTED {
                Environment::Lifted(all.iter().copied().collect())
            } else {
                let siblings = self.free[member]
                    .intersection(&members)
                    .copied()
                    .filter(|&temp| temp != itself);
                let captured: Vec<Temp> = own.into_iter().chain(siblings).collect();
                if captured.is_empty() {
                    Environment::Static
                } else {
                    Environment::Closure(captured)
                }
            };
        }
    }

    fn atom(&self, temp: Temp) -> Atom {
        match self.named.get(&temp) {
            Some(&index) if self.procedures[index].environment == Environment::Static => {
                Atom::Static(index)
            }
            _ => Atom::Temp(temp),
        }
    }

    fn rewrite<'b>(&self, blocks: impl Iterator<Item = &'b mut crate::ir::cfg::Block>) {
        for block in blocks {
            for atom in block.atoms() {
                *atom = atom.temp().map_or_else(|| atom.clone(), |temp| self.atom(temp));
            }
            block.steps.retain_mut(|step| {
                let Step::Close(group) = step else { return true };
                group.retain_mut(|Closure { procedure: index, captured, .. }| {
                    if let Environment::Closure(free) = &self.procedures[*index].environment {
                        captured.extend(free.iter().map(|&temp| self.atom(temp)));
                    }
                    !captured.is_empty()
                });
                !group.is_empty()
            });
            if let Exit::Call(call, _) = &mut block.exit
                && let Callee::Local(index, _) = call.callee
            {
                let callee = &self.procedures[index];
                (call.first, call.arguments) =
                    callee.pass(std::mem::take(&mut call.arguments), Atom::Temp);
            }
        }
    }
}

impl Procedure {
    /// What a call by name puts in the first register, and what it passes as arguments.
    pub fn pass<T>(&self, mut arguments: Vec<T>, of: fn(Temp) -> T) -> (Option<T>, Vec<T>) {
        match &self.environment {
            Environment::Closure(_) => return (Some(of(self.itself)), arguments),
            Environment::Lifted(free) => arguments.extend(free.iter().copied().map(of)),
            Environment::Static => {}
        }
        let has_register_to_spare = !self.escapes && arguments.len() > 3;
        (arguments.pop_if(|_| has_register_to_spare), arguments)
    }
}
