//! The disc, the annulus, the sphere, the ball and the shell: rings of equally spaced nodes.

use std::f64::consts::{PI, TAU};

use pswf_roots::Error;
use pswf_special::internal::{Dd, Kernel, dispatch, out_of_range, push, show, sin_cos_turns};

use super::bounds::{least_heights, least_ring};
use super::budget::{OUTER_SHARE, Request, Shares, rounding_along, standard_rounding};
use super::outer::{Jacobi, hollow};
use super::table::{Domain, Table, check_len, take};
use crate::rules::quadrature::Quadrature;

/// `count` nodes on a circle about the last axis. Lengths are in units of the region's radius.
struct Ring {
    radius: f64,
    height: f64,
    /// That of all its nodes together.
    weight: f64,
    count: usize,
}

/// The rings of a rule as they are chosen.
struct Rings {
    /// The band limit times the region's radius.
    band: f64,
    rings: Vec<Ring>,
}

impl Rings {
    /// Adds the least ring whose error is within `allowed`, and returns that error.
    fn add_ring(
        &mut self,
        radius: f64,
        height: f64,
        weight: f64,
        allowed: f64,
    ) -> Result<f64, Error> {
        let (count, error) = least_ring(self.band * radius, allowed)?;
        let ring = Ring {
            radius,
            height,
            weight,
            count,
        };
        push(&mut self.rings, ring).map(|()| error)
    }

    /// The same for the rings of a sphere.
    fn add_sphere(&mut self, radius: f64, weight: f64, allowed: f64) -> Result<f64, Error> {
        let (count, error) = least_heights(self.band * radius, OUTER_SHARE * allowed)?;
        let mut shares = Shares::new(allowed, error, count);
        for (z, w) in &Quadrature::new(0.0, count)? {
            let (across, share) = (radius * ((1.0 - z) * (1.0 + z)).sqrt(), 0.5 * w);
            shares.spend(1, share, |allowed| {
                let error = self.add_ring(across, radius * z, weight * share, allowed)?;
                Ok(((), error))
            })?;
        }
        Ok(shares.spent)
    }
}

/// A round region in two or three dimensions.
pub(super) struct Round<'a> {
    center: &'a [f64],
    radius: f64,
    domain: Domain,
}

impl<'a> Round<'a> {
    /// `radii` are the radius, and the inner radius of a region that has one.
    pub fn new(name: &'static str, center: &'a [f64], radii: &[f64]) -> Result<Self, Error> {
        let radius = radii[0];
        if !center.iter().all(|x| x.is_finite()) {
            return Err(out_of_range("center", format!("{center:?}"), "finite"));
        }
        if !(radius > 0.0 && radius.is_finite()) {
            return Err(out_of_range("radius", show(radius), "finite and above 0"));
        }
        if let Some(&inner) = radii.get(1).filter(|inner| !(0.0..radius).contains(inner)) {
            let valid = format!("at least 0 and below radius = {}", show(radius));
            return Err(out_of_range("inner_radius", show(inner), valid));
        }
        let parameters = [center, radii].concat();
        Ok(Self {
            center,
            radius,
            domain: Domain { name, parameters },
        })
    }

    /// The rule on the sphere's surface.
    pub fn surface(self, request: Request) -> Result<Table, Error> {
        let band = request.bandlimit * self.radius;
        let size = 4.0 * PI * self.radius * self.radius;
        self.check(request, size, self.radius, band * band / PI)?;
        self.rule(request, size, |rings, allowed| {
            rings.add_sphere(1.0, 1.0, allowed)
        })
    }

