//! The command line.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum};
use schemite_transpiler::Dialect;
use schemite_transpiler::compile::Stage;
use schemite_transpiler::source::Encoding;
use std::ffi::OsString;
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  schemite run hello.sps                    Compile a program and run it
  schemite run --interpret hello.sps -- x   Run it at once, with an argument
  schemite build -L lib main.sps -o main    Make a native executable
  schemite crate lib -o text                Convert a folder of libraries to a cargo crate
  schemite check -L lib main.sps            Only report errors

The library (a b) is a/b.schemite.sls, a/b.sls or a/b.sld, in the program's folder or under -L.";

const CRATE_EXAMPLES: &str = "\
Examples:
  schemite crate lib -o text --typed        Then call (acme words) in Rust as text::acme::words
  schemite crate lib -o text --standalone   A crate that cargo can publish
  schemite crate app -o app --use text      Import the libraries of a crate that was made before
  schemite crate main.sps -o tool           A crate that builds to an executable

Unless a --runtime option says where to get it, the runtime is laid inside the crate.";

const CHECK_EXAMPLES: &str = "\
Examples:
  schemite check --message-format json lib/acme/words.sls   Errors, for an editor
  schemite check lib                                        What each library and program lacks";

const NEW_EXAMPLES: &str = "\
Example:
  schemite new hello && cd hello && cargo run

Unless a --runtime option says otherwise, the project gets schemite from where this command came from.";

/// Turns Scheme into Rust: runs programs, builds executables and converts libraries to crates.
#[derive(Parser)]
#[command(name = "schemite", version, after_help = EXAMPLES)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,

    /// How to report errors in Scheme source
    #[arg(long, global = true, value_enum, default_value_t, value_name = "FORMAT")]
    pub message_format: MessageFormat,
}

#[derive(Subcommand)]
pub enum Command {
    /// Compile a program, or take it from the cache, and run it
    #[command(after_help = "Example:\n  schemite run -L lib count.sps -- words.txt")]
    Run(Run),
    /// Run a script: every word after the file is its own, and its `main` is called
    #[command(after_help = "Example, as a file's first line:\n  #!/usr/bin/env -S schemite script")]
    Script(Script),
    /// Compile a program to an optimised native executable
    #[command(after_help = "Example:\n  schemite build -L lib count.sps -o count")]
    Build(Build),
    /// Convert libraries, folders of them, or a program to a cargo crate
    #[command(after_help = CRATE_EXAMPLES)]
    Crate(Crate),
    /// Print the Rust that a file is transpiled to
    #[command(
        after_help = "Examples:\n  schemite emit hello.sps\n  schemite emit --stage cfg hello.sps"
    )]
    Emit(Emit),
    /// Print a file with all its macros expanded
    #[command(after_help = "Example:\n  schemite expand hello.sps")]
    Expand(File),
    /// Report the errors in a file, or what keeps the code in a folder from running; run nothing
    #[command(after_help = CHECK_EXAMPLES)]
    Check(File),
    /// Evaluate Scheme interactively
    #[command(after_help = "Example:\n  echo '(+ 1 2)' | schemite repl")]
    Repl(Options),
    /// Serve an editor by the Language Server Protocol, on standard input and output
    #[command(after_help = "Example, as an editor's command for Scheme:\n  schemite lsp -L lib")]
    Lsp(Lsp),
    /// Start a Rust project that uses Scheme
    #[command(after_help = NEW_EXAMPLES)]
    New(New),
    /// Empty the cache that `run` and `build` keep
    #[command(
        after_help = "The cache is the folder schemite in $SCHEMITE_CACHE, or else ~/.cache."
    )]
    Clean,
    /// Print a script that completes this command in a shell
    #[command(after_help = "Example:\n  source <(schemite completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

/// How Scheme source is found and read.
#[derive(Args)]
pub struct Options {
    /// Look for libraries in DIR too (repeatable)
    #[arg(short = 'L', long, value_name = "DIR")]
    pub library_path: Vec<PathBuf>,

    /// The language of the source, if its header, its imports and its ending do not show that
    #[arg(long, value_parser = dialects())]
    pub dialect: Option<Dialect>,

    /// How to read source files that are not UTF-8: latin-1 or windows-1252
    #[arg(long, value_name = "NAME")]
    pub encoding: Option<Encoding>,
}

#[derive(Args)]
pub struct Lsp {
    #[command(flatten)]
    pub options: Options,

    /// Has no effect. Some editors pass it to every server.
    #[arg(long, hide = true)]
    pub stdio: bool,

    /// Analyse one version of one file, for the server that has started this process.
    #[arg(long, hide = true)]
    pub worker: bool,
}

#[derive(Args)]
pub struct File {
    #[command(flatten)]
    pub options: Options,

    /// A Scheme program or library
    #[arg(value_name = "FILE")]
    pub path: PathBuf,

    /// Whether its `main` is to be called.
    #[arg(skip)]
    pub is_script: bool,
}

#[derive(Args)]
pub struct Emit {
    #[command(flatten)]
    pub file: File,

