//! Statistics and gross errors, on innovations that were drawn from a known model.

use nalgebra::DVector;
use oi::{
    BackgroundError, Correlation, Error, Geostrophic, Given, LeaveOneOut, Model, Observation,
    Position, Screening, Shape, Site, Statistics, Univariate, nearby_residuals,
};

use crate::{ALL, KM, Random, sites};

fn gaussian(length_scale: f64) -> Univariate {
    Univariate::new(20.0, Correlation::gaussian(length_scale).unwrap()).unwrap()
}

/// 1700 heights, which is enough to be sampled and to be judged in patches.
fn many_heights() -> (Model, Vec<Observation>) {
    let (mut random, model) = (Random::seeded(5), gaussian(100.0 * KM).into());
    let observed = sites(&random.on_square(1500.0 * KM, 1700), &ALL[..1]);
    (model, random.draw(&model, &observed, [5.0, 0.0]))
}

fn shifted(observation: &Observation, by: f64) -> Observation {
    Observation::new(observation.site(), observation.innovation() + by, observation.error())
        .unwrap()
}

#[test]
fn the_estimate_is_the_top_of_the_plain_likelihood() {
    let mut random = Random::seeded(6);
    let model = Geostrophic::on_plane(gaussian(300.0 * KM), 1e-4).unwrap();
    let observed = sites(&random.on_square(2500.0 * KM, 100), &ALL);
    let observations =
        random.draw(&model.with_coupling(0.8).unwrap().into(), &observed, [4.0, 1.5]);
    let cost = |statistics: &Statistics| {
        let mut matrix = statistics.model().unwrap().matrix(&observed).unwrap().matrix().clone();
        for (j, site) in observed.iter().enumerate() {
            matrix[(j, j)] += statistics.observation_error(site.variable).powi(2);
        }
        let factor = matrix.cholesky().unwrap();
        let innovations = DVector::from_fn(observed.len(), |j, _| observations[j].innovation());
        factor.ln_determinant() + innovations.dot(&factor.solve(&innovations))
    };

    let best = Statistics::estimate(&observations, &Given::default()).unwrap();
    assert_eq!(best.shape, Shape::Gaussian);
    for parameter in 0..5 {
        // A tenth is about a standard error here, and the climb stops within a tenth of one.
        for factor in [0.9, 1.1] {
            let mut other = best;
            let Statistics {
                length_scale,
                background_error,
                height_error,
                wind_error,
                coupling,
                ..
            } = &mut other;
            *[length_scale, background_error, height_error, wind_error, coupling][parameter] *=
                factor;
            assert!(cost(&other) > cost(&best), "{other:?}");
        }
    }
}

#[test]
fn many_observations_give_back_their_statistics_and_their_gross_errors() {
    let (model, mut observations) = many_heights();
    let found = Statistics::estimate(&observations, &Given::default()).unwrap();
    // Three standard errors, for about 100 independent patches of field and 1500 samples of noise.
    assert_eq!(found.shape, Shape::Gaussian);
    assert!((found.length_scale / (100.0 * KM) - 1.0).abs() < 0.1, "{found:?}");
    assert!((found.background_error / 20.0 - 1.0).abs() < 0.25, "{found:?}");
    assert!((found.height_error / 5.0 - 1.0).abs() < 0.06, "{found:?}");

    let plain = LeaveOneOut::new(&model, &observations).unwrap().residuals().unwrap();
    let nearby = nearby_residuals(model, &observations, 800).unwrap();
    assert_eq!(nearby.len(), plain.len());
    for (nearby, plain) in nearby.iter().zip(&plain) {
        // What is left out lies three length scales off or more, where the weights are about 1 %.
        assert!((nearby.value - plain.value).abs() < 0.1 * plain.spread, "{nearby:?} {plain:?}");
    }

    let screening = Screening::beyond(6.0).unwrap();
    assert_eq!(screening.gross_errors(model, &observations).unwrap(), []);
    let planted: Vec<usize> = (0..observations.len()).step_by(50).collect();
    for &j in &planted {
        observations[j] = shifted(&observations[j], if j % 100 == 0 { 80.0 } else { -5000.0 });
    }
    let rejected = screening.gross_errors(model, &observations).unwrap();
    let (culprits, witnesses): (Vec<&oi::Rejection>, Vec<_>) =
        rejected.iter().partition(|rejection| rejection.witness_of.is_none());
    let mut culprits: Vec<usize> = culprits.iter().map(|each| each.residual.observation).collect();
    culprits.sort_unstable();
    assert_eq!(culprits, planted);
    assert!(witnesses.len() <= 2, "{witnesses:?}");
}

