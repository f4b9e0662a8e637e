//! The weighted graphs that the class methods work on: a net without names, or a product of nets.
//!
//! A path is a list of [`Transition`]s whose states are the graph's nodes.

mod components;
mod cycles;
mod measure;
pub(crate) mod paths;
mod relax;
mod subject;

use std::hash::Hash;

pub(crate) use components::{Components, Part};
pub(crate) use cycles::{good_cycle, pump_states, stable_states};
pub(crate) use measure::Measure;
use ocnet_core::{Letter, Move, Net, StateId, Transition, Word};
pub(crate) use paths::{effect, nadir};
pub(crate) use relax::{Lasso, Tree, needs, positive_cycle, relax, rises};
use rustc_hash::FxHashMap;
pub(crate) use subject::{Subject, Useful, once};

use crate::work::budget::{Budget, Stop};

const NONE: u32 = u32::MAX;

/// The work of following one edge to a node that may be out of cache.
pub(crate) const HOP: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Edge {
    pub letter: Letter,
    target: u32,
    pub effect: i64,
}

impl Edge {
    pub fn new(letter: Letter, target: usize, effect: i64) -> Self {
        Self { letter, target: u32::try_from(target).expect("nodes have 32 bits"), effect }
    }

    #[inline]
    pub fn target(&self) -> usize {
        self.target as usize
    }

    /// The same edge into another node.
    pub fn to(&self, target: usize) -> Self {
        Self::new(self.letter, target, self.effect)
    }

    pub fn leaving(&self, source: usize) -> Transition {
        Transition::new(StateId::new(source), self.letter, self.effect, StateId::new(self.target()))
    }
}

/// A path that may be too long to write out.
#[derive(Clone, Debug)]
pub(crate) struct Path {
    pub start: usize,
    pub steps: Word<Transition>,
}

/// The word that a path reads.
pub(crate) fn letters(path: &[Transition]) -> Word<Letter> {
    path.iter().map(|step| step.letter).collect()
}

/// A vector of `count` copies, if the memory limit allows.
pub(crate) fn filled<T: Clone>(value: T, count: usize, budget: &mut Budget) -> Result<Vec<T>, Stop> {
    budget.reserve(count.saturating_mul(size_of::<T>()))?;
    budget.tick(count)?;
    Ok(vec![value; count])
}

/// Asks before a full hash table moves into one of twice the size.
pub(crate) fn make_room<K, V>(map: &FxHashMap<K, V>, budget: &mut Budget) -> Result<(), Stop> {
    if map.len() == map.capacity() { budget.reserve(map.len() * 5 / 2 * size_of::<(K, V)>()) } else { Ok(()) }
}

#[derive(Clone, Debug)]
pub(crate) struct Graph {
    /// `edges[first[q]..first[q + 1]]` leave `q`, sorted by letter, target and effect.
    first: Vec<u32>,
    edges: Vec<Edge>,
    /// Sorted.
    pub initial: Vec<usize>,
    pub accepting: Vec<bool>,
}

impl Graph {
    /// The graph whose nodes get their edges from `fill`.
    pub fn build(
        mut initial: Vec<usize>,
        accepting: Vec<bool>,
        budget: &mut Budget,
        mut fill: impl FnMut(usize, &mut Vec<Edge>),
    ) -> Result<Self, Stop> {
        let (mut first, mut edges) = (Vec::with_capacity(accepting.len() + 1), Vec::new());
        first.push(0);
        for node in 0..accepting.len() {
            let own = edges.len();
            fill(node, &mut edges);
            edges[own..].sort_unstable();
            budget.tick(HOP * (1 + edges.len() - own))?;
            first.push(u32::try_from(edges.len()).map_err(|_| Stop::Limit(crate::verdict::Stopped::Memory))?);
        }
        initial.sort_unstable();
        Ok(Self { first, edges, initial, accepting })
    }

    /// The whole of a net, with its ids.
    pub fn of(net: &Net, budget: &mut Budget) -> Result<Self, Stop> {
        Self::of_moves(net, |state| net.moves_from(state), budget)
    }

