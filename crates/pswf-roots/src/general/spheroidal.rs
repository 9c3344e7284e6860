//! The spheroidal wave functions of any order m, prolate and oblate.

use std::fmt;
use std::sync::{Arc, OnceLock};

use pswf_eigen::internal::check_c;
use pswf_special::Error;
use pswf_special::internal::{Dd, Scaled, central_binomial, out_of_range, show};

use super::arithmetic::Wide;
use super::eigenfunction::Eigenfunction;
use super::inside::{Inside, alone, check_lengths};
use super::march::check_room_for;
use super::radial::{Kind, Radial, stand_in};
use crate::prolate::Prolate;
use crate::prolate::normalization::Normalization;

/// A spheroidal wave function of order m and degree n: its eigenvalue chi, its angular function, and
/// its radial functions of both kinds.
///
/// With s = c^2 if prolate and -c^2 if oblate, the angular function S is bounded on [-1, 1] and solves
///
/// ```text
/// ((1 - x^2) S')' + (chi - s x^2 - m^2 / (1 - x^2)) S = 0.
/// ```
///
/// It has n - m roots in (-1, 1), and is positive just inside x = 1. Unless
/// [`normalized`](Self::normalized) otherwise, it has unit L2 norm. The radial functions solve the same
/// equation for x >= 1 if prolate, and with i x in place of x for x >= 0 if oblate. For large x,
/// first + i second tends to exp(i (c x - (n + 1) pi / 2)) / (c x).
///
/// Creating one finds chi. Everything else is worked out when first asked for, in time and memory
/// that grow like c + n, and is shared between clones. Values have relative accuracy in the tails.
/// One that is beyond the range of doubles is an infinity or a zero of its sign.
///
/// ```
/// use pswf_roots::api::Spheroidal;
///
/// let (c, x) = (10.0, 1.5);
/// let s = Spheroidal::prolate(c, 2, 5)?;
/// let (first, second) = (s.radial_first(x)?, s.radial_second(x)?);
/// let wronskian = first.0 * second.1 - first.1 * second.0;
/// assert!((wronskian * c * (x * x - 1.0) - 1.0).abs() < 1e-14);
/// # Ok::<(), pswf_roots::Error>(())
/// ```
#[derive(Clone)]
pub struct Spheroidal {
    shared: Arc<Shared>,
    normalization: Normalization,
    angular: Angular,
}

struct Shared {
    orders: Orders,
    chi: Dd,
    radial: OnceLock<Result<Box<Radial>, Error>>,
}

#[derive(Clone)]
enum Angular {
    /// The prolate m = 0.
    Tuned(Prolate),
    /// The function, and its scale.
    General(Arc<Inside>, OnceLock<Scaled>),
}

#[derive(Clone, Copy)]
struct Orders {
    c: f64,
    m: usize,
    n: usize,
    oblate: bool,
}

impl Spheroidal {
    /// The largest `c`. The prolate m = 0 has the limits of [`Prolate`], except for its second kind.
    pub const MAX_C: f64 = 1e6;
    /// The largest `n`, and so the largest `m`.
    pub const MAX_N: usize = 1_000_000;

    /// The prolate function. For m = 0 its angular function and first kind are those of [`Prolate`],
    /// to the last bit.
    ///
    /// # Errors
    ///
    /// `c` is negative or NaN, `n` is below `m`, an argument is past its limit, or the system has
    /// no room for the function's tables.
    pub fn prolate(c: f64, m: usize, n: usize) -> Result<Self, Error> {
        Self::new(c, m, n, false)
    }

    /// The oblate function.
    ///
    /// # Errors
    ///
    /// As for [`prolate`](Self::prolate).
    pub fn oblate(c: f64, m: usize, n: usize) -> Result<Self, Error> {
        Self::new(c, m, n, true)
    }

    fn new(c: f64, m: usize, n: usize, oblate: bool) -> Result<Self, Error> {
        let orders = Orders { c, m, n, oblate };
        let (chi, angular) = if m == 0 && !oblate {
            let psi = Prolate::new(c, n)?;
            psi.check_room()?;
            (psi.chi().into(), Angular::Tuned(psi))
        } else {
            let (chi, inside) = orders.solve()?;
            (chi, Angular::General(Arc::new(inside), OnceLock::new()))
        };
        let shared = Shared {
            orders: Orders {
                c: c.abs(),
                ..orders
            },
            chi,
            radial: OnceLock::new(),
        };
        Ok(Self {
            shared: Arc::new(shared),
            normalization: Normalization::Unit,
            angular,
        })
    }

