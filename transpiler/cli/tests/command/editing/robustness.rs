//! Macros that misbehave, and clients that do.

use super::Editor;
use serde_json::{Value, json};
use std::io::Write;

/// A program whose macro runs `code`, and which has an error after that.
fn running(code: &str) -> String {
    format!(
        "(import (chezscheme))\n(define-syntax m (lambda (form) {code} #'1))\n(m)\n(define (f) lost)\n(f)"
    )
}

const LOST: &str = "4 lost: `lost` is not bound";

#[test]
fn a_macro_cannot_act_on_the_system() {
    let mut editor = Editor::new("confined", &[("kept", "1")]);
    for code in [
        "(open-output-file \"made\")",
        "(open-file-input/output-port \"kept\" (file-options no-fail))",
        "(delete-file \"kept\" #t)",
        "(rename-file \"kept\" \"made\")",
        "(mkdir \"made\")",
        "(system \"touch made\")",
        "(eval '(open-output-file \"made\") (environment '(rnrs)))",
        "(open-input-file \"/dev/null\")",
    ] {
        let errors = editor.edit("a.ss", &running(code));
        assert!(
            errors[0].contains("may not act on the system") && errors[1] == LOST,
            "{code}: {errors:?}"
        );
        assert_eq!(editor.desk.output("ls; cat kept"), "kept\n1", "{code}");
    }
    assert_eq!(
        editor.edit("a.ss", &running("(assert (= 1 (call-with-input-file \"kept\" read)))")),
        [LOST]
    );
}

#[test]
fn a_macro_cannot_reach_the_protocols_streams() {
    let code = "(display \"Content-Length: 9\") (flush-output-port (current-output-port)) \
                (assert (eof-object? (get-u8 (standard-input-port))))";
    assert_eq!(Editor::new("streams", &[]).edit("a.ss", &running(code)), [LOST]);
}

#[test]
fn the_rest_of_a_file_is_analysed_after_a_macro_that_fails_or_never_ends() {
    let mut editor = Editor::new("failing", &[]);
    let endless = running("").replace("#'1", "form");
    for text in [running("(car 1)"), running("(exit 3)"), running("(emergency-exit 3)"), endless] {
        let errors = editor.edit(
            "a.ss",
            &text.replace(
                "(chezscheme)",
                "(chezscheme) (only (scheme process-context) emergency-exit)",
            ),
        );
        assert!(
            errors.len() == 2 && errors[0].starts_with("3 (m)") && errors[1] == LOST,
            "{text}: {errors:?}"
        );
        assert_eq!(editor.definition("a.ss", "\n(|f)"), "a.ss:4 f");
    }
}

#[test]
fn a_macro_that_loops_holds_up_no_other_file_and_no_later_edit() {
    let mut editor = Editor::new("looping", &[]);
    editor.type_in("a.ss", &running("(let loop () (expt 7 100000) (loop))"));
    assert_eq!(editor.edit("b.ss", &running("")), [LOST]);
    assert_eq!(editor.edit("a.ss", &running("")), [LOST]);
    assert!(editor.published.iter().all(|it| it["uri"] != editor.uri("a.ss")));
}

#[test]
fn the_server_outlives_bad_messages_and_leaves_when_it_is_told() {
    let mut editor = Editor::new("lifecycle", &[]);
    editor.server.stdin.as_mut().unwrap().write_all(b"Content-Length: 3\r\n\r\n{]}").unwrap();
    editor.notify("textDocument/didChange", json!(7));
    assert_eq!(editor.request("no/such", Value::Null), Err(-32601));
    let about = json!({ "uri": editor.uri("a.scm") });
    let far = json!({ "textDocument": about, "position": { "line": 9, "character": 99 } });
    assert_eq!(editor.request("textDocument/hover", far.clone()), Ok(Value::Null));
    editor.edit("a.scm", "");
    assert_eq!(editor.request("textDocument/hover", far), Ok(Value::Null));
    assert_eq!(editor.request("textDocument/hover", json!({ "textDocument": about })), Err(-32602));
    assert_eq!(editor.request("shutdown", Value::Null), Ok(Value::Null));
    editor.notify("exit", Value::Null);
    assert_eq!(editor.server.wait().unwrap().code(), Some(0));
}
