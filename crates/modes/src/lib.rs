//! Slow and fast normal modes.

mod error;
mod interpolation;
mod require;
mod split;

pub mod plane;

pub use error::{Error, Result};
pub use split::Split;
