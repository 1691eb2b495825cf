//! Numbers as text.

use super::{Number, float};
use num_bigint::BigInt;
use std::fmt::{self, Write};
use std::ops::RangeInclusive;

/// The powers of ten at which a flonum's first digit may stand without an exponent being shown.
const POSITIONAL_EXPONENTS: RangeInclusive<i32> = -3..=9;

/// A number, and how to write it.
struct Text<'a> {
    number: &'a Number,
    radix: u32,
    /// The least mantissa width to show after a flonum, if one is wanted.
    precision: Option<&'a BigInt>,
}

impl Number {
    /// Text that reads back as this number in `radix`, which must be from 2 to 36.
    ///
    /// Only radix 10 has a point, so in others a flonum is `#i` and its exact value. Given a
    /// `precision`, decimal flonums show a mantissa width of at least that.
    pub fn to_text(&self, radix: u32, precision: Option<&BigInt>) -> String {
        Text { number: self, radix, precision }.to_string()
    }

    fn is_inexact(&self) -> bool {
        match self {
            Number::Complex(parts) => parts[0].is_inexact(),
            _ => self.as_f64().is_some(),
        }
    }

    /// Whether a real's text starts with a sign.
    fn shows_sign(&self) -> bool {
        self.rounded().is_sign_negative() || self.as_f64().is_some_and(|x| !x.is_finite())
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Text { number: self, radix: 10, precision: None }.fmt(f)
    }
}

impl fmt::Display for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_infinite_or_nan = self.number.as_f64().is_some_and(|x| !x.is_finite());
        if self.radix != 10 && self.number.is_inexact() && !is_infinite_or_nan {
            f.write_str("#i")?;
        }
        self.write(f, self.number)
    }
}

impl Text<'_> {
    fn write(&self, f: &mut fmt::Formatter<'_>, number: &Number) -> fmt::Result {
        match number {
            Number::Small(n) if self.radix == 10 => write!(f, "{n}"),
            Number::Small(n) => f.write_str(&BigInt::from(*n).to_str_radix(self.radix)),
            Number::Big(n) => f.write_str(&n.to_str_radix(self.radix)),
            Number::Ratio(parts) => {
                let [n, d] = parts.each_ref().map(|part| part.to_str_radix(self.radix));
                write!(f, "{n}/{d}")
            }
            Number::Flonum(x) => self.write_flonum(f, *x),
            Number::Complex(parts) => {
                let [re, im] = &**parts;
                // Where `i` is a digit, only a real part shows that the number is complex.
                if *re != Number::Small(0) || 'i'.is_digit(self.radix) {
                    self.write(f, re)?;
                }
                match im {
                    Number::Small(1) => return f.write_str("+i"),
                    Number::Small(-1) => return f.write_str("-i"),
                    _ if im.shows_sign() => {}
                    _ => f.write_char('+')?,
                }
                self.write(f, im)?;
                f.write_char('i')
            }
        }
    }

    fn write_flonum(&self, f: &mut fmt::Formatter<'_>, x: f64) -> fmt::Result {
        let Some((mantissa, _)) = float::decompose(x) else {
            return f.write_str(match x {
                f64::INFINITY => "+inf.0",
                f64::NEG_INFINITY => "-inf.0",
                _ => "+nan.0",
            });
        };
        if x.is_sign_negative() {
            f.write_char('-')?;
        }
        if self.radix != 10 {
            return self.write(f, &Number::exactly(x.abs()).ok_or(fmt::Error)?);
        }
        write_decimal(f, x.abs())?;
        match self.precision {
            Some(least) => write!(f, "|{}", least.max(&BigInt::from(mantissa).bits().into())),
            None => Ok(()),
        }
    }
}

/// Writes the fewest digits that read back as `x`, which is finite and has no sign.
fn write_decimal(f: &mut fmt::Formatter<'_>, x: f64) -> fmt::Result {
    let scientific = format!("{x:e}");
    let exponent = scientific.rsplit('e').next().and_then(|digits| digits.parse().ok());
    if !exponent.is_some_and(|exponent| POSITIONAL_EXPONENTS.contains(&exponent)) {
        f.write_str(&scientific)
    } else if x.fract() == 0.0 {
        write!(f, "{x}.0")
    } else {
        write!(f, "{x}")
    }
}
