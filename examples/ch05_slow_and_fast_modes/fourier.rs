//! The Fourier series through the grid values.

use chapter::Label::Phillips;
use chapter::{Random, Report, Result};
use modes::line::Line;

pub fn run(report: &mut Report, line: &Line) -> Result {
    report.definition(Phillips("2.1"), "the grid of K points");
    report.definition(Phillips("2.2"), "the Fourier series of height and wind");
    report.definition(Phillips("2.3"), "the highest wavenumber, N = K/2");

    let (points, half) = (line.points(), line.size() / 2);
    let values = Random::seeded(50).normals(line.size());
    let series = line.series(values.as_slice())?;
    let sums = |wave: fn(f64) -> f64| -> Vec<f64> {
        let sum =
            |n: usize| points.iter().zip(&values).map(|(x, h)| h * wave(n as f64 * x)).sum::<f64>();
        (1..=half).map(|n| sum(n) / half as f64).collect()
    };
    // Both routes add K numbers of size 1, so they differ by some K roundings.
    report.check(Phillips("2.4"), "the FFT's constant term is the mean of the grid values").close(
        series.cosines()[0],
        values.mean(),
        1e-13,
    );
    report
        .check(Phillips("2.5"), "the FFT's cosine coefficients are the sums over the grid")
        .close(&series.cosines()[1..], sums(f64::cos), 1e-13);
    report.check(Phillips("2.6"), "the FFT's sine coefficients are the sums over the grid").close(
        &series.sines()[1..],
        sums(f64::sin),
        1e-13,
    );

    let rebuilt: Vec<f64> = points.iter().map(|&x| series.at(x)).collect::<modes::Result<_>>()?;
    let missing_half = |x: f64| series.cosines()[half] / 2.0 * (half as f64 * x).cos();
    let printed: Vec<f64> =
        rebuilt.iter().zip(&points).map(|(h, &x)| h + missing_half(x)).collect();
    report
        .check(Phillips("2.5"), "with half of A_N, the series passes through the grid values")
        .close(rebuilt, &values, 1e-12);
    report
        .control(Phillips("2.5"), "with the whole of A_N, as printed, it misses them")
        .differs(printed, &values, 1e-2);
    Ok(())
}
