//! `crate --typed`: the signature file, its owner's edits, and changes to the Scheme.
//! The tests of the `schemite` crate call the functions.

use crate::{Desk, REPOSITORY};

const CONVERT: &str = "schemite crate a.sls -o out --typed --runtime-version 0.1.0";

fn library(exports: &str, body: &str) -> String {
    format!(
        "(library (a) (export make-point point-x norm size wipe! keep limit {exports}) (import (rnrs))
           (define-record-type point (fields x y))
           (define (norm p) (sqrt (* 1.0 (point-x p))))
           (define (size text) (string-length text))
           (define (wipe! bytes) (bytevector-fill! bytes 0))
           (define (keep f) (lambda () (f 1)))
           (define limit 300)
           {body})"
    )
}

fn converted(name: &str) -> Desk {
    let desk = Desk::new(name);
    desk.write("a.sls", &library("", "")).output(CONVERT);
    desk
}

#[test]
fn the_signatures_are_inferred_as_recorded() {
    let desk = Desk::new("inferred");
    let fixtures = format!("{REPOSITORY}/runtime/facade/scheme/typed");
    let convert = format!("schemite crate '{fixtures}' -o out --typed --runtime-version 0.1.0");
    desk.output(&format!("{convert}; diff '{fixtures}/signatures.txt' out/signatures.txt"));
    // Read back, the file means what it was written for.
    desk.output(&format!("cp -R out first; {convert}; diff -r first out"));
}

