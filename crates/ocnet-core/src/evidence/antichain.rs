//! Evidence of the antichain search.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// PLACEHOLDER
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Antichain {}
