//! The value that the measured errors demand of each fitted constant, with the others as they are.

use pswf_quad::Kind;
use pswf_quad::internal::Model;

use super::cases::Sample;
use super::measure::by_size;

/// Values are tried up to this factor from the one in use.
const RANGE: f64 = 1000.0;
/// Enough to find three digits in that range.
const HALVINGS: usize = 18;
/// An estimate this close to the model's came from the model. Any other was measured by the library.
const SAME: f64 = 1e-3;

/// A Markdown table with a row for each constant.
pub fn table(samples: &[Sample]) -> String {
    // The Gaussian rule's model rules out orders even where its error is measured.
    let rests_on_model = |sample: &&Sample| {
        sample.modelled(&Model::FITTED).is_some_and(|modelled| {
            sample.kind == Some(Kind::Gaussian) || (modelled / sample.estimate - 1.0).abs() < SAME
        })
    };
    let samples: Vec<_> = samples.iter().filter(rests_on_model).collect();
    let mut table = String::from(
        "| Constant | In use | Demanded | By band limit, nodes |\n|---|--:|--:|---|\n",
    );
    let mut fitted = Model::FITTED;
    for (index, (name, &mut value)) in fitted.constants().into_iter().enumerate() {
        let demanded = demand(index, value, &samples);
        table += &format!("| `{name}` | {} | {demanded} |\n", short(value));
    }
    table
}

/// The last two cells of the row of constant `index`.
fn demand(index: usize, in_use: f64, samples: &[&Sample]) -> String {
    let with = |value: f64| {
        let mut model = Model::FITTED;
        *model.constants()[index].1 = value;
        model
    };
    let share =
        |sample: &Sample, model: &Model| sample.error / sample.modelled(model).unwrap_or(f64::NAN);
    let (low, high) = (in_use / RANGE, in_use * RANGE);
    let (at_low, at_high) = (with(low), with(high));
    let changes = samples
        .iter()
        .map(|&sample| (sample, share(sample, &at_low) - share(sample, &at_high)));
    let (affected, changes): (Vec<_>, Vec<_>) =
        changes.filter(|(_, change)| *change != 0.0).unzip();
    let worst = |value: f64| {
        let model = with(value);
        let shares = affected
            .iter()
            .map(|&sample| (share(sample, &model), sample));
        shares.max_by(|x, y| by_size(&x.0, &y.0))
    };
    let fits = |value: f64| worst(value).is_none_or(|(share, _)| share <= 1.0);

    let (mut safe, mut unsafe_value, sign) = match changes.iter().sum::<f64>() > 0.0 {
        true => (high, low, ">="),
        false => (low, high, "<="),
    };
    if fits(unsafe_value) {
        return "any |".into();
    }
    if fits(in_use) {
        safe = in_use;
    } else if !fits(safe) {
        return "none is enough |".into();
    }
    for _ in 0..HALVINGS {
        let middle = (safe * unsafe_value).sqrt();
        match fits(middle) {
            true => safe = middle,
            false => unsafe_value = middle,
        }
    }
    let source =
        worst(unsafe_value).map(|(_, sample)| format!("{}, {}", short(sample.band()), sample.n));
    format!("{sign} {} | {}", short(safe), source.unwrap_or_default())
}

/// Three digits.
pub fn short(value: f64) -> String {
    let rounded = crate::rounded(value, 3);
    if (1e-3..1e5).contains(&rounded) {
        rounded.to_string()
    } else {
        format!("{rounded:e}")
    }
}
