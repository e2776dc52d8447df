//! The modes of the line, and the amplitude of each in a state.

use nalgebra::DVector;

use super::{Line, Series};
use crate::{Result, Split, require};

/// One mode of the line. The mean of *H*² + *V*² over the grid is 1. With *M* = √(2/(1 + *n*²)):
///
/// | *n* | Slow (*H*, *V*) | Fast (*H*, *V*) |
/// |---|---|---|
/// | 0 | (1, 0) | (0, −1) |
/// | even mode | *M* (cos *nx*, −*n* sin *nx*) | *M* (*n* cos *nx*, sin *nx*) |
/// | odd mode | *M* (sin *nx*, *n* cos *nx*) | *M* (*n* sin *nx*, −cos *nx*) |
/// | *N* | none | (cos *Nx*, 0) and (0, cos *Nx*) |
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Mode {
    wavenumber: usize,
    /// What multiplies cos nx and sin nx, in H and V.
    cosine: [f64; 2],
    sine: [f64; 2],
}

impl Mode {
    /// *n*.
    pub fn wavenumber(&self) -> usize {
        self.wavenumber
    }

    /// *H* and *V* at any position. Like a sine, they are NaN where it is not finite.
    pub fn at(&self, x: f64) -> [f64; 2] {
        let (sin, cos) = (self.wavenumber as f64 * x).sin_cos();
        [0, 1].map(|i| self.cosine[i] * cos + self.sine[i] * sin)
    }
}

impl Line {
    /// Every mode, by wavenumber, and the even one before the odd.
    pub fn modes(&self) -> Split<Vec<Mode>> {
        let mode = |wavenumber, cosine, sine| Mode { wavenumber, cosine, sine };
        let (nyquist, none) = (self.size() / 2, [0.0; 2]);
        let mut slow = vec![mode(0, [1.0, 0.0], none)];
        let mut fast = vec![mode(0, [0.0, -1.0], none)];
        for n in 1..nyquist {
            let (m, nm) = (scale(n as f64), n as f64 * scale(n as f64));
            slow.extend([mode(n, [m, 0.0], [0.0, -nm]), mode(n, [0.0, nm], [m, 0.0])]);
            fast.extend([mode(n, [nm, 0.0], [0.0, m]), mode(n, [0.0, -m], [nm, 0.0])]);
        }
        fast.extend([mode(nyquist, [1.0, 0.0], none), mode(nyquist, [0.0, 1.0], none)]);
        Split { slow, fast }
    }

    /// The amplitude of each of [`modes`](Self::modes) in a state.
    ///
    /// # Errors
    /// The state has the wrong length or is not finite.
    pub fn amplitudes(&self, state: &DVector<f64>) -> Result<Split<DVector<f64>>> {
        self.require_state(state)?;
        let (heights, winds) = state.as_slice().split_at(self.size());
        let nyquist = self.size() / 2;
        // ANCHOR: amplitudes
        let Series { cosines: a, sines: b } = self.series(heights)?;
        let Series { cosines: c, sines: d } = self.series(winds)?;
        let (mut slow, mut fast) = (vec![a[0]], vec![-c[0]]);
        for i in 1..nyquist {
            let (n, half_m) = (i as f64, scale(i as f64) / 2.0);
            slow.extend([half_m * (a[i] - n * d[i]), half_m * (b[i] + n * c[i])]);
            fast.extend([half_m * (n * a[i] + d[i]), half_m * (n * b[i] - c[i])]);
        }
        fast.extend([a[nyquist] / 2.0, c[nyquist] / 2.0]);
        // ANCHOR_END: amplitudes
        require::all_finite("an amplitude", &slow)?;
        require::all_finite("an amplitude", &fast)?;
        Ok(Split { slow: slow.into(), fast: fast.into() })
    }

    /// The state with the given amplitudes: the inverse of [`amplitudes`](Self::amplitudes).
    ///
    /// # Errors
    /// There are not *K* − 1 slow and *K* + 1 fast amplitudes, or one is not finite.
    pub fn state(&self, amplitudes: &Split<DVector<f64>>) -> Result<DVector<f64>> {
        let (modes, Split { slow, fast }) = (self.modes(), amplitudes);
        require::size("the number of slow amplitudes", slow.len(), modes.slow.len())?;
        require::size("the number of fast amplitudes", fast.len(), modes.fast.len())?;
        require::all_finite("the slow amplitudes", slow.as_slice())?;
        require::all_finite("the fast amplitudes", fast.as_slice())?;
        let mut fields = [Series::zero(self), Series::zero(self)];
        for (mode, amplitude) in modes.slow.iter().zip(slow).chain(modes.fast.iter().zip(fast)) {
            // The series holds half of A_N.
            let factor = if 2 * mode.wavenumber == self.size() { 2.0 } else { 1.0 };
            for (i, series) in fields.iter_mut().enumerate() {
                series.cosines[mode.wavenumber] += factor * amplitude * mode.cosine[i];
                series.sines[mode.wavenumber] += amplitude * mode.sine[i];
            }
        }
        self.state_of(fields)
    }
}

/// M_n.
fn scale(wavenumber: f64) -> f64 {
    (2.0 / (1.0 + wavenumber * wavenumber)).sqrt()
}
