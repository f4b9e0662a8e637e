//! Universality from one counter and under one bound.
//!
//! With no bound, the simulation decides. Under a bound, the question contains reachability in
//! bounded one-counter automata, which is PSPACE-complete, so four ways take turns: the exact
//! simulation; the one whose counters stay at the bound, which can show a length rejected; the
//! exact one skipping ahead, which can show all accepted; and the general search.

use num_bigint::BigInt;
use ocnet_core::evidence::{Fails, Holds};
use ocnet_core::{Letter, MAX_COUNTER, Problem, Start, Word};

use crate::engine::general::{General, Shared};
use crate::engine::{Bracket, Engine, Outcome, Query};
use crate::graph::Graph;
use crate::rays::{Decision, Patience, Progression, Rules, Simulation};
use crate::work::budget::{Budget, Stop};
use crate::work::{race, shares};

/// How often the exact simulation skips ahead in one turn.
const SKIPS: usize = 4;
/// A word of up to so many letters is its own evidence.
const SHORT_WORD: u32 = 1000;

/// A trim net with one letter, and the lengths that count.
#[derive(Clone, Copy)]
pub(super) struct Prober<'a> {
    pub graph: &'a Graph,
    pub wanted: &'a [Progression],
    /// The same as a problem, if the general search may help.
    pub problem: Option<(&'a Problem, &'a Shared)>,
}

/// A settled probe. Its evidence is put together only on demand.
pub(super) enum Probe<'a> {
    Covered(Box<Simulation<'a>>),
    Rejected(Box<Simulation<'a>>, BigInt),
    Searched(Outcome),
}

fn word(length: &BigInt) -> Word<Letter> {
    let mut word = Word::new();
    word.push_repeat(length.magnitude().clone(), [Letter::new(0)].into_iter().collect());
    word
}

impl<'a> Prober<'a> {
    pub fn first_turn(&self) -> u64 {
        shares::ONE_LETTER_TURN.of(self.graph.all_edges().len() + self.wanted.len())
    }

    pub fn decide(&self, start: Start, patience: Patience, budget: &mut Budget) -> Result<Probe<'a>, Stop> {
        let mut turn = self.first_turn();
        loop {
            if let Some(probe) = self.attempt(start, patience, turn, budget)? {
                return Ok(probe);
            }
            turn = race::longer(turn);
        }
    }

    /// Gives each way a turn. With no bound there is only one way, and it runs to its end.
    pub fn attempt(
        &self,
        start: Start,
        patience: Patience,
        turn: u64,
        budget: &mut Budget,
    ) -> Result<Option<Probe<'a>>, Stop> {
        log::debug!("one-letter probe from {start:?}");
        let turn = if start.bound.is_some() { turn } else { u64::MAX };
        let decide = |simulation: &mut Simulation, budget: &mut Budget| {
            budget.within(turn, |budget| simulation.decide(self.wanted, patience, budget))
        };
        let rules = Rules::exact(self.graph, start.bound, budget)?;
        let mut exact = Box::new(Simulation::new(self.graph, rules, start.counter, budget)?);
        let mut decision = decide(&mut exact, budget)?;
        if let (None, Some(bound)) = (&decision, start.bound) {
            if patience != Patience::LEAST {
                let mut lossy = Box::new(Simulation::new(self.graph, Rules::lossy(bound), start.counter, budget)?);
                if let Some(Decision::Rejected(length)) = decide(&mut lossy, budget)? {
                    return Ok(Some(Probe::Rejected(lossy, length)));
                }
            }
            if let Some((problem, shared)) = self.problem.filter(|_| bound <= MAX_COUNTER) {
                let query = Query::Universal { start: start.into(), shortest: patience == Patience::LEAST };
                let search = |budget: &mut Budget| {
                    General::new(problem, shared, query, false).solve(&mut Bracket::default(), budget)
                };
                if let Some(outcome) = budget.within(turn, search)? {
                    return Ok(Some(Probe::Searched(outcome)));
                }
            }
            for _ in 0..SKIPS {
                if decision.is_none() {
                    exact.skip_ahead();
                    decision = decide(&mut exact, budget)?;
                }
            }
        }
        Ok(match decision {
            Some(Decision::Covered) => Some(Probe::Covered(exact)),
            Some(Decision::Rejected(length)) => Some(Probe::Rejected(exact, length)),
            Some(Decision::Open) | None => None,
        })
    }

    /// The evidence of a probe that holds, if evidence is wanted.
    pub fn holds(&self, probe: &Probe, budget: &mut Budget) -> Result<Option<Holds>, Stop> {
        Ok(match probe {
            Probe::Covered(simulation) if budget.certify => {
                Some(Holds::OneLetter(simulation.derive(simulation.cover(self.wanted, budget)?, budget)?))
            }
            Probe::Searched(Outcome::Holds(holds)) => holds.clone(),
            _ => None,
        })
    }
}

impl Probe<'_> {
    pub fn is_yes(&self) -> bool {
        matches!(self, Probe::Covered(_) | Probe::Searched(Outcome::Holds(_)))
    }

    /// The evidence of a probe that fails from `start`.
    pub fn fails(&self, start: Start, budget: &mut Budget) -> Result<Option<Fails>, Stop> {
        Ok(match self {
            Probe::Rejected(_, length) if *length <= SHORT_WORD.into() => Some(Fails::Word(word(length))),
            Probe::Rejected(simulation, length) => {
                Some(Fails::OneLetter(simulation.rejected(start.counter, length, budget)?))
            }
            Probe::Searched(Outcome::Fails(fails)) => Some(fails.clone()),
            _ => None,
        })
    }
}
