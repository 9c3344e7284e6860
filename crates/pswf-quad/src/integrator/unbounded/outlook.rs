//! What a scan shows of one channel: where f has its bulk, and how it ends.

use std::iter::successors;

use pswf_roots::Error;

use super::super::engine::Samples;
use super::chirp::FarProbes;
use super::envelope::{self, Height};
use super::scan::{PROBE, Request, Scan, third_difference};
use super::wave::Wave;
use crate::shared::sum::largest;

/// f has died where its mass is below this share of the largest.
const DEAD: f64 = 1e-17;
/// A wave has died at the first share, since terms that cancel may leave that much of it for ever. It is cut
/// off if it has the second just before, and has come back if it has the third further out.
const DEAD_WAVE: (f64, f64, f64) = (4e-15, 1e-13, 1e-12);
/// An f that is 0 and comes back beyond this distance has overflowed: x^4 does so from 1e77 on.
const COMEBACK: f64 = 1e70;
/// Its bulk starts where its mass first stops rising, at this share of the largest or more.
const BULK: f64 = 1e-3;
/// One that dies within this factor of its bulk has no tail to speak of.
const BRIEF: f64 = 4096.0;
/// From this distance on, an f that drops to 0 or NaN at once has overflowed: x^12 does so there.
const OVERFLOW: f64 = 1e25;
/// It drops at once if the last sample is within this many octaves, and has this share of the largest mass.
const SUDDEN: (f64, f64) = (0.3, 1e-14);
/// Probes are this many octaves apart, for the second number of octaves around where they are dense.
/// Further off, they are the third share of the excess apart.
const PROBES: (f64, f64, f64) = (3.0, 36.0, 0.4);
/// A probe is rough if its third difference is above this share of f. That of x^-8 is 1e-9.
const ROUGH: f64 = 2.5e-9;
/// Roughness is that of terms that cancel if it is below this share of f there, and stays below the second
/// share of the largest f within the third factor of the distance.
const CANCELS: (f64, f64, f64) = (1e-3, 1e-11, 1e7);
/// A wave makes at least this many probes rough.
const LEAST_ROUGH: usize = 3;
/// Doubles hold the phase of a wave up to this many times the distance at which it starts. Some
/// libraries give NaN sooner, but not before the second factor.
const WAVE_REACH: (f64, f64) = (2e13, 6e4);
/// An inner integral is reliable if its error is below this share of its integral of |f|, and has met its
/// goal if it is below the second.
const RELIABLE: (f64, f64) = (1e-4, 1e-9);
/// A stretch that needs a closer look gets this many heights.
const CLOSER: f64 = 96.0;
/// While f is 0 at every sample, it gets more: from one octave to another, so many in each.
const BLIND: [(f64, f64, f64); 3] = [
    (-40.01, -6.0, 16.0),
    (-6.01, 20.0, 64.0),
    (20.01, 70.0, 16.0),
];

#[derive(Clone, Copy, Default)]
pub struct Outlook {
    /// The distance at which f has its bulk, or a wave starts. It is infinite if f is 0 everywhere.
    pub bulk: f64,
    /// From here on f is a wave or noise, and must be taken an octave at a time.
    pub onset: f64,
    /// From here on it may be extrapolated.
    pub settled: f64,
    /// From here on it is dead, or else beyond reach.
    pub end: f64,
    pub ending: Ending,
    pub wave: Option<Wave>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Ending {
    #[default]
    Dies,
    GoesOn,
    Diverges,
}

/// Why there is no outlook yet.
pub enum Delay {
    Wants(Request),
    Refuses(Error),
}

/// Reads one channel of a scan.
pub struct Reader<'a> {
    scan: &'a Scan,
    channel: usize,
    /// From the origin outwards.
    heights: Vec<Height>,
    /// The rounds of samples that the scan has had, unless it may have no more.
    rounds: Option<usize>,
}

