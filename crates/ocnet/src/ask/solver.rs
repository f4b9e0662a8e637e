//! From a task to a verdict and its proofs, for one net and one automaton of the words that count.

use log::info;
use ocnet_core::evidence::{Goal, Proof};
use ocnet_core::{Ceiling, Problem, Setting};

use super::pick::Picker;
use super::select::Selector;
use super::task::Task;
use super::{Halt, conclude};
use crate::engine::game::{self, Contest, Ruling, Sufficient};
use crate::engine::{Bracket, Outcome, Query, outright};
use crate::error::Error;
use crate::monitor::Monitor;
use crate::options::{Method, Tuning};
use crate::verdict::{Answer, Verdict};
use crate::work::budget::{Budget, Stop};
use crate::work::shares;

/// What came of a task.
pub(super) struct Finding {
    pub verdict: Verdict,
    /// Empty unless [`Budget::certify`] is set.
    pub proofs: Vec<Proof>,
    /// What left the verdict open.
    pub stop: Option<Stop>,
}

/// The outcome of universality from a counter with no ceiling, and the method that found it.
struct Answered {
    counter: u128,
    outcome: Outcome,
    method: Method,
    reason: String,
}

/// Tasks about one problem, which share its classification.
pub(super) struct Solver<'a> {
    pub picker: Picker<'a>,
    monitor: Option<Monitor>,
    /// Whether more tasks follow, for which an outcome is worth keeping.
    pub remembers: bool,
    unbounded: Option<Answered>,
}

impl<'a> Solver<'a> {
    pub fn new(problem: &'a Problem, tuning: Tuning, monitor: Option<Monitor>) -> Self {
        Self { picker: Picker::new(problem, tuning), monitor, remembers: false, unbounded: None }
    }

    pub fn find(&mut self, task: Task, budget: &mut Budget) -> Result<Finding, Error> {
        debug_assert!(self.picker.problem.is_written_out());
        let (problem, query) = (self.picker.problem, task.query);
        let (mut verdict, mut bracket) = (task.blank(), Bracket::new(self.monitor.clone()));
        if task.online {
            bracket.announce(&mut verdict, Method::Game, "a controller has no foresight".into());
            return Ok(self.play(task, verdict, bracket, budget));
        }
        let (proof, stop) = match self.solve(task, &mut verdict, &mut bracket, budget) {
            Ok(outcome) => {
                if let Query::Universal { start: Setting { counter, ceiling: Ceiling::None }, .. } = query
                    && self.remembers
                {
                    let (method, reason) = (verdict.method, verdict.reason.clone());
                    self.unbounded = Some(Answered { counter, outcome: outcome.clone(), method, reason });
                }
                (conclude::settle(problem, query, outcome, &mut verdict), None)
            }
            Err(Halt::Stop(stop)) => (conclude::leave_open(query, stop, bracket, &mut verdict), Some(stop)),
            Err(Halt::Error(error)) => return Err(error),
        };
        Ok(Finding { verdict, proofs: Vec::from_iter(proof.filter(|_| budget.certify)), stop })
    }

    fn solve(
        &mut self,
        task: Task,
        verdict: &mut Verdict,
        bracket: &mut Bracket,
        budget: &mut Budget,
    ) -> Result<Outcome, Halt> {
        let (problem, query) = (self.picker.problem, task.query);
        match (query, &self.unbounded) {
            (
                Query::Least(goal @ Goal::Bound { .. }),
                Some(Answered { outcome: Outcome::Fails(fails), method, reason, .. }),
            ) => {
                bracket.announce(verdict, *method, reason.clone());
                return Ok(outright(goal, fails.clone()));
            }
            (Query::Least(Goal::Counter), Some(Answered { outcome: Outcome::Holds(holds), counter, .. })) => {
                bracket.lower(*counter, holds.clone())
            }
            _ => {}
        }
        if let Some(Sufficient { value, holds }) = self.ask_a_controller(task, budget)? {
            if value == 0 {
                bracket.announce(verdict, Method::Game, "a controller does it, even without foresight".into());
                return Ok(match query {
                    Query::Universal { .. } => Outcome::Holds(holds),
                    Query::Least(_) => Outcome::Least { least: 0, holds, fails: None },
                });
            }
            bracket.lower(value, holds);
        }
        let outcome = Selector { picker: &mut self.picker, query, verdict, bracket }.solve(task.method, budget)?;
        let replayed = conclude::replay_witness(problem, query, &outcome, budget);
        if let (Err(_), Outcome::Least { least, holds, .. }) = (&replayed, &outcome) {
            (bracket.at_least, bracket.at_most, bracket.holds) =
                (bracket.at_least.min(least - 1), Some(*least), holds.clone());
        }
        replayed.map(|()| outcome)
    }

    /// A value at which a controller wins, and so foresight too. On a store this mostly is the least, and
    /// spares the search every probe but one.
    fn ask_a_controller(&self, task: Task, budget: &mut Budget) -> Result<Option<Sufficient>, Stop> {
        let problem = self.picker.problem;
        let pays = task.query.is_about_a_store() && problem.net().norm() > 0;
        if task.method != Method::Auto || !pays || !self.picker.has_choices() {
            return Ok(None);
        }
        let work = shares::GAME_BESIDE.of(problem.net().transition_count());
        let found = budget.within(work, |budget| game::by_controller(problem, task.query, budget))?.flatten();
        info!(
            "the game gives {}",
            found.as_ref().map_or("nothing".into(), |found| format!("a yes at {}", found.value))
        );
        Ok(found)
    }

    fn play(&self, task: Task, mut verdict: Verdict, mut bracket: Bracket, budget: &mut Budget) -> Finding {
        let (problem, query) = (self.picker.problem, task.query);
        info!("method game: {}", verdict.reason);
        let mut contest = Contest { problem, query, each_state: task.each_state, ruling: Ruling::default() };
        let stop = contest.decide(&mut bracket, budget).err();
        let mut ruling = contest.ruling;
        let is_proved = budget.certify && (stop.is_none() || ruling.value.is_some());
        let proofs = if is_proved { ruling.take_proofs(query, stop.is_none()) } else { Vec::new() };
        let is_universality = matches!(query, Query::Universal { .. });
        match stop {
            Some(stop) => {
                ruling.value.into_iter().for_each(|value| bracket.lower(value, None));
                conclude::leave_open(query, stop, bracket, &mut verdict);
            }
            None => {
                verdict.answer = if ruling.value.is_some() { Answer::Yes } else { Answer::No };
                (verdict.least, verdict.at_least) = (ruling.value.filter(|_| !is_universality), None);
                verdict.defeat = ruling.defeat;
                let names = problem.net().states().map(|state| problem.net().state_name(state).to_owned());
                verdict.levels = ruling.levels.map(|levels| names.zip(levels).collect());
            }
        }
        verdict.controller = ruling.controller;
        Finding { verdict, proofs: proofs.into_iter().map(Proof::Online).collect(), stop }
    }
}
