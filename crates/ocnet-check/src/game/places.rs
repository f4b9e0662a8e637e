//! What a controller can know of the environment: the set of states that it may be in.

use std::collections::HashMap;

use ocnet_core::{Letter, Net, Problem, StateId};

use crate::{Checked, Refusal, require};

/// The places that the evidence lists, and the ways between them.
pub(super) struct Places<'a> {
    environment: Option<&'a Net>,
    listed: &'a [Vec<StateId>],
    numbers: HashMap<&'a [StateId], u32>,
    /// The states from which the environment accepts some word.
    useful: Vec<bool>,
    known: HashMap<(u32, Letter), Option<u32>>,
}

impl<'a> Places<'a> {
    pub fn new(problem: &'a Problem, listed: &'a [Vec<StateId>]) -> Checked<Self> {
        let environment = problem.environment();
        let useful = environment.map_or(vec![true], useful_states);
        require!(listed.iter().flatten().all(|state| state.index() < useful.len()), "a place has an unknown state");
        let numbers = listed.iter().map(Vec::as_slice).zip(0..).collect();
        Ok(Self { environment, listed, numbers, useful, known: HashMap::new() })
    }

    /// The place of the empty word, or `None` if no word counts.
    pub fn first(&self) -> Checked<Option<u32>> {
        self.number(self.environment.map_or(vec![StateId::new(0)], |environment| environment.initial().to_vec()))
    }

    /// The place after `letter`, or `None` if no word that counts goes on that way.
    pub fn next(&mut self, place: u32, letter: Letter) -> Checked<Option<u32>> {
        let states = self.states(place)?;
        let Some(environment) = self.environment else { return Ok(Some(place)) };
        if let Some(&next) = self.known.get(&(place, letter)) {
            return Ok(next);
        }
        let next =
            self.number(states.iter().flat_map(|&s| environment.moves(s, letter)).map(|m| m.target).collect())?;
        self.known.insert((place, letter), next);
        Ok(next)
    }

    /// Whether the words that lead here count.
    pub fn counts(&self, place: u32) -> Checked<bool> {
        let states = self.states(place)?;
        Ok(self.environment.is_none_or(|environment| states.iter().any(|&state| environment.is_accepting(state))))
    }

    fn states(&self, place: u32) -> Checked<&'a [StateId]> {
        let states = self.listed.get(place as usize).map(Vec::as_slice);
        states.ok_or_else(|| Refusal::unproved(format!("there is no place {place}")))
    }

    fn number(&self, mut states: Vec<StateId>) -> Checked<Option<u32>> {
        states.retain(|state| self.useful[state.index()]);
        states.sort_unstable();
        states.dedup();
        let number = self.numbers.get(states.as_slice()).copied();
        require!(number.is_some() || states.is_empty(), "a place that the environment reaches is not listed");
        Ok(number.filter(|_| !states.is_empty()))
    }
}

fn useful_states(environment: &Net) -> Vec<bool> {
    let mut sources = vec![Vec::new(); environment.state_count()];
    environment.transitions().for_each(|t| sources[t.target.index()].push(t.source));
    let mut useful = vec![false; environment.state_count()];
    let mut open: Vec<_> = environment.states().filter(|&state| environment.is_accepting(state)).collect();
    while let Some(state) = open.pop() {
        useful[state.index()] = true;
        open.append(&mut sources[state.index()]);
    }
    useful
}
