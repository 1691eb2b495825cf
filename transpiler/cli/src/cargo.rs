//! Runs cargo, and shows how it is getting on.

use crate::cache::Lock;
use crate::report::{self, Result, failure};
use schemite_transpiler::package::Fingerprint;
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

/// How the lines start in which cargo says what it is busy with.
const ACTIVITIES: [&str; 4] = ["Blocking ", "Compiling ", "Downloading ", "Updating "];

/// The variable that holds the fingerprint of the program while it is built.
pub const KEY_VARIABLE: &str = "SCHEMITE_PROGRAM";

/// How to build.
pub struct Cargo<'a> {
    /// Cargo shares it, since it may outlast this process for a moment.
    pub lock: &'a Lock,
    pub is_optimized: bool,
    /// Whether the user's configuration decides on optimisation while linking.
    pub has_lto_setting: bool,
}

/// The path of an executable, or else what cargo said.
pub type Outcome = Result<PathBuf, String>;

impl Cargo<'_> {
    /// Builds the one executable of the project in `folder`, whose fingerprint is `key`.
    pub fn build(&self, folder: &Path, key: Fingerprint) -> Result<Outcome> {
        let mut command = self.command(folder);
        command.env(KEY_VARIABLE, key.to_string());
        let _watchdog = Watchdog::over(&mut command);
        let child = self.lock.as_input().and_then(|lock| command.stdin(lock).spawn());
        let mut child = child.map_err(|error| {
            let help = "install Rust, or use `schemite run --interpret`";
            report::problem(format!("cannot run cargo: {error}"), help)
        })?;
        let (messages, remarks) = (child.stdout.take(), child.stderr.take());
        let messages = std::thread::spawn(|| messages.and_then(executable_in));
        let said = remarks.map(follow).unwrap_or_default();
        let status =
            child.wait().map_err(|error| failure(format!("cannot wait for cargo: {error}")))?;
        if status.code().is_none() {
            return Err(failure(format!("cargo was stopped by a {status}")));
        }
        Ok(messages.join().ok().flatten().filter(|_| status.success()).ok_or(said))
    }

    fn command(&self, folder: &Path) -> Command {
        let mut cargo = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
        cargo.current_dir(folder).stdout(Stdio::piped()).stderr(Stdio::piped());
        cargo.env("CARGO_INCREMENTAL", "0").env("CARGO_BUILD_BUILD_DIR", "target");
        cargo.env("CARGO_TERM_PROGRESS_WHEN", "never");
        cargo.args(["rustc", "--color=never", "--message-format=json-render-diagnostics"]);
        cargo.args(["--target-dir", "target"]).args(self.is_optimized.then_some("--release"));
        // A second round of optimisation across the program's modules costs much, and gains little.
        // But under a setting of the user's, the dependencies may have no code to link without it.
        cargo.args(["--", "-Clto=off"].iter().filter(|_| !self.has_lto_setting));
        cargo
    }
}

fn lines(stream: impl Read) -> impl Iterator<Item = String> {
    let lines = BufReader::new(stream).split(b'\n').map_while(io::Result::ok);
    lines.map(|line| String::from_utf8_lossy(&line).into_owned())
}

/// The last executable that cargo's `messages` name.
fn executable_in(messages: impl Read) -> Option<PathBuf> {
    let executable = |line: String| {
        let message: serde_json::Value = serde_json::from_str(&line).ok()?;
        message["executable"].as_str().map(PathBuf::from)
    };
    lines(messages).filter_map(executable).last()
}

/// Shows cargo's progress, and gives the rest of its `remarks`.
fn follow(remarks: impl Read) -> String {
    let mut said = String::new();
    for line in lines(remarks) {
        if ACTIVITIES.iter().any(|activity| line.trim_start().starts_with(activity)) {
            report::progress(line.split(" (").next().unwrap_or_default().trim_start());
        } else {
            said.extend([&line, "\n"]);
        }
    }
    report::end_progress();
    said
}

/// A process that ends a build when this one ends, even by a signal that cannot be caught.
struct Watchdog(Child);

impl Watchdog {
    /// Has `command`, and the compilers that it starts, run in the process group of a shell. That
    /// kills the group when its input closes, and only this process holds that open.
    #[cfg(unix)]
    fn over(command: &mut Command) -> Option<Watchdog> {
        use std::os::unix::process::CommandExt;
        let mut shell = Command::new("/bin/sh");
        shell.args(["-c", "read line; kill -s KILL 0"]).process_group(0).stdin(Stdio::piped());
        let shell = shell.stdout(Stdio::null()).stderr(Stdio::null()).spawn().ok()?;
        command.process_group(shell.id().cast_signed());
        Some(Watchdog(shell))
    }

    #[cfg(not(unix))]
    fn over(_: &mut Command) -> Option<Watchdog> {
        None
    }
}

impl Drop for Watchdog {
    /// Waiting closes the shell's input, so a compiler that has outlived cargo ends here too.
    fn drop(&mut self) {
        let _ = self.0.wait();
    }
}
