//! What `schemite emit` prints.

use crate::Desk;

/// The first block of code in the README that starts with `start`.
fn in_readme(start: &str) -> String {
    let readme = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../../README.md"));
    let readme = readme.unwrap().replace("\r\n", "\n");
    let mut blocks = readme.split("```").filter_map(|block| Some(block.split_once('\n')?.1));
    blocks.find(|code| code.starts_with(start)).unwrap().into()
}

#[test]
fn the_readme_shows_fib_as_it_is_generated() {
    let program = format!("(import (rnrs)) {} (display (fib 30))", in_readme("(define (fib"));
    let code = Desk::new("fib").write("fib.sps", &program).output("schemite emit fib.sps");
    let shown = in_readme("pub fn fib");
    let indented = String::from_iter(shown.lines().map(|line| format!("{:12}{line}\n", "")));
    assert!(code.contains(&indented) && code.contains("#![forbid(unsafe_code)]"), "{code}");
}

#[test]
fn a_procedure_that_would_gain_nothing_is_left_general() {
    let program = "(import (rnrs))
                   (define (second items) (cadr items))
                   (define (last items) (if (pair? (cdr items)) (last (cdr items)) (car items)))
                   (for-each (lambda (pick) (write (pick (command-line)))) (list second last))";
    let report = Desk::new("worth").write("a.sps", program).output("schemite emit --explain a.sps");
    let expected = "a.sps:2: `second` is general, since it has no loop, and too little arithmetic to \
                    gain by being plain\na.sps:3: `last` is plain\nplain: 1 of 2\n";
    assert_eq!(report, expected);
}

#[test]
fn emit_explains_why_a_procedure_is_not_plain() {
    let library = "(library (a) (export half show) (import (rnrs))
                     (define (half x) (* x 0.5))
                     (define (show print x)
                       (print (half x))))";
    let report =
        Desk::new("explain").write("a.sls", library).output("schemite emit --explain a.sls");
    let expected = "a.sls:2: `half` is plain
a.sls:3: `show` is general, since it calls `print`, which may be any procedure, at a.sls:4
plain: 1 of 2
";
    assert_eq!(report, expected);
}

#[test]
fn a_built_in_library_keeps_its_effects_when_it_is_pruned() {
    let program = "(import (rnrs) (srfi 4)) (write (equal? (s16vector 1) (s16vector 1)))";
    let code = Desk::new("effects").write("a.sps", program).output("schemite emit a.sps");
    assert!(code.contains("compare_by_fields"), "{code}");
}
