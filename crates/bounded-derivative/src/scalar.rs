//! The one equation on which the principle can be seen whole.

use nalgebra::Complex;

use crate::{Result, require};

const I: Complex<f64> = Complex::new(0.0, 1.0);

/// The equation dy/dt = (i/ε)(y + eⁱᵗ), which is (4.6) of Bube and Ghil (1980).
///
/// ```
/// use bounded_derivative::ScalarExample;
///
/// let example = ScalarExample::new(0.1)?;
/// let start = example.slow_start(3)?;
/// assert!((start.re + 1.11).abs() < 1e-15);
/// // What is left of the fast part is ε³/(1 − ε).
/// let fast = example.solution(start, 2.0)? - example.slow_solution(2.0)?;
/// assert!((fast.re.hypot(fast.im) - 1e-3 / 0.9).abs() < 1e-15);
/// # Ok::<(), bounded_derivative::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct ScalarExample {
    epsilon: f64,
}

impl ScalarExample {
    /// The equation whose fast time scale is `epsilon`.
    ///
    /// # Errors
    /// `epsilon` is not between 0 and 1. At 1 the forcing resonates with the free motion.
    pub fn new(epsilon: f64) -> Result<Self> {
        let allowed = "between 0 and 1, for there to be two time scales";
        Ok(Self { epsilon: require::that(epsilon > 0.0 && epsilon < 1.0, "ε", allowed, epsilon)? })
    }

    /// The one solution with no fast part, −eⁱᵗ/(1 − ε).
    ///
    /// # Errors
    /// The time is not finite.
    pub fn slow_solution(&self, time: f64) -> Result<Complex<f64>> {
        Ok(-turn(require::finite("the time", time)?) / (1.0 - self.epsilon))
    }

    /// The solution from y(0) = `start`: the slow one, plus (y(0) + 1/(1 − ε)) exp(it/ε).
    ///
    /// # Errors
    /// An input is not finite.
    pub fn solution(&self, start: Complex<f64>, time: f64) -> Result<Complex<f64>> {
        let fast_amplitude = finite("the initial value", start)? - self.slow_solution(0.0)?;
        let slow = self.slow_solution(time)?;
        finite("the solution", slow + fast_amplitude * turn(time / self.epsilon))
    }

    /// The derivative of order ν of the solution that has the value `y` at `time`, from the
    /// equation alone: (i/ε)^ν (y + (1 + ε + … + ε^(ν−1)) eⁱᵗ).
    ///
    /// # Errors
    /// An input is not finite, the order is above 64, or the result overflows.
    pub fn derivative(&self, time: f64, y: Complex<f64>, order: usize) -> Result<Complex<f64>> {
        let slow = self.slow_start(order)? * turn(require::finite("the time", time)?);
        let growth = (I / self.epsilon).powi(require::order(order)?);
        finite("the derivative", growth * (finite("the value", y)? - slow))
    }

    /// The initial value −(1 + ε + … + ε^(p−1)), for which the derivative of order p starts at
    /// zero and the first p derivatives stay bounded as ε shrinks.
    ///
    /// # Errors
    /// The order is above 64.
    pub fn slow_start(&self, order: usize) -> Result<Complex<f64>> {
        let powers = (0..require::order(order)?).map(|k| self.epsilon.powi(k));
        Ok(Complex::from(-powers.sum::<f64>()))
    }
}

fn turn(angle: f64) -> Complex<f64> {
    Complex::new(angle.cos(), angle.sin())
}

fn finite(what: &'static str, value: Complex<f64>) -> Result<Complex<f64>> {
    require::all_finite(what, &[value.re, value.im]).map(|()| value)
}
