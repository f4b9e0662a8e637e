//! The certificate file: claims with their evidence, as versioned JSON.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::evidence::Proof;
use crate::{Net, Problem};

const FORMAT: &str = "ocnet-certificate";
/// Version 2 adds stores, controllers, strides and letters that act alike. A certificate that needs
/// none of them is written as version 1.
const VERSION: u32 = 2;

/// Claims about a net, each with evidence that can be checked without the solver.
///
/// Evidence names states and letters by their positions in the three lists of names.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Certificate {
    /// Always "ocnet-certificate".
    format: String,
    /// The version of this format.
    version: u32,
    /// The initial counter that the net's file gave, if a claim relies on it.
    #[doc(hidden)]
    pub net_counter: Option<u128>,
    /// The claims and their evidence.
    #[doc(hidden)]
    pub proofs: Vec<Proof>,
    /// The names of the letters.
    #[doc(hidden)]
    pub letters: Vec<String>,
    /// The names of the net's states.
    #[doc(hidden)]
    pub states: Vec<String>,
    /// The names of the environment's states, if the claims assume an environment.
    #[doc(hidden)]
    pub environment_states: Option<Vec<String>>,
}

/// Why a text is not a certificate that this release can read.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CertificateError {
    /// The text does not follow the schema.
    #[error("not a certificate: {0}")]
    Malformed(String),
    /// A later release wrote it.
    #[error("this certificate has version {0}, and this release reads up to version {VERSION}; upgrade ocnet")]
    Version(u32),
}

impl Certificate {
    /// A certificate for claims about `problem`.
    #[doc(hidden)]
    pub fn new(problem: &Problem, net_counter: Option<u128>, proofs: Vec<Proof>) -> Self {
        let states = |net: &Net| net.states().map(|q| net.state_name(q).to_owned()).collect();
        let net = problem.net();
        let is_of_the_paper = !net.has_refills()
            && problem.product().is_none()
            && proofs.iter().all(|proof| proof.is_of_the_paper() && proof.has_first_evidence(net.letter_count()));
        Self {
            format: FORMAT.to_owned(),
            version: if is_of_the_paper { 1 } else { VERSION },
            net_counter,
            proofs,
            letters: net.letters().map(|a| net.letter_name(a).to_owned()).collect(),
            states: states(net),
            environment_states: problem.environment().map(states),
        }
    }

    /// The certificate as one line of JSON.
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("certificates have no maps with other keys than strings")
    }

    /// Reads a certificate. Reading does not check its claims.
    pub fn from_json(text: &str) -> Result<Self, CertificateError> {
        #[derive(Deserialize)]
        struct Header {
            format: String,
            version: u32,
        }
        let header: Header = serde_json::from_str(text).map_err(malformed)?;
        if header.format != FORMAT {
            return Err(CertificateError::Malformed(format!("its \"format\" is not \"{FORMAT}\"")));
        }
        if !(1..=VERSION).contains(&header.version) {
            return Err(CertificateError::Version(header.version));
        }
        serde_json::from_str(text).map_err(malformed)
    }

    /// The JSON Schema of the certificate format.
    pub fn schema() -> String {
        let schema = schemars::schema_for!(Certificate);
        serde_json::to_string_pretty(&schema).expect("a schema is JSON")
    }
}

/// The parser quotes the input, which may be long or hold terminal escapes.
fn malformed(error: serde_json::Error) -> CertificateError {
    let full = error.to_string();
    let place = format!(" at line {} column {}", error.line(), error.column());
    let cause = full.strip_suffix(&place).unwrap_or(&full).chars();
    let cause: String = cause.map(|c| if c.is_control() { '\u{fffd}' } else { c }).take(200).collect();
    CertificateError::Malformed(cause + &place)
}
