//! The one cache that all programs are built in.
//!
//! `programs/` holds executables, named by a fingerprint of all that they were made from, so none
//! can be stale. `builds/` holds a cargo project for each release of the runtime, which one run at
//! a time builds its program in, and which keeps the shards of recent programs. Nothing is trusted
//! that a killed run may have left half written.

use crate::report::{self, Result, failure};
use schemite_transpiler::package::{Fingerprint, io_failure, replace_file};
use std::collections::HashSet;
use std::fs::{self, File, TryLockError};
use std::io;
use std::path::{Path, PathBuf};
use std::process::Stdio;
use std::time::SystemTime;

const PROGRAMS: &str = "programs";
const BUILDS: &str = "builds";
const TRIAL: &str = "trial";

/// The folder of a build folder that holds the source of each shard.
pub const SHARDS: &str = "shards";

/// Beyond these, what was used longest ago is removed. A shard counts by its source.
const PROGRAM_BYTES: u64 = 256 << 20;
const SHARD_BYTES: u64 = 16 << 20;
const BUILD_FOLDERS: usize = 2;

pub struct Cache {
    pub root: PathBuf,
}

/// The right to build in the cache and to remove from it. The system takes it from a killed run.
pub struct Lock(File);

impl Lock {
    /// An empty input that keeps the lock for as long as the process that reads it lasts.
    pub fn as_input(&self) -> io::Result<Stdio> {
        self.0.try_clone().map(Stdio::from)
    }
}

impl Cache {
    /// The folder `schemite` in `$SCHEMITE_CACHE`, or else where the user's caches are.
    pub fn open() -> Result<Cache> {
        let variables = ["SCHEMITE_CACHE", "XDG_CACHE_HOME", "LOCALAPPDATA"];
        let named = variables.iter().filter_map(std::env::var_os).find(|value| !value.is_empty());
        let base = named.map(PathBuf::from).or_else(|| Some(std::env::home_dir()?.join(".cache")));
        let base = base.ok_or_else(|| failure("there is no home folder; set SCHEMITE_CACHE"))?;
        let made = std::path::absolute(base.join("schemite")).and_then(|root| {
            fs::create_dir_all(&base)?;
            make_private(&root).map(|()| root)
        });
        Ok(Cache { root: made.map_err(|error| io_failure("keep a cache in", &base, error))? })
    }

    pub fn lock(&self) -> Result<Lock> {
        let path = self.root.join("lock");
        let file = File::options().read(true).append(true).create(true).open(&path);
        let lock = file.and_then(|file| {
            if let Err(TryLockError::WouldBlock) = file.try_lock() {
                report::progress("Waiting for another run of schemite to finish its build");
            }
            file.lock().map(|()| Lock(file))
        });
        Ok(lock.map_err(|error| io_failure("lock", &path, error))?)
    }

    fn paths(&self, key: Fingerprint) -> [PathBuf; 2] {
        let folder = self.root.join(PROGRAMS).join(key.to_string());
        [folder.join(format!("program{}", std::env::consts::EXE_SUFFIX)), folder.join("checksum")]
    }

    /// The executable for `key`, if it is there and undamaged.
    pub fn find(&self, key: Fingerprint) -> Option<PathBuf> {
        let [program, checksum] = self.paths(key);
        touch(program.parent()?);
        let found = Fingerprint::of(fs::read(&program).ok()?);
        (fs::read_to_string(checksum).ok()? == found.to_string()).then_some(program)
    }

    /// Keeps a copy of `executable` under `key`.
    pub fn store(&self, _: &Lock, key: Fingerprint, executable: &Path) -> Result<PathBuf> {
        let programs = newest_first(&self.root.join(PROGRAMS));
        beyond(PROGRAM_BYTES, programs).try_for_each(|folder| remove(&folder))?;
        let [program, checksum] = self.paths(key);
        let content = copy_executable(executable, &program)?;
        replace_file(&checksum, content.to_string().as_bytes(), None)?;
        Ok(program)
    }

    /// The folder for builds on the runtime with this fingerprint. It may not exist yet.
    pub fn build_folder(&self, _: &Lock, runtime: &str) -> Result<PathBuf> {
        let builds = self.root.join(BUILDS);
        let folder = builds.join(runtime);
        let others = newest_first(&builds).into_iter().filter(|other| *other != folder);
        others.skip(BUILD_FOLDERS - 1).try_for_each(|other| remove(&other))?;
        touch(&folder);
        Ok(folder)
    }

