//! Samples that are kept.

use std::ops::Range;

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

    /// The samples of `head` as they are, and then those of `old` and `new` in the order of x. Those of
    /// `old` are in order already.
    pub fn joined(head: Samples, old: Samples, new: Samples) -> Result<Self, Error> {
        let (len, form) = (head.len() + old.len() + new.len(), head.form);
        if len == 0 {
            return Ok(Self::default());
        }
        let runs = runs(old.points, new.points);
        let mut data = reserved(len * (1 + form.rows()))?;
        let mut add = |head: &[f64], old: &[f64], new: &[f64]| {
            data.extend_from_slice(head);
            let mut next = 0;
            for (before, run) in &runs {
                data.extend_from_slice(&old[std::mem::replace(&mut next, *before)..*before]);
                data.extend_from_slice(&new[run.clone()]);
            }
            data.extend_from_slice(&old[next..]);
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

/// The runs of `new` in the order of their values, each with the number of `old` ones that come before it.
fn runs(old: &[f64], new: &[f64]) -> Vec<(usize, Range<usize>)> {
    let (mut runs, mut before) = (Vec::<(usize, Range<usize>)>::new(), 0);
    let mut add = |index: usize| {
        if old.get(before).is_some_and(|&x| x <= new[index]) {
            before += old[before..].partition_point(|&x| x <= new[index]);
        }
        match runs.last_mut() {
            Some((last, run)) if *last == before && run.end == index => run.end += 1,
            _ => runs.push((before, index..index + 1)),
        }
    };
    if new.is_sorted() {
        (0..new.len()).for_each(&mut add);
    } else {
        let mut indices: Vec<usize> = (0..new.len()).collect();
        indices.sort_by(|&i, &j| new[i].total_cmp(&new[j]));
        indices.into_iter().for_each(&mut add);
    }
    runs
}
