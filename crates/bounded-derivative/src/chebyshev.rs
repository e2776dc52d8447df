//! Time derivatives of a matrix that the caller gives only as a function.
//!
//! Finite differences lose most of their digits by the fourth derivative. So the function is
//! replaced by a Chebyshev series that equals it to round-off over at least one fast time scale,
//! and the series is differentiated exactly.

use std::f64::consts::PI;

use nalgebra::DMatrix;

use crate::{Error, Result};

const SAMPLES: usize = 48;
/// A series has converged if this many of its last terms are negligible.
const SPARE_TERMS: usize = 8;
/// A term this much smaller than the largest is round-off, which differentiation would amplify.
const NEGLIGIBLE: f64 = 1e-13;

/// Σ c_k T_k((t − centre)/radius), with at least one term.
pub(crate) struct Series {
    terms: Vec<DMatrix<f64>>,
    radius: f64,
}

impl Series {
    /// Fits `function` about `centre`, halving the interval until the series converges.
    pub(crate) fn fit(
        what: &'static str,
        function: impl Fn(f64) -> Result<DMatrix<f64>>,
        centre: f64,
        fast_time: f64,
    ) -> Result<Self> {
        let mut radius = (2.0 * fast_time).max(1.0);
        while radius >= fast_time.max(f64::EPSILON) {
            let samples = (0..SAMPLES).map(|node| function(centre + radius * chebyshev(1, node)));
            let terms = significant_terms(&samples.collect::<Result<Vec<_>>>()?);
            if terms.len() <= SAMPLES - SPARE_TERMS {
                return Ok(Self { terms, radius });
            }
            radius /= 2.0;
        }
        Err(Error::NotSmooth { what, time: centre })
    }

    /// The first `count` derivatives at the centre, from order 0, per `unit` of time.
    pub(crate) fn derivatives(&self, count: usize, unit: f64) -> Vec<DMatrix<f64>> {
        let first = self.derivative(unit);
        let later = std::iter::successors(Some(first), |series| Some(series.derivative(unit)));
        let later = later.map(|series| series.at_centre());
        std::iter::once(self.at_centre()).chain(later).take(count).collect()
    }

    /// How fast it changes: the size of its derivative over its own size.
    pub(crate) fn rate(&self) -> f64 {
        let size = |series: &Self| series.terms.iter().map(DMatrix::norm).sum::<f64>();
        if size(self) > 0.0 { size(&self.derivative(1.0)) / size(self) } else { 0.0 }
    }

    fn derivative(&self, unit: f64) -> Self {
        let count = self.terms.len();
        let mut terms = vec![&self.terms[0] * 0.0; count + 1];
        for k in (1..count).rev() {
            terms[k - 1] = &terms[k + 1] + &self.terms[k] * (2.0 * k as f64 * unit / self.radius);
        }
        terms[0] /= 2.0;
        terms.truncate((count - 1).max(1));
        Self { terms, radius: self.radius }
    }

    /// T_k(0) is 1, 0, −1, 0, and so on.
    fn at_centre(&self) -> DMatrix<f64> {
        let even_terms = self.terms.iter().step_by(2).zip([1.0, -1.0].into_iter().cycle());
        even_terms.map(|(term, sign)| term * sign).sum()
    }
}

/// T_k at one of the nodes. Whole turns are dropped from the angle while it is still exact.
fn chebyshev(k: usize, node: usize) -> f64 {
    (PI * ((k * (2 * node + 1)) % (4 * SAMPLES)) as f64 / (2 * SAMPLES) as f64).cos()
}

fn significant_terms(samples: &[DMatrix<f64>]) -> Vec<DMatrix<f64>> {
    let term = |k: usize| {
        let weight = if k == 0 { 1.0 } else { 2.0 } / SAMPLES as f64;
        let mut sum = &samples[0] * 0.0;
        for (node, sample) in samples.iter().enumerate() {
            let factor = weight * chebyshev(k, node);
            sum.zip_apply(sample, |sum, value| *sum += factor * value);
        }
        sum
    };
    let mut terms: Vec<_> = (0..SAMPLES).map(term).collect();
    let round_off = NEGLIGIBLE * terms.iter().map(DMatrix::amax).fold(0.0, f64::max);
    terms.truncate(terms.iter().rposition(|term| term.amax() > round_off).unwrap_or(0) + 1);
    terms
}
