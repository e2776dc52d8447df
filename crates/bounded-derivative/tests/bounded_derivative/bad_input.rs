//! Every fault gets an error that names it.

use bounded_derivative::balance::{self, Order};
use bounded_derivative::{Error, ScalarExample, System};
use nalgebra::{DMatrix, dmatrix, dvector};
use shallow_water::channel::Channel;
use shallow_water::{Model, State};

use crate::{coupled, eddies, scaled_model, square};

macro_rules! assert_refused {
    ($result:expr, $pattern:pat) => {
        let result = $result;
        assert!(matches!(result, Err($pattern)), "{result:?}");
    };
}

fn spring(epsilon: f64) -> System<'static> {
    System::new(epsilon, 2, |_| dmatrix![0.0, 1.0; -1.0, 0.0]).unwrap()
}

#[test]
fn the_scalar_example_needs_two_scales_and_finite_numbers() {
    for epsilon in [0.0, 1.0, -0.1] {
        assert_refused!(ScalarExample::new(epsilon), Error::OutOfRange { what: "ε", .. });
    }
    let example = ScalarExample::new(1e-10).unwrap();
    assert_refused!(example.solution(f64::NAN.into(), 0.0), Error::NotFinite { .. });
    assert_refused!(example.slow_solution(f64::INFINITY), Error::NotFinite { .. });
    assert_refused!(example.derivative(0.0, 1.0.into(), 40), Error::NotFinite { .. });
    assert_refused!(example.slow_start(usize::MAX), Error::OutOfRange { .. });
}

#[test]
fn a_singular_fast_block_is_no_separation() {
    let none = System::new(0.01, 1, |_| dmatrix![0.0, 1.0; -1.0, 0.0]).unwrap();
    assert_refused!(none.initialize(0.0, &dvector![1.0], 1), Error::SingularFastBlock { .. });
    let to_round_off = System::new(0.01, 2, |_| dmatrix![0.1, 0.3; 0.3, 0.9]).unwrap();
    assert!(
        to_round_off
            .initialize(0.0, &dvector![], 1)
            .unwrap_err()
            .to_string()
            .contains("no separation")
    );
}

#[test]
fn scales_too_close_are_no_separation() {
    assert_refused!(
        coupled(0.8).initialize(0.0, &dvector![1.0, 0.0], 2),
        Error::NoSeparation { .. }
    );
    let resonant = spring(0.1).with_forcing(|t| dvector![0.0, (10.0 * t).cos()]);
    assert_refused!(resonant.initialize(0.0, &dvector![], 2), Error::NoSeparation { .. });
    let vanishing = System::new(0.01, 2, |t| dmatrix![0.0, t; -t, 0.0]).unwrap();
    assert_refused!(vanishing.initialize(0.05, &dvector![], 2), Error::NoSeparation { .. });
    assert!(vanishing.initialize(0.5, &dvector![], 2).is_ok());
}

#[test]
fn coefficients_must_be_smooth_only_nearby() {
    let kinked = spring(0.01).with_forcing(|t| dvector![0.0, 1.0 + t.abs()]);
    assert_refused!(
        kinked.initialize(0.0, &dvector![], 2),
        Error::NotSmooth { what: "the forcing", .. }
    );
    assert!((kinked.initialize(0.3, &dvector![], 2).unwrap() - dvector![1.3, 0.01]).amax() < 1e-13);
}

#[test]
fn sizes_and_numbers_of_a_system_are_checked() {
    assert_refused!(System::new(0.0, 1, |_| dmatrix![1.0]), Error::OutOfRange { what: "ε", .. });
    assert_refused!(System::new(0.1, 0, |_| dmatrix![1.0]), Error::OutOfRange { .. });
    assert_refused!(System::new(0.1, 1, |_| DMatrix::zeros(0, 0)), Error::OutOfRange { .. });
    assert_refused!(System::new(0.1, 1, |_| dmatrix![1.0, 2.0]), Error::SizeMismatch { .. });
    assert_refused!(System::new(0.1, 1, |_| dmatrix![f64::NAN]), Error::NotFinite { .. });
    let (system, slow) = (coupled(0.1), dvector![1.0, 0.0]);
    assert_refused!(
        system.initialize(0.0, &dvector![1.0], 1),
        Error::SizeMismatch { expected: 2, found: 1, .. }
    );
    assert_refused!(system.initialize(f64::NAN, &slow, 1), Error::NotFinite { .. });
    assert_refused!(system.initialize(0.0, &slow, 65), Error::OutOfRange { what: "the order", .. });
    assert_refused!(system.derivative(0.0, &slow, 1), Error::SizeMismatch { .. });
    let short = coupled(0.1).with_forcing(|_| dvector![1.0]);
    assert_refused!(short.initialize(0.0, &slow, 1), Error::SizeMismatch { .. });
    let one_sided = spring(0.1).with_forcing(|t| dvector![0.0, t.sqrt()]);
    assert_refused!(
        one_sided.initialize(0.0, &dvector![], 1),
        Error::NotFinite { what: "the forcing", .. }
    );
}

#[test]
fn an_unstable_step_is_refused() {
    let start = dvector![1.0, 0.0];
    assert_refused!(spring(0.01).integrate(0.0, &start, 0.03, 5), Error::UnstableStep { .. });
    assert!(spring(0.01).integrate(0.0, &start, -0.025, 5).is_ok());
}

#[test]
fn a_state_must_suit_its_model() {
    let (model, small) = (scaled_model(0.1), State::rest(&square(4, 1.0)));
    let channel = Channel::new(model.grid(), 10.0, 1.0, 1e3).unwrap();
    assert_refused!(balance::on_plane(&model, &small, Order::First), Error::Model(_));
    assert_refused!(balance::in_channel(&channel, &small, Order::First), Error::Model(_));
    let leaking = balance::in_channel(&channel, &eddies(), Order::First).unwrap_err();
    assert!(leaking.to_string().contains("through the wall"));
    let mut spoilt = eddies();
    spoilt.geopotential[3] = f64::NAN;
    assert_refused!(balance::on_plane(&model, &spoilt, Order::Second), Error::NotFinite { .. });
}

#[test]
fn a_flow_that_cannot_be_slow_is_refused() {
    let shallow = Model::new(square(32, 1.0), 1.0, 0.1).unwrap();
    assert_refused!(
        balance::on_plane(&shallow, &eddies(), Order::First),
        Error::Model(shallow_water::Error::DepthNotPositive { .. })
    );
    // This wind outruns the gravity waves.
    let supercritical = Model::new(square(32, 1.0), 0.01, 0.2).unwrap();
    assert_refused!(
        balance::on_plane(&supercritical, &eddies(), Order::Second),
        Error::NotConverged { .. }
    );
}
