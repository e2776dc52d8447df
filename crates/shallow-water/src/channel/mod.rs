//! Shallow water on a beta-plane, in a channel that is periodic from west to east.
//!
//! A Coriolis parameter that grows northward cannot be periodic, so there is a wall to the north
//! and another to the south. The origin of *y* is midway between them.
//!
//! The variables are staggered, on Arakawa's C grid. Entry (*i*, *j*) of a [`State`] holds φ at
//! the centre of a cell, *u* on its west side and *v* on its south side. So the entries (*i*, 0) of
//! *v* lie on the south wall and must be zero, and those on the north wall are not stored. The
//! divergence is at the centres, and the vorticity at the south-west corners. Make fields with
//! [`Channel::field`] and [`Channel::state`], which know these places.
//!
//! ```
//! use shallow_water::{Grid, channel::Channel};
//!
//! // A jet of 10 m/s in a channel 3000 km wide, let go under a level surface.
//! let channel = Channel::new(Grid::new(16, 12, 6e6, 3e6)?, 1e-4, 1.6e-11, 5e4)?;
//! let jet = channel.state(|_, _| [10.0, 0.0, 0.0]);
//! let mut run = channel.start(&jet, 0.2 * channel.stable_step(&jet)?)?;
//! run.advance(3.0 * 3600.0)?;
//! // The Coriolis force has piled the water against the south wall.
//! let geopotential = &run.state().geopotential;
//! assert!(geopotential[(0, 0)] > 0.0 && geopotential[(0, 11)] < 0.0);
//! # Ok::<(), shallow_water::Error>(())
//! ```
//!
//! [`State`]: modes::plane::State

mod equations;
mod kinematics;
mod model;
mod run;

pub use model::Channel;
pub use run::Run;

/// The indices before and after `index`, round a ring of `count`.
///
/// Across the channel this joins the north wall to the south one, which is right for *v*, being
/// zero on both. Whatever else is fetched through a wall is multiplied by that zero.
#[inline]
fn neighbours(index: usize, count: usize) -> (usize, usize) {
    (if index == 0 { count } else { index } - 1, if index + 1 == count { 0 } else { index + 1 })
}
