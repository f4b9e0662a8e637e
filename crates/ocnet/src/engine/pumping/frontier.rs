//! The top level of a proof: an antichain search whose moves are letters and pumps.
//!
//! A node holds a cap on the counter of each state, which may be infinite. When all caps are, it
//! is just a support. A node with no accepting state ends a proof.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use ocnet_core::evidence::pumping::Part;
use ocnet_core::{Letter, StateId};
use rustc_hash::FxHashMap;

use super::algebra::{Algebra, Domain};
use super::interval::{Entry, Row};
use super::parts::PartId;
use crate::work::budget::{Budget, Stop};

pub(super) type NodeId = usize;

struct Node {
    place: Option<StateId>,
    caps: Row,
    /// The node and the part that led here.
    origin: Option<(NodeId, PartId)>,
    /// How many kept nodes were as small when this one came. Low ranks are tried sooner.
    rank: usize,
    letters_tried: usize,
    pumps_tried: usize,
    subsumed: bool,
}

/// A node's support, folded into 64 bits, and its size.
#[derive(Clone, Copy)]
struct Kept {
    bits: u64,
    size: usize,
    id: NodeId,
}

#[derive(Default)]
pub(super) struct Frontier {
    nodes: Vec<Node>,
    pub roots: Vec<NodeId>,
    /// The minimal nodes of each place.
    kept: FxHashMap<Option<StateId>, Vec<Kept>>,
    /// Pumps, and bodies whose power depends on the node.
    library: Vec<PartId>,
    letter_queue: BinaryHeap<Reverse<(usize, NodeId)>>,
    pump_queue: BinaryHeap<Reverse<(usize, NodeId)>>,
    /// Nodes that have been tried with the whole library.
    idle: Vec<NodeId>,
    /// Nodes that end a proof.
    goals: Vec<NodeId>,
    pub bytes: usize,
}

/// Whether every run of `low` is matched by one of `high`.
fn is_below(low: &[Entry], high: &[Entry]) -> bool {
    let mut high = high.iter();
    low.iter().all(|l| high.find(|h| h.state >= l.state).is_some_and(|h| h.state == l.state && h.gain >= l.gain))
}

impl Frontier {
    /// A search from the initial states, with counters of at most `cap`.
    pub fn new(algebra: &Algebra, cap: i128, budget: &mut Budget) -> Result<Self, Stop> {
        let mut frontier = Self::default();
        let initial = algebra.initial(cap);
        for place in algebra.places(&initial) {
            let root = frontier.insert(algebra, (place, &initial.net), None, budget)?;
            frontier.roots.push(root);
        }
        Ok(frontier)
    }

    /// The place of a node, and how many states it has.
    pub fn summary(&self, node: NodeId) -> (Option<StateId>, usize) {
        (self.nodes[node].place, self.nodes[node].caps.len())
    }

    /// Adds a pump, or the body of one, to the moves.
    pub fn learn(&mut self, part: PartId) {
        self.library.push(part);
        for id in std::mem::take(&mut self.idle) {
            self.queue_for_pumps(id);
        }
    }

    /// The parts of a proof that has not been handed out yet.
    pub fn take_proof(&mut self) -> Option<Vec<PartId>> {
        let origins = std::iter::successors(self.nodes[self.goals.pop()?].origin, |&(id, _)| self.nodes[id].origin);
        let mut sequence: Vec<PartId> = origins.map(|(_, part)| part).collect();
        sequence.reverse();
        Some(sequence)
    }

    /// The smallest node that has a letter left to try, with that letter.
    pub fn next_letter(&mut self, algebra: &mut Algebra) -> Option<(NodeId, PartId)> {
        while let Some(&Reverse((_, id))) = self.letter_queue.peek() {
            let node = &mut self.nodes[id];
            if !node.subsumed && node.letters_tried < algebra.net.net().letter_count() {
                node.letters_tried += 1;
                return Some((id, algebra.parts.add(Part::Letter(Letter::new(node.letters_tried - 1)))));
            }
            self.letter_queue.pop();
        }
        None
    }

