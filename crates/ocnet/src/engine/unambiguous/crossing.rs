//! The shortest word on which a path takes the counter past a limit.
//!
//! With binary effects it may have 10¹⁸ letters. Its length is the first that a one-letter net
//! accepts, so the simulation that jumps finds it.

use num_bigint::BigInt;
use ocnet_core::{Letter, Word};

use crate::graph::{Edge, Graph};
use crate::rays::{Rules, Simulation};
use crate::work::budget::{Budget, Stop};

/// Which limit a path is to cross.
#[derive(Clone, Copy)]
pub(super) enum Limit {
    /// An accepting path that takes the counter below zero.
    Floor,
    /// An accepting run that takes it above this bound.
    Ceiling(u128),
}

/// A shortest word with such a path from `counter`, unless there is none of at most `longest` letters.
pub(super) fn shortest_crossing(
    graph: &Graph,
    counter: u128,
    limit: Limit,
    longest: Option<&BigInt>,
    budget: &mut Budget,
) -> Result<Option<Word<Letter>>, Stop> {
    // Three copies of each node: before the crossing, just across, and after it.
    let count = graph.len();
    let initial = graph.initial.iter().flat_map(|&node| [node, count + node]).collect();
    let accepting = [&vec![false; count][..], &graph.accepting, &graph.accepting].concat();
    let layered = Graph::build(initial, accepting, budget, |node, edges| {
        for edge in graph.edges(node % count) {
            let effect = if let Limit::Floor = limit { 0 } else { edge.effect };
            match node / count {
                0 => edges.extend([*edge, edge.to(count + edge.target())]),
                _ => edges.push(Edge::new(edge.letter, 2 * count + edge.target(), effect)),
            }
        }
    })?;
    let (sign, start, across) = match limit {
        Limit::Ceiling(bound) => (1, counter, BigInt::from(bound) + 1),
        // Effects are turned round. A shortest path has no cycle that rises, so it rises by less than `room`.
        Limit::Floor => {
            let room = graph.all_edges().iter().map(|edge| edge.effect.max(0) as u128).sum::<u128>();
            (-1, room, BigInt::from(room) + counter + 1)
        }
    };
    let rules = Rules { sign, gate: Some((count..2 * count, across)), ..Rules::UNBOUNDED };
    let path = Simulation::new(&layered, rules, start, budget)?.first_accepting(longest, budget)?;
    Ok(path.map(|path| path.steps.map(|step| step.letter)))
}
