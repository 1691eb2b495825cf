//! Copies what the expander has made into an [`ExpandedProgram`], and has that compiled.

use super::{Session, constants};
use crate::collections::{Map, Set};
use crate::compile::{self, Compiled, Options, Stage};
use crate::dialect::Rules;
use crate::expand::Libraries;
use crate::expand::library::{Library, interface};
use crate::expand::scope::Binding;
use crate::ir::core::Expr;
use crate::ir::program::{ExpandedLibrary, ExpandedProgram, Exported, Facts, File, Summary};
use crate::ir::{Constant, Global};
use crate::source::LibraryId;
use crate::{Diagnostics, Dialect};
use std::rc::Rc;

impl Session {
    /// Compiles `roots` and the libraries that they need.
    pub fn compile(&self, roots: &[LibraryId], options: &Options) -> Result<Compiled, Diagnostics> {
        let program = self.expanded_program();
        let mut compiled =
            self.libraries.sources.check(compile::compile(&program, roots, options))?;
        compiled.add_interfaces(|id, summary| {
            let has_syntax = program.library(id).is_some_and(|library| library.has_syntax);
            interface::write::encode(
                &self.libraries,
                &self.libraries.library(id),
                summary,
                has_syntax,
            )
        });
        Ok(compiled)
    }

    /// Which procedures of `roots` have plain functions, and why the others have none.
    pub fn explanation(&self, roots: &[LibraryId], options: &Options) -> String {
        compile::explanation(&self.expanded_program(), roots, options)
    }

    /// The code of `roots` as it is at `stage`.
    pub fn listing(&self, roots: &[LibraryId], options: &Options, stage: Stage) -> String {
        compile::listing(&self.expanded_program(), roots, options, stage)
    }

    pub(crate) fn expanded_program(&self) -> ExpandedProgram {
        let all = &self.libraries;
        all.expanded_libraries().iter().for_each(|id| load_environments(all, &all.library(id)));
        let expanded = all.expanded_libraries();
        let libraries =
            Vec::from_iter(expanded.iter().filter_map(|id| self.copy(&all.library(id))));
        let files = all.sources.map.files().into_iter().map(|file| File {
            label: file.source.label.clone(),
            is_built_in: file.is_built_in,
            lines: file.lines.clone(),
            procedure_table: file.procedure_table(),
        });
        let compiled_names = all.built_ins.compiled.iter().map(|library| library.name);
        let source_names = all.built_ins.sources.iter().map(|(name, _)| *name);
        ExpandedProgram {
            precompiled: precompiled(all, &libraries),
            libraries,
            files: files.collect(),
            built_in_names: compiled_names.chain(source_names).collect(),
        }
    }

    fn copy(&self, library: &Library) -> Option<ExpandedLibrary> {
        let (mut body, mut summary) = (library.body.get()?.clone(), summary(library));
        let has_syntax_objects = constants::detach(self.vm(), &library.id, &mut body, &mut summary);
        let exports = library.exports().iter().filter_map(|(name, binding)| match binding {
            Binding::Global(global) => Some((name.clone(), Exported::Global(global.clone()))),
            Binding::Primitive(primitive) => Some((name.clone(), Exported::Primitive(primitive))),
            _ => None,
        });
        Some(ExpandedLibrary {
            id: library.id.clone(),
            summary,
            body,
            invoked: library.invoked.borrow().clone(),
            exports: exports.collect(),
            has_syntax: has_syntax_objects || library.macro_count() > 0,
        })
    }
}

fn summary(library: &Library) -> Summary {
    let variables = library.variables().borrow();
    let facts = variables.iter().map(|variable| Facts {
        arities: variable.arities.clone(),
        always_raises: variable.always_raises,
        ..Facts::new(variable.name.clone(), variable.is_assigned())
    });
    Summary(facts.collect())
}

/// The summaries of the other libraries that `own` lead to, with the stand-ins that they could use.
fn precompiled(all: &Libraries, own: &[ExpandedLibrary]) -> Map<LibraryId, Summary> {
    let own_ids = Set::from_iter(own.iter().map(|library| &library.id));
    let invoked =
        own.iter().flat_map(|library| &library.invoked).filter(|id| !own_ids.contains(id));
    let mut summaries = Map::default();
    for id in invoked {
        summaries.entry(id.clone()).or_insert_with(|| summary(&all.library(id)));
    }
    let mut pending: Vec<Global> =
        own.iter().flat_map(ExpandedLibrary::used_globals).cloned().collect();
    let mut seen = Set::default();
    while let Some(global) = pending.pop() {
        if own_ids.contains(&global.library) || !seen.insert(global.clone()) {
            continue;
        }
        let library = all.library(&global.library);
        let Summary(facts) = summaries.entry(global.library).or_insert_with(|| summary(&library));
        let stand_in = library.interface.as_ref().and_then(|it| it.stand_in(global.index, all));
        if let Some(stand_in) = stand_in {
            stand_in.walk(&mut |expression| pending.extend(expression.global().cloned()));
            facts[global.index].stand_in = Some(Rc::new(stand_in));
        }
    }
    summaries
}

/// Loads the libraries that `library` names, as constants, in calls of `environment`, so that they
/// are compiled with it.
fn load_environments(all: &Libraries, library: &Library) {
    let mut visit = |expression: &Expr| {
        if let Expr::Call(callee, arguments, _) = expression
            && callee.global().is_some_and(|it| it.library.built_in && *it.name == *"environment")
        {
            for argument in arguments {
                if let Expr::Constant(Constant::Datum(spec)) = argument {
                    // One that cannot be loaded is an error only if the call is reached.
                    let specs = std::slice::from_ref(spec);
                    let _ = all.environment(specs, Rules::Strict, Dialect::default());
                }
            }
        }
    };
    let bindings = library.body.get().into_iter().flat_map(|body| &body.bindings);
    bindings.for_each(|(_, value)| value.walk(&mut visit));
}
