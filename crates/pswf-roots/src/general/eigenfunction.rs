//! The solution u that is regular at y = 0 and at y = 1.
//!
//! There can be a barrier at either end, and u grows from the end across it. So one march starts from
//! each, and they meet in the well between. The second counts in 1 - y.

use std::sync::OnceLock;

use pswf_eigen::internal::{Jacobi, Means};
use pswf_special::Error;
use pswf_special::internal::{Dd, Scaled, beta, kept};

use super::equation::{Equation, State};
use super::march::{Node, Table};

/// The second march goes this share of a wave past the junction, so that a root there is not lost.
const OVERLAP: f64 = 1e-4;

/// u for the weight y^b (1 - y)^a and s = c^2, with `k` roots in (0, 1). It has u(0) = 1.
#[derive(Debug)]
pub struct Eigenfunction {
    matrix: Jacobi,
    pub(super) k: usize,
    pub(super) kappa: Dd,
    means: OnceLock<Means>,
    halves: OnceLock<Box<Halves>>,
}

/// u on [0, 1].
#[derive(Debug)]
pub(super) struct Halves {
    lower: Table,
    upper: Table,
    junction: f64,
    /// u(1), since the upper march starts from 1.
    pub end_value: Scaled,
}

/// One of the two marches.
pub(super) struct Course {
    pub equation: Equation,
    pub start: Node,
    pub end: f64,
}

impl Eigenfunction {
    /// Finds kappa, in time and memory that grow like k + c. It needs a > -1, b >= -1/2 and c >= 0.
    ///
    /// # Errors
    ///
    /// The solver failed, or the system has no room.
    pub fn new(a: f64, b: f64, c: impl Into<Dd>, k: usize) -> Result<Self, Error> {
        let matrix = Jacobi::new(a, b, c.into());
        Ok(Self::known(matrix, k, matrix.kappa(k)?))
    }

    /// The same with its `kappa` already found.
    pub(super) fn known(matrix: Jacobi, k: usize, kappa: Dd) -> Self {
        Self {
            matrix,
            k,
            kappa,
            means: OnceLock::new(),
            halves: OnceLock::new(),
        }
    }

    /// The size of the mean of u under the weight, over that of u(0).
    pub fn mean_over_centre(&self) -> Scaled {
        self.means().of_u.rounded().abs()
    }

    pub(super) fn means(&self) -> &Means {
        self.means
            .get_or_init(|| self.matrix.means(self.k, self.kappa))
    }

    /// The integral of the weight.
    pub(super) fn mass(&self) -> f64 {
        beta(self.matrix.a, self.matrix.b)
    }

    /// The integral of u^2 times the weight.
    pub(super) fn energy(&self) -> Scaled {
        self.means().of_square.rounded() * self.mass()
    }

    pub(super) fn halves(&self) -> Result<&Halves, Error> {
        let halves = kept(&self.halves, || {
            let table = |course: Course| Table::new(course.equation, course.start, course.end);
            let [lower, upper] = self.courses().map(table);
            let (lower, upper) = (lower?, upper?);
            let junction = lower.last();
            let end_value = end_value(junction, upper.at(Dd::sum(1.0, -junction.z)));
            Ok(Box::new(Halves {
                lower,
                upper,
                junction: junction.z,
                end_value,
            }))
        });
        halves.map(Box::as_ref)
    }

    /// The march from y = 0, and the one from y = 1.
    pub(super) fn courses(&self) -> [Course; 2] {
        let (Jacobi { a, b, s, .. }, y) = (self.matrix, self.junction());
        let course = |own: f64, kappa: Dd, s: Dd, end: f64| Course {
            equation: Equation {
                p: [0.0, 1.0, -1.0],
                q: [Dd::sum(own, 1.0), -(Dd::sum(a, b) + 2.0)],
                t: [kappa.scaled(0.25), s.scaled(-0.25), Dd::default()],
            },
            start: Node::new(0.0, State::new(1.0, 0.0)),
            end,
        };
        let overlap = OVERLAP * y * (1.0 - y) / (self.k + 1) as f64;
        [
            course(b, self.kappa, s, y),
            course(a, self.kappa - s, -s, 1.0 - y + overlap),
        ]
    }

    /// The bottom of the well, where (b - (a + b) y)^2 - y (1 - y) (kappa - s y) is least. u oscillates
    /// where that is negative. Raising a and b to 1/2 keeps it off the ends, where a march cannot stop.
    fn junction(&self) -> f64 {
        let (a, b) = (self.matrix.a.max(0.5), self.matrix.b.max(0.5));
        let (kappa, s) = (self.kappa.hi, self.matrix.s.hi);
        let (linear, square) = (2.0 * b * (a + b) + kappa, (a + b).powi(2) + kappa + s);
        let y = linear / (square + (square * square - 3.0 * s * linear).max(0.0).sqrt());
        // With no kappa or s the well is here, and they only move it away from its end.
        y.min((b / (a + b)).max(0.5))
    }
}

/// The factor that takes the `upper` march to the lower one at the `junction`, by least squares.
pub(super) fn end_value(junction: Node, upper: State) -> Scaled {
    let (lower, weight) = (junction.state, junction.length * junction.length);
    let product = lower.value * upper.value - lower.slope * upper.slope * weight;
    let square = upper.value * upper.value + upper.slope * upper.slope * weight;
    Scaled::new(product / square, lower.exponent - upper.exponent)
}

impl Halves {
    /// u and du/dy, from y and 1 - y.
    #[inline(always)]
    pub fn at(&self, y: Dd, complement: Dd) -> State {
        let (table, z, sign, factor) = match y.hi <= self.junction {
            true => (&self.lower, y, 1.0, 1.0.into()),
            false => (&self.upper, complement, -1.0, self.end_value),
        };
        let mut state = table.at(z).times(factor);
        state.slope *= sign;
        state
    }
}
