//! The Fourier series through the values on a line.

use nalgebra::{Complex, DVector};

use super::{Line, SIZED};
use crate::{Result, require};

/// The series *A*₀ + Σ (*A*_n cos *nx* + *B*_n sin *nx*) + ½ *A*_N cos *Nx*, where *N* = *K*/2 and
/// the sum runs from 1 to *N* − 1.
///
/// ```
/// let line = modes::line::Line::new(6)?;
/// let values: Vec<f64> = line.points().iter().map(|x| 3.0 * (2.0 * x).sin()).collect();
/// let series = line.series(&values)?;
/// assert!((series.sines()[2] - 3.0).abs() < 1e-14);
/// assert!((series.at(0.1)? - 3.0 * 0.2_f64.sin()).abs() < 1e-14);
/// # Ok::<(), modes::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Series {
    pub(super) cosines: Vec<f64>,
    pub(super) sines: Vec<f64>,
}

impl Series {
    /// *A*₀ to *A*_N.
    pub fn cosines(&self) -> &[f64] {
        &self.cosines
    }

    /// *B*₀ to *B*_N, of which the first and the last are zero.
    pub fn sines(&self) -> &[f64] {
        &self.sines
    }

    /// Its value at any position.
    ///
    /// # Errors
    /// The position is not finite.
    pub fn at(&self, x: f64) -> Result<f64> {
        require::finite("a position", x)?;
        let nyquist = self.cosines.len() - 1;
        let term = |n: usize| {
            let (sin, cos) = (n as f64 * x).sin_cos();
            (if n == nyquist { 0.5 } else { 1.0 }) * (self.cosines[n] * cos + self.sines[n] * sin)
        };
        require::finite("the sum of a series", (0..=nyquist).map(term).sum())
    }

    pub(super) fn zero(line: &Line) -> Self {
        let zeros = vec![0.0; line.size() / 2 + 1];
        Self { cosines: zeros.clone(), sines: zeros }
    }
}

impl Line {
    /// The series through *K* grid values, by FFT.
    ///
    /// # Errors
    /// The values are too many or too few, or not finite.
    pub fn series(&self, values: &[f64]) -> Result<Series> {
        require::size("the number of values", values.len(), self.size())?;
        require::all_finite("the values", values)?;
        let mut scaled: Vec<f64> = values.iter().map(|x| x / (self.size() / 2) as f64).collect();
        let mut spectrum = self.forward.make_output_vec();
        self.forward.process(&mut scaled, &mut spectrum).expect(SIZED);
        spectrum[0] /= 2.0;
        let (cosines, sines): (Vec<f64>, Vec<f64>) = spectrum.iter().map(|c| (c.re, -c.im)).unzip();
        require::all_finite("a Fourier coefficient", &cosines)?;
        require::all_finite("a Fourier coefficient", &sines)?;
        Ok(Series { cosines, sines })
    }

    /// The state with these series for its height and its wind.
    pub(super) fn state_of(&self, fields: [Series; 2]) -> Result<DVector<f64>> {
        let mut state = DVector::zeros(2 * self.size());
        for (series, values) in fields.iter().zip(state.as_mut_slice().chunks_mut(self.size())) {
            let pairs = series.cosines.iter().zip(&series.sines);
            let mut spectrum: Vec<_> = pairs.map(|(&a, &b)| Complex::new(a, -b) / 2.0).collect();
            spectrum[0] *= 2.0;
            self.inverse.process(&mut spectrum, values).expect(SIZED);
        }
        require::all_finite("the state", state.as_slice()).map(|()| state)
    }
}
