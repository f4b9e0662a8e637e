//! The families of a census: from a number to a net.

use ocnet_core::{Net, Problem};

use crate::error::Error;
use crate::generate::{self, Effects, Shape};
use crate::monitor::Monitor;
use crate::options::Options;
use crate::verdict::Answer;

/// Each random net has this many seeds to find an underlying automaton that is universal.
const SEEDS_PER_NET: u64 = 1 << 20;

/// How the nets of a census are chosen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Family {
    /// Every net that has at most one of the shape's effects for each source, letter and target.
    /// The first state is initial, and the accepting states come first. Density plays no part.
    All,
    /// Nets of [`generate::Family::General`] whose underlying automaton is universal. Net i is the
    /// first such net from seed 2²⁰·i on. Its initial counter is i modulo one more than the shape's.
    Random,
}

impl Family {
    pub(super) fn size(self, shape: &Shape) -> Result<u64, Error> {
        if self == Family::Random {
            return Ok(u64::MAX / SEEDS_PER_NET);
        }
        let triples = shape.states.checked_pow(2).and_then(|pairs| pairs.checked_mul(shape.letters));
        let size = triples.and_then(|triples| choices(&shape.effects).checked_pow(triples.try_into().ok()?));
        size.and_then(|size| size.try_into().ok()).ok_or_else(|| {
            Error::Argument("there are more than 2^64 such nets; take fewer states, letters or effects".into())
        })
    }

    pub(super) fn net(self, shape: &Shape, index: u64, monitor: Option<&Monitor>) -> Result<Net, Error> {
        let size = self.size(shape)?;
        if index >= size {
            return Err(Error::Argument(format!("there is no net {index}: the family has {size}, numbered from 0")));
        }
        match self {
            Family::All => numbered(shape, index),
            Family::Random => random(shape, index, monitor),
        }
    }
}

/// The effects, and the choice of no transition.
fn choices(effects: &Effects) -> u128 {
    match effects {
        Effects::Range(range) => u128::from(range.end().abs_diff(*range.start())) + 2,
        Effects::List(list) => list.len() as u128 + 1,
    }
}

/// Each digit of `index` picks the effect of one source, letter and target. The digit 0 picks none.
fn numbered(shape: &Shape, index: u64) -> Result<Net, Error> {
    // A random net with no transitions has the usual names, and its shape has been checked.
    let blank =
        generate::random(generate::Family::General, &Shape { density: 0.0, accepting: 0.0, ..shape.clone() }, 0)?;
    let accepting = (shape.accepting * shape.states as f64).round() as usize;
    let mut builder = blank.without_transitions();
    for state in blank.states().take(accepting) {
        builder.accepting(state);
    }
    let (mut digits, base) = (u128::from(index), choices(&shape.effects));
    for source in blank.states() {
        for (letter, target) in blank.letters().flat_map(|letter| blank.states().map(move |target| (letter, target))) {
            if let Some(choice) = ((digits % base) as u64).checked_sub(1) {
                let effect = match &shape.effects {
                    Effects::Range(range) => range.start().wrapping_add_unsigned(choice),
                    Effects::List(list) => list[choice as usize],
                };
                builder.transition(source, letter, effect, target);
            }
            digits /= base;
        }
    }
    Ok(builder.build())
}

fn random(shape: &Shape, index: u64, monitor: Option<&Monitor>) -> Result<Net, Error> {
    let shape = &Shape { counter: u128::from(index) % shape.counter.saturating_add(1), ..shape.clone() };
    // With no time limit, the choice does not depend on the machine.
    let options = Options { timeout: None, threads: Some(1), monitor: monitor.cloned(), ..Options::default() };
    for seed in index * SEEDS_PER_NET..(index + 1) * SEEDS_PER_NET {
        let net = generate::random(generate::Family::General, shape, seed)?;
        let mut automaton = net.without_transitions();
        for t in net.transitions() {
            automaton.transition(t.source, t.letter, 0, t.target);
        }
        match crate::ask::universal(&Problem::new(automaton.build()), &options)?.answer {
            Answer::Yes => return Ok(net),
            Answer::No => {}
            Answer::Unknown => return Err(Error::Argument(format!("choosing net {index} was cut short by a limit"))),
        }
    }
    Err(Error::Argument(format!(
        "none of {SEEDS_PER_NET} random automata was universal; raise the density or the share of accepting states"
    )))
}
