//! Tells `main.rs` where the source of the crates is, which the book's listings are cut from.
//!
//! Cargo leaves `crates` out of this package, but follows the links in `book/crates`. A checkout
//! does not rely on those, since not every system checks links out as links.

use std::path::Path;

fn main() {
    let folder = if Path::new("crates").is_dir() { "crates" } else { "book/crates" };
    println!("cargo::rustc-env=CRATES={folder}");
    println!("cargo::rerun-if-changed=book/build.rs");
}
