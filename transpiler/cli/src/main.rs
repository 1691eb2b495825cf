//! The `schemite` command.
#![forbid(unsafe_code)]

mod arguments;
mod building;
mod cache;
mod cargo;
mod carried;
mod convert;
mod executable;
mod folder;
mod input;
mod lsp;
mod manifest;
mod porting;
mod repl;
mod report;
mod standalone;
mod toolchain;

use arguments::{Arguments, Command, Emit, Run};
use clap::{CommandFactory, Parser};
use input::Input;
use report::Result;

fn main() {
    let Arguments { command, message_format } = Arguments::parse();
    report::use_format(message_format);
    std::process::exit(perform(command).inspect_err(report::show).unwrap_or(1));
}

/// Gives the exit status.
fn perform(command: Command) -> Result<i32> {
    match command {
        Command::Run(run) if run.interpret => return interpret(&run),
        Command::Run(Run { file, compilation, arguments, .. }) => {
            let executable = executable::compile(&file, &compilation)?;
            return executable::run(&executable, &file.path, &arguments);
        }
        Command::Script(script) => return perform(Command::Run(script.into())),
        Command::Repl(options) => return repl::run(&options),
        Command::Lsp(options) => return lsp::run(&options),
        Command::Build(build) => executable::build(&build)?,
        Command::Crate(conversion) => convert::convert(&conversion)?,
        Command::Emit(Emit { file, explain: true, .. }) => {
            report::print(Input::file(&file)?.compile(|all| Ok(all.explanation()))?)?
        }
        Command::Emit(Emit { file, stage: None, .. }) => {
            report::print(Input::file(&file)?.compile(|all| all.rust())?)?
        }
        Command::Emit(Emit { file, stage: Some(stage), .. }) => {
            report::print(Input::file(&file)?.compile(|all| Ok(all.listing(stage)))?)?
        }
        Command::Expand(file) => report::print(Input::file(&file)?.compile(|all| Ok(all.core()))?)?,
        Command::Check(file) if file.path.is_dir() => {
            return porting::check(&file.options, &file.path);
        }
        Command::Check(file) => Input::file(&file)?.check()?,
        Command::New(new) => convert::start(&new)?,
        Command::Clean => {
            let cache = cache::Cache::open()?;
            cache.clean()?;
            report::note(format_args!("Emptied {}", cache.root.display()));
        }
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "schemite", &mut script);
            report::print(&script)?;
        }
    }
    Ok(0)
}

fn interpret(run: &Run) -> Result<i32> {
    let words = [run.file.path.as_os_str()].into_iter().chain(run.arguments.iter().map(|a| &**a));
    Input::file(&run.file)?.interpret(words.map(Into::into).collect())
}