    /// A path with nothing at it, for a build that is to owe nothing to earlier ones.
    pub fn trial_folder(&self, _: &Lock) -> Result<PathBuf> {
        let folder = self.root.join(TRIAL);
        remove(&folder).map(|()| folder)
    }

    /// Removes all that has been built.
    pub fn clean(&self) -> Result<()> {
        let _lock = self.lock()?;
        [PROGRAMS, BUILDS, TRIAL].iter().try_for_each(|part| remove(&self.root.join(part)))
    }
}

/// Notes that the shards with these `names` are in use in a build folder, and removes old ones.
pub fn keep_shards(lock: &Lock, folder: &Path, names: &[&str]) -> Result<()> {
    let used = HashSet::<PathBuf>::from_iter(names.iter().map(|it| folder.join(SHARDS).join(it)));
    used.iter().for_each(|shard| touch(shard));
    let mut others = newest_first(&folder.join(SHARDS));
    others.retain(|shard| !used.contains(shard));
    let old = Vec::from_iter(beyond(SHARD_BYTES, others));
    if !old.is_empty() {
        let names = Vec::from_iter(old.iter().filter_map(|shard| shard.file_name()?.to_str()));
        unbuild_shards(lock, folder, &names);
    }
    old.iter().try_for_each(|shard| remove(shard))
}

/// Removes what cargo has made of the shards with these `names`, as far as it can.
pub fn unbuild_shards(_: &Lock, folder: &Path, names: &[&str]) {
    remove_products(&folder.join("target"), names);
}

/// Goes by names alone, since cargo does not promise where it puts things.
fn remove_products(folder: &Path, names: &[&str]) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let (path, name) = (entry.path(), entry.file_name());
        let is_product = name.to_str().is_some_and(|own| names.iter().any(|it| own.contains(it)));
        match (is_product, entry.file_type().is_ok_and(|kind| kind.is_dir())) {
            (true, true) => _ = fs::remove_dir_all(path),
            (true, false) => _ = fs::remove_file(path),
            (false, true) => remove_products(&path, names),
            (false, false) => {}
        }
    }
}

/// The `folders` from the first at which their files add up to more than so many `bytes`.
fn beyond(bytes: u64, folders: Vec<PathBuf>) -> impl Iterator<Item = PathBuf> {
    let mut total = 0;
    folders.into_iter().skip_while(move |folder| {
        let files = fs::read_dir(folder).into_iter().flatten().flatten();
        total += files.filter_map(|file| Some(file.metadata().ok()?.len())).sum::<u64>();
        total <= bytes
    })
}

/// Puts a copy of the executable `from` at `to` in one step, and gives its fingerprint.
pub fn copy_executable(from: &Path, to: &Path) -> Result<Fingerprint> {
    let read = fs::read(from).and_then(|content| Ok((content, fs::metadata(from)?.permissions())));
    let (content, permissions) = read.map_err(|error| io_failure("read", from, error))?;
    replace_file(to, &content, Some(permissions))?;
    Ok(Fingerprint::of(content))
}

/// Removes a folder of the cache, if it is there.
pub fn remove(folder: &Path) -> Result<()> {
    match fs::remove_dir_all(folder) {
        Err(error) if error.kind() != io::ErrorKind::NotFound => {
            Err(io_failure("remove", folder, error).into())
        }
        _ => Ok(()),
    }
}

/// Notes that `folder` is in use. At worst, failing to do so has it removed early.
fn touch(folder: &Path) {
    let _ = File::open(folder).and_then(|folder| folder.set_modified(SystemTime::now()));
}

fn newest_first(folder: &Path) -> Vec<PathBuf> {
    let mut entries: Vec<_> = fs::read_dir(folder).into_iter().flatten().flatten().collect();
    entries.sort_by_cached_key(|entry| entry.metadata().and_then(|about| about.modified()).ok());
    entries.iter().rev().map(fs::DirEntry::path).collect()
}

/// Makes `folder` if need be, and checks that nobody else can have put code in it.
#[cfg(unix)]
fn make_private(folder: &Path) -> io::Result<()> {
    use std::os::unix::fs::{DirBuilderExt, MetadataExt};
    fs::DirBuilder::new().recursive(true).mode(0o700).create(folder)?;
    let about = fs::metadata(folder)?;
    if about.uid() != rustix::process::geteuid().as_raw() || about.mode() & 0o022 != 0 {
        let reason = format!("another user owns {}, or can write to it", folder.display());
        return Err(io::Error::other(reason));
    }
    Ok(())
}

#[cfg(not(unix))]
fn make_private(folder: &Path) -> io::Result<()> {
    fs::create_dir_all(folder)
}
