//! One infinite end: its scan, the spans that cover it, and its remainder.

use std::cmp::Ordering;
use std::f64::consts::PI;

use pswf_roots::Error;
use pswf_special::Cause;

use super::super::engine::{End, Form, LEAST_VALUES, Panel, Record, Run, Samples, Shape, Span};
use super::chirp::{self, FarProbes};
use super::octave::{Octave, STEADY};
use super::outlook::{Delay, Ending, Outlook, Reader};
use super::remainder::{MOST_SUMS, Table, stalled};
use super::scan::{Request, Scan};
use super::wave::{Wave, slows_down};

/// The rounds of a scan.
const MOST_ROUNDS: usize = 11;
/// The first zones beyond the bulk span this factor. After so many, each spans the square of the last.
const ZONES: (f64, usize) = (8.0, 3);
/// A smooth f that never dies is extrapolated from this many octaves before the end of its scan.
const LAST_OCTAVES: i32 = 12;
/// The octaves with which it starts: the fewest that can agree.
const FIRST_OCTAVES: usize = 3;
/// Once the sums agree to this share of the integral of |f|, the fade has removed all the waves.
const FADED: f64 = 1e-9;
/// A remainder may use this share of the allowed error.
const SHARE: f64 = 0.2;
/// Where the run itself is stuck with a larger error, it may have that, up to this share of the integral of |f|.
const STUCK: f64 = 1e-3;
/// A wave that slows down is followed for this many values.
const SLOWING: usize = 5000;
/// Sums that do not settle are followed for this many values, since a slow beat may yet turn them, and
/// for at most this many octaves after f has settled.
const PATIENCE: (usize, usize) = (30_000, 64);

#[derive(Clone, Copy, Default)]
struct Remainder {
    value: f64,
    error: f64,
    failure: Option<Cause>,
}

pub struct Ray {
    scan: Scan,
    /// The octaves of the first heights.
    first: Vec<f64>,
    /// The rounds that the scan has had, until it is over.
    rounds: Option<usize>,
    /// For each channel.
    outlooks: Vec<Outlook>,
    remainders: Vec<Remainder>,
    /// The samples of the scan.
    known: Record,
    /// The distance that the run covers.
    reach: f64,
    octaves: Vec<Octave>,
    /// For each channel, the octaves that it has taken, once it needs no more.
    done: Vec<Option<usize>>,
}

impl Ray {
    pub fn new(origin: f64, direction: f64, density: f64) -> Self {
        Self {
            scan: Scan::new(origin, direction),
            first: Scan::first_octaves(density),
            rounds: Some(0),
            outlooks: Vec::new(),
            remainders: Vec::new(),
            known: Record::default(),
            reach: 0.0,
            octaves: Vec::new(),
            done: Vec::new(),
        }
    }

    pub fn least_values(&self) -> usize {
        self.first.len() + LEAST_VALUES
    }

    /// Has its scan take in `x`, if that lies on it.
    pub fn look_at(&mut self, x: f64) {
        self.first.extend(self.scan.octave_of(x));
    }

    /// Adds the points that its scan wants next. It has none once it has its outlook.
    pub fn scan(&mut self, run: &mut Run, points: &mut Vec<f64>) -> Result<(), Error> {
        while let Some(round) = self.rounds {
            let request = match round {
                0 => Some(Request::Heights(std::mem::take(&mut self.first))),
                _ => self.read(
                    Some(round).filter(|&round| round < MOST_ROUNDS),
                    run.blind_rounds(),
                )?,
            };
            let start = points.len();
            self.rounds = request.as_ref().map(|_| round + 1);
            request.inspect(|request| self.scan.lay_out(request, points));
            // Each ray must be left the values for one span.
            let count = points.len() - start;
            if count > 0 && (round == 0 || run.affords((count + 2 * LEAST_VALUES) as f64)) {
                run.spend(count);
                return Ok(());
            }
            points.truncate(start);
            self.rounds = self.rounds.map(|_| MOST_ROUNDS);
        }
        Ok(())
    }

