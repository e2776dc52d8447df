//! The crate as its users see it.

mod bad_input;
mod properties;
