//! Seeded small problems of each class, many of them universal or nearly so.

use fastrand::Rng;
use ocnet::generate::{self, Cycles, Effects, Family, Shape};
use ocnet::{Method, Net};

use crate::case::{Automaton, Case};
use crate::options;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Deterministic,
    Structural,
    /// Unambiguous from its counter, but not structurally.
    FromCounter,
    OneLetter,
}

impl Kind {
    pub const ALL: [Self; 4] = [Self::Deterministic, Self::Structural, Self::FromCounter, Self::OneLetter];

    pub fn method(self) -> Method {
        match self {
            Self::Deterministic => Method::Deterministic,
            Self::Structural | Self::FromCounter => Method::Unambiguous,
            Self::OneLetter => Method::OneLetter,
        }
    }

    pub fn sample(self, rng: &mut Rng) -> Case {
        let letters = if self == Self::OneLetter { 1 } else { *rng.choice(&[1, 2, 2, 2, 3]).unwrap() };
        let (net, counter) = match self {
            Self::Deterministic => (random(Family::Deterministic, letters, rng), rng.u128(..6)),
            Self::Structural => (random(Family::Unambiguous, letters, rng), rng.u128(..6)),
            Self::FromCounter => from_counter(letters, rng),
            Self::OneLetter => (one_letter(rng, 4), rng.u128(..8)),
        };
        let environment = (rng.u8(..3) == 0).then(|| environment(letters, rng));
        Case { letters, net, environment, counter, bound: (counter + rng.u128(..9)).saturating_sub(1) }
    }
}

fn automaton(net: &Net) -> Automaton {
    Automaton {
        states: net.state_count(),
        initial: net.initial().iter().map(|q| q.index()).collect(),
        accepting: net.states().filter(|&q| net.is_accepting(q)).map(|q| q.index()).collect(),
        transitions: net
            .transitions()
            .map(|t| (t.source.index(), t.letter.index(), t.effect, t.target.index()))
            .collect(),
    }
}

fn random(family: Family, letters: usize, rng: &mut Rng) -> Automaton {
    let mut shape = Shape::default();
    (shape.states, shape.letters) = (rng.usize(1..=8), letters);
    [shape.density, shape.accepting] = [(); 2].map(|()| if rng.u8(..8) == 0 { 0.8 } else { 1.0 });
    shape.cycles = *rng.choice(&[Cycles::Any, Cycles::NonNegative, Cycles::Zero, Cycles::Zero]).unwrap();
    let mut net = automaton(&generate::random(family, &shape, rng.u64(..)).unwrap());
    // A trap that cannot accept, which trimming must remove with its choice and its cycle.
    if rng.u8(..4) == 0 {
        let trap = net.states;
        net.transitions.extend([(rng.usize(..trap), 0, 0, trap), (trap, 0, rng.i64(-1..=1), trap)]);
        net.states += 1;
    }
    net
}

fn environment(letters: usize, rng: &mut Rng) -> Automaton {
    let mut shape = Shape::default();
    (shape.states, shape.letters, shape.effects) = (rng.usize(1..=4), letters, Effects::List(vec![0]));
    (shape.density, shape.accepting) = (0.5 + rng.f64(), 0.1 + 0.9 * rng.f64());
    let mut automaton = automaton(&generate::random(Family::General, &shape, rng.u64(..)).unwrap());
    automaton.initial = (0..rng.usize(1..=2)).map(|_| rng.usize(..shape.states)).collect();
    automaton
}

/// Effects go up to `norm`, though many are small, so that slow cycles pay for large steps.
pub fn one_letter(rng: &mut Rng, norm: i64) -> Automaton {
    let states = rng.usize(1..=7);
    let effect = |rng: &mut Rng| match rng.u8(..6) {
        0 => 0,
        1 | 2 => rng.i64(-2..=2),
        3 => rng.i64(-norm..=0),
        _ => rng.i64(-norm..=norm),
    };
    let (most, accepting) = (rng.usize(1..=3), 0.4 + rng.f64());
    let sources: Vec<_> = (0..states).flat_map(|source| vec![source; rng.usize(1..=most)]).collect();
    Automaton {
        states,
        initial: (0..rng.usize(1..=3)).map(|_| rng.usize(..states)).collect(),
        accepting: (0..states).filter(|_| rng.f64() < accepting).collect(),
        transitions: sources.into_iter().map(|source| (source, 0, effect(rng), rng.usize(..states))).collect(),
    }
}

fn from_counter(letters: usize, rng: &mut Rng) -> (Automaton, u128) {
    loop {
        let counter = rng.u128(..6);
        let mut net = if rng.u8(..3) == 0 {
            drain_or_wait(letters, counter as i64 + rng.i64(0..=1), rng)
        } else {
            random(*rng.choice(&[Family::Deterministic, Family::Unambiguous]).unwrap(), letters, rng)
        };
        for _ in 0..rng.u8(..3) {
            net.transitions.push((
                rng.usize(..net.states),
                rng.usize(..letters),
                rng.i64(-9..0),
                rng.usize(..net.states),
            ));
        }
        let case = Case { letters, net, environment: None, counter, bound: 0 };
        let class = ocnet::classify(&case.problem(), &options()).unwrap();
        if (class.structurally_unambiguous, class.unambiguous) == (Some(false), Some(true)) {
            return (case.net, counter);
        }
    }
}

/// From counter `split`, state 0 accepts the words with at most so many `a`, and state 1 the others.
/// The way to state 1 counts them, either in a chain of states or in the counter.
fn drain_or_wait(letters: usize, split: i64, rng: &mut Rng) -> Automaton {
    let last = if rng.bool() { 2 + split as usize } else { 2 };
    let mut transitions = vec![(0, 0, -1, 0)];
    if last == 2 {
        transitions.extend([(2, 0, 1, 2), (2, 0, -2 * split, 1)]);
    } else {
        transitions.extend((2..last).map(|state| (state, 0, rng.i64(0..=1), state + 1)));
        transitions.extend([(last, 0, 0, 1), (1, 0, 0, 1)]);
    }
    transitions.extend((1..letters).flat_map(|letter| (0..=last).map(move |state| (state, letter, 0, state))));
    Automaton { states: last + 1, initial: vec![0, 2], accepting: vec![0, 1], transitions }
}

/// The seeds of a property test. `OCNET_EFFORT=50` gives each test 50 times its usual number.
pub fn seeds(usual: u64) -> impl Iterator<Item = (u64, Rng)> {
    let effort = std::env::var("OCNET_EFFORT").map_or(1, |effort| effort.parse().expect("OCNET_EFFORT is a number"));
    (0..usual * effort).map(|seed| (seed, Rng::with_seed(seed)))
}
