//! Draws `docs/windows.svg`: psi_0 and its spectrum, beside Kaiser's window.

#[path = "../src/experiments/plot.rs"]
mod plot;

use pswf_quad::{Complex64, Normalization, Prolate};
use pswf_verify::experiments::{Panel, Series, Style};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const C: f64 = 13.0;
const HIGHEST_W: f64 = 40.0;
/// The power of ten at which the spectrum's nulls are cut off.
const FLOOR: i32 = -7;

/// I_0, from its power series.
fn bessel(x: f64) -> f64 {
    let term = |sum: f64, k: i32| 1.0 + sum * (0.5 * x / f64::from(k)).powi(2);
    (1..=60).rev().fold(1.0, term)
}

/// The transform of Kaiser's window, up to a constant factor.
fn kaiser_transform(w: f64) -> f64 {
    let root = Complex64::from(w * w - C * C).sqrt();
    if w == C { 1.0 } else { (root.sin() / root).re }
}

/// The two curves of a panel, each at `count` steps from `from` to `to`.
fn curves(from: f64, to: f64, count: u32, functions: [&dyn Fn(f64) -> f64; 2]) -> Vec<Series> {
    let xs = (0..=count).map(|i| from + (to - from) * f64::from(i) / f64::from(count));
    let looks = [("ψ₀", Style::Line), ("Kaiser, β = c", Style::Dashed)];
    let curve = |((label, style), f): ((&str, Style), &dyn Fn(f64) -> f64)| Series {
        label: label.into(),
        style,
        points: xs.clone().map(|x| (x, (f(x) / f(0.0)).abs())).collect(),
    };
    looks.into_iter().zip(functions).map(curve).collect()
}

fn main() -> Result<()> {
    let psi = Prolate::new(C, 0)?.normalized(Normalization::Peak)?;
    let kaiser = |x: f64| bessel(C * (1.0 - x * x).sqrt());
    let window = Panel {
        title: format!("The window for c = {C}"),
        x_label: "x",
        y_label: "value",
        log_floor: None,
        series: curves(-1.0, 1.0, 200, [&|x| psi.eval(x), &kaiser]),
        marks: vec![],
    };
    let transform = |w: f64| psi.transform(w).re;
    let mut series = curves(0.0, HIGHEST_W, 1600, [&transform, &kaiser_transform]);
    for point in series.iter_mut().flat_map(|curve| &mut curve.points) {
        point.1 = point.1.max(10_f64.powi(FLOOR));
    }
    let spectrum = Panel {
        title: "Its spectrum".into(),
        x_label: "angular frequency w",
        y_label: "size, over that at w = 0",
        log_floor: Some(FLOOR - 1),
        series,
        marks: vec![("w = c", C)],
    };
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/windows.svg");
    Ok(std::fs::write(path, plot::svg(&[window, spectrum])?)?)
}
