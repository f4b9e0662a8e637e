//! Evidence of the antichain search.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::StateId;

/// Macrostates that accept and, up to inclusion, are closed under every letter.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Antichain {
    /// Whether words are read from their end. Then the transitions of the net and the environment
    /// are turned round, and initial and accepting states swap roles.
    pub backward: bool,
    /// The member that the empty word reaches: one for each initial state of the environment, in
    /// order, or just one if there is no environment.
    pub initial: Vec<u32>,
    /// The members.
    pub members: Vec<Member>,
    /// Sets of configurations. `[q, low, high]` is state q with each counter from low to high.
    pub macrostates: Vec<Vec<(StateId, u128, u128)>>,
    /// Under a bound and with no refill: the counters from low to high go in steps of this.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub stride: Option<u64>,
}

/// A macrostate that accepts every word that counts from here on.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Member {
    /// The state of the environment. Null means that every word counts.
    pub environment: Option<StateId>,
    /// A position in `macrostates`.
    pub macrostate: u32,
    /// A member within each successor: one for each transition of the environment, by letter and
    /// then by the state that it leads to, or one for each letter if every word counts.
    pub next: Vec<u32>,
}