    /// The untried pair of a node and a pump with the least product of their ranks.
    pub fn next_pump(&mut self) -> Option<(NodeId, PartId)> {
        while let Some(Reverse((_, id))) = self.pump_queue.pop() {
            let node = &mut self.nodes[id];
            if !node.subsumed {
                let part = self.library[node.pumps_tried];
                node.pumps_tried += 1;
                self.queue_for_pumps(id);
                return Some((id, part));
            }
        }
        None
    }

    fn queue_for_pumps(&mut self, id: NodeId) {
        let node = &self.nodes[id];
        if node.pumps_tried == self.library.len() {
            self.idle.push(id);
        } else if !node.subsumed {
            self.pump_queue.push(Reverse(((node.rank + 1).saturating_mul(node.pumps_tried + 1), id)));
        }
    }

    /// Goes from a node through a part. Gives the nodes reached, or smaller ones.
    pub fn advance(
        &mut self,
        algebra: &mut Algebra,
        (from, part): (NodeId, PartId),
        budget: &mut Budget,
    ) -> Result<Vec<NodeId>, Stop> {
        budget.tick(150)?;
        let places = algebra.places_after(part, self.nodes[from].place, budget)?;
        if places.is_empty() {
            return Ok(Vec::new());
        }
        let caps = algebra.apply(part, &self.nodes[from].caps, budget)?;
        if caps.iter().any(|entry| algebra.heavens[entry.state.index()]) {
            return Ok(Vec::new());
        }
        places.into_iter().map(|place| self.insert(algebra, (place, &caps), Some((from, part)), budget)).collect()
    }

    /// Goes from a node through a pump, or through the pump of a body if that kills a run.
    pub fn pump(
        &mut self,
        algebra: &mut Algebra,
        (from, part): (NodeId, PartId),
        budget: &mut Budget,
    ) -> Result<Vec<NodeId>, Stop> {
        if let Part::Pump(_) = algebra.parts.get(part) {
            return self.advance(algebra, (from, part), budget);
        }
        let node = &self.nodes[from];
        let domain = Domain { net: node.caps.clone(), ..algebra.domain([], node.place) };
        match algebra.pump(part, &domain, budget)? {
            Some(pump) => self.advance(algebra, (from, pump), budget),
            None => Ok(Vec::new()),
        }
    }

    fn insert(
        &mut self,
        algebra: &Algebra,
        (place, caps): (Option<StateId>, &[Entry]),
        origin: Option<(NodeId, PartId)>,
        budget: &mut Budget,
    ) -> Result<NodeId, Stop> {
        let bits = caps.iter().fold(0, |bits, entry| bits | 1 << (entry.state.index() % 64));
        let (kept, nodes) = (self.kept.entry(place).or_default(), &mut self.nodes);
        for chunk in kept.chunks(64) {
            let mut compared = 0;
            let mut rivals = chunk.iter().filter(|k| k.bits & !bits == 0 && k.size <= caps.len());
            let below = rivals.by_ref().inspect(|_| compared += 1).find(|k| is_below(&nodes[k.id].caps, caps));
            budget.tick(chunk.len() + compared * (10 + caps.len()))?;
            if let Some(below) = below {
                return Ok(below.id);
            }
        }
        budget.tick(200 + 4 * kept.len() + 10 * caps.len())?;
        kept.retain(|k| {
            nodes[k.id].subsumed = bits & !k.bits == 0 && is_below(caps, &nodes[k.id].caps);
            !nodes[k.id].subsumed
        });
        let (id, size) = (nodes.len(), caps.len());
        let rank = kept.iter().filter(|k| k.size <= size).count();
        kept.push(Kept { bits, size, id });
        nodes.push(Node {
            place,
            caps: caps.to_vec(),
            origin,
            rank,
            letters_tried: 0,
            pumps_tried: 0,
            subsumed: false,
        });
        self.bytes += 2 * size_of::<Node>() + size_of_val(caps);
        self.letter_queue.push(Reverse((size, id)));
        self.queue_for_pumps(id);
        let counts = algebra.environment.as_ref().zip(place).is_none_or(|(e, place)| e.net().is_accepting(place));
        if counts && !caps.iter().any(|entry| algebra.net.net().is_accepting(entry.state)) {
            self.goals.push(id);
        }
        Ok(id)
    }
}
