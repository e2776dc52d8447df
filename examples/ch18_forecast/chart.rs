//! The real 500 hPa field, on the map on which it was published.

use chapter::Result;
use chapter::figure::Point;
use modes::plane::Grid;
use nalgebra::DMatrix;
use netcdf_reader::NcFile;
use oi::earth;

const FILE: &[u8] = include_bytes!("../../book/data/ncep-500hpa-2007-01-24.nc");
/// The map is Lambert's: a cone that touches the Earth at this latitude, upright on this meridian.
const TANGENT_LATITUDE: f64 = 25.0;
const CENTRAL_LONGITUDE: f64 = -95.0;

/// The field less its last row and column, which a periodic grid identifies with the first.
pub struct Chart {
    pub grid: Grid,
    /// The height, in m.
    pub height: DMatrix<f64>,
    /// The wind towards the top of the map, in m/s.
    pub upward_wind: DMatrix<f64>,
    /// The (longitude, latitude) of each point, in the order of the grid's.
    pub places: Vec<Point>,
}

impl Chart {
    pub fn read() -> Result<Self> {
        let file = NcFile::from_bytes(FILE)?;
        let field = |name: &str| -> Result<DMatrix<f64>> {
            let values = file.read_variable_as_f64(name)?;
            let &[rows, columns] = values.shape() else {
                return Err(format!("`{name}` is not a field on a map").into());
            };
            Ok(DMatrix::from_fn(columns - 1, rows - 1, |i, j| values[[j, i]]))
        };
        let (longitude, latitude) = (field("lon")?, field("lat")?);
        let places: Vec<Point> = longitude.iter().copied().zip(latitude.iter().copied()).collect();
        let (columns, rows) = longitude.shape();
        let step = (project(places[columns - 1]).0 - project(places[0]).0) / (columns - 1) as f64;
        let upward = |longitude: f64, east: f64, north: f64| {
            east * tilt(longitude).sin() + north * tilt(longitude).cos()
        };
        Ok(Self {
            grid: Grid::new(columns, rows, columns as f64 * step, rows as f64 * step)?,
            height: field("z")?,
            upward_wind: longitude.zip_zip_map(&field("u")?, &field("v")?, upward),
            places,
        })
    }

    /// Where a (longitude, latitude) lies, in m from the lower left corner.
    pub fn locate(&self, place: Point) -> Point {
        let ((x, y), corner) = (project(place), project(self.places[0]));
        (x - corner.0, y - corner.1)
    }
}

/// The angle by which the top of the map lies to the east of north.
fn tilt(longitude: f64) -> f64 {
    let offset = (longitude - CENTRAL_LONGITUDE + 180.0).rem_euclid(360.0) - 180.0;
    TANGENT_LATITUDE.to_radians().sin() * offset.to_radians()
}

/// The place on the map, in m from the tip of the cone.
fn project((longitude, latitude): Point) -> Point {
    let tangent = TANGENT_LATITUDE.to_radians();
    let spread = |latitude: f64| (45.0 - latitude / 2.0).to_radians().tan().powf(tangent.sin());
    let radius = earth::RADIUS / tangent.tan() * spread(latitude) / spread(TANGENT_LATITUDE);
    (radius * tilt(longitude).sin(), -radius * tilt(longitude).cos())
}
