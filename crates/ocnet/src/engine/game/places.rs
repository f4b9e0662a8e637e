//! Where the environment stands, as far as a player knows.

use std::rc::Rc;

use ocnet_core::{Letter, Net, Problem, StateId};
use rustc_hash::FxHashMap;

use crate::work::budget::{Budget, Stop};

/// A position among the [`Places`].
pub(super) type Place = u32;

/// What the one who picks the transitions can see.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sight {
    /// A controller sees the letters. A place is the set of states that the environment may be in.
    Letters,
    /// A net with no choice gains nothing by seeing more, so a place may be a single state, and the
    /// environment need not be made deterministic.
    Everything,
}

/// The letters that a place allows, and where each leads.
type Moves = Rc<[(Letter, Place)]>;

/// The places met so far. They hold only states from which the environment accepts some word.
pub(super) struct Places<'a> {
    environment: Option<&'a Net>,
    sight: Sight,
    useful: Vec<bool>,
    pub sets: Vec<Vec<StateId>>,
    numbers: FxHashMap<Vec<StateId>, Place>,
    moves: Vec<Option<Moves>>,
    /// The places of the empty word: none if no word counts, and one at most for [`Sight::Letters`].
    pub first: Vec<Place>,
}

/// The states from which `net` has a path to an accepting one.
pub(super) fn useful_states(net: &Net) -> Vec<bool> {
    if net.states().all(|state| net.is_accepting(state)) {
        return vec![true; net.state_count()];
    }
    let mut entering: Vec<_> = net.transitions().map(|t| (t.target, t.source)).collect();
    entering.sort_unstable();
    let mut useful = vec![false; net.state_count()];
    let mut open: Vec<_> = net.states().filter(|&state| net.is_accepting(state)).collect();
    while let Some(state) = open.pop() {
        if !std::mem::replace(&mut useful[state.index()], true) {
            let from = entering.partition_point(|&(target, _)| target < state);
            open.extend(entering[from..].iter().take_while(|pair| pair.0 == state).map(|pair| pair.1));
        }
    }
    useful
}

impl<'a> Places<'a> {
    pub fn new(problem: &'a Problem, sight: Sight) -> Self {
        let environment = problem.environment();
        let useful = environment.map_or(vec![true], useful_states);
        let (sets, moves, first) = (Vec::new(), Vec::new(), Vec::new());
        let mut places = Self { environment, sight, useful, sets, numbers: FxHashMap::default(), moves, first };
        places.first = places.of(environment.map_or(vec![StateId::new(0)], |own| own.initial().to_vec()));
        if environment.is_none() {
            places.moves[0] = Some(problem.net().letters().map(|letter| (letter, 0)).collect());
        }
        places
    }

    /// The places that stand for `states`, which are sorted.
    fn of(&mut self, mut states: Vec<StateId>) -> Vec<Place> {
        states.retain(|state| self.useful[state.index()]);
        states.dedup();
        let size = if self.sight == Sight::Letters { states.len().max(1) } else { 1 };
        states.chunks(size).map(|set| self.number(set)).collect()
    }

    fn number(&mut self, set: &[StateId]) -> Place {
        self.numbers.get(set).copied().unwrap_or_else(|| {
            let place = self.sets.len() as Place;
            self.numbers.insert(set.to_vec(), place);
            self.sets.push(set.to_vec());
            self.moves.push(None);
            place
        })
    }

    pub fn is_useful(&self, state: StateId) -> bool {
        self.useful[state.index()]
    }

    /// Whether the words that lead here count.
    pub fn counts(&self, place: Place) -> bool {
        self.environment.is_none_or(|own| self.sets[place as usize].iter().any(|&state| own.is_accepting(state)))
    }

    /// The letters that can come, in order, and where they lead.
    pub fn explore(&mut self, place: Place, budget: &mut Budget) -> Result<Rc<[(Letter, Place)]>, Stop> {
        if let Some(known) = &self.moves[place as usize] {
            return Ok(known.clone());
        }
        let all =
            self.environment.iter().flat_map(|own| self.sets[place as usize].iter().flat_map(|&s| own.moves_from(s)));
        let mut all: Vec<_> = all.map(|step| (step.letter, step.target)).collect();
        budget.tick(100 + 60 * all.len())?;
        all.sort_unstable();
        let mut moves = Vec::new();
        for same in all.chunk_by(|a, b| a.0 == b.0) {
            moves.extend(self.of(same.iter().map(|pair| pair.1).collect()).into_iter().map(|next| (same[0].0, next)));
        }
        Ok(self.moves[place as usize].insert(moves.into()).clone())
    }

    /// The same, for a place that has been explored.
    pub fn moves(&self, place: Place) -> &[(Letter, Place)] {
        self.moves[place as usize].as_deref().expect("the place was explored with its position")
    }

    /// A shortest way to go on from `place` to a word that counts.
    pub fn completion(&self, place: Place) -> Vec<Letter> {
        let Some(environment) = self.environment else { return Vec::new() };
        let mut reached: Vec<_> = self.sets[place as usize].iter().map(|&state| (state, None)).collect();
        let (mut seen, mut at) = (vec![false; environment.state_count()], 0);
        while !environment.is_accepting(reached[at].0) {
            for step in environment.moves_from(reached[at].0) {
                if !std::mem::replace(&mut seen[step.target.index()], true) {
                    reached.push((step.target, Some((at, step.letter))));
                }
            }
            at += 1;
        }
        let way = std::iter::successors(reached[at].1, |&(before, _)| reached[before].1);
        let mut letters: Vec<_> = way.map(|(_, letter)| letter).collect();
        letters.reverse();
        letters
    }
}
