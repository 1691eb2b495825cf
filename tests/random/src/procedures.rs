//! Procedures, calls and loops.

use crate::Generator;
use crate::expressions::bindings;
use crate::scope::{Role, Scope, Variable};
use crate::types::{Effect, Signature, Type};
use std::rc::Rc;

/// The most elements that a list has, give or take one.
const LIST_LENGTH: usize = 8;

/// Procedures that call each other, counting down.
struct Group {
    members: Vec<(String, Rc<Signature>)>,
    /// Whether a body may make two such calls.
    branches: bool,
}

impl Generator {
    /// A procedure that may go anywhere.
    pub fn closure(&mut self, signature: &Signature, scope: &Scope) -> String {
        let (effect, budget) = (signature.effect, signature.cost);
        let mut inner = Scope { effect, budget, is_guarded: false, ..scope.unconfined() };
        let names = self.bind_all(&signature.parameters, &mut inner);
        let result = &signature.result;
        let simple = if scope.depth == 0 { self.operation(result, &inner) } else { None };
        let body = simple.unwrap_or_else(|| self.expression(result, &inner));
        self.lambda(&names, &body)
    }

    /// Some procedure that takes `names`.
    fn lambda(&mut self, names: &[String], body: &str) -> String {
        let all = names.join(" ");
        match (self.dice.below(8), names) {
            _ if self.is_numeric => format!("(lambda ({all}) {body})"),
            (0, _) => format!("(case-lambda (({all} extra) extra) (({all}) {body}) (rest rest))"),
            (1, [first @ .., last]) if !first.is_empty() => {
                format!("(lambda ({} . rest) (let (({last} (car rest))) {body}))", first.join(" "))
            }
            _ => format!("(lambda ({all}) {body})"),
        }
    }

    pub fn any_call(&mut self, wanted: &Type, scope: &Scope) -> Option<String> {
        let gives = |variable: &&Variable| {
            callable(variable, scope).is_some_and(|signature| signature.result.is_a(wanted))
        };
        let variable = self.dice.pick_any(scope.variables.iter().filter(gives))?;
        self.call(variable, scope)
    }

    pub fn call(&mut self, variable: &Variable, scope: &Scope) -> Option<String> {
        let signature = callable(variable, scope)?;
        // The operator is evaluated in no particular order either.
        let is_assigned = matches!(variable.role, Role::Assigned(_));
        let scope = scope.within(if is_assigned { Effect::Reads } else { Effect::Any });
        let mut operands = self.operands(&signature.parameters, &scope);
        if let Role::Recursive { rounds, .. } = variable.role {
            operands.insert(0, self.count(rounds));
        }
        let name = &variable.name;
        let (spread, listed) = operands.split_at(self.dice.below(operands.len() + 1));
        Some(match self.dice.below(if self.is_numeric { 50 } else { 10 }) {
            0 => format!("(apply {name} {} (list {}))", spread.join(" "), listed.join(" ")),
            1 => format!("((hide {name}) {})", operands.join(" ")),
            _ => format!("({name} {})", operands.join(" ")),
        })
    }

    fn count(&mut self, most: usize) -> String {
        let count = if self.dice.one_in(4) { self.dice.below(most + 1) } else { most };
        if self.dice.one_in(2) { format!("(hide {count})") } else { count.to_string() }
    }

    fn rounds(&mut self, budget: usize) -> usize {
        self.dice.pick(&[1, 2, 3, 3, 5, 10, 300]).min(budget)
    }

    /// Adds procedures to `scope`, and gives the name and the expression of each.
    pub fn known_procedures(&mut self, scope: &mut Scope) -> Vec<(String, String)> {
        let cost = scope.budget / self.dice.pick(&[2, 8, 32]);
        let (result, effect) = (self.data_type(), self.effect());
        let branches = cost >= 16 && self.is_numeric != self.dice.one_in(3);
        let is_recursive = branches || !self.dice.one_in(3);
        let rounds = match branches {
            true => self.dice.pick(&[3, cost.ilog2() as usize - 1]),
            false => usize::from(is_recursive) * self.rounds(cost),
        };
        let size = self.dice.pick(&[1, 1, 2, 3]);
        let member = |_| {
            let parameters = self.some_types(&[0, 1, 1, 2, 2, 3, 4, 5, 7]);
            (
                self.name("f"),
                Rc::new(Signature { parameters, result: result.clone(), effect, cost }),
            )
        };
        let group = Group { members: (0..size).map(member).collect(), branches };
        let budget = cost / if branches { 2 << rounds } else { rounds + 1 };
        let mut definitions = Vec::new();
        for (name, signature) in &group.members {
            let mut inner = Scope { effect, budget, ..scope.deeper() };
            let counter = self.counter(&mut inner);
            let mut names = self.bind_all(&signature.parameters, &mut inner);
            let body = match is_recursive {
                true => self.countdown(&counter, &group, &inner),
                false => self.expression(&result, &inner),
            };
            names.insert(0, counter);
            definitions.push((name.clone(), self.lambda(&names, &body)));
        }
        for (name, signature) in group.members {
            scope.add(&name, Role::Recursive { signature, rounds });
        }
        definitions
    }

    fn counter(&mut self, scope: &mut Scope) -> String {
        let name = self.name("n");
        scope.add(&name, Role::Constant(Type::Small));
        name
    }

    fn countdown(&mut self, counter: &str, group: &Group, scope: &Scope) -> String {
        let is_over = self.dice.pick(&["fx=? 0", "= 0", "zero?", "> 1", "eqv? 0"]);
        let base = self.expression(&group.members[0].1.result, &scope.deeper());
        format!("(if ({is_over} {counter}) {base} {})", self.step(counter, group, scope))
    }

