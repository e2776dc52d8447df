//! The right sides of the equations on the staggered grid, with no allocation.

use modes::plane::State;
use nalgebra::DMatrix;

use super::{Channel, neighbours};

/// The workspace for the form
///
/// ```text
/// u_t = q Dv − B_x,    v_t = −q Du − B_y,    q = (f + ζ)/D,    B = φ + (u² + v²)/2.
/// ```
///
/// Each q multiplies a flux at its own corner before any average is taken. The two terms then
/// cancel exactly in the budget of energy, as the Coriolis force should.
#[derive(Debug, Clone)]
pub(super) struct Equations {
    depth: DMatrix<f64>,
    pub(super) flux_x: DMatrix<f64>,
    pub(super) flux_y: DMatrix<f64>,
    bernoulli: DMatrix<f64>,
    /// q Dv and −q Du, at the corners.
    force_x: DMatrix<f64>,
    force_y: DMatrix<f64>,
}

impl Equations {
    pub(super) fn new(channel: &Channel) -> Self {
        let [depth, flux_x, flux_y, bernoulli, force_x, force_y] =
            std::array::from_fn(|_| channel.grid().zero_field());
        Self { depth, flux_x, flux_y, bernoulli, force_x, force_y }
    }

    pub(super) fn find_fluxes(&mut self, channel: &Channel, state: &State) {
        self.depth.copy_from(&channel.depth_at_rest);
        self.depth += &state.geopotential;
        let [u, v, geopotential] = state.fields().map(DMatrix::as_slice);
        let depth = self.depth.as_slice();
        let [flux_x, flux_y, bernoulli] =
            [&mut self.flux_x, &mut self.flux_y, &mut self.bernoulli].map(DMatrix::as_mut_slice);
        for_each_cell(channel, |Cell { here, west, east, south, north, .. }| {
            flux_x[here] = 0.5 * (depth[west] + depth[here]) * u[here];
            flux_y[here] = 0.5 * (depth[south] + depth[here]) * v[here];
            let squares = u[here].powi(2) + u[east].powi(2) + v[here].powi(2) + v[north].powi(2);
            bernoulli[here] = geopotential[here] + 0.25 * squares;
        });
    }

    /// Overwrites `rates` with the tendency of `state`.
    pub(super) fn evaluate(&mut self, channel: &Channel, state: &State, rates: &mut State) {
        self.find_fluxes(channel, state);
        let (step_x, step_y) = channel.grid().spacing();
        let (per_x, per_y) = (1.0 / step_x, 1.0 / step_y);
        let south_wall = -channel.grid().lengths().1 / 2.0;
        let [u, v, depth, flux_x, flux_y, bernoulli] =
            [&state.u, &state.v, &self.depth, &self.flux_x, &self.flux_y, &self.bernoulli]
                .map(DMatrix::as_slice);
        let (force_x, force_y) = (self.force_x.as_mut_slice(), self.force_y.as_mut_slice());
        for_each_cell(channel, |Cell { here, west, south, south_west, row, .. }| {
            let vorticity = (v[here] - v[west]) * per_x - (u[here] - u[south]) * per_y;
            let spin = channel.coriolis(south_wall + row as f64 * step_y) + vorticity;
            let q = 4.0 * spin / (depth[here] + depth[west] + depth[south] + depth[south_west]);
            force_x[here] = 0.5 * q * (flux_y[west] + flux_y[here]);
            force_y[here] = -0.5 * q * (flux_x[south] + flux_x[here]);
        });
        let [rate_u, rate_v, rate_geopotential] =
            [&mut rates.u, &mut rates.v, &mut rates.geopotential].map(DMatrix::as_mut_slice);
        for_each_cell(channel, |Cell { here, west, east, south, north, .. }| {
            let (slope_x, slope_y) =
                (bernoulli[here] - bernoulli[west], bernoulli[here] - bernoulli[south]);
            rate_u[here] = 0.5 * (force_x[here] + force_x[north]) - slope_x * per_x;
            rate_v[here] = 0.5 * (force_y[here] + force_y[east]) - slope_y * per_y;
            rate_geopotential[here] =
                (flux_x[here] - flux_x[east]) * per_x + (flux_y[here] - flux_y[north]) * per_y;
        });
        rates.v.column_mut(0).fill(0.0);
    }
}

/// The places in a field of a cell and its neighbours.
struct Cell {
    here: usize,
    west: usize,
    east: usize,
    south: usize,
    north: usize,
    south_west: usize,
    row: usize,
}

#[inline]
fn for_each_cell(channel: &Channel, mut visit: impl FnMut(Cell)) {
    let (columns, rows) = channel.grid().shape();
    for row in 0..rows {
        let (below, above) = neighbours(row, rows);
        let [start, below, above] = [row, below, above].map(|row| row * columns);
        for column in 0..columns {
            let (left, right) = neighbours(column, columns);
            visit(Cell {
                here: start + column,
                west: start + left,
                east: start + right,
                south: below + column,
                north: above + column,
                south_west: below + left,
                row,
            });
        }
    }
}
