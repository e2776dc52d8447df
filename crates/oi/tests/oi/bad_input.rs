//! Bad input gets an error that names its cause.

use std::fmt::Debug;

use nalgebra::{DMatrix, dmatrix, dvector};
use oi::*;

use crate::{observe, on_plane, on_sphere, unit_model};

#[track_caller]
fn refused<T: Debug>(result: Result<T>, words: &str) {
    let message = result.unwrap_err().to_string();
    assert!(message.contains(words), "\"{message}\" does not say \"{words}\"");
}

#[test]
fn numbers_that_are_not_finite() {
    let (site, one) = (on_plane(0.0, 0.0), Covariance::diagonal(&[1.0]).unwrap());
    let gain = Gain::new(&one, &dmatrix![1.0], &one).unwrap();
    let operator = Interpolation::linear(&[0.0, 1.0], &[0.5]).unwrap();
    for bad in [f64::NAN, f64::INFINITY] {
        refused(Position::plane(0.0, bad), "a coordinate must be finite");
        refused(Position::sphere(0.0, bad), "a longitude must be finite");
        refused(site.position.at_level(bad), "a level must be finite");
        refused(Observation::new(site, bad, 1.0), "an innovation must be finite");
        refused(Correlation::soar(bad), "a length scale must be finite");
        refused(Covariance::full(dmatrix![bad]), "a covariance must be finite");
        refused(Gain::new(&one, &dmatrix![bad], &one), "H must be finite");
        refused(gain.analyse(&dvector![bad], &dvector![0.0]), "the background must be finite");
        refused(gain.analyse(&dvector![0.0], &dvector![bad]), "the observed values must be finite");
        refused(
            error_covariance_of(&dmatrix![bad], &one, &dmatrix![1.0], &one),
            "W must be finite",
        );
        refused(operator.apply(&dvector![0.0, bad]), "the state must be finite");
        refused(operator.adjoint(&dvector![bad]), "the values must be finite");
        refused(Interpolation::linear(&[0.0, 1.0], &[bad]), "must be finite");
        refused(
            ZonalBackground::fit(&[(on_sphere(0.0, 0.0).position, bad)]),
            "a height must be finite",
        );
    }
    refused(gain.analyse(&dvector![-f64::MAX], &dvector![f64::MAX]), "the analysis must be finite");
    refused(Analysis::new(&unit_model(), &[observe(site, 0.0, 1e200)]), "HBHᵀ + R must be finite");
}

#[test]
fn numbers_out_of_range() {
    refused(Position::sphere(90.5, 0.0), "a latitude must be from -90 to 90 degrees, but is 90.5");
    refused(
        Observation::new(on_plane(0.0, 0.0), 0.0, -1.0),
        "an observation error must be zero or more",
    );
    refused(Correlation::gaussian(0.0), "a length scale must be positive");
    refused(Correlation::gaussian(1e-200), "a length scale must be from");
    refused(Correlation::gaussian(1.0).unwrap().at(-1.0), "a distance");
    refused(Correlation::gaussian(1.0).unwrap().with_vertical_scale(0.0), "a vertical scale");
    refused(Univariate::new(-1.0, Correlation::gaussian(1.0).unwrap()), "a background error");
    refused(Geostrophic::on_plane(unit_model(), 0.0), "the Coriolis parameter");
    refused(Geostrophic::on_sphere(unit_model(), -5.0), "the fade latitude");
    refused(
        Geostrophic::on_plane(unit_model(), 1.0).unwrap().with_coupling(1.1),
        "the coupling factor",
    );
    refused(Geostrophic::on_plane(unit_model(), 1.0).unwrap().with_gravity(0.0), "gravity");
    refused(Selection::all().within(0.0), "a selection radius");
    refused(Selection::all().at_most(0), "need 1 or more observations for each site");
    refused(Selection::all().per_quadrant(0), "for each quadrant");
    refused(Pass::cressman(-1.0), "a Cressman radius");
    refused(Pass::barnes(0.0), "a Barnes scale");
    refused(SuccessiveCorrection::new(&[], &[]), "passes");
    refused(merge_close(&[], -1.0), "a merging radius");
    refused(
        LeaveOneOut::new(&unit_model(), &[]).unwrap().gross_errors_one_by_one(0.0),
        "a rejection threshold",
    );
    refused(Interpolation::linear(&[0.0, 1.0], &[1.5]), "must be within the grid, but is 1.5");
    refused(Interpolation::linear(&[0.0, 1.0, 1.0], &[]), "the spacing of a grid");
    refused(Interpolation::bilinear(&[0.0, 1.0], &[0.0], &[]), "need 2 or more grid points");
}

