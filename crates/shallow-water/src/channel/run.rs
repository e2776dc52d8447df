//! Stepping the channel through time.

use modes::plane::State;

use super::Channel;
use super::equations::Equations;
use crate::{Result, require, runge_kutta};

/// A forecast in a [`Channel`], with fourth-order Runge-Kutta steps.
///
/// A step allocates nothing. One that fails leaves the run as it was before that step. See the
/// [module](super) for an example.
#[derive(Debug, Clone)]
pub struct Run {
    channel: Channel,
    equations: Equations,
    longest_step: f64,
    time: f64,
    highest_frequency: f64,
    state: State,
    /// The next state, until it is known to be sound.
    next: State,
    stage: State,
    rates: State,
}

impl Run {
    pub(super) fn new(channel: &Channel, state: &State, longest_step: f64) -> Result<Self> {
        channel.require_state(state)?;
        let highest_frequency = channel.highest_frequency(state, 0.0)?;
        let [state, next, stage, rates] = std::array::from_fn(|_| state.clone());
        let (equations, channel) = (Equations::new(channel), channel.clone());
        let time = 0.0;
        Ok(Self {
            channel,
            equations,
            longest_step,
            time,
            highest_frequency,
            state,
            next,
            stage,
            rates,
        })
    }

    /// The time since the start, in seconds.
    pub fn time(&self) -> f64 {
        self.time
    }

    /// *u*, *v* and φ now.
    pub fn state(&self) -> &State {
        &self.state
    }

    /// Runs on for `duration` seconds in equal steps, or back if it is negative.
    ///
    /// # Errors
    /// The step is or becomes unstable, the depth falls to zero, or the duration is not finite.
    pub fn advance(&mut self, duration: f64) -> Result<()> {
        let steps = runge_kutta::steps_in(duration, self.longest_step)?;
        (0..steps).try_for_each(|_| self.step(duration / f64::from(steps)))
    }

    fn step(&mut self, step: f64) -> Result<()> {
        let limit = runge_kutta::longest_step(self.highest_frequency);
        runge_kutta::require_stable(self.time, step, limit)?;
        let Self { channel, equations, state, next, stage, rates, .. } = self;
        copy(next, state);
        equations.evaluate(channel, state, rates);
        for (weight, reach) in [(6.0, step / 2.0), (3.0, step / 2.0), (3.0, step)] {
            add(next, step / weight, rates);
            copy(stage, state);
            add(stage, reach, rates);
            equations.evaluate(channel, stage, rates);
        }
        add(next, step / 6.0, rates);
        for field in next.fields() {
            require::all_finite("the state", field.as_slice())?;
        }
        self.highest_frequency = channel.highest_frequency(next, self.time + step)?;
        self.time += step;
        std::mem::swap(state, next);
        Ok(())
    }
}

fn fields_mut(state: &mut State) -> [&mut [f64]; 3] {
    [state.u.as_mut_slice(), state.v.as_mut_slice(), state.geopotential.as_mut_slice()]
}

fn copy(target: &mut State, source: &State) {
    for (target, source) in fields_mut(target).into_iter().zip(source.fields()) {
        target.copy_from_slice(source.as_slice());
    }
}

/// `total` += `time` × `rates`.
fn add(total: &mut State, time: f64, rates: &State) {
    for (totals, rates) in fields_mut(total).into_iter().zip(rates.fields()) {
        for (total, rate) in totals.iter_mut().zip(rates.as_slice()) {
            *total += time * rate;
        }
    }
}
