//! Transpiles every test program into one executable, and lists the programs for the tests.

#[path = "src/program.rs"]
mod program;

use program::{FOLDERS, Program};
use schemite_transpiler::Diagnostics;
use schemite_transpiler::compile::Options;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

/// Set this to compile the programs without the optimiser.
const NO_OPTIMIZER: &str = "SCHEMITE_TEST_NO_OPTIMIZER";

/// Set this to the paths of some programs, with spaces between, to compile only those.
const ONLY: &str = "SCHEMITE_TEST_PROGRAMS";

/// How many random programs are compiled, as one.
const RANDOM_PROGRAMS: u64 = 20;

/// The Rust for `programs`, which share their libraries, and the module of each.
fn transpile(programs: &[Program]) -> Result<(String, Vec<String>), Diagnostics> {
    programs[0].in_session(|session| {
        session.divert_output();
        let units =
            programs.iter().map(|program| program.load(session)).collect::<Result<Vec<_>, _>>()?;
        let roots: Vec<_> = units.into_iter().filter_map(|unit| unit.program).collect();
        let options = Options {
            optimize: env::var_os(NO_OPTIMIZER).is_none(),
            verify: true,
            ..Options::default()
        };
        let compiled = session.compile(&roots, &options)?;
        let module_of = |root| {
            compiled
                .modules
                .iter()
                .find(|module| module.library == root)
                .map(|module| module.name.to_string())
        };
        let modules = roots.into_iter().filter_map(module_of).collect();
        Ok((compiled.to_string(), modules))
    })
}

fn transpile_or_exit(programs: &[Program]) -> (String, Vec<String>) {
    transpile(programs).unwrap_or_else(|errors| {
        eprintln!("{errors}");
        std::process::exit(1)
    })
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let folders = FOLDERS.iter().filter(|folder| Path::new(folder).exists());
    folders.for_each(|folder| println!("cargo::rerun-if-changed={folder}"));
    println!("cargo::rerun-if-env-changed={NO_OPTIMIZER}\ncargo::rerun-if-env-changed={ONLY}");
    let chosen = |paths: String| paths.split(' ').map(|path| Program(path.into())).collect();
    let programs = env::var(ONLY).map_or_else(|_| Program::all(), chosen);

    let output = PathBuf::from(env::var("OUT_DIR")?);
    let random = output.join("random.sps");
    fs::write(&random, schemite_random::batch(0..RANDOM_PROGRAMS))?;
    let (items, names) = transpile_or_exit(&[Program(random.clone())]);
    let mut modules = format!("mod random {{ {items} }}\n");
    let mut table = format!("({random:?}, &random::{}::MODULE),\n", names[0]);
    let mut tests = format!("const RANDOM: (&str, usize) = ({random:?}, {RANDOM_PROGRAMS});\n");
    let shares_libraries =
        |a: &Program, b: &Program| a.folder() == b.folder() && !a.folder().ends_with("dialects");
    for (index, group) in programs.chunk_by(shares_libraries).enumerate() {
        let (items, names) = transpile_or_exit(group);
        writeln!(modules, "mod group{index} {{ {items} }}")?;
        for (Program(path), name) in group.iter().zip(names) {
            let path = path.to_string_lossy().replace('\\', "/");
            writeln!(table, "({path:?}, &group{index}::{name}::MODULE),")?;
            writeln!(
                tests,
                "program!({}, {path:?});",
                path.replace(|c: char| !c.is_alphanumeric(), "_")
            )?;
        }
    }
    fs::write(
        output.join("compiled.rs"),
        format!("{modules}static PROGRAMS: &[(&str, &Module)] = &[{table}];"),
    )?;
    Ok(fs::write(output.join("tests.rs"), tests)?)
}
