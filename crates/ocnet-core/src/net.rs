//! The one-counter net: states, letters and transitions with effects.

use std::sync::Arc;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::alphabets::Wildcards;
use crate::bits::Classes;
use crate::names::Names;
use crate::positions::Positions;

/// The largest initial counter or bound that a question may name: 10³⁶.
///
/// From there, 2⁶³ steps of the largest effect still fit in an `i128`.
pub const MAX_COUNTER: u128 = 10u128.pow(36);

macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[derive(Serialize, Deserialize, JsonSchema)]
        #[serde(transparent)]
        pub struct $name(u32);

        impl $name {
            /// The id at this position, counted from 0.
            ///
            /// # Panics
            /// If `index` does not fit in 32 bits.
            #[inline]
            pub fn new(index: usize) -> Self {
                Self(u32::try_from(index).expect("ids have 32 bits"))
            }

            /// The position, counted from 0.
            #[inline]
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}

id!(
    /// A state, by its position among the net's states.
    StateId
);
id!(
    /// A letter, by its position in the net's alphabet.
    Letter
);

/// A transition as seen from its source.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Move {
    /// The letter read.
    pub letter: Letter,
    /// The state entered.
    pub target: StateId,
    /// What is added to the counter.
    pub effect: i64,
    /// Whether it fills the counter to the capacity or the bound. Its `effect` is then 0.
    pub refill: bool,
}

impl Move {
    /// The same transition with its source.
    #[inline]
    pub fn leaving(self, source: StateId) -> Transition {
        Transition { source, letter: self.letter, effect: self.effect, target: self.target, refill: self.refill }
    }
}

/// A transition of a net.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Transition {
    /// The state left.
    pub source: StateId,
    /// The letter read.
    pub letter: Letter,
    /// What is added to the counter.
    pub effect: i64,
    /// The state entered.
    pub target: StateId,
    /// Whether it fills the counter to the capacity or the bound. Its `effect` is then 0.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub refill: bool,
}

impl Transition {
    /// The paper's tuple (s, a, e, s′).
    #[inline]
    pub fn new(source: StateId, letter: Letter, effect: i64, target: StateId) -> Self {
        Self { source, letter, effect, target, refill: false }
    }

    /// A refill, written `+full`.
    #[inline]
    pub fn new_refill(source: StateId, letter: Letter, target: StateId) -> Self {
        Self { source, letter, effect: 0, target, refill: true }
    }
}

/// The initial counter of every run, and the ceiling that it must respect, if any.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Start {
    /// The initial counter. It counts towards the bound.
    pub counter: u128,
    /// The largest counter that a run may hold.
    pub bound: Option<u128>,
}

impl Start {
    /// Runs from `counter` that never exceed `bound`.
    pub fn new(counter: u128, bound: Option<u128>) -> Self {
        Self { counter, bound }
    }
}

/// A finite automaton whose transitions add to a counter that may never go below zero.
///
/// Build one with [`NetBuilder`](crate::NetBuilder) or read it from a file. Methods that take a
/// [`StateId`] or a [`Letter`] panic if it belongs to another net.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Net {
    pub(crate) states: Names,
    pub(crate) letters: Names,
    /// Sorted and distinct.
    pub(crate) initial: Vec<StateId>,
    pub(crate) accepting: Vec<bool>,
    pub(crate) counter: u128,
    pub(crate) starts_full: bool,
    pub(crate) capacity: Option<u128>,
    pub(crate) has_refills: bool,
    /// `moves[first[q]..first[q + 1]]` leave `q`; they are sorted and distinct.
    pub(crate) first: Vec<u32>,
    pub(crate) moves: Vec<Move>,
    pub(crate) norm: u64,
    pub(crate) classes: Option<Arc<Classes>>,
    pub(crate) wildcards: Wildcards,
    pub(crate) positions: Positions,
}

impl Net {
    /// The number of states.
    #[inline]
    pub fn state_count(&self) -> usize {
        self.accepting.len()
    }

    /// The size of the alphabet.
    #[inline]
    pub fn letter_count(&self) -> usize {
        self.letters.len()
    }

    /// The number of distinct transitions.
    pub fn transition_count(&self) -> usize {
        self.moves.len()
    }

