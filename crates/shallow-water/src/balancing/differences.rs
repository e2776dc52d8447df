//! Centred differences down each column of a field, ends included.
//!
//! At an end they use a point extrapolated beyond it, so closely that the leading error is the same
//! as inside. The usual one-sided formulas would leave a jump in the error, which the next
//! derivative would magnify.

use nalgebra::DMatrix;

const CUBIC: [f64; 4] = [4.0, -6.0, 4.0, -1.0];
const QUARTIC: [f64; 5] = [5.0, -10.0, 10.0, -5.0, 1.0];

/// The first derivative, to second order.
pub(super) fn slope(field: &DMatrix<f64>, step: f64) -> DMatrix<f64> {
    centred(field, &CUBIC, |before, _, after| (after - before) / (2.0 * step))
}

/// The second derivative, to second order.
pub(super) fn curvature(field: &DMatrix<f64>, step: f64) -> DMatrix<f64> {
    centred(field, &QUARTIC, |before, here, after| (after - 2.0 * here + before) / (step * step))
}

fn centred(
    field: &DMatrix<f64>,
    extrapolation: &[f64],
    formula: impl Fn(f64, f64, f64) -> f64,
) -> DMatrix<f64> {
    let last = field.nrows() - 1;
    field.map_with_location(|i, j, here| {
        let beyond = |end: usize| {
            let weights = extrapolation.iter().enumerate();
            weights.map(|(inward, weight)| weight * field[(end.abs_diff(inward), j)]).sum()
        };
        let before = if i == 0 { beyond(0) } else { field[(i - 1, j)] };
        let after = if i == last { beyond(last) } else { field[(i + 1, j)] };
        formula(before, here, after)
    })
}