    /// Reads the outlook of each channel, or gives what the scan must have first.
    fn read(
        &mut self,
        rounds: Option<usize>,
        blind_rounds: usize,
    ) -> Result<Option<Request>, Error> {
        let (heights, form) = (self.scan.heights(), self.scan.heights().form);
        self.outlooks.clear();
        for channel in 0..form.channels {
            match Reader::new(&self.scan, channel, rounds).read() {
                Ok(outlook) => self.outlooks.push(outlook),
                Err(Delay::Wants(request)) => return Ok(Some(request)),
                Err(Delay::Refuses(error)) => return Err(error),
            }
        }
        let is_blank = |entry: usize| {
            form.channels_of(entry)
                .all(|channel| self.outlooks[channel].bulk.is_infinite())
        };
        let has_size = heights
            .riders()
            .is_some_and(|[_, sizes]| sizes.iter().any(|&size| size > 0.0));
        let looks_on =
            rounds == Some(1) && blind_rounds > 0 && !has_size && (0..form.entries()).any(is_blank);
        Ok(looks_on
            .then(Reader::blind)
            .or_else(|| self.read_far(rounds.is_some())))
    }

    /// Marks the chirps, or gives the probes that tell them if the scan `may_ask` for those.
    fn read_far(&mut self, may_ask: bool) -> Option<Request> {
        let mut all: Vec<FarProbes> = self
            .outlooks
            .iter()
            .filter_map(|outlook| Some(outlook.wave?.far_probes))
            .collect();
        all.sort_by(|a, b| a.partial_cmp(b).unwrap_or(Ordering::Equal));
        all.dedup();
        let samples = self.scan.far();
        if samples.len() != FarProbes::POINTS * all.len() {
            let distances = all.into_iter().flat_map(FarProbes::distances);
            return may_ask.then(|| Request::Far(distances.collect()));
        }
        for (channel, outlook) in self.outlooks.iter_mut().enumerate() {
            if let Some(wave) = &mut outlook.wave {
                let first = FarProbes::POINTS * all.partition_point(|&one| one < wave.far_probes);
                wave.is_chirp =
                    FarProbes::are_rough(samples.slice(first..first + FarProbes::POINTS), channel);
            }
        }
        None
    }

    pub fn take(&mut self, samples: Samples) -> Result<(), Error> {
        if samples.len() > 0 {
            self.scan.take(samples)
        } else {
            Ok(())
        }
    }

    /// Takes on the `form` of the latest values. An imaginary part that turns up late has died before the
    /// end of what is covered, or else the scan would have seen it.
    pub fn widen(&mut self, form: Form) -> Result<(), Error> {
        if self.rounds.is_some() {
            return self.scan.widen(form);
        }
        if self.outlooks.len() < form.channels {
            self.outlooks.resize(form.channels, Outlook::default());
            self.known.widen(form)?;
        }
        Ok(())
    }

    /// Whether the run has none of it yet.
    pub fn is_bare(&self) -> bool {
        self.reach == 0.0
    }

    /// The integral of a `channel` beyond what the run covers, and its error.
    pub fn remainder(&self, channel: usize) -> (f64, f64) {
        let remainder = self.remainders.get(channel).copied().unwrap_or_default();
        (remainder.value, remainder.error)
    }

    pub fn failure(&self, channel: usize) -> Option<(Cause, (f64, f64))> {
        let (cause, infinity) = (
            self.remainders.get(channel)?.failure?,
            self.scan.at(f64::INFINITY),
        );
        let from = if cause == Cause::Divergence {
            infinity
        } else {
            self.scan.at(self.reach)
        };
        Some((cause, (from.min(infinity), from.max(infinity))))
    }

    /// Finds the remainders from what the run has resolved, and gives it more range if they are not yet
    /// good enough. It tells whether it has.
    pub fn advance(&mut self, run: &mut Run) -> Result<bool, Error> {
        if self.is_bare() {
            return self.cover_head(run).map(|()| true);
        }
        self.done.resize(self.outlooks.len(), None);
        self.octaves.iter_mut().for_each(|octave| octave.read(run));
        let (bandlimit, is_steady) = self.bandlimit(run);
        let verdicts: Vec<(Remainder, bool)> = (0..self.outlooks.len())
            .map(|channel| self.judge(run, channel, bandlimit))
            .zip(&self.done)
            .map(|(verdict, done)| (verdict.0, verdict.1 && done.is_none()))
            .collect();
        let goes_on = verdicts.iter().any(|verdict| verdict.1);
        let count = self.octaves.len();
        let done = self
            .done
            .iter()
            .zip(&verdicts)
            .map(|(done, verdict)| done.or((goes_on && !verdict.1).then_some(count)));
        self.done = done.collect();
        let has_room = !run.held().1 && run.affords(bandlimit * self.reach / PI);
        let has_grown = goes_on
            && has_room
            && self.cover_octave(run, if is_steady { bandlimit } else { 0.0 })?;
        let settle = |&(mut remainder, is_open): &(Remainder, bool)| {
            if has_grown {
                // The run is to meet its own goal meanwhile.
                remainder.error = 0.0;
            } else if is_open {
                remainder.failure = Some(Cause::Evaluations);
            }
            remainder
        };
        self.remainders = verdicts.iter().map(settle).collect();
        Ok(has_grown)
    }

