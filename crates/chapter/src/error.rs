//! Why a chapter gave no report.

/// The result of a step in a chapter. `?` accepts the error of any crate.
pub type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error + Send + Sync>>;

/// A chapter that could not be computed.
#[derive(Debug, thiserror::Error)]
#[error("examples/{example}: {cause}")]
#[non_exhaustive]
pub struct Error {
    /// The name of the chapter's example.
    pub example: &'static str,
    /// What went wrong in it.
    pub cause: Box<dyn std::error::Error + Send + Sync>,
}
