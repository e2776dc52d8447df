//! *The Slow Manifold*: the table of chapters.
//!
//! Each chapter is an example, which is compiled into this library too, so that the book, the
//! checks and the snapshots run the very code that `cargo run --example` does.

macro_rules! chapters {
    ($($module:ident: $path:literal,)*) => {
        $(
            #[path = $path]
            #[expect(dead_code, reason = "an example's `main` is used only when it runs alone")]
            mod $module;
        )*

        /// Every chapter, in order.
        pub const CHAPTERS: &[chapter::Chapter] = &[$($module::CHAPTER),*];
    };
}

chapters! {
    ch01: "../examples/ch01_analysis_equation/main.rs",
    ch02: "../examples/ch02_weights_in_practice/main.rs",
    ch03: "../examples/ch03_background_errors/main.rs",
    ch04: "../examples/ch04_real_analysis/main.rs",
}
