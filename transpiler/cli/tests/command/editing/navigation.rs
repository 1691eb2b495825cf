//! Definitions, references, symbols and hovering.

use super::{Editor, SHAPES};

const MAIN: (&str, &str) = (
    "main.sps",
    "(import (rnrs) (acme shapes))
(define (größe area) (list \"😀\" area (twice area)))
(display (list \"😀é\" (area 1.0 2.0) (größe (point-x (make-point 1 2))) 'area))
",
);

const OTHER: (&str, &str) =
    ("tools/other.sps", "(import (prefix (only (acme shapes) surface) s:))\n(s:surface 1.0 1.0)");

fn references(editor: &mut Editor, path: &str, context: &str) -> Vec<String> {
    let found = editor.ask("references", path, context);
    found.as_array().unwrap().iter().map(|location| editor.located(location)).collect()
}

#[test]
fn a_definition_is_found_by_scope_across_libraries_and_through_macros() {
    let mut editor = Editor::new("definitions", &[SHAPES, MAIN]);
    for (path, context, expected) in [
        (MAIN.0, "é\" (|area", "lib/acme/shapes.sls:7 area"),
        (MAIN.0, "(twice area|)", "main.sps:2 area"),
        (MAIN.0, "(größ|e (point", "main.sps:2 größe"),
        (MAIN.0, "(tw|ice", "lib/acme/shapes.sls:10 twice"),
        (MAIN.0, "(acme sh|apes)", "lib/acme/shapes.sls:2 "),
        (MAIN.0, "(dis|play", "none"),
        (MAIN.0, "😀|é", "none"),
        (SHAPES.0, "(|double it)", "lib/acme/shapes.sls:8 double"),
        (SHAPES.0, "(double |it)", "lib/acme/shapes.sls:11 it"),
        (SHAPES.0, "(it |value)", "lib/acme/shapes.sls:11 value"),
        (SHAPES.0, "(area |double", "lib/acme/shapes.sls:12 double"),
    ] {
        editor.ask("hover", MAIN.0, "|(import");
        assert_eq!(editor.definition(path, context), expected, "{context}");
    }
    assert!(editor.definition(MAIN.0, "(poi|nt-x").starts_with("lib/acme/shapes.sls:5 "));
}

#[test]
fn references_are_found_in_files_that_are_not_open_and_under_other_names() {
    let mut editor = Editor::new("references", &[SHAPES, MAIN, OTHER]);
    let expected = [
        "lib/acme/shapes.sls:3 area",
        "lib/acme/shapes.sls:3 area",
        "lib/acme/shapes.sls:7 area",
        "lib/acme/shapes.sls:12 area",
        "main.sps:3 area",
        "tools/other.sps:1 surface",
        "tools/other.sps:2 s:surface",
    ];
    assert_eq!(references(&mut editor, SHAPES.0, "(define (|area"), expected);
    assert_eq!(references(&mut editor, MAIN.0, "é\" (|area"), expected);
    assert_eq!(references(&mut editor, MAIN.0, "(größe |area"), ["main.sps:2 area"; 3]);
    let through_macro = ["lib/acme/shapes.sls:8 double", "lib/acme/shapes.sls:11 double"];
    assert_eq!(references(&mut editor, SHAPES.0, "(define (|double"), through_macro);
}

#[test]
fn a_guile_module_is_a_library_too() {
    let module = "(define-module (util)\n  #:export (half))\n(define (half n) (/ n 2))\n";
    let files = [("util.scm", module), ("main.scm", "(use-modules (util))\n(display (half 1))\n")];
    let mut editor = Editor::new("guile modules", &files);
    assert_eq!(editor.definition("main.scm", "(|half"), "util.scm:3 half");
    let expected = ["main.scm:2 half", "util.scm:2 half", "util.scm:3 half"];
    assert_eq!(references(&mut editor, "util.scm", "(|half n"), expected);
}

#[test]
fn hovering_shows_the_parameters_the_comment_and_the_rust_signature() {
    let mut editor = Editor::new("hovering", &[SHAPES, MAIN]);
    let mut hover = |context| {
        let answer = editor.ask("hover", MAIN.0, context);
        answer["contents"]["value"].as_str().unwrap().replace("\n\n", "\n")
    };
    let area = "```scheme\n(area width height)\n```\nThe area of a rectangle, in m².\n\
                ```rust\nfn area(width: f64, height: f64) -> f64\n```\nFrom `(acme shapes)`.";
    assert_eq!(hover("é\" (|area"), area);
    assert_eq!(
        hover("(|twice"),
        "```scheme\n(twice value)\n```\nDoubles a value.\nFrom `(acme shapes)`."
    );
    assert_eq!(hover("(|acme"), "```scheme\n(acme shapes)\n```\nPlane figures.");
    assert_eq!(hover("(twice |area"), "```scheme\narea\n```");
    assert_eq!(hover("(|list"), "```scheme\n(list object ...)\n```");
    assert!(hover("(|point-x").contains("fn Point::x(&self)"));
}

#[test]
fn a_files_symbols_include_those_that_macros_define() {
    let mut editor = Editor::new("symbols", &[SHAPES]);
    let symbols = editor.ask("documentSymbol", SHAPES.0, "|;");
    let show = |it: &serde_json::Value| {
        let line = &it["location"]["range"]["start"]["line"];
        format!("{line} {} {}", it["name"].as_str().unwrap(), it["kind"])
    };
    let symbols = Vec::from_iter(symbols.as_array().unwrap().iter().map(show));
    for expected in ["1 (acme shapes) 2", "4 point-y ", "4 make-point ", "6 area 12", "9 twice 25"]
    {
        assert!(symbols.iter().any(|it| it.starts_with(expected)), "{expected}: {symbols:?}");
    }
    assert_eq!(symbols.len(), 10, "{symbols:?}");
}