    /// Gives the run the span from the present reach to a `distance`, as a zone of its own.
    fn cover(
        &mut self,
        run: &mut Run,
        distance: f64,
        shape: Shape,
        keeps_samples: bool,
    ) -> Result<Option<u32>, Error> {
        let mut bounds = [self.reach, distance].map(|distance| self.scan.at(distance));
        let mut ends = [
            if self.is_bare() {
                End::Given
            } else {
                End::Seam
            },
            End::Seam,
        ];
        if self.scan.direction < 0.0 {
            bounds.reverse();
            ends.reverse();
        }
        let muted = self
            .done
            .iter()
            .any(Option::is_some)
            .then(|| self.done.iter().map(Option::is_some).collect());
        let origin = (!self.is_bare()).then_some(self.scan.origin);
        let zone = run.cover(
            &mut [Span {
                muted,
                ..Span::new(bounds, ends, shape)
            }],
            self.known.samples(),
            origin,
            keeps_samples,
        )?;
        self.reach = zone.map_or(self.reach, |_| distance);
        Ok(zone)
    }

    /// Covers it up to where f dies, or must be taken by octaves.
    fn cover_head(&mut self, run: &mut Run) -> Result<(), Error> {
        self.known = self.scan.all()?;
        let least = |part: fn(&Outlook) -> f64| {
            self.outlooks.iter().map(part).fold(f64::INFINITY, f64::min)
        };
        let far = |outlook: &Outlook| match outlook.ending {
            Ending::Dies => outlook.end,
            Ending::GoesOn => libm::scalbn(outlook.end, -LAST_OCTAVES),
            Ending::Diverges => 0.0,
        };
        let last = self
            .outlooks
            .iter()
            .map(far)
            .fold(0.0, f64::max)
            .min(least(|outlook| outlook.onset));
        let bulk = Some(least(|outlook| outlook.bulk))
            .filter(|bulk| bulk.is_finite())
            .unwrap_or(1.0);
        let bulk = bulk
            .min(if last > 0.0 { last } else { 1.0 })
            .max(Span::least_length(self.scan.origin));
        if self.cover(run, bulk, Shape::Plain, false)?.is_none() {
            return Err(Error::NoConvergence(
                "an integral whose max_evaluations ran out on the scan of its infinite range",
            ));
        }
        let (mut ratio, mut count, origin) = (ZONES.0, 0, self.scan.origin);
        while self.reach < last {
            let next = if self.reach * ratio * 2.0 < last {
                self.reach * ratio
            } else {
                last.max(2.0 * self.reach)
            };
            if self
                .cover(run, next, Shape::Graded { origin }, false)?
                .is_none()
            {
                return Ok(());
            }
            count += 1;
            ratio = if count < ZONES.1 {
                ratio
            } else {
                (ratio * ratio).min(1e60)
            };
        }
        let is_open =
            |outlook: &Outlook| outlook.ending != Ending::Diverges && outlook.end > self.reach;
        if self.outlooks.iter().any(is_open) {
            for _ in 0..FIRST_OCTAVES {
                self.cover_octave(run, 0.0)?;
            }
        }
        Ok(())
    }

    /// Gives the run one more octave, in which f is thought to have this `bandlimit`, if it can afford that.
    fn cover_octave(&mut self, run: &mut Run, bandlimit: f64) -> Result<bool, Error> {
        let distance = self.reach;
        let bounds = [distance, 2.0 * distance].map(|distance| self.scan.at(distance));
        let shape = Shape::for_wave(0.5 * bandlimit * distance);
        let zone = self.cover(run, 2.0 * distance, shape, true)?;
        self.octaves.extend(zone.map(|zone| Octave {
            zone,
            bounds,
            distance,
            spent: 0,
            sums: Vec::new(),
            bandlimit: None,
        }));
        Ok(zone.is_some())
    }

