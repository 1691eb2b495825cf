//! A target on which the runtime cannot work is a compile error.

use std::path::Path;
use std::process::Command;

/// What rustc says to the runtime's checks on a target with these `settings`. No other target need
/// be installed, since the settings are given other names.
fn refusal(settings: &[&str]) -> String {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR"));
    let file = folder.join("target_checks.rs");
    std::fs::write(&file, include_str!("../src/target.rs").replace("target_", "pretend_")).unwrap();
    let mut rustc = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()));
    rustc.args(["--crate-type=lib", "--emit=metadata", "--error-format=short", "--out-dir"]);
    rustc.arg(folder).arg(file).args(settings.iter().map(|it| format!("--cfg=pretend_{it}")));
    String::from_utf8(rustc.output().unwrap().stderr).unwrap()
}

#[test]
fn a_target_needs_64_bits_and_a_system() {
    assert!(refusal(&[r#"pointer_width="32""#]).contains("schemite needs a 64-bit target"));
    let bare = [r#"pointer_width="64""#, r#"family="wasm""#, r#"os="unknown""#];
    assert!(refusal(&bare).contains("schemite needs a target with an operating system"));
}
