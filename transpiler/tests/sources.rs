//! Finding and reading source files as people arrange and save them.

use schemite_transpiler::source::{Encoding, SearchPath, library_files};
use schemite_transpiler::{BuiltIns, Diagnostic, Session};
use std::path::{Path, PathBuf};

/// A fresh folder, which is removed at the end of the test.
struct Tree(PathBuf);

impl Tree {
    fn new(name: &str) -> Tree {
        let name = format!("{name} é {}", std::process::id());
        let root = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
        std::fs::create_dir_all(&root).unwrap();
        Tree(root)
    }

    fn add(&self, path: &str, content: impl AsRef<[u8]>) -> PathBuf {
        let path = self.0.join(path);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(&path, content).unwrap();
        path
    }

    /// Adds a library called `name` whose one export is `mark`.
    fn add_library(&self, path: &str, name: &str, mark: &str) {
        self.add(path, library(name, mark));
    }

    /// Expands a program. The only built-in libraries are `(base)` and `(srfi 1)`.
    fn expand(&self, program: impl AsRef<[u8]>) -> Result<(), Box<Diagnostic>> {
        const SOURCES: &[(&str, &str)] = &[
            (
                "(base)",
                "(library (base) (export if include include-ci) (import (schemite syntax)))",
            ),
            ("(srfi 1)", "(library (srfi 1) (export (rename (if ours))) (import (base)))"),
        ];
        let path = SearchPath::new(vec![self.0.clone()]);
        let source = path.read(&self.add("program.sps", program))?;
        Session::run(BuiltIns { compiled: &[], sources: SOURCES }, path, |session| {
            session.load(vec![source]).map(drop).map_err(|mut errors| errors.0.remove(0).into())
        })
    }

    fn assert_finds(&self, name: &str, mark: &str) {
        assert_eq!(self.expand(format!("(import (only {name} {mark}))")), Ok(()), "{name}");
    }

    fn text(&self, bytes: &[u8], encoding: Encoding) -> Result<String, Box<Diagnostic>> {
        let path = SearchPath::default().with_encoding(encoding);
        Ok(path.read(&self.add("text.sps", bytes))?.text)
    }
}

impl Drop for Tree {
    fn drop(&mut self) {
        std::fs::remove_dir_all(&self.0).unwrap();
    }
}

fn library(name: &str, mark: &str) -> String {
    format!("(library {name} (export (rename (if {mark}))) (import (base)))\n")
}

#[test]
fn libraries_are_found_in_every_layout() {
    let tree = Tree::new("layouts");
    let layouts = [
        ("a/plain.sls", "(a plain)"),
        ("a/seven.sld", "(a seven)"),
        ("a/chez.ss", "(a chez)"),
        ("a/guile.scm", "(a guile)"),
        ("a/folder/main.sls", "(a folder)"),
        ("srfi/%3a200.sls", "(srfi :200)"),
        ("srfi/%3A201/let%2A.sls", "(srfi :201 let*)"),
        ("srfi/202.sld", "(srfi 202)"),
        ("a/café.sls", "(a café)"),
        ("src/misnamed.scm", "(any name (1 2))"),
        (".akku/lib/installed/thing.sls", "(installed thing)"),
    ];
    layouts.iter().for_each(|(path, name)| tree.add_library(path, name, "x"));
    tree.add("several.sls", library("(first)", "x") + &library("(second)", "y"));
    layouts.iter().for_each(|(_, name)| tree.assert_finds(name, "x"));
    tree.assert_finds("(second)", "y");
    let probe = "(cond-expand ((library (any name)) (import (absent))) (else (import (base))))";
    assert_eq!(tree.expand(probe), Ok(()));
}

#[test]
fn the_right_file_wins() {
    let tree = Tree::new("rivals");
    tree.add_library("a.sls", "(a)", "portable");
    tree.add_library("a.schemite.sls", "(a)", "own");
    tree.add_library("lib/b.guile.sls", "(b)", "foreign");
    tree.add_library("lib/b.sls", "(b)", "portable");
    tree.add_library(".akku/lib/srfi/%3a1.sls", "(srfi :1)", "installed");
    tree.add("base.scm", "(display \"a program, not a library\")");
    tree.assert_finds("(a)", "own");
    tree.assert_finds("(b)", "portable");
    for name in ["(srfi 1)", "(srfi :1)", "(srfi :1 lists)", "(srfi srfi-1)", "(scheme list)"] {
        tree.assert_finds(name, "ours");
    }
    tree.add_library("srfi/1.sld", "(srfi 1)", "theirs");
    tree.assert_finds("(srfi 1)", "theirs");

    tree.add_library("c.sls", "(c)", "x");
    tree.add_library("c.sld", "(c)", "x");
    tree.add("d.sls", "(library (d) unclosed");
    let files = library_files(&tree.0).unwrap();
    let expected = ["a.schemite.sls", "c.sls", "d.sls", "lib/b.sls", "srfi/1.sld"];
    assert_eq!(files, expected.map(|path| tree.0.join(path)));
}

