//! The system on the line.

use std::f64::consts::TAU;

use nalgebra::DVector;
use shallow_water::line::{State, System};
use shallow_water::updating::{Schedule, update};
use shallow_water::{Error, Result};

pub fn system() -> System {
    System::new(-0.3, -1.0).unwrap()
}

/// A wind of unit amplitude in one wavenumber, under a level surface.
pub fn wave(points: usize, wavenumber: usize) -> State {
    State::from_fn(points, |x| (0.0, (TAU * wavenumber as f64 * x).cos()))
}

/// The wind that is left after updating with a truth of rest.
pub fn updated(guess: &State, schedule: Result<Schedule>, cycles: usize) -> DVector<f64> {
    let mut run = system().start(guess, 2e-5).unwrap();
    let level = DVector::zeros(guess.wind.len());
    update(&mut run, &schedule.unwrap(), cycles, |_| Ok(level.clone()))
        .unwrap()
        .pop()
        .unwrap()
        .1
        .wind
}

#[test]
fn the_sum_and_the_difference_travel_without_change_of_shape() {
    let shape = |x: f64| (TAU * x).sin().exp();
    let later = system().evolve(&State::from_fn(32, |x| (shape(x), shape(x))), 0.37).unwrap();
    let expected = State::from_fn(32, |x| (shape(x - 1.3 * 0.37), 0.0));
    assert!((later.wind - expected.geopotential).amax() < 1e-13);
    let later = system().evolve(&State::from_fn(32, |x| (shape(x), -shape(x))), 0.37).unwrap();
    let expected = State::from_fn(32, |x| (shape(x + 0.7 * 0.37), 0.0));
    assert!((later.geopotential - expected.geopotential).amax() < 1e-13);
}

#[test]
fn the_wave_two_steps_long_stands_still() {
    let zigzag = wave(8, 4);
    assert!(system().tendency(&zigzag).unwrap().geopotential.amax() < 1e-14);
    assert!((system().evolve(&zigzag, 0.1).unwrap().wind - zigzag.wind).amax() < 1e-14);
}

#[test]
fn two_times_that_miss_zero_can_still_be_blind() {
    let snapshots = [-0.11, -0.36].map(|time| (time, DVector::zeros(12)));
    let failure = system().wind_from_times(&snapshots, 0.0).unwrap_err();
    assert!(matches!(failure, Error::Undetermined { wavenumbers, .. } if wavenumbers == [2, 4]));
}

#[test]
fn forward_and_backward_ends_where_it_began() {
    let schedule = Schedule::forward_backward(&[0.1, 0.2]).unwrap();
    assert_eq!(schedule.intervals(), [0.1, 0.2, -0.2, -0.1]);
    let mut run = system().start(&wave(8, 1), 0.01).unwrap();
    let states = update(&mut run, &schedule, 2, |_| Ok(DVector::zeros(8))).unwrap();
    assert_eq!(states.len(), 9);
    assert!(run.time().abs() < 1e-15);
}
