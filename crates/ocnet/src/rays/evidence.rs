//! A simulation's rays as evidence: the runs that accept, or the closure that shows that none does.

use num_bigint::BigInt;
use ocnet_core::evidence::one_letter::{self as evidence, Closure, Cover, Rejected, Universal};
use ocnet_core::json::Exact;

use super::cover::{leaves, prove};
use super::origins::{Origin, Runs};
use super::progression::{Progression, Ray};
use super::simulation::Simulation;
use crate::graph::filled;
use crate::work::budget::{Budget, Stop};

/// The rays of one node. Single points are apart, so that those in a stretch can be looked up.
#[derive(Clone, Default)]
struct Known {
    points: Vec<u32>,
    rays: Vec<u32>,
}

impl Simulation<'_> {
    /// The trees by which accepting rays cover `wanted`. Leaves are positions in `found`.
    pub fn cover(&self, wanted: &[Progression], budget: &mut Budget) -> Result<Vec<Cover>, Stop> {
        let mut tree = Vec::new();
        wanted.iter().try_for_each(|lengths| prove(lengths, (&self.accepting, &self.accepted), &mut tree, budget))?;
        Ok(tree)
    }

    /// Whether each ray is a leaf of `tree`, or one that a leaf comes from.
    pub fn behind(&self, tree: &mut [Cover]) -> Vec<bool> {
        let mut used = vec![false; self.found.len()];
        leaves(tree).for_each(|leaf| used.get_mut(*leaf as usize).into_iter().for_each(|used| *used = true));
        for (id, runs) in self.found.iter().enumerate().rev() {
            if let Some(parent) = runs.origin.parent().filter(|_| used[id]) {
                used[parent] = true;
            }
        }
        used
    }

    /// The runs behind the leaves of `cover`. A leaf beyond `found` stays as far beyond the runs.
    pub fn derive(&self, mut cover: Vec<Cover>, budget: &mut Budget) -> Result<Universal, Stop> {
        let (used, mut runs) = (self.behind(&mut cover), Vec::new());
        let mut number = filled(0, self.found.len(), budget)?;
        for (id, Runs { node, origin, .. }) in self.found.iter().enumerate().filter(|&(id, _)| used[id]) {
            budget.tick(50)?;
            number[id] = runs.len() as u32;
            runs.push(match origin {
                Origin::Start => evidence::Runs::Start(*node as u32),
                &Origin::Step(parent, position) => evidence::Runs::Step(number[parent as usize], position),
                Origin::Loop(parent, cycle) => evidence::Runs::Loop {
                    from: number[*parent as usize],
                    length: Exact(self.found[*parent as usize].ray.lengths.first.clone()),
                    cycle: cycle.map(|step| self.graph.position(step)),
                },
            });
        }
        let dropped = (self.found.len() - runs.len()) as u32;
        leaves(&mut cover).for_each(|leaf| *leaf = number.get(*leaf as usize).map_or_else(|| *leaf - dropped, |&n| n));
        Ok(Universal { runs, hovers: Vec::new(), cover })
    }

    /// Evidence against a length that [`Simulation::decide`] found rejected.
    pub fn rejected(&self, counter: u128, length: &BigInt, budget: &mut Budget) -> Result<Rejected, Stop> {
        let closure = self.closure(counter, Some(length), budget)?;
        Ok(Rejected { length: Exact(length.magnitude().clone()), swings: self.rules.swings.clone(), closure })
    }

    /// The rays up to a length below the horizon, and how they stand in for their successors.
    pub fn closure(&self, counter: u128, longest: Option<&BigInt>, budget: &mut Budget) -> Result<Closure, Stop> {
        let in_time = |runs: &Runs| longest.is_none_or(|longest| runs.ray.lengths.first <= *longest);
        let found = &self.found[..self.found.partition_point(in_time)];
        let mut known = filled(Known::default(), self.graph.len(), budget)?;
        for (id, runs) in (0..).zip(found) {
            let Known { points, rays } = &mut known[runs.node];
            if runs.ray.lengths.is_single() { points } else { rays }.push(id);
        }
        let mut cover = Vec::new();
        let mut stand_in = |node: usize, ray: Ray| {
            let Some(wanted) = longest.map_or(Some(ray.lengths.clone()), |n| ray.lengths.until(n)) else {
                return Ok(());
            };
            let (Known { points, rays }, first) = (&known[node], |id: u32| &found[id as usize].ray.lengths.first);
            let points = points[points.partition_point(|&id| *first(id) < wanted.first)..].iter();
            let points = points.take_while(|&&id| wanted.last.as_ref().is_none_or(|last| first(id) <= last));
            let (mut names, mut pieces) = (Vec::new(), Vec::new());
            for &id in rays.iter().chain(points) {
                budget.tick(200)?;
                pieces.extend(self.rules.standing_in(node, &found[id as usize].ray, &ray));
                names.resize(pieces.len(), id);
            }
            prove(&wanted, (&names, &pieces), &mut cover, budget)
        };
        for &node in &self.graph.initial {
            let start = self.rules.entering(node, Ray::flat(Progression::just(0), counter.into()));
            start.into_iter().try_for_each(|ray| stand_in(node, ray))?;
        }
        for runs in found {
            for edge in self.graph.edges(runs.node) {
                self.rules.successors(&runs.ray, edge).try_for_each(|ray| stand_in(edge.target(), ray))?;
            }
        }
        budget.reserve(found.len() * size_of::<evidence::Ray>())?;
        let written = |runs: &Runs| {
            let Ray { lengths: Progression { first, period, last }, counter, slope } = runs.ray.clone();
            let (first, last, counter, slope) = (Exact(first), last.map(Exact), Exact(counter), Exact(slope));
            evidence::Ray { state: runs.node as u32, first, last, period, counter, slope }
        };
        Ok(Closure { rays: found.iter().map(written).collect(), cover })
    }
}
