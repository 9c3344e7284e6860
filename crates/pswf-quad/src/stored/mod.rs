//! The serialized form of a rule. Every version that was ever written must keep opening, so the
//! fields below are fixed: a change needs a new version, and a migration from this one.
//!
//! A rule that is read keeps its stored bits. It is refused unless it is well formed, is the rule
//! that its c, length and interval name, and is as accurate over its band as it says.
//!
//! This folder may use `interpolation`, `rules` and `shared`.

mod claim;
mod identity;
mod recipe;

use std::borrow::Cow;

use pswf_eigen::internal::check_c;
use pswf_roots::{Error, Prolate};
use pswf_special::internal::{out_of_range, reserved, show};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use crate::rules::error_model::Accuracy;
use crate::rules::kind::Kind;
use crate::rules::quadrature::Quadrature;
use crate::shared::interval::Interval;

const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
#[serde(rename = "Quadrature")]
struct Stored<'a> {
    version: u32,
    c: f64,
    /// Whether it is the paper's rule, which the paper's bounds are about.
    prolate: bool,
    interval: (f64, f64),
    /// The band limit, and the error over it in exact arithmetic, both as on [-1, 1].
    band: f64,
    truncation: f64,
    nodes: Cow<'a, [f64]>,
    weights: Cow<'a, [f64]>,
}

impl Serialize for Quadrature {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let stored = Stored {
            version: VERSION,
            c: self.c,
            prolate: self.kind == Kind::Prolate,
            interval: self.interval(),
            band: self.accuracy.band,
            truncation: self.accuracy.truncation,
            nodes: self.nodes().into(),
            weights: self.weights().into(),
        };
        stored.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Quadrature {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let stored = Stored::deserialize(deserializer)?;
        stored.open(Kind::ALL).map_err(de::Error::custom)
    }
}

impl Quadrature {
    /// Reads a stored rule that must be of this `kind`. The stored form says only whether it is the
    /// paper's, and at c = 0 a rule is of every other kind at once.
    ///
    /// It serves the Python package, and is outside the compatibility promise.
    ///
    /// # Errors
    ///
    /// It is damaged, or is not of that kind.
    #[doc(hidden)]
    pub fn deserialize_as<'de, D: Deserializer<'de>>(
        kind: Kind,
        deserializer: D,
    ) -> Result<Self, D::Error> {
        let stored = Stored::deserialize(deserializer)?;
        stored.open(&[kind]).map_err(de::Error::custom)
    }
}

impl Stored<'_> {
    /// The rule, if it is of one of these `kinds` and does what it claims.
    fn open(self, kinds: &[Kind]) -> Result<Quadrature, Error> {
        let prolate = self.prolate;
        let mut rule = self.well_formed()?;
        for &kind in kinds {
            if (kind == Kind::Prolate) == prolate && identity::adopt(&mut rule, kind)? {
                claim::check(&mut rule)?;
                return Ok(rule);
            }
        }
        let kind = match kinds {
            [kind] => kind.name(),
            _ => "known",
        };
        let (c, band) = (show(rule.c), show(rule.accuracy.band));
        let valid = format!(
            "a {kind} rule for c = {c} and band = {band} on {}",
            rule.accuracy.interval
        );
        let found = format!("{} nodes and weights", rule.len());
        Err(out_of_range("the stored rule", found, valid))
    }

    /// The rule without its kind and eigenvalues, if it has the invariants of one.
    fn well_formed(self) -> Result<Quadrature, Error> {
        if self.version != VERSION {
            return Err(out_of_range("version", self.version, VERSION));
        }
        check_c(self.c, Prolate::MAX_C)?;
        let interval = Interval::new(self.interval.0, self.interval.1)?;
        let n = self.nodes.len();
        for (name, value) in [("band", self.band), ("truncation", self.truncation)] {
            if !(value >= 0.0 && value.is_finite()) {
                return Err(out_of_range(name, show(value), "finite and at least 0"));
            }
        }
        if self.band > 2.0 * Prolate::MAX_C {
            let valid = format!("at most {}", show(2.0 * Prolate::MAX_C));
            return Err(out_of_range("band", show(self.band), valid));
        }
        let with_ends = [&interval.a]
            .into_iter()
            .chain(&*self.nodes)
            .chain([&interval.b]);
        if n == 0 || !with_ends.is_sorted_by(|x, y| x < y) {
            let valid = "one or more, ascending and strictly inside the interval";
            return Err(out_of_range("nodes", format!("{n} values"), valid));
        }
        if self.weights.len() != n || !self.weights.iter().all(|w| w.is_finite()) {
            let found = format!("{} values", self.weights.len());
            return Err(out_of_range("weights", found, format!("{n} finite values")));
        }
        let mut values = reserved(2 * n)?;
        values.extend(self.nodes.iter().chain(&*self.weights));
        Ok(Quadrature {
            values,
            kind: Kind::default(),
            c: self.c,
            accuracy: Accuracy {
                interval,
                band: self.band,
                truncation: self.truncation,
            },
            spectrum: None,
        })
    }
}
