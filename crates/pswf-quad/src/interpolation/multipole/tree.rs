//! The far field of each leaf, by one pass up the binary tree of boxes and one pass down.
//!
//! Going up, each box gathers the charges of its nodes, or of its two halves, at its proxies. Going
//! down, a box takes the field of its parent by interpolation, and adds that of the boxes which are
//! far from it but were near to the parent. There are about three of those.
//!
//! The numerator of a box is that of the samples less its own first one, its base. Where the function
//! varies slowly, the numerator and its rounding errors are then small.

use std::ops::Range;

use pswf_roots::Error;
use pswf_special::internal::{Kernel, dispatch, reserved, zeroed};

use super::cauchy::{WIDTH, sums};
use super::leaves::{LEAF, Leaves, Span};
use super::proxies::{LEAST_GAP, ORDER, PROXIES, Row, add, pack_of};
use crate::interpolation::samples::{MOST_PARTS, Samples};
use crate::shared::sum::Scalar;

/// For each leaf, what the nodes far from it add to the sums of the barycentric formula.
pub struct FarField {
    pub leaves: Leaves,
    /// The scaled base of each leaf.
    pub(super) bases: Vec<Base>,
    pub(super) fields: Fields,
}

/// The far fields of the boxes of one level.
pub(super) struct Fields {
    /// Their values at the proxies, weighed for interpolation.
    pub values: Rows,
    /// The boxes that each leaves out.
    pub near: Vec<Range<usize>>,
}

/// For each box of a level, a row for the denominator and one for each part of the numerator.
pub(super) struct Rows(Vec<f64>);

impl Rows {
    fn new<T: Scalar>(boxes: usize) -> Result<Self, Error> {
        zeroed(boxes * (1 + T::PARTS) * ORDER).map(Self)
    }

    #[inline(always)]
    pub fn of<T: Scalar>(&self, index: usize) -> &[Row] {
        &self.0.as_chunks().0[index * (1 + T::PARTS)..][..1 + T::PARTS]
    }

    #[inline(always)]
    fn of_mut<T: Scalar>(&mut self, index: usize) -> &mut [Row] {
        &mut self.0.as_chunks_mut().0[index * (1 + T::PARTS)..][..1 + T::PARTS]
    }
}

impl FarField {
    pub fn new<T: Scalar>(samples: &Samples<T>) -> Result<Self, Error> {
        let leaves = Leaves::new(&samples.grid)?;
        let mut bases = reserved(leaves.len())?;
        let firsts = samples.values.iter().step_by(LEAF);
        bases.extend(firsts.map(|&value| samples.scaled(value)));
        let fields = dispatch(Tree {
            samples,
            leaves: &leaves,
            bases: &bases,
        })?;
        Ok(Self {
            leaves,
            bases,
            fields,
        })
    }
}

struct Tree<'a, T> {
    samples: &'a Samples<T>,
    leaves: &'a Leaves,
    bases: &'a [Base],
}

type Base = [f64; MOST_PARTS];

/// The `rows` of a box whose base is `from`, for the base `to`. They are written in `room`.
#[inline(always)]
fn rebased<'a>(
    rows: &[Row],
    from: Base,
    to: Base,
    room: &'a mut [Row; 1 + MOST_PARTS],
) -> &'a [Row] {
    room[0] = rows[0];
    for part in 0..rows.len() - 1 {
        let rise = from[part] - to[part];
        for m in 0..ORDER {
            room[1 + part][m] = rows[1 + part][m] + rise * rows[0][m];
        }
    }
    &room[..rows.len()]
}

/// The proxies of `span`, measured from `origin` in steps of `unit`.
#[inline(always)]
fn proxies_of(span: Span, origin: f64, unit: f64) -> Row {
    let (centre, radius) = ((span.centre - origin) / unit, span.radius / unit);
    let mut points = PROXIES.points;
    for point in &mut points {
        *point = centre + radius * *point;
    }
    points
}

#[inline(always)]
fn are_far(one: Span, other: Span) -> bool {
    let gap = (one.centre - other.centre).abs() - (one.radius + other.radius);
    gap >= LEAST_GAP * one.radius.max(other.radius)
}

