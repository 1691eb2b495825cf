//! Gives variables their registers and slots, and turns each region into statements.
//!
//! The frame changes only where a region is left, so a variable is loaded at most once on a path,
//! and stays in its slot for as long as it lives.

mod direct;
mod resumption;

use super::regions::{self, Role};
use super::{ClauseId, cost, once};
use crate::collections::{Map, Set};
use crate::ir::cfg::{Atom, Call, Callee, Environment, Exit, Graph, Label, Procedure, Step, Temp};
use crate::ir::lir::{Function, Kind, Registers, Statement};
use crate::ir::temp_set::TempSet;
use crate::ir::{Constant, Global, analysis, cfg, lir};
use schemite_runtime::machine::WORDS_PER_FUEL;
use schemite_runtime::value::Value;
use std::collections::BTreeSet;

/// How many statements take about a kilobyte of native stack when they are not optimised.
const STATEMENTS_PER_FUEL: usize = 12;

/// Where the variables are when a region starts.
#[derive(Clone, Default)]
struct Layout {
    registers: Registers<Temp>,
    /// A slot that holds no variable is clear.
    slots: Vec<Option<Temp>>,
}

/// What is so at one point of a region.
#[derive(Clone, Default)]
struct Path {
    loaded: Set<Temp>,
    /// How many words of the heap have been taken.
    words: usize,
}

struct Allocator<'a> {
    graph: &'a Graph,
    roles: Vec<Role>,
    live: Vec<TempSet>,
    /// The closure, and where each variable is in it.
    closure: (Temp, Map<Temp, usize>),
    layouts: Map<Label, Layout>,
    /// The region at hand, its slots that are clear, and the slot of each variable that has one.
    head: Label,
    clear_slots: Set<usize>,
    homes: Map<Temp, usize>,
    most_words: usize,
    /// Whether the code at hand is that of a direct function.
    is_direct: bool,
    /// The loops around it.
    loops: Vec<Label>,
}

/// Splits each clause into functions. Those that are `direct` also get a direct function.
pub fn lay_out(
    definitions: Vec<cfg::Definition>,
    direct: &Set<ClauseId>,
    called_once: &Set<Global>,
) -> Vec<lir::Definition> {
    let lay_out_definition = |(definition, mut outline): (usize, cfg::Definition)| {
        let runs_once = outline.global.as_ref().is_none_or(|global| called_once.contains(global));
        let procedures = outline.procedures.iter_mut().enumerate().map(|(procedure, code)| {
            let is_direct = |clause| direct.contains(&ClauseId { definition, procedure, clause });
            let resumptions = if procedure == 0 { &outline.resumptions[..] } else { &[] };
            let runs_once = runs_once && procedure == 0;
            lir::Procedure { clauses: clauses(code, procedure, resumptions, runs_once, is_direct) }
        });
        lir::Definition { procedures: procedures.collect(), outline }
    };
    definitions.into_iter().enumerate().map(lay_out_definition).collect()
}

/// Lays out the procedure at `index`.
fn clauses(
    procedure: &mut Procedure,
    index: usize,
    resumptions: &[cfg::Resumption],
    runs_once: bool,
    is_direct: impl Fn(usize) -> bool,
) -> Vec<lir::Clause> {
    let captured = if let Environment::Closure(captured) = &procedure.environment {
        &captured[..]
    } else {
        &[]
    };
    let closure: (_, Map<_, _>) = (procedure.itself, captured.iter().copied().zip(0..).collect());
    let graphs: Vec<Graph> =
        procedure.clauses.iter_mut().map(|(_, graph)| std::mem::take(graph)).collect();
    let lay_out_clause = |(clause, mut graph): (usize, Graph)| {
        let order = analysis::forward_order(&graph);
        let holder = |temp| if closure.1.contains_key(&temp) { closure.0 } else { temp };
        let live = analysis::live_variables(&mut graph, &order, holder);
        let (first, arguments) = procedure.pass(graph[0].parameters.clone(), |temp| temp);
        let (registers, slots) = distribute(first, arguments);
        let layouts = [(0, Layout { registers, slots: slots.into_iter().map(Some).collect() })]
            .into_iter()
            .collect();
        let roles = regions::split(&graph, &order);
        let (head, clear_slots, homes, most_words) = Default::default();
        let heads: Vec<Label> =
            order.iter().copied().filter(|&label| roles[label].head == label).collect();
        let mut allocator = Allocator {
            graph: &graph,
            roles,
            live,
            closure: closure.clone(),
            layouts,
            head,
            clear_slots,
            homes,
            most_words,
            is_direct: false,
            loops: Vec::new(),
        };
        let mut functions: Vec<Function> =
            heads.into_iter().map(|head| allocator.function(head)).collect();
        if runs_once {
            let is_outside = once::outside_loops(&graph);
            functions.iter_mut().for_each(|function| function.is_cold = is_outside[function.label]);
        }
        let labels = graph.len()..;
        functions.extend(
            resumptions.iter().zip(labels).map(|(it, label)| allocator.resumption(it, label)),
        );
        if is_direct(clause) {
            let roles = regions::whole(&graph, &order).expect("only such clauses are chosen");
            functions.splice(..1, allocator.direct(Callee::Local(index, clause), roles));
        }
        lir::Clause { functions }
    };
    graphs.into_iter().enumerate().map(lay_out_clause).collect()
}

