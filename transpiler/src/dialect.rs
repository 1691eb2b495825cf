//! Dialects. Each is a lexical syntax, a library and a rule for the top level.

use schemite_runtime::reader::Lexicon;
use std::fmt;
use std::ops::Range;
use std::str::FromStr;

/// The language that a program is written in. Libraries on the path are always R6RS or R7RS.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug, Default)]
#[non_exhaustive]
pub enum Dialect {
    /// R6RS, or R7RS in a program that imports its libraries.
    #[default]
    R6rs,
    /// R7RS-small.
    R7rs,
    /// MIT 6.001 as its manual has it, where `()` is false. It is not today's MIT/GNU Scheme.
    Mit,
    /// The same library under today's rules, for the second edition of SICP.
    Sicp,
    /// Aubrey Jaffer's SCM.
    Scm,
    /// MzScheme, from before it became Racket.
    MzScheme,
}

/// What a top level allows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rules {
    /// R6RS: a name is imported or defined once, and no export is assigned.
    Strict,
    /// R7RS as it is written: a definition may replace an import or an earlier definition, and
    /// may follow expressions in any body.
    Relaxed,
    /// A classic dialect: besides, an import may be assigned, a variable need never be defined,
    /// and `eval` sees the program's own definitions.
    Mutable,
    /// A prompt: a variable may be used before there is any definition of it.
    Interactive,
}

impl Dialect {
    /// Every dialect.
    pub const ALL: &[Dialect] =
        &[Self::R6rs, Self::R7rs, Self::Mit, Self::Sicp, Self::Scm, Self::MzScheme];

    /// What `--dialect` calls it.
    pub fn name(self) -> &'static str {
        match self {
            Self::R6rs => "r6rs",
            Self::R7rs => "r7rs",
            Self::Mit => "mit",
            Self::Sicp => "sicp",
            Self::Scm => "scm",
            Self::MzScheme => "mzscheme",
        }
    }

    /// A line that says who wants it.
    pub fn summary(self) -> &'static str {
        match self {
            Self::R6rs => "R6RS, or R7RS in a program that imports its libraries",
            Self::R7rs => "R7RS-small",
            Self::Mit => "1980s MIT 6.001 code, where () is false; not today's MIT/GNU Scheme",
            Self::Sicp => "Programs from SICP's second edition: mit's library under today's rules",
            Self::Scm => "Aubrey Jaffer's SCM, with SLIB",
            Self::MzScheme => "MzScheme, from before Racket, without modules",
        }
    }

    /// The classic dialect that `text` starts by naming, as `#!sicp` or `#lang sicp`, and where.
    pub(crate) fn named_in(text: &str) -> Option<(Dialect, Range<usize>)> {
        let header = text.trim_start();
        let rest = header.strip_prefix("#!").or_else(|| header.strip_prefix("#lang "))?;
        let name = rest.split(|c: char| c.is_whitespace() || c == '(').next()?;
        let dialect = name.parse().ok().filter(|dialect: &Dialect| dialect.is_classic())?;
        Some((dialect, text.len() - header.len()..text.len() - rest.len() + name.len()))
    }

    pub(crate) fn lexicon(self) -> Lexicon {
        match self {
            Self::R6rs | Self::R7rs | Self::Sicp => Lexicon::Standard,
            Self::Mit => Lexicon::Mit,
            Self::Scm => Lexicon::Scm,
            Self::MzScheme => Lexicon::MzScheme,
        }
    }

    /// What a program that has no `import` form is given.
    pub(crate) fn imports(self) -> &'static str {
        match self {
            Self::R6rs => {
                "(rnrs) (rnrs mutable-pairs) (rnrs mutable-strings) (rnrs r5rs) (rnrs eval) \
                 (schemite)"
            }
            Self::R7rs => {
                "(scheme base) (scheme case-lambda) (scheme char) (scheme complex) (scheme cxr) \
                 (scheme eval) (scheme file) (scheme inexact) (scheme lazy) (scheme load) \
                 (scheme process-context) (scheme read) (scheme repl) (scheme time) (scheme write)"
            }
            Self::Mit => "(mit)",
            Self::Sicp => "(sicp)",
            Self::Scm => "(scm)",
            Self::MzScheme => "(mzscheme)",
        }
    }

    /// The rules for a program that has its own imports.
    pub(crate) fn rules(self) -> Rules {
        match self {
            Self::R6rs => Rules::Strict,
            Self::R7rs => Rules::Relaxed,
            Self::Mit | Self::Sicp | Self::Scm | Self::MzScheme => Rules::Mutable,
        }
    }

    /// Whether it is from before libraries, and so has a mutable top level.
    pub(crate) fn is_classic(self) -> bool {
        self.rules() == Rules::Mutable
    }
}

impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Dialect {
    type Err = crate::Diagnostic;

    fn from_str(name: &str) -> Result<Dialect, Self::Err> {
        Dialect::ALL.iter().copied().find(|dialect| dialect.name() == name).ok_or_else(|| {
            let names: Vec<_> = Dialect::ALL.iter().map(|dialect| dialect.name()).collect();
            let message = format!("`{name}` is not a dialect; they are {}", names.join(", "));
            crate::Diagnostic::general(message)
        })
    }
}
