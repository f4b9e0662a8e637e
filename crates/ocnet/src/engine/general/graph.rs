//! A net as the search walks it: forwards or backwards, packed, and without useless states.

use std::ops::Range;

use ocnet_core::{Net, Problem};

use crate::work::budget::{Budget, Stop};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Direction {
    Forward,
    Backward,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Edge {
    pub letter: u32,
    pub target: u32,
}

/// What an edge does to the counter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Effect {
    Add(i64),
    Refill,
}

/// Backwards, transitions are turned round with their effects unchanged, and initial and accepting
/// states swap roles.
#[derive(Debug)]
pub(super) struct Graph {
    pub letters: usize,
    pub initial: Vec<u32>,
    pub accepting: Vec<bool>,
    /// The states from which no path leads to an accepting one.
    pub useless: Vec<u32>,
    pub norm: u64,
    first: Vec<u32>,
    edges: Vec<Edge>,
    /// One for each edge, or none at all when all are 0.
    effects: Vec<i64>,
    /// One for each edge, or none at all when no edge is a refill.
    refills: Vec<bool>,
}

impl Graph {
    pub fn states(&self) -> usize {
        self.accepting.len()
    }

    pub fn size(&self) -> usize {
        self.states() + self.edges.len()
    }

    #[inline]
    fn range(&self, state: u32) -> Range<usize> {
        self.first[state as usize] as usize..self.first[state as usize + 1] as usize
    }

    /// The edges that leave `state`. Forwards, they are sorted by letter.
    #[inline]
    pub fn edges(&self, state: u32) -> &[Edge] {
        &self.edges[self.range(state)]
    }

    /// The edges that leave `state`, with their effects.
    #[inline]
    pub fn moves(&self, state: u32) -> impl Iterator<Item = (Edge, Effect)> {
        let effect = |i| match self.refills.get(i) {
            Some(true) => Effect::Refill,
            _ => Effect::Add(self.effects.get(i).copied().unwrap_or(0)),
        };
        self.range(state).map(move |i| (self.edges[i], effect(i)))
    }

    pub fn has_refills(&self) -> bool {
        !self.refills.is_empty()
    }

    /// For each letter, what `pack` makes of the source, effect and target of its edges.
    pub fn by_letter<T>(&self, pack: impl Fn(u32, Effect, u32) -> Option<T>) -> Vec<Vec<T>> {
        let mut lists: Vec<_> = (0..self.letters).map(|_| Vec::new()).collect();
        for source in 0..self.states() as u32 {
            for (edge, effect) in self.moves(source) {
                lists[edge.letter as usize].extend(pack(source, effect, edge.target));
            }
        }
        lists
    }

    fn forward(net: &Net) -> Self {
        let (mut first, mut edges) = (Vec::with_capacity(net.state_count() + 1), Vec::new());
        let mut effects = Vec::with_capacity(if net.norm() == 0 { 0 } else { net.transition_count() });
        edges.reserve_exact(net.transition_count());
        first.push(0);
        for moves in net.states().map(|state| net.moves_from(state)) {
            edges.extend(
                moves.iter().map(|m| Edge { letter: m.letter.index() as u32, target: m.target.index() as u32 }),
            );
            if net.norm() != 0 {
                effects.extend(moves.iter().map(|m| m.effect));
            }
            first.push(edges.len() as u32);
        }
        let refills = if net.has_refills() { net.transitions().map(|t| t.refill).collect() } else { Vec::new() };
        Self {
            letters: net.letter_count(),
            initial: net.initial().iter().map(|state| state.index() as u32).collect(),
            accepting: net.states().map(|state| net.is_accepting(state)).collect(),
            useless: Vec::new(),
            norm: net.norm(),
            first,
            edges,
            effects,
            refills,
        }
    }

