//! Checks of input. Each passes its value through, or names the fault.

use crate::{Error, Result};

/// Where scales are separated, each order at least halves the error, so this is past round-off.
const HIGHEST_ORDER: usize = 64;

pub(crate) fn finite(what: &'static str, value: f64) -> Result<f64> {
    if value.is_finite() { Ok(value) } else { Err(Error::NotFinite { what, value }) }
}

pub(crate) fn all_finite<'a>(
    what: &'static str,
    values: impl IntoIterator<Item = &'a f64>,
) -> Result<()> {
    values.into_iter().try_for_each(|&value| finite(what, value).map(drop))
}

/// Passes `value` if it is finite and the condition that `allowed` describes `holds`.
pub(crate) fn that(
    holds: bool,
    what: &'static str,
    allowed: &'static str,
    value: f64,
) -> Result<f64> {
    finite(what, value)?;
    if holds { Ok(value) } else { Err(Error::OutOfRange { what, allowed, value }) }
}

pub(crate) fn positive(what: &'static str, value: f64) -> Result<f64> {
    that(value > 0.0, what, "positive", value)
}

pub(crate) fn size(what: &'static str, found: usize, expected: usize) -> Result<()> {
    if found == expected { Ok(()) } else { Err(Error::SizeMismatch { what, expected, found }) }
}

pub(crate) fn order(order: usize) -> Result<i32> {
    let allowed = "at most 64, by when only round-off is left to gain";
    that(order <= HIGHEST_ORDER, "the order", allowed, order as f64).map(|order| order as i32)
}
