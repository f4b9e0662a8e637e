//! PLACEHOLDER

use ocnet_core::evidence::Parameter;
use ocnet_core::{Letter, Word};

use super::Outcome;
use crate::Problem;
use crate::budget::{Budget, Stop};

/// The search for a proof that no value of a parameter works.
pub(crate) struct Prover<'a> {
    _problem: &'a Problem,
}

impl<'a> Prover<'a> {
    /// Costs next to nothing: most questions are settled before the prover's first turn.
    pub fn new(problem: &'a Problem, _parameter: Parameter) -> Self {
        Self { _problem: problem }
    }

    /// Takes note of a word that counts and is rejected when the parameter is `value`.
    pub fn hint(&mut self, _word: &Word<Letter>, _value: u128) {}

    /// Works until it has a proof, or nothing left to try before the next hint.
    /// After `Stop::TurnOver` it goes on where it was.
    pub fn run(&mut self, _budget: &mut Budget) -> Result<Option<Outcome>, Stop> {
        Ok(None)
    }
}
