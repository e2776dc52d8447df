//! Observations that see fast modes, which the analysis is not meant to hold.

use std::f64::consts::TAU;

use chapter::Label::Phillips;
use chapter::{Random, Report, Result, fixed};
use nalgebra::DMatrix;
use oi::{Covariance, Gain, Variable, error_covariance_of};

use super::figures;
use super::setting::{OBSERVATION_ERROR, Setting, operator, site};

const MEMBERS: usize = 2000;

pub fn run(report: &mut Report, Setting { line, b, root, fast_root, .. }: &Setting) -> Result {
    let mut curve = Vec::new();
    for count in [4, 8, 16, 32, 64, 128, 256] {
        let stations =
            (0..count).map(|j| site(Variable::Height, TAU * (j as f64 + 0.4) / count as f64));
        let h = operator(line, &stations.collect::<Result<Vec<_>>>()?)?;
        let r = Covariance::diagonal(&vec![OBSERVATION_ERROR.powi(2); count])?;
        let (gain, seen) = (Gain::new(b, &h, &r)?, &h * fast_root);
        let with_fast = Covariance::full(r.matrix() + &seen * seen.transpose())?;
        let errors = [
            error_covariance_of(gain.weights(), b, &h, &with_fast)?,
            Gain::new(b, &h, &with_fast)?.error_covariance().clone(),
            gain.error_covariance().clone(),
        ];
        let [raw, allowed_for, corrected] = errors.map(|errors| errors.diagonal().mean());
        curve.push((count as f64, [raw, allowed_for, corrected].map(f64::sqrt)));
        if count != 128 {
            continue;
        }

        let mut random = Random::seeded(75);
        let mut draws = |rows: usize| DMatrix::from_fn(rows, MEMBERS, |_, _| random.normal());
        // The background is zero, so the slow truth is what the increment should be.
        let (slow, fast) = (root * draws(root.ncols()), fast_root * draws(fast_root.ncols()));
        let observed = &h * (&slow + &fast) + OBSERVATION_ERROR * draws(count);
        let variance =
            |observed: DMatrix<f64>| (gain.weights() * observed - &slow).map(|x| x * x).mean();
        let (after, before) = (variance(&observed - &h * fast), variance(observed));
        // Five standard errors of a variance, even if each day gave only one independent number.
        report
            .check(
                Phillips("fast-mode-correction"),
                "sampled error variances match the formulas, with and without the correction",
            )
            .close(
                [after / corrected, before / raw],
                [1.0, 1.0],
                5.0 * (2.0 / MEMBERS as f64).sqrt(),
            );
        report
            .control(
                Phillips("fast-mode-correction"),
                "uncorrected observations leave this many times the error variance",
            )
            .exceeds(before / after, 1.5);
        report.value("dense-network", count);
        report.value("error-uncorrected", fixed(raw.sqrt(), 2));
        report.value("error-corrected", fixed(corrected.sqrt(), 2));
    }
    figures::fast_truth(report, &curve);
    Ok(())
}
