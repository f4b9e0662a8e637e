//! Where the runs on a word die.
//!
//! Except under a bound, runs that meet in a state are followed as one, with the largest counter: the
//! others die no later. A word too long to step through is bisected for the letter that the last
//! runs die on.

use std::collections::VecDeque;

use num_bigint::{BigInt, BigUint};
use ocnet_core::{Letter, Net, Piece, Setting, StateId, Word, replay};
use serde::Serialize;

use super::exact;
use crate::work::budget::{Budget, Stop};

const MOST_LISTED: usize = 100;
const MOST_STEPPED: usize = 100_000;
const STEPPING_WORK: u64 = 40_000_000;
/// Where the runs are too many to follow, it is better to answer without them at once.
const BISECTING_WORK: u64 = 50_000_000;

/// Why a run goes no further.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(tag = "cause", rename_all = "snake_case")]
#[non_exhaustive]
pub enum Cause {
    /// Its state has no transition on the next letter.
    #[allow(missing_docs)]
    NoTransition { letter: String },
    /// This transition would take the counter below zero.
    #[allow(missing_docs)]
    BelowZero { letter: String, effect: i64, target: String },
    /// This transition would take the counter above the bound.
    #[allow(missing_docs)]
    AboveBound { letter: String, effect: i64, target: String },
    /// The initial counter is above the bound already.
    StartsAboveBound,
    /// It has read the whole word, and its state does not accept.
    NotAccepting,
}

/// The end of a run that does not accept.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Death {
    /// The number of letters that it has read.
    #[serde(serialize_with = "exact")]
    pub after: BigUint,
    /// Its last state.
    pub state: String,
    /// Its last counter.
    #[serde(serialize_with = "exact")]
    pub counter: BigUint,
    /// Why it ends there.
    #[serde(flatten)]
    pub cause: Cause,
}

/// Where the runs on a word die.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Deaths {
    /// The last hundred at most, in the order of the word.
    pub last: Vec<Death>,
    /// Whether these are all.
    pub complete: bool,
}

type Configurations = Vec<(StateId, BigUint)>;

/// A letter, with the effect and target of the transition that is blocked if there is one.
type Blocked = Option<(Letter, Option<(i64, StateId)>)>;

struct Follower<'a> {
    net: &'a Net,
    start: Setting,
    last: VecDeque<(BigUint, StateId, BigUint, Blocked)>,
    complete: bool,
}

pub(super) fn find(net: &Net, word: &Word<Letter>, start: Setting, budget: &mut Budget) -> Result<Deaths, Stop> {
    let fresh = |complete| Follower { net, start, last: VecDeque::new(), complete };
    let counter = start.first().unwrap_or(start.counter);
    let initial: Configurations = net.initial().iter().map(|&state| (state, counter.into())).collect();
    if initial.is_empty() || start.first().is_none() {
        let mut follower = fresh(true);
        initial.iter().for_each(|configuration| follower.record(&BigUint::ZERO, configuration, None));
        return Ok(follower.named(&Cause::StartsAboveBound));
    }
    let mut follower = fresh(true);
    let stepped = match word.expand(MOST_STEPPED) {
        Some(letters) => budget.within(STEPPING_WORK, |budget| follower.step_through(initial, &letters, budget))?,
        None => None,
    };
    if stepped.is_none() {
        follower = fresh(false);
        budget.within(BISECTING_WORK, |budget| follower.bisect(word, budget))?.ok_or(Stop::TurnOver)?;
    }
    Ok(follower.named(&Cause::NotAccepting))
}

