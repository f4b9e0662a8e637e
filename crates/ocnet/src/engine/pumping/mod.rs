//! Pumping proofs: that no initial counter, bound or capacity makes a net universal.
//!
//! The first two are undecidable, and the antichain search can only ever say yes. A proof of no
//! is an expression such as `(t1 (t0)♯)♯ end`, where `(e)♯` repeats e often enough. Each
//! expression has a matrix of intervals that hold the effects of the runs that survive it, and it
//! is a proof if no entry leads from an initial state to an accepting one. The idea is that of
//! stabilisation monoids for distance automata. docs/pumping.md has the soundness argument.
//!
//! Bodies for pumps come from the rejected words of the search ([`mining`]) and from enumeration
//! ([`monoid`]). A [`frontier`] strings pumps and letters together. The method is incomplete, as
//! it must be: for the decidable classes, prefer their own engines.

mod algebra;
mod beam;
mod conclusion;
mod cycles;
mod explain;
mod frontier;
mod instance;
mod interval;
mod matrices;
mod mining;
mod monoid;
mod parts;
mod search;
#[cfg(test)]
mod tests;
mod trail;

use std::collections::VecDeque;

use mining::Miner;
use ocnet_core::evidence::Goal;
use ocnet_core::{Letter, Problem, Word};
use parts::PartId;
use search::Search;

use super::Outcome;
use crate::work::budget::{Budget, Stop};

/// The most words that wait to be mined.
const MOST_HINTS: usize = 8;

/// The search for a proof that no value of a goal works.
pub(crate) struct Prover<'a> {
    problem: &'a Problem,
    goal: Goal,
    hints: VecDeque<Miner>,
    search: Option<Box<Search<'a>>>,
    /// The last proof that the search gave.
    proof: Vec<PartId>,
}

impl<'a> Prover<'a> {
    /// Costs next to nothing: most questions are settled before the prover's first turn.
    pub fn new(problem: &'a Problem, goal: Goal) -> Self {
        Self { problem, goal, hints: VecDeque::new(), search: None, proof: Vec::new() }
    }

    /// Takes note of a word that counts and is rejected at some value.
    pub fn hint(&mut self, word: &Word<Letter>) {
        if self.hints.len() == MOST_HINTS {
            // Early words are cheap to mine, and late ones show their periods best.
            self.hints.remove(MOST_HINTS / 2);
        }
        self.hints.push_back(Miner::new(word));
    }

    /// Works until it has a proof, or nothing left to try before the next hint.
    /// After `Stop::TurnOver` it goes on where it was.
    pub fn run(&mut self, budget: &mut Budget) -> Result<Option<Outcome>, Stop> {
        let (problem, goal) = (self.problem, self.goal);
        // With no effects, no pump kills a run.
        if problem.net().norm() == 0 {
            return Ok(None);
        }
        let search = match &mut self.search {
            Some(search) => search,
            None => self.search.insert(Box::new(Search::new(problem, goal, budget)?)),
        };
        loop {
            if let Some((sequence, exact)) = search.take_proof() {
                self.proof = sequence;
                // The question is as good as settled, so no other method needs a turn.
                let outcome = |budget: &mut _| {
                    conclusion::conclude(problem, goal, &mut search.algebra, (&mut self.proof, exact), budget)
                };
                if let Some(outcome) = budget.whole(outcome)? {
                    return Ok(Some(outcome));
                }
            } else if !search.step(&mut self.hints, budget)? {
                return Ok(None);
            }
        }
    }

    /// After a proof that no counter works, a word that is rejected from `counter`, if one can be written.
    pub fn word(&mut self, counter: u128, budget: &mut Budget) -> Result<Option<Word<Letter>>, Stop> {
        let Some(search) = &mut self.search else { return Ok(None) };
        instance::instance(self.problem, (&mut search.algebra, &self.proof), counter, budget)
    }
}
