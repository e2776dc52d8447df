//! Checks of input. Each passes its value through, or names the fault.

use crate::{Error, Result};

pub(crate) fn finite(what: &'static str, value: f64) -> Result<f64> {
    if value.is_finite() { Ok(value) } else { Err(Error::NotFinite { what, value }) }
}

pub(crate) fn all_finite(what: &'static str, values: &[f64]) -> Result<()> {
    // With no early exit the first pass is vectorised, and costs little beside an FFT.
    if values.iter().fold(true, |so_far, value| so_far & (value.abs() <= f64::MAX)) {
        return Ok(());
    }
    values.iter().try_for_each(|&value| finite(what, value).map(drop))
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

pub(crate) fn shape(
    what: &'static str,
    found: (usize, usize),
    expected: (usize, usize),
) -> Result<()> {
    if found == expected { Ok(()) } else { Err(Error::ShapeMismatch { what, expected, found }) }
}

/// The number of points along a periodic axis.
pub(crate) fn even(what: &'static str, found: usize) -> Result<usize> {
    if found % 2 == 1 {
        return Err(Error::OddSize { what, found });
    }
    that((2..=1 << 30).contains(&found), what, "from 2 to 2³⁰", found as f64)?;
    Ok(found)
}

/// For work done in place, which must know before it starts that no sum will overflow.
pub(crate) fn all_below(what: &'static str, values: &[f64]) -> Result<()> {
    let is_safe = |value: f64| value.abs() < 1e250;
    if values.iter().fold(true, |so_far, &value| so_far & is_safe(value)) {
        return Ok(());
    }
    values.iter().try_for_each(|&x| that(is_safe(x), what, "below 1e250 in size", x).map(drop))
}
