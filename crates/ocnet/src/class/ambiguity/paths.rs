//! Structural ambiguity, by breadth-first search over the pairs of nodes that one word reaches.
//!
//! In a trim graph, two paths that have parted make it ambiguous once they meet again or both accept.

use rustc_hash::FxHashMap;

use super::TwoRuns;
use crate::graph::{Edge, Graph, HOP, Path, make_room};
use crate::work::budget::{Budget, Stop};

/// Up to so many nodes, a bit for each pair is quicker than a hash table.
const DENSE_NODES: usize = 1 << 12;

enum Seen {
    Dense(usize, Vec<u64>),
    Sparse(FxHashMap<(u32, u32), ()>),
}

impl Seen {
    fn insert(&mut self, [p, q]: [usize; 2], budget: &mut Budget) -> Result<bool, Stop> {
        let (low, high) = (p.min(q), p.max(q));
        Ok(match self {
            Seen::Dense(nodes, bits) => {
                let (word, bit) = (&mut bits[(low * *nodes + high) / 64], 1 << ((low * *nodes + high) % 64));
                std::mem::replace(word, *word | bit) & bit == 0
            }
            Seen::Sparse(pairs) => {
                make_room(pairs, budget)?;
                budget.tick(2 * HOP)?;
                pairs.insert((low as u32, high as u32), ()).is_none()
            }
        })
    }
}

/// The pairs of edges with one letter that leave two nodes.
pub(super) fn edge_pairs(graph: &Graph, [p, q]: [usize; 2]) -> impl Iterator<Item = [&Edge; 2]> {
    graph.edges(p).chunk_by(|a, b| a.letter == b.letter).flat_map(move |own| {
        let theirs = graph.edges_on(q, own[0].letter);
        own.iter().flat_map(move |a| theirs.iter().map(move |b| [a, b]))
    })
}

pub(super) fn search(graph: &Graph, budget: &mut Budget) -> Result<Option<TwoRuns>, Stop> {
    let nodes = graph.len();
    let mut seen = if nodes <= DENSE_NODES {
        Seen::Dense(nodes, vec![0; nodes * nodes / 64 + 1])
    } else {
        Seen::Sparse(FxHashMap::default())
    };
    // Each pair, and the position of the pair before it. An initial pair comes after itself.
    let mut queue: Vec<([u32; 2], usize)> = Vec::new();
    let both_accept = |[p, q]: [usize; 2]| p != q && graph.accepting[p] && graph.accepting[q];
    for (index, &p) in graph.initial.iter().enumerate() {
        for &q in &graph.initial[index..] {
            budget.tick(HOP)?;
            seen.insert([p, q], budget)?;
            queue.push(([p as u32, q as u32], queue.len()));
            if both_accept([p, q]) {
                return finish(graph, &queue, queue.len() - 1, None, budget);
            }
        }
    }
    let mut done = 0;
    while let Some(&(pair, _)) = queue.get(done) {
        let pair = pair.map(|node| node as usize);
        budget.tick(2 * HOP + graph.edges(pair[0]).len())?;
        for [a, b] in edge_pairs(graph, pair) {
            budget.tick(HOP)?;
            let next = [a.target(), b.target()];
            if both_accept(next) || next[0] == next[1] && !std::ptr::eq(a, b) {
                return finish(graph, &queue, done, Some([a, b]), budget);
            } else if seen.insert(next, budget)? {
                queue.push((next.map(|node| node as u32), done));
            }
        }
        done += 1;
    }
    Ok(None)
}

/// The two paths to the pair at `index`, then over `last`, and on to acceptance if they have met.
fn finish(
    graph: &Graph,
    queue: &[([u32; 2], usize)],
    mut index: usize,
    last: Option<[&Edge; 2]>,
    budget: &mut Budget,
) -> Result<Option<TwoRuns>, Stop> {
    let pair = |index: usize| queue[index].0.map(|node| node as usize);
    let leaving = |edges: [&Edge; 2], [p, q]: [usize; 2]| [edges[0].leaving(p), edges[1].leaving(q)];
    let rest = last.map_or(Ok(Vec::new()), |edges| graph.completion(edges[0].target(), budget))?;
    let mut steps: Vec<_> = last.map(|edges| leaving(edges, pair(index))).into_iter().collect();
    while queue[index].1 != index {
        let before = queue[index].1;
        let edges = edge_pairs(graph, pair(before)).find(|edges| edges.map(Edge::target) == pair(index));
        steps.push(leaving(edges.expect("the pair was reached from the one before"), pair(before)));
        index = before;
    }
    let path = |side: usize| {
        let steps = steps.iter().rev().map(|step| step[side]).chain(rest.iter().copied());
        Path { start: pair(index)[side], steps: steps.collect() }
    };
    Ok(Some(TwoRuns([0, 1].map(path))))
}
