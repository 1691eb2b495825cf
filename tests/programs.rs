//! Runs each Scheme program compiled and interpreted, and both ways again while collecting at
//! every safepoint.
//!
//! A program must print what the `.out` file beside it holds, or else `ok`. If there is an `.err`
//! file it must fail, with that report.

#[path = "src/program.rs"]
mod program;

use program::Program;
use std::fs;
use std::path::Path;
use std::process::Command;

const RUNNER: &str = env!("CARGO_BIN_EXE_scheme-programs");

/// The address space in which a `tail-` program must fit.
const CAP_KILOBYTES: usize = 512 << 10;

fn command(path: &str) -> Command {
    match cfg!(target_os = "linux") && path.contains("/tail-") {
        true => under_ulimit(&format!("-v {CAP_KILOBYTES}")),
        false => Command::new(RUNNER),
    }
}

fn under_ulimit(limit: &str) -> Command {
    let mut shell = Command::new("sh");
    shell.args(["-c", &format!("ulimit {limit} && exec \"$0\" \"$@\""), RUNNER]);
    shell
}

/// Whether `report` has the message and the innermost place of `expected`, and then its other
/// places in order. There may be more, since a call that was inlined shows even if it was a tail call.
fn covers(report: &str, expected: &str) -> bool {
    let mut lines = report.lines();
    lines.by_ref().take(2).eq(expected.lines().take(2))
        && expected
            .lines()
            .skip(2)
            .all(|place| lines.any(|line| line == place || line.starts_with(&format!("{place} ("))))
}

fn check(test: &str, path: &str, mode: &str, is_stressed: bool) {
    let scratch =
        Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{test}-{mode}-{is_stressed}"));
    let _ = fs::remove_dir_all(&scratch);
    fs::create_dir_all(&scratch).unwrap();
    let fuel = match (is_stressed, Program(path.into()).is_long()) {
        (false, _) => "0",
        (true, true) => "512",
        (true, false) => "1",
    };
    let run = command(path)
        .args([mode, path])
        .env("SCHEMITE_GC_STRESS", fuel)
        .current_dir(&scratch)
        .output()
        .unwrap();
    fs::remove_dir_all(&scratch).unwrap();

    let expected = |ending| {
        fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(path).with_extension(ending))
    };
    let output = String::from_utf8_lossy(&run.stdout);
    let errors = String::from_utf8_lossy(&run.stderr);
    assert_eq!(run.status.success(), expected("err").is_err(), "{}\n{output}{errors}", run.status);
    match expected("err") {
        Ok(report) if mode == "compiled" => assert!(covers(&errors, &report), "{errors}"),
        Ok(report) => assert_eq!(errors, report),
        Err(_) => {}
    }
    assert_eq!(output, expected("out").unwrap_or("ok\n".into()));
}

#[test]
fn random_programs_print_the_same_in_every_way() {
    let (path, count) = RANDOM;
    let output = |mode, fuel| {
        let run =
            command(path).args([mode, path]).env("SCHEMITE_GC_STRESS", fuel).output().unwrap();
        assert!(run.status.success(), "{}\n{}", run.status, String::from_utf8_lossy(&run.stderr));
        String::from_utf8(run.stdout).unwrap()
    };
    let expected = output("interpreted", "0");
    assert_eq!(expected.lines().count(), count);
    for (mode, fuel) in [("compiled", "0"), ("compiled", "1"), ("interpreted", "1")] {
        let actual = output(mode, fuel);
        for (actual, expected) in actual.lines().zip(expected.lines()) {
            assert_eq!(actual, expected, "{mode}, with SCHEMITE_GC_STRESS={fuel}");
        }
        assert_eq!(actual.len(), expected.len());
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_program_that_outgrows_its_resource_limit_ends_with_a_message() {
    let ways = "pairs vectors bignums symbols ports recursion table string output";
    for (limit, mode) in [
        ("-d 60000", "compiled"),
        ("-v 250000", "compiled"),
        ("-d 100000", "interpreted"),
        ("-v 300000", "interpreted"),
    ] {
        for way in ways.split(' ') {
            let mut command = under_ulimit(limit);
            let run =
                command.args([mode, "language/growth.sps"]).env("GROW", way).output().unwrap();
            let errors = String::from_utf8_lossy(&run.stderr);
            let is_orderly = run.status.code() == Some(70) && errors.contains("memory");
            assert!(is_orderly, "{way}, {mode}, under {limit}: {}\n{errors}", run.status);
        }
    }
}

macro_rules! program {
    ($name:ident, $path:literal) => {
        mod $name {
            #[test]
            fn compiled() {
                super::check(stringify!($name), $path, "compiled", false);
            }

            #[test]
            fn interpreted() {
                super::check(stringify!($name), $path, "interpreted", false);
            }

            #[test]
            fn compiled_under_stress() {
                super::check(stringify!($name), $path, "compiled", true);
            }

            #[test]
            fn interpreted_under_stress() {
                super::check(stringify!($name), $path, "interpreted", true);
            }
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/tests.rs"));
