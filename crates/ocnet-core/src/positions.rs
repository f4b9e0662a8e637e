//! Where a file had its states, for drawings.

use std::sync::Arc;

use crate::{Net, StateId};

/// The coordinates of each state, or nothing. They have no part in the equality of nets.
#[derive(Clone, Debug, Default)]
pub(crate) struct Positions(Option<Arc<[Option<[f64; 2]>]>>);

impl PartialEq for Positions {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Positions {}

impl Net {
    /// Where the file had `state`, in pixels, with y growing downwards.
    #[doc(hidden)]
    pub fn position(&self, state: StateId) -> Option<[f64; 2]> {
        self.positions.0.as_ref()?[state.index()]
    }

    /// Gives the states of these names their positions.
    #[doc(hidden)]
    pub fn with_positions(mut self, named: Vec<(String, [f64; 2])>) -> Self {
        if !named.is_empty() {
            let mut positions = vec![None; self.state_count()];
            for (name, position) in named {
                self.find_state(&name).into_iter().for_each(|state| positions[state.index()] = Some(position));
            }
            self.positions = Positions(Some(positions.into()));
        }
        self
    }
}
