//! The regions, and the integrals of plane waves over them, by formulas that the rules do not use.

use std::f64::consts::{PI, TAU};

use pswf_quad::{Complex64, Cubature, Error, Quadrature};

#[derive(Clone, Debug)]
pub enum Region {
    /// The centre, the radius and the inner radius.
    Disc([f64; 2], f64, f64),
    Ball([f64; 3], f64, f64),
    Sphere([f64; 3], f64),
    Box(Vec<(f64, f64)>),
    Triangle([[f64; 2]; 3]),
}

pub fn sinc(z: f64) -> f64 {
    if z == 0.0 { 1.0 } else { z.sin() / z }
}

pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// The mean over [0, 1] of a function whose phase changes by `phase`, by Gauss-Legendre with nodes to spare.
fn mean(phase: f64, f: impl Fn(f64) -> Complex64) -> Complex64 {
    let rule = Quadrature::new(0.0, 30 + (0.4 * phase) as usize).unwrap();
    0.5 * rule.integrate(|t| f(0.5 + 0.5 * t))
}

impl Region {
    pub fn rule(&self, bandlimit: f64, tol: Option<f64>) -> Result<Cubature, Error> {
        match *self {
            Self::Disc(at, outer, inner) => Cubature::annulus(bandlimit, tol, at, outer, inner),
            Self::Ball(at, outer, inner) => Cubature::shell(bandlimit, tol, at, outer, inner),
            Self::Sphere(at, radius) => Cubature::sphere(bandlimit, tol, at, radius),
            Self::Box(ref intervals) => Cubature::r#box(bandlimit, tol, intervals),
            Self::Triangle(vertices) => Cubature::triangle(bandlimit, tol, vertices),
        }
    }

    /// The point at which a wave's phase is taken as 0.
    fn origin(&self) -> Vec<f64> {
        match self {
            Self::Disc(at, ..) => at.into(),
            Self::Ball(at, ..) | Self::Sphere(at, _) => at.into(),
            Self::Box(intervals) => intervals.iter().map(|side| side.0).collect(),
            Self::Triangle(vertices) => vertices[0].into(),
        }
    }

    /// A triangle's sides from its first vertex, and twice its signed area.
    fn sides(vertices: [[f64; 2]; 3]) -> ([f64; 2], [f64; 2], f64) {
        let [p, q] = [1, 2].map(|i| [0, 1].map(|axis| vertices[i][axis] - vertices[0][axis]));
        let product = p[1] * q[0];
        let lost = p[1].mul_add(q[0], -product);
        (p, q, p[0].mul_add(q[1], -product) - lost)
    }

    pub fn size(&self) -> f64 {
        self.integral(&vec![0.0; self.origin().len()]).re
    }

    /// The integral of exp(i k . (x - origin)).
    fn integral(&self, k: &[f64]) -> Complex64 {
        let length = dot(k, k).sqrt();
        let over_radii = |outer: f64, inner: f64, f: &dyn Fn(f64) -> f64| {
            let width = outer - inner;
            width * mean(length * width, |s| f(inner + width * s).into())
        };
        let on_sphere = |r: f64| 4.0 * PI * r * r * sinc(length * r);
        match *self {
            Self::Disc(_, outer, inner) => {
                over_radii(outer, inner, &|r| TAU * r * libm::j0(length * r))
            }
            Self::Ball(_, outer, inner) => over_radii(outer, inner, &on_sphere),
            Self::Sphere(_, radius) => on_sphere(radius).into(),
            Self::Box(ref intervals) => (intervals.iter().zip(k))
                .map(|((a, b), k)| (b - a, 0.5 * k * (b - a)))
                .map(|(length, half)| length * sinc(half) * Complex64::cis(half))
                .product(),
            Self::Triangle(vertices) => {
                let (p, q, double) = Self::sides(vertices);
                let (p, q) = (dot(k, &p), dot(k, &q));
                let row = |s: f64| s * sinc(0.5 * s * (p - q)) * Complex64::cis(0.5 * s * (p + q));
                double.abs() * mean(p.abs().max(q.abs()), row)
            }
        }
    }

    fn offset(origin: &[f64], point: &[f64]) -> impl Iterator<Item = f64> {
        point.iter().zip(origin).map(|(x, origin)| x - origin)
    }

    /// The error of `rule` on the wave `k`.
    pub fn error(&self, rule: &Cubature, k: &[f64]) -> f64 {
        let origin = self.origin();
        let phase = |point: &[f64]| {
            Self::offset(&origin, point)
                .zip(k)
                .map(|(x, k)| x * k)
                .sum()
        };
        (rule.integrate(|point| Complex64::cis(phase(point))) - self.integral(k)).norm()
    }

    pub fn contains(&self, point: &[f64]) -> bool {
        let offset: Vec<f64> = Self::offset(&self.origin(), point).collect();
        let distance = dot(&offset, &offset).sqrt();
        match *self {
            Self::Disc(_, outer, inner) | Self::Ball(_, outer, inner) => {
                (inner..outer).contains(&distance)
            }
            Self::Sphere(at, radius) => {
                (distance - radius).abs() <= 4e-16 * (2.0 * radius + dot(&at, &at).sqrt())
            }
            Self::Box(ref sides) => sides.iter().zip(point).all(|(&(a, b), &x)| a < x && x < b),
            Self::Triangle(vertices) => {
                let (p, q, double) = Self::sides(vertices);
                let cross = |a: &[f64], b: &[f64]| (a[0] * b[1] - a[1] * b[0]) / double;
                let (s, t) = (cross(&offset, &q), cross(&p, &offset));
                s > 0.0 && t > 0.0 && s + t < 1.0
            }
        }
    }
}
