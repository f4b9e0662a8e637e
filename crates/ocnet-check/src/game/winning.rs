//! Where a controller wins.
//!
//! From a listed configuration, each letter that can come has a transition to a listed one. A controller
//! that takes those needs no foresight, never dies, and is in an accepting state whenever the word counts.

use std::collections::BTreeSet;

use ocnet_core::evidence::game::Winning;
use ocnet_core::{Ceiling, Move, Problem, StateId};

use super::places::Places;
use super::{MOST_LEVEL, known_state};
use crate::{Checked, require};

pub(super) struct Region {
    ceiling: Ceiling<i128>,
    /// `None` if no word counts.
    first: Option<u32>,
    listed: BTreeSet<(StateId, u32, i128)>,
}

impl Region {
    pub fn new(problem: &Problem, ceiling: Ceiling, evidence: &Winning) -> Checked<Self> {
        let (net, mut places) = (problem.net(), Places::new(problem, &evidence.places)?);
        let mut region = Self { ceiling: ceiling.exact(), first: places.first()?, listed: BTreeSet::new() };
        for &(state, place, level) in &evidence.levels {
            known_state(net, state)?;
            require!(level <= MOST_LEVEL, "the level {level} is too large");
            region.listed.insert((state, place, level as i128));
        }
        for &(state, place, level) in &region.listed {
            let name = net.state_name(state);
            require!(net.is_accepting(state) || !places.counts(place)?, "{name:.40?} must accept at place {place}");
            for letter in net.letters() {
                let Some(next) = places.next(place, letter)? else { continue };
                let stays = |step: &Move| {
                    let after = region.ceiling.step(&level, step.effect, step.refill);
                    after.is_ok_and(|after| region.holds(step.target, next, after))
                };
                require!(
                    net.moves(state, letter).iter().any(stays),
                    "{name:.40?} with counter {level} at place {place} has no answer to {:.40?}",
                    net.letter_name(letter)
                );
            }
        }
        Ok(region)
    }

    fn holds(&self, state: StateId, place: u32, counter: i128) -> bool {
        let lowest = if self.ceiling.is_monotone() { 0 } else { counter };
        self.listed.range((state, place, lowest)..=(state, place, counter)).next().is_some()
    }

    /// Whether a controller wins that may start in any of `states`, with `counter`.
    pub fn wins(&self, states: &[StateId], counter: u128) -> bool {
        let Some(first) = self.first else { return true };
        let counter = self.ceiling.admit(counter as i128);
        counter.is_ok_and(|counter| states.iter().any(|&state| self.holds(state, first, counter)))
    }
}
