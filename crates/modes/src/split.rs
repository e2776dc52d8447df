//! A thing in two parts.

/// Something divided between the slow and the fast modes: a state, a list of modes, or their
/// amplitudes.
#[derive(Debug, Clone, PartialEq)]
pub struct Split<T> {
    /// What belongs to the slow modes.
    pub slow: T,
    /// What belongs to the fast modes.
    pub fast: T,
}

/// The norm of the fast part over the norm of the whole, given the norms of the two orthogonal
/// parts. A state of rest has no fast part.
pub(crate) fn fast_fraction(slow: f64, fast: f64) -> crate::Result<f64> {
    let whole = crate::require::finite("the norm of the state", slow.hypot(fast))?;
    Ok(if whole > 0.0 { fast / whole } else { 0.0 })
}
