//! A table of pieces that cover [0, 1], or a stretch beyond 1, and its search.

use std::sync::OnceLock;

use pswf_special::internal::{Dd, Kernel, Lanes, Scaled, dispatch};

use super::cells::{Cells, LazyCells};
use super::fit::{Fit, Source};
use super::piece::{Piece, Scaling};
use crate::ode::taylor::State;
use crate::phase::waves::Wave;
use crate::solution::exterior::Exterior;
use crate::solution::interior::Interior;
use crate::solution::march::{Step, Stretch};

/// The step out from t = 0 goes no farther, so that psi cannot have decayed much in it.
const MOST_CENTRAL_STEP: f64 = 0.5;

/// The pieces in the order of the march, scaled to psi(1) = 1: its stretches, the waves, and inside one
/// step out from t = 0. Once it is built, no value needs memory that the system could refuse.
pub(crate) struct Table {
    /// -1 inside, +1 outside.
    heading: f64,
    /// It covers the x with `range.0 < x <= range.1`.
    range: (f64, f64),
    /// Piece i starts where `heading x` reaches `edges[i]`.
    pub(super) edges: Vec<f64>,
    cells: LazyCells,
    pub stretches: Vec<Stretch>,
    pub waves: Vec<Wave>,
    central: Option<Step>,
    /// The order n and the amplitude, which fix the waves.
    wave_data: (usize, Scaled),
    /// A place for the fit of each panel, made on first use: first the waves, then the stretches from
    /// number `first_growth` to the last on which psi grows.
    fits: Vec<OnceLock<Fit>>,
    first_growth: usize,
}

impl Table {
    pub fn inside(interior: Interior) -> Self {
        // A step out from t = 0 has exact parity, and keeps relative accuracy as x goes to 0.
        let (centre, start) = (interior.signed_centre(), Dd::default());
        let mut state = match interior.n % 2 {
            0 => State::new(centre.mantissa, 0.0, 1.0, centre.exponent),
            _ => State::new(0.0, centre.mantissa, 1.0, centre.exponent),
        };
        let polynomial = state.step(&interior.equation.at(start), 1.0, MOST_CENTRAL_STEP);
        let h = polynomial.length;

        let wave_data = (interior.n, interior.amplitude);
        let (stretches, waves) = (interior.stretches, interior.waves);
        let mut table = Self::new(-1.0, (-1.0, 1.0), stretches, waves, wave_data);
        // The pieces that it hides are left empty.
        let hidden = table.edges.iter_mut().rev().take_while(|edge| **edge > -h);
        hidden.for_each(|edge| *edge = -h);
        table.edges.push(-h);
        table.central = Some(Step {
            start,
            h,
            polynomial,
        });
        table
    }

    /// From 1 to `reach`, which is short of the far field.
    pub fn outside(exterior: Exterior, reach: f64) -> Self {
        let waves = exterior.waves_up_to(reach).collect();
        let amplitude = exterior.amplitude();
        Self::new(1.0, (1.0, reach), exterior.stretches, waves, (0, amplitude))
    }

    fn new(
        heading: f64,
        range: (f64, f64),
        mut stretches: Vec<Stretch>,
        waves: Vec<Wave>,
        wave_data: (usize, Scaled),
    ) -> Self {
        // Near t = 1 a piece can be narrower than the gap between doubles, so rounding matters.
        let edge = |start: Dd| match start.lo * heading > 0.0 {
            true => (start.hi * heading).next_up(),
            false => start.hi * heading,
        };
        stretches.shrink_to_fit();
        let mut edges = Vec::with_capacity(stretches.len() + waves.len() + 1);
        edges.extend(stretches.iter().map(|stretch| edge(stretch.start())));
        edges.extend(waves.iter().map(|wave| edge(wave.panel.start())));

        let grows = |stretch: &Stretch| matches!(stretch, Stretch::Growth(_));
        let first_growth = stretches.iter().position(grows).unwrap_or(stretches.len());
        let growths = stretches[first_growth..]
            .iter()
            .rposition(grows)
            .map_or(0, |last| last + 1);
        let fits = (0..waves.len() + growths)
            .map(|_| OnceLock::new())
            .collect();
        Self {
            heading,
            range,
            edges,
            cells: LazyCells::default(),
            stretches,
            waves,
            central: None,
            wave_data,
            fits,
            first_growth,
        }
    }

