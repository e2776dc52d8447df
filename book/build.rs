//! Tells `main.rs` where the source of the crates is, which the book's listings are cut from.
//!
//! Cargo leaves `crates` out of this package, but follows the links in `book/crates`. A checkout
//! does not rely on those, since not every system checks links out as links.

use std::path::Path;

fn main() {
    // A checkout and its package may share a target folder. Each has a file that the other lacks,
    // and Cargo runs this again when the file that it names is missing.
    let (folder, witness) = if Path::new("crates").is_dir() {
        ("crates", "crates/modes/Cargo.toml")
    } else {
        ("book/crates", "Cargo.toml.orig")
    };
    println!("cargo::rustc-env=CRATES={folder}");
    println!("cargo::rerun-if-changed={witness}");
}
