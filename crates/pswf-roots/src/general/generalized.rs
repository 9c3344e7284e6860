//! The prolate functions on a ball, and with a weight.

use std::fmt;
use std::sync::{Arc, OnceLock};

use pswf_eigen::internal::{check_c, check_n, check_whole, times_i_to_the};
use pswf_special::internal::{Scaled, check_room, collected, kept, out_of_range, show};
use pswf_special::{Complex64, Error};

use super::ball::Ball;
use super::eigenfunction::Eigenfunction;
use super::inside::{Inside, alone, check_lengths, or_panic};

/// An eigenfunction of the Fourier transform on a ball, or on [-1, 1] with a weight.
///
/// | | [`on_ball`](Self::on_ball) | [`weighted`](Self::weighted) |
/// |---|---|---|
/// | The function | The radial part Phi(r), with n roots in (0, 1) | f(x), with n roots in (-1, 1) |
/// | lambda is the eigenvalue of | The integral of exp(i c x . t) Phi(\|t\|) Y(t / \|t\|) over the unit ball, for a spherical harmonic Y of degree l | The integral of exp(i c x t) f(t) (1 - t^2)^alpha over [-1, 1] |
/// | Its norm | The integral of Phi^2 r^(dim - 1) over [0, 1] is 1 | The integral of f^2 (1 - x^2)^alpha is 1 |
///
/// It is positive at 1. Values, lambda, mu and the leakage have relative accuracy however small they
/// are. Each is worked out when first asked for, in time and memory that grow like c + n + l, and is
/// shared between clones.
///
/// ```
/// use pswf_roots::GeneralizedProlate;
///
/// // The function on a disc that loses the least energy.
/// let disc = GeneralizedProlate::on_ball(100.0, 2, 0, 0)?;
/// assert!((disc.leakage()? / 3.451881603566369e-84 - 1.0).abs() < 1e-13);
///
/// // Schwab's gridding kernel for a support of 6 cells.
/// let kernel = GeneralizedProlate::weighted(3.0 * std::f64::consts::PI, 1.0, 0)?;
/// assert!((kernel.eval(0.75) / kernel.eval(0.0) - 0.082033).abs() < 1e-6);
/// # Ok::<(), pswf_roots::Error>(())
/// ```
#[derive(Clone)]
pub struct GeneralizedProlate(Arc<Shared>);

struct Shared {
    c: f64,
    n: usize,
    domain: Domain,
    inside: Inside,
    scale: OnceLock<Scaled>,
    leakage: OnceLock<f64>,
}

#[derive(Clone, Copy, Debug)]
enum Domain {
    Ball(Ball),
    Weighted { alpha: f64 },
}

impl GeneralizedProlate {
    /// The largest `c`.
    pub const MAX_C: f64 = 1e6;
    /// The largest `n`, and also the largest `dim`, `l` and `alpha`.
    pub const MAX_N: usize = 1_000_000;

    /// The radial part Phi of a function on the unit ball in `dim` dimensions, whose angular part
    /// is a harmonic of degree `l`. It has `n` roots in (0, 1).
    ///
    /// One dimension has harmonics of degrees 0 and 1 only. For a higher `l` there, Phi still solves
    /// the radial equation, but belongs to no function on the ball.
    ///
    /// # Errors
    ///
    /// `c` is negative or NaN, `dim` is 0, an argument is past its limit, or the system has
    /// no room.
    pub fn on_ball(c: f64, dim: usize, l: usize, n: usize) -> Result<Self, Error> {
        let c = Self::check(c, n)?;
        check_whole("dim", dim, 1, Self::MAX_N as u64)?;
        check_whole("l", l, 0, Self::MAX_N as u64)?;
        let ball = Ball { dim, l };
        let u = ball.eigenfunction(c.into(), n)?;
        Ok(Self::of(c, n, Domain::Ball(ball), l, u))
    }

