//! A program as a process: its status, its environment and its standard streams.
#![cfg(unix)]

use std::ffi::OsStr;
use std::fs;
use std::io::{Read, Write};
use std::os::fd::OwnedFd;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::net::UnixStream;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;

fn scratch(name: &str) -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join(name)
}

fn program(name: &str, text: &str) -> Command {
    let path = scratch(name).with_extension("scm");
    fs::write(&path, text).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_scheme-programs"));
    command.arg("interpreted").arg(path);
    command
}

/// Our end of a connection, and a non-blocking end for a program.
fn connection() -> (UnixStream, Stdio) {
    let (ours, theirs) = UnixStream::pair().unwrap();
    theirs.set_nonblocking(true).unwrap();
    (ours, OwnedFd::from(theirs).into())
}

/// Waits for a program's first byte, and then gives it time to find that it cannot go on.
fn let_it_block(output: &mut impl Read) {
    output.read_exact(&mut [0]).unwrap();
    std::thread::sleep(Duration::from_millis(200));
}

#[test]
fn only_a_status_that_means_success_reports_it() {
    let successes = ["", "#t", "0", "0.0", "(if #f #f)"].map(|status| (status, 0));
    let numbers = [("3", 3), ("3.0", 3), ("-1", 255), ("257", 1)];
    let others = ["#f", "\"text\"", "'ok", "'()", "256", "-256", "0.5", "+nan.0", "(expt 2 80)"];
    for (status, code) in successes.into_iter().chain(numbers).chain(others.map(|s| (s, 1))) {
        for exit in ["exit", "emergency-exit"] {
            let text = format!("(import (scheme base) (scheme process-context)) ({exit} {status})");
            assert_eq!(program("status", &text).status().unwrap().code(), Some(code), "{text}");
        }
    }
}

#[test]
fn output_waits_for_a_non_blocking_stream() {
    for port in ["current-output-port", "current-error-port"] {
        let text = format!("(put-string ({port}) (make-string 3000000 #\\a)) (error #f \"last\")");
        let (mut ours, theirs) = connection();
        let mut command = program("full-output", &text);
        match port {
            "current-output-port" => command.stdout(theirs).stderr(Stdio::null()),
            _ => command.stderr(theirs),
        };
        let mut child = command.spawn().unwrap();
        drop(command);
        let_it_block(&mut ours);
        let mut rest = String::new();
        ours.read_to_string(&mut rest).unwrap();
        child.wait().unwrap();
        let report = rest.trim_start_matches('a');
        assert_eq!(1 + rest.len() - report.len(), 3_000_000);
        assert_eq!(report.starts_with("error: last"), port == "current-error-port");
    }
}

#[test]
fn input_waits_for_a_non_blocking_stream() {
    let (mut ours, theirs) = connection();
    let mut command = program("empty-input", "(display '?) (display (read))");
    let mut child = command.stdin(theirs).stdout(Stdio::piped()).spawn().unwrap();
    let_it_block(child.stdout.as_mut().unwrap());
    ours.write_all(b"(late)").unwrap();
    assert_eq!(child.wait_with_output().unwrap().stdout, b"(late)");
}

#[test]
fn a_variable_that_is_not_utf8_is_not_changed_silently() {
    let run = |text| {
        let mut command = program("environment", text);
        let run = command.env("ODD", OsStr::from_bytes(b"caf\xE9")).output().unwrap();
        let errors = String::from_utf8(run.stderr).unwrap();
        assert!(errors.contains("the variable ODD is not UTF-8"), "{errors}");
        run.status.success()
    };
    assert!(!run("(display (get-environment-variable \"ODD\"))"));
    assert!(run("(display (length (get-environment-variables)))"));
}

#[test]
fn the_mit_console_shows_output_at_once() {
    let console = scratch("console.txt");
    let text = format!(
        "#!mit
         (define (shown)
           (call-with-input-file {console:?} (lambda (port) (read-string (char-set) port))))
         (define (check text) (if (not (equal? (shown) text)) (exit 1)))
         (display 1) (check \"1\")
         (write 2) (check \"12\")
         (write-char #\\3) (check \"123\")
         (write-string \"4\" console-i/o-port) (check \"1234\")
         (fresh-line) (check \"1234\\n\")
         (write-line 5) (check \"1234\\n\\n5\")
         (pp 6) (check \"1234\\n\\n56\\n\")"
    );
    let mut command = program("console", &text);
    assert!(command.stdout(fs::File::create(&console).unwrap()).status().unwrap().success());
}
