//! Numbers from text.

use super::{Number, float};
use num_bigint::BigInt;
use num_traits::Zero;

/// The largest power of ten that an exact decimal may ask for, so that short text is cheap to read.
const MAX_EXACT_EXPONENT: u32 = 1_000_000;

/// Runs of digits longer than this are converted by halves, which beats quadratic time.
const MAX_DIRECT_DIGITS: usize = 4096;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Exactness {
    Unstated,
    Exact,
    Inexact,
}

impl Number {
    /// The number that all of `text` spells, in `radix` (2 to 36) unless a prefix gives another.
    ///
    /// There is none for a zero denominator, an exact infinity or NaN, or an exact decimal whose
    /// exponent exceeds a million. A mantissa width is accepted, and all 53 bits are used.
    pub fn parse(text: &str, radix: u32) -> Option<Number> {
        Number::parse_in(text, radix, false)
    }

    /// Like [`parse`](Self::parse), with what older dialects allow besides: a point or an exponent
    /// in any radix, an exponent after a fraction, and `#` for an unknown digit.
    pub fn parse_old(text: &str, radix: u32) -> Option<Number> {
        Number::parse(text, radix).or_else(|| Number::parse_in(text, radix, true))
    }

    fn parse_in(text: &str, radix: u32, is_old: bool) -> Option<Number> {
        if !(2..=36).contains(&radix) {
            return None;
        }
        let mut parser = Parser { rest: text, radix, exactness: Exactness::Unstated, is_old };
        parser.prefixes()?;
        parser.complex().filter(|_| parser.rest.is_empty())
    }
}

struct Parser<'a> {
    rest: &'a str,
    radix: u32,
    exactness: Exactness,
    is_old: bool,
}

impl<'a> Parser<'a> {
    /// Passes over `word`, in either case, if it comes next.
    fn skip(&mut self, word: &str) -> bool {
        match self.rest.split_at_checked(word.len()) {
            Some((next, rest)) if next.eq_ignore_ascii_case(word) => self.rest = rest,
            _ => return false,
        }
        true
    }

