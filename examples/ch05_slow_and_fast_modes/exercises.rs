//! The solutions to the exercises.

use std::f64::consts::TAU;

use chapter::Label::Book;
use chapter::{Random, Report, Result, fixed};
use modes::line::Line;
use nalgebra::DVector;
use variational::solve_sasaki_equation;

use super::filter::derivative;

pub fn run(report: &mut Report, line: &Line) -> Result {
    let (size, mut random) = (line.size(), Random::seeded(53));

    let (wave, slope) = (line.sample(|x| [(3.0 * x).cos(), 0.0]), derivative(line));
    report
        .check(
            Book("energy-share"),
            "the fast modes hold n²/(1 + n²) of the energy of a windless wave, for n = 3",
        )
        .close(line.fast_fraction(&wave)?.powi(2), 0.9, 1e-14);

    let state = line.sample(|x| [(2.0 * x).sin() + 0.5, x.cos() + (5.0 * x).sin() + 0.2]);
    let slow = line.split(&state)?.slow;
    let vorticity = |state: &DVector<f64>| &slope * state.rows(size, size) - state.rows(0, size);
    report
        .check(
            Book("vorticity-kept"),
            "the filter leaves the potential vorticity as it was at every grid point",
        )
        .close(vorticity(&slow), vorticity(&state), 1e-12);
    report.control(Book("vorticity-kept"), "it does change the state").differs(slow, state, 0.1);

    let (points, n, wind_weight) = (256, 3.0, 1.0 / 9.0);
    let step = TAU / points as f64;
    let heights = DVector::from_fn(points, |k, _| (n * step * k as f64).cos());
    let fitted = solve_sasaki_equation(&heights, &DVector::zeros(points), step, wind_weight)?;
    // Centred differences shorten n² by a twelfth of the squared phase step.
    report
        .check(
            Book("wind-weight"),
            "with γ = 1/9, Sasaki's equation keeps half of a height wave with n = 3",
        )
        .close(fitted, heights / 2.0, (n * step).powi(2) / 12.0);

    let trials = 2000;
    let mut energy = 0.0;
    for _ in 0..trials {
        energy += line.split(&random.normals(2 * size))?.slow.norm_squared();
    }
    let (kept, slow_modes) = (energy / (trials * 2 * size) as f64, size - 1);
    // Five standard errors of a mean of trials × (K − 1) squares.
    report
        .check(Book("noise-kept"), "the filter keeps (K − 1)/2K of the variance of random noise")
        .relatively_close(
            kept,
            slow_modes as f64 / (2 * size) as f64,
            5.0 * (2.0 / (trials * slow_modes) as f64).sqrt(),
        );
    report.value("noise-kept", fixed(100.0 * kept, 0).unit("%"));
    Ok(())
}
