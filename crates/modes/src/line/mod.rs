//! Phillips's model: a height *H* and a wind *V* at *K* points of a line with period 2π.
//!
//! A *state* is a vector of the *K* heights followed by the *K* winds, in one unit. The *K* − 1
//! slow modes have *V* = d*H*/d*x*, and the *K* + 1 fast modes are orthogonal to them.
//!
//! ```
//! use modes::line::Line;
//!
//! let line = Line::new(8)?;
//! let mode = line.modes().fast[3];
//! let amplitudes = line.amplitudes(&line.sample(|x| mode.at(x)))?;
//! assert!((amplitudes.fast[3] - 1.0).abs() < 1e-14 && amplitudes.slow.amax() < 1e-14);
//! # Ok::<(), modes::Error>(())
//! ```

mod filter;
mod grid;
mod mode;
mod series;

pub use filter::Filter;
pub use grid::Line;
pub use mode::Mode;
pub use series::Series;

const SIZED: &str = "the buffers were sized for this plan";
