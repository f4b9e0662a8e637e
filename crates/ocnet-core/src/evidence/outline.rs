//! Small automata that stand in for an environment which is too large to write out.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::environment::{Product, Situation};
use crate::{Letter, Net, StateId};

/// An automaton whose states are some of the environment's. A transition that would leave them is
/// rounded to one of them: up to one that allows more words, or down to one that allows fewer.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Outline {
    /// For each state, where each of the conditions stands. Null allows every word.
    pub situations: Vec<Option<Situation>>,
    /// The initial states.
    pub initial: Vec<StateId>,
    /// The transitions.
    pub moves: Vec<(StateId, Letter, StateId)>,
}

impl Outline {
    /// The automaton, over the letters of `net`. Every position in the outline must be in range.
    pub fn automaton(&self, product: &Product, net: &Net) -> Net {
        let mut builder = net.with_same_letters();
        for (number, situation) in self.situations.iter().enumerate() {
            let state = builder.state(&number.to_string());
            if situation.as_ref().is_none_or(|situation| product.accepts(situation)) {
                builder.accepting(state);
            }
        }
        self.initial.iter().for_each(|&state| _ = builder.initial(state));
        self.moves.iter().for_each(|&(source, letter, target)| _ = builder.transition(source, letter, 0, target));
        builder.build()
    }
}
