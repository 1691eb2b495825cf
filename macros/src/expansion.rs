//! What `scheme!`, `include_scheme!` and `include_built!` expand to.

use crate::text::{Failure, Text, hole_name};
use crate::{apart_from_rustc, literal, report, rust, tokens};
use proc_macro::{Delimiter, Group, Span, TokenStream, TokenTree};
use schemite_stdlib::{BUILT_INS, RELEASE};
use schemite_transpiler::package::{Loaded, Package, Project, SignatureFile, io_failure};
use schemite_transpiler::source::{SearchPath, Source, starts_with_library};
use schemite_transpiler::{Diagnostic, Diagnostics, Dialect};
use std::path::{Path, PathBuf};

/// Where in a cargo package libraries are looked for.
const LIBRARY_FOLDERS: [&str; 3] = ["scheme", "lib", "src"];

/// A list of more folders, relative to the package.
const PATH_VARIABLE: &str = "SCHEMITE_PATH";

/// Generated code, with what else the compiler must be told.
pub struct Output {
    pub code: String,
    warnings: Vec<Diagnostic>,
    files: Vec<PathBuf>,
}

impl Output {
    pub fn of(loaded: &Loaded, code: String) -> Output {
        Output { code, warnings: loaded.warnings(), files: loaded.files_read() }
    }

    /// Items that give the warnings, and have cargo build again when a file or the path changes.
    fn notices(&self, text: Option<(&Text, &str)>, span: Span) -> TokenStream {
        let mut items = report::all(&self.warnings, text, span);
        let files = self.files.iter().filter_map(|file| std::path::absolute(file).ok());
        items.extend(files.map(|file| watch(&file)));
        if !self.files.is_empty() {
            items.extend(rust(&format!(
                "const _: ::core::option::Option<&str> = ::core::option_env!({PATH_VARIABLE:?});"
            )));
        }
        items
    }
}

fn watch(file: &Path) -> TokenStream {
    rust(&format!("const _: &[u8] = ::core::include_bytes!({:?});", file.to_string_lossy()))
}

fn package_folder() -> PathBuf {
    std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default().into()
}

/// A project that finds libraries in `folders`, and then in the usual places.
pub fn project(packages: Vec<Package>, mut folders: Vec<PathBuf>) -> Project {
    let root = package_folder();
    let more = std::env::var_os(PATH_VARIABLE);
    folders.extend(more.iter().flat_map(std::env::split_paths).map(|folder| root.join(folder)));
    folders.extend(LIBRARY_FOLDERS.iter().map(|folder| root.join(folder)).filter(|f| f.is_dir()));
    let mut project = Project::new(BUILT_INS, RELEASE, SearchPath::new(folders));
    project.packages = packages;
    project
}

/// The Rust file that `span` is in, as a source whose text is yet to come.
pub fn rust_source(span: Span) -> Source {
    let path = span.local_file().unwrap_or_else(|| span.file().into());
    let absolute = std::path::absolute(&path).unwrap_or_default();
    let label = absolute.strip_prefix(package_folder()).ok().or(path.file_name().map(Path::new));
    let label = label.unwrap_or(&path).to_string_lossy().replace('\\', "/");
    Source { path, ..Source::unfiled(&label, "") }
}

/// Tells a call with this `content` from the others in its crate.
pub fn site(span: Span, content: &str) -> String {
    format!("{}:{}:{} {content}", rust_source(span).label, span.line(), span.column())
}

