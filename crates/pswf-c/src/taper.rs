//! Slepian's tapers.

use pswf_quad::Taper;

use crate::arguments::output;
use crate::status::{guarded, pswf_status};

/// Writes Slepian's tapers (DPSS) of the orders 0 to `count` - 1, each with `len` samples. Their band
/// is the frequencies within `nw / len` cycles a sample of zero. `len` may be up to 1e8.
///
/// Sample j of taper k goes to `values[k * len + j]`. Each taper has norm 1 and a positive first
/// sample. `concentrations` gets the share of each taper's energy that lies in the band.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pswf_tapers(
    len: usize,
    nw: f64,
    count: usize,
    values: *mut f64,
    concentrations: *mut f64,
) -> pswf_status {
    guarded(|| {
        // SAFETY: the header asks for `len` samples of each taper.
        let values = unsafe { output("values", values, len.saturating_mul(count), &[])? };
        // SAFETY: the header asks for one concentration for each.
        let shares = unsafe { output("concentrations", concentrations, count, &[values])? };
        Ok(Taper::fill_many(len, nw, 0, values, shares)?)
    })
}
