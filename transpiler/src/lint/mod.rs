//! Warnings: names that are never defined, and calls with the wrong number of arguments.

mod late_names;

#[cfg(feature = "emit")]
pub use late_names::doubts;

use crate::collections::Map;
use crate::diagnostic::Problem;
use crate::expand::Libraries;
use crate::expand::library::Library;
use crate::ir::core::{Expr, Lambda, Letrec, Variable};
use crate::{Diagnostic, Unit};
use std::ops::RangeInclusive;

/// The argument counts of each clause of a procedure.
type Counts = Vec<RangeInclusive<usize>>;

fn counts(required: usize, has_rest: bool) -> RangeInclusive<usize> {
    required..=if has_rest { usize::MAX } else { required }
}

/// What is suspect in `unit`, though it is valid.
pub fn warnings(libraries: &Libraries, unit: &Unit) -> Vec<Diagnostic> {
    let imported: Vec<_> =
        libraries.declared_libraries().iter().filter_map(|(id, _)| libraries.ready(id)).collect();
    let own: Vec<_> = unit.all().map(|id| libraries.library(id)).collect();
    let mut lambdas = Map::default();
    for body in imported.iter().chain(&own).filter_map(|l| l.body.get()) {
        learn(body, &mut lambdas);
    }

    let bodies = own.iter().filter_map(|library| library.body.get());
    let mut pending: Vec<&Expr> = bodies.flat_map(|body| &body.bindings).map(|b| &b.1).collect();
    let closed = own.iter().filter(|library| !library.is_open.get());
    let mut problems = Vec::from_iter(closed.flat_map(|library| undefined_names(library)));
    while let Some(expression) = pending.pop() {
        match expression {
            Expr::Letrec(letrec, _) => learn(letrec, &mut lambdas),
            Expr::Call(callee, arguments, position)
                if let Some((name, counts)) = known(libraries, callee, &lambdas)
                    && !counts.iter().any(|counts| counts.contains(&arguments.len())) =>
            {
                let (takes, given) = (describe(&counts), arguments.len());
                problems.push(*Problem::new(
                    *position,
                    format!("`{name}` takes {takes}, but is given {given}"),
                ));
            }
            _ => {}
        }
        expression.for_each_child(&mut |child| pending.push(child));
    }
    as_warnings(libraries, problems)
}

/// In a historical dialect these are expected, and so do not count as missing.
fn undefined_names(library: &Library) -> Vec<Problem> {
    let reword = |problem: &Problem| match problem.missing_name() {
        Some(name) if library.dialect.is_historical() => {
            *Problem::new(problem.position, format!("`{name}` is never defined"))
        }
        _ => problem.clone(),
    };
    library.undefined.borrow().iter().map(reword).collect()
}

fn as_warnings(libraries: &Libraries, mut problems: Vec<Problem>) -> Vec<Diagnostic> {
    problems.sort_by_key(|problem| (problem.position.file, problem.position.start));
    problems.dedup_by_key(|problem| problem.position);
    let warnings = libraries
        .sources
        .diagnose(problems)
        .0
        .into_iter()
        .filter(|warning| warning.place.is_some());
    warnings.map(|warning| Diagnostic { is_warning: true, ..warning }).collect()
}

/// The name of the procedure that `callee` must be, and what it takes.
fn known(
    libraries: &Libraries,
    callee: &Expr,
    lambdas: &Map<&Variable, &Lambda>,
) -> Option<(String, Counts)> {
    let variable = match callee {
        Expr::Primitive(primitive) if !primitive.cases.is_empty() => {
            let cases = primitive.cases.iter().map(|case| case.arity.0..=case.arity.1);
            return Some((primitive.name.to_owned(), cases.collect()));
        }
        Expr::Reference(variable, _) => variable,
        _ => return None,
    };
    let (name, is_assigned, compiled) = match variable {
        Variable::Local(var) => (var.name(), var.is_assigned(), None),
        Variable::Global(global) => {
            let about = libraries.variable(global);
            (&global.name, about.is_assigned(), about.arities.clone())
        }
    };
    let written = || Some(lambdas.get(variable)?.clauses.iter().map(|c| c.arity()).collect());
    let arities: Vec<_> = compiled.or_else(written).filter(|_| !is_assigned)?;
    Some((name.to_string(), arities.iter().map(|a| counts(a.required, a.has_rest)).collect()))
}

fn learn<'a>(letrec: &'a Letrec, lambdas: &mut Map<&'a Variable, &'a Lambda>) {
    for (variable, value) in &letrec.bindings {
        if let Expr::Lambda(lambda) = value {
            lambdas.insert(variable, lambda);
        }
    }
}

fn describe(counts: &Counts) -> String {
    let mut counts = counts.clone();
    counts.sort_by_key(|range| *range.start());
    counts.dedup_by(|next, kept| {
        let adjoins = *next.start() <= kept.end().saturating_add(1);
        *kept = *kept.start()..=*if adjoins { next.end().max(kept.end()) } else { kept.end() };
        adjoins
    });
    let words = |range: &RangeInclusive<usize>| match (*range.start(), *range.end()) {
        (fewest, usize::MAX) => format!("{fewest} or more"),
        (fewest, most) if fewest == most => fewest.to_string(),
        (fewest, most) => format!("{fewest} to {most}"),
    };
    match counts.iter().map(words).collect::<Vec<_>>().join(" or ") {
        count if count == "1" => "1 argument".to_owned(),
        count if count.is_empty() => "no call".to_owned(),
        count => format!("{count} arguments"),
    }
}
