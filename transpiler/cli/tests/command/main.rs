//! The command, run as a user runs it. Builds share one cache and one target folder.
#![cfg(unix)]

mod building;
mod converting;
mod depending;
mod dialects;
mod editing;
mod emitting;
mod interpreting;
mod languages;
mod mishaps;
mod mistakes;
mod porting;
mod publishing;
mod streams;
mod surface;
mod text;
mod typing;
mod upgrading;

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

const REPOSITORY: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");
const SHARED: &str = env!("CARGO_TARGET_TMPDIR");

/// The manual of `crate`: the part about the typed example, and the part about the other.
fn manual() -> [String; 2] {
    let manual = fs::read_to_string(format!("{REPOSITORY}/docs/crates.md")).unwrap();
    <[&str; 2]>::from(manual.split_once("## Without `--typed`").unwrap()).map(str::to_owned)
}

/// A folder to work in, with the command on the path.
struct Desk(PathBuf);

#[derive(Debug)]
struct Outcome {
    status: i32,
    out: String,
    err: String,
}

impl Desk {
    /// An empty folder. It is the same on each run, so that cargo can keep what it has built.
    fn new(name: &str) -> Desk {
        let folder = Path::new(SHARED).join("desks").join(name);
        if folder.exists() {
            fs::remove_dir_all(&folder).unwrap();
        }
        fs::create_dir_all(&folder).unwrap();
        Desk(folder)
    }

    fn write(&self, path: &str, text: &str) -> &Desk {
        fs::create_dir_all(self.0.join(path).parent().unwrap()).unwrap();
        fs::write(self.0.join(path), text).unwrap();
        self
    }

    fn read(&self, path: &str) -> String {
        fs::read_to_string(self.0.join(path)).unwrap()
    }

    fn command(&self, script: &str) -> Command {
        let command = Path::new(env!("CARGO_BIN_EXE_schemite")).parent().unwrap().display();
        let mut shell = Command::new("sh");
        shell
            .args(["-ec", script])
            .current_dir(&self.0)
            .env("PATH", format!("{command}:{}", std::env::var("PATH").unwrap()))
            .env("SCHEMITE_CACHE", Path::new(SHARED).join("cache"))
            .env("CARGO_TARGET_DIR", Path::new(SHARED).join("crates"))
            .env("CARGO_PROFILE_DEV_DEBUG", "false");
        shell
    }

    fn shell_with_input(&self, script: &str, input: &str) -> Outcome {
        let mut child = self
            .command(script)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        let output = child.wait_with_output().unwrap();
        let [out, err] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Outcome { status: output.status.code().unwrap(), out, err }
    }

    fn shell(&self, script: &str) -> Outcome {
        self.shell_with_input(script, "")
    }

    /// What `script` prints. It must succeed.
    #[track_caller]
    fn output(&self, script: &str) -> String {
        let outcome = self.shell(script);
        assert_eq!(outcome.status, 0, "{script}\n{}{}", outcome.out, outcome.err);
        outcome.out
    }

    /// What the shell scripts in a part of the `manual` print.
    fn follow(&self, manual: &str) -> String {
        let scripts = manual.split("```sh\n").skip(1).filter_map(|rest| rest.split("```").next());
        scripts.map(|script| self.output(script)).collect()
    }

    /// Gives each file under `folder` the line endings that git gives it on Windows.
    fn check_out_with_crlf(&self, folder: &str) {
        for path in self.output(&format!("find {folder} -type f")).lines() {
            self.write(path, &self.read(path).replace('\n', "\r\n"));
        }
    }

    /// Checks that `script` fails with status 1 and says `reason`.
    #[track_caller]
    fn refuses(&self, script: &str, reason: &str) {
        let outcome = self.shell(script);
        assert!(outcome.status == 1 && outcome.err.contains(reason), "{script}: {outcome:?}");
    }
}
