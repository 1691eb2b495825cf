//! Large programs of several shapes, each written to a length.

use crate::measure::Result;
use std::fs;
use std::path::{Path, PathBuf};

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
pub enum Shape {
    /// Small procedures that all call each other
    Mutual,
    /// The same, as the internal definitions of one procedure
    Internal,
    /// Small procedures that a library exports, each of which calls the one before
    Exports,
    /// One `let*` of calls
    Bindings,
    /// One procedure with many variables that it assigns
    Assigned,
    /// One `case`
    Case,
    /// Procedures that are made by a pattern matcher and a record macro
    Macros,
    /// Quoted data, a list of records, and a hashtable that is filled line by line
    Tables,
    /// Libraries of three procedures, each of which imports two others
    Libraries,
}

const IMPORT: &str = "(import (rnrs))\n";

/// Keeps a compiler from knowing what the program is given.
const INPUT: &str = "(length (command-line))";

const MATCHER: &str = "\
(define-syntax match
  (syntax-rules ()
    ((_ value) #f)
    ((_ value (pattern result) more ...)
     (let ((fail (lambda () (match value more ...)))) (fit value pattern result (fail))))))
(define-syntax fit
  (syntax-rules (quote)
    ((_ value () yes no) (if (null? value) yes no))
    ((_ value (quote datum) yes no) (if (eq? value 'datum) yes no))
    ((_ value (head . tail) yes no)
     (if (pair? value)
         (let ((first (car value)) (rest (cdr value))) (fit first head (fit rest tail yes no) no))
         no))
    ((_ value name yes no) (let ((name value)) yes))))
";

fn each(count: usize, text: impl Fn(usize) -> String) -> String {
    (0..count).map(text).collect()
}

/// The procedure `walk{n}`, in nine lines. It calls the three with these numbers.
fn walker(n: usize, [a, b, c]: [usize; 3]) -> String {
    format!(
        "(define (walk{n} tree depth)
  (cond ((<= depth 0) (list 'leaf{n} tree))
        ((pair? tree)
         (cons (walk{a} (car tree) (- depth 1))
               (walk{b} (cdr tree) (- depth 2))))
        ((symbol? tree)
         (walk{c} (list tree {n}) (- depth 3)))
        (else
         (if (number? tree) (+ tree depth) tree))))\n"
    )
}

fn walkers(lines: usize) -> String {
    let count = lines / 9;
    each(count, |n| walker(n, [n + 1, 7 * n + 3, 13 * n + 5].map(|other| other % count)))
}

fn assigned(lines: usize) -> String {
    let count = lines / 3;
    let (next, other) = (|n| (n + 1) % count, |n| (7 * n + 3) % count);
    format!(
        "{IMPORT}(define (mix seed)\n(let ({})\n{}(write v0)))\n(for-each mix (list {INPUT} 2))\n",
        each(count, |n| format!("(v{n} (+ seed {n}))\n")),
        each(count, |n| format!(
            "(when (< v{} v{n})\n  (set! v{n} (- v{n} v{})))\n",
            next(n),
            other(n)
        )),
    )
}

fn macros(lines: usize) -> String {
    let rule = |n: usize| {
        format!(
            "(define-record-type node{n}
  (fields left (mutable right)))
(define (rule{n} form)
  (match form
    (('add a b) (make-node{n} a b))
    (('negate a) (rule{} a))
    (('if test . arms) (cons test arms))
    (other (and (node{n}? other)
                (list (node{n}-left other)
                      (node{n}-right other))))))\n",
            n / 2
        )
    };
    let (rules, names) = (each(lines / 11, rule), each(lines / 11, |n| format!("rule{n}\n")));
    let run = format!("(write (rule (list 'if {INPUT})))");
    format!("{IMPORT}{MATCHER}{rules}(for-each (lambda (rule) {run}) (list {names}))\n")
}

fn tables(lines: usize) -> String {
    let rows = |text: fn(usize) -> String| each(lines / 3, text);
    format!(
        "{IMPORT}(define-record-type town (fields name people place))
(define codes '({}))\n(define towns (list {}))
(define index (make-hashtable string-hash string=?))\n{}
(write (list (list-ref codes {INPUT}) (town-name (list-ref towns {INPUT})) (hashtable-size index)))\n",
        rows(|n| format!("(code{n} {n} \"label {n}\" #({n}.5 #\\a))\n")),
        rows(|n| format!("(make-town \"town {n}\" {n} (cons {n}.25 'east))\n")),
        rows(|n| format!("(hashtable-set! index \"key {n}\" (vector 'value{n} {n}))\n")),
    )
}

/// The library `(part{n})`, of so many `procedures`.
fn library(n: usize, procedures: usize) -> String {
    let first = procedures * n;
    let imported = if n < 2 { Vec::from_iter(0..n) } else { vec![n - 1, (n - 1) / 2] };
    let imports = String::from_iter(imported.iter().map(|other| format!(" (part{other})")));
    let body = each(procedures, |turn| {
        let outside = imported.get(turn % 2).map_or(first, |other| procedures * other);
        walker(first + turn, [first + (turn + 1) % procedures, first + turn, outside])
    });
    format!("(library (part{n})\n(export walk{first})\n(import (rnrs){imports})\n{body})\n")
}

/// Writes so many `libraries` in `folder`, and gives the text of a program that uses them all.
fn project(libraries: usize, procedures: usize, folder: &Path) -> Result<String> {
    for n in 0..libraries {
        fs::write(folder.join(format!("part{n}.sls")), library(n, procedures))?;
    }
    let (last, entry) = (libraries - 1, procedures * (libraries - 1));
    Ok(format!("(import (rnrs) (part{last}))\n(write (walk{entry} '(a b) (+ 9 {INPUT})))\n"))
}

pub fn write_project(libraries: usize, procedures: usize, folder: &Path) -> Result<PathBuf> {
    write_main(project(libraries, procedures, folder)?, folder)
}

fn write_main(program: String, folder: &Path) -> Result<PathBuf> {
    let path = folder.join("main.sps");
    fs::write(&path, program)?;
    Ok(path)
}

impl Shape {
    /// Writes a program of about so many `lines` in `folder`, with its libraries.
    pub fn write(self, lines: usize, folder: &Path) -> Result<PathBuf> {
        let walk = format!("(write (walk0 '(a b) (+ 9 {INPUT})))\n");
        let program = match self {
            Shape::Mutual => format!("{IMPORT}{}{walk}", walkers(lines)),
            Shape::Internal => {
                let body = walkers(lines).replace("(<= depth 0)", "(<= depth least)");
                format!("{IMPORT}(define (run least)\n{body}{walk})\n(for-each run '(0 1))\n")
            }
            Shape::Exports => {
                let names = each(lines / 5, |n| format!(" step{n}"));
                let step = |n: usize| {
                    let next = n.checked_sub(1).map_or("values".into(), |n| format!("step{n}"));
                    format!(
                        "(define (step{n} x)\n  (if (pair? x)\n      \
                         (cons (car x) ({next} (cdr x)))\n      (+ x {n})))\n\n"
                    )
                };
                let steps = each(lines / 5, step);
                let library = format!("(library (steps) (export{names}) {IMPORT}{steps})");
                fs::write(folder.join("steps.sls"), library)?;
                format!("(import (rnrs) (steps))\n(write (length (list{names})))\n")
            }
            Shape::Bindings => format!(
                "{IMPORT}(define (innermost x) (if (pair? x) (innermost (car x)) x))\n\
                 (let* ((x0 {INPUT})\n{}) (write x{lines}))\n",
                each(lines, |n| format!("(x{} (innermost (+ x{n} x0)))\n", n + 1))
            ),
            Shape::Assigned => assigned(lines),
            Shape::Case => format!(
                "{IMPORT}(define (act code x)\n(case code\n{}(else #f)))\n\
                 (write (map act (list {INPUT} 'op3) '(1 2)))\n",
                each(lines / 2, |n| format!("((op{n} {n})\n (list \"action {n}\" (* x {n})))\n"))
            ),
            Shape::Macros => macros(lines),
            Shape::Tables => tables(lines),
            Shape::Libraries => project(lines / 30, 3, folder)?,
        };
        write_main(program, folder)
    }
}
