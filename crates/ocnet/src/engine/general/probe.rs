//! Universality from one counter and under one bound: both directions race, and the lookahead
//! feeds the forward one. Either direction can be exponentially better than the other.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

use ocnet_core::evidence::Holds;
use ocnet_core::{Letter, Start, Word};

use super::Context;
use super::graph::Direction::{self, Backward, Forward};
use super::lookahead::{self, Lookahead};
use super::rule::{Rule, Span, normalise};
use super::side::Side;
use super::turns::Turns;
use crate::budget::{Budget, Stop};

const LOOKAHEAD: usize = 2;
/// How much more time goes to the direction that looks closer to its end.
const FAVOUR: u64 = 4;
/// Once turns are this long, the lookahead has had its chance and gets less time.
const LOOKAHEAD_TURN: u64 = 20_000_000;
/// A shorter turn is not worth a thread.
const PARALLEL_TURN: u64 = 1_000_000;

pub(super) enum Finding {
    Universal(Option<Holds>),
    Rejected(Word<Letter>),
}

pub(super) struct Probe<'a> {
    context: Context<'a>,
    /// `None` asks about the underlying automaton.
    start: Option<Start>,
    shortest: bool,
    sides: [Side<'a>; 2],
    /// The direction that goes first, and then the one that ended the race.
    leader: Direction,
    /// Set up on its first turn. It is `None` inside where it cannot help.
    lookahead: Option<Option<Box<dyn Lookahead + 'a>>>,
    universal: Vec<Span>,
    turns: Turns<3>,
}

fn cores() -> usize {
    static CORES: OnceLock<usize> = OnceLock::new();
    *CORES.get_or_init(|| std::thread::available_parallelism().map_or(1, usize::from))
}

impl<'a> Probe<'a> {
    pub fn new(context: Context<'a>, start: Option<Start>, shortest: bool) -> Self {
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

    fn led_by(leader: Direction, context: Context<'a>, start: Option<Start>, shortest: bool) -> Self {
        let size = if context.tuning.eager { 0 } else { context.graphs.size() as u64 };
        let mut handicaps = [20 * size, 20 * size, 4 * size].map(|work| work + if size == 0 { 0 } else { 6_000 });
        handicaps[leader as usize] = u64::from(context.tuning.eager);
        let sides = [Forward, Backward].map(|direction| Side::new(context, direction, start, shortest));
        Self {
            context,
            start,
            shortest,
            sides,
            leader,
            lookahead: None,
            universal: Vec::new(),
            turns: Turns::new(handicaps),
        }
    }

    /// A fresh probe for another start, led by the direction that did best here.
    pub fn sibling(&self, start: Start) -> Self {
        let mut probe = Self::led_by(self.leader, self.context, Some(start), self.shortest);
        if start.bound.is_none() && self.start.is_some_and(|own| own.bound.is_none()) {
            probe.universal.clone_from(&self.universal);
        }
        probe
    }

    /// Moves on to a larger counter or bound. With no bound, most of the work still holds.
    pub fn raise(&mut self, start: Start) {
        let old = std::mem::replace(self, self.sibling(start));
        if start.bound.is_none() {
            let [_, backward] = old.sides;
            if let Some(backward) = backward.raised(start.counter) {
                self.sides[Backward as usize] = backward;
            }
            (self.lookahead, self.turns) = (old.lookahead, old.turns);
        }
    }

    pub fn run(&mut self, budget: &mut Budget) -> Result<Finding, Stop> {
        let wanted =
            |direction| self.context.tuning.backward.is_none_or(|backward| backward == (direction == Backward));
        let (forward, backward) = (wanted(Forward), wanted(Backward));
        loop {
            let turn = self.turns.next([forward, backward, forward && !matches!(self.lookahead, Some(None))]);
            if turn.0 == LOOKAHEAD {
                self.look_ahead(turn, budget)?;
                continue;
            }
            let direction = [Forward, Backward][turn.0];
            let is_favoured =
                self.sides[1 - turn.0].backlog().is_none_or(|other| self.sides[turn.0].backlog() <= Some(other));
            let worth_a_thread = forward && backward && (turn.1 >= PARALLEL_TURN || self.context.tuning.eager);
            let parallel = worth_a_thread && budget.threads.unwrap_or_else(cores) > 1;
            let (sides, universal) = (&mut self.sides, &self.universal);
            let rate = if is_favoured || parallel { 1 } else { FAVOUR };
            let ended = self.turns.take(turn, rate, budget, |budget| match parallel {
                true => side_by_side(sides, direction, universal, budget),
                false => Ok((direction, sides[turn.0].run(known(direction, universal), budget)?)),
            })?;
            let Some((winner, word)) = ended else { continue };
            self.leader = winner;
            let (side, universal) = (&mut self.sides[winner as usize], known(winner, &self.universal));
            return Ok(match word {
                Some(word) => Finding::Rejected(word),
                None if budget.certify && self.start.is_some() => {
                    Finding::Universal(Some(budget.whole(|budget| side.evidence(universal, budget))?))
                }
                None => Finding::Universal(None),
            });
        }
    }

    fn look_ahead(&mut self, turn: (usize, u64), budget: &mut Budget) -> Result<(), Stop> {
        let Context { graphs, tuning, .. } = self.context;
        let lookahead = self.lookahead.get_or_insert_with(|| {
            let (graph, may_help) = (graphs.net(Backward), lookahead::may_help(graphs.net(Forward)));
            may_help.then(|| lookahead::new(graph, Rule::new(graph, Backward, self.start, 0), tuning.vectors))?
        });
        let Some(lookahead) = lookahead else { return Ok(()) };
        let rate = if self.universal.is_empty() && turn.1 < LOOKAHEAD_TURN { 1 } else { 2 * FAVOUR };
        if let Some(found) = self.turns.take(turn, rate, budget, |budget| lookahead.run(budget))? {
            self.sides[Forward as usize].trust(&found);
            self.universal.extend(found);
            normalise(&mut self.universal);
        }
        Ok(())
    }
}

/// The universal configurations are of use to the forward search alone.
fn known(direction: Direction, universal: &[Span]) -> &[Span] {
    if direction == Forward { universal } else { &[] }
}

/// Runs `own` on this thread for its turn, and the other direction on another for as long.
fn side_by_side(
    sides: &mut [Side<'_>; 2],
    own: Direction,
    universal: &[Span],
    budget: &mut Budget,
) -> Result<(Direction, Option<Word<Letter>>), Stop> {
    let other = if own == Forward { Backward } else { Forward };
    let [here, there] = sides.get_disjoint_mut([own as usize, other as usize]).expect("two directions");
    let over = Arc::new(AtomicBool::new(false));
    let run = |side: &mut Side<'_>, direction, budget: &mut Budget| {
        let result = side.run(known(direction, universal), budget);
        over.store(true, Ordering::Relaxed);
        result.map(|word| (direction, word))
    };
    let mut far = budget.rival(&over);
    std::thread::scope(|scope| {
        // Where no thread can be had, the other direction waits for its own turn.
        let thread = std::thread::Builder::new().spawn_scoped(scope, || run(there, other, &mut far));
        let near = budget.racing(&over, |budget| run(here, own, budget));
        let far = thread.ok().map(|thread| thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        match (near, far) {
            (Err(Stop::TurnOver), Some(far)) => far,
            (near, _) => near,
        }
    })
}
