//! The numbers in the solutions.

use chapter::Label::Book;
use chapter::{Random, Report, Result, Table, fixed, linspace, rms};
use nalgebra::{DMatrix, DVector};
use oi::{BackgroundError, Covariance, Gain, Observation, Pass, SuccessiveCorrection};

use super::close_pair::{INNOVATIONS, pair};
use super::line::{self, VARIANCE, mu};

pub fn run(report: &mut Report) -> Result {
    screening(report)?;
    value_and_slope(report)?;
    shared_error(report)?;
    many_passes(report)
}

fn screening(report: &mut Report) -> Result {
    let (near, far) = (0.5, 1.0);
    let far_weight =
        |r: f64| -> Result<f64> { Ok(line::weights(&line::network(&[near, far], r)?, 0.0)?[1]) };
    let threshold = f64::exp(near * (far - near)) - 1.0;
    report
        .check(
            Book("screening"),
            "the solver gives the far observation no weight at the r of the closed form",
        )
        .vanishes(far_weight(threshold)?, 1e-14);
    report
        .control(Book("screening"), "at half that r the weight is negative (its size is measured)")
        .exceeds(-far_weight(threshold / 2.0)?, 0.05);
    report.value("screening-threshold", fixed(threshold, 3));
    Ok(())
}

fn value_and_slope(report: &mut Report) -> Result {
    let (separation, grid) = (1e-3, linspace(-4.0..=4.0, 81));
    let [first, second] = INNOVATIONS;
    let (value, slope) = ((first + second) / 2.0, (second - first) / separation);
    let limit: Vec<f64> = grid.iter().map(|&x| (value + slope * x) * mu(x)).collect();
    report
        .check(
            Book("value-and-slope"),
            "two perfect observations 0.001 apart act as one of the value and one of the slope",
        )
        .relatively_close(
            line::increments(&pair(separation, [0.0; 2])?, &grid)?,
            limit,
            separation.powi(2),
        );
    Ok(())
}

fn shared_error(report: &mut Report) -> Result {
    const CORRELATION: f64 = 0.5;
    let background = Covariance::diagonal(&[1.0])?;
    let mut table =
        Table::new(["Observations m", "Independent", "Correlated", "Correlation ignored"]);
    let (mut solved, mut closed_form) = (Vec::new(), Vec::new());
    for members in [1, 4, 16, 64] {
        let h = DMatrix::repeat(members, 1, 1.0);
        let independent = Covariance::diagonal(&vec![VARIANCE; members])?;
        let entry = |j: usize, k: usize| VARIANCE * if j == k { 1.0 } else { CORRELATION };
        let correlated = Covariance::full(DMatrix::from_fn(members, members, entry))?;
        let (naive, informed) =
            (Gain::new(&background, &h, &independent)?, Gain::new(&background, &h, &correlated)?);
        let ignored = oi::error_covariance_of(naive.weights(), &background, &h, &correlated)?;
        let variances = [naive.error_covariance(), informed.error_covariance(), &ignored];
        table.row(
            std::iter::once(members.into()).chain(variances.map(|variance| fixed(variance[0], 3))),
        );

        let merged = VARIANCE * (CORRELATION + (1.0 - CORRELATION) / members as f64);
        solved.push(informed.error_covariance()[0]);
        closed_form.push(merged / (1.0 + merged));
    }
    report
        .check(
            Book("shared-error"),
            "the solve with a full R equals one observation of variance r(ρ + (1 − ρ)/m)",
        )
        .close(solved, closed_form, 1e-13);
    report.value("shared-correlation", fixed(CORRELATION, 1));
    report.table("shared-error", table);
    Ok(())
}

fn many_passes(report: &mut Report) -> Result {
    const TRIALS: usize = 100;
    const SCALE: f64 = 0.7;
    let stations = linspace(0.0..=8.0, 17);
    let sites = line::sites(&stations)?;
    let mut random = Random::seeded(22);
    let truths = random.ensemble(line::model()?.matrix(&sites)?.matrix(), TRIALS)?.members;
    let noise = DMatrix::from_fn(stations.len(), TRIALS, |_, _| VARIANCE.sqrt() * random.normal());
    let observed = &truths + noise;

    let mut table = Table::new(["Method", "Misfit to observations", "True error"]);
    let mut score = |name: String,
                     analyse: &dyn Fn(&[Observation]) -> Result<Vec<f64>>|
     -> Result {
        let mut analyses = Vec::new();
        for values in observed.column_iter() {
            let observations = stations
                .iter()
                .zip(&values)
                .map(|(&x, &value)| line::observation(x, value, VARIANCE));
            analyses.push(DVector::from_vec(analyse(&observations.collect::<Result<Vec<_>>>()?)?));
        }
        let analyses = DMatrix::from_columns(&analyses);
        table.row([
            name.into(),
            fixed(rms(&analyses - &observed), 2),
            fixed(rms(&analyses - &truths), 2),
        ]);
        Ok(())
    };
    for count in [1, 2, 5, 20] {
        let passes = vec![Pass::barnes(SCALE)?; count];
        let name = format!("Barnes, {count} {}", if count == 1 { "pass" } else { "passes" });
        score(name, &|observations| {
            Ok(SuccessiveCorrection::new(&passes, observations)?.increments(&sites)?)
        })?;
    }
    score("Optimal".to_owned(), &|observations| line::increments(observations, &stations))?;
    report.table("many-passes", table);

    let (p, innovations) = (stations.len(), observed.column(0));
    let kernel =
        DMatrix::from_fn(p, p, |j, k| (-((stations[j] - stations[k]) / SCALE).powi(2)).exp());
    let means = DMatrix::from_fn(p, p, |j, k| kernel[(j, k)] / kernel.row(j).sum());
    let observations = (0..p)
        .map(|j| line::observation(stations[j], innovations[j], VARIANCE))
        .collect::<Result<Vec<_>>>()?;
    let passes = SuccessiveCorrection::new(&[Pass::barnes(SCALE)?; 20], &observations)?;
    report.check(Book("many-passes"), "twenty passes leave the misfit (I − K)²⁰d").close(
        innovations - DVector::from_vec(passes.increments(&sites)?),
        (DMatrix::identity(p, p) - means).pow(20) * innovations,
        1e-13,
    );
    report.value("barnes-scale", fixed(SCALE, 1));
    report.value("observation-error", fixed(VARIANCE.sqrt(), 1));
    Ok(())
}
