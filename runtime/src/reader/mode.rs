//! The switches by which dialects differ in their lexical syntax.

use super::characters;

/// Whose lexical syntax a text is in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lexicon {
    /// That of R6RS and R7RS.
    Standard,
    /// The same, as after `#!fold-case`.
    Folded,
    /// That of MIT 6.001.
    Mit,
    /// That of SCM.
    Scm,
    /// That of MzScheme.
    MzScheme,
    /// That of Chez Scheme.
    Chez,
    /// That of Guile.
    Guile,
    /// That of Racket.
    Racket,
}

impl Lexicon {
    pub(crate) fn mode(self) -> Mode {
        if self == Lexicon::Folded {
            return Mode { fold_case: true, ..Lexicon::Standard.mode() };
        }
        let fold_case = matches!(self, Lexicon::Mit | Lexicon::Scm);
        let foreign_words = !matches!(self, Lexicon::Mit | Lexicon::Scm | Lexicon::MzScheme);
        let bar_quotes = self != Lexicon::Guile;
        Mode { lexicon: self, fold_case, foreign_words, bar_quotes, ..Mode::LENIENT }
    }

    /// Whether braces enclose lists, `#"` starts a byte string, and escapes are as in C.
    pub(crate) fn is_plt(self) -> bool {
        matches!(self, Lexicon::MzScheme | Lexicon::Racket)
    }
}

/// What the lexer accepts beyond R6RS.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Mode {
    /// Any word that is not a number is an identifier, as `1+` and `@x` are, and a quotation mark
    /// ends one.
    pub loose_identifiers: bool,
    /// `|two words|` is an identifier.
    pub bar_quotes: bool,
    /// `#true`, `#false`, `#u8(`, `#\null`, `\X41;` and the like.
    pub other_spellings: bool,
    /// `#0=` and `#0#`.
    pub datum_labels: bool,
    /// `#!fold-case` and `#!no-fold-case` are understood.
    pub case_directives: bool,
    /// `#:key`, `#!optional`, `#%name` and `##name` are identifiers and `#!eof` is a datum. What
    /// still cannot be read is passed over inside a `cond-expand`: see [`super::UNREADABLE`].
    pub foreign_words: bool,
    /// Identifiers are read in lower case.
    pub fold_case: bool,
    /// Whose characters, escapes and `#` forms are understood besides.
    pub lexicon: Lexicon,
}

impl Mode {
    /// R6RS and nothing else.
    pub const R6RS: Mode = Mode {
        loose_identifiers: false,
        bar_quotes: false,
        other_spellings: false,
        datum_labels: false,
        case_directives: false,
        foreign_words: false,
        fold_case: false,
        lexicon: Lexicon::Standard,
    };

    /// R6RS, and the common extensions that change the meaning of no R6RS text.
    pub const LENIENT: Mode = Mode {
        loose_identifiers: true,
        bar_quotes: true,
        other_spellings: true,
        datum_labels: true,
        case_directives: true,
        foreign_words: false,
        fold_case: false,
        lexicon: Lexicon::Standard,
    };

    /// Whether `c` ends a word. In R7RS a bar does; in the older dialects it quotes a part of one.
    #[inline]
    pub fn is_delimiter(self, c: char) -> bool {
        match c {
            '#' => self.lexicon == Lexicon::Standard,
            '|' => self.lexicon == Lexicon::Standard && self.bar_quotes,
            '{' | '}' => self.lexicon.is_plt(),
            '\'' | '`' | ',' => self.loose_identifiers && self.lexicon != Lexicon::Guile,
            _ => characters::is_delimiter(c),
        }
    }

    /// Whether `c` is the letter before the hexadecimal code of a character.
    pub fn marks_hex(self, c: char) -> bool {
        c == 'x' || c == 'X' && self.other_spellings
    }

    /// The mode that follows `#!name`, if this one knows that directive.
    pub fn after_directive(self, name: &str) -> Option<Mode> {
        match name {
            "r6rs" if self.lexicon == Lexicon::Guile => Some(self),
            "r6rs" => Some(Mode::R6RS),
            "chezscheme" if self.foreign_words || self == Mode::R6RS => Some(Lexicon::Chez.mode()),
            "r7rs" if self.other_spellings => Some(self),
            "fold-case" if self.case_directives => Some(Mode { fold_case: true, ..self }),
            "no-fold-case" if self.case_directives => Some(Mode { fold_case: false, ..self }),
            _ => None,
        }
    }
}
