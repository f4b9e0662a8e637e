//! Evidence about controllers, which choose each transition before they see the next letter.
//!
//! A controller sees letters and not the environment's states. So the game is played on *places*: the
//! sets of states in which the environment can be, less those from which it accepts no word.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::Goal;
use crate::{Letter, Setting, StateId};

/// A claim about controllers, with the evidence that it needs.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Online {
    /// What is claimed.
    pub claim: OnlineClaim,
    /// Where a controller wins.
    pub winning: Option<Winning>,
    /// Where every controller loses.
    pub losing: Option<Losing>,
}

/// What is claimed of controllers.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum OnlineClaim {
    /// Some controller accepts every word.
    Universal(Setting),
    /// No controller does.
    NotUniversal(Setting),
    /// This value is the least with which one does.
    Least(Goal, u128),
    /// With this value one does.
    AtMost(Goal, u128),
    /// With no value does one.
    NoValue(Goal),
    /// The least counter from each state, with the environment at its start.
    Levels {
        /// The capacity, if there is one.
        capacity: Option<u128>,
        /// For each state of the net. Null means that no counter is enough.
        levels: Vec<Option<u128>>,
    },
}

/// Configurations that accept where they must, and in which a controller can stay whatever it reads.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Winning {
    /// The places, each sorted. With no environment there is just `[0]`.
    pub places: Vec<Vec<StateId>>,
    /// A state, a position in `places` and a counter. Any larger counter does too, except under a bound.
    pub levels: Vec<(StateId, u32, u128)>,
}

/// How the opponent, who picks the letters, defeats every controller.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Losing {
    /// The places, each sorted. With no environment there is just `[0]`.
    pub places: Vec<Vec<StateId>>,
    /// The opponent's moves.
    pub attack: Attack,
}

/// The opponent's moves. Each relies only on those before it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Attack {
    /// The counter is run down. Each stage raises the counters that some positions are known to need.
    Drain(Vec<Stage>),
    /// The same for the room that is left below a bound.
    Flood(Vec<Stage>),
    /// Under a bound: configurations, each with a letter on which every transition leads to an earlier one.
    Exact(Vec<Threat>),
}

/// Threats that rely on each other and on earlier stages.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Stage {
    /// Whether the controller can never leave these positions alive. Then no counter is enough.
    pub endless: bool,
    /// After its letter, every transition leaves less than its target needs. If it is short by no
    /// more than before, the target is not a later threat of the stage.
    pub threats: Vec<Threat>,
}

/// A state, a position in `places`, the counter that is needed there, and the letter that shows it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Threat(pub StateId, pub u32, pub u128, pub Letter);