    /// The band limit that the next octave is likely to have, and whether the last two had the same.
    fn bandlimit(&mut self, run: &Run) -> (f64, bool) {
        let (mut before, mut last) = (0.0, 0.0);
        for octave in &mut self.octaves {
            let found = octave
                .bandlimit
                .unwrap_or_else(|| octave.panels(run).map(Panel::frequency).fold(0.0, f64::max));
            (octave.bandlimit, before, last) = (Some(found), last, found);
        }
        match before == 0.0 || last < STEADY * before {
            true => (last.max(before), true),
            false => (last * (last / before), false),
        }
    }

    /// The remainder of a `channel`, and whether another octave may improve it.
    fn judge(&self, run: &Run, channel: usize, bandlimit: f64) -> (Remainder, bool) {
        let (outlook, total) = (self.outlooks[channel], run.totals[channel]);
        let mut remainder = Remainder {
            error: f64::INFINITY,
            ..Remainder::default()
        };
        let fail = |remainder: Remainder, cause: Cause| {
            (
                Remainder {
                    failure: Some(cause),
                    ..remainder
                },
                false,
            )
        };
        match outlook.ending {
            Ending::Dies
                if self.done[channel]
                    .and_then(|count| self.octaves.get(count))
                    .map_or(self.reach, |next| next.distance)
                    >= outlook.end =>
            {
                return (Remainder::default(), false);
            }
            Ending::Diverges => return fail(remainder, Cause::Divergence),
            _ => {}
        }
        // Only the octaves beyond where f has settled count, unless the run could never get there.
        let own = &self.octaves[..self.done[channel].unwrap_or(self.octaves.len())];
        let reach = own
            .last()
            .map_or(self.reach, |octave| 2.0 * octave.distance);
        let is_too_far = outlook.settled > reach
            && (own.len() < self.octaves.len()
                || !run.affords(bandlimit * (outlook.settled - reach) / PI));
        let settled =
            own.partition_point(|octave| !is_too_far && octave.distance < outlook.settled);
        let octaves = &own[settled.max(own.len().saturating_sub(MOST_SUMS))..];
        let under_way = match outlook.wave {
            Some(wave) if wave.is_chirp => chirp::under_way(own, wave.crests.power),
            _ => Some(0),
        };
        let counted = &own[under_way.map_or(own.len(), |index| index.max(settled))..];
        let spent: usize = counted.iter().map(|octave| octave.spent).sum();
        let is_tired = spent > PATIENCE.0 && counted.len() > 4;
        let Table {
            sums,
            size,
            limit,
            mean,
        } = Table::of(octaves, channel);
        // The rounding errors of f grow with the distance, so an earlier limit may be the best there is.
        let stalled = is_tired
            .then(|| stalled(counted, channel))
            .flatten()
            .filter(|best| best.1 < FADED * size);
        let (value, error) = stalled.unwrap_or(limit);
        let is_settled = outlook.wave.is_none_or(|wave| {
            wave.has_bent(octaves, channel) && (spent > SLOWING || !slows_down(octaves))
        });
        let error = under_way
            .filter(|_| is_settled)
            .map_or(f64::INFINITY, |_| error);
        remainder.value = value;
        let allowed = SHARE * total.allowed.max(total.stuck.min(STUCK * total.size));
        let is_known = error <= allowed.max(4.0 * total.scatter());

        if is_too_far && (is_known || is_tired) {
            return fail(remainder, Cause::Evaluations);
        }
        if (is_known || is_tired || error < FADED * size) && outlook.ending == Ending::GoesOn {
            let objection = |wave: Wave| wave.objection(run, octaves, channel, &sums, allowed);
            match outlook.wave.and_then(objection) {
                // More periods may decide it.
                Some(Cause::Tail) if !is_tired => return (remainder, true),
                Some(cause) if is_known || cause == Cause::Divergence => {
                    return fail(remainder, cause);
                }
                _ => {}
            }
        }
        let lost = outlook.wave.map_or(0.0, |wave| wave.lost(reach, mean));
        remainder.error = error + lost;
        if lost > allowed {
            return match is_known && !run.affords(bandlimit * (outlook.end - reach) / PI) {
                true => fail(remainder, Cause::Evaluations),
                false => (remainder, true),
            };
        }
        let is_over = own.len() - settled > PATIENCE.1 || 2.0 * reach > outlook.end;
        match outlook.ending {
            _ if is_known => (remainder, false),
            Ending::GoesOn if is_over || stalled.is_some() => fail(remainder, Cause::Tail),
            _ => (remainder, true),
        }
    }
}