pub fn scheme(packages: Vec<Package>, input: TokenStream) -> TokenStream {
    let mut tokens = Vec::from_iter(input);
    let is_typed = matches!(&tokens[..], [_, _, _, TokenTree::Punct(sign), ..] if *sign == ',');
    let typed = is_typed.then(|| take_option("typed", &mut tokens)).flatten();
    let input = TokenStream::from_iter(tokens.into_iter().skip(typed.iter().len()));
    let span = input.clone().into_iter().next().map_or_else(Span::call_site, |first| first.span());
    let text = match literal::sole_string(input.clone()) {
        Some((string, span)) => literal::read(&string, span),
        None => tokens::read(input),
    };
    let text = match text {
        Ok(text) => text,
        Err(failure) => return report::error(&failure),
    };
    let mut project = project(packages, Vec::new());
    let source = rust_source(span);
    let path = source.path.display().to_string();
    project.sources.push(Source { text: text.scheme.clone(), ..source });
    let within = Some((&text, &*path));
    if let (Some((_, span)), false) = (&typed, starts_with_library(&text.scheme)) {
        report::error(&Failure::new(*span, "only libraries can be typed"))
    } else if !starts_with_library(&text.scheme) {
        block(project, &text, within, span)
    } else if let Some(hole) = text.holes.first().and_then(|hole| hole.clone().into_iter().next()) {
        report::error(&Failure::new(
            hole.span(),
            "a library cannot have holes; pass the value to an export",
        ))
    } else {
        modules(project, &site(span, &text.scheme), typed, within, span)
    }
}

/// The modules for the libraries of `project`. They are `typed` if that names a signature file.
fn modules(
    project: Project,
    site: &str,
    typed: Option<(String, Span)>,
    text: Option<(&Text, &str)>,
    span: Span,
) -> TokenStream {
    let file = typed.map(|(name, _)| package_folder().join(name));
    let compile = |all: &Loaded| {
        let signatures = file.as_deref().map(SignatureFile::read).transpose()?;
        let mut output = Output::of(all, all.modules(site, signatures.as_ref())?);
        output.files.extend(file.clone());
        Ok(output)
    };
    match apart_from_rustc(|| project.load_libraries(compile)) {
        Ok(output) => [rust(&output.code), output.notices(text, span)].into_iter().collect(),
        Err(errors) => report::all(&errors.0, text, span),
    }
}

fn block(project: Project, text: &Text, within: Option<(&Text, &str)>, span: Span) -> TokenStream {
    let names: Vec<String> = (0..text.holes.len()).map(hole_name).collect();
    let names: Vec<&str> = names.iter().map(String::as_str).collect();
    let compile = |loaded: &Loaded| Ok(Output::of(loaded, loaded.block()?));
    let body = match apart_from_rustc(|| project.load_block(&names, compile)) {
        Ok(output) => [
            output.notices(within, span),
            rust(&format!(
                "mod __scheme_block {{ {} }} __scheme_block::BLOCK.run_block",
                output.code
            )),
            grouped(
                Delimiter::Parenthesis,
                grouped(Delimiter::Bracket, text.holes.iter().map(hole).collect()),
            ),
        ]
        .into_iter()
        .collect(),
        Err(errors) => {
            // The holes are still shown to the compiler, so that their variables count as used.
            let holes = text.holes.iter().flat_map(|hole| {
                [rust("let _ = &"), grouped(Delimiter::Parenthesis, hole.clone()), rust(";")]
            });
            let stand_in = "::core::result::Result::<_, ::schemite::Error>::Ok(::core::panic!())";
            let stand_in = text.is_guessed.then(|| rust(stand_in));
            holes.chain([report::all(&errors.0, within, span)]).chain(stand_in).collect()
        }
    };
    grouped(Delimiter::Brace, body)
}

fn grouped(delimiter: Delimiter, tokens: TokenStream) -> TokenStream {
    TokenTree::from(Group::new(delimiter, tokens)).into()
}

