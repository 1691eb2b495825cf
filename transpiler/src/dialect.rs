//! Dialects. Each is a lexical syntax, a library and a rule for the top level.

use schemite_runtime::reader::Lexicon;
use std::fmt;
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
    /// Chez Scheme.
    Chez,
    /// GNU Guile.
    Guile,
    /// Today's MIT/GNU Scheme.
    MitGnu,
    /// The part of Racket that textbook exercises use.
    Racket,
    /// A file that gives no sign of its language: R6RS, and the names of other Schemes in reserve.
    #[doc(hidden)]
    Plain,
    /// The same, where a file's ending or its imports suggest Chez Scheme.
    #[doc(hidden)]
    PlainChez,
    /// The same, folding case, under `#lang r5rs`.
    #[doc(hidden)]
    LangR5rs,
    /// SICP as Racket runs it, under `#lang sicp`.
    #[doc(hidden)]
    LangSicp,
    /// Racket under `#lang scheme`, which shows values without a quotation mark.
    #[doc(hidden)]
    LangScheme,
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
    pub const ALL: &[Dialect] = &[
        Self::R6rs,
        Self::R7rs,
        Self::Mit,
        Self::Sicp,
        Self::Scm,
        Self::MzScheme,
        Self::Chez,
        Self::Guile,
        Self::MitGnu,
        Self::Racket,
    ];

    /// What `--dialect` calls it.
    pub fn name(self) -> &'static str {
        match self {
            Self::R6rs => "r6rs",
            Self::R7rs => "r7rs",
            Self::Mit => "mit",
            Self::Sicp | Self::LangSicp => "sicp",
            Self::Scm => "scm",
            Self::MzScheme => "mzscheme",
            Self::Chez => "chez",
            Self::Guile => "guile",
            Self::MitGnu => "mit-gnu",
            Self::Racket | Self::LangScheme => "racket",
            Self::Plain => "plain",
            Self::PlainChez => "plain-chez",
            Self::LangR5rs => "r5rs",
        }
    }

    /// A line that says who wants it.
    pub fn summary(self) -> &'static str {
        match self {
            Self::R6rs => "R6RS, or R7RS in a program that imports its libraries",
            Self::R7rs => "R7RS-small",
            Self::Mit => "1980s MIT 6.001 code, where () is false; not today's MIT/GNU Scheme",
            Self::Sicp | Self::LangSicp => {
                "Programs from SICP's second edition: mit's library under today's rules"
            }
            Self::Scm => "Aubrey Jaffer's SCM, with SLIB",
            Self::MzScheme => "MzScheme, from before Racket, without modules",
            Self::Chez => "Chez Scheme, without its C interface and threads",
            Self::Guile => "GNU Guile, without GOOPS and its C interface",
            Self::MitGnu => "Today's MIT/GNU Scheme",
            Self::Racket | Self::LangScheme => "The part of Racket that textbook exercises use",
            Self::Plain | Self::PlainChez | Self::LangR5rs => "A file with no header",
        }
    }

    pub(crate) fn lexicon(self) -> Lexicon {
        match self {
            Self::R6rs | Self::R7rs | Self::Sicp | Self::LangSicp => Lexicon::Standard,
            Self::Plain | Self::PlainChez => Lexicon::Standard,
            Self::MitGnu | Self::LangR5rs => Lexicon::Folded,
            Self::Chez => Lexicon::Chez,
            Self::Guile => Lexicon::Guile,
            Self::Racket | Self::LangScheme => Lexicon::Racket,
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
            Self::Sicp | Self::LangSicp => "(sicp)",
            Self::Scm => "(scm)",
            Self::MzScheme => "(mzscheme)",
            Self::Chez => "(chezscheme)",
            Self::Guile => "(guile)",
            Self::MitGnu => "(mit-gnu)",
            Self::Racket | Self::LangScheme => "(racket)",
            Self::Plain | Self::LangR5rs => "(schemite internal plain base)",
            Self::PlainChez => "(schemite internal plain chez)",
        }
    }

    /// The libraries that are searched in turn for a name that a program uses and does not bind.
    pub(crate) fn reserve(self) -> &'static [&'static str] {
        const CUSTOMS: &str = "(schemite internal plain customs)";
        const RACKET: &str = "(schemite internal racket reserve)";
        match self {
            Self::Plain | Self::LangR5rs => &[CUSTOMS, "(mit-gnu)", "(chezscheme)", "(guile)"],
            Self::PlainChez => &["(chezscheme)", CUSTOMS],
            Self::LangSicp => &["(schemite internal racket sicp)", "(racket)", RACKET],
            Self::Racket | Self::LangScheme => &[RACKET],
            Self::Guile => &["(schemite internal guile reserve)"],
            Self::R7rs => &["(scheme r5rs)"],
            _ => &[],
        }
    }

    /// The library whose `print-values` shows the values of top-level expressions, if any.
    pub(crate) fn value_printer(self) -> Option<&'static str> {
        match self {
            Self::LangSicp | Self::LangScheme => Some("(schemite internal racket sicp)"),
            Self::Racket => Some("(schemite internal racket printing)"),
            _ => None,
        }
    }

    /// What `cond-expand` finds true in it, and in no other.
    pub(crate) fn features(self) -> &'static [&'static str] {
        match self {
            Self::Chez => &["chez", "chezscheme"],
            Self::Guile => &["guile", "guile-2", "guile-2.2", "guile-3", "guile-3.0"],
            Self::MitGnu => &["mit"],
            _ => &[],
        }
    }

    /// Whether `#:name` is a constant.
    pub(crate) fn has_keywords(self) -> bool {
        matches!(self, Self::Guile | Self::Racket | Self::LangScheme)
    }

    /// Whether a file is one of Racket's modules, and can `require` others.
    pub(crate) fn is_racket(self) -> bool {
        matches!(self, Self::Racket | Self::LangScheme | Self::LangSicp)
    }

    /// Whether a call evaluates its operands from the last to the first, as programs come to expect.
    pub(crate) fn evaluates_backwards(self) -> bool {
        self == Self::MitGnu
    }

    /// Whether it is one of the Schemes of the past, whose programs often leave names undefined.
    pub(crate) fn is_historical(self) -> bool {
        matches!(self, Self::Mit | Self::Sicp | Self::LangSicp | Self::Scm | Self::MzScheme)
    }

    /// Whether it is what a file gets that does not name its language.
    pub(crate) fn is_plain(self) -> bool {
        matches!(self, Self::Plain | Self::PlainChez)
    }

    /// The dialect whose top level is called `name`, whether or not a user can choose it.
    pub(crate) fn of_top_level(name: &str) -> Result<Dialect, crate::Diagnostic> {
        let mut unlisted = [Self::Plain, Self::PlainChez, Self::LangR5rs].into_iter();
        unlisted.find(|dialect| dialect.name() == name).map_or_else(|| name.parse(), Ok)
    }

    /// The rules for a program that has its own imports.
    pub(crate) fn rules(self) -> Rules {
        match self {
            Self::R6rs => Rules::Strict,
            Self::R7rs => Rules::Relaxed,
            _ => Rules::Mutable,
        }
    }

    /// Whether it has the mutable top level and the loose syntax of the time before libraries.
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
