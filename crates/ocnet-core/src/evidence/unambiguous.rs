//! Evidence for deterministic and unambiguous nets.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// PLACEHOLDER
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Universal {}

/// PLACEHOLDER
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct ForcedCycle {}
