//! The simulation that jumps.
//!
//! It is the plain simulation, which keeps the best counters after each number of letters, with
//! whole rays of configurations in place of single ones. Rays are taken up in the order of their
//! first lengths. One that known rays stand in for is dropped, and one that they stand in for up to
//! some length waits until then. So the simulation visits only the lengths at which something new
//! happens. When the run behind a new ray has just closed a cycle, the ray of all further laps is
//! added. Those laps are real runs, so exactness does not depend on which cycles are noticed.
//!
//! With no bound it ends. The first point of a ray taken up is the best of its node and length, so a
//! long chain of them repeats a cycle of the best rate, whose ray then explains all that follow.
//! Under a bound it ends too, but may take time in proportion to the bound.

use num_bigint::BigInt;

use super::agenda::Agenda;
use super::cover::{Patience, gap, gap_among};
use super::loops::Loops;
use super::origins::{Origin, Runs, run};
use super::progression::{Progression, Ray};
use super::rules::Rules;
use crate::graph::{Graph, Path, filled};
use crate::work::budget::{Budget, Stop};

/// A ray does not wait for a length with more bits, which keeps numbers within the checker's limit.
const LONGEST_WAIT: u64 = 256;

/// What a simulation shows about some lengths.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Decision {
    Covered,
    Rejected(BigInt),
    /// Only after [`Simulation::skip_ahead`].
    Open,
}

pub(crate) struct Simulation<'a> {
    pub graph: &'a Graph,
    pub rules: Rules,
    /// The rays taken up, in the order of their first lengths.
    pub found: Vec<Runs>,
    /// Those of accepting nodes: their positions in `found`, and their lengths.
    pub accepting: Vec<u32>,
    pub accepted: Vec<Progression>,
    /// For each node, its rays that may still stand in for others.
    active: Vec<Vec<u32>>,
    waiting: Agenda,
    loops: Loops,
    now: BigInt,
    /// The length from which runs were left out, if any were.
    skipped: Option<BigInt>,
}

impl<'a> Simulation<'a> {
    /// The runs from the initial nodes.
    pub fn new(graph: &'a Graph, rules: Rules, counter: u128, budget: &mut Budget) -> Result<Self, Stop> {
        Self::from(graph, &graph.initial, rules, counter, budget)
    }

    pub fn from(
        graph: &'a Graph,
        nodes: &[usize],
        rules: Rules,
        counter: u128,
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        let mut waiting = Agenda::new(&rules);
        for &node in nodes {
            if let Some(ray) = rules.entering(node, Ray::flat(Progression::just(0), counter.into())) {
                waiting.push(Runs { node, ray, origin: Origin::Start });
            }
        }
        Ok(Self {
            graph,
            waiting,
            rules,
            found: Vec::new(),
            accepting: Vec::new(),
            accepted: Vec::new(),
            active: filled(Vec::new(), graph.len(), budget)?,
            loops: Loops::new(graph, budget)?,
            now: BigInt::ZERO,
            skipped: None,
        })
    }

    /// The rays account for every run that is shorter than this, or for all if there is none.
    pub fn horizon(&self) -> Option<&BigInt> {
        self.skipped.as_ref().or(self.waiting.next_length())
    }

    /// Takes up one more ray, unless there is none. After a stop, call [`Self::skip_ahead`] first.
    pub fn advance(&mut self, budget: &mut Budget) -> Result<bool, Stop> {
        while let Some(mut runs) = self.waiting.pop() {
            self.now.clone_from(&runs.ray.lengths.first);
            let Some(news) = self.first_news(&runs, budget)? else { continue };
            if news == self.now {
                self.take_up(*runs, budget)?;
                return Ok(true);
            }
            runs.ray = runs.ray.on(Progression { first: news, ..runs.ray.lengths.clone() });
            self.waiting.push(runs);
        }
        Ok(false)
    }

    /// Takes up about as many rays again as there are, so that checks in between cost little.
    pub fn advance_far(&mut self, budget: &mut Budget) -> Result<bool, Stop> {
        let (before, goal) = (self.found.len(), 16.max(2 * self.found.len()));
        while self.found.len() < goal && self.advance(budget)? {}
        Ok(self.found.len() > before)
    }

    /// Goes on until every run is accounted for.
    pub fn finish(mut self, budget: &mut Budget) -> Result<Self, Stop> {
        while self.advance(budget)? {}
        Ok(self)
    }

