//! What each stage of the compiler makes of small programs.
//!
//! After a change that is meant, `INSTA_UPDATE=always` records the snapshots again.

mod passes;
mod plain;

use schemite_stdlib::BUILT_INS;
use schemite_transpiler::compile::{Options, Stage, emit};
use schemite_transpiler::source::{SearchPath, Source};
use schemite_transpiler::{LibraryId, Session};
use std::path::Path;

/// Runs `job` on the library in `text`, with options that verify the output of each pass.
fn with_library<R: Send>(
    text: &str,
    job: impl FnOnce(&Session, &[LibraryId], &Options) -> R + Send,
) -> R {
    Session::run(BUILT_INS, SearchPath::default(), |session| {
        let unit = session.load(vec![Source::unfiled("program.sls", text)]).unwrap();
        job(session, &unit.libraries, &Options { verify: true, ..Options::default() })
    })
}

/// The listing of each stage that changes the code.
fn stages(text: &str) -> String {
    let mut listings = with_library(text, |session, roots, options| {
        Vec::from(Stage::ALL.map(|stage| (stage.name(), session.listing(roots, options, stage))))
    });
    listings.dedup_by(|later, earlier| later.1 == earlier.1);
    listings.iter().map(|(stage, listing)| format!("==== {stage} {listing}\n")).collect()
}

fn rust(text: &str) -> String {
    with_library(text, |session, roots, options| {
        let mut compiled = session.compile(roots, options).unwrap();
        emit::format(compiled.modules.pop().unwrap().items)
    })
}

#[test]
fn snapshots() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/stages/programs");
    let paths = Vec::from_iter(folder.read_dir().unwrap().map(|entry| entry.unwrap().path()));
    assert!(paths.len() >= 12);
    for path in paths {
        let name = path.file_stem().unwrap().to_string_lossy();
        let text = std::fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
        insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
            insta::assert_snapshot!(format!("{name}-stages"), stages(&text));
            insta::assert_snapshot!(format!("{name}-rust"), rust(&text));
        });
    }
}
