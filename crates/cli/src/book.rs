//! `slow-manifold book`.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use chapter::Chapter;

use crate::progress::Progress;
use crate::{Sources, say};

#[derive(Debug, clap::Args)]
pub(crate) struct Options {
    /// The folder that holds book.toml [default: the checkout you stand in, else the copy built
    /// into this program]
    root: Option<PathBuf>,

    /// Where to put the book. It must be new, be empty, or hold an earlier book and nothing else
    /// [default: ROOT/target/book; for the built-in copy, ./slow-manifold-book]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,

    /// Open the first page in a browser
    #[arg(long)]
    open: bool,
}

pub(crate) fn run(options: &Options, chapters: &[Chapter], sources: &Sources) -> Result<()> {
    let out = options.out.as_deref();
    let built = if let Some(root) = options.root.clone().or_else(enclosing_checkout) {
        ensure!(root.join("book.toml").is_file(), "there is no book.toml in {}", root.display());
        if let Some(file) = sources.changed_code(&root) {
            eprintln!(
                "warning: {} has changed since this program was compiled, so the results are those of the old code",
                file.display()
            );
        }
        build(&root, out, chapters)?
    } else {
        let root = tempfile::tempdir().and_then(|root| sources.unpack(root.path()).map(|()| root));
        let root = root.context("cannot unpack the built-in book")?;
        build(root.path(), out.or(Some(Path::new("slow-manifold-book"))), chapters)?
    };

    if let Some(notice) = &built.notice {
        eprintln!("note: {notice}");
    }
    say(built.first_page.display())?;
    if options.open {
        opener::open_browser(&built.first_page)
            .context("the book is built, but no browser could be opened")?;
    }
    Ok(())
}

fn build(root: &Path, out: Option<&Path>, chapters: &[Chapter]) -> Result<press::Built> {
    let progress = Progress::start();
    let reports = progress.compute(chapters)?;
    Ok(progress.step("Rendering".to_owned(), || press::build(root, out, &reports))?)
}

/// The table of chapters tells this book from any other mdBook that the reader may stand in.
fn enclosing_checkout() -> Option<PathBuf> {
    let is_checkout =
        |folder: &&Path| folder.join("book.toml").is_file() && folder.join("book/lib.rs").is_file();
    std::env::current_dir().ok()?.ancestors().find(is_checkout).map(Path::to_owned)
}