#[test]
fn a_missing_library_is_explained() {
    let tree = Tree::new("missing");
    tree.add_library("typo.sls", "(tpyo)", "x");
    tree.add_library("compat.ikarus.sls", "(compat)", "x");
    tree.add_library("old/copy.sls", "(twice)", "x");
    tree.add_library("new/copy.sls", "(twice)", "y");
    tree.add("broken.scm", "(library (broken)\n  (export \"x");
    let explanation = |name| tree.expand(format!("(import {name})")).unwrap_err().to_string();
    assert!(explanation("(typo)").ends_with("typo.sls defines (tpyo)"));
    assert!(explanation("(compat)").ends_with("another Scheme; write compat.schemite.sls"));
    assert!(explanation("(twice)").contains("copy.sls define the library (twice)"));
    assert!(explanation("(broken)").contains("broken.scm:2:11"));
    assert!(explanation("(no such)").contains("looked for no/such.sls"));
}

#[test]
fn a_file_reads_the_same_however_it_was_saved() {
    let (tree, text) = (Tree::new("saved"), "(a \"é\n𝄞\") ; b\n");
    let marked = format!("\u{FEFF}{text}");
    let savings: [Vec<u8>; 10] = [
        marked.clone().into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        format!("{text}\u{1A}").into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
        marked.chars().flat_map(|c| u32::from(c).to_be_bytes()).collect(),
    ];
    for bytes in savings {
        assert_eq!(tree.text(&bytes, Encoding::Utf8).as_deref(), Ok(text), "{bytes:?}");
    }
    assert_eq!(tree.expand("#!/usr/bin/env scheme-script\r(import\x0C(base)) ; end"), Ok(()));
}

#[test]
fn stray_bytes_matter_only_outside_comments() {
    let tree = Tree::new("stray");
    assert_eq!(tree.expand(b"; Andr\xE9\n(import #| \xFF |# (base))"), Ok(()));
    for bytes in [&b"; \xE9\r\n(a \"\xE9\")"[..], b"\n(a b\xE9)", b"\n(#\\a\xE9)"] {
        let error = tree.text(bytes, Encoding::Utf8).unwrap_err();
        assert_eq!(error.place.map(|place| (place.line, place.column)), Some((2, 5)));
        assert!(error.message.contains("UTF-8") && error.help.unwrap().contains("--encoding"));
    }
    assert_eq!(tree.expand(b"(a\n; \xE9").unwrap_err().message, "this list is never closed");
}

#[test]
fn a_legacy_encoding_can_be_named() {
    let tree = Tree::new("legacy");
    let text = |bytes, name: &str| tree.text(bytes, name.parse().unwrap()).unwrap();
    assert_eq!(text(b"\x80\x9F\xE9", "CP1252"), "€Ÿé");
    assert_eq!(text(b"a\x80\xE9", "ISO-8859-1"), "a\u{80}é");
    assert_eq!(text("é".as_bytes(), "latin-1"), "é");
    assert!(text(b"; -*- coding: latin-1-unix -*-\n\xE9", "utf-8").ends_with('é'));
    assert!("ebcdic".parse::<Encoding>().is_err());
}

#[test]
fn a_file_that_includes_itself_is_an_error() {
    let tree = Tree::new("cycle");
    tree.add("in/a.scm", "(if (include \"b.scm\") (include \"b.scm\"))");
    tree.add("in/b.scm", "(include \"../in/a.scm\")");
    tree.add("declarations.scm", "(include-library-declarations \"declarations.scm\")");
    for program in [
        "(library (a) (export) (import (base)) (include \"in/a.scm\"))",
        "(define-library (a) (include-library-declarations \"declarations.scm\"))",
    ] {
        let error = tree.expand(program).unwrap_err();
        assert!(error.message.ends_with(".scm includes itself"), "{error}");
    }
    tree.add("one.scm", "1");
    let twice = "(library (a) (export) (import (base)) (include \"one.scm\" \"one.scm\"))";
    assert_eq!(tree.expand(twice), Ok(()));
}

#[test]
fn folding_case_moves_no_position() {
    let tree = Tree::new("folding");
    tree.add("loud.scm", "(IF 1 Missing)");
    let library = "(library (a) (export) (import (base)) (include-ci \"loud.scm\"))";
    let error = tree.expand(library).unwrap_err();
    assert!(error.summary().ends_with("loud.scm:1:7: `missing` is not bound"), "{error}");
}

#[test]
#[cfg(unix)]
fn a_file_without_end_is_an_error() {
    let error = SearchPath::default().read(Path::new("/dev/zero")).unwrap_err();
    assert_eq!(error.message, "cannot read /dev/zero: it is over 256 MB");
}
