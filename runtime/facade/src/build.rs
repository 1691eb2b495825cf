//! Compiles a folder of Scheme libraries from a build script. This needs the feature `build`.
//!
//! ```no_run
//! // In build.rs; the crate itself then says `schemite::include_built!();`.
//! schemite::build::libraries("scheme");
//! ```
//!
//! The libraries may import those of any dependency that `schemite crate` made.

mod dependencies;

use schemite_stdlib::{BUILT_INS, RELEASE};
use schemite_transpiler::package::{self, Project, SignatureFile, replace_file};
use schemite_transpiler::source::SearchPath;
use std::path::{Path, PathBuf};

pub use schemite_transpiler::{Diagnostic, Diagnostics, Dialect, Place};

/// Compiles the libraries under `folder`. If they have errors, it shows them and ends the build.
pub fn libraries(folder: impl AsRef<Path>) {
    try_libraries(folder, &[]).unwrap_or_else(give_up);
}

/// Like [`libraries`], but with concrete types, as the file of `signatures` says. That is made if
/// it is missing, and gets an entry for each new export.
pub fn typed_libraries(folder: impl AsRef<Path>, signatures: impl AsRef<Path>) {
    compile(Dialect::default(), &[folder.as_ref()], &[], Some(signatures.as_ref()))
        .unwrap_or_else(give_up);
}

/// Compiles plain files in `dialect`, each to a module that has its definitions. `paths` may name
/// libraries and folders of them too. If there are errors, it shows them and ends the build.
pub fn definitions(dialect: Dialect, paths: &[impl AsRef<Path>]) {
    let paths: Vec<&Path> = paths.iter().map(AsRef::as_ref).collect();
    compile(dialect, &paths, &[], None).unwrap_or_else(give_up);
}

fn give_up(errors: Diagnostics) {
    eprintln!("{errors}");
    std::process::exit(1);
}

/// Like [`libraries`], but it gives the errors back, and looks for imports on `library_path` too.
pub fn try_libraries(folder: impl AsRef<Path>, library_path: &[&Path]) -> Result<(), Diagnostics> {
    compile(Dialect::default(), &[folder.as_ref()], library_path, None)
}

fn compile(
    dialect: Dialect,
    paths: &[&Path],
    library_path: &[&Path],
    signatures: Option<&Path>,
) -> Result<(), Diagnostics> {
    let output = std::env::var_os("OUT_DIR").map(PathBuf::from);
    let output = output.ok_or_else(|| Diagnostic::general("this is not a build script"))?;
    // A folder itself is watched, for the sake of files that are yet to be added.
    paths.iter().for_each(|path| watch(path));

    let roots = paths.iter().map(|path| Project::root_of(path));
    let folders = roots.chain(library_path.iter().map(|folder| folder.to_path_buf()));
    let mut project = Project::new(BUILT_INS, RELEASE, SearchPath::new(folders.collect()));
    project.dialect = dialect;
    paths.iter().try_for_each(|path| project.add(path))?;
    watch(Path::new("Cargo.toml"));
    // A crate that cannot be imported from may still be of use to the Rust code.
    let usable = dependencies::packages().into_iter().map(|found| found.inspect_err(warn));
    project.packages = usable.flatten().collect();
    let site = std::env::var("CARGO_PKG_NAME").unwrap_or_default();
    let signatures = signatures.inspect(|path| watch(path)).map(SignatureFile::read).transpose()?;
    let (modules, files, warnings) = project.load_libraries(|all| {
        Ok((all.modules(&site, signatures.as_ref())?, all.files_read(), all.warnings()))
    })?;
    files.iter().for_each(|file| watch(file));
    warnings.iter().for_each(warn);
    Ok(replace_file(&output.join(package::BUILT_FILE), modules.as_bytes(), None)?)
}

fn warn(warning: &Diagnostic) {
    println!("cargo::warning={}", warning.summary().replace(char::is_control, " "));
}

fn watch(path: &Path) {
    println!("cargo::rerun-if-changed={}", nameable(path));
}

/// `path`, or the nearest folder around it that can be named on one line. Cargo would take what
/// follows a line break for another instruction.
fn nameable(path: &Path) -> &str {
    let mut names = path.ancestors().filter_map(Path::to_str);
    names.find(|name| !name.is_empty() && !name.contains(char::is_control)).unwrap_or(".")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_file_name_is_an_instruction_to_cargo() {
        assert_eq!(nameable(Path::new("lib/a b.sls")), "lib/a b.sls");
        assert_eq!(nameable(Path::new("lib/a\ncargo::rustc-cfg=b/c.sls")), "lib");
        assert_eq!(nameable(Path::new("a\nb")), ".");
    }
}
