//! Where every controller loses. docs/controllers.md has the argument, with the same names.

use std::collections::{HashMap, HashSet};

use ocnet_core::evidence::game::{Stage, Threat};
use ocnet_core::{Ceiling, Move, Net, Problem, StateId};

use super::places::Places;
use super::{MOST_LEVEL, known_state};
use crate::{Checked, Refusal, require};

/// No counter is enough.
pub(super) const INFINITE: i128 = i128::MAX;

type Position = (StateId, u32);

/// The game, as the opponent's moves need it.
struct Board<'a> {
    net: &'a Net,
    places: Places<'a>,
}

impl<'a> Board<'a> {
    /// Whether the word so far counts, and the state does not accept it.
    fn is_lost(&self, (state, place): Position) -> Checked<bool> {
        Ok(!self.net.is_accepting(state) && self.places.counts(place)?)
    }

    /// The controller's answers to a threat, and the place that they lead to.
    fn answers(&mut self, &Threat(state, place, level, letter): &Threat) -> Checked<(&'a [Move], u32)> {
        known_state(self.net, state)?;
        require!(letter.index() < self.net.letter_count(), "there is no letter {}", letter.index());
        require!(level <= MOST_LEVEL, "the level {level} is too large");
        let next = self.places.next(place, letter)?;
        let next = next.ok_or_else(|| Refusal::unproved(format!("a letter cannot come at place {place}")))?;
        Ok((self.net.moves(state, letter), next))
    }
}

/// The counters that positions are known to need.
pub(super) struct Needs<'a> {
    board: Board<'a>,
    known: HashMap<Position, i128>,
    /// Whether the counter is the room left below a bound. A refill then does no good.
    flood: bool,
}

impl<'a> Needs<'a> {
    pub fn new(
        problem: &'a Problem,
        places: Places<'a>,
        capacity: Option<u128>,
        flood: bool,
        stages: &[Stage],
    ) -> Checked<Self> {
        let mut needs = Self { board: Board { net: problem.net(), places }, known: HashMap::new(), flood };
        for (number, stage) in stages.iter().enumerate() {
            needs.check_stage(number, stage)?;
            for &Threat(state, place, level, _) in &stage.threats {
                let out_of_reach = stage.endless || capacity.is_some_and(|capacity| level > capacity);
                needs.known.insert((state, place), if out_of_reach { INFINITE } else { level as i128 });
            }
        }
        Ok(needs)
    }

    /// The least that any of `states` needs at the start.
    pub fn at_start(&self, states: &[StateId]) -> Checked<i128> {
        let first = self.board.places.first()?.ok_or_else(|| Refusal::unproved("no word counts"))?;
        states.iter().try_fold(INFINITE, |least, &state| Ok(least.min(self.need((state, first))?)))
    }

    fn need(&self, position: Position) -> Checked<i128> {
        Ok(if self.board.is_lost(position)? { INFINITE } else { self.known.get(&position).copied().unwrap_or(0) })
    }

    /// A counter below a threat's level is short by some amount. No answer lessens that amount, each
    /// cycle adds to it, and it cannot exceed the largest level. So the run dies or leaves the stage.
    fn check_stage(&mut self, number: usize, stage: &Stage) -> Checked {
        let listed: HashMap<Position, usize> = stage.threats.iter().map(|t| (t.0, t.1)).zip(0..).collect();
        for (rank, threat) in stage.threats.iter().enumerate() {
            let (answers, next) = self.board.answers(threat)?;
            for step in answers {
                let (position, level) = ((step.target, next), threat.2 as i128);
                let need = self.need(position)?;
                let effect = if self.flood { -i128::from(step.effect) } else { step.effect.into() };
                let is_short = match listed.get(&position) {
                    _ if need == INFINITE => true,
                    _ if step.refill && !self.flood => false,
                    Some(&other) => {
                        let there = stage.threats[other].2.min(MOST_LEVEL) as i128;
                        level + effect < there || level + effect == there && other < rank
                    }
                    None => !stage.endless && level + effect <= need,
                };
                require!(is_short, "threat {rank} of stage {number} has an answer");
            }
        }
        Ok(())
    }
}

/// Under a bound: whether every run from `counter` is driven through ever earlier threats to its end.
pub(super) fn is_cornered(
    problem: &Problem,
    places: Places<'_>,
    bound: u128,
    counter: u128,
    threats: &[Threat],
) -> Checked<bool> {
    let (net, ceiling) = (problem.net(), Ceiling::Bound(bound as i128));
    let (mut board, mut lost) = (Board { net, places }, HashSet::new());
    for (rank, threat) in threats.iter().enumerate() {
        let (answers, next) = board.answers(threat)?;
        for step in answers {
            let Ok(after) = ceiling.step(&(threat.2 as i128), step.effect, step.refill) else { continue };
            let ends = board.is_lost((step.target, next))? || lost.contains(&(step.target, next, after));
            require!(ends, "threat {rank} has an answer");
        }
        lost.insert((threat.0, threat.1, threat.2 as i128));
    }
    let first = board.places.first()?.ok_or_else(|| Refusal::unproved("no word counts"))?;
    net.initial().iter().try_fold(true, |all, &state| {
        let ends = board.is_lost((state, first))? || lost.contains(&(state, first, counter as i128));
        Ok(all && (ends || counter > bound))
    })
}