    /// A length up to which known rays stand in for `runs`, unless they do so for ever.
    fn first_news(&mut self, runs: &Runs, budget: &mut Budget) -> Result<Option<BigInt>, Stop> {
        let (found, now, rules, Runs { node, ray, .. }) = (&self.found, &self.now, &self.rules, runs);
        let active = &mut self.active[*node];
        budget.tick(400 + 40 * active.len())?;
        active.retain(|&id| found[id as usize].ray.lengths.last.as_ref().is_none_or(|last| last >= now));
        let known = || active.iter().rev().map(|&id| &found[id as usize].ray);
        let covers_first =
            |known: &&Ray| known.lengths.contains(now) && rules.stands_in(*node, &known.at(now), &ray.counter);
        let Some(nearest) = known().find(covers_first) else { return Ok(Some(now.clone())) };
        if ray.lengths.is_single() || rules.standing_in(*node, nearest, ray).any(|part| part.includes(&ray.lengths)) {
            return Ok(None);
        }
        budget.tick(200 * active.len())?;
        let pieces: Vec<_> = known().flat_map(|known| rules.standing_in(*node, known, ray)).collect();
        let gap = gap(&ray.lengths, &pieces, Patience::SMALL, budget)?;
        Ok(gap.map(|gap| if gap.least && gap.at.bits() < LONGEST_WAIT { gap.at } else { now.clone() }))
    }

    fn take_up(&mut self, runs: Runs, budget: &mut Budget) -> Result<(), Stop> {
        let (id, node) = (self.found.len() as u32, runs.node);
        budget.tick(400 * self.graph.edges(node).len())?;
        for (position, edge) in (0..).zip(self.graph.edges(node)) {
            for ray in self.rules.successors(&runs.ray, edge) {
                self.waiting.push(Runs { node: edge.target(), ray, origin: Origin::Step(id, position) });
            }
        }
        if self.graph.accepting[node] {
            self.accepting.push(id);
            self.accepted.push(runs.ray.lengths.clone());
        }
        let is_outdone = |old: &Ray| {
            old.lengths.period.is_multiple_of(runs.ray.lengths.period)
                && old.lengths.since(&self.now).is_none_or(|rest| {
                    runs.ray.lengths.includes(&rest)
                        && self.rules.standing_in(node, &runs.ray, old).any(|part| part.includes(&rest))
                })
        };
        if !runs.ray.lengths.is_single() {
            self.active[node].retain(|&old| !is_outdone(&self.found[old as usize].ray));
        }
        self.active[node].push(id);
        self.found.push(runs);
        let laps = self.loops.laps(self.graph, &self.rules, &self.found, budget)?;
        laps.into_iter().for_each(|runs| self.waiting.push(runs));
        Ok(())
    }

    /// Gives up on the near future, to see what happens where long rays start and end. From then on
    /// the simulation can show that lengths are accepted, but no longer that they are rejected.
    pub fn skip_ahead(&mut self) {
        self.skipped.get_or_insert_with(|| self.now.clone());
        let resume = &self.now + self.found.len() + self.graph.len();
        for mut runs in self.waiting.take() {
            if runs.ray.lengths.first < resume {
                let Some(last) = runs.ray.lengths.last.clone().filter(|last| *last >= resume) else { continue };
                runs.ray = runs.ray.on(Progression::just(last));
            }
            self.waiting.push(runs);
        }
    }

    /// Goes on until all of `wanted` is accepted, or one of its lengths is rejected.
    pub fn decide(
        &mut self,
        wanted: &[Progression],
        patience: Patience,
        budget: &mut Budget,
    ) -> Result<Decision, Stop> {
        loop {
            let more = self.advance_far(budget)?;
            let limit = self.horizon().map(|horizon| horizon - 1);
            let settled = wanted.iter().filter_map(|all| limit.as_ref().map_or(Some(all.clone()), |n| all.until(n)));
            if let Some(length) = gap_among(settled, &self.accepted, patience, budget)? {
                return Ok(Decision::Rejected(length));
            } else if limit.is_none() || gap_among(wanted.to_vec(), &self.accepted, Patience::ANY, budget)?.is_none() {
                return Ok(Decision::Covered);
            } else if !more {
                return Ok(Decision::Open);
            }
        }
    }

    /// A shortest accepting run, unless there is none of at most `longest` steps.
    pub fn first_accepting(&mut self, longest: Option<&BigInt>, budget: &mut Budget) -> Result<Option<Path>, Stop> {
        let in_time = |length: &BigInt| longest.is_none_or(|longest| length <= longest);
        while self.accepted.is_empty() && self.horizon().is_some_and(in_time) && self.advance(budget)? {}
        let first = self.accepted.first().map(|lengths| &lengths.first).filter(|&length| in_time(length));
        Ok(first.map(|length| run(self.graph, &self.found, self.accepting[0], length)))
    }
}
