//! The compiler: a pure function from an `ExpandedProgram` to Rust.
//!
//! Every pass is called from this file, in order. After each, the `Probe` may verify its output
//! or print it.

mod cfg;
pub mod emit;
mod explain;
mod lower;
mod partial;
mod plain;
mod prune;
mod raising;
mod records;
mod select;
mod simplify;
mod specialize;
mod stage;
mod summaries;
mod templates;

pub use emit::{Compiled, Module, Options};
pub use stage::Stage;

use crate::collections::Set;
use crate::diagnostic::Result;
use crate::ir::program::{ExpandedLibrary, ExpandedProgram};
use crate::ir::tree::TopLevel;
use crate::ir::{self, Global, lir};
use crate::normalize;
use crate::source::LibraryId;
use plain::Plain;
use prune::Body;
use records::RecordTypes;
use select::Selection;
use stage::Probe;
use summaries::{Summaries, Surroundings};

/// A program that has been through every pass.
struct Lowered<'a> {
    selection: Selection<'a>,
    /// Those of each selected library.
    definitions: Vec<Vec<lir::Definition>>,
    plain: Plain,
    records: RecordTypes,
    summaries: Summaries,
}

/// Compiles `roots` and the libraries that they need.
pub(crate) fn compile(
    program: &ExpandedProgram,
    roots: &[LibraryId],
    options: &Options,
) -> Result<Compiled> {
    let lowered = run_passes(program, roots, options, &mut Probe::new(options, None));
    emit::emit(program, lowered, roots, options)
}

/// The code of `roots` as it is at `stage`.
pub(crate) fn listing(
    program: &ExpandedProgram,
    roots: &[LibraryId],
    options: &Options,
    stage: Stage,
) -> String {
    let mut probe = Probe::new(options, Some((stage, roots)));
    run_passes(program, roots, options, &mut probe);
    probe.into_listing()
}

/// A line for each top-level procedure of `roots`, which says whether it is plain, or why not.
pub(crate) fn explanation(
    program: &ExpandedProgram,
    roots: &[LibraryId],
    options: &Options,
) -> String {
    let lowered = run_passes(program, roots, options, &mut Probe::new(options, None));
    explain::report(program, &lowered, roots)
}

fn run_passes<'a>(
    program: &'a ExpandedProgram,
    roots: &[LibraryId],
    options: &Options,
    probe: &mut Probe,
) -> Lowered<'a> {
    let mut summaries = Summaries::of(program);
    let mut selection = select::select(program, roots, options.is_closed, |library| {
        tree_passes(program, library, &mut summaries, options, probe)
    });
    let mut records = RecordTypes::of(selection.steps().filter(|_| options.optimize));
    let (mut bodies, mut plain) =
        plain_passes(&selection, &mut summaries, &mut records, options, probe);
    if options.shares_libraries(&selection) {
        partial::cut_down(&mut selection, &mut bodies, roots, &mut summaries);
        plain.keep_worthwhile(&bodies, |global| !global.library.built_in);
    }
    for (library, steps) in &mut bodies {
        if options.optimize {
            templates::use_templates(steps, &summaries, |it| plain.functions.contains_key(it));
        }
        probe.tree(Stage::Templates, &library.id, steps);
    }
    let mut graphs = Vec::from_iter(bodies.iter().map(|(library, steps)| {
        graph_passes(&library.id, steps, &summaries, &records, &plain, options, probe)
    }));
    let once = lower::called_once(&mut graphs, |global| selection.is_exposed(global));
    let definitions = bodies.iter().zip(graphs).map(|((library, _), graphs)| {
        lowering_passes(&library.id, graphs, &plain, &once, options, probe)
    });
    Lowered { definitions: definitions.collect(), selection, plain, records, summaries }
}

/// From the core language to the tree language. The libraries that `library` uses have been here.
fn tree_passes(
    program: &ExpandedProgram,
    library: &ExpandedLibrary,
    summaries: &mut Summaries,
    options: &Options,
    probe: &mut Probe,
) -> Vec<TopLevel> {
    let id = &library.id;
    probe.core(id, &library.body);

    let (context, mut summary) = (Surroundings { program, summaries }, library.summary.clone());
    let mut steps = normalize::top_level(&context, &library.body, |name| summary.add(id, name));
    summaries.replace(id, summary);
    probe.tree(Stage::Tree, id, &steps);

    if options.optimize {
        steps = simplify::simplify(id, steps, summaries);
    }
    summaries.note_procedures(&steps);
    probe.tree(Stage::Simplified, id, &steps);
    steps
}

/// Makes the plain functions, and gives the code of each library as those need it.
fn plain_passes<'a>(
    selection: &Selection<'a>,
    summaries: &mut Summaries,
    records: &mut RecordTypes,
    options: &Options,
    probe: &mut Probe,
) -> (Vec<Body<'a>>, Plain) {
    let (mut bodies, mut plain) = (selection.libraries.clone(), Plain::default());
    // The code of a library that others may compile too must not depend on its importers.
    let together = if selection.is_open { 1 } else { bodies.len().max(1) };
    for unit in bodies.chunks_mut(together).filter(|_| options.makes_plain_functions()) {
        for (library, steps) in &mut *unit {
            *steps = plain.prepare(&library.id, std::mem::take(steps), summaries);
        }
        plain.build(unit, summaries, records, selection);
    }
    bodies.iter().for_each(|(library, steps)| probe.tree(Stage::Outlined, &library.id, steps));
    (bodies, plain)
}

/// From the tree language to graphs.
fn graph_passes(
    id: &LibraryId,
    steps: &[TopLevel],
    summaries: &Summaries,
    records: &RecordTypes,
    plain: &Plain,
    options: &Options,
    probe: &mut Probe,
) -> Vec<ir::cfg::Definition> {
    let mut definitions = cfg::build(steps, summaries, &plain.functions);
    probe.graphs(Stage::Cfg, id, &definitions);

    definitions.iter_mut().flat_map(ir::cfg::Definition::graphs).for_each(cfg::duplicate_tails);
    probe.graphs(Stage::Tails, id, &definitions);

    if options.optimize {
        definitions.iter_mut().for_each(|definition| specialize::specialize(definition, records));
    }
    probe.graphs(Stage::Specialized, id, &definitions);

    definitions.iter_mut().for_each(cfg::convert_closures);
    probe.graphs(Stage::Closures, id, &definitions);
    definitions
}

/// From graphs to the low-level language.
fn lowering_passes(
    id: &LibraryId,
    graphs: Vec<ir::cfg::Definition>,
    plain: &Plain,
    once: &Set<Global>,
    options: &Options,
    probe: &mut Probe,
) -> Vec<lir::Definition> {
    let direct = if options.optimize {
        lower::choose_direct_style(&graphs, &plain.functions)
    } else {
        Set::default()
    };
    let mut definitions = lower::lay_out(graphs, &direct, once);
    probe.low_level(Stage::Frames, id, &definitions);

    for function in definitions.iter_mut().flat_map(lir::Definition::functions) {
        lower::substitute(&mut function.body);
    }
    probe.low_level(Stage::Lir, id, &definitions);
    definitions
}
