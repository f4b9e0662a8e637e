//! The game under the paper's bound, on (state, place, counter).
//!
//! A larger counter is not better there, so levels do not decide it, and it is EXPTIME-complete. The
//! search follows one answer to each letter, and turns to another only once that has lost (Liu and
//! Smolka, ICALP 1998). It prefers answers that lead to known configurations, so it meets few of them
//! however large the bound. An answer might lead down an endless road, so the depth is limited, and the
//! limit grows until it has played no part.

use std::collections::VecDeque;

use ocnet_core::evidence::game::{Attack, Losing, Threat};
use ocnet_core::{Ceiling, Letter, Move, Net, Problem, StateId};
use rustc_hash::FxHashMap;

use super::places::{Place, Places, Sight};
use super::play::{Blow, Opponent, Play, Spot, Table};
use super::strategy::Strategy;
use crate::controller::{Mode, Rule};
use crate::work::budget::{Budget, Stop};
use crate::work::race::longer;

/// The first limit on the depth. Most controllers close their cycles sooner.
const FIRST_DEPTH: u64 = 32;

pub(super) enum Ending {
    Won(Strategy),
    Lost(Losing, Play),
}

/// A letter that a configuration must answer.
#[derive(Clone, Copy)]
struct Duty {
    owner: u32,
    letter: Letter,
    next: Place,
}

struct Configuration {
    state: StateId,
    place: Place,
    counter: u128,
    depth: u64,
    is_lost: bool,
    blow: Option<Blow>,
    /// The duties that were answered by coming here.
    dependants: Vec<Duty>,
}

struct Search<'s, 'a> {
    net: &'a Net,
    places: &'s mut Places<'a>,
    ceiling: Ceiling<i128>,
    counter: u128,
    most_depth: u64,
    was_cut: bool,
    all: Vec<Configuration>,
    numbers: FxHashMap<Spot, u32>,
    duties: VecDeque<Duty>,
    threats: Vec<Threat>,
}

/// Decides the game, and gives the places that its evidence names.
pub(super) fn decide(
    problem: &Problem,
    counter: u128,
    bound: u128,
    budget: &mut Budget,
) -> Result<(Ending, Vec<Vec<StateId>>), Stop> {
    let (net, mut places, mut most_depth) = (problem.net(), Places::new(problem, Sight::Letters), FIRST_DEPTH);
    let Some(&first) = places.first.first() else {
        return Ok((Ending::Won(Strategy { modes: Vec::new(), rules: Vec::new() }), places.sets));
    };
    loop {
        let mut search = Search {
            net,
            places: &mut places,
            ceiling: Ceiling::Bound(bound).exact(),
            counter,
            most_depth,
            was_cut: false,
            all: Vec::new(),
            numbers: FxHashMap::default(),
            duties: VecDeque::new(),
            threats: Vec::new(),
        };
        let initial = if counter <= bound { net.initial() } else { &[] };
        for &state in initial {
            let root = search.enter(Spot { state, place: first, counter: Some(counter) }, 0, budget)?;
            if search.survives(root, budget)? {
                return Ok((Ending::Won(search.strategy(root, budget)?), places.sets));
            }
        }
        if !search.was_cut {
            let table =
                Table { net, ceiling: Ceiling::Bound(bound), opponent: &search, may_enter: &|_| counter <= bound };
            let play = table.play(first, Some(counter), budget)?;
            let attack = Attack::Exact(search.threats);
            return Ok((Ending::Lost(Losing { places: places.sets.clone(), attack }, play), places.sets));
        }
        most_depth = longer(most_depth);
    }
}

impl Search<'_, '_> {
    fn enter(&mut self, spot: Spot, depth: u64, budget: &mut Budget) -> Result<u32, Stop> {
        let owner = self.all.len() as u32;
        let number = *self.numbers.entry(spot).or_insert(owner);
        if number == owner {
            let (Spot { state, place, .. }, counter) = (spot, spot.counter.unwrap_or(0));
            let is_lost = !self.net.is_accepting(state) && self.places.counts(place);
            self.all.push(Configuration { state, place, counter, depth, is_lost, blow: None, dependants: Vec::new() });
            let letters = self.places.explore(place, budget)?;
            self.duties.extend(letters.iter().map(|&(letter, next)| Duty { owner, letter, next }));
        }
        Ok(number)
    }

