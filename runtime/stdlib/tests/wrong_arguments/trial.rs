//! The search for arguments that break one procedure.
//!
//! There are too many combinations to try, and most fail at the first check. So the search keeps
//! each list of arguments that gets a new answer, and tries every sample in each place of it.

use crate::rows;
use schemite_runtime::condition::ConditionType;
use schemite_runtime::heap::Root;
use schemite_runtime::machine::{Unwind, Vm};
use schemite_runtime::primitives::control::eval;
use schemite_runtime::primitives::dialects::{arities, is_primitive};
use schemite_runtime::primitives::{self, Primitive};
use schemite_runtime::reader::read_literal;
use schemite_runtime::value::Value;
use schemite_runtime::{object::Str, printer};
use std::collections::HashSet;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// How many lists of arguments of one length are varied.
const MOST_STARTS: usize = 6;

/// How many arguments are tried beyond those that a variadic procedure requires.
const MOST_OPTIONAL: usize = 3;

pub struct Trial {
    vm: Vm,
    makers: Vec<Root>,
    /// Objects of the types that belong to the library being tried.
    adopted: Vec<Root>,
    /// The procedure being tried, if it is a primitive.
    primitive: Option<&'static Primitive>,
    pub calls: usize,
    pub stopped: usize,
}

/// What sets one answer apart: an error's message, and which argument it blames.
type Answer = Option<(String, Option<usize>)>;

impl Trial {
    /// `samples` is an expression for a list of procedures that make arguments.
    pub fn new(imports: &str, samples: &str) -> Trial {
        // SAFETY: only roots and fresh results are used after a call.
        let vm = unsafe { Vm::current() }.unwrap();
        let mut trial = Trial {
            vm,
            makers: Vec::new(),
            adopted: Vec::new(),
            primitive: None,
            calls: 0,
            stopped: 0,
        };
        let makers = trial.evaluate(imports, |vm| read_literal(vm, samples));
        trial.makers = makers.unwrap().items().map(|maker| trial.root(maker)).collect();
        trial
    }

    pub fn root(&self, value: Value) -> Root {
        Root::new(self.vm, value)
    }

    fn call(&self, procedure: Value, arguments: &[Value]) -> Result<Value, Unwind> {
        // SAFETY: as in `new`.
        unsafe { self.vm.call(procedure, arguments) }
    }

    fn evaluate(&self, imports: &str, expression: impl Fn(Vm) -> Value) -> Result<Value, Unwind> {
        let vm = self.vm;
        let eval = eval::PRIMITIVE.value();
        let within =
            self.call(eval, &[vm.symbol("environment"), read_literal(vm, imports), Value::FALSE])?;
        self.call(self.call(eval, &[vm.symbol("expression"), expression(vm), within])?, &[])
    }

    /// The value of an export, if it is a procedure.
    pub fn procedure(&self, library: &str, name: &str) -> Option<Root> {
        let value = self.evaluate(&format!("({library})"), |vm| vm.symbol(name)).ok()?;
        value.as_procedure().map(|_| self.root(value))
    }

    fn sample_count(&self) -> usize {
        self.makers.len() + self.adopted.len()
    }

    fn samples(&self, choices: &[usize]) -> Vec<Root> {
        let sample = |&choice: &usize| match self.makers.get(choice) {
            Some(maker) => self.root(self.call(maker.get(self.vm), &[]).unwrap()),
            None => self.adopted[choice - self.makers.len()].clone(),
        };
        choices.iter().map(sample).collect()
    }

    /// The outcome of a call, or else the message of its panic.
    fn attempt(
        &self,
        procedure: &Root,
        arguments: &[Root],
    ) -> Result<Result<Value, Unwind>, String> {
        let arguments: Vec<Value> = arguments.iter().map(|root| root.get(self.vm)).collect();
        let call = AssertUnwindSafe(|| self.call(procedure.get(self.vm), &arguments));
        catch_unwind(call).map_err(|panic| {
            let literal = panic.downcast_ref::<&str>().map(|text| text.to_string());
            literal.or(panic.downcast_ref().cloned()).unwrap_or_default()
        })
    }

