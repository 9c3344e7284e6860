//! The concentration of a taper is its eigenvalue under the kernel sin(2 pi W d) / (pi d), where d
//! is the distance between two samples. One row gives it, and that at the peak loses least.

use std::f64::consts::PI;

use pswf_special::internal::{Dd, Kernel, dispatch, sin_cos_turns};

use super::block::{BLOCK, sum};

/// The kernel of one band, which all its tapers share.
pub(super) struct Sinc {
    band: Dd,
    /// sin(2 pi W d) and cos(2 pi W d), from d = 1 to the end of a block or of the taper.
    sines: [f64; BLOCK],
    cosines: [f64; BLOCK],
}

impl Sinc {
    /// The kernel for `len` samples and the half-width `band`.
    pub fn new(len: usize, band: Dd) -> Self {
        let (sines, cosines) = ([0.0; BLOCK], [0.0; BLOCK]);
        let mut sinc = Self {
            band,
            sines,
            cosines,
        };
        dispatch(Tabulate(&mut sinc, len));
        sinc
    }

    /// The concentration of `values`, which is `odd` or even.
    pub fn concentration(&self, values: &[f64], odd: bool, peak: usize) -> f64 {
        let after = dispatch(Side(self, &values[peak + 1..]));
        // The samples before the peak, nearest first, are those after its mirror image.
        let before = dispatch(Side(self, &values[values.len() - peak..]));
        let sides = if odd { after - before } else { after + before };
        (self.band * 2.0 + sides.hi / (PI * values[peak]))
            .hi
            .clamp(0.0, 1.0)
    }
}

/// The distance of the sample at place `i` of the first block.
#[inline(always)]
fn distance(i: usize) -> f64 {
    f64::from(i as i32 + 1)
}

/// Fills this many sines and cosines.
struct Tabulate<'a>(&'a mut Sinc, usize);

impl Kernel for Tabulate<'_> {
    type Output = ();

    #[inline(always)]
    fn run<const FMA: bool>(self) {
        let Self(sinc, count) = self;
        for i in 0..count.min(BLOCK) {
            let turns = sinc.band * distance(i);
            (sinc.sines[i], sinc.cosines[i]) = sin_cos_turns::<FMA>(turns.hi, turns.lo);
        }
    }
}

/// The sum of v sin(2 pi W d) / d over samples at d = 1, 2, ...
struct Side<'a>(&'a Sinc, &'a [f64]);

impl Kernel for Side<'_> {
    type Output = Dd;

    #[inline(always)]
    fn run<const FMA: bool>(self) -> Dd {
        let (Self(sinc, values), mut total, mut terms) = (self, Dd::default(), [0.0; BLOCK]);
        for (index, block) in values.chunks(BLOCK).enumerate() {
            // Each angle is that at the start of its block, plus one from the table.
            let start = (index * BLOCK) as f64;
            let turns = sinc.band * start;
            let (sine, cosine) = sin_cos_turns::<FMA>(turns.hi, turns.lo);
            for (i, v) in block.iter().enumerate() {
                let wave = sine * sinc.cosines[i] + cosine * sinc.sines[i];
                terms[i] = v * wave / (start + distance(i));
            }
            total = total + sum(&mut terms, block.len());
        }
        total
    }
}
