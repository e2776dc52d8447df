//! Cutting lines at the edge of a plot, which plotters would bend along it.

use super::Point;

/// A rectangle with sides along the axes.
#[derive(Debug, Clone, Copy)]
pub(super) struct Window {
    pub(super) low: Point,
    pub(super) high: Point,
}

impl Window {
    /// A whole plot, in fractions of its axes, with a hair to spare for data on its edge.
    pub(super) const PLOT: Self = Self { low: (-1e-9, -1e-9), high: (1.0 + 1e-9, 1.0 + 1e-9) };

    /// The part of the plot that lies between two corners.
    pub(super) fn between(a: Point, b: Point) -> Self {
        Self {
            low: Self::PLOT.clamp((a.0.min(b.0), a.1.min(b.1))),
            high: Self::PLOT.clamp((a.0.max(b.0), a.1.max(b.1))),
        }
    }

    pub(super) fn contains(&self, point: Point) -> bool {
        self.clamp(point) == point
    }

    pub(super) fn clamp(&self, (x, y): Point) -> Point {
        (x.clamp(self.low.0, self.high.0), y.clamp(self.low.1, self.high.1))
    }

    /// The stretches of a line that lie inside.
    pub(super) fn cut(&self, line: &[Point]) -> Vec<Vec<Point>> {
        let mut stretches: Vec<Vec<Point>> = Vec::new();
        for pair in line.windows(2) {
            let Some([from, to]) = self.cut_segment(pair[0], pair[1]) else { continue };
            match stretches.last_mut() {
                Some(stretch) if stretch.last() == Some(&from) => stretch.push(to),
                _ => stretches.push(vec![from, to]),
            }
        }
        stretches
    }

    /// Narrows the segment's parameter from [0, 1] to the part within each pair of sides.
    fn cut_segment(&self, from: Point, to: Point) -> Option<[Point; 2]> {
        let (mut enter, mut leave) = (0.0_f64, 1.0_f64);
        for (start, end, low, high) in
            [(from.0, to.0, self.low.0, self.high.0), (from.1, to.1, self.low.1, self.high.1)]
        {
            if start.max(end) < low || start.min(end) > high {
                return None;
            }
            if start != end {
                let (a, b) = ((low - start) / (end - start), (high - start) / (end - start));
                (enter, leave) = (enter.max(a.min(b)), leave.min(a.max(b)));
            }
        }
        let at = |t: f64| (from.0 * (1.0 - t) + to.0 * t, from.1 * (1.0 - t) + to.1 * t);
        (enter < leave).then(|| [at(enter), at(leave)])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_that_leaves_and_returns_becomes_two() {
        let window = Window { low: (0.0, 0.0), high: (1.0, 1.0) };
        let stretches = window.cut(&[(0.0, 0.0), (0.25, 0.5), (0.5, 1.5), (1.0, 0.5)]);
        assert_eq!(
            stretches,
            [vec![(0.0, 0.0), (0.25, 0.5), (0.375, 1.0)], vec![(0.75, 1.0), (1.0, 0.5)]]
        );
    }

    #[test]
    fn a_line_that_passes_a_corner_is_dropped() {
        assert!(Window::PLOT.cut(&[(0.9, 1.5), (1.5, 0.9)]).is_empty());
    }
}
