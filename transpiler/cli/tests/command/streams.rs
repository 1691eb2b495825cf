//! Pipes where files are expected, streams that do not block, and words that are not UTF-8.

use crate::Desk;
use std::io::{BufRead, BufReader, Read, Write};
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixStream;
use std::process::Stdio;

const LIBRARY: &str = "(library (beside) (export n) (import (rnrs)) (define n 41))";
const PROGRAM: &str = "(import (rnrs) (beside)) (display (+ n 1))";

#[test]
fn a_program_can_come_through_a_pipe() {
    let desk = Desk::new("pipes");
    desk.write("beside.sls", LIBRARY).write("main.sps", PROGRAM).output("mkfifo fifo");
    for (before, path) in [
        ("cat main.sps |", "/dev/stdin"),
        ("<main.sps", "/dev/stdin"),
        ("cat main.sps | 3<&0 </dev/null", "/dev/fd/3"),
        ("cat main.sps >fifo &", "fifo"),
    ] {
        let output = |command| desk.output(&format!("{before} schemite {command} {path}"));
        assert_eq!(output("run --interpret"), "42", "{before}");
        assert!(output("expand").contains("(display") && output("emit").contains("42"));
    }
    desk.refuses("echo '(import (rnrs)) (oops)' | schemite check /dev/stdin", "/dev/stdin:1:18");
    desk.output(
        "cat beside.sls | schemite crate /dev/stdin -o out; grep 'pub fn n' out/src/exports.rs",
    );
}

/// A stream for the command that does not block, and our end of it.
fn non_blocking() -> (Stdio, UnixStream) {
    let (theirs, ours) = UnixStream::pair().unwrap();
    theirs.set_nonblocking(true).unwrap();
    (OwnedFd::from(theirs).into(), ours)
}

#[test]
fn output_waits_for_a_full_stream_that_does_not_block() {
    let desk = Desk::new("full");
    desk.write("out.sps", "(display (make-string 3000000 #\\~))")
        .write("err.sps", "(display (make-string 3000000 #\\~) (current-error-port))")
        .write("long.sps", &format!("(display \"{}\")", "~".repeat(3_000_000)));
    for script in ["run --interpret out.sps", "run --interpret err.sps 2>&1", "expand long.sps"] {
        let (theirs, ours) = non_blocking();
        let mut child = desk.command(&format!("schemite {script}")).stdout(theirs).spawn().unwrap();
        // Small reads keep the stream full.
        let bytes = BufReader::with_capacity(64, ours).bytes();
        assert_eq!(bytes.filter(|byte| matches!(byte, Ok(b'~'))).count(), 3_000_000, "{script}");
        assert!(child.wait().unwrap().success(), "{script}");
    }
}

#[test]
fn input_waits_for_an_empty_stream_that_does_not_block() {
    let desk = Desk::new("empty");
    let echo = "(do ((n (read) (read))) ((eof-object? n)) (write n) (newline))";
    desk.write("echo.sps", echo);
    for script in ["schemite run --interpret echo.sps >&0", "schemite repl >&0"] {
        let (theirs, mut ours) = non_blocking();
        let mut child = desk.command(script).stdin(theirs).spawn().unwrap();
        let mut answers = BufReader::new(ours.try_clone().unwrap()).lines();
        for n in 0..100 {
            writeln!(ours, "{n}").unwrap();
            assert_eq!(answers.next().unwrap().unwrap(), n.to_string(), "{script}");
        }
        ours.shutdown(std::net::Shutdown::Write).unwrap();
        assert!(child.wait().unwrap().success(), "{script}");
    }
}

#[test]
fn arguments_that_are_not_utf_8_reach_the_program_unchanged() {
    let desk = Desk::new("words");
    desk.write("arguments.sps", "(write (command-line))");
    let word = r#""$(printf 'caf\351')""#;
    for how in ["--interpret", "--debug"] {
        let ran = desk.shell(&format!("schemite run {how} arguments.sps one {word}"));
        assert!(ran.status == 70 && ran.err.contains(r#"2 is not UTF-8: "caf\xE9""#), "{ran:?}");
    }
}
