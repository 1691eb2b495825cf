//! From the files and options on the command line to a session of the pipeline.

use crate::arguments::{File, Options};
use crate::report::{self, Result, failure};
use schemite_stdlib::{BUILT_INS, RELEASE};
use schemite_transpiler::package::{Loaded, Package, Project};
use schemite_transpiler::source::{SearchPath, Source, library_files};
use schemite_transpiler::{Finding, Session};
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::rc::Rc;

/// Source files, and where their imports are looked for.
pub struct Input(Project);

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
        Ok(Input(project))
    }

    /// One file, whose own folder is searched first.
    pub fn file(File { options, path }: &File) -> Result<Input> {
        let mut input = Input::new(options, vec![Project::root_of(path)])?;
        input.0.add_file(path)?;
        Ok(input)
    }

    /// Files, and the libraries in folders. All their folders are searched first.
    pub fn paths(options: &Options, paths: &[PathBuf]) -> Result<Input> {
        let folders = paths.iter().map(|path| Project::root_of(path)).collect();
        let mut input = Input::new(options, folders)?;
        paths.iter().try_for_each(|path| input.0.add(path))?;
        Ok(input)
    }

    /// What becomes of each library under `folder`.
    pub fn survey(options: &Options, folder: &Path) -> Result<Vec<Finding>> {
        let mut input = Input::new(options, vec![folder.into()])?;
        let files = library_files(folder)?;
        if files.is_empty() {
            return Err(failure(format!("{} holds no library", folder.display())));
        }
        let unreadable = files.iter().filter_map(|path| {
            Some(Finding::unreadable(path, vec![input.0.add_file(path).err()?]))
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
        self.0.packages = packages;
        self
    }

    /// Runs `job` in a new session, which has not read the files yet.
    pub fn session<R: Send>(self, job: impl FnOnce(&Rc<Session>, Vec<Source>) -> R + Send) -> R {
        Session::run(BUILT_INS, self.0.path, |session| {
            session.set_dialect(self.0.dialect);
            job(session, self.0.sources)
        })
    }

    /// Expands the files for `job`, and shows the warnings about them.
    pub fn compile<R: Send>(self, job: impl FnOnce(&Loaded) -> Result<R> + Send) -> Result<R> {
        self.0.load(|loaded| {
            loaded.warnings().iter().for_each(report::show_one);
            job(loaded)
        })
    }

    /// Like [`compile`](Self::compile), but a plain file in a dialect exports its definitions.
    pub fn compile_libraries<R: Send>(
        self,
        job: impl FnOnce(&Loaded) -> Result<R> + Send,
    ) -> Result<R> {
        self.0.load_libraries(|loaded| {
            loaded.warnings().iter().for_each(report::show_one);
            job(loaded)
        })
    }

    /// Expands and runs the files, and gives the exit status.
    pub fn interpret(self, command_line: Vec<OsString>) -> Result<i32> {
        self.session(|session, sources| {
            session.set_command_line(command_line);
            let unit = session.load(sources)?;
            session.warnings(&unit).iter().for_each(report::show_one);
            Ok(session.interpret(&unit))
        })
    }
}
