//! How each system builds a program, and runs what it has built.

use crate::measure::Result;
use std::fs;
use std::path::Path;
use std::process::Command;

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
pub enum System {
    #[value(skip)]
    Schemite,
    #[value(skip)]
    SchemiteDebug,
    Chez,
    Gambit,
    Guile,
    /// The twin of the program, in the .rs file beside it
    Rust,
}

impl System {
    pub fn installed_peers() -> Vec<System> {
        let peers = [
            (System::Chez, "chezscheme", "--version"),
            (System::Gambit, "gsc", "-v"),
            (System::Guile, "guile", "--version"),
        ];
        let found =
            peers.iter().filter(|(_, name, flag)| Command::new(name).arg(flag).output().is_ok());
        found.map(|&(system, ..)| system).collect()
    }

    /// The command that compiles `program` into the folder `scratch`.
    pub fn builder(self, schemite: &Path, program: &Path, scratch: &Path) -> Result<Command> {
        let built = scratch.join(format!("{self:?}"));
        let write = |name: &str, text: String| {
            let path = scratch.join(name);
            fs::write(&path, text).map(|()| path)
        };
        let mut command;
        match self {
            System::Schemite | System::SchemiteDebug => {
                forget_programs(scratch)?;
                command = self.rebuilder(schemite, program, scratch);
            }
            System::Chez => {
                let (sources, objects) = (program.with_file_name(""), scratch.join("objects"));
                if objects.exists() {
                    fs::remove_dir_all(&objects)?;
                }
                let script = format!(
                    "(optimize-level 2) (library-directories '(({sources:?} . {objects:?})))
                     (compile-imported-libraries #t) (compile-program {program:?} {built:?})"
                );
                command = Command::new("chezscheme");
                command.arg("--script").arg(write("compile.ss", script)?);
            }
            System::Gambit => {
                let text = fs::read_to_string(program)?;
                let body =
                    text.split_once("(import (rnrs))").ok_or("it imports more than (rnrs)")?.1;
                let source = write("gambit.scm", [include_str!("../gambit.scm"), body].concat())?;
                command = Command::new("gsc");
                command.args(["-exe", "-o"]).arg(built).arg(source);
            }
            System::Guile => {
                let script = format!("(compile-file {program:?} #:output-file {built:?})");
                command = Command::new("guile");
                command.args(["--r6rs", "-c", &script]);
            }
            System::Rust => {
                command = Command::new("rustc");
                command
                    .args(["-O", "--edition=2024", "-o"])
                    .arg(built)
                    .arg(program.with_extension("rs"));
            }
        }
        Ok(command)
    }

    /// Like [`System::builder`] for schemite, but it may reuse what it has built before.
    pub fn rebuilder(self, schemite: &Path, program: &Path, scratch: &Path) -> Command {
        let mut command = Command::new(schemite);
        command.arg("build").arg(program).arg("-o").arg(scratch.join(format!("{self:?}")));
        command.args(matches!(self, System::SchemiteDebug).then_some("--debug"));
        command.env("SCHEMITE_CACHE", scratch);
        command
    }

    /// The command that runs what was last built in `scratch`.
    pub fn runner(self, scratch: &Path) -> Command {
        let built = scratch.join(format!("{self:?}"));
        let mut command;
        match self {
            System::Schemite | System::SchemiteDebug | System::Gambit | System::Rust => {
                command = Command::new(built)
            }
            System::Chez => {
                command = Command::new("chezscheme");
                command.arg("--program").arg(built);
            }
            System::Guile => {
                command = Command::new("guile");
                command.args(["--r6rs", "-c", &format!("(load-compiled {built:?})")]);
            }
        }
        command
    }
}

/// Takes all but the runtime out of schemite's cache, which is in `scratch`.
fn forget_programs(scratch: &Path) -> Result<()> {
    let builds = fs::read_dir(scratch.join("schemite/builds")).into_iter().flatten().flatten();
    let sources = builds.flat_map(|build| ["shards", "src"].map(|it| build.path().join(it)));
    let folders = sources.chain([scratch.join("schemite/programs")]);
    Ok(folders.filter(|folder| folder.exists()).try_for_each(fs::remove_dir_all)?)
}
