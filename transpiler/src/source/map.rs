//! The files of one run, and the way from a position back to a line.

use super::Source;
use crate::collections::{Map, Set};
use crate::diagnostic::Problem;
use crate::{Diagnostic, Place};
use schemite_runtime::machine::LoadedFile;
use schemite_runtime::syntax::Position;
use std::cell::{Cell, OnceCell, RefCell};
use std::collections::{BTreeMap, BTreeSet};
use std::iter::successors;
use std::path::PathBuf;
use std::rc::Rc;

pub struct File {
    pub source: Source,
    /// Whether it is part of the standard library, which backtraces leave out.
    pub is_built_in: bool,
    pub lines: Lines,
    procedures: RefCell<BTreeSet<(u32, u32, String)>>,
    for_interpreter: OnceCell<Rc<LoadedFile>>,
}

/// Where each line of a file starts.
#[derive(Clone)]
pub struct Lines(Rc<[u32]>);

impl Lines {
    /// The line of a byte, from 1.
    pub fn number(&self, offset: u32) -> u32 {
        self.0.partition_point(|&start| start <= offset) as u32
    }
}

impl File {
    /// The table for [`LoadedFile::procedures`].
    pub fn procedure_table(&self) -> String {
        let procedures = self.procedures.borrow();
        procedures.iter().map(|(first, last, name)| format!("{first}-{last} {name}\n")).collect()
    }

    /// The file as backtraces need it.
    pub fn for_interpreter(&self) -> Rc<LoadedFile> {
        let path = || if self.is_built_in { String::new() } else { self.source.label.clone() };
        let file = || Rc::new(LoadedFile { path: path(), procedures: self.procedure_table() });
        self.for_interpreter.get_or_init(file).clone()
    }
}

#[derive(Default)]
pub struct SourceMap {
    files: RefCell<BTreeMap<u32, Rc<File>>>,
    /// The number of the latest file. They start at 1.
    latest: Cell<u32>,
    bytes: Cell<u64>,
    /// The identities of the files that have been included.
    included: RefCell<Set<PathBuf>>,
    /// For each file that is an inclusion, its identity and the file that asked for it.
    inclusions: RefCell<Map<u32, (PathBuf, u32)>>,
}

impl SourceMap {
    /// Adds a file, and gives its number.
    pub fn add(&self, source: Source, is_built_in: bool) -> u32 {
        let after_breaks = source.text.match_indices('\n').map(|(at, _)| at as u32 + 1);
        let lines = Lines(std::iter::once(0).chain(after_breaks).collect());
        let (procedures, for_interpreter) = Default::default();
        self.bytes.set(self.bytes() + source.text.len() as u64);
        self.latest.update(|number| number.wrapping_add(1).max(1));
        let file = Rc::new(File { source, is_built_in, lines, procedures, for_interpreter });
        self.files.borrow_mut().insert(self.latest(), file);
        self.latest()
    }

    /// The number of the file that was added last.
    pub fn latest(&self) -> u32 {
        self.latest.get()
    }

    /// Lets a file go. Positions in it no longer lead to a line.
    pub fn forget(&self, number: u32) {
        if let Some(file) = self.files.borrow_mut().remove(&number) {
            self.bytes.set(self.bytes() - file.source.text.len() as u64);
        }
    }

    /// Adds a file that the one numbered `includer` includes, unless it is inside itself then.
    pub fn add_included(&self, source: Source, includer: u32) -> Option<u32> {
        let identity = source.identity();
        let mut inclusions = self.inclusions.borrow_mut();
        let mut around = successors(inclusions.get(&includer), |(_, outer)| inclusions.get(outer));
        if around.any(|(other, _)| *other == identity) {
            return None;
        }
        let bytes_before = self.bytes();
        let number = self.add(source, false);
        if !self.included.borrow_mut().insert(identity.clone()) {
            self.bytes.set(bytes_before);
        }
        inclusions.insert(number, (identity, includer));
        Some(number)
    }

    /// The length of all the files together. One that is included many times counts once.
    pub fn bytes(&self) -> u64 {
        self.bytes.get()
    }

    pub fn file(&self, number: u32) -> Option<Rc<File>> {
        self.files.borrow().get(&number).cloned()
    }

    pub fn files(&self) -> Vec<Rc<File>> {
        self.files.borrow().values().cloned().collect()
    }

    /// Records that the lines at `position` are the procedure `name`.
    pub fn note_procedure(&self, position: Position, name: &str) {
        if let Some(file) = self.file(position.file).filter(|file| !file.is_built_in) {
            let first = file.lines.number(position.start);
            let last = file.lines.number(position.end);
            let mut procedures = file.procedures.borrow_mut();
            // All that one macro use defines spans the same lines, so no one name fits them.
            let same_lines = procedures.range((first, last, String::new())..).next().cloned();
            match same_lines.filter(|entry| (entry.0, entry.1) == (first, last)) {
                Some(entry) if entry.2 != name => {
                    procedures.remove(&entry);
                    procedures.insert((first, last, String::new()))
                }
                _ => procedures.insert((first, last, name.replace('\n', " "))),
            };
        }
    }

    pub fn diagnose(&self, problem: Problem) -> Diagnostic {
        let Problem { message, position, note, help, missing, .. } = problem;
        let place = self.file(position.file).map(|file| {
            let text = &file.source.text;
            let line = file.lines.number(position.start) as usize;
            let start = position.start as usize;
            let end = position.end as usize;
            let line_end = text[start..].find('\n').map_or(text.len(), |length| start + length);
            let before = &text[file.lines.0[line - 1] as usize..start];
            let (meant, after) = text[start..line_end].split_at(end.min(line_end) - start);
            Place {
                path: file.source.path.display().to_string(),
                line,
                column: 1 + before.chars().count(),
                bytes: start..end,
                excerpt: [before, meant, after].map(str::to_owned),
            }
        });
        Diagnostic { message, place: place.map(Box::new), is_warning: false, note, help, missing }
    }
}
