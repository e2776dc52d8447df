//! The fast global solve beside the plain one, at eight observations to a square length scale.

use criterion::{BenchmarkId, Criterion};
use oi::{Analysis, Correlation, FastAnalysis, Observation, Position, Result, Site, Univariate};

/// Points spread evenly but irregularly over a square, by two irrational rotations.
fn scattered(count: u32, side: f64) -> Result<Vec<Site>> {
    let coordinate = |index: u32, rotation: f64| side * (f64::from(index) * rotation).fract();
    let place = |k| Position::plane(coordinate(k, 0.754_877_666), coordinate(k, 0.569_840_291));
    (0..count).map(|k| place(k).map(Site::height)).collect()
}

fn main() -> Result<()> {
    let gaussian = Univariate::new(1.0, Correlation::gaussian(1.0)?)?;
    let matern = Univariate::new(1.0, Correlation::matern52(1.0)?)?;
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    let mut group = criterion.benchmark_group("ten grid points to an observation");
    for count in [2000, 20_000] {
        let side = (f64::from(count) / 8.0).sqrt();
        let observe = |site: Site| {
            let (x, y) = site.position.coordinates();
            Observation::new(site, x.sin() + 0.4 * (1e4 * y).sin(), 0.1_f64.sqrt())
        };
        let observations: Vec<Observation> =
            scattered(count, side)?.into_iter().map(observe).collect::<Result<_>>()?;
        let grid = scattered(10 * count, side)?;
        let mut time = |name: &str, analyse: &dyn Fn() -> Result<Vec<f64>>| {
            group.bench_function(BenchmarkId::new(name, count), |bencher| {
                bencher.iter(|| analyse().expect("valid input"));
            });
        };
        time("fast", &|| FastAnalysis::new(gaussian, &observations)?.increments(&grid));
        time("fast, Matérn", &|| FastAnalysis::new(matern, &observations)?.increments(&grid));
        time("nearest 50", &|| {
            FastAnalysis::nearest(gaussian, &observations, 50)?.increments(&grid)
        });
        if count <= 2000 {
            time("plain", &|| Analysis::new(&gaussian, &observations)?.increments(&grid));
        }
    }
    group.finish();
    criterion.final_summary();
    Ok(())
}
