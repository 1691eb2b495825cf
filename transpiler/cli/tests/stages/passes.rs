//! Each pass, on a few lines of input.

use super::with_library;
use schemite_transpiler::compile::{Options, Stage};

fn library(definitions: &str) -> String {
    format!("(library (test) (export f) (import (rnrs)) {definitions})")
}

/// What `definitions`, which export `f`, are at `stage`, with all space made single.
fn at(stage: Stage, definitions: &str) -> String {
    let listing = with_library(&library(definitions), |session, roots, options| {
        session.listing(roots, options, stage)
    });
    listing.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn assert_count(stage: Stage, definitions: &str, part: &str, count: usize) {
    let listing = at(stage, definitions);
    assert_eq!(listing.matches(part).count(), count, "`{part}` in {listing}");
}

#[test]
fn only_assigned_variables_get_boxes() {
    assert_count(Stage::Tree, "(define (f a b) (set! a b) (cons a b))", "(%box ", 1);
    assert_count(Stage::Tree, "(define (f a b) (cons a b))", "(%box ", 0);
}

#[test]
fn only_a_use_that_could_come_early_is_checked() {
    let early = "(define (f g) (define a (g (lambda () b))) (define b (g a)) b)";
    assert_count(Stage::Tree, early, "%check-defined", 1);
    assert_count(
        Stage::Tree,
        "(define (f g) (define a (g)) (define b (g a)) b)",
        "%check-defined",
        0,
    );
}

#[test]
fn a_syntax_object_becomes_a_definition() {
    assert_count(Stage::Core, "(define (f) #'x)", "(define syntax (%syntax-thaw", 1);
}

#[test]
fn constants_are_folded_unless_that_raises() {
    assert_count(Stage::Simplified, "(define (f) (if (< 1 2) (* 6 7) 0))", "(lambda () 42)", 1);
    assert_count(Stage::Simplified, "(define (f) (/ 1 0))", "(/ 1 0)", 1);
}

#[test]
fn an_operator_that_a_constant_test_chooses_is_called_directly() {
    let portable = "(define add (if (> (fixnum-width) 33) fx+ +))
                    (define mask (- (expt 2 32) 1))
                    (define (f x) (add x mask))";
    assert_count(Stage::Simplified, portable, "(fx+ x 4294967295)", 1);
}

#[test]
fn a_small_procedure_is_inlined_and_a_recursive_one_is_not() {
    assert_count(Stage::Simplified, "(define (g x) (car x)) (define (f x) (g x))", "(call g", 0);
    let recursive = "(define (g x) (if (pair? x) (g (cdr x)) x)) (define (f x) (g x))";
    assert_count(Stage::Simplified, recursive, "(call g", 2);
}

#[test]
fn the_lambda_of_a_traversal_becomes_the_body_of_its_loop() {
    let summing = "(define (f k items) (fold-left (lambda (sum x) (+ sum (* k x))) 0 items))";
    assert_count(Stage::Simplified, summing, "(lambda ", 2);
}

#[test]
fn an_unused_value_is_dropped_unless_it_could_raise() {
    let unused = "(define (f x) (cons x x) (car x) 1)";
    assert_count(Stage::Simplified, unused, "(cons ", 0);
    assert_count(Stage::Simplified, unused, "(car x)", 1);
}

#[test]
fn what_no_export_reaches_is_pruned() {
    assert_count(Stage::Cfg, "(define (unused x) (car x)) (define (f) 1)", "procedure ", 1);
}

#[test]
fn a_procedure_that_is_only_tail_called_becomes_a_loop() {
    let looping = "(define (f x) (let next ((x x)) (if (pair? x) (next (cdr x)) x)))";
    assert_count(Stage::Cfg, looping, "procedure ", 1);
    let recursing = "(define (f x) (let next ((x x)) (if (pair? x) (list (next (cdr x))) x)))";
    assert_count(Stage::Cfg, recursing, "procedure ", 2);
}

#[test]
fn a_short_tail_after_a_call_is_copied_to_the_path_with_no_call() {
    let joining = "(define (f x g) (cons (if x 1 (g)) x))";
    assert_count(Stage::Cfg, joining, "cons(", 1);
    assert_count(Stage::Tails, joining, "cons(", 2);
}

#[test]
fn a_type_is_checked_once_and_not_after_a_test_of_it() {
    assert_count(Stage::Specialized, "(define (f x) (cons (car x) (cdr x)))", "require", 1);
    assert_count(Stage::Specialized, "(define (f x) (and (pair? x) (car x)))", "require", 0);
}

#[test]
fn only_a_procedure_that_escapes_gets_a_closure() {
    assert_count(Stage::Closures, "(define (f x) (lambda () x))", "closure(x.1)", 1);
    let called = "(define (f x) (let next ((y x)) (if (pair? y) (list (next (cdr y))) x)))";
    assert_count(Stage::Closures, called, "capturing", 0);
}

#[test]
fn only_recursion_that_branches_is_in_direct_style() {
    let branching = "(define (f x) (if (pair? x) (cons (f (car x)) (f (cdr x))) x))";
    assert_count(Stage::Frames, branching, "direct b0", 1);
    assert_count(
        Stage::Frames,
        "(define (f x) (if (pair? x) (list (f (cdr x))) x))",
        "direct b0",
        0,
    );
}

#[test]
fn a_frame_holds_only_what_is_live_after_its_call() {
    assert_count(Stage::Frames, "(define (f g a b) (cons a (g b)))", "push a frame of 1 ", 1);
}

#[test]
fn only_a_variable_with_one_use_is_substituted() {
    assert_count(Stage::Lir, "(define (f x) (let ((y (car x))) (cons y 1)))", "once y", 1);
    assert_count(Stage::Lir, "(define (f x) (let ((y (car x))) (cons y y)))", "once y", 0);
}

#[test]
fn without_the_optimiser_nothing_is_folded_or_specialised() {
    let listing = with_library(
        &library("(define (f x) (cons (car x) (+ 1 2)))"),
        |session, roots, options| {
            session.listing(roots, &Options { optimize: false, ..options.clone() }, Stage::Lir)
        },
    );
    assert!(listing.contains("+(1, 2)") && !listing.contains("rt::"), "{listing}");
}

#[test]
fn a_long_table_becomes_a_template_and_a_short_one_does_not() {
    let table = |rows: usize| {
        let rows = String::from_iter((0..rows).map(|n| format!("(make-row {n} (cons 'a car))")));
        format!("(define-record-type row (fields key value)) (define f (list {rows}))")
    };
    assert_count(Stage::Templates, &table(40), "(%fill-template ", 1);
    assert_count(Stage::Templates, &table(40), "(%record row", 0);
    assert_count(Stage::Templates, &table(2), "(%fill-template ", 0);
}

#[test]
fn only_what_is_used_of_a_built_in_library_is_written() {
    let library = "(library (test) (export f) (import (rnrs) (only (srfi :13) string-pad))
                     (define (f text) (string-pad text 9)))";
    let rust = with_library(library, |session, roots, options| {
        let options = Options { is_closed: false, ..options.clone() };
        session.compile(roots, &options).unwrap().to_string()
    });
    assert!(rust.contains("fn string_pad") && !rust.contains("fn string_trim"), "{rust}");
}

#[test]
fn nothing_follows_a_call_that_is_sure_to_raise() {
    let checking = |last: &str| {
        format!(
            "(define (fail . all) (for-each write all) (newline) (newline) (apply {last} all))
             (define (f x) (unless (pair? x) (fail 'f \"no pair\" x)) (car x))"
        )
    };
    assert_count(Stage::Specialized, &checking("error"), "for car", 0);
    assert_count(Stage::Specialized, &checking("raise-continuable"), "for car", 1);
}
