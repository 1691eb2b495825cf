//! Writes generated files among the user's own, and loses none of the user's work.
//!
//! A record in the folder lists the fingerprint of each file as it was generated. Only a file that
//! still has that content is replaced or removed.

use super::Fingerprint;
use crate::{Diagnostic, Diagnostics};
use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, Permissions};
use std::io::{self, Write};
use std::path::{Component, Path, PathBuf};

/// The contents of files, by relative paths with forward slashes.
pub type Files = BTreeMap<String, Vec<u8>>;

/// The file of a crate through which all its generated code is reached.
pub(super) const ROOT: &str = "src/generated/mod.rs";

const RECORD: &str = ".schemite-files";
const DRAFTS: &str = ".schemite-drafts";
const RECORD_HEADING: &str = "# What schemite wrote here. It leaves any other content alone.\n";

/// Paths, each with a fingerprint that it was generated with.
type Record = BTreeSet<(String, String)>;

/// What is at a path.
#[derive(PartialEq)]
enum Found {
    Nothing,
    Generated(String),
    UsersOwn,
}

/// Makes `folder` hold `files`, and no more of what an earlier call wrote. Files that the user has
/// changed are kept, and the result says which. If that would leave Rust code out of date, nothing
/// is written at all. Calls on one folder take turns.
pub fn update_folder(folder: &Path, files: &Files) -> Result<Vec<String>, Diagnostics> {
    fs::create_dir_all(folder).map_err(|error| io_failure("make", folder, error))?;
    // Some systems cannot lock a folder, and one run alone is safe without.
    let _turn = fs::File::open(folder).inspect(|folder| _ = folder.lock());
    let earlier = read_record(folder);
    let entry =
        |(path, content): (&String, _)| (path.clone(), Fingerprint::of(content).to_string());
    let wanted: Record = files.iter().map(entry).collect();
    let either: Record = earlier.union(&wanted).cloned().collect();
    let was_written = |path: &str| earlier.iter().any(|(other, _)| other == path);

    let (mut outdated, mut kept, mut refusals) = (Vec::new(), Vec::new(), Vec::new());
    for entry @ (path, fingerprint) in &wanted {
        match inspect(folder, path, &either)? {
            Found::Generated(found) if found == *fingerprint => {}
            Found::Nothing | Found::Generated(_) => outdated.push(path),
            Found::UsersOwn if earlier.contains(entry) || is_optional(path) => {
                kept.push(path.clone())
            }
            Found::UsersOwn => refusals.push(refusal(&folder.join(path), was_written(path))),
        }
    }
    Diagnostics::gather(refusals.into_iter())?;

    // Old and new code must never be built together, so the crate lacks its root in between.
    let is_rust = |path: &&&String| path.ends_with(".rs");
    let root = files.keys().find(|path| *path == ROOT && !kept.contains(path));
    let root = root.filter(|_| outdated.iter().filter(is_rust).count() > 1);
    outdated.retain(|path| Some(*path) != root);
    outdated.extend(root);

    let drafts = Drafts::write(folder, outdated.iter().map(|path| (&***path, &*files[*path])))?;
    // Until all is in place the record allows both contents, so a killed run can be repeated.
    write_record(folder, &either)?;
    if root.is_some() && folder.join(ROOT).exists() {
        remove(folder, ROOT)?;
    }
    drafts.put_in_place()?;
    for (path, _) in earlier.iter().filter(|(path, _)| !files.contains_key(path)) {
        match inspect(folder, path, &earlier)? {
            Found::Generated(_) => remove(folder, path)?,
            Found::UsersOwn => kept.push(path.clone()),
            Found::Nothing => {}
        }
    }
    write_record(folder, &wanted)?;
    Ok(kept)
}

/// New contents for files, all written before any is used, so that a full disk changes nothing.
struct Drafts {
    folder: PathBuf,
    /// Each draft, and the file that it is to become.
    moves: Vec<(PathBuf, PathBuf)>,
}

