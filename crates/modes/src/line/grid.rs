//! The points of the line.

use std::f64::consts::TAU;
use std::fmt;
use std::sync::Arc;

use nalgebra::DVector;
use realfft::{ComplexToReal, RealFftPlanner, RealToComplex};

use crate::{Result, interpolation, require};

/// *K* evenly spaced points *x*_k = 2π*k*/*K*, counted from 0, with the FFT planned for them. The
/// [module's page](super) shows a use.
#[derive(Clone)]
pub struct Line {
    pub(super) forward: Arc<dyn RealToComplex<f64>>,
    pub(super) inverse: Arc<dyn ComplexToReal<f64>>,
}

impl Line {
    /// A line of `size` points.
    ///
    /// # Errors
    /// The size is odd or zero.
    pub fn new(size: usize) -> Result<Self> {
        require::even("the number of points on a line", size)?;
        let mut planner = RealFftPlanner::new();
        Ok(Self {
            forward: planner.plan_fft_forward(size),
            inverse: planner.plan_fft_inverse(size),
        })
    }

    /// *K*.
    pub fn size(&self) -> usize {
        self.forward.len()
    }

    /// The positions *x*_k.
    pub fn points(&self) -> Vec<f64> {
        (0..self.size()).map(|k| TAU * k as f64 / self.size() as f64).collect()
    }

    /// The state whose height and wind at each point are given by a function.
    pub fn sample(&self, height_and_wind: impl FnMut(f64) -> [f64; 2]) -> DVector<f64> {
        let values: Vec<[f64; 2]> = self.points().into_iter().map(height_and_wind).collect();
        DVector::from_fn(2 * self.size(), |i, _| values[i % self.size()][i / self.size()])
    }

    /// The weight of each of the *K* grid values in their Fourier series at any `x`: a row of an
    /// observation operator.
    ///
    /// # Errors
    /// The position is not finite.
    pub fn interpolation(&self, x: f64) -> Result<DVector<f64>> {
        Ok(interpolation::weights(self.size(), require::finite("a position", x)? / TAU))
    }

    pub(super) fn require_state(&self, state: &DVector<f64>) -> Result<()> {
        require::size("the length of the state", state.len(), 2 * self.size())?;
        require::all_finite("the state", state.as_slice())
    }
}

impl fmt::Debug for Line {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Line").field("size", &self.size()).finish_non_exhaustive()
    }
}
