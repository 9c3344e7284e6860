//! The four rules that the engine keeps, each on random mixtures, alone and as an entry of an array.

use pswf_quad::Cause;

use crate::mixtures::Trial;
use crate::support::{Draws, cases};

/// Runs a check, which gives what it found amiss, on single mixtures and on arrays of three.
macro_rules! assert_holds {
    ($check:ident, $usual:expr, $seed:expr) => {{
        let (mut draws, mut faults) = (Draws($seed), Vec::new());
        for _ in 0..cases($usual) {
            faults.extend($check::<1>(&mut draws).err());
            faults.extend($check::<3>(&mut draws).err());
        }
        assert!(
            faults.is_empty(),
            "{} faults: {:#?}",
            faults.len(),
            &faults[..faults.len().min(4)]
        );
    }};
}

type Verdict = Result<(), String>;

fn require(holds: bool, text: impl FnOnce() -> String) -> Verdict {
    if holds { Ok(()) } else { Err(text()) }
}

/// Uniform on [-1, 1), and always the same at one x.
fn noise(x: f64) -> f64 {
    Draws(x.to_bits()).between(-1.0, 1.0)
}

/// A box or a smooth hump, which is 0 beyond its `radius`.
#[derive(Debug)]
struct Feature {
    centre: f64,
    radius: f64,
    area: f64,
    is_box: bool,
}

impl Feature {
    /// It has a height near 1 or more, and an area of at least 100 times `floor`.
    fn draw(draws: &mut Draws, centre: f64, radius: f64, floor: f64) -> Self {
        let area = (floor * draws.decades(2.0, 3.0)).max(radius);
        Self {
            centre,
            radius,
            area,
            is_box: draws.next() < 0.5,
        }
    }

    /// It covers one of the `samples` and no other, so the run is the same until it comes there.
    fn on_one_of(draws: &mut Draws, samples: &[f64], trial: [f64; 2], floor: f64) -> Self {
        let (centre, room) = lone_sample(draws, samples, trial);
        Self::draw(draws, centre, 0.5 * room, floor)
    }

    fn at(&self, x: f64) -> f64 {
        let u = (x - self.centre) / self.radius;
        self.area / self.radius
            * match () {
                () if u.abs() >= 1.0 => 0.0,
                () if self.is_box => 0.5,
                () => 15.0 / 16.0 * (1.0 - u * u).powi(2),
            }
    }

    /// Whether it is found when it is added to the chosen entry, along with noise of some `size`.
    fn is_found<const N: usize>(&self, trial: &Trial<N>, size: f64) -> Verdict {
        let (found, _) = trial.run(|x, y| y + size * noise(x) + self.at(x));
        let error = trial.error(&found, self.area);
        require(error < 0.1 * self.area, || {
            let cause = found.shortfall.map(|missed| missed.cause);
            format!("off by {error:e}, {cause:?}, noise {size:e}: {self:?} {trial:?}")
        })
    }
}

/// One of the `samples`, and its distance from the others and from the `ends`. Early ones are favoured,
/// since their panels are the likeliest to have failed. There are many doubles within that distance.
fn lone_sample(draws: &mut Draws, samples: &[f64], ends: [f64; 2]) -> (f64, f64) {
    let tries = (0..1000).map(|_| {
        let early = [46, 300, samples.len()][draws.below(3)].min(samples.len());
        let x = samples[draws.below(early)];
        let others = samples.iter().chain(&ends).filter(|&&other| other != x);
        (
            x,
            others
                .map(|other| (other - x).abs())
                .fold(f64::MAX, f64::min),
        )
    });
    { tries }
        .find(|&(x, room)| room > 1e-11 * x.abs() + 1e-30)
        .unwrap()
}

#[test]
fn a_feature_on_any_sample_is_not_lost() {
    fn check<const N: usize>(draws: &mut Draws) -> Verdict {
        let trial = Trial::<N>::draw_anywhere(draws);
        let (_, samples) = trial.run(|_, y| y);
        Feature::on_one_of(draws, &samples, [trial.a, trial.b], trial.tol).is_found(&trial, 0.0)
    }
    assert_holds!(check, 100, 11);
}

