//! `--dialect`, through each subcommand.

use crate::Desk;

#[test]
fn a_dialect_is_chosen_by_the_option_or_by_the_file() {
    let desk = Desk::new("dialect-choice");
    desk.write("old.scm", "(PRINC (if '() 1 2))").write("new.scm", "#lang sicp\n(display (inc 1))");
    assert_eq!(desk.output("schemite run --interpret --dialect mit old.scm"), "2");
    assert_eq!(desk.output("schemite run --interpret new.scm"), "2");
    assert!(desk.output("schemite run --help").contains("not today's MIT/GNU Scheme"));
    assert!(desk.shell("schemite check --dialect cobol old.scm").err.contains("mzscheme"));
}

#[test]
fn the_prompt_shares_its_top_level_with_eval() {
    let entries = "(define X 1)\n(set! car cdr)\n(eval '(define y (1+ x)))\n(car (list x #.y))\n";
    let outcome =
        Desk::new("dialect-prompt").shell_with_input("schemite repl --dialect scm", entries);
    assert_eq!((&*outcome.out, &*outcome.err), ("(2)\n", ""));
}

#[test]
fn only_a_program_that_needs_eval_has_it() {
    let desk = Desk::new("dialect-eval");
    desk.write("part.scm", "(define (twice n) (* n 2))")
        .write("closed.scm", "(require 'logical) (load \"part\") (display (twice (read)))\n(oops)")
        .write("open.scm", "(display (eval (read)))");
    let closed = desk.shell("schemite emit --dialect scm closed.scm");
    assert!(closed.out.contains("twice") && !closed.out.contains("install_evaluator"));
    assert!(closed.err.contains("`oops` is never defined\n --> closed.scm:2:2"), "{}", closed.err);
    assert!(desk.output("schemite emit --dialect scm open.scm").contains("install_evaluator"));
}

#[test]
fn a_crate_has_a_function_for_each_definition() {
    let desk = Desk::new("dialect-crate");
    desk.write("shapes.scm", "(define (area w h) (* w h)) (define (patch form) (eval form))");
    desk.output("schemite crate --dialect mzscheme shapes.scm -o shapes");
    let exports = desk.read("shapes/src/exports.rs");
    assert!(exports.contains("pub fn area") && exports.contains("pub fn patch"), "{exports}");
    // It carries the interpreter, for `eval`.
    desk.output("cd shapes; cargo check -q");
}

#[test]
fn check_warns_of_names_that_no_loaded_file_is_seen_to_define() {
    let desk = Desk::new("dialect-load");
    let part = "(define (twice n) (define oops n) (* n 2)) (load \"more\")";
    let more = "(define-macro (with name . body) `(let ((,name 1)) ,@body))";
    let main = "(define (start) (load \"part\") (eval '(define made 2)))
                (start)
                (with one (display (twice (+ one made))))
                (define (never) (oops))";
    desk.write("part.scm", part).write("more.scm", more).write("main.scm", main);
    let said = desk.shell("schemite check --dialect scm main.scm").err;
    let expected =
        "warning: `oops` is never defined, unless by `load` or `eval`\n --> main.scm:4:34";
    assert!(said.starts_with(expected), "{said}");
    assert_eq!(said.matches("warning").count(), 1, "{said}");
    let ran = desk.shell("schemite run --interpret --dialect scm main.scm");
    assert_eq!((&*ran.out, &*ran.err), ("6", ""));
}
