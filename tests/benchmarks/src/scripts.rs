//! The interpreter beside Lua.

use crate::Bench;
use crate::measure::{Cost, Result, measure};
use std::fs;
use std::path::PathBuf;
use std::process::Command;

pub fn report(bench: &Bench, programs: &[PathBuf], runs: usize) -> Result<()> {
    println!("| Script | Time, s | ÷ Lua |\n| --- | --: | --: |");
    let mut logarithms = 0.0;
    for program in programs {
        let program = program.canonicalize()?;
        let mut commands = [Command::new(&bench.schemite), Command::new("lua5.4")];
        commands[0].args(["run", "--interpret"]).arg(&program);
        commands[1].arg(program.with_extension("lua"));
        let mut best = [Cost::WORST; 2];
        for turn in (0..2).cycle().take(2 * runs) {
            let (cost, output) = measure(&mut commands[turn], None, &bench.scratch)?;
            if output != fs::read(program.with_extension("out"))? {
                return Err(format!("{:?} gives the wrong output", commands[turn]).into());
            }
            best[turn] = best[turn].min(cost);
        }
        let [own, lua] = best.map(|cost| cost.seconds);
        println!(
            "| {} | {own:.2} | {:.2} |",
            program.file_stem().unwrap_or_default().display(),
            own / lua
        );
        logarithms += (own / lua).ln();
    }
    println!("| **Geometric mean** | | **{:.2}** |", (logarithms / programs.len() as f64).exp());
    Ok(())
}
