//! The `use path;` lines that a call may start with, each of which names a package of libraries.
//!
//! A procedural macro cannot look into another module. So it calls that module's `libraries!`,
//! which calls it again with `@package "description" (path)` in front of the other tokens.

use crate::text::Failure;
use crate::{report, rust};
use proc_macro::{Delimiter, Group, TokenStream, TokenTree};
use schemite_transpiler::package::{IMPLEMENTATION, Package};

/// Gathers the packages for a call of the macro `name`, and then has `expand` do its work.
pub fn gather(
    name: &str,
    input: TokenStream,
    expand: fn(Vec<Package>, TokenStream) -> TokenStream,
) -> TokenStream {
    let tokens: Vec<TokenTree> = input.into_iter().collect();
    let (mut rest, mut packages) = (&tokens[..], Vec::new());
    while let [at, word, description, TokenTree::Group(path), after @ ..] = rest
        && format!("{at}{word}") == "@package"
    {
        let description = crate::literal::sole_string(description.clone().into())
            .unwrap_or((String::new(), at.span()));
        let owner = from_one_module_in(&path.stream().to_string());
        match Package::new(&owner, &description.0, schemite_stdlib::RELEASE) {
            Ok(package) => packages.insert(0, package),
            Err(problem) => return report::error(&Failure::new(path.span(), problem.message)),
        }
        rest = after;
    }
    let is_end = |token: &TokenTree| matches!(token, TokenTree::Punct(sign) if *sign == ';');
    match (rest.first(), rest.iter().position(is_end)) {
        (Some(TokenTree::Ident(word)), Some(end)) if word.to_string() == "use" => {
            let mut call = TokenStream::from_iter(rest[1..end].iter().cloned());
            let mut arguments = rust(&format!("[::schemite::{name}]"));
            arguments.extend([Group::new(Delimiter::Parenthesis, call.clone())]);
            arguments.extend(
                tokens[..tokens.len() - rest.len()].iter().chain(&rest[end + 1..]).cloned(),
            );
            call.extend(crate::literal::respan(
                rust(&format!("::{IMPLEMENTATION}::libraries!")),
                rest[end - 1].span(),
            ));
            call.extend([Group::new(Delimiter::Brace, arguments)]);
            call
        }
        _ => expand(packages, rest.iter().cloned().collect()),
    }
}

/// `path`, for use in a module inside the one where it was written.
fn from_one_module_in(path: &str) -> String {
    let path = path.replace(char::is_whitespace, "");
    match path.split("::").next() {
        Some("self") => path.replacen("self", "super", 1),
        Some("super") => format!("super::{path}"),
        _ => path,
    }
}
