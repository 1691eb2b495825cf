//! Works out, for each set of recursive bindings, which references could run before the variable
//! has its value, and where the procedures can be made.
//!
//! Time is counted in bindings. A `lambda` runs nothing when it is bound, so its code can first
//! run at the earliest other binding that reaches it.

use super::Context;
use crate::collections::{Map, components, postorder};
use crate::ir::core::{Expr, Letrec, Variable};

/// What is known of one [`Letrec`], by the index of each binding.
#[derive(Default)]
pub struct Order {
    /// Whether it is a `lambda` that is never replaced.
    pub is_procedure: Vec<bool>,
    /// Whether some reference to it could be too early.
    pub is_checked: Vec<bool>,
    /// Groups of procedures, each with the time by which it must exist, dependencies first.
    pub groups: Vec<(usize, Vec<usize>)>,
    /// The bindings that its expression refers to.
    references: Vec<Vec<usize>>,
    /// The earliest time at which its code could be reached.
    reached: Vec<usize>,
    is_global: Vec<bool>,
    is_simultaneous: bool,
    /// The binding whose expression is being walked, or none for the body.
    pub current: Option<usize>,
}

impl Order {
    /// Whether a reference to `to` in the expression of `from` could be too early.
    pub fn is_early(&self, from: usize, to: usize) -> bool {
        if self.is_simultaneous {
            return self.reached[from] < self.reached.len();
        }
        // A procedure cannot run before its own definition, but it may have to be made before.
        let needs_no_value_yet = self.is_procedure[to] || self.is_global[to];
        let after_own = if self.is_procedure[from] && needs_no_value_yet { from + 1 } else { 0 };
        self.reached[from].max(after_own) <= to
    }

    fn settle(&mut self) {
        let count = self.references.len();
        let to_procedures = |(from, references): (usize, &Vec<usize>)| {
            references.iter().copied().filter(|&to| self.is_procedure[to] && to != from).collect()
        };
        let edges: Vec<Vec<usize>> =
            self.references.iter().enumerate().map(to_procedures).collect();
        let mut seen = vec![false; count];
        self.reached = vec![count; count];
        for time in (0..count).filter(|&index| !self.is_procedure[index]) {
            for index in postorder(&edges, time, &mut seen) {
                self.reached[index] = time;
            }
        }
        self.is_checked = vec![false; count];
        for (from, references) in self.references.iter().enumerate() {
            for &to in references {
                self.is_checked[to] |= self.is_early(from, to);
            }
        }
        let groups = components(&edges).into_iter().filter(|group| self.is_procedure[group[0]]);
        self.groups = groups.map(|group| (self.reached[group[0]], group)).collect();
        self.groups.sort_by_key(|(time, _)| *time);
    }
}

/// The order of every set of bindings in some code.
pub struct Orders<'a> {
    pub by_letrec: Map<*const Letrec, Order>,
    /// Where each recursively bound variable is bound.
    pub homes: Map<Variable, (*const Letrec, usize)>,
    context: &'a dyn Context,
}

impl<'a> Orders<'a> {
    pub fn new(context: &'a dyn Context) -> Self {
        Orders { by_letrec: Map::default(), homes: Map::default(), context }
    }

    fn is_assigned(&self, variable: &Variable) -> bool {
        match variable {
            Variable::Local(var) => var.is_assigned(),
            Variable::Global(global) => self.context.is_assigned(global),
        }
    }

    pub fn of(&mut self, letrec: *const Letrec) -> &mut Order {
        self.by_letrec.entry(letrec).or_default()
    }

    pub fn add_letrec(&mut self, letrec: &Letrec) {
        let Letrec { bindings, is_simultaneous } = letrec;
        let is_procedure = |(variable, value): &(Variable, Expr)| {
            matches!(value, Expr::Lambda(_)) && !self.is_assigned(variable)
        };
        *self.of(letrec) = Order {
            is_procedure: bindings.iter().map(is_procedure).collect(),
            is_global: bindings
                .iter()
                .map(|(variable, _)| matches!(variable, Variable::Global(_)))
                .collect(),
            references: vec![Vec::new(); bindings.len()],
            is_simultaneous: *is_simultaneous,
            ..Order::default()
        };
        for (index, (variable, _)) in bindings.iter().enumerate() {
            self.homes.entry(variable.clone()).or_insert((letrec, index));
        }
        for (index, (_, value)) in bindings.iter().enumerate() {
            self.of(letrec).current = Some(index);
            self.add(value);
        }
        self.of(letrec).current = None;
        self.of(letrec).settle();
    }

    pub fn add(&mut self, expression: &Expr) {
        if let Expr::Reference(variable, _) | Expr::Assignment(variable, ..) = expression
            && let Some(&(letrec, to)) = self.homes.get(variable)
            && let Some(from) = self.of(letrec).current
        {
            self.of(letrec).references[from].push(to);
        }
        match expression {
            Expr::Letrec(letrec, body) => {
                self.add_letrec(letrec);
                self.add(body);
            }
            _ => expression.for_each_child(&mut |child| self.add(child)),
        }
    }
}