/// What a call puts in registers, and what in slots.
fn distribute<T>(first: Option<T>, arguments: Vec<T>) -> (Registers<T>, Vec<T>) {
    let mut rest = arguments.into_iter();
    ([first, rest.next(), rest.next(), rest.next()], rest.collect())
}

impl Allocator<'_> {
    /// Turns to the region at `head`.
    fn start(&mut self, head: Label) -> Path {
        let Layout { registers, slots } = &self.layouts[&head];
        (self.head, self.most_words) = (head, slots.len());
        self.clear_slots = (0..slots.len()).filter(|&slot| slots[slot].is_none()).collect();
        self.homes.clear();
        self.homes.extend(slots.iter().zip(0..).filter_map(|(temp, slot)| Some(((*temp)?, slot))));
        Path { loaded: registers.iter().flatten().copied().collect(), words: 0 }
    }

    fn function(&mut self, head: Label) -> Function {
        let (mut path, mut body) = (self.start(head), Vec::new());
        if self.roles[head].goes_round {
            let parameters = &self.graph[head].parameters;
            let needed = parameters.iter().copied().chain(self.invariants());
            needed.for_each(|temp| self.load(temp, &mut path, &mut body));
            // These change as the loop goes round, and their slots do not.
            parameters.iter().for_each(|temp| _ = self.homes.remove(temp));
        }
        let (cost, rest) = self.body(path);
        body.extend(rest);
        let Layout { registers, slots } = &self.layouts[&head];
        let (kind, parameters) = match head {
            0 => (Kind::Entry, &registers[..]),
            _ if self.roles[head].is_return_point => {
                (Kind::ReturnPoint(slots.len()), &registers[1..2])
            }
            _ => (Kind::Label(self.graph[head].loop_name.clone()), &registers[..]),
        };
        Function { label: head, kind, parameters: parameters.into(), cost, is_cold: false, body }
    }

    /// The statements of the region at hand, and the fuel that it spends.
    fn body(&mut self, path: Path) -> (usize, Vec<Statement>) {
        let role = self.roles[self.head].clone();
        let mut body = Vec::new();
        self.block(self.head, path.clone(), &mut body);
        let cost = self.cost(role.weight);
        let is_free = cost == 1 && self.most_words == 0 && self.only_returns();
        if !(role.goes_round || role.is_return_point || is_free) {
            body.insert(0, self.poll(self.head, path));
        }
        (cost, body)
    }

    /// The fuel for the region at hand, whose blocks have this `weight`.
    fn cost(&self, weight: usize) -> usize {
        (1 + weight / STATEMENTS_PER_FUEL).max((self.most_words + 1).div_ceil(WORDS_PER_FUEL))
    }

    /// Whether the code at hand goes on to nothing but its caller, which then pays for it.
    fn only_returns(&self) -> bool {
        let mut pending = vec![self.head];
        let mut seen = Set::default();
        while let Some(label) = pending.pop() {
            let role = &self.roles[label];
            let exit = &self.graph[label].exit;
            if role.head != self.head || role.goes_round || matches!(exit, Exit::Call(..)) {
                return false;
            }
            pending.extend(exit.successors().into_iter().filter(|&next| seen.insert(next)));
        }
        true
    }

    fn poll(&mut self, label: Label, path: Path) -> Statement {
        Statement::Poll(self.suspend(label, path))
    }

    /// Leaves it to the trampoline to start the region at `label`.
    fn suspend(&mut self, label: Label, mut path: Path) -> Vec<Statement> {
        let mut out = Vec::new();
        let (slots, registers) = self.hand_over(label, Map::default(), &mut path, &mut out);
        out.push(Statement::Suspend(label, slots, registers));
        out
    }

    /// The variables from outside that the region at hand uses on its way round.
    fn invariants(&self) -> BTreeSet<Temp> {
        let (mut used, mut pending, mut seen) = (BTreeSet::new(), vec![self.head], Set::default());
        while let Some(label) = pending.pop() {
            let next = self.graph[label]
                .exit
                .successors()
                .into_iter()
                .filter(|&next| self.roles[next].head == self.head);
            let next: Vec<Label> = next.collect();
            if !next.is_empty() && seen.insert(label) {
                used.extend(self.graph[label].clone().atoms().filter_map(|atom| atom.temp()));
                pending.extend(next);
            }
        }
        used.retain(|temp| self.homes.contains_key(temp) || self.closure.1.contains_key(temp));
        used
    }

    fn load(&self, temp: Temp, path: &mut Path, out: &mut Vec<Statement>) {
        if !path.loaded.insert(temp) {
        } else if let Some(&index) = self.closure.1.get(&temp) {
            self.load(self.closure.0, path, out);
            out.push(Statement::LoadCaptured(temp, self.closure.0, index));
        } else {
            out.push(Statement::Load(temp, self.homes[&temp]));
        }
    }

    fn load_all<'b>(
        &self,
        atoms: impl IntoIterator<Item = &'b Atom>,
        path: &mut Path,
        out: &mut Vec<Statement>,
    ) {
        atoms.into_iter().filter_map(Atom::temp).for_each(|temp| self.load(temp, path, out));
    }

    fn block(&mut self, label: Label, path: Path, out: &mut Vec<Statement>) {
        if !self.roles[label].goes_round {
            return self.steps(label, path, out);
        }
        let mut inside = vec![self.poll(label, path.clone())];
        self.loops.push(label);
        self.steps(label, path, &mut inside);
        self.loops.pop();
        out.push(Statement::Loop(label, self.graph[label].parameters.clone(), inside));
    }

    fn steps(&mut self, label: Label, mut path: Path, out: &mut Vec<Statement>) {
        let scratch = self.layouts[&self.head].slots.len();
        for mut step in self.graph[label].steps.iter().cloned() {
            path.loaded.extend(step.bound());
            self.load_all(step.atoms().into_iter().map(|atom| &*atom), &mut path, out);
            path.words += cost::words(&step);
            self.most_words = self.most_words.max(scratch + path.words);
            out.push(Statement::Step(step, scratch));
        }
        self.before_joins(label, &self.roles[label].joins.clone(), path, out);
    }

    /// Puts out the exit of a block inside a labelled block for each of `joins`, and the joins.
    fn before_joins(
        &mut self,
        label: Label,
        joins: &[Label],
        mut path: Path,
        out: &mut Vec<Statement>,
    ) {
        let Some((&join, earlier)) = joins.split_last() else { return self.exit(label, path, out) };
        let mut inside = Vec::new();
        let parameters = self.graph[join].parameters.clone();
        self.before_joins(label, earlier, path.clone(), &mut inside);
        path.loaded.extend(&parameters);
        path.words = self.most_words;
        out.push(Statement::Join(join, parameters, inside));
        self.block(join, path, out);
    }

    fn exit(&mut self, label: Label, mut path: Path, out: &mut Vec<Statement>) {
        match &self.graph[label].exit {
            Exit::Raised => {}
            Exit::Return(atom) => {
                self.load_all([atom], &mut path, out);
                out.push(Statement::Return(atom.clone()));
            }
            Exit::Jump(next, arguments) => self.jump(*next, arguments, path, out),
            Exit::Call(call, next) if self.is_direct => self.call_direct(call, *next, path, out),
            Exit::Call(call, next) => self.call(call, *next, path, out),
            &Exit::Branch(ref test, yes, no) => {
                self.load_all([test], &mut path, out);
                // The lighter arm is nested, so that a long chain of tests stays flat.
                let weight = |arm: Label| {
                    if self.roles[arm].is_join || self.roles[arm].head == arm {
                        0
                    } else {
                        self.roles[arm].weight
                    }
                };
                let truth = weight(yes) <= weight(no);
                let mut inside = Vec::new();
                self.jump(if truth { yes } else { no }, &[], path.clone(), &mut inside);
                out.push(Statement::When(test.clone(), truth, inside));
                self.jump(if truth { no } else { yes }, &[], path, out);
            }
        }
    }

    fn jump(&mut self, next: Label, arguments: &[Atom], mut path: Path, out: &mut Vec<Statement>) {
        let role = &self.roles[next];
        let parameters = &self.graph[next].parameters;
        let passed = parameters.iter().copied().zip(arguments.iter().cloned());
        let is_open = self.loops.contains(&next);
        if role.head == next && !is_open {
            let is_return_point = role.is_return_point;
            let (slots, registers) = self.hand_over(next, passed.collect(), &mut path, out);
            if is_return_point {
                let [_, result, ..] = registers;
                let nothing = Atom::Constant(Constant::Immediate(Value::NONE));
                out.push(Statement::Push(slots, next, None));
                return out.push(Statement::Return(result.unwrap_or(nothing)));
            }
            return out.push(Statement::Jump(next, registers));
        }
        self.load_all(arguments, &mut path, out);
        let changes = passed.clone().filter(|(temp, atom)| atom.temp() != Some(*temp));
        if is_open {
            out.push(Statement::Continue(next, changes.collect()));
        } else if role.is_join {
            out.push(Statement::Break(next, passed.collect()));
        } else {
            path.loaded.extend(parameters);
            out.extend(changes.map(|(temp, atom)| Statement::Step(Step::Bind(temp, atom), 0)));
            self.block(next, path, out);
        }
    }

    /// Fills the frame for the region at `head`, whose parameters are to be as `passed` says, or
    /// else as they are. Gives the size of that frame, and what goes in the registers.
    fn hand_over(
        &mut self,
        head: Label,
        passed: Map<Temp, Atom>,
        path: &mut Path,
        out: &mut Vec<Statement>,
    ) -> (usize, Registers<Atom>) {
        let layout = self.layout(head);
        let value = |temp: Option<Temp>| {
            temp.map(|temp| passed.get(&temp).cloned().unwrap_or(Atom::Temp(temp)))
        };
        let registers = layout.registers.map(value);
        self.load_all(registers.iter().flatten(), path, out);
        self.store(layout.slots.iter().copied().map(value), path, out);
        (layout.slots.len(), registers)
    }

    fn call(&mut self, call: &Call, next: Option<Label>, mut path: Path, out: &mut Vec<Statement>) {
        let (registers, further) = distribute(call.first.clone(), call.arguments.clone());
        self.load_all(registers.iter().flatten(), &mut path, out);
        let mut site = call.site.clone();
        if let Some(next) = next {
            self.load_all(&further, &mut path, out);
            let slots = self.layout(next).slots;
            self.store(slots.iter().map(|temp| temp.map(Atom::Temp)), &mut path, out);
            self.most_words = self.most_words.max(slots.len() + 1 + further.len());
            out.push(Statement::Push(slots.len(), next, site.take()));
            out.extend(
                further
                    .into_iter()
                    .enumerate()
                    .map(|(slot, atom)| Statement::Store(slot, Some(atom))),
            );
        } else {
            self.store(further.into_iter().map(Some), &mut path, out);
        }
        out.push(Statement::Call(call.callee.clone(), call.arguments.len(), registers, site));
    }

    /// Makes the first slots hold `contents`.
    fn store(
        &mut self,
        contents: impl ExactSizeIterator<Item = Option<Atom>>,
        path: &mut Path,
        out: &mut Vec<Statement>,
    ) {
        self.most_words = self.most_words.max(contents.len() + 1);
        let is_there = |slot: usize, content: &Option<Atom>| match content {
            Some(atom) => atom.temp().is_some_and(|temp| self.homes.get(&temp) == Some(&slot)),
            None => self.clear_slots.contains(&slot),
        };
        let changes: Vec<_> =
            contents.enumerate().filter(|(slot, content)| !is_there(*slot, content)).collect();
        self.load_all(changes.iter().filter_map(|(_, content)| content.as_ref()), path, out);
        out.extend(changes.into_iter().map(|(slot, content)| Statement::Store(slot, content)));
    }

    /// The layout of the region at `head`. The first path to reach it decides.
    fn layout(&mut self, head: Label) -> Layout {
        if let Some(layout) = self.layouts.get(&head) {
            return layout.clone();
        }
        let (mut layout, block) = (Layout::default(), &self.graph[head]);
        let (housed, others): (Vec<Temp>, Vec<Temp>) =
            self.live[head].iter().partition(|temp| self.homes.contains_key(temp));
        for temp in housed {
            let slot = self.homes[&temp];
            layout.slots.resize(layout.slots.len().max(slot + 1), None);
            layout.slots[slot] = Some(temp);
        }
        let mut unplaced = block.parameters.iter().copied().chain(others);
        let in_registers = match () {
            _ if self.roles[head].is_return_point => block.parameters.len(),
            // A loop that makes calls would have to save the others on every round.
            _ if block.loop_name.is_some() && !self.roles[head].goes_round => {
                block.parameters.len()
            }
            _ => usize::MAX,
        };
        for register in [1, 2, 3, 0].into_iter().take(in_registers) {
            layout.registers[register] = unplaced.next();
        }
        for slot in layout.slots.iter_mut().filter(|slot| slot.is_none()) {
            *slot = unplaced.next();
        }
        layout.slots.extend(unplaced.map(Some));
        self.layouts.insert(head, layout.clone());
        layout
    }
}
