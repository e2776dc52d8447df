//! Vecchia's approximation: put the observations in a row, and predict each from only the nearest
//! of those before it. It gives both a preconditioner and a likelihood at a cost linear in *p*.

use std::ops::Range;

use rayon::prelude::*;
use rstar::RTree;
use rstar::primitives::GeomWithData;

use crate::Observation;

/// The indices of a few observations, of which the last are predicted from all before them.
#[derive(Debug, Clone)]
pub(crate) struct Clique {
    pub(crate) members: Vec<usize>,
    /// How many of the members only serve to predict the others.
    pub(crate) given: usize,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Plan {
    /// So many observations at the head of the row make one clique, in which nothing is neglected.
    pub(crate) exact: usize,
    /// Each later one is predicted from about so many.
    pub(crate) neighbours: usize,
    /// Of the later places, an even sample of at most so many is predicted.
    pub(crate) sample: usize,
}

impl Plan {
    pub(crate) fn cliques(&self, observations: &[Observation]) -> Vec<Clique> {
        let places = shuffled_places(observations);
        let point = |rank: usize| -> [f64; 3] {
            observations[places[rank].start].site().position.point.into()
        };
        let (mut head, mut start) = (Vec::new(), 0);
        while start < places.len() && head.len() < self.exact {
            head.extend(places[start].clone());
            start += 1;
        }
        let stride = (places.len() - start).div_ceil(self.sample).max(1);
        let mut cliques = vec![Clique { members: head, given: 0 }];

        // Each tree holds twice as many places as the last, so that half of any search is of use.
        while start < places.len() {
            let end = (2 * start + 1).min(places.len());
            let tree = RTree::bulk_load(
                (0..end).map(|rank| GeomWithData::new(point(rank), rank)).collect(),
            );
            let clique = |rank: usize| {
                let mut members = Vec::with_capacity(self.neighbours + 6);
                for other in tree.nearest_neighbor_iter(point(rank)) {
                    if members.len() >= self.neighbours {
                        break;
                    } else if other.data < rank {
                        members.extend(places[other.data].clone());
                    }
                }
                let given = members.len();
                members.extend(places[rank].clone());
                Clique { members, given }
            };
            cliques.par_extend((start..end).into_par_iter().step_by(stride).map(clique));
            start = end;
        }
        cliques
    }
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
