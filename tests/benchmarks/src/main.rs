//! Builds and runs each benchmark program with schemite and its peers, and prints the ratios.

mod builds;
mod measure;
mod scripts;
mod shapes;
mod system;
mod table;

use builds::Builds;
use clap::{Parser, ValueEnum};
use measure::{Cost, Result, measure};
use shapes::Shape;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use system::System;
use table::{Outcome, Table};

/// Prints schemite's CPU time, peak memory and build time, and each as a ratio to its peers'.
#[derive(Parser)]
struct Arguments {
    /// R6RS programs [default: the project's own]. Each must print what the .out file beside it
    /// holds, and is given the .input file, if there is one.
    programs: Vec<PathBuf>,
    /// Run the project's kernels, and compare each with its twin in Rust
    #[arg(long, conflicts_with = "programs")]
    kernels: bool,
    /// Interpret the project's scripts, and compare each with its twin in Lua 5.4
    #[arg(long, conflicts_with_all = ["kernels", "peers", "builds"])]
    scripts: bool,
    /// Only build, for debug and for release, and compare that with Chez
    #[arg(long, conflicts_with_all = ["kernels", "peers", "runs"])]
    builds: bool,
    /// The large programs to build [default: all, unless others are given]
    #[arg(long, value_delimiter = ',', requires = "builds")]
    shapes: Vec<Shape>,
    /// Their length
    #[arg(long, requires = "builds", default_value_t = 10_000)]
    lines: usize,
    /// Compare each with one of ten times that length, and not with Chez
    #[arg(long, requires = "builds", conflicts_with = "programs")]
    growth: bool,
    /// What to compare with [default: the Schemes that are installed]
    #[arg(long, value_delimiter = ',')]
    peers: Option<Vec<System>>,
    /// How often to run each program. The quickest run counts.
    #[arg(long, default_value_t = 3)]
    runs: usize,
    /// The schemite command [default: a release build of this checkout]
    #[arg(long)]
    schemite: Option<PathBuf>,
}

const PACKAGE: &str = env!("CARGO_MANIFEST_DIR");

fn own_programs(folder: &str) -> Result<Vec<PathBuf>> {
    let paths = fs::read_dir(Path::new(PACKAGE).join(folder))?.flatten().map(|e| e.path());
    let mut programs: Vec<_> =
        paths.filter(|path| path.extension().is_some_and(|ending| ending == "sps")).collect();
    programs.sort();
    Ok(programs)
}

fn build_schemite(target: &Path) -> Result<PathBuf> {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["build", "--release", "--package", "schemite-cli"]).current_dir(PACKAGE);
    if !cargo.status()?.success() {
        return Err("cannot build schemite".into());
    }
    Ok(target.join("release/schemite"))
}

struct Bench {
    schemite: PathBuf,
    scratch: PathBuf,
}

impl Bench {
    fn build(&self, system: System, program: &Path) -> Result<Cost> {
        let mut command = system.builder(&self.schemite, program, &self.scratch)?;
        Ok(measure(&mut command, None, &self.scratch)?.0)
    }

    fn run(&self, system: System, program: &Path) -> Result<Cost> {
        let input = Some(program.with_extension("input")).filter(|path| path.exists());
        let mut command = system.runner(&self.scratch);
        let (cost, output) = measure(&mut command, input.as_deref(), &self.scratch)?;
        if output != fs::read(program.with_extension("out"))? {
            return Err("wrong output".into());
        }
        Ok(cost)
    }

    /// The systems take turns, so that a busy moment falls on all of them alike.
    fn compare(&self, systems: &[System], program: &Path, runs: usize) -> Vec<Result<Outcome>> {
        let start = |&system| Ok(Outcome { build: self.build(system, program)?, run: Cost::WORST });
        let mut outcomes: Vec<Result<Outcome>> = systems.iter().map(start).collect();
        for _ in 0..runs {
            for (&system, outcome) in systems.iter().zip(&mut outcomes) {
                let Ok(Outcome { build, run }) = *outcome else { continue };
                *outcome =
                    self.run(system, program).map(|new| Outcome { build, run: run.min(new) });
            }
        }
        outcomes
    }
}

fn main() -> Result<()> {
    let Arguments {
        programs,
        kernels,
        scripts,
        builds,
        shapes,
        lines,
        growth,
        peers,
        runs,
        schemite,
    } = Arguments::parse();
    let target = std::env::current_exe()?.ancestors().nth(2).ok_or("no target folder")?.to_owned();
    let schemite = schemite.map_or_else(|| build_schemite(&target), Ok)?;
    let bench = Bench { schemite, scratch: target.join("benchmark") };
    fs::create_dir_all(&bench.scratch)?;

    if scripts {
        let programs = if programs.is_empty() { own_programs("scripts")? } else { programs };
        return scripts::report(&bench, &programs, runs);
    }

    // The first build also compiles the runtime, which is no part of any program's time.
    // Nor is the interpreter, which another's large program may need for `eval`.
    let first = bench.scratch.join("first.sps");
    let evaluation = if builds && !programs.is_empty() { "(eval 1 (environment))" } else { "" };
    fs::write(&first, format!("(import (rnrs) (rnrs eval)) {evaluation}"))?;
    bench.build(System::Schemite, &first)?;
    if builds {
        bench.build(System::SchemiteDebug, &first)?;
        let is_all = shapes.is_empty() && programs.is_empty();
        let builds = Builds { schemite: &bench.schemite, scratch: &bench.scratch };
        let shapes = if is_all { Shape::value_variants() } else { &shapes };
        if growth {
            return builds.report_growth(shapes, lines);
        }
        builds.report(shapes, lines, &programs)?;
        return builds.report_small_changes();
    }

    let peers = peers
        .unwrap_or_else(|| if kernels { vec![System::Rust] } else { System::installed_peers() });
    let folder = if kernels { "kernels" } else { "programs" };
    let systems = [&[System::Schemite], &peers[..]].concat();
    let mut table = Table::start(&peers);
    let mut has_failed = false;
    for program in if programs.is_empty() { own_programs(folder)? } else { programs } {
        let name = program.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let outcomes = bench.compare(&systems, &program.canonicalize()?, runs);
        has_failed |= outcomes[0].is_err();
        let reported = systems.iter().zip(outcomes).map(|(system, outcome)| {
            outcome.inspect_err(|why| eprintln!("{name} failed on {system:?}: {why}")).ok()
        });
        table.add(&name, &reported.collect::<Vec<_>>());
    }
    table.finish();
    if has_failed { Err("a program failed on schemite".into()) } else { Ok(()) }
}
