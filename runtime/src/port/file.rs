//! Opening files, and keeping track of those that are open.

use super::{Device, SharedStream, Stream};
use crate::condition::ConditionType;
use crate::machine::{Raise, Result, Vm};
use crate::object::Str;
use crate::value::Value;
use std::cell::{Cell, RefCell};
use std::fs::{File, OpenOptions};
use std::io::{self, ErrorKind, Seek, SeekFrom};
use std::path::PathBuf;
use std::rc::{Rc, Weak};

/// How many more files may be opened before a full collection looks for unreachable ones.
const FILES_PER_COLLECTION: usize = 32;

/// With this many files open collections are more frequent: some systems allow only 256.
const MANY_FILES: usize = 128;
const SCARCE_FILES_PER_COLLECTION: usize = 16;

/// An open file.
pub(crate) struct OpenFile {
    pub(super) file: File,
    pub(super) is_seekable: bool,
    /// Whether every write goes to the end.
    pub(super) appends: bool,
    _census: Rc<()>,
}

/// One machine's open files.
#[derive(Default)]
struct Files {
    /// Each open file holds a clone.
    census: Rc<()>,
    /// The fewest that have been open since a collection was last asked for.
    fewest: Cell<usize>,
    /// The files that have been opened for input, if anyone wants to know.
    read: RefCell<Option<Vec<PathBuf>>>,
    /// The streams that write to files, oldest first.
    outputs: RefCell<Vec<Weak<RefCell<Stream>>>>,
}

/// Starts a list of the files that are opened for input, since code that macros make depends on them.
pub fn note_files_read(vm: Vm) {
    vm.extension::<Files>().read.replace(Some(Vec::new()));
}

/// The files in that list that are still there.
pub fn files_read(vm: Vm) -> Vec<PathBuf> {
    vm.extension::<Files>()
        .read
        .borrow()
        .iter()
        .flatten()
        .filter(|f| f.is_file())
        .cloned()
        .collect()
}

/// Adds to that list, if there is one.
pub(crate) fn note_read(vm: Vm, filename: Value) -> Result<()> {
    if let Some(read) = &mut *vm.extension::<Files>().read.borrow_mut() {
        read.push(expect_name(vm, filename)?.into());
    }
    Ok(())
}

impl Files {
    /// Counts one more. Ports that died old are closed only by a full collection, which
    /// allocation alone might not bring on before descriptors run out.
    fn count(&self, vm: Vm) -> Rc<()> {
        let open = Rc::strong_count(&self.census);
        let slack =
            if open < MANY_FILES { FILES_PER_COLLECTION } else { SCARCE_FILES_PER_COLLECTION };
        self.fewest.set(self.fewest.get().min(open));
        if open >= self.fewest.get() + slack {
            self.fewest.set(open);
            vm.request_full_collection();
        }
        self.census.clone()
    }
}

/// Checks that an argument is a file name, and that files may be used.
pub(crate) fn expect_name(vm: Vm, filename: Value) -> Result<String> {
    vm.permit_looking()?;
    Ok(Str::expect(vm, filename)?.as_slice().iter().collect())
}

/// Opens the file named `filename`, at its end if `options` say that it `appends`.
pub(crate) fn open(
    vm: Vm,
    filename: Value,
    options: &OpenOptions,
    appends: bool,
) -> Result<Device> {
    let mut file = options.open(expect_name(vm, filename)?).map_err(|e| fail(vm, filename, &e))?;
    if file.metadata().is_ok_and(|metadata| metadata.is_dir()) {
        return Err(fail(vm, filename, &ErrorKind::IsADirectory.into()));
    }
    let is_seekable =
        file.seek(if appends { SeekFrom::End(0) } else { SeekFrom::Current(0) }).is_ok();
    let _census = vm.extension::<Files>().count(vm);
    Ok(Device::File(OpenFile { file, is_seekable, appends, _census }))
}

/// Has `stream` flushed at exit.
pub(super) fn register_output(vm: Vm, stream: &SharedStream) {
    let files = vm.extension::<Files>();
    let mut outputs = files.outputs.borrow_mut();
    if outputs.len() == outputs.capacity() {
        outputs.retain(|output| output.strong_count() > 0);
    }
    outputs.push(Rc::downgrade(stream));
}

/// Flushes every file but one that is being written, and gives the first failure.
pub(super) fn flush_outputs(vm: Vm) -> io::Result<()> {
    let streams = vm.extension::<Files>().outputs.borrow().clone();
    let mut outcome = Ok(());
    for stream in streams.iter().filter_map(Weak::upgrade) {
        outcome = outcome.and(stream.try_borrow_mut().map_or(Ok(()), |mut s| s.write_out()));
    }
    outcome
}

/// The condition for an `error` about the file named `filename`.
pub(crate) fn fail(vm: Vm, filename: Value, error: &io::Error) -> Raise {
    let of = match error.kind() {
        ErrorKind::NotFound => ConditionType::IoFileDoesNotExist,
        ErrorKind::AlreadyExists => ConditionType::IoFileAlreadyExists,
        ErrorKind::PermissionDenied => ConditionType::IoFileProtection,
        ErrorKind::ReadOnlyFilesystem => ConditionType::IoFileIsReadOnly,
        _ => ConditionType::IoFilename,
    };
    vm.fault(of, &[filename], &describe(error), &[filename])
}

/// The system's words for `error`, in the style of other messages.
pub(super) fn describe(error: &io::Error) -> String {
    let mut text = error.to_string();
    text.truncate(text.find(" (os error").unwrap_or(text.len()));
    text.make_ascii_lowercase();
    text
}
