//! Greatest common divisors.

use super::float::word_at;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};

/// The greatest common divisor of two words.
pub(super) fn word_gcd(a: u64, b: u64) -> u64 {
    // One division evens out the sizes, which the binary method does only a bit at a time.
    match (a.max(b), a.min(b)) {
        (larger, 0) => larger,
        (_, 1) => 1,
        (larger, smaller) => smaller.gcd(&(larger % smaller)),
    }
}

/// The greatest common divisor, by Lehmer's method.
pub(super) fn gcd(a: &BigInt, b: &BigInt) -> BigInt {
    let (larger, smaller) = if a.magnitude() < b.magnitude() { (b, a) } else { (a, b) };
    if smaller.bits() == 0 {
        return larger.abs();
    }
    let mut a = smaller.abs();
    let mut b = BigInt::from(larger.magnitude() % smaller.magnitude());
    loop {
        match b.to_u64() {
            Some(0) => return a,
            Some(word) => return word.gcd(&word_at(&(a.magnitude() % word), 0)).into(),
            None => {}
        }
        (a, b) = match cofactors(&a, &b) {
            [_, 0, _, _] => {
                let rest = a % &b;
                (b, rest)
            }
            [p, q, r, s] => (&a * p + &b * q, a * r + b * s),
        };
    }
}

/// The matrix of as many steps of Euclid's algorithm as the leading bits of `a` and `b` decide.
/// `a` is the larger, and longer than a word.
fn cofactors(a: &BigInt, b: &BigInt) -> [i64; 4] {
    let [mut x, mut y] = [a, b].map(|n| word_at(n.magnitude(), a.bits() - 62) as i64);
    let [mut p, mut q, mut r, mut s] = [1, 0, 0, 1];
    while y + r != 0 && y + s != 0 {
        let quotient = (x + p) / (y + r);
        if quotient != (x + q) / (y + s) {
            break;
        }
        [p, q, r, s] = [r, s, p - quotient * r, q - quotient * s];
        [x, y] = [y, x - quotient * y];
    }
    [p, q, r, s]
}
