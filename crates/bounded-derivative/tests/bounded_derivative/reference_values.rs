//! Values that were computed independently of this crate.

use std::f64::consts::SQRT_2;

use approx::assert_abs_diff_eq;
use bounded_derivative::ScalarExample;
use bounded_derivative::balance::{self, Order};
use modes::plane::Fft;
use nalgebra::{Complex, dvector};
use shallow_water::{State, kinematics};

use crate::{coupled, eddies, rms, scaled_model, square};

#[test]
fn derivatives_of_the_scalar_example_at_the_start() {
    // (i/ε)^ν (y₀ + 1 + ε + … + ε^(ν−1)), with y₀ = 2 and ε = 1/2.
    let example = ScalarExample::new(0.5).unwrap();
    let found = [0, 1, 2, 3].map(|order| example.derivative(0.0, 2.0.into(), order).unwrap());
    assert_eq!(
        found,
        [(2.0, 0.0), (0.0, 6.0), (-14.0, 0.0), (0.0, -30.0)].map(|(re, im)| Complex::new(re, im))
    );
}

#[test]
fn order_p_misses_the_slow_eigenvector_by_the_power_p() {
    for order in 1..=3 {
        let miss = |epsilon: f64| {
            let start = coupled(epsilon).initialize(0.0, &dvector![1.0, 0.0], order).unwrap();
            start[0].hypot(start[1] - ((1.0 + 4.0 * epsilon).sqrt() - 1.0) / (2.0 * epsilon))
        };
        // The reference slopes are 0.97, 1.94 and 2.92.
        assert_abs_diff_eq!(
            (miss(0.02) / miss(0.01)).log2(),
            [0.97, 1.94, 2.92][order - 1],
            epsilon = 0.03
        );
    }
}

#[test]
fn derivative_p_stays_small_for_a_unit_of_time() {
    for (order, epsilon) in (1..=3).flat_map(|order| [(order, 0.02), (order, 0.01)]) {
        let system = coupled(epsilon);
        let start = system.initialize(0.0, &dvector![1.0, 0.0], order).unwrap();
        let states = system.integrate(0.0, &start, 1e-3, 1000).unwrap();
        let size = |state| system.derivative(0.0, state, order).unwrap().norm();
        let largest = states.iter().step_by(10).map(size).fold(0.0, f64::max);
        assert!((2.0..=2.25).contains(&largest), "{largest}");
    }
}

/// The rms of the two components of u_tt together, and of the scaled φ_tt, at the start.
fn noise(epsilon: f64, order: Order) -> [f64; 2] {
    let model = scaled_model(epsilon);
    let rates =
        model.second_tendency(&balance::on_plane(&model, &eddies(), order).unwrap()).unwrap();
    [rms(&rates.u).hypot(rms(&rates.v)) / SQRT_2, epsilon * rms(&rates.geopotential)]
}

#[test]
fn noise_after_the_first_order() {
    for (epsilon, wind, geopotential, last_digit) in
        [(0.1, 1.75, 39.5, 0.1), (0.05, 3.47, 156.5, 0.1), (0.025, 6.92, 623.0, 1.0)]
    {
        let found = noise(epsilon, Order::First);
        assert_abs_diff_eq!(found[0], wind, epsilon = 0.005);
        assert_abs_diff_eq!(found[1], geopotential, epsilon = last_digit / 2.0);
    }
}

#[test]
fn noise_after_the_second_order() {
    for (epsilon, expected) in
        [(0.1, [0.055, 0.003]), (0.05, [0.056, 0.001]), (0.025, [0.056, 0.001])]
    {
        assert_abs_diff_eq!(noise(epsilon, Order::Second)[..], expected[..], epsilon = 0.0005);
    }
}

#[test]
fn the_second_order_stays_quiet_for_a_unit_of_time() {
    for (epsilon, bound) in [(0.1, 0.17), (0.05, 0.25)] {
        let model = scaled_model(epsilon);
        let start = balance::on_plane(&model, &eddies(), Order::Second).unwrap();
        let mut run = model.start(&start, 0.1 * epsilon.powf(1.5)).unwrap();
        let noise = (0..100).map(|_| {
            run.advance(0.01).unwrap();
            epsilon * rms(&run.second_tendency().unwrap().geopotential)
        });
        // The references are upper bounds, to two digits.
        let peak = noise.fold(0.0, f64::max);
        assert!(peak > 0.9 * bound && peak < bound + 0.005, "{peak}");
    }
}

#[test]
fn nonlinear_balance_is_not_enough_over_orography() {
    let noises = [0.1, 0.025, 0.00625].map(|epsilon| {
        let (model, mut fft) = (scaled_model(epsilon), Fft::new(square(32, 1.0)));
        let mut start = balance::on_plane(&model, &eddies(), Order::Second).unwrap();
        let noise =
            |state: &State| epsilon * rms(&model.second_tendency(state).unwrap().geopotential);
        assert!(noise(&start) <= 0.015);
        // The balance equation makes the δ_t of the rotational wind vanish, whatever the depth.
        let rates = model.tendency(&eddies()).unwrap();
        let spreading = kinematics::divergence(model.grid(), &rates).unwrap();
        start.geopotential = fft.inverse_laplacian(&spreading).unwrap();
        noise(&start)
    });
    // The reference's 1.4, 5.6 and 22 depend on a divergent wind that it does not state. Their
    // growth as 1/ε does not, and holds to a relative error of order ε.
    for pair in noises.windows(2) {
        assert_abs_diff_eq!(pair[1] / pair[0], 4.0, epsilon = 0.4);
    }
}
