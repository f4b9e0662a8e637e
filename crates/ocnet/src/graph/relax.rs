//! Heaviest paths, by Bellman–Ford with Tarjan's subtree disassembly, one component at a time.
//!
//! When a node's value rises, the nodes below it in the tree of best paths leave the tree and the
//! queue, since they will rise too. If the node that caused the rise is among them, a positive
//! cycle has closed. So a cycle is found as soon as it exists, and few stale values are scanned.

use std::collections::VecDeque;
use std::hint::black_box;

use ocnet_core::Transition;

use super::{Components, Edge, Graph, HOP, NONE, Parents, filled};
use crate::work::budget::{Budget, Stop};

const UNREACHED: i128 = i128::MIN;
const BATCH: usize = 32;

/// The largest value of each node, and a path that gives it.
pub(crate) struct Tree {
    values: Vec<i128>,
    pub parents: Parents,
}

impl Tree {
    pub fn value(&self, node: usize) -> Option<i128> {
        Some(self.values[node]).filter(|&value| value != UNREACHED)
    }

    /// The first node with the largest value, and that value.
    pub fn best(&self) -> Option<(usize, i128)> {
        let reached = self.values.iter().copied().enumerate().filter(|&(_, value)| value != UNREACHED);
        reached.rev().max_by_key(|&(_, value)| value)
    }
}

/// A simple cycle that raises the value, and a path from a seed after which it can be taken.
#[derive(Clone, Debug)]
pub(crate) struct Lasso {
    pub stem: Vec<Transition>,
    pub cycle: Vec<Transition>,
}

/// A node's place in the tree, which is kept as a list in preorder.
#[derive(Clone, Copy)]
struct Link {
    previous: u32,
    next: u32,
    /// 0 for a node outside the tree.
    depth: u32,
    queued: bool,
}

struct Forest(Vec<Link>);

impl Forest {
    fn insert(&mut self, node: usize, parent: usize) {
        let Link { next, depth, .. } = self.0[parent];
        self.0[node] = Link { previous: parent as u32, next, depth: depth + 1, ..self.0[node] };
        self.0[parent].next = node as u32;
        if next != NONE {
            self.0[next as usize].previous = node as u32;
        }
    }

    /// Takes `node` and all below it out of the tree. Says whether `suspect` was one of them.
    fn remove(&mut self, node: usize, suspect: usize) -> bool {
        let Link { previous, mut next, depth, .. } = self.0[node];
        if depth == 0 {
            return false;
        }
        while next != NONE && self.0[next as usize].depth > depth {
            self.0[next as usize].depth = 0;
            next = self.0[next as usize].next;
        }
        self.0[node].depth = 0;
        self.0[previous as usize].next = next;
        if next != NONE {
            self.0[next as usize].previous = previous;
        }
        self.0[suspect].depth == 0
    }
}

/// Reads what the next nodes in the queue will need. These reads do not wait for each other, so on
/// a graph too large for the cache their misses overlap.
fn fetch(graph: &Graph, components: &Components, values: &[i128], forest: &Forest, queue: &VecDeque<u32>) {
    let (mut sum, mut lists) = (0, [&[][..]; BATCH]);
    let own = |node: usize| values[node] as usize ^ forest.0[node].next as usize;
    for (list, &node) in lists.iter_mut().zip(queue) {
        *list = graph.edges(node as usize);
        sum ^= own(node as usize);
    }
    for edge in lists.iter().filter_map(|list| list.first()) {
        sum ^= edge.target();
    }
    for edge in lists.iter().flat_map(|list| list.iter().take(BATCH)) {
        sum ^= own(edge.target()) ^ components.of(edge.target());
    }
    black_box(sum);
}

