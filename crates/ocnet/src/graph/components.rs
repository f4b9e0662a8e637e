//! The strongly connected components of a graph.

use ocnet_core::components::{self, Event};

use super::{Edge, Graph, HOP, NONE, filled};
use crate::work::budget::{Budget, Stop};

/// What the search takes at once for each node.
const SEARCH_BYTES: usize = 5;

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
        budget.reserve(SEARCH_BYTES * count)?;
        components::search(count, targets, |event| match event {
            Event::Node { .. } => budget.tick(2 * HOP),
            Event::Edge => budget.tick(HOP),
            Event::BackEdge { target, .. } => {
                found.heads[target] = true;
                budget.tick(HOP)
            }
            Event::Component(members) => {
                members.iter().for_each(|&member| found.of[member as usize] = found.len() as u32);
                found.members.extend_from_slice(members);
                found.first.push(found.members.len() as u32);
                Ok(())
            }
        })?;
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
