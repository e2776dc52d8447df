//! Values that were computed independently, with NumPy.

use std::f64::consts::{SQRT_2, TAU};

use approx::{assert_abs_diff_eq, assert_relative_eq};
use nalgebra::DVector;
use shallow_water::balancing::{self, Nonlinear};
use shallow_water::line::State;
use shallow_water::updating::Schedule;
use shallow_water::{Error, History, kinematics};

use crate::line::{system, updated, wave};
use crate::{eddies, run_for, unit_model, wind_error};

#[test]
fn the_factor_of_one_update() {
    // The wind cos 2πx becomes the real part of the factor times exp 2πix.
    let left = updated(&wave(4, 1), Schedule::every(0.1), 1);
    assert_abs_diff_eq!(left[0], 0.794_687_079_2, epsilon = 1e-10);
    assert_abs_diff_eq!(-left[1], -0.151_594_667_9, epsilon = 1e-10);
    let factor = system().decrease_factor(1, 0.1).unwrap();
    assert_abs_diff_eq!(factor, 0.809_016_994_4, epsilon = 1e-10);
    assert_abs_diff_eq!(
        updated(&wave(4, 1), Schedule::every(0.1), 10).norm() / SQRT_2,
        0.120_109_247_4,
        epsilon = 1e-10
    );
    let left = updated(&wave(4, 1), Schedule::forward_backward(&[0.1]), 1);
    assert_abs_diff_eq!(left[0], 0.654_508_497_2, epsilon = 1e-10);
}

#[test]
fn the_first_invisible_wavenumbers() {
    for (interval, first) in [(1.0 / 3.0, 3), (0.25, 2), (0.3, 5), (2.0 / 7.0, 7)] {
        let failure = system().wind_from_snapshots(&vec![DVector::zeros(32); 3], interval, 0.0);
        let Err(Error::Undetermined { wavenumbers, .. }) = failure else { panic!("{failure:?}") };
        assert_eq!(wavenumbers, (first..16).step_by(first).collect::<Vec<_>>());
    }
}

#[test]
fn the_small_divisors_of_an_irrational_interval() {
    for (points, wavenumber, expected) in
        [(16, 7, 15.846), (256, 99, 222.82), (65536, 19601, 44118.0)]
    {
        let noise = wave(points, wavenumber).wind;
        let snapshots = [DVector::zeros(points), noise.clone()];
        let wind = system().wind_from_snapshots(&snapshots, SQRT_2 / 10.0, 0.0).unwrap();
        assert_relative_eq!(wind.norm() / noise.norm(), expected, max_relative = 5e-5);
    }
}

#[test]
fn the_constants_of_the_stability_estimate() {
    for (duration, expected) in [(0.05, 11.054), (0.25, 2.3460), (1.0, SQRT_2)] {
        assert_relative_eq!(
            system().stability_constant(duration).unwrap(),
            expected,
            max_relative = 5e-5
        );
    }
}

#[test]
fn a_cycle_of_four_intervals_against_the_best_single_one() {
    let cycle = [4.0, 8.0, 16.0, 32.0].map(f64::recip);
    let all =
        State::from_fn(32, |x| (0.0, (1..16).map(|xi| (TAU * f64::from(xi) * x).cos()).sum()));
    assert!(updated(&all, Schedule::cycle(&cycle), 1).amax() < 1e-10);
    let left = (1..16).map(|xi| system().decrease_factor(xi, 1.0 / 32.0).unwrap().powi(15));
    assert_abs_diff_eq!(left.fold(0.0, f64::max), 0.7475, epsilon = 5e-5);
}

#[test]
fn the_nonlinear_system_as_the_rossby_number_grows() {
    let model = unit_model(64);
    // The greatest ζ/f, the least margin, the errors of geostrophy and of the linear system.
    let rows = [
        (0.05, [0.10, 0.85], [0.029, 0.023]),
        (0.1, [0.21, 0.70], [0.057, 0.046]),
        (0.2, [0.42, 0.39], [0.116, 0.093]),
        (0.3, [0.63, 0.08], [0.178, 0.141]),
        (0.4, [0.84, -0.22], [0.243, 0.192]),
    ];
    for (rossby, flow, errors) in rows {
        let run = run_for(&model, &eddies(&model, rossby), 0.04, 2.0);
        let (truth, history) = (run.state().unwrap(), run.history().unwrap());
        let measured = [
            kinematics::vorticity(model.grid(), &truth).unwrap().amax(),
            balancing::ellipticity(model.modes(), &truth).unwrap().min(),
        ];
        assert_abs_diff_eq!(&measured[..], &flow[..], epsilon = 0.005);
        let mean = [truth.u.mean(), truth.v.mean()];
        let simpler = [
            balancing::geostrophic(model.modes(), &truth.geopotential),
            balancing::linear(model.modes(), &history, mean),
        ];
        let measured = simpler.map(|state| wind_error(&state.unwrap(), &truth));
        assert_abs_diff_eq!(&measured[..], &errors[..], epsilon = 0.0005);

        match Nonlinear::new(model.mean_wind(&truth).unwrap()).solve(&model, &history) {
            Ok(found) => assert!(flow[1] > 0.0 && wind_error(&found.state, &truth) < 1e-8),
            Err(failure) => {
                assert!(flow[1] < 0.0 && matches!(failure, Error::NotElliptic { .. }), "{failure}")
            }
        }
    }
}

#[test]
fn other_mean_winds_fit_the_same_history() {
    let model = unit_model(64);
    let run = run_for(&model, &eddies(&model, 0.1), 0.04, 2.0);
    let (truth, history) = (run.state().unwrap(), run.history().unwrap());
    for (mean, error) in [([0.02, 0.0], 0.37), ([0.05, -0.03], 1.08)] {
        let other = Nonlinear::new(mean).solve(&model, &history).unwrap().state;
        assert_abs_diff_eq!(wind_error(&other, &truth), error, epsilon = 0.005);
        let again = model.history(&other).unwrap();
        assert!((again.tendency - &history.tendency).amax() < 1e-11);
        assert!((again.second_tendency - &history.second_tendency).amax() < 1e-11);
    }
}

#[test]
fn the_wind_from_three_snapshots() {
    let model = unit_model(64);
    let truth = run_for(&model, &eddies(&model, 0.1), 0.04, 2.0).state().unwrap();
    let at = |time: f64| run_for(&model, &truth, 0.02, time).state().unwrap().geopotential;
    for (interval, expected) in
        [(0.4, [3.5e-3, 3.2e-2]), (0.2, [8.9e-4, 1.8e-2]), (0.1, [2.3e-4, 9.6e-3])]
    {
        let [first, before, now, after] = [-2.0, -1.0, 0.0, 1.0].map(|steps| at(steps * interval));
        let histories = [
            History::at_middle([&before, &now, &after], interval),
            History::at_last([&first, &before, &now], interval),
        ];
        for (history, expected) in histories.into_iter().zip(expected) {
            let found = Nonlinear::new([0.0; 2]).solve(&model, &history.unwrap()).unwrap();
            // The references have two digits.
            assert_relative_eq!(wind_error(&found.state, &truth), expected, max_relative = 0.03);
        }
    }
}
