//! 3D-Var beside optimal interpolation.

use chapter::Label::Book;
use chapter::{Report, Result, fixed};
use variational::{Eigenbasis, three_d_var};

use super::figures;
use super::setting::Setting;

pub fn run(
    report: &mut Report,
    Setting { root, b, h, r, gain, innovations, .. }: &Setting,
) -> Result {
    let minimum = three_d_var(root, h, r.matrix(), innovations)?;
    let from_eigenvectors =
        three_d_var(&Eigenbasis::new(b.matrix())?.square_root(), h, r.matrix(), innovations)?;
    // The iteration stops at a gradient of 1e-13, and the Hessian's condition number is below 1e3.
    report
        .check(
            Book("three-d-var"),
            "conjugate gradients on the slow amplitudes reach the increment that OI solves for",
        )
        .relatively_close(&minimum.increment, gain.weights() * innovations, 1e-10);
    report
        .check(
            Book("three-d-var"),
            "another square root of B, from its eigenvectors, gives the same",
        )
        .relatively_close(from_eigenvectors.increment, &minimum.increment, 1e-10);

    // Later steps hang on round-off, which conjugate gradients amplify.
    let (early, least) = (&minimum.costs[..8], *minimum.costs.last().ok_or("no cost")?);
    report.value("cost-at-start", fixed(early[0], 1));
    report.value("cost-at-minimum", fixed(least, 1));
    figures::descent(
        report,
        (0..).zip(early).map(|(step, cost)| (f64::from(step), cost - least)).collect(),
    );
    Ok(())
}
