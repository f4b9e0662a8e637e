//! Universality from one counter and under one bound: both directions race, and the lookahead
//! feeds the forward one. Either direction can be exponentially better than the other.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use log::Level;
use ocnet_core::evidence::Holds;
use ocnet_core::{Ceiling, Letter, Setting, Word};

use super::Context;
use super::graph::Direction::{self, Backward, Forward};
use super::lookahead::{self, Lookahead};
use super::rule::Rule;
use super::side::Side;
use crate::work::budget::{Budget, Stop};
use crate::work::race::{Party, Race, Turn};
use crate::work::{pool, shares};

const LOOKAHEAD: usize = 2;

pub(super) enum Finding {
    Universal(Option<Holds>),
    Rejected(Word<Letter>),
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
    turns: Race,
    work: u64,
}

impl<'a> Probe<'a> {
    pub fn new(context: Context<'a>, start: Option<Setting>, shortest: bool) -> Self {
        // Many initial states are nondeterminism from the first letter on.
        let initial = |direction| {
            let places = context.graphs.environment(direction).map_or(1, |environment| environment.initial.len());
            places * context.graphs.net(direction).initial.len()
        };
        Self::led_by(
            if initial(Forward) > 4 * initial(Backward) { Backward } else { Forward },
            context,
            start,
            shortest,
        )
    }

    fn led_by(leader: Direction, context: Context<'a>, start: Option<Setting>, shortest: bool) -> Self {
        let wait = |allowance: shares::Allowance| context.tuning.wait(allowance.of(context.graphs.size()));
        // Even an eager leader waits a moment, so that tests see the others go first.
        let own =
            |direction| if direction == leader { u64::from(context.tuning.eager) } else { wait(shares::LEADER_ALONE) };
        let parties = [
            Party::resuming("the forward search").after(own(Forward)),
            Party::resuming("the backward search").after(own(Backward)),
            Party::resuming("the lookahead").after(wait(shares::LOOKAHEAD_WAITS)),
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
            turns: Race::new(Level::Debug, parties),
            work: 0,
        }
    }

    /// A fresh probe for a larger value, led by the direction that did best here.
    pub fn sibling(&self, start: Setting) -> Self {
        let mut probe = Self::led_by(self.leader, self.context, Some(start), self.shortest);
        if start.ceiling.is_monotone() && self.start.is_some_and(|own| own.ceiling.is_monotone()) {
            probe.sides[Forward as usize].trust(self.sides[Forward as usize].universal());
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
            (self.lookahead, self.window, self.turns) = (old.lookahead, old.window, old.turns);
        }
    }

    /// The work done at this start.
    pub fn work(&self) -> u64 {
        self.work
    }

    pub fn run(&mut self, budget: &mut Budget) -> Result<Finding, Stop> {
        let before = budget.spent();
        let finding = self.race(budget);
        self.work += budget.spent() - before;
        finding
    }

    fn race(&mut self, budget: &mut Budget) -> Result<Finding, Stop> {
        let wanted =
            |direction| self.context.tuning.backward.is_none_or(|backward| backward == (direction == Backward));
        // With no ceiling, a refill gives plenty. That is a need of 0, but it is no counter.
        let has_plenty = self.context.graphs.net(Forward).has_refills()
            && self.start.is_some_and(|start| start.ceiling == Ceiling::None);
        let (forward, backward) = (wanted(Forward) && !has_plenty, wanted(Backward) || has_plenty);
        loop {
            let turn = self.turns.next([forward, backward, forward && !matches!(self.lookahead, Some(None))]);
            if turn.party == LOOKAHEAD {
                self.look_ahead(turn, budget)?;
                continue;
            }
            let direction = [Forward, Backward][turn.party];
            let worth_a_thread =
                forward && backward && (turn.work >= shares::PARALLEL_TURN || self.context.tuning.eager);
            let parallel = worth_a_thread && pool::threads(budget.threads) > 1;
            let rate = if parallel { 1 } else { self.rate(direction) };
            let (sides, before) = (&mut self.sides, budget.spent());
            let ended = self.turns.take(turn, rate, budget, |budget| match parallel {
                true => side_by_side(sides, direction, budget),
                false => Ok((direction, sides[turn.party].run(budget)?)),
            });
            self.turns.charge(1 - turn.party, if parallel { budget.spent() - before } else { 0 });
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

    /// How many times its work a direction is charged.
    fn rate(&self, direction: Direction) -> u64 {
        let [own, other] = [direction as usize, 1 - direction as usize].map(|side| self.sides[side].backlog());
        let bias = if direction == self.leader { 1.0 / shares::LEAD } else { shares::LEAD };
        (own.zip(other).map_or(bias, |(own, other)| bias * own / other) as u64).clamp(1, shares::MOST_DIRECTION_RATE)
    }

    fn look_ahead(&mut self, turn: Turn, budget: &mut Budget) -> Result<(), Stop> {
        let Context { graphs, tuning, .. } = self.context;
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
        let rate = if side.universal().is_empty() {
            (turn.work / shares::LOOKAHEAD_TURN).clamp(1, shares::MOST_DIRECTION_RATE)
        } else {
            shares::LOOKAHEAD_RATE_AFTER_FIND
        };
        if let Some(found) = self.turns.take(turn, rate, budget, |budget| lookahead.run(budget))? {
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
    let other = if own == Forward { Backward } else { Forward };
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
