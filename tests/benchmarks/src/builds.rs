//! What it costs to build large programs, beside Chez's time to compile them.

use crate::measure::{Cost, Result, measure};
use crate::shapes::{self, Shape};
use crate::system::System;
use crate::table::{print_headings, print_row};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

/// The size of the project that is edited: its libraries, and the procedures in each.
const PROJECT: (usize, usize) = (30, 36);

const SMALL_IMPORTER: &str = "\
(library (words) (export total spaces)
  (import (rnrs) (only (srfi :1) fold filter-map) (only (srfi :13) string-index))
  (define (total items) (fold + 0 items))
  (define (spaces lines) (filter-map (lambda (line) (string-index line #\\space)) lines)))";

pub struct Builds<'a> {
    pub schemite: &'a Path,
    pub scratch: &'a Path,
}

impl Builds<'_> {
    /// Prints a row for each shape, and for each of the `programs`.
    pub fn report(&self, shapes: &[Shape], lines: usize, programs: &[PathBuf]) -> Result<()> {
        print_headings(&[
            "Chez, s",
            "Debug, s",
            "÷ Chez",
            "Memory, MB",
            "Release, s",
            "÷ Chez",
            "Memory, MB",
        ]);
        for &shape in shapes {
            let program = shape.write(lines, &self.empty_folder()?)?;
            self.compare(&format!("{shape:?}").to_lowercase(), &program)?;
        }
        programs.iter().try_for_each(|program| {
            let name = program.file_stem().unwrap_or_default().to_string_lossy();
            self.compare(&name, &program.canonicalize()?)
        })
    }

    /// Prints for each shape how many times as long it takes to build at ten times the size.
    pub fn report_growth(&self, shapes: &[Shape], lines: usize) -> Result<()> {
        print_headings(&["Debug growth", "Memory, MB", "Release growth", "Memory, MB"]);
        for &shape in shapes {
            let mut cells = Vec::new();
            for system in [System::SchemiteDebug, System::Schemite] {
                let cost = |lines| self.build(system, &shape.write(lines, &self.empty_folder()?)?);
                let (usual, large) = (cost(lines)?, cost(10 * lines)?);
                cells.extend([large.seconds / usual.seconds, large.megabytes]);
            }
            print_row(&format!("{shape:?}").to_lowercase(), cells.into_iter().map(Some));
        }
        Ok(())
    }

    /// Prints what an edit costs, and how much Rust three names of two SRFIs bring with them.
    pub fn report_small_changes(&self) -> Result<()> {
        let folder = self.empty_folder()?;
        let program = shapes::write_project(PROJECT.0, PROJECT.1, &folder)?;
        let full = self.build(System::SchemiteDebug, &program)?.seconds;
        let edited = folder.join("part0.sls");
        fs::write(
            &edited,
            fs::read_to_string(&edited)?.replacen("(- depth 2)", "(- (* depth 1) 2)", 1),
        )?;
        let mut command = System::SchemiteDebug.rebuilder(self.schemite, &program, self.scratch);
        let again = measure(&mut command, None, self.scratch)?.0.seconds;
        println!(
            "\nA debug build of {} libraries takes {full:.2} s, and after an edit {again:.2} s: {:.2} of that.",
            PROJECT.0,
            again / full
        );

        let library = folder.join("words.sls");
        fs::write(&library, SMALL_IMPORTER)?;
        let rust =
            measure(Command::new(self.schemite).arg("emit").arg(library), None, self.scratch)?.1;
        let lines = rust.iter().filter(|&&byte| byte == b'\n').count();
        println!("A library that imports three names from two SRFIs is {lines} lines of Rust.");
        Ok(())
    }

    fn empty_folder(&self) -> Result<PathBuf> {
        let folder = self.scratch.join("sources");
        if folder.exists() {
            fs::remove_dir_all(&folder)?;
        }
        fs::create_dir(&folder)?;
        Ok(folder)
    }

    fn compare(&self, name: &str, program: &Path) -> Result<()> {
        let chez = self.build(System::Chez, program)?.seconds;
        let mut cells = vec![chez];
        for system in [System::SchemiteDebug, System::Schemite] {
            let Cost { seconds, megabytes } = self.build(system, program)?;
            cells.extend([seconds, seconds / chez, megabytes]);
        }
        print_row(name, cells.into_iter().map(Some));
        Ok(())
    }

    fn build(&self, system: System, program: &Path) -> Result<Cost> {
        Ok(measure(&mut system.builder(self.schemite, program, self.scratch)?, None, self.scratch)?
            .0)
    }
}
