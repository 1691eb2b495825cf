//! schemite's own crates, as modules of a standalone crate.

use crate::carried::{self, SOURCES};
use schemite_transpiler::package::{Files, INSIDE};

/// The owner's formatter and lints are not for this code, of which a crate uses only a part.
const ROOT: &str = "\
// Part of schemite, the Scheme-to-Rust transpiler, under the terms in the file LICENSE beside this.
#![cfg_attr(rustfmt, rustfmt::skip)]
#![allow(missing_docs, unreachable_pub, unsafe_code, unused, rustdoc::all)]
#![allow(clippy::all, clippy::pedantic, clippy::restriction)]
";

/// The files to add to the crate. Only `eval` needs the transpiler.
pub fn files(has_eval: bool) -> Files {
    let (folder, _) = INSIDE.1.split_once('/').unwrap_or_default();
    let mut files = Files::from([
        ("LICENSE".to_owned(), include_str!("../templates/LICENSE.in").into()),
        (format!("src/{folder}/LICENSE"), include_str!("../templates/LICENSE-MIT").into()),
    ]);
    let mut root = ROOT.to_owned();
    for part in carried::parts(has_eval) {
        root += &format!("pub mod {part};\n");
        for (path, text) in SOURCES {
            let Some(path) = path.strip_prefix(&format!("{part}/src/")) else { continue };
            let path = if matches!(path, "lib.rs" | "stdlib.rs") { "mod.rs" } else { path };
            let text = relocated(&String::from_utf8_lossy(text).replace("\r\n", "\n"), part);
            files.insert(format!("src/{folder}/{part}/{path}"), text.into());
        }
    }
    files.insert(format!("src/{}", INSIDE.1), root.into());
    files
}

/// The `text` of a file of a crate, for when that is the module for its `part`. It has no features
/// then, and no tests.
fn relocated(text: &str, part: &str) -> String {
    let [own, runtime] = [part, "runtime"].map(|part| format!("crate::{}::{part}", INSIDE.0));
    if part == "stdlib" {
        // It holds Scheme source as text, in which nothing may change.
        let text = text.replace("pub use crate as", &format!("pub use {own} as"));
        return text.replace(" ::schemite_runtime::", &format!(" {runtime}::"));
    }
    let without = |text: String, start, end, replacement| {
        let mut pieces = text.split(start);
        let first = pieces.next().unwrap_or_default().to_owned();
        pieces.fold(first, |all, piece: &str| {
            all + replacement + piece.split_once(end).unwrap_or_default().1
        })
    };
    let text =
        without(text.replace("#[cfg(test)]", "#[cfg(false)]"), "(in crate::", ')', "(crate)");
    let text = without(text, "(feature = \"", '"', "(false");
    let text = text.replace("crate::", &format!("{own}::"));
    text.replace("schemite_runtime::", &format!("{runtime}::"))
}
