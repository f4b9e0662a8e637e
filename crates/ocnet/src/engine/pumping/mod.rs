//! Pumping proofs: that no initial counter, or no bound, makes a net universal.
//!
//! Both questions are undecidable, and the antichain search can only ever say yes. A proof of no
//! is an expression such as `(t1 (t0)♯)♯ end`, where `(e)♯` repeats e often enough. Each
//! expression has a matrix of intervals that hold the effects of the runs that survive it, and it
//! is a proof if no entry leads from an initial state to an accepting one. The idea is that of
//! stabilisation monoids for distance automata. docs/pumping.md has the soundness argument.
//!
//! Bodies for pumps come from the rejected words of the search ([`mining`]) and from enumeration
//! ([`monoid`]). A [`frontier`] strings pumps and letters together. The method is incomplete, as
//! it must be: for the decidable classes, prefer their own engines.

mod algebra;
mod cycles;
mod explain;
mod frontier;
mod interval;
mod matrices;
mod mining;
mod monoid;
mod parts;
mod search;
mod trail;

use std::collections::VecDeque;

use ocnet_core::evidence::{Never, Parameter};
use ocnet_core::{Letter, Word};

use super::Outcome;
use crate::Problem;
use crate::budget::{Budget, Stop};
use interval::INFINITE;
use mining::Miner;
use parts::PartId;
use search::Search;

/// The most words that wait to be mined.
const MOST_HINTS: usize = 8;

/// The search for a proof that no value of a parameter works.
pub(crate) struct Prover<'a> {
    problem: &'a Problem,
    parameter: Parameter,
    hints: VecDeque<Miner>,
    search: Option<Box<Search<'a>>>,
    /// A proof that waits for the checker, and whether it tracks counters.
    found: Option<(Vec<PartId>, bool)>,
}

impl<'a> Prover<'a> {
    /// Costs next to nothing: most questions are settled before the prover's first turn.
    pub fn new(problem: &'a Problem, parameter: Parameter) -> Self {
        Self { problem, parameter, hints: VecDeque::new(), search: None, found: None }
    }

    /// Takes note of a word that counts and is rejected when the parameter is `value`.
    pub fn hint(&mut self, word: &Word<Letter>, _value: u128) {
        if self.hints.len() == MOST_HINTS {
            // Early words are cheap to mine, and late ones show their periods best.
            self.hints.remove(MOST_HINTS / 2);
        }
        self.hints.push_back(Miner::new(word));
    }

    /// Works until it has a proof, or nothing left to try before the next hint.
    /// After `Stop::TurnOver` it goes on where it was.
    pub fn run(&mut self, budget: &mut Budget) -> Result<Option<Outcome>, Stop> {
        let (problem, parameter) = (self.problem, self.parameter);
        // With no effects, no pump kills a run.
        if problem.net().norm() == 0 {
            return Ok(None);
        }
        let search = match &mut self.search {
            Some(search) => search,
            None => self.search.insert(Box::new(Search::new(problem, parameter, budget)?)),
        };
        loop {
            self.found = self.found.take().or_else(|| search.take_proof());
            if let Some((sequence, exact)) = &self.found {
                if let Some(outcome) = conclude(problem, parameter, search, (sequence, *exact), budget)? {
                    return Ok(Some(outcome));
                }
                self.found = None;
            } else if !search.step(&mut self.hints, budget)? {
                return Ok(None);
            }
        }
    }
}

/// The outcome for a proof, unless the checker refuses it, as it does beyond its limits.
fn conclude(
    problem: &Problem,
    parameter: Parameter,
    search: &mut Search,
    (sequence, exact): (&[PartId], bool),
    budget: &mut Budget,
) -> Result<Option<Outcome>, Stop> {
    let algebra = &mut search.algebra;
    let (cap, exact_below) = match parameter {
        Parameter::Bound { counter } if exact => (counter as i128, algebra.exact_below as u128),
        _ => (INFINITE, 0),
    };
    let proof = algebra.parts.evidence(sequence, exact_below);
    let mut stop = None;
    let mut proceed = |work| budget.tick(work as usize).map_err(|why| stop = Some(why)).is_ok();
    if ocnet_check::pumping::check(problem, parameter, &proof, &mut proceed).is_err() {
        return stop.map_or(Ok(None), Err);
    }
    let initial = algebra.net.capped(problem.net().initial().iter().copied(), cap);
    let explanation = explain::explain(algebra, parameter, (initial, sequence), budget)?;
    Ok(Some(Outcome::Never {
        never: Never::Pumping(proof),
        pump: Some(algebra.parts.expression(sequence)),
        explanation,
    }))
}
