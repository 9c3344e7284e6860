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

    /// The samples of `head` as they are, and then those of `old` and `new` in the order of x. Those of
    /// `old` are in order already.
    pub fn joined(head: Samples, old: Samples, new: Samples) -> Result<Self, Error> {
        let (len, form) = (head.len() + old.len() + new.len(), head.form);
        if len == 0 {
            return Ok(Self::default());
        }
        let (mut data, order) = (
            reserved(len * (1 + form.rows()))?,
            order(old.points, new.points),
        );
        let mut add = |head: &[f64], old: &[f64], new: &[f64]| {
            data.extend_from_slice(head);
            if order.is_empty() {
                return [old, new]
                    .iter()
                    .for_each(|row| data.extend_from_slice(row));
            }
            let pick = |&i: &usize| *old.get(i).unwrap_or_else(|| &new[i - old.len()]);
            data.extend(order.iter().map(pick));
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

/// The indices of `old` and then `new` in the order of their values, or none if that is their own.
fn order(old: &[f64], new: &[f64]) -> Vec<usize> {
    let (len, is_sorted) = (old.len() + new.len(), new.is_sorted());
    if is_sorted
        && old
            .last()
            .zip(new.first())
            .is_none_or(|(last, first)| last <= first)
    {
        return Vec::new();
    }
    if !is_sorted {
        let mut order: Vec<usize> = (0..len).collect();
        let value = |&i: &usize| *old.get(i).unwrap_or_else(|| &new[i - old.len()]);
        order.sort_by(|i, j| value(i).total_cmp(&value(j)));
        return order;
    }
    let (mut order, mut next) = (Vec::with_capacity(len), 0);
    for (index, &x) in new.iter().enumerate() {
        let count = old[next..].iter().take_while(|&&other| other <= x).count();
        order.extend(next..next + count);
        order.push(old.len() + index);
        next += count;
    }
    order.extend(next..old.len());
    order
}
