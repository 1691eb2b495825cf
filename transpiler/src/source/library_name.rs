//! The names and versions of libraries.

use crate::diagnostic::{Problem, Result};
use schemite_runtime::printer;
use schemite_runtime::reader::Atom;
use schemite_runtime::syntax::{Datum, Name, Syntax, mix};

/// The SRFIs that R7RS-large has adopted as `(scheme name)`.
const R7RS_LARGE: &[(&str, u32)] = &[
    ("bitwise", 151),
    ("box", 111),
    ("charset", 14),
    ("comparator", 128),
    ("division", 141),
    ("ephemeron", 124),
    ("fixnum", 143),
    ("flonum", 144),
    ("generator", 158),
    ("hash-table", 125),
    ("list", 1),
    ("mapping", 146),
    ("regex", 115),
    ("set", 113),
    ("sort", 132),
    ("stream", 41),
    ("vector", 133),
];

/// Tells a library from all others in a session.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct LibraryId {
    /// The name as it is written, without a version. That of a program has no parentheses.
    pub name: Name,
    /// Whether it comes with schemite. A user's library may have the same name.
    pub built_in: bool,
}

impl LibraryId {
    pub(crate) fn stable_hash(&self) -> u64 {
        mix(self.name.stable_hash(), self.built_in.into())
    }

    /// The words of the name.
    pub fn parts(&self) -> Vec<&str> {
        self.name.trim_start_matches('(').trim_end_matches(')').split(' ').collect()
    }
}

/// A library's name as a form gives it.
pub struct Reference {
    pub parts: Vec<String>,
    /// A version, or what a version must satisfy.
    pub version: Option<Syntax>,
}

pub fn integer(syntax: &Syntax) -> Option<i64> {
    if let Datum::Atom(Atom::Number(n)) = syntax.datum() { n.as_i64() } else { None }
}

fn natural(syntax: &Syntax) -> Option<u64> {
    integer(syntax)?.try_into().ok()
}

/// The head of a list that starts with an identifier, and the rest.
pub fn keyword_form(syntax: &Syntax) -> Option<(&str, &[Syntax])> {
    let (head, rest) = syntax.as_list()?.split_first()?;
    Some((&head.as_identifier()?.name, rest))
}

/// The name in a form, if it is that of a library.
pub fn declared_name(form: &Syntax) -> Option<Result<Reference>> {
    match keyword_form(form)? {
        ("library" | "define-library" | super::guile_modules::MODULE, rest) => {
            Some(Reference::parse(rest.first().unwrap_or(form)))
        }
        _ => None,
    }
}

impl Reference {
    pub fn parse(syntax: &Syntax) -> Result<Reference> {
        let (words, version) = match syntax.as_list().unwrap_or_default() {
            [words @ .., version] if version.as_list().is_some() => (words, Some(version.clone())),
            words => (words, None),
        };
        let word = |word: &Syntax| match word.as_identifier() {
            Some(identifier) => Some(identifier.name.to_string()),
            None => natural(word).map(|n| n.to_string()),
        };
        match words.iter().map(word).collect::<Option<Vec<_>>>() {
            Some(parts) if !parts.is_empty() => Ok(Reference { parts, version }),
            _ => Err(Problem::new(syntax.position(), "malformed library name")
                .with_help("write it as a list of names, such as (rnrs lists)".to_owned())),
        }
    }

    pub fn name(&self) -> Name {
        let spell = |part: &String| {
            let mut text = String::new();
            match part.parse::<u64>() {
                Ok(_) => text.push_str(part),
                Err(_) => printer::write_symbol(part, &mut text),
            }
            text
        };
        Name::new(&format!("({})", self.parts.iter().map(spell).collect::<Vec<_>>().join(" ")))
    }

    /// The name among the built-in libraries, where `(srfi :1 lists)`, `(srfi srfi-1)` and
    /// `(scheme list)` are all `(srfi 1)`.
    pub fn built_in_name(&self) -> Name {
        match &self.parts[..] {
            [srfi, number, kind] if srfi == "srfi" && number == ":160" => {
                Name::new(&format!("(srfi 160 {kind})"))
            }
            [srfi, number] | [srfi, number, _] if srfi == "srfi" && number.starts_with(':') => {
                Name::new(&format!("(srfi {})", &number[1..]))
            }
            [srfi, name]
                if srfi == "srfi"
                    && let Some(number) = name.strip_prefix("srfi-") =>
            {
                Name::new(&format!("(srfi {number})"))
            }
            [scheme, name]
                if scheme == "scheme"
                    && let Some((_, number)) = R7RS_LARGE.iter().find(|entry| entry.0 == name) =>
            {
                Name::new(&format!("(srfi {number})"))
            }
            [scheme, vector, kind] if scheme == "scheme" && vector == "vector" => {
                Name::new(&format!("(srfi 160 {kind})"))
            }
            [scheme] if scheme == "scheme" => Name::new("(chezscheme)"),
            _ => self.name(),
        }
    }

    /// The version, where this is the name that a library gives itself.
    pub fn own_version(&self) -> Result<Vec<u64>> {
        let parts = self.version.iter().flat_map(|version| version.as_list().unwrap_or_default());
        let malformed =
            |part: &Syntax| Problem::new(part.position(), "a version is a list of whole numbers");
        parts.map(|part| natural(part).ok_or_else(|| malformed(part))).collect()
    }

    pub fn accepts(&self, version: &[u64]) -> Result<bool> {
        let Some(wanted) = &self.version else { return Ok(true) };
        let fits = connect(wanted, &|wanted| {
            let parts = wanted.as_list()?;
            let each = parts
                .iter()
                .zip(version)
                .map(|(part, &n)| connect(part, &|part| part_fits(part, n)));
            Some(
                !each.collect::<Option<Vec<_>>>()?.contains(&false) && parts.len() <= version.len(),
            )
        });
        fits.ok_or_else(|| Problem::new(wanted.position(), "malformed version reference"))
    }
}

fn part_fits(wanted: &Syntax, part: u64) -> Option<bool> {
    match keyword_form(wanted) {
        Some((">=", [bound])) => Some(part >= natural(bound)?),
        Some(("<=", [bound])) => Some(part <= natural(bound)?),
        _ => Some(part == natural(wanted)?),
    }
}

/// The truth of `and`, `or` and `not` over what `simple` decides; `None` if it is malformed.
fn connect(condition: &Syntax, simple: &dyn Fn(&Syntax) -> Option<bool>) -> Option<bool> {
    let each =
        |all: &[Syntax]| all.iter().map(|one| connect(one, simple)).collect::<Option<Vec<_>>>();
    match keyword_form(condition) {
        _ if crate::stack::is_exhausted() => None,
        Some(("and", operands)) => Some(!each(operands)?.contains(&false)),
        Some(("or", operands)) => Some(each(operands)?.contains(&true)),
        Some(("not", [operand])) => Some(!connect(operand, simple)?),
        _ => simple(condition),
    }
}
