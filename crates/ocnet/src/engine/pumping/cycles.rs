//! The cycles of a matrix: which of them can hold a run for ever, and with what period.

use num_integer::Integer;
use ocnet_core::components::{self, Event};

use super::interval::{INFINITE, add};
use crate::work::budget::{Budget, Stop};

/// A longer period is left out, which costs precision and not soundness.
const LONGEST_PERIOD: u64 = 1 << 24;

pub(super) struct Edge {
    pub target: usize,
    pub gain: i128,
    pub loss: i128,
}

/// A matrix as a graph on the nodes 0, 1, 2 and so on.
pub(super) struct Graph {
    /// `edges[first[u]..first[u + 1]]` leave `u`.
    pub first: Vec<usize>,
    pub edges: Vec<Edge>,
}

/// What becomes of the runs that stay in a node's component while the matrix is repeated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Fate {
    /// The node is an anchor.
    Anchor,
    /// It is on no cycle, or its component has an anchor elsewhere.
    Passes,
    /// Every cycle of its component loses counter.
    Drains,
    /// Every cycle of its component gains counter, and there is a bound.
    Overflows,
}

pub(super) struct Cycles {
    pub fates: Vec<Fate>,
    /// Under this power of the matrix, the cycles that make anchors have period 1.
    pub period: u64,
}

/// The strongly connected components.
struct Components {
    /// The root of each node's component.
    root: Vec<usize>,
    /// Each node's depth in the search tree.
    depth: Vec<usize>,
    /// For each root, the length of some cycle in its component, or 0 if it has none.
    cycle: Vec<usize>,
}

/// The least common multiple, unless that is too long.
pub(super) fn common_period(a: u64, b: u64) -> u64 {
    Some(a.lcm(&b)).filter(|period| (1..=LONGEST_PERIOD).contains(period)).unwrap_or(a)
}

impl Graph {
    fn len(&self) -> usize {
        self.first.len() - 1
    }

    pub fn from(&self, node: usize) -> &[Edge] {
        &self.edges[self.first[node]..self.first[node + 1]]
    }

    /// Finds the anchors. Losses count only if the counter is `bounded`.
    pub fn cycles(&self, bounded: bool, budget: &mut Budget) -> Result<Cycles, Stop> {
        let all = self.components(|_, _| true, budget)?;
        let (keeps_up, mut period) = self.non_negative_cycles(&all, |edge| edge.gain, budget)?;
        let mut keeps_down = vec![true; self.len()];
        if bounded {
            let other_period;
            (keeps_down, other_period) = self.non_negative_cycles(&all, |edge| edge.loss, budget)?;
            period = common_period(period, other_period);
        }
        let mut somewhere = vec![(false, false); self.len()];
        for (u, &root) in all.root.iter().enumerate() {
            somewhere[root] = (somewhere[root].0 || keeps_up[u], somewhere[root].1 || keeps_down[u]);
        }
        let fate = |u: usize| match somewhere[all.root[u]] {
            _ if keeps_up[u] && keeps_down[u] => Fate::Anchor,
            _ if all.cycle[all.root[u]] == 0 => Fate::Passes,
            (false, _) => Fate::Drains,
            (_, false) => Fate::Overflows,
            _ => Fate::Passes,
        };
        Ok(Cycles { fates: (0..self.len()).map(fate).collect(), period })
    }

    /// A power under which the components with a cycle have a loop. None if there is no cycle.
    pub fn looping_power(&self, budget: &mut Budget) -> Result<Option<u64>, Stop> {
        let all = self.components(|_, _| true, budget)?;
        Ok(all.cycle.iter().filter(|&&length| length > 0).map(|&length| length as u64).reduce(common_period))
    }

    /// The nodes on closed walks of weight 0 or more, and a period of those walks.
    fn non_negative_cycles(
        &self,
        all: &Components,
        weight: impl Fn(&Edge) -> i128,
        budget: &mut Budget,
    ) -> Result<(Vec<bool>, u64), Stop> {
        let potential = self.potentials(all, &weight, budget)?;
        let tight = |u: usize, edge: &Edge| {
            let root = all.root[u];
            all.root[edge.target] == root
                && (potential[root] == INFINITE || add(potential[u], weight(edge)) == potential[edge.target])
        };
        let level = self.components(tight, budget)?;
        let mut periods = vec![0; self.len()];
        for (u, &root) in level.root.iter().enumerate() {
            for edge in self.from(u).iter().filter(|edge| level.root[edge.target] == root) {
                if periods[root] != 1 && tight(u, edge) {
                    periods[root] =
                        periods[root].gcd(&((level.depth[u] + 1).abs_diff(level.depth[edge.target]) as u64));
                }
            }
        }
        let on_cycle = level.root.iter().map(|&root| level.cycle[root] > 0).collect();
        Ok((on_cycle, periods.into_iter().filter(|&period| period > 1).fold(1, common_period)))
    }

    /// Bellman–Ford inside each component. The root of one with a positive cycle gets infinity.
    fn potentials(
        &self,
        all: &Components,
        weight: impl Fn(&Edge) -> i128,
        budget: &mut Budget,
    ) -> Result<Vec<i128>, Stop> {
        let (mut potential, mut size) = (vec![0; self.len()], vec![0; self.len()]);
        all.root.iter().for_each(|&root| size[root] += 1);
        // The edges of the walk behind each potential. One that repeats a node has a positive cycle.
        let mut length = vec![0; self.len()];
        let mut moved = true;
        while std::mem::take(&mut moved) {
            for (u, &root) in all.root.iter().enumerate() {
                budget.tick(4 + 4 * self.from(u).len())?;
                for edge in self.from(u).iter().filter(|edge| all.root[edge.target] == root) {
                    let (v, reached) = (edge.target, add(potential[u], weight(edge)));
                    if potential[root] == INFINITE {
                        break;
                    } else if reached > potential[v] {
                        (potential[v], length[v], moved) = (reached, length[u] + 1, true);
                        if u == v || reached == INFINITE || length[v] >= size[root] {
                            potential[root] = INFINITE;
                        }
                    }
                }
            }
        }
        Ok(potential)
    }

    /// The components of the edges that pass `keep`.
    fn components(&self, keep: impl Fn(usize, &Edge) -> bool, budget: &mut Budget) -> Result<Components, Stop> {
        let (n, keep) = (self.len(), &keep);
        budget.reserve(64 * n)?;
        budget.tick(200)?;
        let mut found = Components { root: vec![0; n], depth: vec![0; n], cycle: vec![0; n] };
        // The shortest cycle that each node closes on the search tree.
        let mut closed: Vec<Option<usize>> = vec![None; n];
        let targets = |u: usize| self.from(u).iter().filter(move |edge| keep(u, edge)).map(|edge| edge.target);
        components::search(n, targets, |event| {
            match event {
                Event::Node { node, depth } => {
                    found.depth[node] = depth;
                    budget.tick(20 + 8 * self.from(node).len())?;
                }
                Event::BackEdge { source, target } => {
                    let length = found.depth[source] + 1 - found.depth[target];
                    closed[source] = Some(closed[source].map_or(length, |known| known.min(length)));
                }
                Event::Edge => {}
                Event::Component(members) => {
                    let (root, members) = (members[0] as usize, members.iter().map(|&member| member as usize));
                    members.clone().for_each(|member| found.root[member] = root);
                    found.cycle[root] = members.filter_map(|member| closed[member]).min().unwrap_or(0);
                }
            }
            Ok(())
        })?;
        Ok(found)
    }
}
