//! Transpiles the standard library.

use schemite_transpiler::package;
use std::path::{Path, PathBuf};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=scheme\ncargo::rerun-if-changed=on-demand");
    package::RUST_FOLDERS.iter().for_each(|folder| println!("cargo::rerun-if-changed={folder}"));
    let text = package::standard_library(Path::new("")).unwrap_or_else(|errors| {
        eprintln!("{errors}");
        std::process::exit(1)
    });
    Ok(std::fs::write(PathBuf::from(std::env::var("OUT_DIR")?).join("stdlib.rs"), text)?)
}
