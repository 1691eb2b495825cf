//! The porting report that `check` gives for a folder.

use crate::arguments::Options;
use crate::input::Input;
use crate::report::{self, Result};
use schemite_transpiler::{Diagnostic, Finding, Missing};
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// How many uses of one missing thing are shown.
const SHOWN_PLACES: usize = 3;

/// How many root causes are listed.
const SHOWN_CAUSES: usize = 10;

/// Reports on each library and program under `folder`, and gives the exit status.
pub fn check(options: &Options, folder: &Path) -> Result<i32> {
    let mut findings = Input::survey(options, folder)?;
    findings.sort_by(|a, b| a.subject.cmp(&b.subject));
    if report::is_json() {
        findings.iter().flat_map(|finding| &finding.errors).for_each(report::show_one);
    }
    let lines: String = findings.iter().map(describe).collect();
    let totals = total("Libraries", &findings, false) + &total("Programs", &findings, true);
    report::print(format!("{lines}{}\n{totals}", root_causes(&findings)))?;
    Ok(i32::from(!findings.iter().all(converts)))
}

fn total(kind: &str, findings: &[Finding], of_programs: bool) -> String {
    let all = Vec::from_iter(findings.iter().filter(|one| one.is_program == of_programs));
    match (all.iter().filter(|one| converts(one)).count(), all.len()) {
        (_, 0) => String::new(),
        (count, all) => format!("{kind} that convert: {count} of {all}\n"),
    }
}

/// The causes that hold back the most libraries and programs, directly or through their imports.
fn root_causes(findings: &[Finding]) -> String {
    let mut counts = BTreeMap::<String, usize>::new();
    for finding in findings {
        let obstacles = findings.iter().filter(|other| finding.obstacles.contains(&other.subject));
        let errors = obstacles.chain([finding]).flat_map(|one| &one.errors);
        for cause in BTreeSet::from_iter(errors.map(cause)) {
            *counts.entry(cause).or_default() += 1;
        }
    }
    let mut counts = Vec::from_iter(counts);
    counts.sort_by_key(|(_, count)| Reverse(*count));
    let lines =
        counts.iter().take(SHOWN_CAUSES).map(|(cause, count)| format!("{count:8}  {cause}\n"));
    let heading =
        if counts.is_empty() { "" } else { "\nRoot causes, by how many they hold back:\n" };
    heading.to_owned() + &lines.collect::<String>()
}

fn converts(finding: &Finding) -> bool {
    finding.errors.is_empty() && finding.obstacles.is_empty()
}

fn describe(finding: &Finding) -> String {
    let Finding { subject, errors, obstacles, .. } = finding;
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
        Some(Missing::Implementation) | None => error.message.clone(),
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
