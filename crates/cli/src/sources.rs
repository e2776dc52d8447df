//! The copy of the book that is built into the binary.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use include_dir::{Dir, DirEntry, File};

/// The files that the book is rendered from, as they were when the binary was compiled.
#[derive(Debug)]
pub struct Sources {
    config: &'static str,
    folders: &'static [(&'static str, Dir<'static>)],
}

impl Sources {
    /// The text of `book.toml`, and each folder with its path from the root of the project.
    pub const fn new(
        config: &'static str,
        folders: &'static [(&'static str, Dir<'static>)],
    ) -> Self {
        Self { config, folders }
    }

    pub(crate) fn unpack(&self, root: &Path) -> io::Result<()> {
        fs::write(root.join("book.toml"), self.config)?;
        for (path, file) in self.files() {
            let path = root.join(path);
            fs::create_dir_all(path.parent().unwrap_or(root))?;
            fs::write(path, file.contents())?;
        }
        Ok(())
    }

    /// A Rust file under `root` that is no longer what this binary was compiled from.
    pub(crate) fn changed_code(&self, root: &Path) -> Option<PathBuf> {
        let has_changed = |(path, file): &(PathBuf, &File)| {
            path.extension().is_some_and(|extension| extension == "rs")
                && fs::read(root.join(path)).is_ok_and(|now| now != file.contents())
        };
        self.files().find(has_changed).map(|(path, _)| path)
    }

    fn files(&self) -> impl Iterator<Item = (PathBuf, &File<'static>)> {
        self.folders.iter().flat_map(|(path, folder)| {
            files_in(folder).into_iter().map(move |file| (Path::new(path).join(file.path()), file))
        })
    }
}

fn files_in<'a>(folder: &'a Dir<'static>) -> Vec<&'a File<'static>> {
    let files = folder.entries().iter().flat_map(|entry| match entry {
        DirEntry::Dir(inner) => files_in(inner),
        DirEntry::File(file) => vec![file],
    });
    files.collect()
}
