//! Telling a file's language, running scripts, and refusing what is for another Scheme.

use crate::Desk;

/// Prints differently in R6RS, Chez Scheme, Guile and MIT/GNU Scheme.
const PROBE: &str = "(display (list ''a .5 1e21))";
const R6RS: &str = "((quote a) 0.5 1e21)";
const CHEZ: &str = "('a 0.5 1e21)";
const GUILE: &str = "((quote a) 0.5 1.0e21)";
const MIT: &str = "((quote a) .5 1e21)";

#[test]
fn the_first_sign_of_a_language_counts() {
    let desk = Desk::new("language-signs");
    for (option, start, expected) in [
        ("", "", R6RS),
        ("--dialect mit-gnu", "#!chezscheme", MIT),
        ("", "#| One. |# ; Two.\n#!chezscheme", CHEZ),
        ("", "#lang r6rs\n(import (rnrs))", R6RS),
        ("", "#lang r7rs\n(import (scheme base) (scheme write))", R6RS),
        ("", "(import (scheme))", CHEZ),
        ("", "(define first 1)\n(use-modules (ice-9 match))", GUILE),
        ("", "#|\n(use-modules (ice-9 match))\n|#", R6RS),
        ("", "#!/bin/sh\nexec guile -s \"$0\"\n!#", GUILE),
        ("", "#!/usr/bin/guile -s\n!#\n(import (rnrs))", R6RS),
        ("", "#!/usr/bin/scheme --script", CHEZ),
    ] {
        desk.write("probe.scm", &format!("{start}\n{PROBE}"));
        let output = desk.output(&format!("schemite run --interpret {option} probe.scm"));
        assert_eq!(output, expected, "{option} {start}");
    }
    desk.write("probe.ss", &format!("{PROBE} (printf \"~3d\" (unbox '#&1))"));
    assert_eq!(desk.output("schemite run --interpret probe.ss"), format!("{R6RS}  1"));
}

#[test]
fn only_a_lang_line_has_values_printed() {
    let desk = Desk::new("language-values");
    desk.write("lang.scm", "#lang sicp\n1").write("named.scm", "#!sicp\n1");
    let run = |words| desk.output(&format!("schemite run --interpret {words}"));
    assert_eq!(["lang.scm", "named.scm", "--dialect sicp lang.scm"].map(run), ["1\n", "", ""]);
}

#[test]
fn a_library_may_be_a_variant_for_chez_or_end_in_sc() {
    let desk = Desk::new("language-variants");
    let library = |name, value| {
        format!("(library ({name}) (export {name}) (import (chezscheme)) (define {name} {value}))")
    };
    desk.write("a.chezscheme.sls", &library("a", "(add1 0)"))
        .write("b.chezscheme.sls", &library("b", "'chez"))
        .write("b.sc", &library("b", "'portable"))
        .write("main.sps", "(import (a) (b)) (display (list a b))");
    assert_eq!(desk.output("schemite run --interpret main.sps"), "(1 portable)");
}

#[test]
fn a_script_has_every_later_word_and_its_main_called() {
    let desk = Desk::new("scripts");
    let main = "(define (main words) (write (cdr words)) 3)";
    desk.write(
        "words.sps",
        "#!/usr/bin/env -S schemite script\n(import (rnrs)) (write (cdr (command-line)))",
    )
    .write(
        "srfi22.scm",
        &format!("#! /usr/bin/env scheme-r7rs\n(import (scheme base) (scheme write)) {main}"),
    )
    .write("calling.scm", &format!("{main} (main '(self once))"))
    .write(
        "guile.scm",
        "#!/usr/bin/guile \\\n-e start -s\n!#\n(define (start words) (write (cdr words)))",
    );
    for (line, output, status) in [
        ("script --interpret words.sps -q --help notes.txt", r#"("-q" "--help" "notes.txt")"#, 0),
        ("script --interpret srfi22.scm -L", r#"("-L")"#, 3),
        ("run --interpret srfi22.scm", "", 0),
        ("script --interpret calling.scm", "(once)", 0),
        ("run --interpret guile.scm a", r#"("a")"#, 0),
    ] {
        let outcome = desk.shell(&format!("schemite {line}"));
        assert_eq!((&*outcome.out, outcome.status), (output, status), "{line}: {}", outcome.err);
    }
    assert!(desk.output("schemite expand guile.scm").contains("run-script"));
}

#[test]
fn what_cannot_run_gets_one_message() {
    let desk = Desk::new("language-refusals");
    for (text, message) in [
        ("(import (chicken base) (chicken io) matchable)", "this is written for CHICKEN"),
        ("(use posix)\n(define (f) (one) (two))", "this is written for CHICKEN or Gauche"),
        ("(define (f) (##car (one)))", "this is written for Gambit"),
        ("(import (chezscheme)) (define (f) (foreign-procedure \"f\" (int) int))", "a C interface"),
        ("(use-modules (oop goops)) (define-class <a> ()) (make <a>)", "such as GOOPS"),
        ("#lang typed/racket\n(: f Integer)", "Racket's language `typed/racket`"),
        ("(import (scheme base)) (length ’(1 2))", "`’` is a typographic quotation mark"),
        ("(import (scheme base)) (cond-expand (else '(#nil)))", "unknown syntax `#nil`"),
        ("(display (lenght '()))", "`lenght` is not bound"),
    ] {
        let outcome = desk.write("other.scm", text).shell("schemite run --interpret other.scm");
        let is_alone =
            outcome.err.matches("error").count() == 1 && outcome.err.contains("other.scm:1:");
        assert!(
            outcome.status == 1 && is_alone && outcome.err.contains(message),
            "{}",
            outcome.err
        );
    }
}

#[test]
fn an_unbound_name_that_may_not_be_reached_fails_only_the_check() {
    let desk = Desk::new("language-unbound");
    desk.write("typo.scm", "(import (scheme base)) (define (f) (iota 1)) (write-string \"ran\")");
    let (ran, checked) =
        (desk.shell("schemite run --interpret typo.scm"), desk.shell("schemite check typo.scm"));
    assert!(ran.out == "ran" && ran.err.starts_with("warning: `iota` is not bound"), "{}", ran.err);
    assert!(
        checked.status == 1 && checked.err.starts_with("error: `iota` is not bound"),
        "{}",
        checked.err
    );
}

#[test]
fn guile_modules_are_checked_and_converted_as_libraries() {
    let desk = Desk::new("language-modules");
    desk.write(
        "lib/geo/area.scm",
        "(define-module (geo area) #:export (square))\n(define (square n) (* n n))",
    )
    .write("lib/part.scm", "(display (square side))")
    .write("lib/main.scm", "(use-modules (geo area))\n(define side 2)\n(load \"part.scm\")")
    .write("lib/broken.scm", "(use-modules (geo volume))");
    let report = desk.shell("schemite check lib").out;
    let ending = "       1  missing library (geo volume)\n\n\
                  Libraries that convert: 1 of 1\nPrograms that convert: 1 of 2\n";
    assert!(report.ends_with(ending), "{report}");
    desk.output("schemite crate lib -o geo");
    assert!(desk.read("geo/src/exports.rs").contains("pub fn square"));
}
