//! Pumping proofs.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::Letter;

/// How deeply the parts of a proof may nest.
pub const MAX_DEPTH: usize = 250;

/// An expression that stands for one rejected word for each value of the parameter.
///
/// The checker works out, for each part, what its runs can add to the counter.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct PumpingProof {
    /// Subexpressions. Each names only earlier ones, by their positions in this list.
    pub parts: Vec<Part>,
    /// The expression: these parts, one after the other.
    pub sequence: Vec<usize>,
    /// A counter that is known to be below this value disables the transitions that it cannot
    /// afford. Any other counter is taken to afford them all.
    pub exact_below: u128,
}

/// A subexpression of a pumping proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Part {
    /// One letter.
    Letter(Letter),
    /// One part, then another.
    Concat(usize, usize),
    /// A part, repeated often enough.
    Pump(usize),
}