    /// The function for the weight (1 - x^2)^`alpha` that has `n` roots in (-1, 1).
    ///
    /// # Errors
    ///
    /// `c` is negative or NaN, `alpha` is not above -1, an argument is past its limit, or the system has
    /// no room.
    pub fn weighted(c: f64, alpha: f64, n: usize) -> Result<Self, Error> {
        let (c, most) = (Self::check(c, n)?, Self::MAX_N as f64);
        if !(alpha > -1.0 && alpha <= most) {
            let valid = format!("above -1, and at most {}", show(most));
            return Err(out_of_range("alpha", show(alpha), valid));
        }
        let u = Eigenfunction::new(alpha, (n % 2) as f64 - 0.5, c, n / 2)?;
        Ok(Self::of(c, n, Domain::Weighted { alpha }, n % 2, u))
    }

    fn check(c: f64, n: usize) -> Result<f64, Error> {
        let c = check_c(c, Self::MAX_C)?;
        check_n(n, 0, Self::MAX_N as u64)?;
        check_room(0).map(|()| c)
    }

    fn of(c: f64, n: usize, domain: Domain, p: usize, u: Eigenfunction) -> Self {
        let (mirrored, m) = (false, 0);
        Self(Arc::new(Shared {
            c,
            n,
            domain,
            inside: Inside { u, mirrored, p, m },
            scale: OnceLock::new(),
            leakage: OnceLock::new(),
        }))
    }

    /// The parameter c.
    pub fn c(&self) -> f64 {
        self.0.c
    }

    /// The number of its [`roots`](Self::roots).
    pub fn n(&self) -> usize {
        self.0.n
    }

    /// The dimension of its ball, if it is on one.
    pub fn dim(&self) -> Option<usize> {
        self.ball().map(|ball| ball.dim)
    }

    /// The degree of its harmonic, if it is on a ball.
    pub fn l(&self) -> Option<usize> {
        self.ball().map(|ball| ball.l)
    }

    /// The power in its weight, if it has one.
    pub fn alpha(&self) -> Option<f64> {
        match self.0.domain {
            Domain::Ball(_) => None,
            Domain::Weighted { alpha } => Some(alpha),
        }
    }

    /// The eigenvalue lambda. Its phase is i^(l + 2 n) on a ball, and i^n with a weight. It is 0
    /// where it underflows.
    pub fn lambda(&self) -> Complex64 {
        let quarter_turns = self.l().map_or(self.n(), |l| l + 2 * self.n());
        times_i_to_the(quarter_turns, self.lambda_abs().value())
    }

    /// ln |lambda|, which is finite where lambda underflows, unless c = 0.
    pub fn ln_lambda_abs(&self) -> f64 {
        self.lambda_abs().ln()
    }

    fn lambda_abs(&self) -> Scaled {
        let (c, u) = (self.c(), &self.0.inside.u);
        match self.ball() {
            Some(ball) => ball.lambda_abs(c, u),
            None => u.mean_over_centre() * u.mass() * if self.n() % 2 == 1 { c } else { 1.0 },
        }
    }

    /// mu = (c / (2 pi))^dim |lambda|^2: the share of the function's energy that lies in the ball.
    ///
    /// # Errors
    ///
    /// It has a weight, and is on no ball.
    pub fn mu(&self) -> Result<f64, Error> {
        Ok(self.ball_for("mu")?.mu(self.c(), &self.0.inside.u).hi)
    }

    /// 1 - mu, to relative accuracy. Below 1e-9 it costs as much as 14 functions do.
    ///
    /// # Errors
    ///
    /// It has a weight, and is on no ball.
    pub fn leakage(&self) -> Result<f64, Error> {
        let ball = self.ball_for("the leakage")?;
        let find = || ball.leakage(self.c(), &self.0.inside.u);
        kept(&self.0.leakage, find).copied()
    }

