//! Programs of the kind that become plain functions: loops and recursions with effects, on numbers
//! at the edges of their types. They make those functions leave at every kind of place, and then
//! print all that they may have changed.

mod terms;

use crate::dice::Dice;
use terms::Names;

/// The length of each vector.
const LENGTH: usize = 6;

/// What every procedure takes after two integers and a flonum. `w` may be `v`, and `m` holds both
/// integers and flonums.
const OBJECTS: &str = "v w f m words bytes r";

const EFFECTS: &[&str] = &[
    "(vector-set! v X I)",
    "(vector-set! v X I)",
    "(vector-set! w X I)",
    "(vector-set! f X F)",
    "(vector-set! m X N)",
    "(vector-set! words X (bitwise-and W #xFFFFFFFFFFFFFFFF))",
    "(bytevector-u8-set! bytes X (mod I 257))",
    "(bytevector-u32-set! bytes X (mod W 4294967296) 'little)",
    "(set! GLOBAL (+ GLOBAL I))",
    "(set! STATE (mod (+ STATE W) 18446744073709551616))",
    "((vector-ref (vector (lambda () (set! STATE (bitwise-and (* STATE W) #xFFFFFFFFFFFFFFFF)))) 0))",
    "(TALLY-SET! r (+ (TALLY r) 1))",
    "(LEVEL-SET! r F)",
    "(when (= X 5) (assertion-violation 'kernel \"stop\"))",
];

pub struct Kernel<'a> {
    dice: &'a mut Dice,
    seed: u64,
    count: usize,
    /// The procedures so far, which later ones may call.
    procedures: Vec<String>,
}

pub fn program(dice: &mut Dice, seed: u64) -> String {
    let mut kernel = Kernel { dice, seed, count: 0, procedures: Vec::new() };
    let [cell, make, is, global, state] =
        ["cell", "make", "is", "global", "state"].map(|it| kernel.own(it));
    let fields = "(mutable tally TALLY TALLY-SET!) (mutable level LEVEL LEVEL-SET!)";
    let fields = kernel.fill(fields, &Names::default(), 0);
    let mut text = format!(
        "\n(define-record-type ({cell} {make} {is}) (fields {fields}))\n\
         (define {global} 0)\n(define {state} #xFEDCBA9876543210)\n"
    );
    for _ in 0..1 + kernel.dice.below(2) {
        text += &kernel.procedure();
    }
    text + &kernel.main()
}