    /// The same function with its angular part in another scaling. The radial functions do not change.
    ///
    /// | Scaling | With P_n^m taken positive just inside x = 1 |
    /// |---|---|
    /// | [`Unit`](Normalization::Unit) | The L2 norm is 1 |
    /// | [`Flammer`](Normalization::Flammer) | Equal to P_n^m at 0, in value for even n - m and in slope for odd. SciPy's |
    /// | [`MeixnerSchafke`](Normalization::MeixnerSchafke) | The L2 norm of P_n^m |
    ///
    /// # Errors
    ///
    /// The scaling is none of these three.
    pub fn normalized(&self, normalization: Normalization) -> Result<Self, Error> {
        use Normalization::{Flammer, MeixnerSchafke, Unit};
        if !matches!(normalization, Unit | Flammer | MeixnerSchafke) {
            let valid = format!("one of {Unit}, {Flammer}, {MeixnerSchafke}");
            let name = format!("{:?}", normalization.name());
            return Err(out_of_range("normalization", name, valid));
        }
        let angular = match &self.angular {
            Angular::Tuned(psi) => Angular::Tuned(psi.normalized(normalization)?),
            Angular::General(inside, _) => Angular::General(Arc::clone(inside), OnceLock::new()),
        };
        Ok(Self {
            shared: Arc::clone(&self.shared),
            normalization,
            angular,
        })
    }

    /// The parameter c.
    pub fn c(&self) -> f64 {
        self.shared.orders.c
    }

    /// The order m.
    pub fn m(&self) -> usize {
        self.shared.orders.m
    }

    /// The degree n.
    pub fn n(&self) -> usize {
        self.shared.orders.n
    }

    /// Whether it is oblate, and not prolate.
    pub fn is_oblate(&self) -> bool {
        self.shared.orders.oblate
    }

    /// The scaling of its angular function.
    pub fn normalization(&self) -> Normalization {
        self.normalization
    }

    /// The eigenvalue chi of the differential equation. At c = 0 it is n (n + 1).
    pub fn chi(&self) -> f64 {
        self.shared.chi.hi
    }

    /// The angular function at `x`. It is NaN outside [-1, 1].
    pub fn eval(&self, x: f64) -> f64 {
        match &self.angular {
            Angular::Tuned(psi) if x.abs() <= 1.0 => psi.eval(x),
            _ => self.eval_with_derivative(x).0,
        }
    }

    /// The angular function, as [`eval`](Self::eval) gives it, and its slope. For m = 1 that is
    /// infinite at the ends.
    pub fn eval_with_derivative(&self, x: f64) -> (f64, f64) {
        alone(|value, slope| self.fill(&[x], value, slope))
    }

    /// Sets `out[i]` to the angular function at `xs[i]`, as [`eval`](Self::eval) gives it.
    ///
    /// # Panics
    ///
    /// If the slices differ in length.
    pub fn eval_many(&self, xs: &[f64], out: &mut [f64]) {
        check_lengths(xs, &[out]);
        self.fill(xs, out, &mut []);
    }

    /// Sets `values[i]` and `slopes[i]` as [`eval_with_derivative`](Self::eval_with_derivative) gives
    /// them at `xs[i]`.
    ///
    /// # Panics
    ///
    /// If the slices differ in length.
    pub fn eval_many_with_derivative(&self, xs: &[f64], values: &mut [f64], slopes: &mut [f64]) {
        check_lengths(xs, &[values, slopes]);
        self.fill(xs, values, slopes);
    }

    /// The radial function of the first kind at `x`, and its slope. They are NaN below x = 1 if
    /// prolate, and below x = 0 if oblate.
    ///
    /// # Errors
    ///
    /// c is 0, where there are no radial functions.
    pub fn radial_first(&self, x: f64) -> Result<(f64, f64), Error> {
        self.radial_at(Kind::First, x)
    }

    /// The same for the second kind. At the prolate x = 1 it is -infinity, and its slope infinity.
    ///
    /// # Errors
    ///
    /// c is 0, or this is a prolate m = 0 past [`MAX_C`](Self::MAX_C) or [`MAX_N`](Self::MAX_N).
    pub fn radial_second(&self, x: f64) -> Result<(f64, f64), Error> {
        self.radial_at(Kind::Second, x)
    }

