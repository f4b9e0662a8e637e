//! Pump and stable states.
//!
//! The paper defines them by simple cycles. Closed walks serve as well and can be searched for: a
//! pump state has a closed walk of depth 0 and at most |Q| steps.

use ocnet_core::Transition;

use super::{Components, Graph, HOP, Part, effect, filled, positive_cycle};
use crate::work::budget::{Budget, Stop};

/// Searches for closed walks of depth 0, one state after another.
struct Walks<'a> {
    graph: &'a Graph,
    /// The largest counter found for each node, from counter 0.
    best: Vec<i128>,
    /// Each improvement, as the step that made it, its counter, and the improvement before.
    trail: Vec<(Transition, i128, Option<usize>)>,
}

impl<'a> Walks<'a> {
    fn new(graph: &'a Graph, budget: &mut Budget) -> Result<Self, Stop> {
        Ok(Self { graph, best: filled(-1, graph.len(), budget)?, trail: Vec::new() })
    }

    /// A shortest closed walk of depth 0 from `start`, unless it has more than `longest` steps.
    fn from(&mut self, start: usize, longest: usize, budget: &mut Budget) -> Result<Option<Vec<Transition>>, Stop> {
        for (step, ..) in self.trail.drain(..) {
            self.best[step.target.index()] = -1;
        }
        let mut level = vec![(start, 0, None)];
        for _ in 0..longest {
            let begin = self.trail.len();
            for (node, counter, before) in level.drain(..) {
                budget.tick(HOP * (1 + self.graph.edges(node).len()))?;
                for edge in self.graph.edges(node) {
                    let counter = counter + i128::from(edge.effect);
                    if counter > self.best[edge.target()] {
                        self.best[edge.target()] = counter;
                        self.trail.push((edge.leaving(node), counter, before));
                        if edge.target() == start {
                            let back = std::iter::successors(self.trail.last(), |step| Some(&self.trail[step.2?]));
                            let walk: Vec<_> = back.map(|step| step.0).collect();
                            return Ok(Some(walk.into_iter().rev().collect()));
                        }
                    }
                }
            }
            let fresh = (begin..).zip(&self.trail[begin..]).map(|(i, step)| (step.0.target.index(), step.1, Some(i)));
            level.extend(fresh.filter(|&(node, counter, _)| counter == self.best[node]));
            if level.is_empty() {
                break;
            }
        }
        Ok(None)
    }
}

/// A shortest closed walk of depth 0 from `node`, if it has one of at most `longest` steps.
pub(crate) fn good_cycle(
    graph: &Graph,
    node: usize,
    longest: usize,
    budget: &mut Budget,
) -> Result<Option<Vec<Transition>>, Stop> {
    Walks::new(graph, budget)?.from(node, longest, budget)
}

/// Every state from which a non-negative cycle has depth 0.
fn nadirs(cycle: &[Transition]) -> Vec<usize> {
    let mut depth = 0;
    // The second lap is the first, raised by the effect, so it only settles the depths of the first.
    let mut found = Vec::new();
    for lap in 0..2 {
        for step in cycle.iter().rev() {
            depth = 0.max(depth - i128::from(step.effect));
            found.extend((lap == 1 && depth == 0).then_some(step.source.index()));
        }
    }
    found
}

impl Part {
    /// A simple cycle whose effect, times `sign`, is not negative.
    pub fn cycle_towards(&self, sign: i128, budget: &mut Budget) -> Result<Option<Vec<Transition>>, Stop> {
        // A simple cycle has fewer steps than `scale`, so they only break the tie at effect 0.
        let scale = self.nodes.len() as i128 + 1;
        let found = positive_cycle(&self.graph, budget, |effect| sign * scale * effect + 1)?;
        Ok(found.err().map(|lasso| lasso.cycle))
    }

    /// Marks the pump states of this part among the nodes of the whole graph.
    pub fn mark_pumps(&self, longest: usize, pump: &mut [bool], budget: &mut Budget) -> Result<(), Stop> {
        let Some(cycle) = self.cycle_towards(1, budget)? else { return Ok(()) };
        debug_assert!(effect(&cycle) >= 0);
        nadirs(&cycle).into_iter().for_each(|node| pump[self.nodes[node]] = true);
        if cycle.len() == self.graph.all_edges().len() {
            return Ok(());
        }
        let mut walks = Walks::new(&self.graph, budget)?;
        for node in self.graph.nodes() {
            if !pump[self.nodes[node]]
                && let Some(walk) = walks.from(node, longest, budget)?
            {
                nadirs(&walk).into_iter().for_each(|node| pump[self.nodes[node]] = true);
            }
        }
        Ok(())
    }
}

/// Whether each node has a closed walk of depth 0 and at most as many steps as there are nodes.
pub(crate) fn pump_states(graph: &Graph, budget: &mut Budget) -> Result<Vec<bool>, Stop> {
    let mut pump = filled(false, graph.len(), budget)?;
    for part in Components::new(graph, budget)?.parts(graph, budget)? {
        part.mark_pumps(graph.len(), &mut pump, budget)?;
    }
    Ok(pump)
}

/// The pump states whose component also has a cycle of effect at most 0.
pub(crate) fn stable_states(graph: &Graph, mut pump: Vec<bool>, budget: &mut Budget) -> Result<Vec<bool>, Stop> {
    for part in Components::new(graph, budget)?.parts(graph, budget)? {
        if part.cycle_towards(-1, budget)?.is_none() {
            part.nodes.iter().for_each(|&node| pump[node] = false);
        }
    }
    Ok(pump)
}
