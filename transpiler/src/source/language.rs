//! Telling which language a file is in.

use super::{Source, keyword_form, read};
use crate::Dialect;
use crate::diagnostic::{Problem, Result};
use schemite_runtime::syntax::{Position, Syntax};
use std::ops::Range;

/// What a file says about itself before its first form.
#[derive(Default)]
pub struct Header<'a> {
    /// The `#!` lines that a shell reads.
    script: &'a str,
    /// A `#!name` or `#lang` line: the words that name the language, and where the whole is.
    language: Option<(&'a str, Range<usize>)>,
    /// Whether that was a `#lang` line.
    is_lang: bool,
}

/// The script header at the start of `text`. Guile's goes on to a `!#`.
fn script_header(text: &str) -> &str {
    if !text.starts_with("#!/") && !text.starts_with("#! ") {
        return "";
    }
    let mut ends = text.split_inclusive('\n').scan(0, |end, line| {
        *end += line.len();
        Some((line.trim_end(), *end))
    });
    let first = text.find('\n').unwrap_or(text.len());
    let closer = ends.find(|(line, _)| line.ends_with("!#") || line.starts_with('('));
    &text[..closer.filter(|(line, _)| !line.starts_with('(')).map_or(first, |(_, end)| end)]
}

fn past_comments(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        text = match text.as_bytes() {
            [b';', ..] => text.split_once('\n').map_or("", |(_, rest)| rest),
            [b'#', b'|', ..] => text.split_once("|#").map_or("", |(_, rest)| rest),
            _ => return text,
        };
    }
}

impl<'a> Header<'a> {
    pub fn of(text: &'a str) -> Header<'a> {
        let script = script_header(text);
        let rest = past_comments(&text[script.len()..]);
        let start = text.len() - rest.len();
        let is_end = |c: char| c.is_whitespace() || "(;".contains(c);
        let word = |text: &'a str| text.split(is_end).next().unwrap_or_default();
        let (name, length, is_lang) = if let Some(line) = rest.strip_prefix("#lang ") {
            let line = line.trim_start_matches(' ');
            let line = line.strip_prefix("planet ").unwrap_or(line);
            (word(line), rest.len() - line.len() + word(line).len(), true)
        } else if let Some(name) = rest.strip_prefix("#!").map(word)
            && (name == "chezscheme" || name.parse().is_ok_and(Dialect::is_classic))
        {
            (name, "#!".len() + name.len(), false)
        } else {
            return Header { script, ..Header::default() };
        };
        Header { script, language: Some((name, start..start + length)), is_lang }
    }

    /// The dialect that a `#!name` or `#lang` line names.
    pub fn named(&self) -> Option<Dialect> {
        match self.language.as_ref()?.0 {
            "chezscheme" => Some(Dialect::Chez),
            "sicp" | "neil/sicp" if self.is_lang => Some(Dialect::LangSicp),
            "r5rs" => Some(Dialect::LangR5rs),
            "racket/base" => Some(Dialect::Racket),
            "scheme" | "scheme/base" => Some(Dialect::LangScheme),
            name => name.parse().ok(),
        }
    }

    /// `text`, whose header this is, with spaces in place of that. It is the file numbered `file`.
    pub fn blanked(&self, text: &str, file: u32) -> Result<String> {
        let mut text = text.to_owned();
        text.replace_range(..self.script.len(), &" ".repeat(self.script.len()));
        if let Some((name, Range { start, end })) = self.language {
            if self.named().is_none() {
                let position = Position { file, start: start as u32, end: end as u32 };
                let message = format!("this is written in Racket's language `{name}`");
                let help = "the languages here are sicp, r5rs, r6rs, r7rs, racket and racket/base";
                return Err(Problem::new(position, message).with_help(help.to_owned()));
            }
            text.replace_range(start..end, &" ".repeat(end - start));
        }
        Ok(text)
    }

    /// Where it ends.
    #[cfg(feature = "editor")]
    pub fn end(&self) -> usize {
        self.language.as_ref().map_or(self.script.len(), |(_, bytes)| bytes.end)
    }

    fn script_words(&self) -> impl Iterator<Item = &'a str> {
        self.script.split(|c: char| c.is_whitespace() || "/\"'()".contains(c))
    }

    /// The dialect of the interpreter that the script header names.
    fn interpreter(&self) -> Option<Dialect> {
        self.script_words().find_map(|word| match word {
            "chez" | "chezscheme" | "chez-scheme" | "petite" | "--script" => Some(Dialect::Chez),
            "mit-scheme" => Some(Dialect::MitGnu),
            "scheme-r7rs" => Some(Dialect::R7rs),
            _ => word.starts_with("guile").then_some(Dialect::Guile),
        })
    }

