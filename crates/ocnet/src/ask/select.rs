//! The selector: which method answers a query.
//!
//! Left to itself, it races the general search against classifying, and then against the class
//! method. So no net costs much more than the better of the two would.

use log::{Level, info};
use ocnet_core::{Ceiling, Problem};

use super::pick::{Pick, Picker};
use super::{Halt, relax};
use crate::engine::general::General;
use crate::engine::{Bracket, Engine, Outcome, Query};
use crate::error::Error;
use crate::options::Method;
use crate::verdict::{Stopped, Verdict};
use crate::work::budget::{Budget, Stop};
use crate::work::race::{Party, Race, Winner};
use crate::work::shares::{self, Allowance};

const FULL: Stop = Stop::Limit(Stopped::Memory);

/// One query on its way to an outcome.
pub(super) struct Selector<'s, 'a> {
    pub picker: &'s mut Picker<'a>,
    pub query: Query,
    /// Takes the name of the method at work, and the reason for it.
    pub verdict: &'s mut Verdict,
    pub bracket: &'s mut Bracket,
}

/// The general search, as the rival of another method.
struct Rival<'a> {
    /// `None` once it has run out of memory.
    search: Option<General<'a>>,
    /// The search needs a rejected word for its lower end, so it cannot share a bracket.
    bracket: Bracket,
}

impl Rival<'_> {
    fn run(&mut self, budget: &mut Budget) -> Result<Option<Outcome>, Stop> {
        let Some(search) = &mut self.search else { return Ok(None) };
        match search.solve(&mut self.bracket, budget) {
            Err(FULL) => {
                info!("the search has run out of memory");
                self.search = None;
                Ok(None)
            }
            result => result.map(Some),
        }
    }
}

impl Selector<'_, '_> {
    /// Runs the method that `method` asks for.
    pub fn solve(mut self, method: Method, budget: &mut Budget) -> Result<Outcome, Halt> {
        let (problem, shared) = (self.picker.problem, self.picker.shared.clone());
        let mut search = General::new(problem, &shared, self.query, method != Method::Antichain);
        if method == Method::Auto {
            let mut rival = Rival { search: Some(search), bracket: self.bracket.clone() };
            let outcome = self.race(&mut rival, budget);
            self.bracket.absorb(rival.bracket);
            return Ok(outcome?);
        }
        self.bracket.announce(self.verdict, method, search.reason());
        let outside = |why| Err(Error::OutsideClass { method, why }.into());
        match (method, self.query) {
            (Method::Pumping, Query::Universal { .. }) => {
                outside("it proves that no counter or bound works, and universality has both fixed".into())
            }
            (Method::Antichain | Method::Pumping, _) => Ok(self.alone(&mut search, budget)?),
            _ => match self.picker.pick(self.query, method, budget)? {
                Pick::Engine(mut engine) => Ok(self.alone(&mut *engine, budget)?),
                Pick::Declined(why) => outside(why),
            },
        }
    }

    fn announce(&mut self, method: Method, reason: String) {
        info!("method {method}: {reason}");
        self.bracket.announce(self.verdict, method, reason);
    }

    fn alone(&mut self, engine: &mut dyn Engine, budget: &mut Budget) -> Result<Outcome, Stop> {
        self.announce(engine.method(), engine.reason());
        self.run(engine.method().name(), budget, |bracket, budget| engine.solve(bracket, budget))
    }

    /// A race of one, for the sake of its time in the log.
    fn run<T>(
        &mut self,
        name: &'static str,
        budget: &mut Budget,
        mut task: impl FnMut(&mut Bracket, &mut Budget) -> Result<T, Stop>,
    ) -> Result<T, Stop> {
        Race::new(Level::Info, [Party::restarting(name, u64::MAX)]).run(budget, |_, budget| task(self.bracket, budget))
    }

