//! Writes generated files among the user's own, and loses none of the user's work.
//!
//! A record in the folder lists each file as it was generated. Only a file that still has that
//! content is replaced or removed, apart from the manifest, into which changes are merged.

mod drafts;
mod first_release;
mod merge;
mod record;

use crate::manifest::{self, MANIFEST};
use crate::report::{Result, problem};
use drafts::Drafts;
use record::{Record, with_line_feeds};
use schemite_transpiler::package::{CRATE_ROOT, Files, io_failure};
use schemite_transpiler::{Diagnostic, Diagnostics};
use std::path::Path;
use std::{fs, io};

/// Where a copy is kept of each replaced file that may have had edits.
const SET_ASIDE: &str = ".schemite-replaced";

/// Files that the crate builds without, and those that it builds with in any of their versions.
const OPTIONAL: [&str; 3] = ["README.md", "LICENSE", ".gitignore"];
const EDITABLE: [&str; 2] = ["build.rs", "src/lib.rs"];

/// What is at a path.
enum Found {
    Nothing,
    Generated(Vec<u8>),
    /// A generated file that rustfmt has been over, which hides whether it was edited too.
    Formatted(Vec<u8>),
    UsersOwn(Vec<u8>),
    NoFile,
}

/// All that is to be done to a folder, worked out before anything is.
struct Plan<'a> {
    folder: &'a Path,
    earlier: Record,
    copies: Files,
    writes: Files,
    removals: Vec<String>,
    notes: Vec<String>,
}

/// Makes `folder` hold `files`, and no more of what an earlier call wrote. The user's changes are
/// kept, and the result has notes about them. If that would leave Rust code out of date, nothing
/// is written at all. Calls on one folder take turns.
pub fn update(folder: &Path, files: &Files) -> Result<Vec<String>> {
    fs::create_dir_all(folder).map_err(|error| io_failure("make", folder, error))?;
    // Some systems cannot lock a folder, and one run alone is safe without.
    let _turn = fs::File::open(folder).inspect(|folder| _ = folder.lock());
    let (copies, writes, removals, notes) = Default::default();
    let earlier = Record::read(folder);
    let mut plan = Plan { folder, earlier, copies, writes, removals, notes };
    let refusals = files.iter().filter_map(|(path, wanted)| plan.add(path, wanted).err());
    let refusals: Vec<Diagnostic> = refusals.collect();
    if !refusals.is_empty() {
        return Err(Diagnostics(refusals));
    }
    let mut stale = plan.earlier.paths();
    stale.retain(|path| !files.contains_key(path));
    stale.into_iter().try_for_each(|path| plan.retire(path))?;
    plan.carry_out(files)
}

