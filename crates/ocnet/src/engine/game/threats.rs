//! Why the levels are no lower: the opponent's letters, in the order in which they were found.

use ocnet_core::evidence::game::{self as evidence, Attack, Losing, Stage};
use ocnet_core::{Ceiling, Letter};

use super::arena::{Arena, Node};
use super::places::Place;
use super::play::{Blow, Opponent, Spot};

/// With less than `level` at `position`, every answer to `letter` loses.
#[derive(Clone, Copy)]
pub(super) struct Threat {
    pub position: Node,
    pub letter: Letter,
    /// The place after the letter.
    pub next: Place,
    pub level: u128,
    /// Whether it loses with any counter.
    pub is_endless: bool,
}

#[derive(Default)]
pub(super) struct Threats {
    all: Vec<Threat>,
    stage_ends: Vec<usize>,
}

impl Threats {
    pub fn add_stage(&mut self, threats: impl Iterator<Item = Threat>) {
        self.all.extend(threats);
        if self.all.len() > self.stage_ends.last().copied().unwrap_or(0) {
            self.stage_ends.push(self.all.len());
        }
    }

    pub fn evidence(&self, arena: &Arena, flood: bool) -> Losing {
        let stored = |threat: &Threat| {
            let (state, place) = arena.positions[threat.position as usize];
            evidence::Threat(state, place, threat.level, threat.letter)
        };
        let starts = [0].iter().chain(&self.stage_ends);
        let stage = |(&start, &end): (&usize, &usize)| Stage {
            endless: self.all[start].is_endless,
            threats: self.all[start..end].iter().map(stored).collect(),
        };
        let stages = starts.zip(&self.stage_ends).map(stage).collect();
        Losing {
            places: arena.places.sets.clone(),
            attack: if flood { Attack::Flood(stages) } else { Attack::Drain(stages) },
        }
    }

    /// The opponent who plays these threats under `ceiling`.
    pub fn opponent<'a>(&'a self, arena: &'a Arena, ceiling: Ceiling, flood: bool) -> Earliest<'a> {
        let mut by_position: Vec<_> = (0..self.all.len()).collect();
        by_position.sort_by_key(|&rank| self.all[rank].position);
        Earliest { threats: &self.all, by_position, arena, room_below: ceiling.bound().filter(|_| flood) }
    }
}

/// Plays the earliest threat that defeats the counter. Then no answer leads to a later stage.
pub(super) struct Earliest<'a> {
    threats: &'a [Threat],
    by_position: Vec<usize>,
    arena: &'a Arena<'a>,
    /// The bound, if the threats are about the room below it.
    room_below: Option<u128>,
}

impl Opponent for Earliest<'_> {
    fn blow(&self, spot: Spot) -> Option<Blow> {
        let position = self.arena.position(spot.state, spot.place);
        let counter = spot.counter.map(|counter| self.room_below.map_or(counter, |bound| bound - counter));
        let is_too_early = |&rank: &usize| {
            let threat = &self.threats[rank];
            let defeats = threat.is_endless || counter.is_some_and(|counter| counter < threat.level);
            threat.position < position || threat.position == position && !defeats
        };
        let &rank = self.by_position.get(self.by_position.partition_point(is_too_early))?;
        let Threat { letter, next, position: own, .. } = self.threats[rank];
        (own == position).then_some(Blow { rank, letter, next })
    }
}
