//! Writing the analysis. Each file is made beside its destination, and moved there only when all
//! of them are whole.

mod map;
mod netcdf;
mod table;

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use tempfile::NamedTempFile;

use crate::grid::Grid;
use crate::settings::Settings;
use crate::study::Study;

/// The result, with NaN where the background is missing.
#[derive(Debug)]
pub(crate) struct Fields {
    grid: Grid,
    /// `analysis`, then `u` and `v`, then `error`, where they apply. In each, x varies fastest.
    pub(crate) columns: Vec<(&'static str, Vec<f64>)>,
    /// How many observations each point used, if not all.
    nearest: Option<usize>,
}

impl Fields {
    pub(crate) fn new(
        grid: Grid,
        has_winds: bool,
        has_errors: bool,
        nearest: Option<usize>,
    ) -> Self {
        let names = [("analysis", true), ("u", has_winds), ("v", has_winds), ("error", has_errors)];
        let columns = names.into_iter().filter(|&(_, applies)| applies);
        Self {
            grid,
            columns: columns.map(|(name, _)| (name, vec![0.0; grid.len()])).collect(),
            nearest,
        }
    }

    pub(crate) fn analysis(&self) -> &[f64] {
        &self.columns[0].1
    }
}

#[derive(Debug)]
pub(crate) struct Destinations {
    analysis: Destination,
    is_netcdf: bool,
    map: Option<Destination>,
}

impl Destinations {
    /// Fails now, before any long work, if the files could not or should not be written.
    pub(crate) fn new(analysis: &Path, map: Option<&Path>, inputs: &[&Path]) -> Result<Self> {
        let ends_in = |path: &Path, ending: &str| {
            path.extension().is_some_and(|found| found.eq_ignore_ascii_case(ending))
        };
        let is_netcdf = ends_in(analysis, "nc");
        let destinations = Self {
            analysis: Destination::new(analysis, inputs)?,
            is_netcdf,
            map: map.map(|map| Destination::new(map, inputs)).transpose()?,
        };
        ensure!(
            is_netcdf || ends_in(analysis, "csv"),
            "--out must end in .nc or .csv, but is {}",
            analysis.display()
        );
        if let Some(map) = &destinations.map {
            ensure!(
                map.resolved != destinations.analysis.resolved,
                "--out and --plot are the same file"
            );
            ensure!(
                ends_in(&map.named, "svg"),
                "--plot must end in .svg, but is {}",
                map.named.display()
            );
        }
        Ok(destinations)
    }

    pub(crate) fn write(
        &self,
        fields: &Fields,
        study: &Study,
        settings: &Settings,
        coastlines: &str,
    ) -> Result<()> {
        let analysis = self.analysis.prepare(|file| {
            if self.is_netcdf {
                netcdf::write(file.as_file(), fields, study, settings)
            } else {
                table::write(file, fields, study.quantity.surface)
            }
        })?;
        if let Some(destination) = &self.map {
            let map = destination.prepare(|file| {
                Ok(file.write_all(map::draw(fields, study, coastlines)?.as_bytes())?)
            })?;
            destination.replace_with(map)?;
        }
        self.analysis.replace_with(analysis)
    }
}

#[derive(Debug)]
struct Destination {
    named: PathBuf,
    /// With links followed, so that a link stays a link.
    resolved: PathBuf,
}

impl Destination {
    fn new(path: &Path, inputs: &[&Path]) -> Result<Self> {
        // Opening a pipe to compare it would wait, or take its data.
        let mut files = inputs.iter().filter(|input| input.is_file() && path.is_file());
        if let Some(input) =
            files.find(|input| same_file::is_same_file(input, path).unwrap_or(false))
        {
            bail!(
                "the output {} is the same file as the input {}",
                path.display(),
                input.display()
            );
        }
        let resolve = || {
            if let Ok(existing) = fs::metadata(path) {
                ensure!(existing.is_file(), "it is not a regular file");
                ensure!(!existing.permissions().readonly(), "it is read-only");
                return Ok(path.canonicalize()?);
            }
            // A link may lead to a file that is yet to be made.
            let target = fs::read_link(path).map(|target| path.with_file_name("").join(target));
            let path = target.as_deref().unwrap_or(path);
            let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
            let folder = folder
                .unwrap_or(Path::new("."))
                .canonicalize()
                .context("its folder cannot be opened")?;
            Ok(folder.join(path.file_name().context("it names no file")?))
        };
        let resolved = resolve().with_context(|| format!("cannot write {}", path.display()))?;
        let destination = Self { named: path.to_owned(), resolved };
        destination.prepare(|_| Ok(()))?;
        Ok(destination)
    }

    fn prepare(
        &self,
        fill: impl FnOnce(&mut NamedTempFile) -> Result<()>,
    ) -> Result<NamedTempFile> {
        let attempt = || {
            let folder = self.resolved.parent().context("it has no folder")?;
            // Made like any other file, and not private as a temporary one would be.
            let create = |path: &Path| fs::File::create_new(path);
            let mut file = tempfile::Builder::new().make_in(folder, create)?;
            if let Ok(existing) = fs::metadata(&self.resolved) {
                file.as_file().set_permissions(existing.permissions())?;
            }
            fill(&mut file)?;
            anyhow::Ok(file)
        };
        attempt().with_context(|| format!("cannot write {}", self.named.display()))
    }

    fn replace_with(&self, file: NamedTempFile) -> Result<()> {
        let moved = file.persist(&self.resolved).map_err(|failure| failure.error);
        moved.map(drop).with_context(|| format!("cannot write {}", self.named.display()))
    }
}
