//! The tables that values come from, each built when it is first needed.

use std::sync::OnceLock;

use pswf_special::internal::Scaled;

use super::Prolate;
use crate::eval::positive_series::{self, PositiveSeries};
use crate::eval::table::Table;
use crate::solution::Handover;
use crate::solution::exterior::{Exterior, far_field};

/// How far each later table outside reaches. A point pays only for the first that covers it, and the
/// pieces that two tables share are the same.
const REACHES: [f64; 4] = [4.0, 1e3, 1e12, f64::MAX];

#[derive(Default)]
pub(super) struct Tables {
    series: OnceLock<PositiveSeries>,
    inside: OnceLock<Box<Inside>>,
    /// It goes no farther than the first call outside did, which in a sweep over c is the only one.
    first_outside: OnceLock<Box<Table>>,
    outside: [OnceLock<Box<Table>>; REACHES.len()],
}

/// The table of [0, 1], and the two sizes that normalise it. They come from its own march, so that they
/// share its rounding.
pub(super) struct Inside {
    pub table: Table,
    centre: Scaled,
    unit_end_value: Scaled,
}

impl Prolate {
    /// psi(1) for values at unit norm.
    pub(super) fn unit_scale(&self) -> Scaled {
        self.closed_end_value()
            .unwrap_or_else(|| match self.has_series() {
                true => self.unit_end_value(),
                false => self.inside().unit_end_value,
            })
    }

    /// psi(0) for even n and psi'(0) for odd n, where psi(1) = 1.
    pub(super) fn centre(&self) -> Scaled {
        match self.series() {
            Some(series) => series.at::<false>(0.0, 1.0).0.into(),
            None => self.inside().centre,
        }
    }

    /// Whether a value at a point of this size builds nothing more.
    pub(super) fn has_tables_for(&self, size: f64) -> bool {
        let tables = &self.lazy().tables;
        let scaled = self.end_value.is_some() || self.lazy().unit_scale.get().is_some();
        scaled
            && match (size <= 1.0, self.has_series()) {
                (true, true) => tables.series.get().is_some(),
                (true, false) => tables.inside.get().is_some(),
                (false, _) => self.built_outside(size).is_some(),
            }
    }

    pub(super) fn far_field(&self) -> f64 {
        far_field(&self.spectrum().equation)
    }

    fn has_series(&self) -> bool {
        self.n() == 0 && self.c() <= positive_series::MOST_C
    }

    /// The one polynomial that serves inside, if there is one.
    pub(super) fn series(&self) -> Option<&PositiveSeries> {
        let build = || PositiveSeries::new(&self.spectrum().equation);
        self.has_series()
            .then(|| self.lazy().tables.series.get_or_init(build))
    }

    pub(super) fn inside(&self) -> &Inside {
        self.lazy().tables.inside.get_or_init(|| {
            let interior = self.spectrum().interior(Handover::VALUES);
            Box::new(Inside {
                centre: interior.signed_centre(),
                unit_end_value: self
                    .closed_end_value()
                    .unwrap_or_else(|| interior.unit_end_value()),
                table: Table::inside(interior),
            })
        })
    }

    /// A table outside that covers `x`, if there is one yet.
    pub(super) fn built_outside(&self, x: f64) -> Option<&Table> {
        let tables = &self.lazy().tables;
        let all = [&tables.first_outside].into_iter().chain(&tables.outside);
        all.filter_map(|table| Some(&**table.get()?))
            .find(|table| table.covers(x))
    }

    /// A table that covers an `x` between 1 and the far field.
    pub(super) fn outside(&self, x: f64) -> &Table {
        let build = |reach: f64| {
            let exterior = Exterior::for_values(&self.spectrum().equation, reach);
            Box::new(Table::outside(exterior, reach))
        };
        let tables = &self.lazy().tables;
        tables.first_outside.get_or_init(|| build(x));
        self.built_outside(x).unwrap_or_else(|| {
            let level = REACHES.partition_point(|&reach| reach < x);
            tables.outside[level]
                .get_or_init(|| build(REACHES[level].min(self.far_field().next_down())))
        })
    }
}