    /// The procedure that a Guile script has called with its command line, as by `-e main`.
    pub fn entry_point(&self) -> Option<&'a str> {
        let line = self.script.split_once("-e ").filter(|_| self.script.contains("guile"))?.1;
        let line = line.trim_start();
        let name = match line.strip_prefix(['\'', '"']).unwrap_or(line) {
            reference if reference.starts_with("(@") => reference.split_once(')')?.1,
            module if module.starts_with('(') => "main",
            name => name,
        };
        name.split(|c: char| c.is_whitespace() || ")'\"".contains(c)).find(|word| !word.is_empty())
    }
}

/// Whether the first form in `text` that brings in names is one of Guile's.
pub fn has_guile_forms(text: &str) -> bool {
    const GUILE: [&str; 3] = ["use-modules", "define-module", "add-to-load-path"];
    const OTHERS: [&str; 3] = ["import", "library", "define-library"];
    fn decides<'a>(mut heads: impl Iterator<Item = &'a str>) -> bool {
        let first = heads.find(|head| GUILE.contains(head) || OTHERS.contains(head));
        first.is_some_and(|head| GUILE.contains(&head))
    }
    let heads = text.lines().filter_map(|line| line.strip_prefix('(')?.split_whitespace().next());
    // The lines may be in a comment. If the text is not standard, only they can tell.
    decides(heads)
        && read(text, 0).map_or(true, |forms| {
            decides(forms.iter().filter_map(keyword_form).map(|(head, _)| head))
        })
}

/// Whether `text` is written for Chez Scheme alone, and so may use its lexical syntax.
pub fn imports_chez(text: &str) -> bool {
    let is_import =
        |line: &str| line.split(';').next().is_some_and(|it| it.contains("(chezscheme)"));
    text.lines().any(is_import) && !text.contains("cond-expand")
}

/// The dialect that `source` must be read in, as far as its text shows before it is read.
pub fn evident_dialect(source: &Source) -> Option<Dialect> {
    let header = Header::of(&source.text);
    let text = header.blanked(&source.text, 0).ok()?;
    let has_imports =
        || ["(import", "(library", "(define-library"].iter().any(|start| starts_line(&text, start));
    (header.named().or_else(|| has_guile_forms(&text).then_some(Dialect::Guile)))
        .or_else(|| header.interpreter().filter(|_| !has_imports()))
}

pub fn has_chez_ending(source: &Source) -> bool {
    source.path.extension().is_some_and(|ending| ending == "ss")
}

fn starts_line(text: &str, start: &str) -> bool {
    text.lines().any(|line| line.starts_with(start))
}

/// The first word of the name of the library in an import spec, and whether all of it is imported.
fn imported_family(spec: &Syntax) -> Option<(&str, bool)> {
    let sets = std::iter::successors(Some(spec), |set| keyword_form(set)?.1.first());
    let words = Vec::from_iter(sets.filter_map(keyword_form));
    let is_whole = words.iter().all(|(word, _)| !matches!(*word, "only" | "prefix"));
    match words.last()? {
        ("scheme", []) => Some(("chezscheme", is_whole)),
        (family, _) => Some((family, is_whole)),
    }
}

/// The dialect of a program that shows none in its header, by its `forms` and its file's name.
pub fn dialect_of_forms(source: &Source, forms: &[Syntax]) -> Dialect {
    let imports = forms.iter().map_while(|form| keyword_form(form).filter(|it| it.0 == "import"));
    let imports = Vec::from_iter(imports.map(|(_, specs)| specs));
    let families = Vec::from_iter(imports.iter().copied().flatten().filter_map(imported_family));
    let has = |names: &[&str]| families.iter().any(|(family, _)| names.contains(family));
    let interpreter = Header::of(&source.text).interpreter().filter(|it| it.is_classic());
    match () {
        () if families.contains(&("chezscheme", true)) => Dialect::Chez,
        () if has(&["rnrs", "scheme", "nausicaa", "mit", "sicp", "scm", "mzscheme"]) => {
            Dialect::R6rs
        }
        () if imports.len() == forms.len() || forms.first().is_some_and(chooses_imports) => {
            Dialect::R6rs
        }
        () if has(&["guile", "ice-9"]) => Dialect::Guile,
        () if let Some(dialect) = interpreter => dialect,
        () if !imports.is_empty() || has_chez_ending(source) => Dialect::PlainChez,
        () => Dialect::Plain,
    }
}

/// Whether `form` is a `cond-expand` with an `import` in some clause.
pub fn chooses_imports(form: &Syntax) -> bool {
    let Some(("cond-expand", clauses)) = keyword_form(form) else { return false };
    let forms = clauses.iter().filter_map(Syntax::as_list).flatten();
    forms.filter_map(keyword_form).any(|(head, _)| head == "import")
}