impl<'a> Reader<'a> {
    pub fn new(scan: &'a Scan, channel: usize, rounds: Option<usize>) -> Self {
        let (samples, behind) = (scan.heights(), (scan.direction * scan.origin).max(0.0));
        let height = |i: usize| {
            let (distance, f) = (
                (samples.points[i] - scan.origin).abs(),
                samples.channel(channel)[i],
            );
            // An inner integral that has met its goal may still be no more than its own error.
            let is_zero = samples
                .riders()
                .is_some_and(|[errors, sizes]| f.abs() <= errors[i].min(RELIABLE.1 * sizes[i]));
            Height {
                distance,
                f: if is_zero { 0.0 } else { f },
                reach: behind + distance,
            }
        };
        let reliable = scan
            .outwards(samples.len())
            .filter(|&i| is_reliable(samples, i));
        let mut heights: Vec<Height> = reliable.map(height).collect();
        let born = heights.iter().position(|height| height.f != 0.0);
        let comes_back = |&i: &usize| {
            heights[i].distance > COMEBACK
                && heights[i - 2..i].iter().all(|height| height.f == 0.0)
                && heights[i].f != 0.0
        };
        let comeback = born.and_then(|born| (born + 3..heights.len()).find(comes_back));
        heights.truncate(comeback.unwrap_or(heights.len()));
        Self {
            scan,
            channel,
            heights,
            rounds,
        }
    }

    /// The heights for an f that is 0 at all the first.
    pub fn blind() -> Request {
        let stretches = BLIND.map(|(from, to, density)| Scan::between(from, to, density));
        Request::Heights(stretches.into_iter().flatten().collect())
    }

    /// Asks for more samples, if the scan may have them.
    fn want(&self, request: impl FnOnce() -> Request) -> Result<(), Delay> {
        self.rounds.map_or(Ok(()), |_| Err(Delay::Wants(request())))
    }

    /// Asks for more heights between one and the next, if they are far apart.
    fn look_closer(&self, index: usize) -> Result<(), Delay> {
        let [from, to] = [index, index + 1].map(|i| self.heights[i].distance.log2());
        match to - from > SUDDEN.0 {
            true => self.want(|| {
                Request::Heights(
                    Scan::between(from, to, CLOSER / (to - from).max(12.0))
                        .skip(1)
                        .collect(),
                )
            }),
            false => Ok(()),
        }
    }

    /// The indices of the bulk and of the last sample at which f is alive, and the largest mass.
    fn life(heights: &[Height], dead: f64) -> Option<(usize, usize, f64)> {
        let mass = |i: usize| {
            Some(heights[i].mass().min(f64::MAX))
                .filter(|_| heights[i].f.is_finite())
                .unwrap_or(0.0)
        };
        let most = (0..heights.len()).map(mass).fold(0.0, f64::max);
        let last = (0..heights.len()).rfind(|&i| mass(i) > dead * most)?;
        let is_crest = |i: usize| mass(i) >= BULK * most && mass(i) * (1.0 + BULK) >= mass(i + 1);
        Some(((0..last).find(|&i| is_crest(i)).unwrap_or(last), last, most))
    }

