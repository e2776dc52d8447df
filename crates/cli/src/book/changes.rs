//! Waiting for a file of the book to be saved.

use std::path::{self, Path, PathBuf};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use notify::{Event, RecommendedWatcher, RecursiveMode, Watcher};

const FOLDERS: [&str; 3] = ["book", "crates", "examples"];
const FILES: [&str; 3] = ["book.toml", "Cargo.toml", "Cargo.lock"];

/// An editor saves in several steps, and this long a silence ends them.
const SETTLING: Duration = Duration::from_millis(50);

#[derive(Debug)]
pub(super) struct Changes {
    paths: Receiver<PathBuf>,
    /// It reports for as long as it lives.
    _watcher: RecommendedWatcher,
}

impl Changes {
    pub(super) fn watch(root: &Path, out: Option<&Path>) -> Result<Self> {
        if let Some(out) = out {
            let (root, folder) = (path::absolute(root)?, path::absolute(out)?);
            ensure!(
                !FOLDERS.iter().any(|watched| folder.starts_with(root.join(watched))),
                "{} is in a folder that is watched; put the book elsewhere",
                out.display()
            );
        }
        let root = root.canonicalize()?;
        let (sender, paths) = channel();
        let base = root.clone();
        let mut watcher = notify::recommended_watcher(move |event: notify::Result<Event>| {
            let changes = event.into_iter().filter(|event| !event.kind.is_access());
            for path in changes.flat_map(|event| event.paths) {
                if path.strip_prefix(&base).is_ok_and(is_source) {
                    // This fails only when nobody waits any more.
                    let _ = sender.send(path);
                }
            }
        })?;
        watcher.watch(&root, RecursiveMode::NonRecursive)?;
        for folder in FOLDERS.map(|folder| root.join(folder)).iter().filter(|path| path.is_dir()) {
            watcher.watch(folder, RecursiveMode::Recursive)?;
        }
        Ok(Self { paths, _watcher: watcher })
    }

    /// The files that have changed since the last call. It waits until there is one.
    pub(super) fn wait(&self) -> Result<Vec<PathBuf>> {
        let mut paths = vec![self.paths.recv().context("the files can no longer be watched")?];
        paths.extend(std::iter::from_fn(|| self.paths.recv_timeout(SETTLING).ok()));
        Ok(paths)
    }
}

/// Editors keep their scratch files under names that are hidden, or that end in a tilde or a hash.
fn is_source(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let is_scratch = name.starts_with('.') || name.ends_with(['~', '#']);
    !is_scratch && FOLDERS.iter().chain(&FILES).any(|watched| path.starts_with(watched))
}