#[test]
fn noise_excuses_no_more_than_its_size() {
    fn check<const N: usize>(draws: &mut Draws) -> Verdict {
        let trial = Trial::<N>::draw_anywhere(draws);
        let area = trial.tol * draws.decades(-2.0, 2.0);
        let size = area / (trial.b - trial.a);
        let (_, samples) = trial.run(|x, y| y + size * noise(x));
        Feature::on_one_of(draws, &samples, [trial.a, trial.b], area.max(trial.tol))
            .is_found(&trial, size)
    }
    assert_holds!(check, 30, 21);
}

/// Whether noise of some `size` takes at most `times` the values that the trial takes without, and `more`.
fn is_cheap<const N: usize>(trial: &Trial<N>, size: f64, times: usize, more: usize) -> Verdict {
    let [quiet, noisy] =
        [0.0, size].map(|size| trial.run(|x, y| y + size * noise(x)).0.evaluations);
    require(noisy <= times * quiet + more, || {
        format!("{noisy} values for {quiet}, noise {size:e}: {trial:?}")
    })
}

/// A trial, and a size of noise well below its tolerance.
fn faint_noise<const N: usize>(draws: &mut Draws) -> (Trial<N>, f64) {
    let trial = Trial::draw_anywhere(draws);
    let size = trial.tol * draws.decades(-4.0, -1.5) / (trial.b - trial.a);
    (trial, size)
}

/// A trial, and a size of noise that would take 1e8 values or more to average out.
fn loud_noise<const N: usize>(draws: &mut Draws) -> (Trial<N>, f64) {
    let mut trial = Trial::draw_anywhere(draws);
    trial.tol = draws.decades(-10.0, -9.0);
    let size = trial.tol * draws.decades(4.0, 5.0) / (trial.b - trial.a);
    (trial, size)
}

#[test]
fn noise_below_the_tolerance_does_no_harm() {
    fn check<const N: usize>(draws: &mut Draws) -> Verdict {
        let (trial, size) = faint_noise::<N>(draws);
        let (found, _) = trial.run(|x, y| y + size * noise(x));
        let error = trial.error(&found, 0.0);
        require(found.shortfall.is_none() && error <= trial.tol, || {
            format!(
                "off by {error:e}, {:?}, noise {size:e}: {trial:?}",
                found.shortfall
            )
        })
    }
    assert_holds!(check, 50, 22);
}

#[test]
fn noise_below_the_tolerance_is_left_alone() {
    fn check<const N: usize>(draws: &mut Draws) -> Verdict {
        let (trial, size) = faint_noise::<N>(draws);
        is_cheap(&trial, size, 3, 1000)
    }
    assert_holds!(check, 50, 22);
}

#[test]
fn noise_above_the_tolerance_is_reported_with_an_estimate_that_holds() {
    fn check<const N: usize>(draws: &mut Draws) -> Verdict {
        let (trial, size) = loud_noise::<N>(draws);
        let (found, _) = trial.run(|x, y| y + size * noise(x));
        let (error, estimate) = (trial.error(&found, 0.0), found.entry_estimates[trial.entry]);
        let cause = found.shortfall.map(|missed| missed.cause);
        // The error is a random sum, and the estimate some multiple of its standard deviation.
        let is_estimated = error <= 2.0 * estimate && estimate <= 10.0 * size * (trial.b - trial.a);
        require(cause == Some(Cause::Noise) && is_estimated, || {
            format!("off by {error:e} for {estimate:e}, {cause:?}, noise {size:e}: {trial:?}")
        })
    }
    assert_holds!(check, 30, 23);
}

#[test]
fn noise_above_the_tolerance_is_reported_soon() {
    fn check<const N: usize>(draws: &mut Draws) -> Verdict {
        let (trial, size) = loud_noise::<N>(draws);
        is_cheap(&trial, size, 5, 10_000)
    }
    assert_holds!(check, 30, 23);
}

#[test]
fn many_steps_are_no_noise() {
    fn check<const N: usize>(draws: &mut Draws) -> Verdict {
        let trial = Trial::<N>::draw_anywhere(draws);
        let (teeth, shift) = (draws.decades(1.0, 2.3).round(), draws.next());
        let (length, height) = (trial.b - trial.a, draws.decades(-2.0, 0.0));
        let saw = |x: f64| height * (teeth * (x - trial.a) / length + shift).fract();
        let (found, _) = trial.run(|x, y| y + saw(x));
        let error = trial.error(&found, 0.5 * height * length);
        require(found.shortfall.is_none() && error <= trial.tol, || {
            format!(
                "off by {error:e}, {:?}, {teeth} teeth of {height} from {shift}: {trial:?}",
                found.shortfall
            )
        })
    }
    assert_holds!(check, 15, 24);
}

