//! The five-point Poisson equation on a rectangle, by fast sine and cosine transforms.

use std::f64::consts::PI;
use std::ops::Range;

use nalgebra::{DMatrix, DVector};
use rustdct::DctPlanner;

/// What is known of the solution along one side.
#[derive(Debug, Clone)]
pub(crate) enum Condition {
    /// Its value (Dirichlet).
    Value(DVector<f64>),
    /// Its derivative across the side, towards increasing x or y (Neumann).
    Slope(DVector<f64>),
}

/// One direction of the rectangle, and the conditions at its two ends.
#[derive(Debug, Clone)]
pub(crate) struct Direction {
    pub(crate) cells: usize,
    pub(crate) spacing: f64,
    pub(crate) ends: [Condition; 2],
}

/// Solves ∇²w = `source`. With slopes all round, the mean of the source is ignored and the
/// solution's is zero.
pub(crate) fn solve(mut source: DMatrix<f64>, x: &Direction, y: &Direction) -> DMatrix<f64> {
    x.move_conditions_into(&mut source);
    source = source.transpose();
    y.move_conditions_into(&mut source);

    let (along_x, along_y) = (x.unknowns(), y.unknowns());
    let mut unknowns = source.view_range(along_y.clone(), along_x.clone()).into_owned();
    let mut planner = DctPlanner::new();
    y.transform(&mut planner, &mut unknowns, Way::ToModes);
    unknowns = unknowns.transpose();
    x.transform(&mut planner, &mut unknowns, Way::ToModes);

    // The transforms are not normalised: there and back multiplies by half the number of cells.
    let round_trip = (x.cells * y.cells) as f64 / 4.0;
    let (eigenvalues_x, eigenvalues_y) = (x.eigenvalues(), y.eigenvalues());
    unknowns = unknowns.map_with_location(|i, j, amplitude| {
        let eigenvalue = eigenvalues_x[i] + eigenvalues_y[j];
        if eigenvalue == 0.0 { 0.0 } else { amplitude / (eigenvalue * round_trip) }
    });

    x.transform(&mut planner, &mut unknowns, Way::ToPoints);
    unknowns = unknowns.transpose();
    y.transform(&mut planner, &mut unknowns, Way::ToPoints);

    let mut solution = DMatrix::zeros(y.cells + 1, x.cells + 1);
    solution.view_range_mut(along_y, along_x).copy_from(&unknowns);
    y.write_values_into(&mut solution);
    solution = solution.transpose();
    x.write_values_into(&mut solution);
    solution
}

#[derive(Debug, Clone, Copy)]
enum Way {
    ToModes,
    ToPoints,
}

/// In every matrix that these methods take, this direction runs down the columns.
impl Direction {
    fn is_fixed(&self) -> [bool; 2] {
        self.ends.each_ref().map(|end| matches!(end, Condition::Value(_)))
    }

    fn unknowns(&self) -> Range<usize> {
        let [first, last] = self.is_fixed().map(usize::from);
        first..self.cells + 1 - last
    }

    /// Makes the conditions homogeneous. A slope is imposed through a mirror point outside.
    fn move_conditions_into(&self, source: &mut DMatrix<f64>) {
        let places = [(0, 1, -1.0), (self.cells, self.cells - 1, 1.0)];
        for (end, (edge, inner, outward)) in self.ends.iter().zip(places) {
            let (row, known, weight) = match end {
                Condition::Value(value) => (inner, value, self.spacing.powi(-2)),
                Condition::Slope(slope) => (edge, slope, 2.0 * outward / self.spacing),
            };
            let mut row = source.row_mut(row);
            row -= weight * known.transpose();
        }
    }

    fn write_values_into(&self, solution: &mut DMatrix<f64>) {
        for (end, edge) in self.ends.iter().zip([0, self.cells]) {
            if let Condition::Value(value) = end {
                solution.set_row(edge, &value.transpose());
            }
        }
    }

    /// Those of the second difference. Its modes are half waves between like ends, and odd quarter
    /// waves between unlike ones.
    fn eigenvalues(&self) -> Vec<f64> {
        let gravest = self.is_fixed().map(|fixed| if fixed { 0.5 } else { 0.0 });
        let eigenvalue = |mode: usize| {
            let angle = PI * (mode as f64 + gravest[0] + gravest[1]) / self.cells as f64;
            -(2.0 * (angle / 2.0).sin() / self.spacing).powi(2)
        };
        (0..self.unknowns().len()).map(eigenvalue).collect()
    }

    fn transform(&self, planner: &mut DctPlanner<f64>, field: &mut DMatrix<f64>, way: Way) {
        let length = field.nrows();
        for column in field.as_mut_slice().chunks_exact_mut(length) {
            match (self.is_fixed(), way) {
                ([true, true], _) => planner.plan_dst1(length).process_dst1(column),
                ([false, false], _) => planner.plan_dct1(length).process_dct1(column),
                ([true, false], Way::ToModes) => planner.plan_dst3(length).process_dst3(column),
                ([true, false], Way::ToPoints) => planner.plan_dst2(length).process_dst2(column),
                ([false, true], Way::ToModes) => planner.plan_dct3(length).process_dct3(column),
                ([false, true], Way::ToPoints) => planner.plan_dct2(length).process_dct2(column),
            }
        }
    }
}
