//! A crate that the first release converted. `tests/first-release` has one, made by
//! `schemite crate shapes.sls -o shapes`, with all but two files of its runtime left out.

use crate::Desk;

const FIXTURE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/first-release");

const CONVERT: &str = "schemite crate shapes.sls -o shapes";

const OWN_CODE: &str = "
/// A square's.
pub fn square(side: i8) -> Result<i8, Error> {
    flat::area(side, side)
}
";

fn desk(name: &str) -> Desk {
    let desk = Desk::new(name);
    desk.write("rustfmt.toml", "").output(&format!("cp -R '{FIXTURE}/'* ."));
    desk
}

/// What an owner might make of a generated `manifest`.
fn edited(manifest: &str) -> String {
    let edits = [
        ("version = \"0.1.0\"\n", "version = \"0.3.0\" # Raised.\nlicense = \"MIT\"\n"),
        ("[dependencies]\n", "# Mine too.\n[dependencies]\nnum-traits = \"0.2\"\n"),
        ("\"schemite/stdlib\",", "\"schemite/stdlib\", features = [],"),
    ];
    edits.iter().fold(manifest.to_owned(), |text, (old, new)| text.replacen(old, new, 1))
}

fn edit(desk: &Desk) {
    desk.write("shapes/Cargo.toml", &edited(&desk.read("shapes/Cargo.toml")))
        .write("shapes/src/lib.rs", &(desk.read("shapes/src/lib.rs") + OWN_CODE))
        .write("shapes/README.md", "Mine.\n")
        .write(
            "shapes/examples/own.rs",
            "fn main() {\n    print!(\"{:?}\", shapes::square(3));\n}\n",
        );
}

#[test]
fn an_untouched_crate_becomes_what_a_new_one_would_be() {
    let desk = desk("untouched");
    desk.check_out_with_crlf("shapes");
    assert_eq!(desk.shell(CONVERT).err, "");
    desk.output("schemite crate shapes.sls -o new --name shapes");
    desk.output("diff -r --strip-trailing-cr shapes new");
}

#[test]
fn an_edited_crate_keeps_its_edits_and_old_code_is_refused() {
    let desk = desk("edited");
    edit(&desk);
    let before = desk.read("shapes/Cargo.toml");
    desk.output(&format!("{CONVERT}; test ! -e shapes/.schemite-replaced"));
    let after = desk.read("shapes/Cargo.toml");
    let only_in = |one: &str, other: &str| {
        let lines = one.lines().filter(|line| !other.lines().any(|other| other == *line));
        Vec::from_iter(lines.map(|line| line.split(' ').next().unwrap().to_owned()))
    };
    assert_eq!(only_in(&before, &after), ["links"]);
    assert_eq!(only_in(&after, &before), ["links", "rust-version"]);
    assert_eq!(desk.read("shapes/README.md"), "Mine.\n");
    desk.output(&format!("cp -R shapes again; {CONVERT}; diff -r shapes again"));

    desk.check_out_with_crlf("shapes");
    let run = "cd shapes; cargo fmt --all; cargo run -q --example own";
    assert_eq!(desk.output(run), "Ok(9)");

    let is_refused = || {
        let said = desk.shell(run).err;
        assert!(
            said.contains("another release of schemite than its runtime; convert it again"),
            "{said}"
        );
    };
    let root = "shapes/src/generated/mod.rs";
    desk.write(root, &desk.read(root).replace(schemite_stdlib::RELEASE, "another"));
    is_refused();
    desk.output(&format!("cp -R '{FIXTURE}/shapes/src/generated' shapes/src"));
    is_refused();
}

#[test]
fn a_crate_that_cargo_has_formatted_is_converted_and_copies_are_kept() {
    let desk = desk("reformatted");
    edit(&desk);
    desk.output("cd shapes; rustfmt --edition 2024 build.rs src/lib.rs; cp -R . ../before");
    assert!(desk.shell(CONVERT).err.contains("shapes/.schemite-replaced has copies"));
    desk.output(
        "cd shapes/.schemite-replaced; for f in $(find . -type f); do cmp $f ../../before/$f; done",
    );
    desk.output("schemite crate shapes.sls -o new --name shapes; cmp shapes/build.rs new/build.rs");
    desk.output(
        "diff -r shapes/src/generated new/src/generated; cmp shapes/src/lib.rs before/src/lib.rs",
    );
}

#[test]
fn edits_to_generated_code_are_not_overwritten() {
    let desk = desk("patched");
    desk.output("echo '// Mine.' >>shapes/build.rs; cp -R shapes before");
    desk.output("echo '// Mine.' >>shapes/src/exports.rs");
    desk.refuses(CONVERT, "exports.rs has been edited");
    desk.output("cp before/src/exports.rs shapes/src; diff -r before shapes");
    desk.output(&format!("{CONVERT}; cmp before/build.rs shapes/build.rs"));
}

#[test]
fn an_edited_manifest_follows_a_change_of_runtime() {
    let desk = desk("moved-runtime");
    edit(&desk);
    desk.check_out_with_crlf("shapes");
    let before = desk.read("shapes/Cargo.toml");
    desk.output(&format!("{CONVERT} --runtime-git file:///a; test ! -e shapes/schemite"));
    let after = desk.read("shapes/Cargo.toml");
    assert!(
        after.contains("stdlib = { features = [], version = \"=0.1.0\", git = \"file:///a\" }\r\n"),
        "{after}"
    );
    assert!(after.contains("num-traits") && !after.contains("shapes-schemite"), "{after}");
    assert_eq!(desk.read("shapes/.schemite-replaced/Cargo.toml"), before);

    desk.write("shapes/Cargo.toml", &after.replace("file:///a", "file:///mine"));
    desk.refuses(CONVERT, "schemite-runtime in shapes/Cargo.toml has been edited");
    desk.write("shapes/Cargo.toml", "[package\n").refuses(CONVERT, "line 1, column 9");
}

#[test]
fn its_libraries_are_imported_only_once_it_is_converted_again() {
    let desk = desk("imported");
    let import = "schemite crate more.sls -o more --use shapes";
    desk.write("more.sls", "(library (more) (export area) (import (flat)))");
    desk.refuses(import, "shapes was converted by another release of schemite; convert it again");
    desk.output(&format!("{CONVERT}; {import}"));
}
