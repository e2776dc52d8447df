//! The vertical-structure eigenproblem.

use nalgebra::{DMatrix, DVector};

use super::{GAS_CONSTANT, HEAT_CAPACITY};

/// The vertical modes, deepest first, in variables scaled so that energy is a sum of squares.
#[derive(Debug, Clone)]
pub(super) struct Vertical {
    /// Φ of the shallow water that each mode behaves as.
    pub(super) geopotentials: Vec<f64>,
    /// Orthonormal columns: the wind of each mode at each level.
    pub(super) wind: DMatrix<f64>,
    /// Orthonormal columns: the temperatures and the surface pressure of each mode, and last of
    /// the one pattern that exerts no force.
    pub(super) mass: DMatrix<f64>,
}

/// A: the geopotential at each level is R A T.
pub(super) fn hydrostatic(levels: usize) -> DMatrix<f64> {
    DMatrix::from_fn(levels, levels, |level, layer| {
        let thickness = 1.0 / (layer as f64 + 0.5);
        match layer.cmp(&level) {
            std::cmp::Ordering::Greater => thickness,
            std::cmp::Ordering::Equal => thickness / 2.0,
            std::cmp::Ordering::Less => 0.0,
        }
    })
}

impl Vertical {
    pub(super) fn new(temperature: f64, levels: usize) -> Self {
        // ANCHOR: vertical
        // M takes the scaled temperatures and surface pressure to the scaled P at each level.
        let warmth = GAS_CONSTANT * (temperature / HEAT_CAPACITY).sqrt();
        let weight = (GAS_CONSTANT * temperature / levels as f64).sqrt();
        let force = (warmth * hydrostatic(levels)).insert_column(levels, weight);
        let eigen = (&force * force.transpose()).symmetric_eigen();
        // ANCHOR_END: vertical

        let mut order: Vec<usize> = (0..levels).collect();
        order.sort_by(|&i, &j| eigen.eigenvalues[j].total_cmp(&eigen.eigenvalues[i]));
        let geopotentials: Vec<f64> = order.iter().map(|&m| eigen.eigenvalues[m]).collect();
        let mut wind = eigen.eigenvectors.select_columns(&order);
        let mut mass = DMatrix::zeros(levels + 1, levels + 1);
        for (m, mut column) in wind.column_iter_mut().enumerate() {
            // The sign of an eigenvector is arbitrary, so fix it at the ground.
            column *= column[levels - 1].signum();
            mass.set_column(m, &force.tr_mul(&column).normalize());
        }

        // P = 0 at every level: working up from the ground, the temperatures alternate in sign.
        let mut forceless = DVector::from_element(levels + 1, 1.0);
        for level in (0..levels).rev() {
            let below: f64 = (level + 1..=levels).map(|i| force[(level, i)] * forceless[i]).sum();
            forceless[level] = -below / force[(level, level)];
        }
        mass.set_column(levels, &forceless.normalize());
        Self { geopotentials, wind, mass }
    }
}
