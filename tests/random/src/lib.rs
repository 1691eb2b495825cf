//! Random R6RS programs that end, and that print the same in every order of evaluation.
//!
//! Expressions are made to a `Type`, so that few of them fail; within an `Effect`, which keeps the
//! order of operands from showing; and within a budget, which bounds loops and calls.

mod control;
mod dice;
mod expressions;
mod kernels;
mod literals;
mod operations;
mod procedures;
mod scope;
mod types;

use dice::Dice;
use scope::Scope;
use std::ops::Range;
use types::Effect;

/// One source file that runs the program of each seed. Each prints a line that starts with its seed.
pub fn batch(seeds: Range<u64>) -> String {
    let programs = seeds.map(|seed| {
        let mut dice = Dice::new(seed);
        match seed % 4 {
            1 | 3 => kernels::program(&mut dice, seed),
            kind => Generator { dice, seed, names: 0, is_numeric: kind == 2 }.program(),
        }
    });
    programs.fold(include_str!("prelude.scm").to_string(), |text, program| text + &program)
}

struct Generator {
    dice: Dice,
    seed: u64,
    names: usize,
    /// Whether the program is small procedures on numbers that call only each other: the code
    /// that the optimiser changes most.
    is_numeric: bool,
}

impl Generator {
    fn program(&mut self) -> String {
        let mut scope = Scope { is_guarded: self.dice.one_in(2), ..Scope::top_level() };
        scope.depth -= usize::from(self.is_numeric);
        let mut text = String::from("\n");
        for _ in 0..self.dice.below(3) {
            let kind = self.any_type();
            let constant = Scope::top_level().within(Effect::None).shallow();
            let value = self.expression(&kind, &constant);
            text += &format!("(define {} {value})\n", self.bind(kind, &mut scope));
        }
        for _ in 0..1 + self.dice.below(2) {
            for (name, procedure) in self.known_procedures(&mut scope) {
                text += &format!("(define {name} {procedure})\n");
            }
        }
        let calls: Vec<String> = (scope.variables.iter())
            .filter_map(|variable| {
                Some(format!("(lambda () {})", self.call(variable, &scope.shallow())?))
            })
            .collect();
        let kind = self.data_type();
        let last = self.expression(&kind, &Scope { depth: scope.depth + 1, ..scope.clone() });
        text + &format!("(run {} {}\n  (lambda () {last}))\n", self.seed, calls.join("\n  "))
    }

    /// A name that no other program has.
    fn name(&mut self, stem: &str) -> String {
        self.names += 1;
        format!("{stem}{}.{}", self.names, self.seed)
    }
}
