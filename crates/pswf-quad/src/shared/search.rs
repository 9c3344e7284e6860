//! The search for the least order that meets a condition.

use pswf_roots::Error;
use pswf_special::internal::{out_of_range, show};

/// The whole part of `n` >= 0, unless it is too large for a `usize`, as it can be for one of 32 bits.
pub(crate) fn whole_order(n: f64) -> Result<usize, Error> {
    usize::try_from(n as u128).map_err(|_| past_usize(show(n.floor())))
}

fn past_usize(n: String) -> Error {
    let valid = format!("at most {} on a {}-bit target", usize::MAX, usize::BITS);
    out_of_range("n", n, valid)
}

/// The least n >= `lowest` that is `enough`, where every larger n is too. It takes O(log distance)
/// tries from `guess`, which may have saturated. It is an error if no `usize` is enough.
pub(crate) fn least(
    lowest: usize,
    guess: usize,
    mut enough: impl FnMut(usize) -> Result<bool, Error>,
) -> Result<usize, Error> {
    // Every order below `low` falls short, and `high` is the one to try.
    let (mut low, mut high, mut stride) = (lowest, guess.max(lowest), 1);
    while !enough(high)? {
        low = high
            .checked_add(1)
            .ok_or_else(|| past_usize(format!("{high} + 1 or more")))?;
        (high, stride) = (high.saturating_add(stride), stride.saturating_mul(2));
    }
    while low < high {
        let middle = high.saturating_sub(stride).max(low + (high - low) / 2);
        if enough(middle)? {
            (high, stride) = (middle, high.min(stride.saturating_mul(2)));
        } else {
            low = middle + 1;
        }
    }
    Ok(high)
}

/// The same where an order is enough if `attempt` finds something there, with what it found at the least.
pub(crate) fn least_found<T>(
    lowest: usize,
    guess: usize,
    mut attempt: impl FnMut(usize) -> Result<Option<T>, Error>,
) -> Result<(usize, T), Error> {
    // Each order that the search accepts is below the one before, so the last is the least.
    let mut last = None;
    let n = least(lowest, guess, |n| {
        Ok(attempt(n)?.map(|found| last = Some(found)).is_some())
    })?;
    let found = last.expect("the search ends at an order that it has accepted");
    Ok((n, found))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_search_finds_the_threshold_from_any_guess() {
        for threshold in [0, 3, 4, 17, 1000] {
            for guess in [0, 4, 16, 17, 18, 5000] {
                let first = threshold.max(3);
                assert_eq!(least(3, guess, |n| Ok(n >= threshold)), Ok(first));
                let found = least_found(3, guess, |n| Ok((n >= threshold).then_some(2 * n)));
                assert_eq!(found, Ok((first, 2 * first)));
            }
        }
    }

    #[test]
    fn the_search_reaches_the_largest_usize_and_stops_there() {
        const MOST: usize = usize::MAX;
        for guess in [0, MOST / 2, MOST - 5, MOST] {
            for threshold in [1, MOST / 2, MOST - 1, MOST] {
                assert_eq!(least(0, guess, |n| Ok(n >= threshold)), Ok(threshold));
            }
            let outcome = least(0, guess, |_| Ok(false));
            assert!(matches!(outcome, Err(Error::OutOfRange { name: "n", .. })));
        }
        assert_eq!(whole_order(7.9), Ok(7));
        assert!(whole_order(MOST as f64 + 1.0).is_err());
    }
}