    /// Adds to the samples one record of each type that `procedures` make from one argument or none.
    pub fn adopt_results_of<'a>(&mut self, procedures: impl Iterator<Item = &'a Root>) {
        self.adopted.clear();
        let mut types = HashSet::new();
        for procedure in procedures {
            for choices in (0..self.makers.len()).map(|choice| vec![choice]).chain([vec![]]) {
                if let Ok(Ok(result)) = self.attempt(procedure, &self.samples(&choices))
                    && let Some(record) = result.as_record()
                    && !self.vm.is_condition(result)
                    && types.insert(record.record_type().name().to_string())
                {
                    self.adopted.push(self.root(result));
                }
            }
        }
    }

    /// Describes each call of `procedure` that goes wrong.
    pub fn try_all(&mut self, procedure: &Root) -> Vec<String> {
        self.primitive = primitives::all().find(|it| it.value() == procedure.get(self.vm));
        let clauses = arities(self.vm, procedure.get(self.vm)).ok().unwrap();
        let counts = clauses.items().filter_map(Value::as_pair).flat_map(|clause| {
            let least = clause.car().as_index().unwrap();
            least..=least + if clause.cdr().is_true() { MOST_OPTIONAL } else { 0 }
        });
        let counts: HashSet<usize> = counts.collect();
        let mut faults = Vec::new();
        // Each longer list starts from the one that got furthest with an argument fewer.
        let mut start = Vec::new();
        for count in 0..=counts.iter().max().map_or(0, |most| most + 1) {
            start.resize(count, 1);
            if counts.contains(&count) && count > 0 {
                start = self.search(procedure, start, &mut faults);
            } else {
                self.answer(procedure, &start, &mut faults);
            }
        }
        // Rust code is what can panic, so it is given every pair.
        if counts.contains(&2) && is_primitive(self.vm, procedure.get(self.vm)) {
            let samples = self.makers.len();
            for index in 0..samples * samples {
                self.answer(procedure, &[index / samples, index % samples], &mut faults);
            }
        }
        faults
    }

    /// Gives a list of arguments that succeeds, or else the last to get a new answer.
    fn search(
        &mut self,
        procedure: &Root,
        first: Vec<usize>,
        faults: &mut Vec<String>,
    ) -> Vec<usize> {
        let (mut answers, mut tried, mut success) = (HashSet::new(), HashSet::new(), None);
        let (mut starts, mut last) = (vec![first.clone()], first);
        for _ in 0..MOST_STARTS {
            let Some(start) = starts.pop() else { break };
            let mut first_success = None;
            for choices in
                variations(&start, self.sample_count()).filter(|c| tried.insert(c.clone()))
            {
                let answer = self.answer(procedure, &choices, faults);
                match (answers.insert(answer.clone()), answer) {
                    (false, _) => {}
                    (true, None) => first_success = Some(choices),
                    (true, Some(_)) => starts.push(choices),
                }
            }
            starts.extend(first_success.clone());
            (success, last) = (success.or(first_success), start);
        }
        success.unwrap_or(last)
    }

    fn answer(&mut self, procedure: &Root, choices: &[usize], faults: &mut Vec<String>) -> Answer {
        let (vm, arguments) = (self.vm, self.samples(choices));
        let place_of = |value| arguments.iter().position(|argument| argument.get(vm) == value);
        self.calls += 1;
        let values = || arguments.iter().map(|root| root.get(vm)).collect::<Vec<_>>();
        let before = self.primitive.map(|_| rows::appearance(&values()));
        let outcome = self.attempt(procedure, &arguments);
        let contradiction = self.primitive.zip(before).and_then(|(primitive, before)| {
            let result = match &outcome {
                Ok(Ok(result)) => Some(*result),
                Ok(Err(Unwind::Raised(..))) => None,
                _ => return None,
            };
            let call =
                |operands: &[Value]| (primitive.case(operands.len())?.call)(vm, operands).ok();
            let folds = result.is_none_or(|it| rows::folds_rightly(primitive, &values(), it, call));
            rows::contradiction(primitive, &values(), &before, result)
                .or((!folds).then(|| "does not fold".into()))
        });
        let fault = match outcome {
            _ if let Some(contradiction) = contradiction => contradiction,
            Ok(Ok(result)) if result == Value::UNDEFINED || result == Value::VACANT => {
                "leaks a marker".into()
            }
            Ok(Ok(_) | Err(Unwind::Exit(_))) => return None,
            Ok(Err(Unwind::Stopped(reason))) => {
                self.stopped += 1;
                return Some((reason.1.into(), None));
            }
            Ok(Err(Unwind::Raised(object, _))) if vm.is_condition(object.get(vm)) => {
                let field = |of: ConditionType| Some(of.find_in(vm, object.get(vm))?.fields()[0]);
                let message =
                    field(ConditionType::Message).and_then(Str::of).map(|m| m.to_string());
                let blamed =
                    field(ConditionType::Irritants).and_then(|all| place_of(all.items().next()?));
                return Some((message.unwrap_or_default(), blamed));
            }
            // As `raise` does.
            Ok(Err(Unwind::Raised(object, _))) if place_of(object.get(vm)).is_some() => {
                return None;
            }
            Ok(Err(_)) => "ends with what is not a condition".into(),
            Err(message) => format!("panics: {message}"),
        };
        let shown: Vec<_> =
            self.samples(choices).iter().map(|root| printer::write(root.get(vm))).collect();
        faults.push(format!("given {} {fault}", shown.join(" ")));
        Some((fault, None))
    }
}

/// Each list that differs from `start` in one place at most.
fn variations(start: &[usize], samples: usize) -> impl Iterator<Item = Vec<usize>> {
    (0..start.len() * samples).map(move |index| {
        let mut choices = start.to_vec();
        choices[index / samples] = index % samples;
        choices
    })
}
