//! What the paper's questions show about a store with no refill.
//!
//! A spill only lowers the counter, so a word that is rejected with no ceiling is rejected under
//! every capacity. The class methods know no capacity, but in this way they can say no for one.

use ocnet_core::evidence::{Goal, Never};
use ocnet_core::{Ceiling, Setting};

use crate::engine::{Outcome, Query, outright};

/// The query with no ceiling whose `no` is a `no` for `query`, if that is about a store.
pub(super) fn relaxed(query: Query) -> Option<Query> {
    let from = |counter| Query::Universal { start: Setting::new(counter, Ceiling::None), shortest: false };
    match query {
        // A spill may make a shorter word fail.
        Query::Universal { start, shortest } => match start.ceiling {
            Ceiling::Capacity(capacity) if !shortest => Some(from(start.counter.min(capacity))),
            Ceiling::None | Ceiling::Bound(_) | Ceiling::Capacity(_) => None,
        },
        Query::Least(Goal::Counter | Goal::Bound { .. }) => None,
        Query::Least(Goal::CounterWithin { capacity }) => Some(from(capacity)),
        Query::Least(Goal::Capacity { counter: Some(counter) }) => Some(from(counter)),
        Query::Least(Goal::Capacity { counter: None }) => Some(Query::Least(Goal::Counter)),
    }
}

/// The outcome of `query`, if that of its [`relaxed`] query settles it.
pub(super) fn lifted(query: Query, outcome: Outcome) -> Option<Outcome> {
    match (outcome, query) {
        (outcome @ Outcome::Fails(_), Query::Universal { .. }) => Some(outcome),
        (Outcome::Fails(fails), Query::Least(goal)) => Some(outright(goal, fails)),
        (outcome @ Outcome::Never { never: Never::NoPath(_) | Never::NoLength(_), .. }, _) => Some(outcome),
        (Outcome::Never { never, pump, explanation }, _) => {
            Some(Outcome::Never { never, pump, explanation: format!("even if nothing spills, {explanation}") })
        }
        (Outcome::Holds(_) | Outcome::Least { .. }, _) => None,
    }
}
