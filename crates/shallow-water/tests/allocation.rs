//! A step allocates nothing. The count is of the whole process, so this test has one to itself.

use std::alloc::System;

use shallow_water::{Grid, Model, State};
use stats_alloc::{INSTRUMENTED_SYSTEM, Region, StatsAlloc};

#[global_allocator]
static ALLOCATOR: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

#[test]
fn steps_allocate_nothing_on_one_thread_or_two() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(2).build().unwrap();
    for points in [32, 512] {
        pool.install(|| {
            let grid = Grid::new(points, points, 10.0, 10.0).unwrap();
            let state = State { u: grid.field(|_, _| 0.1), ..State::rest(&grid) };
            let mut run = Model::new(grid, 1.0, 1.0).unwrap().start(&state, 0.01).unwrap();
            let allocations = |_| {
                let region = Region::new(ALLOCATOR);
                run.advance(0.02).unwrap();
                region.change().allocations + region.change().reallocations
            };
            // Other threads allocate as they start up. A step that did would show in every trial.
            assert_eq!((0..4).map(allocations).min(), Some(0), "{points} points");
        });
    }
}
