//! Completion, and the fix for a missing import.

use super::{Editor, SHAPES};

fn completions(editor: &mut Editor, text: &str) -> Vec<String> {
    editor.edit("main.sps", &text.replace('|', ""));
    let items = editor.ask("completion", "main.sps", text);
    items.as_array().unwrap().iter().map(|it| it["label"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn completion_offers_what_is_in_scope() {
    let mut editor = Editor::new("completion", &[SHAPES]);
    let start = "(import (rnrs) (acme shapes))\n(define (other point-b) 1)\n(define (f point-a)\n";
    let mut complete = |rest: &str| completions(&mut editor, &format!("{start}{rest}"));
    assert_eq!(complete("  (list \"😀\" point-|"), ["point-a", "point-x"]);
    assert_eq!(complete("  (do ((point-c 1)) (point-|)))"), ["point-c", "point-a", "point-x"]);
    assert_eq!(complete("  (let ((point-c point-|)) 1))"), ["point-a", "point-x"]);
    assert_eq!(complete("  (let ((inner 1))\n    |")[..2], ["inner", "point-a"]);
    assert_eq!(complete("  (twice 1 point-|))"), ["point-a", "point-x"]);
    assert!(complete("  (|").contains(&"vector-ref".to_owned()));
    assert_eq!(completions(&mut editor, "(define frobnicate 1)\n(frob|"), ["frobnicate"]);
}

#[test]
fn a_fix_adds_the_import_that_is_missing() {
    let mut editor = Editor::new("fixes", &[SHAPES]);
    for (text, expected) in [
        ("(import (rnrs))\n'é😀 (|area 1.0 2.0)", "(import (rnrs) (acme shapes))"),
        ("(import (rnrs))\n(define (twice) (|area 1.0 2.0))", "(only (acme shapes) area))"),
        ("(import (scheme base))\n(|display 1)", "(import (scheme base) (scheme write))"),
        (
            "(library (a) (export)\n (import\n  (rnrs))\n (|set-car! '(1) 1))",
            "\n  (rnrs mutable-pairs))",
        ),
        ("(define-library (a) (begin (|area 1.0 2.0)))", "(a)\n  (import (acme shapes)) (begin"),
        ("(use-modules (ice-9 match))\n(|area 1.0 2.0)", "match) (acme shapes))"),
        ("(use-modules (srfi srfi-1))\n(define twice (|area 1.0 2.0))", "#:select (area)))"),
        ("; A script.\n(|area 1.0 2.0)", "script.\n(import (acme shapes))\n(area"),
    ] {
        let mut fixed = text.replace('|', "");
        assert_eq!(editor.edit("a.scm", &fixed).len(), 1, "{text}");
        let actions = editor.ask("codeAction", "a.scm", text);
        let edit = &actions[0]["edit"]["changes"][editor.uri("a.scm")][0];
        let addition = edit["newText"].as_str().unwrap_or_else(|| panic!("{text}: {actions}"));
        fixed.insert_str(editor.offset("a.scm", &edit["range"]["start"]), addition);
        assert!(fixed.contains(expected), "{fixed}");
        assert_eq!(editor.edit("a.scm", &fixed), [""; 0], "{fixed}");
    }
}
