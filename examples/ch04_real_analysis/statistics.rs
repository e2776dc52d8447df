//! The error statistics of each method, in SI units. They were fitted to these same stations.

use oi::{Correlation, Geostrophic, Univariate};

pub const KM: f64 = 1e3;
pub const CRESSMAN_RADIUS: f64 = 900.0 * KM;
pub const BARNES_SCALE: f64 = 400.0 * KM;

#[derive(Debug, Clone, Copy)]
pub struct Statistics {
    pub name: &'static str,
    pub shape: fn(f64) -> oi::Result<Correlation>,
    pub length_scale: f64,
    pub background_error: f64,
    pub height_error: f64,
    /// `None` leaves the winds out.
    pub wind_error: Option<f64>,
    pub coupling: f64,
}

pub const HEIGHTS: Statistics = Statistics {
    name: "Heights, Gaussian",
    shape: Correlation::gaussian,
    length_scale: 922.0 * KM,
    background_error: 123.0,
    height_error: 14.9,
    wind_error: None,
    coupling: 1.0,
};

pub const WITH_WINDS: Statistics = Statistics {
    name: "Heights and winds, Gaussian",
    length_scale: 797.0 * KM,
    background_error: 108.0,
    height_error: 14.5,
    wind_error: Some(4.0),
    ..HEIGHTS
};

pub const HEIGHTS_MATERN: Statistics = Statistics {
    name: "Heights, Matérn",
    shape: Correlation::matern52,
    length_scale: 1473.0 * KM,
    background_error: 144.0,
    height_error: 12.5,
    ..HEIGHTS
};

pub const WITH_WINDS_MATERN: Statistics = Statistics {
    name: "Heights and winds, Matérn",
    length_scale: 1452.0 * KM,
    background_error: 137.0,
    height_error: 13.8,
    wind_error: Some(3.1),
    ..HEIGHTS_MATERN
};

impl Statistics {
    /// Strictly balanced, since every station is well clear of the equator.
    pub fn model(&self) -> oi::Result<Geostrophic> {
        let heights = Univariate::new(self.background_error, (self.shape)(self.length_scale)?)?;
        Geostrophic::on_sphere(heights, 0.0)?.with_coupling(self.coupling)
    }
}
