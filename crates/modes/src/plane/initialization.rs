//! Nonlinear normal-mode initialization.

use std::fmt;

use nalgebra::DMatrix;

use super::{Modes, State};
use crate::{Error, require};

/// Machenhauer's iteration stops at a change of this size relative to the state.
const TOLERANCE: f64 = 1e-11;
const MOST_ITERATIONS: usize = 500;
/// A change this many times the least so far means that the iteration is running away.
const RUNAWAY: f64 = 10.0;
/// The reach of a centred difference, as a fraction of the speed of gravity waves. Near the cube
/// root of round-off, its two errors are equal.
const REACH: f64 = 1e-5;

/// How far the Baer–Tribbia expansion is taken, in powers of the Rossby number ε.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Order {
    /// The fast part that the slow part would force if it stood still. The free waves that remain
    /// are O(ε²) of the flow. It costs one tendency.
    First,
    /// That, corrected for its own effect and for the motion of the slow part. The free waves that
    /// remain are O(ε³) of the flow. It costs four tendencies.
    Second,
}

/// Finds the fast part that belongs with a slow part, in any model
///
/// ```text
/// x_t = F(x) = L x + N(x),
/// ```
///
/// whose linear terms **L** are those of some [`Modes`]. The model is known only by a function that
/// returns its whole tendency **F**. That function may fail with an error of its own, provided that
/// this crate's [`Error`] converts into it. The slow part of a state is never changed.
///
/// ```
/// use std::f64::consts::TAU;
/// use modes::plane::{Grid, Initialization, Modes, State};
///
/// // Half of a heating as wide as √Φ/f is carried off by the wind: u_x = Q/2.
/// let grid = Grid::new(8, 8, TAU, TAU)?;
/// let modes = Modes::new(grid, 1.0, 1.0)?;
/// let start = Initialization::new(&modes, |state| modes.tendency(state))
///     .with_heating(&grid.field(|x, _| x.cos()))?
///     .machenhauer(&State::rest(&grid))?;
/// assert!((start.u - grid.field(|x, _| x.sin() / 2.0)).amax() < 1e-14);
/// # Ok::<(), modes::Error>(())
/// ```
#[derive(Clone)]
pub struct Initialization<'a, Tendency> {
    modes: &'a Modes,
    tendency: Tendency,
    heating: DMatrix<f64>,
}

impl<'a, Tendency, Failure> Initialization<'a, Tendency>
where
    Tendency: Fn(&State) -> Result<State, Failure>,
    Failure: From<Error>,
{
    /// For the model whose *u*_t, *v*_t and φ_t are given by `tendency`.
    pub fn new(modes: &'a Modes, tendency: Tendency) -> Self {
        Self { modes, tendency, heating: modes.grid().zero_field() }
    }

    /// Adds a steady source *Q*, in m²/s³, to φ_t. Leave it out if the tendency holds it already.
    ///
    /// # Errors
    /// The field is not on the grid, or not finite.
    pub fn with_heating(self, heating: &DMatrix<f64>) -> crate::Result<Self> {
        require::shape("the heating", heating.shape(), self.modes.grid().shape())?;
        require::all_finite("the heating", heating.as_slice())?;
        Ok(Self { heating: heating.clone(), ..self })
    }

    /// One step of Machenhauer's iteration, **x** − **L**⁻¹**F**(**x**), with the inverse taken on
    /// the fast modes. It starts from the fast part that `state` has.
    ///
    /// # Errors
    /// The tendency fails, or it or the state is not on the grid or not finite.
    pub fn step(&self, state: &State) -> Result<State, Failure> {
        Ok(state - &self.modes.fast_state_with_tendency(&self.rates(state)?)?)
    }

    /// The state with the slow part of `state` whose fast modes have no tendency, to about ten
    /// digits. It repeats [`step`](Self::step), from the slow part alone.
    ///
    /// # Errors
    /// As for [`step`](Self::step), or [`Error::NotConverged`]. The iteration needs a wind slower
    /// than the gravity waves, and a depth less than about twice that of the modes.
    pub fn machenhauer(&self, state: &State) -> Result<State, Failure> {
        let mut state = self.modes.split(state)?.slow;
        let mut least_change = f64::INFINITY;
        for iterations in 1..=MOST_ITERATIONS {
            let next = self.step(&state)?;
            let change = self.modes.norm(&(&next - &state))?;
            if change <= TOLERANCE * self.modes.norm(&next)? {
                return Ok(next);
            }
            if change > RUNAWAY * least_change {
                return Err(Error::NotConverged { iterations }.into());
            }
            (state, least_change) = (next, least_change.min(change));
        }
        Err(Error::NotConverged { iterations: MOST_ITERATIONS }.into())
    }

    /// The slow part **s** of `state`, plus the first terms of the expansion of Baer and Tribbia:
    ///
    /// ```text
    /// g₁ = −L⁻¹ F(s),        g₂ = −L⁻¹ F(s + g₁) + L⁻¹ dg₁/dt.
    /// ```
    ///
    /// Nothing is iterated, so nothing warns of a flow that is too strong for the expansion.
    ///
    /// # Errors
    /// As for [`step`](Self::step).
    pub fn baer_tribbia(&self, state: &State, order: Order) -> Result<State, Failure> {
        let slow = self.modes.split(state)?.slow;
        let first = self.step(&slow)?;
        match order {
            Order::First => Ok(first),
            Order::Second => self.second_order(&slow, &first),
        }
    }

    fn second_order(&self, slow: &State, first: &State) -> Result<State, Failure> {
        let modes = self.modes;
        // ANCHOR: second_order
        let rates = self.rates(first)?;
        let drift = modes.split(&rates)?.slow;

        // Carry the slow part a moment each way, and see how the first order changes.
        let moment = self.moment_for(&drift)?;
        let forced_after = |time: f64| -> Result<State, Failure> {
            let moved = slow + &(&drift * time);
            Ok(&self.step(&moved)? - &moved)
        };
        let wanted = &(&forced_after(moment)? - &forced_after(-moment)?) * (0.5 / moment);

        // Machenhauer's step, but towards that tendency and not towards zero.
        Ok(first - &modes.fast_state_with_tendency(&(&rates - &wanted))?)
        // ANCHOR_END: second_order
    }

    /// The time in which `drift` moves a state by the reach of a centred difference.
    fn moment_for(&self, drift: &State) -> crate::Result<f64> {
        let moment = REACH * self.modes.mean_geopotential().sqrt() / self.modes.norm(drift)?;
        // With no drift, any time will do.
        Ok(if moment.is_finite() { moment } else { 1.0 })
    }

    /// **F** with the heating. Neither the caller's state nor the model's answer is trusted.
    fn rates(&self, state: &State) -> Result<State, Failure> {
        self.require_sound("the state", state)?;
        let mut rates = (self.tendency)(state)?;
        self.require_sound("the tendency", &rates)?;
        rates.geopotential += &self.heating;
        Ok(rates)
    }

    fn require_sound(&self, what: &'static str, state: &State) -> crate::Result<()> {
        state.fields().into_iter().try_for_each(|field| {
            require::shape(what, field.shape(), self.modes.grid().shape())?;
            require::all_finite(what, field.as_slice())
        })
    }
}

impl<Tendency> fmt::Debug for Initialization<'_, Tendency> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Initialization").field("modes", self.modes).finish_non_exhaustive()
    }
}
