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

use ocnet_core::evidence::Fails;

use self::graph::Graphs;
use self::least::Least;
pub(crate) use self::least::outright;
use self::probe::{Finding, Probe};
pub use self::vector::Vectors;
pub(crate) use self::witness::folded;
use super::{Bracket, Engine, Outcome, Query};
use crate::budget::{Budget, Stop};
use crate::{Method, Problem};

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
}

impl<'a> General<'a> {
    pub fn new(problem: &'a Problem, shared: &'a Shared, query: Query, pumping: bool) -> Self {
        Self { problem, shared, query, pumping, probe: None, least: None }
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
                let least = self.least.get_or_insert_with(|| Least::new(context, parameter, self.pumping));
                loop {
                    if let Some(outcome) = least.step(bracket, budget)? {
                        return Ok(outcome);
                    }
                }
            }
        };
        let probe = self.probe.get_or_insert_with(|| Probe::new(context, Some(start), shortest));
        Ok(match probe.run(budget)? {
            Finding::Universal(holds) => Outcome::Holds(holds),
            Finding::Rejected(word) => Outcome::Fails(Fails::Word(word)),
        })
    }
}
