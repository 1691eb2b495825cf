//! What is endless or too large ends in an error: when it is built, and in `eval` on the 2 MB
//! stack of a test's thread. What is merely large works.

use schemite_runtime::machine::Vm;
use schemite_runtime::primitives::control::eval;
use schemite_runtime::reader::read_literal;
use schemite_runtime::value::Value;
use schemite_runtime::{Error, Limits, printer};
use schemite_stdlib::BUILT_INS;
use schemite_transpiler::source::{SearchPath, Source};
use schemite_transpiler::{Session, install_evaluator};

/// Expands and runs a program, or gives the line and the message of its first error.
fn build(text: &str) -> Result<i32, (usize, String)> {
    let source = Source::unfiled("test.sps", text);
    Session::run(BUILT_INS, SearchPath::default(), |session| {
        let unit = session.load(vec![source]).map_err(|errors| {
            (errors.0[0].place.as_ref().map_or(0, |place| place.line), errors.0[0].message.clone())
        })?;
        Ok(session.interpret(&unit))
    })
}

/// The written value of `expression` in an environment of `imports`, or else its error.
fn evaluate(imports: &str, expression: &str) -> Result<String, String> {
    // SAFETY: no value is kept across a call.
    unsafe {
        let vm = Vm::current().unwrap();
        let eval = eval::PRIMITIVE.value();
        install_evaluator(vm, BUILT_INS, &[]);
        let imports = read_literal(vm, &format!("({imports})"));
        let within = vm.call(eval, &[vm.symbol("environment"), imports, Value::FALSE]);
        let thunk = within.and_then(|within| {
            vm.call(eval, &[vm.symbol("expression"), read_literal(vm, expression), within])
        });
        let outcome = thunk.and_then(|thunk| vm.call(thunk, &[]));
        outcome.map(printer::write).map_err(|unwind| Error::from_unwind(vm, &unwind).to_string())
    }
}

#[track_caller]
fn assert_fails(outcome: Result<String, String>, reason: &str) {
    assert!(outcome.as_ref().is_err_and(|error| error.contains(reason)), "{outcome:?}");
}

#[track_caller]
fn assert_refused(text: &str, line: usize, reason: &str) {
    let (found, message) = build(text).unwrap_err();
    assert!(found == line && message.contains(reason), "line {found}: {message}");
}

#[test]
fn an_endless_macro_is_an_error_at_its_use() {
    for (rule, reason) in [
        ("(_ x) (m x)", "still expanding"),
        ("(_ x) (list (m x))", "nests too deeply"),
        ("(_ x) (let ((y x)) (m y))", "nests too deeply"),
        ("(_ x) (begin (define y x) (m y))", "without end"),
        ("(_ x) (m (x x))", "too large"),
        ("(_ x ...) (m x ... x ...)", "too large"),
        ("(_ x ...) (m 1 x ...)", "too many steps"),
    ] {
        let definition = format!("(define-syntax m (syntax-rules () ({rule})))");
        assert_refused(&format!("(import (rnrs)) {definition}\n(m 1)"), 2, reason);
        if reason != "too many steps" {
            assert_fails(evaluate("(rnrs)", &format!("(let () {definition} (m 1))")), reason);
        }
    }
}

#[test]
fn an_expansion_that_would_take_years_is_an_error() {
    let rules = "((_) 0) ((_ a b ...) (if #t (m b ...) (m b ...)))";
    let program = format!(
        "(import (rnrs)) (define-syntax m (syntax-rules () {rules}))\n(m {})",
        "1 ".repeat(60)
    );
    assert_refused(&program, 2, "too many steps");
}

#[test]
fn ellipses_cannot_multiply_a_form_without_bound() {
    let template = "'((x (x (x (x x ...) ...) ...) ...) ...)";
    let input = "a ".repeat(200);
    for transformer in [
        format!("(syntax-rules () ((_ x ...) {template}))"),
        format!("(lambda (form) (syntax-case form () ((_ x ...) #'{template})))"),
    ] {
        let program = format!("(import (rnrs)) (define-syntax m {transformer})\n(m {input})");
        assert_refused(&program, 2, "too large");
    }
}

#[test]
fn an_endless_transformer_is_stopped() {
    let with =
        |body| format!("(import (rnrs)) (define-syntax m (lambda (x) {body}))\n(list (m) (m) (m))");
    assert_refused(&with("(let again () (again))"), 2, "fuel limit");
    assert_refused(&with("(let deeper () (+ 1 (deeper)))"), 2, "stack limit");
    let doubled = "(do ((n 0 (+ n 1)) (x 1 (list x x))) ((= n 99) x))";
    assert_refused(&with(doubled), 2, "too large");
}

#[test]
#[ignore = "takes a minute"]
fn an_endless_transformer_whose_steps_are_slow_is_stopped() {
    let transformer = "(lambda (x) (let again ((all '())) (again (append all '(1)))))";
    assert_refused(
        &format!("(import (rnrs)) (define-syntax m {transformer})\n(m)"),
        2,
        "time limit",
    );
}

#[test]
fn a_running_program_is_free_of_the_limits_on_transformers() {
    let program =
        "(import (rnrs)) (let deeper ((n 0)) (if (< n 25000000) (+ 1 (deeper (+ n 1))) 0))";
    assert_eq!(build(program), Ok(0));
}

#[test]
fn an_import_cycle_is_an_error() {
    let libraries = "(library (a) (export) (import (b)))\n(library (b) (export) (import (a)))";
    assert_refused(libraries, 2, "(a) imports itself");
}

