//! The cargo project in the cache, which builds one program at a time on a runtime that it keeps.

use crate::cache::{self, Cache, SHARDS};
use crate::cargo::{Cargo, KEY_VARIABLE, Outcome};
use crate::carried;
use crate::report::{self, Result, failure};
use schemite_stdlib::RELEASE;
use schemite_transpiler::package::{
    Fingerprint, LAID_FOLDER, Origin, Program, Shard, io_failure, replace_file,
};
use std::path::{Path, PathBuf};

/// What the packages that the cache lays are named after.
const OWNER: &str = "cached";

/// The fingerprint of `program` and all that it is built from, given that of the `settings`.
pub fn key(program: &Program, settings: Fingerprint) -> Fingerprint {
    let project = settings.and(RELEASE).and(carried::LOCK_FILE).and(manifest(program));
    project.and(&program.main)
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
    let mut outcome = attempt(cargo, &folder, program, key)?;
    if outcome.is_err() && was_built_in && !program.shards.is_empty() {
        // One that an earlier run built may have been damaged since.
        cache::unbuild_shards(cargo.lock, &folder, &shard_names(program));
        outcome = attempt(cargo, &folder, program, key)?;
    }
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
    let main = format!("fn main() {{ std::hint::black_box(({used})); }}");
    let key = Fingerprint::of(&main);
    Ok(attempt(cargo, folder, &Program { main, shards: Vec::new(), uses_eval }, key)?.is_ok())
}

fn attempt(cargo: &Cargo, folder: &Path, program: &Program, key: Fingerprint) -> Result<Outcome> {
    // Cargo goes by a file's time, which can mislead it, but also by the variables that it reads.
    let source = format!("{}\nconst _: &str = env!({KEY_VARIABLE:?});\n", program.main);
    let mut files = carried::files(OWNER, env!("CARGO_PKG_VERSION"), program.uses_eval);
    files.insert("Cargo.toml".to_owned(), manifest(program).into());
    files.insert("Cargo.lock".to_owned(), lock_file().into());
    files.insert("src/main.rs".to_owned(), source.into());
    let dependencies = dependencies(false, "../../");
    for Shard { name, source, .. } in &program.shards {
        let manifest = format!(
            include_str!("../templates/shard.toml"),
            name = name,
            dependencies = dependencies
        );
        files.insert(format!("{SHARDS}/{name}/Cargo.toml"), manifest.into());
        files.insert(format!("{SHARDS}/{name}/lib.rs"), source.clone().into());
    }
    cache::keep_shards(cargo.lock, folder, &shard_names(program))?;
    files.iter().try_for_each(|(path, text)| replace_file(&folder.join(path), text, None))?;
    cargo.build(folder, key)
}

fn shard_names(program: &Program) -> Vec<&str> {
    program.shards.iter().map(|shard| &*shard.name).collect()
}

/// Where schemite's crates are, for a package from which `up` leads to the project.
fn origin(up: &str) -> Origin {
    Origin::Laid { owner: OWNER.to_owned(), folder: format!("{up}{LAID_FOLDER}") }
}

fn dependencies(uses_eval: bool, up: &str) -> String {
    carried::parts(uses_eval).map(|part| origin(up).dependency(part)).collect()
}

fn manifest(program: &Program) -> String {
    let (mut shards, mut debug, mut release) = (String::new(), String::new(), String::new());
    for Shard { name, is_cold, .. } in &program.shards {
        shards += &format!("{name}.path = \"{SHARDS}/{name}\"\n");
        // With more units of code, a shard would be optimised a second time across them.
        let whole = format!("{name}.codegen-units = 1\n");
        debug += &whole;
        release += &whole;
        release.extend(is_cold.then(|| format!("{name}.opt-level = 0\n")));
    }
    format!(
        include_str!("../templates/cached.toml"),
        dependencies = dependencies(program.uses_eval, "") + &shards,
        release = release,
        debug = origin("").profiles(program.uses_eval) + &debug,
    )
}

/// The command's own lock file, with its packages under their names here. Cargo drops the entries
/// that it has no use for.
fn lock_file() -> String {
    carried::parts(true).fold(carried::LOCK_FILE.to_owned(), |text, part| {
        text.replace(&format!("\"schemite-{part}\""), &format!("\"{}\"", origin("").package(part)))
    })
}
