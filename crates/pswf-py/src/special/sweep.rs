//! The loop over arrays. It asks for each distinct function once, with its neighbours in degree, and
//! gives it its points in batches.

use std::collections::HashMap;
use std::time::{Duration, Instant};

use pswf_quad::Error;
use pswf_quad::requests::Run;
use pyo3::prelude::*;

use super::function::{Key, Kind, Stop};
use super::layout::{CV, INPUTS, Layout, OUT, Offsets, X};

/// The most points in one call of the library: few enough for Ctrl-C, at microseconds each.
const BATCH: usize = 1 << 15;
/// A run of this many points is a batch by itself, and is not copied.
const LEAST_RUN: usize = 512;
/// The most degrees in one call of the library, likewise.
const MOST_DEGREES: usize = 64;
/// How often Ctrl-C is looked for. That takes the GIL, which a busy thread gives up only after 5 ms.
const PATIENCE: Duration = Duration::from_millis(100);

/// Writes all the values, and the slopes if the function has points. Returns what to warn of.
pub fn fill(
    kind: Kind,
    layout: &Layout,
    inputs: [&[f64]; INPUTS],
    [values, slopes]: [&mut [f64]; 2],
) -> Result<Option<String>, Stop> {
    let mut clock = Clock(Instant::now());
    let key_of = |entry: usize| {
        let offsets = layout.entries.offsets(entry);
        kind.key(std::array::from_fn(|i| inputs[i][offsets[i]]))
    };
    let Groups { mut groups, next } = Groups::new(layout.entries.count(), key_of, &mut clock)?;
    let mut writer = Writer {
        function: None,
        x: inputs[X],
        values,
        slopes,
        waiting: Vec::new(),
        scratch: Default::default(),
        clock,
    };
    let (mut complaint, runs) = (None, layout.runs.count());
    let rank = |group: &Group| group.key.map(Key::rank);
    groups.sort_unstable_by_key(rank);
    let follows = |a: &Group, b: &Group| rank(a).map(|(c, m, n)| (c, m, n + 1)) == rank(b);
    let neighbours = groups
        .chunk_by(follows)
        .flat_map(|all| all.chunks(MOST_DEGREES));
    for (degrees, j) in neighbours.flat_map(|some| (0..some.len()).map(move |j| (some, j))) {
        let Group {
            key,
            first: mut entry,
            ..
        } = degrees[j];
        writer.function = match writer.function.take() {
            Some((run, _)) if j > 0 => Some((run, j)),
            _ => key
                .map(|key| key.request().run(degrees.len()))
                .transpose()?
                .map(|run| (run, 0)),
        };
        loop {
            let offsets = layout.entries.offsets(entry);
            if let (None, Some(key), Some((run, _))) = (&complaint, key, &mut writer.function) {
                complaint = key.complaint(run.chi(j)?, inputs[CV][offsets[CV]]);
            }
            for run in 0..runs {
                let start = |more: Offsets| [X, OUT].map(|i| offsets[i] + more[i]);
                let start = start(layout.runs.offsets(run));
                writer.take(start, layout.run_len)?;
            }
            entry = next[entry];
            if entry == 0 {
                break;
            }
        }
        writer.flush()?;
    }
    Ok(complaint)
}

/// The entries that name one function, or none.
struct Group {
    key: Option<Key>,
    first: usize,
    last: usize,
}

struct Groups {
    groups: Vec<Group>,
    /// The entry that follows each in its group, or 0 after the last.
    next: Vec<usize>,
}

impl Groups {
    /// Refuses any entry that is out of range, before the work on the others begins.
    fn new(
        entries: usize,
        key_of: impl Fn(usize) -> Result<Option<Key>, Stop>,
        clock: &mut Clock,
    ) -> Result<Self, Stop> {
        let no_room = |_| Error::OutOfMemory(entries.saturating_mul(size_of::<Group>()));
        let (mut groups, mut next) = (Vec::<Group>::new(), Vec::new());
        next.try_reserve_exact(entries).map_err(no_room)?;
        let (mut known, mut current) = (HashMap::new(), 0);
        for entry in 0..entries {
            if entry % BATCH == 0 {
                let coming = BATCH.min(entries - entry);
                known.try_reserve(coming).map_err(no_room)?;
                groups.try_reserve(coming).map_err(no_room)?;
                clock.look()?;
            }
            let key = key_of(entry)?;
            if groups.get(current).is_none_or(|group| group.key != key) {
                current = *known.entry(key).or_insert(groups.len());
            }
            next.push(0);
            if let Some(group) = groups.get_mut(current) {
                next[std::mem::replace(&mut group.last, entry)] = entry;
            } else {
                key.map_or(Ok(()), |key| key.request().check())?;
                let (first, last) = (entry, entry);
                groups.push(Group { key, first, last });
            }
        }
        Ok(Self { groups, next })
    }
}

/// Gathers the short runs of one function into batches, and puts the results in their places.
struct Writer<'a> {
    /// A run of degrees and the index of one of them, or `None` where the results are NaN.
    function: Option<(Run, usize)>,
    x: &'a [f64],
    values: &'a mut [f64],
    /// Empty for chi.
    slopes: &'a mut [f64],
    /// The place in the results of each point that is in the first of `scratch`.
    waiting: Vec<usize>,
    /// Points, values and slopes.
    scratch: [Vec<f64>; 3],
    clock: Clock,
}

impl Writer<'_> {
    /// Takes a run, by its starts in x and in the results.
    fn take(&mut self, [x, out]: [usize; 2], len: usize) -> Result<(), Stop> {
        let points = &self.x[x..x + len];
        if len < LEAST_RUN {
            self.scratch[0].extend(points);
            self.waiting.extend(out..out + len);
            return match self.waiting.len() < BATCH {
                true => Ok(()),
                false => self.flush(),
            };
        }
        let results = self.values[out..out + len]
            .chunks_mut(BATCH)
            .zip(self.slopes[out..out + len].chunks_mut(BATCH));
        for (points, (values, slopes)) in points.chunks(BATCH).zip(results) {
            evaluate(&mut self.function, points, values, slopes)?;
            self.clock.look()?;
        }
        Ok(())
    }

    fn flush(&mut self) -> Result<(), Stop> {
        let [points, values, slopes] = &mut self.scratch;
        if points.is_empty() {
            return Ok(());
        }
        values.resize(points.len(), 0.0);
        slopes.resize(points.len(), 0.0);
        evaluate(&mut self.function, points, values, slopes)?;
        points.clear();
        for (place, (&value, &slope)) in self.waiting.drain(..).zip(values.iter().zip(&*slopes)) {
            self.values[place] = value;
            if let Some(result) = self.slopes.get_mut(place) {
                *result = slope;
            }
        }
        self.clock.look()
    }
}

fn evaluate(
    function: &mut Option<(Run, usize)>,
    points: &[f64],
    values: &mut [f64],
    slopes: &mut [f64],
) -> Result<(), Error> {
    let Some((run, j)) = function else {
        values.fill(f64::NAN);
        slopes.fill(f64::NAN);
        return Ok(());
    };
    run.fill(*j, points, values, slopes)
}

/// When Ctrl-C was last looked for.
struct Clock(Instant);

impl Clock {
    fn look(&mut self) -> Result<(), Stop> {
        if self.0.elapsed() > PATIENCE {
            let signals = Python::try_attach(|py| py.check_signals());
            signals.transpose().map_err(Stop::Python)?;
            self.0 = Instant::now();
        }
        Ok(())
    }
}
