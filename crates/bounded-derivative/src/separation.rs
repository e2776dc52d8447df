//! Whether a system has two time scales, found without diagonalising it.

use nalgebra::DMatrix;

use crate::{Error, Result};

/// Each order gains about this factor, and less is not worth calling a separation.
const LEAST_RATIO: f64 = 2.0;

/// The largest modulus of an eigenvalue, by Gelfand's formula: ‖Mⁿ‖^(1/n) for n = 2¹⁰.
///
/// Unlike a norm, it hardly depends on the units of the variables. It never errs on the low side.
pub(crate) fn spectral_radius(matrix: &DMatrix<f64>) -> f64 {
    let (mut power, mut radius) = (matrix.clone(), 1.0);
    for squarings in 0..=10 {
        let size = power.norm();
        if size == 0.0 || !size.is_finite() {
            return if size == 0.0 { 0.0 } else { f64::INFINITY };
        }
        radius *= size.powf(0.5_f64.powi(squarings));
        power /= size;
        power = &power * &power;
    }
    radius
}

/// The fast block of a system at one time.
pub(crate) struct FastBlock {
    inverse: DMatrix<f64>,
    /// One over the rate of the slowest fast motion.
    pub(crate) time_scale: f64,
}

impl FastBlock {
    pub(crate) fn new(matrix: &DMatrix<f64>, fast: usize, epsilon: f64, time: f64) -> Result<Self> {
        let block = matrix.view((0, 0), (fast, fast)).into_owned();
        let inverse = block.clone().lu().try_inverse().ok_or(Error::SingularFastBlock { time })?;
        let longest_time = spectral_radius(&inverse);
        if longest_time * spectral_radius(&block) * fast as f64 * f64::EPSILON < 1.0 {
            Ok(Self { inverse, time_scale: epsilon * longest_time })
        } else {
            Err(Error::SingularFastBlock { time })
        }
    }

    /// Compares the fast motions with all else that moves. `change` is the matrix's derivative.
    pub(crate) fn require_separation(
        &self,
        matrix: &DMatrix<f64>,
        change: &DMatrix<f64>,
        coefficient_rate: f64,
    ) -> Result<()> {
        let fast = self.inverse.nrows();
        let slow = matrix.nrows() - fast;
        let response = &self.inverse * matrix.view((0, fast), (fast, slow));
        let feedback = matrix.view((fast, 0), (slow, fast)) * response;
        let slow_motion = matrix.view((fast, fast), (slow, slow)) - &feedback;
        let drift = &self.inverse * change.view((0, 0), (fast, fast));
        let rates = [&slow_motion, &feedback, &drift].map(spectral_radius);
        let slow_rate = rates.into_iter().fold(coefficient_rate, f64::max);
        let fast_rate = 1.0 / self.time_scale;
        if fast_rate >= LEAST_RATIO * slow_rate {
            Ok(())
        } else {
            Err(Error::NoSeparation { fast_rate, slow_rate })
        }
    }
}