#[test]
fn no_gap_is_wide() {
    fn check<const N: usize>(draws: &mut Draws) -> Verdict {
        let trial = Trial::<N>::draw_anywhere(draws);
        let (found, mut samples) = trial.run(|_, y| y);
        assert_eq!(found.evaluations, samples.len());
        let mean = (trial.b - trial.a) / samples.len() as f64;
        samples.extend([trial.a, trial.b]);
        samples.sort_by(f64::total_cmp);
        let wide = samples
            .windows(2)
            .find(|pair| pair[1] - pair[0] > 8.0 * mean);
        require(wide.is_none(), || {
            format!("{wide:?}, where the mean is {mean}: {trial:?}")
        })
    }
    assert_holds!(check, 150, 31);
}

#[test]
fn a_feature_in_the_middle_is_found() {
    fn check<const N: usize>(draws: &mut Draws) -> Verdict {
        let trial = Trial::<N>::draw_anywhere(draws);
        let radius = (trial.b - trial.a) * draws.decades(-8.0, -2.0);
        Feature::draw(draws, 0.5 * (trial.a + trial.b), radius, trial.tol).is_found(&trial, 0.0)
    }
    assert_holds!(check, 50, 41);
}

#[test]
fn a_feature_at_0_is_found() {
    fn check<const N: usize>(draws: &mut Draws) -> Verdict {
        let (a, b) = (-draws.decades(-1.0, 1.0), draws.decades(-1.0, 1.0));
        let (trial, radius) = (Trial::<N>::draw(draws, a, b), draws.decades(-8.0, -2.0));
        Feature::draw(draws, 0.0, radius, trial.tol).is_found(&trial, 0.0)
    }
    assert_holds!(check, 50, 42);
}

#[test]
fn an_entry_whose_samples_are_all_0_is_looked_for_at_every_scale() {
    fn check<const N: usize>(draws: &mut Draws) -> Verdict {
        let decades = draws.between(2.0, 8.0);
        let [a, b] = [-1.0, 1.0].map(|sign| sign * draws.decades(decades, decades + 1.0));
        let distance = draws.decades(0.0, decades - 1.0);
        let centre = [a + distance, -distance, distance, b - distance][draws.below(4)];
        let (feature, entry) = (
            Feature::draw(draws, centre, 0.2 * distance, 0.0),
            draws.below(N),
        );
        let f = |x: f64| -> [f64; N] {
            std::array::from_fn(|k| {
                if k == entry {
                    feature.at(x)
                } else {
                    (x / b).cos()
                }
            })
        };
        let outcome = pswf_quad::Integrator::new().rtol(1e-4).integrate(f, a, b);
        let share = outcome.map(|found| found.value[entry] / feature.area);
        require(
            share.as_ref().is_ok_and(|share| (share - 1.0).abs() < 1e-4),
            || format!("{share:?} of {feature:?} on [{a}, {b}], as entry {entry} of {N}"),
        )
    }
    assert_holds!(check, 30, 43);
}

#[test]
fn a_lone_sample_that_is_not_finite_is_no_error() {
    fn check<const N: usize>(draws: &mut Draws) -> Verdict {
        let trial = Trial::<N>::draw_anywhere(draws);
        let (_, samples) = trial.run(|_, y| y);
        let (hole, _) = lone_sample(draws, &samples, [trial.a, trial.b]);
        let value = [f64::NAN, f64::INFINITY, f64::NEG_INFINITY][draws.below(3)];
        let (found, _) = trial.run(|x, y| if x == hole { value } else { y });
        let is_right =
            (0..N).all(|entry| (found.value[entry] - trial.exact(entry)).abs() <= trial.tol);
        require(found.shortfall.is_none() && is_right, || {
            format!(
                "{value} at {hole} gives {:?}, {:?}: {trial:?}",
                found.value, found.shortfall
            )
        })
    }
    assert_holds!(check, 50, 44);
}
