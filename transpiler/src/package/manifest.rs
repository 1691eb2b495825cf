//! What goes into a `Cargo.toml`.

use crate::Diagnostic;
use crate::compile::emit::spelling::is_keyword;

/// The folder of a crate that schemite's own crates are laid in.
pub const LAID_FOLDER: &str = "schemite";

/// The module of a standalone crate that holds schemite's own code, and the file of that.
pub const INSIDE: (&str, &str) = ("__schemite", "schemite/mod.rs");

/// The part of schemite that is the `schemite` crate. The others are named as their packages end.
pub const FACADE: &str = "facade";

/// How a crate's `links` starts. That key lets the build scripts of other crates find it.
pub const LINKS_PREFIX: &str = "schemite-crate-";

/// Names that cargo or rustc will not have for a crate, or that generated code needs.
const RESERVED: [&str; 9] =
    ["alloc", "build", "core", "deps", "examples", "incremental", "proc_macro", "std", "test"];

/// Settings for a package that is to be quick. Without the later ones it takes far longer to build.
macro_rules! optimized {
    () => {
        " = { opt-level = 2, debug = false, debug-assertions = false, overflow-checks = false, \
         incremental = false }\n"
    };
}

/// The profile of a crate whose runtime is inside one of its dependencies.
pub const DEPENDENCY_PROFILES: &str = concat!("\n[profile.dev.package]\n\"*\"", optimized!());

/// Where a project gets schemite's own crates.
pub enum Origin {
    /// From a copy in `folder`. The packages are named after their `owner`, since cargo allows a
    /// program only one path package of each name.
    Laid {
        /// The crate that holds the copy.
        owner: String,
        /// The path to the copy.
        folder: String,
    },
    /// From modules of its own, which need these lines of dependencies.
    Inside(String),
    /// From the checkout at this path.
    Checkout(String),
    /// From the repository at this `URL` or `URL#REVISION`.
    Git(String),
    /// From a registry, in this version.
    Version(String),
}

impl Origin {
    /// The name of the package for a `part`, such as "runtime".
    pub fn package(&self, part: &str) -> String {
        match self {
            Origin::Laid { owner, .. } => format!("{owner}-{}", usual_name(part)),
            _ => usual_name(part),
        }
    }

    /// The lines that depend on `part`.
    pub fn dependency(&self, part: &str) -> String {
        let mut keys = match self {
            Origin::Inside(lines) if part == "runtime" => return lines.clone(),
            Origin::Inside(_) => return String::new(),
            Origin::Laid { folder, .. } => {
                vec![("package", self.package(part)), ("path", format!("{folder}/{part}"))]
            }
            Origin::Checkout(root) if matches!(part, "stdlib" | FACADE) => {
                vec![("path", format!("{root}/runtime/{part}"))]
            }
            Origin::Checkout(root) => vec![("path", format!("{root}/{part}"))],
            Origin::Git(place) => {
                ["git", "rev"].into_iter().zip(place.splitn(2, '#').map(str::to_owned)).collect()
            }
            // Generated code works only on the release that made it.
            Origin::Version(version) if version.starts_with(|c: char| c.is_ascii_digit()) => {
                vec![("version", format!("={version}"))]
            }
            Origin::Version(version) => vec![("version", version.clone())],
        };
        // Cargo packages no crate with a dependency that lacks one.
        if part != FACADE && !matches!(self, Origin::Version(_)) {
            keys.push(("version", concat!("=", env!("CARGO_PKG_VERSION")).to_owned()));
        }
        let keys: Vec<_> =
            keys.iter().map(|(key, text)| format!("{key} = {}", quoted(text))).collect();
        format!("{} = {{ {} }}\n", usual_name(part), keys.join(", "))
    }

    /// The lines that have the runtime optimised in a debug build.
    pub fn profiles(&self, has_eval: bool) -> String {
        let parts = ["runtime"].into_iter().chain(has_eval.then_some("transpiler"));
        let parts = parts.filter(|_| !matches!(self, Origin::Inside(_)));
        let packages = parts.map(|part| self.package(part)).chain(["num-bigint".to_owned()]);
        let lines: String = packages.map(|package| package + optimized!()).collect();
        format!(
            "\n# Scheme spends its time in these, even in a debug build.\n[profile.dev.package]\n{lines}"
        )
    }
}

fn usual_name(part: &str) -> String {
    if part == FACADE { "schemite".to_owned() } else { format!("schemite-{part}") }
}

/// `text` as a TOML string.
pub fn quoted(text: &str) -> String {
    let escaped = |c: char| match c {
        '"' | '\\' => format!("\\{c}"),
        _ if c.is_control() => format!("\\u{:04X}", u32::from(c)),
        _ => c.to_string(),
    };
    format!("\"{}\"", text.chars().map(escaped).collect::<String>())
}

/// Checks that cargo and rustc will take `name` for a package.
pub fn check_package_name(name: &str) -> Result<(), Diagnostic> {
    let in_rust = name.replace('-', "_");
    let is_plain = name.starts_with(|c: char| c.is_ascii_alphabetic())
        && in_rust.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    if is_plain && !is_keyword(&in_rust) && !RESERVED.contains(&&*in_rust) {
        return Ok(());
    }
    let help =
        "give --name a letter followed by letters, digits, - or _, and no word of Rust's own";
    let problem = Diagnostic::general(format!("{name:?} cannot be the name of a crate"));
    Err(Diagnostic { help: Some(help.to_owned()), ..problem })
}
