//! The numbers in the solutions.

use std::f64::consts::PI;

use chapter::Label::Book;
use chapter::{Report, Result, fixed, rms};
use shallow_water::balancing::{self, Nonlinear};
use shallow_water::{Error, History, Model, State};

use super::setting::{self, wind_error};

/// The vortex falls to 3e-9 of its size at the edge of the square, and there it is cut off.
const EDGE_ERROR: f64 = 1e-6;

pub fn run(report: &mut Report) -> Result {
    let model = setting::model(64)?;
    gradient_wind(report, &model)?;
    intense_low(report, &model)?;
    straight_jet(report)?;
    third_tendency(report)
}

/// A round vortex in gradient-wind balance, with the angular velocity `spin` at its centre.
fn vortex(model: &Model, spin: f64) -> State {
    let (grid, width) = (model.grid(), 0.5);
    let spin = |x: f64, y: f64| spin * (-((x - PI).hypot(y - PI) / width).powi(2) / 2.0).exp();
    State {
        u: grid.field(|x, y| -(y - PI) * spin(x, y)),
        v: grid.field(|x, y| (x - PI) * spin(x, y)),
        geopotential: grid.field(|x, y| -width * width * (spin(x, y) + spin(x, y).powi(2) / 2.0)),
    }
}

fn gradient_wind(report: &mut Report, model: &Model) -> Result {
    let high = vortex(model, -0.3);
    let found =
        Nonlinear::new([0.0, 0.0]).solve(model, &History::steady(high.geopotential.clone()))?;
    report
        .check(
            Book("gradient-wind"),
            "from a steady round high, the solver finds the gradient wind",
        )
        .vanishes(wind_error(&found.state, &high), EDGE_ERROR);
    let (f, radius) = (1e-4_f64, 500e3);
    report.value(
        "greatest-drop",
        fixed((f * radius).powi(2) / (8.0 * oi::earth::GRAVITY), 0).unit("m"),
    );
    Ok(())
}

fn intense_low(report: &mut Report, model: &Model) -> Result {
    let low = vortex(model, 0.8);
    let (solver, history) = (Nonlinear::new([0.0, 0.0]), History::steady(low.geopotential.clone()));
    let has_diverged = matches!(solver.solve(model, &history), Err(Error::Diverged { .. }));
    report
        .check(
            Book("intense-low"),
            "with half steps, the solver finds the wind of a low with ζ = 1.6f",
        )
        .vanishes(
            wind_error(&solver.relaxation(0.5).solve(model, &history)?.state, &low),
            EDGE_ERROR,
        );
    report.control(Book("intense-low"), "with whole steps it reports that it diverged").close(
        f64::from(has_diverged),
        1.0,
        0.0,
    );
    report.value("low-margin", fixed(balancing::ellipticity(model.modes(), &low)?.min(), 2));
    Ok(())
}

fn straight_jet(report: &mut Report) -> Result {
    let model = Model::new(setting::model(8)?.grid(), 1.0, 4.0)?;
    let (mut accepted, mut refused) = (0.0, 0.9);
    for _ in 0..20 {
        let shear = f64::midpoint(accepted, refused);
        let history = History::steady(model.grid().field(|_, y| shear * y.cos()));
        match Nonlinear::new([0.0, 0.0]).solve(&model, &history) {
            Err(Error::NotElliptic { .. }) => refused = shear,
            other => accepted = other.map(|_| shear)?,
        }
    }
    report
        .check(
            Book("straight-jet"),
            "bisection finds that the solver refuses a jet from the shear f/2 on",
        )
        .close(accepted, 0.5, refused - accepted);
    Ok(())
}

fn third_tendency(report: &mut Report) -> Result {
    let model = setting::model(32)?;
    let nature = setting::nature(&model, 0.1)?;
    let (truth, history) = (nature.state()?, nature.history()?);
    let other = Nonlinear::new([0.02, 0.0]).solve(&model, &history)?.state;
    let mut gaps = Vec::new();
    for time in [0.05, 0.1, 0.2] {
        let later = |start: &State| {
            let mut run = model.start(start, 0.025)?;
            run.advance(time).and_then(|()| run.state())
        };
        gaps.push((time, rms(later(&other)?.geopotential - later(&truth)?.geopotential)));
    }
    // The next term of the Taylor series is smaller by about ωt/4, with ω near 2.
    report
        .check(
            Book("third-tendency"),
            "the geopotentials of forecasts from the two means part as the cube of the time",
        )
        .close(chapter::log_log_slope(&gaps), 3.0, 0.1);
    Ok(())
}