    fn race(&mut self, rival: &mut Rival, budget: &mut Budget) -> Result<Outcome, Stop> {
        let search = Method::Antichain;
        self.bracket.announce(self.verdict, search, "the search ended before the net's class was known".into());
        let parties = match self.head_start() {
            0 => [Party::resuming("classifying"), Party::resuming(search.name()).after(shares::CLASSIFYING_ALONE)],
            work => [Party::resuming("classifying").after(work), Party::resuming(search.name())],
        };
        let relaxed = relax::relaxed(self.query).filter(|_| self.picker.why_not_direct(self.query).is_some());
        let pick = |budget: &mut Budget| self.picker.pick(relaxed.unwrap_or(self.query), Method::Auto, budget);
        let reason = match Race::new(Level::Info, parties).host(budget, pick, |budget| rival.run(budget)) {
            Ok(Winner::Guest(outcome)) => return Ok(outcome),
            Ok(Winner::Host(Pick::Engine(mut engine))) if relaxed.is_some() => {
                match self.race_relaxed(&mut *engine, rival, budget)? {
                    Some(outcome) => return Ok(outcome),
                    None => format!("{}, but that method knows no capacity", engine.reason()),
                }
            }
            Ok(Winner::Host(Pick::Engine(mut engine))) => return self.race_engine(&mut *engine, rival, budget),
            Ok(Winner::Host(Pick::Declined(why))) => why,
            Err(FULL) => "classifying ran out of memory".into(),
            Err(stop) => return Err(stop),
        };
        self.announce(search, reason);
        self.run(search.name(), budget, |_, budget| rival.run(budget))?.ok_or(FULL)
    }

    /// If one of the two runs out of memory, the other goes on.
    fn race_engine(
        &mut self,
        engine: &mut dyn Engine,
        rival: &mut Rival,
        budget: &mut Budget,
    ) -> Result<Outcome, Stop> {
        self.announce(engine.method(), engine.reason());
        let (search, alone) = (Method::Antichain, engine.alone().of(transitions(self.picker.problem)));
        let parties = [Party::resuming(engine.method().name()), Party::resuming(search.name()).after(alone)];
        let solve = |budget: &mut Budget| engine.solve(self.bracket, budget);
        let outcome = match Race::new(Level::Info, parties).host(budget, solve, |budget| rival.run(budget)) {
            Ok(Winner::Host(outcome)) => return Ok(outcome),
            Ok(Winner::Guest(outcome)) => outcome,
            Err(FULL) if rival.search.is_some() => {
                match self.run(search.name(), budget, |_, budget| rival.run(budget))? {
                    Some(outcome) => outcome,
                    // It may have been the search that filled the memory.
                    None => return self.alone(engine, budget),
                }
            }
            Err(stop) => return Err(stop),
        };
        self.announce(search, format!("{}, but the search ended first", engine.reason()));
        Ok(outcome)
    }

    /// The engine has the relaxed query, so only its `no` ends the race.
    fn race_relaxed(
        &mut self,
        engine: &mut dyn Engine,
        rival: &mut Rival,
        budget: &mut Budget,
    ) -> Result<Option<Outcome>, Stop> {
        let (search, alone) = (Method::Antichain, shares::CLASS_METHOD_ALONE.of(0));
        let parties = [Party::resuming(engine.method().name()), Party::resuming(search.name()).after(alone)];
        let solve = |budget: &mut Budget| engine.solve(&mut Bracket::default(), budget);
        match Race::new(Level::Info, parties).host(budget, solve, |budget| rival.run(budget)) {
            Ok(Winner::Host(outcome)) => {
                let outcome = relax::lifted(self.query, outcome);
                if outcome.is_some() {
                    self.announce(engine.method(), engine.reason());
                }
                Ok(outcome)
            }
            Ok(Winner::Guest(outcome)) => {
                self.announce(search, format!("{}, but the search ended first", engine.reason()));
                Ok(Some(outcome))
            }
            Err(FULL) => Ok(None),
            Err(stop) => Err(stop),
        }
    }

    /// The work that the search may do before any classifying.
    fn head_start(&self) -> u64 {
        let problem = self.picker.problem;
        let (net, size, assumed) = (problem.net(), transitions(problem), problem.environment().is_some());
        let class_is_plain =
            || net.letter_count() == 1 || !assumed && self.picker.classifier.is_plainly_deterministic();
        let allowance = match self.query {
            _ if self.picker.why_not_direct(self.query).is_none() => Allowance::NONE,
            _ if size <= shares::SMALL_PROBLEM || class_is_plain() => Allowance::NONE,
            _ if net.norm() == 0 => shares::AUTOMATON_HEAD_START,
            Query::Universal { start, .. } if assumed || start.ceiling != Ceiling::None => shares::SEARCH_HEAD_START,
            Query::Universal { .. } | Query::Least(_) => Allowance::NONE,
        };
        allowance.of(size)
    }
}

fn transitions(problem: &Problem) -> usize {
    problem.net().transition_count() + problem.environment().map_or(0, |own| own.transition_count())
}
