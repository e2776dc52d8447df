//! The equations linearised about a zonal flow, or about rest.

use modes::plane::{Fft, Grid, Modes, State, Wave};
use nalgebra::{Complex, Matrix3, Vector3};

use crate::{History, Result, require};

/// Small disturbances of a geostrophic westerly *U*, whose surface slopes by Φ_y = −*fU*:
///
/// ```text
/// u_t + U u_x = −φ_x + f v
/// v_t + U v_x = −φ_y − f u
/// φ_t + U φ_x = −Φ (u_x + v_y) + f U v.
/// ```
///
/// Φ is held at its local value, so these describe a narrow belt: unless *U* = 0, waves that vary
/// with *y* grow or decay slowly as they cross it. Waves two grid steps long are left as they are.
///
/// ```
/// use std::f64::consts::TAU;
/// use shallow_water::{Grid, Linear, State};
///
/// // Without rotation a ridge is a standing gravity wave, which the westerly carries along.
/// let grid = Grid::new(8, 8, TAU, TAU)?;
/// let ridge = State { geopotential: grid.field(|x, _| x.cos()), ..State::rest(&grid) };
/// let later = Linear::new(grid, 0.0, 1.0, 0.1)?.evolve(&ridge, 2.0)?;
/// let expected = grid.field(|x, _| (x - 0.2).cos() * 2_f64.cos());
/// assert!((later.geopotential - expected).amax() < 1e-14);
/// # Ok::<(), shallow_water::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Linear {
    modes: Modes,
    zonal_wind: f64,
}

impl Linear {
    /// The system for *f* in 1/s, Φ in m²/s² and *U* in m/s.
    ///
    /// # Errors
    /// Φ is not positive, or a number is not finite.
    pub fn new(grid: Grid, coriolis: f64, mean_geopotential: f64, zonal_wind: f64) -> Result<Self> {
        let zonal_wind = require::finite("the zonal wind", zonal_wind)?;
        Ok(Self { modes: Modes::new(grid, coriolis, mean_geopotential)?, zonal_wind })
    }

    /// The normal modes of the same fluid at rest.
    pub fn modes(&self) -> &Modes {
        &self.modes
    }

    /// *u*_t, *v*_t and φ_t.
    ///
    /// # Errors
    /// The state is not on the grid, or not finite.
    pub fn tendency(&self, state: &State) -> Result<State> {
        self.apply(state, |wave| Ok(self.operator(wave)))
    }

    /// φ, φ_t and φ_tt.
    ///
    /// # Errors
    /// The state is not on the grid, or not finite.
    pub fn history(&self, state: &State) -> Result<History> {
        let tendency = self.tendency(state)?;
        Ok(History {
            geopotential: state.geopotential.clone(),
            second_tendency: self.tendency(&tendency)?.geopotential,
            tendency: tendency.geopotential,
        })
    }

    /// The exact solution after `time` seconds, of either sign.
    ///
    /// # Errors
    /// The state is not on the grid or not finite, or the time is so long that phases are lost.
    pub fn evolve(&self, state: &State, time: f64) -> Result<State> {
        self.apply(state, |wave| {
            let exponent = self.operator(wave) * Complex::from(time);
            require::that(exponent.norm() < 1e9, "the time", "below 1e9 wave periods", time)?;
            Ok(exponent.exp())
        })
    }

    /// It acts on (u, v, φ/√Φ), in which it is well scaled whatever the units.
    fn operator(&self, wave: &Wave) -> Matrix3<Complex<f64>> {
        if wave.is_nyquist() {
            return Matrix3::zeros();
        }
        let (f, speed) = (Complex::from(self.modes.coriolis()), self.wave_speed());
        let (d_dx, d_dy) = (speed * wave.derivative_x(), speed * wave.derivative_y());
        let (drift, slope) = (-self.zonal_wind * wave.derivative_x(), f * self.zonal_wind / speed);
        nalgebra::matrix![
            drift, f, -d_dx;
            -f, drift, -d_dy;
            -d_dx, slope - d_dy, drift
        ]
    }

    fn wave_speed(&self) -> f64 {
        self.modes.mean_geopotential().sqrt()
    }

    fn apply(
        &self,
        state: &State,
        matrix: impl Fn(&Wave) -> Result<Matrix3<Complex<f64>>>,
    ) -> Result<State> {
        let (mut fft, speed) = (Fft::new(self.modes.grid()), self.wave_speed());
        let (mut u, mut v) = (fft.spectrum(&state.u)?, fft.spectrum(&state.v)?);
        let mut geopotential = fft.spectrum(&state.geopotential)?;
        for (i, wave) in self.modes.grid().waves().enumerate() {
            let result = matrix(&wave)? * Vector3::new(u[i], v[i], geopotential[i] / speed);
            (u[i], v[i], geopotential[i]) = (result[0], result[1], result[2] * speed);
        }
        Ok(State { u: fft.field(&u)?, v: fft.field(&v)?, geopotential: fft.field(&geopotential)? })
    }
}
