//! The slow-mode filter beside the four bare FFTs that it needs, from 2⁸ to 2²⁰ points.

use std::hint::black_box;
use std::time::{Duration, Instant};

use criterion::{BenchmarkId, Criterion};
use modes::line::{Filter, Line};
use realfft::RealFftPlanner;

/// Runs both under criterion, and returns the median ratio of their times. Every sample times the
/// two in turn, because the speed of a shared machine drifts.
fn compare(
    criterion: &mut Criterion,
    size: usize,
    mut works: [&mut dyn FnMut(); 2],
) -> Option<f64> {
    let mut ratios = Vec::new();
    for (case, name) in ["projection", "bare FFTs"].into_iter().enumerate() {
        criterion.benchmark_group("line").bench_function(BenchmarkId::new(name, size), |bencher| {
            bencher.iter_custom(|calls| {
                let times = works.each_mut().map(|work| {
                    let start = Instant::now();
                    (0..calls).for_each(|_| work());
                    start.elapsed()
                });
                ratios.push(times[0].div_duration_f64(times[1]));
                times[case]
            });
        });
    }
    ratios.sort_by(f64::total_cmp);
    ratios.get(ratios.len() / 2).copied()
}

fn main() -> modes::Result<()> {
    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_millis(800))
        .configure_from_args();
    let mut ratios = Vec::new();
    for size in (8..=20).step_by(2).map(|power| 1_usize << power) {
        let line = Line::new(size)?;
        let mut state = line.sample(|x| [(x * x).sin(), (x * x * x).cos()]);
        let mut filter = Filter::new(&line);
        let mut projection = || filter.apply(black_box(&mut state)).expect("a valid state");

        // The transforms do not normalise, so only zeros can go round and round without overflow.
        let mut zeros = vec![0.0; 2 * size];
        let mut planner = RealFftPlanner::<f64>::new();
        let (forward, inverse) = (planner.plan_fft_forward(size), planner.plan_fft_inverse(size));
        let (mut spectrum, mut scratch) = (forward.make_output_vec(), forward.make_scratch_vec());
        let mut bare = || {
            for field in black_box(&mut zeros).chunks_mut(size) {
                forward.process_with_scratch(field, &mut spectrum, &mut scratch).expect("sized");
                inverse.process_with_scratch(&mut spectrum, field, &mut scratch).expect("sized");
            }
        };
        ratios.extend(
            compare(&mut criterion, size, [&mut projection, &mut bare]).map(|ratio| (size, ratio)),
        );
    }
    criterion.final_summary();
    for (size, ratio) in ratios {
        println!("K = {size:>7}: the projection costs {ratio:.2} times its bare FFTs");
    }
    Ok(())
}