#[test]
fn sizes_that_differ_are_both_stated() {
    let (one, two) =
        (Covariance::diagonal(&[1.0]).unwrap(), Covariance::diagonal(&[1.0; 2]).unwrap());
    refused(
        Gain::new(&two, &DMatrix::zeros(1, 3), &one),
        "columns of H (the order of B) is 3, but must be 2",
    );
    refused(
        Gain::new(&two, &DMatrix::zeros(3, 2), &one),
        "rows of H (the order of R) is 3, but must be 1",
    );
    let gain = Gain::new(&two, &dmatrix![1.0, 0.0], &one).unwrap();
    refused(gain.analyse(&dvector![0.0], &dvector![0.0]), "background is 1, but must be 2");
    refused(
        gain.analyse(&dvector![0.0, 0.0], &dvector![0.0, 0.0]),
        "observed values is 2, but must be 1",
    );
    refused(
        error_covariance_of(&dmatrix![1.0], &two, &dmatrix![1.0, 0.0], &one),
        "rows of W is 1, but must be 2",
    );
    refused(Covariance::full(DMatrix::zeros(2, 3)), "is 3, but must be 2");
    refused(Covariance::from_correlation(&[1.0], DMatrix::identity(2, 2)), "is 1, but must be 2");
    let validation =
        LeaveOneOut::new(&unit_model(), &[observe(on_plane(0.0, 0.0), 0.0, 1.0)]).unwrap();
    refused(validation.residuals_refitting(|_| Ok(vec![])), "is 0, but must be 1");
}

#[test]
fn matrices_that_are_no_covariance() {
    refused(Covariance::diagonal(&[1.0, -1.0]), "a variance must be zero or more");
    refused(Covariance::full(dmatrix![1.0, 0.5; 0.4, 1.0]), "entries (1, 0) and (0, 1) differ");
    refused(Covariance::full(dmatrix![1.0, 0.9, 0.0; 0.9, 1.0, 0.9; 0.0, 0.9, 1.0]), "rows 0 to 2");
    refused(
        Covariance::full(dmatrix![1e8, 0.0, 0.0; 0.0, 1e-3, 2e-3; 0.0, 2e-3, 1e-3]),
        "positive semi-definite",
    );
    refused(
        Covariance::from_correlation(&[1.0], dmatrix![2.0]),
        "the diagonal of a correlation matrix",
    );
    refused(
        Covariance::diagonal(&[0.0]).unwrap().correlation(),
        "the variance under a correlation",
    );
    assert!(
        Covariance::full(DMatrix::repeat(3, 3, 2.0)).is_ok()
            && Covariance::full(DMatrix::zeros(2, 2)).is_ok()
    );
}

#[test]
fn perfect_twins_are_named_by_their_place_in_the_list() {
    let model = unit_model();
    for separation in [0.0, 3e-8] {
        let observations = [50.0, 0.0, separation].map(|x| observe(on_plane(x, 0.0), 1.0, 0.0));
        refused(Analysis::new(&model, &observations), "observation 2 has no error");
        let local = LocalAnalysis::new(&model, &observations, Selection::all().at_most(2).unwrap())
            .unwrap();
        refused(local.increments(&[on_plane(-1.0, 0.0)]), "observation 2 has no error");
    }
}

#[test]
fn sites_that_a_method_does_not_cover() {
    let (model, flat, round) = (unit_model(), on_plane(0.0, 0.0), on_sphere(0.0, 0.0));
    let mixed = [observe(flat, 0.0, 1.0), observe(round, 0.0, 1.0)];
    refused(Analysis::new(&model, &mixed), "cannot be mixed");
    refused(LocalAnalysis::new(&model, &mixed, Selection::all()), "cannot be mixed");
    refused(
        LocalAnalysis::new(&model, &mixed[..1], Selection::all().within(1.0).unwrap())
            .unwrap()
            .increments(&[round]),
        "cannot be mixed",
    );
    refused(super_observation(&mixed), "cannot be mixed");
    refused(
        Geostrophic::on_plane(model, 1.0).unwrap().covariance(&round, &round),
        "cannot be mixed",
    );
    refused(ZonalBackground::fit(&[(flat.position, 0.0)]), "cannot be mixed");

    let wind = observe(Site::new(round.position, Variable::EastWind), 0.0, 1.0);
    refused(Analysis::new(&model, &[wind]), "a univariate model cannot take the variable EastWind");
    refused(
        SuccessiveCorrection::new(&[Pass::barnes(1.0).unwrap()], &[wind]),
        "successive correction cannot take",
    );
    refused(
        Analysis::new(&Geostrophic::on_sphere(model, 0.0).unwrap(), &[wind]),
        "no geostrophic wind on the equator",
    );
    refused(super_observation(&[wind, mixed[1]]), "one variable at one level");
    refused(super_observation(&[]), "need 1 or more observations to merge");
    let mirrored = [-30.0, 30.0, 60.0].map(|latitude| (on_sphere(latitude, 0.0).position, 5500.0));
    refused(
        ZonalBackground::fit(&mirrored),
        "need 3 or more clearly different latitudes, but found 2",
    );
    refused(ZonalBackground::fit(&[]), "but found 0");
}
