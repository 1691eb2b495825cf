//! Complex numbers, and the elementary functions of inexact ones.

use super::{NumberView, to_f64, view};
use crate::heap::Kind;
use crate::machine::{Result, Vm};
use crate::value::Value;
use std::ops::{Div, Mul};

/// The number whose parts are the reals `re` and `im`.
pub(crate) fn rectangular(vm: Vm, re: Value, im: Value) -> Value {
    if im == Value::fixnum(0) {
        return re;
    }
    let parts = match (re.as_flonum(), im.as_flonum()) {
        (None, None) | (Some(_), Some(_)) => [re, im],
        _ => [re, im].map(|part| to_f64(part).map_or(part, |x| vm.flonum(x))),
    };
    view::compound(vm, Kind::Complex, parts)
}

/// An inexact complex number. On a branch cut, the sign of a zero part picks the side.
#[derive(Clone, Copy)]
pub(crate) struct Complex {
    pub re: f64,
    pub im: f64,
}

impl Complex {
    pub fn new(re: f64, im: f64) -> Complex {
        Complex { re, im }
    }

    pub fn polar(magnitude: f64, angle: f64) -> Complex {
        if angle == 0.0 {
            // An infinite magnitude times the sine would be a NaN.
            return Complex::new(magnitude, angle * magnitude.signum());
        }
        Complex::new(magnitude * angle.cos(), magnitude * angle.sin())
    }

    /// `value`, if it is inexact and not real.
    #[inline]
    pub fn of(value: Value) -> Option<Complex> {
        let parts = value.as_object(Kind::Complex)?;
        Some(Complex::new(parts.get(0).as_flonum()?, parts.get(1).as_flonum()?))
    }

    /// Checks that an argument is a number, and gives its real and imaginary parts.
    #[inline]
    pub fn expect_parts(vm: Vm, value: Value) -> Result<[Value; 2]> {
        match value.as_object(Kind::Complex) {
            Some(parts) => Ok([parts.get(0), parts.get(1)]),
            None => NumberView::expect(vm, &value).map(|_| [value, Value::fixnum(0)]),
        }
    }

    /// Checks that an argument is a number, and rounds its parts.
    pub fn expect(vm: Vm, value: Value) -> Result<Complex> {
        let [re, im] = Complex::expect_parts(vm, value)?.map(|x| to_f64(x).unwrap_or(f64::NAN));
        Ok(Complex::new(re, im))
    }

    #[inline]
    pub fn to_value(self, vm: Vm) -> Value {
        view::compound(vm, Kind::Complex, [vm.flonum(self.re), vm.flonum(self.im)])
    }

    pub fn magnitude(self) -> f64 {
        self.re.hypot(self.im)
    }

    pub fn angle(self) -> f64 {
        self.im.atan2(self.re)
    }

    fn scaled(self, factor: f64) -> Complex {
        Complex::new(self.re * factor, self.im * factor)
    }

    fn conjugate(self) -> Complex {
        Complex::new(self.re, -self.im)
    }

    pub fn exp(self) -> Complex {
        Complex::polar(self.re.exp(), self.im)
    }

    pub fn log(self) -> Complex {
        let log_magnitude = match self.magnitude() {
            f64::INFINITY => self.scaled(0.5).magnitude().ln() + std::f64::consts::LN_2,
            magnitude => magnitude.ln(),
        };
        Complex::new(log_magnitude, self.angle())
    }

    pub fn sqrt(self) -> Complex {
        if self.im.is_infinite() {
            return Complex::new(f64::INFINITY, self.im);
        } else if self.re == 0.0 && self.im == 0.0 {
            return Complex::new(0.0, self.im);
        }
        // Scaling keeps the sum from overflowing, and subnormal parts from losing their bits.
        let is_large = self.re.abs().max(self.im.abs()) > 1.0;
        let scale = if is_large { 0.5 } else { f64::from(1 << 30) };
        let z = self.scaled(scale * scale);
        let larger = ((z.re.abs() + z.magnitude()) / 2.0).sqrt() / scale;
        let smaller = self.im.abs() / (2.0 * larger);
        let (re, im) = if self.re >= 0.0 { (larger, smaller) } else { (smaller, larger) };
        Complex::new(re, im.copysign(self.im))
    }

    pub fn sin(self) -> Complex {
        Complex::new(self.re.sin() * self.im.cosh(), self.re.cos() * self.im.sinh())
    }

    pub fn cos(self) -> Complex {
        Complex::new(self.re.cos() * self.im.cosh(), -self.re.sin() * self.im.sinh())
    }

    pub fn tan(self) -> Complex {
        let (tan, tanh) = (self.re.tan(), self.im.tanh());
        Complex::new(tan, tanh) / Complex::new(1.0, -tan * tanh)
    }

    /// The square roots of `1 - z` and `1 + z`, whose cuts are those of `asin` and `acos`.
    fn roots_about_one(self) -> (Complex, Complex) {
        (Complex::new(1.0 - self.re, -self.im).sqrt(), Complex::new(1.0 + self.re, self.im).sqrt())
    }

    pub fn asin(self) -> Complex {
        let (below, above) = self.roots_about_one();
        Complex::new(self.re.atan2((below * above).re), (below.conjugate() * above).im.asinh())
    }

    pub fn acos(self) -> Complex {
        let (below, above) = self.roots_about_one();
        Complex::new(2.0 * below.re.atan2(above.re), (above.conjugate() * below).im.asinh())
    }

    pub fn atan(self) -> Complex {
        let Complex { re: x, im: y } = self;
        let from_pole = x.hypot(y.abs() - 1.0);
        let im = (y.abs() / from_pole / from_pole * 4.0).ln_1p() / 4.0;
        Complex::new((x.atan2(1.0 - y) + x.atan2(1.0 + y)) / 2.0, im.copysign(y))
    }
}

impl Mul for Complex {
    type Output = Complex;

    #[inline]
    fn mul(self, other: Complex) -> Complex {
        let (Complex { re: a, im: b }, Complex { re: c, im: d }) = (self, other);
        Complex::new(a * c - b * d, a * d + b * c)
    }
}

impl Div for Complex {
    type Output = Complex;

    /// Smith's method, which avoids squaring the divisor's parts.
    fn div(self, other: Complex) -> Complex {
        let (Complex { re: a, im: b }, Complex { re: c, im: d }) = (self, other);
        if d == 0.0 {
            Complex::new(a / c, b / c)
        } else if c.abs() >= d.abs() {
            let (slope, divisor) = (d / c, c + d * (d / c));
            Complex::new((a + b * slope) / divisor, (b - a * slope) / divisor)
        } else {
            let (slope, divisor) = (c / d, c * (c / d) + d);
            Complex::new((a * slope + b) / divisor, (b * slope - a) / divisor)
        }
    }
}
