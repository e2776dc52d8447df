//! The variables on the line, and their Fourier coefficients.

use std::ops::Range;

use modes::plane::{Fft, Grid};
use nalgebra::{Complex, DMatrix, DVector};

use crate::{Result, require};

/// The coefficients of exp(2πiξx) in φ and in u.
pub(super) type Pair = [Complex<f64>; 2];

/// The two fields on the line, or their tendencies. The [module's page](super) shows a use.
#[derive(Debug, Clone, PartialEq)]
pub struct State {
    /// φ: the geopotential over √Φ, which has the units of a wind.
    pub geopotential: DVector<f64>,
    /// *u*.
    pub wind: DVector<f64>,
}

impl State {
    /// The state at so many points whose (φ, *u*) at each *x* is given by a function.
    pub fn from_fn(points: usize, mut value: impl FnMut(f64) -> (f64, f64)) -> Self {
        let pairs = (0..points).map(|k| value(k as f64 / points as f64));
        let (geopotential, wind): (Vec<f64>, Vec<f64>) = pairs.unzip();
        Self { geopotential: geopotential.into(), wind: wind.into() }
    }

    pub(super) fn waves(&self) -> Result<Vec<Pair>> {
        require::size("the length of the wind", self.wind.len(), self.geopotential.len())?;
        let pairs = coefficients(&self.geopotential)?.into_iter().zip(coefficients(&self.wind)?);
        Ok(pairs.map(Pair::from).collect())
    }

    pub(super) fn from_waves(waves: &[Pair]) -> Result<Self> {
        let field = |i: usize| values(&waves.iter().map(|pair| pair[i]).collect::<Vec<_>>());
        Ok(Self { geopotential: field(0)?, wind: field(1)? })
    }

    /// Changes each wave, given the wavenumber that its derivative sees.
    pub(super) fn map_waves(&self, change: impl Fn(f64, Pair) -> Pair) -> Result<Self> {
        let mut waves = self.waves()?;
        let moving = moving_wavenumbers(waves.len());
        for (xi, pair) in waves.iter_mut().enumerate() {
            *pair = change(if moving.contains(&xi) { xi as f64 } else { 0.0 }, *pair);
        }
        Self::from_waves(&waves)
    }
}

/// All of so many wavenumbers but the mean and the wave two steps long.
pub(super) fn moving_wavenumbers(count: usize) -> Range<usize> {
    1..count - 1
}

/// The line, as the narrowest of planes.
fn strip(points: usize) -> Result<Fft> {
    Ok(Fft::new(Grid::new(points, 2, 1.0, 1.0)?))
}

/// The coefficients for ξ from 0 to K/2.
pub(super) fn coefficients(field: &DVector<f64>) -> Result<Vec<Complex<f64>>> {
    let spectrum =
        strip(field.len())?.spectrum(&DMatrix::from_fn(field.len(), 2, |k, _| field[k]))?;
    Ok(spectrum.row(0).iter().copied().collect())
}

pub(super) fn values(coefficients: &[Complex<f64>]) -> Result<DVector<f64>> {
    let mut fft = strip(2 * (coefficients.len() - 1))?;
    let mut spectrum = fft.grid().zero_spectrum();
    spectrum.row_mut(0).copy_from_slice(coefficients);
    Ok(fft.field(&spectrum)?.column(0).into_owned())
}
