//! Cases small enough to solve on paper.

use nalgebra::{DMatrix, DVector, dmatrix, dvector};
use oi::Variable::{EastWind, NorthWind};
use oi::*;

use crate::{assert_close, observe, on_plane, on_sphere, unit_model};

#[test]
fn one_observation_in_closed_form() {
    let model = Univariate::new(2.0, Correlation::gaussian(1.0).unwrap()).unwrap();
    let observations = [observe(on_plane(0.0, 0.0), 5.0, 1.0)];
    let sites = [on_plane(0.0, 0.0), on_plane(0.6, 0.8), on_plane(1e9, 0.0)];
    let mu = (-0.5_f64).exp();
    let global = Analysis::new(&model, &observations).unwrap();
    assert_close(&global.increments(&sites).unwrap(), &[4.0, 4.0 * mu, 0.0], 1e-14);
    assert_close(&global.error_variances(&sites).unwrap(), &[0.8, 4.0 - 3.2 * mu * mu, 4.0], 1e-14);
}

#[test]
fn with_no_observations_the_background_stands() {
    let (model, sites) = (unit_model(), [on_plane(1.0, 2.0)]);
    let (global, local) = (
        Analysis::new(&model, &[]).unwrap(),
        LocalAnalysis::new(&model, &[], Selection::all()).unwrap(),
    );
    assert_eq!(
        [global.increments(&sites), local.increments(&sites)],
        [Ok(vec![0.0]), Ok(vec![0.0])]
    );
    assert_eq!(
        [global.error_variances(&sites), local.error_variances(&sites)],
        [Ok(vec![1.0]), Ok(vec![1.0])]
    );
    assert_eq!(LeaveOneOut::new(&model, &[]).unwrap().residuals(), Ok(vec![]));
    assert_eq!(
        SuccessiveCorrection::new(&[Pass::barnes(1.0).unwrap()], &[]).unwrap().increments(&sites),
        Ok(vec![0.0])
    );
    assert_eq!(merge_close(&[], 1.0), Ok(vec![]));
    let gain = Gain::new(
        &model.matrix(&sites).unwrap(),
        &DMatrix::zeros(0, 1),
        &Covariance::diagonal(&[]).unwrap(),
    )
    .unwrap();
    assert_eq!(gain.analyse(&dvector![3.0], &DVector::zeros(0)), Ok(dvector![3.0]));
}

#[test]
fn correlated_observation_errors_count_for_less() {
    let r = Covariance::full(dmatrix![1.0, 0.5; 0.5, 1.0]).unwrap();
    let gain = Gain::new(&Covariance::diagonal(&[1.0]).unwrap(), &dmatrix![1.0; 1.0], &r).unwrap();
    assert_close(gain.weights().as_slice(), &[2.0 / 7.0; 2], 1e-15);
}

#[test]
fn the_shapes_at_one_length_scale() {
    let at = |shape: fn(f64) -> Result<Correlation>| shape(3.0).unwrap().at(3.0).unwrap();
    let measured = [at(Correlation::gaussian), at(Correlation::soar), at(Correlation::matern52)];
    assert_close(&measured, &[0.6065306597, 0.7357588823, 0.5239941088], 1e-10);
}

#[test]
fn the_vertical_factor_applies_to_winds_too() {
    let correlation = Correlation::soar(1.0).unwrap().with_vertical_scale(2.0).unwrap();
    let model = Geostrophic::on_plane(Univariate::new(1.0, correlation).unwrap(), 1.0).unwrap();
    let wind =
        |level| Site::new(Position::plane(0.0, 0.0).unwrap().at_level(level).unwrap(), EastWind);
    let ratio = model.covariance(&wind(1.0), &wind(5.0)).unwrap()
        / model.covariance(&wind(1.0), &wind(1.0)).unwrap();
    assert_close(&[ratio], &[(-2.0_f64).exp()], 1e-15);
}

#[test]
fn a_constant_coupling_scales_the_height_wind_covariance_alone() {
    let strict = Geostrophic::on_plane(unit_model(), -2.0).unwrap();
    let (height, wind) =
        (on_plane(0.0, 0.0), |x| Site::new(Position::plane(x, 0.4).unwrap(), NorthWind));
    let ratio = |a: Site, b: Site| {
        strict.with_coupling(0.9).unwrap().covariance(&a, &b).unwrap()
            / strict.covariance(&a, &b).unwrap()
    };
    assert_close(
        &[ratio(height, wind(0.7)), ratio(wind(0.2), wind(0.7)), ratio(height, height)],
        &[0.9, 1.0, 1.0],
        1e-15,
    );
}

#[test]
fn at_the_pole_east_turns_with_the_longitude() {
    let model = Geostrophic::on_sphere(
        Univariate::new(10.0, Correlation::gaussian(500e3).unwrap()).unwrap(),
        10.0,
    )
    .unwrap();
    let wind =
        |longitude, variable| Site::new(Position::sphere(90.0, longitude).unwrap(), variable);
    let sites =
        [wind(0.0, EastWind), wind(180.0, EastWind), wind(90.0, NorthWind), wind(0.0, NorthWind)];
    let c = model.matrix(&sites).unwrap().correlation().unwrap();
    assert_close(c.column(0).as_slice(), &[1.0, -1.0, -1.0, 0.0], 1e-12);
}

