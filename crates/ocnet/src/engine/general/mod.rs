//! The general engine: antichain search, for any net and any environment.
//!
//! It decides universality, under any ceiling, at Ackermannian cost in the worst case. It finds
//! a least value whenever there is one, and leaves most proofs that there is none to the
//! pumping prover. Its evidence is a closed antichain. Where a class method applies, that is faster.

mod accelerate;
mod alphabet;
mod antichain;
mod buckets;
mod closure;
mod context;
mod detour;
mod domain;
mod forecast;
mod glance;
mod graph;
mod helpers;
mod index;
mod least;
mod lookahead;
mod oracle;
mod places;
mod probe;
mod queue;
mod rule;
mod search;
mod side;
mod simulation;
mod store;
mod stride;
mod witness;

use log::Level;
use ocnet_core::evidence::Fails;
use ocnet_core::{Ceiling, Problem};

use self::context::Context;
pub(crate) use self::context::Shared;
use self::detour::Detour;
use self::least::Least;
use self::probe::{Finding, Probe};
use super::{Bracket, Engine, Outcome, Query};
use crate::options::Method;
use crate::work::budget::{Budget, Stop};
use crate::work::race::{Party, Race};
use crate::work::shares;

/// The first party in the race for universality. The other is the detour.
const DIRECT: usize = 0;

pub(crate) struct General<'a> {
    problem: &'a Problem,
    shared: &'a Shared,
    query: Query,
    pumping: bool,
    race: Race,
    // These are large and often unused, and a small question would spend its time on fresh pages of stack.
    probe: Option<Box<Probe<'a>>>,
    detour: Option<Box<Detour<'a>>>,
    least: Option<Box<Least<'a>>>,
}

impl<'a> General<'a> {
    pub fn new(problem: &'a Problem, shared: &'a Shared, query: Query, pumping: bool) -> Self {
        let detour = Party::resuming("the detour by the least counter").after(shared.tuning.wait(shares::DETOUR_WAITS));
        let race = Race::new(Level::Info, [Party::resuming("the direct search"), detour]);
        Self { problem, shared, query, pumping, probe: None, detour: None, race, least: None }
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
        if let (Query::Universal { start, shortest }, None) = (self.query, &self.probe)
            && let Some(outcome) =
                budget.whole(|budget| glance::glance(self.problem, self.shared, start, shortest, budget))?
        {
            return Ok(outcome);
        }
        self.search(bracket, budget)
    }
}

impl General<'_> {
    #[inline(never)]
    fn search(&mut self, bracket: &mut Bracket, budget: &mut Budget) -> Result<Outcome, Stop> {
        let context = Context::new(self.problem, self.shared, budget)?;
        let (start, shortest) = match self.query {
            Query::Universal { start, shortest } => (start, shortest),
            Query::Least(goal) => {
                let least = self.least.get_or_insert_with(|| Box::new(Least::new(context, goal, self.pumping)));
                loop {
                    if let Some(outcome) = least.step(bracket, budget)? {
                        return Ok(outcome);
                    }
                }
            }
        };
        let probe = self.probe.get_or_insert_with(|| Box::new(Probe::new(context, Some(start), shortest)));
        let mut direct = |budget: &mut Budget| {
            Ok(Some(match probe.run(budget)? {
                Finding::Universal(holds) => Outcome::Holds(holds),
                Finding::Rejected(word) => Outcome::Fails(Fails::Word(word)),
            }))
        };
        let may_help = self.pumping && !shortest && start.ceiling == Ceiling::None && start.counter > 0;
        loop {
            let detours =
                may_help && self.problem.net().norm() > 0 && !self.detour.as_deref().is_some_and(Detour::is_over);
            let outcome = match self.race.next([true, detours]) {
                _ if !detours => direct(budget)?,
                turn if turn.party == DIRECT => self.race.take(turn, 1, budget, &mut direct)?.flatten(),
                turn => {
                    let detour = self.detour.get_or_insert_with(|| Box::new(Detour::new(context, start.counter)));
                    self.race.take(turn, shares::DETOUR_RATE, budget, |budget| detour.run(budget))?.flatten()
                }
            };
            if let Some(outcome) = outcome {
                return Ok(outcome);
            }
        }
    }
}
