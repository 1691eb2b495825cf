//! The crates that generated code needs, as source to lay beside it.

use schemite_transpiler::package::{Files, LAID_FOLDER, Origin};

/// The versions of other people's crates that this command was made with.
pub const LOCK_FILE: &str = include_str!(concat!(env!("OUT_DIR"), "/Cargo.lock"));

/// Keeps `cargo fmt --all` from changing the sources, which then would seem to have been edited.
const FORMAT_SETTINGS: &str = "disable_all_formatting = true\n";

/// Each file, by a path that starts with its part.
pub static SOURCES: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/carried.rs"));

/// What the runtime depends on. The transpiler needs no more for `eval`.
pub const DEPENDENCIES: &str = r#"libc = { version = "0.2", default-features = false }
num-bigint = "0.4"
num-integer = "0.1"
num-traits = "0.2"
rustc-hash = "2"
unicode-normalization = "0.1"
unicode-properties = { version = "0.1", default-features = false, features = ["general-category"] }
unicode-segmentation = "1.12"
"#;

/// The parts of schemite that a program needs. Only `eval` needs the transpiler.
pub fn parts(has_eval: bool) -> impl Iterator<Item = &'static str> {
    ["runtime", "stdlib"].into_iter().chain(has_eval.then_some("transpiler"))
}

/// The files to lay in the crate called `owner`, for packages of this `version`.
pub fn files(owner: &str, version: &str, has_eval: bool) -> Files {
    let mut files = Files::from([(format!("{LAID_FOLDER}/rustfmt.toml"), FORMAT_SETTINGS.into())]);
    let origin = Origin::Laid { owner: owner.to_owned(), folder: "..".to_owned() };
    for part in parts(has_eval) {
        let sources = SOURCES.iter().filter(|(path, _)| path.starts_with(part));
        files.extend(sources.map(|(path, text)| (format!("{LAID_FOLDER}/{path}"), text.to_vec())));
        let dependencies = match part {
            "runtime" => DEPENDENCIES.to_owned() + "serde = { version = \"1\", optional = true }\n",
            "transpiler" => origin.dependency("runtime") + "rustc-hash = \"2\"\n",
            _ => origin.dependency("runtime"),
        };
        let manifest = format!(
            include_str!("../templates/carried.toml"),
            root = if part == "stdlib" { part } else { "lib" },
            name = origin.package(part),
            version = version,
            rust_version = env!("CARGO_PKG_RUST_VERSION"),
            license = env!("CARGO_PKG_LICENSE"),
            dependencies = dependencies,
        );
        files.insert(format!("{LAID_FOLDER}/{part}/Cargo.toml"), manifest.into());
    }
    files
}
