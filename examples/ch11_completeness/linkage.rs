//! The exact solution, and the two things that the geopotential can never tell.

use std::f64::consts::TAU;

use chapter::Label::{Book, BubeGhil};
use chapter::{Report, Result, fixed};
use shallow_water::line::System;

use super::setting::{self, A, B, STEPPING_ERROR, observe, with_wind};

pub fn run(report: &mut Report) -> Result {
    report.definition(
        BubeGhil("2.5"),
        "the Fourier series of a field on the line, and its coefficients",
    );
    report.definition(BubeGhil("2.6"), "the coefficient of wavenumber zero is the mean");
    report.definition(BubeGhil("2.8"), "the norm of a field is its root mean square");
    report.value("a", fixed(A, 1));
    report.value("b", fixed(B, 0));

    let (system, truth, time) = (setting::system()?, setting::truth(), -0.4);
    let seen = observe(&system, &truth, time)?;
    report.check(Book("exchange"), "the exact solution agrees with a time-stepped one").close(
        system.evolve(&truth, time)?.geopotential,
        &seen,
        STEPPING_ERROR,
    );

    let (unlinked, other) = (System::new(A, 0.0)?, with_wind(|x| (TAU * x).sin()));
    report
        .check(
            BubeGhil("linkage"),
            "with b = 0, runs from two different winds have the same geopotential",
        )
        .close(observe(&unlinked, &other, time)?, observe(&unlinked, &truth, time)?, 1e-13);
    report
        .check(BubeGhil("linkage"), "with b ≠ 0, so have runs whose winds differ by a constant")
        .close(observe(&system, &with_wind(|_| 1.0), time)?, &seen, 1e-13);
    report
        .control(BubeGhil("linkage"), "with b ≠ 0, winds that differ by a wave can be told apart")
        .differs(observe(&system, &other, time)?, &seen, 0.1);
    Ok(())
}