    /// Sets `values[i]` and `slopes[i]` as [`radial_first`](Self::radial_first) gives them at `xs[i]`.
    ///
    /// # Errors
    ///
    /// As for [`radial_first`](Self::radial_first).
    ///
    /// # Panics
    ///
    /// If the slices differ in length.
    pub fn radial_first_many(
        &self,
        xs: &[f64],
        values: &mut [f64],
        slopes: &mut [f64],
    ) -> Result<(), Error> {
        self.fill_radial(Kind::First, xs, values, slopes)
    }

    /// Sets `values[i]` and `slopes[i]` as [`radial_second`](Self::radial_second) gives them at `xs[i]`.
    ///
    /// # Errors
    ///
    /// As for [`radial_second`](Self::radial_second).
    ///
    /// # Panics
    ///
    /// If the slices differ in length.
    pub fn radial_second_many(
        &self,
        xs: &[f64],
        values: &mut [f64],
        slopes: &mut [f64],
    ) -> Result<(), Error> {
        self.fill_radial(Kind::Second, xs, values, slopes)
    }

    /// The first kind as `(value, slope, exponent)`, where both are to be multiplied by `2^exponent`.
    /// The larger is from 1 to 2 in size. This keeps the digits of values beyond the range of doubles.
    ///
    /// ```
    /// let s = pswf_roots::api::Spheroidal::oblate(1.0, 0, 400)?;
    /// assert_eq!(s.radial_first(0.5)?, (0.0, 0.0));
    /// let (first, second) = (s.radial_first_scaled(0.5)?, s.radial_second_scaled(0.5)?);
    /// let wronskian = (first.0 * second.1 - first.1 * second.0) * ((first.2 + second.2) as f64).exp2();
    /// assert!((wronskian - 0.8).abs() < 1e-13);
    /// # Ok::<(), pswf_roots::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// c is 0, or this is a prolate m = 0 past [`MAX_C`](Self::MAX_C) or [`MAX_N`](Self::MAX_N) and
    /// the value underflows.
    pub fn radial_first_scaled(&self, x: f64) -> Result<(f64, f64, i64), Error> {
        if let Angular::Tuned(_) = self.angular {
            let (value, slope) = self.radial_first(x)?;
            if value.abs().min(slope.abs()) >= f64::MIN_POSITIVE || !x.is_finite() || x < 1.0 {
                return Ok(with_one_exponent(value.into(), slope.into()));
            }
        }
        self.radial_scaled(Kind::First, x)
    }

    /// The same for the second kind.
    ///
    /// # Errors
    ///
    /// As for [`radial_second`](Self::radial_second).
    pub fn radial_second_scaled(&self, x: f64) -> Result<(f64, f64, i64), Error> {
        self.radial_scaled(Kind::Second, x)
    }

    /// The angular function, and its slopes unless `slopes` is empty.
    fn fill(&self, xs: &[f64], values: &mut [f64], slopes: &mut [f64]) {
        match &self.angular {
            Angular::Tuned(psi) => fill_tuned(psi, |x| x.abs() <= 1.0, xs, values, slopes),
            Angular::General(inside, scale) => {
                let scale =
                    scale.get_or_init(|| self.shared.orders.scale(inside, self.normalization));
                inside.fill(*scale, xs, values, slopes);
            }
        }
    }

    fn radial_at(&self, kind: Kind, x: f64) -> Result<(f64, f64), Error> {
        let mut done = Ok(());
        let found = alone(|value, slope| done = self.fill_radial(kind, &[x], value, slope));
        done.map(|()| found)
    }

    fn fill_radial(
        &self,
        kind: Kind,
        xs: &[f64],
        values: &mut [f64],
        slopes: &mut [f64],
    ) -> Result<(), Error> {
        check_lengths(xs, &[values, slopes]);
        match (&self.angular, kind) {
            (Angular::Tuned(psi), Kind::First) if self.c() > 0.0 => {
                let first = psi.normalized(Normalization::Radial)?;
                fill_tuned(&first, |x| x >= 1.0, xs, values, slopes);
            }
            _ => self.radial()?.each(kind, xs, |i, value, slope| {
                (values[i], slopes[i]) = (value.value(), slope.value());
            }),
        }
        Ok(())
    }

