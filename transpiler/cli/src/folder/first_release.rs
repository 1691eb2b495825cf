//! Understanding a crate that the first release converted. Its record has another hash and no
//! manifest, and nothing kept rustfmt from changing its files.

use super::merge::{SECTIONS, entries};
use super::record::{Record, with_line_feeds};
use crate::carried;
use crate::manifest::MANIFEST;
use schemite_transpiler::package::LINKS_PREFIX;
use std::fs::File;
use std::path::Path;
use std::process::Command;
use toml_edit::{DocumentMut, Table};

pub const HASH_DIGITS: usize = 32;

const BUILD_SCRIPT: &str = r#"
//! Tells the build scripts of dependent crates where this crate's Scheme libraries are.

fn main() -> Result<(), std::io::Error> {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::metadata=folder={}", std::env::current_dir()?.display());
    Ok(())
}"#;

/// The 128-bit FNV-1a hash of the length of `content`, and then of itself.
pub fn hash(content: &[u8]) -> String {
    const OFFSET_BASIS: u128 = 0x6c62272e07bb014262b821756295c58d;
    const PRIME: u128 = 0x1000000000000000000013b;
    let length = (content.len() as u64).to_le_bytes();
    let step = |hash: u128, &byte| (hash ^ u128::from(byte)).wrapping_mul(PRIME);
    format!("{:0HASH_DIGITS$x}", length.iter().chain(content).fold(OFFSET_BASIS, step))
}

/// Whether `content` is the build script, however it is laid out.
pub fn is_build_script(content: &[u8]) -> bool {
    let is_visible = |byte: &u8| !byte.is_ascii_whitespace();
    content.iter().copied().filter(is_visible).eq(BUILD_SCRIPT.bytes().filter(is_visible))
}

/// Whether `file`, which has this `content`, is Rust as rustfmt leaves it there.
pub fn is_formatted(file: &Path, content: &[u8]) -> bool {
    let formatted = || {
        let mut rustfmt = Command::new(std::env::var_os("RUSTFMT").unwrap_or("rustfmt".into()));
        // From its input, it does not go on to the file's modules.
        rustfmt.arg("--edition=2024").current_dir(file.parent()?).stdin(File::open(file).ok()?);
        Some(with_line_feeds(&rustfmt.output().ok()?.stdout))
    };
    file.extension().is_some_and(|ending| ending == "rs")
        && formatted() == Some(with_line_feeds(content))
}

/// The manifest that `record` lists, if it was made with the same options as the `new` one.
pub fn manifest(new: &[u8], record: &Record) -> Option<String> {
    let as_it_was = |line: &str| match line.rsplit_once('-') {
        _ if line.starts_with("rust-version") => String::new(),
        Some((start, _)) if line.contains(LINKS_PREFIX) => format!("{start}\"\n"),
        _ if line.starts_with("schemite-") && !line.contains("package = ") => {
            line.replace(concat!(", version = \"=", env!("CARGO_PKG_VERSION"), "\""), "") + "\n"
        }
        _ => format!("{line}\n"),
    };
    let text: String = str::from_utf8(new).ok()?.lines().map(as_it_was).collect();
    record.has(MANIFEST, text.as_bytes()).then_some(text)
}

/// Failing that, a guess at it: the `new` one without the keys that came later, and with what the
/// `edited` one says about schemite's own crates in place of its dependencies.
pub fn likely_manifest(edited: &DocumentMut, new: &DocumentMut) -> DocumentMut {
    let is_ours =
        |name: &str| carried::parts(true).any(|p| name.ends_with(&format!("schemite-{p}")));
    let mut old = DocumentMut::new();
    for section in SECTIONS {
        let entries: Vec<_> = match section {
            ["package"] => entries(new, section)
                .filter(|(key, _)| !matches!(*key, "links" | "rust-version"))
                .collect(),
            _ => entries(edited, section).filter(|(key, _)| is_ours(key)).collect(),
        };
        let table = Table::from_iter(entries.into_iter().map(|(key, item)| (key, item.clone())));
        *section.iter().fold(old.as_item_mut(), |item, key| &mut item[key]) = table.into();
    }
    old
}
