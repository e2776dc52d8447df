//! One observation to the west of a grid point, and a crowd to the east.

use chapter::Label::OiLecture;
use chapter::{Report, Result, Table, fixed};
use nalgebra::{DMatrix, DVector};
use oi::{Analysis, BackgroundError, Covariance, Observation, Pass, Position, Site};

use super::figures;
use super::line::{self, VARIANCE, mu};

pub const CRESSMAN_RADIUS: f64 = 2.0;
const LABEL: chapter::Label = OiLecture("scm-vs-oi");

pub fn run(report: &mut Report) -> Result {
    ship_and_coast(report)?;
    growing_cluster(report)
}

/// Every station is one length scale from the grid point.
fn ship_and_coast(report: &mut Report) -> Result {
    let stations = [180.0, -32.0, -16.0, 0.0, 16.0, 32.0]
        .map(|degrees: f64| (degrees.to_radians().cos(), degrees.to_radians().sin()));
    let observe = |&(x, y): &(f64, f64)| {
        Observation::new(Site::height(Position::plane(x, y)?), 0.0, VARIANCE.sqrt())
    };
    let observations: Vec<Observation> = stations.iter().map(observe).collect::<oi::Result<_>>()?;
    let (model, grid_point) = (line::model()?, line::site(0.0)?);

    let optimal = Analysis::new(&model, &observations)?.weights(&grid_point)?;
    let by_distance = Pass::cressman(CRESSMAN_RADIUS)?.weights(&grid_point, &observations)?;
    figures::ship_and_coast(report, &stations, &by_distance, &optimal);

    // The state is the grid point followed by the stations, and only the first is corrected.
    let sites: Vec<Site> =
        std::iter::once(grid_point).chain(observations.iter().map(Observation::site)).collect();
    let (b, r) = (model.matrix(&sites)?, Covariance::diagonal(&[VARIANCE; 6])?);
    let h = DMatrix::identity(7, 7).remove_row(0);
    let mut table = Table::new(["Method", "Ship", "Coast, in all", "Error variance"]);
    for (name, weights) in [("Cressman", &by_distance), ("Optimal", &optimal)] {
        let w = DMatrix::from_fn(7, 6, |i, j| if i == 0 { weights[j] } else { 0.0 });
        let variance = oi::error_covariance_of(&w, &b, &h, &r)?[(0, 0)];
        table.row([
            name.into(),
            fixed(weights[0], 2),
            fixed(weights.sum() - weights[0], 2),
            fixed(variance, 2),
        ]);
    }
    report.table("ship-and-coast", table);
    report.value("variance-ratio", fixed(VARIANCE, 2));
    Ok(())
}

fn growing_cluster(report: &mut Report) -> Result {
    let (model, grid_point) = (line::model()?, line::site(0.0)?);
    // ANCHOR: cluster
    let weights_with = |members: usize| -> Result<[DVector<f64>; 2]> {
        let positions = [vec![-1.0], vec![1.0; members]].concat();
        let observations = line::network(&positions, VARIANCE)?;
        let optimal = Analysis::new(&model, &observations)?.weights(&grid_point)?;
        let cressman = Pass::cressman(CRESSMAN_RADIUS)?.weights(&grid_point, &observations)?;
        Ok([optimal, cressman])
    };
    // ANCHOR_END: cluster
    let closed_form = |members: usize| {
        let (alone, crowded) =
            (1.0 + VARIANCE - mu(2.0), 1.0 + VARIANCE / members as f64 - mu(2.0));
        let determinant = (1.0 + VARIANCE) * (1.0 + VARIANCE / members as f64) - mu(2.0).powi(2);
        [mu(1.0) * crowded / determinant, mu(1.0) * alone / determinant]
    };

    let (mut optimal, mut cressman, mut predicted) = (Vec::new(), Vec::new(), Vec::new());
    for members in 1..=10 {
        let [by_oi, by_distance] = weights_with(members)?.map(|w| [w[0], w.sum() - w[0]]);
        optimal.push(by_oi);
        cressman.push(by_distance);
        predicted.push(closed_form(members));
    }
    report
        .check(LABEL, "the full solve matches the two-by-two closed form, for clusters of 1 to 10")
        .close(&optimal, &predicted, 1e-13);
    let [pair, cressman_pair] = weights_with(2)?;
    report
        .check(LABEL, "in OI the lone observation outweighs each of a pair (ratio of weights)")
        .exceeds(pair[0] / pair[1], 1.5);
    report.control(LABEL, "Cressman's weights cannot tell them apart").close(
        cressman_pair[0],
        cressman_pair[1],
        1e-15,
    );

    report.value("lone-weight", fixed(pair[0], 3));
    report.value("pair-weight", fixed(pair[1], 3));
    figures::growing_cluster(report, &optimal, &cressman);
    Ok(())
}
