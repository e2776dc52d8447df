//! The numbers in the solutions.

use std::f64::consts::PI;

use bounded_derivative::{Error, ScalarExample, System};
use chapter::Label::Book;
use chapter::{Report, Result, Table, fixed, significant};
use nalgebra::{dmatrix, dvector};

use super::column;
use super::measure::{self, Run, SLOPE_TOLERANCE};

pub fn run(report: &mut Report) -> Result {
    orders_needed(report)?;
    eigenvector(report)?;
    no_fast_block(report)?;
    pulse(report)
}

fn orders_needed(report: &mut Report) -> Result {
    let mut table = Table::new(["ε", "Order for 1%"]);
    for epsilon in [0.03, 0.15, 0.3, 0.6, 0.9] {
        let example = ScalarExample::new(epsilon)?;
        let slow = example.slow_solution(0.0)?.re;
        let mut order = 0;
        while (example.slow_start(order)?.re / slow - 1.0).abs() > 0.01 {
            order += 1;
        }
        table.row([fixed(epsilon, 2), order.into()]);
    }
    report.table("orders-needed", table);
    Ok(())
}

fn eigenvector(report: &mut Report) -> Result {
    let miss = |order: usize| {
        measure::slope(|epsilon| {
            let start =
                column::unforced(epsilon, |_| 1.0)?.initialize(0.0, &column::slow_part(), order)?;
            let exact = ((1.0 + 4.0 * epsilon).sqrt() - 1.0) / (2.0 * epsilon);
            Ok(start[0].hypot(start[1] - exact))
        })
    };
    report
        .check(
            Book("slow-eigenvector"),
            "starts of orders 1, 2 and 3 miss the slow eigenvector by ε, ε² and ε³ (fitted slopes)",
        )
        .close([miss(1)?, miss(2)?, miss(3)?], [1.0, 2.0, 3.0], SLOPE_TOLERANCE);
    Ok(())
}

fn no_fast_block(report: &mut Report) -> Result {
    let system = |epsilon: f64| System::new(epsilon, 1, |_| dmatrix![0.0, 1.0; -1.0, 0.0]);
    let acceleration = measure::slope(|epsilon| {
        let run = Run::new(&system(epsilon)?, epsilon, &dvector![0.0, 1.0], 1.0)?;
        let curve = run.derivative(2).curve(|state| state[1].abs());
        Ok(curve.into_iter().map(|(_, size)| size).fold(0.0, f64::max))
    })?;
    // The second difference errs by Δt²/12ε, which is below 10⁻⁵.
    report
        .check(
            Book("no-fast-block"),
            "in a run, the second derivative of the “slow” variable grows as 1/ε (fitted slope)",
        )
        .close(acceleration, -1.0, 1e-4);
    match system(0.01)?.initialize(0.0, &dvector![1.0], 1) {
        Err(refusal @ Error::SingularFastBlock { .. }) => {
            report.value("refusal", refusal.to_string())
        }
        other => return Err(format!("a singular fast block gave {other:?}").into()),
    }
    Ok(())
}

fn pulse(report: &mut Report) -> Result {
    let mut table = Table::new(["ε", "Wave left behind", "Best order", "Smallest term"]);
    let (mut measured, mut predicted) = (Vec::new(), Vec::new());
    for epsilon in [0.22, 0.15, 0.08] {
        let system = column::wind_alone(epsilon, |_| 1.0, |t| [1.0 / (1.0 + t * t), 0.0])?;
        let (edge, steps) = (8.0, 8000);
        let start = system.initialize(-edge, &dvector![], 8)?;
        let end = system.integrate(-edge, &start, 2.0 * edge / steps as f64, steps)?.remove(steps);
        let wave = (end - system.initialize(edge, &dvector![], 8)?).norm();
        measured.push(wave / (PI / epsilon * (-1.0 / epsilon).exp()));
        predicted.push(1.0);

        let term = |k: usize| (1..=k).map(|j| j as f64 * epsilon).product::<f64>();
        let best = (0..20).step_by(2).min_by(|&a, &b| term(a).total_cmp(&term(b))).unwrap_or(0);
        table.row([
            fixed(epsilon, 2),
            significant(wave, 2),
            best.into(),
            significant(term(best), 2),
        ]);
    }
    report.table("pulse", table);
    // The scheme's error in phase, (Δt/ε)⁴/120 in each fast time scale, stays below 10⁻⁶.
    report
        .check(Book("pulse"), "the wave that the pulse leaves in a run is (π/ε) exp(−1/ε) (ratios)")
        .close(measured, predicted, 1e-5);
    Ok(())
}
