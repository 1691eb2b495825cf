//! The bounds that turn an endless expansion into an error.

use super::Expander;
use crate::diagnostic::{Problem, Result};
use schemite_runtime::Limits;
use schemite_runtime::heap::limit;
use schemite_runtime::machine::{Stop, Unwind};
use schemite_runtime::syntax::{self, Position, Syntax};
use std::cell::Cell;
use std::time::Duration;

/// How many times in a row a form may turn into another macro use.
pub(super) const MAX_REWRITES: usize = 100_000;

/// How many `begin`s and `include`s a body may have inside each other.
pub(super) const MAX_SPLICE_DEPTH: usize = 50_000;

/// The steps that any library or program may take. A step makes one item of one list.
const BASE_STEPS: u64 = 100_000_000;

/// The further steps for each byte of source that has been read.
const STEPS_PER_BYTE: u64 = 200;

/// What an expression, or a form of a body, counts as.
const STEPS_PER_FORM: u64 = 16;

/// The host's limits are checked once in this many steps.
const STEPS_PER_CHECK: u64 = 512 * STEPS_PER_FORM;

/// About what the code for one form takes, in all the passes.
const BYTES_PER_FORM: usize = 128;

/// The stack that one link of a chain counts as. The expander loops over them, but a later pass
/// recurses.
const STACK_BYTES_PER_LINK: usize = 1 << 10;

/// What one run of Scheme code may take during expansion. Fuel runs out alike on every machine;
/// the time is for a loop whose steps are slow built-in procedures.
pub fn transformer_limits() -> Limits {
    Limits::new().fuel(200_000_000).time(Duration::from_secs(60)).stack_bytes(512 << 20)
}

/// The work that one expander has done.
pub(super) struct Work {
    items_before: u64,
    syntax_bytes_before: usize,
    forms: u64,
    /// How many links of chains lead to the form at hand.
    pub links: usize,
    /// The steps by the last check of the host's limits.
    checked: u64,
    /// Whether a transformer has reached its limits, as it would again.
    pub has_stopped: Cell<bool>,
}

impl Default for Work {
    fn default() -> Work {
        let items_before = syntax::items_made();
        let syntax_bytes_before = limit::bytes_outside();
        let (forms, links, checked, has_stopped) = Default::default();
        Work { items_before, syntax_bytes_before, forms, links, checked, has_stopped }
    }
}

impl Expander<'_> {
    /// Counts a form. Fails if that is one too many, or if going deeper could exhaust the native
    /// stack, here or in a later pass.
    pub(super) fn check_depth(&mut self, position: Position) -> Result<()> {
        self.work.forms += 1;
        let steps =
            syntax::items_made() - self.work.items_before + self.work.forms * STEPS_PER_FORM;
        // Which part of a form crosses a limit is chance, so the error is at the whole.
        let position = self.enclosing.or(position);
        if self.has_given_up
            || crate::stack::is_exhausted_with(self.work.links * STACK_BYTES_PER_LINK)
        {
            Err(self.runaway(position, "the code nests too deeply"))
        } else if steps > BASE_STEPS + STEPS_PER_BYTE * self.libraries.sources.map.bytes() {
            Err(self.runaway(position, "expansion takes too many steps"))
        } else if steps - self.work.checked >= STEPS_PER_CHECK {
            self.work.checked = steps;
            self.check_host_limits().map_err(|unwind| self.failure(unwind, position))
        } else {
            Ok(())
        }
    }

    /// The expander's own memory is not in the heap, but may be no larger.
    fn check_host_limits(&self) -> Result<(), Unwind> {
        let syntax = limit::bytes_outside().saturating_sub(self.work.syntax_bytes_before);
        match limit::allows_object(syntax + self.work.forms as usize * BYTES_PER_FORM) {
            true => self.libraries.evaluator.check_limits(),
            false => Err(Unwind::Stopped(Stop::OUT_OF_MEMORY)),
        }
    }

    /// Fails if a macro's `output` is too large to walk, as one that shares its parts soon is.
    pub(super) fn check_output(&mut self, output: &Syntax, position: Position) -> Result<()> {
        if !syntax::allows_size(output.size()) {
            return Err(self.runaway(position, "the output of this macro use is too large"));
        }
        self.check_depth(position)
    }

    fn runaway(&mut self, position: Position, message: &str) -> Box<Problem> {
        let help = "a macro may be expanding into itself without end".to_owned();
        self.give_up(Problem::new(position, message).with_help(help))
    }
}
