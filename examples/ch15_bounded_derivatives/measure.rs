//! Runs, and what can be read off them with no knowledge of the equations.

use bounded_derivative::System;
use chapter::figure::Point;
use chapter::{Result, log_log_slope};
use nalgebra::DVector;

/// Time steps in one fast time scale, ε.
pub const STEPS: usize = 20;
/// The values of ε through which slopes are fitted.
pub const EPSILONS: [f64; 4] = [0.0025, 0.005, 0.01, 0.02];
/// A size Cεᵖ(1 + kε) has the slope p + kε. This allows k up to 15 in the middle of the range.
pub const SLOPE_TOLERANCE: f64 = 0.15;

/// A solution at equal intervals of time.
pub struct Run {
    pub states: Vec<DVector<f64>>,
    pub step: f64,
    pub first_time: f64,
}

impl Run {
    pub fn new(system: &System, epsilon: f64, start: &DVector<f64>, duration: f64) -> Result<Self> {
        let step = epsilon / STEPS as f64;
        let states = system.integrate(0.0, start, step, (duration / step).round() as usize)?;
        Ok(Self { states, step, first_time: 0.0 })
    }

    /// Keeps one state in every `stride`.
    pub fn thinned(&self, stride: usize) -> Self {
        let states = self.states.iter().step_by(stride).cloned().collect();
        Self { states, step: self.step * stride as f64, ..*self }
    }

    /// The derivative of the given order, by repeated centred differences.
    pub fn derivative(&self, order: usize) -> Self {
        let mut states = self.states.clone();
        for _ in 0..order {
            states = states.windows(2).map(|pair| (&pair[1] - &pair[0]) / self.step).collect();
        }
        Self { states, first_time: self.first_time + self.step * order as f64 / 2.0, ..*self }
    }

    pub fn largest(&self) -> f64 {
        self.states.iter().map(DVector::norm).fold(0.0, f64::max)
    }

    /// The amplitude of the fast motion. An eighth difference over about half its period
    /// multiplies it by 2⁸, and the slow motion by only (3ε)⁸.
    pub fn fast_amplitude(&self) -> f64 {
        let coarse = self.thinned(3 * STEPS);
        coarse.derivative(8).largest() * (coarse.step / 2.0).powi(8)
    }

    pub fn curve(&self, value: impl Fn(&DVector<f64>) -> f64) -> Vec<Point> {
        let time = |index: usize| self.first_time + index as f64 * self.step;
        self.states.iter().enumerate().map(|(index, state)| (time(index), value(state))).collect()
    }
}

/// The power of ε with which `size` varies.
pub fn slope(size: impl Fn(f64) -> Result<f64>) -> Result<f64> {
    let points = EPSILONS.iter().map(|&epsilon| Ok((epsilon, size(epsilon)?)));
    Ok(log_log_slope(&points.collect::<Result<Vec<_>>>()?))
}
