//! One step of the nonlinear model, beside its 36 bare FFTs and on more than one thread.

use std::collections::BTreeMap;
use std::f64::consts::TAU;
use std::time::{Duration, Instant};

use criterion::{BenchmarkId, Criterion, SamplingMode, Throughput};
use modes::plane::Fft;
use rayon::ThreadPoolBuilder;
use shallow_water::{Grid, Model, Result, balancing};

const SIDES: [usize; 5] = [64, 128, 256, 512, 1024];
const CASES: [&str; 3] = ["bare FFTs", "step", "step, two threads"];

type Work = Box<dyn FnMut() -> Result<()> + Send>;

/// Four stages, each of four inverse transforms and five forward ones, all on the same two arrays.
fn bare_transforms(grid: Grid) -> Result<Work> {
    let (mut fft, mut field) = (Fft::new(grid), grid.field(|x, y| (x + y).sin()));
    let mut spectrum = fft.spectrum(&field)?;
    Ok(Box::new(move || {
        (0..16).try_for_each(|_| fft.inverse(&spectrum, &mut field))?;
        Ok((0..20).try_for_each(|_| fft.forward(&field, &mut spectrum))?)
    }))
}

fn step(grid: Grid) -> Result<Work> {
    let model = Model::new(grid, 1.0, 1.0)?;
    let eddies =
        balancing::geostrophic(model.modes(), &grid.field(|x, y| 0.05 * x.sin() * y.cos()))?;
    let step = model.stable_step(&eddies)? / 10.0;
    let mut run = model.start(&eddies, step)?;
    Ok(Box::new(move || run.advance(step)))
}

fn main() -> std::result::Result<(), Box<dyn std::error::Error>> {
    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_secs(2))
        .configure_from_args();
    let mut group = criterion.benchmark_group("shallow water");
    group.sampling_mode(SamplingMode::Flat);
    let mut samples: BTreeMap<(usize, usize), Vec<f64>> = BTreeMap::new();
    for side in SIDES {
        let grid = Grid::new(side, side, TAU, TAU)?;
        group.throughput(Throughput::Elements((side * side) as u64));
        for (case, name) in CASES.into_iter().enumerate() {
            let pool = ThreadPoolBuilder::new().num_threads(case.max(1)).build()?;
            let mut work =
                pool.install(|| if case == 0 { bare_transforms(grid) } else { step(grid) })?;
            group.bench_function(BenchmarkId::new(name, side), |bencher| {
                bencher.iter_custom(|repeats| {
                    let start = Instant::now();
                    pool.install(|| (0..repeats).try_for_each(|_| work())).expect("a stable run");
                    let elapsed = start.elapsed();
                    let each = elapsed.as_secs_f64() / repeats as f64;
                    samples.entry((side, case)).or_default().push(each);
                    elapsed
                });
            });
        }
    }
    group.finish();
    criterion.final_summary();

    println!("Medians\n  side  step/FFTs  ns per point  gain of two threads");
    for side in SIDES {
        let medians = [0, 1, 2].map(|case| {
            let times = samples.get_mut(&(side, case))?;
            times.sort_by(f64::total_cmp);
            Some(times[times.len() / 2])
        });
        if let [Some(bare), Some(one), Some(two)] = medians {
            let per_point = 1e9 * one / (side * side) as f64;
            println!("{side:6} {:10.2} {per_point:13.0} {:20.2}", one / bare, one / two);
        }
    }
    Ok(())
}
