//! `crate --standalone`, and what becomes of the other ways to name the runtime.

use crate::{Desk, REPOSITORY, manual};

const STATEMENT: &str = "Ada: 40 is overdrawn: false\nshort by 60\nrichest: Some(\"Grace: 75\")\n";

const BOTH: &str = r#"
fn main() -> Result<(), Box<dyn std::error::Error>> {
    let account = books::bank::ledger::Account::new("Ada", sums::sums::add(1, 2)?)?;
    println!("{account:?}");
    Ok(())
}"#;

#[test]
fn the_manuals_standalone_crate_is_fit_to_publish() {
    let desk = Desk::new("standalone");
    desk.output(&format!("cp -R '{REPOSITORY}/examples/ledger/'* ."));
    let signatures = desk.read("books/signatures.txt");
    assert_eq!(desk.follow(&manual()[0]), STATEMENT);
    assert_eq!(desk.read("books/signatures.txt"), signatures);

    // The desks are inside this repository, and the crate has just been built.
    let checks = "cd books; cargo fmt --check; cargo package --allow-dirty --no-verify
                  cargo clippy; cargo doc --no-deps";
    let checked = desk.shell(checks);
    assert!(checked.status == 0 && !checked.err.contains("warning"), "{checked:?}");
    assert_eq!(
        desk.output("find books -name Cargo.toml; grep path books/Cargo.toml || true"),
        "books/Cargo.toml\n"
    );
    assert_eq!(
        desk.read("books/src/schemite/LICENSE"),
        desk.output(&format!("cat '{REPOSITORY}/LICENSE-MIT'"))
    );
    let pages = desk.output("cd $CARGO_TARGET_DIR/doc/books; find . -name '*.html'; cat bank/ledger/struct.Account.html");
    for wanted in ["struct.Value.html", "Money that belongs", "withdraw!", "not enough money"] {
        assert!(pages.contains(wanted), "{wanted}");
    }
    assert!(!pages.contains("_scheme/index.html") && !pages.contains("_schemite/index.html"));

    desk.write(
        "sums.sls",
        "(library (sums) (export add) (import (rnrs)) (define (add a b) (+ a b)))",
    )
    .write(
        "adds.sps",
        "(import (rnrs) (srfi :64) (sums)) (test-begin \"a\") (test-eqv 3 (add 1 2)) (test-end)",
    )
    .write("teller/src/main.rs", BOTH)
    .output("schemite crate sums.sls -o sums --typed --standalone --test adds.sps");
    let manifest =
        desk.read("teller/Cargo.toml").replace("\nbooks =", "\nsums.path = \"../sums\"\nbooks =");
    let ran = desk
        .write("teller/Cargo.toml", &manifest)
        .output("cd teller; cargo run -q; cargo test -q -p sums --test adds");
    assert!(
        ran.starts_with("Account { owner: \"Ada\", balance: 3 }\n") && ran.contains("1 passed"),
        "{ran}"
    );
}

#[test]
fn a_crate_that_cargo_cannot_package_says_why() {
    let desk = Desk::new("unpublishable");
    desk.write("a.sls", "(library (a) (export) (import))");
    let convert = |options: &str| {
        desk.shell(&format!("rm -rf out; schemite crate a.sls -o out {options}")).err
    };
    assert!(
        convert("")
            .contains("with the runtime as packages inside it; to publish it, use --standalone")
    );
    for option in [&format!("--runtime-path '{REPOSITORY}'"), "--runtime-git file:///schemite"] {
        assert!(convert(option).contains("until its registry has this version of schemite"));
        assert_eq!(desk.output("grep -c '^schemite-.*version = \"=' out/Cargo.toml"), "2\n");
    }
    assert_eq!(convert("--runtime-version 0.1.0") + &convert("--standalone"), "");
    assert!(convert("--standalone --use other").contains("cannot be used with"));

    // The owner's edits outlast the change from one way to another.
    desk.output("rm -rf out; schemite crate a.sls -o out; echo '# mine' >>out/Cargo.toml; echo mine >out/LICENSE");
    desk.output("schemite crate a.sls -o out --standalone; test ! -e out/schemite; grep -q mine out/LICENSE");
    let manifest = desk.read("out/Cargo.toml");
    assert!(
        manifest.contains("# mine")
            && manifest.contains("license-file")
            && !manifest.contains("schemite-runtime")
    );
}