    /// Print the code as it is at this stage of the compiler, instead of the Rust
    #[arg(long, value_name = "NAME", value_parser = stages())]
    pub stage: Option<Stage>,
    /// Say which procedures become plain Rust functions, and why the others do not
    #[arg(long, conflicts_with = "stage")]
    pub explain: bool,
}

#[derive(Args)]
pub struct Run {
    #[command(flatten)]
    pub file: File,

    /// Interpret the program: it starts at once and needs no cargo, but runs more slowly
    #[arg(long, conflicts_with_all = ["debug", "timings"])]
    pub interpret: bool,

    #[command(flatten)]
    pub compilation: Compilation,

    /// Arguments for the program; put -- before any that start with a hyphen
    #[arg(value_name = "ARGS")]
    pub arguments: Vec<OsString>,
}

#[derive(Args)]
pub struct Script {
    #[command(flatten)]
    pub options: Options,

    /// Interpret the script: it starts at once and needs no cargo, but runs more slowly
    #[arg(long, conflicts_with_all = ["debug", "timings"])]
    pub interpret: bool,

    #[command(flatten)]
    pub compilation: Compilation,

    /// The script's file, then its arguments
    #[arg(required = true, trailing_var_arg = true, value_names = ["FILE", "ARGS"], num_args = 1..)]
    pub words: Vec<OsString>,
}

impl From<Script> for Run {
    fn from(Script { options, interpret, compilation, mut words }: Script) -> Run {
        let file = File { options, path: words.remove(0).into(), is_script: true };
        Run { file, interpret, compilation, arguments: words }
    }
}

#[derive(Args)]
pub struct Compilation {
    /// Build without optimisation: sooner done, but the program runs far more slowly
    #[arg(long)]
    pub debug: bool,

    /// Say how long each stage took
    #[arg(long)]
    pub timings: bool,

    /// Show no progress
    #[arg(short, long)]
    pub quiet: bool,
}

#[derive(Args)]
pub struct Build {
    #[command(flatten)]
    pub file: File,

    /// The executable to make
    #[arg(short, long, value_name = "EXE")]
    pub output: PathBuf,

    #[command(flatten)]
    pub compilation: Compilation,
}

#[derive(Args)]
pub struct Crate {
    #[command(flatten)]
    pub options: Options,

    /// Library files, folders of them, or one program
    #[arg(required = true, value_name = "PATH")]
    pub paths: Vec<PathBuf>,

    /// The folder to make the crate in
    #[arg(short, long, value_name = "DIR")]
    pub output: PathBuf,

    /// The name of the crate, if not that of its folder
    #[arg(long)]
    pub name: Option<String>,

    /// Give exports concrete Rust types, as the crate's signatures.txt says; it is made if missing
    #[arg(long)]
    pub typed: bool,

    /// Make one package that holds the runtime too, and so can be published
    #[arg(long, conflicts_with_all = ["uses", "runtime_path", "runtime_git", "runtime_version"])]
    pub standalone: bool,

    /// Depend on the converted crate in DIR, and import its libraries from there (repeatable)
    #[arg(long = "use", value_name = "DIR")]
    pub uses: Vec<PathBuf>,

    /// Have `cargo test` run these programs; one fails if a SRFI 64 test in it does
    #[arg(long = "test", value_name = "FILE", num_args = 1..)]
    pub tests: Vec<PathBuf>,

    #[command(flatten)]
    pub runtime: Runtime,
}

#[derive(Args)]
pub struct New {
    /// The folder to make
    #[arg(value_name = "DIR")]
    pub folder: PathBuf,

    /// The name of the package, if not that of its folder
    #[arg(long)]
    pub name: Option<String>,

    #[command(flatten)]
    pub runtime: Runtime,
}

/// Where a cargo project is to get schemite's own crates.
#[derive(Args)]
#[group(multiple = false)]
pub struct Runtime {
    /// Depend on the checkout of schemite in DIR
    #[arg(long, value_name = "DIR")]
    pub runtime_path: Option<PathBuf>,

    /// Depend on schemite's git repository at URL, or at URL#REVISION
    #[arg(long, value_name = "URL")]
    pub runtime_git: Option<String>,

    /// Depend on this version of schemite from a registry
    #[arg(long, value_name = "VERSION")]
    pub runtime_version: Option<String>,
}

fn stages() -> impl TypedValueParser<Value = Stage> {
    PossibleValuesParser::new(Stage::ALL.map(Stage::name)).try_map(|name| {
        Stage::ALL.into_iter().find(|stage| stage.name() == name).ok_or("no stage has this name")
    })
}

fn dialects() -> impl TypedValueParser<Value = Dialect> {
    let value = |dialect: &Dialect| PossibleValue::new(dialect.name()).help(dialect.summary());
    PossibleValuesParser::new(Dialect::ALL.iter().map(value))
        .try_map(|name| name.parse::<Dialect>().map_err(|error| error.message))
}

#[derive(Clone, Copy, Default, ValueEnum)]
pub enum MessageFormat {
    /// With an excerpt of the source
    #[default]
    Human,
    /// One JSON object a line
    Json,
}
