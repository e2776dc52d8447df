//! The `slow-manifold` program.

use include_dir::include_dir;

static SOURCES: cli::Sources = cli::Sources::new(
    include_str!("../book.toml"),
    &[
        ("book/src", include_dir!("$CARGO_MANIFEST_DIR/book/src")),
        ("book/theme", include_dir!("$CARGO_MANIFEST_DIR/book/theme")),
        ("crates", include_dir!("$CARGO_MANIFEST_DIR/crates")),
        ("examples", include_dir!("$CARGO_MANIFEST_DIR/examples")),
    ],
);

fn main() -> std::process::ExitCode {
    cli::main(slow_manifold::CHAPTERS, &SOURCES)
}
