//! Reading ahead. On a large arena nearly every edge misses the cache, and each step would wait for its own
//! misses. These loops read what a batch of steps will need, with no branch on it, so the misses overlap.

use std::hint::black_box;

use smallvec::SmallVec;

use super::{Amount, Arena, BATCH, Edge, Entry, LARGE_ARENA, Node, STAYS, Solver};

/// The processor reads ahead by itself along a longer list.
const MOST_EDGES: usize = 8;

type Nodes = SmallVec<[Node; BATCH * MOST_EDGES]>;

/// Reads `nodes`, their `edges` and the far ends, and gives those.
fn fetch<'a, N>(entries: &[Entry<N>], nodes: &[Node], edges: impl Fn(Node) -> &'a [Edge]) -> Nodes {
    let ranks = |nodes: &[Node]| nodes.iter().fold(0, |all, &node| all ^ entries[node as usize].rank);
    let lists: SmallVec<[_; 2 * BATCH]> = nodes.iter().map(|&node| edges(node)).collect();
    black_box(ranks(nodes) ^ lists.iter().filter_map(|list| list.first()).fold(0, |all, edge| all ^ edge.node));
    let mut ends = Nodes::new();
    lists.iter().for_each(|list| list.iter().take(MOST_EDGES).for_each(|edge| ends.push(edge.node)));
    black_box(ranks(&ends));
    ends
}

/// Reads what settling `nodes` will need: their sources, and the sources of those that may be settled in turn.
pub(super) fn fetch_to_settle<N>(arena: &Arena, entries: &[Entry<N>], nodes: impl Iterator<Item = Node>) {
    if entries.len() >= LARGE_ARENA {
        let mut sources = fetch(entries, &Nodes::from_iter(nodes), |node| arena.entering(node));
        sources.retain(|&mut node| entries[node as usize].rank != STAYS && !entries[node as usize].is_settled);
        fetch(entries, &sources, |node| arena.entering(node));
    }
}

impl<N: Amount> Solver<'_, N> {
    pub(super) fn fetch_leaving(&self, nodes: impl Iterator<Item = Node>) {
        if self.entries.len() >= LARGE_ARENA {
            fetch(&self.entries, &Nodes::from_iter(nodes), |node| self.arena.leaving(node));
        }
    }

    /// Reads the sources of `nodes`, and the edges of those that will have to count their ways to stay.
    pub(super) fn fetch_to_press(&self, nodes: &[Node]) {
        if self.entries.len() >= LARGE_ARENA {
            let mut sources = fetch(&self.entries, nodes, |node| self.arena.entering(node));
            let must_count =
                |entry: &Entry<N>| entry.is_controlled && entry.rank == STAYS && entry.counted != self.round;
            sources.retain(|&mut node| must_count(self.at(node)));
            fetch(&self.entries, &sources, |node| self.arena.leaving(node));
        }
    }
}
