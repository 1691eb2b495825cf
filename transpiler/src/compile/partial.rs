//! Partial copies: of a built-in library, an open program holds only what it uses.
//!
//! Other crates and blocks in the process may hold other parts, and must see the same record types
//! and the same state. So all copies share their variables, and each defines those that it needs
//! and that have no value yet.

use super::prune::{Body, Reach};
use super::select::{Selection, visible};
use super::summaries::Summaries;
use crate::ir::tree::{Expr, Operator, Statement, TopLevel};
use crate::ir::{Global, primitive};
use crate::source::LibraryId;
use schemite_runtime::syntax::Name;
use schemite_runtime::value::Value;

/// Cuts down the built-in libraries among `bodies`, which hold the final code of `selection`.
pub fn cut_down(
    selection: &mut Selection,
    bodies: &mut Vec<Body>,
    roots: &[LibraryId],
    summaries: &mut Summaries,
) {
    // `eval` can name anything.
    if !selection.uses_eval {
        let whole = bodies.iter().filter(|(it, _)| !it.id.built_in || roots.contains(&it.id));
        let procedures = whole.clone().flat_map(|(_, steps)| steps).flat_map(TopLevel::procedures);
        let visible = Vec::from_iter(whole.clone().flat_map(|(library, _)| visible(library)));
        let wanted = procedures.map(|(global, _)| global).chain(&visible);
        let reach = Reach::of(bodies, whole.map(|(library, _)| &library.id), wanted);
        reach.prune(bodies);
        reach.prune(&mut selection.libraries);
    }
    for (library, steps) in bodies.iter_mut().filter(|(library, _)| library.id.built_in) {
        guard(&library.id, steps, summaries);
    }
}

/// Has the body skip what that of another copy has done.
fn guard(library: &LibraryId, steps: &mut Vec<TopLevel>, summaries: &mut Summaries) {
    let has_run = summaries.add_global(library, Name::new("has-run"));
    let mut has_effects = false;
    for step in &mut *steps {
        *step = TopLevel::Effect(match step {
            TopLevel::Procedures(_) => continue,
            TopLevel::Constant(global, value) => unless_defined(global, set(global, value.take())),
            TopLevel::Effect(effect) => {
                has_effects = true;
                unless_defined(&has_run, effect.take())
            }
        });
    }
    steps.extend(has_effects.then(|| TopLevel::Effect(set(&has_run, Expr::VOID))));
}

fn set(global: &Global, value: Expr) -> Expr {
    Expr::Operation(Operator::SetGlobal(global.clone()), vec![value], None)
}

fn unless_defined(global: &Global, effect: Expr) -> Expr {
    let operands = vec![Expr::Global(global.clone()), Expr::immediate(Value::UNDEFINED)];
    let test = Expr::Operation(Operator::Primitive(primitive("eq?")), operands, None);
    Expr::If(Box::new([test, Expr::block(vec![Statement::Effect(effect)], Expr::VOID), Expr::VOID]))
}
