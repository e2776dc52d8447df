//! Removing the fast modes from a state on the line.

use nalgebra::{Complex, DVector};

use super::{Line, SIZED};
use crate::{Result, Split, require, split};

/// The projection on the slow modes, with the workspace to repeat it without allocating.
///
/// ```
/// use modes::line::{Filter, Line};
///
/// let line = Line::new(8)?;
/// let mut uniform = line.sample(|_| [3.0, 5.0]);
/// Filter::new(&line).apply(&mut uniform)?;
/// assert!((uniform - line.sample(|_| [3.0, 0.0])).amax() < 1e-14);
/// # Ok::<(), modes::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Filter {
    line: Line,
    height: Vec<Complex<f64>>,
    wind: Vec<Complex<f64>>,
    scratch: Vec<Complex<f64>>,
}

impl Filter {
    /// The filter for a line.
    pub fn new(line: &Line) -> Self {
        let scratch = line.forward.get_scratch_len().max(line.inverse.get_scratch_len());
        Self {
            line: line.clone(),
            height: line.forward.make_output_vec(),
            wind: line.forward.make_output_vec(),
            scratch: vec![Complex::ZERO; scratch],
        }
    }

    /// Replaces a state by its slow part, at the cost of four FFTs.
    ///
    /// # Errors
    /// The state has the wrong length, or is not finite, or is so large that the sums could
    /// overflow. It is then left as it was.
    pub fn apply(&mut self, state: &mut DVector<f64>) -> Result<()> {
        let Self { line, height, wind, scratch } = self;
        require::size("the length of the state", state.len(), 2 * line.size())?;
        require::all_below("a value of the state", state.as_slice())?;
        let (size, nyquist) = (line.size() as f64, line.size() / 2);
        let (heights, winds) = state.as_mut_slice().split_at_mut(line.size());
        line.forward.process_with_scratch(heights, height, scratch).expect(SIZED);
        line.forward.process_with_scratch(winds, wind, scratch).expect(SIZED);
        for (n, (height, wind)) in (0_u32..).zip(height.iter_mut().zip(wind.iter_mut())) {
            let n = f64::from(n);
            let slope = |c: Complex<f64>| Complex::new(-n * c.im, n * c.re);
            *height = (*height - slope(*wind)) * (1.0 / (size * (1.0 + n * n)));
            *wind = slope(*height);
        }
        (height[nyquist], wind[nyquist]) = (Complex::ZERO, Complex::ZERO);
        line.inverse.process_with_scratch(height, heights, scratch).expect(SIZED);
        line.inverse.process_with_scratch(wind, winds, scratch).expect(SIZED);
        Ok(())
    }
}

impl Line {
    /// The slow and the fast part of a state, which add up to it.
    ///
    /// # Errors
    /// The state has the wrong length or is not finite.
    pub fn split(&self, state: &DVector<f64>) -> Result<Split<DVector<f64>>> {
        let mut slow = state.clone();
        Filter::new(self).apply(&mut slow)?;
        Ok(Split { fast: state - &slow, slow })
    }

    /// The norm of the fast part of a state over that of the whole; zero for a state of rest.
    ///
    /// # Errors
    /// The state has the wrong length or is not finite.
    pub fn fast_fraction(&self, state: &DVector<f64>) -> Result<f64> {
        let Split { slow, fast } = self.split(state)?;
        split::fast_fraction(slow.norm(), fast.norm())
    }
}
