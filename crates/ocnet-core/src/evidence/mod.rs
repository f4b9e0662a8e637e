//! Claims and their evidence, as plain data. The doc comments become the published schema.

pub mod antichain;
pub mod one_letter;
pub mod pumping;
pub mod unambiguous;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{Letter, Start, Word};

/// The parameter that a question asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Parameter {
    /// The initial counter, with no bound.
    Counter,
    /// The bound.
    Bound {
        /// The initial counter.
        counter: u128,
    },
}

impl Parameter {
    /// The counter and bound when the parameter has this value.
    pub fn at(self, value: u128) -> Start {
        match self {
            Parameter::Counter => Start::new(value, None),
            Parameter::Bound { counter } => Start::new(counter, Some(value)),
        }
    }
}

/// A claim with its evidence.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Proof {
    /// Every word is accepted.
    Universal {
        /// From this counter and under this bound.
        start: Start,
        /// The evidence.
        holds: Holds,
    },
    /// Some word is rejected.
    NotUniversal {
        /// From this counter and under this bound.
        start: Start,
        /// The evidence.
        fails: Fails,
    },
    /// This value is the least that makes the net universal.
    Least {
        /// What the value is of.
        parameter: Parameter,
        /// The value.
        least: u128,
        /// The net is universal at the value.
        holds: Holds,
        /// It is not at the value before. Null when the value is 0.
        fails: Option<Fails>,
    },
    /// This value makes the net universal, and a smaller one may too.
    AtMost {
        /// What the value is of.
        parameter: Parameter,
        /// The value.
        at_most: u128,
        /// The net is universal at the value.
        holds: Holds,
    },
    /// No value makes the net universal.
    NoValue {
        /// What there is no value of.
        parameter: Parameter,
        /// The evidence.
        never: Never,
    },
}

/// Evidence that every word is accepted, from one counter and under one bound.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Holds {
    /// A set of macrostates that is closed under every letter.
    Antichain(antichain::Antichain),
    /// Every word has a path, and the counter can follow it.
    Unambiguous(unambiguous::Universal),
    /// Runs that cover every length.
    OneLetter(one_letter::Universal),
}

/// Evidence that some word is rejected, from one counter and under one bound.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Fails {
    /// A rejected word. Each repeat block is checked by repeated squaring.
    Word(Word<Letter>),
    /// A rejected length, with what the runs can reach on the way.
    OneLetter(one_letter::Rejected),
}

impl Fails {
    /// The rejected word.
    pub fn word(&self) -> Word<Letter> {
        match self {
            Fails::Word(word) => word.clone(),
            Fails::OneLetter(rejected) => rejected.word(),
        }
    }
}

/// Evidence that no value of a parameter makes the net universal.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Never {
    /// A word that the underlying automaton rejects.
    NoPath(Word<Letter>),
    /// A length that the underlying automaton of a one-letter net rejects. All effects count as 0.
    NoLength(one_letter::Rejected),
    /// A word that the net rejects with no bound at all. It defeats bounds, not counters.
    Unbounded(Fails),
    /// A cycle that every accepting run on a family of words must repeat.
    Unambiguous(unambiguous::ForcedCycle),
    /// A residue class of lengths that no run can keep up with.
    OneLetter(one_letter::Uncovered),
    /// A pumping proof.
    Pumping(pumping::PumpingProof),
}
