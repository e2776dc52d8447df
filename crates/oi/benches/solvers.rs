//! The global solve beside the point-by-point one, on the same observations and grid.

use criterion::{BenchmarkId, Criterion};
use oi::{
    Analysis, Correlation, LocalAnalysis, Observation, Position, Result, Selection, Site,
    Univariate,
};

/// Points spread evenly but irregularly over a square of side 20, by two irrational rotations.
fn scattered(count: u32) -> Result<Vec<Site>> {
    let coordinate = |index: u32, rotation: f64| 20.0 * (f64::from(index) * rotation).fract();
    (0..count)
        .map(|k| {
            Position::plane(coordinate(k, 0.754_877_666), coordinate(k, 0.569_840_291))
                .map(Site::height)
        })
        .collect()
}

fn main() -> Result<()> {
    let model = Univariate::new(1.0, Correlation::gaussian(1.0)?)?;
    let (grid, nearest) = (scattered(10_000)?, Selection::all().at_most(32)?);
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    let mut group = criterion.benchmark_group("increments at 10000 points");
    for count in [250, 1000, 4000] {
        let observe = |site: Site| Observation::new(site, site.position.coordinates().0.sin(), 0.3);
        let observations: Vec<Observation> =
            scattered(count)?.into_iter().map(observe).collect::<Result<_>>()?;
        group.bench_function(BenchmarkId::new("global", count), |bencher| {
            bencher.iter(|| {
                Analysis::new(&model, &observations)
                    .and_then(|analysis| analysis.increments(&grid))
                    .expect("valid input")
            });
        });
        group.bench_function(BenchmarkId::new("nearest 32", count), |bencher| {
            bencher.iter(|| {
                LocalAnalysis::new(&model, &observations, nearest)
                    .and_then(|analysis| analysis.increments(&grid))
                    .expect("valid input")
            });
        });
    }
    group.finish();
    criterion.final_summary();
    Ok(())
}
