//! What it costs to build large programs, beside Chez's time to compile them.

use crate::measure::{Cost, Result, measure};
use crate::shapes::Shape;
use crate::system::System;
use crate::table::{print_headings, print_row};
use std::fs;
use std::path::{Path, PathBuf};

pub struct Builds<'a> {
    pub schemite: &'a Path,
    pub scratch: &'a Path,
}

impl Builds<'_> {
    /// Prints a row for each shape at each length, and for each of the `programs`.
    pub fn report(&self, shapes: &[Shape], lengths: &[usize], programs: &[PathBuf]) -> Result<()> {
        print_headings(&[
            "Chez, s", "Debug, s", "÷ Chez", "Memory, MB", "Release, s", "÷ Chez", "Memory, MB",
        ]);
        for &shape in shapes {
            for &lines in lengths {
                let program = shape.write(lines, &self.empty_folder()?)?;
                self.compare(&format!("{shape:?}, {lines}").to_lowercase(), &program)?;
            }
        }
        programs.iter().try_for_each(|program| {
            let name = program.file_stem().unwrap_or_default().to_string_lossy();
            self.compare(&name, &program.canonicalize()?)
        })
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
        Ok(measure(&mut system.builder(self.schemite, program, self.scratch)?, None, self.scratch)?.0)
    }
}
