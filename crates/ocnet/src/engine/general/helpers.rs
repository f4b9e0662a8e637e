//! Easier questions that a search under a bound tries on the side.
//!
//! Under a bound, a macrostate may hold any set of counters. A store has one counter for each state,
//! and can follow every run that the bound allows. So a word that a store rejects is rejected.

use ocnet_core::{Ceiling, Setting};

use super::Context;
use crate::work::budget::{Budget, Stop};
use crate::work::race::Party;
use crate::work::shares;

/// Up to this bound, a set of counters is a few machine words, whatever its gaps.
const DENSE_BOUND: u128 = 256;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Helper {
    /// The counter as a store, for words that drain it.
    Store,
    /// The room above the counter as a store, for words that drive it through the bound.
    Room,
    /// The same question, in [strides](super::stride).
    Strides,
}

impl Helper {
    pub const ALL: [Self; 3] = [Self::Store, Self::Room, Self::Strides];

    pub fn party(self, context: Context) -> Party {
        let (name, waits) = match self {
            Self::Store => ("the search with a capacity", shares::RELAXATIONS_WAIT),
            Self::Room => ("the search on the room below the bound", shares::RELAXATIONS_WAIT),
            Self::Strides => ("the search in strides", shares::STRIDES_WAIT),
        };
        Party::resuming(name).after(context.tuning.wait(waits.of(context.graphs.size())))
    }

    pub fn rate(self) -> u64 {
        if self.is_exact() { 1 } else { shares::RELAXATION_RATE }
    }

    /// Whether its `yes` counts, and its shortest word is a shortest one.
    pub fn is_exact(self) -> bool {
        self == Self::Strides
    }

    pub fn may_help(self, context: Context, start: Setting, shortest: bool) -> bool {
        let Some(bound) = start.ceiling.bound().filter(|&bound| start.counter <= bound) else { return false };
        let is_plain_search = context.graphs.residues().is_none() && context.problem.net().norm() > 0;
        is_plain_search && if self.is_exact() { bound > DENSE_BOUND || context.tuning.eager } else { !shortest }
    }

    /// The question that it asks in place of `start`, unless the net does not allow it.
    pub fn question<'a>(
        self,
        context: Context<'a>,
        start: Setting,
        budget: &mut Budget,
    ) -> Result<Option<(Context<'a>, Setting)>, Stop> {
        let bound = start.ceiling.bound().expect("helpers serve a bound");
        let store = |counter| Setting::new(counter, Ceiling::Capacity(bound));
        Ok(match self {
            Self::Store => Some((context, store(start.counter))),
            Self::Room => context.mirrored(budget)?.map(|mirror| (mirror, store(bound - start.counter))),
            Self::Strides => context.strided(start.counter, budget)?.map(|strided| (strided, start)),
        })
    }
}
