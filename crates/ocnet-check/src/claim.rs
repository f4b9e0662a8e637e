//! What the checker says: a claim that it has confirmed, or a refusal.

use std::fmt;

use ocnet_core::Setting;
use ocnet_core::evidence::game::OnlineClaim;
use ocnet_core::evidence::{Goal, Proof};

/// Why a certificate does not prove its claim: the step that fails.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refusal {
    pub(crate) kind: RefusalKind,
    pub(crate) step: String,
}

/// The kind of a [`Refusal`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RefusalKind {
    /// The certificate is about another net or environment.
    OtherProblem,
    /// The evidence does not show the claim.
    Unproved,
    /// Checking would pass one of the checker's limits. The claim may still be true.
    Limit,
}

impl Refusal {
    pub(crate) fn new(kind: RefusalKind, step: impl Into<String>) -> Self {
        Self { kind, step: step.into() }
    }

    pub(crate) fn unproved(step: impl Into<String>) -> Self {
        Self::new(RefusalKind::Unproved, step)
    }

    /// The kind of refusal.
    pub fn kind(&self) -> RefusalKind {
        self.kind
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.step)
    }
}

impl std::error::Error for Refusal {}

/// A claim that the checker has confirmed. It prints as a sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Claim {
    kind: ClaimKind,
    online: bool,
    sentence: String,
}

/// The kind of a [`Claim`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ClaimKind {
    /// Every word that counts is accepted.
    Universal,
    /// Not every one is.
    NotUniversal,
    /// This is the least counter, bound or capacity that works.
    Least(u128),
    /// This counter, bound or capacity works.
    AtMost(u128),
    /// None works.
    NoValue,
    /// The listed counters are the least that a controller needs in each state.
    Levels,
}

impl Claim {
    /// The kind of claim.
    pub fn kind(&self) -> ClaimKind {
        self.kind
    }

    /// Whether it is about controllers, which have no foresight.
    pub fn is_online(&self) -> bool {
        self.online
    }
}

impl fmt::Display for Claim {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.sentence)
    }
}

/// What colours the sentence of a claim.
#[derive(Clone, Copy, Default)]
pub(crate) struct Wording {
    assumed: bool,
    online: bool,
    from_full: bool,
}

impl Wording {
    pub fn new(assumed: bool) -> Self {
        Self { assumed, ..Self::default() }
    }

    pub fn claim(self, proof: &Proof) -> Claim {
        match proof {
            Proof::Universal { start, .. } => self.universal(*start),
            Proof::NotUniversal { start, .. } => self.not_universal(*start),
            Proof::Least { parameter, least, .. } => self.least(*parameter, *least),
            Proof::AtMost { parameter, at_most, .. } => self.at_most(*parameter, *at_most),
            Proof::NoValue { parameter, .. } => self.no_value(*parameter),
            Proof::Online(proof) => Self { online: true, ..self }.of_controllers(&proof.claim),
            Proof::Between { proof, .. } => self.claim(proof),
            Proof::FromFull(proof) => Self { from_full: true, ..self }.claim(proof),
        }
    }

    fn of_controllers(self, claim: &OnlineClaim) -> Claim {
        match *claim {
            OnlineClaim::Universal(start) => self.universal(start),
            OnlineClaim::NotUniversal(start) => self.not_universal(start),
            OnlineClaim::Least(goal, least) => self.least(goal, least),
            OnlineClaim::AtMost(goal, at_most) => self.at_most(goal, at_most),
            OnlineClaim::NoValue(goal) => self.no_value(goal),
            OnlineClaim::Levels { capacity, .. } => {
                let goal = capacity.map_or(Goal::Counter, |capacity| Goal::CounterWithin { capacity });
                self.says(ClaimKind::Levels, format!("the level of each state is the least {}", self.which(goal)))
            }
        }
    }

    fn says(self, kind: ClaimKind, sentence: String) -> Claim {
        Claim { kind, online: self.online, sentence }
    }

    fn word(self) -> &'static str {
        if self.assumed { "word of the environment" } else { "word" }
    }

    fn all_accepted(self) -> String {
        let word = self.word();
        if self.online { format!("a controller accepts every {word}") } else { format!("every {word} is accepted") }
    }

    fn which(self, goal: Goal) -> String {
        let all = self.all_accepted();
        match goal {
            Goal::Counter => format!("initial counter with which {all}"),
            Goal::Bound { .. } if self.from_full => format!("bound under which {all} from a full start"),
            Goal::Bound { counter } => format!("bound under which {all} from counter {counter}"),
            Goal::CounterWithin { capacity } => format!("initial counter with which {all} at capacity {capacity}"),
            Goal::Capacity { counter: None } => format!("capacity with which {all} from a full start"),
            Goal::Capacity { counter: Some(counter) } => format!("capacity with which {all} from counter {counter}"),
        }
    }

    fn universal(self, start: Setting) -> Claim {
        self.says(ClaimKind::Universal, format!("{} {start}", self.all_accepted()))
    }

    fn not_universal(self, start: Setting) -> Claim {
        let word = self.word();
        let sentence = match self.online {
            true => format!("no controller accepts every {word} {start}"),
            false => format!("some {word} is rejected {start}"),
        };
        self.says(ClaimKind::NotUniversal, sentence)
    }

    fn least(self, goal: Goal, least: u128) -> Claim {
        self.says(ClaimKind::Least(least), format!("the least {} is {least}", self.which(goal)))
    }

    fn at_most(self, goal: Goal, at_most: u128) -> Claim {
        self.says(ClaimKind::AtMost(at_most), format!("the least {} is at most {at_most}", self.which(goal)))
    }

    fn no_value(self, goal: Goal) -> Claim {
        self.says(ClaimKind::NoValue, format!("there is no {}", self.which(goal)))
    }
}
