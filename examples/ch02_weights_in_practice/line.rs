//! The chapter's setting: a line, with distances in length scales and errors in units of σ_b.

use chapter::Result;
use nalgebra::DVector;
use oi::{Analysis, Correlation, Observation, Position, Site, Univariate};

/// The error variance r of an ordinary observation.
pub const VARIANCE: f64 = 0.25;

pub fn model() -> Result<Univariate> {
    Ok(Univariate::new(1.0, Correlation::gaussian(1.0)?)?)
}

/// The same correlation, written out for the closed forms.
pub fn mu(distance: f64) -> f64 {
    (-distance * distance / 2.0).exp()
}

pub fn site(x: f64) -> Result<Site> {
    Ok(Site::height(Position::plane(x, 0.0)?))
}

pub fn sites(positions: &[f64]) -> Result<Vec<Site>> {
    positions.iter().map(|&x| site(x)).collect()
}

pub fn observation(x: f64, innovation: f64, variance: f64) -> Result<Observation> {
    Ok(Observation::new(site(x)?, innovation, variance.sqrt())?)
}

/// Equally good observations, for when only their weights matter.
pub fn network(positions: &[f64], variance: f64) -> Result<Vec<Observation>> {
    positions.iter().map(|&x| observation(x, 0.0, variance)).collect()
}

/// The optimal weights at the point `x`.
pub fn weights(observations: &[Observation], x: f64) -> Result<DVector<f64>> {
    Ok(Analysis::new(&model()?, observations)?.weights(&site(x)?)?)
}

/// The optimal increments at some points.
pub fn increments(observations: &[Observation], positions: &[f64]) -> Result<Vec<f64>> {
    Ok(Analysis::new(&model()?, observations)?.increments(&sites(positions)?)?)
}
