//! The covariances of the wind, against differences of the covariance of the height.

use oi::Variable::{EastWind, Height, NorthWind};
use oi::*;

use crate::assert_close;

const LENGTH_SCALE: f64 = 700e3;
const SHAPES: [fn(f64) -> Result<Correlation>; 3] =
    [Correlation::gaussian, Correlation::soar, Correlation::matern52];

/// Heights and their weights, whose sum stands for a variable.
type Stencil = Vec<(Position, f64)>;

fn heights(shape: usize) -> Univariate {
    Univariate::new(20.0, SHAPES[shape](LENGTH_SCALE).unwrap()).unwrap()
}

/// `moved` gives the position so many metres to the east and the north.
fn stencil(variable: Variable, g_over_f: f64, moved: impl Fn(f64, f64) -> Position) -> Stencil {
    let step = 1e-4 * LENGTH_SCALE;
    let weight = g_over_f / (2.0 * step);
    match variable {
        EastWind => vec![(moved(0.0, step), -weight), (moved(0.0, -step), weight)],
        NorthWind => vec![(moved(step, 0.0), weight), (moved(-step, 0.0), -weight)],
        _ => vec![(moved(0.0, 0.0), 1.0)],
    }
}

fn assert_nine_agree(
    model: &Geostrophic,
    shape: usize,
    place: impl Fn(usize, Variable) -> (Site, Stencil),
) {
    let all = [Height, EastWind, NorthWind];
    for (first, second) in all.into_iter().flat_map(|first| all.map(|second| (first, second))) {
        let ((i, at_i), (j, at_j)) = (place(0, first), place(1, second));
        let mut differenced = 0.0;
        for (&(p, a), &(q, b)) in at_i.iter().flat_map(|p| at_j.iter().map(move |q| (p, q))) {
            differenced +=
                a * b * heights(shape).covariance(&Site::height(p), &Site::height(q)).unwrap();
        }
        // Truncation and round-off are each about 1e-8 of covariances that are below 400.
        assert_close(&[model.covariance(&i, &j).unwrap()], &[differenced], 1e-5);
    }
}

#[test]
fn on_a_plane() {
    for shape in 0..3 {
        let model =
            Geostrophic::on_plane(heights(shape), -1.2e-4).unwrap().with_gravity(9.0).unwrap();
        assert_nine_agree(&model, shape, |point, variable| {
            let (x, y) = [(1e5, 2e5), (6e5, -1e5)][point];
            let moved = |east, north| Position::plane(x + east, y + north).unwrap();
            (Site::new(moved(0.0, 0.0), variable), stencil(variable, 9.0 / -1.2e-4, moved))
        });
    }
}

fn coriolis(latitude: f64) -> f64 {
    2.0 * earth::ROTATION_RATE * latitude.to_radians().sin()
}

#[test]
fn in_both_hemispheres() {
    for (shape, side) in [(0, 1.0), (1, -1.0), (2, 1.0), (2, -1.0)] {
        let model = Geostrophic::on_sphere(heights(shape), 0.0).unwrap();
        assert_nine_agree(&model, shape, |point, variable| {
            let (latitude, longitude): (f64, f64) =
                [(50.0 * side, 10.0), (46.0 * side, 17.0)][point];
            let moved = |east: f64, north: f64| {
                let [east, north] = [east, north].map(|arc| (arc / earth::RADIUS).to_degrees());
                Position::sphere(latitude + north, longitude + east / latitude.to_radians().cos())
                    .unwrap()
            };
            let g_over_f = earth::GRAVITY / coriolis(latitude);
            (Site::new(moved(0.0, 0.0), variable), stencil(variable, g_over_f, moved))
        });
    }
}

#[test]
fn near_the_equator_the_wind_and_its_coupling_fade_as_a_tanh() {
    let [strict, fading] =
        [0.0, 15.0].map(|fade| Geostrophic::on_sphere(heights(0), fade).unwrap());
    let at = |latitude, variable| Site::new(Position::sphere(latitude, 0.0).unwrap(), variable);
    for latitude in [-20.0, 4.0, 15.0] {
        let (wind, height) = (at(latitude, EastWind), at(latitude + 3.0, Height));
        let ratio = |other| {
            fading.covariance(&wind, other).unwrap() / strict.covariance(&wind, other).unwrap()
        };
        let fade = (coriolis(latitude) / coriolis(15.0)).tanh();
        assert_close(&[ratio(&wind), ratio(&height)], &[fade * fade; 2], 1e-13);
    }
    let wind = at(0.0, NorthWind);
    let limit = earth::GRAVITY * 20.0 / (coriolis(15.0) * LENGTH_SCALE);
    assert_close(&[fading.covariance(&wind, &wind).unwrap().sqrt()], &[limit], 1e-12);
}