    /// The answers to `duty` that the counter allows and that have not lost, with the numbers of the known ones.
    fn answers(&self, duty: Duty) -> impl Iterator<Item = (Move, Spot, Option<u32>)> {
        let owner = &self.all[duty.owner as usize];
        self.net.moves(owner.state, duty.letter).iter().filter_map(move |step| {
            let counter = self.ceiling.step(&(owner.counter as i128), step.effect, step.refill).ok()? as u128;
            let spot = Spot { state: step.target, place: duty.next, counter: Some(counter) };
            let known = self.numbers.get(&spot).copied();
            known.is_none_or(|known| !self.all[known as usize].is_lost).then_some((*step, spot, known))
        })
    }

    /// Does the duties until none is left, or `root` has lost.
    fn survives(&mut self, root: u32, budget: &mut Budget) -> Result<bool, Stop> {
        while !self.all[root as usize].is_lost {
            let Some(duty) = self.duties.pop_front() else { return Ok(true) };
            let Configuration { state, depth, is_lost, .. } = self.all[duty.owner as usize];
            budget.tick(100 + 50 * self.net.moves(state, duty.letter).len())?;
            if is_lost {
                continue;
            }
            // A counter near the first one is the likeliest to be met again.
            let drift = |spot: Spot| spot.counter.map(|counter| counter.abs_diff(self.counter));
            match self.answers(duty).min_by_key(|&(_, spot, known)| (known.is_none(), drift(spot))) {
                Some((_, spot, known)) if known.is_some() || depth < self.most_depth => {
                    let target = self.enter(spot, depth + 1, budget)?;
                    match &mut self.all[target as usize] {
                        Configuration { is_lost: true, .. } => self.duties.push_front(duty),
                        target => target.dependants.push(duty),
                    }
                }
                too_deep => {
                    self.was_cut |= too_deep.is_some();
                    self.lose(duty);
                }
            }
        }
        Ok(false)
    }

    fn lose(&mut self, Duty { owner, letter, next }: Duty) {
        let owner = &mut self.all[owner as usize];
        (owner.is_lost, owner.blow) = (true, Some(Blow { rank: self.threats.len(), letter, next }));
        self.threats.push(Threat(owner.state, owner.place, owner.counter, letter));
        std::mem::take(&mut owner.dependants).into_iter().for_each(|duty| self.duties.push_front(duty));
    }

    /// Once no duty is left, each configuration that has not lost wins.
    fn strategy(&self, root: u32, budget: &mut Budget) -> Result<Strategy, Stop> {
        let (mut reached, mut modes, mut rules) = (vec![root], FxHashMap::from_iter([(root, 0)]), Vec::new());
        let mut from = 0;
        while let Some(&owner) = reached.get(from as usize) {
            for &(letter, next) in self.places.moves(self.all[owner as usize].place) {
                budget.tick(200)?;
                let known =
                    self.answers(Duty { owner, letter, next }).filter_map(|(step, _, known)| Some((step, known?)));
                let (step, target) = known.min_by_key(|&(_, target)| target).expect("every duty was done");
                let to = *modes.entry(target).or_insert_with(|| {
                    reached.push(target);
                    reached.len() as u32 - 1
                });
                rules.push(Rule { from, step, to });
            }
            from += 1;
        }
        let mode = |own: &Configuration| (Mode { state: own.state, level: own.counter }, own.place);
        Ok(Strategy { modes: reached.iter().map(|&number| mode(&self.all[number as usize])).collect(), rules })
    }
}

impl Opponent for Search<'_, '_> {
    fn blow(&self, spot: Spot) -> Option<Blow> {
        self.all[*self.numbers.get(&spot)? as usize].blow
    }
}
