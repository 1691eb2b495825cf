//! Which procedures get plain functions, and what those are like.

use super::rust;

/// The Rust for `definitions`, which export `f`, with all space made single.
fn emitted(definitions: &str) -> String {
    let library = format!("(library (test) (export f) (import (rnrs)) {definitions})");
    rust(&library).split_whitespace().collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn assert_has(definitions: &str, part: &str) {
    let code = emitted(definitions);
    assert!(code.contains(part), "no `{part}` in {code}");
}

#[test]
fn the_types_of_parameters_come_from_their_uses() {
    assert_has("(define (f x) (* x 0.5))", "fn f(x: f64)");
    assert_has("(define (f s i) (char->integer (string-ref s i)))", "fn f(s: Slice<char>, i: i64)");
    assert_has("(define (f v) (+ (vector-ref v 0) 0.5))", "fn f(v: Vector<f64>)");
}

#[test]
fn arithmetic_that_cannot_overflow_has_no_check() {
    assert_has("(define (f b) (* 3 (bytevector-u8-ref b 0)))", "3 * b.get(0)? as i64");
}

#[test]
fn arithmetic_under_a_mask_wraps() {
    assert_has("(define (f x) (bitwise-and (* x x) #xFFFFFFFFFFFFFFFF))", "x.wrapping_mul(x)");
}

#[test]
fn only_a_vector_that_no_other_code_can_reach_is_raw() {
    let filling = |result| {
        emitted(&format!(
            "(define (f n)
               (let ((v (make-vector n 0.5))) (vector-set! v 1 (* 2.0 (vector-ref v 0))) {result}))"
        ))
    };
    assert!(filling("(vector-ref v 1)").contains("Slice::new"));
    assert!(!filling("v").contains("Slice::new"));
}

#[test]
fn a_loop_in_a_general_procedure_gets_a_function_of_its_own() {
    let looping =
        "(define (f g n) (g (let sum ((i n) (s 0)) (if (= i 0) s (sum (- i 1) (+ s i))))))";
    assert_has(looping, "pub fn f_sum(cx: &Context");
    assert_has(looping, "not plain, since it calls 'g', which may be any procedure");
}

#[test]
fn so_does_masked_arithmetic_in_a_closure() {
    let generator =
        "(define (f x) (lambda () (set! x (mod (* x 6364136223846793005) (expt 2 64))) x))";
    assert_has(generator, "pub fn f_masked(");
}

#[test]
fn a_procedure_that_takes_a_body_is_inlined_inside_itself() {
    let nested = "(define (times n body) (do ((i 0 (+ i 1))) ((= i n)) (body i)))
                  (define (f v)
                    (times 2 (lambda (i) (times 3 (lambda (j) (times 4 (lambda (k)
                      (vector-set! v (+ i j k) 0))))))))";
    assert_has(nested, "pub fn f(cx: &Context");
}

#[test]
fn inference_ends_when_a_variable_may_be_both_negative_and_wide() {
    let swinging = "(define (f a b)
                      (let loop ((k 0) (s -1))
                        (cond ((> k 4) s)
                              ((> s 2) (loop (+ k 1) (- 5 b)))
                              (else (loop (+ k 1) (mod a 18446744073709551616))))))";
    assert_has(swinging, "pub fn f(");
}

#[test]
fn an_entry_does_not_try_a_plain_function_that_is_no_quicker() {
    let slight = emitted("(define (f x) (car x))");
    assert!(slight.contains("pub fn f(") && !slight.contains("rt::attempt"), "{slight}");
    assert_has("(define (f x) (* x 0.5))", "rt::attempt");
}
