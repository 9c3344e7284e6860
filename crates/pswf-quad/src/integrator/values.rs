//! What f returns, laid out for the engine.

use pswf_roots::Error;
use pswf_special::internal::out_of_range;

use super::engine::{Form, Samples};
use crate::shared::sum::{Integrand, Scalar};

/// The values of one call of f.
#[derive(Default)]
pub(super) struct Values {
    pub rows: Vec<f64>,
    pub form: Form,
}

impl Values {
    pub fn at<'a>(&'a self, points: &'a [f64]) -> Samples<'a> {
        Samples::new(points, &self.rows, self.form)
    }

    /// Empties it, with room for `len` doubles.
    fn clear(&mut self, len: usize) -> Result<(), Error> {
        self.rows.clear();
        (self.rows.try_reserve(len))
            .map_err(|_| Error::OutOfMemory(len.saturating_mul(size_of::<f64>())))
    }

    /// Takes the values of a function of one point.
    pub fn one_by_one<T: Integrand>(
        &mut self,
        f: &mut impl FnMut(f64) -> T,
        points: &[f64],
    ) -> Result<(), Error> {
        let (count, entries) = (points.len(), T::DOUBLES / T::WIDTH);
        self.clear(T::DOUBLES * count)?;
        (self.form.channels, self.form.is_complex) = (T::DOUBLES, T::WIDTH == 2);
        if T::DOUBLES == 1 {
            let double = |&x: &f64| {
                let mut double = 0.0;
                f(x).take_apart(&mut |part| double = part);
                double
            };
            self.rows.extend(points.iter().map(double));
            return Ok(());
        }
        self.rows.resize(T::DOUBLES * count, 0.0);
        for (index, &x) in points.iter().enumerate() {
            let mut double = 0;
            f(x).take_apart(&mut |part| {
                self.rows[(double / T::WIDTH + double % T::WIDTH * entries) * count + index] = part;
                double += 1;
            });
        }
        Ok(())
    }

    /// Takes some `numbers`: the first entry at each of `count` points, then the second, and so on.
    /// They count as real until one has an imaginary part.
    pub fn of_many<T: Scalar>(&mut self, numbers: &[T], count: usize) -> Result<(), Error> {
        if !numbers.len().is_multiple_of(count) {
            let given = format!("{} numbers for {count} points", numbers.len());
            return Err(out_of_range(
                "f(x)",
                given,
                "as many numbers for each point, in every call",
            ));
        }
        let is_complex = |any: bool, number: &T| any | (number.part(T::PARTS - 1) != 0.0);
        self.form.is_complex |= T::PARTS == 2 && numbers.iter().fold(false, is_complex);
        let parts = 1 + usize::from(self.form.is_complex);
        self.clear(parts * numbers.len())?;
        self.rows
            .extend(numbers.iter().map(|number| number.part(0)));
        if self.form.is_complex {
            self.rows
                .extend(numbers.iter().map(|number| number.part(T::PARTS - 1)));
        }
        self.form.channels = parts * (numbers.len() / count);
        Ok(())
    }

    /// The same, where f must give one number for each point.
    pub fn of_numbers<T: Scalar>(&mut self, numbers: &[T], count: usize) -> Result<(), Error> {
        if numbers.len() != count {
            let given = format!("{} numbers for {count} points", numbers.len());
            return Err(out_of_range("f(x)", given, "one number for each point"));
        }
        self.of_many(numbers, count)
    }
}