    /// All states, in order.
    pub fn states(&self) -> impl ExactSizeIterator<Item = StateId> + DoubleEndedIterator + Clone + use<> {
        (0..self.state_count() as u32).map(StateId)
    }

    /// All letters, in order.
    pub fn letters(&self) -> impl ExactSizeIterator<Item = Letter> + DoubleEndedIterator + Clone + use<> {
        (0..self.letter_count() as u32).map(Letter)
    }

    /// The name of a state.
    pub fn state_name(&self, state: StateId) -> &str {
        self.states.get(state.index())
    }

    /// The name of a letter.
    pub fn letter_name(&self, letter: Letter) -> &str {
        self.letters.get(letter.index())
    }

    /// The state of this name.
    pub fn find_state(&self, name: &str) -> Option<StateId> {
        self.states.find(name).map(StateId)
    }

    /// The letter of this name.
    pub fn find_letter(&self, name: &str) -> Option<Letter> {
        self.letters.find(name).map(Letter)
    }

    /// The letter of this name or, in a net from an `@NFA-bits` file, of this assignment.
    #[doc(hidden)]
    pub fn letter_for(&self, name: &str) -> Option<Letter> {
        self.find_letter(name).or_else(|| self.classes()?.class_of(name))
    }

    /// The classes of assignments that the letters stand for, in a net from an `@NFA-bits` file.
    #[doc(hidden)]
    pub fn classes(&self) -> Option<&Classes> {
        self.classes.as_deref()
    }

    /// The initial states, in order. Each starts with the same counter.
    #[inline]
    pub fn initial(&self) -> &[StateId] {
        &self.initial
    }

    /// Whether a run that ends in `state` accepts.
    #[inline]
    pub fn is_accepting(&self, state: StateId) -> bool {
        self.accepting[state.index()]
    }

    /// The net's own initial counter. It is 0, and not used, if the net [starts full](Self::starts_full).
    pub fn counter(&self) -> u128 {
        self.counter
    }

    /// Whether the runs start at the capacity or the bound: `counter: full`.
    pub fn starts_full(&self) -> bool {
        self.starts_full
    }

    /// The same net from another initial counter.
    pub fn with_counter(self, counter: u128) -> Self {
        Self { counter, starts_full: false, ..self }
    }

    /// The same net, starting at the capacity or the bound.
    pub fn starting_full(self) -> Self {
        Self { counter: 0, starts_full: true, ..self }
    }

    /// The same net with another capacity, or none.
    pub fn with_capacity(self, capacity: Option<u128>) -> Self {
        Self { capacity, ..self }
    }

    /// The net's own capacity, above which gains are lost.
    pub fn capacity(&self) -> Option<u128> {
        self.capacity
    }

    /// Whether some transition is a refill.
    #[inline]
    pub fn has_refills(&self) -> bool {
        self.has_refills
    }

    /// Whether some transition, or a `*` that has met no letter yet, adds to the counter or takes from it.
    pub(crate) fn has_effects(&self) -> bool {
        self.norm != 0 || self.wildcards.0.iter().any(|t| t.effect != 0 || t.refill)
    }

    /// Whether the net has a capacity, a refill or a full start, none of which the paper's nets have.
    pub fn is_store(&self) -> bool {
        self.capacity.is_some() || self.has_refills || self.starts_full
    }

    /// The largest absolute effect, the paper's ‖δ‖. It is 0 for a plain automaton.
    #[inline]
    pub fn norm(&self) -> u64 {
        self.norm
    }

    /// The transitions that leave `source`, sorted by letter, then target, then effect.
    #[inline]
    pub fn moves_from(&self, source: StateId) -> &[Move] {
        let q = source.index();
        &self.moves[self.first[q] as usize..self.first[q + 1] as usize]
    }

    /// The transitions that leave `source` on `letter`, sorted by target, then effect.
    #[inline]
    pub fn moves(&self, source: StateId, letter: Letter) -> &[Move] {
        let all = self.moves_from(source);
        let rest = &all[all.partition_point(|m| m.letter < letter)..];
        &rest[..rest.iter().take_while(|m| m.letter == letter).count()]
    }

    /// All transitions, sorted by source, letter, target and effect.
    pub fn transitions(&self) -> impl Iterator<Item = Transition> + Clone + '_ {
        self.states().flat_map(move |source| self.moves_from(source).iter().map(move |m| m.leaving(source)))
    }
}
