//! Gravity waves on a periodic line of unit length, and the data that determine their wind:
//!
//! ```text
//! φ_t = a φ_x + b u_x,    u_t = b φ_x + a u_x.
//! ```
//!
//! This is shallow water without rotation, with *a* = −*U*, *b* = −√Φ, and φ the geopotential
//! divided by √Φ. A field holds its values at *x* = 0, 1/*K*, 2/*K*, … for an even *K*. The wave
//! two steps long has no slope on that grid, so it does not move, and is zero in any wind found
//! from data. Chapters 11 and 12 derive what is here.
//!
//! ```
//! use std::f64::consts::TAU;
//! use shallow_water::line::{State, System};
//!
//! let system = System::new(-0.3, -1.0)?;
//! let truth = State::from_fn(16, |x| ((TAU * x).cos(), (2.0 * TAU * x).sin()));
//! let before = system.evolve(&truth, -0.05)?;
//! let wind = system.wind_from_snapshots(&[truth.geopotential, before.geopotential], 0.05, 0.0)?;
//! assert!((wind - truth.wind).amax() < 1e-14);
//! # Ok::<(), shallow_water::Error>(())
//! ```

mod completeness;
mod run;
mod state;
mod system;

pub use run::Run;
pub use state::State;
pub use system::System;
