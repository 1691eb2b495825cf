//! Folders, and what the system knows about files.

use super::system::decode;
use crate::machine::{Result, Vm};
use crate::number::Number;
use crate::port::file;
use crate::value::Value;
use std::path::PathBuf;
use std::time::UNIX_EPOCH;
use std::{env, fs, io};

primitives! {
    "%directory-entries": (String) -> List, Reads => directory_entries(1);
    "%create-directory": (String) -> Unspecified, Writes => create_directory(1);
    "%delete-directory": (String) -> Unspecified, Writes => delete_directory(1);
    "%change-directory": (String) -> Unspecified, Writes => change_directory(1);
    "%real-path": (String) -> String, Reads => real_path(1);
    "%rename-file": (String) -> Unspecified, Writes => rename_file(2);
    "%file-status": (String, Any) -> List, Reads => file_status(2);
    "%process-id": () -> Fixnum, Reads + Quick => process_id(0);
}

/// Does `job` on the file called `name`, and raises the condition for its failure.
fn on_file<T>(vm: Vm, name: Value, job: impl FnOnce(PathBuf) -> io::Result<T>) -> Result<T> {
    job(file::expect_name(vm, name)?.into()).map_err(|error| file::fail(vm, name, &error))
}

/// The same for a `job` that changes something.
fn change_file(vm: Vm, name: Value, job: impl FnOnce(PathBuf) -> io::Result<()>) -> Result<()> {
    vm.permit_acting(name)?;
    on_file(vm, name, job)
}

/// The names of what the folder called `name` holds, in order.
pub fn directory_entries(vm: Vm, name: Value) -> Result {
    let list = |path| fs::read_dir(path)?.map(|entry| Ok(entry?.file_name())).collect();
    let mut names: Vec<_> = on_file(vm, name, list)?;
    names.sort();
    let names = names.iter().map(|name| decode(vm, "a file's name", name));
    Ok(vm.list(&names.collect::<Result<Vec<_>>>()?))
}

/// Makes a folder.
pub fn create_directory(vm: Vm, name: Value) -> Result<()> {
    change_file(vm, name, fs::create_dir)
}

/// Removes an empty folder.
pub fn delete_directory(vm: Vm, name: Value) -> Result<()> {
    change_file(vm, name, fs::remove_dir)
}

/// Sets the working folder of the whole process.
pub fn change_directory(vm: Vm, name: Value) -> Result<()> {
    change_file(vm, name, env::set_current_dir)
}

/// The absolute name of a file, with no symbolic link in it.
pub fn real_path(vm: Vm, name: Value) -> Result {
    decode(vm, "a file's name", on_file(vm, name, fs::canonicalize)?.as_os_str())
}

/// Gives the file called `old` the name `new`.
pub fn rename_file(vm: Vm, old: Value, new: Value) -> Result<()> {
    let new = file::expect_name(vm, new)?;
    change_file(vm, old, |old| fs::rename(old, new))
}

/// A list of a file's kind, its size, and the seconds from 1970 to its last change. The kind is
/// `regular`, `directory`, `other`, or `symlink` unless `follows_links`.
pub fn file_status(vm: Vm, name: Value, follows_links: Value) -> Result {
    let look = if follows_links.is_true() { fs::metadata } else { fs::symlink_metadata };
    let about = on_file(vm, name, look)?;
    let kind = match about.file_type() {
        kind if kind.is_file() => "regular",
        kind if kind.is_dir() => "directory",
        kind if kind.is_symlink() => "symlink",
        _ => "other",
    };
    let age = about.modified().ok().and_then(|time| time.duration_since(UNIX_EPOCH).ok());
    let size = Number::from(about.len() as i64).to_value(vm);
    Ok(vm.list(&[vm.symbol(kind), size, vm.flonum(age.unwrap_or_default().as_secs_f64())]))
}

/// The system's number for this process.
pub fn process_id(vm: Vm) -> Result {
    vm.permit_looking()?;
    super::process::expect_processes(vm)?;
    Ok(Value::fixnum(std::process::id().into()))
}
