//! The questions about controllers.

use ocnet_core::evidence::Goal;
use ocnet_core::evidence::game::{Losing, Online, OnlineClaim, Winning};
use ocnet_core::{Ceiling, MAX_COUNTER, Problem, Setting, StateId};

use super::bounded::{self, Ending};
use super::energy::{Game, Siege, setting_at};
use super::levels::{Job, LOST, Levels};
use super::places::Sight;
use super::strategy::Strategy;
use super::threats::Threats;
use crate::controller::{Controller, Defeat};
use crate::engine::{Bracket, Query};
use crate::verdict::Stopped;
use crate::work::budget::{Budget, Stop};

/// Explaining a loss solves the game again. With more nodes than this, that takes a second or more.
const MOST_EXPLAINED_NODES: usize = 500_000;
/// The same for a request for all levels, which is seldom about the initial state.
const MOST_EXPLAINED_WITH_LEVELS: usize = 2_000;

/// What a controller can do. The evidence is there if [`Budget::certify`] is set.
#[derive(Default)]
pub(crate) struct Ruling {
    /// The least value that wins, which is 0 for universality. `None` if there is none.
    pub value: Option<u128>,
    pub controller: Option<Controller>,
    /// How it loses, altogether or at the value below.
    pub defeat: Option<Defeat>,
    /// The level of each state, if they were asked for.
    pub levels: Option<Vec<Option<u128>>>,
    winning: Option<Winning>,
    losing: Option<Losing>,
    proof_of_levels: Option<Online>,
}

impl Ruling {
    /// The proofs of the answer to `query`. If that is not `settled`, the value is only known to work.
    pub fn take_proofs(&mut self, query: Query, settled: bool) -> Vec<Online> {
        let claim = match (query, self.value) {
            (Query::Universal { start, .. }, Some(_)) => OnlineClaim::Universal(start),
            (Query::Universal { start, .. }, None) => OnlineClaim::NotUniversal(start),
            (Query::Least(goal), Some(least)) if settled => OnlineClaim::Least(goal, least),
            (Query::Least(goal), Some(at_most)) => OnlineClaim::AtMost(goal, at_most),
            (Query::Least(goal), None) => OnlineClaim::NoValue(goal),
        };
        let main = Online { claim, winning: self.winning.take(), losing: self.losing.take() };
        [main].into_iter().chain(self.proof_of_levels.take()).collect()
    }
}

/// One query about controllers. What it has found outlives a limit.
pub(crate) struct Contest<'a> {
    pub problem: &'a Problem,
    pub query: Query,
    pub each_state: bool,
    pub ruling: Ruling,
}

