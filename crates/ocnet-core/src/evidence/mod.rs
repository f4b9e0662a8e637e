//! Claims and their evidence, as plain data. The doc comments become the published schema.

pub mod antichain;
pub mod game;
pub mod one_letter;
pub mod outline;
pub mod pumping;
pub mod unambiguous;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{Ceiling, Letter, Setting, Start, Word};

/// One of the paper's two parameters. The methods for its classes take no other [`Goal`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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

/// The value that a question asks for. The language grows with each of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Goal {
    /// The initial counter, with no ceiling.
    Counter,
    /// The bound.
    Bound {
        /// The initial counter.
        counter: u128,
    },
    /// The initial counter of a store.
    CounterWithin {
        /// The capacity.
        capacity: u128,
    },
    /// The capacity.
    Capacity {
        /// The initial counter. Null means that the store starts full.
        counter: Option<u128>,
    },
}

impl Goal {
    /// The counter and ceiling when the goal has this value.
    pub fn at(self, value: u128) -> Setting {
        match self {
            Goal::Counter => Setting::new(value, Ceiling::None),
            Goal::Bound { counter } => Setting::new(counter, Ceiling::Bound(value)),
            Goal::CounterWithin { capacity } => Setting::new(value, Ceiling::Capacity(capacity)),
            Goal::Capacity { counter } => Setting::new(counter.unwrap_or(value), Ceiling::Capacity(value)),
        }
    }

    /// A setting that accepts every word that some value does, if there is one. With no ceiling, a
    /// refill counts as giving all that the rest of the word can take.
    pub fn loosest(self) -> Option<Setting> {
        match self {
            Goal::Counter | Goal::Capacity { counter: None } => None,
            Goal::Bound { counter } | Goal::Capacity { counter: Some(counter) } => {
                Some(Setting::new(counter, Ceiling::None))
            }
            Goal::CounterWithin { capacity } => Some(self.at(capacity)),
        }
    }

    /// The same, if the paper covers it.
    pub fn paper(self) -> Option<Parameter> {
        match self {
            Goal::Counter => Some(Parameter::Counter),
            Goal::Bound { counter } => Some(Parameter::Bound { counter }),
            Goal::CounterWithin { .. } | Goal::Capacity { .. } => None,
        }
    }

    /// Whether it may be asked of a net with refills.
    pub fn allows_refills(self) -> bool {
        self.paper().is_none()
    }
}

impl From<Parameter> for Goal {
    fn from(parameter: Parameter) -> Self {
        match parameter {
            Parameter::Counter => Goal::Counter,
            Parameter::Bound { counter } => Goal::Bound { counter },
        }
    }
}

/// A claim with its evidence.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Proof {
    /// Every word is accepted.
    Universal {
        /// From this counter and under this ceiling.
        start: Setting,
        /// The evidence.
        holds: Holds,
    },
    /// Some word is rejected.
    NotUniversal {
        /// From this counter and under this ceiling.
        start: Setting,
        /// The evidence.
        fails: Fails,
    },
    /// This value is the least that makes the net universal.
    Least {
        /// What the value is of.
        parameter: Goal,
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
        parameter: Goal,
        /// The value.
        at_most: u128,
        /// The net is universal at the value.
        holds: Holds,
    },
    /// No value makes the net universal.
    NoValue {
        /// What there is no value of.
        parameter: Goal,
        /// The evidence.
        never: Never,
    },
    /// A claim about controllers.
    Online(game::Online),
    /// A claim about the least bound from counter 0 of the net with its effects negated. That counter is
    /// the room left below the bound, so it is a claim about runs that start at the bound.
    FromFull(Box<Proof>),
    /// A claim about an environment that is too large to write out.
    Between {
        /// It has every word that counts. The evidence for a `yes` is about this automaton.
        upper: outline::Outline,
        /// Each of its words counts. The evidence for a `no` is about this one.
        lower: outline::Outline,
        /// The claim and its evidence.
        proof: Box<Proof>,
    },
}

impl Proof {
    /// Whether version 1 of the format has this kind of evidence, for a net with so many `letters`.
    pub(crate) fn has_first_evidence(&self, letters: usize) -> bool {
        let holds = |holds: &Holds| match holds {
            Holds::Antichain(evidence) => evidence.stride.is_none(),
            Holds::Unambiguous(_) => true,
            Holds::OneLetter(_) => letters == 1,
        };
        let fails = |fails: &Fails| matches!(fails, Fails::Word(_)) || letters == 1;
        match self {
            Proof::Universal { holds: own, .. } | Proof::AtMost { holds: own, .. } => holds(own),
            Proof::NotUniversal { fails: own, .. } | Proof::NoValue { never: Never::Unbounded(own), .. } => fails(own),
            Proof::Least { holds: own, fails: below, .. } => holds(own) && below.iter().all(fails),
            Proof::NoValue { never: Never::NoLength(_) | Never::OneLetter(_), .. } => letters == 1,
            _ => true,
        }
    }

    /// Whether version 1 of the format has this kind of claim.
    pub(crate) fn is_of_the_paper(&self) -> bool {
        match self {
            Proof::Universal { start, .. } | Proof::NotUniversal { start, .. } => start.paper().is_some(),
            Proof::Least { parameter, .. } | Proof::AtMost { parameter, .. } | Proof::NoValue { parameter, .. } => {
                parameter.paper().is_some()
            }
            Proof::Online(_) | Proof::FromFull(_) | Proof::Between { .. } => false,
        }
    }
}

/// Evidence that every word is accepted, from one counter and under one ceiling.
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

/// Evidence that some word is rejected, from one counter and under one ceiling.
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
    /// A word that the net rejects with no ceiling at all, which defeats bounds and capacities from one
    /// counter. For the counter of a store, a word that the full store rejects.
    Unbounded(Fails),
    /// A cycle that every accepting run on a family of words must repeat.
    Unambiguous(unambiguous::ForcedCycle),
    /// A residue class of lengths that no run can keep up with.
    OneLetter(one_letter::Uncovered),
    /// A pumping proof.
    Pumping(pumping::PumpingProof),
}
