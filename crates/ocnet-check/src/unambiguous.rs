//! Deterministic and unambiguous nets. Nothing here relies on the net being either.

use std::collections::BTreeSet;

use ocnet_core::evidence::Parameter;
use ocnet_core::evidence::unambiguous::{Band, ForcedCycle, Place, Universal};
use ocnet_core::{Letter, Net, Problem, Start, StateId};

use crate::one_letter::{self, Graph, Lengths};
use crate::{Checked, require};

/// For each word, take the vector of the parities of its paths to each band, with a 1 at the end.
/// It is linear in the vector of the word before, so if the spans hold the empty word's vector and
/// are closed under the letters, they hold every word's. An odd number of accepting paths is not 0.
pub(crate) fn holds(problem: &Problem, start: Start, evidence: &Universal) -> Checked {
    let (net, environment) = (problem.net(), problem.environment());
    let places = &evidence.places;
    require!(places.len() == environment.map_or(1, Net::state_count), "the places do not match the environment");
    let mut spans = places.iter().map(|place| Span::new(net, start, place)).collect::<Checked<Vec<_>>>()?;
    for first in environment.map_or(&[StateId::new(0)][..], Net::initial) {
        let place = &places[first.index()];
        let bands = net
            .initial()
            .iter()
            .filter_map(|&state| band(place, Band(state, start.counter, start.bound.and(Some(start.counter)))));
        require!(spans[first.index()].holds(bands.chain([place.bands.len()])), "the basis misses the empty word");
    }
    for (index, place) in places.iter().enumerate() {
        let here = StateId::new(index);
        let moves: Vec<(Letter, usize)> = match environment {
            Some(environment) => environment.moves_from(here).iter().map(|m| (m.letter, m.target.index())).collect(),
            None => net.letters().map(|letter| (letter, 0)).collect(),
        };
        for (number, vector) in place.basis.iter().enumerate() {
            let bands = || vector.iter().filter_map(|&position| place.bands.get(position as usize));
            let constant = (vector.len() - bands().count()) % 2;
            let accepting = bands().filter(|band| net.is_accepting(band.0)).count() % 2;
            let counts = environment.is_none_or(|environment| environment.is_accepting(here));
            require!(
                !counts || accepting == constant,
                "vector {number} of place {index} accepts with the wrong parity"
            );
            for &(letter, next) in &moves {
                let there = &places[next];
                let image = bands().flat_map(|&Band(state, lowest, highest)| {
                    net.moves(state, letter).iter().filter_map(move |m| {
                        let lowest = lowest.checked_add_signed(m.effect.into())?;
                        band(there, Band(m.target, lowest, highest.map(|c| c.saturating_add_signed(m.effect.into()))))
                    })
                });
                let closed = spans[next].holds(image.chain((constant == 1).then_some(there.bands.len())));
                let name = net.letter_name(letter);
                require!(closed, "the letter {name:.40?} takes vector {number} of place {index} out of the basis");
            }
        }
    }
    Ok(())
}

/// The position of a band that holds all of `reached`.
fn band(place: &Place, reached: Band) -> Option<usize> {
    let position = place.bands.partition_point(|band| (band.0, band.1) <= (reached.0, reached.1)).checked_sub(1)?;
    let Band(state, lowest, highest) = place.bands[position];
    (state == reached.0 && lowest <= reached.1 && reached.2 <= highest).then_some(position)
}

/// The span of a place's basis.
struct Span<'a> {
    /// For each position, the vector whose pivot it is, or an empty one.
    pivots: Vec<&'a [u32]>,
    /// All zero between calls of `holds` that succeed.
    sum: Vec<bool>,
}

impl<'a> Span<'a> {
    fn new(net: &Net, start: Start, place: &'a Place) -> Checked<Self> {
        for &Band(state, _, highest) in &place.bands {
            require!(state.index() < net.state_count(), "there is no state {}", state.index());
            let fits = highest.is_some() == start.bound.is_some() && highest <= start.bound;
            require!(fits, "a band of the state {:.40?} does not fit the bound", net.state_name(state));
        }
        let size = place.bands.len() + 1;
        let mut pivots = vec![&[][..]; size];
        for vector in &place.basis {
            require!(!vector.is_empty() && vector.iter().all(|&i| (i as usize) < size), "a vector is malformed");
            pivots[vector[0] as usize] = vector;
        }
        Ok(Self { pivots, sum: vec![false; size] })
    }

    /// Whether the sum of these unit vectors equals the sum of the vectors whose pivots it has.
    fn holds(&mut self, units: impl Iterator<Item = usize>) -> bool {
        let mut ones: Vec<usize> = units.collect();
        ones.iter().for_each(|&position| self.sum[position] ^= true);
        ones.retain(|&position| std::mem::take(&mut self.sum[position]));
        let vectors = ones.iter().flat_map(|&position| self.pivots[position]).map(|&position| position as usize);
        let mut weight = 0isize;
        for position in ones.iter().copied().chain(vectors) {
            self.sum[position] ^= true;
            weight += if self.sum[position] { 1 } else { -1 };
        }
        weight == 0
    }
}

/// The runs on the words `prefix cycle … cycle suffix` are those of a net with one letter.
pub(crate) fn never(problem: &Problem, parameter: Parameter, evidence: &ForcedCycle) -> Checked {
    let (net, ForcedCycle { prefix, cycle, suffix, place, uncovered }) = (problem.net(), evidence);
    let word = [&prefix[..], cycle, suffix].concat();
    require!(!cycle.is_empty(), "the cycle is empty");
    require!(word.iter().all(|letter| letter.index() < net.letter_count()), "a letter is not in the alphabet");
    if let Some(environment) = problem.environment() {
        let read = |from: &[StateId], word: &[Letter]| {
            word.iter().fold(from.iter().copied().collect::<BTreeSet<_>>(), |now, &letter| {
                now.iter().flat_map(|&state| environment.moves(state, letter)).map(|m| m.target).collect()
            })
        };
        let counts = read(environment.initial(), prefix).contains(place)
            && read(&[*place], cycle).contains(place)
            && read(&[*place], suffix).iter().any(|&state| environment.is_accepting(state));
        require!(counts, "the environment does not accept every one of the words");
    }
    let (hub, lap) = (prefix.len(), prefix.len() + cycle.len());
    let end = if suffix.is_empty() { hub } else { word.len() };
    let initial = net.initial().iter().map(|state| (0, state.index()));
    let is_accepting = |(position, state)| position == end && net.is_accepting(StateId::new(state));
    let graph = Graph::useful(initial, is_accepting, |(position, state)| {
        // The letters that can be read at this position, by their own positions.
        let ways = [Some(position), (position == hub).then_some(lap)];
        let read = |at: usize| {
            let next = if at + 1 == lap { hub } else { at + 1 };
            net.moves(StateId::new(state), word[at]).iter().map(move |m| ((next, m.target.index()), m.effect))
        };
        ways.into_iter().flatten().filter(|&at| at < word.len()).flat_map(read).collect()
    });
    let lengths = Lengths { first: (hub + suffix.len()).into(), step: cycle.len().into(), last: None };
    one_letter::uncovered(&graph, &[lengths], parameter, uncovered)
}