    /// An expression that calls a member of `group`, in tail position or not.
    fn step(&mut self, counter: &str, group: &Group, scope: &Scope) -> String {
        let (name, signature) = self.dice.pick(&group.members);
        let operands = self.operands(&signature.parameters, scope).join(" ");
        let call = format!("({name} ({} {counter} 1) {operands})", self.dice.word("- fx-"));
        let mut after = scope.clone();
        let result = self.bind(signature.result.clone(), &mut after);
        let rest = match self.dice.below(6) {
            _ if group.branches => self.step(
                counter,
                &Group { members: group.members.clone(), branches: false },
                &after,
            ),
            0 => self.expression(&signature.result, &after),
            1 if signature.result == Type::Integer => format!("(+ {counter} {result})"),
            1 if signature.result == Type::Flonum => format!("(fl+ 0.1 {result})"),
            2 => {
                let test = self.test(&scope.deeper());
                return format!(
                    "(if {test} {call} {})",
                    self.step(counter, group, &scope.deeper())
                );
            }
            3 => return format!("(begin {} {call})", self.statement(&scope.deeper())),
            _ => return call,
        };
        format!("(let (({result} {call})) {rest})")
    }

    pub fn local_procedures(&mut self, wanted: &Type, scope: &Scope) -> Option<String> {
        let mut inner = scope.clone();
        let (names, procedures): (Vec<_>, Vec<_>) =
            self.known_procedures(&mut inner).into_iter().unzip();
        let last = inner.variables.last()?.clone();
        let call = self.call(&last, &inner)?;
        let result = self.bind(callable(&last, &inner)?.result.clone(), &mut inner);
        let body = format!("(let (({result} {call})) {})", self.expression(wanted, &inner));
        if self.dice.one_in(2) {
            return Some(format!("(letrec ({}) {body})", bindings(&names, &procedures)));
        }
        let define = |(name, procedure)| format!("(define {name} {procedure}) ");
        Some(format!(
            "(let () {}{body})",
            names.iter().zip(procedures).map(define).collect::<String>()
        ))
    }

    /// The types of a loop's variables, one of which could be its result.
    fn loop_types(&mut self, wanted: &Type) -> Vec<Type> {
        let mut kinds = self.some_types(&[0, 1, 1, 2, 4]);
        kinds.push(wanted.clone());
        kinds
    }

    pub fn named_let(&mut self, wanted: &Type, scope: &Scope) -> Option<String> {
        let name = self.name("loop");
        let rounds = self.rounds(scope.budget);
        let parameters = self.loop_types(wanted);
        let values = self.operands(&parameters, &scope.shallow());
        let mut inner = scope.repeated(rounds + 1);
        let counter = self.counter(&mut inner);
        let variables = bindings(&self.bind_all(&parameters, &mut inner), &values);
        let signature =
            Signature { parameters, result: wanted.clone(), effect: scope.effect, cost: 0 };
        let group = Group { members: vec![(name.clone(), Rc::new(signature))], branches: false };
        let body = self.countdown(&counter, &group, &inner);
        Some(format!("(let {name} (({counter} {}) {variables}) {body})", self.count(rounds)))
    }

    pub fn do_loop(&mut self, wanted: &Type, scope: &Scope) -> Option<String> {
        let rounds = self.rounds(scope.budget);
        let kinds = self.loop_types(wanted);
        let values = self.operands(&kinds, &scope.shallow());
        let mut inner = scope.repeated(rounds + 1);
        let counter = self.counter(&mut inner);
        let names = self.bind_all(&kinds, &mut inner);
        let steps = values.iter().zip(self.operands(&kinds, &inner));
        let steps: Vec<_> = steps.map(|(value, step)| format!("{value} {step}")).collect();
        let (add, reached) = self.dice.pick(&[("+", "="), ("+", ">="), ("fx+", "fx=?")]);
        Some(format!(
            "(do (({counter} 0 ({add} {counter} 1)) {}) (({reached} {counter} {}) {}) {})",
            bindings(&names, &steps),
            self.count(rounds),
            self.expression(wanted, &inner.deeper()),
            self.statement(&inner.deeper())
        ))
    }

    pub fn traversal(&mut self, wanted: &Type, scope: &Scope) -> Option<String> {
        let list = self.expression(&Type::List, &scope.within(Effect::Reads));
        let mut inner = scope.repeated(LIST_LENGTH);
        let item = self.bind(Type::Integer, &mut inner);
        if *wanted == Type::List {
            let body = self.expression(&Type::Integer, &inner.within(Effect::Reads));
            return Some(format!("(map (lambda ({item}) {body}) {list})"));
        }
        if scope.effect == Effect::Any && self.dice.one_in(2) {
            let body = self.statement(&inner);
            let after = self.expression(wanted, scope);
            return Some(format!("(begin (for-each (lambda ({item}) {body}) {list}) {after})"));
        }
        let first = self.expression(wanted, &scope.within(Effect::Reads).shallow());
        let total = self.bind(wanted.clone(), &mut inner);
        let body = self.expression(wanted, &inner);
        Some(match self.dice.one_in(2) {
            true => format!("(fold-left (lambda ({total} {item}) {body}) {first} {list})"),
            false => format!("(fold-right (lambda ({item} {total}) {body}) {first} {list})"),
        })
    }
}

/// The signature of `variable`, if it may be called in `scope`.
fn callable<'a>(variable: &'a Variable, scope: &Scope) -> Option<&'a Signature> {
    let signature = match (&variable.role, scope.type_of(variable)) {
        (Role::Recursive { signature, .. }, _) | (_, Some(Type::Procedure(signature))) => signature,
        _ => return None,
    };
    (signature.effect <= scope.effect && signature.cost < scope.budget).then_some(signature)
}
