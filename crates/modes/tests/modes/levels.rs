//! The model with several levels: its modes against its own equations.

use modes::Error;
use modes::levels::{GAS_CONSTANT, HEAT_CAPACITY, Model, Variable};
use modes::plane::Grid;
use nalgebra::{DMatrix, DVector};

use crate::irregular;

fn model(levels: usize) -> Model {
    Model::new(Grid::new(4, 6, 4e6, 5e6).unwrap(), 1e-4, 250.0, levels).unwrap()
}

#[test]
fn the_modes_are_orthonormal_and_give_the_same_split() {
    for model in [1, 2, 5].map(model) {
        let (modes, scales) = (model.modes(), model.energy_scales());
        let scaled = |modes| DMatrix::from_diagonal(&scales) * model.on_grid(modes).unwrap();
        let all = [modes.slow.clone(), modes.fast].concat();
        let (basis, slow) = (scaled(&all), scaled(&modes.slow));
        assert!(
            (basis.tr_mul(&basis) - DMatrix::identity(model.size(), model.size())).amax() < 1e-12
        );
        let state = irregular(model.size(), 3);
        let split = model.split(&state.component_div(&scales)).unwrap();
        assert!((split.slow.component_mul(&scales) - &slow * slow.tr_mul(&state)).amax() < 1e-12);
    }
}

#[test]
fn slow_modes_are_steady_and_fast_modes_ring_at_their_own_frequency() {
    let model = model(4);
    let (modes, scales, speeds) = (model.modes(), model.energy_scales(), model.wave_speeds());
    let size = |state: DVector<f64>| state.component_mul(&scales).norm();
    let state_of = |mode| model.on_grid(&[mode]).unwrap().column(0).into_owned();
    for mode in modes.slow {
        assert!(size(model.tendency(&state_of(mode)).unwrap()) < 1e-12 * 1e-4);
    }
    for mode in modes.fast.into_iter().filter(|mode| !mode.wave().is_nyquist()) {
        let squared = 1e-8 - speeds[mode.vertical()].powi(2) * mode.wave().laplacian();
        let second = model.tendency(&model.tendency(&state_of(mode)).unwrap()).unwrap();
        assert!(size(second / squared + state_of(mode)) < 1e-11);
    }
}

#[test]
fn the_deepest_mode_approaches_the_lamb_wave_from_below() {
    let lamb = (GAS_CONSTANT * 250.0 / (1.0 - GAS_CONSTANT / HEAT_CAPACITY)).sqrt();
    let shortfalls = [4, 16, 64].map(|levels| 1.0 - model(levels).wave_speeds()[0] / lamb);
    assert!(
        shortfalls.windows(2).all(|pair| 0.0 < pair[1] && pair[1] < 0.6 * pair[0]),
        "{shortfalls:?}"
    );
}

#[test]
fn bad_input_is_named() {
    let (model, grid) = (model(2), model(2).grid());
    assert!(matches!(Model::new(grid, 1e-4, 250.0, 0), Err(Error::OutOfRange { .. })));
    assert!(matches!(Model::new(grid, 1e-4, f64::NAN, 2), Err(Error::NotFinite { .. })));
    assert!(matches!(model.split(&DVector::zeros(5)), Err(Error::SizeMismatch { .. })));
    assert!(matches!(model.split(&model.sample(|_, _, _| f64::NAN)), Err(Error::NotFinite { .. })));
    let too_low = model.interpolation(Variable::Temperature(2), 0.0, 0.0);
    assert!(matches!(too_low, Err(Error::OutOfRange { .. })));
    assert!(matches!(model.on_grid(&self::model(3).modes().slow), Err(Error::OutOfRange { .. })));
}

#[test]
fn each_mode_is_the_wave_that_it_names_and_is_interpolated_exactly() {
    let model = model(2);
    let (modes, (x, y)) = (model.modes(), (0.7e6, 3.1e6));
    for mode in modes.slow.iter().chain(&modes.fast).filter(|mode| !mode.wave().is_nyquist()) {
        let (wave, state) = (mode.wave(), model.on_grid(&[*mode]).unwrap());
        for variable in model.variables() {
            let at = |x, y| model.mode_at(mode, variable, x, y).unwrap();
            let along_crest = at(x + 1e11 * wave.l, y - 1e11 * wave.k);
            let interpolated = model.interpolation(variable, x, y).unwrap().dot(&state);
            assert!(
                (along_crest - at(x, y)).abs() < 1e-13 && (interpolated - at(x, y)).abs() < 1e-13
            );
        }
    }
}

#[test]
fn the_vertical_is_laid_out_as_documented() {
    let model = model(4);
    assert_eq!(model.sigmas(), [0.125, 0.375, 0.625, 0.875]);
    let winds = model.vertical_modes();
    assert!(
        (winds.tr_mul(winds) - DMatrix::identity(4, 4)).amax() < 1e-14 && winds.row(3).min() > 0.0
    );

    let modes = model.modes();
    let mixed =
        model.on_grid(&[modes.slow[5], modes.fast[5]]).unwrap() * nalgebra::dvector![4.0, 3.0];
    assert!((model.fast_fraction(&mixed).unwrap() - 0.6).abs() < 1e-13);
}
