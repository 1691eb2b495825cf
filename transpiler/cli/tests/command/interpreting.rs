//! The subcommands that need no cargo.

use crate::Desk;

#[test]
fn a_program_owns_its_output_arguments_and_status() {
    let desk = Desk::new("interpret");
    desk.write("lib/a/b.sls", "(library (a b) (export x) (import (rnrs)) (define x 3))")
        .write("bin/main.sps", "(import (rnrs) (a b)) (write (command-line)) (exit x)");
    let ran = desk.shell("schemite run --interpret -L lib bin/main.sps -- one --two");
    assert_eq!((ran.status, &*ran.out, &*ran.err), (3, r#"("bin/main.sps" "one" "--two")"#, ""));
    let plain = desk.shell("schemite run --interpret bin/main.sps one -L lib");
    assert_eq!(plain.out, r#"("bin/main.sps" "one")"#);
    desk.refuses("schemite run --interpret bin/main.sps", "cannot find the library (a b)");
    desk.refuses("schemite run --interpret -L absent main.sps", "absent is no folder");
    desk.refuses("schemite run absent.sps", "cannot read absent.sps");
}

const MISTAKES: &str = "(import (rnrs))
(define-syntax broken (syntax-rules () ((_) (missing))))
(dispaly (broken))
(set-car! 1 2)
";

#[test]
fn check_reports_every_error_with_its_line() {
    let checked = Desk::new("check").write("bad.sps", MISTAKES).shell("schemite check bad.sps");
    let expected = "\
error: `dispaly` is not bound
 --> bad.sps:3:2
  |
3 | (dispaly (broken))
  |  ^^^^^^^
  |
  = help: did you mean `display`?

error: `missing` is not bound
 --> bad.sps:2:46
  |
2 | (define-syntax broken (syntax-rules () ((_) (missing))))
  |                                              ^^^^^^^
  |
  = note: this comes from the use of the macro `broken` at bad.sps:3

error: `set-car!` is not bound
 --> bad.sps:4:2
  |
4 | (set-car! 1 2)
  |  ^^^^^^^^
  |
  = help: it is exported by (rnrs mutable-pairs)
";
    assert_eq!((checked.status, &*checked.err), (1, expected));
}

#[test]
fn the_mark_is_under_its_place_after_wide_characters() {
    let desk = Desk::new("wide");
    desk.write("wide.sps", "(import (rnrs))\n(list \"日本語\" missing)\n");
    let report = desk.shell("schemite check wide.sps").err;
    let marked = "2 | (list \"日本語\" missing)\n  |                ^^^^^^^\n";
    assert!(report.contains("wide.sps:2:13") && report.contains(marked), "{report}");
}

#[test]
fn colour_is_all_that_a_terminal_adds() {
    let desk = Desk::new("colour");
    let plain = desk.write("bad.sps", MISTAKES).shell("schemite check bad.sps").err;
    let coloured = desk.shell("NO_COLOR= CLICOLOR_FORCE=1 schemite check bad.sps").err;
    assert!(coloured.starts_with("\x1b["));
    let parts = coloured.split('\x1b').skip(1).map(|part| part.split_once('m').unwrap().1);
    assert_eq!(parts.collect::<String>(), plain);
}

#[test]
fn a_wrong_argument_count_is_a_warning() {
    let program =
        "(define (f a . b) a) (define g car) (set! g cons)\n(f) (g 1 2) (for-each) (car 1 2)";
    let checked = Desk::new("warn")
        .write("w.sps", program)
        .shell("schemite check --message-format json w.sps");
    let summary = |line| {
        let message: serde_json::Value = serde_json::from_str(line).unwrap();
        ["level", "line", "column", "message"].map(|key| message[key].to_string()).join(" ")
    };
    assert_eq!(checked.status, 0);
    assert_eq!(
        checked.err.lines().map(summary).collect::<Vec<_>>(),
        [
            r#""warning" 2 1 "`f` takes 1 or more arguments, but is given 0""#,
            r#""warning" 2 13 "`for-each` takes 2 or more arguments, but is given 0""#,
            r#""warning" 2 24 "`car` takes 1 argument, but is given 2""#,
        ]
    );
}

#[test]
fn what_macros_print_stays_out_of_the_output() {
    let desk = Desk::new("print");
    desk.write(
        "p.sps",
        r#"(define-syntax m (begin (display "noise") (lambda (_) 42))) (display (m))"#,
    );
    for (subcommand, expected) in [("expand", "(display 42)"), ("emit", "fn main()")] {
        let printed = desk.shell(&format!("schemite {subcommand} p.sps"));
        assert!(printed.out.contains(expected) && !printed.out.contains("noise"), "{printed:?}");
        assert_eq!(printed.err, "noise");
    }
}

#[test]
fn the_prompt_works_at_the_end_of_a_pipe() {
    let entries = "(define (f x)\n  (* x 2))\n(f 4)\n(car 1)\n(if)\n(define (f x) x) (f 5)\n(read)\n(a datum)\n\
                   (import (only (srfi :1) iota))\n(values (iota 2) \"s\")\n(exit 4)\n6\n";
    let ended = Desk::new("repl").shell_with_input("schemite repl", entries);
    assert_eq!((ended.status, &*ended.out), (4, "8\n5\n(a datum)\n(0 1)\n\"s\"\n"));
    assert!(ended.err.contains("car: expected a pair") && ended.err.contains("malformed `if`"));
}

#[test]
fn help_has_examples_and_shells_have_completions() {
    let desk = Desk::new("help");
    for subcommand in ["", "run", "build", "crate", "emit", "expand", "check", "repl", "new"] {
        assert!(desk.output(&format!("schemite {subcommand} --help")).contains("\nExample"));
    }
    assert!(desk.output("schemite completions bash").contains("--interpret"));
}

#[test]
fn new_starts_a_project_only_in_an_empty_folder() {
    let desk = Desk::new("new");
    desk.output("schemite new hello --runtime-git 'file:///a\"b#v1'");
    let dependency = r#"schemite = { git = "file:///a\"b", rev = "v1" }"#;
    assert!(desk.read("hello/Cargo.toml").contains(dependency));
    desk.output("schemite check hello/scheme/greetings.sls");
    desk.output("schemite new here; test -f \"$(sed -n 's/.*path = \"\\(.*\\)\".*/\\1/p' here/Cargo.toml)/src/lib.rs\"");
    desk.output(
        "schemite new pinned --runtime-version 1.2.3; grep -q '\"=1.2.3\"' pinned/Cargo.toml",
    );
    desk.refuses("schemite new hello", "is not an empty folder");
}

#[test]
#[cfg(target_os = "linux")]
fn a_runaway_program_is_stopped_before_memory_runs_out() {
    let desk = Desk::new("runaway");
    for (code, reason) in [
        ("(let deeper () (+ 1 (deeper)))", "the recursion is too deep"),
        ("(let more ((all '())) (more (cons (make-vector 5000000) all)))", "out of memory"),
        ("(let double ((all '(1))) (double (append all all)))", "memory"),
        (
            "(define t (make-eqv-hashtable)) (do ((n 0 (+ n 1))) (#f) (hashtable-set! t n n))",
            "memory",
        ),
    ] {
        desk.write("main.sps", &format!("(import (rnrs)) {code}"));
        let ran = desk.shell("ulimit -v 800000; schemite run --interpret main.sps");
        assert!(ran.status == 70 && ran.err.contains(reason), "{code}: {ran:?}");
    }
}

#[test]
fn a_long_chain_of_imports_works() {
    let link = |n| format!("(library (link {n}) (export x) (import (link {})))", n + 1);
    let last = "(library (link 5000) (export x) (import (rnrs)) (define x (list 1)))";
    let links: String = (0..5000).map(link).collect();
    let desk = Desk::new("chain");
    desk.write("a.sps", &format!("{links} {last} (import (rnrs) (link 0)) (write x)"));
    assert_eq!(desk.output("schemite run --interpret a.sps"), "(1)");
}
