//! Differences on the staggered grid, and their inverses.

use modes::plane::{Fft, Grid, State};
use nalgebra::DMatrix;

use super::{Channel, neighbours};
use crate::{Result, require};

/// From a wind to its divergence and vorticity, and back.
///
/// ```
/// use shallow_water::{Grid, channel::Channel};
///
/// let channel = Channel::new(Grid::new(8, 6, 4.0, 2.0)?, 1.0, 0.0, 1.0)?;
/// let state = channel.state(|x, y| [x * y + 3.0, x - y, 0.0]);
/// let (divergence, vorticity) = (channel.divergence(&state)?, channel.vorticity(&state)?);
/// let [u, v] = channel.wind(&divergence, &vorticity, state.u.mean())?;
/// assert!((u - state.u).amax() < 1e-13 && (v - state.v).amax() < 1e-13);
/// # Ok::<(), shallow_water::Error>(())
/// ```
impl Channel {
    /// δ = *u*_x + *v*_y at the centres, in 1/s.
    ///
    /// # Errors
    /// The state is not on the grid, is not finite or blows through the wall.
    pub fn divergence(&self, state: &State) -> Result<DMatrix<f64>> {
        self.require_state(state)?;
        let ((columns, rows), (step_x, step_y)) = (self.grid().shape(), self.grid().spacing());
        let State { u, v, .. } = state;
        self.finite("the divergence", |i, j| {
            let (east, north) = (neighbours(i, columns).1, neighbours(j, rows).1);
            (u[(east, j)] - u[(i, j)]) / step_x + (v[(i, north)] - v[(i, j)]) / step_y
        })
    }

    /// ζ = *v*_x − *u*_y at the south-west corners, in 1/s. The flow slips freely along the wall,
    /// and the entries there are zero.
    ///
    /// # Errors
    /// The state is not on the grid, is not finite or blows through the wall.
    pub fn vorticity(&self, state: &State) -> Result<DMatrix<f64>> {
        self.require_state(state)?;
        let (columns, (step_x, step_y)) = (self.grid().shape().0, self.grid().spacing());
        let State { u, v, .. } = state;
        self.finite("the vorticity", |i, j| {
            let (west, south) = (neighbours(i, columns).0, j.saturating_sub(1));
            (v[(i, j)] - v[(west, j)]) / step_x - (u[(i, j)] - u[(i, south)]) / step_y
        })
    }

    /// The gradient of a field at the centres, at the places of [*u*, *v*]. It is zero on the wall.
    ///
    /// # Errors
    /// The field is not on the grid, or not finite.
    pub fn gradient(&self, field: &DMatrix<f64>) -> Result<[DMatrix<f64>; 2]> {
        require::field("the field", field, self.grid().shape())?;
        let (columns, (step_x, step_y)) = (self.grid().shape().0, self.grid().spacing());
        let along = |i, j| (field[(i, j)] - field[(neighbours(i, columns).0, j)]) / step_x;
        let across = |i, j: usize| (field[(i, j)] - field[(i, j.saturating_sub(1))]) / step_y;
        Ok([self.finite("the gradient", along)?, self.finite("the gradient", across)?])
    }

    /// The χ of zero mean with (∇² − κ²)χ = `source` less its mean, where ∇² is the
    /// [`divergence`](Self::divergence) of the [`gradient`](Self::gradient) and κ, in 1/m, is the
    /// `screening`.
    ///
    /// # Errors
    /// The source is not on the grid, or something is not finite.
    pub fn potential(&self, source: &DMatrix<f64>, screening: f64) -> Result<DMatrix<f64>> {
        require::field("the source", source, self.grid().shape())?;
        require::finite("the screening", screening)?;
        let ((columns, rows), (length, width)) = (self.grid().shape(), self.grid().lengths());
        let (step_x, step_y) = self.grid().spacing();
        // The channel and its mirror image make a periodic plane, with no slope across the walls.
        let mirrored =
            DMatrix::from_fn(columns, 2 * rows, |i, j| source[(i, j.min(2 * rows - 1 - j))]);
        let mut fft = Fft::new(Grid::new(columns, 2 * rows, length, 2.0 * width)?);
        let squared = |k: f64, step: f64| (2.0 * (k * step / 2.0).sin() / step).powi(2);
        let solution = fft.multiply(&mirrored, |wave| {
            let total = squared(wave.k, step_x) + squared(wave.l, step_y) + screening.powi(2);
            if wave.index == (0, 0) { 0.0 } else { -1.0 / total }
        })?;
        Ok(solution.columns(0, rows).into_owned())
    }

    /// The wind [*u*, *v*] with the given divergence, vorticity and mean of *u*. The mean of δ is
    /// ignored, since nothing passes the walls, and so is ζ on the wall.
    ///
    /// # Errors
    /// A field is not on the grid, or something is not finite.
    pub fn wind(
        &self,
        divergence: &DMatrix<f64>,
        vorticity: &DMatrix<f64>,
        mean_u: f64,
    ) -> Result<[DMatrix<f64>; 2]> {
        require::field("the divergence", divergence, self.grid().shape())?;
        require::field("the vorticity", vorticity, self.grid().shape())?;
        require::finite("the mean wind", mean_u)?;
        // A zonal wind can have any vorticity. A gradient then mends its divergence, and adds none.
        let mut zonal = State::rest(&self.grid());
        for j in 1..self.grid().shape().1 {
            let next = zonal.u.column(j - 1) - vorticity.column(j) * self.grid().spacing().1;
            zonal.u.set_column(j, &next);
        }
        let lacking = divergence - self.divergence(&zonal)?;
        let [u, v] = self.gradient(&self.potential(&lacking, 0.0)?)?;
        Ok([(u + &zonal.u).add_scalar(mean_u - zonal.u.mean()), v])
    }

    fn finite(
        &self,
        what: &'static str,
        entry: impl Fn(usize, usize) -> f64,
    ) -> Result<DMatrix<f64>> {
        let field = DMatrix::from_fn(self.grid().shape().0, self.grid().shape().1, entry);
        require::all_finite(what, &field).map(|()| field)
    }
}
