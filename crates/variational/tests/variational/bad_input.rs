//! Each kind of bad input gets its own error.

use modes::plane::{Grid, Modes, State};
use nalgebra::{DMatrix, DVector, dmatrix, dvector};
use variational::{
    Eigenbasis, Error, Sasaki, nearest_slow_state, solve_sasaki_equation, three_d_var,
};

#[test]
fn a_matrix_that_is_no_covariance_is_refused() {
    let fault = |matrix| Eigenbasis::new(&matrix).unwrap_err();
    assert!(matches!(fault(dmatrix![1.0, 2.0; 2.0, 1.0]), Error::NotPositiveSemiDefinite { .. }));
    assert!(matches!(fault(dmatrix![1.0, 0.5; 0.0, 1.0]), Error::NotSymmetric { .. }));
    assert!(matches!(fault(dmatrix![1.0, 0.5]), Error::SizeMismatch { .. }));
    assert!(matches!(fault(dmatrix![f64::NAN]), Error::NotFinite { .. }));
}

#[test]
fn sasaki_names_what_is_wrong() {
    let (agree, equal) = (dmatrix![1.0, -1.0], dvector![1.0, 1.0]);
    let fault = |weights| Sasaki::with_weights(&weights, &agree).unwrap_err();
    assert!(matches!(fault(dvector![1.0, 0.0]), Error::NotPositive { .. }));
    assert!(matches!(fault(dvector![1.0]), Error::SizeMismatch { .. }));
    let analysis = Sasaki::with_weights(&equal, &agree).unwrap();
    assert!(matches!(analysis.apply(&dvector![1.0]), Err(Error::SizeMismatch { .. })));
    assert!(matches!(analysis.apply(&dvector![1.0, f64::NAN]), Err(Error::NotFinite { .. })));
}

#[test]
fn a_difference_that_has_no_error_cannot_be_removed() {
    for covariance in [dmatrix![1.0, 1.0; 1.0, 1.0], DMatrix::zeros(2, 2)] {
        let analysis = Sasaki::with_covariance(&covariance, &dmatrix![1.0, -1.0]).unwrap();
        assert_eq!(analysis.apply(&dvector![2.0, 2.0]), Ok(dvector![2.0, 2.0]));
        assert!(matches!(analysis.apply(&dvector![2.0, 3.0]), Err(Error::Conflict { .. })));
    }
}

#[test]
fn with_no_constraints_or_observations_nothing_changes() {
    let (input, none) = (dvector![1.0, 2.0], DMatrix::zeros(0, 2));
    assert_eq!(Sasaki::with_weights(&input, &none).unwrap().apply(&input), Ok(input));
    let minimum =
        three_d_var(&DMatrix::identity(2, 2), &none, &DMatrix::zeros(0, 0), &DVector::zeros(0));
    assert_eq!(minimum.unwrap().increment, dvector![0.0, 0.0]);
}

#[test]
fn the_iterative_methods_name_what_is_wrong() {
    let (one, value) = (dmatrix![1.0], dvector![1.0]);
    assert_eq!(
        three_d_var(&one, &one, &dmatrix![0.0], &value),
        Err(Error::SingularObservationErrors)
    );
    assert!(matches!(
        three_d_var(&one, &one, &one, &dvector![1.0, 2.0]),
        Err(Error::SizeMismatch { .. })
    ));
    assert!(matches!(
        three_d_var(&one, &one, &one, &dvector![1e300]),
        Err(Error::NotFinite { .. })
    ));
    assert!(matches!(
        solve_sasaki_equation(&value, &value, 0.0, 1.0),
        Err(Error::NotPositive { .. })
    ));

    let grid = Grid::new(4, 4, 1.0, 1.0).unwrap();
    let (modes, rest) = (Modes::new(grid, 1.0, 1.0).unwrap(), State::rest(&grid));
    assert!(matches!(nearest_slow_state(&modes, &rest, &rest), Err(Error::NotPositive { .. })));
    let ones = State::from_vector(&grid, &DVector::from_element(48, 1.0)).unwrap();
    let small = State { u: one, ..rest };
    assert!(matches!(nearest_slow_state(&modes, &small, &ones), Err(Error::Modes(_))));
}

#[test]
fn round_off_is_forgiven_in_any_units_and_nothing_larger_is() {
    for unit in [1e-9, 1e9] {
        let error_free = |matrix: DMatrix<f64>| {
            Eigenbasis::new(&(matrix * unit)).ok().map(|basis| basis.error_free())
        };
        let with_least =
            [2e-12, 5e-13, -5e-11, -2e-10].map(|least| error_free(dmatrix![1.0, 0.0; 0.0, least]));
        assert_eq!(with_least, [Some(0), Some(1), Some(1), None]);
        assert_eq!(
            [5e-11, 2e-10].map(|skew| error_free(dmatrix![1.0, 0.0; skew, 1.0])),
            [Some(0), None]
        );

        let fixed = Sasaki::with_covariance(&DMatrix::zeros(2, 2), &dmatrix![unit, 0.0]).unwrap();
        assert_eq!(
            [5e-9, 2e-8].map(|miss| fixed.apply(&(dvector![miss, 1.0] * unit)).is_ok()),
            [true, false]
        );
    }
}

#[test]
fn a_constraint_means_the_same_at_any_scale() {
    for scale in [1e-200, 1e200] {
        let analysis = Sasaki::with_weights(&dvector![1.0, 3.0], &dmatrix![scale, -scale]).unwrap();
        assert!((analysis.apply(&dvector![0.0, 4.0]).unwrap() - dvector![3.0, 3.0]).amax() < 1e-14);
    }
}
