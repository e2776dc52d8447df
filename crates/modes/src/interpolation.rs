//! Evaluating a Fourier series between its grid points.

use std::f64::consts::PI;

use nalgebra::DVector;

/// The weight of each of `count` evenly spaced values in their Fourier series, at the given
/// fraction of the period: sin(Kd/2) / (K tan(d/2)) for a point an angle d away.
pub(crate) fn weights(count: usize, fraction: f64) -> DVector<f64> {
    let size = count as f64;
    DVector::from_fn(count, |k, _| {
        let periods = fraction.fract() - k as f64 / size;
        let half_angle = PI * (periods - periods.round());
        if half_angle.abs() < 1e-100 {
            1.0
        } else {
            (size * half_angle).sin() / (size * half_angle.tan())
        }
    })
}
