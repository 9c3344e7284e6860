//! Most integrands are smooth, and their first look settles them. A *glance* judges that look where it
//! lies, as a panel would be judged, so that nothing is copied or planned unless it fails.

use super::goal::Total;
use super::resolution::Reader;
use super::rule::{GAUSS, GAUSS_NODES};
use super::samples::Samples;
use super::span::Span;

/// Adds the total of each channel of a plain `span`, for as long as they leave no doubt. The `samples` are
/// those that it has laid out.
pub fn judge(span: &Span, samples: Samples, totals: &mut Vec<Total>) {
    let (nodes, witnesses) = samples.split_at(GAUSS_NODES);
    let mut reader = Reader::new(span, &GAUSS, nodes, witnesses);
    // A node that is not finite leaves the moments anything but smooth.
    for channel in 0..if witnesses.is_finite() {
        samples.form.channels
    } else {
        0
    } {
        let mut evidence = reader.read_nodes(channel);
        if !evidence.is_smooth {
            return;
        }
        reader.call_witnesses(channel, &mut evidence);
        if evidence.has_strays() {
            return;
        }
        totals.push(Total::of_one(evidence.part.times(span.length())));
    }
}
