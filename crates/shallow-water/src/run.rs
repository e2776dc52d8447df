//! Stepping the nonlinear model through time.

use std::mem::swap;

use modes::plane::State;
use nalgebra::{Complex, DMatrix};

use crate::equations::{Coefficients, Equations};
use crate::updating::Updatable;
use crate::{Error, History, Result, require, runge_kutta};

/// A forecast by the nonlinear [`Model`](crate::Model), with fourth-order Runge-Kutta steps.
///
/// A step costs 36 FFTs and allocates nothing. From 512 × 512 points up it uses the threads of
/// rayon's pool, and the result does not depend on how many there are. A step that fails leaves
/// the run as it was before that step.
///
/// ```
/// use std::f64::consts::TAU;
/// use shallow_water::{Grid, Model, State};
///
/// // A uniform wind turns to the right, and is reversed after half an inertial period.
/// let grid = Grid::new(8, 8, TAU, TAU)?;
/// let westerly = State { u: grid.field(|_, _| 0.1), ..State::rest(&grid) };
/// let mut run = Model::new(grid, 1.0, 1.0)?.start(&westerly, 0.05)?;
/// run.advance(TAU / 2.0)?;
/// assert!((run.state()?.u.mean() + 0.1).abs() < 1e-8);
/// # Ok::<(), shallow_water::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Run {
    equations: Equations,
    longest_step: f64,
    time: f64,
    highest_frequency: f64,
    state: Vec<Complex<f64>>,
    tendency: Vec<Complex<f64>>,
    /// The next state and its tendency, until they are known to be sound.
    next: Vec<Complex<f64>>,
    next_tendency: Vec<Complex<f64>>,
    stage: Vec<Complex<f64>>,
}

impl Run {
    pub(crate) fn new(equations: Equations, state: &State, longest_step: f64) -> Result<Self> {
        let mut run = Self {
            longest_step,
            time: 0.0,
            highest_frequency: 0.0,
            state: equations.rest(),
            tendency: equations.rest(),
            next: equations.rest(),
            next_tendency: equations.rest(),
            stage: equations.rest(),
            equations,
        };
        for (variable, field) in state.fields().into_iter().enumerate() {
            run.equations.load(variable, field, &mut run.next)?;
        }
        run.accept_next(0.0)?;
        Ok(run)
    }

    /// The time since the start, in seconds.
    pub fn time(&self) -> f64 {
        self.time
    }

    /// Runs on for `duration` seconds in equal steps, or back if it is negative.
    ///
    /// # Errors
    /// The step is or becomes unstable, the depth falls to zero, or the duration is not finite.
    pub fn advance(&mut self, duration: f64) -> Result<()> {
        let steps = runge_kutta::steps_in(duration, self.longest_step)?;
        let is_large = self.equations.is_large();
        let mut work = || (0..steps).try_for_each(|_| self.step(duration / f64::from(steps)));
        // Entering the pool once is cheaper than entering it for each transform.
        if is_large { rayon::join(work, || ()).0 } else { work() }
    }

    /// *u*, *v* and φ now.
    ///
    /// # Errors
    /// They overflow.
    pub fn state(&self) -> Result<State> {
        self.equations.on_grid(&self.state)
    }

    /// *u*_t, *v*_t and φ_t now.
    ///
    /// # Errors
    /// They overflow.
    pub fn tendency(&self) -> Result<State> {
        self.equations.on_grid(&self.tendency)
    }

    /// *u*_tt, *v*_tt and φ_tt now. The tendency is a quadratic function of the state, so a centred
    /// difference along the tendency gives them with no error but round-off.
    ///
    /// # Errors
    /// They overflow.
    pub fn second_tendency(&self) -> Result<State> {
        let (mut equations, reach) = (self.equations.clone(), 1.0 / self.highest_frequency);
        let mut tendency_after = |time: f64| {
            let (mut moved, mut rates) = (self.state.clone(), equations.rest());
            add(&mut moved, time, &self.tendency);
            equations.evaluate(&moved, &mut rates).map(|_| rates)
        };
        let mut difference = self.equations.rest();
        add(&mut difference, 0.5 / reach, &tendency_after(reach)?);
        add(&mut difference, -0.5 / reach, &tendency_after(-reach)?);
        self.equations.on_grid(&difference)
    }

    /// φ, φ_t and φ_tt now.
    ///
    /// # Errors
    /// They overflow.
    pub fn history(&self) -> Result<History> {
        Ok(History {
            geopotential: self.state()?.geopotential,
            tendency: self.tendency()?.geopotential,
            second_tendency: self.second_tendency()?.geopotential,
        })
    }

    pub(crate) fn stable_step(&self) -> f64 {
        runge_kutta::longest_step(self.highest_frequency)
    }

    fn step(&mut self, step: f64) -> Result<()> {
        runge_kutta::require_stable(self.time, step, self.stable_step())?;
        let Self { equations, state, tendency, next, next_tendency: rates, stage, .. } = self;
        sum(next, state, step / 6.0, tendency);
        sum(stage, state, step / 2.0, tendency);
        for reach in [step / 2.0, step] {
            equations.evaluate(stage, rates)?;
            add(next, step / 3.0, rates);
            sum(stage, state, reach, rates);
        }
        equations.evaluate(stage, rates)?;
        add(next, step / 6.0, rates);
        self.accept_next(self.time + step)
    }

    /// Finds the tendency of the next state, and with it the depth, before moving to that state.
    fn accept_next(&mut self, time: f64) -> Result<()> {
        let extremes = self.equations.evaluate(&self.next, &mut self.next_tendency)?;
        if extremes.least_depth <= 0.0 {
            return Err(Error::DepthNotPositive { time, depth: extremes.least_depth });
        }
        let frequency = self.equations.highest_frequency(&extremes);
        self.highest_frequency = require::positive("the highest frequency", frequency)?;
        self.time = time;
        swap(&mut self.state, &mut self.next);
        swap(&mut self.tendency, &mut self.next_tendency);
        Ok(())
    }
}

impl Updatable for Run {
    type Field = DMatrix<f64>;
    type State = State;

    fn time(&self) -> f64 {
        self.time
    }

    fn state(&self) -> Result<State> {
        self.state()
    }

    fn advance(&mut self, duration: f64) -> Result<()> {
        self.advance(duration)
    }

    fn replace_geopotential(&mut self, geopotential: &DMatrix<f64>) -> Result<()> {
        self.next.copy_from_slice(&self.state);
        self.equations.load(2, geopotential, &mut self.next)?;
        self.accept_next(self.time)
    }
}

/// `total` += `time` × `rates`.
fn add(total: &mut Coefficients, time: f64, rates: &Coefficients) {
    for (total, rate) in total.iter_mut().zip(rates) {
        *total += time * rate;
    }
}

/// `total` = `start` + `time` × `rates`.
fn sum(total: &mut Coefficients, start: &Coefficients, time: f64, rates: &Coefficients) {
    let terms = start.iter().zip(rates);
    for (total, (start, rate)) in total.iter_mut().zip(terms) {
        *total = start + time * rate;
    }
}
