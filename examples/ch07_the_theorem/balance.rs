//! The plot that shows whether an increment is slow. Chapter 8 draws it too.

use chapter::Result;
use chapter::figure::Colour::{Blue, Orange};
use chapter::figure::{Axis, Pen, Plot, over_period};
use modes::line::Line;
use nalgebra::DVector;

/// The wind of an increment at the grid points, beside the slope of its height.
pub fn balance(line: &Line, increment: &DVector<f64>, limit: f64) -> Result<Plot> {
    let (heights, winds) = increment.as_slice().split_at(line.size());
    let series = line.series(heights)?;
    let slopes = over_period(|x| -> Result<f64> {
        Ok((series.at(x + 1e-4)? - series.at(x - 1e-4)?) / 2e-4)
    })?;
    Ok(Plot::new(Axis::period("position x"), Axis::linear("increment", -limit..=limit))
        .line(slopes, Pen::new(Blue).label("slope of the height"))
        .points(
            line.points().into_iter().zip(winds.iter().copied()),
            Pen::new(Orange).thin().label("wind"),
        ))
}
