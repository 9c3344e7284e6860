//! psi along the line z = 1 + i y, where it has no waves, at a cost that does not grow with c.
//!
//! There psi = exp(c y) w(y). With p = 1 - z^2 = y (y - 2i) and delta = chi - c^2,
//!
//! ```text
//! (p w')' + 2 c p w' + (c p' - delta) w = 0.
//! ```
//!
//! Near y = 0, psi is its power series. Further up, w is the one solution that varies slowly, for
//! the other falls like exp(-2 c y). That needs delta to be of the size of c, as it is where n is
//! near 2c / pi.

use pswf_verify::rug::{Complex, Float};

/// The working precision.
pub const BITS: u32 = 200;

/// The step in ln y. The trapezoid rule then errs by exp(-pi^2 / STEP), or 1e-34.
pub const STEP: f64 = 0.125;

/// The line is followed from c y = 1 / FAR to y = FAR, which leaves out a share of about 1 / FAR.
const FAR: f64 = 1e32;

/// The c y at which the slow solution takes over. What it drops is exp(-100) of psi's integral.
const SWITCH: f64 = 100.0;

/// Terms of the power series at a given c y. Term k is about (c y)^k / k!, and the last is below
/// 1e-40 of the sum.
fn power_terms(cy: f64) -> usize {
    40 + (4.0 * cy) as usize
}

/// Terms of a slow series. Term k of its integral is k! / (c y)^k, which ends below 1e-35.
const SLOW_TERMS: u32 = 50;

pub fn real(x: f64) -> Float {
    Float::with_val(BITS, x)
}

fn complex(re: f64, im: f64) -> Complex {
    Complex::with_val(BITS, (re, im))
}

/// 1 - z^2.
pub fn p(y: &Complex) -> Complex {
    (y + complex(0.0, -2.0)) * y
}

/// psi, and its integral over y from 0, both times exp(-c y).
pub struct Point {
    pub y: Complex,
    pub value: Complex,
    pub integral: Complex,
}

/// The solution with psi(1) = 1, for any delta.
pub struct Equation {
    pub c: f64,
    pub delta: Float,
}

impl Equation {
    /// The points of the line, at equal steps in ln y.
    pub fn march(&self) -> Vec<Point> {
        let (power, growth) = (self.power_series(), real(STEP).exp());
        let integrated = (1..).zip(&power).map(|(k, a): (u32, _)| a.clone() / k);
        let integrated: Vec<_> = integrated.collect();
        let mut points = Vec::new();
        let mut y = complex(1.0 / (FAR * self.c), 0.0);
        while y.real().to_f64() * self.c < SWITCH {
            let decay = (y.clone() * -self.c).exp();
            let terms = power_terms(y.real().to_f64() * self.c);
            points.push(Point {
                value: horner(&power[..terms], &y) * &decay,
                integral: horner(&integrated[..terms], &y) * &y * decay,
                y: y.clone(),
            });
            y *= &growth;
        }

        let mut value = horner(&power, &y) * (y.clone() * -self.c).exp();
        while *y.real() < FAR {
            let series = self.slow_series(&y);
            // By parts, the integral is w / c - w' / c^2 + w'' / c^3 - ...
            let terms = (1..SLOW_TERMS + 1).zip(&series).rev();
            let by_parts = terms.fold(complex(0.0, 0.0), |rest, (k, w)| (w - rest * k) / self.c);
            let next = y.clone() * &growth;
            let gain = horner(&series, &(next.clone() - &y));
            points.push(Point {
                integral: by_parts * &value,
                value: value.clone(),
                y,
            });
            (y, value) = (next, value * gain);
        }
        points
    }

    /// The rate of psi's phase at z = 0, which is y = i.
    pub fn rate_at_centre(&self) -> Float {
        self.slow_series(&complex(0.0, 1.0))[1].real().clone() + self.c
    }

    /// psi in powers of y, from (p psi')' = (delta + c^2 p) psi.
    fn power_series(&self) -> Vec<Complex> {
        let c_squared = real(self.c).square();
        let mut a = vec![complex(0.0, 0.0), complex(0.0, 0.0), complex(1.0, 0.0)];
        for k in 0..power_terms(SWITCH) as u32 {
            let [before, last, this] = a.last_chunk().expect("it starts with three");
            let rest = this.clone() * (self.delta.clone() - k * (k + 1))
                + (complex(0.0, -2.0) * last + before) * &c_squared;
            a.push(rest * complex(0.0, 0.5) / (k + 1).pow(2));
        }
        a.split_off(2)
    }

    /// The Taylor series at y of the slow solution, over its value there.
    ///
    /// The equation ties four neighbouring coefficients, and run forwards it would magnify the fast
    /// solution. So it is eliminated backwards, to `w[k + 1] = r w[k] + s w[k - 1]`.
    fn slow_series(&self, y: &Complex) -> Vec<Complex> {
        let (p, slope) = (p(y), (y + complex(0.0, -1.0)) * 2_u32);
        let (cp, c_slope) = (p.clone() * self.c, slope.clone() * self.c);
        let mut ratios = vec![(complex(0.0, 0.0), complex(0.0, 0.0))];
        for k in (0..SLOW_TERMS).rev() {
            // The factors of w[k + 2], w[k + 1], w[k] and w[k - 1].
            let far = p.clone() * ((k + 1) * (k + 2));
            let next = (slope.clone() * (k + 1) + cp.clone() * 2_u32) * (k + 1);
            let this = c_slope.clone() * (2 * k + 1) + k * (k + 1) - &self.delta;
            let last = real(self.c) * (2 * k);
            let (r, s) = ratios.last().expect("it starts with one");
            let scale = -(far.clone() * r + next).recip();
            ratios.push(((far * s + this) * &scale, scale * last));
        }
        let mut w = vec![complex(0.0, 0.0), complex(1.0, 0.0)];
        for (r, s) in ratios.into_iter().skip(1).rev() {
            let [last, this] = w.last_chunk().expect("it starts with two");
            w.push(r * this + s * last);
        }
        w.split_off(1)
    }
}

fn horner(coefficients: &[Complex], x: &Complex) -> Complex {
    let from_the_top = coefficients.iter().rev();
    from_the_top.fold(complex(0.0, 0.0), |sum, a| sum * x + a)
}
