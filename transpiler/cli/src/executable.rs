//! From a program to a native executable, by way of the cache.

use crate::arguments::{Build, Compilation, File};
use crate::building;
use crate::cache::{self, Cache};
use crate::cargo::Cargo;
use crate::input::Input;
use crate::report::{self, Result, Stopwatch, failure};
use crate::toolchain::Toolchain;
use schemite_transpiler::package::io_failure;
use std::ffi::OsString;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::Command;

/// How the files of Linux, macOS and Windows start that a linker makes.
const EXECUTABLE_MAGIC: [&[u8]; 3] = [b"\x7FELF", b"\xCF\xFA\xED\xFE", b"MZ\x90\0"];

/// The program's executable, in the cache. It is transpiled every time, since its macros may
/// depend on anything.
pub fn compile(file: &File, how: &Compilation) -> Result<PathBuf> {
    report::set_quiet(how.quiet);
    let mut stopwatch = Stopwatch::start(how.timings);
    // Asking rustc for its version takes longer than transpiling a small program.
    let surroundings =
        std::thread::spawn(|| Cache::open().map(|cache| (Toolchain::under(&cache.root), cache)));
    let program = Input::file(file)?.compile(|loaded| {
        stopwatch.lap("expand");
        loaded.program(!how.debug)
    })?;
    stopwatch.lap("transpile");

    let (toolchain, cache) =
        surroundings.join().expect("looking at the toolchain does not panic")?;
    let key = building::key(&program, toolchain.fingerprint.and([how.debug.into()]));
    if let Some(executable) = cache.find(key) {
        stopwatch.lap("find in the cache");
        return Ok(executable);
    }

    let lock = cache.lock()?;
    // The run that this one waited for may have built the same program.
    if let Some(executable) = cache.find(key) {
        return Ok(executable);
    }
    let has_lto_setting = toolchain.has_lto_setting;
    let cargo = Cargo { lock: &lock, is_optimized: !how.debug, has_lto_setting };
    building::build(&cache, &cargo, &program, key).inspect(|_| stopwatch.lap("cargo"))
}

/// Runs `executable` in place of this process, under the name of its source file.
pub fn run(executable: &Path, name: &Path, arguments: &[OsString]) -> Result<i32> {
    let mut command = Command::new(executable);
    command.args(arguments);
    let status: std::io::Result<std::process::ExitStatus> = cfg_select! {
        unix => {{
            use std::os::unix::process::CommandExt;
            Err(command.arg0(name).exec())
        }}
        _ => command.status(),
    };
    Ok(status.map_err(|error| io_failure("run", name, error))?.code().unwrap_or(1))
}

/// Builds a program, and puts its executable where the user says.
pub fn build(Build { file, compilation, output }: &Build) -> Result<()> {
    if !is_replaceable(output) {
        let output = output.display();
        return Err(failure(format!("{output} is not an executable, and would be overwritten")));
    }
    cache::copy_executable(&compile(file, compilation)?, output).map(drop)
}

/// Whether `path` holds nothing that someone could have written by hand.
fn is_replaceable(path: &Path) -> bool {
    let Ok(about) = std::fs::metadata(path) else { return true };
    let mut start = Vec::new();
    about.is_file()
        && std::fs::File::open(path).and_then(|file| file.take(4).read_to_end(&mut start)).is_ok()
        && (start.is_empty() || EXECUTABLE_MAGIC.contains(&&start[..]))
}
