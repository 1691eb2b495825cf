//! Runs random programs in several ways, and reports those that do not print the same in all.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::{env, fs, io};

const USAGE: &str = "\
usage: schemite-random FIRST-SEED COUNT [WAY...]

Runs COUNT programs each WAY and compares their output; with no WAY, prints them.
  interpreted, compiled, debug    schemite run, with --interpret, with no flag, with --debug
  chez                            Chez Scheme
A WAY that ends in +stress collects at every safepoint.
$SCHEMITE and $CHEZ name the commands. By default they are the schemite beside this
executable, and chezscheme.";

/// How many programs share a file, and so a build.
const BATCH: u64 = 100;

fn command(way: &str) -> io::Result<Command> {
    let beside = env::current_exe()?.with_file_name("schemite");
    let schemite = env::var_os("SCHEMITE").map_or(beside, PathBuf::from);
    let chez = env::var_os("CHEZ").map_or("chezscheme".into(), PathBuf::from);
    let (program, arguments): (_, &[&str]) = match way.trim_end_matches("+stress") {
        "interpreted" => (schemite, &["run", "-q", "--interpret"]),
        "compiled" => (schemite, &["run", "-q"]),
        "debug" => (schemite, &["run", "-q", "--debug"]),
        "chez" => (chez, &["--script", concat!(env!("CARGO_MANIFEST_DIR"), "/src/chez.ss")]),
        _ => return Err(io::Error::other(USAGE)),
    };
    let mut command = Command::new(program);
    command.args(arguments);
    command.env("SCHEMITE_GC_STRESS", if way.ends_with("+stress") { "1" } else { "0" });
    Ok(command)
}

/// The line that each program printed. A run that fails says so on its last line.
fn lines(way: &str, file: &Path) -> io::Result<Vec<String>> {
    let mut command = command(way)?;
    let run = command.arg(file).output();
    let run = run.map_err(|error| io::Error::other(format!("{command:?}: {error}")))?;
    let mut text = String::from_utf8_lossy(&run.stdout).into_owned();
    if !run.status.success() {
        let errors = String::from_utf8_lossy(&run.stderr);
        eprintln!("{way} failed: {}", errors.chars().take(2000).collect::<String>());
        text += &format!(" [{way}: {}]", run.status);
    }
    Ok(text.lines().map(String::from).collect())
}

/// Reports the programs whose output differs or is missing, and counts them.
fn compare(seeds: Range<u64>, ways: &[String], file: &Path) -> io::Result<usize> {
    fs::write(file, schemite_random::batch(seeds.clone()))?;
    let outputs = ways.iter().map(|way| lines(way, file)).collect::<io::Result<Vec<_>>>()?;
    let mut faults = 0;
    for (index, seed) in seeds.enumerate() {
        let lines: Option<Vec<&String>> = outputs.iter().map(|lines| lines.get(index)).collect();
        let Some(lines) = lines else {
            faults += 1;
            continue;
        };
        let agreed =
            |line: &&String| line.bytes().zip(lines[0].bytes()).take_while(|(a, b)| a == b).count();
        if lines.iter().any(|line| *line != lines[0]) {
            let start = lines.iter().map(agreed).min().unwrap_or(0).saturating_sub(40);
            println!("program {seed} differs:");
            for (way, line) in ways.iter().zip(&lines) {
                println!("{way:>20}: {}", line.chars().skip(start).take(120).collect::<String>());
            }
            faults += 1;
        }
    }
    Ok(faults)
}

fn run(arguments: &[String]) -> io::Result<bool> {
    let number = |index: usize| arguments.get(index)?.parse::<u64>().ok();
    let (first, count) = number(0).zip(number(1)).ok_or(io::Error::other(USAGE))?;
    let end = first.saturating_add(count);
    let ways = &arguments[2..];
    if ways.is_empty() {
        print!("{}", schemite_random::batch(first..end));
        return Ok(true);
    }
    let file = env::temp_dir().join(format!("schemite-random-{}.sps", std::process::id()));
    fs::File::create_new(&file)?;
    let batches = (first..end).step_by(BATCH as usize).map(|start| start..end.min(start + BATCH));
    let faults: io::Result<usize> = batches.map(|seeds| compare(seeds, ways, &file)).sum();
    fs::remove_file(file)?;
    let faults = faults?;
    println!("{count} programs, of which {faults} differ or did not run");
    Ok(faults == 0)
}

fn main() -> ExitCode {
    match run(&env::args().skip(1).collect::<Vec<_>>()).inspect_err(|error| eprintln!("{error}")) {
        Ok(true) => ExitCode::SUCCESS,
        _ => ExitCode::FAILURE,
    }
}