    pub fn read(&self) -> Result<Outlook, Delay> {
        let heights = &self.heights[..];
        let mut outlook = Outlook {
            bulk: f64::INFINITY,
            onset: f64::INFINITY,
            ..Outlook::default()
        };
        let Some((bulk, last, most)) = Self::life(heights, DEAD) else {
            return Ok(outlook);
        };
        let next = heights.get(last + 1);
        outlook.bulk = heights[bulk].distance;
        outlook.end = next.unwrap_or(&heights[last]).distance;
        let is_gradual = next
            .is_some_and(|next| next.f.is_finite() && (next.f != 0.0 || next.distance < OVERFLOW))
            || (next.is_some() && heights[last].mass() < SUDDEN.1 * most);
        let first = heights
            .iter()
            .position(|height| height.mass() > DEAD * most)
            .unwrap_or(0);
        // A bulk far out may be that of a wave that has been growing, or of one that is cut off.
        let is_brief = outlook.end < BRIEF * outlook.bulk && outlook.bulk < BRIEF * BRIEF;
        if !(is_gradual && is_brief) {
            let from = if is_gradual { first } else { 0 };
            if let Some(outlook) = self.read_probes(outlook, from, last, most)? {
                return Ok(outlook);
            }
        }
        if is_gradual {
            // It is not to be integrated up to a sample that is not finite.
            if next.is_some_and(|next| !next.f.is_finite()) {
                outlook.end = heights[last].distance;
            }
            outlook.settled = if is_brief {
                outlook.end
            } else {
                envelope::of_smooth(&heights[bulk.saturating_sub(2)..=last])
            };
            return Ok(outlook);
        }
        if let Some(next) = next {
            self.look_closer(last)?;
            let has_blown_up = next.f.is_infinite() && bulk + 1 >= last;
            if next.distance < OVERFLOW && !has_blown_up {
                return Err(self.refusal(last + 1));
            }
        }
        let tail = &heights[..=last];
        (outlook.end, outlook.settled) = (tail[last].distance, envelope::of_smooth(tail));
        outlook.ending = if diverges(tail) {
            Ending::Diverges
        } else {
            Ending::GoesOn
        };
        outlook.bulk = outlook.bulk.min(outlook.settled.max(1.0));
        Ok(outlook)
    }

    fn refusal(&self, index: usize) -> Delay {
        let (samples, distance) = (self.scan.heights(), self.heights[index].distance);
        let index = samples
            .points
            .iter()
            .position(|x| (x - self.scan.origin).abs() == distance);
        Delay::Refuses(samples.refusal(index.unwrap_or(0)))
    }

    /// Each probe where f is finite and not 0: its distance, its third difference, and that as a share of f.
    fn probes(&self) -> Vec<(f64, f64, f64)> {
        let samples = self.scan.probes();
        let probe = |index: usize| {
            let own = samples.slice(PROBE.len() * index..PROBE.len() * (index + 1));
            let (x, f) = (own.points, own.channel(self.channel));
            let size = largest(f);
            // An exponential or a Gaussian is steep, but its logarithm is smooth.
            let difference = third_difference(x, |i| f[i] - f[0])
                .min(size * third_difference(x, |i| (f[i] / f[0]).ln()));
            let difference = (difference - own.error(0)).max(0.0);
            let is_sound = size > f64::MIN_POSITIVE && size.is_finite() && is_reliable(own, 0);
            is_sound.then(|| {
                (
                    (x[0] - self.scan.origin).abs(),
                    difference,
                    difference / size,
                )
            })
        };
        self.scan
            .outwards(samples.len() / PROBE.len())
            .filter_map(probe)
            .collect()
    }

