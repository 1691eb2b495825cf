//! The ways in which people name and arrange library files.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};

/// The endings of source files, in order of preference.
const EXTENSIONS: [&str; 5] = ["sls", "sld", "ss", "scm", "sc"];

/// The endings that only programs have.
const PROGRAM_EXTENSIONS: [&str; 2] = ["sps", "rkt"];

/// Marks the variant of a file that is for us, as in `a.schemite.sls`.
const OWN_VARIANT: &str = "schemite";

const OTHER_VARIANTS: &str = "capy chez chezscheme chibi chicken cyclone digamma foment gambit \
    gauche guile ikarus ironscheme kawa larceny loko mit mosh mzscheme nmosh racket sagittarius \
    stklos vicare ypsilon";

/// The spellings of the library `name` as a relative path without an ending, plainest first.
pub fn stems(name: &[&str]) -> Vec<String> {
    let literal: fn(char) -> bool = |c| !matches!(c, '/' | '\\' | '\0');
    let portable: fn(char) -> bool = |c| c.is_alphanumeric() || "-+_.".contains(c);
    let ascii: fn(char) -> bool = |c| c.is_ascii_alphanumeric() || "-+_.".contains(c);
    let spellings = [(literal, false), (portable, false), (portable, true), (ascii, false)];
    let mut stems = Vec::new();
    for (is_plain, is_upper) in spellings {
        let parts: Vec<String> = name.iter().map(|part| escape(part, is_plain, is_upper)).collect();
        if !stems.contains(&parts.join("/")) && !name.contains(&"") {
            stems.push(parts.join("/"));
        }
    }
    stems
}

fn escape(part: &str, is_plain: fn(char) -> bool, is_upper: bool) -> String {
    let is_dots = part.chars().all(|c| c == '.');
    let percent = |byte| if is_upper { format!("%{byte:02X}") } else { format!("%{byte:02x}") };
    let spell = |c: char| match c.to_string() {
        text if is_plain(c) && !is_dots => text,
        text => text.bytes().map(percent).collect(),
    };
    part.chars().map(spell).collect()
}

/// The files under `folder` that are named after the library `name`, in order of preference.
pub fn named_files(folder: &Path, name: &[&str]) -> Vec<PathBuf> {
    variant_files(folder, name, &[&format!(".{OWN_VARIANT}"), ""])
}

/// Like [`named_files`], for the variants that are written for Chez Scheme.
pub fn chez_files(folder: &Path, name: &[&str]) -> Vec<PathBuf> {
    variant_files(folder, name, &[".chezscheme", ".chez"])
}

fn variant_files(folder: &Path, name: &[&str], variants: &[&str]) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for variant in variants {
        for stem in stems(name).iter().flat_map(|stem| [stem.clone(), format!("{stem}/main")]) {
            let paths = EXTENSIONS.map(|ending| folder.join(format!("{stem}{variant}.{ending}")));
            files.extend(paths.into_iter().filter(|path| path.is_file()));
        }
    }
    files
}

/// The variants for other implementations of a library that `folder` would hold.
pub fn foreign_files(folder: &Path, name: &[&str]) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for stem in stems(name) {
        for variant in OTHER_VARIANTS.split(' ') {
            let paths = EXTENSIONS.map(|ending| folder.join(format!("{stem}.{variant}.{ending}")));
            files.extend(paths.into_iter().filter(|path| path.is_file()));
        }
    }
    files
}

/// Where Akku has installed the dependencies of the project that `folder` is in.
pub fn akku_tree(folder: &Path) -> Option<PathBuf> {
    let folder = or_current(folder).canonicalize().ok()?;
    folder.ancestors().map(|project| project.join(".akku/lib")).find(|tree| tree.is_dir())
}

/// `folder`, or `.` if it is the empty path.
pub fn or_current(folder: &Path) -> &Path {
    if folder.as_os_str().is_empty() { Path::new(".") } else { folder }
}

/// A source file that is portable, or is a variant for schemite.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct SourceFile {
    /// The path without its variant and ending, which files for the same library share.
    pub stem: PathBuf,
    /// Among those files, the lowest is preferred.
    rank: (bool, usize),
    pub path: PathBuf,
}

impl SourceFile {
    fn of(path: PathBuf) -> Option<SourceFile> {
        let ending =
            EXTENSIONS.iter().position(|&ending| path.extension() == Some(ending.as_ref()))?;
        let stem = path.with_extension("");
        let variant = stem.extension().and_then(|variant| variant.to_str()).unwrap_or_default();
        if OTHER_VARIANTS.split(' ').any(|other| other == variant) {
            return None;
        }
        let is_portable = variant != OWN_VARIANT;
        let stem = if is_portable { stem } else { stem.with_extension("") };
        Some(SourceFile { stem, rank: (is_portable, ending), path })
    }
}

/// Whether `path` is named as Scheme source is, and not as a variant for another implementation.
pub fn is_scheme(path: &Path) -> bool {
    let is_program = PROGRAM_EXTENSIONS.iter().any(|it| path.extension() == Some(it.as_ref()));
    SourceFile::of(if is_program { path.with_extension("scm") } else { path.into() }).is_some()
}

/// Those of the [files under](files_under) `root` that may hold libraries, in order.
pub fn source_files(
    root: &Path,
    limit: usize,
    unreadable: impl FnMut(&Path, std::io::Error),
) -> Vec<SourceFile> {
    let files = files_under(root, limit, unreadable).into_iter().filter_map(SourceFile::of);
    let mut files = Vec::from_iter(files.filter(|file| file.path.is_file()));
    files.sort();
    files
}

/// What is under `root`, other than folders. Hidden and generated folders are left out. The search
/// goes level by level, stops after `limit` entries, and reports folders that it cannot list.
pub fn files_under(
    root: &Path,
    mut limit: usize,
    mut unreadable: impl FnMut(&Path, std::io::Error),
) -> Vec<PathBuf> {
    let mut files = Vec::new();
    let mut folders = VecDeque::from([root.to_owned()]);
    while let Some(folder) = folders.pop_front().filter(|_| limit > 0) {
        let listing = std::fs::read_dir(or_current(&folder));
        let listing = listing.and_then(Iterator::collect::<Result<Vec<_>, _>>);
        let mut entries = listing.map_err(|error| unreadable(&folder, error)).unwrap_or_default();
        entries.sort_by_key(std::fs::DirEntry::file_name);
        limit = limit.saturating_sub(entries.len());
        for entry in entries {
            let name = entry.file_name();
            if name.as_encoded_bytes().starts_with(b".") {
                continue;
            } else if !entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                files.push(folder.join(name));
            } else if !is_generated(&entry.path()) {
                folders.push_back(folder.join(name));
            }
        }
    }
    files
}

/// Whether a tool has filled `folder`. Cargo, among others, tags its own.
fn is_generated(folder: &Path) -> bool {
    folder.ends_with("node_modules") || folder.join("CACHEDIR.TAG").is_file()
}
