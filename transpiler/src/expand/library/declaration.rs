//! Takes apart the forms of libraries and programs.

use crate::Dialect;
use crate::diagnostic::{Problem, Result};
use crate::dialect::Rules;
use crate::expand::Libraries;
use crate::expand::classic::each_part;
use crate::expand::modules::names_module;
use crate::expand::{BodyKind, features};
use crate::source::language::{Header, chooses_imports};
use crate::source::{guile_modules, keyword_form};
use schemite_runtime::reader::{Atom, Lexicon};
use schemite_runtime::syntax::{Datum, Identifier, Syntax};

/// A library or program whose body is not yet expanded.
pub struct Declaration {
    pub rules: Rules,
    pub dialect: Dialect,
    pub kind: BodyKind,
    pub imports: Vec<Syntax>,
    /// How many of those come from the dialect. They are first.
    pub implicit_imports: usize,
    /// See [`Library::excuses_unbound`](super::Library::excuses_unbound).
    pub excuses_unbound: bool,
    /// Whether it is a module of Guile or Racket, whose body says what it exports.
    pub is_module: bool,
    /// Each export's name inside the library, and outside.
    pub exports: Vec<(Syntax, Syntax)>,
    /// Import sets whose names are all exported, as by `(export (import set ...))`.
    pub passed_on: Vec<Syntax>,
    /// Whether a mutable top level exports every variable that it defines.
    pub exports_definitions: bool,
    pub body: Vec<Syntax>,
}

/// An import spec and the sets inside it, each as its first word and the rest.
fn layers(import: &Syntax) -> impl Iterator<Item = (&str, &[Syntax])> {
    let sets = std::iter::successors(Some(import), |set| keyword_form(set)?.1.first());
    sets.filter_map(keyword_form)
}

pub fn mentions_r7rs(import: &Syntax) -> bool {
    layers(import).any(|(head, _)| head == "scheme") && !mentions_chez(import)
}

pub fn mentions_chez(import: &Syntax) -> bool {
    layers(import).any(|layer| matches!(layer, ("chezscheme" | "scheme", [])))
}

/// Whether `import` is of a Scheme that has more names than schemite's library for it.
pub fn mentions_partial_library(import: &Syntax) -> bool {
    mentions_chez(import)
        || layers(import).any(|layer| matches!(layer, ("racket" | "rackunit", [])))
}

/// Which of two imports gives way where they differ: R6RS to Chez Scheme, and both to a SRFI.
pub fn precedence(import: &Syntax) -> u8 {
    match layers(import).any(|(head, _)| head == "srfi") {
        true => 2,
        false => mentions_chez(import).into(),
    }
}

impl Declaration {
    fn new(rules: Rules, kind: BodyKind) -> Declaration {
        let (imports, exports, passed_on, exports_definitions, body) = Default::default();
        Declaration {
            rules,
            dialect: Dialect::default(),
            kind,
            imports,
            implicit_imports: 0,
            excuses_unbound: false,
            is_module: false,
            exports,
            passed_on,
            exports_definitions,
            body,
        }
    }

    /// Any number of `import` forms, then a body. With no imports it has `default_imports`; in a
    /// classic dialect it has them anyway, first.
    pub fn of_program(
        libraries: &Libraries,
        dialect: Dialect,
        forms: &[Syntax],
        default_imports: &str,
    ) -> Result<Declaration> {
        let mut program =
            Declaration { dialect, ..Declaration::new(dialect.rules(), BodyKind::Program) };
        let mut pending: Vec<Syntax> = forms.iter().rev().cloned().collect();
        while let Some(form) = pending.pop() {
            // R7RS programs are written for prompts too, which take an import anywhere.
            let may_import =
                || program.body.is_empty() || program.imports.iter().any(mentions_r7rs);
            match keyword_form(&form) {
                Some(("import", sets))
                    if may_import() && !(dialect.is_classic() && sets.iter().any(names_module)) =>
                {
                    program.imports.extend_from_slice(sets)
                }
                Some(("cond-expand", clauses)) if chooses_imports(&form) && may_import() => {
                    let chosen = features::choose(libraries, dialect, clauses)?;
                    pending.extend(chosen.iter().rev().cloned());
                }
                _ => program.body.push(form),
            }
        }
        if dialect.is_classic() {
            let implicit = crate::source::read(dialect.imports(), 0)?;
            program.implicit_imports = implicit.len();
            program.imports.splice(..0, implicit);
        } else if program.imports.is_empty() || program.imports.iter().any(mentions_r7rs) {
            program.rules = Rules::Relaxed;
        }
        if program.imports.is_empty() {
            program.imports = crate::source::read(default_imports, 0)?;
        }
        Ok(program)
    }

    /// Gives a program in R7RS the top level that its writer will have had. That is mutable if the
    /// program can name it.
    pub fn loosen_if_r7rs(&mut self) {
        if self.rules != Rules::Relaxed || !self.imports.iter().any(mentions_r7rs) {
            return;
        }
        let mut names_top_level = false;
        for form in &self.body {
            each_part(form, |part| {
                let name = part.as_identifier().map(|identifier| &*identifier.name);
                names_top_level |= matches!(name, Some("load" | "interaction-environment"));
            });
        }
        match names_top_level {
            true => (self.rules, self.dialect) = (Rules::Mutable, Dialect::R7rs),
            false => self.excuses_unbound = true,
        }
    }