    /// The value at `x`. It is NaN outside [-1, 1]. On a ball, Phi(-r) is (-1)^l Phi(r).
    ///
    /// A value beyond the range of doubles is an infinity or a zero of its sign.
    pub fn eval(&self, x: f64) -> f64 {
        self.eval_with_derivative(x).0
    }

    /// The value at `x`, as [`eval`](Self::eval) gives it, and the slope.
    pub fn eval_with_derivative(&self, x: f64) -> (f64, f64) {
        or_panic(alone(|value, slope| self.fill(&[x], value, slope)))
    }

    /// Sets `out[i]` to the value at `xs[i]`, as [`eval`](Self::eval) gives it.
    ///
    /// # Panics
    ///
    /// If the slices differ in length, or the system has no room for a table.
    pub fn eval_many(&self, xs: &[f64], out: &mut [f64]) {
        check_lengths(xs, &[out]);
        or_panic(self.fill(xs, out, &mut []));
    }

    /// Sets `values[i]` and `slopes[i]` as [`eval_with_derivative`](Self::eval_with_derivative) gives
    /// them at `xs[i]`.
    ///
    /// # Panics
    ///
    /// If the slices differ in length, or the system has no room for a table.
    pub fn eval_many_with_derivative(&self, xs: &[f64], values: &mut [f64], slopes: &mut [f64]) {
        check_lengths(xs, &[values, slopes]);
        or_panic(self.fill(xs, values, slopes));
    }

    /// The n roots, ascending: in (0, 1) on a ball, and in (-1, 1) with a weight.
    ///
    /// # Panics
    ///
    /// Where [`try_roots`](Self::try_roots) gives an error.
    pub fn roots(&self) -> Vec<f64> {
        or_panic(self.try_roots())
    }

    /// The same as [`roots`](Self::roots).
    ///
    /// # Errors
    ///
    /// The system has no room for them.
    pub fn try_roots(&self) -> Result<Vec<f64>, Error> {
        let roots = self.0.inside.u.roots()?;
        // As alpha nears -1, the last root comes near enough to 1 to round to it.
        let most = 1_f64.next_down();
        let positive = roots.iter().map(|root| root.x.clamp(0.0, most));
        if self.ball().is_some() {
            return collected(positive);
        }
        let (negative, centre) = (positive.clone().rev().map(|x| -x), self.n() % 2 == 1);
        let lower = negative.chain(centre.then_some(0.0));
        collected(lower.chain(positive))
    }

    /// Writes the values, and the slopes unless `slopes` is empty, or gives an error if the system has
    /// no room for a table. It serves the bindings, and is outside the compatibility promise.
    #[doc(hidden)]
    pub fn fill(&self, xs: &[f64], values: &mut [f64], slopes: &mut [f64]) -> Result<(), Error> {
        let Shared { inside, scale, .. } = &*self.0;
        let energy = self.ball().map_or(1.0, |_| Ball::ENERGY);
        let scale = scale.get_or_init(|| {
            let square = Scaled::from(energy) / inside.u.energy();
            inside.signed(square.sqrt(), inside.u.k)
        });
        inside.fill(inside.u.halves()?, *scale, xs, values, slopes);
        Ok(())
    }

    fn ball(&self) -> Option<Ball> {
        match self.0.domain {
            Domain::Ball(ball) => Some(ball),
            Domain::Weighted { .. } => None,
        }
    }

    fn ball_for(&self, what: &str) -> Result<Ball, Error> {
        match self.0.domain {
            Domain::Ball(ball) => Ok(ball),
            Domain::Weighted { alpha } => {
                let valid = format!("absent, since only a function on a ball has {what}");
                Err(out_of_range("alpha", show(alpha), valid))
            }
        }
    }
}

impl fmt::Debug for GeneralizedProlate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("GeneralizedProlate")
            .field("c", &self.c())
            .field("domain", &self.0.domain)
            .field("n", &self.n())
            .finish_non_exhaustive()
    }
}
