//! Places in Scheme source, in side tables that cost nothing until an error needs them.

use crate::value::{Value, tag};
use std::rc::Rc;
use std::sync::OnceLock;

/// A Scheme file, as errors describe it.
#[derive(Clone, Copy, Debug)]
#[repr(align(8))]
pub struct SourceFile<'a> {
    /// The name to show. It is empty for code whose frames are not shown.
    pub path: &'a str,
    /// The file's named procedures, one a line, as `FIRST-LAST NAME` by line number.
    pub procedures: &'a str,
}

impl<'a> SourceFile<'a> {
    /// A file with these `procedures`.
    pub const fn new(path: &'a str, procedures: &'a str) -> SourceFile<'a> {
        SourceFile { path, procedures }
    }

    /// The innermost procedure that spans `line`.
    pub(super) fn procedure_at(&self, line: u32) -> Option<&'a str> {
        let parse = |entry: &'a str| {
            let (lines, name) = entry.split_once(' ')?;
            let (first, last) = lines.split_once('-')?;
            Some((first.parse::<u32>().ok()?, last.parse::<u32>().ok()?, name))
        };
        let spanning = self.procedures.lines().filter_map(parse);
        let spanning = spanning.filter(|&(first, last, _)| (first..=last).contains(&line));
        let innermost = spanning.min_by_key(|&(first, last, _)| last - first);
        innermost.map(|(_, _, name)| name).filter(|name| !name.is_empty())
    }
}

/// The parts of a [`SourceFile`] for interpreted code. An `Rc` of it is kept in a native, and so is
/// freed with that code.
#[allow(missing_docs)]
pub struct LoadedFile {
    pub path: String,
    pub procedures: String,
}

/// The places where the code of one module can fail or wait for a call.
///
/// The rows are text, which takes rustc no time to compile: `WHO FILE LINE CALLER;` for each. The
/// first two are indices, and the last is the row of the call that the code was inlined at. Line 0
/// is no place. Row 0 has no place, so as a caller it means none.
#[derive(Debug)]
#[repr(align(8))]
pub struct Sites {
    names: &'static [&'static str],
    files: &'static [SourceFile<'static>],
    text: &'static str,
    rows: OnceLock<Vec<[u32; 4]>>,
}

impl Sites {
    /// The table whose rows are `text`.
    pub const fn new(
        names: &'static [&'static str],
        files: &'static [SourceFile<'static>],
        text: &'static str,
    ) -> Sites {
        Sites { names, files, text, rows: OnceLock::new() }
    }

    fn row(&self, row: u32) -> [u32; 4] {
        let parse = |row: &str| {
            let mut numbers = row.split(' ').flat_map(str::parse);
            [(); 4].map(|()| numbers.next().unwrap_or(0))
        };
        self.rows.get_or_init(|| self.text.split(';').map(parse).collect())[row as usize]
    }

    /// The name of what is done at `row`.
    pub(crate) fn who(&self, row: u32) -> &'static str {
        self.names[self.row(row)[0] as usize]
    }
}

/// A place in Scheme source.
#[derive(Clone, Copy, Debug)]
pub enum Site {
    /// A line, from 1, of the [`LoadedFile`] in a native.
    Line(Value, u32),
    /// A row of a table.
    Row(&'static Sites, u32),
}

impl Site {
    /// Its line, and then those of the calls that it was inlined at.
    pub(super) fn lines(&self) -> impl Iterator<Item = (SourceFile<'_>, u32)> {
        let (loaded, mut next) = match self {
            Site::Line(file, line) => (file.as_native::<Rc<LoadedFile>>().zip(Some(*line)), None),
            Site::Row(sites, row) => (None, Some((*sites, *row))),
        };
        let loaded =
            loaded.map(|(file, line)| (SourceFile::new(&file.path, &file.procedures), line));
        loaded.into_iter().chain(std::iter::from_fn(move || {
            let (sites, row) = next?;
            let [_, file, line, caller] = sites.row(row);
            next = Some((sites, caller));
            (line > 0).then(|| (sites.files[file as usize], line))
        }))
    }

    /// Two values that stand for `site` in registers or on the stack.
    #[inline(always)]
    pub(super) fn to_words(site: Option<Site>) -> [Value; 2] {
        match site {
            None => [Value::NONE; 2],
            Some(Site::Line(file, line)) => [file, Value::fixnum(line.into())],
            Some(Site::Row(sites, row)) => [
                // SAFETY: an aligned address reads as a fixnum.
                unsafe { Value::from_address(std::ptr::from_ref(sites).cast(), tag::FIXNUM) },
                Value::fixnum(!i64::from(row)),
            ],
        }
    }

    /// # Safety
    /// The words must come from [`Site::to_words`].
    pub(super) unsafe fn from_words([place, number]: [Value; 2]) -> Option<Site> {
        match number.as_fixnum()? {
            0 => None,
            line @ 1.. => Some(Site::Line(place, line as u32)),
            row => Some(Site::Row(&*place.address(tag::FIXNUM).cast::<Sites>(), !row as u32)),
        }
    }
}