    fn of_moves<'a>(net: &Net, moves: impl Fn(StateId) -> &'a [Move], budget: &mut Budget) -> Result<Self, Stop> {
        let initial = net.initial().iter().map(|q| q.index()).collect();
        Self::build(initial, net.states().map(|q| net.is_accepting(q)).collect(), budget, |node, edges| {
            let moves = moves(StateId::new(node)).iter();
            edges.extend(moves.map(|m| Edge::new(m.letter, m.target.index(), m.effect)));
        })
    }

    /// The useful part of a graph that is given by its successors, with the key of each node.
    /// Nodes are numbered in the order of their keys, which certificates rely on.
    pub fn explore<K: Copy + Ord + Hash>(
        initial: impl IntoIterator<Item = K>,
        is_accepting: impl Fn(K) -> bool,
        budget: &mut Budget,
        mut successors: impl FnMut(K, &mut dyn FnMut(Letter, K, i64)),
    ) -> Result<(Self, Vec<K>), Stop> {
        let mut keys: Vec<K> = initial.into_iter().collect();
        let mut ids: FxHashMap<K, usize> = keys.iter().copied().zip(0..).collect();
        let initial = (0..keys.len()).collect();
        let mut all = Self { first: vec![0], edges: Vec::new(), initial, accepting: Vec::new() };
        let mut found = Vec::new();
        while let Some(&key) = keys.get(all.len()) {
            successors(key, &mut |letter, next, effect| found.push((letter, next, effect)));
            budget.tick(4 * HOP * (1 + found.len()))?;
            for (letter, next, effect) in found.drain(..) {
                make_room(&ids, budget)?;
                let id = *ids.entry(next).or_insert_with(|| {
                    keys.push(next);
                    keys.len() - 1
                });
                all.edges.push(Edge::new(letter, id, effect));
            }
            all.first.push(u32::try_from(all.edges.len()).map_err(|_| Stop::Limit(crate::verdict::Stopped::Memory))?);
            all.accepting.push(is_accepting(key));
        }
        drop(ids);
        let live = all.reaching(&all.accepting, budget)?;
        let mut kept: Vec<_> = all.nodes().filter(|&node| live[node]).collect();
        kept.sort_unstable_by_key(|&node| keys[node]);
        Ok((all.select(&kept, budget)?, kept.iter().map(|&node| keys[node]).collect()))
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.accepting.len()
    }

    pub fn nodes(&self) -> std::ops::Range<usize> {
        0..self.len()
    }

    pub fn all_edges(&self) -> &[Edge] {
        &self.edges
    }

    #[inline]
    pub fn edges(&self, node: usize) -> &[Edge] {
        &self.edges[self.first[node] as usize..self.first[node + 1] as usize]
    }

    pub fn edges_on(&self, node: usize, letter: Letter) -> &[Edge] {
        let all = self.edges(node);
        let rest = &all[all.partition_point(|edge| edge.letter < letter)..];
        &rest[..rest.iter().take_while(|edge| edge.letter == letter).count()]
    }

    /// The position of a transition among the edges of its source.
    pub fn position(&self, step: &Transition) -> u32 {
        let edge = Edge::new(step.letter, step.target.index(), step.effect);
        self.edges(step.source.index()).binary_search(&edge).expect("a path follows edges") as u32
    }

    pub fn is_deterministic(&self) -> bool {
        let distinct = |node| self.edges(node).windows(2).all(|pair| pair[0].letter != pair[1].letter);
        self.initial.len() <= 1 && self.nodes().all(distinct)
    }

    /// The same nodes with the edges that `keep` allows.
    pub fn filtered(&self, budget: &mut Budget, keep: impl Fn(usize, &Edge) -> bool) -> Result<Self, Stop> {
        Self::build(self.initial.clone(), self.accepting.clone(), budget, |node, edges| {
            edges.extend(self.edges(node).iter().filter(|edge| keep(node, edge)));
        })
    }

    /// The graph among these nodes, numbered in this order.
    pub fn select(&self, nodes: &[usize], budget: &mut Budget) -> Result<Self, Stop> {
        let mut index = filled(NONE, self.len(), budget)?;
        nodes.iter().zip(0..).for_each(|(&node, new)| index[node] = new);
        let new = |node: usize| (index[node] != NONE).then_some(index[node] as usize);
        let initial = self.initial.iter().filter_map(|&node| new(node)).collect();
        Self::build(initial, nodes.iter().map(|&node| self.accepting[node]).collect(), budget, |node, edges| {
            edges.extend(self.edges(nodes[node]).iter().filter_map(|edge| Some(edge.to(new(edge.target())?))));
        })
    }

    /// Every edge turned round, and initial and accepting nodes swapped.
    pub fn reversed(&self, budget: &mut Budget) -> Result<Self, Stop> {
        let mut next = filled(0u32, self.len() + 1, budget)?;
        for chunk in self.edges.chunks(1024) {
            budget.tick(HOP * chunk.len())?;
            chunk.iter().for_each(|edge| next[edge.target() + 1] += 1);
        }
        self.nodes().for_each(|node| next[node + 1] += next[node]);
        let first = next.clone();
        let mut edges = filled(Edge::new(Letter::new(0), 0, 0), self.edges.len(), budget)?;
        for node in self.nodes() {
            budget.tick(HOP * (1 + self.edges(node).len()))?;
            for edge in self.edges(node) {
                edges[next[edge.target()] as usize] = edge.to(node);
                next[edge.target()] += 1;
            }
        }
        for range in first.windows(2) {
            budget.tick(HOP)?;
            edges[range[0] as usize..range[1] as usize].sort_unstable();
        }
        let mut accepting = vec![false; self.len()];
        self.initial.iter().for_each(|&node| accepting[node] = true);
        Ok(Self { first, edges, initial: self.nodes().filter(|&node| self.accepting[node]).collect(), accepting })
    }

    /// The nodes that some path from `sources` reaches.
    pub fn reached(&self, sources: impl IntoIterator<Item = usize>, budget: &mut Budget) -> Result<Vec<bool>, Stop> {
        let mut seen = filled(false, self.len(), budget)?;
        let mut queue: Vec<_> = sources.into_iter().map(|node| node as u32).collect();
        queue.iter().for_each(|&node| seen[node as usize] = true);
        let mut done = 0;
        while let Some(&node) = queue.get(done) {
            let edges = self.edges(node as usize);
            budget.tick(HOP * (1 + edges.len()))?;
            let fresh = edges.iter().filter(|edge| !std::mem::replace(&mut seen[edge.target()], true));
            queue.extend(fresh.map(|edge| edge.target));
            done += 1;
        }
        Ok(seen)
    }

    /// The nodes from which some path reaches a goal.
    pub fn reaching(&self, goals: &[bool], budget: &mut Budget) -> Result<Vec<bool>, Stop> {
        if goals.iter().all(|&goal| goal == goals[0]) {
            return Ok(goals.to_vec());
        }
        self.reversed(budget)?.reached(self.nodes().filter(|&node| goals[node]), budget)
    }

    /// The graph among the nodes that lie on an accepting path, and their old numbers.
    pub fn trimmed(self, budget: &mut Budget) -> Result<(Self, Vec<usize>), Stop> {
        let reached = self.reached(self.initial.iter().copied(), budget)?;
        let live = self.reaching(&self.accepting, budget)?;
        let kept: Vec<_> = self.nodes().filter(|&node| reached[node] && live[node]).collect();
        Ok((if kept.len() == self.len() { self } else { self.select(&kept, budget)? }, kept))
    }

    /// Breadth-first search from `sources`. It calls `visit` with each node and its distance, and
    /// ends when that returns true.
    pub fn search(
        &self,
        sources: &[usize],
        budget: &mut Budget,
        mut visit: impl FnMut(usize, usize) -> bool,
    ) -> Result<Parents, Stop> {
        let mut parents = Parents::new(self, budget)?;
        let mut seen = filled(false, self.len(), budget)?;
        sources.iter().for_each(|&node| seen[node] = true);
        let (mut level, mut distance) = (sources.to_vec(), 0);
        while !level.is_empty() {
            for node in std::mem::take(&mut level) {
                budget.tick(HOP * (1 + self.edges(node).len()))?;
                if visit(node, distance) {
                    return Ok(parents);
                }
                for (position, edge) in self.edges(node).iter().enumerate() {
                    if !std::mem::replace(&mut seen[edge.target()], true) {
                        parents.set(edge.target(), node, position);
                        level.push(edge.target());
                    }
                }
            }
            distance += 1;
        }
        Ok(parents)
    }

    /// A shortest path from one of `sources` to a goal. There must be one.
    pub fn shortest(
        &self,
        sources: &[usize],
        budget: &mut Budget,
        is_goal: impl Fn(usize) -> bool,
    ) -> Result<Vec<Transition>, Stop> {
        let mut goal = None;
        let parents = self.search(sources, budget, |node, _| {
            goal = is_goal(node).then_some(node);
            goal.is_some()
        })?;
        Ok(parents.path(self, goal.expect("the goal can be reached"), None))
    }

    /// A shortest path from a useful node to an accepting one.
    pub fn completion(&self, node: usize, budget: &mut Budget) -> Result<Vec<Transition>, Stop> {
        if self.accepting[node] { Ok(Vec::new()) } else { self.shortest(&[node], budget, |q| self.accepting[q]) }
    }
}

/// For each node, the node before it in a tree of paths and the position of the edge between.
#[derive(Clone, Debug)]
pub(crate) struct Parents(Vec<(u32, u32)>);

impl Parents {
    fn new(graph: &Graph, budget: &mut Budget) -> Result<Self, Stop> {
        filled((NONE, 0), graph.len(), budget).map(Self)
    }

    #[inline]
    fn set(&mut self, node: usize, parent: usize, position: usize) {
        self.0[node] = (parent as u32, position as u32);
    }

    /// The path to `node` from the ancestor `from`, or else from its root.
    pub fn path(&self, graph: &Graph, mut node: usize, from: Option<usize>) -> Vec<Transition> {
        let mut path = Vec::new();
        while self.0[node].0 != NONE && Some(node) != from {
            let (parent, position) = self.0[node];
            node = parent as usize;
            path.push(graph.edges(node)[position as usize].leaving(node));
        }
        path.reverse();
        path
    }
}
