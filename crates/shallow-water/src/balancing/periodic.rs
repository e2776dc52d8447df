//! The linear diagnostic system on the periodic plane.

use modes::plane::{Fft, Modes, State};
use nalgebra::DMatrix;

use crate::{Error, History, Result, kinematics, require};

/// The geopotential with its geostrophic wind, *u* = −φ_y/*f* and *v* = φ_x/*f*.
///
/// # Errors
/// *f* is zero, or the field is not on the grid or not finite.
pub fn geostrophic(modes: &Modes, geopotential: &DMatrix<f64>) -> Result<State> {
    let f = require::not_zero("the Coriolis parameter", modes.coriolis())?;
    let mut fft = Fft::new(modes.grid());
    Ok(State {
        u: fft.multiply(geopotential, |wave| -wave.derivative_y() / f)?,
        v: fft.multiply(geopotential, |wave| wave.derivative_x() / f)?,
        geopotential: geopotential.clone(),
    })
}

/// The state that has this history under the equations linearised about rest. Its wind solves
///
/// ```text
/// u_x + v_y = −φ_t/Φ,    v_x − u_y = (∇²φ − φ_tt/Φ)/f.
/// ```
///
/// ```
/// use std::f64::consts::TAU;
/// use shallow_water::{Grid, Linear, State, balancing};
///
/// let grid = Grid::new(8, 8, TAU, TAU)?;
/// let system = Linear::new(grid, 1.0, 1.0, 0.0)?;
/// let truth = State { u: grid.field(|x, y| (x + 2.0 * y).sin()), ..State::rest(&grid) };
/// let found = balancing::linear(system.modes(), &system.history(&truth)?, [0.0, 0.0])?;
/// assert!((found.u - truth.u).amax() < 1e-14);
/// # Ok::<(), shallow_water::Error>(())
/// ```
///
/// # Errors
/// *f* is zero, the history does not conserve mass, or a field is not on the grid or not finite.
pub fn linear(modes: &Modes, history: &History, mean_wind: [f64; 2]) -> Result<State> {
    let (grid, mean_geopotential) = (modes.grid(), modes.mean_geopotential());
    let f = require::not_zero("the Coriolis parameter", modes.coriolis())?;
    history.require_shape(grid.shape())?;
    require_mass_budget(history, f, 0.0)?;
    let History { geopotential, tendency, second_tendency } = history;
    let mut fft = Fft::new(grid);
    // ANCHOR: linear
    let divergence = -tendency / mean_geopotential;
    let vorticity = (fft.laplacian(geopotential)? - second_tendency / mean_geopotential) / f;
    let [u, v] = kinematics::wind(grid, &divergence, &vorticity, mean_wind)?;
    // ANCHOR_END: linear
    Ok(State { u, v, geopotential: geopotential.clone() })
}

/// A periodic wind moves mass about, but cannot change its total.
pub(super) fn require_mass_budget(history: &History, f: f64, mean_heating: f64) -> Result<()> {
    let History { geopotential, tendency, second_tendency } = history;
    // Tendencies may be differences of snapshots, and so carry round-off much magnified.
    let size = f.abs() * geopotential.amax() + tendency.amax() + second_tendency.amax() / f.abs();
    let tolerance = f64::EPSILON.sqrt() * size;
    let mismatch = tendency.mean() - mean_heating;
    if mismatch.abs() > tolerance {
        let condition = "to conserve mass, the mean of φ_t must be zero, or that of any heating";
        return Err(Error::Incompatible { condition, mismatch });
    }
    let mismatch = second_tendency.mean();
    if mismatch.abs() > tolerance * f.abs() {
        let condition = "to conserve mass, the mean of φ_tt must be zero";
        return Err(Error::Incompatible { condition, mismatch });
    }
    Ok(())
}
