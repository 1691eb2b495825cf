//! `crate`: what it writes, and that cargo builds it.

use crate::{Desk, REPOSITORY};

/// Names and comments that would be Rust, Markdown or a path if they were not kept as text, and
/// libraries named like the crate's own modules.
const AWKWARD: &str = r##"
(library (support) (export n) (import (rnrs)) (define n 1))
(library (description) (export n) (import (support)))
(library (exports) (export n) (import (description)))

;; ```
;; panic!("a comment ran");
;; ```
;;     panic!("an indented comment ran");
;; */ [link] <b> http://example.invalid
;; - a list
;; that goes on
(define-library (|../..| std |"; x|)
  (export |*/ fn f() {} /*| self Result (rename self |a
```
b|) count!)
  (import (scheme base) (calculator parser))
  (begin
    (define count 0)
    (define (count!) (set! count (+ count 1)) (calculate (number->string count)))
    (define (|*/ fn f() {} /*| crate super) "\"#; \x202E;")
    (define (self Ok) Ok)
    (define Result '|"|)))"##;

const USER: &str = r##"
fn main() -> Result<(), Box<dyn std::error::Error>> {
    use percent::symbol::std::x;
    assert_eq!(x::fn_f::<String>(1, 2)?, "\"#; \u{202E}");
    assert_eq!((x::self_::<i8>(1)?, x::count::<i8>()?), (1, 1));
    assert_eq!(percent::exports::n::<i8>()?, 1);
    let shared: arithmetic::Value = percent::percent::percent("1 / 8")?;
    println!("{shared} {}", apart::calculator::parser::calculate("2 * 3")?);
    Ok(())
}"##;

#[test]
fn the_manuals_crates_build_compose_and_are_fit_to_publish() {
    let desk = Desk::new("manual");
    desk.output(&format!("cp -R '{REPOSITORY}/examples/calculator/'* ."));
    let printed = desk.follow(&crate::manual()[1]);
    assert_eq!(printed, "(+ (/ 1 3) (* 2 4)) is 25/3\n0.75\nparse: expected a number: #\\)\n");

    let suite = |sum| {
        let imports = "(import (rnrs) (srfi :64) (calculator parser))";
        format!(
            "{imports} (test-begin \"sums\")\n(test-eqv {sum} (calculate \"1 + 1\")) (test-end)"
        )
    };
    desk.write("right.sps", &suite(2)).write("wrong.sps", &suite(3));
    desk.output("schemite crate lib -o arithmetic --test right.sps wrong.sps");
    desk.output("cd arithmetic; cargo test -q --test right");
    let failed = desk.shell("cd arithmetic; cargo test -q --test wrong");
    assert!(failed.status != 0 && failed.out.contains("wrong.sps:2: FAIL"), "{failed:?}");

    let dependencies =
        ["arithmetic", "percent", "apart"].map(|name| format!("{name}.path = \"../{name}\"\n"));
    let manifest = "[package]\nname = \"user\"\nedition = \"2024\"\n[dependencies]\n".to_owned();
    desk.write("more/awkward.sld", AWKWARD)
        .write("user/Cargo.toml", &(manifest + &dependencies.concat()))
        .write("user/src/main.rs", USER)
        .write("Cargo.toml", "[workspace]\nresolver = \"3\"\nmembers = [\"user\"]")
        .output("schemite crate more -o percent --use arithmetic; schemite crate lib -o apart");
    let ran = desk.shell("cd user; cargo run -q");
    assert_eq!((&*ran.out, &*ran.err), ("25/2 6\n", ""));
    assert_eq!(desk.output("grep -rl 'fn string_to_tokens' percent/src || true"), "");

    let checks = "cd user; export RUSTDOCFLAGS=-Dwarnings; cargo test -q --doc -p percent
                  cargo doc -q --no-deps -p percent -p arithmetic; cargo clippy -q -p percent -p arithmetic -- -Dwarnings";
    assert!(desk.output(checks).contains("running 0 tests"));
    assert!(
        desk.read("arithmetic/src/exports.rs")
            .contains("/// The value of `text`, as the nearest float.")
    );
}

#[test]
fn converting_again_loses_nothing() {
    let desk = Desk::new("again");
    let library =
        |name: &str, n| format!("(library ({name}) (export n) (import (rnrs)) (define n {n}))");
    desk.write("lib/a.sls", &library("a", 1)).write("lib/b.sls", &library("b", 1));
    desk.output(
        "schemite crate lib -o out; schemite crate \"$PWD/lib\" -o \"$PWD/twin\" --name out",
    );
    desk.output("diff -r out twin; if grep -rF \"$PWD\" twin; then exit 1; fi");
    let rewritten = "find out -type f -exec touch -t 200001010000 {} +; schemite crate lib -o out
                     find out -type f -newer lib/a.sls";
    assert_eq!(desk.output(rewritten), "");

    desk.output("echo '# mine' >>out/Cargo.toml; echo mine >out/README.md; echo mine >out/src/mine.rs; rm lib/b.sls");
    desk.output(
        "schemite crate lib -o out; grep -q mine out/Cargo.toml; grep -q mine out/README.md",
    );
    assert_eq!(desk.output("cat out/src/mine.rs; ls out/src/generated/libraries"), "mine\na.rs\n");

    desk.write("lib/a.sls", &library("a", 2));
    desk.output("echo // mine >>out/src/generated/libraries/a.rs; cp -R out before");
    desk.refuses("schemite crate lib -o out", "a.rs has been edited");
    desk.output("diff -r before out");
    desk.write("other/Cargo.toml", "mine")
        .refuses("schemite crate lib -o other", "was not written by schemite");
    desk.refuses("schemite crate lib -o new --name 'a\"b'", "cannot be the name of a crate");
}

#[test]
fn a_wrong_signature_is_reported_where_it_is() {
    let library =
        "(library (a) (export f) (import (rnrs))\n;; rust: fn f(x)\n#!r6rs ;é\n(define (f x) x))";
    Desk::new("signature").write("a.sls", library).refuses("schemite emit a.sls", "a.sls:2:13");
}

#[test]
fn cargo_fmt_and_git_change_nothing_that_matters() {
    let desk = Desk::new("formatted");
    let library = |n| format!("(library (a) (export f) (import (rnrs)) (define (f x) (+ x {n})))");
    // Here the runtime is a member of the workspace, and so is formatted with it.
    desk.write("Cargo.toml", "[workspace]\nresolver = \"3\"\nmembers = [\"out\", \"tool\"]")
        .write("rustfmt.toml", "")
        .write("t.sps", "(import (rnrs) (a)) (f 1)")
        .write("a.sls", &library(1));
    let convert = |folder| format!("schemite crate a.sls -o {folder} --name out --test t.sps");
    desk.output(&format!(
        "{}; schemite crate t.sps -o tool; cargo fmt --all --check",
        convert("out")
    ));
    assert!(desk.read("out/Cargo.toml").contains("\nrust-version = \"1."));

    desk.check_out_with_crlf("out");
    desk.write("a.sls", &library(2));
    assert_eq!(desk.shell(&convert("out")).err, "");
    desk.output(&format!("{}; diff -r --strip-trailing-cr out fresh", convert("fresh")));
}

#[test]
fn every_file_has_a_name_that_windows_takes() {
    let desk = Desk::new("windows");
    let long = "x".repeat(300);
    let names = ["aux", "con", "CON", "nul", "prn", "com1", "lpt9", "com10", "a", "A", &long];
    let library = |name| format!("(library ({name}) (export n) (import (rnrs)) (define n 1))");
    desk.write("all.sls", &names.map(library).concat());
    let tests = ["1/Aux.sps", "1/case.sps", "2/CASE.sps"];
    tests.iter().for_each(|path| _ = desk.write(path, "(import (aux))"));
    desk.output(&format!("schemite crate all.sls -o out --test {}", tests.join(" ")));

    let mut seen = std::collections::BTreeSet::new();
    for path in desk.output("find out").to_lowercase().lines() {
        let stem = path.rsplit('/').next().unwrap().split('.').next().unwrap();
        assert!(!["aux", "con", "nul", "prn", "com1", "lpt9"].contains(&stem), "{path}");
        assert!(path.len() < 130 && seen.insert(path), "{path}");
    }
    assert_eq!(
        desk.output("ls out/tests | grep -c .; ls out/src/generated/libraries | grep -c ."),
        "3\n11\n"
    );
    assert!(desk.read("out/src/exports.rs").contains("pub mod aux {"));
    assert!(desk.shell("schemite crate all.sls -o con").err.contains("Windows takes no file"));
}
