//! The file `.schemite-files`, which says what was generated in a folder.
//!
//! Each line has a fingerprint and a path. Comments at the end hold the whole manifest.

use super::first_release;
use crate::manifest::MANIFEST;
use schemite_transpiler::Diagnostic;
use schemite_transpiler::package::{Files, Fingerprint, replace_file};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Component, Path};

const RECORD: &str = ".schemite-files";
const HEADING: &str = "# What schemite wrote here. It leaves any other content alone.\n";
const MANIFEST_MARGIN: &str = "# |";

#[derive(Clone, Default)]
pub struct Record {
    /// For each path, the fingerprints that it may have been generated with.
    files: BTreeMap<String, BTreeSet<String>>,
    /// The manifest as it was generated.
    pub manifest: Option<String>,
}

impl Record {
    pub fn of(files: &Files) -> Record {
        let entry = |(path, content): (&String, &Vec<u8>)| {
            (path.clone(), BTreeSet::from([fingerprint(content)]))
        };
        let manifest = files.get(MANIFEST).map(|text| String::from_utf8_lossy(text).into());
        Record { files: files.iter().map(entry).collect(), manifest }
    }

    /// The record in `folder`, which is empty if there is none.
    pub fn read(folder: &Path) -> Record {
        let text = std::fs::read_to_string(folder.join(RECORD)).unwrap_or_default();
        let stays_inside =
            |path| Path::new(path).components().all(|c| matches!(c, Component::Normal(_)));
        let mut record = Record::default();
        for line in text.lines() {
            if let Some(line) = line.strip_prefix(MANIFEST_MARGIN) {
                record.manifest.get_or_insert_default().extend([line, "\n"]);
            } else if let Some((fingerprint, path)) = line.split_once(' ')
                && fingerprint != "#"
                && stays_inside(path)
            {
                record.files.entry(path.to_owned()).or_default().insert(fingerprint.to_owned());
            }
        }
        record
    }

    pub fn write(&self, folder: &Path) -> Result<(), Diagnostic> {
        let mut text = HEADING.to_owned();
        for (path, fingerprints) in &self.files {
            text.extend(fingerprints.iter().map(|fingerprint| format!("{fingerprint} {path}\n")));
        }
        let manifest = self.manifest.iter().flat_map(|manifest| manifest.lines());
        text.extend(manifest.map(|line| format!("{MANIFEST_MARGIN}{line}\n")));
        replace_file(&folder.join(RECORD), text.as_bytes(), None)
    }

    /// This record, with the files of a `later` one too.
    pub fn and(&self, later: &Record) -> Record {
        let mut both = self.clone();
        for (path, fingerprints) in &later.files {
            both.files.entry(path.clone()).or_default().extend(fingerprints.iter().cloned());
        }
        both
    }

    pub fn paths(&self) -> Vec<String> {
        self.files.keys().cloned().collect()
    }

    pub fn lists(&self, path: &str) -> bool {
        self.files.contains_key(path)
    }

    /// Whether `path` was generated with this `content`, whatever has become of its line endings.
    pub fn has(&self, path: &str, content: &[u8]) -> bool {
        let is_known = |found| self.files.get(path).is_some_and(|known| known.contains(&found));
        is_known(fingerprint(content))
            || self.is_from_first_release(path)
                && [content, &with_line_feeds(content)]
                    .map(first_release::hash)
                    .into_iter()
                    .any(is_known)
    }

    pub fn is_from_first_release(&self, path: &str) -> bool {
        let mut known = self.files.get(path).into_iter().flatten();
        known.any(|fingerprint| fingerprint.len() == first_release::HASH_DIGITS)
    }
}

fn fingerprint(content: &[u8]) -> String {
    Fingerprint::of(with_line_feeds(content)).to_string()
}

/// `content` with LF for each CRLF, which git may have put there.
pub fn with_line_feeds(content: &[u8]) -> Vec<u8> {
    let mut text = Vec::with_capacity(content.len());
    for line in content.split_inclusive(|&byte| byte == b'\n') {
        match line.strip_suffix(b"\r\n") {
            Some(line) => text.extend(line.iter().chain(b"\n")),
            None => text.extend_from_slice(line),
        }
    }
    text
}
