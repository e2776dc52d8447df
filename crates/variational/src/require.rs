//! Checks of input, each of which names the fault.

use nalgebra::DMatrix;

use crate::{Error, Result};

pub(crate) fn finite(what: &'static str, values: &[f64]) -> Result<()> {
    match values.iter().find(|value| !value.is_finite()) {
        Some(&value) => Err(Error::NotFinite { what, value }),
        None => Ok(()),
    }
}

pub(crate) fn positive(what: &'static str, values: &[f64]) -> Result<()> {
    finite(what, values)?;
    match values.iter().find(|&&value| value <= 0.0) {
        Some(&value) => Err(Error::NotPositive { what, value }),
        None => Ok(()),
    }
}

pub(crate) fn size(what: &'static str, found: usize, expected: usize) -> Result<()> {
    if found == expected { Ok(()) } else { Err(Error::SizeMismatch { what, expected, found }) }
}

/// Square, finite, and equal to its transpose but for round-off.
pub(crate) fn symmetric(covariance: &DMatrix<f64>) -> Result<()> {
    size("the number of columns of a covariance", covariance.ncols(), covariance.nrows())?;
    finite("a covariance", covariance.as_slice())?;
    let slack = 1e-10 * covariance.amax();
    let mut below = (0..covariance.nrows()).flat_map(|i| (0..i).map(move |j| (i, j)));
    match below.find(|&(i, j)| (covariance[(i, j)] - covariance[(j, i)]).abs() > slack) {
        Some((row, column)) => Err(Error::NotSymmetric { row, column }),
        None => Ok(()),
    }
}
