//! Universality from one counter and under one bound: both directions race, and the lookahead
//! feeds the forward one. Either direction can be exponentially better than the other.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use log::Level;
use ocnet_core::evidence::Holds;
use ocnet_core::{Ceiling, Letter, Setting, Word};

use super::Context;
use super::forecast::{Ending, Forecasts};
use super::graph::Direction::{self, Backward, Forward};
use super::helpers::Helper;
use super::lookahead::{self, Lookahead};
use super::rule::Rule;
use super::side::Side;
use crate::work::budget::{Budget, Stop};
use crate::work::race::{Party, Race, Turn};
use crate::work::{pool, shares};

/// The parties are the two directions, the lookahead, the forecasts, and the helpers.
const LOOKAHEAD: usize = 2;
const FORECASTS: usize = 3;
const FIRST_HELPER: usize = 4;

pub(super) enum Finding {
    Universal(Option<Holds>),
    Rejected(Word<Letter>),
}

/// A party that is set up on its first turn.
enum Help<T> {
    Waiting,
    Running(Box<T>),
    /// It has nothing to give, here or under any larger bound.
    Useless,
}

pub(super) struct Probe<'a> {
    context: Context<'a>,
    /// `None` asks about the underlying automaton.
    start: Option<Setting>,
    shortest: bool,
    sides: [Side<'a>; 2],
    /// The direction that goes first, and then the one that ended the race.
    leader: Direction,
    /// Set up on its first turn. It is `None` inside where it cannot help.
    lookahead: Option<Option<Box<dyn Lookahead + 'a>>>,
    /// The size of the window that the lookahead was set up for.
    window: i128,
    forecasts: Help<Forecasts<'a>>,
    /// Whether the forecasts have had a turn, here or at an earlier value.
    is_hard: bool,
    helpers: [Help<Probe<'a>>; Helper::ALL.len()],
    race: Race,
    work: u64,
}

/// The direction that goes first, given the pairs of states that each starts with. Many of those are
/// nondeterminism from the first letter on.
pub(super) fn leader([forward, backward]: [usize; 2]) -> Direction {
    if forward > shares::FORWARD_BIAS * backward { Backward } else { Forward }
}

impl<'a> Probe<'a> {
    pub fn new(context: Context<'a>, start: Option<Setting>, shortest: bool) -> Self {
        let initial = |direction| {
            let places = context.graphs.environment(direction).map_or(1, |environment| environment.initial.len());
            places * context.graphs.net(direction).initial.len()
        };
        Self::led_by(leader([Forward, Backward].map(initial)), false, context, start, shortest)
    }

    fn led_by(leader: Direction, is_hard: bool, context: Context<'a>, start: Option<Setting>, shortest: bool) -> Self {
        let wait = |allowance: shares::Allowance| context.tuning.wait(allowance.of(context.graphs.size()));
        // Even an eager leader waits a moment, so that tests see the others go first.
        let own =
            |direction| if direction == leader { u64::from(context.tuning.eager) } else { wait(shares::LEADER_ALONE) };
        let forecasts_wait = if is_hard { shares::FORECASTS_WAIT_AGAIN } else { shares::FORECASTS_WAIT };
        let parties = [
            Party::resuming("the forward search").after(own(Forward)),
            Party::resuming("the backward search").after(own(Backward)),
            Party::resuming("the lookahead").after(wait(shares::LOOKAHEAD_WAITS)),
            Party::resuming("the forecasts").after(wait(forecasts_wait)),
        ];
        let sides = [Forward, Backward].map(|direction| Side::new(context, direction, start, shortest));
        Self {
            context,
            start,
            shortest,
            sides,
            leader,
            lookahead: None,
            window: 0,
            forecasts: Help::Waiting,
            is_hard,
            helpers: Helper::ALL.map(|_| Help::Waiting),
            race: Race::new(Level::Debug, parties.into_iter().chain(Helper::ALL.map(|helper| helper.party(context)))),
            work: 0,
        }
    }

    /// A fresh probe for a larger value, led by the direction that did best here.
    pub fn sibling(&self, start: Setting) -> Self {
        let mut probe = Self::led_by(self.leader, self.is_hard, self.context, Some(start), self.shortest);
        if start.ceiling.is_monotone() && self.start.is_some_and(|own| own.ceiling.is_monotone()) {
            probe.sides[Forward as usize].trust(self.sides[Forward as usize].universal());
        }
        for (new, old) in probe.helpers.iter_mut().zip(&self.helpers) {
            if matches!(old, Help::Useless) {
                *new = Help::Useless;
            }
        }
        probe
    }

    /// Moves on to a larger value. With no bound, most of the work still holds.
    pub fn raise(&mut self, start: Setting) {
        let old = std::mem::replace(self, self.sibling(start));
        if start.ceiling.is_monotone() {
            let [_, backward] = old.sides;
            if let Some(backward) = backward.raised(start) {
                self.sides[Backward as usize] = backward;
            }
            (self.lookahead, self.window, self.race) = (old.lookahead, old.window, old.race);
        }
    }

    /// The work done at this start.
    pub fn work(&self) -> u64 {
        self.work
    }

    pub fn run(&mut self, budget: &mut Budget) -> Result<Finding, Stop> {
        let before = budget.spent();
        let finding = self.settle(budget);
        self.work += budget.spent() - before;
        finding
    }

    fn settle(&mut self, budget: &mut Budget) -> Result<Finding, Stop> {
        let wanted =
            |direction| self.context.tuning.backward.is_none_or(|backward| backward == (direction == Backward));
        // With no ceiling, a refill gives plenty. That is a need of 0, but it is no counter.
        let has_plenty = self.context.graphs.net(Forward).has_refills()
            && self.start.is_some_and(|start| start.ceiling == Ceiling::None);
        let (forward, backward) = (wanted(Forward) && !has_plenty, wanted(Backward) || has_plenty);
        let may_help =
            |helper: Helper| self.start.is_some_and(|start| helper.may_help(self.context, start, self.shortest));
        let may_help = Helper::ALL.map(may_help);
        let is_bounded = self.start.is_some_and(|start| !start.ceiling.is_monotone());
        let may_forecast = is_bounded && forward && backward && !self.shortest;
        loop {
            let looks_ahead = forward && !matches!(self.lookahead, Some(None));
            let own = [forward, backward, looks_ahead, may_forecast && !matches!(self.forecasts, Help::Useless)];
            let helpers = self.helpers.iter().zip(may_help).map(|(help, may)| may && !matches!(help, Help::Useless));
            let turn = self.race.next(own.into_iter().chain(helpers));
            if turn.party >= LOOKAHEAD {
                let finding = match turn.party {
                    LOOKAHEAD => self.look_ahead(turn, budget).map(|()| None),
                    FORECASTS => self.forecast(turn, budget),
                    _ => self.help(turn, budget),
                };
                match finding? {
                    Some(finding) => return Ok(finding),
                    None => continue,
                }
            }
            let direction = [Forward, Backward][turn.party];
            let worth_a_thread =
                forward && backward && (turn.work >= shares::PARALLEL_TURN || self.context.tuning.eager);
            let parallel = worth_a_thread && pool::threads(budget.threads) > 1;
            let handicap = if self.forecasts_lead() { shares::FORECASTS_LEAD } else { 1 };
            let rate = if parallel { 1 } else { handicap * self.rate(direction) };
            let (sides, before) = (&mut self.sides, budget.spent());
            let ended = self.race.take(turn, rate, budget, |budget| match parallel {
                true => side_by_side(sides, direction, budget),
                false => Ok((direction, sides[turn.party].run(budget)?)),
            });
            self.race.charge(1 - turn.party, if parallel { budget.spent() - before } else { 0 });
            let Some((winner, word)) = ended? else { continue };
            self.leader = winner;
            let side = &mut self.sides[winner as usize];
            return Ok(match word {
                Some(word) => Finding::Rejected(word),
                None if budget.certify && self.start.is_some() => {
                    Finding::Universal(Some(budget.whole(|budget| side.evidence(budget))?))
                }
                None => Finding::Universal(None),
            });
        }
    }

    fn forecast(&mut self, turn: Turn, budget: &mut Budget) -> Result<Option<Finding>, Stop> {
        if let (Help::Waiting, Some(start)) = (&self.forecasts, self.start) {
            self.is_hard = true;
            self.forecasts = Forecasts::new(self.context, start).map(Box::new).map_or(Help::Useless, Help::Running);
        }
        let Help::Running(forecasts) = &mut self.forecasts else { return Ok(None) };
        let rate = forecasts.rate();
        let Some(ending) = self.race.take(turn, rate, budget, |budget| forecasts.run(budget))? else { return Ok(None) };
        let finding = match ending {
            Ending::Universal => Some(Finding::Universal(
                budget.whole(|budget| budget.certify.then(|| forecasts.evidence(budget)).transpose())?,
            )),
            Ending::Rejected(word) => Some(Finding::Rejected(word)),
            Ending::TooLarge => None,
        };
        self.forecasts = Help::Useless;
        Ok(finding)
    }

    fn forecasts_lead(&self) -> bool {
        let are_promising = matches!(&self.forecasts, Help::Running(forecasts) if forecasts.rate() == 1);
        are_promising && self.race.length() > shares::FORECASTS_LEAD_AFTER
    }

    /// Gives a helper its turn.
    fn help(&mut self, turn: Turn, budget: &mut Budget) -> Result<Option<Finding>, Stop> {
        let (helper, help) = (Helper::ALL[turn.party - FIRST_HELPER], &mut self.helpers[turn.party - FIRST_HELPER]);
        if let (Help::Waiting, Some(start)) = (&help, self.start) {
            let probe = |(context, start)| Help::Running(Box::new(Probe::new(context, Some(start), self.shortest)));
            *help = helper.question(self.context, start, budget)?.map_or(Help::Useless, probe);
        }
        let Help::Running(probe) = help else { return Ok(None) };
        let finding = self.race.take(turn, helper.rate(), budget, |budget| match helper.is_exact() {
            true => probe.run(budget),
            false => budget.uncertified(|budget| probe.run(budget)),
        })?;
        if matches!(finding, Some(Finding::Universal(_))) && !helper.is_exact() {
            *help = Help::Useless;
            return Ok(None);
        }
        Ok(finding)
    }

    /// How many times its work a direction is charged.
    fn rate(&self, direction: Direction) -> u64 {
        let [own, other] = [direction as usize, 1 - direction as usize].map(|side| self.sides[side].backlog());
        let bias = if direction == self.leader { 1.0 / shares::LEAD } else { shares::LEAD };
        (own.zip(other).map_or(bias, |(own, other)| bias * own / other) as u64).clamp(1, shares::MOST_DIRECTION_RATE)
    }

    fn look_ahead(&mut self, turn: Turn, budget: &mut Budget) -> Result<(), Stop> {
        let (Context { graphs, tuning, .. }, forecasts_lead) = (self.context, self.forecasts_lead());
        let side = &mut self.sides[Forward as usize];
        let rule = side.rule();
        if std::mem::replace(&mut self.window, rule.top) != rule.top {
            self.lookahead = None;
        }
        let lookahead = self.lookahead.get_or_insert_with(|| {
            let (graph, may_help) = (graphs.net(Backward), lookahead::may_help(graphs.net(Forward)));
            may_help.then(|| lookahead::new(graph, Rule { direction: Backward, ..rule }, tuning.vectors))?
        });
        let Some(lookahead) = lookahead else { return Ok(()) };
        let rate = match side.universal() {
            // The forecasts find all that it does, with fewer letters.
            [] if forecasts_lead => shares::MOST_DIRECTION_RATE,
            [] => (turn.work / shares::LOOKAHEAD_TURN).clamp(1, shares::MOST_DIRECTION_RATE),
            _ => shares::LOOKAHEAD_RATE_AFTER_FIND,
        };
        if let Some(found) = self.race.take(turn, rate, budget, |budget| lookahead.run(budget))? {
            side.trust(&found);
        }
        Ok(())
    }
}

/// Runs `own` on this thread for its turn, and the other direction on another for as long.
fn side_by_side(
    sides: &mut [Side<'_>; 2],
    own: Direction,
    budget: &mut Budget,
) -> Result<(Direction, Option<Word<Letter>>), Stop> {
    let other = own.opposite();
    let [here, there] = sides.get_disjoint_mut([own as usize, other as usize]).expect("two directions");
    let over = Arc::new(AtomicBool::new(false));
    let run = |side: &mut Side<'_>, direction, budget: &mut Budget| {
        let result = side.run(budget);
        over.store(true, Ordering::Relaxed);
        result.map(|word| (direction, word))
    };
    let far = budget.rival(&over);
    std::thread::scope(|scope| {
        // Where no thread can be had, the other direction waits for its own turn.
        let thread = std::thread::Builder::new().spawn_scoped(scope, || run(there, other, &mut far()));
        let near = budget.racing(&over, |budget| run(here, own, budget));
        let far = thread.ok().map(|thread| thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        match (near, far) {
            (Err(Stop::TurnOver), Some(far)) => far,
            (near, _) => near,
        }
    })
}
