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
