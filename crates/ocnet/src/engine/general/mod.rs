//! The general engine: antichain search, for any net and any environment.
//!
//! It decides universality, with or without a bound, at Ackermannian cost in the worst case. It finds
//! a least counter or bound whenever there is one, and leaves most proofs that there is none to the
//! pumping prover. Its evidence is a closed antichain. Where a class method applies, that is faster.

mod accelerate;
mod antichain;
mod closure;
mod domain;
mod graph;
mod index;
mod least;
mod lookahead;
mod probe;
mod queue;
mod rule;
mod search;
mod side;
mod store;
mod turns;
mod vector;
mod witness;

use std::sync::OnceLock;

use ocnet_core::MAX_COUNTER;
use ocnet_core::evidence::{Fails, Never, Parameter};

use self::graph::Graphs;
use self::least::Least;
pub(crate) use self::least::outright;
use self::probe::{Finding, Probe};
use self::turns::Turns;
pub use self::vector::Vectors;
use super::{Bracket, Engine, Outcome, Query};
use crate::budget::{Budget, Stop};
use crate::{Method, Problem};

/// Under a bound this far above the counter, smaller bounds are tried on the side.
const HIGH_BOUND: u128 = 256;

/// Forces choices that the engine would make by itself, so that tests reach every path.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tuning {
    /// The vector instructions.
    pub vectors: Vectors,
    /// Searches in one direction only.
    pub backward: Option<bool>,
    /// Keeps to the dense domains, or to the sparse one.
    pub dense: Option<bool>,
    /// Starts at once what otherwise waits until a search proves hard.
    pub eager: bool,
}

/// What the searches on one problem share, set up when the first needs it.
#[derive(Default)]
pub(crate) struct Shared {
    tuning: Tuning,
    graphs: OnceLock<Graphs>,
}

impl Shared {
    pub fn new(tuning: Tuning) -> Self {
        Self { tuning, graphs: OnceLock::new() }
    }
}

#[derive(Clone, Copy)]
struct Context<'a> {
    problem: &'a Problem,
    graphs: &'a Graphs,
    tuning: Tuning,
}

pub(crate) struct General<'a> {
    problem: &'a Problem,
    shared: &'a Shared,
    query: Query,
    pumping: bool,
    probe: Option<Probe<'a>>,
    least: Option<Least<'a>>,
    /// What the smaller bounds have shown, in a question of universality.
    smaller: Bracket,
    turns: Turns<2>,
}

impl<'a> General<'a> {
    pub fn new(problem: &'a Problem, shared: &'a Shared, query: Query, pumping: bool) -> Self {
        let turns = Turns::new([0, if shared.tuning.eager { 0 } else { 100_000 }]);
        Self { problem, shared, query, pumping, probe: None, least: None, smaller: Bracket::default(), turns }
    }

    fn context(&self, budget: &mut Budget) -> Result<Context<'a>, Stop> {
        let (problem, Shared { tuning, graphs }) = (self.problem, self.shared);
        let graphs = match graphs.get() {
            Some(graphs) => graphs,
            None => {
                let built = budget.whole(|budget| Graphs::new(problem, budget))?;
                graphs.get_or_init(|| built)
            }
        };
        Ok(Context { problem, graphs, tuning: *tuning })
    }
}

impl Engine for General<'_> {
    fn method(&self) -> Method {
        Method::Antichain
    }

    fn reason(&self) -> String {
        "it was asked for".into()
    }

    fn solve(&mut self, bracket: &mut Bracket, budget: &mut Budget) -> Result<Outcome, Stop> {
        let context = self.context(budget)?;
        let (start, shortest) = match self.query {
            Query::Universal { start, shortest } => (start, shortest),
            Query::Least(parameter) => {
                let least = self.least.get_or_insert_with(|| Least::new(context, parameter, MAX_COUNTER, self.pumping));
                loop {
                    if let Some(outcome) = least.step(bracket, budget)? {
                        return Ok(outcome);
                    }
                }
            }
        };
        let probe = self.probe.get_or_insert_with(|| Probe::new(context, Some(start), shortest));
        let settled = |finding| match finding {
            Finding::Universal(holds) => Outcome::Holds(holds),
            Finding::Rejected(word) => Outcome::Fails(Fails::Word(word)),
        };
        // The language grows with the bound, so a smaller one that works settles the question.
        let room = if context.tuning.eager { 0 } else { HIGH_BOUND };
        if let Some(bound) = start.bound.filter(|&bound| bound > start.counter + room) {
            let parameter = Parameter::Bound { counter: start.counter };
            let least = self.least.get_or_insert_with(|| Least::new(context, parameter, bound - 1, false));
            while self.smaller.at_least <= bound {
                let turn = self.turns.next([true, true]);
                if turn.0 == 0 {
                    match self.turns.take(turn, 1, budget, |budget| probe.run(budget))? {
                        Some(finding) => return Ok(settled(finding)),
                        None => continue,
                    }
                }
                let step = self.turns.take(turn, 2, budget, |budget| least.step(&mut self.smaller, budget))?;
                if self.smaller.at_most.is_some() {
                    return Ok(Outcome::Holds(self.smaller.holds.take()));
                }
                if let Some(Some(Outcome::Never { never: Never::Unbounded(fails), .. })) = step {
                    if !shortest {
                        return Ok(Outcome::Fails(fails));
                    }
                    self.smaller.raise(bound + 1);
                }
            }
            if let Some(word) = least.below().filter(|_| !shortest) {
                return Ok(Outcome::Fails(Fails::Word(word.clone())));
            }
        }
        probe.run(budget).map(settled)
    }
}
