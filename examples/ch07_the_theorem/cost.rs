//! The global solve without a factorisation.

use chapter::Label::Book;
use chapter::figure::Colour::{Blue, Green, Orange};
use chapter::figure::{Axis, Grid, Pen, Plot};
use chapter::{Random, Report, Result, fixed};
use oi::{Analysis, Correlation, FastAnalysis, Observation, Position, Site, Univariate};

const OBSERVATIONS: usize = 800;
/// Of the square, in length scales.
const SIDE: f64 = 10.0;
const ERROR_VARIANCE_RATIO: f64 = 0.1;
const NEIGHBOURS: [usize; 3] = [0, 20, 200];
/// Later on, round-off steers the iteration that has no preconditioner.
const STEPS_SHOWN: usize = 15;

pub fn run(report: &mut Report) -> Result {
    let mut random = Random::seeded(7);
    let mut observe = |_| {
        let (x, y) = (random.uniform(0.0..SIDE), random.uniform(0.0..SIDE));
        let error = ERROR_VARIANCE_RATIO.sqrt();
        let innovation = 2.0 * x.sin() * y.cos() + error * random.normal();
        Observation::new(Site::height(Position::plane(x, y)?), innovation, error)
    };
    let observations: Vec<Observation> =
        (0..OBSERVATIONS).map(&mut observe).collect::<oi::Result<_>>()?;
    // Fine enough for its boxes to be interpolated.
    let points = Grid::new(0.0..=SIDE, 180, 0.0..=SIDE, 180).points().into_iter();
    let grid: Vec<Site> =
        points.map(|(x, y)| Position::plane(x, y).map(Site::height)).collect::<oi::Result<_>>()?;

    let model = Univariate::new(1.0, Correlation::gaussian(1.0)?)?;
    let sample = |all: Vec<f64>| all.into_iter().step_by(17).collect::<Vec<f64>>();
    let sites: Vec<Site> = grid.iter().copied().step_by(17).collect();
    let plain = Analysis::new(&model, &observations)?.increments(&sites)?;
    let fast = FastAnalysis::new(model, &observations)?.increments(&grid)?;
    // The iteration stops at 5×10⁻⁸, and each neglected covariance adds less than 10⁻⁸.
    report
        .check(Book("fast-solve"), "the iteration, the cut-off and the interpolation together give the increments of the Cholesky solve (in units of σ_b)")
        .close(sample(fast), plain.clone(), 1e-6);
    let nearest = FastAnalysis::nearest(model, &observations, 50)?.increments(&sites)?;
    report
        .control(Book("fast-solve"), "the nearest 50 at each point do not")
        .differs(nearest, plain, 1e-2);

    let history = |neighbours| {
        FastAnalysis::preconditioned(model, &observations, neighbours)
            .map(|solved| solved.convergence().to_vec())
    };
    let histories: Vec<Vec<f64>> =
        NEIGHBOURS.into_iter().map(history).collect::<oi::Result<_>>()?;
    report.value("solved-observations", OBSERVATIONS);
    report.value("solved-side", fixed(SIDE, 0));
    report.value("solved-ratio", fixed(ERROR_VARIANCE_RATIO, 1));
    report.value("solved-neighbours", NEIGHBOURS[2]);
    report.value("solved-steps", histories[2].len() - 1);
    convergence(report, &histories);
    Ok(())
}

fn convergence(report: &mut Report, histories: &[Vec<f64>]) {
    let mut plot = Plot::new(
        Axis::linear("step", 0.0..=STEPS_SHOWN as f64),
        Axis::log_with_floor("residual, as a fraction of the first", 1e-10..=10.0),
    );
    let pens = [Pen::new(Orange).dashed(), Pen::new(Green).dotted(), Pen::new(Blue)];
    for ((history, neighbours), pen) in histories.iter().zip(NEIGHBOURS).zip(pens) {
        let label = if neighbours == 0 {
            "no preconditioner".to_owned()
        } else {
            format!("{neighbours} neighbours")
        };
        let steps = history.iter().take(STEPS_SHOWN + 1).enumerate();
        plot =
            plot.line(steps.map(|(step, size)| (step as f64, size / history[0])), pen.label(label));
    }
    report.figure("preconditioning", "The residual against the step of the iteration. With no preconditioner it hardly falls. With 20 neighbours it falls steadily, and with 200 it falls by more than a factor of ten at each step.", plot);
}
