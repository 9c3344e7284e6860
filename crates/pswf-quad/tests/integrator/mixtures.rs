//! Random sums of waves and faults, whose integrals are known.

use pswf_quad::{Integral, Integrator};

use crate::support::{Draws, cases};

/// A wave, a chirp or a fault at `s`, with an antiderivative.
#[derive(Clone, Copy, Debug)]
struct Term {
    kind: usize,
    height: f64,
    s: f64,
    /// A frequency, a width or a power.
    p: f64,
}

impl Term {
    fn draw(draws: &mut Draws, a: f64, b: f64) -> Self {
        let kind = (8.0 * draws.next()) as usize;
        let p = match kind {
            0 | 1 => draws.decades(0.0, 3.5) / (b - a),
            2 => draws.decades(0.0, 3.5) / (b - a).powi(2),
            3 => draws.decades(-6.0, -1.0) * (b - a),
            _ => 2.3 * draws.next() - 0.8,
        };
        let height = if draws.next() < 0.6 {
            1.0
        } else {
            draws.decades(-12.0, 0.0)
        };
        let s = a + (b - a) * (1.1 * draws.next() - 0.05).clamp(0.0, 1.0);
        Self { kind, height, s, p }
    }

    /// Its value and its antiderivative.
    fn at(self, x: f64) -> [f64; 2] {
        let (d, p) = (x - self.s, self.p);
        let pair = match self.kind {
            0 | 1 => [(p * d).cos(), (p * d).sin() / p],
            2 => [
                2.0 * p.sqrt() * d * (p * d * d).cos(),
                (p * d * d).sin() / p.sqrt(),
            ],
            3 => [p / (d * d + p * p), (d / p).atan()],
            4 => [f64::from(d > 0.0), d.max(0.0)],
            5 => [d.abs(), 0.5 * d * d.abs()],
            6 if d == 0.0 => [f64::NEG_INFINITY, 0.0],
            6 => [d.abs().ln(), d * (d.abs().ln() - 1.0)],
            _ => [
                d.abs().powf(p),
                d.abs().powf(p + 1.0).copysign(d) / (p + 1.0),
            ],
        };
        pair.map(|y| self.height * y)
    }
}

/// An array of `N` mixtures, and one entry to which a test adds something.
#[derive(Debug)]
pub struct Trial<const N: usize> {
    pub a: f64,
    pub b: f64,
    pub tol: f64,
    pub entry: usize,
    terms: [Vec<Term>; N],
}

impl<const N: usize> Trial<N> {
    /// It has no faint peak, which no rule promises to find, and no power below -0.5, which doubles
    /// cannot follow to every tolerance.
    pub fn draw(draws: &mut Draws, a: f64, b: f64) -> Self {
        let is_fair = |term: &Term| term.p > -0.5 && (term.kind != 3 || term.height == 1.0);
        let terms = std::array::from_fn(|_| {
            let count = 1 + draws.below(3);
            std::iter::repeat_with(|| Term::draw(draws, a, b))
                .filter(is_fair)
                .take(count)
                .collect()
        });
        Self {
            a,
            b,
            tol: draws.decades(-9.0, -5.0),
            entry: draws.below(N),
            terms,
        }
    }

    pub fn draw_anywhere(draws: &mut Draws) -> Self {
        let a = [0.0, -draws.next(), 10.0 * draws.next()][draws.below(3)];
        let b = a + draws.decades(-1.0, 1.0);
        Self::draw(draws, a, b)
    }

    fn sum(&self, entry: usize, x: f64, which: usize) -> f64 {
        self.terms[entry].iter().map(|term| term.at(x)[which]).sum()
    }

    /// Integrates with the chosen entry changed to `change(x, its value)`. It gives the samples too.
    pub fn run(&self, change: impl Fn(f64, f64) -> f64) -> (Integral<[f64; N]>, Vec<f64>) {
        let mut samples = Vec::new();
        let f = |x: f64| {
            samples.push(x);
            let mut values = std::array::from_fn(|entry| self.sum(entry, x, 0));
            values[self.entry] = change(x, values[self.entry]);
            values
        };
        let outcome = Integrator::new()
            .tol(self.tol)
            .best_effort()
            .integrate(f, self.a, self.b);
        (
            outcome.unwrap_or_else(|error| panic!("{error}: {self:?}")),
            samples,
        )
    }

    /// The integral of one entry as it was drawn.
    pub fn exact(&self, entry: usize) -> f64 {
        self.sum(entry, self.b, 1) - self.sum(entry, self.a, 1)
    }

    /// The error of the chosen entry, if the change `added` this to its integral.
    pub fn error(&self, found: &Integral<[f64; N]>, added: f64) -> f64 {
        (found.value[self.entry] - self.exact(self.entry) - added).abs()
    }
}

/// `PROPTEST_CASES` sets the number of mixtures, and `--nocapture` shows the counts.
#[test]
fn the_estimate_holds_on_random_mixtures() {
    let cases = cases(1000);
    // Without and with a faint peak, which can hide between the samples of a larger term.
    let (mut counts, mut draws) = ([Counts::default(), Counts::default()], Draws(1961));
    for _ in 0..cases {
        let a = [0.0, -draws.next(), 10.0 * draws.next()][(3.0 * draws.next()) as usize];
        let b = a + draws.decades(-1.0, 1.0);
        let count = 1 + (4.0 * draws.next()) as usize;
        let terms: Vec<Term> = (0..count).map(|_| Term::draw(&mut draws, a, b)).collect();
        let sum = |x: f64, which: usize| terms.iter().map(|term| term.at(x)[which]).sum::<f64>();
        let tol = draws.decades(-11.0, -3.0);
        let found = Integrator::new()
            .tol(tol)
            .best_effort()
            .integrate(|x| sum(x, 0), a, b)
            .unwrap();
        let error = (found.value - (sum(b, 1) - sum(a, 1))).abs();
        // The antiderivatives round too, a wave's by its phase.
        let sizes = terms.iter().flat_map(|term| {
            [a, b].map(|x| term.at(x)[1].abs() + term.height * (b - a) * (1.0 + (b - a)))
        });
        let slack = 1e-14 * sizes.sum::<f64>();
        let (is_estimated, is_within) =
            (error <= found.error_estimate + slack, error <= tol + slack);
        let count =
            &mut counts[usize::from(terms.iter().any(|term| term.kind == 3 && term.height < 1.0))];
        count.mixtures += 1;
        count.above_estimate += usize::from(!is_estimated);
        count.silently_above_tol += usize::from(!is_within && found.shortfall.is_none());
        count.warnings += usize::from(found.shortfall.is_some());
    }
    println!("{counts:#?}");
    let [plain, faint] = counts;
    assert!(1000 * plain.above_estimate <= plain.mixtures && plain.silently_above_tol == 0);
    assert!(50 * faint.silently_above_tol <= faint.mixtures);
    assert!(200 * (plain.warnings + faint.warnings) <= cases);
}

#[derive(Debug, Default)]
struct Counts {
    mixtures: usize,
    above_estimate: usize,
    silently_above_tol: usize,
    warnings: usize,
}