    /// The digits that come next, if any.
    fn digits(&mut self) -> &'a str {
        let count = self.rest.bytes().take_while(|&b| char::from(b).is_digit(self.radix)).count();
        let (digits, rest) = self.rest.split_at(count);
        self.rest = rest;
        digits
    }

    fn some_digits(&mut self) -> Option<&'a str> {
        Some(self.digits()).filter(|digits| !digits.is_empty())
    }

    fn has_sign(&self) -> bool {
        self.rest.starts_with(['+', '-'])
    }

    /// Passes over an optional sign, and gives 1 or -1.
    fn sign(&mut self) -> i64 {
        if !self.skip("+") && self.skip("-") { -1 } else { 1 }
    }

    fn prefixes(&mut self) -> Option<()> {
        let mut has_radix = false;
        while self.skip("#") {
            let has_exactness = self.exactness != Exactness::Unstated;
            match self.rest.bytes().next()?.to_ascii_lowercase() {
                b'e' if !has_exactness => self.exactness = Exactness::Exact,
                b'i' if !has_exactness => self.exactness = Exactness::Inexact,
                b'b' if !has_radix => (self.radix, has_radix) = (2, true),
                b'o' if !has_radix => (self.radix, has_radix) = (8, true),
                b'd' if !has_radix => (self.radix, has_radix) = (10, true),
                b'x' if !has_radix => (self.radix, has_radix) = (16, true),
                _ => return None,
            }
            self.rest = &self.rest[1..];
        }
        Some(())
    }

    fn complex(&mut self) -> Option<Number> {
        let has_sign = self.has_sign();
        let is_unit = self.rest.get(1..).is_some_and(|rest| rest.eq_ignore_ascii_case("i"));
        let first = if has_sign && is_unit && !'i'.is_digit(self.radix) {
            self.unit()
        } else {
            self.real()?
        };
        if has_sign && self.skip("i") {
            Some(Number::rectangular(Number::Small(0), first))
        } else if self.has_sign() {
            // The last `i` goes first, since in a large radix it would pass for a digit.
            self.rest = self.rest.strip_suffix(['i', 'I'])?;
            let second = if self.rest.len() == 1 { self.unit() } else { self.real()? };
            Some(Number::rectangular(first, second))
        } else if self.skip("@") {
            let angle = self.real()?;
            self.polar(first, angle)
        } else {
            Some(first)
        }
    }

    fn polar(&self, magnitude: Number, angle: Number) -> Option<Number> {
        if angle == Number::Small(0) || magnitude == Number::Small(0) {
            return Some(magnitude);
        }
        let part = |factor: f64| match (self.exactness, magnitude.rounded() * factor) {
            (Exactness::Exact, x) => Number::exactly(x),
            (_, x) => Some(Number::Flonum(x)),
        };
        let (sin, cos) = angle.rounded().sin_cos();
        Some(Number::rectangular(part(cos)?, part(sin)?))
    }

    /// The bare sign before a final `i`.
    fn unit(&mut self) -> Number {
        let sign = self.sign();
        self.with_exactness(sign, Number::Small(sign))
    }

    fn real(&mut self) -> Option<Number> {
        let has_sign = self.has_sign();
        let sign = self.sign();
        if has_sign && self.exactness != Exactness::Exact {
            if self.skip("inf.0") {
                return Some(Number::Flonum(f64::INFINITY * sign as f64));
            } else if self.skip("nan.0") {
                return Some(Number::Flonum(f64::NAN));
            }
        }
        if self.is_old {
            return self.old_real(sign);
        }
        let whole = self.digits();
        let is_decimal_mark = |c: char| ".|esfdl".contains(c.to_ascii_lowercase());
        if self.radix == 10 && self.rest.starts_with(is_decimal_mark) {
            return self.decimal(sign, whole);
        }
        if whole.is_empty() {
            return None;
        }
        let exact = if self.skip("/") {
            let numerator = integer(whole, self.radix)? * sign;
            let denominator = integer(self.some_digits()?, self.radix)?;
            if denominator.is_zero() {
                let limit = Number::Flonum(float::from_integer(&numerator) / 0.0);
                return (self.exactness == Exactness::Inexact).then_some(limit);
            }
            Number::fraction(numerator, denominator)
        } else if let Ok(n) = i64::from_str_radix(whole, self.radix) {
            Number::Small(n * sign)
        } else {
            (integer(whole, self.radix)? * sign).into()
        };
        Some(self.with_exactness(sign, exact))
    }

    /// Digits, and then a zero for each `#`.
    fn padded_digits(&mut self) -> String {
        let mut digits = self.digits().to_owned();
        while self.skip("#") {
            digits.push('0');
        }
        digits
    }

    /// A real in the older syntax, which is inexact unless it is said to be exact.
    fn old_real(&mut self, sign: i64) -> Option<Number> {
        let radix = self.radix;
        if !self.rest.trim_start_matches('.').starts_with(|c: char| c.is_digit(radix)) {
            return None;
        }
        let (mut digits, mut denominator, mut scale) = (self.padded_digits(), BigInt::from(1), 0);
        if self.skip("/") {
            denominator = integer(&self.padded_digits(), radix).filter(|n| !n.is_zero())?;
        } else if self.skip(".") {
            let fraction = self.padded_digits();
            scale -= fraction.len() as i64;
            digits += &fraction;
        }
        if ["e", "s", "f", "d", "l"].iter().any(|marker| self.skip(marker)) {
            scale += self.sign() * i64::from(u16::from_str_radix(self.some_digits()?, radix).ok()?);
        }
        let power = |exponent: i64| Some(BigInt::from(radix).pow(exponent.max(0).try_into().ok()?));
        let numerator = integer(&digits, radix)? * sign * power(scale)?;
        let exact = Number::fraction(numerator, denominator * power(-scale)?);
        Some(match self.exactness {
            Exactness::Exact => exact,
            _ => Number::Flonum(exact.rounded().copysign(sign as f64)),
        })
    }

    /// Obeys `#i`. The sign is needed for a zero.
    fn with_exactness(&self, sign: i64, exact: Number) -> Number {
        match self.exactness {
            Exactness::Inexact => Number::Flonum(exact.rounded().copysign(sign as f64)),
            _ => exact,
        }
    }

    /// The rest of a decimal, after the digits of its `whole` part.
    fn decimal(&mut self, sign: i64, whole: &str) -> Option<Number> {
        let fraction = if self.skip(".") { self.digits() } else { "" };
        if whole.is_empty() && fraction.is_empty() {
            return None;
        }
        let mut exponent = 0;
        if ["e", "s", "f", "d", "l"].iter().any(|marker| self.skip(marker)) {
            exponent = self.sign() * self.some_digits()?.parse().unwrap_or(i64::MAX);
        }
        if self.skip("|") {
            self.some_digits()?;
        }
        let all_digits = [whole, fraction].concat();
        let digits = all_digits.trim_start_matches('0');
        let scale = exponent.saturating_sub(fraction.len() as i64);
        if self.exactness != Exactness::Exact {
            let scale = scale.saturating_add(digits.len() as i64);
            let magnitude: f64 = format!("0.{digits}e{scale}").parse().ok()?;
            return Some(Number::Flonum(magnitude * sign as f64));
        }
        if digits.is_empty() {
            return Some(Number::Small(0));
        }
        if exponent.unsigned_abs() > u64::from(MAX_EXACT_EXPONENT) {
            return None;
        }
        let mantissa = integer(digits, 10)? * sign;
        let power = BigInt::from(10).pow(scale.unsigned_abs().try_into().ok()?);
        Some(if scale < 0 { Number::fraction(mantissa, power) } else { (mantissa * power).into() })
    }
}

fn integer(digits: &str, radix: u32) -> Option<BigInt> {
    if digits.len() <= MAX_DIRECT_DIGITS || radix.is_power_of_two() {
        return BigInt::parse_bytes(digits.as_bytes(), radix);
    }
    let (high, low) = digits.split_at(digits.len() / 2);
    let weight = BigInt::from(radix).pow(low.len().try_into().ok()?);
    Some(integer(high, radix)? * weight + integer(low, radix)?)
}
