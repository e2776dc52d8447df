//! A solution of the linear equations in closed form, with f = Φ = 1.

use std::f64::consts::TAU;

use chapter::Result;
use nalgebra::DMatrix;
use shallow_water::{Grid, History, Linear, State};

/// The amplitude, k, l and phase of φ = A cos(kx + ly − ωt + phase).
const SLOW: [[f64; 4]; 3] = [[0.5, 1.0, 1.0, -1.6], [0.5, 1.0, -1.0, -1.6], [0.5, 1.0, 0.0, 0.3]];
const FAST: [[f64; 4]; 2] = [[0.3, 1.0, 1.0, 0.5], [0.25, 0.0, 1.0, 2.0]];

/// u, v, φ, φ_t and φ_tt at time zero.
fn at(x: f64, y: f64) -> [f64; 5] {
    let slow = SLOW.map(|[size, k, l, phase]| {
        let (sin, cos) = (k * x + l * y + phase).sin_cos();
        [l * sin, -k * sin, cos, 0.0, 0.0].map(|value| size * value)
    });
    let fast = FAST.map(|[size, k, l, phase]| {
        let ((sin, cos), squared) = ((k * x + l * y + phase).sin_cos(), k * k + l * l);
        let omega = (1.0 + squared).sqrt();
        let (u, v) = (omega * k * cos - l * sin, omega * l * cos + k * sin);
        [u / squared, v / squared, cos, omega * sin, -omega * omega * cos].map(|value| size * value)
    });
    std::array::from_fn(|i| slow.iter().chain(&fast).map(|wave| wave[i]).sum())
}

/// The flow and its history, on whatever points `sample` evaluates a function at.
pub fn sampled(sample: impl Fn(&dyn Fn(f64, f64) -> f64) -> DMatrix<f64>) -> (State, History) {
    let [u, v, geopotential, tendency, second_tendency] =
        [0, 1, 2, 3, 4].map(|i| sample(&|x, y| at(x, y)[i]));
    (
        State { u, v, geopotential: geopotential.clone() },
        History { geopotential, tendency, second_tendency },
    )
}

/// The equations on a periodic square, and the flow on it.
pub fn periodic() -> Result<(Linear, State, History)> {
    let grid = Grid::new(36, 36, TAU, TAU)?;
    let (state, history) = sampled(|value| grid.field(value));
    Ok((Linear::new(grid, 1.0, 1.0, 0.0)?, state, history))
}

pub fn wind_size(state: &State) -> f64 {
    chapter::rms(&state.u).hypot(chapter::rms(&state.v))
}
