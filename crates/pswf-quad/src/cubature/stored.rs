//! The serialized form of a rule on a region, or with a weight. Every version that was ever written
//! must keep opening, so the fields and the checksum below are fixed: a change needs a new version.
//!
//! A rule that is read keeps its stored bits, and is refused unless its checksum holds. That way no
//! later change in how nodes are chosen can turn a sound file away. Some formats return a double an ulp
//! or two off, so the checksum is no hash, but a sum that such errors move only a little:
//!
//!   the sum of r_j times the place of number j in the order of the doubles,
//!
//! where the r_j are pseudo-random, of either sign, and of one size to within a factor of 2.

use std::borrow::Cow;

use pswf_roots::Error;
use pswf_special::internal::{out_of_range, reserved};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::region::Cubature;
use super::table::{Domain, Table};
use super::weighted::WeightedQuadrature;

const VERSION: u32 = 1;
const REGIONS: &[&str] = &[
    "disc", "annulus", "sphere", "ball", "shell", "box", "triangle",
];
const WEIGHTS: &[&str] = &["gegenbauer", "radial"];

/// The r_j are below this in size, and at least half of it.
const FACTOR: i64 = 1 << 20;
/// Numbers that are each up to 2 ulps off move the checksum by more than this many times `FACTOR` and
/// the root of their count with a chance below 1e-27, by Hoeffding's inequality.
const SLACK: f64 = 24.0;

#[derive(Serialize, Deserialize)]
#[serde(rename = "Cubature")]
struct Stored<'a> {
    version: u32,
    /// The name of the region or of the weight, and the numbers that its constructor was given.
    domain: Cow<'a, str>,
    parameters: Cow<'a, [f64]>,
    bandlimit: f64,
    error_estimate: f64,
    /// Each coordinate of all the nodes in turn.
    nodes: Cow<'a, [f64]>,
    weights: Cow<'a, [f64]>,
    /// In decimal, since many formats have no integer so wide.
    checksum: String,
}

impl<'a> Stored<'a> {
    fn of(table: &'a Table) -> Self {
        let mut stored = Self {
            version: VERSION,
            domain: table.domain.name.into(),
            parameters: (&table.domain.parameters).into(),
            bandlimit: table.bandlimit,
            error_estimate: table.error_estimate,
            nodes: table.nodes().into(),
            weights: table.weights().into(),
            checksum: String::new(),
        };
        stored.checksum = stored.sum().0.to_string();
        stored
    }

    /// The checksum, and how far careless reading can move it.
    fn sum(&self) -> (i128, f64) {
        let letters: Vec<f64> = self.domain.bytes().map(f64::from).collect();
        let claim = [self.bandlimit, self.error_estimate];
        let lists: [&[f64]; 5] = [
            &letters,
            &self.parameters,
            &claim,
            &self.nodes,
            &self.weights,
        ];
        let (mut sum, mut count, mut state) = (0, 0.0, 0_u64);
        for list in lists {
            for x in list.iter().chain([&(list.len() as f64)]) {
                // Knuth's linear congruential generator, whose high bits are the good ones.
                state = state
                    .wrapping_mul(6_364_136_223_846_793_005)
                    .wrapping_add(1_442_695_040_888_963_407);
                let draw = state.cast_signed() >> (i64::BITS - FACTOR.ilog2());
                let factor = draw
                    + if draw < 0 {
                        -FACTOR / 2 + 1
                    } else {
                        FACTOR / 2
                    };
                let place = i128::from(x.abs().to_bits()) * if *x < 0.0 { -1 } else { 1 };
                sum += i128::from(factor) * place;
            }
            count += list.len() as f64;
        }
        (sum, SLACK * FACTOR as f64 * f64::sqrt(count))
    }

    /// The rule, if it is sound and is for one of `names`.
    fn open(self, names: &[&'static str]) -> Result<Table, Error> {
        if self.version != VERSION {
            return Err(out_of_range("version", self.version, VERSION));
        }
        let Some(&name) = names.iter().find(|&&name| name == self.domain) else {
            let valid = format!("one of {}", names.join(", "));
            return Err(out_of_range("domain", format!("{:?}", self.domain), valid));
        };
        let (len, coordinates) = (self.weights.len(), self.nodes.len());
        if len == 0 || coordinates == 0 || coordinates % len != 0 {
            let valid = format!("the coordinates of a point for each of {len} weights");
            let found = format!("{coordinates} values");
            return Err(out_of_range("nodes", found, valid));
        }
        let (sum, slack) = self.sum();
        let is_near = |stored: i128| stored.abs_diff(sum) as f64 <= slack;
        if !self.checksum.parse().is_ok_and(is_near) {
            let valid = "that of the stored rule, which is damaged";
            let found = format!("{:?}", self.checksum);
            return Err(out_of_range("checksum", found, valid));
        }
        let mut values = reserved(coordinates + len)?;
        values.extend(self.nodes.iter().chain(&*self.weights));
        let parameters = self.parameters.into();
        Ok(Table {
            domain: Domain { name, parameters },
            dim: coordinates / len,
            values,
            bandlimit: self.bandlimit,
            error_estimate: self.error_estimate,
        })
    }
}

macro_rules! stored_as_a_table {
    ($rule:ty, $names:expr) => {
        impl Serialize for $rule {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                Stored::of(&self.0).serialize(serializer)
            }
        }

        impl<'de> Deserialize<'de> for $rule {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                let table = Stored::deserialize(deserializer)?.open($names);
                table.map(Self).map_err(de::Error::custom)
            }
        }
    };
}

stored_as_a_table!(Cubature, REGIONS);
stored_as_a_table!(WeightedQuadrature, WEIGHTS);