    fn reversed(&self) -> Self {
        let mut first = vec![0u32; self.states() + 1];
        for edge in &self.edges {
            first[edge.target as usize] += 1;
        }
        for state in 0..self.states() {
            first[state + 1] += first[state];
        }
        let (mut edges, mut effects) = (vec![Edge::default(); self.edges.len()], vec![0; self.effects.len()]);
        let mut refills = vec![false; self.refills.len()];
        for source in (0..self.states() as u32).rev() {
            for (edge, effect) in self.moves(source) {
                let slot = &mut first[edge.target as usize];
                *slot -= 1;
                edges[*slot as usize] = Edge { letter: edge.letter, target: source };
                match effect {
                    Effect::Add(0) => {}
                    Effect::Add(effect) => effects[*slot as usize] = effect,
                    Effect::Refill => refills[*slot as usize] = true,
                }
            }
        }
        let mut accepting = vec![false; self.states()];
        self.initial.iter().for_each(|&state| accepting[state as usize] = true);
        let initial = (0..self.states() as u32).filter(|&state| self.accepting[state as usize]).collect();
        Self { initial, accepting, useless: Vec::new(), first, edges, effects, refills, ..*self }
    }

    fn unreachable(&self) -> Vec<u32> {
        let mut seen = vec![false; self.states()];
        self.initial.iter().for_each(|&state| seen[state as usize] = true);
        let mut queue = self.initial.clone();
        let mut done = 0;
        while done < queue.len() && queue.len() < self.states() {
            for edge in self.edges(queue[done]) {
                if !std::mem::replace(&mut seen[edge.target as usize], true) {
                    queue.push(edge.target);
                }
            }
            done += 1;
        }
        (0..self.states() as u32).filter(|&state| !seen[state as usize]).collect()
    }

    /// Useless states in a macrostate accept nothing, and only hide that it is below another.
    fn trim(&mut self) {
        if self.useless.is_empty() {
            return;
        }
        let mut useful = vec![true; self.states()];
        self.useless.iter().for_each(|&state| useful[state as usize] = false);
        self.initial.retain(|&state| useful[state as usize]);
        let mut kept = 0;
        for state in 0..self.states() {
            let range = self.range(state as u32);
            self.first[state] = kept as u32;
            for i in range {
                if useful[self.edges[i].target as usize] {
                    self.edges[kept] = self.edges[i];
                    if !self.effects.is_empty() {
                        self.effects[kept] = self.effects[i];
                    }
                    if self.has_refills() {
                        self.refills[kept] = self.refills[i];
                    }
                    kept += 1;
                }
            }
        }
        self.first[useful.len()] = kept as u32;
        self.edges.truncate(kept);
    }

    fn both_ways(net: &Net, budget: &mut Budget) -> Result<[Self; 2], Stop> {
        let size = net.state_count() + net.transition_count();
        budget.reserve(size * if net.norm() == 0 { 16 } else { 32 })?;
        let mut forward = Self::forward(net);
        budget.tick(3 * size)?;
        let mut backward = forward.reversed();
        budget.tick(5 * size)?;
        forward.useless = backward.unreachable();
        budget.tick(2 * size)?;
        backward.useless = forward.unreachable();
        budget.tick(2 * size).map(|()| [forward, backward])
    }
}

/// The net and the environment, each in both directions.
#[derive(Debug)]
pub(super) struct Graphs {
    net: [Graph; 2],
    /// Not trimmed: a certificate must account for each of its transitions.
    environment: Option<[Graph; 2]>,
}

impl Graphs {
    pub fn new(problem: &Problem, budget: &mut Budget) -> Result<Self, Stop> {
        let mut net = Graph::both_ways(problem.net(), budget)?;
        net.iter_mut().for_each(Graph::trim);
        Ok(Self { net, environment: problem.environment().map(|net| Graph::both_ways(net, budget)).transpose()? })
    }

    pub fn size(&self) -> usize {
        self.net[0].size() + self.environment.as_ref().map_or(0, |both| both[0].size())
    }

    pub fn net(&self, direction: Direction) -> &Graph {
        &self.net[direction as usize]
    }

    pub fn environment(&self, direction: Direction) -> Option<&Graph> {
        self.environment.as_ref().map(|both| &both[direction as usize])
    }
}
