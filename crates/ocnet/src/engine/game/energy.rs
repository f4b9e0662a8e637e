//! The questions that levels decide: all but those about a bound.

use ocnet_core::evidence::Goal;
use ocnet_core::{Ceiling, Problem, Setting};

use super::arena::{Arena, Node};
use super::levels::{self, Job, LOST, Levels, Opening, Rules};
use super::places::Sight;
use super::play::{Play, Table};
use super::strategy::{Strategy, peak};
use super::threats::Threats;
use crate::engine::{Bracket, Query};
use crate::work::budget::{Budget, Stop};

/// An arena, and where plays start on it.
pub(super) struct Game<'a> {
    pub arena: Arena<'a>,
    /// For each first place, the positions of the initial states.
    roots: Vec<Vec<Node>>,
    /// Whether all levels are wanted, so that no solving may end early.
    each_state: bool,
}

/// The best that a controller can do.
pub(super) struct Optimum {
    /// The least value that wins, which is 0 if the query asks for none. `None` if it loses.
    pub value: Option<u128>,
    /// Those at that value, or those that lose.
    pub levels: Levels,
}

/// A start from which a controller loses.
#[derive(Clone, Copy)]
pub(super) struct Siege {
    /// `None` is as much as is wanted.
    pub counter: Option<u128>,
    pub ceiling: Ceiling,
    /// Whether the run dies at the bound, and not at zero.
    pub flood: bool,
}

impl Siege {
    pub fn at(setting: Setting) -> Self {
        Self { counter: setting.first(), ceiling: setting.ceiling, flood: false }
    }

    /// The start that shows that `query` has no better answer than `value`, unless that is 0.
    pub fn below(query: Query, value: Option<u128>) -> Option<Self> {
        match (query, value) {
            (Query::Universal { start, .. }, None) => Some(Self::at(start)),
            (Query::Universal { .. }, Some(_)) => None,
            (Query::Least(goal), Some(value)) => Some(Self::at(goal.at(value.checked_sub(1)?))),
            (Query::Least(goal), None) => {
                Some(goal.loosest().map_or(Self { counter: None, ceiling: Ceiling::None, flood: false }, Self::at))
            }
        }
    }

    fn rules(self) -> Rules {
        Rules { capacity: self.ceiling.top().copied(), flood: self.flood }
    }

    /// What the levels are compared with: the counter, or the room above it.
    fn stock(self) -> Option<u128> {
        if self.flood { Some(self.ceiling.bound()? - self.counter?) } else { self.counter }
    }
}

/// The setting at which the value of `query` wins.
pub(super) fn setting_at(query: Query, value: u128) -> Setting {
    match query {
        Query::Universal { start, .. } => start,
        Query::Least(goal) => goal.at(value),
    }
}

impl<'a> Game<'a> {
    pub fn new(problem: &'a Problem, sight: Sight, each_state: bool, budget: &mut Budget) -> Result<Self, Stop> {
        let net = problem.net();
        let arena = match each_state {
            true => Arena::new(problem, sight, net.states(), budget)?,
            false => Arena::new(problem, sight, net.initial().iter().copied(), budget)?,
        };
        let initial = || net.initial().iter().filter(|&&state| arena.may_enter(state));
        let roots =
            arena.places.first.iter().map(|&place| initial().map(|&q| arena.position(q, place)).collect()).collect();
        Ok(Self { arena, roots, each_state })
    }

