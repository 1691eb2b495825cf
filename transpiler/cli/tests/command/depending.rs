//! Converted crates as the dependencies of others.

use crate::Desk;

/// Prints the manifest's version for each converted crate that cargo tells it of.
const BUILD_SCRIPT: &str = r#"
fn main() {
    let mut versions = Vec::new();
    for (_, folder) in std::env::vars().filter(|(name, _)| name.starts_with("DEP_SCHEMITE_CRATE_")) {
        assert!(std::fs::exists(format!("{folder}/src/generated/description.rs")).unwrap());
        let manifest = std::fs::read_to_string(format!("{folder}/Cargo.toml")).unwrap();
        versions.push(manifest.split_once("\nversion = \"").unwrap().1[..5].to_owned());
    }
    versions.sort();
    println!("cargo::rustc-env=VERSIONS={}", versions.join(" "));
}"#;

const MAIN: &str = r#"
fn main() {
    let numbers: [i8; 2] = [old::text::n().unwrap(), new::text::n().unwrap()];
    print!("{numbers:?} {}", env!("VERSIONS"));
}"#;

const MANIFEST: &str = r#"
[package]
name = "both"
edition = "2024"
[dependencies]
old = { package = "text", path = "old" }
new = { package = "text", path = "new" }
"#;

const NEXT_VERSION: &str =
    r#"sed -i.bak 's/^version = "0.1.0"/version = "0.2.0"/' app/new/Cargo.toml"#;

fn library(name: &str, imports: &str, value: &str) -> String {
    format!("(library ({name}) (export n) (import (rnrs) {imports}) (define n {value}))")
}

#[test]
fn two_versions_build_together_in_a_project_that_moves() {
    let desk = Desk::new("versions");
    desk.write("base.sls", &library("base", "", "(length (command-line))"))
        .write("old.sls", &library("text", "(prefix (base) base:)", "base:n"))
        .write("new.sls", &library("text", "(prefix (base) base:)", "(+ base:n 1)"))
        .write("app/Cargo.toml", MANIFEST)
        .write("app/build.rs", BUILD_SCRIPT)
        .write("app/src/main.rs", MAIN)
        .output("schemite crate base.sls -o base");
    let convert = |v| format!("schemite crate {v}.sls -o app/{v} --name text --use base");
    desk.output(&[&convert("old"), &convert("new"), NEXT_VERSION].join(";"));
    assert_eq!(desk.output("cd app; cargo run -q"), "[1, 2] 0.1.0 0.2.0");
    let moved = desk.output("mv app moved; cd moved; touch build.rs; cargo run -q");
    assert_eq!(moved, "[1, 2] 0.1.0 0.2.0");

    // Their code reads the variables of `base`, whose places now change.
    desk.write("base.sls", &library("base", "", "1")).output("schemite crate base.sls -o base");
    let stale = desk.shell("cd moved; cargo build -q");
    assert!(stale.err.contains("has changed since; convert it again"), "{stale:?}");
}

#[test]
fn two_versions_can_each_carry_a_runtime() {
    let desk = Desk::new("runtimes");
    desk.write("text.sls", &library("text", "", "1"))
        .write("app/Cargo.toml", MANIFEST)
        .write("app/src/main.rs", MAIN);
    let convert = |folder| format!("schemite crate text.sls -o app/{folder} --name text");
    desk.output(&[&convert("old"), &convert("new"), NEXT_VERSION, &convert("new")].join(";"));
    let tree = desk.output("cd app; cargo tree -q --depth 2 --prefix none | sort -u");
    assert_eq!(tree.matches("text-schemite-runtime").count(), 2, "{tree}");
}