    /// The outlook of a tail that is a wave or noise. f is alive at the heights `from` one to the `last`.
    fn read_probes(
        &self,
        mut outlook: Outlook,
        from: usize,
        last: usize,
        most: f64,
    ) -> Result<Option<Outlook>, Delay> {
        let heights = &self.heights[..];
        if self.scan.probes().len() == 0 && self.rounds.is_some_and(|rounds| rounds < 3) {
            // They are dense around the scale of 1, and around the bulk of an f that dies.
            let bulk = if from > 0 { outlook.bulk.log2() } else { 0.0 };
            let beyond = |octave: f64| octave.abs().min((octave - bulk).abs()) - PROBES.1;
            let next = |&octave: &f64| Some(octave + PROBES.0.max(PROBES.2 * beyond(octave)));
            // One round of them serves all the channels.
            let alive = if self.scan.heights().form.channels == 1 {
                [from, last]
            } else {
                [0, heights.len() - 1]
            };
            let [first, last] = alive.map(|i| heights[i].distance.log2());
            self.want(|| {
                Request::Probes(
                    successors(Some(first), next)
                        .take_while(|&octave| octave <= last)
                        .collect(),
                )
            })?;
        }
        let mut probes = self.probes();
        let index_at = |distance: f64| heights.partition_point(|height| height.distance < distance);
        // Between one feature and the next, f may be dead for a while.
        let mut largest = 0.0;
        let is_alive: Vec<bool> = heights
            .iter()
            .map(|height| {
                largest = if height.f.is_finite() {
                    height.mass().max(largest)
                } else {
                    largest
                };
                height.mass() > DEAD * largest
            })
            .collect();
        let is_near_life = |index: usize| {
            is_alive[index.saturating_sub(2)..(index + 2).min(heights.len())].contains(&true)
        };
        probes.retain(|probe| probe.0 <= heights[last].distance && is_near_life(index_at(probe.0)));
        let is_rough = |probe: &(f64, f64, f64)| probe.2 > ROUGH;

        // Terms that cancel far out leave nothing of f, so it is extrapolated from before there.
        let height = |from: f64, to: f64| {
            let finite = heights[index_at(from)..index_at(to)]
                .iter()
                .filter(|height| height.f.is_finite());
            finite.fold(0.0, |most: f64, height| most.max(height.f.abs()))
        };
        let cancels = |pair: &&[(f64, f64, f64)]| {
            let (clean, rough) = (pair[0].0, pair[1].0);
            let mut next = probes
                .iter()
                .filter(|probe| probe.0 >= rough)
                .take(LEAST_ROUGH);
            let is_faint =
                |probe: &(f64, f64, f64)| probe.1 < CANCELS.1 * height(rough / CANCELS.2, rough);
            // A wave that only just roughens a probe is plain in the heights, unless it is faint.
            let around = &heights[index_at(clean)..index_at(2.0 * rough)];
            let is_falling = |two: &[Height]| (0.0..1.0).contains(&(two[1].f / two[0].f));
            !is_rough(&pair[0])
                && is_rough(&pair[1])
                && pair[1].2 < CANCELS.0
                && next.all(is_faint)
                && around.windows(2).all(is_falling)
                && height(rough, OVERFLOW * rough) <= height(clean, rough)
        };
        if let Some(pair) = probes.windows(2).find(cancels) {
            let clean = &heights[..index_at(pair[0].0)];
            if let Some((bulk, last, _)) =
                Self::life(clean, DEAD).filter(|life| life.1 + 1 == clean.len())
            {
                let settled = envelope::of_smooth(&clean[bulk.saturating_sub(2)..=last])
                    .max(clean[bulk].distance);
                (outlook.bulk, outlook.onset, outlook.settled) =
                    (clean[bulk].distance, settled, settled);
                (outlook.end, outlook.ending) = (BRIEF * pair[1].0, Ending::GoesOn);
                return Ok(Some(outlook));
            }
        }

        // The last run of rough probes. A square wave may make one or two in it look smooth.
        let mut rough = (0..probes.len())
            .rev()
            .filter(|&i| is_rough(&probes[i]))
            .collect::<Vec<usize>>();
        let run = rough
            .windows(2)
            .position(|pair| pair[0] - pair[1] > 3)
            .map_or(rough.len(), |gap| gap + 1);
        rough.truncate(run);
        let is_falling = heights[last].mass() < BULK * most;
        if run < LEAST_ROUGH || (is_falling && probes[rough[0]].0 < outlook.bulk) {
            return Ok(None);
        }
        let start = probes[rough[run - 1]].0;
        let before = rough[run - 1]
            .checked_sub(1)
            .map_or(start / 8.0, |i| probes[i].0);
        let [low, high] = [before, start].map(f64::log2);
        if high - low > 2.0 * PROBES.0 {
            let density = (12.0 / (high - low)).min(1.0 / PROBES.0);
            self.want(|| {
                Request::Probes(Scan::between(low, high - 1.0, density).skip(1).collect())
            })?;
        }
        let base = if is_falling {
            start.max(outlook.bulk)
        } else {
            start
        };
        let base = base.max(self.scan.direction * self.scan.origin / WAVE_REACH.1);
        let [near, far] = [before, WAVE_REACH.0 * base].map(index_at);
        if index_at(BRIEF * base) < index_at(base) + 24
            || far < index_at(WAVE_REACH.0 * base / BRIEF) + 16
        {
            let octave = base.log2();
            self.want(|| {
                Request::Heights(Scan::between(octave - 2.9, octave + 45.0, 3.0).collect())
            })?;
        }
        (outlook.bulk, outlook.onset) = (
            outlook.bulk.min(before.max(start / 8.0)),
            before.max(start / 8.0),
        );
        if is_falling {
            outlook.onset = outlook.onset.max(outlook.bulk.min(base));
        }

        // It is alive for as long as its phase can be followed, or until it dies before that.
        let within = &heights[..far];
        let broken = within[near..]
            .iter()
            .position(|height| !height.f.is_finite())
            .map(|i| near + i);
        let within = &within[..broken.unwrap_or(far)];
        let Some((_, last, most)) = Self::life(within, DEAD_WAVE.0).filter(|life| life.1 > near)
        else {
            return Ok(None);
        };
        // A wave may be near a zero at its last few samples.
        let dies = last + 4 < within.len();
        if dies
            && heights[far..]
                .iter()
                .any(|height| height.f.is_finite() && height.mass() > DEAD_WAVE.2 * most)
        {
            return Ok(None);
        }
        if let Some(index) = broken.filter(|&i| !dies && heights[i].distance < WAVE_REACH.1 * base)
        {
            return Err(self.refusal(index));
        }
        outlook.end = within[(last + 4).min(within.len() - 1)].distance;
        outlook.ending = if dies { Ending::Dies } else { Ending::GoesOn };
        let recent = within[last.saturating_sub(3)..=last]
            .iter()
            .map(Height::mass)
            .fold(0.0, f64::max);
        let Some(crests) = envelope::of_wave(&within[near..=last]) else {
            outlook.settled = outlook.end;
            return Ok(Some(outlook));
        };
        let (distance, roughness) = (within[last].distance, probes[rough[run - 1]].2);
        outlook.wave = Some(Wave {
            crests,
            far_probes: FarProbes::new(start, roughness, distance),
            is_chirp: false,
            cut: (dies && recent > DEAD_WAVE.1 * most).then_some((2.0 * recent / distance, recent)),
        });
        let is_passed = |height: &&Height| {
            height.f.is_finite()
                && height.mass() > DEAD_WAVE.0 * most
                && crests.line.is_passed_by(height)
        };
        outlook.settled = crests.settled;
        if let Some(passed) = heights[far..].iter().find(is_passed) {
            (outlook.settled, outlook.end, outlook.ending) =
                (passed.distance, passed.distance, Ending::GoesOn);
        }
        Ok(Some(outlook))
    }
}

/// Whether a sample has digits to speak of. An inner integral far out may have run out of values.
fn is_reliable(samples: Samples, index: usize) -> bool {
    samples.riders().is_none_or(|[errors, sizes]| {
        errors[index] <= RELIABLE.0 * sizes[index] || !samples.channel(0)[index].is_finite()
    })
}

/// Whether the mass of a smooth f has stopped falling by the last of its `heights`.
fn diverges(heights: &[Height]) -> bool {
    let last = heights[heights.len() - 1];
    let count = heights
        .iter()
        .rev()
        .take_while(|height| height.distance > last.distance.sqrt().min(last.distance / 4.0))
        .count();
    let (earlier, far) = heights.split_at(heights.len() - (count + 1).min(heights.len()));
    let most = |heights: &[Height]| {
        heights
            .iter()
            .map(Height::mass)
            .filter(|mass| !mass.is_nan())
            .fold(0.0, f64::max)
    };
    match far.iter().all(|height| height.f * last.f.signum() > 0.0) {
        true => last.mass() >= (1.0 - 1e-9) * most(far),
        false => most(far) > 0.5 * most(earlier),
    }
}
