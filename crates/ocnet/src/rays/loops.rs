//! Noticing that the run behind a new ray has closed a cycle, and the ray of its further laps.

use std::rc::Rc;

use num_bigint::BigInt;
use num_traits::{ToPrimitive, Zero};
use ocnet_core::{Transition, Word};
use rustc_hash::FxHashSet;

use super::origins::{Origin, Runs, ending};
use super::progression::{Progression, Ray};
use super::rules::Rules;
use crate::graph::{Components, Graph, HOP, Measure, filled};
use crate::work::budget::{Budget, Stop};

pub(super) struct Loops {
    components: Components,
    /// For each node, the last ray whose run was followed back through it.
    passed: Vec<usize>,
    /// Under a bound: the configurations at which rays have started.
    started: FxHashSet<(usize, BigInt)>,
}

impl Loops {
    pub fn new(graph: &Graph, budget: &mut Budget) -> Result<Self, Stop> {
        let (components, passed) = (Components::new(graph, budget)?, filled(usize::MAX, graph.len(), budget)?);
        Ok(Self { components, passed, started: FxHashSet::default() })
    }

    /// The rays of laps from the first point of the last ray found.
    pub fn laps(
        &mut self,
        graph: &Graph,
        rules: &Rules,
        found: &[Runs],
        budget: &mut Budget,
    ) -> Result<Vec<Runs>, Stop> {
        let id = found.len() - 1;
        let (Runs { node, ray, .. }, mut all) = (&found[id], Vec::new());
        // Every cycle has a head, and looking at all of its nodes would take quadratic time.
        if !self.components.heads[*node] {
            return Ok(all);
        }
        let mut add = |ray: Option<Ray>, cycle: Word<Transition>| {
            all.extend(ray.map(|ray| Runs { node: *node, ray, origin: Origin::Loop(id as u32, Rc::new(cycle)) }));
        };
        if let Some(steps) = self.simple_cycle(graph, found, budget)? {
            let cycle: Word<_> = steps.iter().copied().collect();
            add(laps(ray, &cycle, rules).or_else(|| capped_laps(ray, &steps, rules.cap()?)), cycle);
        }
        if rules.swings.is_some()
            && let Some(cycle) = self.zero_cycle(graph, found, budget)?
        {
            add(laps(ray, &cycle, rules), cycle);
        }
        Ok(all)
    }

    /// The simple cycle that the last ray's runs have just closed.
    fn simple_cycle(
        &mut self,
        graph: &Graph,
        found: &[Runs],
        budget: &mut Budget,
    ) -> Result<Option<Vec<Transition>>, Stop> {
        let (id, mut cycle) = (found.len() - 1, Vec::new());
        let (head, mut runs) = (found[id].node, &found[id]);
        while let Origin::Step(parent, position) = runs.origin {
            budget.tick(2 * HOP)?;
            runs = &found[parent as usize];
            cycle.push(graph.edges(runs.node)[position as usize].leaving(runs.node));
            if runs.node == head {
                cycle.reverse();
                return Ok(Some(cycle));
            }
            let again = std::mem::replace(&mut self.passed[runs.node], id) == id;
            // A run may mix cycles so that it closes simple ones only at this node.
            self.components.heads[runs.node] |= again;
            if again || self.components.of(runs.node) != self.components.of(head) {
                break;
            }
        }
        Ok(None)
    }

    /// Under a bound, long runs may have to mix cycles. This finds a run that is back in an earlier
    /// configuration. What comes from an endless ray is periodic already.
    fn zero_cycle(
        &mut self,
        graph: &Graph,
        found: &[Runs],
        budget: &mut Budget,
    ) -> Result<Option<Word<Transition>>, Stop> {
        let id = found.len() - 1;
        let Runs { node, ray, .. } = &found[id];
        if ray.lengths.last.is_none() || self.started.insert((*node, ray.counter.clone())) {
            return Ok(None);
        }
        let (mut closed, mut steps) = (false, 0);
        let path = ending(graph, found, id as u32, &ray.lengths.first, |earlier, length| {
            steps += 1;
            closed = earlier.node == *node && earlier.ray.at(length) == ray.counter;
            closed
                || earlier.ray.lengths.last.is_none()
                || self.components.of(earlier.node) != self.components.of(*node)
        });
        budget.tick(150 * steps)?;
        Ok(closed.then_some(path.steps))
    }
}

/// The points after one or more laps of `cycle` from the first point of `ray`.
fn laps(ray: &Ray, cycle: &Word<Transition>, rules: &Rules) -> Option<Ray> {
    let lap = Measure::of(cycle, rules.sign);
    let lengths = Progression::endless(ray.lengths.first.clone(), lap.length.to_u32().filter(|n| !n.is_zero())?.into());
    let starts = Ray { lengths, counter: ray.counter.clone(), slope: lap.summary.effect.clone() };
    starts.after(&lap, rules.bound.as_ref()).filter(|laps| laps.lengths.first == &ray.lengths.first + &lap.length)
}

/// The same for a lap that meets the cap and ends with the counter that it began with.
fn capped_laps(ray: &Ray, cycle: &[Transition], cap: &BigInt) -> Option<Ray> {
    let step = |counter: BigInt, step: &Transition| {
        Some((counter + step.effect).min(cap.clone())).filter(|c| *c >= BigInt::ZERO)
    };
    let end = cycle.iter().try_fold(ray.counter.clone(), step).filter(|end| *end == ray.counter)?;
    Some(Ray::flat(Progression::endless(&ray.lengths.first + cycle.len(), cycle.len() as u64), end))
}