impl Follower<'_> {
    fn record(&mut self, after: &BigUint, (state, counter): &(StateId, BigUint), blocked: Blocked) {
        if self.last.len() == MOST_LISTED {
            self.last.pop_front();
            self.complete = false;
        }
        self.last.push_back((after.clone(), *state, counter.clone(), blocked));
    }

    fn read(
        &mut self,
        now: &Configurations,
        after: &BigUint,
        letter: Letter,
        budget: &mut Budget,
    ) -> Result<Configurations, Stop> {
        let (mut next, ceiling) = (Vec::new(), self.start.ceiling.exact::<BigInt>());
        for configuration in now {
            let moves = self.net.moves(configuration.0, letter);
            budget.tick(100 * (moves.len() + 1))?;
            if moves.is_empty() {
                self.record(after, configuration, Some((letter, None)));
            }
            for step in moves {
                match ceiling.step(&configuration.1.clone().into(), step.effect, step.refill) {
                    Ok(counter) => next.push((step.target, counter.into_parts().1)),
                    Err(_) => self.record(after, configuration, Some((letter, Some((step.effect, step.target))))),
                }
            }
        }
        next.sort_unstable_by(|a, b| (a.0, &b.1).cmp(&(b.0, &a.1)));
        next.dedup_by(|later, kept| later.0 == kept.0 && (ceiling.is_monotone() || later.1 == kept.1));
        Ok(next)
    }

    fn finish(&mut self, now: &Configurations, length: &BigUint) {
        let net = self.net;
        now.iter().filter(|(state, _)| !net.is_accepting(*state)).for_each(|end| self.record(length, end, None));
    }

    fn step_through(&mut self, mut now: Configurations, letters: &[Letter], budget: &mut Budget) -> Result<(), Stop> {
        for (position, &letter) in letters.iter().enumerate() {
            now = self.read(&now, &position.into(), letter, budget)?;
        }
        self.finish(&now, &letters.len().into());
        Ok(())
    }

    fn bisect(&mut self, word: &Word<Letter>, budget: &mut Budget) -> Result<(), Stop> {
        let (net, start, length) = (self.net, Some(self.start), word.len());
        let reach = |length: &BigUint, budget: &mut Budget| {
            budget.tick(50 * word.pieces().len() + length.bits() as usize)?;
            budget.lend(|proceed| replay::reach(net, &word.prefix(length), start, proceed))
        };
        let survivors = reach(&length, budget)?;
        if !survivors.is_empty() {
            self.finish(&survivors, &length);
            return Ok(());
        }
        // A witness mostly ends on the letter that kills the last run, so that is tried first.
        let (mut alive, mut last, mut middle) = (BigUint::ZERO, reach(&BigUint::ZERO, budget)?, &length - 1u32);
        let mut dead = length;
        while middle > alive {
            match reach(&middle, budget)? {
                now if now.is_empty() => dead = middle,
                now => (alive, last) = (middle, now),
            }
            middle = (&alive + &dead) >> 1;
        }
        last_letter(&word.prefix(&dead)).map_or(Ok(()), |letter| self.read(&last, &alive, letter, budget).map(drop))
    }

    fn named(self, otherwise: &Cause) -> Deaths {
        let net = self.net;
        let death = |(after, state, counter, blocked): (BigUint, StateId, BigUint, Blocked)| {
            let cause = blocked.map_or(otherwise.clone(), |(letter, step)| {
                let letter = net.letter_name(letter).to_owned();
                match step.map(|(effect, target)| (effect, net.state_name(target).to_owned())) {
                    None => Cause::NoTransition { letter },
                    Some((effect @ ..0, target)) => Cause::BelowZero { letter, effect, target },
                    Some((effect, target)) => Cause::AboveBound { letter, effect, target },
                }
            });
            Death { after, state: net.state_name(state).to_owned(), counter, cause }
        };
        Deaths { last: self.last.into_iter().map(death).collect(), complete: self.complete }
    }
}

fn last_letter(word: &Word<Letter>) -> Option<Letter> {
    word.pieces().iter().rev().find_map(|piece| match piece {
        Piece::Letter(letter) => Some(*letter),
        Piece::Repeat(_, inner) => last_letter(inner),
        _ => None,
    })
}