#[test]
fn a_text_that_nests_or_multiplies_without_reason_is_an_error() {
    for opening in ["(", "#(", "'", "#;"] {
        assert_refused(&format!("(import (rnrs))\n{}", opening.repeat(1_000_000)), 2, "nest");
    }
    let labels: String = (1..60).map(|n| format!(" #{n}=(#{0}# #{0}#)", n - 1)).collect();
    assert_refused(&format!("(import (rnrs))\n'(#0=(){labels})"), 2, "more than");
}

/// Expressions of `size` parts, each of which gives 1.
fn large_expressions(size: usize) -> [String; 6] {
    let parts = |part: &dyn Fn(usize) -> String| (0..size).map(part).collect::<String>();
    [
        format!("(cond {} (else 1))", parts(&|n| format!("((eqv? {n} 'x) 0)"))),
        format!("(let* ((x 1) {}) x)", parts(&|_| "(x (* x 1))".into())),
        format!("(let () {} x0)", parts(&|n| format!("(define x{n} 1)"))),
        format!("{}1{}", "(* ".repeat(size), ")".repeat(size)),
        format!("(length '({}{}))", "(".repeat(size), ")".repeat(size)),
        format!("(* {})", "1 ".repeat(size)),
    ]
}

#[test]
fn large_code_works() {
    for expression in large_expressions(19_000) {
        assert_eq!(build(&format!("(import (rnrs)) (exit {expression})")), Ok(1));
    }
}

#[test]
fn eval_of_large_code_works_or_says_that_the_stack_is_too_small() {
    for size in [100, 300, 600, 1000, 2000, 50_000] {
        for expression in large_expressions(size) {
            match evaluate("(rnrs)", &expression) {
                Err(error) => assert!(size > 100 && error.contains("nests too deeply"), "{error}"),
                Ok(value) => assert_eq!(value, "1"),
            }
        }
    }
}

#[test]
fn eval_takes_a_flat_form_of_any_length() {
    let parts = |part: &dyn Fn(usize) -> String| (2..20_000).map(part).collect::<String>();
    for expression in [
        format!("(cond {} (else 1))", parts(&|n| format!("((eqv? {n} 'x) 0) (#f => car) (#f)"))),
        format!("(case 1 {} (else 1))", parts(&|n| format!("(({n} x) 0)"))),
        format!("(and {} 1)", parts(&|n| format!("{n} "))),
        format!("(or {} 1)", parts(&|_| "#f ".into())),
        format!("(syntax-case 1 () {} (_ 1))", parts(&|n| format!("({n} 0)"))),
        format!("(car `(1 {}))", parts(&|n| format!(",{n} ,@'()"))),
    ] {
        assert_eq!(evaluate("(rnrs)", &expression).as_deref(), Ok("1"), "{}", &expression[..20]);
    }
}

#[test]
fn an_absurd_size_is_an_error_by_default() {
    for expression in [
        "(make-vector (expt 2 40))",
        "(make-string (expt 2 40))",
        "(make-bytevector (expt 2 50))",
        "(expt 7 (expt 10 12))",
        "(expt 2/3 (expt 10 12))",
        "(expt 1+i (expt 10 12))",
        "(bitwise-arithmetic-shift 1 (expt 2 50))",
    ] {
        assert_fails(evaluate("(rnrs)", expression), "too large for memory");
    }
}

#[test]
fn an_error_is_brief_whatever_it_is_about() {
    let doubled = "(do ((n 0 (+ n 1)) (x 1 (list x x))) ((= n 99) x))";
    for raising in [
        "(error 'who \"message\" x)",
        "(raise x)",
        "(raise (condition (make-who-condition x) (make-message-condition x)))",
        "(apply error 'who \"message\" (vector->list (make-vector 100000 0)))",
    ] {
        let error = evaluate("(rnrs)", &format!("(let ((x {doubled})) {raising})")).unwrap_err();
        assert!(error.len() < 2100 && error.ends_with("..."), "{error}");
    }
    Limits::new().heap_bytes(8 << 20).apply();
    assert!(evaluate("(rnrs)", doubled).unwrap().ends_with("..."));
}

#[test]
fn the_limits_of_a_host_hold_inside_eval() {
    evaluate("(rnrs)", "0").unwrap();
    Limits::new().fuel(100_000).apply();
    let spin = "(let again () (again))";
    assert_fails(evaluate("(rnrs)", spin), "fuel");
    assert_fails(
        evaluate("(rnrs)", &format!("(let-syntax ((m (lambda (x) {spin}))) (m))")),
        "fuel",
    );
    let growing = "(letrec-syntax ((m (syntax-rules () ((_ x ...) (m 1 x ...))))) (m))";
    assert_fails(evaluate("(rnrs)", growing), "fuel");
    assert_eq!(evaluate("(rnrs)", "(+ 1 2)").as_deref(), Ok("3"));
}

#[test]
fn a_library_that_was_stopped_can_be_imported_later() {
    let search = || evaluate("(rnrs base) (srfi 115)", "(regexp-matches? '(* alpha) \"abc\")");
    Limits::new().fuel(1000).apply();
    assert_fails(search(), "fuel");
    Limits::new().apply();
    assert_eq!(search().as_deref(), Ok("#t"));
}

#[test]
fn an_environment_reaches_only_what_it_imports() {
    assert_fails(evaluate("(rnrs base)", "open-input-file"), "not bound");
    assert_fails(evaluate("(rnrs base)", "(let () (import (rnrs)) exit)"), "out of place");
    assert_fails(evaluate("(scheme base)", "(include \"Cargo.toml\")"), "cannot include");

    // `cut` hands the macro a name that comes from inside its library.
    let transformer = "(lambda (x) (syntax-case x () ((_ t) (datum->syntax #'t 'car))))";
    let borrowing = format!("(let-syntax ((m {transformer})) ((cut m <>) 1))");
    assert_fails(evaluate("(rnrs base) (rnrs syntax-case) (srfi 26)", &borrowing), "not bound");
}