impl Kernel<'_> {
    /// A name that is the same throughout this program, and that no other has.
    fn own(&self, stem: &str) -> String {
        format!("{stem}.{}", self.seed)
    }

    fn fresh(&mut self, stem: &str) -> String {
        self.count += 1;
        self.own(&format!("{stem}{}", self.count))
    }

    fn procedure(&mut self) -> String {
        let name = self.fresh("kernel");
        let names = Names {
            integers: vec!["a".into(), "b".into()],
            flonums: vec!["x".into()],
            ..Names::default()
        };
        let body = match self.dice.below(6) {
            0 => self.recursion(&names),
            1 => self.states(&names),
            2 => self.fill("(let loop ((i 0) (sum 0)) (if (= i 6) sum (loop (+ i 1) (mod (+ sum W) 4294967296))))", &names, 3),
            _ => format!("{} {}", self.statement(&names, 2), self.fill("I", &names, 2)),
        };
        self.procedures.push(name.clone());
        format!("(define ({name} a b x {OBJECTS})\n  {body})\n")
    }

    /// A recursion that branches, or one that is too deep for the native stack.
    fn recursion(&mut self, names: &Names) -> String {
        let down = self.fresh("down");
        let effect = if self.dice.one_in(3) {
            "#f"
        } else {
            "(vector-set! v 0 (mod (+ (vector-ref w 1) n) 1009))"
        };
        let (depth, step) = match self.dice.one_in(2) {
            true => (
                self.dice.word("9 9 9 300 70000"),
                format!("(let ((below ({down} (- n 1)))) {effect} (+ below n))"),
            ),
            false => {
                let inner = Names {
                    integers: vec!["n".into(), "a".into(), "left".into()],
                    ..names.clone()
                };
                let (effect, term) = (self.effect(&inner), self.fill("I", &inner, 2));
                (
                    "3",
                    format!(
                        "(let ((left ({down} (- n 1)))) {effect} (let ((right ({down} (- n 1)))) (+ right {term})))"
                    ),
                )
            }
        };
        format!("(let {down} ((n {depth})) (if (= n 0) {} {step}))", self.fill("I", names, 1))
    }

    /// Loops that jump to each other, and that are entered at one or at both.
    fn states(&mut self, names: &Names) -> String {
        let mut inner = names.clone();
        inner.integers.push("s".into());
        let mut state = |own: &str| {
            let body = "(if B (one (+ k 1) I) (other (+ k 1) I))";
            format!(
                "({own} (lambda (k s) {} (if (> k 4) s {})))",
                self.effect(&inner),
                self.fill(body, &inner, 2)
            )
        };
        let states = format!("{} {}", state("one"), state("other"));
        let start = self.dice.pick(&["(one 0 I)", "(if B (one 0 I) (other 1 I))"]);
        format!("(letrec ({states}) {})", self.fill(start, names, 1))
    }

    fn effect(&mut self, names: &Names) -> String {
        let effect = self.dice.pick(EFFECTS);
        self.fill(effect, names, 2)
    }

    fn statement(&mut self, names: &Names, depth: usize) -> String {
        let (own, mut inner) = (self.fresh("u"), names.clone());
        let (head, end) = match self.dice.below(if depth == 0 { 1 } else { 9 }) {
            0 => return self.effect(names),
            1 => (self.fill("(when B", names, 2), String::new()),
            2 | 3 => {
                inner.indices.push(own.clone());
                let steps =
                    ["0 (+ $ 1))) ((= $ 6)", "X (+ $ 1))) ((> $ 4)", "5 (- $ 2))) ((< $ 0)"];
                let head = format!("(do (($ {})", self.dice.pick(&steps));
                (self.fill(&head, names, 1).replace('$', &own), String::new())
            }
            4 => {
                let (sum, turn) = (self.fresh("sum"), self.fresh("turn"));
                let (start, next) =
                    self.dice.pick(&[("I", "(+ (* 3 $) I)"), ("0", "(+ $ F)"), ("F", "(* $ F)")]);
                let start = self.fill(start, names, 1);
                inner.indices.push(own.clone());
                let next = self.fill(next, &inner, 2).replace('$', &sum);
                let head = format!("(let {turn} (({own} 0) ({sum} {start})) (cond ((< {own} 5)");
                (head, format!("({turn} (+ {own} 1) {next})) (else (vector-set! m 0 {sum})))"))
            }
            5 => {
                inner.integers.push(own.clone());
                let end =
                    format!("(set! {own} {}) (vector-set! v 5 {own})", self.fill("I", &inner, 2));
                (format!("(let (({own} {}))", self.fill("I", names, 2)), end)
            }
            6 => {
                let other = self.fresh("u");
                let values = self.fill("(if B (values I F) (values S F))", names, 1);
                inner.integers.push(own.clone());
                inner.flonums.push(other.clone());
                (format!("(let-values ((({own} {other}) {values}))"), String::new())
            }
            _ => {
                inner.integers.push(own.clone());
                let callee = self.dice.pick_any(self.procedures.iter().cloned());
                let value =
                    callee.map_or("I".into(), |callee| format!("({callee} I I F {OBJECTS})"));
                (format!("(let (({own} {}))", self.fill(&value, names, 1)), String::new())
            }
        };
        let [first, second] = [depth - 1, 0].map(|depth| self.statement(&inner, depth));
        format!("{head}\n    {first}\n    {second} {end})")
    }

    /// An argument, which may be of a type that the compiler cannot see.
    fn argument(&mut self, letter: &str) -> String {
        let literal = self.fill(letter, &Names::default(), 0);
        if self.dice.one_in(12) { format!("(string->number \"{literal}\")") } else { literal }
    }

    fn main(&mut self) -> String {
        let calls = Vec::from_iter((0..4).map(|_| {
            let callee = self.dice.pick(&self.procedures);
            let arguments = ["I", "I", "F"].map(|letter| self.argument(letter)).join(" ");
            format!("(note (guard (raised (#t raised)) ({callee} {arguments} {OBJECTS})))")
        }));
        let (alias, make) = (self.dice.pick(&["v", "(make-vector 6 2)"]), self.own("make"));
        let notes =
            self.fill("(note (list GLOBAL STATE (TALLY r) (LEVEL r) bytes))", &Names::default(), 0);
        format!(
            "(run {} (lambda ()
  (let* ((v (vector 3 1 4 1 5 9)) (w {alias}) (f (make-vector 6 0.5)) (m (make-vector 6 0))
         (words (make-vector 6 #x8000000000000001)) (bytes (make-bytevector 16 200)) (r ({make} 0 1.5)))
    {}
    (do ((i 0 (+ i 1))) ((= i 6) {notes} 'done)
      (note (vector-ref v i)) (note (vector-ref w i)) (note (vector-ref f i))
      (note (vector-ref m i)) (note (vector-ref words i))))))\n",
            self.seed,
            calls.join("\n    ")
        )
    }
}