    pub fn of_library(libraries: &Libraries, form: &Syntax) -> Result<Declaration> {
        match keyword_form(form) {
            _ if let Some(body) = guile_modules::body(form) => {
                let file = libraries.sources.map.file(form.position().file);
                let named = file.and_then(|file| Header::of(&file.source.text).named());
                let dialect = named.filter(|it| it.is_racket()).unwrap_or(Dialect::Guile);
                let module = Declaration::of_program(libraries, dialect, body, "")?;
                Ok(Declaration { is_module: true, exports_definitions: true, ..module })
            }
            Some(("define-library", [_, declarations @ ..])) => {
                let mut library = Declaration::new(Rules::Relaxed, BodyKind::Program);
                library.excuses_unbound = true;
                library.declare(libraries, declarations).map(|()| library)
            }
            Some((_, [_, exports, imports, body @ ..]))
                if let Some(("export", exports)) = keyword_form(exports)
                    && let Some(("import", imports)) = keyword_form(imports) =>
            {
                let mut library = Declaration::new(Rules::Strict, BodyKind::Library);
                (library.imports, library.body) = (imports.to_vec(), body.to_vec());
                library.excuses_unbound = imports.iter().any(mentions_chez);
                exports.iter().try_for_each(|spec| library.export(spec)).map(|()| library)
            }
            _ => Err(Problem::new(form.position(), "malformed `library`").with_help(
                "write it as (library (name ...) (export name ...) (import library ...) body ...)"
                    .to_owned(),
            )),
        }
    }

    pub fn export(&mut self, spec: &Syntax) -> Result<()> {
        let is_name = |syntax: &Syntax| syntax.as_identifier().is_some();
        let pairs = match keyword_form(spec) {
            _ if is_name(spec) => {
                self.exports.push((spec.clone(), spec.clone()));
                Vec::new()
            }
            Some(("import", sets)) => {
                self.passed_on.extend_from_slice(sets);
                Vec::new()
            }
            Some(("rename", pair @ [inner, _])) if is_name(inner) => vec![pair],
            Some(("rename", pairs)) => {
                pairs.iter().map(|pair| pair.as_list().unwrap_or_default()).collect()
            }
            _ => vec![&[][..]],
        };
        for pair in pairs {
            self.exports.push(match pair {
                [inner, outer] if is_name(inner) && is_name(outer) => {
                    (inner.clone(), outer.clone())
                }
                _ => {
                    return Err(Problem::new(spec.position(), "malformed export")
                        .with_help("write a name, or (rename (inner outer) ...)".to_owned()));
                }
            });
        }
        Ok(())
    }

    /// Takes in the declarations of a `define-library`.
    fn declare(&mut self, libraries: &Libraries, declarations: &[Syntax]) -> Result<()> {
        for declaration in declarations {
            let include =
                |files, lexicon| libraries.sources.include(files, lexicon, declaration.position());
            match keyword_form(declaration) {
                _ if crate::stack::is_exhausted() => {
                    return Err(Problem::new(
                        declaration.position(),
                        "the declarations nest too deeply",
                    ));
                }
                Some(("export", specs)) => specs.iter().try_for_each(|spec| self.export(spec))?,
                Some(("import", sets)) => self.imports.extend_from_slice(sets),
                Some(("begin", forms)) => self.body.extend_from_slice(forms),
                Some(("cond-expand", clauses)) => {
                    self.declare(libraries, features::choose(libraries, self.dialect, clauses)?)?
                }
                Some(("include", files)) => {
                    self.body.append(&mut include(files, Lexicon::Standard)?)
                }
                Some(("include-ci", files)) => {
                    self.body.append(&mut include(files, Lexicon::Folded)?)
                }
                Some(("include-library-declarations", files)) => {
                    self.declare(libraries, &include(files, Lexicon::Standard)?)?;
                }
                // How a `cond-expand` commonly says that it knows no clause for this Scheme.
                Some(("error" | "syntax-error", [message, ..]))
                    if let Datum::Atom(Atom::String(message)) = message.datum() =>
                {
                    return Err(Problem::new(declaration.position(), &**message));
                }
                _ => {
                    return Err(Problem::new(
                        declaration.position(),
                        "this is not a library declaration",
                    )
                    .with_help("definitions go inside (begin ...)".to_owned()));
                }
            }
        }
        Ok(())
    }

    /// Whether it is in the Nausicaa language, and not only a user of some of its libraries.
    pub fn is_nausicaa(&self) -> bool {
        self.imports.iter().flat_map(layers).any(|layer| matches!(layer, ("nausicaa", [])))
    }

    /// Makes the body that of one exported procedure, `name`, with these parameters.
    pub fn enclose(&mut self, name: &str, parameters: &[&str]) {
        let position = self.body.first().map(Syntax::position).unwrap_or_default();
        let word = |name: &str| Syntax::new(Datum::Identifier(Identifier::new(name)), position);
        let header = [name].iter().chain(parameters).map(|name| word(name)).collect();
        let start = [word(ENCLOSING_KEYWORD), Syntax::list(header, None, position)];
        self.body = vec![Syntax::list(
            start.into_iter().chain(self.body.drain(..)).collect(),
            None,
            position,
        )];
        self.exports = vec![(word(name), word(name))];
        self.exports_definitions = true;
        if self.rules == Rules::Strict {
            self.rules = Rules::Relaxed;
        }
    }
}

/// What `define` is called in [`Declaration::enclose`], whatever the body imports.
pub const ENCLOSING_KEYWORD: &str = " define";