#[test]
fn edits_are_followed_and_new_exports_are_added() {
    let desk = converted("edited");
    let edited = "; Mine.\nformat 1\nlibrary (a)\nrecord point = struct Spot ; renamed\n\
                  make-point = fn Spot::at(x: u8, y: u8) -> Spot\npoint-x = hidden\n\
                  norm = fn Spot::norm(&self) -> f32\nsize = fn count(text: &str) -> usize\n\
                  wipe! = hidden\nkeep = hidden\nlimit = const MOST: u16\n";
    desk.write("out/signatures.txt", &format!("{edited}\n; The end.\n").replace('\n', "\r\n"));
    let more =
        "(define (count p) (point-x p) 1)\n;; rust: fn old(n: u8) -> u8\n(define (same n) n)";
    desk.write("a.sls", &library("count same", more)).output(CONVERT);
    let completed = format!("{edited}count = fn count_2(p: &Spot) -> i64\n\n; The end.\n");
    assert_eq!(desk.read("out/signatures.txt"), completed.replace('\n', "\r\n"));

    let items = desk.output("grep -o 'pub [fsc].*' out/src/exports.rs");
    let wanted = "pub struct Spot(Value);
pub fn count(text: &str) -> Result<usize, Error> {
pub const MOST: u16 = 300;
pub fn count_2(p: &Spot) -> Result<i64, Error> {
pub fn at(x: u8, y: u8) -> Result<Spot, Error> {
pub fn norm(&self) -> Result<f32, Error> {
pub fn old(n: u8) -> Result<u8, Error> {
";
    assert_eq!(items, wanted);

    let untyped = desk.shell("schemite crate a.sls -o out --runtime-version 0.1.0");
    assert!(untyped.err.contains("signatures.txt has no effect"), "{untyped:?}");
    assert_eq!(desk.read("out/signatures.txt"), completed.replace('\n', "\r\n"));
}

#[test]
fn a_signature_stays_though_another_would_now_be_inferred() {
    let desk = converted("stable");
    let before = desk.read("out/signatures.txt");
    let looser = library("", "").replace("(string-length text)", "(if (string? text) 1 0.5)");
    desk.write("a.sls", &looser).output(CONVERT);
    assert_eq!(desk.read("out/signatures.txt"), before);
    assert!(desk.read("out/src/exports.rs").contains("fn size(text: &str) -> Result<i64, Error>"));
}

#[test]
fn a_mistake_is_reported_where_it_is_and_nothing_is_written() {
    let desk = converted("mistaken");
    let deep = format!("size = fn size(text: {}u8)", "&".repeat(10_000));
    for (line, column, message) in [
        ("size fn size()", 6, "expected `=`"),
        ("size = fn size(text &str)", 21, "expected `:`"),
        ("size = fn type(text: &str)", 11, "expected a name that Rust allows"),
        ("size = fn größe(text: &str)", 13, "expected `(`"),
        ("size = fn size(text: &str) { evil() }", 28, "expected the end of the line"),
        (&deep, 38, "the types nest too deeply"),
        ("size = fn size(text: &Strng)", 16, "knows no type `Strng`"),
        ("size = fn size(text: str)", 16, "`str` needs a `&`"),
        ("size = fn size(text: &str) -> &str", 8, "cannot give the borrow"),
        ("size = fn size(text: &str) -> Result<i64, Error>", 8, "gives a `Result` anyway"),
        ("size = fn size(#[rest] text: &str)", 16, "`#[rest]` takes a slice"),
        ("size = fn size(&self)", 16, "only a method has `&self`"),
        ("size = fn Line::size(&self)", 8, "no struct `Line`"),
        ("size = fn size(a: &str, b: &str)", 8, "`size` does not take 2 arguments"),
        ("size = fn size(text: i64)", 16, "`size` always fails if this is `i64`"),
        ("size = fn size(text: &str) -> String", 8, "`size` never gives `String`"),
        ("size = fn norm(text: &str)", 8, "the name `norm` is taken"),
        ("size = static SIZE: Parameter<i64>", 8, "not made by `make-parameter`"),
        ("wipe! = fn wipe(bytes: &[u8])", 17, "`wipe!` changes this argument"),
        ("keep = fn keep(f: impl Fn(i64))", 16, "`keep` may keep this closure"),
        ("keep = fn keep(f: impl Fn() + 'static)", 16, "calls this with 1 argument"),
        ("limit = const LIMIT: u8", 9, "no literal of type `u8`"),
        ("limit = fn limit() -> i64", 9, "`limit` is not a procedure"),
        ("gone = hidden", 1, "(a) exports no variable `gone`"),
        ("record line = struct Line", 1, "(a) defines no record type `line`"),
        ("record point = hidden", 1, "has an entry already"),
        ("library (b)", 9, "this library is not being converted"),
        ("library (a)", 9, "has a section already"),
    ] {
        let start = "format 1\nlibrary (a)\nrecord point = struct Point\nnorm = fn norm(p: &Point)";
        desk.write("out/signatures.txt", &format!("{start}\n{line}\n"));
        let outcome = desk.shell(&format!("rm -rf before; cp -R out before; {CONVERT}"));
        let place = format!("out/signatures.txt:5:{column}");
        let is_reported = outcome.err.contains(message) && outcome.err.contains(&place);
        assert!(outcome.status == 1 && is_reported, "{line}: {}", outcome.err);
        desk.output("diff -r before out");
    }
    desk.write("out/signatures.txt", "format 2\nwhatever").refuses(CONVERT, "reads only format 1");
    desk.write("out/signatures.txt", "My notes.").refuses(CONVERT, "starts with `format 1`");
    desk.write("p.sps", "(import (rnrs))")
        .refuses("schemite crate p.sps -o p --typed", "only libraries");
}

#[test]
fn each_entry_that_the_scheme_has_outgrown_is_reported() {
    let desk = converted("outgrown");
    let changed =
        library("", "").replace("(size text)", "(size text unit)").replace(" limit ", " most ");
    let outcome = desk.write("a.sls", &changed).shell(CONVERT);
    for wanted in
        ["does not take 1 argument", "signatures.txt:11:8", "no variable `limit`", "txt:14:1"]
    {
        assert!(outcome.err.contains(wanted), "{}", outcome.err);
    }
}

#[test]
fn any_name_can_be_written_and_read_back() {
    let desk = Desk::new("odd-names");
    let library = r"(define-library (|a b| |)|)
      (export = record library format || |; x| make-value |a\\b| make-<=>)
      (import (only (scheme base) begin define define-record-type))
      (begin (define (= self) self) (define record 1) (define library 2) (define format 3)
             (define || 4) (define |; x| 5) (define |a\\b| 6)
             (define-record-type value (make-value) value?)
             (define-record-type <=> (make-<=>) other?)))";
    desk.write("a.sls", library).output(CONVERT);
    assert!(desk.read("out/signatures.txt").contains("record value = struct ValueRecord\n"));
    desk.output(&format!("cp -R out first; {CONVERT}; diff -r first out"));
}
