//! All that changes what cargo makes of the same source: the compiler, cargo's configuration
//! files, and the variables that stand in for those.

use schemite_transpiler::package::Fingerprint;
use std::env;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use toml_edit::{DocumentMut, Item};

/// How the names of those variables start.
const SETTINGS: [&str; 7] = [
    "CARGO_BUILD_RUST",
    "CARGO_BUILD_TARGET",
    "CARGO_ENCODED_RUSTFLAGS",
    "CARGO_PROFILE_",
    "CARGO_TARGET_",
    "RUSTC",
    "RUSTFLAGS",
];

pub struct Toolchain {
    pub fingerprint: Fingerprint,
    /// Whether the user has said how much to optimise while linking.
    pub has_lto_setting: bool,
}

/// One of cargo's configuration files.
struct Configuration {
    path: PathBuf,
    settings: DocumentMut,
}

impl Toolchain {
    /// The toolchain of a project that is somewhere under `folder`.
    pub fn under(folder: &Path) -> Toolchain {
        let is_setting = |name: &str| {
            SETTINGS.iter().any(|start| name.starts_with(start)) && !name.ends_with("DIR")
        };
        let variables =
            env::vars_os().filter_map(|(name, value)| Some((name.into_string().ok()?, value)));
        let mut variables: Vec<_> = variables.filter(|(name, _)| is_setting(name)).collect();
        variables.sort();
        let files = configurations(folder);

        let mut rustc = Command::new(rustc(&files));
        // If it cannot be run, cargo will say so.
        let version = rustc.arg("-vV").current_dir(folder).stdin(Stdio::null()).output();
        let version = Fingerprint::of(version.map(|output| output.stdout).unwrap_or_default());
        let texts = files.iter().map(|file| file.settings.to_string());
        Toolchain {
            fingerprint: texts.fold(version.and(format!("{variables:?}")), Fingerprint::and),
            has_lto_setting: variables.iter().any(|(name, _)| name.ends_with("_LTO"))
                || files.iter().any(Configuration::has_lto_setting),
        }
    }
}

impl Configuration {
    fn get(&self, keys: &[&str]) -> Option<&Item> {
        keys.iter().try_fold(self.settings.as_item(), |item, key| item.get(key))
    }

    fn has_lto_setting(&self) -> bool {
        ["dev", "release"].iter().any(|profile| self.get(&["profile", profile, "lto"]).is_some())
    }

    /// The files that this one includes. Later ones count for more.
    fn includes(&self) -> Vec<PathBuf> {
        let list = self.get(&["include"]).cloned().and_then(|list| list.into_value().ok());
        let entries = list.iter().filter_map(|list| list.as_array()).flatten();
        let names = entries
            .filter_map(|it| it.as_str().or_else(|| it.as_inline_table()?.get("path")?.as_str()));
        names.map(|name| self.path.with_file_name(name)).collect()
    }
}

/// The files that cargo reads in `folder`, those that count for most first.
fn configurations(folder: &Path) -> Vec<Configuration> {
    let home = env::var_os("CARGO_HOME").map(PathBuf::from);
    let home = home.or_else(|| Some(env::home_dir()?.join(".cargo")));
    let folders = folder.ancestors().map(|folder| folder.join(".cargo")).chain(home);
    let paths = folders.flat_map(|folder| ["config", "config.toml"].map(|name| folder.join(name)));
    let mut pending: Vec<PathBuf> = paths.collect();
    pending.reverse();
    let mut files: Vec<Configuration> = Vec::new();
    while let Some(path) = pending.pop() {
        if let Ok(real) = path.canonicalize()
            && !files.iter().any(|file| file.path.canonicalize().is_ok_and(|other| other == real))
            && let Ok(Ok(settings)) = std::fs::read_to_string(&path).map(|text| text.parse())
        {
            pending.extend(files.push_mut(Configuration { path, settings }).includes());
        }
    }
    files
}

/// The compiler that cargo would run.
fn rustc(files: &[Configuration]) -> OsString {
    let configured = files.iter().find_map(|file| {
        let name = file.get(&["build", "rustc"])?.as_str()?;
        let base = file.path.ancestors().nth(2).filter(|_| name.contains(std::path::is_separator));
        Some(base.unwrap_or(Path::new("")).join(name).into())
    });
    let named = ["RUSTC", "CARGO_BUILD_RUSTC"].iter().find_map(env::var_os);
    named.or(configured).unwrap_or("rustc".into())
}
