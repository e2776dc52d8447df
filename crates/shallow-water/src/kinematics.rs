//! From a periodic wind to its divergence and vorticity, and back.
//!
//! ```
//! use std::f64::consts::TAU;
//! use shallow_water::{Grid, kinematics};
//!
//! let grid = Grid::new(8, 8, TAU, TAU)?;
//! let vorticity = grid.field(|x, _| x.cos());
//! let [u, v] = kinematics::wind(grid, &grid.zero_field(), &vorticity, [2.0, 0.0])?;
//! assert!((u - grid.field(|_, _| 2.0)).amax() < 1e-15);
//! assert!((v - grid.field(|x, _| x.sin())).amax() < 1e-15);
//! # Ok::<(), shallow_water::Error>(())
//! ```

use modes::plane::{Fft, Grid, Spectrum, State};
use nalgebra::DMatrix;

use crate::{Result, require};

/// δ = *u*_x + *v*_y, in 1/s.
///
/// # Errors
/// The wind is not on the grid, or not finite.
pub fn divergence(grid: Grid, state: &State) -> Result<DMatrix<f64>> {
    let mut fft = Fft::new(grid);
    Ok(fft.derivative_x(&state.u)? + fft.derivative_y(&state.v)?)
}

/// ζ = *v*_x − *u*_y, in 1/s.
///
/// # Errors
/// The wind is not on the grid, or not finite.
pub fn vorticity(grid: Grid, state: &State) -> Result<DMatrix<f64>> {
    let mut fft = Fft::new(grid);
    Ok(fft.derivative_x(&state.v)? - fft.derivative_y(&state.u)?)
}

/// The wind [*u*, *v*] with the given divergence, vorticity and mean, from
/// ∇²*u* = δ_x − ζ_y and ∇²*v* = δ_y + ζ_x. The means of δ and ζ are ignored, since those of a
/// periodic wind are zero.
///
/// # Errors
/// A field is not on the grid, or something is not finite.
pub fn wind(
    grid: Grid,
    divergence: &DMatrix<f64>,
    vorticity: &DMatrix<f64>,
    mean: [f64; 2],
) -> Result<[DMatrix<f64>; 2]> {
    require::all_finite("the mean wind", &mean)?;
    let mut fft = Fft::new(grid);
    let (divergence, vorticity) = (fft.spectrum(divergence)?, fft.spectrum(vorticity)?);
    wind_from_spectra(&mut fft, &divergence, &vorticity, mean)
}

pub(crate) fn wind_from_spectra(
    fft: &mut Fft,
    divergence: &Spectrum,
    vorticity: &Spectrum,
    mean: [f64; 2],
) -> Result<[DMatrix<f64>; 2]> {
    let (mut u, mut v) = (fft.grid().zero_spectrum(), fft.grid().zero_spectrum());
    // ANCHOR: helmholtz
    for (i, wave) in fft.grid().waves().enumerate() {
        let (d_dx, d_dy) = (wave.derivative_x(), wave.derivative_y());
        u[i] = wave.inverse_laplacian() * (d_dx * divergence[i] - d_dy * vorticity[i]);
        v[i] = wave.inverse_laplacian() * (d_dy * divergence[i] + d_dx * vorticity[i]);
    }
    (u[0], v[0]) = (mean[0].into(), mean[1].into());
    // ANCHOR_END: helmholtz
    Ok([fft.field(&u)?, fft.field(&v)?])
}
