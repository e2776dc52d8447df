//! From the values of a field to bands of colour.

use std::ops::RangeInclusive;

use super::axis::shortest;
use super::colour::{PAPER, Tone};
use crate::linspace;

// The deepest bands stop short of full strength, so that lines stay visible on top of them.
const COLD: Tone = Tone { light: 0x3A_86C0, dark: 0x2F_7FC4 };
const WARM: Tone = Tone { light: 0xDB_5F3B, dark: 0xC4_562E };
const MUCH: Tone = Tone { light: 0x7E_62B0, dark: 0x85_68C4 };

/// A colour scale. Values beyond its ends take the colour of the end.
#[derive(Debug, Clone, PartialEq)]
pub struct Scale {
    pub(super) label: String,
    /// The values between one band and the next.
    pub(super) edges: Vec<f64>,
    /// One more than there are edges.
    pub(super) tones: Vec<Tone>,
    /// Names along the colour bar, at fractions of its length.
    pub(super) ticks: Vec<(f64, String)>,
}

impl Scale {
    /// For a signed field: blue at −`limit`, the colour of the paper at zero, and red at +`limit`.
    /// The eleven bands are centred on the multiples of a fifth of the limit.
    pub fn diverging(label: impl Into<String>, limit: f64) -> Self {
        let tone = |band: i32| {
            PAPER.towards(if band < 0 { COLD } else { WARM }, f64::from(band.abs()) / 5.0)
        };
        let tick =
            |band: i32| ((f64::from(band) + 5.5) / 11.0, shortest(f64::from(band) * limit / 5.0));
        let is_short = (-5..=5).all(|band| tick(band).1.chars().count() <= 3);
        Self {
            label: label.into(),
            edges: linspace(-0.9 * limit..=0.9 * limit, 10),
            tones: (-5..=5).map(tone).collect(),
            ticks: if is_short {
                (-5..=5).map(tick).collect()
            } else {
                [-5, -3, 0, 3, 5].map(tick).into()
            },
        }
    }

    /// For a field of one sign: `bands` equal steps from the colour of the paper to violet.
    pub fn sequential(label: impl Into<String>, range: RangeInclusive<f64>, bands: usize) -> Self {
        let bands = bands.max(2);
        let bounds = linspace(range, bands + 1);
        let ticks =
            bounds.iter().enumerate().map(|(k, &bound)| (k as f64 / bands as f64, shortest(bound)));
        Self {
            label: label.into(),
            edges: bounds[1..bands].to_vec(),
            tones: linspace(0.0..=1.0, bands)
                .into_iter()
                .map(|depth| PAPER.towards(MUCH, depth))
                .collect(),
            ticks: ticks.step_by(bands.div_ceil(8)).collect(),
        }
    }
}
