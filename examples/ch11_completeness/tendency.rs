//! Data set (i): the geopotential and its tendency.

use chapter::Label::BubeGhil;
use chapter::{Report, Result};

use super::setting::{self, observe};

pub fn run(report: &mut Report) -> Result {
    let (system, truth, step) = (setting::system()?, setting::truth(), 1e-5);
    let change = observe(&system, &truth, step)? - observe(&system, &truth, -step)?;
    let tendency = change / (2.0 * step);
    let wind = system.wind_from_tendency(&truth.geopotential, &tendency, truth.wind[0])?;
    // The centred difference errs by (ωΔt)²/6, and no ω in this flow exceeds 25.
    report
        .check(
            BubeGhil("data-set-i"),
            "the wind from φ, a measured φ_t and one anemometer is the true wind",
        )
        .close(&wind, &truth.wind, (25.0 * step).powi(2));
    // The difference divides round-off by the step.
    report
        .check(BubeGhil("2.4"), "the measured φ_t of a run has a mean of zero")
        .vanishes(tendency.mean(), 1e-14 / step);

    let biased = tendency.add_scalar(0.1);
    let failure = system.wind_from_tendency(&truth.geopotential, &biased, 0.0).err();
    let Some(failure @ shallow_water::Error::Incompatible { mismatch, .. }) = failure else {
        return Err("a biased tendency was not refused".into());
    };
    report
        .control(
            BubeGhil("2.4"),
            "a φ_t with a bias of 0.1 is refused, and the error gives the bias",
        )
        .close(mismatch, 0.1, 1e-14 / step);
    report.value("incompatible", failure.to_string());
    Ok(())
}
