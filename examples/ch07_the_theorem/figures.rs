//! The figures. They draw what the other files computed.

use std::f64::consts::{PI, TAU};

use chapter::figure::Colour::{Blue, Green, Ink, Orange};
use chapter::figure::{Axis, Figure, Marker, Pen, Plot, Point};
use chapter::{Report, Result, linspace};
use modes::line::Line;
use nalgebra::DVector;

fn position_axis() -> Axis {
    Axis::linear("position x", 0.0..=TAU).named_ticks([(0.0, "0"), (PI, "π"), (TAU, "2π")])
}

/// The wind of a state at the grid points, beside the slope of its height.
fn balance(line: &Line, state: &DVector<f64>, label: &str, limit: f64) -> Result<Plot> {
    let (heights, winds) = state.as_slice().split_at(line.size());
    let series = line.series(heights)?;
    let slope = |x: f64| Ok((x, (series.at(x + 1e-4)? - series.at(x - 1e-4)?) / 2e-4));
    let slopes: Vec<Point> =
        linspace(0.0..=TAU, 161).into_iter().map(slope).collect::<Result<_>>()?;
    Ok(Plot::new(position_axis(), Axis::linear(label, -limit..=limit))
        .line(slopes, Pen::new(Blue).label("slope of the height"))
        .points(
            line.points().into_iter().zip(winds.iter().copied()),
            Pen::new(Orange).label("wind"),
        ))
}

pub fn opening(report: &mut Report, line: &Line, [all, nearest]: [&DVector<f64>; 2]) -> Result {
    let panels = [
        balance(line, all, "increment", 4.5)?.title("every observation"),
        balance(line, nearest, "increment", 4.5)?.title("the nearest four"),
    ];
    report.figure("all-or-nearest", "With every observation used, the wind increment lies exactly on the slope of the height increment. With the nearest four, the slope swings far from the wind.", Figure::panels(2, panels));
    Ok(())
}

pub fn networks(report: &mut Report, [holds, univariate, nearest]: [Vec<Point>; 3]) {
    let plot = Plot::new(
        Axis::linear("number of observations", 0.0..=51.0),
        Axis::log_with_floor("fast fraction of the increment", 1e-12..=10.0),
    )
    .points(univariate, Pen::new(Green).thin().marker(Marker::Triangle).label("univariate"))
    .points(nearest, Pen::new(Orange).thin().marker(Marker::Square).label("nearest four"))
    .points(holds, Pen::new(Blue).thin().label("all three conditions"));
    report.figure("random-networks", "Fast fractions for random networks. When the conditions hold they all lie at the foot of the axis. Univariate analyses, and selections from more than four observations, lie near the top.", plot);
}

pub fn selection(
    line: &Line,
    increment: &DVector<f64>,
    fractions: &[Point],
    used: usize,
) -> Result<Figure> {
    let curve = Plot::new(
        Axis::linear("observations used", 0.0..=25.0),
        Axis::log_with_floor("fast fraction", 1e-4..=1.0),
    )
    .line(fractions.iter().copied(), Pen::new(Ink).thin())
    .points([fractions[used - 1]], Pen::new(Ink).thick().marker(Marker::Ring));
    Ok(Figure::panels(2, [balance(line, increment, "increment", 4.5)?, curve]))
}

/// Each entry holds a number of stations, and the errors with three treatments of the fast modes.
pub fn fast_truth(report: &mut Report, curve: &[(f64, [f64; 3])]) {
    let errors = |i: usize| curve.iter().map(move |(count, errors)| (*count, errors[i]));
    let plot = Plot::new(
        Axis::log("number of height observations", 4.0..=256.0).ticks(curve.iter().map(|at| at.0)),
        Axis::linear("rms error of the slow analysis", 0.0..=0.5),
    )
    .aspect(0.5)
    .line(errors(0), Pen::new(Orange).label("fast modes ignored"))
    .line(errors(1), Pen::new(Green).dashed().label("counted in R"))
    .line(errors(2), Pen::new(Blue).label("subtracted"));
    report.figure("fast-in-the-data", "As stations are added, the error keeps falling if the fast modes are subtracted from the observations. It levels off if they are ignored, and only a little lower if they are counted as observation error.", plot);
}
