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
    ch05: "../examples/ch05_slow_and_fast_modes/main.rs",
    ch06: "../examples/ch06_slow_mode_statistics/main.rs",
    ch07: "../examples/ch07_the_theorem/main.rs",
    ch08: "../examples/ch08_nothing_left_to_do/main.rs",
    ch09: "../examples/ch09_three_dimensions/main.rs",
    ch10: "../examples/ch10_two_time_scales/main.rs",
    ch11: "../examples/ch11_completeness/main.rs",
    ch12: "../examples/ch12_updating/main.rs",
    ch13: "../examples/ch13_wind_from_mass/main.rs",
    ch14: "../examples/ch14_compatible_balancing/main.rs",
    ch15: "../examples/ch15_bounded_derivatives/main.rs",
    ch16: "../examples/ch16_initializing/main.rs",
    ch17: "../examples/ch17_slow_manifold/main.rs",
    ch18: "../examples/ch18_forecast/main.rs",
}
