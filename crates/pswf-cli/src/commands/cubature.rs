//! `pswf cubature`.

use anyhow::{Result, anyhow, ensure};
use pswf_quad::Cubature;

use crate::figure::{Across, Figure};
use crate::number::show;
use crate::output::Output;
use crate::plot::Plot;
use crate::report::{Fact, Report};
use crate::table::{Rows, Table};
use crate::values::real;

const COLUMNS: &str = "Columns: x, y, weight in a plane, and x, y, z, weight in space";
const BOX_COLUMNS: &str =
    "Columns: x, y, z as far as there are intervals, or x1, x2, ... for over three; then weight";

#[derive(clap::Args)]
#[command(after_help = COLUMNS, subcommand_value_name = "REGION")]
#[command(subcommand_help_heading = "Regions", disable_help_subcommand = true)]
pub struct Args {
    #[command(subcommand)]
    region: Region,
}

#[derive(clap::Subcommand)]
enum Region {
    /// A disc, or with --inner-radius an annulus
    #[command(alias = "disk", after_help = COLUMNS)]
    Disc(With<Solid>),
    /// A solid ball, or with --inner-radius a shell
    #[command(after_help = COLUMNS)]
    Ball(With<Solid>),
    /// The surface of a ball
    #[command(after_help = COLUMNS)]
    Sphere(With<Round>),
    /// A box in any number of dimensions
    #[command(after_help = BOX_COLUMNS)]
    Box(With<Sides>),
    /// A triangle
    #[command(after_help = COLUMNS)]
    Triangle(With<Corners>),
}

/// The options of a region, among those that all of them have.
#[derive(clap::Args)]
struct With<Shape: clap::Args> {
    /// The highest angular frequency to integrate: exp(i k.x) with |k| <= B
    #[arg(long, value_name = "B", value_parser = real, allow_hyphen_values = true)]
    bandlimit: f64,

    /// The absolute error allowed on each such wave [default: 1e-12 of the region's size]
    #[arg(long, value_name = "E", value_parser = real, allow_hyphen_values = true)]
    tol: Option<f64>,

    #[command(flatten)]
    shape: Shape,

    #[command(flatten)]
    output: Output,

    #[command(flatten)]
    plot: Plot,
}

#[derive(clap::Args)]
struct Round {
    /// The centre [default: the origin]
    #[arg(long, alias = "centre", value_name = "X,Y[,Z]", value_delimiter = ',')]
    #[arg(value_parser = real, allow_hyphen_values = true)]
    center: Vec<f64>,

    /// The radius
    #[arg(long, value_name = "R", default_value = "1")]
    #[arg(value_parser = real, allow_hyphen_values = true)]
    radius: f64,
}

#[derive(clap::Args)]
struct Solid {
    #[command(flatten)]
    round: Round,

    /// The radius of a hole about the centre
    #[arg(long, value_name = "R", default_value = "0")]
    #[arg(value_parser = real, allow_hyphen_values = true)]
    inner_radius: f64,
}

#[derive(clap::Args)]
struct Sides {
    /// The two ends of each side, in one list or by repeating the option
    #[arg(long, alias = "interval", value_name = "A,B,..", value_delimiter = ',')]
    #[arg(default_value = "-1,1,-1,1", value_parser = real, allow_hyphen_values = true)]
    intervals: Vec<f64>,
}

#[derive(clap::Args)]
struct Corners {
    /// The three corners, in one list or by repeating the option
    #[arg(
        long,
        alias = "vertex",
        value_name = "X,Y,X,Y,X,Y",
        value_delimiter = ','
    )]
    #[arg(default_value = "0,0,1,0,0,1", value_parser = real, allow_hyphen_values = true)]
    vertices: Vec<f64>,
}

