//! Many wavenumbers at once: a cycle of intervals, and going back and forth.

use std::f64::consts::TAU;

use chapter::Label::BubeGhil;
use chapter::figure::Point;
use chapter::{Report, Result, fixed};
use shallow_water::line::State;
use shallow_water::updating::{Schedule, Updatable};

use super::figures;
use super::twin::{self, STEPPING_ERROR, coefficient, factor, last_error, wave};

pub fn run(report: &mut Report) -> Result {
    cycle(report)?;
    forward_backward(report)
}

fn cycle(report: &mut Report) -> Result {
    let all = |x: f64| (1..16).map(f64::from).map(|xi| (TAU * xi * x + xi * xi).cos()).sum();
    let error = State::from_fn(32, |x| (0.0, all(x))).wind;
    let left = |schedule: Schedule, cycles: usize| -> Result<Vec<Point>> {
        let error = last_error(&error, &schedule, cycles)?;
        Ok((1..16).map(|xi| (xi as f64, coefficient(&error, xi).norm())).collect())
    };
    // ANCHOR: cycle
    let long = left(Schedule::every(1.0 / 4.0)?, 2)?;
    let short = left(Schedule::every(1.0 / 32.0)?, 15)?;
    let mixed = left(Schedule::cycle(&[1.0 / 4.0, 1.0 / 8.0, 1.0 / 16.0, 1.0 / 32.0])?, 1)?;
    // ANCHOR_END: cycle
    let worst = |points: &[Point]| points.iter().map(|point| point.1).fold(0.0, f64::max);
    report
        .check(
            BubeGhil("several-intervals"),
            "one cycle of four intervals removes every wavenumber from 1 to 15",
        )
        .vanishes(worst(&mixed), STEPPING_ERROR);
    report
        .control(
            BubeGhil("several-intervals"),
            "the longest or the shortest of them alone, for as long, leaves most of some wave",
        )
        .exceeds(worst(&long).min(worst(&short)), 0.5);
    report.value("short-leaves", fixed(100.0 * worst(&short), 0).unit("%"));
    figures::dilemma(report, [long, short, mixed]);
    Ok(())
}

fn forward_backward(report: &mut Report) -> Result {
    let interval = 0.1;
    let cycle =
        coefficient(&last_error(&wave(1), &Schedule::forward_backward(&[interval])?, 1)?, 1);
    report
        .check(BubeGhil("forward-backward"), "a run there and back leaves the amplitude that two intervals forward leave, and does not shift the wave")
        .close([cycle.re, cycle.im], [factor(1, interval, 2)?.norm(), 0.0], STEPPING_ERROR);
    report.value("there-and-back", fixed(cycle.norm(), 3));

    let level = 0.0 * wave(1);
    let mut run = twin::system()?
        .start(&State { geopotential: level.clone(), wind: wave(1) }, twin::step(4))?;
    run.advance(interval)?;
    run.advance(-interval)?;
    run.replace_geopotential(&level)?;
    report
        .control(
            BubeGhil("forward-backward"),
            "with no update at the turn, the whole error comes back",
        )
        .close(run.state()?.wind, wave(1), STEPPING_ERROR);
    Ok(())
}