    /// The number of pieces.
    pub(super) fn len(&self) -> usize {
        self.edges.len()
    }

    /// Whether a point of this size is in it.
    #[inline(always)]
    pub fn covers(&self, size: f64) -> bool {
        self.range.0 < size && size <= self.range.1
    }

    /// Piece number `index`, or `None` past the last.
    #[inline(always)]
    pub(super) fn piece(&self, index: usize) -> Option<Piece<'_>> {
        let wave = index.wrapping_sub(self.stretches.len());
        Some(match (self.stretches.get(index), self.waves.get(wave)) {
            (Some(Stretch::Step(step)), _) => Piece::Step(step),
            (Some(Stretch::Growth(growth)), _) => {
                let place = &self.fits[self.waves.len() + index - self.first_growth];
                Piece::Growth(place.get_or_init(|| dispatch(Source::Growth(growth))))
            }
            (None, Some(source)) => {
                let ((n, amplitude), place) = (self.wave_data, &self.fits[wave]);
                Piece::Wave(place.get_or_init(|| dispatch(Source::Wave(source, n, amplitude))))
            }
            (None, None) => Piece::Step(self.central.as_ref().filter(|_| index < self.len())?),
        })
    }

    /// The cells for this many more `points`, if they pay by now.
    #[inline(always)]
    pub(super) fn cells(&self, points: usize) -> Option<&Cells> {
        self.cells
            .get(points, &self.edges, (self.heading * self.range.1).max(0.0))
    }

    /// The index of the piece for the size of `x`, or the number of pieces if none covers it.
    #[inline(always)]
    pub(super) fn find(&self, cells: Option<&Cells>, x: f64) -> usize {
        let found = cells.and_then(|cells| cells.piece(cells.of(x)));
        found.unwrap_or_else(|| self.search(x))
    }

    /// The same without cells.
    #[inline(never)]
    pub(super) fn search(&self, x: f64) -> usize {
        match self.covers(x.abs()) {
            true => self.edges[1..].partition_point(|&edge| edge <= self.heading * x.abs()),
            false => self.len(),
        }
    }

    #[inline(always)]
    fn piece_of(&self, x: f64) -> Piece<'_> {
        self.piece(self.find(self.cells(1), x))
            .expect("the table covers the point")
    }

    /// psi_n and psi_n' at an x whose size the table covers.
    pub fn at<const SLOPE: bool>(&self, scaling: Scaling, x: f64) -> (f64, f64) {
        dispatch(One::<SLOPE>(self, scaling, x))
    }

    /// psi(x) with its slope, for an x that the table covers.
    pub fn state(&self, x: f64) -> State<f64> {
        dispatch(StateAt(self, x))
    }
}

struct One<'a, const SLOPE: bool>(&'a Table, Scaling, f64);

impl<const SLOPE: bool> Kernel for One<'_, SLOPE> {
    type Output = (f64, f64);

    #[inline(always)]
    fn run<const FMA: bool>(self) -> (f64, f64) {
        let Self(table, scaling, x) = self;
        let [value, slope] = table
            .piece_of(x)
            .values::<FMA, SLOPE, 1>(scaling, Lanes([x]));
        (value[0], if SLOPE { slope[0] } else { 0.0 })
    }
}

struct StateAt<'a>(&'a Table, f64);

impl Kernel for StateAt<'_> {
    type Output = State<f64>;

    #[inline(always)]
    fn run<const FMA: bool>(self) -> State<f64> {
        let Self(table, x) = self;
        table.piece_of(x).state::<FMA>(x)
    }
}
