//! A sparse approximation to the inverse of **HBH**ᵀ + **R**.

use nalgebra::{DMatrix, DVector};
use rayon::prelude::*;

use crate::cliques::{Clique, Plan};
use crate::model::System;
use crate::{Observation, Result};

/// **M** = **UU**ᵀ. A column of **U** takes from one innovation what a few earlier ones predict of
/// it, and divides by the spread. If all the earlier ones were used, **M** would be the inverse.
#[derive(Debug)]
pub(super) struct Preconditioner {
    /// The columns of **U** that belong to each clique, in the rows of its members.
    pieces: Vec<(Vec<usize>, DMatrix<f64>)>,
}

impl Preconditioner {
    pub(super) fn new(
        system: &System,
        observations: &[Observation],
        neighbours: usize,
    ) -> Result<Self> {
        let piece = |Clique { members, given }: Clique| {
            let unit = |row: usize, column: usize| f64::from(row == given + column);
            let units = DMatrix::from_fn(members.len(), members.len() - given, unit);
            let columns = system.factorise(&members)?.back_substitute(units);
            Ok((members, columns))
        };
        let plan = Plan { exact: neighbours.max(1), neighbours, sample: usize::MAX };
        let cliques = plan.cliques(observations).into_par_iter();
        let pieces = cliques.filter(|clique| !clique.members.is_empty()).map(piece);
        Ok(Self { pieces: pieces.collect::<Result<_>>()? })
    }

    pub(super) fn apply(&self, residual: &DVector<f64>) -> DVector<f64> {
        let (residual, mut result) = (residual.as_slice(), vec![0.0; residual.len()]);
        for (members, columns) in &self.pieces {
            for column in columns.as_slice().chunks(members.len()) {
                let entries = || members.iter().zip(column);
                let surprise: f64 = entries().map(|(&j, weight)| weight * residual[j]).sum();
                entries().for_each(|(&j, weight)| result[j] += weight * surprise);
            }
        }
        DVector::from_vec(result)
    }
}
