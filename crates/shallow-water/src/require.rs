//! Checks of input. Each passes its value through, or names the fault.

use nalgebra::DMatrix;

use crate::{Error, Result};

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

pub(crate) fn not_zero(what: &'static str, value: f64) -> Result<f64> {
    that(value != 0.0, what, "other than zero", value)
}

/// Passes a finite field of the given shape.
pub(crate) fn field(
    what: &'static str,
    field: &DMatrix<f64>,
    expected: (usize, usize),
) -> Result<()> {
    if field.shape() != expected {
        return Err(Error::ShapeMismatch { what, expected, found: field.shape() });
    }
    all_finite(what, field)
}

pub(crate) fn size(what: &'static str, found: usize, expected: usize) -> Result<()> {
    if found == expected { Ok(()) } else { Err(Error::SizeMismatch { what, expected, found }) }
}

pub(crate) fn at_least(what: &'static str, found: usize, needed: usize) -> Result<()> {
    if found >= needed { Ok(()) } else { Err(Error::TooFew { what, needed, found }) }
}
