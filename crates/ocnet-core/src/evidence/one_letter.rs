//! Evidence for one-letter nets.
//!
//! Only the states on accepting paths count here, numbered in order. A transition is named by its
//! position among those that leave its source, sorted by target and effect.

use num_bigint::{BigInt, BigUint};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::json::Exact;
use crate::{Letter, Word};

/// One node of a tree, in preorder, which shows that some listed sets cover an arithmetic progression.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Cover {
    /// The set at this position holds all of it.
    By(u32),
    /// Two subtrees follow: for the members below this number, and for the others.
    Cut(Exact<BigInt>),
    /// The members are dealt out to so many progressions, and a subtree follows for each that gets any.
    Deal(u32),
}

/// Runs that accept every length that counts. States are those on accepting paths, numbered in order,
/// and a transition is a position among those that leave its source, sorted by target and effect.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(rename = "AllLengths")]
pub struct Universal {
    /// Families of runs, each with one state at its end and lengths in arithmetic progression.
    pub runs: Vec<Runs>,
    /// More families. They are numbered after `runs`.
    pub hovers: Vec<Hover>,
    /// A tree for each progression of lengths that count. Its leaves name families that accept.
    pub cover: Vec<Cover>,
}

/// A family of runs, made from an earlier one.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Runs {
    /// The empty run in this initial state.
    Start(u32),
    /// The runs of a family that can go on by a transition.
    Step(u32, u32),
    /// One run of a family, then a cycle as often as the counter allows.
    Loop {
        /// The family.
        from: u32,
        /// The length of the one run.
        length: Exact<BigInt>,
        /// The cycle's transitions.
        cycle: Word<u32>,
    },
}

/// An accepting run that can be made longer by any multiple of the length of `up`, with little more
/// room: between its two halves, it takes `down` whenever it has the counter to spare, and else `up`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Hover {
    /// The initial state.
    pub start: u32,
    /// The first half of the run.
    pub before: Word<u32>,
    /// A cycle of depth 0.
    pub up: Word<u32>,
    /// A cycle that takes away from the counter, unless `up` adds nothing. Its length is a multiple of
    /// the length of `up`.
    pub down: Word<u32>,
    /// The second half of the run.
    pub after: Word<u32>,
}

/// Configurations of one state: after `first + i·period` letters, the counter is `counter + i·slope`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Ray {
    /// The state.
    pub state: u32,
    /// The first length.
    pub first: Exact<BigInt>,
    /// No length is beyond this one. Null if they go on for ever.
    pub last: Option<Exact<BigInt>>,
    /// The distance between lengths.
    pub period: u64,
    /// The counter at the first length.
    pub counter: Exact<BigInt>,
    /// What each period adds.
    pub slope: Exact<BigInt>,
}

/// Rays that hold, for each configuration that a run reaches, one that accepts all that it accepts.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(rename = "RayClosure")]
pub struct Closure {
    /// The rays.
    pub rays: Vec<Ray>,
    /// A tree for each initial state, then for what each transition makes of each ray, if anything.
    /// Its leaves name rays.
    pub cover: Vec<Cover>,
}

/// A length that no run accepts.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(rename = "RejectedLength")]
pub struct Rejected {
    /// The length.
    pub length: Exact<BigUint>,
    /// Under a bound: for each state, the most that any path from it can add and the most that it can
    /// take away, null if there is no most. Without this list, a counter that would pass the bound
    /// stays at the bound, which only helps the net.
    pub swings: Option<Vec<(Option<u128>, Option<u128>)>>,
    /// What the runs reach, up to that length.
    pub closure: Closure,
}

/// A residue class of lengths that no one counter or bound accepts all of.
///
/// A run that passes no anchor cannot be long, and the runs that pass one miss the class.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(rename = "UncoveredLengths")]
pub struct Uncovered {
    /// A member of the class. Its modulus is the product of all the periods.
    pub length: Exact<BigInt>,
    /// For each state, null if it is an anchor.
    pub drifts: Vec<Option<Drift>>,
    /// What the runs reach in the net whose states are pairs of a state and whether an anchor has been
    /// passed, and which accepts only if one has. For the least counter, all effects count as 0.
    pub closure: Closure,
}

/// A rank, a slope and a level. Between states that are no anchors, a transition lowers the rank, or
/// keeps rank and slope and raises `slope·counter − level`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Drift(pub u32, pub i64, pub i128);

impl Uncovered {
    /// The class alone, for when no certificate is wanted. The checker refuses it.
    pub fn bare(length: BigInt) -> Self {
        Self { length: Exact(length), drifts: Vec::new(), closure: Closure::default() }
    }
}

impl Rejected {
    /// The rejected word.
    pub fn word(&self) -> Word<Letter> {
        let mut word = Word::new();
        word.push_repeat(self.length.0.clone(), [Letter::new(0)].into_iter().collect());
        word
    }
}
