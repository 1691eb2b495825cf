use super::{builder, engine, engine_with};
use crate::{Result, failure};
use schemite::{Engine, Limit, Limits};
use std::sync::mpsc;
use std::time::Duration;

#[test]
fn a_script_has_only_what_the_host_imported() -> Result {
    let engine =
        Engine::builder().import("(only (rnrs) + quote)").import("(scheme eval)").build()?;
    assert_eq!(engine.eval::<i64>("(import (rnrs)) (+ 1 2)")?, 3);
    assert_eq!(
        failure(engine.eval::<i64>("(import (rnrs)) (- 1)")),
        "-: the variable is not defined yet"
    );
    for script in [
        "(import (scheme file))",
        "(import (schemite))",
        "(define-library (mine) (import (scheme process-context)))",
        "(environment '(rnrs files))",
    ] {
        assert!(
            failure(engine.eval::<()>(script)).contains("the host has not let scripts import"),
            "{script}"
        );
    }
    assert!(failure(engine.eval::<()>("(import (schemite primitives))")).contains("cannot find"));
    Ok(())
}

#[test]
fn a_part_of_an_imported_library_can_be_imported() -> Result {
    let engine = Engine::builder().import("(rnrs)").import("(srfi 1)").build()?;
    assert_eq!(
        engine
            .eval::<Vec<i64>>("(import (prefix (rnrs base) b:) (srfi 1)) (b:reverse (iota 2))")?,
        [1, 0]
    );
    Ok(())
}

#[test]
fn the_system_is_out_of_reach_even_by_imported_names() -> Result {
    let imports = "(scheme file) (scheme load) (scheme process-context) (scheme repl)";
    let engine = builder().import(imports).build()?;
    for script in [
        "(file-exists? \"Cargo.toml\")",
        "(open-input-file \"Cargo.toml\")",
        "(load \"Cargo.toml\")",
        "(get-environment-variable \"PATH\")",
        "(exit 3)",
    ] {
        assert!(failure(engine.eval::<()>(script)).contains("sandbox"), "{script}");
    }
    assert!(failure(engine.eval::<()>("(include \"Cargo.toml\")")).contains("cannot include"));
    assert!(engine.eval::<bool>("(eof-object? (read-line))")?);
    assert!(
        builder()
            .import(imports)
            .allow_system()
            .build()?
            .eval::<bool>("(file-exists? \"Cargo.toml\")")?
    );
    Ok(())
}

#[test]
fn the_standard_ports_are_the_hosts() -> Result {
    let (output, received) = mpsc::channel();
    let errors = output.clone();
    let engine = builder()
        .input("one\ntwo")
        .output(move |text| output.send(format!("out {text}")).unwrap())
        .error_output(move |text| errors.send(format!("error {text}")).unwrap())
        .build()?;
    engine.eval::<()>(
        "(write-string (read-line)) (write-string \"é\") (write-string \"!\" (current-error-port))",
    )?;
    assert!(engine.eval::<()>("(write-string (read-line)) (car 0)").is_err());
    assert_eq!(Vec::from_iter(received.try_iter()), ["out oneé", "error !", "out two"]);
    Ok(())
}

#[test]
fn each_limit_holds_for_each_call_and_is_named() -> Result {
    let script = "(define (spin) (spin)) (define (sink) (+ 1 (sink))) (define (hoard all) (hoard (cons all all)))";
    for (limits, call, limit) in [
        (Limits::new().fuel(10_000), "(spin)", Limit::Fuel),
        (Limits::new().time(Duration::from_millis(500)), "(spin)", Limit::Time),
        (Limits::new().stack_bytes(1 << 20), "(sink)", Limit::Stack),
        (Limits::new().heap_bytes(8 << 20), "(hoard 0)", Limit::Heap),
    ] {
        let engine = builder().limits(limits).build()?;
        while engine.load("test.scm", script).is_err_and(|error| error.limit() == Some(Limit::Time))
        {
        }
        assert_eq!(engine.eval::<()>(call).unwrap_err().limit(), Some(limit));
        assert_eq!(engine.call::<i64>("+", (1, 2))?, 3);
    }
    Ok(())
}

#[test]
fn limits_stay_in_their_engine_and_hold_for_macros() -> Result {
    let limited = Engine::builder().import("(rnrs)").limits(Limits::new().fuel(1000)).build()?;
    limited.load("records", "(define-record-type point (fields x y))")?;
    let endless = "(define-syntax m (lambda (form) (let spin () (spin)))) (m)";
    assert_eq!(limited.eval::<()>(endless).unwrap_err().limit(), Some(Limit::Fuel));
    engine().eval("(do ((n 0 (+ n 1))) ((= n 100000)))")
}

#[test]
fn another_thread_can_interrupt() {
    let engine = engine_with("(define (spin) (spin))");
    let interrupter = engine.interrupter();
    std::thread::spawn(move || interrupter.interrupt());
    assert_eq!(engine.call::<()>("spin", ()).unwrap_err().limit(), Some(Limit::Interrupt));
}
