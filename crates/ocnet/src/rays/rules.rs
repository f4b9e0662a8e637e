//! What a simulation does with the counter, and when one configuration can stand in for another.

use std::ops::Range;

use num_bigint::BigInt;

use super::progression::{Progression, Ray};
use crate::graph::{Edge, Graph, Measure, rises};
use crate::work::budget::{Budget, Stop};

/// The most that any path from a node can add, and the most that it can take away.
pub(crate) type Swing = (Option<u128>, Option<u128>);

#[derive(Clone, Debug)]
pub(crate) struct Rules {
    /// Every effect is multiplied by this: 1, or 0 for the underlying automaton, or −1.
    pub sign: i128,
    pub bound: Option<BigInt>,
    /// With these, runs that pass the bound die. Without, their counter stays at the bound, so
    /// that the simulation reaches at least what the net does, and larger counters are better.
    pub swings: Option<Vec<Swing>>,
    /// Nodes that can be entered only with at least this counter. They must lie on no cycle.
    pub gate: Option<(Range<usize>, BigInt)>,
}

impl Rules {
    pub const UNBOUNDED: Self = Self { sign: 1, bound: None, swings: None, gate: None };

    pub fn exact(graph: &Graph, bound: Option<u128>, budget: &mut Budget) -> Result<Self, Stop> {
        let Some(bound) = bound else { return Ok(Self::UNBOUNDED) };
        let swings = rises(graph, 1, budget)?.into_iter().zip(rises(graph, -1, budget)?).collect();
        Ok(Self { swings: Some(swings), ..Self::lossy(bound) })
    }

    pub fn lossy(bound: u128) -> Self {
        Self { bound: Some(bound.into()), ..Self::UNBOUNDED }
    }

    /// The bound, if counters stay at it.
    pub fn cap(&self) -> Option<&BigInt> {
        self.bound.as_ref().filter(|_| self.swings.is_none())
    }

    /// The points of `ray` that may be at `node`.
    pub fn entering(&self, node: usize, ray: Ray) -> Option<Ray> {
        let ray = match &self.gate {
            Some((nodes, floor)) if nodes.contains(&node) => ray.at_least(floor)?,
            _ => ray,
        };
        if let Some(bound) = &self.bound { ray.at_most(bound) } else { Some(ray) }
    }

    /// What an edge makes of a ray: the points within the bound, then those that stay at it.
    pub fn successors(&self, ray: &Ray, edge: &Edge) -> impl Iterator<Item = Ray> + use<> {
        let step = Measure::step(self.sign * i128::from(edge.effect));
        let next = ray.after(&step, None);
        let capped = self.cap().filter(|&cap| step.summary.effect <= *cap).and_then(|cap| {
            let over = next.as_ref()?.at_least(&(cap + 1))?;
            Some(Ray::flat(over.lengths, cap.clone()))
        });
        next.and_then(|ray| self.entering(edge.target(), ray)).into_iter().chain(capped)
    }

    /// Whether `node` accepts with the counter `known` all that it accepts with `new`.
    ///
    /// Under a bound, a larger counter will do only if no path from here reaches the bound, and a
    /// smaller one will do if no path from here reaches zero.
    pub fn stands_in(&self, node: usize, known: &BigInt, new: &BigInt) -> bool {
        let (Some(bound), Some(swings)) = (&self.bound, &self.swings) else { return known >= new };
        let (rise, fall) = swings[node];
        known == new
            || known > new && rise.is_some_and(|rise| known + rise <= *bound)
            || known < new && fall.is_some_and(|fall| *known >= fall.into())
    }

    /// The stretches of `known` on which it stands in for the line through `new`.
    pub fn standing_in(&self, node: usize, known: &Ray, new: &Ray) -> impl Iterator<Item = Progression> + use<> {
        let (lead, gain) = known.lead(new);
        let above = known.lengths.keep(&lead, &gain);
        let (Some(bound), Some(swings)) = (&self.bound, &self.swings) else {
            return [above, None, None].into_iter().flatten();
        };
        let (below, (rise, fall)) = (known.lengths.keep(&-lead, &-gain), swings[node]);
        let low = rise.and_then(|rise| above.as_ref()?.within(&known.at_most(&(bound - rise))?.lengths));
        let high = fall.and_then(|fall| below.as_ref()?.within(&known.at_least(&fall.into())?.lengths));
        [above.zip(below).and_then(|(above, below)| above.within(&below)), low, high].into_iter().flatten()
    }
}
