//! What a host chooses for an engine.

use super::Engine;
use crate::{Error, Interrupter, Limits};
use schemite_runtime::embed::Export;
use schemite_runtime::embed::engine::{Core, Surroundings};
use schemite_transpiler::Scripts;
use std::fmt;

type Library = (&'static str, &'static [(&'static str, &'static Export)]);

/// Compiled libraries of the host's, as [`libraries!`](crate::libraries) gives them.
#[derive(Clone, Copy)]
pub struct Libraries(#[doc(hidden)] pub &'static [Library]);

/// Names the libraries that were compiled with a module, for [`EngineBuilder::libraries`].
///
/// The path is that of a converted crate, or of a module that `scheme!`, `include_scheme!`,
/// `include_built!` or `#[library]` has made. A crate with a runtime of its own cannot run on an
/// engine, so naming one is a compile error.
#[macro_export]
macro_rules! libraries {
    ($($module:ident)::+) => {
        $crate::Libraries($($module)::+::__scheme::SCRIPT_IMPORTS)
    };
}

/// The choices for an [`Engine`]. By default it is a sandbox: scripts have only what is imported here
/// and what the host defines, and no files, processes, environment, standard input or `exit`.
#[derive(Default)]
#[must_use = "a builder does nothing until `build`"]
pub struct EngineBuilder {
    imports: Vec<String>,
    libraries: Vec<Library>,
    limits: Limits,
    surroundings: Surroundings,
}

impl EngineBuilder {
    /// Gives scripts the names of an import set, such as `"(scheme base)"` or `"(only (rnrs) + -)"`.
    /// A script's own `import` can ask for these again, but for no more.
    pub fn import(mut self, set: &str) -> Self {
        self.imports.push(set.to_owned());
        self
    }

    /// Lets scripts import the variables and procedures of compiled `libraries`, but not their macros.
    /// The engine has its own instance of each.
    pub fn libraries(mut self, libraries: Libraries) -> Self {
        self.libraries.extend(libraries.0);
        self
    }

    /// Sets the limits. Those on time and fuel hold for each call.
    pub fn limits(self, limits: Limits) -> Self {
        EngineBuilder { limits, ..self }
    }

    /// Lets the procedures that are imported reach files, processes, the environment and standard input.
    pub fn allow_system(mut self) -> Self {
        self.surroundings.has_system = true;
        self
    }

    /// Hands `sink` what is written to standard output, whenever a call ends or pauses.
    pub fn output(mut self, sink: impl FnMut(&str) + Send + 'static) -> Self {
        self.surroundings.sinks[0] = Some(Box::new(sink));
        self
    }

    /// The same for standard error.
    pub fn error_output(mut self, sink: impl FnMut(&str) + Send + 'static) -> Self {
        self.surroundings.sinks[1] = Some(Box::new(sink));
        self
    }

    /// Makes these the bytes of standard input.
    pub fn input(mut self, bytes: impl Into<Vec<u8>>) -> Self {
        self.surroundings.input = Some(bytes.into());
        self
    }

    /// Makes the engine. It fails if an import does.
    pub fn build(self) -> Result<Engine, Error> {
        let EngineBuilder { imports, libraries, limits, mut surroundings } = self;
        if !surroundings.has_system {
            surroundings.input.get_or_insert_default();
        }
        let core = Core::new(surroundings);
        let interrupter = core.enter(|| {
            Scripts::install(schemite_stdlib::BUILT_INS, &imports, &libraries)?;
            limits.apply();
            Ok(Interrupter::for_this_thread())
        })?;
        Ok(Engine { core, interrupter })
    }
}

impl fmt::Debug for EngineBuilder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("EngineBuilder").field("imports", &self.imports).finish_non_exhaustive()
    }
}

impl fmt::Debug for Libraries {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.0.iter().map(|(name, _)| name)).finish()
    }
}
