//! The plain searches. They are slow and short, and the tests hold the tuned ones against them.

pub mod game;

use std::collections::{BTreeMap, BTreeSet, VecDeque};

pub use ocnet_core::{Ceiling, Setting, Start};
use ocnet_core::{Letter, Move, Net, Problem, StateId};

/// With no bound, each state occurs once, with its largest counter.
type Macrostate = BTreeSet<(StateId, u128)>;

/// What a plain search finds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Found {
    /// Every word that counts is accepted.
    Universal,
    /// A shortest word that counts and is rejected.
    Rejected(Vec<Letter>),
    /// The search met more macrostates than it was allowed.
    TooLarge,
}

fn initial(net: &Net, start: Setting) -> Macrostate {
    net.initial().iter().filter_map(|&state| Some((state, settle(start.counter, start.ceiling)?))).collect()
}

/// The oracle's own copy of what a ceiling does, so that a fault in the core's would show.
fn settle(counter: u128, ceiling: Ceiling) -> Option<u128> {
    match ceiling {
        Ceiling::None => Some(counter),
        Ceiling::Bound(bound) => (counter <= bound).then_some(counter),
        Ceiling::Capacity(capacity) => Some(counter.min(capacity)),
    }
}

/// The counter after one transition.
pub fn step(counter: u128, step: &Move, ceiling: Ceiling) -> Option<u128> {
    if step.refill { ceiling.top().copied() } else { settle(counter.checked_add_signed(step.effect.into())?, ceiling) }
}

fn post(net: &Net, macrostate: &Macrostate, letter: Letter, ceiling: Ceiling) -> Macrostate {
    let mut next = Macrostate::new();
    for &(state, counter) in macrostate {
        next.extend(net.moves(state, letter).iter().filter_map(|m| Some((m.target, step(counter, m, ceiling)?))));
    }
    if ceiling.is_monotone() { next.into_iter().collect::<BTreeMap<_, _>>().into_iter().collect() } else { next }
}

/// Whether `high` accepts all that `low` does. Under a bound, a larger counter is not better.
fn is_below(low: &Macrostate, high: &Macrostate, ceiling: Ceiling) -> bool {
    let top = |counter| if ceiling.is_monotone() { u128::MAX } else { counter };
    low.iter().all(|&(state, counter)| high.range((state, counter)..=(state, top(counter))).next().is_some())
}

/// Breadth-first antichain search, over at most `most` macrostates.
pub fn universal(problem: &Problem, start: impl Into<Setting>, most: usize) -> Found {
    let start = start.into();
    let (net, environment) = (problem.net(), problem.environment());
    let places: Vec<_> = environment.map_or(vec![None], |e| e.initial().iter().copied().map(Some).collect());
    let mut queue: VecDeque<_> = places.into_iter().map(|place| (place, initial(net, start), Vec::new())).collect();
    let mut kept: Vec<(Option<StateId>, Macrostate)> = Vec::new();
    while let Some((place, macrostate, word)) = queue.pop_front() {
        if kept.iter().any(|(at, low)| *at == place && is_below(low, &macrostate, start.ceiling)) {
            continue;
        }
        let here = environment.zip(place);
        if here.is_none_or(|(e, p)| e.is_accepting(p)) && !macrostate.iter().any(|&(q, _)| net.is_accepting(q)) {
            return Found::Rejected(word);
        }
        if kept.len() == most {
            return Found::TooLarge;
        }
        for letter in net.letters() {
            let places: Vec<_> =
                here.map_or(vec![None], |(e, p)| e.moves(p, letter).iter().map(|step| Some(step.target)).collect());
            for place in places {
                queue.push_back((
                    place,
                    post(net, &macrostate, letter, start.ceiling),
                    [&word[..], &[letter]].concat(),
                ));
            }
        }
        kept.push((place, macrostate));
    }
    Found::Universal
}

/// Whether `word` has an accepting run, letter by letter.
pub fn accepts(net: &Net, word: &[Letter], start: impl Into<Setting>) -> bool {
    let start = start.into();
    let end = word.iter().fold(initial(net, start), |now, &letter| post(net, &now, letter, start.ceiling));
    end.iter().any(|&(state, _)| net.is_accepting(state))
}

/// Whether `word` counts and is rejected.
pub fn is_witness(problem: &Problem, word: &[Letter], start: impl Into<Setting>) -> bool {
    problem.environment().is_none_or(|environment| accepts(environment, word, Start::new(0, None)))
        && !accepts(problem.net(), word, start)
}

/// The first witness of at most `longest` letters, by trying every word in order of length.
pub fn enumerate(problem: &Problem, start: impl Into<Setting> + Copy, longest: usize) -> Option<Vec<Letter>> {
    let mut words = vec![Vec::new()];
    for length in 0..=longest {
        if let Some(word) = words.iter().find(|word| is_witness(problem, word, start)) {
            return Some(word.clone());
        }
        let longer = |word: Vec<Letter>| problem.net().letters().map(move |letter| [&word[..], &[letter]].concat());
        words = words.into_iter().filter(|_| length < longest).flat_map(longer).collect();
    }
    None
}