/// An element of the array that a block is run with. A variable or field is borrowed.
fn hole(expression: &TokenStream) -> TokenStream {
    fn is_place(expression: &syn::Expr) -> bool {
        match expression {
            syn::Expr::Group(group) => is_place(&group.expr),
            syn::Expr::Unary(unary) => matches!(unary.op, syn::UnOp::Deref(_)),
            other => {
                matches!(other, syn::Expr::Path(_) | syn::Expr::Field(_) | syn::Expr::Index(_))
            }
        }
    }
    let first =
        expression.clone().into_iter().next().map_or_else(Span::call_site, |token| token.span());
    // An error about the hole's type is then shown at the hole.
    let here = Span::call_site().located_at(first);
    let parenthesized = |tokens| {
        let mut group = TokenTree::from(Group::new(Delimiter::Parenthesis, tokens));
        group.set_span(here);
        TokenStream::from(group)
    };
    let mut value = expression.clone();
    match syn::parse(expression.clone()) {
        Ok(parsed) if is_place(&parsed) => {
            let borrowed = parenthesized([rust("&"), value].into_iter().collect());
            value =
                [literal::respan(rust("__scheme_block::runtime::embed::Place"), here), borrowed]
                    .into_iter()
                    .collect();
        }
        Ok(_) => {}
        Err(_) => value = grouped(Delimiter::Brace, value),
    }
    let convert =
        literal::respan(rust("__scheme_block::runtime::embed::IntoHole::into_hole"), here);
    [convert, parenthesized(value), rust(",")].into_iter().collect()
}

/// Takes `option = "value"` from the front of `tokens`, if it is there.
fn take_option(option: &str, tokens: &mut Vec<TokenTree>) -> Option<(String, Span)> {
    let value = match &tokens[..] {
        [word, sign, value, ..] if format!("{word}{sign}") == format!("{option}=") => {
            literal::sole_string(value.clone().into()).unwrap_or((value.to_string(), value.span()))
        }
        _ => return None,
    };
    tokens.drain(..3);
    Some(value)
}

fn take_dialect(tokens: &mut Vec<TokenTree>) -> Result<Dialect, Failure> {
    let Some((name, span)) = take_option("dialect", tokens) else { return Ok(Dialect::default()) };
    name.parse().map_err(|problem: Diagnostic| Failure::new(span, problem.message))
}

pub fn include_scheme(packages: Vec<Package>, input: TokenStream) -> TokenStream {
    let mut tokens: Vec<TokenTree> =
        input.into_iter().filter(|token| token.to_string() != ",").collect();
    let typed = take_option("typed", &mut tokens);
    let dialect = match take_dialect(&mut tokens) {
        Ok(dialect) => dialect,
        Err(failure) => return report::error(&failure),
    };
    let typed = typed.or_else(|| take_option("typed", &mut tokens));
    let names: Option<Vec<_>> =
        tokens.into_iter().map(|token| literal::sole_string(token.into())).collect();
    let Some(names @ [(_, span), ..]) = names.as_deref() else {
        return report::error(&Failure::new(
            Span::call_site(),
            "expected the paths of files or folders, as strings",
        ));
    };
    let beside = rust_source(*span).path.parent().map(Path::to_owned).unwrap_or_default();
    let locate = |name: &str| Some(beside.join(name)).filter(|path| path.exists());
    let paths = names.iter().map(|(name, _)| match package_folder().join(name) {
        path if path.exists() => path,
        path => locate(name).unwrap_or(path),
    });
    let paths: Vec<PathBuf> = paths.collect();
    let mut project = project(packages, paths.iter().map(|path| Project::root_of(path)).collect());
    project.dialect = dialect;
    match paths.iter().try_for_each(|path| project.add(path)) {
        Ok(()) => modules(project, &site(*span, ""), typed, None, *span),
        Err(problem) => report::all(&[problem], None, *span),
    }
}

pub fn include_built(input: TokenStream) -> TokenStream {
    let folder = std::env::var_os("OUT_DIR").filter(|_| input.is_empty());
    let Some(file) =
        folder.map(|folder| Path::new(&folder).join(schemite_transpiler::package::BUILT_FILE))
    else {
        let message = "this takes no arguments, and needs a build script that calls `schemite::build::libraries`";
        return report::error(&Failure::new(Span::call_site(), message));
    };
    match std::fs::read_to_string(&file)
        .map_err(|error| Diagnostics::from(io_failure("read", &file, error)))
    {
        Ok(code) => [rust(&code), watch(&file)].into_iter().collect(),
        Err(errors) => report::all(&errors.0, None, Span::call_site()),
    }
}
