//! What rustc says about the files in `tests/errors`. Set `SCHEMITE_BLESS` to record it anew.
//!
//! It is run on the crates that cargo built for this test, since a nested cargo would build its own.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

/// Checks `file`, and gives the messages and the list of the files that it depends on.
fn check(file: &Path) -> (String, String) {
    let folder = std::env::current_exe().unwrap().with_file_name("");
    let is_facade = |path: &PathBuf| {
        let name = path.file_name().unwrap().to_string_lossy();
        name.starts_with("libschemite-") && name.ends_with(".rlib")
    };
    let built = fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path()).filter(is_facade);
    let facade = built.max_by_key(|path| path.metadata().unwrap().modified().unwrap()).unwrap();
    let output = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()))
        .args([
            "--edition=2024",
            "--crate-type=lib",
            "--error-format=short",
            "--emit=metadata,dep-info",
        ])
        .args(["--out-dir", env!("CARGO_TARGET_TMPDIR")])
        .arg(format!("-Ldependency={}", folder.display()))
        .arg(format!("--extern=schemite={}", facade.display()))
        .arg(file)
        .output()
        .unwrap();
    let list =
        Path::new(env!("CARGO_TARGET_TMPDIR")).join(file.with_extension("d").file_name().unwrap());
    let messages =
        String::from_utf8(output.stderr).unwrap().replace(env!("CARGO_MANIFEST_DIR"), ".");
    (messages, fs::read_to_string(list).unwrap_or_default())
}

#[test]
fn errors_point_at_their_tokens() {
    for name in ["engines", "limits", "scheme", "tokens", "types"] {
        let file = Path::new("tests/errors").join(name).with_extension("rs");
        let messages = check(&file).0;
        let snapshot = file.with_extension("stderr");
        if std::env::var_os("SCHEMITE_BLESS").is_some() {
            fs::write(&snapshot, &messages).unwrap();
        }
        assert_eq!(messages, fs::read_to_string(snapshot).unwrap());
    }
}

#[test]
fn cargo_is_told_of_each_file_that_was_read_and_no_other() {
    let file = Path::new(env!("CARGO_TARGET_TMPDIR")).join("watched.rs");
    let code = r#"
        pub fn f() -> Result<i8, schemite::Error> {
            schemite::scheme! {
                (import (fixtures tally))
                (let-syntax ((first-line (lambda (_) (call-with-input-file "Cargo.toml" get-line))))
                  (first-line))
            }
        }"#;
    fs::write(&file, code).unwrap();
    let (messages, list) = check(&file);
    let files = list.lines().filter_map(|line| line.strip_suffix(':')?.rsplit('/').next());
    let mut files: Vec<&str> = files.collect();
    files.sort_unstable();
    assert_eq!(
        (&*messages, files.join(" ")),
        ("", "Cargo.toml limit.scm sums.sls tally.sls watched.rs".into())
    );
}

#[test]
fn a_million_open_brackets_are_an_error() {
    let file = Path::new(env!("CARGO_TARGET_TMPDIR")).join("brackets.rs");
    let code = format!("pub fn f() {{ schemite::scheme!(\"{}\"); }}", "(".repeat(1_000_000));
    fs::write(&file, code).unwrap();
    let messages = check(&file).0;
    assert!(
        messages.contains("brackets.rs:1:32: error") && messages.contains("nest"),
        "{messages}"
    );
}
