//! The one iterative solver behind every large minimisation.

use nalgebra::DVector;

use crate::{Error, Result, require};

/// The iteration stops when the gradient is this fraction of its size at the start.
const TOLERANCE: f64 = 1e-13;

/// Minimises ½ sᵀAs − bᵀs from s = 0, for a symmetric positive definite A that is known only by
/// its products. `observe` sees s after every step.
pub(crate) fn minimise(
    mut times_hessian: impl FnMut(&DVector<f64>) -> Result<DVector<f64>>,
    right_side: DVector<f64>,
    mut observe: impl FnMut(&DVector<f64>),
) -> Result<DVector<f64>> {
    // Exact arithmetic would need one step for each unknown at most. Round-off delays it.
    let iterations = 1000 + 10 * right_side.len();
    let goal = TOLERANCE.powi(2) * right_side.norm_squared();
    // ANCHOR: conjugate_gradients
    let mut point = DVector::zeros(right_side.len());
    let (mut downhill, mut direction) = (right_side.clone(), right_side);
    for _ in 0..iterations {
        let steepness = downhill.norm_squared();
        require::finite("the gradient of the cost", &[steepness])?;
        if steepness <= goal {
            return Ok(point);
        }
        let bent = times_hessian(&direction)?;
        let step = steepness / direction.dot(&bent);
        point += step * &direction;
        downhill -= step * bent;
        direction = &downhill + downhill.norm_squared() / steepness * direction;
        observe(&point);
    }
    // ANCHOR_END: conjugate_gradients
    Err(Error::NotConverged { iterations })
}
