//! Values that were worked out independently, with SymPy and NumPy, to ten decimals.

use oi::Variable::{EastWind, Height, NorthWind};
use oi::*;

use crate::{assert_close, observe, on_plane, unit_model};

fn geostrophic(coriolis: f64) -> Geostrophic {
    let heights = Univariate::new(10.0, Correlation::gaussian(500e3).unwrap()).unwrap();
    Geostrophic::on_plane(heights, coriolis).unwrap().with_gravity(9.81).unwrap()
}

#[test]
fn the_nine_correlations_in_both_hemispheres() {
    let (i, j) = (Position::plane(300e3, 400e3).unwrap(), Position::plane(0.0, 0.0).unwrap());
    let sites: Vec<_> = [i, j]
        .into_iter()
        .flat_map(|at| [Height, EastWind, NorthWind].map(|variable| Site::new(at, variable)))
        .collect();
    for sign in [1.0, -1.0] {
        let c = geostrophic(sign * 1e-4).matrix(&sites).unwrap().correlation().unwrap();
        let (hh, hu, hv) = (0.6065306597, sign * -0.4852245278, sign * 0.3639183958);
        let (uu, uv, vv) = (0.2183510375, 0.2911347167, 0.3881796222);
        let by_rows = c.view((0, 3), (3, 3)).transpose();
        assert_close(by_rows.as_slice(), &[hh, hu, hv, -hu, uu, uv, -hv, uv, vv], 1e-10);
    }
}

#[test]
fn the_wind_error() {
    let wind = Site::new(Position::plane(0.0, 0.0).unwrap(), EastWind);
    assert_close(&[geostrophic(1e-4).covariance(&wind, &wind).unwrap().sqrt()], &[1.962], 1e-12);
}

#[test]
fn a_super_observation() {
    let site = on_plane(0.0, 0.0);
    let merged = super_observation(&[observe(site, 1.0, 0.5), observe(site, 2.0, 1.0)]).unwrap();
    assert_close(&[merged.innovation(), merged.error().powi(2)], &[1.2, 0.2], 1e-14);
}

#[test]
fn one_observation_against_a_pair() {
    let (model, observations) =
        (unit_model(), [-1.0, 1.0, 1.0].map(|x| observe(on_plane(x, 0.0), 0.0, 0.5)));
    let weights =
        Analysis::new(&model, &observations).unwrap().weights(&on_plane(0.0, 0.0)).unwrap();
    assert_close(weights.as_slice(), &[0.4324858656, 0.2435555834, 0.2435555834], 1e-10);
}

#[test]
fn three_grid_points_and_two_observations() {
    let grid = [0.0, 1.0, 2.0];
    let b = unit_model().matrix(&grid.map(|x| on_plane(x, 0.0))).unwrap();
    let h = Interpolation::linear(&grid, &[0.5, 1.75]).unwrap().matrix();
    let gain = Gain::new(&b, &h, &Covariance::diagonal(&[0.25; 2]).unwrap()).unwrap();
    let by_rows =
        [0.8203193149, -0.1268194719, 0.5880571243, 0.3838809672, -0.0246447113, 0.8285534112];
    assert_close(gain.weights().transpose().as_slice(), &by_rows, 1e-10);
    assert_close(
        gain.error_covariance().diagonal().as_slice(),
        &[0.3731682713, 0.2570371760, 0.2620907158],
        1e-10,
    );
}
