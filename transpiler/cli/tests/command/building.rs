//! `run` and `build`, and their cache. They build unoptimised, which is much sooner done.

use crate::{Desk, REPOSITORY};
use std::collections::BTreeSet;

#[test]
fn programs_are_built_once_and_are_never_stale() {
    let desk = Desk::new("run");
    let library = |n| format!("(library (n) (export n) (import (rnrs)) (define n {n}))");
    desk.write("n.sls", &library(1))
        .write("main.sps", "(import (rnrs) (n)) (write (cons n (command-line))) (exit n)");
    desk.output("rm -rf \"$SCHEMITE_CACHE/schemite/programs\"");
    let run = || desk.shell("schemite run --debug main.sps -- x");

    let first = run();
    assert_eq!((first.status, &*first.out), (1, r#"(1 "main.sps" "x")"#), "{}", first.err);
    assert!(first.err.contains("Compiling program"));
    let again = run();
    assert_eq!((again.status, &*again.err), (1, ""));

    // A library changes, and keeps its time.
    desk.write("n.sls", &library(2)).output("touch -t 200001010000 n.sls");
    assert_eq!(run().status, 2);
    desk.output("for p in \"$SCHEMITE_CACHE\"/schemite/programs/*/program; do echo >\"$p\"; done");
    assert_eq!(run().status, 2);

    desk.write("a.sps", "(display 'a)").write("b.sps", "(display 'b)\n(vector-ref (vector) 0)");
    desk.output("schemite run --debug a.sps >a & schemite build --debug b.sps -o b; wait");
    let failed = desk.shell("./b");
    assert_eq!((&*desk.read("a"), failed.status, &*failed.out), ("a", 70, "b"));
    assert!(failed.err.contains("vector-ref") && failed.err.contains("at b.sps:2"), "{failed:?}");
    assert_eq!(desk.output("schemite build --debug a.sps -o b; ./b"), "a");
    desk.refuses("schemite build a.sps -o b.sps", "would be overwritten");
}

#[test]
fn the_cache_is_private_and_can_be_emptied() {
    let desk = Desk::new("cache");
    desk.write("a.sps", "1");
    desk.refuses("SCHEMITE_CACHE=own CARGO=./absent schemite run a.sps", "run --interpret");
    assert!(desk.output("ls -ld own/schemite").starts_with("drwx------"));
    assert_eq!(desk.output("SCHEMITE_CACHE=own schemite clean; ls own/schemite"), "lock\n");
    desk.refuses(
        "chmod 777 own/schemite; SCHEMITE_CACHE=own schemite run a.sps",
        "can write to it",
    );
}

#[test]
fn large_code_compiles() {
    let repeat = |count, part: fn(usize) -> String| (1..=count).map(part).collect::<String>();
    let definitions = repeat(5000, |n| format!("(define (f{n} x) (+ x {n}))"));
    let names = repeat(5000, |n| format!(" f{n}"));
    let clauses = repeat(2000, |n| format!("((equal? key \"{n}\") {n})"));
    let elements = repeat(100_000, |n| format!(" s{n}"));
    let bindings = repeat(1000, |_| "(x (apply + x '(1)))".to_owned());
    let program = format!(
        "(library (large) (export {names}) (import (rnrs)) {definitions})
         (import (rnrs) (large))
         (define key (cadr (command-line)))
         (write (list (fold-left (lambda (x f) (f x)) 0 (list {names}))
                      (cond {clauses})
                      (length '({elements}))
                      (let* ((x 0) {bindings}) x)))"
    );
    let desk = Desk::new("large");
    let printed = desk.write("large.sps", &program).output("schemite run --debug large.sps 1999");
    assert_eq!(printed, "(12502500 1999 100000 1000)");
}

#[test]
fn a_build_has_the_commands_own_dependencies_and_ignores_cargos_progress_bar() {
    let desk = Desk::new("locked");
    let bar = "CARGO_TERM_PROGRESS_WHEN=always CARGO_TERM_PROGRESS_WIDTH=80";
    let cargo =
        "#!/bin/sh\ncp Cargo.lock \"$DESK/given\"; cargo \"$@\"; cp Cargo.lock \"$DESK/used\"";
    // No earlier run of this test has left the program in the cache.
    let now = format!("{:?}", std::time::SystemTime::now());
    desk.write("cargo", cargo).write("main.sps", &format!("(display {now:?})"));
    let run =
        format!("chmod +x cargo; {bar} DESK=$PWD CARGO=$PWD/cargo schemite run --debug main.sps");
    assert_eq!(desk.output(&run), now);

    let checksums = |lock: &str| -> BTreeSet<String> {
        lock.lines().filter(|line| line.starts_with("checksum")).map(str::to_owned).collect()
    };
    let own = checksums(&std::fs::read_to_string(format!("{REPOSITORY}/Cargo.lock")).unwrap());
    assert_eq!(checksums(&desk.read("given")), own);
    assert!(checksums(&desk.read("used")).is_subset(&own));
}

#[test]
fn a_program_that_fails_to_build_is_not_taken_for_a_damaged_cache() {
    let desk = Desk::new("blameless");
    let cargo = "#!/bin/sh\nif grep -q unbuildable src/*.rs; then exit 101; fi; exec cargo \"$@\"";
    desk.write("cargo", cargo).write("good.sps", "1").write("bad.sps", "(display 'unbuildable)");
    desk.output("chmod +x cargo; schemite run --debug good.sps");
    let said = desk.shell("CARGO=$PWD/cargo schemite run --debug bad.sps").err;
    assert!(said.contains("cargo failed") && !said.contains("afresh"), "{said}");
}

/// A library of some 100 KB of Rust, whose numeric loop uses a record type and a plain function of
/// the library before it.
fn link_of_a_chain(n: usize, step: usize) -> String {
    let walkers = String::from_iter((1..=100).map(|k| {
        format!(
            "(define (walk{k} x) (if (pair? x) (cons (walk{0} (cdr x)) (walk{0} (car x))) '\\x22;{k}))\n",
            k % 100 + 1
        )
    }));
    format!(
        "(library (link{n}) (export sum{n} make-at{n} at{n}-x walk1 count{n})
           (import (rnrs) (except (link{0}) walk1))
           (define-record-type at{n} (fields x))
           (define count{n} (list {n}))
           (define (sum{n} at times)
             (do ((i 0 (+ i 1)) (total (at{n}-x at) (+ total (sum{0} (make-at{0} {step}.) 1))))
                 ((= i times) total)))
           {walkers}
           (walk1 count{0}))",
        n - 1
    )
}

#[test]
fn an_edit_rebuilds_only_the_shard_that_it_changes() {
    let desk = Desk::new("shards");
    let first = "(library (link0) (export sum0 make-at0 walk1 count0) (import (rnrs))
                   (define (sum0 at times) at) (define make-at0 values)
                   (define walk1 0) (define count0 0))";
    desk.write("link0.sls", first);
    (1..=5).for_each(|n| _ = desk.write(&format!("link{n}.sls"), &link_of_a_chain(n, 1)));
    let main = "(import (rnrs) (link5)) (write (list (sum5 (make-at5 .5) 2) (walk1 count5)))";
    // No earlier run of this test has left the program in the cache, nor the edited shard.
    let now = format!("\"{:?}\"", std::time::SystemTime::now());
    let run = |program: &str| {
        let ran = desk
            .write("main.sps", &format!("{program} (car {now})"))
            .shell("schemite run --debug main.sps");
        assert!(ran.err.contains("at main.sps:1"), "{ran:?}");
        (ran.out, ran.err.matches("Compiling link").count())
    };
    assert_eq!(run(main).0, r"(10.5 (\x22;2 . \x22;2))");

    let edited = link_of_a_chain(3, 2).replace("(list 3)", &format!("(list {now})"));
    desk.write("link3.sls", &edited);
    assert_eq!(run(main), (r"(12.5 (\x22;2 . \x22;2))".into(), 1));

    desk.output(
        "for rlib in $(find \"$SCHEMITE_CACHE\" -name 'liblink4_*.rlib'); do echo >$rlib; done",
    );
    assert_eq!(run(&format!("{main} (write 1)")).0, r"(12.5 (\x22;2 . \x22;2))1");

    let main = "(import (rnrs) (rnrs eval) (link5)) \
                (write (eval '(sum5 (make-at5 0) 1) (environment '(rnrs) '(link5))))";
    assert_eq!(run(main).0, "6.0");
}

#[test]
fn a_record_can_pass_through_a_shard_that_does_not_name_its_type() {
    let ballast = String::from_iter((0..2000).map(|n| format!("(write (list x {n}))")));
    let program = format!(
        "(library (points) (export grown size show) (import (rnrs))
           (define-record-type point (fields x))
           (define (grown n) (do ((i 0 (+ i 1)) (p (make-point .5) (make-point (+ (point-x p) 1))))
                                 ((= i n) p)))
           (define (size p) (do ((i 0 (+ i 1)) (x 0. (+ x (point-x p)))) ((= i 2) x)))
           (define (show x) {ballast}))
         (import (rnrs) (points))
         (define (total n) (do ((i 0 (+ i 1)) (sum 0. (+ sum (size (grown i))))) ((= i n) sum)))
         (for-each (lambda (n) (if (< n 0) (show n) (write (total n)))) '(3))"
    );
    let desk = Desk::new("passing");
    assert_eq!(desk.write("main.sps", &program).output("schemite run --debug main.sps"), "9.0");
}
