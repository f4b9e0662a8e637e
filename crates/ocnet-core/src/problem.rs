//! A net together with the words that count.

use crate::{Net, ProblemWarning, alphabets};

/// What a question is asked about: a net and, optionally, an environment.
///
/// Without an environment, every word over the net's alphabet counts. With one, only the words
/// that it accepts count. The two share one alphabet, with the same ids.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    net: Net,
    environment: Option<Net>,
    warnings: Vec<ProblemWarning>,
}

/// Why a net and an environment do not make a [`Problem`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ProblemError {
    /// The environment is not a plain automaton.
    #[error(
        "the environment has effects, and inclusion between one-counter nets is undecidable; \
         remove the effects to make it a finite automaton"
    )]
    EnvironmentHasEffects,
    /// The Boolean labels of the two files tell too many letters apart.
    #[error("the labels of the net and the environment split the alphabet into too many classes; use fewer variables")]
    TooManyLetters,
}

impl Problem {
    /// Every word over the net's alphabet counts.
    pub fn new(net: Net) -> Self {
        Self { net, environment: None, warnings: Vec::new() }
    }

    /// Only the words of `environment` count. Letters match by name, and the Boolean labels of
    /// `@NFA-bits` files by meaning. A `*` in an environment with no `alphabet:` covers the net's letters too.
    pub fn assuming(mut net: Net, mut environment: Net) -> Result<Self, ProblemError> {
        if environment.norm() != 0 {
            return Err(ProblemError::EnvironmentHasEffects);
        }
        let warnings = alphabets::join(&mut net, &mut environment).map_err(|_| ProblemError::TooManyLetters)?;
        Ok(Self { net, environment: Some(environment), warnings })
    }

    /// What looks like a slip in the environment. Show these beside the answer.
    pub fn warnings(&self) -> &[ProblemWarning] {
        &self.warnings
    }

    /// The same words, and the [mirrored](Net::mirrored) net.
    #[doc(hidden)]
    pub fn mirrored(&self) -> Option<Self> {
        Some(Self { net: self.net.mirrored()?, environment: self.environment.clone(), warnings: Vec::new() })
    }

    /// The net. Its alphabet includes the letters of the environment.
    pub fn net(&self) -> &Net {
        &self.net
    }

    /// The finite automaton whose words count, if there is one.
    pub fn environment(&self) -> Option<&Net> {
        self.environment.as_ref()
    }
}

impl From<Net> for Problem {
    fn from(net: Net) -> Self {
        Self::new(net)
    }
}
