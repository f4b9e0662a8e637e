//! Following a rejected word through the top-level search, with a pump in place of any repeat.

use std::collections::BTreeMap;

use super::algebra::Algebra;
use super::frontier::{Frontier, NodeId};
use super::mining::{Reading, Repeat};
use super::parts::PartId;
use crate::work::budget::{Budget, Stop};

/// The most nodes that go on from one position of the word, for each place and in all.
const BEAM_FOR_PLACE: usize = 4;
const BEAM: usize = 64;

pub(super) struct Trail {
    parts: Vec<PartId>,
    /// By their starts, last first.
    repeats: Vec<Repeat>,
    /// The nodes at the positions still ahead.
    ahead: BTreeMap<usize, Vec<NodeId>>,
}

impl Trail {
    pub fn new(Reading { parts, mut repeats }: Reading, frontier: &Frontier) -> Self {
        repeats.sort_by_key(|repeat| std::cmp::Reverse(repeat.start));
        Self { parts, repeats, ahead: BTreeMap::from([(0, frontier.roots.clone())]) }
    }

    /// Takes the nodes of one position through one repeat or part. Says whether the word has ended.
    pub fn step(&mut self, algebra: &mut Algebra, frontier: &mut Frontier, budget: &mut Budget) -> Result<bool, Stop> {
        let Some((&position, nodes)) = self.ahead.first_key_value().filter(|(at, _)| **at < self.parts.len()) else {
            return Ok(true);
        };
        let repeat = self.repeats.last().filter(|repeat| repeat.start == position);
        let mut reached = Vec::new();
        for node in smallest(nodes, frontier) {
            reached.extend(match repeat {
                Some(repeat) => frontier.pump(algebra, (node, repeat.body), budget)?,
                None => frontier.advance(algebra, (node, self.parts[position]), budget)?,
            });
        }
        self.ahead.entry(repeat.map_or(position + 1, |repeat| repeat.end)).or_default().extend(reached);
        if repeat.is_some() {
            self.repeats.pop();
        } else {
            self.ahead.pop_first();
        }
        Ok(false)
    }
}

fn smallest(nodes: &[NodeId], frontier: &Frontier) -> Vec<NodeId> {
    let mut nodes: Vec<_> = nodes.iter().map(|&node| (frontier.summary(node), node)).collect();
    nodes.sort_unstable();
    nodes.dedup();
    let places = nodes.chunk_by(|((a, _), _), ((b, _), _)| a == b);
    places.flat_map(|same| same.iter().take(BEAM_FOR_PLACE)).map(|&(_, node)| node).take(BEAM).collect()
}