impl Drafts {
    fn write<'a>(
        home: &Path,
        files: impl Iterator<Item = (&'a str, &'a [u8])>,
    ) -> Result<Drafts, Diagnostic> {
        let mut drafts = Drafts { folder: home.join(DRAFTS), moves: Vec::new() };
        drafts.discard();
        for (path, content) in files {
            let draft = drafts.folder.join(drafts.moves.len().to_string());
            let file = home.join(path);
            let written =
                fs::create_dir_all(&drafts.folder).and_then(|()| fs::write(&draft, content));
            written.map_err(|error| io_failure("write", &file, error))?;
            drafts.moves.push((draft, file));
        }
        Ok(drafts)
    }

    fn put_in_place(self) -> Result<(), Diagnostic> {
        self.moves.iter().try_for_each(|(draft, file)| {
            let made = file.parent().map_or(Ok(()), fs::create_dir_all);
            made.and_then(|()| fs::rename(draft, file)).map_err(|e| io_failure("write", file, e))
        })
    }

    /// Removes what this run or a killed one has left. Usually there is nothing.
    fn discard(&self) {
        let _ = fs::remove_dir_all(&self.folder);
    }
}

impl Drop for Drafts {
    fn drop(&mut self) {
        self.discard();
    }
}

/// Whether the crate builds whatever this file holds.
fn is_optional(path: &str) -> bool {
    matches!(path, "README.md" | ".gitignore")
}

fn refusal(path: &Path, was_written: bool) -> Diagnostics {
    let reason = if was_written { "has been edited" } else { "was not written by schemite" };
    let message = format!("{} {reason}, and would be overwritten", path.display());
    let help = Some("nothing was written; move the file away, or choose another folder".into());
    Diagnostic { help, ..Diagnostic::general(message) }.into()
}

fn inspect(folder: &Path, path: &str, record: &Record) -> Result<Found, Diagnostic> {
    let file = folder.join(path);
    match fs::symlink_metadata(&file) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(Found::Nothing),
        Ok(metadata) if !metadata.is_file() => Ok(Found::UsersOwn),
        _ => {
            let content = fs::read(&file).map_err(|error| io_failure("read", &file, error))?;
            let entry = (path.to_owned(), Fingerprint::of(content).to_string());
            Ok(if record.contains(&entry) { Found::Generated(entry.1) } else { Found::UsersOwn })
        }
    }
}

/// Removes a file, and the folders that this leaves empty.
fn remove(folder: &Path, path: &str) -> Result<(), Diagnostic> {
    let file = folder.join(path);
    fs::remove_file(&file).map_err(|error| io_failure("remove", &file, error))?;
    let parents = file.ancestors().skip(1).take(path.matches('/').count());
    parents.take_while(|parent| fs::remove_dir(parent).is_ok()).for_each(drop);
    Ok(())
}

fn read_record(folder: &Path) -> Record {
    let text = fs::read_to_string(folder.join(RECORD)).unwrap_or_default();
    let stays_inside =
        |path| Path::new(path).components().all(|c| matches!(c, Component::Normal(_)));
    let entries = text.lines().filter_map(|line| line.split_once(' '));
    let entries = entries.filter(|&(first, path)| first != "#" && stays_inside(path));
    entries.map(|(fingerprint, path)| (path.to_owned(), fingerprint.to_owned())).collect()
}

fn write_record(folder: &Path, record: &Record) -> Result<(), Diagnostic> {
    let lines = record.iter().map(|(path, fingerprint)| format!("{fingerprint} {path}\n"));
    let text = RECORD_HEADING.to_owned() + &lines.collect::<String>();
    replace_file(&folder.join(RECORD), text.as_bytes(), None)
}

/// Gives the file at `path` this `content` in one step, unless it has it already.
pub fn replace_file(
    path: &Path,
    content: &[u8],
    permissions: Option<Permissions>,
) -> Result<(), Diagnostic> {
    if permissions.is_none() && fs::read(path).is_ok_and(|present| present == content) {
        return Ok(());
    }
    let mut draft = path.as_os_str().to_owned();
    draft.push(format!(".{}.schemite-draft", std::process::id()));
    let write = || {
        path.parent().map_or(Ok(()), fs::create_dir_all)?;
        // Whatever has this name was left by a killed run. If it is a link, it is not followed.
        let _ = fs::remove_file(&draft);
        let mut file = fs::File::create_new(&draft)?;
        file.write_all(content)?;
        permissions.map_or(Ok(()), |permissions| file.set_permissions(permissions))?;
        drop(file);
        fs::rename(&draft, path)
    };
    write().map_err(|error| {
        // The draft may never have been made, and the first failure is the one to report.
        let _ = fs::remove_file(&draft);
        io_failure("write", path, error)
    })
}

/// The error for a failure to do `action`, such as "write", to the file at `path`.
pub fn io_failure(action: &str, path: &Path, error: io::Error) -> Diagnostic {
    Diagnostic::general(format!("cannot {action} {}: {error}", path.display()))
}
