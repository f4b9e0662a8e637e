//! Seeded random nets of each class, and the prime-cycle net of a Boolean formula.
//!
//! ```
//! use ocnet::generate::{self, Effects, Family, Shape};
//!
//! let mut shape = Shape::default();
//! shape.states = 5;
//! shape.effects = Effects::List(vec![-2, 1]);
//! let net = generate::random(Family::Deterministic, &shape, 7)?;
//! assert_eq!(net.transition_count(), 10);
//! assert_eq!(net, generate::random(Family::Deterministic, &shape, 7)?);
//! # Ok::<(), ocnet::Error>(())
//! ```

mod automata;
mod dice;
mod primes;

use std::ops::RangeInclusive;

use automata::Automaton;
use dice::Dice;
use ocnet_core::{MAX_COUNTER, Net, NetBuilder};
pub use primes::{Cnf, CnfError, prime_cycles};

use crate::error::Error;

/// The most states, letters or transitions that a generator makes.
pub const MAX_SIZE: usize = 50_000_000;

/// A kind of random net.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Family {
    /// The Tabakov–Vardi model: each letter has `density × states` transitions between distinct
    /// pairs of states. The first state is initial and, unless no state accepts, accepting.
    General,
    /// A complete deterministic automaton. With a density below 1, transitions are left out.
    Deterministic,
    /// An automaton with one accepting path for each word, which is in general deterministic in
    /// neither direction. With a density or a share of accepting states below 1, paths are left out.
    Unambiguous,
    /// The Tabakov–Vardi model with one letter, whatever [`Shape::letters`] says.
    OneLetter,
}

/// The effects to draw from, uniformly.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Effects {
    /// Every integer of a range.
    Range(RangeInclusive<i64>),
    /// The entries of a list. Repeating one makes it more likely.
    List(Vec<i64>),
}

/// What the effects of cycles may be.
///
/// A large net with independent effects nearly always has a negative cycle. The other choices give
/// each state a height, and each transition the difference of heights or more.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Cycles {
    /// Effects are independent.
    #[default]
    Any,
    /// No cycle is negative.
    NonNegative,
    /// Every cycle has effect 0.
    Zero,
}

/// The size and make-up of a random net. Start from the default and set fields.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Shape {
    /// The number of states: 8 by default.
    pub states: usize,
    /// The size of the alphabet: 2 by default.
    pub letters: usize,
    /// Transitions for each state and letter: 2 by default.
    pub density: f64,
    /// From −3 to 3 by default.
    pub effects: Effects,
    /// Any choice but [`Cycles::Any`] needs a range of effects that includes 0.
    pub cycles: Cycles,
    /// The share of states that accept, from 0 to 1: all by default.
    pub accepting: f64,
    /// The initial counter: 0 by default.
    pub counter: u128,
}

impl Default for Shape {
    fn default() -> Self {
        let effects = Effects::Range(-3..=3);
        Self { states: 8, letters: 2, density: 2.0, effects, cycles: Cycles::Any, accepting: 1.0, counter: 0 }
    }
}

impl Shape {
    fn validate(&self, family: Family) -> Result<(), Error> {
        let most_density = if matches!(family, Family::General | Family::OneLetter) { self.states as f64 } else { 1.0 };
        let size = self.states as f64 * self.letters as f64 * self.density.min(most_density).max(1.0);
        let fault = match &self.effects {
            _ if self.states == 0 => "a net needs at least one state".into(),
            _ if !(0.0..=f64::MAX).contains(&self.density) => "the density must be a number from 0 up".into(),
            _ if !(0.0..=1.0).contains(&self.accepting) => "the share of accepting states must be from 0 to 1".into(),
            _ if self.states > MAX_SIZE || size > MAX_SIZE as f64 => {
                format!("a random net may have at most {MAX_SIZE} states and as many transitions")
            }
            _ if self.counter > MAX_COUNTER => return Err(Error::TooLarge(self.counter)),
            Effects::Range(range) if range.is_empty() => "the range of effects is empty; put its low end first".into(),
            Effects::List(list) if list.is_empty() => "the list of effects is empty".into(),
            Effects::Range(range) if range.contains(&0) => return Ok(()),
            _ if self.cycles == Cycles::Any => return Ok(()),
            _ => "restricting the cycles needs a range of effects that includes 0".into(),
        };
        Err(Error::Argument(fault))
    }
}

/// The random net of this family, shape and seed. It is the same on every machine and in every
/// release. Its states are `q0`, `q1`, … and its letters `a` to `z`, then `a26`, `a27`, …
pub fn random(family: Family, shape: &Shape, seed: u64) -> Result<Net, Error> {
    let shape = &Shape { letters: if family == Family::OneLetter { 1 } else { shape.letters }, ..shape.clone() };
    shape.validate(family)?;
    let dice = &mut Dice::new(seed);
    let automaton = match family {
        Family::General | Family::OneLetter => Automaton::tabakov_vardi(shape, dice),
        Family::Deterministic => Automaton::deterministic(shape, dice),
        Family::Unambiguous => Automaton::unambiguous(shape, dice),
    };
    let mut builder = NetBuilder::new();
    let states: Vec<_> = (0..shape.states).map(|q| builder.state(&format!("q{q}"))).collect();
    let name = |a: usize| if a < 26 { char::from(b'a' + a as u8).to_string() } else { format!("a{a}") };
    let letters: Vec<_> = (0..shape.letters).map(|a| builder.letter(&name(a))).collect();
    for &q in &automaton.initial {
        builder.initial(states[q]);
    }
    for &q in &automaton.accepting {
        builder.accepting(states[q]);
    }
    let heights = heights(shape, dice);
    for &(source, letter, target) in &automaton.edges {
        let effect = match (&shape.effects, shape.cycles) {
            (_, Cycles::Zero) => heights[target] - heights[source],
            (Effects::Range(range), Cycles::NonNegative) => {
                dice.within(heights[target] - heights[source], *range.end())
            }
            (Effects::Range(range), Cycles::Any) => dice.within(*range.start(), *range.end()),
            (Effects::List(list), _) => list[dice.below(list.len())],
        };
        builder.transition(states[source], letters[letter], effect, states[target]);
    }
    builder.counter(shape.counter);
    Ok(builder.build())
}

/// Heights whose differences lie in the range of effects, if the cycles are restricted.
fn heights(shape: &Shape, dice: &mut Dice) -> Vec<i64> {
    match &shape.effects {
        Effects::Range(range) if shape.cycles != Cycles::Any => {
            let top = range.start().saturating_neg().min(*range.end());
            (0..shape.states).map(|_| dice.within(0, top)).collect()
        }
        _ => Vec::new(),
    }
}
