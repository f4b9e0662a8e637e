//! Counters that move in strides.
//!
//! If each cycle of a net changes the counter by a multiple of m, sets of counters are full of gaps,
//! and no interval holds two of them. So the search gets a net whose states also hold the counter
//! modulo m, and whose values count whole strides. That is exact for any m.

use num_integer::Integer;
use rustc_hash::FxHashMap;

use super::graph::{Edge, Effect, Graph};
use crate::graph::Components;
use crate::work::budget::{Budget, Stop};

/// The net of residues may be this many times as large as the net, and this much larger still.
const MOST_GROWTH: usize = 8;
const MOST_EXTRA: usize = 1000;

/// What the states of a net of residues stand for.
#[derive(Debug)]
pub(super) struct Residues {
    pub stride: u64,
    /// A state of the net, and a counter modulo the stride.
    pub nodes: Vec<(u32, u64)>,
}

/// The forward graph of the residues that runs from `counter` reach, if some stride suits the net.
pub(super) fn strided(graph: &Graph, counter: u128, budget: &mut Budget) -> Result<Option<(Graph, Residues)>, Stop> {
    if graph.has_refills() {
        return Ok(None);
    }
    let own = strides(graph, budget)?;
    // A common multiple suits every component. A common divisor has fewer residues.
    let multiple = own.iter().try_fold(1, |all: u64, &stride| (all / all.gcd(&stride)).checked_mul(stride));
    let divisor = own.iter().fold(0, |all, stride| stride.gcd(&all));
    budget.tick(100 * MOST_GROWTH * graph.size())?;
    Ok(multiple
        .into_iter()
        .chain([divisor])
        .filter(|&stride| stride > 1)
        .find_map(|stride| unfold(graph, counter, stride)))
}

/// For each component whose cycles change the counter, the common divisor of their effects.
fn strides(graph: &Graph, budget: &mut Budget) -> Result<Vec<u64>, Stop> {
    let targets = |state: usize| graph.edges(state as u32).iter().map(|edge| edge.target as usize);
    let components = Components::search(graph.states(), targets, budget)?;
    // The effect of some path to each state, from one state of its component.
    let mut potential = vec![None; graph.states()];
    let stride = |component| {
        let (root, mut stride) = (components.members(component).next()?, 0i128);
        potential[root] = Some(0);
        let mut open = vec![(root, 0)];
        while let Some((state, here)) = open.pop() {
            for (edge, effect) in graph.moves(state as u32) {
                let (target, Effect::Add(effect)) = (edge.target as usize, effect) else { continue };
                let there = here + i128::from(effect);
                match potential[target] {
                    _ if components.of(target) != component => {}
                    Some(known) => stride = stride.gcd(&(there - known)),
                    None => {
                        potential[target] = Some(there);
                        open.push((target, there));
                    }
                }
            }
        }
        u64::try_from(stride).ok().filter(|&stride| stride > 0)
    };
    Ok((0..components.len()).filter_map(stride).collect())
}

fn unfold(graph: &Graph, counter: u128, stride: u64) -> Option<(Graph, Residues)> {
    let residue = (counter % u128::from(stride)) as u64;
    let mut nodes: Vec<_> = graph.initial.iter().map(|&state| (state, residue)).collect();
    let mut numbers: FxHashMap<_, _> = nodes.iter().copied().zip(0..).collect();
    let (mut moves, mut size) = (Vec::new(), 0);
    while let Some(&(state, residue)) = nodes.get(moves.len()) {
        let step = |(edge, effect): (Edge, Effect)| {
            let Effect::Add(effect) = effect else { unreachable!("a net with refills has no stride") };
            let (strides, residue) = (i128::from(residue) + i128::from(effect)).div_mod_floor(&stride.into());
            let target = *numbers.entry((edge.target, residue as u64)).or_insert_with_key(|&node| {
                nodes.push(node);
                nodes.len() as u32 - 1
            });
            (Edge { target, ..edge }, strides as i64)
        };
        moves.push(graph.moves(state).map(step).collect::<Vec<_>>());
        size += 1 + graph.edges(state).len();
        if size > MOST_GROWTH * graph.size() + MOST_EXTRA {
            return None;
        }
    }
    let accepting = nodes.iter().map(|&(state, _)| graph.accepting[state as usize]).collect();
    let initial = (0..graph.initial.len() as u32).collect();
    Some((Graph::from_moves(graph.letters, initial, accepting, &moves), Residues { stride, nodes }))
}
