//! Evidence for deterministic and unambiguous nets.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::one_letter::Uncovered;
use crate::{Letter, StateId};

/// A finite automaton whose paths are all runs of the net, and in which every word that counts has
/// an odd number of accepting paths.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(rename = "OddPaths")]
pub struct Universal {
    /// One for each state of the environment, or just one if there is no environment.
    pub places: Vec<Place>,
}

/// The part of the automaton that goes with one state of the environment.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(rename = "OddPathsPlace")]
pub struct Place {
    /// The automaton's states, sorted. A transition of the net leads from a band to the last band of
    /// its target whose lowest counter it keeps, provided that it keeps the highest too.
    pub bands: Vec<Band>,
    /// Vectors over GF(2), each as the positions of its ones. Position i stands for the parity of the
    /// paths to band i, and the position after the last band for the constant 1. The first position
    /// of a vector is its pivot, which no other vector has.
    pub basis: Vec<Vec<u32>>,
}

/// A state, the lowest counter that a run has there, and the highest, which is null with no bound.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Band(pub StateId, pub u128, pub Option<u128>);

/// The words `prefix cycle … cycle suffix`, of which no one counter or bound accepts all.
///
/// There is one of each length at most, so their runs are those of a net with one letter. Its states
/// are pairs of a position in `prefix cycle suffix` and a state. The suffix sets out from where the
/// cycle starts and ends, and its first letter leads to the position after the cycle's last.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct ForcedCycle {
    /// Read once.
    pub prefix: Vec<Letter>,
    /// Read any number of times.
    pub cycle: Vec<Letter>,
    /// Read once.
    pub suffix: Vec<Letter>,
    /// The state of the environment before and after each cycle, or 0 if there is no environment.
    pub place: StateId,
    /// Lengths that defeat the net with one letter.
    pub uncovered: Uncovered,
}
