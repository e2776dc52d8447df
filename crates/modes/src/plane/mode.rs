//! The real normal modes of the plane, written out.

use super::{Grid, Modes, State, Wave};
use crate::Split;

/// One real normal mode of shallow water, scaled so that its [`Modes::norm`] is 1.
///
/// The fast modes are standing waves. They come in pairs, one with all the divergence and one with
/// none, and each turns into the other in a quarter of a period.
///
/// ```
/// use modes::plane::{Grid, Modes};
///
/// let modes = Modes::new(Grid::new(4, 6, 1e6, 2e6)?, 1e-4, 1e4)?;
/// let list = modes.list();
/// assert_eq!((list.slow.len(), list.fast.len()), (3 * 5, 3 * 24 - 3 * 5));
/// assert!(modes.fast_fraction(&list.slow[7].on_grid(&modes.grid()))? < 1e-14);
/// # Ok::<(), modes::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Mode {
    wave: Wave,
    phase: f64,
    /// What multiplies the cosine and the sine of kx + ly − phase, in u, v and φ.
    cosine: [f64; 3],
    sine: [f64; 3],
}

impl Mode {
    /// The wave of which it is made.
    pub fn wave(&self) -> Wave {
        self.wave
    }

    /// *u*, *v* and φ at any point. Like a sine, they are NaN where a coordinate is not finite.
    pub fn at(&self, x: f64, y: f64) -> [f64; 3] {
        let (sin, cos) = (self.wave.k * x + self.wave.l * y - self.phase).sin_cos();
        [0, 1, 2].map(|i| self.cosine[i] * cos + self.sine[i] * sin)
    }

    /// Its values at the points of a grid.
    pub fn on_grid(&self, grid: &Grid) -> State {
        let [u, v, geopotential] = [0, 1, 2].map(|i| grid.field(|x, y| self.at(x, y)[i]));
        State { u, v, geopotential }
    }
}

impl Modes {
    /// Every mode. Together they are an orthonormal basis of the states on the grid.
    pub fn list(&self) -> Split<Vec<Mode>> {
        let speed = self.mean_geopotential().sqrt();
        let (mut slow, mut fast) = (Vec::new(), Vec::new());
        for wave in self.grid().waves() {
            let scale = (wave.phases().len() as f64).sqrt();
            for &phase in wave.phases() {
                let mode = |cosine: [f64; 3], sine: [f64; 3]| {
                    let [cosine, sine] = [cosine, sine].map(|part| part.map(|x| scale * x));
                    Mode { wave, phase, cosine, sine }
                };
                let none = [0.0; 3];
                if wave.index == (0, 0) || wave.is_nyquist() {
                    fast.extend([mode([1.0, 0.0, 0.0], none), mode([0.0, 1.0, 0.0], none)]);
                    let kind = if wave.is_nyquist() { &mut fast } else { &mut slow };
                    kind.push(mode([0.0, 0.0, speed], none));
                    continue;
                }
                let (wavenumber, frequency) = (wave.k.hypot(wave.l), self.frequency(&wave));
                let (east, north) = (wave.k / wavenumber, wave.l / wavenumber);
                let along_crests = |wind: f64| [-north * wind, east * wind, 0.0];
                let (rotation, gravity) =
                    (self.coriolis() / frequency, speed * wavenumber / frequency);
                slow.push(mode([0.0, 0.0, speed * rotation], along_crests(-gravity)));
                fast.push(mode([0.0, 0.0, speed * gravity], along_crests(rotation)));
                fast.push(mode([east, north, 0.0], none));
            }
        }
        Split { slow, fast }
    }
}