    /// The rule on all that lies between `inner` and the radius.
    pub fn solid(self, request: Request, inner: f64) -> Result<Table, Error> {
        let (dim, radius, reach) = (self.center.len(), self.radius, self.reach());
        let (band, hole) = (request.bandlimit * radius, inner / radius);
        let thickness = (radius - inner) / radius;
        // There is a radius for each period across, or else one. Each takes z or z^2 / pi nodes.
        let radii = (band * thickness / TAU).max(1.0);
        let (unit_size, count) = if dim == 2 {
            let mean = 0.5 * (1.0 + hole);
            (TAU * mean, radii * band * mean)
        } else {
            let mean_square = (1.0 + hole + hole * hole) / 3.0;
            let count = radii * band * band * mean_square / PI;
            (4.0 * PI * mean_square, count)
        };
        let size = unit_size * radius.powi(dim as i32 - 1) * (radius - inner);
        self.check(request, size, 0.5 * (radius - inner), count)?;

        let domain = self.domain.clone();
        self.rule(request, size, |rings, allowed| {
            let most = OUTER_SHARE * allowed;
            let line = match inner {
                0.0 => Jacobi::radial(dim, true).least_rule(band, most, standard_rounding(band))?,
                _ => hollow(dim, thickness, band, most)?,
            };
            let (mut shares, mut clearance) =
                (Shares::new(allowed, line.error, line.points.len()), 1.0_f64);
            for (r, weight) in line.iter() {
                clearance = clearance
                    .min(1.0 - r)
                    .min(if inner == 0.0 { 1.0 } else { r - hole });
                shares.spend(1, weight, |allowed| {
                    let error = match dim {
                        2 => rings.add_ring(r, 0.0, weight, allowed)?,
                        _ => rings.add_sphere(r, weight, allowed)?,
                    };
                    Ok(((), error))
                })?;
            }
            domain.check_clearance(clearance * radius, reach)?;
            Ok(shares.spent)
        })
    }

    /// The largest size of a coordinate.
    fn reach(&self) -> f64 {
        self.radius + self.center.iter().fold(0.0, |most, x| x.abs().max(most))
    }

    /// Refuses a region that is degenerate, or whose rule has `count` nodes or more if that is too many.
    fn check(&self, request: Request, size: f64, clearance: f64, count: f64) -> Result<(), Error> {
        self.domain.check_size(size)?;
        self.domain.check_clearance(clearance, self.reach())?;
        check_len(request, self.center.len(), count)
    }

    /// Has `choose` add rings for an error that it is given and return theirs, and writes them out.
    fn rule(
        self,
        request: Request,
        size: f64,
        choose: impl FnOnce(&mut Rings, f64) -> Result<f64, Error>,
    ) -> Result<Table, Error> {
        let (center, radius, domain) = (self.center, self.radius, self.domain);
        let along = |x: &f64| rounding_along(request.bandlimit, (x - radius, x + radius));
        let budget = request.budget(size, center.iter().map(along).fold(0.0, f64::hypot));
        let mut plan = Rings {
            band: request.bandlimit * radius,
            rings: Vec::new(),
        };
        let estimate = budget.estimate(choose(&mut plan, budget.truncation)?);

        let weight = |ring: &Ring| size * (ring.weight / ring.count as f64);
        domain.check_size(plan.rings.iter().map(weight).fold(size, f64::min))?;
        let len = plan.rings.iter().map(|ring| ring.count as f64).sum();
        let mut table = Table::blank(domain, center.len(), len, request, estimate)?;
        let mut columns = table.columns();
        for ring in &plan.rings {
            let [x, y] = [0, 1].map(|axis| take(&mut columns[axis], ring.count));
            dispatch(Circle([center[0], center[1]], radius * ring.radius, x, y));
            if let Some(z) = center.get(2) {
                take(&mut columns[2], ring.count).fill(z + radius * ring.height);
            }
            take(&mut columns[center.len()], ring.count).fill(weight(ring));
        }
        Ok(table)
    }
}

/// Writes the x and the y of equally spaced points of the circle with this centre and radius.
struct Circle<'a>([f64; 2], f64, &'a mut [f64], &'a mut [f64]);

impl Kernel for Circle<'_> {
    type Output = ();

    #[inline(always)]
    fn run<const FMA: bool>(self) {
        let Self(center, radius, xs, ys) = self;
        let step = Dd::from(1.0) / Dd::from(xs.len() as f64);
        for (i, (x, y)) in xs.iter_mut().zip(ys).enumerate() {
            // A rule has under 2^31 nodes, and AVX2 converts no wider integer.
            let index = f64::from(i as i32);
            let angle = Dd::product(index, step.hi);
            let (sine, cosine) = sin_cos_turns::<FMA>(angle.hi, angle.lo + index * step.lo);
            *x = center[0] + radius * cosine;
            *y = center[1] + radius * sine;
        }
    }
}
