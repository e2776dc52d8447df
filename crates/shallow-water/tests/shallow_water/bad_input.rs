//! Bad input gets an error that names the cause.

use std::fmt::Debug;

use nalgebra::{DMatrix, DVector};
use shallow_water::balancing::{self, Boundary, Nonlinear, Rectangle};
use shallow_water::line::{self, System};
use shallow_water::updating::{Schedule, Updatable};
use shallow_water::{Error, History, Linear, Model, Result, State, kinematics};

use crate::line::{system, wave};
use crate::{eddies, square, unit_model};

#[track_caller]
fn refused<T: Debug>(result: Result<T>, words: &str) {
    let message = result.unwrap_err().to_string();
    assert!(message.contains(words), "{message}");
}

#[test]
fn an_unstable_step_stops_the_run_and_loses_nothing() {
    let model = unit_model(32);
    let start = eddies(&model, 0.1);
    let limit = model.stable_step(&start).unwrap();
    let mut run = model.start(&start, 1.01 * limit).unwrap();
    let before = run.state().unwrap();
    assert!(matches!(run.advance(10.1 * limit), Err(Error::UnstableStep { time: 0.0, .. })));
    assert!(run.state().unwrap() == before);
    run.advance(0.99 * limit).unwrap();
    refused(system().start(&wave(32, 1), 0.1).unwrap().advance(1.0), "is unstable");
}

#[test]
fn a_layer_that_drains_stops_the_run_at_its_last_sound_state() {
    let model = unit_model(8).with_heating(&square(8).field(|_, _| -0.3)).unwrap();
    let mut run = model.start(&State::rest(&square(8)), 0.1).unwrap();
    let failure = run.advance(5.0).unwrap_err();
    assert!(matches!(failure, Error::DepthNotPositive { time, .. } if (time - 3.4).abs() < 1e-12));
    assert!((run.time() - 3.3).abs() < 1e-12);
    assert!((run.state().unwrap().geopotential.mean() + 0.99).abs() < 1e-12);
}

#[test]
fn models() {
    let (grid, model) = (square(8), unit_model(8));
    let (rest, not_a_number) = (State::rest(&grid), grid.field(|_, _| f64::NAN));
    refused(Model::new(grid, 1.0, 0.0), "must be positive");
    refused(Model::new(square(2), 0.0, 1.0), "4 or more points");
    refused(Linear::new(grid, 1.0, 1.0, f64::NAN), "the zonal wind");
    refused(Linear::new(grid, 1.0, 1.0, 0.1).unwrap().evolve(&rest, 1e300), "the time");
    refused(model.clone().with_orography(&not_a_number), "the orography must be finite");
    refused(model.clone().with_heating(&DMatrix::zeros(8, 4)), "8 × 4, but must be 8 × 8");
    refused(
        model.clone().with_orography(&grid.field(|x, _| 2.0 * x.cos())).unwrap().tendency(&rest),
        "depth",
    );
    refused(model.start(&rest, 0.0), "the time step");
    refused(model.start(&State { v: not_a_number.clone(), ..rest.clone() }, 0.1), "the wind v");
    refused(model.tendency(&State { u: grid.field(|_, _| 1e200), ..rest.clone() }), "finite");
    refused(model.invariants(&State::rest(&square(4))), "4 × 4");
    refused(model.mean_wind(&State { u: not_a_number.clone(), ..rest.clone() }), "finite");
    refused(kinematics::wind(grid, &rest.u, &rest.u, [f64::NAN, 0.0]), "the mean wind");

    let mut run = model.start(&rest, 0.1).unwrap();
    refused(run.advance(f64::NAN), "the duration");
    refused(run.advance(1e20), "the duration");
    refused(run.replace_geopotential(&grid.field(|_, _| -1.0)), "depth");
    assert!(run.state().unwrap() == rest);
}

#[test]
fn data_on_the_line() {
    let (zero, one) = (DVector::zeros(8), DVector::repeat(8, 1.0));
    refused(System::new(f64::INFINITY, 1.0), "a must be finite");
    refused(system().tendency(&line::State::from_fn(7, |_| (0.0, 0.0))), "even");
    refused(
        system().evolve(&line::State { geopotential: zero.clone(), wind: DVector::zeros(6) }, 1.0),
        "is 6",
    );
    refused(System::new(1.0, 0.0).unwrap().wind_from_tendency(&zero, &zero, 0.0), "b = 0");
    refused(system().wind_from_tendency(&zero, &one, 0.0), "the mean of φ_t must be zero");
    refused(system().wind_from_tendency(&DVector::zeros(0), &DVector::zeros(0), 0.0), "0");
    refused(system().wind_from_snapshots(&[zero.clone(), one], 0.1, 0.0), "the same at every time");
    refused(
        system().wind_from_snapshots(std::slice::from_ref(&zero), 0.1, 0.0),
        "2 or more snapshots",
    );
    refused(
        system().wind_from_snapshots(&[zero.clone(), zero.clone()], 0.25, 0.0),
        "wavenumbers [2]",
    );
    refused(system().wind_from_history(|_| Ok(zero.clone()), 1e9, 0.0), "the duration");
    refused(system().stability_constant(0.0), "the duration");
    refused(Schedule::cycle(&[]), "1 or more intervals");
    refused(Schedule::forward_backward(&[0.1, -0.1]), "positive");
}

#[test]
fn histories() {
    let (grid, model) = (square(8), unit_model(8));
    let (level, solver) = (History::steady(grid.zero_field()), Nonlinear::new([0.0; 2]));
    let filling = History { tendency: grid.field(|_, _| 1.0), ..level.clone() };
    let speeding = History { second_tendency: grid.field(|_, _| 1.0), ..level.clone() };
    refused(balancing::linear(model.modes(), &filling, [0.0; 2]), "mean of φ_t must");
    refused(solver.solve(&model, &speeding), "mean of φ_tt must");
    refused(solver.solve(&Model::new(grid, 0.0, 1.0).unwrap(), &level), "Coriolis");
    refused(solver.solve(&model, &History::steady(grid.field(|_, _| -2.0))), "depth");
    refused(solver.solve(&unit_model(16), &level), "must be 16 × 16");
    refused(solver.relaxation(0.0).solve(&model, &level), "the relaxation");
    refused(solver.tolerance(f64::NAN).solve(&model, &level), "the tolerance");
    refused(solver.most_iterations(0).solve(&model, &level), "1 or more iterations");
    let field = &level.geopotential;
    refused(History::at_last([field, field, &DMatrix::zeros(2, 2)], 1.0), "a snapshot");
    refused(History::at_middle([field; 3], 0.0), "the interval");
}

#[test]
fn rectangles() {
    refused(Rectangle::new(3, 9, 1.0, 1.0), "4 or more points");
    refused(Rectangle::new(9, 9, 1.0, -1.0), "the length along y");
    let rectangle = Rectangle::new(4, 5, 1.0, 1.0).unwrap();
    let (zero, wrong) = (rectangle.field(|_, _| 0.0), DMatrix::zeros(5, 5));
    refused(Boundary::of(&zero, &wrong, [true; 4]), "the wind v");
    refused(
        rectangle.wind(&zero, &zero, &Boundary::of(&wrong, &wrong, [true; 4]).unwrap()),
        "along a side",
    );
    let boundary = Boundary::of(&zero, &zero, [true; 4]).unwrap();
    refused(rectangle.wind(&zero, &wrong, &boundary), "the vorticity");
    refused(rectangle.balance(0.0, 1.0, &History::steady(zero), &boundary), "Coriolis");
}