    fn opening(&self, siege: Siege) -> Opening<'_> {
        Opening { roots: &self.roots, counter: siege.stock() }
    }

    /// The levels under the rules of `siege`, and whether a controller loses from it.
    pub fn solve(&self, siege: Siege, job: Job, budget: &mut Budget) -> Result<(Levels, bool), Stop> {
        let start = self.opening(siege);
        let job = Job { rules: siege.rules(), start: (!self.each_state).then_some(start), ..job };
        let levels = levels::solve(&self.arena, job, budget)?;
        let is_lost = start.is_lost(|root| levels.of[root as usize]);
        Ok((levels, is_lost))
    }

    /// Decides `query`, which has no bound.
    pub fn optimum(&self, query: Query, bracket: &mut Bracket, budget: &mut Budget) -> Result<Optimum, Stop> {
        let loosest = Siege::below(query, None).expect("every query can be lost");
        let (levels, is_lost) = self.solve(loosest, Job::default(), budget)?;
        let need = self.opening(loosest).need(|root| levels.of[root as usize]);
        let value = match query {
            _ if is_lost => None,
            Query::Universal { .. } => Some(0),
            Query::Least(Goal::Counter | Goal::CounterWithin { .. }) => Some(need),
            Query::Least(goal @ Goal::Capacity { .. }) => {
                return self.least_capacity(goal, need, levels, bracket, budget);
            }
            Query::Least(Goal::Bound { .. }) => unreachable!("levels do not decide a bound"),
        };
        Ok(Optimum { value, levels })
    }

    /// Bisects between `low` and the peak of the controller that `levels` give, which is often right at once.
    fn least_capacity(
        &self,
        goal: Goal,
        mut low: u128,
        mut levels: Levels,
        bracket: &mut Bracket,
        budget: &mut Budget,
    ) -> Result<Optimum, Stop> {
        let mut is_first = true;
        loop {
            let high = peak(&self.arena, &levels, &self.best_roots(&levels), budget)?;
            bracket.lower(high, None);
            while low < high {
                bracket.raise(low);
                let capacity = if std::mem::take(&mut is_first) { high - 1 } else { low.midpoint(high - 1) };
                match self.solve(Siege::at(goal.at(capacity)), Job { from: Some(&levels), ..Job::default() }, budget)? {
                    (tighter, true) => low = tighter.least_excess.clamp(capacity + 1, high),
                    (tighter, false) => {
                        levels = tighter;
                        break;
                    }
                }
            }
            if low >= high {
                // The controller must keep to the positions that this capacity can pay for.
                let job = Job { from: Some(&levels), ..Job::default() };
                return Ok(Optimum { value: Some(high), levels: self.solve(Siege::at(goal.at(high)), job, budget)?.0 });
            }
        }
    }

    /// For each first place, an initial position that needs least.
    fn best_roots(&self, levels: &Levels) -> Vec<Node> {
        self.roots
            .iter()
            .filter_map(|roots| roots.iter().copied().min_by_key(|&root| levels.of[root as usize]))
            .collect()
    }

    pub fn strategy(&self, levels: &Levels, budget: &mut Budget) -> Result<Strategy, Stop> {
        Strategy::new(&self.arena, levels, &self.best_roots(levels), budget)
    }

    /// The level of each state, with the environment at its start.
    pub fn level_of_each_state(&self, levels: &Levels) -> Vec<Option<u128>> {
        let first = self.arena.places.first.first();
        let level = |state| first.map_or(0, |&place| levels.of[self.arena.position(state, place) as usize]);
        self.arena.net.states().map(|state| Some(level(state)).filter(|&level| level != LOST)).collect()
    }

    /// Why a controller loses from `siege`, and one play. `None` if it does not.
    pub fn besiege(&self, siege: Siege, budget: &mut Budget) -> Result<Option<(Threats, Play)>, Stop> {
        let (arena, mut threats) = (&self.arena, Threats::default());
        let (levels, _) = self.solve(siege, Job { threats: Some(&mut threats), ..Job::default() }, budget)?;
        let is_lost = |roots: &&Vec<Node>| {
            Opening { roots: std::slice::from_ref(roots), counter: siege.stock() }
                .is_lost(|root| levels.of[root as usize])
        };
        let Some(lost) = self.roots.iter().position(|roots| is_lost(&roots)) else { return Ok(None) };
        let opponent = threats.opponent(arena, siege.ceiling, siege.flood);
        let may_enter = |state| arena.may_enter(state);
        let table = Table { net: arena.net, ceiling: siege.ceiling, opponent: &opponent, may_enter: &may_enter };
        let play = table.play(arena.places.first[lost], siege.counter, budget)?;
        Ok(Some((threats, play)))
    }
}