impl Contest<'_> {
    pub fn decide(&mut self, bracket: &mut Bracket, budget: &mut Budget) -> Result<(), Stop> {
        let game = Game::new(self.problem, Sight::Letters, self.each_state, budget)?;
        match self.query {
            Query::Universal { start: Setting { counter, ceiling: Ceiling::Bound(bound) }, .. } => {
                self.ruling.value = self.wins_under(&game, counter, bound, budget)?.then_some(0);
                Ok(())
            }
            Query::Least(Goal::Bound { counter }) => self.least_bound(&game, counter, bracket, budget),
            Query::Universal { .. }
            | Query::Least(Goal::Counter | Goal::CounterWithin { .. } | Goal::Capacity { .. }) => {
                self.by_levels(&game, bracket, budget)
            }
        }
    }

    fn by_levels(&mut self, game: &Game, bracket: &mut Bracket, budget: &mut Budget) -> Result<(), Stop> {
        let optimum = game.optimum(self.query, bracket, budget)?;
        if let Some(value) = optimum.value {
            let strategy = game.strategy(&optimum.levels, budget)?;
            self.win(strategy, &game.arena.places.sets, setting_at(self.query, value), budget);
            self.ruling.value = Some(value);
        }
        if self.each_state {
            self.list_levels(game, &optimum.levels, budget)?;
        }
        let Some(siege) = Siege::below(self.query, optimum.value) else { return Ok(()) };
        drop(optimum);
        let most_explained = if self.each_state { MOST_EXPLAINED_WITH_LEVELS } else { MOST_EXPLAINED_NODES };
        if budget.certify {
            self.loses(game, siege, budget)?;
        } else if game.arena.node_count() <= most_explained {
            // The answer is known, and stands even if a limit cuts its explanation short.
            let _ = self.loses(game, siege, budget);
        }
        Ok(())
    }

    fn list_levels(&mut self, game: &Game, levels: &Levels, budget: &mut Budget) -> Result<(), Stop> {
        let listed = game.level_of_each_state(levels);
        if let Some(siege) = Siege::below(self.query, None).filter(|_| budget.certify) {
            let (arena, mut threats) = (&game.arena, Threats::default());
            game.solve(siege, Job { threats: Some(&mut threats), ..Job::default() }, budget)?;
            let finite = arena.positions.iter().zip(&levels.of).filter(|(_, level)| **level != LOST);
            let finite = finite.map(|(&(state, place), &level)| (state, place, level)).collect();
            self.ruling.proof_of_levels = Some(Online {
                claim: OnlineClaim::Levels { capacity: siege.ceiling.capacity(), levels: listed.clone() },
                winning: Some(Winning { places: arena.places.sets.clone(), levels: finite }),
                losing: Some(threats.evidence(arena, false)),
            });
        }
        self.ruling.levels = Some(listed);
        Ok(())
    }

    fn win(&mut self, strategy: Strategy, places: &[Vec<StateId>], setting: Setting, budget: &Budget) {
        self.ruling.winning = budget.certify.then(|| strategy.winning(places));
        self.ruling.controller = Some(strategy.into_controller(self.problem.net(), setting));
    }

    /// Whether a controller loses from `siege`. If so, the ruling says how.
    fn loses(&mut self, game: &Game, siege: Siege, budget: &mut Budget) -> Result<bool, Stop> {
        let Some((threats, play)) = game.besiege(siege, budget)? else { return Ok(false) };
        self.ruling.losing = budget.certify.then(|| threats.evidence(&game.arena, siege.flood));
        self.ruling.defeat = Some(play.into_defeat(self.problem.net()));
        Ok(true)
    }

    /// A controller that wins under a bound wins with that capacity, both for the counter and for the
    /// room above it. Those two games take no longer with large numbers, so they come first.
    fn wins_under(&mut self, game: &Game, counter: u128, bound: u128, budget: &mut Budget) -> Result<bool, Stop> {
        let ceiling = Ceiling::Bound(bound);
        for flood in [false, true] {
            if counter <= bound && self.loses(game, Siege { counter: Some(counter), ceiling, flood }, budget)? {
                return Ok(false);
            }
        }
        match bounded::decide(self.problem, counter, bound, budget)? {
            (Ending::Won(strategy), places) => {
                self.win(strategy, &places, Setting::new(counter, ceiling), budget);
                Ok(true)
            }
            (Ending::Lost(losing, play), _) => {
                self.ruling.losing = budget.certify.then_some(losing);
                self.ruling.defeat = Some(play.into_defeat(self.problem.net()));
                Ok(false)
            }
        }
    }

    /// Doubles the room above the counter until a bound wins, and bisects. If none wins and the two weaker
    /// games do not show it, only a limit ends this.
    fn least_bound(
        &mut self,
        game: &Game,
        counter: u128,
        bracket: &mut Bracket,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let drained = Siege { counter: Some(counter), ceiling: Ceiling::None, flood: false };
        if self.loses(game, drained, budget)?
            || self.loses(game, Siege { counter: None, flood: true, ..drained }, budget)?
        {
            return Ok(());
        }
        let mut low = 0;
        while self.ruling.value != Some(low) {
            let bound = match self.ruling.value {
                Some(high) => low.midpoint(high - 1),
                None if low < counter => counter - 1,
                None if low > MAX_COUNTER => return Err(Stop::Limit(Stopped::Timeout)),
                None => low + (low - counter),
            };
            if self.wins_under(game, counter, bound, budget)? {
                self.ruling.value = Some(bound);
                bracket.lower(bound, None);
            } else {
                low = bound + 1;
                bracket.raise(low);
            }
        }
        Ok(())
    }
}
