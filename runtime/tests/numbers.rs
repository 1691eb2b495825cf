//! Laws of arithmetic, on numbers drawn mostly from the edges of their representations.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};
use schemite_runtime::machine::Vm;
use schemite_runtime::number::{self, Number};
use schemite_runtime::primitives;
use schemite_runtime::value::Value;

const ROUNDS: usize = 2000;

fn vm() -> Vm {
    // SAFETY: no Scheme code runs in these tests, so there is no safepoint.
    unsafe { Vm::current() }.unwrap()
}

fn call(name: &str, arguments: &[Value]) -> Value {
    let primitive = primitives::all().find(|primitive| primitive.name == name).unwrap();
    (primitive.case(arguments.len()).unwrap().call)(vm(), arguments).unwrap()
}

/// Also fails if `actual` is not in its one proper form, such as a bignum that a fixnum could hold.
#[track_caller]
fn assert_same(actual: Value, expected: Value, context: impl std::fmt::Debug) {
    let [shown, wanted] = [actual, expected].map(|value| Number::from_value(value).unwrap());
    assert!(number::eqv(actual, expected), "{context:?}: {shown} is not {wanted}");
}

/// A xorshift generator.
struct Source(u64);

impl Source {
    fn word(&mut self) -> u64 {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        self.0
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.word() as usize % choices.len()]
    }

    fn integer(&mut self) -> BigInt {
        let magnitude = if self.pick(&[true, false]) {
            (BigInt::from(1) << self.pick(&[0, 30, 53, 59, 60, 61, 63, 64, 128]))
                + self.pick(&[-2, -1, 0, 1])
        } else {
            (0..5).fold(BigInt::ZERO, |n, _| (n << 64) + self.word()) >> (self.word() % 320)
        };
        magnitude * self.pick(&[1, -1])
    }

    fn rational(&mut self) -> Value {
        let parts = [self.integer(), self.integer().abs() + 1];
        call("/", &parts.map(|part| number::integer(vm(), part)))
    }

    fn flonum(&mut self) -> Value {
        let sparse = !0 << (self.word() % 53);
        vm().flonum(f64::from_bits(self.word() & sparse))
    }

    fn exact(&mut self) -> Value {
        let im = if self.pick(&[true, false]) { self.rational() } else { Value::fixnum(0) };
        call("make-rectangular", &[self.rational(), im])
    }
}

#[test]
fn text_reads_back_as_the_same_number() {
    let mut source = Source(1);
    for _ in 0..ROUNDS {
        let complex = call("make-rectangular", &[source.flonum(), source.flonum()]);
        for z in [source.exact(), source.flonum(), complex] {
            let radix = Value::fixnum(source.pick(&[2, 8, 10, 10, 10, 16]));
            let text = call("number->string", &[z, radix]);
            assert_same(call("string->number", &[text, radix]), z, radix.as_fixnum());
        }
    }
}

#[test]
fn integer_operations_agree_with_unbounded_ones() {
    let mut source = Source(2);
    for _ in 0..ROUNDS {
        let (a, b) = (&source.integer(), &source.integer());
        let operands = [a, b].map(|n| number::integer(vm(), n.clone()));
        let mut expected = vec![
            ("+", a + b),
            ("-", a - b),
            ("*", a * b),
            ("max", a.max(b).clone()),
            ("gcd", a.gcd(b)),
            ("lcm", a.lcm(b)),
            ("bitwise-and", a & b),
            ("bitwise-ior", a | b),
            ("bitwise-xor", a ^ b),
        ];
        if !b.is_zero() {
            let half: BigInt = b.abs() / 2;
            let rest = a.mod_floor(&b.abs());
            let centred = (a + &half).mod_floor(&b.abs()) - half;
            expected.extend([
                ("quotient", a / b),
                ("remainder", a % b),
                ("modulo", a.mod_floor(b)),
            ]);
            expected.extend([("div", (a - &rest) / b), ("mod", rest)]);
            expected.extend([("div0", (a - &centred) / b), ("mod0", centred)]);
        }
        for (name, result) in expected {
            assert_same(call(name, &operands), number::integer(vm(), result), (name, a, b));
        }
        assert_eq!(call("<", &operands).is_true(), a < b, "{a} < {b}");

        let count = (source.word() % 141) as i64 - 70;
        let shifted = number::integer(vm(), if count < 0 { a >> -count } else { a << count });
        let actual = call("bitwise-arithmetic-shift", &[operands[0], Value::fixnum(count)]);
        assert_same(actual, shifted, (a, count));
    }
}

#[test]
fn exact_operations_undo_each_other() {
    let mut source = Source(3);
    for round in 0..ROUNDS / 10 {
        let (a, b) = (source.exact(), source.exact());
        assert_same(call("-", &[call("+", &[a, b]), b]), a, round);
        if !call("zero?", &[b]).is_true() {
            assert_same(call("/", &[call("*", &[a, b]), b]), a, round);
        }
        let square = call("*", &[a, a]);
        assert_same(call("expt", &[call("sqrt", &[square]), Value::fixnum(2)]), square, round);
    }
}

#[test]
fn exact_results_round_as_the_hardware_does() {
    let mut source = Source(4);
    for _ in 0..ROUNDS {
        let flonums = [source.flonum(), source.flonum()];
        let doubles = flonums.map(|x| x.as_flonum().unwrap());
        if doubles.iter().all(|x| x.is_finite() && *x != 0.0) {
            let name = source.pick(&["+", "-", "*", "/"]);
            let exact = call(name, &flonums.map(|x| call("exact", &[x])));
            assert_same(call("inexact", &[exact]), call(name, &flonums), (name, doubles));
        }
    }
}
