//! A step allocates nothing. The count is of the whole process, so this test has one to itself.

use std::alloc::System;

use shallow_water::{Grid, Model, State};
use stats_alloc::{INSTRUMENTED_SYSTEM, Region, StatsAlloc};

#[global_allocator]
static ALLOCATOR: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

#[test]
fn steps_allocate_nothing_on_one_thread_or_two() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(2).build().unwrap();
    for points in [32, 256] {
        pool.install(|| {
            let grid = Grid::new(points, points, 10.0, 10.0).unwrap();
            let state = State { u: grid.field(|_, _| 0.1), ..State::rest(&grid) };
            let mut run = Model::new(grid, 1.0, 1.0).unwrap().start(&state, 0.01).unwrap();
            // A thread allocates when it first looks for work.
            run.advance(0.01).unwrap();
            let region = Region::new(ALLOCATOR);
            run.advance(0.03).unwrap();
            let change = region.change();
            assert_eq!((change.allocations, change.reallocations), (0, 0), "{points} points");
        });
    }
}
