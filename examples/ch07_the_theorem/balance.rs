//! The plot that shows whether an increment is slow. Chapter 8 draws it too.

use std::f64::consts::{PI, TAU};

use chapter::figure::Colour::{Blue, Orange};
use chapter::figure::{Axis, Pen, Plot, Point};
use chapter::{Result, linspace};
use modes::line::Line;
use nalgebra::DVector;

/// The wind of an increment at the grid points, beside the slope of its height.
pub fn balance(line: &Line, increment: &DVector<f64>, limit: f64) -> Result<Plot> {
    let (heights, winds) = increment.as_slice().split_at(line.size());
    let series = line.series(heights)?;
    let slope = |x: f64| Ok((x, (series.at(x + 1e-4)? - series.at(x - 1e-4)?) / 2e-4));
    let slopes: Vec<Point> =
        linspace(0.0..=TAU, 161).into_iter().map(slope).collect::<Result<_>>()?;
    let position =
        Axis::linear("position x", 0.0..=TAU).named_ticks([(0.0, "0"), (PI, "π"), (TAU, "2π")]);
    Ok(Plot::new(position, Axis::linear("increment", -limit..=limit))
        .line(slopes, Pen::new(Blue).label("slope of the height"))
        .points(
            line.points().into_iter().zip(winds.iter().copied()),
            Pen::new(Orange).thin().label("wind"),
        ))
}
