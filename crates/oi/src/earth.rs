//! The constants of a spherical, rotating Earth.

/// Mean radius *a*, in m.
pub const RADIUS: f64 = 6_371_000.0;

/// Standard gravity *g*, in m/s².
pub const GRAVITY: f64 = 9.806_65;

/// Rate of rotation Ω, in rad/s. The Coriolis parameter is *f* = 2Ω sin(latitude).
pub const ROTATION_RATE: f64 = 7.292_115e-5;
