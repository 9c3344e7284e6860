//! The spheroidal wave functions of any order m, prolate and oblate.

mod basis;
mod group;
mod parameters;
mod radial_values;
pub(crate) mod request;

use std::fmt;
use std::sync::{Arc, OnceLock};

use pswf_special::Error;
use pswf_special::internal::{Dd, Scaled};

use super::inside::{Inside, alone, check_lengths, or_panic};
use super::radial::Radial;
use crate::prolate::Prolate;
use crate::prolate::normalization::Normalization;
pub use basis::SpheroidalBasis;
use parameters::{Parameters, check_normalization};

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
/// use pswf_roots::Spheroidal;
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
    parameters: Parameters,
    chi: Dd,
    radial: OnceLock<Box<Radial>>,
}

#[derive(Clone)]
enum Angular {
    /// The prolate m = 0.
    Tuned(Prolate),
    /// The function, and its scale.
    General(Arc<Inside>, OnceLock<Scaled>),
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
    /// no room.
    pub fn prolate(c: f64, m: usize, n: usize) -> Result<Self, Error> {
        let oblate = false;
        Self::new(Parameters { c, m, n, oblate })
    }

    /// The oblate function.
    ///
    /// # Errors
    ///
    /// As for [`prolate`](Self::prolate).
    pub fn oblate(c: f64, m: usize, n: usize) -> Result<Self, Error> {
        let oblate = true;
        Self::new(Parameters { c, m, n, oblate })
    }

    fn new(parameters: Parameters) -> Result<Self, Error> {
        let (chi, angular) = if parameters.is_tuned() {
            let psi = Prolate::new(parameters.c, parameters.n)?;
            psi.check_room()?;
            (psi.chi().into(), Angular::Tuned(psi))
        } else {
            let (chi, inside) = parameters.solve()?;
            (chi, Angular::General(Arc::new(inside), OnceLock::new()))
        };
        let c = parameters.c.abs();
        let shared = Shared {
            parameters: Parameters { c, ..parameters },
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
        check_normalization(normalization)?;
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
        self.shared.parameters.c
    }

    /// The order m.
    pub fn m(&self) -> usize {
        self.shared.parameters.m
    }

    /// The degree n.
    pub fn n(&self) -> usize {
        self.shared.parameters.n
    }

    /// Whether it is oblate, and not prolate.
    pub fn is_oblate(&self) -> bool {
        self.shared.parameters.oblate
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
        or_panic(alone(|value, slope| self.fill(&[x], value, slope)))
    }

    /// Sets `out[i]` to the angular function at `xs[i]`, as [`eval`](Self::eval) gives it.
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

    /// Writes the values, and the slopes unless `slopes` is empty, or gives an error if the system has
    /// no room for a table. It serves the bindings, and is outside the compatibility promise.
    #[doc(hidden)]
    pub fn fill(&self, xs: &[f64], values: &mut [f64], slopes: &mut [f64]) -> Result<(), Error> {
        match &self.angular {
            Angular::Tuned(psi) => fill_tuned(psi, |x| x.abs() <= 1.0, xs, values, slopes),
            Angular::General(inside, scale) => {
                let halves = inside.u.halves()?;
                let scale = scale.get_or_init(|| {
                    let (parameters, u) = (self.shared.parameters, &inside.u);
                    let centre = || inside.centre(halves);
                    let size = parameters.scale(self.normalization, || u.energy(), centre);
                    inside.signed(size, u.k)
                });
                inside.fill(halves, *scale, xs, values, slopes);
                Ok(())
            }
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
) -> Result<(), Error> {
    match *xs {
        [x] => psi.check_room_at(x)?,
        _ => psi.check_room()?,
    }
    match slopes.is_empty() {
        true => psi.eval_many(xs, values),
        false => psi.eval_many_with_derivative(xs, values, slopes),
    }
    for results in [values, slopes] {
        for (result, &x) in results.iter_mut().zip(xs) {
            *result = if valid(x) { *result } else { f64::NAN };
        }
    }
    Ok(())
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
