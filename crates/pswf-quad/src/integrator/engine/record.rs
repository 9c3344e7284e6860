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
        let is_merged = new.points.is_sorted()
            && (old.points.last())
                .zip(new.points.first())
                .is_none_or(|(last, first)| last <= first);
        let order = (!is_merged).then(|| merged(old.points, new.points));
        let mut data = reserved(len * (1 + form.rows()))?;
        let mut add = |head: &[f64], old: &[f64], new: &[f64]| {
            data.extend_from_slice(head);
            match &order {
                Some(order) => {
                    let pick = |&i: &usize| *old.get(i).unwrap_or_else(|| &new[i - old.len()]);
                    data.extend(order.iter().map(pick));
                }
                None => [old, new].iter().for_each(|row| data.extend(*row)),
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

/// The indices of `old` and then `new`, in the order of their values.
fn merged(old: &[f64], new: &[f64]) -> Vec<usize> {
    let mut order = Vec::with_capacity(old.len() + new.len());
    let mut next = 0;
    let mut add = |index: usize| {
        while old.get(next).is_some_and(|&x| x <= new[index]) {
            order.push(next);
            next += 1;
        }
        order.push(old.len() + index);
    };
    if new.is_sorted() {
        (0..new.len()).for_each(&mut add);
    } else {
        let mut indices: Vec<usize> = (0..new.len()).collect();
        indices.sort_by(|&i, &j| new[i].total_cmp(&new[j]));
        indices.into_iter().for_each(&mut add);
    }
    order.extend(next..old.len());
    order
}