#[test]
fn of_a_lonely_pair_that_disagree_both_go() {
    let at = |x: f64, innovation: f64| {
        Observation::new(Site::height(Position::plane(x, 0.0).unwrap()), innovation, 2.0).unwrap()
    };
    let observations = [at(0.0, 100.0), at(0.1, 0.0), at(50.0, 0.0), at(50.1, 1.0), at(90.0, 5.0)];
    let rejected = Screening::beyond(6.0).unwrap().gross_errors(gaussian(1.0), &observations);
    let verdicts: Vec<_> =
        rejected.unwrap().iter().map(|each| (each.residual.observation, each.witness_of)).collect();
    assert_eq!(verdicts, [(0, None), (1, Some(0))]);
}

#[test]
fn too_little_to_estimate_from_is_an_error() {
    let site = Site::height(Position::plane(0.0, 0.0).unwrap());
    let same = [Observation::new(site, 1.0, 0.0).unwrap(); 9];
    let estimate = |observations| Statistics::estimate(observations, &Given::default());
    assert!(matches!(estimate(&same[..4]), Err(Error::TooFew { found: 4, .. })));
    assert!(estimate(&same).unwrap_err().to_string().contains("extent"));
}

/// Heights one metre apart on a line, with an error of 1.
fn on_line(innovations: impl IntoIterator<Item = f64>) -> Vec<Observation> {
    let observe = |(innovation, x): (f64, u32)| {
        Observation::new(Site::height(Position::plane(x.into(), 0.0).unwrap()), innovation, 1.0)
            .unwrap()
    };
    innovations.into_iter().zip(0..).map(observe).collect()
}

#[test]
fn white_noise_gets_no_length_scale_below_half_the_spacing() {
    let mut given = Given::default();
    (given.shape, given.height_error) = (Some(Shape::Gaussian), Some(0.01));
    let zigzag = on_line((0..40).map(|k| f64::from(k % 2) - 0.5));
    let found = Statistics::estimate(&zigzag, &given).unwrap();
    assert!((found.length_scale - 0.5).abs() < 1e-12, "{found:?}");

    let stretch = |each: &Observation| {
        // One close pair does not change the median spacing.
        let x = (70.0 * each.site().position.coordinates().0).max(40.0);
        let position = Position::plane(x, 0.0).unwrap();
        Observation::new(Site::height(position), each.innovation(), 1.0).unwrap()
    };
    let found =
        Statistics::estimate(&zigzag.iter().map(stretch).collect::<Vec<_>>(), &given).unwrap();
    assert!((found.length_scale - 35.0).abs() < 1e-10, "{found:?}");
}

#[test]
fn the_threshold_counts_spreads_that_are_matched_to_the_median_residual() {
    // The stations are uncorrelated, so a residual is an innovation, and its spread is 1.25.
    let model = Univariate::new(0.75, Correlation::gaussian(1e-3).unwrap()).unwrap();
    let plain = Screening::beyond(4.0).unwrap();
    let rejects = |screening: Screening, usual: f64, count: usize, odd: f64| {
        let innovations = std::iter::repeat_n(0.6745 * usual, count).chain([odd]);
        let observations = on_line(innovations.map(|spreads| 1.25 * spreads));
        screening.gross_errors(model, &observations).unwrap().len()
    };
    for (screening, usual, count, limit) in [
        (plain, 0.5, 20, 4.0),
        (plain, 3.0, 20, 12.0),
        (plain, 3.0, 11, 12.0),
        (plain, 3.0, 10, 4.0),
        (plain.distrusting_spreads(), 0.5, 20, 2.0),
        (plain.distrusting_spreads(), 0.0, 20, 0.08),
    ] {
        let verdicts = [0.99, 1.01].map(|factor| rejects(screening, usual, count, factor * limit));
        assert_eq!(verdicts, [0, 1], "{usual} {count} {limit}");
    }
    // It stops when half have gone.
    assert_eq!(plain.gross_errors(model, &on_line([50.0; 8])).unwrap().len(), 4);
}

#[test]
fn a_bad_height_takes_its_own_wind_along_and_a_bad_wind_spares_the_height() {
    let model = Geostrophic::on_plane(gaussian(300.0 * KM), 1e-4).unwrap();
    let observed = sites(&Random::seeded(8).on_square(600.0 * KM, 30), &ALL);
    let rejected = |blunders: &[(usize, f64)]| {
        let observe = |(j, site): (usize, &Site)| {
            let blunder = blunders.iter().find(|each| each.0 == j).map_or(0.0, |each| each.1);
            Observation::new(*site, blunder, 2.0).unwrap().with_station(j / 3)
        };
        let observations: Vec<Observation> = observed.iter().enumerate().map(observe).collect();
        let all = Screening::beyond(6.0).unwrap().gross_errors(model, &observations).unwrap();
        all.iter().map(|each| (each.residual.observation, each.witness_of)).collect::<Vec<_>>()
    };
    assert_eq!(rejected(&[(3, 90.0), (4, 40.0), (5, 40.0), (7, 30.0)]), [(3, None), (7, None)]);
    assert_eq!(rejected(&[(3, 40.0), (4, 90.0), (5, 60.0)]), [(4, None), (3, None)]);
}