    fn radial_scaled(&self, kind: Kind, x: f64) -> Result<(f64, f64, i64), Error> {
        let mut found = (0.0, 0.0, 0);
        let keep = |_, value, slope| found = with_one_exponent(value, slope);
        self.radial()?.each(kind, &[x], keep);
        Ok(found)
    }

    fn radial(&self) -> Result<&Radial, Error> {
        let build = || {
            let orders @ Orders { c, m, n, oblate } = self.shared.orders;
            if c == 0.0 {
                return Err(out_of_range("c", 0, "above 0 for a radial function"));
            }
            let (marched, shift) = stand_in(c);
            let chi = match self.angular {
                Angular::General(..) if shift == 0 => self.shared.chi,
                _ => {
                    Orders {
                        c: marched,
                        ..orders
                    }
                    .solve()?
                    .0
                }
            };
            Ok(Box::new(Radial::new(c, m, n, oblate, chi)))
        };
        self.shared
            .radial
            .get_or_init(build)
            .as_deref()
            .map_err(Error::clone)
    }
}

impl Orders {
    /// chi, and the angular function.
    fn solve(self) -> Result<(Dd, Inside), Error> {
        let (Self { m, n, oblate, .. }, most) = (self, Spheroidal::MAX_N);
        let c = check_c(self.c, Spheroidal::MAX_C)?;
        for (name, value, least) in [("m", m, 0), ("n", n, m)] {
            if !(least..=most).contains(&value) {
                let valid = format!("from {least} to {}", show(most as f64));
                return Err(out_of_range(name, value, valid));
            }
        }
        check_room_for(c + n as f64)?;
        let p = (n - m) % 2;
        let (order, half, lowest) = (m as f64, p as f64 - 0.5, (m + p) as f64);
        let (a, b) = if oblate { (half, order) } else { (order, half) };
        let u = Eigenfunction::new(a, b, c, (n - m) / 2)?;
        let mirror = Dd::product(c, c).scaled(oblate.into());
        let chi = u.kappa - mirror + lowest * (lowest + 1.0);
        let mirrored = oblate;
        Ok((chi, Inside { u, mirrored, p, m }))
    }

    /// What multiplies the angular function in a normalisation.
    fn scale(self, inside: &Inside, normalization: Normalization) -> Scaled {
        let (m, n, p) = (self.m, self.n as f64, inside.p as f64);
        let lowest = n - m as f64;
        match normalization {
            Normalization::Flammer => {
                // The size of P_n^m at 0, or of its slope.
                let plain = central_binomial(inside.u.k) * if p > 0.0 { lowest } else { 1.0 };
                let size = Wide::progression(lowest + 1.0 + p, 2.0, m).rounded() * plain;
                inside.signed(size / inside.centre())
            }
            Normalization::MeixnerSchafke => {
                let factorials = Wide::progression(lowest + 1.0, 1.0, 2 * m);
                inside.scale_for(factorials.rounded() / (n + 0.5))
            }
            _ => inside.scale_for(1.0.into()),
        }
    }
}

/// Writes psi, and its slopes unless `slopes` is empty, with NaN at each point that is not `valid`.
fn fill_tuned(
    psi: &Prolate,
    valid: impl Fn(f64) -> bool,
    xs: &[f64],
    values: &mut [f64],
    slopes: &mut [f64],
) {
    match slopes.is_empty() {
        true => psi.eval_many(xs, values),
        false => psi.eval_many_with_derivative(xs, values, slopes),
    }
    for results in [values, slopes] {
        for (result, &x) in results.iter_mut().zip(xs) {
            *result = if valid(x) { *result } else { f64::NAN };
        }
    }
}

/// Two numbers as multiples of the larger one's power of 2.
fn with_one_exponent(value: Scaled, slope: Scaled) -> (f64, f64, i64) {
    let sized = [value, slope]
        .into_iter()
        .filter(|x| x.mantissa.is_normal());
    let exponent = sized.map(|x| x.exponent).max().unwrap_or(0);
    let share = |x: Scaled| Scaled::new(x.mantissa, x.exponent - exponent).value();
    (share(value), share(slope), exponent)
}

impl fmt::Debug for Spheroidal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Spheroidal")
            .field("oblate", &self.is_oblate())
            .field("c", &self.c())
            .field("m", &self.m())
            .field("n", &self.n())
            .field("chi", &self.chi())
            .field("normalization", &self.normalization)
            .finish_non_exhaustive()
    }
}
