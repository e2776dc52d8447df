//! The statistics that the chapter uses throughout, in SI units.

use chapter::Result;
use oi::{Correlation, Geostrophic, Position, Site, Univariate, Variable, earth};

pub const KM: f64 = 1e3;
pub const LENGTH_SCALE: f64 = 500.0 * KM;
pub const HEIGHT_ERROR: f64 = 10.0;
pub const CORIOLIS: f64 = 1e-4;
pub const VARIABLES: [Variable; 3] = [Variable::Height, Variable::EastWind, Variable::NorthWind];

/// The three shapes of correlation, with their names.
pub fn shapes() -> Result<[(&'static str, Correlation); 3]> {
    Ok([
        ("Gaussian", Correlation::gaussian(LENGTH_SCALE)?),
        ("Matérn 5/2", Correlation::matern52(LENGTH_SCALE)?),
        ("SOAR", Correlation::soar(LENGTH_SCALE)?),
    ])
}

pub fn height_model() -> Result<Univariate> {
    Ok(Univariate::new(HEIGHT_ERROR, Correlation::gaussian(LENGTH_SCALE)?)?)
}

pub fn plane_model(coriolis: f64) -> Result<Geostrophic> {
    Ok(Geostrophic::on_plane(height_model()?, coriolis)?)
}

/// A site on the plane, with its coordinates in length scales.
pub fn site((x, y): (f64, f64), variable: Variable) -> Result<Site> {
    Ok(Site::new(Position::plane(x * LENGTH_SCALE, y * LENGTH_SCALE)?, variable))
}

/// A surface on which heights can be differenced, which gives a route to the geostrophic wind that
/// shares nothing with the crate's derivatives.
#[derive(Clone, Copy)]
pub enum Surface {
    /// With this Coriolis parameter. Coordinates are (x, y) in m.
    Plane(f64),
    /// Coordinates are (longitude, latitude) in degrees.
    Sphere,
}

/// Half the width of a centred difference.
pub const STEP: f64 = 1e-3 * LENGTH_SCALE;

impl Surface {
    pub fn model(self, heights: Univariate) -> Result<Geostrophic> {
        Ok(match self {
            Self::Plane(coriolis) => Geostrophic::on_plane(heights, coriolis)?,
            Self::Sphere => Geostrophic::on_sphere(heights, 0.0)?,
        })
    }

    pub fn position(self, (x, y): (f64, f64)) -> Result<Position> {
        Ok(match self {
            Self::Plane(_) => Position::plane(x, y)?,
            Self::Sphere => Position::sphere(y, x)?,
        })
    }

    /// A variable at a point, as a weighted sum of heights nearby.
    pub fn stencil(self, (x, y): (f64, f64), variable: Variable) -> Result<Vec<(f64, Site)>> {
        let degrees = (STEP / earth::RADIUS).to_degrees();
        let (coriolis, dx, dy) = match self {
            Self::Plane(coriolis) => (coriolis, STEP, STEP),
            Self::Sphere => (
                2.0 * earth::ROTATION_RATE * y.to_radians().sin(),
                degrees / y.to_radians().cos(),
                degrees,
            ),
        };
        // ANCHOR: stencil
        let weight = earth::GRAVITY / coriolis / (2.0 * STEP);
        let terms = match variable {
            Variable::EastWind => vec![(-weight, (x, y + dy)), (weight, (x, y - dy))],
            Variable::NorthWind => vec![(weight, (x + dx, y)), (-weight, (x - dx, y))],
            _ => vec![(1.0, (x, y))],
        };
        // ANCHOR_END: stencil
        terms
            .into_iter()
            .map(|(weight, at)| Ok((weight, Site::height(self.position(at)?))))
            .collect()
    }
}
