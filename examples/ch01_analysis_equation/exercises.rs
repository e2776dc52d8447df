//! The numbers in the solutions.

use chapter::Label::Book;
use chapter::{Ensemble, Report, Result, fixed, matrix};
use nalgebra::{DMatrix, DVector, dmatrix, dvector};
use oi::{Covariance, Gain};

use super::three_points::{OBSERVATION_VARIANCE, ThreePoints};
use super::transect::{BACKGROUND_ERROR, OBSERVATION_ERROR, Transect};

pub fn run(report: &mut Report, three_points: &ThreePoints, transect: &Transect) -> Result {
    precisions_add(report, three_points)?;
    one_at_a_time(report, three_points)?;
    biased_balloon(report)?;
    residuals_reveal_r(report, transect);
    Ok(())
}

fn precisions_add(report: &mut Report, ThreePoints { b, h, r, gain }: &ThreePoints) -> Result {
    let inverse = |m: &DMatrix<f64>| m.clone().try_inverse().ok_or("a singular matrix");
    let precision = inverse(b.matrix())? + h.transpose() * inverse(r.matrix())? * h;
    report
        .check(
            Book("precisions-add"),
            "the inverse of B⁻¹ + HᵀR⁻¹H is (I − WH)B, for the three points",
        )
        .close(inverse(&precision)?, gain.error_covariance(), 1e-13);
    Ok(())
}

fn one_at_a_time(report: &mut Report, ThreePoints { b, h, gain, .. }: &ThreePoints) -> Result {
    let (background, observed) = (DVector::zeros(3), dvector![1.0, -0.5]);
    let r = Covariance::diagonal(&[OBSERVATION_VARIANCE])?;
    // ANCHOR: sequential
    let (mut state, mut covariance) = (background.clone(), b.clone());
    for j in 0..observed.len() {
        let step = Gain::new(&covariance, &h.rows(j, 1).into_owned(), &r)?;
        state = step.analyse(&state, &dvector![observed[j]])?;
        covariance = Covariance::full(step.error_covariance().clone())?;
    }
    // ANCHOR_END: sequential
    report
        .check(
            Book("one-at-a-time"),
            "two analyses of one observation each equal one analysis of both",
        )
        .close(&state, gain.analyse(&background, &observed)?, 1e-14);
    report.value("sequential-observed", matrix(&observed.transpose(), 1));
    report.value("sequential-analysis", matrix(&state.transpose(), 3));
    Ok(())
}

fn biased_balloon(report: &mut Report) -> Result {
    let (b, r) = (BACKGROUND_ERROR.powi(2), OBSERVATION_ERROR.powi(2));
    let (b_matrix, h) = (Covariance::diagonal(&[b])?, dmatrix![1.0]);
    let gain = Gain::new(&b_matrix, &h, &Covariance::diagonal(&[r])?)?;
    let harmless_bias = (b + r).sqrt();
    // A bias adds its square to the mean squared error of the observation.
    let biased = Covariance::diagonal(&[r + harmless_bias.powi(2)])?;
    report
        .check(
            Book("bias"),
            "at a bias of √(σ_b² + σ_o²) the analysis is exactly as good as the background",
        )
        .relatively_close(
            oi::error_covariance_of(gain.weights(), &b_matrix, &h, &biased)?,
            b,
            1e-14,
        );
    report.value("harmless-bias", fixed(harmless_bias, 1).unit("m"));
    Ok(())
}

fn residuals_reveal_r(report: &mut Report, transect: &Transect) {
    let Transect { h, r, gain, background_errors, observation_errors, .. } = transect;
    let innovations = Ensemble::new(observation_errors - h * background_errors);
    let residuals = observation_errors - h * transect.analysis_errors(gain.weights()).members;
    let product = &residuals * innovations.members.transpose() / residuals.ncols() as f64;
    // The standard error of a mean product is at most √(2/N) times the two standard deviations.
    let scale = (innovations.covariance().diagonal().max() * r.matrix().max()).sqrt();
    report
        .check(
            Book("residuals"),
            "the mean product of residuals and innovations is R, in random trials (m²)",
        )
        .close(&product, r.matrix(), scale * innovations.sampling_tolerance());
    report.value("residual-size", fixed(chapter::rms(&residuals), 1).unit("m"));
    report.value("recovered-error", fixed(product.diagonal().mean().sqrt(), 1).unit("m"));
}
