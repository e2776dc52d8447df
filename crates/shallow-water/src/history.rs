//! The mass field and its first two time derivatives.

use nalgebra::DMatrix;

use crate::{Result, require};

/// The instantaneous history of the mass field, from which compatible balancing finds the wind.
///
/// ```
/// use nalgebra::dmatrix;
/// use shallow_water::History;
///
/// // φ = t², seen at t = 1, 2 and 3.
/// let history = History::at_last([&dmatrix![1.0], &dmatrix![4.0], &dmatrix![9.0]], 1.0)?;
/// assert_eq!((history.tendency[0], history.second_tendency[0]), (6.0, 2.0));
/// # Ok::<(), shallow_water::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct History {
    /// The geopotential's departure φ from its value at rest, in m²/s².
    pub geopotential: DMatrix<f64>,
    /// φ_t, in m²/s³.
    pub tendency: DMatrix<f64>,
    /// φ_tt, in m²/s⁴.
    pub second_tendency: DMatrix<f64>,
}

impl History {
    /// A mass field whose tendencies are taken to be zero.
    pub fn steady(geopotential: DMatrix<f64>) -> Self {
        let zero = DMatrix::zeros(geopotential.nrows(), geopotential.ncols());
        Self { geopotential, tendency: zero.clone(), second_tendency: zero }
    }

    /// The history at the middle one of three snapshots, earliest first and `interval` seconds
    /// apart. Both tendencies are accurate to second order in the interval.
    ///
    /// # Errors
    /// The snapshots differ in shape or are not finite, or the interval is not positive.
    pub fn at_middle(snapshots: [&DMatrix<f64>; 3], interval: f64) -> Result<Self> {
        require::positive("the interval between snapshots", interval)?;
        let [before, middle, after] = snapshots;
        for snapshot in snapshots {
            require::field("a snapshot", snapshot, before.shape())?;
        }
        let history = Self {
            geopotential: middle.clone(),
            tendency: (after - before) / (2.0 * interval),
            second_tendency: (after - 2.0 * middle + before) / interval.powi(2),
        };
        history.require_shape(before.shape()).map(|()| history)
    }

    /// The history at the last of three snapshots, from the parabola through them. Its φ_tt is
    /// accurate to first order only.
    ///
    /// # Errors
    /// The snapshots differ in shape or are not finite, or the interval is not positive.
    pub fn at_last(snapshots: [&DMatrix<f64>; 3], interval: f64) -> Result<Self> {
        let mut history = Self::at_middle(snapshots, interval)?;
        history.geopotential.copy_from(snapshots[2]);
        history.tendency += interval * &history.second_tendency;
        history.require_shape(snapshots[2].shape()).map(|()| history)
    }

    pub(crate) fn require_shape(&self, shape: (usize, usize)) -> Result<()> {
        require::field("the geopotential", &self.geopotential, shape)?;
        require::field("the tendency of the geopotential", &self.tendency, shape)?;
        require::field("the second tendency of the geopotential", &self.second_tendency, shape)
    }
}
