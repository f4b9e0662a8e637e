//! Strongly connected components, by Tarjan's algorithm with its own stack.

use std::hint::black_box;

use super::{Edge, Graph, HOP, NONE, filled};
use crate::work::budget::{Budget, Stop};

pub(crate) struct Components {
    /// The component of each node. No edge leads to a component with a larger number.
    of: Vec<u32>,
    /// `members[first[c]..first[c + 1]]` are the nodes of component `c`.
    first: Vec<u32>,
    members: Vec<u32>,
    /// The targets of the search's back edges. Every cycle has one.
    pub heads: Vec<bool>,
}

/// A component with a cycle, as a graph of its own.
pub(crate) struct Part {
    pub graph: Graph,
    /// The number of each node in the whole graph.
    pub nodes: Vec<usize>,
}

/// The search keeps these in one word a node: its number, or that its component is complete.
const UNSEEN: u32 = 0;
const COMPLETE: u32 = NONE;

impl Components {
    pub fn new(graph: &Graph, budget: &mut Budget) -> Result<Self, Stop> {
        Self::search(graph.len(), |node| graph.edges(node).iter().map(Edge::target), budget)
    }

    /// The components of any graph on the nodes below `count`.
    pub fn search<T: Iterator<Item = usize>>(
        count: usize,
        targets: impl Fn(usize) -> T,
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        let (of, heads) = (filled(NONE, count, budget)?, filled(false, count, budget)?);
        let mut found = Self { of, first: vec![0], members: Vec::with_capacity(count), heads };
        let (mut number, mut on_path) = (filled(UNSEEN, count, budget)?, filled(false, count, budget)?);
        // Each node on the path, the edges that it has yet to try, and the lowest number that it reaches.
        let mut path: Vec<(u32, T, u32)> = Vec::new();
        let (mut open, mut numbered) = (Vec::new(), 0);
        for root in 0..count {
            let mut entering = (number[root] == UNSEEN).then_some(root);
            loop {
                budget.tick(HOP)?;
                if let Some(node) = entering.take() {
                    numbered += 1;
                    (number[node], on_path[node]) = (numbered, true);
                    open.push(node as u32);
                    // Reading ahead lets the cache misses of all the targets overlap.
                    targets(node).for_each(|target| _ = black_box((number[target], targets(target))));
                    path.push((node as u32, targets(node), numbered));
                }
                let Some((node, edges, low)) = path.last_mut() else { break };
                if let Some(target) = edges.next() {
                    if number[target] == UNSEEN {
                        entering = Some(target);
                    } else {
                        *low = number[target].min(*low);
                        found.heads[target] |= on_path[target];
                    }
                    continue;
                }
                let (node, low) = (*node as usize, *low);
                path.pop();
                on_path[node] = false;
                if low == number[node] {
                    let begin = open.iter().rposition(|&member| member as usize == node).expect("the node is open");
                    for member in open.drain(begin..) {
                        (number[member as usize], found.of[member as usize]) = (COMPLETE, found.len() as u32);
                        found.members.push(member);
                    }
                    found.first.push(found.members.len() as u32);
                } else if let Some(parent) = path.last_mut() {
                    parent.2 = parent.2.min(low);
                }
            }
        }
        Ok(found)
    }

    pub fn len(&self) -> usize {
        self.first.len() - 1
    }

    #[inline]
    pub fn of(&self, node: usize) -> usize {
        self.of[node] as usize
    }

    pub fn members(&self, component: usize) -> impl ExactSizeIterator<Item = usize> + Clone + '_ {
        let range = self.first[component] as usize..self.first[component + 1] as usize;
        self.members[range].iter().map(|&node| node as usize)
    }

    /// The components that have a cycle.
    pub fn parts(&self, graph: &Graph, budget: &mut Budget) -> Result<Vec<Part>, Stop> {
        let (mut parts, mut local) = (Vec::new(), filled(0, graph.len(), budget)?);
        for component in (0..self.len()).filter(|&component| self.members(component).any(|node| self.heads[node])) {
            let nodes: Vec<_> = self.members(component).collect();
            nodes.iter().enumerate().for_each(|(index, &node)| local[node] = index);
            let graph = Graph::build(Vec::new(), vec![false; nodes.len()], budget, |index, edges| {
                let inner = graph.edges(nodes[index]).iter().filter(|edge| self.of(edge.target()) == component);
                edges.extend(inner.map(|edge| edge.to(local[edge.target()])));
            })?;
            parts.push(Part { graph, nodes });
        }
        Ok(parts)
    }
}
