//! A chapter's computation, and running it as an example.

use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use crate::{Error, Report, Result};

/// One chapter of the book: its number, its example and the function that computes it.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Chapter {
    /// Its number in the book, from 1.
    pub number: u32,
    /// The name of its example. Its page is `book/src/<name>.md`.
    pub name: &'static str,
    /// Its title.
    pub title: &'static str,
    run: fn(&mut Report) -> Result,
}

impl Chapter {
    /// A chapter whose results `run` computes.
    pub const fn new(
        number: u32,
        name: &'static str,
        title: &'static str,
        run: fn(&mut Report) -> Result,
    ) -> Self {
        Self { number, name, title, run }
    }

    /// Computes the chapter. A failed check is not an error here: it is in the report.
    ///
    /// # Errors
    /// The computation fails, a value or a figure holds NaN, or a name is used twice.
    pub fn report(&self) -> std::result::Result<Report, Error> {
        let mut report = Report::new(*self);
        (self.run)(&mut report)
            .and_then(|()| report.finish())
            .map_err(|cause| Error { example: self.name, cause })
    }

    /// The `main` of an example: prints the report, writes its figures under `target/figures`,
    /// and fails if a check does.
    pub fn main(&self) -> ExitCode {
        match self.print_and_draw() {
            Ok(true) => ExitCode::SUCCESS,
            Ok(false) => ExitCode::FAILURE,
            Err(error) => {
                eprintln!("error: {error}");
                ExitCode::FAILURE
            }
        }
    }

    fn print_and_draw(&self) -> Result<bool> {
        let report = self.report()?;
        let folder = Path::new("target").join("figures").join(self.name);
        for frame in report.drawings().iter().flat_map(|drawing| &drawing.frames) {
            let path = folder.join(&frame.file_name);
            write_whole(&folder, &path, &frame.svg)
                .map_err(|cause| format!("cannot write {}: {cause}", path.display()))?;
        }
        match writeln!(io::stdout(), "{report}\nThe figures are in {}", folder.display()) {
            // A reader who pipes into `head` has seen all that they wanted.
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
            _ => Ok(report.passed()),
        }
    }
}

/// Writes beside the target and renames, so that no file is ever half-written.
fn write_whole(folder: &Path, path: &Path, text: &str) -> io::Result<()> {
    std::fs::create_dir_all(folder)?;
    let staging = tempfile::tempdir_in(folder)?;
    let draft = staging.path().join("draft");
    std::fs::write(&draft, text)?;
    std::fs::rename(draft, path)
}
