//! The porting report that `check` gives for a folder.

use crate::arguments::Options;
use crate::input::Input;
use crate::report::{self, Result};
use schemite_transpiler::{Diagnostic, Finding, Missing};
use std::path::Path;

/// How many uses of one missing thing are shown.
const SHOWN_PLACES: usize = 3;

/// Reports on each library under `folder`, and gives the exit status.
pub fn check(options: &Options, folder: &Path) -> Result<i32> {
    let mut findings = Input::survey(options, folder)?;
    findings.sort_by(|a, b| a.subject.cmp(&b.subject));
    if report::is_json() {
        findings.iter().flat_map(|finding| &finding.errors).for_each(report::show_one);
    }
    let count = findings.iter().filter(|one| converts(one)).count();
    let all = findings.len();
    let lines: String = findings.iter().map(describe).collect();
    report::print(format!("{lines}\nLibraries that convert: {count} of {all}\n"))?;
    Ok(i32::from(count < all))
}

fn converts(finding: &Finding) -> bool {
    finding.errors.is_empty() && finding.obstacles.is_empty()
}

fn describe(finding: &Finding) -> String {
    let Finding { subject, errors, obstacles } = finding;
    let verdict = match errors[..] {
        _ if converts(finding) => "converts",
        [] => "waits",
        _ => "fails",
    };
    let mut text = format!("{verdict:8}  {subject}\n");
    let mut causes: Vec<(String, Vec<&Diagnostic>)> = Vec::new();
    for error in errors {
        let cause = cause(error);
        match causes.iter_mut().find(|(known, _)| *known == cause) {
            Some((_, alike)) => alike.push(error),
            None => causes.push((cause, vec![error])),
        }
    }
    for (cause, alike) in causes {
        text += &format!("    {cause}{}\n", places(&alike));
        text.extend(alike[0].help.iter().map(|help| format!("      help: {help}\n")));
    }
    text.extend(obstacles.iter().map(|obstacle| format!("    needs {obstacle}\n")));
    text
}

fn cause(error: &Diagnostic) -> String {
    match &error.missing {
        Some(Missing::Library(library)) => format!("missing library {library}"),
        Some(Missing::Name(name)) => format!("missing name `{name}`"),
        None => error.message.clone(),
    }
}

fn places(errors: &[&Diagnostic]) -> String {
    let places = errors.iter().filter_map(|error| error.place.as_deref());
    let places: Vec<String> =
        places.map(|place| format!("{}:{}:{}", place.path, place.line, place.column)).collect();
    match places.split_at(places.len().min(SHOWN_PLACES)) {
        ([], _) => String::new(),
        (shown, []) => format!(", at {}", shown.join(", ")),
        (shown, more) => format!(", at {} and {} more", shown.join(", "), more.len()),
    }
}