impl Plan<'_> {
    fn add(&mut self, path: &str, wanted: &[u8]) -> Result<(), Diagnostic> {
        let was_written = self.earlier.lists(path);
        let may_stay = OPTIONAL.contains(&path)
            || was_written && EDITABLE.contains(&path)
            || self.earlier.has(path, wanted);
        match self.inspect(path)? {
            Found::Generated(found) | Found::Formatted(found) | Found::UsersOwn(found)
                if with_line_feeds(&found) == with_line_feeds(wanted) => {}
            Found::Nothing | Found::Generated(_) => self.write(path, wanted),
            Found::Formatted(found) => {
                self.set_aside(path, found)?;
                self.write(path, wanted);
            }
            Found::UsersOwn(found) if was_written && path == MANIFEST => {
                self.merge_manifest(found, wanted)?;
            }
            Found::UsersOwn(_) | Found::NoFile if may_stay => self.keep(path),
            Found::UsersOwn(_) | Found::NoFile => return Err(self.refusal(path)),
        }
        Ok(())
    }

    /// Deals with a file that is no longer generated.
    fn retire(&mut self, path: String) -> Result<(), Diagnostic> {
        match self.inspect(&path)? {
            Found::Nothing => {}
            Found::Generated(_) => self.removals.push(path),
            Found::Formatted(found) => {
                self.set_aside(&path, found)?;
                self.removals.push(path);
            }
            Found::UsersOwn(_) | Found::NoFile => self.keep(&path),
        }
        Ok(())
    }

    fn merge_manifest(&mut self, found: Vec<u8>, wanted: &[u8]) -> Result<(), Diagnostic> {
        let file = self.folder.join(MANIFEST);
        let mut edited = manifest::parse(&file, &found)?;
        let new = manifest::parse(&file, wanted)?;
        let recorded = self.earlier.manifest.clone();
        let old = match recorded.or_else(|| first_release::manifest(wanted, &self.earlier)) {
            Some(text) => manifest::parse(&file, text.as_bytes())?,
            None => {
                self.set_aside(MANIFEST, found.clone())?;
                first_release::likely_manifest(&edited, &new)
            }
        };
        let before = edited.to_string();
        merge::merge(&mut edited, &old, &new).map_err(|name| {
            let subject = format!("the dependency {name} in {}", file.display());
            problem(
                format!("{subject} has been edited, and would be overwritten"),
                "nothing was written; undo that edit, or give an option that agrees with it",
            )
        })?;
        let text = match edited.to_string() {
            text if text == before => return Ok(()),
            text if with_line_feeds(&found) == found => text,
            text => text.replace("\r\n", "\n").replace('\n', "\r\n"),
        };
        self.write(MANIFEST, text.as_bytes());
        self.notes.push(format!("merged what has changed into your {}", file.display()));
        Ok(())
    }

    fn write(&mut self, path: &str, content: &[u8]) {
        self.writes.insert(path.to_owned(), content.to_owned());
    }

    fn keep(&mut self, path: &str) {
        self.notes.push(format!("kept your version of {}", self.folder.join(path).display()));
    }

    fn set_aside(&mut self, path: &str, content: Vec<u8>) -> Result<(), Diagnostic> {
        let copy = format!("{SET_ASIDE}/{path}");
        match self.inspect(&copy)? {
            Found::Nothing => _ = self.copies.insert(copy, content),
            Found::UsersOwn(present) if present == content => {}
            _ => return Err(self.refusal(&copy)),
        }
        Ok(())
    }

    fn inspect(&self, path: &str) -> Result<Found, Diagnostic> {
        let file = self.folder.join(path);
        let content = match fs::symlink_metadata(&file) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(Found::Nothing),
            Ok(metadata) if !metadata.is_file() => return Ok(Found::NoFile),
            _ => fs::read(&file).map_err(|error| io_failure("read", &file, error))?,
        };
        let is_old = self.earlier.is_from_first_release(path);
        if self.earlier.has(path, &content) || is_old && first_release::is_build_script(&content) {
            return Ok(Found::Generated(content));
        }
        let is_formatted =
            is_old && !EDITABLE.contains(&path) && first_release::is_formatted(&file, &content);
        Ok(if is_formatted { Found::Formatted(content) } else { Found::UsersOwn(content) })
    }

    fn refusal(&self, path: &str) -> Diagnostic {
        let file = self.folder.join(path);
        let reason = if self.earlier.lists(path) {
            "has been edited"
        } else {
            "was not written by schemite"
        };
        let message = format!("{} {reason}, and would be overwritten", file.display());
        problem(message, "nothing was written; move the file away, or choose another folder")
    }

    fn carry_out(mut self, files: &Files) -> Result<Vec<String>> {
        // Old and new code must never be built together, so the crate lacks its root in between.
        let changes_code = self.writes.keys().filter(|path| path.ends_with(".rs")).count() > 1;
        let is_ours = self.writes.contains_key(CRATE_ROOT)
            || matches!(self.inspect(CRATE_ROOT)?, Found::Generated(_));
        let root = files.get_key_value(CRATE_ROOT).filter(|_| changes_code && is_ours);
        self.writes.retain(|path, _| root.is_none() || path != CRATE_ROOT);

        Drafts::write(self.folder, &self.copies)?.put_in_place()?;
        let drafts = Drafts::write(self.folder, self.writes.iter().chain(root))?;
        let wanted = Record::of(files);
        // Until all is in place the record allows both contents, so a killed run can be repeated.
        self.earlier.and(&wanted).write(self.folder)?;
        if root.is_some() && self.folder.join(CRATE_ROOT).exists() {
            remove(self.folder, CRATE_ROOT)?;
        }
        drafts.put_in_place()?;
        self.removals.iter().try_for_each(|path| remove(self.folder, path))?;
        wanted.write(self.folder)?;
        if !self.copies.is_empty() {
            let copies = self.folder.join(SET_ASIDE);
            let copies = copies.display();
            self.notes
                .push(format!("replaced files that you may have edited; {copies} has copies"));
        }
        Ok(self.notes)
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