impl<T: Scalar> Tree<'_, T> {
    #[inline(always)]
    fn boxes(&self, level: usize) -> usize {
        self.leaves.len().div_ceil(1 << level)
    }

    #[inline(always)]
    fn at(&self, level: usize, index: usize) -> (Span, Base) {
        (self.leaves.span(level, index), self.bases[index << level])
    }

    /// The charges at the proxies of each leaf.
    #[inline(always)]
    fn gather_nodes<const FMA: bool>(&self) -> Result<Rows, Error> {
        let Samples { grid, values, .. } = self.samples;
        let mut gathered = Rows::new::<T>(self.leaves.len())?;
        let leaves = (grid.nodes().chunks(LEAF))
            .zip(grid.weights.chunks(LEAF))
            .zip(values.chunks(LEAF));
        for (leaf, ((nodes, weights), values)) in leaves.enumerate() {
            let (span, base) = self.at(0, leaf);
            let (mut u, mut charges) = ([0.0; LEAF], [[0.0; LEAF]; 1 + MOST_PARTS]);
            for (j, ((node, &v), &value)) in nodes.iter().zip(weights).zip(values).enumerate() {
                u[j] = (node * self.leaves.scale - span.centre) / span.radius;
                charges[0][j] = v;
                for part in 0..T::PARTS {
                    charges[1 + part][j] = v * (self.samples.scaled(value)[part] - base[part]);
                }
            }
            PROXIES.gather::<FMA, LEAF>(u, &charges[..1 + T::PARTS], gathered.of_mut::<T>(leaf));
        }
        Ok(gathered)
    }

    /// The charges of the boxes of `level`, from those of their `halves`.
    #[inline(always)]
    fn gather_halves<const FMA: bool>(&self, level: usize, halves: &Rows) -> Result<Rows, Error> {
        let mut gathered = Rows::new::<T>(self.boxes(level))?;
        let mut room = [[0.0; ORDER]; 1 + MOST_PARTS];
        for half in 0..self.boxes(level - 1) {
            let ((span, base), (whole, whole_base)) =
                (self.at(level - 1, half), self.at(level, half / 2));
            let u = proxies_of(span, whole.centre, whole.radius);
            let charges = rebased(halves.of::<T>(half), base, whole_base, &mut room);
            PROXIES.gather::<FMA, ORDER>(u, charges, gathered.of_mut::<T>(half / 2));
        }
        Ok(gathered)
    }

    /// The fields of the boxes of `level`, from their `charges` and the fields of their `parents`.
    #[inline(always)]
    fn spread<const FMA: bool>(
        &self,
        level: usize,
        charges: &Rows,
        parents: &Fields,
    ) -> Result<Fields, Error> {
        let boxes = self.boxes(level);
        let (mut values, mut near) = (Rows::new::<T>(boxes)?, reserved(boxes)?);
        let mut room = [[0.0; ORDER]; 1 + MOST_PARTS];
        for index in 0..boxes {
            let ((span, base), field) = (self.at(level, index), values.of_mut::<T>(index));
            let (parent, parent_base) = self.at(level + 1, index / 2);
            let u = proxies_of(span, parent.centre, parent.radius);
            let inherited = parents.values.of::<T>(index / 2);
            let inherited = rebased(inherited, parent_base, base, &mut room);
            for pack in 0..ORDER / WIDTH {
                let sums = PROXIES.interpolate::<FMA>(inherited, pack_of(&u, pack));
                add(field, pack, &sums);
            }

            let left_out = &parents.near[index / 2];
            let (first, last) = (2 * left_out.start, (2 * left_out.end).min(boxes));
            let is_near = |&other: &usize| !are_far(span, self.leaves.span(level, other));
            let start = (first..index).find(is_near).unwrap_or(index);
            let end = 1 + (index + 1..last).rfind(is_near).unwrap_or(index);
            let targets = proxies_of(span, span.centre, 1.0);
            for other in (first..start).chain(end..last) {
                let (other_span, other_base) = self.at(level, other);
                let sources = proxies_of(other_span, span.centre, 1.0);
                let charges = rebased(charges.of::<T>(other), other_base, base, &mut room);
                for pack in 0..ORDER / WIDTH {
                    let sums = sums::<FMA, ORDER>(pack_of(&targets, pack), &sources, charges);
                    add(field, pack, &sums);
                }
            }
            for row in field {
                PROXIES.weigh(row);
            }
            near.push(start..end);
        }
        Ok(Fields { values, near })
    }
}

impl<T: Scalar> Kernel for Tree<'_, T> {
    type Output = Result<Fields, Error>;

    #[inline(always)]
    fn run<const FMA: bool>(self) -> Self::Output {
        let mut charges = vec![self.gather_nodes::<FMA>()?];
        while self.boxes(charges.len()) > 1 {
            let level = charges.len();
            charges.push(self.gather_halves::<FMA>(level, &charges[level - 1])?);
        }
        // The root has no far field, and is near to itself.
        let mut fields = Fields {
            values: Rows::new::<T>(1)?,
            near: vec![0..1; 1],
        };
        for (level, charges) in charges.into_iter().enumerate().rev() {
            fields = self.spread::<FMA>(level, &charges, &fields)?;
        }
        Ok(fields)
    }
}
