//! Intermittent updating: run a model, and from time to time overwrite its geopotential with the
//! observed one. The wind is never touched, and yet its error falls. Chapter 12 explains why.
//!
//! ```
//! use shallow_water::line::{State, System};
//! use shallow_water::updating::{Schedule, update};
//!
//! // The truth is rest, and the first guess has a false wind in wavenumber 1.
//! let guess = State::from_fn(16, |x| (0.0, (std::f64::consts::TAU * x).sin()));
//! let mut run = System::new(-0.3, -1.0)?.start(&guess, 0.001)?;
//! let states = update(&mut run, &Schedule::every(0.25)?, 1, |_| Ok(guess.geopotential.clone()))?;
//! assert!(states[1].1.wind.amax() < 1e-9);
//! # Ok::<(), shallow_water::Error>(())
//! ```

use crate::{Result, require};

/// A run that can be updated. Those on the line and on the plane are, and yours can be.
pub trait Updatable {
    /// A field of geopotential.
    type Field;
    /// The geopotential together with the wind.
    type State;

    /// The time that it has reached.
    fn time(&self) -> f64;

    /// Its state now.
    ///
    /// # Errors
    /// The state is not finite.
    fn state(&self) -> Result<Self::State>;

    /// Runs on for `duration`, or back if that is negative.
    ///
    /// # Errors
    /// The model fails on the way.
    fn advance(&mut self, duration: f64) -> Result<()>;

    /// Overwrites the geopotential, and leaves the wind alone.
    ///
    /// # Errors
    /// The model cannot take this field.
    fn replace_geopotential(&mut self, geopotential: &Self::Field) -> Result<()>;
}

/// The intervals between the updates of one cycle.
#[derive(Debug, Clone, PartialEq)]
pub struct Schedule {
    intervals: Vec<f64>,
}

impl Schedule {
    /// One interval τ.
    ///
    /// # Errors
    /// The interval is not positive.
    pub fn every(interval: f64) -> Result<Self> {
        Self::cycle(&[interval])
    }

    /// Several intervals τ₁, …, τ_m, one after another.
    ///
    /// # Errors
    /// There are none, or one is not positive.
    pub fn cycle(intervals: &[f64]) -> Result<Self> {
        require::at_least("intervals", intervals.len(), 1)?;
        for &interval in intervals {
            require::positive("an interval between updates", interval)?;
        }
        Ok(Self { intervals: intervals.to_vec() })
    }

    /// Forward through these intervals and then back through them, with an update at every stop,
    /// the turn included. It uses the same observations again and again.
    ///
    /// # Errors
    /// There are none, or one is not positive.
    pub fn forward_backward(intervals: &[f64]) -> Result<Self> {
        let mut schedule = Self::cycle(intervals)?;
        schedule.intervals.extend(intervals.iter().rev().map(|interval| -interval));
        Ok(schedule)
    }

    /// The intervals of one cycle. Those that go back in time are negative.
    pub fn intervals(&self) -> &[f64] {
        &self.intervals
    }
}

/// Updates `run` at once, and again after each interval of `cycles` cycles. `observe` gives the
/// true geopotential at a time. Returns the time and the state just after each update.
///
/// # Errors
/// The run or `observe` fails. The run then stays where it had got to.
pub fn update<R: Updatable>(
    run: &mut R,
    schedule: &Schedule,
    cycles: usize,
    mut observe: impl FnMut(f64) -> Result<R::Field>,
) -> Result<Vec<(f64, R::State)>> {
    // ANCHOR: update
    run.replace_geopotential(&observe(run.time())?)?;
    let mut states = vec![(run.time(), run.state()?)];
    for _ in 0..cycles {
        for &interval in schedule.intervals() {
            run.advance(interval)?;
            run.replace_geopotential(&observe(run.time())?)?;
            states.push((run.time(), run.state()?));
        }
    }
    // ANCHOR_END: update
    Ok(states)
}
