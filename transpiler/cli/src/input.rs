//! From the files and options on the command line to a session of the pipeline.

use crate::arguments::{File, Options};
use crate::report::{self, Result, failure};
use schemite_stdlib::{BUILT_INS, RELEASE};
use schemite_transpiler::package::{Loaded, Package, Project};
use schemite_transpiler::source::{SearchPath, Source, library_files, program_files};
use schemite_transpiler::{Diagnostics, Finding, Session};
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::rc::Rc;

/// Source files, and where their imports are looked for.
pub struct Input {
    project: Project,
    is_script: bool,
}

impl Input {
    /// No files yet. Libraries are looked for in `folders`, then where `options` say.
    pub fn new(options: &Options, mut folders: Vec<PathBuf>) -> Result<Input> {
        if let Some(missing) = options.library_path.iter().find(|folder| !folder.is_dir()) {
            return Err(failure(format!("the library path {} is no folder", missing.display())));
        }
        folders.extend_from_slice(&options.library_path);
        let path = SearchPath::new(folders).with_encoding(options.encoding.unwrap_or_default());
        let mut project = Project::new(BUILT_INS, RELEASE, path);
        project.dialect = options.dialect.unwrap_or_default();
        Ok(Input { project, is_script: false })
    }

    /// One file, whose own folder is searched first.
    pub fn file(File { options, path, is_script }: &File) -> Result<Input> {
        let mut input = Input::new(options, vec![Project::root_of(path)])?;
        input.project.add_file(path)?;
        Ok(Input { is_script: *is_script, ..input })
    }

    /// Files, and the libraries in folders. All their folders are searched first.
    pub fn paths(options: &Options, paths: &[PathBuf]) -> Result<Input> {
        let folders = paths.iter().map(|path| Project::root_of(path)).collect();
        let mut input = Input::new(options, folders)?;
        paths.iter().try_for_each(|path| input.project.add(path))?;
        Ok(input)
    }

    /// What becomes of each library and program under `folder`.
    pub fn survey(options: &Options, folder: &Path) -> Result<Vec<Finding>> {
        let mut input = Input::new(options, vec![folder.into()])?;
        let files = [library_files(folder)?, program_files(folder)].concat();
        if files.is_empty() {
            return Err(failure(format!("{} holds no Scheme", folder.display())));
        }
        let unreadable = files.iter().filter_map(|path| {
            Some(Finding::unreadable(path, vec![input.project.add_file(path).err()?]))
        });
        let mut findings: Vec<Finding> = unreadable.collect();
        findings.extend(input.session(|session, sources| {
            session.divert_output();
            session.survey(sources)
        }));
        Ok(findings)
    }

    /// Lets the files import the libraries of other crates.
    pub fn with_packages(mut self, packages: Vec<Package>) -> Input {
        self.project.packages = packages;
        self
    }

    /// Runs `job` in a new session, which has not read the files yet.
    pub fn session<R: Send>(self, job: impl FnOnce(&Rc<Session>, Vec<Source>) -> R + Send) -> R {
        Session::run(BUILT_INS, self.project.path, |session| {
            session.set_dialect(self.project.dialect);
            job(session, self.project.sources)
        })
    }

    /// Expands the files for `job`, and shows the warnings about them.
    pub fn compile<R: Send>(self, job: impl FnOnce(&Loaded) -> Result<R> + Send) -> Result<R> {
        let job = |loaded: &Loaded| {
            loaded.warnings().iter().for_each(report::show_one);
            job(loaded)
        };
        if self.is_script { self.project.load_script(job) } else { self.project.load(job) }
    }

    /// Shows all that is suspect. A name that is not bound is an error, reached or not.
    pub fn check(self) -> Result<()> {
        let warnings =
            self.project.load(|loaded| Ok([loaded.warnings(), loaded.doubts()].concat()))?;
        let (mut errors, warnings): (Vec<_>, Vec<_>) =
            warnings.into_iter().partition(|warning| warning.missing.is_some());
        warnings.iter().for_each(report::show_one);
        errors.iter_mut().for_each(|error| error.is_warning = false);
        if errors.is_empty() { Ok(()) } else { Err(Diagnostics(errors)) }
    }

    /// Like [`compile`](Self::compile), but a plain file in a dialect exports its definitions.
    pub fn compile_libraries<R: Send>(
        self,
        job: impl FnOnce(&Loaded) -> Result<R> + Send,
    ) -> Result<R> {
        self.project.load_libraries(|loaded| {
            loaded.warnings().iter().for_each(report::show_one);
            job(loaded)
        })
    }

    /// Expands and runs the files, and gives the exit status.
    pub fn interpret(self, command_line: Vec<OsString>) -> Result<i32> {
        let load = if self.is_script { Session::load_script } else { Session::load };
        self.session(|session, sources| {
            session.set_command_line(command_line);
            let unit = load(session, sources)?;
            session.warnings(&unit).iter().for_each(report::show_one);
            Ok(session.interpret(&unit))
        })
    }
}