/// The largest values that paths from the seeds give, or a cycle that raises them.
///
/// `step` gives the value after an edge, if the edge can be taken. It must be monotone.
pub(crate) fn relax(
    graph: &Graph,
    components: &Components,
    seeds: impl IntoIterator<Item = (usize, i128)>,
    budget: &mut Budget,
    step: impl Fn(i128, &Edge) -> Option<i128>,
) -> Result<Result<Tree, Lasso>, Stop> {
    let (mut values, mut parents) = (filled(UNREACHED, graph.len(), budget)?, Parents::new(graph, budget)?);
    seeds.into_iter().for_each(|(node, value)| values[node] = value);
    let (root, outside) = (graph.len(), Link { previous: NONE, next: NONE, depth: 0, queued: false });
    let mut forest = Forest(filled(outside, root + 1, budget)?);
    let mut queue = VecDeque::new();
    for component in (0..components.len()).rev() {
        forest.0[root] = outside;
        for node in components.members(component).filter(|&node| values[node] != UNREACHED) {
            forest.insert(node, root);
            forest.0[node].queued = true;
            queue.push_back(node as u32);
        }
        let mut fetched = 0usize;
        while let Some(node) = queue.pop_front() {
            let node = node as usize;
            if fetched == 0 && queue.len() >= BATCH {
                fetch(graph, components, &values, &forest, &queue);
                fetched = BATCH;
            }
            fetched = fetched.saturating_sub(1);
            forest.0[node].queued = false;
            if forest.0[node].depth == 0 {
                continue;
            }
            budget.tick(2 * HOP * (1 + graph.edges(node).len()))?;
            for (position, edge) in graph.edges(node).iter().enumerate() {
                let (target, Some(value)) = (edge.target(), step(values[node], edge)) else { continue };
                // A step that clamps may give a node that left the tree the same value again.
                if value < values[target] || value == values[target] && forest.0[target].depth > 0 {
                    continue;
                }
                if components.of(target) == component {
                    if forest.remove(target, node) {
                        let mut cycle = parents.path(graph, node, Some(target));
                        cycle.push(edge.leaving(node));
                        return Ok(Err(Lasso { stem: parents.path(graph, target, None), cycle }));
                    }
                    forest.insert(target, node);
                    if !std::mem::replace(&mut forest.0[target].queued, true) {
                        queue.push_back(target as u32);
                    }
                } else if value == values[target] {
                    continue;
                }
                values[target] = value;
                parents.set(target, node, position);
            }
        }
    }
    Ok(Ok(Tree { values, parents }))
}

/// A cycle of a strongly connected graph whose weight is positive, or else the heaviest paths from
/// its first node.
pub(crate) fn positive_cycle(
    graph: &Graph,
    budget: &mut Budget,
    weight: impl Fn(i128) -> i128,
) -> Result<Result<Tree, Lasso>, Stop> {
    let components = Components::new(graph, budget)?;
    relax(graph, &components, [(0, 0)], budget, |value, edge| Some(value + weight(edge.effect.into())))
}

/// For each node, the largest effect of a path from it, times `sign`, if there is a largest.
pub(crate) fn rises(graph: &Graph, sign: i128, budget: &mut Budget) -> Result<Vec<Option<u128>>, Stop> {
    let mut rising = filled(false, graph.len(), budget)?;
    for part in Components::new(graph, budget)?.parts(graph, budget)? {
        rising[part.nodes[0]] = positive_cycle(&part.graph, budget, |effect| sign * effect)?.is_err();
    }
    let endless = graph.reaching(&rising, budget)?;
    let back = graph.filtered(budget, |node, _| !endless[node])?.reversed(budget)?;
    let seeds = graph.nodes().filter(|&node| !endless[node]).map(|node| (node, 0));
    let step = |value, edge: &Edge| Some(value + sign * i128::from(edge.effect));
    let tree = relax(&back, &Components::new(&back, budget)?, seeds, budget, step)?;
    let tree = tree.expect("the cycles that rise were left out");
    Ok(graph.nodes().map(|node| tree.value(node).map(i128::unsigned_abs)).collect())
}

/// For each node, the least counter from which it has an accepting run.
pub(crate) fn needs(graph: &Graph, budget: &mut Budget) -> Result<Vec<Option<u128>>, Stop> {
    let back = graph.reversed(budget)?;
    let components = Components::new(&back, budget)?;
    let mut free = back.initial.clone();
    loop {
        let step = |value, edge: &Edge| Some(0.min(value + i128::from(edge.effect)));
        match relax(&back, &components, free.iter().map(|&node| (node, 0)), budget, step)? {
            Ok(tree) => return Ok(graph.nodes().map(|node| tree.value(node).map(i128::unsigned_abs)).collect()),
            // From the nadir of a positive cycle, a run can save up for any path. Seen backwards,
            // the nadir is where the sum of the effects peaks.
            Err(Lasso { cycle, .. }) => {
                let sums = cycle.iter().scan(0, |sum: &mut i128, step| {
                    *sum += i128::from(step.effect);
                    Some((*sum, step.target.index()))
                });
                free.push(sums.max().expect("a cycle has an edge").1);
            }
        }
    }
}
