//! The numbers in the solutions.

use chapter::Label::Book;
use chapter::{Report, Result, Table, fixed, rms};
use oi::{Analysis, LeaveOneOut, Observation, Residual};

use super::reports::{self, Station};
use super::scores;
use super::statistics::{HEIGHTS, KM, Statistics};

pub fn run(report: &mut Report, received: &[Station], kept: &[Station]) -> Result {
    fit_is_no_score(report, kept)?;
    honest_spreads(report, kept)?;
    thresholds(report, received)?;
    thinning(report, kept)
}

fn heights(stations: &[Station], statistics: &Statistics) -> Result<Vec<Observation>> {
    Ok(reports::observations(stations, &reports::fit_background(stations)?, statistics)?)
}

fn fit_is_no_score(report: &mut Report, stations: &[Station]) -> Result {
    let mut table = Table::new(["Assumed σ_o (m)", "Misfit (m)", "Score (m)"]);
    let (mut misfits, mut from_residuals) = (Vec::new(), Vec::new());
    for height_error in [1.0, 5.0, HEIGHTS.height_error, 50.0] {
        let statistics = Statistics { height_error, ..HEIGHTS };
        let (model, observations) = (statistics.model()?, heights(stations, &statistics)?);
        let sites: Vec<_> = observations.iter().map(Observation::site).collect();
        let increments = Analysis::new(&model, &observations)?.increments(&sites)?;
        let misfit: Vec<f64> = observations
            .iter()
            .zip(increments)
            .map(|(observation, increment)| observation.innovation() - increment)
            .collect();
        table.row([
            fixed(height_error, 1),
            fixed(rms(&misfit), 1),
            fixed(scores::of(stations, &statistics)?, 1),
        ]);

        let residuals = LeaveOneOut::new(&model, &observations)?.residuals()?;
        from_residuals.extend(
            residuals
                .iter()
                .map(|residual| (height_error / residual.spread).powi(2) * residual.value),
        );
        misfits.extend(misfit);
    }
    // Round-off times the condition number, which reaches a million at the smallest σ_o.
    report
        .check(Book("misfit"), "each misfit is the withheld residual times σ_o²/spread²")
        .relatively_close(misfits, from_residuals, 1e-8);
    report.table("misfit", table);
    Ok(())
}

fn honest_spreads(report: &mut Report, stations: &[Station]) -> Result {
    let mut residuals = scores::residuals(stations, &HEIGHTS)?;
    residuals.sort_by(|a, b| a.spread.total_cmp(&b.spread));
    let mut table = Table::new(["Stations", "Expected (m)", "Found (m)"]);
    let names = ["Most crowded quarter", "Second quarter", "Third quarter", "Loneliest quarter"];
    for (name, quarter) in names.into_iter().zip(residuals.chunks(residuals.len().div_ceil(4))) {
        let size = |part: fn(&Residual) -> f64| {
            fixed(rms(quarter.iter().map(part).collect::<Vec<f64>>()), 1)
        };
        table.row([name.into(), size(|residual| residual.spread), size(|residual| residual.value)]);
    }
    report.table("spreads", table);
    report.value(
        "normalised-size",
        fixed(rms(residuals.iter().map(Residual::normalised).collect::<Vec<f64>>()), 2),
    );
    Ok(())
}

fn thresholds(report: &mut Report, stations: &[Station]) -> Result {
    let validation = LeaveOneOut::new(&HEIGHTS.model()?, &heights(stations, &HEIGHTS)?)?;
    let names = |rejected: Vec<Residual>| {
        rejected
            .iter()
            .map(|residual| stations[residual.observation].name.as_str())
            .collect::<Vec<_>>()
            .join(", ")
    };
    let mut table = Table::new(["Threshold", "All at once", "One by one"]);
    for threshold in [10.0, 7.0, 4.0] {
        table.row([
            fixed(threshold, 0),
            names(validation.gross_errors(threshold)?).into(),
            names(validation.gross_errors_one_by_one(threshold)?).into(),
        ]);
    }
    report.table("thresholds", table);
    Ok(())
}

fn thinning(report: &mut Report, stations: &[Station]) -> Result {
    let (model, observations) = (HEIGHTS.model()?, heights(stations, &HEIGHTS)?);
    let sites: Vec<_> = observations.iter().map(Observation::site).collect();
    let full = Analysis::new(&model, &observations)?.increments(&sites)?;
    let mut table =
        Table::new(["Radius (km)", "Observations", "Cost of the solve (%)", "Change (m, rms)"]);
    for radius in [200.0, 300.0, 600.0] {
        let merged = oi::merge_close(&observations, radius * KM)?;
        let thinned = Analysis::new(&model, &merged)?.increments(&sites)?;
        let changes: Vec<f64> =
            thinned.iter().zip(&full).map(|(thinned, full)| thinned - full).collect();
        let cost = 100.0 * (merged.len() as f64 / observations.len() as f64).powi(3);
        table.row([fixed(radius, 0), merged.len().into(), fixed(cost, 0), fixed(rms(changes), 1)]);
    }
    report.table("thinning", table);
    Ok(())
}
