//! Samples that are kept.

use pswf_roots::Error;
use pswf_special::internal::reserved;

use super::samples::{Form, Samples};

#[derive(Clone, Debug, Default)]
pub struct Record {
    /// The points, and then each row of values.
    data: Vec<f64>,
    len: usize,
    form: Form,
}

impl Record {
    pub fn of(samples: Samples) -> Result<Self, Error> {
        Self::joined(samples, Samples::default(), Samples::default())
    }

    /// Some `samples` that may be in any order, in the order of x.
    fn put_in_order(samples: Samples) -> Result<Self, Error> {
        let (len, form, points) = (samples.len(), samples.form, samples.points);
        let mut order: Vec<usize> = (0..len).collect();
        order.sort_by(|&i, &j| points[i].total_cmp(&points[j]));
        let mut data = reserved(len * (1 + form.rows()))?;
        for row in [points]
            .into_iter()
            .chain((0..form.rows()).map(|row| samples.row(row)))
        {
            data.extend(order.iter().map(|&i| row[i]));
        }
        Ok(Self { data, len, form })
    }

    /// The samples of `head` as they are, and then those of `old` and `new` in the order of x. Those of
    /// `old` are in order already.
    pub fn joined(head: Samples, old: Samples, new: Samples) -> Result<Self, Error> {
        let (len, form) = (head.len() + old.len() + new.len(), head.form);
        if len == 0 {
            return Ok(Self::default());
        }
        let in_order = match new.points.is_sorted() {
            true => None,
            false => Some(Self::put_in_order(new)?),
        };
        let new = in_order.as_ref().map_or(new, Self::samples);
        let (mut data, turns) = (
            reserved(len * (1 + form.rows()))?,
            turns(old.points, new.points),
        );
        let mut add = |head: &[f64], old: &[f64], new: &[f64]| {
            let mut append = |part: &[f64]| match *part {
                [] => {}
                [one] => data.push(one),
                _ => data.extend_from_slice(part),
            };
            append(head);
            let mut from = [0, 0];
            for &to in turns.iter().chain([&[old.len(), new.len()]]) {
                append(&old[from[0]..to[0]]);
                append(&new[from[1]..to[1]]);
                from = to;
            }
        };
        add(head.points, old.points, new.points);
        (0..form.rows()).for_each(|row| add(head.row(row), old.row(row), new.row(row)));
        Ok(Self { data, len, form })
    }

    /// The samples of `old` and `new` in the order of x. Those of `old` are in order already.
    pub fn sorted(old: Samples, new: Samples) -> Result<Self, Error> {
        Self::joined(new.slice(0..0), old, new)
    }

    pub fn samples(&self) -> Samples<'_> {
        let (points, rows) = self.data.split_at(self.len);
        Samples::new(points, rows, self.form)
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.data)
    }

    /// Takes on a `form` with more channels, in which all its values are 0.
    pub fn widen(&mut self, form: Form) -> Result<(), Error> {
        let len = self.len * (1 + form.rows());
        let mut data = reserved(len)?;
        data.extend_from_slice(&self.data);
        data.resize(len, 0.0);
        (self.data, self.form) = (data, form);
        Ok(())
    }
}

/// A merge takes some of `old` and then some of `new`, turn after turn. This is how far it has come in
/// both after each turn but the last, which takes all the rest.
fn turns(old: &[f64], new: &[f64]) -> Vec<[usize; 2]> {
    let (mut turns, mut i, mut j) = (Vec::new(), 0, 0);
    while let (Some(&last), Some(&next)) = (old.last(), new.get(j))
        && next < last
    {
        i += old[i..].iter().take_while(|&&x| x <= next).count();
        j += 1 + new[j + 1..].iter().take_while(|&&x| x < old[i]).count();
        turns.reserve((new.len() - j).min(old.len() - i) + 1);
        turns.push([i, j]);
    }
    turns
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::integrator::engine::samples::jitter;

    #[test]
    fn a_merge_is_a_stable_sort_that_keeps_each_value_with_its_point() {
        let form = Form {
            channels: 1,
            ..Form::default()
        };
        for seed in 0..600 {
            // Few distinct points, so that there are ties.
            let (split, len) = (seed % 7, seed % 7 + seed % 11);
            let point = |i: usize| (9.0 * jitter(seed as f64, i as f64 + 0.1)).floor();
            let mut points: Vec<f64> = (0..len).map(point).collect();
            points[..split].sort_by(f64::total_cmp);
            if seed % 3 > 0 {
                points[split..].sort_by(f64::total_cmp);
            }
            let values: Vec<f64> = (0..len).map(|i| i as f64).collect();
            let pairs = |samples: Samples| -> Vec<(f64, f64)> {
                let values = samples.channel(0).iter().copied();
                samples.points.iter().copied().zip(values).collect()
            };
            let samples = Samples::new(&points, &values, form);
            let mut expected = pairs(samples);
            expected.sort_by(|a, b| a.0.total_cmp(&b.0));
            let (old, new) = samples.split_at(split);
            assert_eq!(pairs(Record::sorted(old, new).unwrap().samples()), expected);
        }
    }
}
