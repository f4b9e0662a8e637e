//! Evidence for one-letter nets.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// PLACEHOLDER
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Universal {}

/// PLACEHOLDER
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Rejected {}

/// PLACEHOLDER
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Uncovered {}

impl Rejected {
    /// The rejected word.
    pub fn word(&self) -> crate::Word<crate::Letter> {
        unimplemented!("PLACEHOLDER")
    }
}
