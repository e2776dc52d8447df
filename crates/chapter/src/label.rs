//! Where a result comes from, in the literature and in the code.

use std::fmt;

/// A result in one of the source texts, by its equation number or a short name.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Label {
    /// From the lecture *Approximations in Practical OI*.
    OiLecture(&'static str),
    /// From Phillips (1981).
    Phillips(&'static str),
    /// From Bube and Ghil (1980).
    BubeGhil(&'static str),
    /// A result that the book adds to its sources.
    Book(&'static str),
}

impl Label {
    /// The source, as directives and `check --json` spell it.
    pub fn source(&self) -> &'static str {
        self.parts().0
    }

    /// The source, as a reader would cite it.
    pub fn citation(&self) -> &'static str {
        self.parts().1
    }

    /// The equation number or name within the source.
    pub fn name(&self) -> &'static str {
        self.parts().2
    }

    /// Whether one of the three source texts has this result.
    pub fn is_from_a_source(&self) -> bool {
        !matches!(self, Self::Book(_))
    }

    fn parts(&self) -> (&'static str, &'static str, &'static str) {
        match *self {
            Self::OiLecture(name) => ("oi-lecture", "OI lecture", name),
            Self::Phillips(name) => ("phillips", "Phillips", name),
            Self::BubeGhil(name) => ("bube-ghil", "Bube and Ghil", name),
            Self::Book(name) => ("book", "This book", name),
        }
    }
}

impl fmt::Display for Label {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} {}", self.source(), self.name())
    }
}

/// A line of an example.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    /// The file, from the root of the project, with forward slashes.
    pub file: String,
    /// The line, from 1.
    pub line: u32,
}

impl Location {
    #[track_caller]
    pub(crate) fn of_caller() -> Self {
        let caller = std::panic::Location::caller();
        // The library reaches an example as `book/../examples/...`.
        let file = caller.file().replace('\\', "/");
        let start = file.rfind("/examples/").map_or(0, |slash| slash + 1);
        Self { file: file[start..].to_owned(), line: caller.line() }
    }
}

impl fmt::Display for Location {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}:{}", self.file, self.line)
    }
}
