//! Vecchia's approximation: put the observations in a row, and predict each from only the nearest
//! of those before it. It gives both a preconditioner and a likelihood at a cost linear in *p*.

use std::ops::Range;

use nalgebra::Vector3;
use rayon::prelude::*;
use rstar::RTree;
use rstar::primitives::GeomWithData;

use crate::Observation;
use crate::position::Geometry;
use crate::region::{Region, Target};

/// The indices of a few observations, of which the last are predicted from all before them.
#[derive(Debug, Clone)]
pub(crate) struct Clique {
    pub(crate) members: Vec<usize>,
    /// How many of the members only serve to predict the others.
    pub(crate) given: usize,
}

/// Each number counts observations.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Plan {
    /// So many at the head of the row make one clique, in which nothing is neglected.
    pub(crate) head: usize,
    /// The rest come in compact groups of at most about this many, which share one factorisation.
    pub(crate) group: usize,
    /// Each group is predicted from about so many.
    pub(crate) neighbours: usize,
    /// If the rest are more than this, only an even sample of the groups is predicted.
    pub(crate) sample: usize,
}

/// The places in the row so far, each with its rank in it.
type Tree = RTree<GeomWithData<[f64; 3], usize>>;

impl Plan {
    pub(crate) fn cliques(&self, observations: &[Observation]) -> Vec<Clique> {
        let places = shuffled_places(observations);
        let position = |place: usize| observations[places[place].start].site().position;
        let mut row: Vec<Target> =
            (0..places.len()).map(|k| Target::new(k, &position(k))).collect();
        let (mut head, mut start) = (Vec::new(), 0);
        while start < places.len() && head.len() < self.head.max(1) {
            head.extend(places[start].clone());
            start += 1;
        }
        if head.is_empty() {
            return Vec::new();
        }
        let stride = (observations.len() - head.len()).div_ceil(self.sample).max(1);
        let places_in_a_group = (self.group * places.len() / observations.len()).max(1);
        let mut cliques = vec![Clique { members: head, given: 0 }];

        // Each sweep over the map leaves it four times as densely covered. They are counted back
        // from the last, for a thin sweep's groups would be too wide for their neighbours to fill.
        while start < places.len() {
            let mut end = places.len();
            while end / 4 >= 2 * start {
                end /= 4;
            }
            let mut groups = Vec::new();
            divide(
                &mut row[start..end],
                start,
                position(0).geometry,
                places_in_a_group,
                &mut groups,
            );
            let entries = row[..end].iter().zip(0..);
            let tree = Tree::bulk_load(
                entries.map(|(place, rank)| GeomWithData::new(place.point.into(), rank)).collect(),
            );
            let clique = |group: Range<usize>| {
                let at = |rank: usize| places[row[rank].index].clone();
                let mut members = Vec::new();
                for rank in self.earlier_by_distance(&tree, &row, &group) {
                    if members.len() < self.neighbours {
                        members.extend(at(rank));
                    }
                }
                let given = members.len();
                members.extend(group.flat_map(at));
                Clique { members, given }
            };
            cliques.par_extend(groups.into_par_iter().step_by(stride).map(clique));
            start = end;
        }
        cliques
    }

    /// The ranks of earlier places around a group, in order of their distance from any of it.
    fn earlier_by_distance(&self, tree: &Tree, row: &[Target], group: &Range<usize>) -> Vec<usize> {
        let earlier = |point: Vector3<f64>, count: usize| {
            let ranks = tree.nearest_neighbor_iter(point.into()).map(|entry| entry.data);
            ranks.filter(|&rank| rank < group.start).take(count.min(group.start))
        };
        let points = || row[group.clone()].iter().map(|place| place.point);
        let centre = points().sum::<Vector3<f64>>() / group.len() as f64;
        // A crowd near the centre must not leave an outlying member with no neighbour at all.
        let mut ranks: Vec<usize> = points().flat_map(|point| earlier(point, 1)).collect();
        ranks.extend(earlier(centre, self.neighbours * 5 / 4));
        ranks.sort_unstable();
        ranks.dedup();
        ranks.sort_by_cached_key(|&rank| {
            // The bits of positive numbers are in their order.
            points().map(|point| (point - row[rank].point).norm_squared().to_bits()).min()
        });
        ranks
    }
}

/// Sorts places, whose ranks begin at `start`, into compact groups, and lists the ranks of each.
fn divide(
    places: &mut [Target],
    start: usize,
    geometry: Geometry,
    largest: usize,
    groups: &mut Vec<Range<usize>>,
) {
    if places.len() <= largest {
        return groups.push(start..start + places.len());
    }
    let [first, second] = Region::around(places, geometry).halve(places);
    divide(first, start, geometry, largest, groups);
    divide(second, start + first.len(), geometry, largest, groups);
}

/// The runs of observations that share a position, in a scrambled but repeatable order. The first
/// few are then far apart and carry the large scales, and the later ones fill in the detail.
fn shuffled_places(observations: &[Observation]) -> Vec<Range<usize>> {
    /// A height and two components of wind.
    const MOST_AT_ONE_PLACE: usize = 3;
    let runs = observations.chunk_by(|a, b| a.site().position.point == b.site().position.point);
    let mut places: Vec<Range<usize>> = Vec::new();
    for run in runs.flat_map(|run| run.chunks(MOST_AT_ONE_PLACE)) {
        let start = places.last().map_or(0, |last| last.end);
        places.push(start..start + run.len());
    }
    places.sort_by_cached_key(|place| scramble(place.start as u64));
    places
}

fn scramble(number: u64) -> u64 {
    const GOLDEN_RATIO: u64 = 0x9E37_79B9_7F4A_7C15;
    (0..3).fold(number, |bits, _| (bits ^ (bits >> 29)).wrapping_mul(GOLDEN_RATIO))
}
