//! The chapter's systems, with each complex variable written as two real ones.

use bounded_derivative::System;
use chapter::Result;
use nalgebra::{DVector, dmatrix, dvector};

/// ε dw/dt = iω(t) w + F(t), with F given as its real and imaginary parts.
pub fn wind_alone(
    epsilon: f64,
    frequency: fn(f64) -> f64,
    forcing: fn(f64) -> [f64; 2],
) -> Result<System<'static>> {
    let system = System::new(epsilon, 2, move |t| dmatrix![0.0, -1.0; 1.0, 0.0] * frequency(t))?;
    Ok(system.with_forcing(move |t| DVector::from_row_slice(&forcing(t))))
}

pub fn frequency(time: f64) -> f64 {
    1.0 - time.sin() / 3.0
}

// ANCHOR: system
/// ε dw/dt = iω(t) w + q and dq/dt = −w. The two parts of w are fast, and those of q slow.
pub fn unforced(epsilon: f64, frequency: fn(f64) -> f64) -> Result<System<'static>> {
    Ok(System::new(epsilon, 2, move |t| {
        dmatrix![
            0.0, -frequency(t), 1.0, 0.0;
            frequency(t), 0.0, 0.0, 1.0;
            -1.0, 0.0, 0.0, 0.0;
            0.0, -1.0, 0.0, 0.0
        ]
    })?)
}

pub fn forced(epsilon: f64) -> Result<System<'static>> {
    Ok(unforced(epsilon, frequency)?.with_forcing(|t| dvector![0.0, t.cos() / 2.0, 0.0, 0.0]))
}
// ANCHOR_END: system

/// The slow part of every start, q = 1.
pub fn slow_part() -> DVector<f64> {
    dvector![1.0, 0.0]
}
