//! Comparisons of two independent routes to one result.

use crate::numbers::largest;
use crate::{Label, Location, Numbers, Value, largest_difference, significant};

/// What a check measured, and the limit that it was held to.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Outcome {
    /// A difference that must not exceed a tolerance.
    Within {
        /// The difference.
        residual: f64,
        /// The most that the method can explain.
        tolerance: f64,
    },
    /// A quantity that must reach a positive bound.
    Beyond {
        /// The quantity.
        measured: f64,
        /// The least that it may be.
        bound: f64,
    },
}

impl Outcome {
    /// The residual and the tolerance, such that a check passes if the first is at most the
    /// second. For [`Outcome::Beyond`] they are bound / measured, and 1.
    pub fn residual_and_tolerance(&self) -> (f64, f64) {
        match *self {
            Self::Within { residual, tolerance } => (residual, tolerance),
            Self::Beyond { measured, bound }
                if measured.is_finite() && measured > 0.0 && bound > 0.0 =>
            {
                (bound / measured, 1.0)
            }
            Self::Beyond { .. } => (f64::NAN, 1.0),
        }
    }

    /// Whether the limit was kept. NaN never keeps it, and an infinite tolerance is no limit.
    pub fn passed(&self) -> bool {
        let (residual, tolerance) = self.residual_and_tolerance();
        tolerance.is_finite() && residual <= tolerance
    }
}

impl std::fmt::Display for Outcome {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match *self {
            Self::Within { residual, tolerance } => {
                write!(
                    formatter,
                    "residual {}, tolerance {}",
                    significant(residual, 2),
                    limit(tolerance, 2)
                )
            }
            Self::Beyond { measured, bound } => {
                write!(
                    formatter,
                    "measured {}, must reach {}",
                    significant(measured, 3),
                    limit(bound, 3)
                )
            }
        }
    }
}

/// A tolerance or a bound to at most so many digits, with no trailing zeros.
pub(crate) fn limit(number: f64, most_digits: usize) -> Value {
    let rounded = |digits: usize| format!("{number:.*e}", digits - 1).parse::<f64>().ok();
    let digits = (1..most_digits).find(|&digits| rounded(digits) == rounded(most_digits));
    significant(number, digits.unwrap_or(most_digits))
}

/// A claim, and how it fared.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Check {
    /// The result that it belongs to.
    pub label: Label,
    /// The name under which the page shows it apart from the label's other checks.
    pub part: Option<&'static str>,
    /// What is claimed, in plain text.
    pub claim: String,
    /// Whether it breaks a condition on purpose, to show that the check beside it can fail.
    pub is_control: bool,
    /// What was measured.
    pub outcome: Outcome,
    /// Where the example makes it.
    pub location: Location,
}

/// A claim that is waiting for its measurement.
#[derive(Debug)]
#[must_use = "a claim is not checked until it is given a measurement"]
pub struct PendingCheck<'a> {
    checks: &'a mut Vec<Check>,
    check: Check,
}

impl<'a> PendingCheck<'a> {
    #[track_caller]
    pub(crate) fn new(
        checks: &'a mut Vec<Check>,
        label: Label,
        claim: String,
        is_control: bool,
    ) -> Self {
        let outcome = Outcome::Within { residual: f64::NAN, tolerance: 0.0 };
        let check = Check {
            label,
            part: None,
            claim,
            is_control,
            outcome,
            location: Location::of_caller(),
        };
        Self { checks, check }
    }

    /// Lets the page show this check on its own, with `{{#check source label part}}`.
    pub fn part(mut self, part: &'static str) -> Self {
        self.check.part = Some(part);
        self
    }

    /// No entry of `measured` is more than `tolerance` from its twin in `predicted`.
    pub fn close(self, measured: impl Numbers, predicted: impl Numbers, tolerance: f64) {
        self.vanishes(largest_difference(measured, predicted), tolerance);
    }

    /// As [`close`](Self::close), with the tolerance a fraction of the largest predicted entry.
    pub fn relatively_close(self, measured: impl Numbers, predicted: impl Numbers, tolerance: f64) {
        self.vanishes(largest_difference(measured, &predicted) / largest(predicted), tolerance);
    }

    /// No entry is larger in size than `tolerance`. Put a control beside it.
    pub fn vanishes(self, measured: impl Numbers, tolerance: f64) {
        self.record(Outcome::Within { residual: largest(measured), tolerance });
    }

    /// `measured` is at least `bound`, which must be positive.
    pub fn exceeds(self, measured: f64, bound: f64) {
        self.record(Outcome::Beyond { measured, bound });
    }

    /// Some entry of `first` is at least `bound` from its twin in `second`.
    pub fn differs(self, first: impl Numbers, second: impl Numbers, bound: f64) {
        self.exceeds(largest_difference(first, second), bound);
    }

    fn record(self, outcome: Outcome) {
        self.checks.push(Check { outcome, ..self.check });
    }
}
