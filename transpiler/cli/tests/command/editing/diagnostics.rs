//! Errors and warnings.

use super::{Editor, SHAPES};
use serde_json::json;

const NONE: [&str; 0] = [];

#[test]
fn errors_and_warnings_come_together_and_at_their_places() {
    let text = "(library (a) (export f gone) (import (rnrs))\r
  (define)\r
  (define-syntax broken (lambda (form) nowhere))\r
  (define (f) (list \"é😀\" missing (car 1 2) (broken 1)))\r
  (define (g) (if)))";
    let mut editor = Editor::new("several", &[]);
    let expected = [
        "1 gone: `gone` is exported but not defined",
        "2 (define): malformed `define`",
        "3 nowhere: `nowhere` is not bound",
        "4 missing: `missing` is not bound",
        "4 (car 1 2): warning: `car` takes 1 argument, but is given 2",
        "5 (if): malformed `if`",
    ];
    assert_eq!(editor.edit("a.sls", text), expected);
    assert_eq!(editor.edit("a.sls", "(library (a) (export) (import))"), NONE);
}

#[test]
fn half_written_text_has_its_other_errors_too() {
    let text = "(library (a) (export) (import (rnrs))
  (define (f x) (car (cdr x
  (define (g) (display \"é))
  (f 1)
  (define (h) (list \"😀\" (g) lost)))";
    let expected = [
        "2 (: this list is never closed",
        "3 \"é: this string is never closed",
        "5 (define (h) (list \"😀\" (g) lost)): a definition is not allowed here",
        "5 lost: `lost` is not bound",
    ];
    assert_eq!(Editor::new("half", &[]).edit("a.sls", text), expected);
}

#[test]
fn an_importer_follows_the_unsaved_text_of_a_library() {
    let mut editor = Editor::new("importer", &[SHAPES]);
    assert_eq!(editor.edit("main.sps", "(import (acme shapes))\n(area 1.0 2.0)"), NONE);
    editor.edit(SHAPES.0, &SHAPES.1.replace("(fl* width height)", "(fl* width depth)"));
    let expected = "1 (acme shapes): lib/acme/shapes.sls:7:42: `depth` is not bound";
    assert_eq!(editor.diagnostics("main.sps"), [expected]);
    editor.notify(
        "textDocument/didClose",
        json!({ "textDocument": { "uri": editor.uri(SHAPES.0) } }),
    );
    assert_eq!(editor.diagnostics("main.sps"), NONE);
}

#[test]
fn a_missing_library_is_the_only_error_until_it_is_typed() {
    let mut editor = Editor::new("missing", &[]);
    let errors = editor.edit("main.sps", "(import (rnrs) (new))\n(define (f) (novel))\n(f)");
    assert_eq!(errors, ["1 (new): cannot find the library (new)"]);
    assert_eq!(editor.definition("main.sps", "\n(|f)"), "main.sps:2 f");
    editor.edit("new.sls", "(library (new) (export novel) (import (rnrs)) (define (novel) 1))");
    assert_eq!(editor.diagnostics("main.sps"), NONE);
}

#[test]
fn an_included_file_has_the_imports_of_its_library() {
    let library = "(define-library (a) (export f) (import (scheme base)) (include \"a/body.scm\"))";
    let mut editor = Editor::new("included", &[("a.sld", library), ("a/body.scm", "")]);
    let errors = editor.edit("a/body.scm", "(define (f) (fold-left (square 2)))");
    assert_eq!(errors, ["1 fold-left: `fold-left` is not bound"]);
    assert_eq!(editor.definition("a.sld", "export |f"), "a/body.scm:1 f");
}

#[test]
fn every_dialect_is_understood_while_it_is_half_written() {
    for dialect in schemite_transpiler::Dialect::ALL {
        let mut editor = Editor::with_options(dialect.name(), &format!("--dialect {dialect}"), &[]);
        let errors = editor.edit("a.scm", "(define (f x) (car x\n(define (g) (f (absent)))\n");
        assert_eq!(errors.len(), 2, "{dialect}: {errors:?}");
        assert!(
            errors[0].contains("never closed") && errors[1].starts_with("2 absent"),
            "{errors:?}"
        );
        assert_eq!(editor.definition("a.scm", "(|f (absent"), "a.scm:1 f", "{dialect}");
    }
}

#[test]
fn a_file_can_show_its_own_dialect() {
    let mut editor = Editor::new("headers", &[]);
    let unclosed = ["3 (: this list is never closed"];
    assert_eq!(editor.edit("a.rkt", "#lang racket\n{define x 1}\n(add1 x"), unclosed);
    assert_eq!(editor.edit("b.ss", "(define x #&1)\n\n(unbox x"), unclosed);
    assert_eq!(editor.edit("c.scm", "#!/usr/bin/guile -s\n!#\n(display '#{a b}#"), unclosed);
}
