//! The analysis and its error, on a map.

use chapter::figure::{Field, Grid};
use chapter::{Report, Result, fixed, rms};
use oi::{Analysis, Observation, Position, Site, ZonalBackground};

use super::figures::{self, View};
use super::reports::{self, SOUTHERN_LIMIT, Station};
use super::statistics::{HEIGHTS, WITH_WINDS};

/// A square grid over a view, with the site of each of its points.
pub struct Mesh {
    pub grid: Grid,
    pub sites: Vec<Site>,
}

impl Mesh {
    pub fn new(view: &View, side: usize) -> Result<Self> {
        let grid = Grid::new(view.x.clone(), side, view.y.clone(), side);
        let site = |point: (f64, f64)| {
            let (longitude, latitude) = view.projection.locate(point);
            Position::sphere(latitude, longitude).map(Site::height)
        };
        Ok(Self { sites: grid.points().into_iter().map(site).collect::<oi::Result<_>>()?, grid })
    }

    /// The background plus some increments.
    pub fn heights(&self, background: &ZonalBackground, increments: &[f64]) -> Result<Field> {
        let heights = self
            .sites
            .iter()
            .zip(increments)
            .map(|(site, increment)| Ok(background.value(site)? + increment));
        Ok(self.grid.field(heights.collect::<Result<Vec<f64>>>()?))
    }
}

pub fn run(report: &mut Report, received: &[Station], kept: &[Station]) -> Result {
    let (hemisphere, america) = (View::hemisphere()?, View::north_america()?);
    let mesh = Mesh::new(&hemisphere, 101)?;
    // ANCHOR: analysis
    let background = reports::fit_background(kept)?;
    let observations = reports::observations(kept, &background, &WITH_WINDS)?;
    let model = WITH_WINDS.model()?;
    let analysis = Analysis::new(&model, &observations)?;

    let heights = mesh.heights(&background, &analysis.increments(&mesh.sites)?)?;
    let errors = analysis.error_variances(&mesh.sites)?.into_iter().map(f64::sqrt);
    // ANCHOR_END: analysis
    let errors: Vec<f64> = errors.collect();
    let rejected: Vec<Station> = received
        .iter()
        .filter(|station| kept.iter().all(|other| other.name != station.name))
        .cloned()
        .collect();
    figures::hemisphere(report, &hemisphere, &heights, kept, &rejected);
    figures::analysis_error(report, &hemisphere, &mesh.grid.field(errors.iter().copied()), kept);

    let close_up = Mesh::new(&america, 61)?;
    figures::close_up(
        report,
        &america,
        &close_up.heights(&background, &analysis.increments(&close_up.sites)?)?,
        kept,
    );
    figures::background(report, &background, kept, &rejected)?;

    let innovations: Vec<f64> = reports::observations(kept, &background, &HEIGHTS)?
        .iter()
        .map(Observation::innovation)
        .collect();
    report.value("southern-limit", fixed(SOUTHERN_LIMIT, 0).unit("°N"));
    report.value("observations", observations.len());
    report.value("innovation-size", fixed(rms(innovations), 0).unit("m"));
    report.value(
        "smallest-error",
        fixed(errors.iter().copied().fold(f64::INFINITY, f64::min), 0).unit("m"),
    );
    report.value("background-error", fixed(WITH_WINDS.background_error, 0).unit("m"));
    report.value("height-error", fixed(WITH_WINDS.height_error, 1).unit("m"));
    Ok(())
}
