//! The cargo project in the cache, which builds one program at a time on a runtime that it keeps.

use crate::cache::{self, Cache};
use crate::cargo::{Cargo, KEY_VARIABLE, Outcome};
use crate::carried;
use crate::report::{self, Result, failure};
use schemite_stdlib::RELEASE;
use schemite_transpiler::package::{
    Fingerprint, LAID_FOLDER, Origin, Program, io_failure, replace_file,
};
use std::path::{Path, PathBuf};

/// What the packages that the cache lays are named after.
const OWNER: &str = "cached";

/// The fingerprint of `program` and all that it is built from, given that of the `settings`.
pub fn key(program: &Program, settings: Fingerprint) -> Fingerprint {
    let project = settings.and(RELEASE).and(carried::LOCK_FILE).and(manifest(program));
    project.and(&program.source)
}

/// Builds `program`, and stores its executable under `key`. A failure leaves the built runtime as
/// it is, unless that is damaged and a new one has been seen to work.
pub fn build(cache: &Cache, cargo: &Cargo, program: &Program, key: Fingerprint) -> Result<PathBuf> {
    let store = |outcome: Outcome| match outcome {
        Ok(built) => cache.store(cargo.lock, key, &built),
        Err(said) => Err(failure(format!("cargo failed:\n{}", said.trim_end()))),
    };
    let folder = cache.build_folder(cargo.lock, &format!("{RELEASE:.16}"))?;
    let was_built_in = folder.join("target").exists();
    let outcome = attempt(cargo, &folder, program, key)?;
    if outcome.is_ok() || !was_built_in || can_build_in(cargo, &folder, program.uses_eval)? {
        return store(outcome);
    }
    report::progress("The build failed, perhaps on a damaged cache; starting afresh");
    let trial = cache.trial_folder(cargo.lock)?;
    let stored = store(attempt(cargo, &trial, program, key)?);
    if stored.is_ok() {
        cache::remove(&folder)?;
        std::fs::rename(&trial, &folder).map_err(|error| io_failure("make", &folder, error))?;
    }
    cache::remove(&trial).and(stored)
}

/// Whether a program that does nothing but link the runtime builds in `folder`.
fn can_build_in(cargo: &Cargo, folder: &Path, uses_eval: bool) -> Result<bool> {
    let evaluator = "schemite_transpiler::install_evaluator as fn(_, _, _)";
    let used = format!("&schemite_stdlib::BUILT_INS, {}", if uses_eval { evaluator } else { "" });
    let source = format!("fn main() {{ std::hint::black_box(({used})); }}");
    let key = Fingerprint::of(&source);
    Ok(attempt(cargo, folder, &Program { source, uses_eval }, key)?.is_ok())
}

fn attempt(cargo: &Cargo, folder: &Path, program: &Program, key: Fingerprint) -> Result<Outcome> {
    // rustc reuses its work only on a file of the same name. Cargo goes by that file's time, which
    // can mislead it, but also by the variables that the file reads.
    let source = format!("{}\nconst _: &str = env!({KEY_VARIABLE:?});\n", program.source);
    let mut files = carried::files(OWNER, env!("CARGO_PKG_VERSION"), program.uses_eval);
    files.insert("Cargo.toml".to_owned(), manifest(program).into());
    files.insert("Cargo.lock".to_owned(), lock_file().into());
    files.insert("src/main.rs".to_owned(), source.into());
    files.iter().try_for_each(|(path, text)| replace_file(&folder.join(path), text, None))?;
    cargo.build(folder, key)
}

fn origin() -> Origin {
    Origin::Laid { owner: OWNER.to_owned(), folder: LAID_FOLDER.to_owned() }
}

fn manifest(program: &Program) -> String {
    let dependencies = carried::parts(program.uses_eval).map(|part| origin().dependency(part));
    format!(
        include_str!("../templates/cached.toml"),
        dependencies = dependencies.collect::<String>(),
        profiles = origin().profiles(program.uses_eval),
    )
}

/// The command's own lock file, with its packages under their names here. Cargo drops the entries
/// that it has no use for.
fn lock_file() -> String {
    carried::parts(true).fold(carried::LOCK_FILE.to_owned(), |text, part| {
        text.replace(&format!("\"schemite-{part}\""), &format!("\"{}\"", origin().package(part)))
    })
}