type Facts = Vec<(&'static str, Fact)>;

impl Round {
    /// The centre, and what the summary says of the region.
    fn place<const DIM: usize>(&self) -> Result<([f64; DIM], Facts)> {
        let center = match self.center[..] {
            [] => [0.0; DIM],
            _ => numbers("--center", &self.center)?,
        };
        let radius = ("radius", Fact::Exact(self.radius));
        Ok((center, vec![("center", Fact::List(center.into())), radius]))
    }
}

impl Solid {
    /// The same, with both radii.
    fn place<const DIM: usize>(&self) -> Result<([f64; DIM], f64, f64, Facts)> {
        let (center, mut facts) = self.round.place()?;
        facts.push(("inner_radius", Fact::Exact(self.inner_radius)));
        Ok((center, self.round.radius, self.inner_radius, facts))
    }
}

fn numbers<const COUNT: usize>(option: &str, list: &[f64]) -> Result<[f64; COUNT]> {
    let refusal = |_| anyhow!("{option} must be {COUNT} numbers here, not {}", list.len());
    list.try_into().map_err(refusal)
}

impl Args {
    pub fn deliver(&self) -> Result<()> {
        match &self.region {
            Region::Disc(it) => {
                let (center, radius, inner, facts) = it.shape.place()?;
                it.deliver("disc", 2, facts, |band, tol| {
                    Cubature::annulus(band, tol, center, radius, inner)
                })
            }
            Region::Ball(it) => {
                let (center, radius, inner, facts) = it.shape.place()?;
                it.deliver("ball", 3, facts, |band, tol| {
                    Cubature::shell(band, tol, center, radius, inner)
                })
            }
            Region::Sphere(it) => {
                let (center, facts) = it.shape.place()?;
                it.deliver("sphere", 3, facts, |band, tol| {
                    Cubature::sphere(band, tol, center, it.shape.radius)
                })
            }
            Region::Box(it) => {
                let ends = &it.shape.intervals;
                let (pairs, odd) = ends.as_chunks();
                ensure!(
                    odd.is_empty(),
                    "--intervals must be pairs A,B, not {} numbers",
                    ends.len()
                );
                let intervals: Vec<_> = pairs.iter().map(|&[a, b]| (a, b)).collect();
                let facts = vec![("intervals", Fact::List(ends.clone()))];
                it.deliver("box", intervals.len(), facts, |band, tol| {
                    Cubature::r#box(band, tol, &intervals)
                })
            }
            Region::Triangle(it) => {
                let flat: [f64; 6] = numbers("--vertices", &it.shape.vertices)?;
                let vertices = [0, 2, 4].map(|i| [flat[i], flat[i + 1]]);
                let facts = vec![("vertices", Fact::List(flat.into()))];
                it.deliver("triangle", 2, facts, |band, tol| {
                    Cubature::triangle(band, tol, vertices)
                })
            }
        }
    }
}

impl<Shape: clap::Args> With<Shape> {
    /// Writes the rule that `build` gives for the band limit and the tolerance.
    fn deliver(
        &self,
        region: &'static str,
        dim: usize,
        shape: Facts,
        build: impl FnOnce(f64, Option<f64>) -> Result<Cubature, pswf_quad::Error>,
    ) -> Result<()> {
        ensure!(
            dim == 2 || self.plot.path().is_none(),
            "--plot draws the nodes of a region in a plane, and this {region} is not in one"
        );
        self.output.deliver(self.plot.path(), || {
            let rule = build(self.bandlimit, self.tol)?;
            let mut facts = vec![("region", Fact::Name(region))];
            facts.extend(shape);
            facts.extend([
                ("n", Fact::Count(rule.len())),
                ("bandlimit", Fact::Exact(self.bandlimit)),
                ("tol", Fact::Exact(self.tol.unwrap_or(f64::NAN))),
                ("error_estimate", Fact::Rough(rule.error_estimate())),
            ]);
            let mut report = Report::new("cubature", facts);
            let warning = rule.warning(self.tol);
            report.warnings.extend(warning.map(|it| it.to_string()));
            let (n, bandlimit) = (rule.len(), show(self.bandlimit));
            let title = format!("The {region}'s rule for band limit {bandlimit}, n = {n}");
            let figure = Figure::new(title, "x", &[]).across(Across::Plane);
            let rows = Rows::held(rule, dim + 1, |rule, axis| match axis < rule.dim() {
                true => rule.coordinates(axis),
                false => rule.weights(),
            });
            Ok(Table::new(&columns(dim), rows, report, figure))
        })
    }
}

fn columns(dim: usize) -> Vec<String> {
    let name = |axis: usize| match ["x", "y", "z"].get(..dim) {
        Some(names) => names[axis].into(),
        None => format!("x{}", axis + 1),
    };
    (0..dim).map(name).chain(["weight".into()]).collect()
}
