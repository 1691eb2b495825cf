//! Says which procedures have plain functions, and why the others have none.

use super::Lowered;
use super::plain::Obstacle;
use crate::ir::program::ExpandedProgram;
use crate::source::LibraryId;

/// What follows "is general, since".
pub fn reason(program: &ExpandedProgram, Obstacle { reason, site }: &Obstacle) -> String {
    match program.place(site) {
        Some((path, line)) => format!("it {reason}, at {path}:{line}"),
        None => format!("it {reason}"),
    }
}

pub fn report(program: &ExpandedProgram, lowered: &Lowered, roots: &[LibraryId]) -> String {
    let mut lines = Vec::new();
    for definition in lowered.definitions.iter().flatten().map(|it| &it.outline) {
        let Some(global) = definition.global.as_ref().filter(|it| roots.contains(&it.library))
        else {
            continue;
        };
        let Some(place) = program.place(&definition.procedures[0].site) else { continue };
        let obstacle = lowered.plain.obstacles.get(global);
        let verdict =
            obstacle.map_or("plain".into(), |it| format!("general, since {}", reason(program, it)));
        lines.push((place, obstacle.is_none(), format!("`{}` is {verdict}", global.name)));
    }
    lines.sort();
    let (count, plain) = (lines.len(), lines.iter().filter(|(_, is_plain, _)| *is_plain).count());
    let text = lines.into_iter().map(|((path, line), _, text)| format!("{path}:{line}: {text}\n"));
    text.chain([format!("plain: {plain} of {count}\n")]).collect()
}
