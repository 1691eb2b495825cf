//! The points between passes, at which code is verified or printed.

use super::Options;
use crate::ir::tree::TopLevel;
use crate::ir::verify::{self, Verdict};
use crate::ir::{cfg, core, lir, print};
use crate::source::LibraryId;

/// The code as one pass leaves it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    /// Macros have been expanded.
    Core,
    /// Assigned variables are in boxes, and only procedures are recursive.
    Tree,
    /// Procedures have been inlined, and constants folded.
    Simplified,
    /// The local procedures and loops that are to be plain functions are at the top level.
    Outlined,
    /// Large nests of constructors have become literals, from which the data are built.
    Templates,
    /// Each procedure is a graph of basic blocks.
    Cfg,
    /// Jumps to short blocks have been replaced with copies of those.
    Tails,
    /// Operations whose types are known are done in line.
    Specialized,
    /// Free variables are passed as arguments, or held in closures.
    Closures,
    /// Procedures are split into functions, with explicit stack frames.
    Frames,
    /// Variables with one use are marked, to be written where they are used.
    Lir,
}

impl Stage {
    /// The stages, in order.
    pub const ALL: [Stage; 11] = {
        use Stage::*;
        [
            Core,
            Tree,
            Simplified,
            Outlined,
            Templates,
            Cfg,
            Tails,
            Specialized,
            Closures,
            Frames,
            Lir,
        ]
    };

    /// What `schemite emit --stage` calls it.
    pub fn name(self) -> &'static str {
        match self {
            Stage::Core => "core",
            Stage::Tree => "tree",
            Stage::Simplified => "simplified",
            Stage::Outlined => "outlined",
            Stage::Templates => "templates",
            Stage::Cfg => "cfg",
            Stage::Tails => "tails",
            Stage::Specialized => "specialized",
            Stage::Closures => "closures",
            Stage::Frames => "frames",
            Stage::Lir => "lir",
        }
    }
}

/// Looks at the output of each pass.
pub(super) struct Probe<'a> {
    verifies: bool,
    /// The stage to print, and the libraries to print at it.
    wanted: Option<(Stage, &'a [LibraryId])>,
    listings: Vec<String>,
}

impl<'a> Probe<'a> {
    pub fn new(options: &Options, wanted: Option<(Stage, &'a [LibraryId])>) -> Probe<'a> {
        Probe { verifies: options.verify, wanted, listings: Vec::new() }
    }

    pub fn into_listing(self) -> String {
        self.listings.join("\n")
    }

    pub fn core(&mut self, library: &LibraryId, body: &core::Letrec) {
        self.look(
            Stage::Core,
            library,
            &[body],
            |body| verify::core::body(body),
            |body| print::core::body(body),
        );
    }

    pub fn tree(&mut self, stage: Stage, library: &LibraryId, steps: &[TopLevel]) {
        self.look(
            stage,
            library,
            &[steps],
            |steps| verify::tree::steps(steps),
            |steps| print::tree::steps(steps),
        );
    }

    pub fn graphs(&mut self, stage: Stage, library: &LibraryId, definitions: &[cfg::Definition]) {
        let verify = |definition: &_| verify::cfg::definition(definition, stage >= Stage::Closures);
        self.look(stage, library, definitions, verify, print::cfg::definition);
    }

    pub fn low_level(
        &mut self,
        stage: Stage,
        library: &LibraryId,
        definitions: &[lir::Definition],
    ) {
        self.look(stage, library, definitions, verify::lir::definition, print::lir::definition);
    }

    fn look<T>(
        &mut self,
        stage: Stage,
        library: &LibraryId,
        parts: &[T],
        verify: impl Fn(&T) -> Verdict,
        print: impl Fn(&T) -> String,
    ) {
        for part in parts.iter().filter(|_| self.verifies) {
            if let Err(fault) = verify(part) {
                panic!(
                    "{} is invalid at the stage `{}`: {fault}\n{}",
                    library.name,
                    stage.name(),
                    print(part)
                );
            }
        }
        if self.wanted.is_some_and(|(wanted, roots)| wanted == stage && roots.contains(library)) {
            let parts = Vec::from_iter(parts.iter().map(print));
            self.listings.push(print::heading(library) + &parts.join("\n"));
        }
    }
}