#[test]
fn the_rules_of_selection() {
    let model = unit_model();
    let stations = [
        (1.0, 1.0, 0.9),
        (1.1, 1.0, 0.5),
        (-2.0, 1.0, 0.9),
        (1.0, -3.0, 0.1),
        (-1.0, -1.0, 0.9),
        (-9.0, -9.0, 0.01),
    ];
    let observations = stations.map(|(x, y, error)| observe(on_plane(x, y), 0.0, error));
    let chosen = |selection: Result<Selection>| {
        LocalAnalysis::new(&model, &observations, selection.unwrap())
            .unwrap()
            .selected(&on_plane(0.0, 0.0).position)
            .unwrap()
    };
    assert_eq!(chosen(Selection::all().at_most(3)), [0, 4, 1], "a tie goes to the earlier");
    assert_eq!(chosen(Selection::all().within(2.5)), [0, 4, 1, 2]);
    assert_eq!(chosen(Selection::all().per_quadrant(1)), [0, 4, 2, 3]);
    assert_eq!(
        chosen(Selection::all().most_accurate_first().within(5.0).unwrap().at_most(3)),
        [3, 1, 0]
    );
}

#[test]
fn successive_correction_by_hand() {
    let observations =
        [observe(on_plane(0.0, 0.0), 8.0, 1.0), observe(on_plane(1.0, 0.0), 0.0, 1.0)];
    let (site, cressman) = ([on_plane(0.0, 0.0)], Pass::cressman(2.0).unwrap());
    let after = |passes: &[Pass]| {
        SuccessiveCorrection::new(passes, &observations).unwrap().increments(&site).unwrap()[0]
    };
    // The weights are 1 and 3/5. The first pass leaves residuals of 3 and -3.
    assert_close(&[after(&[cressman]), after(&[cressman; 2])], &[5.0, 5.75], 1e-14);
    assert_close(
        &[after(&[Pass::barnes(2.0).unwrap()])],
        &[8.0 / (1.0 + (-0.25_f64).exp())],
        1e-14,
    );
    let far_away = Pass::barnes(1.0).unwrap().weights(&on_plane(1e4, 0.0), &observations).unwrap();
    assert_eq!(far_away, dvector![0.0, 1.0]);
}

#[test]
fn merging_keeps_variables_and_levels_apart_and_crosses_the_date_line() {
    let (west, east) = (on_sphere(0.0, 179.9), on_sphere(0.0, -179.9));
    let others = [
        Site::new(west.position, EastWind),
        Site::height(west.position.at_level(1.0).unwrap()),
        on_sphere(0.0, 170.0),
    ];
    let mut observations =
        vec![observe(west, 1.0, 1.0).with_station(7), observe(east, 3.0, 1.0).with_station(8)];
    observations.extend(others.map(|site| observe(site, 0.0, 1.0).with_station(7)));
    let merged = merge_close(&observations, 50e3).unwrap();
    assert_eq!(merged[1..], observations[2..]);
    assert_eq!((merged[0].innovation(), merged[0].station()), (2.0, None));
    assert!(merged[0].site().position.distance(&on_sphere(0.0, 180.0).position).unwrap() < 1e-3);
}

#[test]
fn a_super_observation_stands_nearer_the_better_observation() {
    let merged = |error| {
        super_observation(&[
            observe(on_plane(0.0, 5.0), 1.0, 1.0),
            observe(on_plane(5.0, 0.0), 6.0, error),
        ])
        .unwrap()
    };
    let summary = |merged: Observation| {
        let (x, y) = merged.site().position.coordinates();
        [x, y, merged.innovation(), merged.error()]
    };
    assert_close(&summary(merged(0.5)), &[4.0, 1.0, 5.0, 0.2_f64.sqrt()], 1e-14);
    assert_close(&summary(merged(0.0)), &[5.0, 0.0, 6.0, 0.0], 0.0);
}

#[test]
fn rejecting_one_by_one_spares_the_neighbours_and_finds_both_culprits() {
    let model = unit_model();
    let innovation = |k: usize| {
        [(3, 9.0), (14, -6.0)]
            .into_iter()
            .find(|&(bad, _)| bad == k)
            .map_or(0.1, |(_, value)| value)
    };
    let mut observations: Vec<_> =
        (0..20).map(|k| observe(on_plane(0.3 * k as f64, 0.0), innovation(k), 0.2)).collect();
    let validation = LeaveOneOut::new(&model, &observations).unwrap();
    assert!(validation.gross_errors(4.0).unwrap().len() > 2);

    let rejected = validation.gross_errors_one_by_one(4.0).unwrap();
    assert_eq!(rejected.iter().map(|residual| residual.observation).collect::<Vec<_>>(), [3, 14]);
    observations.remove(3);
    let afresh = LeaveOneOut::new(&model, &observations).unwrap().residuals().unwrap()[13];
    assert_close(&[rejected[1].value, rejected[1].spread], &[afresh.value, afresh.spread], 1e-10);
}

#[test]
fn the_zonal_background_recovers_its_own_form_and_is_in_balance() {
    let height = |latitude: f64| {
        5900.0 - 1100.0 * latitude.to_radians().sin().powi(2)
            + 250.0 * latitude.to_radians().sin().powi(4)
    };
    let background = ZonalBackground::fit(
        &[-70.0, -10.0, 25.0, 50.0, 85.0]
            .map(|latitude| (on_sphere(latitude, 3.0).position, height(latitude))),
    )
    .unwrap();
    assert_close(&background.coefficients(), &[5900.0, -1100.0, 250.0], 1e-8);
    for latitude in [-40.0_f64, 60.0] {
        let slope = (height(latitude + 1e-3) - height(latitude - 1e-3))
            / (2e-3_f64.to_radians() * earth::RADIUS);
        let balanced =
            -earth::GRAVITY * slope / (2.0 * earth::ROTATION_RATE * latitude.to_radians().sin());
        let value = |variable| {
            background.value(&Site::new(on_sphere(latitude, 100.0).position, variable)).unwrap()
        };
        assert_close(
            &[value(Variable::Height), value(EastWind), value(NorthWind)],
            &[height(latitude), balanced, 0.0],
            1e-6,
        );
    }
}
